//! Out-of-sample tests of forecasts.

mod compare;
mod record;

pub use compare::{Comparison, diebold_mariano, model_confidence_set};
use rayon::prelude::*;
pub use record::{BacktestRecord, FitCounts, ModelRecord, Score};
use volnum::{Bootstrap, stats};

use crate::error::{require_days, require_horizon, require_setting};
use crate::model::{Replay, checked_forecast};
use crate::risk::require_probability;
use crate::{Error, Fitted, History, Model, Risk, RiskRecord, Side, Target};

/// Forecasts from every day after a first window, and scores the forecasts against what followed.
///
/// A model is handed only the days up to its origin, so it cannot look ahead. The outcome is the
/// mean of the history's measure over the horizon, or of the squared returns if it has none. A
/// model that forecasts another variance than that, as GARCH does beside an open-to-close measure,
/// is multiplied by the constant that gives it the least QLIKE in the first window.
#[derive(Clone, Debug)]
#[must_use]
pub struct Backtest {
    horizons: Vec<usize>,
    window: Option<usize>,
    expanding: bool,
    refit_every: usize,
    probability: f64,
    resamples: usize,
    seed: u64,
}

impl Default for Backtest {
    fn default() -> Self {
        Self {
            horizons: vec![1],
            window: None,
            expanding: false,
            refit_every: 22,
            probability: 0.01,
            resamples: 1000,
            seed: 0,
        }
    }
}

impl Backtest {
    /// Sets the horizons in days (default 1).
    pub fn horizons(mut self, days: &[usize]) -> Self {
        self.horizons = days.to_vec();
        self
    }

    /// Sets the days in the first window (default half the history, and at most 2520).
    pub fn window(mut self, days: usize) -> Self {
        self.window = Some(days);
        self
    }

    /// Lets the window grow. By default it rolls, and keeps its length.
    pub fn expanding(mut self, expanding: bool) -> Self {
        self.expanding = expanding;
        self
    }

    /// Sets the days between fits (default 22). Forecasts use each new day all the same.
    pub fn refit_every(mut self, days: usize) -> Self {
        self.refit_every = days;
        self
    }

    /// Sets the chance that a day's loss exceeds its value at risk (default 0.01).
    pub fn probability(mut self, probability: f64) -> Self {
        self.probability = probability;
        self
    }

    /// Sets the resamples of the model confidence set (default 1000, from 20 to a million).
    pub fn resamples(mut self, resamples: usize) -> Self {
        self.resamples = resamples;
        self
    }

    /// Sets the seed of those resamples (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    fn longest(&self) -> usize {
        self.horizons.iter().copied().max().unwrap_or(0)
    }

    /// The first window's length, once the settings are known to suit the history.
    fn checked_window(&self, days: usize) -> Result<usize, Error> {
        self.horizons
            .iter()
            .chain([&self.longest()])
            .try_for_each(|days| require_horizon(*days))?;
        require_probability(self.probability)?;
        require_setting(self.refit_every > 0, "refit_every", 0.0, "at least 1")?;
        let enough = (20..=1_000_000).contains(&self.resamples);
        require_setting(enough, "resamples", self.resamples as f64, "from 20 to a million")?;
        let (least, tested) = (100 + self.longest(), 20 + 2 * self.longest());
        let window = self.window.unwrap_or((days / 2).min(2520).max(least));
        require_setting(
            window >= least,
            "window",
            window as f64,
            "at least 100 days more than the horizon",
        )?;
        require_days("the backtest", window.saturating_add(tested), days)?;
        Ok(window)
    }

    /// Tests `models` on `history`.
    ///
    /// # Errors
    /// If a setting is out of range, the history is too short, there is no model, or a model
    /// fails its first fit or gives an unusable forecast.
    pub fn run(
        &self,
        history: History<'_>,
        models: &[&dyn Model],
    ) -> Result<BacktestRecord, Error> {
        let window = self.checked_window(history.days())?;
        require_setting(!models.is_empty(), "the number of models", 0.0, "at least 1")?;
        let daily = history.outcomes();
        let means = |horizon: &usize| daily.windows(*horizon).map(stats::mean).collect();
        let outcomes: Vec<Vec<f64>> = self.horizons.iter().map(means).collect();
        let record = |model: &&dyn Model| {
            let named = |cause| Error::Model { model: model.name(), cause: Box::new(cause) };
            self.test(*model, history, window, &outcomes).map_err(named)
        };
        let mut models = models.iter().map(record).collect::<Result<Vec<_>, _>>()?;

        for (index, horizon) in self.horizons.iter().enumerate() {
            let losses: Vec<&[f64]> =
                models.iter().map(|model| model.scores[index].losses()).collect();
            let days = losses[0].len();
            let block = (2 * horizon).max((days as f64).cbrt() as usize).min(days / 4);
            let bootstrap =
                Bootstrap::default().resamples(self.resamples).block(block).seed(self.seed);
            let p_values = model_confidence_set(&losses, &bootstrap)?;
            models
                .iter_mut()
                .zip(p_values)
                .for_each(|(model, p)| model.scores[index].mcs_p_value = p);
        }
        let outcomes = outcomes.iter().map(|means| means[window..].to_vec()).collect();
        Ok(BacktestRecord { first_day: window, outcomes, models })
    }

    /// `outcomes[h][t]` is the mean over horizon `h` from day `t` on.
    fn test(
        &self,
        model: &dyn Model,
        history: History<'_>,
        window: usize,
        outcomes: &[Vec<f64>],
    ) -> Result<ModelRecord, Error> {
        let first_window = history.slice(0..window);
        let first = model.fit(first_window, self.longest())?;
        let past = Replay::of(&*first, first_window, self.longest())?;
        let own = if history.variances().is_some() { Target::Measure } else { Target::Returns };
        let rescaled = first.target() != own;
        let (paths, fit_counts) = self.walk(model, first, history, window)?;

        let mut most = first_window.largest_variance();
        let before = |day: usize| {
            most = most.max(history.slice(day - 1..day).largest_variance());
            most
        };
        let largest: Vec<f64> = (window..history.days()).map(before).collect();

        let score = |(&horizon, outcomes): (&usize, &Vec<f64>)| {
            let mean = |path: &Vec<f64>| stats::mean(&path[..horizon]);
            let known = &outcomes[past.first..=window - horizon];
            let ratios: Vec<f64> =
                known.iter().zip(&past.paths).map(|(y, path)| y / mean(path)).collect();
            let rescaling = if rescaled { stats::mean(&ratios) } else { 1.0 };
            let (typical, outcomes) = (stats::mean(known), &outcomes[window..]);
            let forecasts: Vec<f64> =
                paths[..outcomes.len()].iter().map(|path| rescaling * mean(path)).collect();
            let pairs = || outcomes.iter().zip(&forecasts);
            let qlike =
                |(y, f): (&f64, &f64)| y / f - (if *y > 0.0 { *y } else { typical } / f).ln() - 1.0;
            let mse = pairs().map(|(y, f)| (y - f).powi(2)).sum::<f64>() / outcomes.len() as f64;
            Score {
                qlike: pairs().map(qlike).collect(),
                mse,
                overshoot: forecasts
                    .iter()
                    .zip(&largest)
                    .map(|(f, most)| f / most)
                    .fold(0.0, f64::max),
                rescaling,
                mcs_p_value: 1.0,
                forecasts,
            }
        };
        let scores = self.horizons.iter().zip(outcomes).map(score).collect();
        let enough = past.paths.len() as f64 * self.probability >= 1.0;
        let risk = history
            .returns_at_risk()
            .filter(|_| enough)
            .map(|returns| self.risk(returns, &past, &paths));
        Ok(ModelRecord { name: model.name(), scores, risk, fit_counts })
    }

    /// The forecast path from each origin, with the model refitted on the way.
    fn walk(
        &self,
        model: &dyn Model,
        first: Box<dyn Fitted>,
        history: History<'_>,
        window: usize,
    ) -> Result<(Vec<Vec<f64>>, FitCounts), Error> {
        /// Fits are made this many at a time, which bounds the memory that they hold.
        const BATCH: usize = 64;
        let seen = |day: usize| history.before(day, if self.expanding { day } else { window });
        let refit_days: Vec<usize> = (window..history.days()).step_by(self.refit_every).collect();
        let (mut paths, mut counts, mut latest) = (Vec::new(), FitCounts::default(), first);
        for batch in refit_days.chunks(BATCH) {
            let refit = |day: &usize| {
                volnum::interrupt::checkpoint();
                model.fit(seen(*day), self.longest()).ok().map(|fit| (fit.summary(), fit))
            };
            let fits: Vec<_> = batch.par_iter().map(refit).collect();
            for (&start, fit) in batch.iter().zip(fits) {
                counts.add(fit.as_ref().map(|(summary, _)| summary));
                latest = fit.map_or(latest, |(_, fit)| fit);
                let days = start..start.saturating_add(self.refit_every).min(history.days());
                paths.par_extend(
                    days.into_par_iter()
                        .map(|day| checked_forecast(&*latest, seen(day), self.longest())),
                );
            }
        }
        Ok((paths.into_iter().collect::<Result<_, _>>()?, counts))
    }

    /// Each day's risk, from as many shocks before it as the first window gave.
    fn risk(&self, returns: &[f64], past: &Replay, paths: &[Vec<f64>]) -> RiskRecord {
        let variances = past.paths.iter().chain(paths).map(|path| path[0]);
        let shocks: Vec<f64> =
            returns[past.first..].iter().zip(variances).map(|(r, v)| r / v.sqrt()).collect();
        let risk = |(known, path): (&[f64], &Vec<f64>)| {
            Risk::of_shocks(&mut known.to_vec(), path[0], self.probability, Side::Long)
        };
        let forecasts = shocks.par_windows(past.paths.len()).zip(paths).map(risk).collect();
        RiskRecord::new(forecasts, &returns[returns.len() - paths.len()..], self.probability)
    }
}
