//! One analysis of several instruments in a file.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use volio::{Dataset, Reader};

use super::{Input, ReadingArgs};
use crate::{Error, Section, Table};

/// An input that is parsed once, and the instruments to take from it.
pub struct BySymbol {
    input: Input,
    symbols: Vec<String>,
    is_all: bool,
}

impl BySymbol {
    /// Takes the `wanted` symbols, or all that the input has if there are none. `reader` names none.
    pub fn new(input: &Input, reader: &Reader, wanted: &[String]) -> Result<Self, Error> {
        let mut seen = HashSet::new();
        if let Some(twice) = wanted.iter().find(|symbol| !seen.insert(*symbol)) {
            return Err(Error::InvalidSetting(format!("the symbol {twice:?} is given twice")));
        }
        let input = input.parsed(reader)?.into_owned();
        let symbols = match &input {
            _ if !wanted.is_empty() => wanted.to_vec(),
            Input::Tables(_, tables) => Reader::symbols(tables)?,
            Input::Path(folder) => Reader::folder_symbols(folder).unwrap_or_default(),
            _ => unreachable!("only a folder stays unparsed"),
        };
        Ok(Self { input, symbols, is_all: wanted.is_empty() })
    }

    /// Each instrument's series if all were asked for, and otherwise none. One that cannot be read
    /// is passed over, since [`each`](Self::each) reports it.
    pub fn panel(
        &self,
        reading: &ReadingArgs,
        read: impl Fn(&Input, &ReadingArgs) -> Result<Dataset, Error>,
    ) -> impl Iterator<Item = Dataset> {
        let members = self.symbols.iter().filter(|_| self.is_all);
        members.filter_map(move |symbol| read(&self.input, &reading.for_symbol(Some(symbol))).ok())
    }

    /// The instruments, in the order of their results.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// Runs `job` on each instrument, on all cores. A failure names its symbol and stops no other.
    ///
    /// # Errors
    /// If all fail for one reason, which then lies in the settings or in the whole file.
    pub fn each<T: Send>(
        &self,
        reading: &ReadingArgs,
        job: impl Fn(&Input, &ReadingArgs) -> Result<T, Error> + Sync,
    ) -> Result<Vec<Result<T, Error>>, Error> {
        let run = |symbol: &String| job(&self.input, &reading.for_symbol(Some(symbol)));
        let mut results: Vec<_> = self.symbols.par_iter().with_max_len(1).map(run).collect();
        let reason = |result: &Result<T, Error>| result.as_ref().err().map(Error::to_string);
        if let Some(first) = results.first().and_then(reason)
            && results.iter().all(|result| reason(result).as_ref() == Some(&first))
        {
            return results.swap_remove(0).map(|_| Vec::new());
        }
        let named = |(result, symbol): (Result<T, Error>, &String)| {
            result.map_err(|error| error.of_symbol(symbol))
        };
        Ok(results.into_iter().zip(&self.symbols).map(named).collect())
    }
}

/// Several sections as one, with their main tables stacked. Each has a label for each of `keys`.
///
/// Its result holds theirs by label. Each note and warning stands once, after the labels of
/// those that have it, unless all do. The findings become notes.
pub fn stacked(keys: &[&str], parts: &[(Vec<&str>, &Section)]) -> Section {
    let tables: Vec<_> = parts
        .iter()
        .filter_map(|(labels, section)| Some((labels.clone(), section.tables().first()?)))
        .collect();
    let results = parts.iter().map(|(labels, section)| (label(labels), section.result().clone()));
    let findings =
        parts.iter().map(|(labels, section)| format!("{}: {}", label(labels), section.finding()));
    let title = parts.first().map_or("", |(_, section)| section.title());
    let finding = format!("{title}, for each of {} series.", parts.len());
    let section =
        Section::new(title, finding, results.collect()).with_table(Table::stacked(keys, &tables));
    let notes = findings.chain(once_each(parts, Section::notes));
    notes.fold(section, Section::with_note).with_warnings(once_each(parts, Section::warnings))
}

fn label(labels: &[&str]) -> String {
    labels.join(", ")
}

fn once_each(parts: &[(Vec<&str>, &Section)], texts: fn(&Section) -> &[String]) -> Vec<String> {
    let mut owners = HashMap::<&String, Vec<String>>::new();
    for (labels, section) in parts {
        texts(section).iter().for_each(|text| owners.entry(text).or_default().push(label(labels)));
    }
    let told = |text: &String| {
        let owners = owners.remove(text)?;
        let is_general = owners.len() == parts.len() && parts.len() > 1;
        Some(if is_general { text.clone() } else { format!("{}: {text}", owners.join("; ")) })
    };
    parts.iter().flat_map(|(_, section)| texts(section)).filter_map(told).collect()
}
