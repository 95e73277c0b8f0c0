//! Volatility by time of day.

use volnum::{Bootstrap, Estimate, special, stats};

use crate::measures::median_powers;
use crate::{Error, PeriodsPerYear, ReturnPanel, Slot};

/// How the size of a slot's returns is measured across `m` days.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProfileMethod {
    /// A standard deviation that neither jumps nor a few wild days distort, after Boudt, Croux and
    /// Laurent (2011). Each day is divided by its own jump-free volatility, and returns beyond 3.5
    /// deviations of their slot are set aside. The level is the days' mean jump-free variance.
    #[default]
    Robust,
    /// The sample standard deviation `S`, with the interval of `(m − 1)S²/σ² ~ χ²ₘ₋₁`. That holds
    /// for normal returns of one variance, and is too narrow for real ones.
    StdDev,
    /// The root mean square.
    RootMeanSquare,
    /// The mean absolute return.
    MeanAbsolute,
}

/// Measures a [`Profile`].
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct IntradayProfile {
    method: ProfileMethod,
    bootstrap: Option<Bootstrap>,
}

impl IntradayProfile {
    /// Sets the measure (default [`ProfileMethod::Robust`]).
    pub fn method(mut self, method: ProfileMethod) -> Self {
        self.method = method;
        self
    }

    /// Takes the errors from resampled days, not from a formula.
    pub fn bootstrap(mut self, bootstrap: Bootstrap) -> Self {
        self.bootstrap = Some(bootstrap);
        self
    }

    /// Measures each slot of `panel`.
    ///
    /// # Errors
    /// If a slot is seen on fewer than two days, or the price never moves. The robust measure
    /// needs three slots a day.
    pub fn compute(&self, panel: &ReturnPanel) -> Result<Profile, Error> {
        let days: Vec<&[f64]> =
            panel.returns.rows().into_iter().filter_map(|row| row.to_slice()).collect();
        let mut sizes = self.measure(&days)?;
        if let Some(bootstrap) = self.bootstrap {
            let draws: Vec<Vec<Estimate>> = bootstrap
                .draws(&days, |days| self.measure(days).ok())
                .into_iter()
                .flatten()
                .collect();
            if draws.len() < 20 {
                return Err(Error::TooShort {
                    method: "resampled profiles",
                    needed: 20,
                    found: draws.len(),
                });
            }
            for (slot, size) in sizes.iter_mut().enumerate() {
                let values: Vec<f64> = draws.iter().map(|draw| draw[slot].value()).collect();
                *size = positive(size.value(), stats::std_dev(&values));
            }
        }
        let by_chi_square = self.method == ProfileMethod::StdDev && self.bootstrap.is_none();
        let too_narrow = by_chi_square && has_fat_tails(&days, &sizes);
        Ok(Profile { slots: panel.slots.clone(), sizes, too_narrow })
    }

    fn measure(&self, days: &[&[f64]]) -> Result<Vec<Estimate>, Error> {
        let slots = columns(days, |_, value| value)?;
        if slots.iter().flatten().all(|value| *value == 0.0) {
            return Err(Error::Constant { method: "the intraday profile" });
        }
        let mean_of = |slot: &[f64], term: fn(f64) -> f64| {
            Estimate::of_mean(&slot.iter().copied().map(term).collect::<Vec<_>>())
        };
        Ok(match self.method {
            ProfileMethod::Robust => robust(days, &slots)?,
            ProfileMethod::StdDev => chi_square(&slots),
            ProfileMethod::RootMeanSquare => {
                slots.iter().map(|slot| root(mean_of(slot, |r| r * r))).collect()
            }
            ProfileMethod::MeanAbsolute => {
                slots.iter().map(|slot| mean_of(slot, f64::abs)).collect()
            }
        })
    }
}

/// For each slot, `transform(day, return)` wherever that is a number.
fn columns(days: &[&[f64]], transform: impl Fn(usize, f64) -> f64) -> Result<Vec<Vec<f64>>, Error> {
    let column = |slot: usize| {
        let values = days.iter().enumerate().map(|(index, day)| transform(index, day[slot]));
        let values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
        match values.len() {
            found @ ..2 => {
                Err(Error::TooShort { method: "each time of day in a profile", needed: 2, found })
            }
            _ => Ok(values),
        }
    };
    (0..days[0].len()).map(column).collect()
}

fn positive(value: f64, std_error: f64) -> Estimate {
    if value > 0.0 { Estimate::log_normal(value, std_error) } else { Estimate::exact(0.0) }
}

fn root(square: Estimate) -> Estimate {
    positive(square.value().sqrt(), 0.5 * square.std_error() / square.value().sqrt())
}

fn chi_square(slots: &[Vec<f64>]) -> Vec<Estimate> {
    let mut factors = (0.0, [1.0; 2]);
    let estimate = |slot: &Vec<f64>| {
        let (size, dof) = (stats::std_dev(slot), (slot.len() - 1) as f64);
        if factors.0 != dof {
            factors =
                (dof, [0.975, 0.025].map(|p| (dof / special::chi_square_quantile(p, dof)).sqrt()));
        }
        Estimate::with_interval(
            size,
            size / (2.0 * dof).sqrt(),
            size * factors.1[0],
            size * factors.1[1],
        )
    };
    slots.iter().map(estimate).collect()
}

/// Whether the returns, each over its slot's size, have a kurtosis clearly above the normal law's.
fn has_fat_tails(days: &[&[f64]], sizes: &[Estimate]) -> bool {
    let scaled =
        days.iter().flat_map(|day| day.iter().zip(sizes).map(|(r, size)| r / size.value()));
    let fourths = scaled.map(|r| r.powi(4)).filter(|fourth| fourth.is_finite());
    let (sum, count) = fourths.fold((0.0, 0.0), |(sum, count), fourth| (sum + fourth, count + 1.0));
    sum / count > 3.5 + 2.33 * f64::sqrt(24.0 / count)
}

fn robust(days: &[&[f64]], raw: &[Vec<f64>]) -> Result<Vec<Estimate>, Error> {
    if raw.len() < 3 {
        return Err(Error::TooShort {
            method: "slots a day in a robust profile",
            needed: 3,
            found: raw.len(),
        });
    }
    let mut shape: Vec<Estimate> = raw.iter().map(|slot| trimmed_mean_square(slot)).collect();
    let mut levels = Vec::new();
    for _ in 0..2 {
        levels = days.iter().map(|day| day_level(day, &shape)).collect();
        let scaled = columns(days, |day, value| value / levels[day].sqrt())?;
        let unscaled: Vec<Estimate> = scaled.iter().map(|slot| trimmed_mean_square(slot)).collect();
        let total = |sizes: &[Estimate]| sizes.iter().map(Estimate::value).sum::<f64>();
        // The levels were measured against the old shape, so the new one keeps its total.
        let factor = total(&shape) / total(&unscaled);
        shape = unscaled.iter().map(|size| size.scaled(factor)).collect();
    }
    levels.retain(|level| level.is_finite());
    Ok(shape.iter().map(|size| root(size.scaled(stats::mean(&levels)))).collect())
}

/// A day's jump-free variance as a multiple of `shape`; NaN for a day of under three returns.
fn day_level(day: &[f64], shape: &[Estimate]) -> f64 {
    let even: Vec<f64> = day
        .iter()
        .zip(shape)
        .map(|(r, size)| r / size.value().sqrt())
        .filter(|r| r.is_finite())
        .collect();
    if even.len() < 3 { f64::NAN } else { median_powers(&even).0 / even.len() as f64 }
}

/// The variance of the normal law that the bulk of `values` follows.
fn trimmed_mean_square(values: &[f64]) -> Estimate {
    /// The cut, and the variance of a standard normal variable within it.
    const CUT: f64 = 3.5;
    const KEPT_VARIANCE: f64 = 0.993_888;
    let squares: Vec<f64> = values.iter().map(|value| value * value).collect();
    // The 90% quantile, unlike the median, survives a slot in which most returns are zero.
    let start = stats::quantile(&squares, 0.9) / 2.706;
    let limit = |variance: f64| if variance > 0.0 { CUT * CUT * variance } else { f64::INFINITY };
    (0..2).fold(Estimate::exact(start), |variance, _| {
        let kept: Vec<f64> =
            squares.iter().copied().filter(|square| *square <= limit(variance.value())).collect();
        let error =
            if kept.len() > 1 { stats::std_dev(&kept) / (kept.len() as f64).sqrt() } else { 0.0 };
        // The cut moves with the estimate, which adds about a twentieth to its error.
        Estimate::new(stats::mean(&kept), 1.05 * error).scaled(1.0 / KEPT_VARIANCE)
    })
}

/// The size of the returns in each slot of the day.
#[derive(Clone, Debug)]
pub struct Profile {
    slots: Vec<Slot>,
    sizes: Vec<Estimate>,
    too_narrow: bool,
}

impl Profile {
    /// Whether the intervals are the χ² ones of [`ProfileMethod::StdDev`], while the returns have
    /// tails too fat for them.
    pub fn intervals_too_narrow(&self) -> bool {
        self.too_narrow
    }

    /// The times of day.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// The size of each slot's log return, not annualised.
    pub fn sizes(&self) -> &[Estimate] {
        &self.sizes
    }

    /// The volatility that a year of sessions would have at each slot's pace. Nights are not in it.
    pub fn annualised(&self, days: PeriodsPerYear) -> Vec<Estimate> {
        let session: f64 = self.slots.iter().map(|slot| slot.length.seconds()).sum();
        let scale = |slot: &Slot| (days.get() * session / slot.length.seconds()).sqrt();
        self.sizes.iter().zip(&self.slots).map(|(size, slot)| size.scaled(scale(slot))).collect()
    }

    /// `panel` with each return divided by its slot's size. A slot of size zero stays zero.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the panel has another number of slots.
    pub fn normalise(&self, panel: &ReturnPanel) -> Result<ReturnPanel, Error> {
        crate::error::check_length("slots", self.slots.len(), panel.slots.len())?;
        let mut panel = panel.clone();
        for (mut column, size) in panel.returns.columns_mut().into_iter().zip(&self.sizes) {
            column *= if size.value() > 0.0 { size.value().recip() } else { 0.0 };
        }
        Ok(panel)
    }

    /// [`normalise`](Self::normalise), but keeping the level: every slot gets the root mean square
    /// of the slots' sizes.
    ///
    /// # Errors
    /// As [`normalise`](Self::normalise).
    pub fn flatten(&self, panel: &ReturnPanel) -> Result<ReturnPanel, Error> {
        let squares: Vec<f64> = self.sizes.iter().map(|size| size.value().powi(2)).collect();
        let mut panel = self.normalise(panel)?;
        panel.returns *= stats::mean(&squares).sqrt();
        Ok(panel)
    }
}

/// The depth of the day's U-shape: `min(open, close) / midday`, which is above 1 if both ends of
/// the day are livelier than its middle.
///
/// `levels` holds a volatility or a variance for each slot of the day, and the ratio is of the same
/// kind. Each of the three parts is the mean of `width` slots. Where no run of that many is exactly
/// central, midday is the mean of the two runs that are nearest.
///
/// # Errors
/// If `width` is not from 1 to a third of the slots, a level is not finite, or midday's is not
/// above zero.
pub fn u_shape_ratio(levels: &[f64], width: usize) -> Result<f64, Error> {
    if !(1..=levels.len() / 3).contains(&width) {
        return Err(Error::setting("width", width, "from 1 to a third of the slots in a day"));
    }
    crate::error::check_size(levels)?;
    let (mean_from, last) = (|start| stats::mean(&levels[start..][..width]), levels.len() - width);
    let midday = 0.5 * (mean_from(last / 2) + mean_from(last.div_ceil(2)));
    if midday <= 0.0 {
        return Err(Error::NotPositive { index: levels.len() / 2, value: midday });
    }
    Ok(mean_from(0).min(mean_from(last)) / midday)
}
