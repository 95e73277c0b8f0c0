//! Joins, orders and checks rows, and builds the series.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use volcore::{DailySeries, Interval, IntradaySeries, PeriodsPerYear, Stamp, weekdays};

use super::bars::{Validator, adjust};
use super::clock::{is_daily, to_dates, to_instants};
use super::placeholders;
use super::rows::{Clock, Rows};
use crate::dataset::{Column, Content, Dataset, Provenance};
use crate::error::{Error, Problem, quoted};
use crate::flaws::{Files, Findings, FlawKind, Location};
use crate::limits;
use crate::sample::evenly_spaced;
use crate::settings::{Duplicates, Kind, Reader};
use crate::source::Source;
use crate::time::{DAY, MINUTE, date_of, timestamp, wall_of};

pub(crate) fn assemble(
    mut source: Source,
    parts: Vec<Rows>,
    reader: &Reader,
) -> Result<Dataset, Error> {
    let name = source.name().to_owned();
    let (mut rows, files) = join(&name, parts)?;
    if let Some(wanted) = &reader.symbol {
        source.symbol = Some(rows.metadata.symbol.as_ref().unwrap_or(wanted).clone());
    }
    let dated = rows.metadata.clock != Clock::Undated;
    if !reader.shift.is_zero() {
        rows.times.iter_mut().for_each(|time| *time += reader.shift.as_nanos() as i64);
    }
    let daily = !dated || is_daily(&rows.times);
    let zone = if daily {
        to_dates(&mut rows, reader);
        None
    } else {
        to_instants(&mut rows, &files, reader)?
    };
    let mark = |rows: &Rows, row: usize| {
        let wall =
            rows.times.get(row).map(|&time| zone.as_ref().map_or(time, |zone| wall_of(zone, time)));
        Location { line: rows.lines[row], date: wall.map(date_of) }
    };
    let mut findings = Findings::default();
    keep_dates(
        &name,
        &mut rows,
        reader,
        reader.session_tz.as_ref().filter(|_| !daily).or(zone.as_ref()),
    )?;
    let bars = rows.metadata.closes_bars || reader.stamp.is_some();
    if volnum::search::par_first_pair(&rows.times, |time, next| time >= next).is_some() {
        sort(&mut rows, &mut findings, &mark);
        if (daily || bars) && rows.metadata.kind != Kind::Raw {
            drop_duplicates(&mut rows, &files, reader.duplicates, daily, &mut findings, &mark)?;
        }
    }
    findings.extend(FlawKind::NoPrice, rows.skipped.iter().copied());
    findings.extend(FlawKind::IgnoredLine, rows.ignored.iter().copied());
    let placeholders = placeholders::leave_out(&mut rows, daily, &mut findings, &mark)?;
    if rows.metadata.in_percent {
        let divisor = if rows.metadata.kind == Kind::Variance { 1e4 } else { 1e2 };
        rows.closes.iter_mut().for_each(|value| *value /= divisor);
    }
    let mut validator = Validator { files: &files, findings: &mut findings, mark: &mark };
    validator.closes(&mut rows)?;
    validator.opens_and_ranges(&mut rows, daily);
    let dates: Option<Vec<Date>> = (dated && (daily || rows.metadata.kind != Kind::Prices))
        .then(|| (0..rows.len()).filter_map(|row| mark(&rows, row).date).collect());
    if daily && rows.metadata.layout.get("origin").is_none() {
        validator.copied_opens(
            &rows,
            dates.as_deref().is_some_and(|dates| PeriodsPerYear::infer(dates).get() >= 300.0),
        );
    }
    let closes = [rows.closes[0], rows.closes[rows.len() - 1]];
    let ends =
        dated.then(|| [0, rows.len() - 1].map(|row| spell(&rows, row, daily, zone.as_ref())));
    adjust(&mut rows);

    let Rows { mut metadata, lines, times, closes: values, opens, highs, lows, skipped, .. } = rows;
    let invalid =
        |error: volcore::Error| Error::InvalidValue(Problem::new(&name, error.to_string()));
    let content = match metadata.kind {
        Kind::Prices if daily => {
            let dates = dates.unwrap_or_else(|| {
                metadata.assumptions.push("the rows have no dates, so they are taken as one price each weekday, oldest first, from 2000-01-03".into());
                weekdays(Date::constant(2000, 1, 3), values.len())
            });
            if dates.len() < values.len() {
                return Err(Error::Limit(
                    Problem::new(&name, "there are too many rows to be daily prices")
                        .help("give them dates, or add --raw"),
                ));
            }
            Content::Daily(
                DailySeries::from_closes(dates, values)
                    .and_then(|series| series.with_open_high_low(opens, highs, lows))
                    .map_err(invalid)?,
            )
        }
        Kind::Prices => {
            let whole_bars = !(opens.is_empty() && highs.is_empty()) || reader.stamp.is_some();
            let series = match bar_length(&times)
                .filter(|&length| whole_bars || (bars && !ends_on_the_hour(&times, length)))
            {
                Some(length) => IntradaySeries::from_closes(times, values, length, Stamp::Start),
                None => IntradaySeries::from_ticks(times, values),
            };
            let series = series
                .and_then(|series| series.with_open_high_low(opens, highs, lows))
                .map_err(invalid)?;
            let series = series.in_zone(zone.clone().unwrap_or(TimeZone::UTC));
            let stamp = reader.stamp.unwrap_or_else(|| Stamp::infer(&series));
            metadata
                .layout
                .set("time_zone", zone.as_ref().map_or("not stated".to_owned(), zone_name));
            if metadata.clock == Clock::Unnamed && reader.tz.is_none() && zone.is_some() {
                metadata.assumptions.push("the stamps name no zone, so they are taken to be in the session's (--tz chooses another)".into());
            }
            Content::Intraday(series.stamped_at(stamp))
        }
        Kind::Returns => {
            Content::Returns(Column::new(metadata.heading, dates, values).map_err(invalid)?)
        }
        Kind::Variance => {
            Content::Variances(Column::new(metadata.heading, dates, values).map_err(invalid)?)
        }
        Kind::Raw => Content::Raw(Column::new(metadata.heading, dates, values).map_err(invalid)?),
    };
    let provenance = Provenance {
        layout: metadata.layout,
        assumptions: metadata.assumptions,
        skipped: skipped.len() + placeholders,
        files,
        lines,
        findings,
        ends,
        closes,
    };
    Ok(Dataset::read(source, content, provenance, reader))
}

fn zone_name(zone: &TimeZone) -> String {
    zone.iana_name()
        .map(str::to_owned)
        .or_else(|| zone.to_fixed_offset().ok().map(|offset| format!("UTC{offset}")))
        .unwrap_or_default()
}

/// A row's date, or its stamp, in ISO 8601.
fn spell(rows: &Rows, row: usize, daily: bool, zone: Option<&TimeZone>) -> String {
    let instant = timestamp(rows.times[row]);
    match zone {
        _ if daily => date_of(rows.times[row]).to_string(),
        None => TimeZone::UTC.to_datetime(instant).to_string(),
        Some(zone) if *zone == TimeZone::UTC => instant.to_string(),
        Some(zone) => instant.display_with_offset(zone.to_offset(instant)).to_string(),
    }
}

/// Puts each file oldest first, and the files in the order in which they start.
fn join(name: &str, mut parts: Vec<Rows>) -> Result<(Rows, Files), Error> {
    for part in parts.iter_mut().filter(|part| !part.times.is_empty()) {
        let steps = evenly_spaced(part.len() - 1, 20_000)
            .map(|row| (part.times[row + 1].cmp(&part.times[row])) as i64);
        let newest_first = steps.sum::<i64>() < 0;
        part.metadata
            .layout
            .set("order", if newest_first { "newest first" } else { "oldest first" });
        if newest_first {
            part.select(&(0..part.len()).rev().collect::<Vec<_>>());
        }
    }
    parts.sort_by_key(|part| part.times.first().copied());
    let last_line = |part: &Rows| {
        let marked = part.skipped.iter().chain(&part.ignored).map(|mark| mark.line);
        marked.chain([part.lines[0], part.lines[part.len() - 1]]).max().unwrap_or(0)
    };
    let mut parts = parts.into_iter();
    let mut rows =
        parts.next().ok_or_else(|| Error::Missing(Problem::new(name, "it holds no table")))?;
    let mut files = Files::new(&rows.metadata.file);
    let mut lines_before = last_line(&rows);
    for mut part in parts {
        let difference = match () {
            () if part.metadata.symbol != rows.metadata.symbol => Some("symbol"),
            () if part.metadata.clock != rows.metadata.clock => Some("kind of stamp"),
            () if part.metadata.kind != rows.metadata.kind
                || part.metadata.closes_bars != rows.metadata.closes_bars =>
            {
                Some("kind of column")
            }
            () if part.metadata.in_percent != rows.metadata.in_percent => Some("unit"),
            () if part.adjusted.is_empty() != rows.adjusted.is_empty() => {
                Some("adjustment of closes")
            }
            () if is_daily(&part.times) != is_daily(&rows.times)
                && part.len().min(rows.len()) > 2 =>
            {
                Some("spacing of rows")
            }
            () => None,
        };
        let overlaps = !part.metadata.closes_bars
            && !is_daily(&part.times)
            && part.times.first() < rows.times.last();
        if difference.is_some() || overlaps {
            let fault = difference.map_or("their ticks overlap in time".to_owned(), |what| {
                format!("they differ in {what}")
            });
            let problem = Problem::new(
                &part.metadata.file,
                format!("it cannot be joined to {}: {fault}", rows.metadata.file),
            );
            return Err(Error::Conflict(
                problem.help(
                    "a folder is one history; to analyse its files one by one, name them all",
                ),
            ));
        }
        if rows.len() + part.len() > limits::ROWS {
            return Err(limits::too_many(name, limits::ROWS, "rows"));
        }
        let lines_after =
            lines_before.checked_add(last_line(&part)).ok_or_else(|| limits::too_large(name))?;
        files.push(&part.metadata.file, lines_before);
        let (before, added) = (rows.len(), part.len());
        for (column, more) in rows
            .prices()
            .into_iter()
            .zip(part.prices())
            .filter(|(column, more)| column.len() + more.len() > 0)
        {
            column.resize(before, f64::NAN);
            column.append(more);
            column.resize(before + added, f64::NAN);
        }
        let moved = |mark: &Location| Location { line: mark.line + lines_before, ..*mark };
        rows.lines.extend(part.lines.iter().map(|line| line + lines_before));
        rows.skipped.extend(part.skipped.iter().map(moved));
        rows.ignored.extend(part.ignored.iter().map(moved));
        rows.times.append(&mut part.times);
        rows.offsets.append(&mut part.offsets);
        part.metadata
            .assumptions
            .retain(|assumption| !rows.metadata.assumptions.contains(assumption));
        rows.metadata.assumptions.append(&mut part.metadata.assumptions);
        lines_before = lines_after;
    }
    Ok((rows, files))
}

fn keep_dates(
    name: &str,
    rows: &mut Rows,
    reader: &Reader,
    zone: Option<&TimeZone>,
) -> Result<(), Error> {
    if reader.from.is_none() && reader.to.is_none() {
        return Ok(());
    }
    let wanted = reader.from.unwrap_or(Date::MIN)..=reader.to.unwrap_or(Date::MAX);
    // A session that opens the evening before belongs to the next date.
    let opens_early = reader.session.as_ref().map(|session| session.spans()).and_then(|spans| {
        let (open, close) = (spans.first()?.0, spans.last()?.1);
        (open >= close && close != jiff::civil::Time::MIN)
            .then(|| DAY - open.duration_since(jiff::civil::Time::MIN).as_nanos() as i64)
    });
    let lead = opens_early.filter(|_| !is_daily(&rows.times)).unwrap_or(0);
    let date = |&time: &i64| date_of(zone.map_or(time, |zone| wall_of(zone, time)) + lead);
    let kept: Vec<usize> =
        (0..rows.times.len()).filter(|&row| wanted.contains(&date(&rows.times[row]))).collect();
    if kept.is_empty() {
        let held = rows.times.iter().min().zip(rows.times.iter().max());
        let held = held.map_or("the rows have no dates".to_owned(), |(first, last)| {
            format!("the file runs from {} to {}", date(first), date(last))
        });
        return Err(Error::Missing(Problem::new(
            name,
            format!("no row lies between --from and --to: {held}"),
        )));
    }
    rows.select(&kept);
    rows.skipped.retain(|mark| mark.date.is_none_or(|date| wanted.contains(&date)));
    Ok(())
}

fn sort(rows: &mut Rows, findings: &mut Findings, mark: &dyn Fn(&Rows, usize) -> Location) {
    if !rows.times.is_sorted() {
        let early = (1..rows.len()).filter(|&row| rows.times[row] < rows.times[row - 1]);
        findings.extend(FlawKind::OutOfOrder, early.map(|row| mark(rows, row)));
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_key(|&row| rows.times[row]);
        rows.select(&order);
    }
}

fn drop_duplicates(
    rows: &mut Rows,
    files: &Files,
    policy: Duplicates,
    daily: bool,
    findings: &mut Findings,
    mark: &dyn Fn(&Rows, usize) -> Location,
) -> Result<(), Error> {
    let columns = [&rows.closes, &rows.opens, &rows.highs, &rows.lows, &rows.adjusted];
    let agree = |one: usize, other: usize| {
        columns
            .iter()
            .all(|column| column.is_empty() || column[one].total_cmp(&column[other]).is_eq())
    };
    let mut kept = Vec::with_capacity(rows.len());
    let mut start = 0;
    for stamp in rows.times.chunk_by(|one, other| one == other) {
        let group = start..start + stamp.len();
        start = group.end;
        let line = |&row: &usize| rows.lines[row];
        let chosen = if policy == Duplicates::Last {
            group.clone().max_by_key(line)
        } else {
            group.clone().min_by_key(line)
        }
        .unwrap_or(group.start);
        kept.push(chosen);
        for row in group.filter(|&row| row != chosen) {
            let same = agree(row, chosen);
            if !same && policy == Duplicates::Refuse {
                let (mark, (file, line)) = (mark(rows, row), files.locate(rows.lines[chosen]));
                let (other, several) = if file == files.locate(mark.line).0 {
                    (
                        format!("line {line}"),
                        "if the file holds several instruments, name one with --symbol",
                    )
                } else {
                    let help =
                        "a folder is one history, so if each file is an instrument, name them all";
                    (format!("line {line} of {}", quoted(file)), help)
                };
                let (unit, zone) = if daily {
                    ("are both for", "")
                } else {
                    ("share a stamp on", "; if the clocks went back then, give the zone with --tz")
                };
                let cause = format!(
                    "this row and {other} {unit} {}, with different prices",
                    mark.date.unwrap_or_default()
                );
                return Err(Error::Conflict(files.problem(mark.line, cause).help(format!(
                    "{several}; otherwise keep one row with --duplicates first or --duplicates last{zone}"
                ))));
            }
            findings.extend(
                if same { FlawKind::Duplicate } else { FlawKind::ConflictingDuplicate },
                [mark(rows, row)],
            );
        }
    }
    rows.select(&kept);
    Ok(())
}

/// The commonest step between stamps. `None` if none is common, as with bars of equal volume.
fn bar_length(times: &[i64]) -> Option<Interval> {
    let mut steps: Vec<u64> = evenly_spaced(times.len() - 1, 20_011)
        .map(|row| times[row + 1].abs_diff(times[row]))
        .collect();
    steps.sort_unstable();
    let commonest =
        steps.chunk_by(|one, other| one == other).rev().max_by_key(|equal| equal.len())?;
    let on_its_grid = steps.iter().filter(|step| step.is_multiple_of(commonest[0])).count();
    Interval::from_seconds(commonest[0] as f64 / 1e9)
        .ok()
        .filter(|_| 2 * on_its_grid >= steps.len())
}

/// Whether most days end on a round time, as prices at instants do and bars stamped at their start do not.
fn ends_on_the_hour(times: &[i64], length: Interval) -> bool {
    let night = (30 * MINUTE + length.nanoseconds()) as u64;
    let ends = times
        .windows(2)
        .filter(|pair| pair[1].abs_diff(pair[0]) > night)
        .map(|pair| pair[0])
        .chain(times.last().copied());
    let (round, all) = ends
        .fold((0, 0), |(round, all), end| (round + usize::from(end % (15 * MINUTE) == 0), all + 1));
    2 * round > all
}
