use volio::Dataset;
use volnum::{Estimate, Z_95, stats};

use super::Variogram;
use crate::influence::{Headline, Influence};
use crate::result::result;
use crate::selection::Selected;
use crate::settings::{MOST_LISTED, require_listable};
use crate::{Compute, Error, Of};

result! {
    /// The variogram and autocorrelation of a series.
    pub struct Lags {
        /// What the series is.
        series: String,
        /// The lags, from 1.
        lags: Vec<usize>,
        /// The mean squared difference at each.
        values: Vec<f64>,
        /// The autocorrelation at each.
        autocorrelation: Vec<f64>,
        /// Ljung and Box's test of independence.
        ljung_box: LagTest,
        /// The length of the series.
        observations: usize,
        /// The values in a trading day, if they are days or parts of one.
        values_per_day: Option<f64>,
    } and {
        selected: Selected,
        /// The variogram of independent values.
        sill: f64,
        /// The size that their autocorrelations stay within, 95% of the time.
        band: f64,
        influence: Option<Influence>,
    }

    /// A test of the first autocorrelations together.
    #[derive(Copy)]
    pub struct LagTest {
        /// How many were tested.
        lags: usize,
        /// The statistic.
        statistic: f64,
        /// Its p-value.
        p_value: f64,
    }
}

impl Compute<&Dataset> for Variogram {
    type Output = Lags;

    fn compute(&self, data: &Dataset) -> Result<Lags, Error> {
        let series = Selected::new(data, self.of, Of::LogVolatility, self.every)?;
        let count = series.values.len();
        let usual = (10 * series.per_day.unwrap_or(1.0) as usize).clamp(100, MOST_LISTED);
        let max_lag = self.max_lag.unwrap_or(usual.min(count / 4).max(4));
        require_listable("max-lag", max_lag.min(count))?;
        let values = volspec::variogram(&series.values, max_lag)?.split_off(1);
        let autocorrelation = volspec::autocorrelation(&series.values, max_lag)?.split_off(1);
        let lags = max_lag.min(20);
        let test = volspec::ljung_box(&series.values, lags)?;
        let band = Z_95 / (count as f64).sqrt();
        let neighbours = Headline::exponent("the correlation of neighbours", autocorrelation[0]);
        Ok(Lags {
            series: series.name.clone(),
            lags: (1..=max_lag).collect(),
            values,
            autocorrelation,
            ljung_box: LagTest { lags, statistic: test.statistic(), p_value: test.p_value() },
            observations: count,
            values_per_day: series.per_day,
            sill: 2.0 * stats::variance(&series.values),
            band,
            influence: neighbours.check(&series.values, &series.dates, |values| {
                Some(Estimate::new(volspec::autocorrelation(values, 1).ok()?[1], band / Z_95))
            }),
            selected: series,
        })
    }
}
