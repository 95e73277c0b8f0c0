use volnum::{Estimate, regress, replicate};
use volsim::{ConditionalLaw, Grid, RiskNeutral};

use crate::black_scholes::Black;
use crate::{Contract, Error, Market, error};

/// Prices European options under [`RiskNeutral`] dynamics, with no asymptotic approximation.
///
/// Only the volatility factors are simulated: given their path, an option has a Black price
/// (Romano and Touzi, 1997). Three control variates with exact means take out most of the noise
/// that is left: the integrated variance, the conditional forward, and the option's Black price
/// at that forward with the total variance held fixed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct MonteCarlo {
    pub(crate) paths: usize,
    pub(crate) seed: u64,
    pub(crate) decay_per_step: f64,
}

impl Default for MonteCarlo {
    fn default() -> Self {
        Self { paths: 20_000, seed: 0, decay_per_step: 0.1 }
    }
}

impl MonteCarlo {
    /// Sets the number of paths (default 20,000; from 100 to ten million). Together they may take
    /// at most 20 billion steps, which is a few minutes' work.
    pub fn paths(mut self, paths: usize) -> Self {
        self.paths = paths;
        self
    }

    /// Sets the seed (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets `αΔt`, the step as a share of the fastest time scale (default 0.1). A path has at
    /// least 64 steps. The standard error leaves out the bias, which is of order `(αΔt)²`.
    pub fn decay_per_step(mut self, share: f64) -> Self {
        self.decay_per_step = share;
        self
    }

    /// The price of one call, put or binary, with its sampling error.
    ///
    /// # Errors
    /// As [`MonteCarlo::prices`].
    pub fn price(
        &self,
        model: &RiskNeutral,
        contract: &Contract,
        market: &Market,
    ) -> Result<Estimate, Error> {
        Ok(self.prices(model, std::slice::from_ref(contract), market)?[0])
    }

    /// The prices of several contracts. Neighbours with one expiry share their paths.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] or [`Error::Simulation`] for a setting out of range, and
    /// [`Error::Unsupported`] for a barrier or early exercise.
    pub fn prices(
        &self,
        model: &RiskNeutral,
        contracts: &[Contract],
        market: &Market,
    ) -> Result<Vec<Estimate>, Error> {
        market.check()?;
        self.check()?;
        for contract in contracts {
            contract
                .check_european("Monte Carlo prices cover European options without a barrier")?;
        }
        let mut prices = Vec::with_capacity(contracts.len());
        for same_expiry in contracts.chunk_by(|first, second| first.expiry == second.expiry) {
            let expiry = same_expiry[0].expiry;
            let steps = (model.fastest_rate() * expiry / self.decay_per_step).ceil().max(64.0);
            self.check_work(steps)?;
            let grid = Grid::years(expiry, steps as usize);
            let mean_variance = model.expected_variance(grid)?;
            let laws = replicate(self.seed, self.paths, |_, rng| model.conditional_law(grid, rng));
            let laws: Vec<ConditionalLaw> = laws.into_iter().collect::<Result<_, _>>()?;
            for contract in same_expiry {
                prices.push(controlled_mean(&laws, mean_variance, contract, market)?);
            }
        }
        Ok(prices)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let in_range = (100..=10_000_000).contains(&self.paths);
        error::require(
            in_range,
            "the number of paths",
            self.paths as f64,
            "from 100 to ten million",
        )?;
        error::positive("decay_per_step", self.decay_per_step)
    }

    pub(crate) fn check_work(&self, steps: f64) -> Result<(), Error> {
        error::require(steps <= 1e6, "the number of steps in a path", steps, "at most a million")?;
        let work = steps * self.paths as f64;
        error::require(
            work <= 2e10,
            "the number of paths times the steps in each",
            work,
            "at most 20 billion; use fewer paths",
        )
    }
}

fn controlled_mean(
    laws: &[ConditionalLaw],
    mean_variance: f64,
    contract: &Contract,
    market: &Market,
) -> Result<Estimate, Error> {
    let (forward, discount) = (market.forward(contract.expiry), market.discount(contract.expiry));
    let price = |log_forward: f64, variance: f64| {
        let black =
            Black { forward: forward * log_forward.exp(), discount, std_dev: variance.sqrt() };
        black.price(contract.payoff, contract.strike)
    };
    let over_paths =
        |value: &dyn Fn(&ConditionalLaw) -> f64| laws.iter().map(value).collect::<Vec<f64>>();
    let values = over_paths(&|law| price(law.log_forward(), law.residual_variance()));
    error::no_overflow("the simulated price", &values)?;

    // Topping each path's variance up to one total makes the final price exactly log-normal.
    let explained = |law: &ConditionalLaw| law.integrated_variance() - law.residual_variance();
    let total = laws.iter().map(explained).fold(mean_variance, f64::max);
    let log_normal_price = price(0.0, total);
    let controls = [
        over_paths(&|law| law.integrated_variance() - mean_variance),
        over_paths(&|law| law.log_forward().exp_m1()),
        over_paths(&|law| price(law.log_forward(), total - explained(law)) - log_normal_price),
    ];
    // A control that is constant adds nothing. One whose tail the sample has missed adds bias.
    let is_useful = |control: &&Vec<f64>| {
        let mean = Estimate::of_mean(control);
        mean.std_error() > 0.0 && mean.value().abs() < 5.0 * mean.std_error()
    };
    let ones = vec![1.0; laws.len()];
    let columns: Vec<&[f64]> = std::iter::once(&ones)
        .chain(controls.iter().filter(is_useful))
        .map(Vec::as_slice)
        .collect();
    // Deep in the money the last control repeats the forward, and is left out.
    let fit = (1..=columns.len())
        .rev()
        .find_map(|width| regress::least_squares_hac(&columns[..width], &values, 0).ok());
    fit.map(|fit| fit.estimates()[0])
        .filter(Estimate::is_finite)
        .ok_or(Error::Overflow("the simulated price"))
}
