//! The model's implied volatilities at a chain's quotes.
//!
//! One set of paths serves every expiry. Each is priced at a few even strikes, and a cubic through the
//! nearest four of those gives a quote's volatility.

use volnum::{replicate, stats};
use volsim::forward_variance::Bundle;

use super::TwoFactorModel;
use super::prices::Laws;
use crate::{Contract, ImpliedChain, Payoff, QuoteStatus, implied_black_volatility};

const NODES: usize = 12;
/// What a guide's miss is multiplied by, which is the root of its weight.
const GUIDE: f64 = 0.5;
/// The mean final price, then both legs at each node.
const SUMS: usize = 1 + 2 * NODES;

/// The quotes of one expiry.
pub(super) struct Expiry {
    pub years: f64,
    /// `ln(K/F)` and the implied volatility of each quote.
    pub quotes: Vec<(f64, f64)>,
    /// Whether they are used, and do not just guide the fit.
    is_used: bool,
    /// The lowest node in `ln(K/F)`, and the distance between two.
    first: f64,
    spacing: f64,
}

impl Expiry {
    pub fn new(chain: &ImpliedChain, places: &[usize]) -> Self {
        let implied = places.iter().map(|place| &chain.quotes()[*place]);
        let quotes: Vec<(f64, f64)> =
            implied.filter_map(|quote| quote.log_moneyness().zip(quote.volatility())).collect();
        let years = chain.quotes()[places[0]].quote().contract().expiry;
        let (first, last) = (quotes[0].0, quotes[quotes.len() - 1].0);
        let spacing = (last - first).max(0.1 * quotes[0].1 * years.sqrt()) / (NODES - 1) as f64;
        Self {
            years,
            quotes,
            is_used: chain.quotes()[places[0]].status() == QuoteStatus::Ok,
            first,
            spacing,
        }
    }

    /// The volatility of the quote nearest to the forward.
    pub fn at_the_money(&self) -> f64 {
        self.quotes
            .iter()
            .min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
            .map_or(f64::NAN, |quote| quote.1)
    }

    fn nodes(&self) -> impl Iterator<Item = (Payoff, f64)> {
        let logs = (0..NODES).map(|node| self.first + node as f64 * self.spacing);
        logs.map(|log| (if log < 0.0 { Payoff::Put } else { Payoff::Call }, log))
    }

    /// The volatility at each node, from the means of [`SUMS`].
    fn volatilities(&self, means: &[f64]) -> impl Iterator<Item = f64> {
        self.nodes().zip(means[1..].chunks(2)).map(|((payoff, log), legs)| {
            let (sign, strike) = (payoff.sign(), log.exp());
            let price = (sign * (legs[0] - strike * legs[1])).max(1e-100);
            // To first order, this is the price on paths that are scaled to the exact forward.
            let price = price * (sign * legs[0] / price * (1.0 - means[0])).clamp(-1.0, 1.0).exp();
            implied_black_volatility(&Contract::new(payoff, strike, self.years), 1.0, 1.0, price)
                .unwrap_or(f64::NAN)
        })
    }

    /// The volatility at `log`, from those at the nodes.
    fn interpolate(&self, nodes: &[f64], log: f64) -> f64 {
        let place = (log - self.first) / self.spacing;
        let start = (place as usize).clamp(1, NODES - 3) - 1;
        let (x, y) = (place - start as f64, &nodes[start..start + 4]);
        let differences =
            [y[1] - y[0], y[2] - 2.0 * y[1] + y[0], y[3] - 3.0 * (y[2] - y[1]) - y[0]];
        y[0] + x
            * (differences[0]
                + (x - 1.0) / 2.0 * (differences[1] + (x - 2.0) / 3.0 * differences[2]))
    }
}

/// The quotes of a day.
pub(super) struct Smiles(pub Vec<Expiry>);

/// What the model misses the quotes by.
pub(super) struct Misses {
    /// Each used quote's volatility less the model's.
    pub used: Vec<f64>,
    /// Every quote's weighted miss once each expiry's level is fitted too, and the share by which each level would change.
    pub levelled: Vec<f64>,
    pub changes: Vec<f64>,
}

impl Smiles {
    pub fn horizon(&self) -> f64 {
        self.0[self.0.len() - 1].years
    }

    /// The sums of each of some bundles. The model's curve must have one piece for each expiry.
    pub fn simulate(
        &self,
        model: &TwoFactorModel,
        counts: &[usize],
        seed: u64,
        bundles: usize,
    ) -> Vec<Vec<f64>> {
        let steps = model.steps(self.horizon(), counts, 1.0);
        replicate(seed, bundles, |_, rng| {
            let (mut bundle, mut sums) =
                (Bundle::default(), Vec::with_capacity(SUMS * self.0.len()));
            for (expiry, steps) in self.0.iter().zip(&steps) {
                steps.iter().for_each(|(step, _)| bundle.advance(step, rng));
                let laws = Laws::of(&bundle);
                sums.push(laws.mean());
                sums.extend(expiry.nodes().flat_map(|(payoff, log)| laws.legs(payoff.sign(), log)));
            }
            sums
        })
    }

    /// The volatility at every node, from the sums of some bundles.
    pub fn volatilities(&self, sums: &[Vec<f64>]) -> Vec<f64> {
        let means = stats::column_means(sums);
        self.0
            .iter()
            .zip(means.chunks(SUMS))
            .flat_map(|(expiry, means)| expiry.volatilities(means))
            .collect()
    }

    pub fn misses(&self, volatilities: &[f64]) -> Misses {
        let mut all = Misses { used: Vec::new(), levelled: Vec::new(), changes: Vec::new() };
        for (expiry, nodes) in self.0.iter().zip(volatilities.chunks(NODES)) {
            let model = |log: f64| expiry.interpolate(nodes, log);
            // A higher level raises the smile and widens it: `s σ(k/s)`.
            let miss = |&(log, quoted): &(f64, f64)| {
                (quoted - model(log), model(log) - (model(1.001 * log) - model(log)) / 0.001)
            };
            let (plain, effects): (Vec<f64>, Vec<f64>) = expiry.quotes.iter().map(miss).unzip();
            let change = stats::dot(&plain, &effects) / stats::dot(&effects, &effects);
            let weight = if expiry.is_used { 1.0 } else { GUIDE };
            all.levelled.extend(
                plain.iter().zip(&effects).map(|(miss, effect)| weight * (miss - change * effect)),
            );
            all.used.extend(plain.into_iter().filter(|_| expiry.is_used));
            all.changes.push(change);
        }
        all
    }
}
