//! The volatility cone: today's volatility against its own history, window by window.

use volnum::stats;

use crate::{DailySeries, DailyVolatility, Error, Volatility};

/// How annualised volatility over windows of one length has been spread, after Burghardt and Lane
/// (1990). The windows overlap, so the quantiles describe the history and carry no error bar.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct ConeSlice {
    window: usize,
    now: f64,
    rank: f64,
    min: f64,
    p05: f64,
    p25: f64,
    median: f64,
    p75: f64,
    p95: f64,
    max: f64,
}

impl ConeSlice {
    /// The bars in a window.
    pub fn window(&self) -> usize {
        self.window
    }

    /// The volatility of the latest window.
    pub fn now(&self) -> f64 {
        self.now
    }

    /// The share of the windows that lie below the latest.
    pub fn rank(&self) -> f64 {
        self.rank
    }

    /// The quantiles at 0, 5%, 25%, 50%, 75%, 95% and 100%.
    pub fn quantiles(&self) -> [f64; 7] {
        [self.min, self.p05, self.p25, self.median, self.p75, self.p95, self.max]
    }
}

impl DailyVolatility {
    /// The cone's slice for each of `windows` that fits into `series` twice and has a value.
    ///
    /// # Errors
    /// As [`rolling`](Self::rolling).
    pub fn cone(&self, series: &DailySeries, windows: &[usize]) -> Result<Vec<ConeSlice>, Error> {
        let mut slices = Vec::new();
        for &window in windows.iter().filter(|window| **window <= series.len() / 2) {
            let rolling = self.rolling(series, window)?.into_iter().flatten();
            let values: Vec<f64> = rolling.map(Volatility::annualised).collect();
            let Some(&now) = values.last() else { continue };
            let rank =
                values.iter().filter(|value| **value < now).count() as f64 / values.len() as f64;
            let [min, p05, p25, median, p75, p95, max] =
                stats::quantiles(&values, [0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0]);
            slices.push(ConeSlice { window, now, rank, min, p05, p25, median, p75, p95, max });
        }
        Ok(slices)
    }
}
