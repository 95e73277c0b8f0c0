//! Covariance models, judged on days that they had not seen.

use jiff::civil::Date;
use ndarray::Array2;
use rayon::prelude::*;
use volcast::{Comparison, Risk, RiskRecord, Side, diebold_mariano, model_confidence_set};
use volcore::AssetPanel;
use volnum::{Bootstrap, stats};

use crate::days::{Days, among, pick};
use crate::error::{require_days, require_setting};
use crate::forecast::checked;
use crate::portfolio::{Book, SHOCK_DAYS, WARM_UP};
use crate::{Error, Model, Portfolio};

/// Forecasts each day from the days before it, and renews each fit every 250 days.
#[derive(Clone, Debug)]
#[must_use]
pub struct Backtest {
    window: usize,
    probability: f64,
    portfolio: Portfolio,
}

const REFIT_EVERY: usize = 250;

impl Default for Backtest {
    fn default() -> Self {
        Self { window: 1000, probability: 0.01, portfolio: Portfolio::equal() }
    }
}

impl Backtest {
    /// Sets the first days, which are learnt from but not scored (default 1000, at least 100).
    pub fn window(self, window: usize) -> Self {
        Self { window, ..self }
    }

    /// Sets the chance of a loss beyond the value at risk (default 0.01, from 0.0005 to 0.25).
    pub fn probability(self, probability: f64) -> Self {
        Self { probability, ..self }
    }

    /// Sets the portfolio whose variance and value at risk are tested (default: equal weights).
    pub fn portfolio(self, portfolio: Portfolio) -> Self {
        Self { portfolio, ..self }
    }

    /// Runs each of `models` through `panel`. A day is scored on the
    /// assets that have both a forecast and a return, if the portfolio holds one of them.
    ///
    /// # Errors
    /// If a setting is out of range, under 20 days can be scored, or a model fails.
    pub fn run(
        &self,
        models: Vec<Box<dyn Model>>,
        panel: &AssetPanel,
    ) -> Result<BacktestRecord, Error> {
        let Self { window, probability, .. } = *self;
        require_setting(window >= 100, "the window", window as f64, "at least 100 days")?;
        let valid = (0.0005..=0.25).contains(&probability);
        require_setting(valid, "the probability of a breach", probability, "from 0.0005 to 0.25")?;
        require_days(
            "a backtest with this window",
            window.saturating_add(20),
            panel.dates().len(),
        )?;
        let days = Days::new(panel);
        let book = Book::new(&self.portfolio, panel, &days)?;
        let has_return = |day: &usize| {
            book.held(&days.live(*day)).assets.iter().any(|i| !days.day(*day)[*i].is_nan())
        };
        let scored: Vec<usize> = (window..days.len()).filter(has_return).collect();
        require_days("a backtest of these assets", 20, scored.len())?;
        let run = |mut model: Box<dyn Model>| self.follow(&mut *model, &days, &book, &scored);
        let models = models.into_par_iter().with_max_len(1).map(run).collect::<Vec<_>>();
        Ok(BacktestRecord {
            dates: scored.iter().map(|day| panel.dates()[*day]).collect(),
            models: models.into_iter().collect::<Result<_, _>>()?,
        })
    }

    fn follow(
        &self,
        model: &mut dyn Model,
        days: &Days,
        book: &Book,
        scored: &[usize],
    ) -> Result<ModelRecord, Error> {
        let mut record = ModelRecord { name: model.name().to_owned(), ..ModelRecord::default() };
        let (mut shocks, mut risks, mut outcomes) = (Vec::new(), Vec::new(), Vec::new());
        // The days within the window only give the first shocks.
        let first = self.window.saturating_sub(SHOCK_DAYS).max(WARM_UP);
        for day in first..days.len() {
            volnum::interrupt::checkpoint();
            if day == first
                || (day > self.window && (day - self.window).is_multiple_of(REFIT_EVERY))
            {
                let summary = model.fit(days.before(day.max(self.window)))?;
                record.fits += 1;
                record.doubtful_fits += usize::from(!summary.doubts().is_empty());
                model.restart(days.before(day));
            }
            let live = days.live(day);
            let held = book.held(&live);
            if !held.assets.is_empty() {
                let covariance = model.forecast(&live, 1);
                let (variance, outcome) = (held.variance(&covariance), book.outcome(&held, day));
                if scored.binary_search(&day).is_ok() {
                    let priced: Vec<usize> =
                        live.iter().copied().filter(|i| !days.day(day)[*i].is_nan()).collect();
                    let covariance = among(&covariance, &live, &priced);
                    record.score(model, day, &covariance, &pick(days.day(day), &priced))?;
                    record.portfolio_losses.push(variance.ln() + outcome * outcome / variance);
                    let known = &shocks[shocks.len().saturating_sub(SHOCK_DAYS)..];
                    if known.len() as f64 * self.probability >= 1.0 {
                        risks.push(Risk::of_shocks(
                            &mut known.to_vec(),
                            variance,
                            self.probability,
                            Side::Long,
                        ));
                        outcomes.push(outcome);
                    }
                }
                shocks.push(outcome / variance.sqrt());
            }
            model.observe(days.day(day));
        }
        record.risk =
            (risks.len() >= 20).then(|| RiskRecord::new(risks, &outcomes, self.probability));
        Ok(record)
    }
}

/// The result of [`Backtest::run`].
#[derive(Clone, Debug)]
pub struct BacktestRecord {
    dates: Vec<Date>,
    models: Vec<ModelRecord>,
}

impl BacktestRecord {
    /// The days that were scored.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// How each model fared, in the order given.
    pub fn models(&self) -> &[ModelRecord] {
        &self.models
    }

    /// How each model stands by its daily `losses`, in the order given. The model confidence set takes
    /// 1,000 resamples with this `seed`.
    ///
    /// # Errors
    /// If a loss is not finite.
    pub fn compare(
        &self,
        losses: fn(&ModelRecord) -> &[f64],
        seed: u64,
    ) -> Result<Vec<Standing>, Error> {
        let all: Vec<&[f64]> = self.models.iter().map(losses).collect();
        let Some(best) = all.iter().min_by(|a, b| stats::mean(a).total_cmp(&stats::mean(b))) else {
            return Ok(Vec::new());
        };
        let bootstrap = Bootstrap::default()
            .resamples(1000)
            .block((best.len() as f64).cbrt() as usize)
            .seed(seed);
        let p_values =
            if all.len() > 1 { model_confidence_set(&all, &bootstrap)? } else { vec![1.0] };
        let standing = |(own, mcs_p_value): (&&[f64], f64)| {
            Ok(Standing { against_best: diebold_mariano(own, best, 1)?, mcs_p_value })
        };
        all.iter().zip(p_values).map(standing).collect()
    }
}

/// Whether a model's losses can be told from the best model's.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    against_best: Comparison,
    mcs_p_value: f64,
}

impl Standing {
    /// Diebold and Mariano's test against the model with the least mean loss.
    pub fn against_best(&self) -> Comparison {
        self.against_best
    }

    /// The model's p-value in the model confidence set.
    pub fn mcs_p_value(&self) -> f64 {
        self.mcs_p_value
    }
}

/// One model's scores, day by day. Lower is better in each.
#[derive(Clone, Debug, Default)]
pub struct ModelRecord {
    name: String,
    log_losses: Vec<f64>,
    least_variance_returns: Vec<f64>,
    portfolio_losses: Vec<f64>,
    risk: Option<RiskRecord>,
    fits: usize,
    doubtful_fits: usize,
}

impl ModelRecord {
    fn score(
        &mut self,
        model: &dyn Model,
        day: usize,
        covariance: &Array2<f64>,
        returns: &[f64],
    ) -> Result<(), Error> {
        let factor = checked(model, day, covariance)?;
        self.log_losses.push(-factor.log_likelihood(returns) / returns.len() as f64);
        let weights = factor.solve(&vec![1.0; returns.len()]);
        self.least_variance_returns
            .push(stats::dot(&weights, returns) / weights.iter().sum::<f64>());
        Ok(())
    }

    /// The model's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `(ln det Σ + rᵀΣ⁻¹r) / 2n`, for a day's `n` log returns `r` and their forecast `Σ`.
    pub fn log_losses(&self) -> &[f64] {
        &self.log_losses
    }

    /// The returns of the portfolio `Σ⁻¹1 / (1ᵀΣ⁻¹1)`, which the forecast takes for that of least variance.
    pub fn least_variance_returns(&self) -> &[f64] {
        &self.least_variance_returns
    }

    /// The QLIKE `ln v + p² / v` of the portfolio's return `p` and its forecast variance `v`, for each unit
    /// of gross exposure.
    pub fn portfolio_losses(&self) -> &[f64] {
        &self.portfolio_losses
    }

    /// The record of the portfolio's one-day value at risk, on the last of the days scored. A day is
    /// tested once enough days lie before it to expect a breach, and the record needs 20 such.
    pub fn risk(&self) -> Option<&RiskRecord> {
        self.risk.as_ref()
    }

    /// How often the model was fitted.
    pub fn fits(&self) -> usize {
        self.fits
    }

    /// How many of those fits had [doubts](crate::Summary::doubts).
    pub fn doubtful_fits(&self) -> usize {
        self.doubtful_fits
    }
}
