//! The likelihood fit of one or two time scales.

use std::ops::Range;

use ndarray::ArrayView2;
use volnum::fft::{self, RealFft};
use volnum::{Estimate, Z_95, stats};

use crate::bands::{Bands, Mixture};
use crate::blocks::{self, Blocks};
use crate::error::{require_count, require_each, require_finite_or_missing, require_setting};
use crate::{Error, leverage};

const METHOD: &str = "the likelihood fit of time scales";

/// Likelihood ratios for a further factor. A factor that is not there passes the first in about
/// one sample in ten, and the second in under one in a hundred.
const HINT: f64 = 2.7;
const PROOF: f64 = 9.2;

/// Fits the mean-reversion times of volatility by Whittle's likelihood.
///
/// The model is `ln σ = profile + Y + L`, with `dY = −Y dt/τ + ν √(2/τ) dZ` and `L` a slower
/// factor of the same kind, on a clock that runs in trading time only.
///
/// Returns are divided by the intraday profile and gathered into blocks. Half the logarithm of a
/// block's variance is the factors' mean over it plus white noise, and that series' periodogram
/// is fitted without the day's harmonics. A block is left out, and keeps its place in time, if
/// over half its returns are missing or if it is flat: under 1% of the median block's volatility,
/// or next to zero for a block of one return.
///
/// Time scales are sought from half a block to the length of the sample.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Whittle {
    factors: Option<usize>,
    blocks_per_day: Option<usize>,
}

impl Whittle {
    /// Fits exactly one or two factors. By default the data choose: see [`Evidence`].
    pub fn factors(mut self, count: usize) -> Self {
        self.factors = Some(count);
        self
    }

    /// Sets the blocks in a day. The default gives a block about six returns, and a day at most
    /// 13 blocks.
    pub fn blocks_per_day(mut self, count: usize) -> Self {
        self.blocks_per_day = Some(count);
        self
    }

    /// Fits a panel of log returns, days by slots, in which NaN marks a missing return. Daily
    /// returns are a panel of one slot.
    ///
    /// # Errors
    /// If a setting is out of range, a return is infinite, or fewer than 20 days' worth of blocks,
    /// or 100 blocks, hold moving prices.
    pub fn fit(&self, returns: ArrayView2<'_, f64>) -> Result<TimeScales, Error> {
        let slots = returns.ncols();
        require_count(METHOD, "returns a day", 1, slots)?;
        require_finite_or_missing(returns.iter().copied())?;
        let per_day = self.blocks_per_day.unwrap_or(blocks::default_per_day(slots));
        let valid = (1..=slots).contains(&per_day);
        require_setting(valid, "blocks_per_day", per_day as f64, "from 1 to the returns in a day")?;
        self.fit_blocks(Blocks::of_returns(returns, per_day))
    }

    /// Fits one measure of variance a day, such as realized or range variance, with NaN for a
    /// missing day. Variances have no sign, so there is no ρ.
    ///
    /// # Errors
    /// As [`fit`](Self::fit), or if a variance is negative.
    pub fn fit_daily_variance(&self, variances: &[f64]) -> Result<TimeScales, Error> {
        let valid = |v: f64| v.is_nan() || (0.0..f64::INFINITY).contains(&v);
        require_each(variances.iter().copied(), valid, "a finite variance, zero or above")?;
        self.fit_blocks(Blocks::of_variances(variances, 1, blocks::FLAT))
    }

    fn fit_blocks(&self, mut blocks: Blocks) -> Result<TimeScales, Error> {
        if let Some(count) = self.factors {
            require_setting(matches!(count, 1 | 2), "factors", count as f64, "1 or 2")?;
        }
        let per_day = blocks.per_day;
        let needed = 100_usize.div_ceil(per_day).max(20);
        require_count(METHOD, "days of moving prices", needed, blocks.used() / per_day)?;
        blocks.centre();
        if !blocks.log_volatility.iter().any(|y| y.abs() > 1e-9) {
            return Err(Error::Constant { method: METHOD });
        }

        let (frequencies, bands) = periodogram(&blocks);
        let none = bands.noise_alone();
        let one = bands.add_factor(&none);
        let two = bands.add_factor(&one);
        let gain = |from: &Mixture, to: &Mixture| (2.0 * (from.loss - to.loss)).max(0.0);
        let likelihood_ratio = gain(&one, &two);
        let evidence = match likelihood_ratio {
            ratio if ratio >= PROOF => Evidence::TwoFactors,
            _ if gain(&none, &one) < PROOF => Evidence::NoClustering,
            ratio if ratio >= HINT => Evidence::Undecided,
            _ => Evidence::OneFactor,
        };
        let use_two = self.factors.map_or(evidence == Evidence::TwoFactors, |count| count == 2);
        let best = if use_two { &two } else { &one };
        let rival = (evidence == Evidence::Undecided && self.factors.is_none()).then_some(&two);

        let profile = |index: usize| {
            let own = bands.profile(best, index);
            let other = rival.map_or(own, |rival| bands.profile(rival, index));
            let (low, high) = (own.low().min(other.low()), own.high().max(other.high()));
            Estimate::with_interval(own.value(), (high - low) / (2.0 * Z_95), low, high)
        };
        let factor = |index: usize| FactorFit {
            nu: profile(index).map(|log| (0.5 * log).exp()),
            days: profile(index + 1).map(|log| log.exp() / per_day as f64),
            at_bound: bands.at_bound(best, index) || bands.at_bound(best, index + 1),
        };
        let one_sided = |power: &[f64]| power.iter().map(|p| 2.0 * p / per_day as f64).collect();
        Ok(TimeScales {
            fast: factor(1),
            slow: use_two.then(|| factor(3)),
            rho: leverage::rho(&blocks, &bands, best),
            evidence,
            likelihood_ratio,
            misfit_p_value: bands.misfit_p_value(best),
            converged: best.converged,
            blocks_per_day: per_day,
            flat_blocks: blocks.flat,
            missing_blocks: blocks.missing,
            frequencies,
            power: one_sided(&bands.power),
            fitted_power: one_sided(&bands.model(best)),
        })
    }
}

/// The periodogram in bands about 6% wide, and their middle frequencies in cycles a day.
fn periodogram(blocks: &Blocks) -> (Vec<f64>, Bands) {
    let series = &blocks.log_volatility;
    let (length, used) = (series.len(), blocks.used() as f64);
    let (days, end) = (length / blocks.per_day, length.div_ceil(2));
    let members = |range: &Range<usize>| range.clone().filter(move |k| k % days != 0);
    let ranges: Vec<Range<usize>> = std::iter::successors(Some(1), |k| Some(k + 1 + k / 16))
        .take_while(|k| *k < end)
        .map(|k| k..(k + 1 + k / 16).min(end))
        .filter(|range| members(range).next().is_some())
        .collect();
    let sizes: Vec<f64> = ranges.iter().map(|range| members(range).count() as f64).collect();
    let average = |value: &dyn Fn(usize) -> f64| -> Vec<f64> {
        let sum = |range| members(range).map(value).sum::<f64>();
        ranges.iter().zip(&sizes).map(|(range, size)| sum(range) / size).collect()
    };

    let mut fft = RealFft::new(length);
    let transform = fft.forward(series.iter().map(|y| if y.is_nan() { 0.0 } else { *y }));
    let power = average(&|k| stats::dot(&transform[k], &transform[k]) / used);
    let mask: Vec<f64> = series.iter().map(|y| f64::from(!y.is_nan())).collect();
    let pairs = fft::lagged_products(&mask, length - 1);
    let expected = |covariance: &[f64]| {
        // The series has lost its mean, so its covariance loses the variance of that mean.
        let of_mean = (2.0 * stats::dot(covariance, &pairs) - covariance[0] * used) / (used * used);
        let by_lag = covariance.iter().chain(std::iter::repeat(&0.0)).zip(&pairs);
        let transform = fft.forward(by_lag.map(|(c, pairs)| (c - of_mean) * pairs / used));
        average(&|k| (2.0 * transform[k][0] - (covariance[0] - of_mean)).max(1e-12))
    };
    // Gaps tie neighbouring frequencies together, so together they hold less information.
    let counts = sizes.iter().map(|size| size * used / length as f64).collect();
    (average(&|k| k as f64 / days as f64), Bands::new(power, counts, length, expected))
}

/// How many factors the sample supports, by likelihood ratios.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// Constant volatility is not rejected at 1%, so the fitted time scale means nothing.
    NoClustering,
    /// A second factor adds nothing at 10%. One as slow as the sample is long may still exist.
    OneFactor,
    /// A second factor shows at 10% but not at 1%: the sample cannot tell. One is fitted, and
    /// its intervals are widened to hold those of the two-factor fit's fast factor.
    Undecided,
    /// A second factor shows at 1%.
    TwoFactors,
}

/// One Ornstein–Uhlenbeck factor of log volatility.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FactorFit {
    pub(crate) days: Estimate,
    pub(crate) nu: Estimate,
    pub(crate) at_bound: bool,
}

impl FactorFit {
    /// The mean-reversion time `1/α`, in trading days.
    pub fn days(&self) -> Estimate {
        self.days
    }

    /// ν, the factor's long-run standard deviation.
    pub fn nu(&self) -> Estimate {
        self.nu
    }

    /// Whether the fit stopped at an end of the range searched, so that the value is only a limit.
    pub fn at_bound(&self) -> bool {
        self.at_bound
    }
}

/// The result of [`Whittle`]. The factors' intervals come from the profile likelihood, and stop
/// at the ends of the range searched.
#[derive(Clone, Debug)]
pub struct TimeScales {
    fast: FactorFit,
    slow: Option<FactorFit>,
    rho: Option<Estimate>,
    evidence: Evidence,
    likelihood_ratio: f64,
    misfit_p_value: f64,
    converged: bool,
    blocks_per_day: usize,
    flat_blocks: usize,
    missing_blocks: usize,
    frequencies: Vec<f64>,
    power: Vec<f64>,
    fitted_power: Vec<f64>,
}

impl TimeScales {
    /// The faster factor, or the only one.
    pub fn fast(&self) -> FactorFit {
        self.fast
    }

    /// The slower factor, if two were fitted.
    pub fn slow(&self) -> Option<FactorFit> {
        self.slow
    }

    /// The correlation of price shocks with the fast factor's, where the data have signs.
    pub fn rho(&self) -> Option<Estimate> {
        self.rho
    }

    /// How many factors the sample supports, however many were asked for.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// Twice the log-likelihood that a second factor gains.
    pub fn likelihood_ratio(&self) -> f64 {
        self.likelihood_ratio
    }

    /// The chance of a periodogram this far from the fit if the model is true. When it is small
    /// the factors are a summary of a richer spectrum.
    pub fn misfit_p_value(&self) -> f64 {
        self.misfit_p_value
    }

    /// Whether the gradient puts the maximum within a tenth of a standard error.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// The blocks in a day.
    pub fn blocks_per_day(&self) -> usize {
        self.blocks_per_day
    }

    /// The blocks left out because the price hardly moved, as in a halt.
    pub fn flat_blocks(&self) -> usize {
        self.flat_blocks
    }

    /// The blocks left out for want of returns, as after an early close.
    pub fn missing_blocks(&self) -> usize {
        self.missing_blocks
    }

    /// The middle of each band of the periodogram, in cycles a day.
    pub fn frequencies(&self) -> &[f64] {
        &self.frequencies
    }

    /// The one-sided density of the blocks' log volatility in each band.
    pub fn power(&self) -> &[f64] {
        &self.power
    }

    /// The density that the fit expects in each band.
    pub fn fitted_power(&self) -> &[f64] {
        &self.fitted_power
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_noise_expects_its_variance_in_every_band() {
        let variances: Vec<f64> = (0..101).map(|t| f64::from(1 + t * t % 13)).collect();
        let mut blocks = Blocks::of_variances(&variances, 1, blocks::FLAT);
        blocks.centre();
        let (frequencies, bands) = periodogram(&blocks);
        let noise = bands.noise_alone();
        assert!((noise.noise() / stats::variance(&blocks.log_volatility) - 1.0).abs() < 1e-10);
        assert!(
            bands.model(&noise).iter().all(|power| (power / noise.noise() - 1.0).abs() < 1e-10)
        );
        assert_eq!(frequencies[..2], [1.0 / 101.0, 2.0 / 101.0]);
    }
}
