//! Volatility from daily bars.

use std::f64::consts::LN_2;
use std::fmt;

use volnum::{Estimate, Z_95, special};

use crate::bar::log_return;
use crate::filters::window_means;
use crate::{DailySeries, Error, PeriodsPerYear, Volatility};

/// A formula for the variance of one day's log return, over `n` days.
///
/// `O`, `H`, `L` and `C` are the logarithms of a day's prices, and `C₋` that of the close before.
/// All that use the range assume continuous trading, and read low when a day holds few trades.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Estimator {
    /// The sample variance of `C − C₋`, over the `n − 1` returns between `n` closes.
    CloseToClose,
    /// Parkinson (1980): the mean of `(H − L)² / (4 ln 2)`. It assumes no drift, and misses the night.
    Parkinson,
    /// Garman and Klass (1980): the mean of `½ (H − L)² − (2 ln 2 − 1)(C − O)²`. It assumes no
    /// drift, and misses the night.
    GarmanKlass,
    /// Rogers and Satchell (1991): the mean of `(H − C)(H − O) + (L − C)(L − O)`. It allows a
    /// drift, and misses the night.
    RogersSatchell,
    /// Garman–Klass plus the mean of `(O − C₋)²`, which covers the night.
    GarmanKlassOvernight,
    /// Yang and Zhang (2000): `var(O − C₋) + k var(C − O) + (1 − k)` Rogers–Satchell, with
    /// `k = 0.34 / (1.34 + (n + 1)/(n − 1))`. It allows a drift, and covers the night.
    YangZhang,
}

impl fmt::Display for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One day's share of an estimator: `(1 − k) mean(direct) + var(gap) + k var(body)`.
#[derive(Clone, Copy)]
struct Terms {
    direct: f64,
    gap: f64,
    body: f64,
}

impl Estimator {
    /// Whether the move from one close to the next open counts.
    pub fn covers_night(self) -> bool {
        matches!(self, Self::CloseToClose | Self::GarmanKlassOvernight | Self::YangZhang)
    }

    fn name(self) -> &'static str {
        match self {
            Self::CloseToClose => "close-to-close",
            Self::Parkinson => "Parkinson",
            Self::GarmanKlass => "Garman–Klass",
            Self::RogersSatchell => "Rogers–Satchell",
            Self::GarmanKlassOvernight => "Garman–Klass with nights",
            Self::YangZhang => "Yang–Zhang",
        }
    }

    /// `None` where the day lacks a price that the formula needs.
    fn terms(self, series: &DailySeries, day: usize) -> Option<Terms> {
        let since_close = |price| Some(log_return(series.closes()[day.checked_sub(1)?], price));
        let only = |direct| Some(Terms { direct, gap: 0.0, body: 0.0 });
        if self == Self::CloseToClose {
            return Some(Terms { direct: 0.0, gap: since_close(series.closes()[day])?, body: 0.0 });
        }
        if self == Self::Parkinson {
            let (high, low) = series.high_low(day)?;
            return only(log_return(low, high).powi(2) / (4.0 * LN_2));
        }
        let bar = series.bar(day)?;
        let [up, down, body] =
            [bar.high, bar.low, bar.close].map(|price| log_return(bar.open, price));
        let garman_klass = 0.5 * (up - down).powi(2) - (2.0 * LN_2 - 1.0) * body * body;
        let rogers_satchell = up * (up - body) + down * (down - body);
        match self {
            Self::GarmanKlass => only(garman_klass),
            Self::GarmanKlassOvernight => only(garman_klass + since_close(bar.open)?.powi(2)),
            Self::YangZhang => {
                Some(Terms { direct: rogers_satchell, gap: since_close(bar.open)?, body })
            }
            _ => only(rogers_satchell),
        }
    }

    /// The number of terms in a window of `days` bars.
    fn terms_in(self, days: usize) -> usize {
        days.saturating_sub(usize::from(self == Self::CloseToClose))
    }

    fn body_weight(self, n: f64) -> f64 {
        if self == Self::YangZhang { 0.34 / (1.34 + (n + 1.0) / (n - 1.0)) } else { 0.0 }
    }
}

/// Applies an [`Estimator`] to daily bars.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct DailyVolatility {
    estimator: Estimator,
    last: usize,
    periods_per_year: PeriodsPerYear,
}

impl DailyVolatility {
    /// Uses every day, and 252 days a year.
    pub fn new(estimator: Estimator) -> Self {
        Self { estimator, last: usize::MAX, periods_per_year: PeriodsPerYear::default() }
    }

    /// Makes [`compute`](Self::compute) use only the last `days` bars. An estimator that needs the
    /// night before the first of them still sees it.
    pub fn last(mut self, days: usize) -> Self {
        self.last = days;
        self
    }

    /// Sets the bars in a year.
    pub fn periods_per_year(mut self, periods: PeriodsPerYear) -> Self {
        self.periods_per_year = periods;
        self
    }

    /// The volatility over all the days that have the prices it needs.
    ///
    /// The interval is for the long-run level about which volatility moves, and allows for fat
    /// tails and for clusters; see [`volnum::long_run_mean`]. [`VolatilityEstimate::of_these_days`]
    /// has the narrower one for the volatility that these very days had.
    ///
    /// # Errors
    /// [`Error::TooShort`] with fewer than two usable days.
    pub fn compute(&self, series: &DailySeries) -> Result<VolatilityEstimate, Error> {
        let first = series.len().saturating_sub(self.estimator.terms_in(self.last));
        let terms: Vec<Terms> =
            (first..series.len()).filter_map(|day| self.estimator.terms(series, day)).collect();
        if terms.len() < 2 {
            return Err(Error::TooShort {
                method: self.estimator.name(),
                needed: 2,
                found: terms.len(),
            });
        }
        let n = terms.len() as f64;
        let weight = self.estimator.body_weight(n);
        let (gap, body) =
            terms.iter().fold((0.0, 0.0), |(g, b), day| (g + day.gap / n, b + day.body / n));
        let share = |day: &Terms| {
            let spread = (day.gap - gap).powi(2) + weight * (day.body - body).powi(2);
            (1.0 - weight) * day.direct + spread * n / (n - 1.0)
        };
        let shares: Vec<f64> = terms.iter().map(share).collect();
        let level = volnum::long_run_mean(&shares);
        // Neighbouring days share their volatility, so their differences hold the noise alone.
        let noise: f64 = shares.windows(2).map(|pair| 0.5 * (pair[1] - pair[0]).powi(2)).sum();
        let widening = special::student_quantile(0.975, (2.0 * (n - 1.0) / 3.0).max(1.0)) / Z_95;
        let own_error = widening * (noise / (n * (n - 1.0))).sqrt();
        let root = |error: f64| match level.value().sqrt() {
            value if value > 0.0 => Estimate::log_normal(value, 0.5 * error / value),
            _ => Estimate::exact(0.0),
        };
        // Squared returns are so noisy that they can hide clusters which the ranges show.
        let ranges = Self { estimator: Estimator::Parkinson, ..*self };
        let shown =
            (self.estimator == Estimator::CloseToClose).then(|| ranges.compute(series).ok());
        let least = shown.flatten().filter(|ranges| ranges.observations >= terms.len()).map_or(
            0.0,
            |ranges| {
                2.0 * level.value() * ranges.per_period.std_error() / ranges.per_period.value()
            },
        );
        Ok(VolatilityEstimate {
            per_period: root(level.std_error().max(least)),
            of_these_days: root(own_error.min(level.std_error())),
            periods_per_year: self.periods_per_year,
            observations: terms.len(),
        })
    }

    /// Each day's own variance, not annualised, with the mean return taken as zero. It is `None`
    /// where the day lacks a price that the estimator needs.
    pub fn each_day(&self, series: &DailySeries) -> Vec<Option<f64>> {
        let weight = self.estimator.body_weight(series.len().max(2) as f64);
        let variance =
            |day: Terms| (1.0 - weight) * day.direct + day.gap.powi(2) + weight * day.body.powi(2);
        (0..series.len()).map(|day| self.estimator.terms(series, day).map(variance)).collect()
    }

    /// For each day, the volatility over the `window` bars that end on it. It is `None` until the
    /// window is full, and while it holds a day that lacks a price which the estimator needs.
    ///
    /// # Errors
    /// If `window` is under 3, or longer than the series.
    pub fn rolling(
        &self,
        series: &DailySeries,
        window: usize,
    ) -> Result<Vec<Option<Volatility>>, Error> {
        if window < 3 {
            return Err(Error::setting("window", window, "at least 3"));
        }
        if series.len() < window {
            return Err(Error::TooShort {
                method: "a rolling window",
                needed: window,
                found: series.len(),
            });
        }
        let length = self.estimator.terms_in(window);
        let terms: Vec<Option<Terms>> =
            (0..series.len()).map(|day| self.estimator.terms(series, day)).collect();
        let means = |part: &dyn Fn(Terms) -> f64| {
            window_means(
                &terms.iter().map(|day| day.map_or(f64::NAN, part)).collect::<Vec<_>>(),
                length,
            )
        };
        let n = length as f64;
        let weight = self.estimator.body_weight(n);
        let (direct, gap, body) =
            (means(&|day| day.direct), means(&|day| day.gap), means(&|day| day.body));
        let squares = means(&|day| day.gap * day.gap + weight * day.body * day.body);
        let full = (0..direct.len()).map(|i| {
            let spread = squares[i] - gap[i] * gap[i] - weight * body[i] * body[i];
            let variance = (1.0 - weight) * direct[i] + spread * n / (n - 1.0);
            Volatility::from_variance(variance.clamp(0.0, f64::MAX), self.periods_per_year).ok()
        });
        Ok(std::iter::repeat_n(None, length - 1).chain(full).collect())
    }
}

/// A [`Volatility`] with its error bar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VolatilityEstimate {
    per_period: Estimate,
    of_these_days: Estimate,
    periods_per_year: PeriodsPerYear,
    observations: usize,
}

impl VolatilityEstimate {
    /// The standard deviation of one period's log return.
    pub fn per_period(&self) -> Estimate {
        self.per_period
    }

    /// The standard deviation of a year's log return.
    pub fn annualised(&self) -> Estimate {
        self.per_period.scaled(self.periods_per_year.get().sqrt())
    }

    /// [`annualised`](Self::annualised), with an interval for the volatility that these very days
    /// had. It holds the error of measuring them, and says nothing of other days.
    pub fn of_these_days(&self) -> Estimate {
        self.of_these_days.scaled(self.periods_per_year.get().sqrt())
    }

    /// The number of returns or bars behind it.
    pub fn observations(&self) -> usize {
        self.observations
    }
}
