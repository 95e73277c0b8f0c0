use volnum::Estimate;

use crate::model::checked_forecast;
use crate::{Error, Fitted, Garch, Har, History, Model, Multiscale, Summary, Target};

/// The default model: the mean of two forecasts whose errors differ.
///
/// | the history has | the two models |
/// |---|---|
/// | a measure and returns | [`Multiscale`] and [`Har::leverage`] |
/// | a measure alone | [`Multiscale`] and [`Har::log`] |
/// | returns alone | GJR and EGARCH, with Student's shocks unless over a tenth of the returns are zero |
///
/// Its [`Summary`] holds both fits, with names such as `multiscale.fast_days`, and the first
/// model's log-likelihood.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Blend {}

impl Model for Blend {
    fn name(&self) -> String {
        "blend".to_owned()
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        let part = |model: &dyn Model| Ok::<_, Error>((model.name(), model.fit(history, horizon)?));
        Ok(Box::new(BlendFit(match (history.variances(), history.returns()) {
            (Some(_), Some(_)) => [part(&Multiscale::default())?, part(&Har::leverage())?],
            (Some(_), None) => [part(&Multiscale::default())?, part(&Har::log())?],
            (None, Some(returns)) if often_zero(returns) => {
                [part(&Garch::gjr())?, part(&Garch::egarch())?]
            }
            (None, _) => [part(&Garch::gjr().student())?, part(&Garch::egarch().student())?],
        })))
    }
}

/// Student's likelihood grows without limit on exact zeros, so many of them rule it out.
fn often_zero(returns: &[f64]) -> bool {
    10 * returns.iter().filter(|r| **r == 0.0).count() > returns.len()
}

struct BlendFit([(String, Box<dyn Fitted>); 2]);

impl Fitted for BlendFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        let [first, second] =
            self.0.each_ref().map(|(_, fit)| checked_forecast(&**fit, history, horizon));
        Ok(first?.iter().zip(second?).map(|(a, b)| 0.5 * (a + b)).collect())
    }

    fn target(&self) -> Target {
        self.0[0].1.target()
    }

    fn summary(&self) -> Summary {
        let mut all = Summary::default();
        for (model, fit) in &self.0 {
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
            self.0.each_ref().map(|(_, fit)| fit.intervals(history, horizon, seed));
        let both = |(a, b): (Estimate, Estimate)| {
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
