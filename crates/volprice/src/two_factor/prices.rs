//! Prices under the two-factor model, by simulation.

use volnum::{Estimate, regress, replicate, stats};
use volsim::forward_variance::{Bundle, Lanes, PATHS, Step, shocks};
use volsim::{exp_in_place, normal_laws};

use super::TwoFactorModel;
use crate::{Barrier, Contract, Error, Market, MonteCarlo, error};

/// The fewest bundles of paths. Their means are the sample behind a standard error.
const FEWEST_BUNDLES: usize = 16;
/// The fewest steps on which a barrier is watched.
const BARRIER_STEPS: f64 = 250.0;

/// The log-normal laws of a bundle's final prices, in units of the forward.
pub(super) struct Laws<'a> {
    bundle: &'a Bundle,
    forwards: Lanes,
    std_devs: Lanes,
}

impl<'a> Laws<'a> {
    pub fn of(bundle: &'a Bundle) -> Self {
        let mut forwards = bundle.log_forward;
        exp_in_place(&mut forwards);
        Self {
            bundle,
            forwards,
            std_devs: bundle.residual_variance.map(|variance| variance.sqrt().max(1e-12)),
        }
    }

    pub fn mean(&self) -> f64 {
        stats::mean(&self.forwards)
    }

    /// The means of the final price and of 1, over the outcomes on the side `sign` of the strike.
    pub fn legs(&self, sign: f64, log_strike: f64) -> [f64; 2] {
        let (mut chances, mut densities) = ([0.0; 2 * PATHS], [0.0; 2 * PATHS]);
        let (asset, cash) = chances.split_at_mut(PATHS);
        for (path, std_dev) in self.std_devs.iter().enumerate() {
            let centre = (self.bundle.log_forward[path] - log_strike) / std_dev;
            (asset[path], cash[path]) =
                (sign * (centre + 0.5 * std_dev), sign * (centre - 0.5 * std_dev));
        }
        normal_laws(&mut chances, &mut densities);
        [
            stats::dot(&self.forwards, &chances[..PATHS]) / PATHS as f64,
            stats::mean(&chances[PATHS..]),
        ]
    }
}

/// For each path, the chance that a barrier is still untouched. Between two steps the price is a
/// Brownian bridge with the step's own variance.
struct Watch {
    /// `ln(B/S)`, and 1 for a barrier under the spot or −1 for one above.
    level: f64,
    side: f64,
    untouched: Lanes,
}

impl Watch {
    fn new(barrier: Barrier, spot: f64) -> Self {
        let side = if barrier.is_down() { 1.0 } else { -1.0 };
        Self { level: (barrier.level() / spot).ln(), side, untouched: [1.0; PATHS] }
    }

    fn observe(&mut self, before: &Lanes, after: &Lanes, variances: &Lanes) {
        let room = |log: f64| (self.side * (log - self.level)).max(0.0);
        let mut touches: Lanes = std::array::from_fn(|path| {
            (-2.0 * room(before[path]) * room(after[path]) / variances[path].max(1e-300))
                .max(-100.0)
        });
        exp_in_place(&mut touches);
        self.untouched.iter_mut().zip(touches).for_each(|(chance, touch)| *chance *= 1.0 - touch);
    }
}

/// Simulates one bundle. Returns the two controls, then each contract's mean payoff.
fn payoffs(
    steps: &[(Step, f64)],
    contracts: &[Contract],
    market: &Market,
    rng: &mut volnum::Stream,
) -> Vec<f64> {
    let mut watches: Vec<Option<Watch>> = contracts
        .iter()
        .map(|contract| contract.barrier.map(|barrier| Watch::new(barrier, market.spot)))
        .collect();
    let is_watched = watches.iter().any(Option::is_some);
    let (mut bundle, mut logs, mut own_noise) = (Bundle::default(), [0.0; PATHS], [0.0; PATHS]);
    for (step, end) in steps {
        let before = is_watched.then_some((bundle.residual_variance, bundle.variance, logs));
        bundle.advance(step, rng);
        let Some((residual, variance, earlier)) = before else { continue };
        for (path, shock) in shocks(rng).into_iter().enumerate() {
            let added = bundle.residual_variance[path] - residual[path];
            own_noise[path] += added.sqrt() * shock - 0.5 * added;
            logs[path] = market.carry() * end + bundle.log_forward[path] + own_noise[path];
        }
        let variances = std::array::from_fn(|path| bundle.variance[path] - variance[path]);
        watches.iter_mut().flatten().for_each(|watch| watch.observe(&earlier, &logs, &variances));
    }
    let (laws, forward) = (Laws::of(&bundle), market.forward(steps[steps.len() - 1].1));
    exp_in_place(&mut logs);
    let payoff = |(contract, watch): (&Contract, &Option<Watch>)| {
        let (sign, strike) = (contract.payoff.sign(), contract.strike);
        let Some((watch, barrier)) = watch.as_ref().zip(contract.barrier) else {
            let [asset, cash] = laws.legs(sign, (strike / forward).ln());
            return if contract.payoff.is_binary() {
                cash
            } else {
                sign * (forward * asset - strike * cash)
            };
        };
        let paid = logs.map(|growth| match sign * (market.spot * growth - strike) {
            gain if contract.payoff.is_binary() => f64::from(gain > 0.0),
            gain => gain.max(0.0),
        });
        let alive =
            watch.untouched.map(|chance| if barrier.knocks_out() { chance } else { 1.0 - chance });
        stats::dot(&paid, &alive) / PATHS as f64
    };
    [laws.mean(), stats::mean(&bundle.variance)]
        .into_iter()
        .chain(contracts.iter().zip(&watches).map(payoff))
        .collect()
}

impl MonteCarlo {
    /// The price of a European call, put or binary, with or without a barrier, under the two-factor model.
    /// The paths are rounded up to a multiple of 256, and to at least 4,096.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] for a setting out of range, and [`Error::Unsupported`] for early exercise.
    pub fn two_factor_price(
        &self,
        model: &TwoFactorModel,
        contract: &Contract,
        market: &Market,
    ) -> Result<Estimate, Error> {
        Ok(self.two_factor_prices(model, std::slice::from_ref(contract), market, [1.0; 2])?[0])
    }

    /// The fair strike of a variance swap over `expiry` years, as an annualised volatility. Variance is
    /// taken as watched continuously.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] for a setting out of range.
    pub fn variance_swap(&self, model: &TwoFactorModel, expiry: f64) -> Result<Estimate, Error> {
        error::positive("the expiry", expiry)?;
        let variances = &self.bundles(model, expiry, &[], &Market::new(1.0), 1.0)?[1];
        Ok(Estimate::of_mean(variances).map(|total| (total.max(0.0) / expiry).sqrt()))
    }

    /// The prices of some contracts of one expiry, on the same paths. The two factors stretch time and
    /// scale volatility, and leave the random numbers as they are.
    pub(crate) fn two_factor_prices(
        &self,
        model: &TwoFactorModel,
        contracts: &[Contract],
        market: &Market,
        [stretch, scale]: [f64; 2],
    ) -> Result<Vec<Estimate>, Error> {
        market.check()?;
        for contract in contracts {
            contract.check()?;
            if contract.american {
                return Err(Error::Unsupported(
                    "the two-factor model does not price early exercise",
                ));
            }
        }
        let Some(&Contract { expiry, .. }) = contracts.first() else { return Ok(Vec::new()) };
        let curve =
            model.curve.iter().map(|(end, variance)| (*end, scale * scale * variance)).collect();
        let model = TwoFactorModel { curve, ..*model };
        let mut columns = self.bundles(&model, expiry, contracts, market, stretch)?;
        let payoffs = columns.split_off(2);
        for (control, mean) in columns.iter_mut().zip([1.0, stretch * model.total_variance(expiry)])
        {
            control.iter_mut().for_each(|value| *value -= mean);
        }
        let ones = vec![1.0; columns[0].len()];
        let price = |payoffs: &Vec<f64>| {
            error::no_overflow("the simulated price", payoffs)?;
            let fit = regress::least_squares(&[&ones, &columns[0], &columns[1]], payoffs);
            let controlled = fit
                .ok()
                .map(|fit| fit.estimates()[0])
                .filter(|mean| mean.is_finite() && mean.value() >= 0.0);
            Ok(controlled
                .unwrap_or_else(|| Estimate::of_mean(payoffs))
                .scaled(market.discount(stretch * expiry)))
        };
        payoffs.iter().map(price).collect()
    }

    /// Each of the numbers of [`payoffs`], over the bundles.
    fn bundles(
        &self,
        model: &TwoFactorModel,
        expiry: f64,
        contracts: &[Contract],
        market: &Market,
        stretch: f64,
    ) -> Result<Vec<Vec<f64>>, Error> {
        self.check()?;
        model.check()?;
        let has_barrier = contracts.iter().any(|contract| contract.barrier.is_some());
        let longest = model
            .longest_step(self.decay_per_step)
            .min(expiry / if has_barrier { BARRIER_STEPS } else { 64.0 });
        self.check_work(expiry / longest)?;
        let steps = model.steps(expiry, &model.counts(expiry, longest), stretch).concat();
        let count = self.paths.div_ceil(PATHS).max(FEWEST_BUNDLES);
        let rows = replicate(self.seed, count, |_, rng| payoffs(&steps, contracts, market, rng));
        Ok((0..2 + contracts.len())
            .map(|column| rows.iter().map(|row| row[column]).collect())
            .collect())
    }
}
