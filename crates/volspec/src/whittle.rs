//! The likelihood fit of one or two time scales.

use ndarray::ArrayView2;
use volcore::jiff::civil::Date;
use volnum::{Estimate, Z_95};

use crate::bands::{Bands, Mixture};
use crate::blocks::{self, Blocks};
use crate::error::{require_count, require_each, require_finite_or_missing, require_setting};
use crate::periodogram::periodogram;
use crate::{Error, leverage};

const METHOD: &str = "the likelihood fit of time scales";

/// Likelihood ratios for a further factor. A factor that is not there passes the first in about
/// one sample in ten, and the second in under one in a hundred.
const HINT: f64 = 2.7;
pub(crate) const PROOF: f64 = 9.2;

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
/// Time scales are sought from half a block to the length of the sample. [`TimeScales::models`] goes
/// on to three and four factors, and to a power law.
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
        self.fit_dated(returns, &[])
    }

    /// [`fit`](Self::fit) with the date of each day, so that the week's pattern is removed too. An
    /// empty list is no dates.
    ///
    /// # Errors
    /// As [`fit`](Self::fit), or if the dates and the days differ in number.
    pub fn fit_dated(
        &self,
        returns: ArrayView2<'_, f64>,
        dates: &[Date],
    ) -> Result<TimeScales, Error> {
        let slots = returns.ncols();
        require_count(METHOD, "returns a day", 1, slots)?;
        require_finite_or_missing(returns.iter().copied())?;
        let per_day = self.blocks_per_day.unwrap_or(blocks::default_per_day(slots));
        let valid = (1..=slots).contains(&per_day);
        require_setting(valid, "blocks_per_day", per_day as f64, "from 1 to the returns in a day")?;
        self.fit_blocks(Blocks::of_returns(returns, per_day), dates)
    }

    /// Fits one measure of variance a day, such as realized or range variance, with NaN for a
    /// missing day. Variances have no sign, so there is no ρ.
    ///
    /// # Errors
    /// As [`fit`](Self::fit), or if a variance is negative.
    pub fn fit_daily_variance(&self, variances: &[f64]) -> Result<TimeScales, Error> {
        self.fit_dated_variance(variances, &[])
    }

    /// [`fit_daily_variance`](Self::fit_daily_variance) with dates, as in [`fit_dated`](Self::fit_dated).
    ///
    /// # Errors
    /// As both of those.
    pub fn fit_dated_variance(
        &self,
        variances: &[f64],
        dates: &[Date],
    ) -> Result<TimeScales, Error> {
        let valid = |v: f64| v.is_nan() || (0.0..f64::INFINITY).contains(&v);
        require_each(variances.iter().copied(), valid, "a finite variance, zero or above")?;
        self.fit_blocks(Blocks::of_variances(variances, 1, blocks::FLAT), dates)
    }

    fn fit_blocks(&self, mut blocks: Blocks, dates: &[Date]) -> Result<TimeScales, Error> {
        if let Some(count) = self.factors {
            require_setting(matches!(count, 1 | 2), "factors", count as f64, "1 or 2")?;
        }
        let per_day = blocks.per_day;
        let needed = 100_usize.div_ceil(per_day).max(20);
        require_count(METHOD, "days of moving prices", needed, blocks.used() / per_day)?;
        let kinds = weekdays(dates, blocks.log_volatility.len() / per_day)?;
        blocks.centre(&kinds);
        if !blocks.log_volatility.iter().any(|y| y.abs() > 1e-9) {
            return Err(Error::Constant { method: METHOD });
        }

        let (frequencies, bands) = periodogram(&blocks, &kinds);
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
        let factor = |index: usize| FactorFit::of(&bands, best, index, per_day, profile);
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
            power: one_sided(&bands.power, per_day),
            fitted_power: one_sided(&bands.model(best), per_day),
            mixtures: vec![none, one, two],
            bands,
        })
    }
}

/// The days of each weekday that occurs, or without dates all days as one kind.
fn weekdays(dates: &[Date], days: usize) -> Result<Vec<Vec<usize>>, Error> {
    if dates.is_empty() {
        return Ok(vec![(0..days).collect()]);
    }
    require_setting(
        dates.len() == days,
        "the number of dates",
        dates.len() as f64,
        "that of the days",
    )?;
    let mut kinds = vec![Vec::new(); 7];
    for (day, date) in dates.iter().enumerate() {
        kinds[date.weekday().to_monday_zero_offset() as usize].push(day);
    }
    kinds.retain(|days| !days.is_empty());
    Ok(kinds)
}

/// The bands' power as a one-sided density over cycles a day.
pub(crate) fn one_sided(power: &[f64], per_day: usize) -> Vec<f64> {
    power.iter().map(|power| 2.0 * power / per_day as f64).collect()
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
    /// The factor whose variance is parameter `index`. `profile` gives a parameter's interval.
    pub(crate) fn of(
        bands: &Bands,
        best: &Mixture,
        index: usize,
        per_day: usize,
        profile: impl Fn(usize) -> Estimate,
    ) -> Self {
        Self {
            nu: profile(index).map(|log| (0.5 * log).exp()),
            days: profile(index + 1).map(|log| log.exp() / per_day as f64),
            at_bound: bands.at_bound(best, index) || bands.at_bound(best, index + 1),
        }
    }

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
    pub(crate) bands: Bands,
    /// The best fits with no factor, one and two.
    pub(crate) mixtures: Vec<Mixture>,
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
