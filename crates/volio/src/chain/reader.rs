//! Reads files of quotes, and sorts the quotes into chains.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::sync::Arc;

use jiff::SignedDuration;
use jiff::civil::{Date, Time, Weekday};
use rayon::prelude::*;
use volprice::{Calibration, Chain, Contract, Fitted, Quote, Surface};

use super::chains::{OptionChains, QuoteOrigin, Snapshot};
use super::rows::{self, Row, Rows};
use super::settings::ChainReader;
use super::symbol::Venue;
use super::times::{CLOSE, Settlement};
use crate::error::{Error, Problem, listed};
use crate::settings::Reader;
use crate::source::{Input, Source};
use crate::table::Table;
use crate::time::{DAY, date_of};

impl ChainReader {
    /// Reads a file, `-` for standard input, or all the files of a folder.
    ///
    /// # Errors
    /// As [`Reader::table`](crate::Reader::table). [`Error::Missing`] if the strikes, prices, expiries or dates are not
    /// there, [`Error::Ambiguous`] for several underlyings, and [`Error::InvalidValue`] at a cell
    /// that cannot be read.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<OptionChains, Error> {
        let path = path.as_ref();
        // A file at a time, so that a folder's text is never in memory all at once.
        let read_one = |(file, reader): (std::path::PathBuf, Reader)| {
            let (source, tables) = reader.tables(file)?;
            let settings = Self { reader, ..self.clone() };
            Ok((
                source,
                tables
                    .iter()
                    .map(|table| rows::read(table, &settings))
                    .collect::<Result<Vec<_>, _>>()?,
            ))
        };
        let files: Vec<Result<_, Error>> =
            self.reader.files(path)?.into_par_iter().map(read_one).collect();
        let (sources, files): (Vec<Source>, Vec<Vec<Rows>>) =
            files.into_iter().collect::<Result<_, _>>()?;
        let source = match &sources[..] {
            [source] if !path.is_dir() => source.clone(),
            _ => Source::of_folder(path.display().to_string(), &sources),
        };
        self.assemble(source, &files.into_iter().flatten().collect::<Vec<_>>())
    }

    /// Reads a table that is already in memory.
    ///
    /// # Errors
    /// As [`ChainReader::read`].
    pub fn read_table(&self, table: &Table) -> Result<OptionChains, Error> {
        self.read_tables(table.source(), std::slice::from_ref(table))
    }

    /// Reads what [`Reader::tables`] has parsed.
    ///
    /// # Errors
    /// As [`ChainReader::read`].
    pub fn read_tables(&self, source: &Source, tables: &[Table]) -> Result<OptionChains, Error> {
        let files: Result<Vec<_>, _> = tables.iter().map(|table| rows::read(table, self)).collect();
        self.assemble(source.clone(), &files?)
    }

    fn assemble(&self, source: Source, files: &[Rows]) -> Result<OptionChains, Error> {
        let problem = |cause: String| Problem::new(source.name(), cause);
        let mut underlyings = files.iter().filter_map(|file| file.underlying.as_deref());
        if let Some((first, other)) = underlyings
            .next()
            .and_then(|first| Some((first, underlyings.find(|name| *name != first)?)))
        {
            let cause = format!("the folder holds options on {}", listed([first, other]));
            return Err(Error::Ambiguous(
                problem(cause).help("give each underlying a folder of its own"),
            ));
        }
        let mut by_day: BTreeMap<Option<i64>, Vec<Located>> = BTreeMap::new();
        for file in files {
            for row in &file.rows {
                by_day
                    .entry(row.stamp.map(|stamp| stamp.div_euclid(DAY)))
                    .or_default()
                    .push((&file.name, row));
            }
        }
        let wanted = self.reader.from.unwrap_or(Date::MIN)..=self.reader.to.unwrap_or(Date::MAX);
        let has_range = self.reader.from.or(self.reader.to).is_some();
        if has_range && by_day.contains_key(&None) {
            return Err(Error::Missing(
                problem("the quotes have no date to be chosen by".to_owned())
                    .help("leave out --from and --to, or add --date"),
            ));
        }
        by_day.retain(|day, _| day.is_none_or(|day| wanted.contains(&date_of(day * DAY))));
        if by_day.is_empty() {
            return Err(Error::Missing(
                problem("no quote lies between the given dates".to_owned())
                    .help("widen --from and --to"),
            ));
        }
        if let Some(date) = self.date {
            by_day.retain(|day, _| day.is_some_and(|day| date_of(day * DAY) == date));
            if by_day.is_empty() {
                return Err(Error::Missing(
                    problem(format!("no quote is dated {date}"))
                        .help("leave out --date: the file dates its quotes"),
                ));
            }
        }
        if let Some(date) = self.expiry {
            // An expiry that was moved from its Saturday answers to either day.
            let eve = date.yesterday().ok().filter(|_| date.weekday() == Weekday::Saturday);
            let settles_on = |day: Date, (_, row): &Located| matches!(row.settlement, Settlement::At(wall) if date_of(wall) == day);
            let day = eve
                .filter(|_| !by_day.values().flatten().any(|row| settles_on(date, row)))
                .unwrap_or(date);
            by_day.values_mut().for_each(|rows| rows.retain(|row| settles_on(day, row)));
            by_day.retain(|_, rows| !rows.is_empty());
            if by_day.is_empty() {
                return Err(Error::Missing(
                    problem(format!("no option expires on {date}"))
                        .help("leave out --expiry-date: the file gives its expiries"),
                ));
            }
        }
        if self.spot.is_some() && by_day.len() > 1 {
            let cause =
                format!("one spot was given, but there are quotes on {} dates", by_day.len());
            return Err(Error::InvalidSetting(
                problem(cause).help("leave out --spot, or choose a date with --from and --to"),
            ));
        }
        let snapshots: Vec<Snapshot> =
            by_day.into_values().flat_map(|day| self.snapshots(day)).collect();
        let mut warnings: Vec<String> =
            files.iter().flat_map(|file| file.warnings.iter().cloned()).collect();
        warnings.sort();
        warnings.dedup();
        let layout = files.first().map(|file| file.layout.clone()).unwrap_or_default();
        let venue = files.first().map_or(Venue::Unknown, |file| file.venue);
        Ok(OptionChains { source, layout, snapshots, venue, warnings })
    }

    /// A date's rows are one chain, unless a contract is quoted at several times of that day.
    fn snapshots(&self, mut rows: Vec<Located>) -> Vec<Snapshot> {
        let mut first_seen = HashMap::new();
        let is_requoted = |(_, row): &Located| {
            *first_seen
                .entry((row.settlement.key(), row.strike.to_bits(), row.payoff))
                .or_insert(row.stamp)
                != row.stamp
        };
        if rows.iter().all(|(_, row)| row.stamp == rows[0].1.stamp) || !rows.iter().any(is_requoted)
        {
            return vec![self.snapshot(&rows, false)];
        }
        rows.sort_by_key(|(_, row)| row.stamp);
        rows.chunk_by(|a, b| a.1.stamp == b.1.stamp).map(|rows| self.snapshot(rows, true)).collect()
    }

    fn snapshot(&self, rows: &[Located], label_time: bool) -> Snapshot {
        let given_time =
            self.time.map_or(CLOSE, |time| time.duration_since(Time::MIN).as_nanos() as i64);
        let latest = rows.iter().filter_map(|(_, row)| row.stamp).max();
        let now = latest.map(|stamp| if stamp % DAY == 0 { stamp + given_time } else { stamp });
        let quote = |(_, row): &Located| {
            let years = match row.settlement {
                Settlement::At(wall) => now.map_or(f64::NAN, |now| {
                    (i128::from(wall) - i128::from(now)) as f64 / (365 * DAY) as f64
                }),
                Settlement::After(years) => years,
            };
            Quote::new(Contract::new(row.payoff, row.strike, years), row.bid, row.ask)
        };
        let origin = |(file, row): &Located| {
            let expiry =
                if let Settlement::At(wall) = row.settlement { Some(date_of(wall)) } else { None };
            QuoteOrigin { file: Arc::clone(file), line: row.line, expiry }
        };
        let mut chain = Chain::new(rows.iter().map(quote).collect());
        let spots: Vec<f64> =
            rows.iter().map(|(_, row)| row.spot).filter(|spot| !spot.is_nan()).collect();
        if let Some(spot) =
            self.spot.or_else(|| (!spots.is_empty()).then(|| volnum::stats::median(&spots)))
        {
            chain = chain.with_spot(spot);
        }
        if let Some(now) = now {
            let time = Time::MIN.wrapping_add(SignedDuration::from_nanos(now.rem_euclid(DAY)));
            chain = chain.with_date(if label_time {
                date_of(now).to_datetime(time).to_string()
            } else {
                date_of(now).to_string()
            });
        }
        Snapshot { date: now.map(date_of), chain, origins: rows.iter().map(origin).collect() }
    }
}

/// A row, and the name of its file.
type Located<'a> = (&'a Arc<str>, &'a Row);

/// Reads a saved surface, or a calibration of any model, from a file or, for `-`, standard input.
///
/// # Errors
/// [`Error::Io`] if the file cannot be read, and [`Error::Malformed`] if it holds no fit that this
/// release knows.
pub fn read_fitted(path: impl AsRef<Path>) -> Result<Fitted, Error> {
    let help =
        "write one with `volkit calibrate CHAIN --save FILE` or `volkit surface CHAIN --save FILE`";
    read_saved(path.as_ref(), help, Fitted::from_json)
}

/// Reads a surface that [`Surface::to_json`] wrote.
///
/// # Errors
/// As [`read_fitted`].
pub fn read_surface(path: impl AsRef<Path>) -> Result<Surface, Error> {
    read_saved(
        path.as_ref(),
        "write one with `volkit surface CHAIN --save FILE`",
        Surface::from_json,
    )
}

/// Reads a first-order calibration that [`Calibration::to_json`] wrote, from a file or, for `-`, standard input.
///
/// # Errors
/// [`Error::Io`] if the file cannot be read, and [`Error::Malformed`] if it holds no calibration
/// that this release knows.
pub fn read_calibration(path: impl AsRef<Path>) -> Result<Calibration, Error> {
    let help = "write one with `volkit calibrate CHAIN --save FILE`";
    read_saved(path.as_ref(), help, Calibration::from_json)
}

fn read_saved<T>(
    path: &Path,
    help: &str,
    parse: fn(&str) -> Result<T, volprice::Error>,
) -> Result<T, Error> {
    let ((bytes, _), source) = Input::from_path(path)?.load(false)?;
    parse(&String::from_utf8_lossy(&bytes)).map_err(|error| {
        Error::Malformed(Problem::new(source.name(), error.to_string()).help(help))
    })
}
