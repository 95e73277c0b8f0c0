//! Adding a file's days to those of a saved model, if they belong there.

use std::borrow::Cow;

use jiff::civil::Date;
use volcast::{Calendar, Feed, SavedModel};
use volcore::{DailyMeasures, Session};
use volio::Dataset;
use volnum::stats;

use super::{
    Before, Days, Measure, closes_of, content_of, period_name, seconds_in_session, symbol_of,
};
use crate::WarningKind::{Data, LeftOut};
use crate::settings::choice;
use crate::{Error, Warning, words};

const REFIT: &str = "give the data that the model was fitted to, read with the same flags, or fit a new model without --fitted";
const REPEAT: &str = "let the file repeat the model's last few days";
/// The most dates that a file may skip within itself, as it does for a long holiday.
const LONGEST_CLOSURE: usize = 10;

/// A saved model's days and a file's, as one run.
pub(crate) struct Added {
    pub(crate) days: Days,
    /// The saved model's, brought up to date.
    pub(crate) feed: Feed,
}

fn another(what: &str, cause: impl std::fmt::Display) -> Error {
    Error::unsuitable_with_help(
        format!("this is another {what} than the saved model's: {cause}"),
        REFIT,
    )
}

/// The date of each of the file's rows, or of its trading days.
fn row_dates(data: &Dataset) -> Result<Vec<Date>, Error> {
    Ok(match data.column() {
        Some(column) => column.dates().unwrap_or_default().to_vec(),
        None => data.daily()?.dates().to_vec(),
    })
}

/// The file as the model's own was read, if it holds the same kind of data.
pub(crate) fn as_fitted<'a>(data: &'a Dataset, feed: &Feed) -> Result<Cow<'a, Dataset>, Error> {
    if let (Some(found), Some(saved)) = (symbol_of(data), &feed.symbol)
        && !found.eq_ignore_ascii_case(saved)
    {
        return Err(another("instrument", format!("it is {found}, and the model is of {saved}")));
    }
    let found = content_of(data);
    if !feed.content.is_empty() && found != feed.content {
        let [found, saved] = [found, &feed.content].map(|content| match content {
            "daily" => "one price a period".to_owned(),
            "intraday" => "intraday prices".to_owned(),
            column => format!("a column of {column}"),
        });
        return Err(another(
            "measure",
            format!("the file holds {found}, and the model read {saved}"),
        ));
    }
    let Some(session) = feed.session.as_ref().and_then(|hours| hours.parse::<Session>().ok())
    else {
        return Ok(Cow::Borrowed(data));
    };
    match data.session() {
        Some(given) if !data.session_is_inferred() && given.to_string() != session.to_string() => {
            Err(another("measure", format!("the session is {given}, and the model's is {session}")))
        }
        _ => Ok(Cow::Owned(data.clone().with_session(session))),
    }
}

/// Refuses rows that do not go on from the `last` saved date, and warns of short closures.
fn check_gaps(calendar: &Calendar, last: Date, rows: &[Date]) -> Result<Vec<Warning>, Error> {
    let new = rows.partition_point(|date| *date <= last);
    let mut warnings = Vec::new();
    for (place, &to) in rows.iter().enumerate().skip(new) {
        let from = if place == new { last } else { rows[place - 1] };
        let missing: Vec<Date> = calendar.missing(from, to).take(LONGEST_CLOSURE + 1).collect();
        let Some(first) = missing.first() else { continue };
        if place == 0 {
            let cause = format!(
                "there is a gap: the saved model ends on {from}, so {first} should be next, but the file starts on {to}"
            );
            let help = format!("add the missing rows; if the market was closed, {REPEAT}");
            return Err(Error::unsuitable_with_help(cause, help));
        } else if missing.len() > LONGEST_CLOSURE {
            let cause = format!("there is a gap: the file has nothing between {from} and {to}");
            return Err(Error::unsuitable_with_help(
                cause,
                "add the missing rows, or fit a new model without --fitted",
            ));
        }
        warnings.extend(missing);
    }
    let text = warnings.last().map(|date| {
        format!(
            "the new rows skip {} on which the market was expected to trade (the last is {date})",
            words::count(warnings.len(), "date")
        )
    });
    Ok(Data.of(text))
}

/// A saved model's days beside a file's.
struct Overlap<'a> {
    saved: &'a DailyMeasures,
    later: &'a DailyMeasures,
    /// What the file's variances are multiplied by.
    factor: f64,
    /// The saved returns' root mean square.
    size: f64,
}

impl Overlap<'_> {
    /// Whether a saved day and one of the file have the same return, and the same variance, but
    /// for rounding.
    fn agree(&self, (old, new): (usize, usize)) -> [bool; 2] {
        let both = |series: fn(&DailyMeasures) -> &[f64]| {
            series(self.saved).get(old).zip(series(self.later).get(new))
        };
        [
            both(DailyMeasures::returns).is_none_or(|(a, b)| (a - b).abs() <= 0.02 * self.size),
            both(DailyMeasures::variances)
                .is_none_or(|(a, b)| (self.factor * b / a - 1.0).abs() <= 0.02),
        ]
    }

    /// Refuses a file that disagrees on most of the `repeated` days, and warns of a few.
    fn check(&self, repeated: &[(usize, usize)]) -> Result<Vec<Warning>, Error> {
        let differing = |wrong: fn([bool; 2]) -> bool| -> Vec<Date> {
            let pairs = repeated.iter().filter(|pair| wrong(self.agree(**pair)));
            pairs.map(|(old, _)| self.saved.dates()[*old]).collect()
        };
        let [returns, any] = [differing(|both| !both[0]), differing(|both| both != [true; 2])];
        let count = words::count(repeated.len(), "repeated date");
        if 2 * returns.len() > repeated.len() {
            return Err(another(
                "instrument or unit",
                format!("its returns differ on {} of {count}", returns.len()),
            ));
        } else if 2 * any.len() > repeated.len() {
            return Err(another(
                "measure or instrument",
                format!("its variances differ on {} of {count}", any.len()),
            ));
        }
        Ok(Data.of(any.last().map(|date| {
            format!(
                "the file revises {} of {count} (the last is {date}), and its values are used",
                any.len()
            )
        })))
    }

    /// Refuses new days that nothing ties to the saved ones, if their size is beyond belief.
    fn check_size(&self) -> Result<(), Error> {
        let (returns, variances) = (self.saved.returns(), self.saved.variances());
        let recent =
            |values: &[f64]| stats::root_mean_square(&values[values.len().saturating_sub(22)..]);
        let wild = |first: &&f64| first.abs() > (12.0 * recent(returns)).max(0.3);
        let cause = if let Some(first) = self.later.returns().first().filter(wild) {
            format!("its first log return would be {}", words::percent(*first))
        } else if let Some(first) = self.later.variances().first()
            && !(1e-3..300.0).contains(&(self.factor * first / recent(variances)))
        {
            format!(
                "its first variance is {} times the last month's",
                words::number(self.factor * first / recent(variances))
            )
        } else {
            return Ok(());
        };
        let cause =
            format!("this seems to be another instrument or unit than the saved model's: {cause}");
        Err(Error::unsuitable_with_help(cause, format!("if that is real, {REPEAT}")))
    }

    /// For rows without dates, how many of the file's first ones end as the saved days do.
    fn repeated_rows(&self) -> usize {
        let same = |back: usize, rows: usize| {
            let pairs = self.saved.columns().into_iter().zip(self.later.columns());
            pairs
                .filter(|(old, _)| !old.is_empty())
                .all(|(old, new)| old[old.len() - back] == new[rows - back])
        };
        let matches =
            |rows: &usize| (1..=self.saved.len().min(*rows).min(20)).all(|back| same(back, *rows));
        (1..=self.later.len()).rev().find(matches).unwrap_or(0)
    }
}

impl Days {
    /// The days of `model`, and after them those of `data`, which win where they repeat a date.
    pub(crate) fn after(
        model: &SavedModel,
        data: &Dataset,
        measure: Option<Measure>,
        beside: &[Dataset],
    ) -> Result<Added, Error> {
        let (feed, calendar) = (model.feed(), model.calendar());
        let data = &*as_fitted(data, feed)?;
        let saved_measure = feed.measure.as_deref().and_then(|name| choice(name).ok());
        if measure.is_some() && measure != saved_measure {
            let saved = feed.measure.as_deref().unwrap_or(&feed.measure_name);
            return Err(another(
                "measure",
                format!(
                    "--measure is {}, and the model read {saved}",
                    crate::settings::flag_text(measure)
                ),
            ));
        }
        let rows = row_dates(data)?;
        let dated = calendar.as_ref().zip(model.last_date());
        if rows.is_empty() == dated.is_some() || !rows.is_sorted_by(|a, b| a < b) {
            let cause =
                "the file and the saved model must both have one row a date, or both have no dates";
            return Err(Error::unsuitable_with_help(cause, REFIT));
        }
        let last = model.last_date();
        let starts = seconds_in_session(data).map(|[first, _]| first);
        if let Some(date) = rows.first().filter(|first| Some(**first) == last)
            && starts.zip(feed.last_second).is_some_and(|(first, last)| first > last)
        {
            let cause = format!(
                "the saved model ends within the trading day {date}, and the file holds only the rest of it"
            );
            return Err(Error::unsuitable_with_help(cause, "let the file hold that whole day"));
        }
        let mut saved = model.days().clone();
        let close = match rows.first().copied() {
            first if first > last => feed.last_price,
            // The file may complete a short day, and needs the close before it.
            first if first == last => feed.previous_price,
            _ => None,
        };
        let mut file = Self::read(data, saved_measure, beside, Some(Before { feed, close }))?;
        let adds_rows = rows.is_empty() || rows.last().copied() > last;
        file.check_measure(model, data, adds_rows)?;

        let mut warnings = file.flaws(data, beside);
        let factor = feed.rescaling.map_or(1.0, |(factor, _)| factor);
        let size = stats::root_mean_square(saved.returns());
        let overlap = Overlap { saved: model.days(), later: &file.series, factor, size };
        let (kept, first_new) = match dated {
            Some((calendar, last)) => {
                warnings.extend(check_gaps(calendar, last, &rows)?);
                warnings.extend(check_repeats(
                    &overlap,
                    feed,
                    closes_of(data, beside),
                    &rows,
                    last,
                )?);
                let settled = saved.len() - usize::from(feed.last_is_short && adds_rows);
                let dates = file.series.dates();
                let first = dates.partition_point(|date| *date < saved.dates()[0]);
                let replaced = |date: &Date| saved.dates().partition_point(|old| old < date);
                (dates.get(first).map_or(settled, replaced).min(settled), first)
            }
            None => {
                let repeated = overlap.repeated_rows();
                if repeated == 0 {
                    overlap.check_size()?;
                }
                warnings.extend(Data.when(repeated == 0, "the rows have no dates and repeat none of the saved ones, so all are taken as new, and a gap would go unseen"));
                (saved.len(), repeated)
            }
        };

        let mut feed = feed.clone();
        let is_old =
            rows.last().copied() < last || (!adds_rows && !same_series(&saved, &file.series));
        if is_old {
            let ends = rows.last().filter(|date| Some(**date) < last).zip(last);
            warnings.extend(LeftOut.of(ends.map(|(file, saved)| format!("the file ends on {file}, before the saved model's last day, so the forecast is still from {saved}"))));
        } else {
            let own = file.feed(data, beside);
            let replaces_halt = kept < saved.len();
            saved.keep(0..kept);
            file.series.keep(first_new..file.len());
            saved = saved.followed_by(&file.series, factor, feed.halted && !replaces_halt);
            feed.days_since_fit = match feed.fitted_to {
                Some(fitted) => {
                    let since = |days: &DailyMeasures| {
                        days.len() - days.dates().partition_point(|date| *date <= fitted)
                    };
                    (feed.days_since_fit + since(&saved)).saturating_sub(since(model.days()))
                }
                None => (feed.days_since_fit + saved.len()).saturating_sub(kept),
            };
            (feed.last_date, feed.last_price) = (own.last_date, own.last_price);
            // A file of one day does not hold the close before it.
            let is_alone = rows.len() == 1 && file.every.is_some();
            let unfinished = is_alone && (own.last_is_short || file.series.is_empty());
            feed.previous_price = if unfinished { close } else { own.previous_price };
            (feed.last_is_short, feed.halted) = (own.last_is_short, saved.ends_in_halt());
            feed.last_second = own.last_second;
            feed.symbol = feed.symbol.or(own.symbol);
        }
        let days = Self {
            period: period_name(saved.dates(), model.periods_per_year()),
            series: saved,
            measure_name: feed.measure_name.clone(),
            round_the_clock: feed.round_the_clock,
            warnings,
            ..file
        };
        Ok(Added { days, feed })
    }

    /// Refuses a file from which the model's measure cannot be had.
    fn check_measure(
        &self,
        model: &SavedModel,
        data: &Dataset,
        adds_rows: bool,
    ) -> Result<(), Error> {
        let feed = model.feed();
        let is_range = self.measure == Some(Measure::Range);
        let has_range =
            |bars: volcore::DailySeries| (0..bars.len()).any(|day| bars.high_low(day).is_some());
        let cause = if is_range && !data.daily().is_ok_and(has_range) {
            "the file has no highs and lows, and the model read ranges".to_owned()
        } else if (self.every, &self.column) != (feed.every, &feed.column) {
            format!("it is {}, and the model read {}", self.measure_name, feed.measure_name)
        } else if self.returns_miss_night != feed.returns_miss_night {
            "the returns of one start at the open, and those of the other do not".to_owned()
        } else if adds_rows && !self.series.is_empty() && !same_series(model.days(), &self.series) {
            "one of them has returns or closes beside its variances that the other lacks".to_owned()
        } else {
            return Ok(());
        };
        Err(another("measure", cause))
    }
}

/// Whether both have the same of returns, whole-day returns and variances.
fn same_series(saved: &DailyMeasures, later: &DailyMeasures) -> bool {
    saved.columns().map(<[f64]>::is_empty)[..3] == later.columns().map(<[f64]>::is_empty)[..3]
}

/// Checks that a dated file is of the same instrument, by the best evidence that it holds: the days
/// that it repeats, the close of the `last` saved date, or the size of its first move.
fn check_repeats(
    overlap: &Overlap<'_>,
    feed: &Feed,
    closes: Option<volcore::DailySeries>,
    rows: &[Date],
    last: Date,
) -> Result<Vec<Warning>, Error> {
    let settled = &overlap.saved.dates()[..overlap.saved.len() - usize::from(feed.last_is_short)];
    let pair = |(new, date): (usize, &Date)| Some((settled.binary_search(date).ok()?, new));
    let repeated: Vec<_> = overlap.later.dates().iter().enumerate().filter_map(pair).collect();
    if !repeated.is_empty() {
        return overlap.check(&repeated);
    }
    let close = closes.and_then(|all| Some(all.closes()[all.dates().binary_search(&last).ok()?]));
    match close.zip(feed.last_price).filter(|_| feed.previous_price.is_none()) {
        Some((found, saved)) if (found / saved).ln().abs() > 0.02 * overlap.size => {
            let [found, saved] = [found, saved].map(words::number);
            let cause = format!(
                "this is another instrument than the saved model's: it closed at {found} on {last}, and the model's at {saved}"
            );
            Err(Error::unsuitable_with_help(
                cause,
                format!("if its prices were only adjusted, {REPEAT}"),
            ))
        }
        None if rows[0] >= last => overlap.check_size().map(|()| Vec::new()),
        _ => Ok(Vec::new()),
    }
}
