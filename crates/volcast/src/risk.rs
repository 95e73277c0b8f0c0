//! Value at risk and expected shortfall, and the tests of their record.

use volnum::{Estimate, special, stats};

use crate::error::{require_days, require_horizon, require_setting};
use crate::model::{Replay, WARM_UP, checked_forecast};
use crate::{Error, Fitted, History};

/// The loss that is exceeded with a given probability, and the mean loss when it is.
///
/// Both come from filtered historical simulation: past close-to-close returns, each over the
/// volatility forecast for it, are multiplied by today's forecast. So they cover the night and fat
/// tails whatever the model forecasts. Losses are positive, in the unit of the log returns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Risk {
    value_at_risk: f64,
    expected_shortfall: f64,
    estimates: Option<[Estimate; 2]>,
}

pub(crate) fn require_probability(probability: f64) -> Result<(), Error> {
    let valid = (1e-4..=0.25).contains(&probability);
    require_setting(valid, "the probability of a breach", probability, "from 0.0001 to 0.25")
}

impl Risk {
    /// The risk of the return over the `horizon` days after `history`, from its last 2000 days.
    ///
    /// # Errors
    /// If a setting is out of range, the history has no returns, or it holds under
    /// `1 / probability` separate spans of `horizon` days.
    pub fn forecast(
        fitted: &dyn Fitted,
        history: History<'_>,
        horizon: usize,
        probability: f64,
    ) -> Result<Self, Error> {
        require_horizon(horizon)?;
        require_probability(probability)?;
        let returns = history
            .returns_at_risk()
            .ok_or(Error::Missing { method: "value at risk", series: "daily returns" })?;
        require_days(
            "value at risk",
            WARM_UP + horizon * probability.recip().ceil() as usize,
            returns.len(),
        )?;
        let past = Replay::of(fitted, history, horizon)?;
        let shock = |(span, path): (&[f64], &Vec<f64>)| {
            span.iter().sum::<f64>() / path.iter().sum::<f64>().sqrt()
        };
        let shocks: Vec<f64> =
            returns[past.first..].windows(horizon).zip(&past.paths).map(shock).collect();
        let variance = checked_forecast(fitted, history, horizon)?.iter().sum();
        let risk = Self::of_shocks(&mut shocks.clone(), variance, probability);
        Ok(Self {
            estimates: Some(risk.estimates(&shocks, variance, horizon, probability)),
            ..risk
        })
    }

    /// The two losses with their intervals, from `shocks` in the order of time.
    ///
    /// Near the quantile the tail is taken as exponential, so the quantile of `k` separate breaches
    /// errs by the tail's mean excess over `√k`. Breaches that come in a cluster, as those of
    /// overlapping spans do, count as one. To that is added the error of today's volatility, which
    /// is `√((κ − 1) / 2n)` of it for two parameters of its dynamics, fitted to `n` shocks of kurtosis `κ`.
    fn estimates(
        &self,
        shocks: &[f64],
        variance: f64,
        horizon: usize,
        probability: f64,
    ) -> [Estimate; 2] {
        let mut losses: Vec<f64> = shocks.iter().map(|shock| -shock * variance.sqrt()).collect();
        let breached: Vec<f64> =
            losses.iter().map(|loss| f64::from(*loss >= self.value_at_risk)).collect();
        let cluster = stats::long_run_variance(&breached, 2 * horizon) / stats::variance(&breached);
        let expected = probability * losses.len() as f64;
        let separate = (expected / cluster.max(1.0)).max(1.0);
        losses.sort_unstable_by(|a, b| b.total_cmp(a));
        let tail = &losses[..((2.0 * expected) as usize).max(10).min(losses.len())];
        let excess = stats::mean(tail) - tail[tail.len() - 1];
        let dof = (2.0 * separate).max(4.0);
        let squares: Vec<f64> = shocks.iter().map(|shock| shock * shock).collect();
        let of_forecast =
            (0.5 * stats::variance(&squares) / shocks.len() as f64).sqrt() / stats::mean(&squares);
        let error = |spread: f64, loss: f64| (spread / separate.sqrt()).hypot(of_forecast * loss);
        let value_at_risk =
            Estimate::student(self.value_at_risk, error(excess, self.value_at_risk), dof);

        // The mean loss errs upward by more than downward, since a sample seldom holds the worst.
        let beyond = &losses[..(expected as usize).max(2)];
        let error =
            error(stats::std_dev(beyond).max(excess).hypot(excess), self.expected_shortfall);
        let reach = special::student_quantile(0.975, dof) * error;
        let [low, high] = [-0.8, 1.4].map(|side| self.expected_shortfall + side * reach);
        [value_at_risk, Estimate::with_interval(self.expected_shortfall, error, low, high)]
    }

    /// A new shock falls below the `k`-th smallest of `n` with probability `k / (n + 1)`.
    pub(crate) fn of_shocks(shocks: &mut [f64], variance: f64, probability: f64) -> Self {
        let rank = (probability * (shocks.len() + 1) as f64 - 1.0).max(0.0);
        let tail = (rank as usize + 2).min(shocks.len());
        shocks.select_nth_unstable_by(tail - 1, f64::total_cmp);
        let tail = &mut shocks[..tail];
        tail.sort_unstable_by(f64::total_cmp);
        let quantile = stats::quantile_of_sorted(tail, rank / (tail.len() - 1).max(1) as f64);
        let beyond = stats::mean(&tail[..(rank.ceil() as usize).max(1)]);
        Self {
            value_at_risk: -quantile * variance.sqrt(),
            expected_shortfall: -beyond * variance.sqrt(),
            estimates: None,
        }
    }

    /// The value at risk.
    pub fn value_at_risk(&self) -> f64 {
        self.value_at_risk
    }

    /// The expected shortfall.
    pub fn expected_shortfall(&self) -> f64 {
        self.expected_shortfall
    }

    /// The value at risk with a confidence interval for the true one, which takes the model's form
    /// as right. Only [`Risk::forecast`] gives one, not a backtest.
    pub fn value_at_risk_estimate(&self) -> Option<Estimate> {
        self.estimates.map(|both| both[0])
    }

    /// The expected shortfall with a confidence interval of the same kind.
    pub fn expected_shortfall_estimate(&self) -> Option<Estimate> {
        self.estimates.map(|both| both[1])
    }
}

/// How a run of one-day [`Risk`] forecasts fared.
#[derive(Clone, Debug)]
pub struct RiskRecord {
    forecasts: Vec<Risk>,
    breaches: usize,
    kupiec: f64,
    independence: f64,
    shortfall_ratio: Option<Estimate>,
}

/// The log-likelihood of `hits` and `misses` at a rate, or at their own.
fn bernoulli(hits: usize, misses: usize, rate: Option<f64>) -> f64 {
    let rate = rate.unwrap_or(hits as f64 / (hits + misses) as f64);
    let term =
        |count: usize, chance: f64| if count == 0 { 0.0 } else { count as f64 * chance.ln() };
    term(hits, rate) + term(misses, 1.0 - rate)
}

impl RiskRecord {
    pub(crate) fn new(forecasts: Vec<Risk>, returns: &[f64], probability: f64) -> Self {
        let days = || forecasts.iter().zip(returns);
        let breached: Vec<bool> = days().map(|(risk, r)| -r > risk.value_at_risk).collect();
        let ratios: Vec<f64> = (days().zip(&breached))
            .filter_map(|((risk, r), breached)| breached.then_some(-r / risk.expected_shortfall))
            .collect();
        let (breaches, calm) = (ratios.len(), breached.len() - ratios.len());
        let pairs = |pair: [bool; 2]| breached.windows(2).filter(|found| *found == pair).count();
        let [again, ended, began, quiet] =
            [[true, true], [true, false], [false, true], [false, false]].map(pairs);
        let markov = bernoulli(again, ended, None) + bernoulli(began, quiet, None);
        Self {
            breaches,
            kupiec: 2.0
                * (bernoulli(breaches, calm, None) - bernoulli(breaches, calm, Some(probability))),
            independence: 2.0 * (markov - bernoulli(again + began, ended + quiet, None)),
            shortfall_ratio: (breaches >= 3)
                .then(|| Estimate::of_mean(&ratios))
                .filter(Estimate::is_finite),
            forecasts,
        }
    }

    /// The forecast for each day tested.
    pub fn forecasts(&self) -> &[Risk] {
        &self.forecasts
    }

    /// The days whose loss exceeded the value at risk.
    pub fn breaches(&self) -> usize {
        self.breaches
    }

    /// Kupiec's (1995) p-value, that breaches come as often as promised.
    pub fn kupiec_p_value(&self) -> f64 {
        special::chi_square_sf(self.kupiec.max(0.0), 1.0)
    }

    /// Christoffersen's (1998) p-value, that a breach makes the next day's no more likely.
    pub fn independence_p_value(&self) -> f64 {
        special::chi_square_sf(self.independence.max(0.0), 1.0)
    }

    /// Christoffersen's p-value for both at once, conditional coverage.
    pub fn christoffersen_p_value(&self) -> f64 {
        special::chi_square_sf((self.kupiec + self.independence).max(0.0), 2.0)
    }

    /// The mean ratio of a breach's loss to its expected shortfall, which should be 1. It needs
    /// three breaches.
    pub fn shortfall_ratio(&self) -> Option<Estimate> {
        self.shortfall_ratio
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_of_the_first_integers() {
        let mut shocks: Vec<f64> = (1..100).map(|k| f64::from(k * 37 % 100) - 100.0).collect();
        let risk = Risk::of_shocks(&mut shocks, 4.0, 0.05);
        assert!(
            (risk.value_at_risk - 190.0).abs() < 1e-9
                && (risk.expected_shortfall - 195.0).abs() < 1e-9
        );
    }

    #[test]
    fn the_tests_match_a_worked_example() {
        // Breaches on days 10, 11, 12 and 50 of 100: the pairs are 2 again, 2 ended, 2 begun, 93 quiet.
        let returns: Vec<f64> =
            (0..100).map(|t| if [10, 11, 12, 50].contains(&t) { -3.0 } else { 0.0 }).collect();
        let risk = Risk { value_at_risk: 1.0, expected_shortfall: 2.0, estimates: None };
        let record = RiskRecord::new(vec![risk; 100], &returns, 0.01);
        let ln = f64::ln;
        assert!((record.kupiec - 2.0 * (4.0 * ln(4.0) + 96.0 * ln(96.0 / 99.0))).abs() < 1e-12);
        let markov = 4.0 * ln(0.5) + 2.0 * ln(2.0 / 95.0) + 93.0 * ln(93.0 / 95.0);
        assert!(
            (record.independence - 2.0 * (markov - 4.0 * ln(4.0 / 99.0) - 95.0 * ln(95.0 / 99.0)))
                .abs()
                < 1e-12
        );
        // χ² on one degree is a squared normal, and on two an exponential.
        let tail = |statistic: f64| 2.0 * special::normal_cdf(-statistic.sqrt());
        assert!((record.kupiec_p_value() - tail(record.kupiec)).abs() < 1e-9);
        assert!((record.independence_p_value() - tail(record.independence)).abs() < 1e-9);
        let both = (-0.5 * (record.kupiec + record.independence)).exp();
        assert!((record.christoffersen_p_value() - both).abs() < 1e-9);
        assert_eq!((record.breaches(), record.shortfall_ratio().unwrap().value()), (4, 1.5));
    }
}
