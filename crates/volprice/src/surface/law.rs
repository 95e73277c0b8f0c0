//! The law of the final price at one expiry, as a share of its forward.
//!
//! It is `X L`, where `X` takes the values of a grid and `L` is a narrow log-normal law with the mean 1.
//! A thousandth of the mass is in [`TAILS`] instead.

use volnum::special::{normal_cdf, normal_pdf};

use crate::Payoff;

/// The deviation of `ln L`, in at-the-money deviations. Narrower, the density grows several peaks.
pub(super) const SMOOTHING: f64 = 0.25;
/// The weights and the deviations of some wide log-normal laws. They keep implied volatility from
/// collapsing beyond the last quote, where the grid may have no weight.
const TAILS: [(f64, f64); 3] = [(1e-3, 2.0), (1e-5, 4.0), (1e-8, 8.0)];
/// The weight of `X L`.
pub(super) const BODY: f64 = 1.0 - TAILS[0].0 - TAILS[1].0 - TAILS[2].0;

/// One log-normal law of a mixture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Part {
    pub weight: f64,
    pub mean: f64,
    pub log_mean: f64,
    pub std_dev: f64,
}

impl Part {
    pub fn weighted(self, factor: f64) -> Self {
        Self { weight: factor * self.weight, ..self }
    }

    pub fn widened(self, variance: f64) -> Self {
        Self { std_dev: (self.std_dev.powi(2) + variance).sqrt(), ..self }
    }

    fn d2(&self, log_strike: f64) -> f64 {
        (self.log_mean - log_strike) / self.std_dev - 0.5 * self.std_dev
    }

    /// The weighted value of an option. Far in or out of the money, a narrow law is as good as a point.
    pub fn value(&self, payoff: Payoff, strike: f64, log_strike: f64) -> f64 {
        let (sign, d2) = (payoff.sign(), self.d2(log_strike));
        let chance = |d: f64| if sign * d > 8.5 { 1.0 } else { normal_cdf(sign * d) };
        if payoff.is_binary() {
            return self.weight * chance(d2);
        }
        self.weight
            * (sign * (self.mean * chance(d2 + self.std_dev) - strike * chance(d2))).max(0.0)
    }

    /// The weighted density of the logarithm.
    pub fn density(&self, log_strike: f64) -> f64 {
        self.weight * normal_pdf(self.d2(log_strike)) / self.std_dev
    }
}

/// The option that is out of the money at a strike.
pub(super) fn out_of_the_money(strike: f64) -> Payoff {
    if strike < 1.0 { Payoff::Put } else { Payoff::Call }
}

/// The price of that option.
pub(super) fn time_value(parts: impl IntoIterator<Item = Part>, strike: f64) -> f64 {
    let (payoff, log_strike) = (out_of_the_money(strike), strike.ln());
    parts.into_iter().map(|part| part.value(payoff, strike, log_strike)).sum()
}

pub(super) fn tails(std_dev: f64) -> [Part; 3] {
    TAILS.map(|(weight, width)| Part { weight, mean: 1.0, log_mean: 0.0, std_dev: width * std_dev })
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Law {
    pub expiry: f64,
    /// About the at-the-money deviation. It does not fall as the expiry grows.
    pub std_dev: f64,
    /// The values of `ln X` in rising order, the values of `X`, and their chances.
    pub logs: Vec<f64>,
    pub atoms: Vec<f64>,
    pub weights: Vec<f64>,
    /// The price at the forward.
    pub at_the_money: f64,
}

impl Law {
    pub fn new(expiry: f64, std_dev: f64, logs: Vec<f64>, weights: Vec<f64>) -> Self {
        let atoms = logs.iter().map(|log| log.exp()).collect();
        let mut law = Self { expiry, std_dev, logs, atoms, weights, at_the_money: 0.0 };
        law.at_the_money = time_value(law.parts(), 1.0);
        law
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> + '_ {
        let part = |index: usize| Part {
            weight: BODY * self.weights[index],
            mean: self.atoms[index],
            log_mean: self.logs[index],
            std_dev: SMOOTHING * self.std_dev,
        };
        (0..self.logs.len())
            .filter(|index| self.weights[*index] > 0.0)
            .map(part)
            .chain(tails(self.std_dev))
    }

    /// The parts once the logarithm of the price is multiplied by `factor`, and the mean is brought back to 1.
    /// The smile keeps its shape in deviations. A larger factor gives a law that is larger in convex order,
    /// since the ratio of their quantiles then rises.
    pub fn stretched(&self, factor: f64) -> impl Iterator<Item = Part> + '_ {
        let gains = self
            .logs
            .iter()
            .zip(&self.weights)
            .map(|(log, weight)| weight * (factor * log).exp_m1());
        let shift = gains.sum::<f64>().ln_1p();
        let logs = self.logs.iter().map(move |log| factor * log - shift);
        let body = logs.zip(&self.weights).filter(|(_, weight)| **weight > 0.0).map(
            move |(log_mean, weight)| Part {
                weight: BODY * weight,
                mean: log_mean.exp(),
                log_mean,
                std_dev: SMOOTHING * factor * self.std_dev,
            },
        );
        body.chain(tails(factor * self.std_dev))
    }

    /// The most that the law is stretched. Any further, its highest atoms would come to carry its mean.
    pub fn longest_stretch(&self) -> f64 {
        (3.0 / self.logs.iter().copied().fold(self.std_dev, f64::max)).max(1.0)
    }

    /// The time value of an option on `X` alone. One law is under another in convex order if this is
    /// lower at every strike.
    pub fn bare_value(&self, strike: f64) -> f64 {
        let sign = out_of_the_money(strike).sign();
        self.atoms
            .iter()
            .zip(&self.weights)
            .map(|(atom, weight)| weight * (sign * (atom - strike)).max(0.0))
            .sum()
    }

    /// The weight of `later` in the mixture whose at-the-money variance has come this `share` of the way.
    pub fn share_of(&self, later: &Self, share: f64) -> f64 {
        let (low, high) = (self.at_the_money, later.at_the_money);
        let price = ((1.0 - share) * low * low + share * high * high).sqrt();
        (share * (low + high) / (low + price)).clamp(0.0, 1.0)
    }
}
