use volnum::{Estimate, stats};

use crate::error::require_saved;
use crate::filter::{Day, Filter, Recursive};
use crate::saved::Parameters;
use crate::{Error, Fitted, Garch, Har, History, Model, Multiscale, Summary, Target};

/// The default model: the mean of two forecasts whose errors differ.
///
/// | the history has | the two models |
/// |---|---|
/// | a measure and returns | [`Multiscale`] and [`Har::scaled`] |
/// | a measure alone | [`Multiscale`] and [`Har::log`] |
/// | returns alone | GJR and EGARCH, with Student's shocks unless over a tenth of the returns are zero |
///
/// Neither model counts for more than twice the largest daily variance that the history holds,
/// and EGARCH, which is exponential in the last return, for no more than three times GJR.
///
/// Its [`Summary`] holds both fits, with names such as `multiscale.fast_days` and
/// `leverage-har.fall_day`, and the first model's log-likelihood.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Blend {}

impl Blend {
    /// Whether the models that it fits to `history` have Student's shocks.
    #[doc(hidden)]
    pub fn fits_student(&self, history: History<'_>) -> bool {
        history.variances().is_none() && !history.returns().is_some_and(often_zero)
    }
}

impl Model for Blend {
    fn name(&self) -> String {
        "blend".to_owned()
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        let part = |model: &dyn Model| Ok::<_, Error>((model.name(), model.fit(history, horizon)?));
        let parts = match (history.variances(), history.returns()) {
            (Some(_), Some(_)) => [
                part(&Multiscale::default())?,
                (Har::leverage().name(), Har::scaled().fit(history, horizon)?),
            ],
            (Some(_), None) => [part(&Multiscale::default())?, part(&Har::log())?],
            _ if self.fits_student(history) => {
                [part(&Garch::gjr().student())?, part(&Garch::egarch().student())?]
            }
            _ => [part(&Garch::gjr())?, part(&Garch::egarch())?],
        };
        Ok(Box::new(BlendFit { parts, largest: history.largest_variance() }))
    }
}

/// Student's likelihood grows without limit on exact zeros, so many of them rule it out.
fn often_zero(returns: &[f64]) -> bool {
    10 * returns.iter().filter(|r| **r == 0.0).count() > returns.len()
}

struct BlendFit {
    parts: [(String, Box<dyn Fitted>); 2],
    /// The largest daily variance in the fitted sample.
    largest: f64,
}

/// How far the two models' forecasts may go.
#[derive(Clone, Copy)]
struct Limits {
    /// The largest daily variance so far.
    largest: f64,
    /// The most that the second may be over the first.
    ratio: f64,
}

impl Limits {
    /// What the two forecasts of one day count for.
    fn apply(&self, [first, second]: [f64; 2]) -> [f64; 2] {
        let most = 2.0 * self.largest;
        [first.min(most), second.min(most).min(self.ratio * first)]
    }

    fn mean(&self, first: Vec<f64>, second: Vec<f64>) -> Vec<f64> {
        first.into_iter().zip(second).map(|(a, b)| stats::mean(&self.apply([a, b]))).collect()
    }
}

impl BlendFit {
    fn limits(&self, history: History<'_>) -> Limits {
        let ratio = if self.target() == Target::Returns { 3.0 } else { f64::INFINITY };
        Limits { largest: self.largest.max(history.largest_variance()), ratio }
    }

    fn both(&self) -> [&dyn Recursive; 2] {
        self.parts.each_ref().map(|(_, fit)| fit.recursive().expect("the parts are this crate's"))
    }
}

struct BlendFilter {
    parts: [Box<dyn Filter>; 2],
    limits: Limits,
}

impl Filter for BlendFilter {
    fn observe(&mut self, day: Day) {
        let variance = if day.variance.is_nan() { day.log_return.powi(2) } else { day.variance };
        self.limits.largest = self.limits.largest.max(variance);
        self.parts.iter_mut().for_each(|part| part.observe(day));
    }

    fn forecast(&self, horizon: usize) -> Vec<f64> {
        self.limits.mean(self.parts[0].forecast(horizon), self.parts[1].forecast(horizon))
    }

    fn fork(&self) -> Box<dyn Filter> {
        Box::new(Self { parts: self.parts.each_ref().map(|part| part.fork()), limits: self.limits })
    }
}

impl Recursive for BlendFit {
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error> {
        let [first, second] = self.both().map(|part| part.filter(history, horizon));
        let limits = self.limits(history.slice(0..0));
        Ok(Box::new(BlendFilter { parts: [first?, second?], limits }))
    }

    fn parameters(&self, history: History<'_>) -> Parameters {
        let parts = Box::new(self.both().map(|part| part.parameters(history)));
        Parameters::Blend { parts, largest: self.limits(history).largest }
    }

    fn warm_up(&self) -> usize {
        self.both().map(Recursive::warm_up).into_iter().fold(0, usize::max)
    }

    fn memory(&self) -> usize {
        self.both().map(Recursive::memory).into_iter().fold(0, usize::max)
    }

    fn mean(&self) -> f64 {
        stats::mean(&self.both().map(Recursive::mean))
    }
}

pub(crate) fn restore(parts: [Box<dyn Fitted>; 2], largest: f64) -> Result<Box<dyn Fitted>, Error> {
    let alike = parts[0].target() == parts[1].target();
    require_saved(alike, "the blend's two models forecast different variances")?;
    Ok(Box::new(BlendFit { parts: parts.map(|part| (String::new(), part)), largest }))
}

impl Fitted for BlendFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        let [first, second] = self.parts.each_ref().map(|(_, fit)| fit.forecast(history, horizon));
        Ok(self.limits(history).mean(first?, second?))
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(self)
    }

    fn target(&self) -> Target {
        self.parts[0].1.target()
    }

    fn summary(&self) -> Summary {
        let mut all = Summary::default();
        for (model, fit) in &self.parts {
            let part = fit.summary();
            all.parameters.extend(
                part.parameters.iter().map(|(name, found)| (format!("{model}.{name}"), *found)),
            );
            all.at_bound.extend(part.at_bound.iter().map(|name| format!("{model}.{name}")));
            all.persistence = all.persistence.into_iter().chain(part.persistence).reduce(f64::max);
            all.log_likelihood = all.log_likelihood.or(part.log_likelihood);
            all.converged &= part.converged;
        }
        all
    }

    /// For a measure, the two models' intervals are averaged. A conditional variance is never
    /// seen, so nothing tells which model is right about it, and the interval spans both.
    fn intervals(
        &self,
        history: History<'_>,
        horizon: usize,
        seed: u64,
    ) -> Result<Vec<Estimate>, Error> {
        let [first, second] =
            self.parts.each_ref().map(|(_, fit)| fit.intervals(history, horizon, seed));
        let limits = self.limits(history);
        let both = |(a, b): (Estimate, Estimate)| {
            let [first, second] = limits.apply([a.value(), b.value()]);
            let (a, b) = (a.scaled(first / a.value()), b.scaled(second / b.value()));
            let mean = |field: fn(&Estimate) -> f64| 0.5 * (field(&a) + field(&b));
            let (low, high) = match self.target() {
                Target::Measure => (mean(Estimate::low), mean(Estimate::high)),
                _ => (a.low().min(b.low()), a.high().max(b.high())),
            };
            Estimate::with_interval(mean(Estimate::value), mean(Estimate::std_error), low, high)
        };
        Ok(first?.into_iter().zip(second?).map(both).collect())
    }
}
