//! How a file was read, and what is wrong with it.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use volio::{Aspect, Content, Dataset, Flaw, Layout};
use volplot::{Axis, Figure, Panel, Series};

use super::Analysis;
use crate::{Cell, Error, Section, Table, plots, words};

/// The most points in the figure.
const POINTS: usize = 3000;
const ASPECTS: [Aspect; 4] = [Aspect::Closes, Aspect::Opens, Aspect::Ranges, Aspect::Clock];

/// The layout of a file as it was read, and its flaws by line.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Inspect {
    lines: bool,
}

impl Inspect {
    /// Makes the main table a list of every flawed stretch of lines, up to 1,000 of each kind.
    pub fn lines(mut self, lines: bool) -> Self {
        self.lines = lines;
        self
    }

    /// The layout and extent of an option chain, which is no series: one table for each file.
    ///
    /// # Errors
    /// If there is no table, or the rows' dates cannot be read.
    pub fn run_chain(&self, tables: &[volio::Table]) -> Result<Section, Error> {
        let first = tables.first().ok_or_else(|| Error::unsuitable("there is no table"))?;
        let mut dates = std::collections::BTreeSet::new();
        for table in tables {
            match table.row_dates() {
                Err(volio::Error::Missing(_)) => {}
                found => dates.extend(found?),
            }
        }
        let rows: usize = tables.iter().map(volio::Table::len).sum();
        let finding = format!(
            "Read an option chain of {} on {}.",
            words::count(rows, "row"),
            words::count(dates.len(), "date")
        );
        let facts = json!({
            "kind": "option chain",
            "rows": rows,
            "skipped": 0,
            "first": dates.first(),
            "last": dates.last(),
            "first_close": null,
            "last_close": null,
            "columns": first.names().join(", "),
        });
        Ok(summary(finding, facts, first.layout(), &[], None)
            .with_note("volkit implied gives each quote's status, and volkit calibrate counts those that it leaves out.")
            .with_warnings(["an option chain has no first or last close"]))
    }
}

impl Analysis for Inspect {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let flaws = data.flaws();
        let (first, last) = data.first_and_last().unzip();
        let (first_close, last_close) = data.first_and_last_close();
        let mut facts = json!({
            "kind": kind(data),
            "rows": data.rows(),
            "skipped": data.skipped(),
            "first": first,
            "last": last,
            "first_close": first_close,
            "last_close": last_close,
            "adjusted": data.is_adjusted(),
            "periods_per_year": data.periods_per_year(),
        });
        let mut warnings = data.warnings(&ASPECTS);
        if let Some(series) = data.intraday() {
            facts["bar_length"] = json!(series.bar_length());
            facts["stamp"] = json!(series.stamp());
            facts["session"] = json!(data.session());
            let days = data.trading_days().map(|days| days.len());
            facts["days"] = json!(days.as_ref().unwrap_or(&0));
            warnings.extend(days.err().map(|error| error.problem().cause().to_owned()));
        }
        if first.is_none() && data.column().is_some() {
            warnings.push("the rows have no dates, so there is no first or last one".to_owned());
        }
        let span = first
            .zip(last)
            .map(|(first, last)| format!(" from {first} to {last}"))
            .unwrap_or_default();
        let found = in_brief(&flaws);
        let finding =
            format!("Read {} of {}{span}. {found}", words::count(data.rows(), "row"), kind(data));
        let mut section =
            summary(finding, facts, data.layout(), &flaws, self.lines.then(|| places(&flaws)));
        if data.is_adjusted() {
            section = section.with_note("The first and last close are shown unadjusted.");
        }
        Ok(section.with_figure(figure(data)).with_warnings(warnings))
    }
}

/// The first few flaws, each without its remedy and its lines.
fn in_brief(flaws: &[Flaw]) -> String {
    const NAMED: usize = 4;
    let heads = flaws
        .iter()
        .take(NAMED)
        .filter_map(|flaw| flaw.message().split(": ").next()?.split(", ").next());
    let heads = heads.collect::<Vec<_>>().join("; ");
    match flaws.len() {
        0 => "No flaw was found.".to_owned(),
        1..=NAMED => format!("Found {heads}."),
        kinds => {
            format!("Found {heads}; and {} of flaw.", words::count(kinds - NAMED, "more kind"))
        }
    }
}

fn kind(data: &Dataset) -> String {
    match data.content() {
        Content::Daily(series) if series.bars().is_empty() => "daily closes".to_owned(),
        Content::Daily(_) => "daily bars".to_owned(),
        Content::Intraday(series) => match (series.bar_length(), series.resolution()) {
            (Some(length), _) => format!("{length} bars"),
            (None, Some(step)) => format!("prices {step} apart"),
            (None, None) => "ticks".to_owned(),
        },
        Content::Returns(_) => "returns".to_owned(),
        Content::Variances(_) => "variances".to_owned(),
        _ => "raw numbers".to_owned(),
    }
}

/// A section whose result and tables hold the same `facts`, layout and flaws.
fn summary(
    finding: String,
    mut facts: Value,
    layout: &Layout,
    flaws: &[Flaw],
    lead: Option<Table>,
) -> Section {
    let cell = |value: &Value| match value {
        Value::String(text) => text.clone().into(),
        Value::Bool(yes) => (*yes).into(),
        Value::Null => Cell::Missing,
        number => number.to_string().into(),
    };
    let extent = facts
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, value)| [name.as_str().into(), cell(value)]);
    let reading = Table::new("How it was read", ["fact", "value"])
        .with_rows(extent)
        .with_rows(layout.iter().map(|(name, value)| [name.into(), value.into()]));
    let overview = |flaw: &Flaw| {
        let (first, last) = (flaw.places().first(), flaw.places().last());
        let [from, to] = [
            first.and_then(|place| Some(place.dates()?.0)),
            last.and_then(|place| Some(place.dates()?.1)),
        ];

        [
            json!(flaw.kind()).as_str().into(),
            flaw.count().into(),
            first.map(|place| *place.lines().start()).into(),
            from.into(),
            to.into(),
        ]
    };
    let listed = Table::new("Flaws", ["flaw", "count", "first_line", "from", "to"])
        .with_rows(flaws.iter().map(overview));
    facts["layout"] = json!(layout);
    facts["flaws"] = json!(flaws);
    let tables = lead.into_iter().chain([reading]).chain((!flaws.is_empty()).then_some(listed));
    let section = tables.fold(Section::new("The data", finding, facts), Section::with_table);
    // The flaws that can change a result are told as warnings.
    let harmless =
        flaws.iter().filter(|flaw| !ASPECTS.iter().any(|&aspect| flaw.kind().touches(aspect)));
    harmless.fold(section, |section, flaw| section.with_note(format!("{}.", flaw.message())))
}

fn places(flaws: &[Flaw]) -> Table {
    let mut table =
        Table::new("Flawed lines", ["flaw", "in_file", "first_line", "last_line", "from", "to"]);
    for flaw in flaws {
        let name = json!(flaw.kind());
        for place in flaw.places() {
            let ((first, last), (from, to)) = (place.lines().into_inner(), place.dates().unzip());
            table.push([
                name.as_str().into(),
                place.file().into(),
                first.into(),
                last.into(),
                from.into(),
                to.into(),
            ]);
        }
    }
    table
}

/// The series itself. Of a long one it draws each stretch's extremes, so that a spike still shows.
fn figure(data: &Dataset) -> Figure {
    let dated = data.first_and_last().is_some();
    let (values, dates) = match (data.content(), data.column()) {
        (Content::Daily(series), _) => (series.closes(), Some(series.dates())),
        (Content::Intraday(series), _) => (series.closes(), None),
        (_, column) => (
            column.map_or(&[][..], |column| column.values()),
            column.and_then(|column| column.dates()),
        ),
    };
    let position = |row: usize| match (
        dates.filter(|_| dated),
        data.intraday().and_then(|series| series.datetime(row)),
    ) {
        (Some(dates), _) => plots::day_numbers(&dates[row..=row]).sum(),
        (None, Some(stamp)) => {
            plots::day_numbers(&[stamp.date()]).sum::<f64>()
                + stamp.time().duration_since(jiff::civil::Time::MIN).as_secs_f64() / 86_400.0
        }
        (None, None) => row as f64 + 1.0,
    };
    let stretch = values.len().div_ceil(POINTS / 2).max(1);
    let extremes = |start: usize| {
        let (rows, order) = (start..values.len().min(start + stretch), |a: &usize, b: &usize| {
            values[*a].total_cmp(&values[*b])
        });
        [rows.clone().min_by(order), rows.max_by(order)]
    };
    let mut rows: Vec<usize> =
        (0..values.len()).step_by(stretch).flat_map(extremes).flatten().collect();
    rows.sort_unstable();
    rows.dedup();
    let (least, most) = values
        .iter()
        .fold((f64::MAX, f64::MIN), |(least, most), &value| (least.min(value), most.max(value)));
    let label = data
        .column()
        .map_or(if data.is_adjusted() { "adjusted price" } else { "price" }, |column| {
            column.name()
        });
    let y = if least > 0.0 && most > 20.0 * least { Axis::log(label) } else { Axis::linear(label) };
    let line = Series::line(
        "",
        rows.iter().map(|&row| position(row)),
        rows.iter().map(|&row| values[row]),
    );
    let panel = Panel::new(if dated { Axis::dates() } else { Axis::linear("row") }, y).series(line);
    Figure::new("The data").caption(format!("The {} as they were read.", kind(data))).panel(panel)
}
