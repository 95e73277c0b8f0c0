//! A table's stamps and prices as columns of numbers.

use super::schema::Schema;
use crate::cells::cell::Cell;
use crate::cells::date_format::DateFormat;
use crate::cells::headings::{Role, states_percent};
use crate::cells::number::DecimalMark;
use crate::error::{Error, quoted};
use crate::flaws::Location;
use crate::layout::Layout;
use crate::settings::{Kind, Reader, Unit};
use crate::table::Table;
use crate::time::date_of;

/// What the stamps say of their clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    /// There are no stamps.
    Undated,
    Unnamed,
    /// Counted from 1970.
    Epoch,
    /// Each states its offset.
    Offsets,
}

/// What is known of one file's rows, besides their values.
#[derive(Clone, Debug)]
pub(crate) struct Metadata {
    pub(crate) file: String,
    pub(crate) layout: Layout,
    pub(crate) kind: Kind,
    pub(crate) clock: Clock,
    /// The heading of the analysed column.
    pub(crate) heading: String,
    pub(crate) symbol: Option<String>,
    /// Whether the price is a bar's close, rather than a trade or a quote.
    pub(crate) closes_bars: bool,
    /// Whether a minus sign marks a midpoint, as in CRSP's files.
    pub(crate) signed_midpoints: bool,
    /// Whether the values are still in per cent.
    pub(crate) in_percent: bool,
    pub(crate) assumptions: Vec<String>,
}

/// The rows that have a price. A column that the file lacks is empty, and a missing cell is NaN.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) metadata: Metadata,
    pub(crate) lines: Vec<u32>,
    /// Wall-clock nanoseconds as spelled, until the clock is settled.
    pub(crate) times: Vec<i64>,
    /// Seconds east of Greenwich.
    pub(crate) offsets: Vec<i32>,
    pub(crate) closes: Vec<f64>,
    pub(crate) opens: Vec<f64>,
    pub(crate) highs: Vec<f64>,
    pub(crate) lows: Vec<f64>,
    pub(crate) adjusted: Vec<f64>,
    /// Rows without a price.
    pub(crate) skipped: Vec<Location>,
    /// Lines that are no rows.
    pub(crate) ignored: Vec<Location>,
}

impl Rows {
    pub(crate) fn of(table: &Table, reader: &Reader) -> Result<Self, Error> {
        let schema = &Schema::of(table, reader)?;
        // The rows of the symbol that was asked for. `None` stands for all rows.
        let symbol = schema.symbol.as_ref().filter(|_| reader.symbol.is_some());
        let chosen = symbol.map(|(column, symbol)| &table.groups(*column)[symbol][..]);
        let count = chosen.map_or(table.len(), <[usize]>::len);
        let table_row = |index: usize| chosen.map_or(index, |rows| rows[index]);
        let stamps = |columns| match chosen {
            Some(rows) => table.only(rows).stamps(columns),
            None => table.stamps(columns),
        };
        let moments = schema.stamps.as_ref().map(stamps).transpose()?;
        let prices = schema.prices;
        // A line for a dividend has words where a price would be. They are looked for only once a
        // column has failed, which keeps the reading of a clean one quick.
        let read = |column: Option<usize>| {
            let Some(column) = column else { return Ok(Vec::new()) };
            table.values(column, chosen).or_else(|_| {
                let priced = |index: &usize| {
                    !stands_for_no_value(table.get(table_row(*index), prices.close), schema.kind)
                };
                let indices: Vec<usize> = (0..count).filter(priced).collect();
                let rows: Vec<usize> = indices.iter().map(|index| table_row(*index)).collect();
                let mut values = vec![f64::NAN; count];
                for (index, value) in indices.into_iter().zip(table.values(column, Some(&rows))?) {
                    values[index] = value;
                }
                Ok::<_, Error>(values)
            })
        };
        let mut rows = Self {
            metadata: metadata(table, schema, reader),
            lines: (0..count).map(|index| table.line(table_row(index)) as u32).collect(),
            times: volnum::large_buffer(moments.as_ref().map_or(0, |_| count)),
            offsets: Vec::new(),
            closes: read(Some(prices.close))?,
            opens: read(prices.open)?,
            highs: read(prices.high_low.map(|columns| columns.0))?,
            lows: read(prices.high_low.map(|columns| columns.1))?,
            adjusted: read(prices.adjusted)?,
            skipped: Vec::new(),
            ignored: table
                .ignored_lines()
                .iter()
                .map(|&line| Location { line: line as u32, date: None })
                .collect(),
        };
        for (bid, ask) in rows.closes.iter_mut().zip(read(prices.ask)?) {
            *bid = if *bid > 0.0 && ask > 0.0 { f64::midpoint(*bid, ask) } else { f64::NAN };
        }
        if let Some((column, power)) = prices.factor {
            let adjusted = |(close, factor): (&f64, f64)| {
                if factor > 0.0 { close.abs() * factor.powi(power) } else { f64::NAN }
            };
            rows.adjusted = rows.closes.iter().zip(read(Some(column))?).map(adjusted).collect();
        }
        if let Some(column) = contract_column(table)
            .filter(|column| schema.symbol.as_ref().is_none_or(|symbol| symbol.0 != *column))
        {
            let contract = |index: usize| table.get(table_row(index), column);
            let mut rolls = (1..count).filter(|index| contract(*index) != contract(index - 1));
            if let Some(first) = rolls.next().filter(|_| schema.kind == Kind::Prices) {
                rows.metadata.assumptions.push(format!(
                    "{} changes on {} of the rows, first on line {}: unless the prices are back-adjusted, each roll to another contract is a step that counts as a return",
                    table.label(column), rolls.count() + 1, rows.lines[first]
                ));
            }
        }
        let mut priced = vec![true; count];
        for (index, priced) in priced.iter_mut().enumerate() {
            let moment = moments.as_ref().and_then(|moments| moments[index]);
            let close = rows.closes[index];
            if close.is_nan()
                || rows.adjusted.get(index).is_some_and(|value| value.is_nan())
                || (close == 0.0 && rows.metadata.signed_midpoints)
            {
                *priced = false;
                let date = moment.map(|moment| date_of(moment.wall));
                rows.skipped.push(Location { line: rows.lines[index], date });
            } else if let Some(moment) = moment {
                rows.times.push(moment.wall);
                rows.offsets.extend(moment.offset);
            } else if moments.is_some() {
                return Err(table.undated(table_row(index)));
            }
        }
        if rows.skipped.len() == count {
            return Err(Error::Missing(
                table.problem(format!("{} holds no value", table.label(prices.close))),
            ));
        } else if !rows.skipped.is_empty() {
            retain(&mut rows.lines, &priced);
            rows.prices().into_iter().for_each(|column| retain(column, &priced));
        }
        if moments.is_some() && rows.offsets.len() == rows.times.len() {
            rows.metadata.clock = Clock::Offsets;
        } else if !std::mem::take(&mut rows.offsets).is_empty() {
            rows.metadata.assumptions.push(
                "only some stamps state an offset from UTC, so all are read as they stand".into(),
            );
        }
        Ok(rows)
    }

    /// Rows that were read column by column. `None` if only some stamps state an offset.
    pub(super) fn of_columns(
        mut metadata: Metadata,
        lines: Vec<u32>,
        (times, offsets): (Vec<i64>, Vec<i32>),
        [closes, opens, highs, lows, adjusted]: [Vec<f64>; 5],
        ignored: impl Iterator<Item = usize>,
    ) -> Option<Self> {
        if !offsets.is_empty() {
            metadata.clock = (offsets.len() == times.len()).then_some(Clock::Offsets)?;
        }
        let ignored = ignored.map(|line| Location { line: line as u32, date: None }).collect();
        let skipped = Vec::new();
        Some(Self {
            metadata,
            lines,
            times,
            offsets,
            closes,
            opens,
            highs,
            lows,
            adjusted,
            skipped,
            ignored,
        })
    }

    /// Moves the rows whose close is NaN to `skipped`.
    pub(super) fn skip_unpriced(&mut self) {
        let has_gap = |column: &[f64]| volnum::search::par_first(column, f64::is_nan).is_some();
        if !has_gap(&self.closes) && !has_gap(&self.adjusted) {
            return;
        }
        let (kept, unpriced): (Vec<usize>, Vec<usize>) = (0..self.len()).partition(|&row| {
            !self.closes[row].is_nan() && !self.adjusted.get(row).is_some_and(|it| it.is_nan())
        });
        self.skipped.extend(unpriced.into_iter().map(|row| Location {
            line: self.lines[row],
            date: self.times.get(row).map(|time| date_of(*time)),
        }));
        self.select(&kept);
    }

    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn prices(&mut self) -> [&mut Vec<f64>; 5] {
        [&mut self.closes, &mut self.opens, &mut self.highs, &mut self.lows, &mut self.adjusted]
    }

    /// Keeps the rows at `indices`, in that order.
    pub(crate) fn select(&mut self, indices: &[usize]) {
        fn pick<T: Copy>(column: &mut Vec<T>, indices: &[usize]) {
            if !column.is_empty() {
                *column = indices.iter().map(|&index| column[index]).collect();
            }
        }
        pick(&mut self.lines, indices);
        pick(&mut self.times, indices);
        pick(&mut self.offsets, indices);
        self.prices().into_iter().for_each(|column| pick(column, indices));
    }
}

/// Whether the cell of the analysed column marks a row that has no value: it is empty, it tells of a
/// dividend or a split, or it is one of the letters by which CRSP says why a return is missing.
fn stands_for_no_value(cell: Cell<'_>, kind: Kind) -> bool {
    let text = cell.text().to_lowercase();
    let letter =
        matches!(text.trim_start_matches('.').as_bytes(), [b'a'..=b'e' | b's' | b't' | b'p']);
    cell.is_missing()
        || text.contains("dividend")
        || text.contains("split")
        || (letter && kind == Kind::Returns)
}

/// The column that names each row's futures contract.
pub(super) fn contract_column(table: &Table) -> Option<usize> {
    table.find(&[
        "contract",
        "contract month",
        "contract name",
        "delivery month",
        "expiry",
        "expiration",
    ])
}

fn retain<T>(column: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    column.retain(|_| kept.next() == Some(&true));
}

pub(super) fn metadata(table: &Table, schema: &Schema, reader: &Reader) -> Metadata {
    let prices = schema.prices;
    let name = |column: usize| match table.names()[column].as_str() {
        "" => format!("column {}", column + 1),
        name => name.replace(char::is_control, " "),
    };
    let mut layout = table.layout().clone();
    let mut note = |fact: &'static str, column: Option<usize>| {
        column.into_iter().for_each(|column| layout.set(fact, name(column)))
    };
    note("date", schema.stamps.as_ref().map(|stamps| stamps.date));
    note("time", schema.stamps.as_ref().and_then(|stamps| stamps.time));
    note("open", prices.open);
    note("high", prices.high_low.map(|columns| columns.0));
    note("low", prices.high_low.map(|columns| columns.1));
    note("close", Some(prices.close));
    note(
        "adjusted_close",
        prices
            .adjusted
            .or(Some(prices.close).filter(|&close| table.role(close) == Some(Role::AdjustedClose))),
    );
    if (0..table.names().len())
        .any(|column| table.get(0, column).text().eq_ignore_ascii_case("simulated"))
    {
        layout.set("origin", "simulated");
    }
    if let Some((factor, power)) = prices.factor {
        let sign = if power < 0 { '/' } else { '×' };
        layout.set("adjusted_close", format!("{} {sign} {}", name(prices.close), name(factor)));
    }
    if let Some(ask) = prices.ask {
        layout.set("close", format!("midpoint of {} and {}", name(prices.close), name(ask)));
    }
    if let Some((_, symbol)) = &schema.symbol {
        layout.set("symbol", symbol.replace(char::is_control, " "));
    }
    if let Some(stamps) = &schema.stamps {
        layout.set("date_format", stamps.format.describe());
    }
    let (mark, sure) = table.decimal_mark(prices.close);
    let mark = if mark == DecimalMark::Point { "point" } else { "comma" };
    layout.set("decimal_mark", mark);
    let mut assumptions = Vec::new();
    if !sure {
        let example = quoted(table.spelled(prices.close).next().unwrap_or_default());
        assumptions.push(format!("the mark in numbers such as {example} could be a decimal or a thousands mark; they are read with a decimal {mark} (--decimal-mark chooses)"));
    }
    if reader.kind.is_none() && schema.kind != Kind::Prices {
        let kind = if schema.kind == Kind::Returns { "returns" } else { "variances" };
        assumptions.push(format!(
            "{} is read as {kind}, as its heading suggests (--kind chooses)",
            table.label(prices.close)
        ));
    }
    // A cell that ends in its own per cent sign is a fraction already.
    let in_percent = matches!(schema.kind, Kind::Returns | Kind::Variance)
        && table.share(prices.close, &|cell| cell.text().contains('%')) < 0.5
        && reader.unit.map_or_else(
            || states_percent(&table.names()[prices.close]),
            |unit| unit == Unit::Percent,
        );
    if in_percent {
        layout.set("unit", "percent");
    }
    if in_percent && reader.unit.is_none() {
        assumptions.push(format!(
            "{} is read as per cent, as its heading states (--unit chooses)",
            table.label(prices.close)
        ));
    }
    Metadata {
        in_percent,
        file: table.source().name().to_owned(),
        layout,
        kind: schema.kind,
        clock: match schema.stamps.as_ref().map(|stamps| &stamps.format) {
            None => Clock::Undated,
            Some(DateFormat::Epoch(_)) => Clock::Epoch,
            Some(_) => Clock::Unnamed,
        },
        heading: name(prices.close),
        symbol: schema.symbol.as_ref().map(|(_, symbol)| symbol.clone()),
        closes_bars: prices.open.is_some()
            || prices.high_low.is_some()
            || matches!(table.role(prices.close), Some(Role::Close | Role::AdjustedClose)),
        signed_midpoints: schema.kind == Kind::Prices && table.simple_names[prices.close] == "prc",
        assumptions,
    }
}
