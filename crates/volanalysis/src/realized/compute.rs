use jiff::civil::Date;
use volcore::{Interval, PeriodsPerYear, RealizedSeries};
use volio::{Aspect, Dataset};
use volnum::Estimate;

use super::Realized;
use crate::influence::{self, Influence};
use crate::result::result;
use crate::{Compute, Error};

result! {
    /// A realized measure of each trading day's variance.
    pub struct RealizedVariances {
        /// Each day.
        days: Vec<RealizedDay>,
        /// The annualised root of the mean variance.
        volatility: Estimate,
    } and {
        settings: Realized,
        every: Interval,
        series: RealizedSeries,
        /// Each day's annualised volatility.
        volatilities: Vec<Estimate>,
        year: PeriodsPerYear,
        flaws: Vec<String>,
        influence: Option<Influence>,
    }

    /// One day's variance, not annualised.
    pub struct RealizedDay {
        /// The day.
        date: Date,
        /// The variance.
        variance: f64,
        /// Its standard error.
        std_error: f64,
        /// The lower end of its 95% interval.
        low: f64,
        /// The upper end.
        high: f64,
    }
}

impl Compute<&Dataset> for Realized {
    type Output = RealizedVariances;

    fn compute(&self, data: &Dataset) -> Result<RealizedVariances, Error> {
        let (days, year) = (data.trading_days()?, data.periods_per_year());
        let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
        let settings = volcore::Realized::default().method(self.method).every(every);
        let (series, flaws) = rayon::join(
            || settings.overnight(self.overnight).compute(&days),
            || data.warnings(&[Aspect::Closes, Aspect::Clock]),
        );
        let series = series?;
        let volatility = year.volatility(series.mean());
        let day = |(&date, each): (&Date, &Estimate)| RealizedDay {
            date,
            variance: each.value(),
            std_error: each.std_error(),
            low: each.low(),
            high: each.high(),
        };
        Ok(RealizedVariances {
            days: series.dates().iter().zip(series.estimates()).map(day).collect(),
            volatility,
            settings: self.clone(),
            every,
            volatilities: series.estimates().iter().map(|each| year.volatility(*each)).collect(),
            year,
            flaws,
            influence: influence::of_mean_variance(
                volatility.value(),
                &series.values(),
                series.dates(),
            ),
            series,
        })
    }
}
