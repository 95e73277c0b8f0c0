//! Value at risk and expected shortfall, and the tests of their record.

mod record;

pub use record::{RiskRecord, TrafficLight};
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
    /// The side and its expected shortfall as a share, unless the losses are shares already.
    share: Option<(Side, f64)>,
}

/// Which way a position faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// It loses when the price falls.
    Long,
    /// It loses when the price rises.
    Short,
}

impl Side {
    /// A loss in log price as a share of the position.
    fn share(self, loss: f64) -> f64 {
        match self {
            Self::Long => -(-loss).exp_m1(),
            Self::Short => loss.exp_m1(),
        }
    }
}

/// The law of the return over the days ahead, from which [`Risk`] follows at any level.
#[derive(Clone, Debug)]
pub struct ReturnLaw {
    /// Past returns over the volatility forecast for them, in the order of time.
    shocks: Vec<f64>,
    variance: f64,
    horizon: usize,
    /// The days in the history.
    days: usize,
    intervals: bool,
}

fn returns_at_risk(history: History<'_>, horizon: usize) -> Result<&[f64], Error> {
    require_horizon(horizon)?;
    history
        .returns_at_risk()
        .ok_or(Error::Missing { method: "value at risk", series: "daily returns" })
}

/// Refuses a history with too few separate spans to expect a breach.
fn require_spans(days: usize, horizon: usize, probability: f64) -> Result<(), Error> {
    require_days("value at risk", WARM_UP + horizon * probability.recip().ceil() as usize, days)
}

impl ReturnLaw {
    /// That over the day after `history` and that over the `horizon` days after it, from its last
    /// 2000 days.
    ///
    /// # Errors
    /// If the horizon is out of range, or the history has no returns or under 23 days.
    pub fn day_and_span(
        fitted: &dyn Fitted,
        history: History<'_>,
        horizon: usize,
    ) -> Result<[Self; 2], Error> {
        let returns = returns_at_risk(history, horizon)?;
        require_days("value at risk", WARM_UP + 1, returns.len())?;
        let (past, next) =
            (Replay::of(fitted, history, horizon)?, checked_forecast(fitted, history, horizon)?);
        Ok([1, horizon].map(|span| Self::over(span, returns, &past, &next)))
    }

    /// That over `horizon` days, from `past` and `next` forecasts of at least so many.
    fn over(horizon: usize, returns: &[f64], past: &Replay, next: &[f64]) -> Self {
        let shock = |(span, path): (&[f64], &Vec<f64>)| {
            span.iter().sum::<f64>() / path[..horizon].iter().sum::<f64>().sqrt()
        };
        let spans = returns[past.first..].windows(horizon).zip(&past.paths);
        let older = spans.len().saturating_sub(Replay::MOST_DAYS + 1);
        let (shocks, variance) =
            (spans.skip(older).map(shock).collect(), next[..horizon].iter().sum());
        Self { shocks, variance, horizon, days: returns.len(), intervals: true }
    }

    /// That of a return with this `variance` over `horizon` days. Each of `shocks` is such a past
    /// return over the volatility forecast for it, and they start a day apart.
    #[doc(hidden)]
    pub fn of_shocks(shocks: Vec<f64>, variance: f64, horizon: usize) -> Self {
        let days = WARM_UP + shocks.len() + horizon - 1;
        Self { shocks, variance, horizon, days, intervals: true }
    }

    /// Leaves out the confidence intervals, which take most of the time.
    #[must_use]
    pub fn without_intervals(self) -> Self {
        Self { intervals: false, ..self }
    }

    /// The loss on one `side` that is exceeded with this `probability`, and the mean loss beyond it.
    ///
    /// # Errors
    /// If the probability is not from 0.0005 to 0.25, or the history holds under `1 / probability`
    /// separate spans.
    pub fn risk(&self, side: Side, probability: f64) -> Result<Risk, Error> {
        let expected = "from 0.0005 to 0.25, since it is learnt from 2000 days";
        let valid = (0.0005..=0.25).contains(&probability);
        require_setting(valid, "the probability of a breach", probability, expected)?;
        require_spans(self.days, self.horizon, probability)?;
        Ok(self.tail(side, probability))
    }

    fn tail(&self, side: Side, probability: f64) -> Risk {
        let sign = if side == Side::Long { 1.0 } else { -1.0 };
        let gains = || self.shocks.iter().map(|shock| sign * shock).collect::<Vec<_>>();
        let risk = Risk::of_shocks(&mut gains(), self.variance, probability, side);
        let estimates = || risk.estimates(&gains(), self.variance, self.horizon, probability);
        Risk { estimates: self.intervals.then(estimates), ..risk }
    }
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
        require_probability(probability)?;
        require_spans(returns_at_risk(history, horizon)?.len(), horizon, probability)?;
        let [_, law] = ReturnLaw::day_and_span(fitted, history, horizon)?;
        Ok(law.tail(Side::Long, probability))
    }

    /// The same losses as shares of the position's value, for log returns that are fractions. A
    /// long position cannot lose over 1, and a short one can lose any amount.
    #[must_use]
    pub fn as_share(&self) -> Self {
        let Some((side, shortfall)) = self.share else { return *self };
        let estimates = self.estimates.map(|both| {
            let [value_at_risk, mapped] = both.map(|each| each.map(|loss| side.share(loss)));
            // The mean of the shares is not the share of the mean loss, so the interval moves too.
            let [low, high] =
                [mapped.low(), mapped.high()].map(|end| end + shortfall - mapped.value());
            [value_at_risk, Estimate::with_interval(shortfall, mapped.std_error(), low, high)]
        });
        let value_at_risk = side.share(self.value_at_risk);
        Self { value_at_risk, expected_shortfall: shortfall, estimates, share: None }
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

    /// A new shock falls below the `k`-th smallest of `n` with probability `k / (n + 1)`. The
    /// shocks are the gains of `side`.
    #[doc(hidden)]
    pub fn of_shocks(shocks: &mut [f64], variance: f64, probability: f64, side: Side) -> Self {
        let rank = (probability * (shocks.len() + 1) as f64 - 1.0).max(0.0);
        let tail = (rank as usize + 2).min(shocks.len());
        shocks.select_nth_unstable_by(tail - 1, f64::total_cmp);
        let tail = &mut shocks[..tail];
        tail.sort_unstable_by(f64::total_cmp);
        let quantile = stats::quantile_of_sorted(tail, rank / (tail.len() - 1).max(1) as f64);
        let beyond = &tail[..(rank.ceil() as usize).max(1)];
        let shares: f64 = beyond.iter().map(|shock| side.share(-shock * variance.sqrt())).sum();
        Self {
            value_at_risk: -quantile * variance.sqrt(),
            expected_shortfall: -stats::mean(beyond) * variance.sqrt(),
            estimates: None,
            share: Some((side, shares / beyond.len() as f64)),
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
    /// as right. A backtest gives none.
    pub fn value_at_risk_estimate(&self) -> Option<Estimate> {
        self.estimates.map(|both| both[0])
    }

    /// The expected shortfall with a confidence interval of the same kind.
    pub fn expected_shortfall_estimate(&self) -> Option<Estimate> {
        self.estimates.map(|both| both[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_of_the_first_integers() {
        let mut shocks: Vec<f64> = (1..100).map(|k| f64::from(k * 37 % 100) - 100.0).collect();
        let risk = Risk::of_shocks(&mut shocks, 4.0, 0.05, Side::Long);
        assert!(
            (risk.value_at_risk - 190.0).abs() < 1e-9
                && (risk.expected_shortfall - 195.0).abs() < 1e-9
        );
    }

    #[test]
    fn shares_are_those_of_the_prices_that_the_log_returns_lead_to() {
        // The price ends at 1/8, 1/4 or 1/2 on the worst days, and at 8, 4 or 2 on the best.
        let mut shocks = vec![0.0; 59];
        for (shock, end) in shocks.iter_mut().zip([0.125_f64, 0.25, 0.5, 8.0, 4.0, 2.0]) {
            *shock = end.ln();
        }
        let law = ReturnLaw { shocks, variance: 1.0, horizon: 1, days: 81, intervals: true };
        for (side, expected) in [(Side::Long, [0.5, 0.8125]), (Side::Short, [1.0, 5.0])] {
            // Of 59 shocks the third is the quantile, and two lie beyond it.
            let share = law.risk(side, 0.05 - 1e-12).unwrap().as_share();
            assert!((share.value_at_risk() - expected[0]).abs() < 1e-9, "{share:?}");
            assert!((share.expected_shortfall() - expected[1]).abs() < 1e-9, "{share:?}");
            let estimate = share.expected_shortfall_estimate().unwrap();
            assert!((estimate.value() - expected[1]).abs() < 1e-9);
            assert_eq!(estimate.high() <= 1.0, side == Side::Long);
        }
    }
}
