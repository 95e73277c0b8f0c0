//! One market in one period: a column of the table across markets.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use jiff::civil::{Date, date};
use volio::{Content, Reader};

use crate::Error;
use crate::study::Input;
use crate::study::context::Held;

/// A sample's place in the data folder.
pub(super) struct Listing {
    pub(super) path: String,
    pub(super) credit: &'static str,
    pub(super) can_fetch: bool,
}

pub(super) struct Sample {
    pub(super) market: String,
    /// A year, a kind of data, or nothing for the whole of a user's file.
    pub(super) period: String,
    pub(super) path: PathBuf,
    pub(super) listing: Option<Listing>,
    reader: Reader,
}

impl Sample {
    pub(super) fn new(market: &str, period: &str, path: PathBuf, reader: Reader) -> Self {
        Self { market: market.to_owned(), period: period.to_owned(), path, listing: None, reader }
    }

    pub(super) fn listed(self, listing: Listing) -> Self {
        Self { listing: Some(listing), ..self }
    }

    pub(super) fn name(&self) -> String {
        format!("{} {}", self.market, self.period).trim_end().to_owned()
    }

    pub(super) fn read(&self, may_be_chains: bool) -> Result<(Held, Input), Error> {
        let (held, input) = Held::read(&self.path, &self.reader, may_be_chains)?;
        let Some(Listing { path, credit, .. }) = &self.listing else { return Ok((held, input)) };
        Ok((held, input.described(path, &format!("{} ({path}; credit: {credit})", self.name()))))
    }
}

/// The user's files, each whole or cut into calendar years.
pub(super) fn of_files(
    files: &[PathBuf],
    reader: &Reader,
    by_year: bool,
    may_be_chains: bool,
) -> Result<Vec<Sample>, Error> {
    let mut samples = Vec::new();
    for (index, path) in files.iter().enumerate() {
        if files[..index].iter().any(|earlier| same_place(earlier, path)) {
            return Err(Error::InvalidSetting(format!("{} is given twice", path.display())));
        }
        // Files of one name are told apart by their folders.
        let is_unique = files.iter().filter(|other| stem(other) == stem(path)).count() == 1;
        let market = if is_unique { stem(path) } else { path.display().to_string() };
        if !by_year {
            samples.push(Sample::new(&market, "", path.clone(), reader.clone()));
            continue;
        }
        let days = daily_sizes(&Held::read(path, reader, may_be_chains)?.0);
        let Some(((&first, _), (&last, _))) = days.first_key_value().zip(days.last_key_value())
        else {
            return Err(
                Error::unsuitable("--by-year needs dates").in_file(&path.display().to_string())
            );
        };
        let mut years: Vec<i16> = days.keys().map(|day| day.year()).collect();
        years.dedup();
        for year in years {
            // The reader's own --from and --to stay where they fall within the year.
            let mut reader = reader.clone();
            if year > first.year() {
                reader = reader.from(date(year, 1, 1));
            }
            if year < last.year() {
                reader = reader.to(date(year, 12, 31));
            }
            samples.push(Sample::new(&market, &year.to_string(), path.clone(), reader));
        }
    }
    Ok(samples)
}

fn same_place(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// A file's name without its endings.
fn stem(path: &Path) -> String {
    let is_packed = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    let unpacked = if is_packed { path.with_extension("") } else { path.to_owned() };
    unpacked.file_stem().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// A different folder's name for each sample, which is safe on any system.
pub(super) fn folders(samples: &[Sample]) -> Vec<String> {
    let mut taken = HashSet::new();
    let folder = |sample: &Sample| {
        let name = sample.name().to_lowercase();
        let words =
            name.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        let plain: String = words.collect::<Vec<_>>().join("-").chars().take(60).collect();
        let plain = if plain.is_empty() { "market".to_owned() } else { plain };
        let mut names = (1..).map(|n| if n == 1 { plain.clone() } else { format!("{plain}-{n}") });
        names.find(|name| taken.insert(name.clone())).unwrap_or_default()
    };
    samples.iter().map(folder).collect()
}

/// How far the price moved on each day, by which markets are seen to move together. It is 1 on every
/// day of option chains.
pub(super) fn daily_sizes(held: &Held) -> BTreeMap<Date, f64> {
    let data = match held {
        Held::Chains(chains) => {
            return chains.snapshots().iter().filter_map(|day| Some((day.date()?, 1.0))).collect();
        }
        Held::Series(data) => data,
    };
    let dated = |dates: &[Date], sizes: Vec<f64>| dates.iter().copied().zip(sizes).collect();
    let of_column = |column: &volio::Column, size: fn(f64) -> f64| {
        dated(
            column.dates().unwrap_or_default(),
            column.values().iter().copied().map(size).collect(),
        )
    };
    match data.content() {
        Content::Daily(series) => {
            dated(&series.dates()[1..], series.log_returns().into_iter().map(f64::abs).collect())
        }
        Content::Variances(column) => of_column(column, f64::sqrt),
        Content::Returns(column) | Content::Raw(column) => of_column(column, f64::abs),
        _ => {
            let size = |day: volcore::TradingDay<'_>| {
                (day.date(), volnum::stats::root_mean_square(&day.log_returns()))
            };
            data.trading_days().map(|days| days.iter().map(size).collect()).unwrap_or_default()
        }
    }
}
