//! The returns of a file, and how a simulated path is given the same gaps and the same treatment.

use ndarray::{Array2, Axis};
use volcore::{Interval, IntradayProfile, ProfileMethod, ReturnPanel, TradingDays};
use volio::{Content, Dataset};
use volnum::stats;

use crate::Error;

/// The fewest returns, and the fewest days from which an intraday pattern is taken.
const FEWEST_RETURNS: usize = 250;
const FEWEST_DAYS: usize = 20;
/// The default spacing is the first of these minutes that gives at most [`ENOUGH_RETURNS`].
const SPACINGS: [u32; 5] = [5, 10, 15, 30, 60];
const ENOUGH_RETURNS: usize = 40_000;
/// Every model is simulated some 700 times at the length of the series.
const MOST_RETURNS: usize = 1_000_000;
/// The returns behind one volatility: a week of days, or half an hour of five-minute returns.
const DAILY_BLOCK: usize = 5;
const INTRADAY_BLOCK: usize = 6;

/// Log returns as days by slots, with NaN where one is missing. Daily returns have one slot.
pub(super) struct Sample {
    pub(super) panel: Array2<f64>,
    /// The spacing, where the returns were sampled from intraday prices.
    pub(super) every: Option<Interval>,
    /// The returns left out because the price stood still for a block or longer.
    pub(super) halted: usize,
    /// The times of day left out because the price seldom moves then.
    pub(super) idle_slots: usize,
    /// The share of the remaining returns that are zero.
    pub(super) zero_share: f64,
}

impl Sample {
    pub(super) fn new(data: &Dataset, every: Option<Interval>) -> Result<Self, Error> {
        let (panel, every) = match (data.content(), every) {
            (Content::Intraday(_), _) => intraday(&data.trading_days()?, every)?,
            (Content::Variances(_), _) => {
                let cause = "the facts are measured on returns, and variances have no signs";
                return Err(Error::unsuitable_with_help(cause, "give prices, or --kind returns"));
            }
            (_, Some(_)) => return Err(Error::unsuitable("--every needs intraday prices")),
            (_, None) => (by_date(data)?, None),
        };
        if panel.len() > MOST_RETURNS {
            return Err(Error::unsuitable_with_help(
                format!("there are {} returns, over the limit of {MOST_RETURNS}", panel.len()),
                "use a longer --every, or --from and --to",
            ));
        }
        let mut sample = Self { panel, every, halted: 0, idle_slots: 0, zero_share: 0.0 };
        sample.leave_out_idle_slots()?;
        sample.leave_out_halts();
        sample.checked()
    }

    pub(super) fn days(&self) -> usize {
        self.panel.nrows()
    }

    pub(super) fn slots(&self) -> usize {
        self.panel.ncols()
    }

    /// The returns behind one value of volatility.
    pub(super) fn block(&self) -> usize {
        if self.slots() == 1 { DAILY_BLOCK } else { INTRADAY_BLOCK }
    }

    /// The returns that are not missing.
    pub(super) fn count(&self) -> usize {
        self.panel.iter().filter(|r| !r.is_nan()).count()
    }

    /// Each day's return within the session.
    pub(super) fn daily_returns(&self) -> Vec<f64> {
        let days = self.panel.rows().into_iter();
        days.filter_map(|day| day.iter().copied().filter(|r| !r.is_nan()).reduce(|a, b| a + b))
            .collect()
    }

    /// The data as they are measured.
    pub(super) fn observed(&self) -> Result<Vec<f64>, Error> {
        self.prepare(self.panel.iter().copied())
    }

    /// Takes a return for each slot of each day. Leaves out those that the data lack, divides by the
    /// mean size at each time of day, and subtracts the mean.
    pub(super) fn prepare(&self, path: impl IntoIterator<Item = f64>) -> Result<Vec<f64>, Error> {
        let mut panel = self.panel.clone();
        panel.iter_mut().zip(path).filter(|(r, _)| !r.is_nan()).for_each(|(r, new)| *r = new);
        let mut returns: Vec<f64> = if self.slots() == 1 {
            panel.into_iter().filter(|r| !r.is_nan()).collect()
        } else {
            // The profile goes by a slot's place, so any length that fits in a day will do.
            let panel = ReturnPanel::from_array(panel, Interval::from_seconds(1.0)?)?;
            let profile = IntradayProfile::default().method(ProfileMethod::MeanAbsolute);
            profile.compute(&panel)?.normalise(&panel)?.observed()
        };
        let mean = stats::mean(&returns);
        returns.iter_mut().for_each(|r| *r -= mean);
        Ok(returns)
    }

    /// Drops each time of day at which the price moves on under a quarter of the days. Divided by
    /// its small mean size, a rare move there would pass for a crash.
    fn leave_out_idle_slots(&mut self) -> Result<(), Error> {
        if self.slots() == 1 {
            return Ok(());
        } else if self.days() < FEWEST_DAYS {
            return Err(Error::unsuitable(format!(
                "the facts need {FEWEST_DAYS} days of intraday returns; found {}",
                self.days()
            )));
        }
        let moves =
            |slot: &usize| self.panel.column(*slot).iter().filter(|r| r.abs() > 0.0).count();
        let kept: Vec<usize> = (0..self.slots()).filter(|s| 4 * moves(s) >= self.days()).collect();
        if kept.is_empty() {
            return Err(too_stale("at every time of day, the price stands still on most days"));
        }
        self.idle_slots = self.slots() - kept.len();
        self.panel = self.panel.select(Axis(1), &kept).as_standard_layout().into_owned();
        Ok(())
    }

    /// Marks each run of zero returns that fills a block as missing: its volatility has no logarithm.
    fn leave_out_halts(&mut self) {
        let block = self.block();
        let mut present: Vec<&mut f64> = self.panel.iter_mut().filter(|r| !r.is_nan()).collect();
        for run in present.chunk_by_mut(|a, b| **a == 0.0 && **b == 0.0) {
            if run.len() >= block {
                self.halted += run.len();
                run.iter_mut().for_each(|r| **r = f64::NAN);
            }
        }
    }

    fn checked(self) -> Result<Self, Error> {
        let (count, needed) = (self.count(), FEWEST_RETURNS / DAILY_BLOCK * self.block());
        if count < needed {
            let beyond = if self.halted > 0 { " outside halts" } else { "" };
            let cause = format!("the facts need {needed} returns; found {count}{beyond}");
            return Err(Error::unsuitable(cause));
        }
        let zeros = self.panel.iter().filter(|r| **r == 0.0).count();
        if 2 * zeros > count {
            return Err(too_stale(&format!("{zeros} of {count} returns are zero")));
        }
        Ok(Self { zero_share: zeros as f64 / count as f64, ..self })
    }
}

fn too_stale(sign: &str) -> Error {
    Error::unsuitable_with_help(
        format!("{sign}, so the facts would describe stale prices and not volatility"),
        "choose livelier days with --from and --to, or on intraday prices a longer --every",
    )
}

fn intraday(
    days: &TradingDays<'_>,
    every: Option<Interval>,
) -> Result<(Array2<f64>, Option<Interval>), Error> {
    let minutes = days.len() as f64 * days.session().minutes();
    let is_enough = |spacing: &u32| minutes / f64::from(*spacing) <= ENOUGH_RETURNS as f64;
    let spacing = SPACINGS.into_iter().find(is_enough).unwrap_or(SPACINGS[SPACINGS.len() - 1]);
    let every = every.unwrap_or(days.fitting_interval(Interval::from_minutes(spacing)?));
    Ok((days.returns(every)?.without_short_slots().values().to_owned(), Some(every)))
}

/// One row for each date of a column whose dates repeat, and otherwise one for each return.
fn by_date(data: &Dataset) -> Result<Array2<f64>, Error> {
    let returns = data.returns()?;
    let dates = data.column().and_then(volio::Column::dates).unwrap_or_default();
    let lengths: Vec<usize> = dates.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
    let slots = lengths.iter().copied().max().unwrap_or(1);
    if slots == 1 || lengths.len() * slots > 2 * returns.len() {
        return Ok(ndarray::Array1::from(returns).insert_axis(Axis(1)));
    }
    let mut returns = returns.into_iter();
    Ok(Array2::from_shape_fn((lengths.len(), slots), |(day, slot)| {
        (slot < lengths[day]).then(|| returns.next()).flatten().unwrap_or(f64::NAN)
    }))
}
