use jiff::civil::Date;
use volcore::{Interval, Moments};
use volio::{Aspect, Dataset};
use volnum::{Bootstrap, Estimate};

use super::Describe;
use crate::influence::{self, Headline, Influence};
use crate::result::result;
use crate::selection::return_dates;
use crate::{Compute, Error};

result! {
    /// The moments of log returns, not annualised.
    pub struct Description {
        /// Which returns they are.
        series: String,
        /// How many there are.
        observations: usize,
        /// Their mean.
        mean: f64,
        /// Their standard deviation.
        std_dev: f64,
        /// Their skewness.
        skewness: f64,
        /// Their kurtosis less 3.
        excess_kurtosis: f64,
        /// The least.
        min: f64,
        /// The greatest.
        max: f64,
        /// How many are zero.
        zero_returns: usize,
        /// Jarque and Bera's statistic of normality.
        jarque_bera: f64,
        /// Its p-value, for independent returns.
        jarque_bera_p_value: f64,
        /// The four moments with their errors.
        estimates: MomentEstimates,
    } and {
        every: Option<Interval>,
        returns: Vec<f64>,
        /// The date of each return from daily prices; otherwise empty.
        timeline: Vec<Date>,
        flaws: Vec<String>,
        influence: Option<Influence>,
    }

    /// Moments with errors from a block bootstrap.
    #[derive(Copy)]
    pub struct MomentEstimates {
        /// The mean.
        mean: Estimate,
        /// The standard deviation.
        std_dev: Estimate,
        /// The skewness.
        skewness: Estimate,
        /// The kurtosis less 3.
        excess_kurtosis: Estimate,
    }
}

impl Describe {
    fn estimates(&self, returns: &[f64]) -> Result<MomentEstimates, Error> {
        let four = |m: Moments| [m.mean(), m.std_dev(), m.skewness(), m.excess_kurtosis()];
        let values = four(Moments::of(returns)?);
        let bootstrap = Bootstrap::default().resamples(200).seed(self.seed);
        let draws = bootstrap.draws(returns, |r| Moments::of(r).map(four).ok());
        let [mean, std_dev, skewness, excess_kurtosis] = std::array::from_fn(|i| {
            let draws: Vec<f64> = draws.iter().flatten().map(|draw| draw[i]).collect();
            Estimate::from_draws(values[i], &draws)
        });
        Ok(MomentEstimates { mean, std_dev, skewness, excess_kurtosis })
    }

    /// The interval of intraday returns. Too few days for daily returns fall back on five minutes.
    fn interval(&self, data: &Dataset) -> Option<Interval> {
        let few_days = data.trading_days().ok().filter(|days| days.len() < 20);
        self.every.or_else(|| {
            let days = few_days?;
            let short = data.rows() < 100;
            Some(days.fitting_interval(if short {
                Interval::MINUTE
            } else {
                Interval::FIVE_MINUTES
            }))
        })
    }
}

impl Compute<&Dataset> for Describe {
    type Output = Description;

    fn compute(&self, data: &Dataset) -> Result<Description, Error> {
        let every = self.interval(data);
        let (returns, dates, series) = match every {
            Some(every) => {
                let panel = data.trading_days()?.returns(every)?;
                (panel.observed(), panel.block_dates(1), format!("{every} log returns"))
            }
            None if data.column().is_some() => {
                (data.returns()?, return_dates(data), "values".to_owned())
            }
            None => (data.returns()?, return_dates(data), "close-to-close log returns".to_owned()),
        };
        let (moments, estimates) = (Moments::of(&returns)?, self.estimates(&returns)?);
        let influence = influence::wildest(&returns).and_then(|rows| {
            let without = self.estimates(&influence::tamed(&returns, rows.clone())).ok()?;
            let place = influence::label(&dates, rows.start);
            let kurtosis = Headline::number("the excess kurtosis", moments.excess_kurtosis());
            Headline::number("the standard deviation", moments.std_dev())
                .against(without.std_dev, &place)
                .or_else(|| kurtosis.against(without.excess_kurtosis, &place))
        });
        let daily = every.is_none().then(|| data.daily().ok()).flatten();
        Ok(Description {
            series,
            observations: returns.len(),
            mean: moments.mean(),
            std_dev: moments.std_dev(),
            skewness: moments.skewness(),
            excess_kurtosis: moments.excess_kurtosis(),
            min: moments.min(),
            max: moments.max(),
            zero_returns: returns.iter().filter(|r| **r == 0.0).count(),
            jarque_bera: moments.jarque_bera(),
            jarque_bera_p_value: moments.jarque_bera_p_value(),
            estimates,
            every,
            returns,
            timeline: daily.map(|series| series.dates()[1..].to_vec()).unwrap_or_default(),
            flaws: data.warnings(&[Aspect::Closes]),
            influence,
        })
    }
}
