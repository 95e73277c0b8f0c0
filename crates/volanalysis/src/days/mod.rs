//! Which of a data set's daily series the models read.

mod later;

use jiff::civil::Date;
pub(crate) use later::{Added, as_fitted};
use serde::{Deserialize, Serialize};
use volcast::{Feed, History, Regressor};
use volcore::{
    DailyColumn, DailyMeasures, DailySeries, Interval, PeriodsPerYear, Stamp, TradingDays,
};
use volio::{Aspect, Content, Dataset};
use volnum::stats;
use volplot::significant;

use crate::WarningKind::{Data, LeftOut};
use crate::settings::flag_text;
use crate::{Error, Warning, words};

/// A day's variance as it is read from prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// The sum of squared five-minute returns within the session. The default for intraday prices.
    Session,
    /// That, and the squared return of the night before.
    WholeDay,
    /// Garman and Klass's variance, and the night's squared return. The default for daily bars.
    Range,
    /// None: the models see close-to-close returns alone.
    Returns,
}

/// The daily series, with where they come from.
#[derive(Clone, Debug)]
pub(crate) struct Days {
    pub(crate) series: DailyMeasures,
    pub(crate) measure: Option<Measure>,
    /// What the variances are, to stand in a sentence.
    pub(crate) measure_name: String,
    /// `None` for a column of variances, of which that is not known.
    pub(crate) measure_covers_night: Option<bool>,
    pub(crate) returns_miss_night: bool,
    /// Whether the market never closes.
    pub(crate) round_the_clock: bool,
    /// The interval at which intraday prices were sampled.
    every: Option<Interval>,
    /// The heading of a column of variances.
    column: Option<String>,
    /// Each trading day's last instant, if the prices are intraday and their time zone is known.
    pub(crate) closing_times: Vec<(Date, i64)>,
    pub(crate) regressors: Vec<Regressor>,
    /// What one row is called.
    pub(crate) period: &'static str,
    pub(crate) warnings: Vec<Warning>,
}

/// What is known of the days before a file's first.
#[derive(Clone, Copy)]
struct Before<'a> {
    feed: &'a Feed,
    /// The close that the first day's return starts from, if the file lacks it.
    close: Option<f64>,
}

/// The daily prices, after the close `before` them if there is one.
fn prices(data: &Dataset, before: Option<Before<'_>>) -> Result<DailySeries, Error> {
    let series = data.daily()?;
    let Some(close) = before.and_then(|before| before.close) else { return Ok(series) };
    let column = |first: f64, price: &dyn Fn(usize) -> Option<f64>| -> Vec<f64> {
        [first]
            .into_iter()
            .chain((0..series.len()).map(|day| price(day).unwrap_or(f64::NAN)))
            .collect()
    };
    // No return is dated on the first row, so any earlier date will do.
    let dates = [&[Date::MIN], series.dates()].concat();
    Ok(DailySeries::from_closes(dates, [&[close], series.closes()].concat())?.with_open_high_low(
        column(f64::NAN, &|day| series.open(day)),
        column(f64::NAN, &|day| Some(series.high_low(day)?.0)),
        column(f64::NAN, &|day| Some(series.high_low(day)?.1)),
    )?)
}

/// The returns of prices, or of a column.
fn returns_of(data: &Dataset, before: Option<Before<'_>>) -> Result<DailyColumn, Error> {
    Ok(match data.column() {
        Some(column) => DailyColumn::new(column.dates(), data.returns()?)?,
        None => DailyColumn::returns_of(&prices(data, before)?),
    })
}

/// The prices that returns come from: the data's own, or the closes beside a column.
fn closes_of(data: &Dataset, beside: &[Dataset]) -> Option<DailySeries> {
    [data].into_iter().chain(beside).find(|each| each.column().is_none())?.daily().ok()
}

/// What one of these `dates` stands for. Without dates, only the count in a `year` can tell.
fn period_name(dates: &[Date], year: PeriodsPerYear) -> &'static str {
    let dated = dates.len() > 1 && dates.is_sorted_by(|a, b| a < b);
    match if dated { PeriodsPerYear::infer(dates) } else { year }.get() {
        200.0..400.0 => "day",
        52.0 => "week",
        12.0 => "month",
        4.0 => "quarter",
        1.0 if dated => "year",
        _ => "period",
    }
}

/// What a file holds, as a saved model records it.
fn content_of(data: &Dataset) -> &'static str {
    match data.content() {
        Content::Intraday(_) => "intraday",
        Content::Variances(_) => "variances",
        Content::Returns(_) | Content::Raw(_) => "returns",
        _ => "daily",
    }
}

fn symbol_of(data: &Dataset) -> Option<&str> {
    data.layout().get("symbol").or(data.source().symbol())
}

/// The first and the last stamp of intraday prices within their session, in seconds since 1970.
fn seconds_in_session(data: &Dataset) -> Option<[i64; 2]> {
    let sessions = data.intraday().and_then(|_| data.trading_days().ok())?;
    let (first, last) =
        (sessions.iter().next()?.rows().next()?, sessions.iter().next_back()?.rows().next_back()?);
    Some([first.start, last.end - 1].map(|row| sessions.series().times()[row] / 1_000_000_000))
}

/// Each trading day's last instant, if the prices are intraday and their time zone is known.
pub(crate) fn closing_times(data: &Dataset) -> Vec<(Date, i64)> {
    let zoned = data.intraday().is_some() && data.layout().get("time_zone") != Some("not stated");
    let Some(sessions) = zoned.then(|| data.trading_days().ok()).flatten() else {
        return Vec::new();
    };
    let times = sessions.series().times();
    sessions
        .iter()
        .filter_map(|day| Some((day.date(), times[day.rows().next_back()?.end - 1])))
        .collect()
}

/// Whether a column's heading says that its returns start at the open.
fn misses_night(data: &Dataset) -> bool {
    let heading = data.column().map_or(String::new(), |column| column.name().to_lowercase());
    let mut words = heading.split(|c: char| !c.is_alphanumeric());
    words.any(|word| {
        word.starts_with("open") || ["oc", "o2c", "intraday", "session"].contains(&word)
    })
}

impl Days {
    /// `beside` holds other columns of a file of variances or returns: its returns, or its closes.
    pub(crate) fn new(
        data: &Dataset,
        measure: Option<Measure>,
        beside: &[Dataset],
    ) -> Result<Self, Error> {
        let mut days = Self::read(data, measure, beside, None)?;
        if days.series.is_empty() {
            return Err(Error::unsuitable(
                "no day has a return or a variance to use; a forecast needs at least 22 days of prices that move",
            ));
        }
        days.warnings = [days.flaws(data, beside), days.unit_warning(beside)].concat();
        Ok(days)
    }

    fn read(
        data: &Dataset,
        measure: Option<Measure>,
        beside: &[Dataset],
        before: Option<Before<'_>>,
    ) -> Result<Self, Error> {
        match (data.content(), measure) {
            (
                Content::Variances(_) | Content::Returns(_) | Content::Raw(_),
                None | Some(Measure::Returns),
            ) => Self::columns(data, measure, beside, before),
            (_, Some(Measure::Returns)) => Self::returns(data, before),
            (Content::Intraday(_), None) | (_, Some(Measure::Session | Measure::WholeDay)) => {
                Self::realized(data, measure.unwrap_or(Measure::Session), before)
            }
            _ => match Self::ranges(data, before)? {
                Some(days) => Ok(days),
                None if measure.is_none() => Self::returns(data, before),
                None => {
                    let cause = "too few of the recent days have a high and a low";
                    Err(Error::unsuitable_with_help(cause, "use --measure returns"))
                }
            },
        }
    }

    fn ranges(data: &Dataset, before: Option<Before<'_>>) -> Result<Option<Self>, Error> {
        let bars = prices(data, before)?;
        let series = match before {
            Some(_) => Some(DailyMeasures::from_later_ranges(&bars)),
            None => DailyMeasures::from_ranges(&bars),
        };
        Ok(series.map(|series| Self::of(data, series, Some(Measure::Range))).map(|days| {
            let gap = if days.has_nights() { " and night" } else { "" };
            Self {
                measure_name: format!("the variance from each {}'s range{gap}", days.period),
                ..days
            }
        }))
    }

    fn of(data: &Dataset, series: DailyMeasures, measure: Option<Measure>) -> Self {
        let round_the_clock = match data.session() {
            Some(session) => session.never_closes(),
            None => PeriodsPerYear::infer(series.dates()) == PeriodsPerYear::CALENDAR_DAYS,
        };
        Self {
            period: period_name(series.dates(), data.periods_per_year()),
            series,
            measure,
            measure_name: String::new(),
            measure_covers_night: Some(true),
            returns_miss_night: false,
            round_the_clock,
            every: None,
            column: None,
            closing_times: closing_times(data),
            regressors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn returns(data: &Dataset, before: Option<Before<'_>>) -> Result<Self, Error> {
        Ok(Self::of(
            data,
            DailyMeasures::from_returns(&returns_of(data, before)?, None),
            Some(Measure::Returns),
        ))
    }

    fn columns(
        data: &Dataset,
        measure: Option<Measure>,
        beside: &[Dataset],
        before: Option<Before<'_>>,
    ) -> Result<Self, Error> {
        let returns_of = |data| returns_of(data, before);
        let closes = beside.iter().find(|other| other.column().is_none());
        let own = Some(data).filter(|_| !matches!(data.content(), Content::Variances(_)));
        let returns = own.or(beside.iter().find(|other| other.column().is_some())).or(closes);
        let returns_miss_night = returns.is_some_and(misses_night);
        let whole_day = closes.filter(|_| returns_miss_night).map(returns_of).transpose()?;
        let (Content::Variances(column), None) = (data.content(), measure) else {
            let series = DailyMeasures::from_returns(
                &returns_of(returns.unwrap_or(data))?,
                whole_day.as_ref(),
            );
            return Ok(Self { returns_miss_night, ..Self::of(data, series, measure) });
        };
        let variances = DailyColumn::new(column.dates(), column.values().to_vec())?;
        let returns = returns.map(returns_of).transpose()?;
        let series =
            DailyMeasures::from_variances(&variances, returns.as_ref(), whole_day.as_ref());
        Ok(Self {
            measure_name: format!("the column {}", column.name()),
            column: Some(column.name().to_lowercase()),
            measure_covers_night: None,
            returns_miss_night,
            ..Self::of(data, series, None)
        })
    }

    fn realized(
        data: &Dataset,
        measure: Measure,
        before: Option<Before<'_>>,
    ) -> Result<Self, Error> {
        let (sessions, overnight) = (data.trading_days()?, measure == Measure::WholeDay);
        let (feed, close) = (before.map(|each| each.feed), before.and_then(|each| each.close));
        // A day or two may be too few to show which end of its bar a stamp marks.
        let stamp = feed
            .and_then(|feed| feed.stamped_at_end)
            .map(|end| if end { Stamp::End } else { Stamp::Start });
        let other = |stamp: &Stamp| sessions.series().stamp().is_some_and(|own| own != *stamp);
        let restamped =
            stamp.filter(other).map(|stamp| sessions.series().clone().stamped_at(stamp));
        let sessions = match &restamped {
            Some(series) => TradingDays::new(series, sessions.session())?,
            None => sessions,
        };
        let every = feed.and_then(|feed| feed.every).unwrap_or(Interval::FIVE_MINUTES);
        let (every, usual) =
            (sessions.fitting_interval(every), feed.and_then(|feed| feed.usual_returns));
        let never_closes = sessions.session().never_closes();
        let night = if overnight && !never_closes { " and the night" } else { "" };
        let series = DailyMeasures::from_sessions_after(&sessions, every, overnight, close, usual)?;
        Ok(Self {
            measure_name: format!("the realized variance of {every} returns{night}"),
            measure_covers_night: Some(overnight || never_closes),
            every: Some(every),
            ..Self::of(data, series, Some(measure))
        })
    }

    /// How these days were read from `data`, for a saved model.
    pub(crate) fn feed(&self, data: &Dataset, beside: &[Dataset]) -> Feed {
        let closes = closes_of(data, beside);
        let last_row =
            self.series.left_out().iter().flatten().chain(self.series.dates().last()).max();
        let close = |back: usize| {
            let closes = closes.as_ref()?;
            let row = closes.dates().binary_search(last_row?).ok()?;
            Some(closes.closes()[row.checked_sub(back)?])
        };
        let is_short = self.series.short_last_day().is_some();
        let unfinished =
            is_short || (self.every.is_some() && last_row != self.series.dates().last());
        Feed {
            symbol: symbol_of(data).map(str::to_owned),
            content: content_of(data).to_owned(),
            column: self.column.clone(),
            measure: self.measure.map(flag_text),
            measure_name: self.measure_name.clone(),
            measure_covers_night: self.measure_covers_night,
            round_the_clock: self.round_the_clock,
            returns_miss_night: self.returns_miss_night,
            session: data.session().map(ToString::to_string),
            stamped_at_end: data
                .intraday()
                .and_then(|series| series.stamp())
                .map(|stamp| stamp == Stamp::End),
            last_second: seconds_in_session(data).map(|[_, last]| last),
            every: self.every,
            usual_returns: self.series.usual_returns(),
            periods_per_year: Some(data.periods_per_year().get()),
            last_date: last_row.copied(),
            last_price: close(0),
            previous_price: close(1).filter(|_| unfinished),
            last_is_short: is_short,
            halted: self.series.ends_in_halt(),
            fitted_days: self.len(),
            fitted_to: self.series.dates().last().copied(),
            ..Feed::default()
        }
    }

    /// Whether a row is a day of a market that closes for the night.
    pub(crate) fn has_nights(&self) -> bool {
        self.period == "day" && !self.round_the_clock
    }

    /// What a title says of returns from close to close.
    pub(crate) fn night_included(&self) -> &'static str {
        if self.has_nights() { ", the night included" } else { "" }
    }

    /// A sentence on a last day that was scaled up, if it was.
    pub(crate) fn short_day_note(&self) -> Option<String> {
        let (share, day) =
            (words::percent(self.series.short_last_day()?), self.label(self.len() - 1));
        Some(format!(
            "The last day, {day}, had {share} of the usual returns, so its variance is scaled up to a full day's."
        ))
    }

    fn flaws(&self, data: &Dataset, beside: &[Dataset]) -> Vec<Warning> {
        let (days, skipped, left_out) =
            (&self.series, self.series.skipped(), self.series.left_out());
        let uses = [
            Aspect::Closes,
            if self.measure == Some(Measure::Range) { Aspect::Ranges } else { Aspect::Clock },
        ];
        let since = days.dates().first().copied().unwrap_or(Date::MIN);
        let when = left_out
            .iter()
            .flatten()
            .max()
            .map_or(String::new(), |date| format!(" (the last is {date})"));
        let period = self.period;
        let count = words::count(left_out.len(), self.period);
        [
            Data.of([data].into_iter().chain(beside).flat_map(|data| data.warnings_since(&uses, since))),
            LeftOut.when(skipped > 0, format!("left out the first {skipped} {period}s, which end in a stretch without highs and lows; --measure returns uses every close")),
            LeftOut.when(!left_out.is_empty(), format!("left out {count} for being flat, much shorter than the rest, or without a value{when}")),
        ]
        .concat()
    }

    fn unit_warning(&self, beside: &[Dataset]) -> Vec<Warning> {
        let days = &self.series;
        let ratio =
            stats::dot(days.returns(), days.returns()) / days.variances().iter().sum::<f64>();
        let both = !beside.is_empty() && !days.variances().is_empty() && !days.returns().is_empty();
        Data.when(both && !(0.2..5.0).contains(&ratio), format!(
                "the squared returns are {} times the variances: check that the two columns share a unit, and that the variances are daily ones",
                significant(ratio, 2)
            ))
    }

    pub(crate) fn len(&self) -> usize {
        self.series.len()
    }

    pub(crate) fn history(&self) -> Result<History<'_>, Error> {
        Ok(History::from_measures(&self.series)?.with_regressors(&self.regressors)?)
    }

    /// Why there can be no value at risk, if there cannot.
    pub(crate) fn lacks_risk(&self) -> Option<&'static str> {
        if self.series.returns().is_empty() {
            return Some("there is no value at risk without returns: add --return-column");
        }
        (self.returns_miss_night && self.series.whole_day_returns().is_empty()).then_some(
            "there is no value at risk, since these returns start at the open and it must cover the night",
        )
    }

    /// A day's date, or its number from 1.
    pub(crate) fn label(&self, day: usize) -> String {
        self.series.dates().get(day).map_or(format!("row {}", day + 1), Date::to_string)
    }
}
