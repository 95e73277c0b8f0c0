//! One smooth curve of interest rates through the put–call parity of all expiries.

use volnum::quadratic::{LeastSquares, Row};
use volnum::{regress, stats};

use super::apply::Expiry;
use super::parity::Pair;

/// How far the curve's level, slope and hump are expected to be from zero before any quote is seen.
/// They matter only where the quotes say little, as those of a single week do.
const PRIOR_STD_DEVS: [f64; 3] = [0.05, 0.01, 0.01];
/// The error of a rate, and of a discount factor, that no number of strikes removes: deep in the money, a
/// mid is no fair price.
const LEAST_ERROR: f64 = 5e-4;

/// The curve of Nelson and Siegel (1987), with a decay time of one year.
pub(super) struct Curve(Vec<f64>);

fn shapes(years: f64) -> [f64; 3] {
    let slope = -(-years).exp_m1() / years;
    [1.0, 1.0 - slope, slope - (-years).exp()]
}

/// Huber's weight for a miss of this many standard errors.
fn robust(miss: f64) -> f64 {
    miss.abs().recip().min(1.0)
}

impl Pair {
    /// The spreads' share of the difference, with a floor for prices that have no spread.
    fn error(&self) -> f64 {
        self.slack + 1e-5 * self.strike
    }
}

/// The rate of one expiry's own parity, with its standard error.
fn own_rate(Expiry { years, pairs, .. }: &Expiry) -> Option<(f64, f64)> {
    let (strikes, differences): (Vec<f64>, Vec<f64>) =
        pairs.iter().map(|pair| (pair.strike, pair.difference)).unzip();
    let fit = |weight: &dyn Fn(&Pair) -> f64| {
        let weights: Vec<f64> =
            pairs.iter().map(|pair| weight(pair) / pair.error().powi(2)).collect();
        regress::weighted_line(&strikes, &differences, &weights).ok()
    };
    let mut line = fit(&|_| 1.0)?;
    for _ in 0..2 {
        line =
            fit(&|pair| robust((pair.difference - line.at(pair.strike)) / pair.error()).powi(2))?;
    }
    let (discount, error) = (-line.slope().value(), line.slope().std_error());
    let found = (
        -discount.ln() / years,
        ((error / discount).hypot(LEAST_ERROR) / years).hypot(LEAST_ERROR),
    );
    (found.0 + found.1).is_finite().then_some(found)
}

impl Curve {
    pub fn of(expiries: &[Expiry]) -> Self {
        let observed = |expiry: &Expiry| {
            let (target, error) = own_rate(expiry)?;
            Some((Row { first: 0, coefficients: shapes(expiry.years).to_vec(), target }, error))
        };
        let rates: Vec<(Row, f64)> = expiries.iter().filter_map(observed).collect();
        let mut curve: Option<Vec<f64>> = None;
        for _ in 0..4 {
            let mut sum = LeastSquares::new(3);
            for (first, std_dev) in PRIOR_STD_DEVS.into_iter().enumerate() {
                sum.add(&Row { first, coefficients: vec![1.0], target: 0.0 }, std_dev.powi(-2));
            }
            for (row, error) in &rates {
                let weight =
                    curve.as_ref().map_or(1.0, |curve| robust(0.5 * row.excess(curve) / error));
                sum.add(row, (weight / error).powi(2));
            }
            curve = sum.solve(&[], 0.0).ok();
        }
        Self(curve.unwrap_or_default())
    }

    /// The continuous rate up to an expiry.
    pub fn rate(&self, years: f64) -> f64 {
        stats::dot(&self.0, &shapes(years))
    }
}

/// The mean over all pairs of `ln(1 + m²)`, where `m` is the miss of parity in units of the spreads.
/// A few stale quotes move it little.
pub(super) fn misfit(expiries: &[Expiry]) -> f64 {
    let priced = expiries.iter().filter_map(|expiry| Some((&expiry.pairs, expiry.forward?)));
    let losses = priced.flat_map(|(pairs, forward)| {
        pairs.iter().map(move |pair| {
            let miss = pair.difference - forward.discount * (forward.price - pair.strike);
            (miss / pair.error()).powi(2).ln_1p()
        })
    });
    stats::mean(&losses.collect::<Vec<_>>())
}
