//! Covariance within the day, from prices that are noisy and do not share their stamps.

use jiff::civil::Date;
use ndarray::{Array2, s};
use rayon::prelude::*;
use volcore::{Interval, Stamp, TradingDay, TradingDays};
use volnum::{Estimate, stats};

use crate::backfill::row_products;
use crate::error::require_setting;
use crate::products::LEAST_SHRINKAGE;
use crate::{Error, correlation};

/// A day needs so many returns between refresh times.
const LEAST_RETURNS: usize = 10;

/// One asset's log prices on one day, with the instants at which they held.
struct Path {
    times: Vec<i64>,
    prices: Vec<f64>,
}

impl Path {
    fn new(days: &TradingDays<'_>, day: &TradingDay<'_>) -> Self {
        let series = days.series();
        let length = series.bar_length().filter(|_| series.stamp() == Some(Stamp::Start));
        let (delay, rows) = (length.map_or(0, Interval::nanoseconds), || day.rows().flatten());
        Self {
            times: rows().map(|row| series.times()[row].saturating_add(delay)).collect(),
            prices: rows().map(|row| series.closes()[row].ln()).collect(),
        }
    }

    /// The changes of the last price at or before each of `times`, which start no earlier than its own.
    fn returns_between(&self, times: &[i64]) -> Vec<f64> {
        let mut seen = 0;
        let price_at = |time: &i64| {
            seen += self.times[seen..].iter().take_while(|own| *own <= time).count();
            self.prices[seen - 1]
        };
        let prices: Vec<f64> = times.iter().map(price_at).collect();
        prices.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }
}

/// The instants by which every asset has had a new price.
fn refresh_times(paths: &[Path]) -> Vec<i64> {
    let (mut next, mut times) = (vec![0; paths.len()], Vec::new());
    loop {
        let firsts = paths.iter().zip(&next).map(|(path, row)| path.times.get(*row).copied());
        let Some(time) = firsts.into_iter().try_fold(i64::MIN, |last, time| Some(last.max(time?)))
        else {
            return times;
        };
        for (path, row) in paths.iter().zip(&mut next) {
            *row += path.times[*row..].iter().take_while(|own| **own <= time).count();
        }
        times.push(time);
    }
}

/// Assets by returns.
fn sampled(paths: &[Path], times: &[i64]) -> Array2<f64> {
    let returns = paths.iter().flat_map(|path| path.returns_between(times)).collect();
    Array2::from_shape_vec((paths.len(), times.len() - 1), returns).expect("each has as many")
}

/// `Σₕ k(h / H) Γₕ` over the lags of either sign, with `stretch` times the assets' mean bandwidth as `H`.
fn kernel(returns: &Array2<f64>, stretch: f64) -> Array2<f64> {
    let width = |row: ndarray::ArrayView1<f64>| volcore::parzen_width(&row.to_vec());
    let widths: Vec<f64> = returns.rows().into_iter().map(width).collect();
    let weights = volcore::parzen_weights(
        (stretch * stats::mean(&widths)).min(returns.ncols() as f64 / 2.0).ceil(),
    );
    let mut smoothed = returns * 0.5;
    for (lag, weight) in weights.iter().enumerate().skip(1) {
        smoothed
            .slice_mut(s![.., lag..])
            .scaled_add(*weight, &returns.slice(s![.., ..returns.ncols() - lag]));
    }
    let half = row_products(returns, &smoothed);
    &half + &half.t()
}

/// One day on which all assets traded together.
struct Day {
    date: Date,
    kernel: Array2<f64>,
    /// The plain sum of products for each sampling interval.
    plain: Vec<Array2<f64>>,
    hours: f64,
    returns: usize,
}

impl Day {
    fn new(date: Date, paths: &[Path], intervals: &[Interval], stretch: f64) -> Option<Self> {
        let times = refresh_times(paths);
        if times.len() <= LEAST_RETURNS {
            return None;
        }
        let (start, end) = (times[0], times[times.len() - 1]);
        let plain = |interval: &Interval| {
            let grid: Vec<i64> =
                (start..end).step_by(interval.nanoseconds() as usize).chain([end]).collect();
            let returns = sampled(paths, &grid);
            row_products(&returns, &returns)
        };
        Some(Self {
            date,
            kernel: kernel(&sampled(paths, &times), stretch),
            plain: intervals.iter().map(plain).collect(),
            hours: (end - start) as f64 / 3.6e12,
            returns: times.len() - 1,
        })
    }
}

/// Barndorff-Nielsen, Hansen, Lunde and Shephard's (2011) multivariate realized kernel.
///
/// Each day's prices are taken at its *refresh times*, the instants by which every asset has had a new
/// price. Parzen's weights on the products of nearby returns then undo both the noise and the lags that
/// are left. It covers only the hours in which all assets trade, so it leaves out the night.
///
/// A mean over many days has less variance than one day, but as much bias. So the paper's bandwidth is
/// multiplied by the fifth root of the number of days, which keeps the two in balance.
#[derive(Clone, Debug)]
pub struct RealizedCovariance {
    dates: Vec<Date>,
    daily: Vec<Array2<f64>>,
    signature: Vec<(Interval, Array2<f64>)>,
    hours: f64,
    returns: f64,
}

impl RealizedCovariance {
    /// The most assets. Refresh times follow the slowest, so more would leave too few prices.
    pub const MOST_ASSETS: usize = 50;

    /// Measures each date that all `assets` have, and on which they share at least 10 returns.
    ///
    /// # Errors
    /// If there are under 2 or over 50 assets, no such date, or an asset never moves on them.
    pub fn new(assets: &[TradingDays<'_>]) -> Result<Self, Error> {
        let valid = (2..=Self::MOST_ASSETS).contains(&assets.len());
        require_setting(
            valid,
            "the number of assets",
            assets.len() as f64,
            "from 2 to 50 for realized covariance",
        )?;
        let finest = assets.iter().filter_map(|days| days.series().bar_length()).max();
        let seconds = [1.0, 5.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0];
        let intervals: Vec<Interval> = (seconds.into_iter().flat_map(Interval::from_seconds))
            .filter(|interval| finest.is_none_or(|finest| *interval >= finest))
            .collect();
        let calendars: Vec<Vec<TradingDay<'_>>> =
            assets.iter().map(|days| days.iter().collect()).collect();
        let is_shared =
            |date: &&Date| assets.iter().all(|days| days.dates().binary_search(date).is_ok());
        let stretch = (assets[0].dates().iter().filter(is_shared).count() as f64).powf(0.2);
        let measure = |date: Date| {
            let path = |(days, calendar): (_, &Vec<TradingDay<'_>>)| {
                Some(Path::new(
                    days,
                    &calendar[calendar.binary_search_by_key(&date, TradingDay::date).ok()?],
                ))
            };
            Day::new(
                date,
                &assets.iter().zip(&calendars).map(path).collect::<Option<Vec<_>>>()?,
                &intervals,
                stretch,
            )
        };
        let mut sums = vec![Array2::zeros((assets.len(), assets.len())); intervals.len()];
        let mut days = Vec::new();
        for dates in assets[0].dates().chunks(64) {
            volnum::interrupt::checkpoint();
            for mut day in dates.par_iter().filter_map(|date| measure(*date)).collect::<Vec<_>>() {
                sums.iter_mut()
                    .zip(std::mem::take(&mut day.plain))
                    .for_each(|(sum, plain)| *sum += &plain);
                days.push(day);
            }
        }
        if days.is_empty() {
            return Err(Error::NoCommonHours);
        }
        let mean = |value: fn(&Day) -> f64| days.iter().map(value).sum::<f64>() / days.len() as f64;
        let moves = |sum: &Array2<f64>| sum.diag().iter().all(|variance| *variance > 0.0);
        let signature = intervals.into_iter().zip(&sums).filter(|(_, sum)| moves(sum));
        let measured = Self {
            hours: mean(|day| day.hours),
            returns: mean(|day| day.returns as f64),
            signature: signature.map(|(interval, sum)| (interval, correlation(sum))).collect(),
            dates: days.iter().map(|day| day.date).collect(),
            daily: days.into_iter().map(|day| day.kernel).collect(),
        };
        match measured.covariance().diag().iter().position(|variance| *variance <= 0.0) {
            Some(asset) => Err(Error::NeverMoves { asset }),
            None => Ok(measured),
        }
    }

    /// The days that were measured.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// Each day's matrix, which is positive semi-definite.
    pub fn daily(&self) -> &[Array2<f64>] {
        &self.daily
    }

    /// The mean of the days' matrices, which is positive definite.
    pub fn covariance(&self) -> Array2<f64> {
        let sum = self.daily[1..].iter().fold(self.daily[0].clone(), |sum, day| sum + day);
        let mut mean = sum / self.daily.len() as f64;
        mean.diag_mut().mapv_inplace(|variance| variance * (1.0 + LEAST_SHRINKAGE));
        mean
    }

    /// The correlation of two assets in that mean. Its error comes from how the days differ, allowing
    /// for their memory, and is NaN with under 10 days.
    ///
    /// # Panics
    /// If there is no such asset.
    pub fn correlation(&self, first: usize, second: usize) -> Estimate {
        let entries = [(first, second), (first, first), (second, second)];
        let mean =
            |entry| self.daily.iter().map(|day| day[entry]).sum::<f64>() / self.daily.len() as f64;
        let [both, one, other] = entries.map(mean);
        let value = (both / (one * other).sqrt()).clamp(-1.0, 1.0);
        if self.daily.len() < 10 {
            return Estimate::new(value, f64::NAN);
        }
        let influence = |day: &Array2<f64>| {
            day[entries[0]] / (one * other).sqrt()
                - 0.5 * value * (day[entries[1]] / one + day[entries[2]] / other)
        };
        let influences: Vec<f64> = self.daily.iter().map(influence).collect();
        let (days, lags) =
            (influences.len(), stats::automatic_lags(&influences).min(influences.len() / 4));
        let std_error = (stats::long_run_variance(&influences, lags) / (days - 1) as f64).sqrt();
        let estimate = Estimate::student(value, std_error, (days / (lags + 1)) as f64);
        Estimate::with_interval(
            value,
            std_error,
            estimate.low().max(-1.0),
            estimate.high().min(1.0),
        )
    }

    /// The plain correlations of returns sampled at rising intervals, over the same hours. Their fall
    /// toward zero at short intervals is the Epps effect.
    pub fn signature(&self) -> &[(Interval, Array2<f64>)] {
        &self.signature
    }

    /// The hours of a mean day in which all assets traded.
    pub fn common_hours(&self) -> f64 {
        self.hours
    }

    /// The returns between refresh times on a mean day.
    pub fn returns_a_day(&self) -> f64 {
        self.returns
    }
}
