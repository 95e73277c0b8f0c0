//! One day's variance from its intraday returns.

use std::f64::consts::PI;
use std::fmt;

use volnum::{Estimate, Z_95, fft, special, stats};

use crate::error::{Error, check_size};

/// A formula for a day's variance from its `n` log returns `rᵢ`, with `γₕ = Σ rᵢ rᵢ₊ₕ`.
///
/// The result is the variance of the day's log return within the session, not annualised.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RealizedMethod {
    /// `Σ rᵢ²`. It includes jumps, and reads high where prices bounce between bid and ask.
    #[default]
    Plain,
    /// The mean of the plain sums over the `K` grids that keep every `K`-th price, each with its
    /// short first and last return (Zhang, Mykland and Aït-Sahalia 2005).
    Subsampled,
    /// `(subsampled − plain/K) / (1 − 1/K)`, which removes independent noise (the same paper). It
    /// can fall below zero.
    TwoScale,
    /// `Σ k(h/(H + 1)) γₕ` with Parzen's weight and `H = 3.51 ξ^0.8 n^0.6`, where `ξ²` is the ratio
    /// of noise to variance (Barndorff-Nielsen, Hansen, Lunde and Shephard 2009). As in that paper,
    /// the noise is measured on returns of about two minutes, which holds when it is dependent,
    /// and the variance on returns of about twenty. It is never negative.
    Kernel,
    /// Squares of triangular averages over `0.5 √n` returns, less their noise (Jacod, Li, Mykland,
    /// Podolskij and Vetter 2009). It can fall below zero.
    PreAveraging,
    /// `(π/2) n/(n − 1) Σ |rᵢ||rᵢ₊₁|`, which leaves out most of a jump (Barndorff-Nielsen and
    /// Shephard 2004). Zero returns make it read low.
    Bipower,
    /// `π/(6 − 4√3 + π) n/(n − 2) Σ median(|rᵢ₋₁|, |rᵢ|, |rᵢ₊₁|)²`, which leaves out a lone jump
    /// (Andersen, Dobrev and Schaumburg 2012).
    #[serde(rename = "medrv")]
    MedRv,
    /// `Σ rᵢ²` over the falls: the downside semivariance.
    Downside,
    /// `Σ rᵢ²` over the rises: the upside semivariance.
    Upside,
}

impl fmt::Display for RealizedMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The asymptotic variances of bipower variation and MedRV, in units of quarticity over `n`.
const BIPOWER_VARIANCE: f64 = PI * PI / 4.0 + PI - 3.0;
const MEDRV_VARIANCE: f64 = 2.96;

impl RealizedMethod {
    fn name(self) -> &'static str {
        match self {
            Self::Plain => "realized variance",
            Self::Subsampled => "subsampled variance",
            Self::TwoScale => "two-scale variance",
            Self::Kernel => "realized kernel",
            Self::PreAveraging => "pre-averaged variance",
            Self::Bipower => "bipower variation",
            Self::MedRv => "MedRV",
            Self::Downside => "downside semivariance",
            Self::Upside => "upside semivariance",
        }
    }

    /// Whether the method is meant for every price there is, not for a sparse grid.
    pub fn uses_every_price(self) -> bool {
        matches!(self, Self::Subsampled | Self::TwoScale | Self::Kernel | Self::PreAveraging)
    }

    /// The variance of the day, with an interval for that day's true variance.
    ///
    /// `sparse` is `K`, the number of these returns in one return that is long enough to be free
    /// of noise. Only the subsampled and the two-scale variance read it, and the latter takes it
    /// to be at least 2.
    ///
    /// # Errors
    /// If there are too few returns (1 for the sums of squares, 4 for the others), or one is not
    /// finite or is above 1e50 in size.
    pub fn variance(self, returns: &[f64], sparse: usize) -> Result<Estimate, Error> {
        let needed =
            if matches!(self, Self::Plain | Self::Downside | Self::Upside) { 1 } else { 4 };
        check_returns(self.name(), returns, needed)?;
        let n = returns.len() as f64;
        let sparse = sparse.clamp(1, returns.len());
        let squares = |keep: fn(f64) -> bool, error_factor: f64| {
            let kept = returns.iter().map(|r| if keep(*r) { r * r } else { 0.0 });
            let (second, fourth) =
                kept.fold((0.0, 0.0), |(a, b), square| (a + square, b + square * square));
            (second, error_factor * fourth)
        };
        let (value, error_squared) = match self {
            Self::Plain => squares(|_| true, 2.0 / 3.0),
            Self::Downside => squares(|r| r < 0.0, 5.0 / 6.0),
            Self::Upside => squares(|r| r > 0.0, 5.0 / 6.0),
            Self::Bipower => {
                let value = bipower(returns);
                (value, BIPOWER_VARIANCE * tripower(returns).max(value * value) / n)
            }
            Self::MedRv => {
                let (value, quarticity) = median_powers(returns);
                (value, MEDRV_VARIANCE * quarticity.max(value * value) / n)
            }
            Self::Subsampled => weighted_lags(returns, &bartlett(sparse)),
            Self::TwoScale => weighted_lags(returns, &without_noise(bartlett(sparse.max(2)))),
            Self::Kernel => weighted_lags(returns, &parzen(returns)),
            Self::PreAveraging => weighted_lags(returns, &without_noise(triangle(returns.len()))),
        };
        let estimate = if value > 0.0 { Estimate::log_normal } else { Estimate::new };
        // MedRV's error rests on a day's few busiest returns, so its interval is Student's.
        let widening = match self {
            Self::MedRv => special::student_quantile(0.975, (n / 5.0).max(4.0)) / Z_95,
            _ => 1.0,
        };
        let wide = estimate(value, widening * error_squared.sqrt());
        Ok(Estimate::with_interval(value, error_squared.sqrt(), wide.low(), wide.high()))
    }
}

fn check_returns(method: &'static str, returns: &[f64], needed: usize) -> Result<(), Error> {
    if returns.len() < needed {
        return Err(Error::TooShort { method, needed, found: returns.len() });
    }
    check_size(returns)
}

/// Whether neighbouring returns undo each other more than chance would at the 5% level, as when
/// prices bounce between bid and ask. Missing returns are NaN.
pub fn prices_bounce(returns: &[f64]) -> bool {
    let products = returns.windows(2).map(|r| r[0] * r[1]).filter(|product| product.is_finite());
    let (sum, squares) =
        products.fold((0.0, 0.0), |(a, b), product| (a + product, b + product * product));
    sum < -1.645 * f64::sqrt(squares)
}

/// `(n/3) Σ rᵢ⁴`, which estimates `∫σ⁴` over a day of length 1. A jump dominates it.
///
/// # Errors
/// If there is no return, or one is not finite.
pub fn realized_quarticity(returns: &[f64]) -> Result<f64, Error> {
    check_returns("realized quarticity", returns, 1)?;
    Ok(returns.len() as f64 / 3.0 * returns.iter().map(|r| r.powi(4)).sum::<f64>())
}

fn bipower(returns: &[f64]) -> f64 {
    let n = returns.len() as f64;
    PI / 2.0 * n / (n - 1.0) * returns.windows(2).map(|r| (r[0] * r[1]).abs()).sum::<f64>()
}

/// Tripower quarticity, which estimates `∫σ⁴` without the jumps.
fn tripower(returns: &[f64]) -> f64 {
    /// The cube of `E|Z|^(4/3) = 2^(2/3) Γ(7/6) / Γ(1/2)`.
    const MOMENT: f64 = 0.573568119965;
    let n = returns.len() as f64;
    let sum: f64 = returns.windows(3).map(|r| (r[0] * r[1] * r[2]).abs().powf(4.0 / 3.0)).sum();
    n * n / (n - 2.0) * sum / MOMENT
}

/// MedRV and its quarticity, of three or more returns.
pub(crate) fn median_powers(returns: &[f64]) -> (f64, f64) {
    let (n, root3) = (returns.len() as f64, 3f64.sqrt());
    let (second, fourth) = returns.windows(3).fold((0.0, 0.0), |(second, fourth), r| {
        let [a, b, c] = [r[0] * r[0], r[1] * r[1], r[2] * r[2]];
        let median = a.min(b).max(a.max(b).min(c));
        (second + median, fourth + median * median)
    });
    let edges = n / (n - 2.0);
    (
        PI / (6.0 - 4.0 * root3 + PI) * edges * second,
        3.0 * PI * n / (9.0 * PI + 72.0 - 52.0 * root3) * edges * fourth,
    )
}

/// Each noise-robust method is `w₀γ₀ + 2 Σ wₕγₕ`. These are the weights of subsampling.
fn bartlett(width: usize) -> Vec<f64> {
    (0..width).map(|lag| 1.0 - lag as f64 / width as f64).collect()
}

fn parzen(returns: &[f64]) -> Vec<f64> {
    parzen_weights(parzen_width(returns))
}

/// The first lag that the realized kernel gives no weight, by Barndorff-Nielsen, Hansen, Lunde and
/// Shephard's (2009) rule.
pub fn parzen_width(returns: &[f64]) -> f64 {
    let n = returns.len() as f64;
    // The mean square of the returns over a share of the day, whose length is taken as 390 minutes.
    let mean_square = |parts: usize| {
        let span = (returns.len() / parts).max(1);
        let means = crate::filters::window_means(returns, span);
        (span as f64, (span * span) as f64 * stats::dot(&means, &means) / means.len() as f64)
    };
    let ((_, short), (span, long)) = (mean_square(195), mean_square(20));
    let noise_ratio = 0.5 * short / (long * n / span);
    (3.5134 * noise_ratio.powf(0.4) * n.powf(0.6)).ceil().min(n / 2.0) + 1.0
}

/// Parzen's weight for each lag under `width`, from lag 0.
pub fn parzen_weights(width: f64) -> Vec<f64> {
    let weight =
        |x: f64| if x <= 0.5 { 1.0 - 6.0 * x * x * (1.0 - x) } else { 2.0 * (1.0 - x).powi(3) };
    (0..width as usize).map(|lag| weight(lag as f64 / width)).collect()
}

/// The weights that squares of triangular averages amount to.
fn triangle(count: usize) -> Vec<f64> {
    let span = ((0.5 * (count as f64).sqrt()).ceil() as usize).max(3);
    let shape: Vec<f64> = (1..span).map(|j| j.min(span - j) as f64).collect();
    let products = fft::lagged_products(&shape, span);
    products.iter().map(|product| product / products[0]).collect()
}

/// Subtracts the multiple of `γ₀` that cancels independent noise, which leaves `w₀ = w₁ = 1`.
fn without_noise(mut weights: Vec<f64>) -> Vec<f64> {
    let first = weights[1];
    weights[0] = first;
    weights.iter().map(|weight| weight / first).collect()
}

/// The weighted sum of `γₕ`, and its variance for normal returns with independent noise, widened
/// by how uneven the day's volatility was.
fn weighted_lags(returns: &[f64], weights: &[f64]) -> (f64, f64) {
    let n = returns.len() as f64;
    let products = fft::lagged_products(returns, weights.len());
    let value = 2.0 * stats::dot(weights, &products) - weights[0] * products[0];
    let noise = (-products[1] / n).max(0.0);
    let signal = value.abs() / n * unevenness(returns, weights.len().div_ceil(2)).sqrt();
    let weight = |lag: isize| weights.get(lag.unsigned_abs()).copied().unwrap_or(0.0);
    let reach = weights.len() as isize;
    let filtered =
        |lag| (signal + 2.0 * noise) * weight(lag) - noise * (weight(lag - 1) + weight(lag + 1));
    (value, 2.0 * n * (-reach..=reach).map(|lag| filtered(lag).powi(2)).sum::<f64>())
}

/// `∫σ⁴ / (∫σ²)²`, at least 1, from overlapping sums of `span` returns.
fn unevenness(returns: &[f64], span: usize) -> f64 {
    let squares: Vec<f64> =
        crate::filters::window_means(returns, span).iter().map(|r| r * r).collect();
    (stats::dot(&squares, &squares) / (3.0 * squares.len() as f64 * stats::mean(&squares).powi(2)))
        .max(1.0)
}

/// Barndorff-Nielsen and Shephard's (2006) test for a jump within a day, in its ratio form:
/// `z = (1 − BV/RV) / √(0.609 max(1, TQ/BV²) / n)`.
///
/// With 78 returns it rejects somewhat more often than its level, and more so where many
/// returns are zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JumpTest {
    statistic: f64,
    jump_variance: f64,
}

impl JumpTest {
    /// Tests one day's log returns.
    ///
    /// # Errors
    /// If there are fewer than 10, one is not finite, or all are zero.
    pub fn of(returns: &[f64]) -> Result<Self, Error> {
        check_returns("the jump test", returns, 10)?;
        let (total, smooth) = (stats::dot(returns, returns), bipower(returns));
        if total == 0.0 {
            return Err(Error::Constant { method: "the jump test" });
        }
        let spread = (BIPOWER_VARIANCE - 2.0) * (tripower(returns) / (smooth * smooth)).max(1.0);
        let statistic = (1.0 - smooth / total) / (spread / returns.len() as f64).sqrt();
        Ok(Self { statistic, jump_variance: (total - smooth).max(0.0) })
    }

    /// `z`, which is about standard normal on a day without a jump.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The chance of a larger `z` on a day without a jump.
    pub fn p_value(&self) -> f64 {
        special::normal_cdf(-self.statistic)
    }

    /// `max(RV − BV, 0)`: the variance put down to jumps.
    pub fn jump_variance(&self) -> f64 {
        self.jump_variance
    }
}
