//! The at-the-money skew of each expiry.

use volnum::{Estimate, regress};

use crate::ImpliedChain;

/// The slope of implied volatility in `ln(K/F)` at the forward, against the expiry.
///
/// A fast factor alone makes it fall as `1/τ`, and a slow one alone leaves it flat.
#[derive(Clone, Debug, PartialEq)]
pub struct Skews(Vec<(f64, f64)>);

impl Skews {
    /// Each slope is that of a cubic through the used quotes within one deviation of the forward. An
    /// expiry needs six of those, some on each side.
    pub fn of(chain: &ImpliedChain) -> Self {
        let slope = |places: &Vec<usize>| {
            let quotes = places.iter().map(|place| &chain.quotes()[*place]);
            let mut smile: Vec<(f64, f64)> =
                quotes.filter_map(|quote| quote.log_moneyness().zip(quote.volatility())).collect();
            let expiry = chain.quotes()[places[0]].quote().contract().expiry;
            let std_dev =
                smile.iter().min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?.1 * expiry.sqrt();
            smile.retain(|(log, _)| log.abs() <= std_dev);
            (smile.len() >= 6 && smile[0].0 < 0.0 && smile[smile.len() - 1].0 > 0.0)
                .then_some(())?;
            let powers = [0, 1, 2, 3].map(|power| {
                smile.iter().map(|(log, _)| (log / std_dev).powi(power)).collect::<Vec<_>>()
            });
            let volatilities: Vec<f64> = smile.iter().map(|(_, volatility)| *volatility).collect();
            let fit = regress::least_squares(&powers.each_ref().map(Vec::as_slice), &volatilities)
                .ok()?;
            Some((expiry, fit.coefficients()[1] / std_dev))
        };
        Self(chain.used_by_expiry().iter().filter_map(slope).collect())
    }

    /// Each expiry in years with its slope, nearest first.
    pub fn points(&self) -> &[(f64, f64)] {
        &self.0
    }

    /// The power of the expiry by which the skew changes, over the expiries from `shortest` to `longest`
    /// years. `None` for under three of them, or if the skew changes its sign.
    pub fn power(&self, shortest: f64, longest: f64) -> Option<Estimate> {
        let chosen = || self.0.iter().filter(|(expiry, _)| (shortest..=longest).contains(expiry));
        let sign = chosen().next()?.1.signum();
        let (x, y): (Vec<f64>, Vec<f64>) =
            chosen().map(|(expiry, slope)| (expiry.ln(), (sign * slope).ln())).unzip();
        regress::line(&x, &y).ok().map(|line| line.slope()).filter(Estimate::is_finite)
    }
}
