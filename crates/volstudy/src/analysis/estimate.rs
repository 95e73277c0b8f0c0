//! Close and range estimators.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use volcore::{DailySeries, DailyVolatility, Estimator, Volatility, VolatilityEstimate};
use volio::{Aspect, Content, Dataset};
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series};

use super::cone::Cone;
use super::{Analysis, influence, with_convention};
use crate::{Cell, Error, Section, Table, plots, words};

const ESTIMATORS: [(Estimator, &str); 5] = [
    (Estimator::CloseToClose, "close_to_close"),
    (Estimator::Parkinson, "parkinson"),
    (Estimator::GarmanKlass, "garman_klass"),
    (Estimator::RogersSatchell, "rogers_satchell"),
    (Estimator::YangZhang, "yang_zhang"),
];

/// The window of the figure and of "now", about a month, unless one is set.
const MONTH: usize = 21;

/// Annualised volatility by five estimators, its history, and the volatility cone.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Estimates {
    window: Option<usize>,
    last: Option<usize>,
}

impl Estimates {
    /// Also gives each estimator over a rolling window of this many bars, as the main table.
    pub fn window(mut self, bars: impl Into<Option<usize>>) -> Self {
        self.window = bars.into();
        self
    }

    /// Uses only the last bars. The cone still shows the whole history.
    pub fn last(mut self, bars: impl Into<Option<usize>>) -> Self {
        self.last = bars.into();
        self
    }
}

type Rolling = Vec<Option<f64>>;

fn rolling(
    settings: DailyVolatility,
    series: &DailySeries,
    window: usize,
) -> Result<Rolling, Error> {
    Ok(settings
        .rolling(series, window)?
        .into_iter()
        .map(|day| day.map(Volatility::annualised))
        .collect())
}

/// Returns as a price path, so that close-to-close applies to them.
fn daily(data: &Dataset) -> Result<(DailySeries, bool), Error> {
    let Content::Returns(column) = data.content() else { return Ok((data.daily()?, true)) };
    let mut level = 0.0;
    let levels = column.values().iter().map(|r| {
        level += r;
        level
    });
    let closes: Vec<f64> = std::iter::once(0.0).chain(levels).map(f64::exp).collect();
    let dates =
        column.dates().and_then(|dates| Some([&[dates[0].yesterday().ok()?], dates].concat()));
    let dated = dates.and_then(|dates| DailySeries::from_closes(dates, closes.clone()).ok());
    match dated {
        Some(series) => Ok((series, true)),
        None => Ok((
            DailySeries::from_closes(
                volcore::weekdays(jiff::civil::Date::ZERO, closes.len()),
                closes,
            )?,
            false,
        )),
    }
}

impl Analysis for Estimates {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        if self.last.is_some_and(|last| last < 3) {
            return Err(Error::InvalidSetting("--last must be at least 3".to_owned()));
        }
        let (series, dated) = daily(data)?;
        let last = self.last.unwrap_or(series.len()).min(series.len());
        let first = series.len() - last;
        let settings = ESTIMATORS
            .map(|(each, _)| DailyVolatility::new(each).periods_per_year(data.periods_per_year()));
        let close = settings[0].last(last).compute(&series)?.annualised();
        let found = settings.map(|each| each.last(last).compute(&series).ok());

        let mut result: Map<String, Value> = ESTIMATORS
            .iter()
            .zip(&found)
            .map(|((_, key), each)| ((*key).to_owned(), json!(each.map(|e| e.annualised()))))
            .collect();
        result.insert("bars".to_owned(), last.into());
        let cone = Cone::new(settings[0], &series);
        result.insert("cone".to_owned(), cone.to_json());
        let mut tables = vec![summary(&found, last)];
        if let Some(window) = self.window {
            if !dated {
                return Err(Error::unsuitable("a rolling window needs one date for each row"));
            }
            let columns = settings
                .iter()
                .map(|each| rolling(*each, &series, window))
                .collect::<Result<Vec<_>, _>>()?;
            let (table, rows) = rolling_rows(&series, &columns, first.max(window - 1), window);
            tables.insert(0, table);
            result.insert("rolling".to_owned(), rows);
        }
        let now =
            (last > 2 * MONTH).then(|| settings[0].last(MONTH).compute(&series).ok()).flatten();
        let unit = if super::periods_are_days(data) { "days" } else { "bars" };
        let now = now.map(|now| now.of_these_days());
        let finding = finding(close, (last, unit), now, cone.rank(MONTH));
        result.insert("now".to_owned(), json!(now));
        let own = ESTIMATORS
            .iter()
            .zip(&found)
            .map(|((_, key), each)| (*key, json!(each.map(|e| e.of_these_days()))));
        result.insert("of_these_days".to_owned(), own.collect());
        let hangs = settings.iter().zip(&found).find_map(|(each, found)| {
            let days = series.dates().iter().zip(each.each_day(&series)).skip(first);
            let days = days.filter_map(|(date, variance)| Some((*date, variance?)));
            let (dates, variances): (Vec<_>, Vec<_>) = days.skip(usize::from(first > 0)).unzip();
            let dates = if dated && data.first_and_last().is_some() { &dates[..] } else { &[] };
            influence::of_mean_variance(found.as_ref()?.annualised().value(), &variances, dates)
        });

        let mut section = Section::new("Volatility", finding, result.into());
        section = tables.into_iter().chain(cone.table()).fold(section, Section::with_table);
        let history = dated
            .then(|| {
                history(
                    &settings,
                    &series,
                    first,
                    self.window.unwrap_or(MONTH.min(last / 2).max(3)),
                )
            })
            .flatten();
        section = history.into_iter().chain(cone.figure()).fold(section, Section::with_figure);
        let uses = [Aspect::Closes, Aspect::Opens, Aspect::Ranges];
        Ok(with_convention(section, data)
            .with_note("The errors are those of the long-run level about which volatility moves, and allow for its clusters. What these very bars had is known better: see the last column.")
            .with_warnings(data.warnings_since(&uses, series.dates()[first]))
            .with_warnings(hangs)
            .with_warnings(shortfalls(&found, last))
            .with_warnings(self.last.filter(|asked| *asked > last).map(|asked| {
                format!("--last {asked} asks for more than the {last} bars there are")
            }))
            .with_warnings((close.value() == 0.0).then_some("the close never changes")))
    }
}

fn finding(
    whole: Estimate,
    (bars, unit): (usize, &str),
    now: Option<Estimate>,
    rank: Option<f64>,
) -> String {
    let [value, low, high] = [whole.value(), whole.low(), whole.high()].map(words::percent);
    let level = format!("95% confidence interval for its long-run level: {low} to {high}");
    let Some(now) = now else {
        return format!(
            "Close-to-close volatility is {value} a year, over {bars} {unit} ({level})."
        );
    };
    let rank = rank
        .map(|rank| format!(", which exceeds {:.0}% of such spells in this file", 100.0 * rank));
    format!(
        "Over the last {MONTH} {unit} volatility was {} a year{}. Over all {bars} {unit} it was {value} ({level}).",
        words::percent_with_interval(now),
        rank.unwrap_or_default()
    )
}

fn summary(found: &[Option<VolatilityEstimate>], bars: usize) -> Table {
    let row = |((estimator, key), found): (&(Estimator, &str), &Option<VolatilityEstimate>)| {
        let volatility = Cell::percent(found.map(|found| found.annualised()));
        [
            (*key).into(),
            volatility,
            found.map_or(0, |found| found.observations()).into(),
            estimator.covers_night().into(),
            Cell::percent(found.map(|found| found.of_these_days())),
        ]
    };
    Table::new(
        format!("Annualised volatility over {bars} bars"),
        ["estimator", "volatility", "observations", "covers_night", "of_these_days"],
    )
    .with_rows(ESTIMATORS.iter().zip(found).map(row))
}

/// Says which estimators had to do without some or all of the bars.
fn shortfalls(found: &[Option<VolatilityEstimate>], bars: usize) -> Vec<String> {
    let names = |keep: &dyn Fn(Option<usize>) -> bool| {
        let kept = ESTIMATORS
            .iter()
            .zip(found)
            .filter(|(_, found)| keep(found.map(|found| found.observations())));
        Some(kept.map(|((estimator, _), _)| estimator.to_string()).collect::<Vec<_>>().join(", "))
            .filter(|names| !names.is_empty())
    };
    let absent = names(&|used| used.is_none())
        .map(|names| format!("no value for {names}: the file lacks usable opens, highs or lows"));
    let partial = names(&|used| used.is_some_and(|used| used + 1 < bars))
        .map(|names| format!("{names}: bars that lack a usable open, high or low are left out, so these cover other days than close-to-close"));
    absent.into_iter().chain(partial).collect()
}

fn rolling_rows(
    series: &DailySeries,
    columns: &[Rolling],
    first: usize,
    window: usize,
) -> (Table, Value) {
    let keys = ESTIMATORS.map(|(_, key)| key);
    let mut table = Table::new(
        format!("Annualised volatility over a rolling window of {window} bars"),
        ["date"].into_iter().chain(keys),
    );
    let mut rows = Vec::new();
    for (day, date) in series.dates().iter().enumerate().skip(first) {
        table.push(
            std::iter::once((*date).into())
                .chain(columns.iter().map(|column| Cell::percent(column[day]))),
        );
        let fields =
            keys.iter().zip(columns).map(|(key, column)| ((*key).to_owned(), json!(column[day])));
        rows.push(Value::Object(
            std::iter::once(("date".to_owned(), json!(date))).chain(fields).collect(),
        ));
    }
    (table, rows.into())
}

fn history(
    settings: &[DailyVolatility],
    series: &DailySeries,
    first: usize,
    window: usize,
) -> Option<Figure> {
    let days = || plots::day_numbers(&series.dates()[first..]);
    let mut volatility = Panel::new(Axis::dates(), Axis::log("volatility (% a year)"))
        .title(format!("Over a rolling {window} bars"));
    for (each, (estimator, _)) in settings.iter().zip(ESTIMATORS).take(2) {
        let values = rolling(*each, series, window).ok()?.split_off(first);
        if values.iter().any(Option::is_some) {
            let line = values.iter().map(|value| value.map_or(f64::NAN, |value| 100.0 * value));
            volatility = volatility.series(Series::line(estimator.to_string(), days(), line));
        }
    }
    let closes = &series.closes()[first..];
    let [low, high] = volnum::stats::quantiles(closes, [0.0, 1.0]);
    let axis = if high > 6.0 * low { Axis::log("close") } else { Axis::linear("close") };
    let price = Panel::new(Axis::dates(), axis)
        .title("Price")
        .series(Series::line("", days(), closes.iter().copied()).grey());
    Some(Figure::new("Price and volatility through time").panel(price).panel(volatility))
}
