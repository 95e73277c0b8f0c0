//! The default model, in which variances and correlations each move on a fast and a slow scale.

mod correlations;
mod variances;

pub(crate) use correlations::Mix;
use correlations::Trial;
use ndarray::{Array2, ArrayView2};
use variances::Variances;
pub(crate) use variances::Weights;

use crate::cholesky::Cholesky;
use crate::days::{each_day, pick, present};
use crate::model::{approach, decay, with_variances};
use crate::products::Products;
use crate::saved::Parameters;
use crate::{Error, Model, Summary};

/// Standardised returns are cut at this size, so that no one day rules a correlation.
const LARGEST_SHOCK: f64 = 4.2;
/// The days that the level remembers, which are twelve of its half-lives.
const LEVEL_DAYS: usize = 60;

/// Variances and correlations that each move on several time scales. It is the default model.
///
/// Each mean below is exponentially weighted, with its half-life in days in brackets.
///
/// 1. An asset's variance is its slow mean square (250) times a positive mix of a constant and five
///    means of squared returns over that slow mean: its own (5 and 40), its own on falling days (10),
///    and the whole panel's (2 and 20). One set of weights serves all assets. It has the least QLIKE
///    on the last 2,500 days. One day counts for at most 30 slow means in the mix, and 100 in the mean.
///    A move that most assets share counts for up to 400 in the mix.
/// 2. The correlation is a mix of the identity and three means (10, 60 and 500) of the products of
///    standardised returns, which are cut at ±4.2. The weights have the highest normal likelihood on up
///    to 512 of the last 2,048 days.
/// 3. The whole matrix is multiplied by the mean (5) of `rᵀΣ⁻¹r / n`, to the power `n / (2n + 6)`.
///
/// The weights stand in for one another and mean little alone, so the [`Summary`] does not list them.
#[derive(Clone, Debug)]
pub struct Multiscale {
    weights: Weights,
    mix: Mix,
    variances: Variances,
    products: Products,
    /// `rᵀΣ⁻¹r / n` for the last days, the latest last.
    surprises: Vec<f64>,
}

impl Default for Multiscale {
    fn default() -> Self {
        Self::with(variances::USUAL_WEIGHTS, correlations::USUAL_MIX)
    }
}

impl Multiscale {
    pub(crate) fn with(weights: Weights, mix: Mix) -> Self {
        let (variances, products) = Default::default();
        Self { weights, mix, variances, products, surprises: Vec::new() }
    }

    fn clear(&mut self, assets: usize) {
        self.variances = Variances::new(assets);
        self.products = Products::new(&correlations::decays(), assets);
        self.surprises.clear();
    }

    fn standardise(&self, returns: &[f64]) -> Vec<f64> {
        let shock = |(asset, value): (usize, &f64)| {
            (value / self.variances.next(&self.weights, asset).sqrt())
                .clamp(-LARGEST_SHOCK, LARGEST_SHOCK)
        };
        returns.iter().enumerate().map(shock).collect()
    }

    /// The assets that have a shock today, and correlations to hold it against.
    fn judged(&self, shocks: &[f64]) -> Vec<usize> {
        present(shocks).into_iter().filter(|asset| self.products.ages[*asset] >= 10).collect()
    }

    fn learn(&mut self, returns: &[f64], shocks: &[f64]) {
        self.products.observe(shocks);
        self.variances.observe(returns);
    }

    /// The factor on the whole matrix, as a mean over `horizon` days.
    fn level(&self, assets: usize, horizon: usize) -> f64 {
        let decay = decay(5.0);
        let mut mean = 1.0;
        self.surprises.iter().for_each(|day| approach(&mut mean, *day, decay));
        let power = 0.5 * assets as f64 / (assets as f64 + 3.0);
        let day = |_| {
            let level = mean.powf(power);
            approach(&mut mean, level, decay);
            level
        };
        (0..horizon).map(day).sum::<f64>() / horizon as f64
    }
}

impl Model for Multiscale {
    fn name(&self) -> &str {
        "multiscale"
    }

    fn fit(&mut self, past: ArrayView2<'_, f64>) -> Result<Summary, Error> {
        let (weights, variances_converged) = variances::fit(past, &self.weights);
        self.weights = weights;
        self.clear(past.ncols());
        let (days, mut trials) = (correlations::trial_days(past.nrows(), past.ncols()), Vec::new());
        each_day(past, |day, returns| {
            let shocks = self.standardise(returns);
            if days.binary_search(&day).is_ok() {
                let assets = self.judged(&shocks);
                trials.extend(
                    (assets.len() > 1).then(|| Trial::new(&self.products, &assets, &shocks)),
                );
            }
            self.learn(returns, &shocks);
        });
        let (mix, mix_converged) = if trials.is_empty() {
            (self.mix, true)
        } else {
            correlations::fit(&trials, &self.mix)
        };
        self.mix = mix;
        let failed = [(variances_converged, "variances"), (mix_converged, "correlations")]
            .into_iter()
            .filter(|fit| !fit.0);
        let doubts =
            failed.map(|(_, part)| format!("the fit of the {part}' weights did not converge"));
        Ok(Summary { parameters: Vec::new(), doubts: doubts.collect() })
    }

    fn restart(&mut self, past: ArrayView2<'_, f64>) {
        self.clear(past.ncols());
        each_day(past, |day, returns| match day + LEVEL_DAYS < past.nrows() {
            true => self.learn(returns, &self.standardise(returns)),
            false => self.observe(returns),
        });
    }

    fn observe(&mut self, returns: &[f64]) {
        let shocks = self.standardise(returns);
        let assets = self.judged(&shocks);
        let factor = Cholesky::new(&correlations::forecast(&self.products, &self.mix, &assets, 1));
        let surprise = factor.filter(|_| !assets.is_empty()).map_or(1.0, |factor| {
            (factor.squared_distance(&pick(&shocks, &assets)) / assets.len() as f64).min(6.0)
        });
        self.surprises.push(surprise);
        self.surprises.drain(..self.surprises.len().saturating_sub(LEVEL_DAYS));
        self.learn(returns, &shocks);
    }

    fn forecast(&self, assets: &[usize], horizon: usize) -> Array2<f64> {
        let level = self.level(assets.len(), horizon);
        let mut variances = self.variances.mean_over(&self.weights, assets, horizon);
        variances.iter_mut().for_each(|variance| *variance *= level);
        with_variances(
            correlations::forecast(&self.products, &self.mix, assets, horizon),
            &variances,
        )
    }

    fn parameters(&self) -> Option<Parameters> {
        Some(Parameters::Multiscale {
            variance_weights: self.weights,
            correlation_weights: self.mix,
        })
    }
}
