//! What a backtest found.

use crate::{RiskRecord, Summary};

/// One model's forecasts at one horizon, and their losses.
#[derive(Clone, Debug)]
pub struct Score {
    pub(super) forecasts: Vec<f64>,
    pub(super) qlike: Vec<f64>,
    pub(super) mse: f64,
    pub(super) overshoot: f64,
    pub(super) rescaling: f64,
    pub(super) mcs_p_value: f64,
}

impl Score {
    /// The forecast of the mean daily variance over the horizon, from each origin.
    pub fn forecasts(&self) -> &[f64] {
        &self.forecasts
    }

    /// Each origin's QLIKE, `y/f − ln(y/f) − 1` for outcome `y` and forecast `f`. Where the
    /// outcome is zero, `ln y` is replaced by a constant that is the same for every model.
    pub fn losses(&self) -> &[f64] {
        &self.qlike
    }

    /// The mean of [`losses`](Self::losses). Like the squared error it ranks forecasts rightly
    /// when the outcome is noisy (Patton, 2011), but a few wild days do not rule it.
    pub fn qlike(&self) -> f64 {
        volnum::stats::mean(&self.qlike)
    }

    /// The mean squared error of the daily variance.
    pub fn mse(&self) -> f64 {
        self.mse
    }

    /// The highest ratio of a forecast to the largest daily variance seen before it. QLIKE hardly
    /// punishes a forecast that is far too high, and this shows one.
    pub fn overshoot(&self) -> f64 {
        self.overshoot
    }

    /// What the model's forecasts were multiplied by, to put them on the outcome's scale.
    pub fn rescaling(&self) -> f64 {
        self.rescaling
    }

    /// The model's p-value in the [`model_confidence_set`](crate::model_confidence_set) by QLIKE.
    pub fn mcs_p_value(&self) -> f64 {
        self.mcs_p_value
    }
}

/// How many of a model's fits were not sound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FitCounts {
    /// All the fits tried.
    pub fits: usize,
    /// Those that failed, so that the fit before was kept.
    pub failed: usize,
    /// Those that did not converge.
    pub not_converged: usize,
    /// Those with a parameter on a bound.
    pub at_bound: usize,
    /// Those that were not stationary.
    pub not_stationary: usize,
}

impl FitCounts {
    pub(super) fn add(&mut self, summary: Option<&Summary>) {
        let count = |flaw: fn(&Summary) -> bool| usize::from(summary.is_some_and(flaw));
        self.fits += 1;
        self.failed += usize::from(summary.is_none());
        self.not_converged += count(|fit| !fit.converged());
        self.at_bound += count(|fit| !fit.at_bound().is_empty());
        self.not_stationary += count(|fit| !fit.stationary());
    }
}

/// One model's record.
#[derive(Clone, Debug)]
pub struct ModelRecord {
    pub(super) name: String,
    pub(super) scores: Vec<Score>,
    pub(super) risk: Option<RiskRecord>,
    pub(super) fit_counts: FitCounts,
}

impl ModelRecord {
    /// The model's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A score for each horizon, in the order that they were set.
    pub fn scores(&self) -> &[Score] {
        &self.scores
    }

    /// The record of its one-day value at risk, if the history has returns and the first window
    /// is long enough to expect a breach.
    pub fn risk(&self) -> Option<&RiskRecord> {
        self.risk.as_ref()
    }

    /// The health of its fits.
    pub fn fit_counts(&self) -> FitCounts {
        self.fit_counts
    }
}

/// The result of [`Backtest::run`](crate::Backtest::run).
#[derive(Clone, Debug)]
pub struct BacktestRecord {
    pub(super) first_day: usize,
    pub(super) outcomes: Vec<Vec<f64>>,
    pub(super) models: Vec<ModelRecord>,
}

impl BacktestRecord {
    /// The first day that was forecast, from 0. It is also the length of the first window.
    pub fn first_day(&self) -> usize {
        self.first_day
    }

    /// For each horizon, the mean daily variance that followed each origin.
    pub fn outcomes(&self) -> &[Vec<f64>] {
        &self.outcomes
    }

    /// Each model's record, in the order that they were given.
    pub fn models(&self) -> &[ModelRecord] {
        &self.models
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_flaw_of_a_fit_is_counted_apart() {
        let flawed = [
            Summary { converged: false, ..Summary::default() },
            Summary { at_bound: vec!["beta".to_owned()], ..Summary::default() },
            Summary { persistence: Some(1.0), ..Summary::default() },
        ];
        let mut counts = FitCounts::default();
        counts.add(None);
        for (summary, times) in flawed.iter().zip(2..) {
            (0..times).for_each(|_| counts.add(Some(summary)));
        }
        let expected =
            FitCounts { fits: 10, failed: 1, not_converged: 2, at_bound: 3, not_stationary: 4 };
        assert_eq!(counts, expected);
    }
}
