use volio::{Content, Dataset, Flaw};
use volplot::{Axis, Figure, Panel, Series};

use super::Inspection;
use super::compute::ASPECTS;
use crate::WarningKind::{Data, Unavailable};
use crate::settings::flag_text;
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

/// A series up to this long is drawn whole, which is over a century of days.
const WHOLE: usize = 30_000;
/// A longer one is cut into this many stretches.
const STRETCHES: usize = 2500;

impl Present for Inspection<'_> {
    fn warnings(&self) -> Vec<Warning> {
        let Some(data) = self.data else {
            return [
                Unavailable.of(["an option chain has no first or last close"]),
                Unavailable.when(self.quote_dates == 0, "nothing gives the date of the quotes; where the expiries are dates, volkit implied and volkit calibrate need --date"),
            ]
            .concat();
        };
        let uncut = data.intraday().and_then(|_| data.trading_days().err());
        let undated = self.first.is_none() && data.column().is_some();
        [
            Data.of(data.warnings(&ASPECTS)),
            Data.of(uncut.as_ref().map(|error| error.problem().cause())),
            Unavailable.when(undated, "the rows have no dates, so there is no first or last one"),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { kind, flaws, .. } = self;
        let rows = words::count(self.rows, "row");
        let span =
            self.first().zip(self.last()).map(|(first, last)| format!(" from {first} to {last}"));
        let finding = match self.data {
            Some(_) => {
                format!("Read {rows} of {kind}{}. {}", span.unwrap_or_default(), in_brief(flaws))
            }
            None if self.quote_dates == 0 => format!("Read an option chain of {rows}."),
            None => format!(
                "Read an option chain of {rows} on {}.",
                words::count(self.quote_dates, "date")
            ),
        };
        // The flaws that can change a result are told as warnings.
        let harmless =
            flaws.iter().filter(|flaw| !ASPECTS.iter().any(|&aspect| flaw.kind().touches(aspect)));
        Ok(Section::of("The data", finding, self)
            .with_tables(self.lines.then(|| places(flaws)))
            .with_table(self.reading())
            .with_tables((!flaws.is_empty()).then(|| overview(flaws)))
            .with_figures(self.data.map(|data| figure(data, kind)))
            .with_notes(harmless.map(|flaw| format!("{}.", flaw.message())))
            .with_notes((self.adjusted == Some(true)).then_some("The first and last close are shown unadjusted."))
            .with_notes(self.data.is_none().then_some("volkit implied gives each quote's status, and volkit calibrate counts those that it leaves out.")))
    }
}

impl Inspection<'_> {
    fn reading(&self) -> Table {
        let mut facts: Vec<(&str, Cell)> = vec![
            ("kind", self.kind().into()),
            ("rows", self.rows.to_string().into()),
            ("skipped", self.skipped.to_string().into()),
            ("first", self.first.clone().into()),
            ("last", self.last.clone().into()),
            ("first_close", self.first_close.map(flag_text).into()),
            ("last_close", self.last_close.map(flag_text).into()),
        ];
        facts.extend(self.adjusted.map(|adjusted| ("adjusted", adjusted.into())));
        facts
            .extend(self.periods_per_year.map(|year| ("periods_per_year", flag_text(year).into())));
        if let Some(clock) = &self.clock {
            facts.extend([
                ("bar_length", clock.bar_length.map(flag_text).into()),
                ("stamp", clock.stamp.map(flag_text).into()),
                ("session", clock.session().map(flag_text).into()),
                ("days", clock.days.to_string().into()),
            ]);
        }
        facts.extend(self.columns.clone().map(|names| ("columns", names.into())));
        facts.extend(self.layout.iter().map(|(name, value)| (name, value.into())));
        Table::new("How it was read", ["fact", "value"])
            .with_rows(facts.into_iter().map(|(name, value)| [name.into(), value]))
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

fn overview(flaws: &[Flaw]) -> Table {
    let row = |flaw: &Flaw| {
        let (first, last) = (flaw.places().first(), flaw.places().last());
        [
            flag_text(flaw.kind()).into(),
            flaw.count().into(),
            first.map(|place| *place.lines().start()).into(),
            first.and_then(|place| Some(place.dates()?.0)).into(),
            last.and_then(|place| Some(place.dates()?.1)).into(),
        ]
    };
    Table::new("Flaws", ["flaw", "count", "first_line", "from", "to"])
        .with_dates(&["from", "to"])
        .with_rows(flaws.iter().map(row))
}

fn places(flaws: &[Flaw]) -> Table {
    let mut table =
        Table::new("Flawed lines", ["flaw", "in_file", "first_line", "last_line", "from", "to"])
            .with_dates(&["from", "to"]);
    for flaw in flaws {
        let name = flag_text(flaw.kind());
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

/// The rows to draw: all, or else each stretch's lowest and highest value and, for `prices`, both ends
/// of its largest move. So a spike still shows, and a crash keeps its steepness.
fn drawn_rows(values: &[f64], prices: bool) -> Vec<usize> {
    if values.len() <= WHOLE {
        return (0..values.len()).collect();
    }
    let stretch = values.len().div_ceil(STRETCHES);
    let mut kept = vec![0, values.len() - 1];
    for start in (0..values.len()).step_by(stretch) {
        let rows = start..values.len().min(start + stretch);
        let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        kept.extend(
            [rows.clone().min_by(by_value), rows.clone().max_by(by_value)].into_iter().flatten(),
        );
        let size = |row: &usize| (values[*row] - values[row - 1]).abs();
        let largest =
            rows.filter(|row| prices && *row > 0).max_by(|a, b| size(a).total_cmp(&size(b)));
        kept.extend(largest.into_iter().flat_map(|row| [row - 1, row]));
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

/// The series itself.
fn figure(data: &Dataset, kind: &str) -> Figure {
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
    let rows = drawn_rows(values, data.column().is_none());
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
    let caption = match (rows.len(), values.len()) {
        (drawn, all) if drawn == all => format!("All {all} {kind}, as they were read."),
        (drawn, all) => format!(
            "The {kind}, thinned to {drawn} of {all}. Each run of {} rows keeps its highest and its lowest value{}.",
            all.div_ceil(STRETCHES),
            if data.column().is_none() { ", and its largest move" } else { "" }
        ),
    };
    Figure::new("The data").caption(caption).panel(panel)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_a_crash_in_a_slide_as_one_step() {
        let price = |row: u32| 1e6 - f64::from(row) - if row >= 50_021 { 500.0 } else { 0.0 };
        let rows = drawn_rows(&(0..100_000).map(price).collect::<Vec<_>>(), true);
        assert!(rows.len() < 10_003 && rows.windows(2).any(|pair| pair == [50_020, 50_021]));
        assert_eq!(drawn_rows(&[1.0; WHOLE], true).len(), WHOLE);
    }
}
