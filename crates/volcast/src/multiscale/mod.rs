//! Two Ornstein–Uhlenbeck factors in log volatility, as a Kalman filter.

mod forecast;
mod kalman;

use std::f64::consts::TAU;

use forecast::Forecaster;
pub(crate) use forecast::restore;
use kalman::Kalman;
use volnum::likelihood::Maximum;
use volnum::{Estimate, stats};

use crate::dual::Dual;
use crate::error::{require_days, require_horizon, require_spread};
use crate::filter::Recursive;
use crate::likelihood::{DailyLikelihood, LogSum, names_at_bound};
use crate::robust::{scaled_returns, smearing};
use crate::{Error, Fitted, History, Model, Summary, Target};

const METHOD: &str = "the multiscale model";

/// The search's parameters, all for the logarithm of variance: its mean; for each factor the
/// logarithm of its time scale, the variance of its own shock, and its response to the return's;
/// the fast factor's response to that shock's size; and the variance of the measure's noise.
const NAMES: [&str; 9] = [
    "level",
    "fast_days",
    "fast_nu",
    "fast_rho",
    "slow_days",
    "slow_nu",
    "slow_rho",
    "size",
    "noise",
];

/// The time scale in days that parts the fast factor's range from the slow one's.
const SPLIT_DAYS: f64 = 12.0;

/// The multiscale model of Fouque, Papanicolaou, Sircar and Sølna (2002), on daily data:
///
/// ```text
/// ½ ln vₜ = level + Yₜ + Lₜ + noise        Yₜ₊₁ = e^(−1/τ) Yₜ + shock, and L likewise
/// ```
///
/// `v` is the daily measure. Each factor's shock has the correlation ρ with the day's return over
/// its recent volatility, so where ρ is negative a fall raises the forecast. The fast factor also
/// responds to that ratio's size, which tells of what the measure missed. Without returns the
/// model has neither.
///
/// The fit maximises the Kalman filter's Gaussian likelihood, with sandwich errors. The fast time
/// scale lies from 0.3 to 12 days, and the slow one from there to 1000.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Multiscale {}

/// What gives the shocks and their sizes no mean and unit variance in the fitted sample.
#[derive(Clone, Copy, Debug)]
struct Standardiser {
    shock: [f64; 2],
    size: [f64; 2],
}

impl Standardiser {
    /// Shocks beyond this many deviations are cut, so that one gap does not rule a forecast.
    const CAP: f64 = 6.0;

    fn of(shocks: &[f64]) -> Result<Self, Error> {
        let moments =
            |values: &[f64]| Ok::<_, Error>([stats::mean(values), require_spread(METHOD, values)?]);
        let shock = moments(shocks)?;
        let size = |x: &f64| ((x - shock[0]) / shock[1]).abs().min(Self::CAP);
        Ok(Self { shock, size: moments(&shocks.iter().map(size).collect::<Vec<_>>())? })
    }

    fn apply(&self, shock: f64) -> [f64; 2] {
        let shock = ((shock - self.shock[0]) / self.shock[1]).clamp(-Self::CAP, Self::CAP);
        [shock, (shock.abs() - self.size[0]) / self.size[1]]
    }
}

/// Each day's log variance, shock and size of shock.
struct Days(Vec<[f64; 3]>);

impl Days {
    fn of(history: History<'_>, standardiser: Option<Standardiser>) -> Result<Self, Error> {
        let mut days: Vec<[f64; 3]> =
            history.need_variances(METHOD)?.iter().map(|v| [v.ln(), 0.0, 0.0]).collect();
        if let Some(standardiser) = standardiser {
            history.need_returns(METHOD)?;
            for (day, shock) in days.iter_mut().zip(scaled_returns(history).unwrap_or_default()) {
                [day[1], day[2]] = standardiser.apply(shock);
            }
        }
        Ok(Self(days))
    }

    /// The factors predicted for each day.
    fn predicted(&self, point: &[f64]) -> Vec<[f64; 2]> {
        let mut kalman = Kalman::at(point);
        let before = |day: &[f64; 3]| {
            let factors = kalman.factors();
            kalman.observe(*day);
            factors
        };
        self.0.iter().map(before).collect()
    }
}

impl DailyLikelihood<9> for Days {
    fn sum(&self, point: &[f64; 9], mut score: impl FnMut(&[f64; 9])) -> f64 {
        let (mut squares, mut logs) = (0.0, LogSum::default());
        let mut kalman = Kalman::new(Dual::variables(point));
        for day in &self.0 {
            let (innovation, innovation_variance) = kalman.observe(*day);
            let square = innovation * innovation / innovation_variance;
            squares += square.value;
            logs.add(innovation_variance.value);
            score(
                &((square + innovation_variance.chain(0.0, innovation_variance.value.recip()))
                    * -0.5)
                    .slopes,
            );
        }
        -0.5 * (squares + logs.total() + self.0.len() as f64 * TAU.ln())
    }
}

/// The logarithm of the variance expected `step` days after the day that `factors` predict, less
/// the effect of the shocks between.
fn log_median(point: &[f64], step: usize) -> impl Fn(&[f64; 2]) -> f64 + Send + Sync + use<> {
    let (level, decay) =
        (point[0], [point[1], point[4]].map(|log| (-(step as f64) / log.exp()).exp()));
    move |factors| level + decay[0] * factors[0] + decay[1] * factors[1]
}

impl Model for Multiscale {
    fn name(&self) -> String {
        "multiscale".to_owned()
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        require_horizon(horizon)?;
        history.need_variances(METHOD)?;
        require_days(METHOD, 99 + horizon, history.days())?;
        let logs: Vec<f64> = Days::of(history, None)?.0.iter().map(|day| day[0]).collect();
        let (mean, std_dev) = (stats::mean(&logs), require_spread(METHOD, &logs)?);
        let standardiser =
            scaled_returns(history).map(|shocks| Standardiser::of(&shocks)).transpose()?;
        let days = Days::of(history, standardiser)?;

        let total = std_dev * std_dev;
        let own = [1e-6 * total, 2.0 * total];
        let response = if standardiser.is_some() { [-std_dev, std_dev] } else { [0.0, 0.0] };
        let [fast, slow] =
            [[0.3, SPLIT_DAYS], [SPLIT_DAYS, 1000.0]].map(|range| range.map(f64::ln));
        let level = [mean - 5.0 * std_dev, mean + 5.0 * std_dev];
        let bounds = [
            level,
            fast,
            own,
            response,
            slow,
            own,
            response,
            response,
            [1e-3 * total, 2.0 * total],
        ];
        let starts = [0.15, 0.4, 0.8].map(|noise| {
            let signal = (1.0 - noise) * total;
            [mean, 1.2, 0.1 * signal, 0.0, 4.2, 0.02 * signal, 0.0, 0.0, noise * total]
        });
        let maximum = days
            .maximize(starts, bounds)
            .ok_or(volnum::Error::NotFinite("the multiscale model's likelihood"))?;

        let factors = days.predicted(maximum.point());
        // The mean ratio of outcome to median forecast, which needs no law for the errors.
        let smearing_factor = |step: usize| {
            let median = log_median(maximum.point(), step);
            smearing(logs[step..].iter().zip(&factors).map(|(log, factors)| log - median(factors)))
        };
        let smearing_factors = (0..horizon).map(smearing_factor).collect();
        let point = std::array::from_fn(|i| maximum.point()[i]);
        let forecaster = Forecaster { point, standardiser, smearing_factors };
        Ok(Box::new(MultiscaleFit { days, maximum, forecaster }))
    }
}

struct MultiscaleFit {
    days: Days,
    maximum: Maximum,
    forecaster: Forecaster,
}

impl Fitted for MultiscaleFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        self.forecaster.forecast(history, horizon)
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(&self.forecaster)
    }

    fn target(&self) -> Target {
        Target::Measure
    }

    fn summary(&self) -> Summary {
        let maximum = &self.maximum;
        let covariance = self.days.covariance(maximum);
        let estimate =
            |function: &dyn Fn(&[f64]) -> f64| maximum.estimate(covariance.as_ref(), function);
        let positive = |found: Estimate| Estimate::log_normal(found.value(), found.std_error());
        let mut summary = Summary::default().with_parameter("level", estimate(&|p| 0.5 * p[0]));
        for first in [1, 4] {
            let shock = |p: &[f64]| {
                p[first + 1] + p[first + 2].powi(2) + if first == 1 { p[7] * p[7] } else { 0.0 }
            };
            let nu = |p: &[f64]| 0.5 * (shock(p) / -(-2.0 / p[first].exp()).exp_m1()).sqrt();
            summary = summary
                .with_parameter(NAMES[first], positive(estimate(&|p| p[first].exp())))
                .with_parameter(NAMES[first + 1], positive(estimate(&nu)));
            if self.forecaster.standardiser.is_some() {
                let rho = estimate(&|p| p[first + 2] / shock(p).sqrt());
                let [low, high] = [rho.low(), rho.high()].map(|x| x.clamp(-1.0, 1.0));
                summary = summary.with_parameter(
                    NAMES[first + 2],
                    Estimate::with_interval(rho.value(), rho.std_error(), low, high),
                );
            }
        }
        if self.forecaster.standardiser.is_some() {
            summary = summary.with_parameter("size", estimate(&|p| 0.5 * p[7]));
        }
        Summary {
            log_likelihood: Some(maximum.value()),
            persistence: Some((-(-maximum.point()[4]).exp()).exp()),
            at_bound: names_at_bound(maximum, &NAMES),
            converged: maximum.converged(),
            ..summary.with_parameter("noise", positive(estimate(&|p| 0.5 * p[8].sqrt())))
        }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::{Array1, Array2};
    use volnum::linalg;

    use super::*;
    use crate::likelihood::gradient_gap;

    fn days(count: i32) -> Days {
        let wave = |t: i32, speed: f64| (speed * f64::from(t * t)).sin();
        Days((0..count).map(|t| [wave(t, 0.01), wave(t, 0.7), wave(t, 1.3)]).collect())
    }

    #[test]
    fn the_gradient_equals_differences() {
        let gaps = gradient_gap(&days(600), [0.1, 1.0, 0.1, -0.05, 4.0, 0.02, -0.03, 0.04, 0.3]);
        assert!(gaps.iter().all(|gap| *gap < 1e-5), "{gaps:?}");
    }

    #[test]
    fn the_filter_gives_the_joint_normal_likelihood() {
        let (days, scales) = (days(40), [3.0_f64, 50.0]);
        let factor = |own: f64, scale: f64, lag: f64| {
            own / (1.0 - (-2.0 / scale).exp()) * (-lag / scale).exp()
        };
        let covariance = Array2::from_shape_fn((40, 40), |(i, j)| {
            let lag = i.abs_diff(j) as f64;
            factor(0.1, scales[0], lag) + factor(0.02, scales[1], lag) + 0.3 * f64::from(i == j)
        });
        let centred: Array1<f64> = days.0.iter().map(|day| day[0] - 0.1).collect();
        let log_determinant =
            2.0 * linalg::cholesky(&covariance).unwrap().diag().mapv(f64::ln).sum();
        let square = centred.dot(&linalg::inverse(&covariance).unwrap().dot(&centred));
        let point = [0.1, scales[0].ln(), 0.1, 0.0, scales[1].ln(), 0.02, 0.0, 0.0, 0.3];
        let found = days.sum(&point, |_| {});
        assert!((found + 0.5 * (square + log_determinant + 40.0 * TAU.ln())).abs() < 1e-9);
    }

    #[test]
    fn standardised_shocks_and_sizes_have_no_mean_and_unit_variance() {
        let shocks: Vec<f64> = days(500).0.iter().map(|day| 0.4 + 3.0 * day[1]).collect();
        let standardiser = Standardiser::of(&shocks).unwrap();
        for part in 0..2 {
            let values: Vec<f64> = shocks.iter().map(|x| standardiser.apply(*x)[part]).collect();
            assert!(stats::mean(&values).abs() < 1e-12);
            assert!((stats::std_dev(&values) - 1.0).abs() < 2e-3);
        }
    }

    #[test]
    fn each_factor_fades_at_its_own_scale() {
        let point = [0.1, 3.0_f64.ln(), 0.1, 0.0, 60.0_f64.ln(), 0.02, 0.0, 0.0, 0.3];
        let expected = 0.1 + 0.5 * (-2.0_f64).exp() - 0.3 * (-0.1_f64).exp();
        assert!((log_median(&point, 6)(&[0.5, -0.3]) - expected).abs() < 1e-14);
    }
}
