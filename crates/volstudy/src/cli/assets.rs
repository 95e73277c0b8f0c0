//! Several instruments from one input or several, and the files of their saved model.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use volanalysis::covariance::{Covariance, Covariances, SavedModel};
use volanalysis::portfolio::{Portfolio, PortfolioResult};
use volanalysis::{Assets, Compute, PanelFit, read_covariance_model};
use volcore::AssetPanel;
use volio::{Dataset, Reader};

use super::{Input, ReadingArgs};
use crate::{Error, Section};

/// One instrument that an input holds.
struct Offer<'a> {
    input: &'a Input,
    reading: &'a ReadingArgs,
    name: String,
    /// What the reader must be asked for, unless the input holds this instrument alone.
    symbol: Option<String>,
}

/// The name of an input without its folder and endings.
fn stem(input: &Input) -> String {
    let name = match input {
        Input::Tables(source, _) => source.name().to_owned(),
        Input::Path(path) => path.display().to_string(),
        _ => unreachable!("only a folder stays unparsed"),
    };
    let stem = Path::new(name.trim_end_matches(".gz")).file_stem();
    stem.map_or(name.clone(), |stem| stem.to_string_lossy().into_owned())
}

/// Whether the heading of an input's only series says what it holds, and not whose it is.
fn is_generic(heading: &str) -> bool {
    let words = [
        "r", "ret", "return", "returns", "log", "value", "price", "last", "level", "nav", "rate",
        "0",
    ];
    heading.split([' ', '_', '-']).any(|part| words.contains(&&*part.to_lowercase()))
        && !matches!(heading, "R" | "NAV" | "LOG")
}

fn offers<'a>(input: &'a Input, reading: &'a ReadingArgs) -> Result<Vec<Offer<'a>>, Error> {
    let symbols = match input {
        Input::Tables(_, tables) => match Reader::symbols(tables) {
            Err(volio::Error::Missing(_)) => Vec::new(),
            // A column that is named is the one series of a wide file, and each symbol's in a long one.
            Ok(symbols) if reading.has_column() && tables[0].find(&[&symbols[0]]).is_some() => {
                Vec::new()
            }
            symbols => symbols?,
        },
        Input::Path(folder) => Reader::folder_symbols(folder).unwrap_or_default(),
        _ => Vec::new(),
    };
    if let Input::Tables(source, tables) = input {
        let heads_twice = |symbol: &&String| {
            tables
                .iter()
                .any(|table| table.names().iter().filter(|name| name == symbol).count() > 1)
        };
        if let Some(symbol) = symbols.iter().find(heads_twice) {
            let cause = format!("the symbol {symbol:?} is repeated: it heads two columns");
            return Err(Error::unsuitable(cause).in_file(source.name()));
        }
    }
    let offer = |name, symbol| Offer { input, reading, name, symbol };
    Ok(match &symbols[..] {
        [only] if !is_generic(only) => vec![offer(only.clone(), None)],
        [] | [_] => vec![offer(stem(input), None)],
        _ => symbols.into_iter().map(|name| offer(name.clone(), Some(name))).collect(),
    })
}

/// Keeps the `wanted` symbols in their order, or all if there are none.
fn chosen<'a>(mut offers: Vec<Offer<'a>>, wanted: &[String]) -> Result<Vec<Offer<'a>>, Error> {
    let mut kept: Vec<Offer<'a>> = Vec::new();
    for (place, symbol) in wanted.iter().enumerate() {
        if wanted[..place].contains(symbol) {
            return Err(Error::InvalidSetting(format!("the symbol {symbol:?} is given twice")));
        }
        let is_exact = offers.iter().any(|offer| offer.name == *symbol);
        let is_it = |offer: &mut Offer<'a>| {
            offer.name == *symbol || (!is_exact && offer.name.eq_ignore_ascii_case(symbol))
        };
        let before = kept.len();
        kept.extend(offers.extract_if(.., is_it));
        if kept.len() == before {
            let names: Vec<&str> =
                kept.iter().chain(&offers).take(20).map(|offer| &*offer.name).collect();
            let help = format!("the symbols include {}", names.join(", "));
            return Err(Error::unsuitable_with_help(
                format!("no input has the symbol {symbol:?}"),
                help,
            ));
        }
    }
    Ok(if wanted.is_empty() { offers } else { kept })
}

/// The `wanted` instruments of `inputs`, or all if none is named. Each input comes with the way to read
/// it, and one that holds a single unnamed series gives it its own name.
pub fn read_assets(
    inputs: &[(&Input, ReadingArgs)],
    wanted: &[String],
    checksum: bool,
) -> Result<Assets, Error> {
    AssetPanel::check_count(if wanted.is_empty() { inputs.len() } else { wanted.len() })?;
    let reader = |reading: &ReadingArgs, symbol: Option<&str>| {
        Ok::<_, Error>(reading.for_symbol(symbol).reader()?.checksum(checksum))
    };
    let parsed: Vec<_> =
        inputs.par_iter().map(|(input, reading)| input.parsed(&reader(reading, None)?)).collect();
    let parsed = parsed.into_iter().collect::<Result<Vec<_>, _>>()?;
    let mut all = Vec::new();
    for (input, (_, reading)) in parsed.iter().zip(inputs) {
        all.extend(offers(input, reading)?);
    }
    let all = chosen(all, wanted)?;
    AssetPanel::check_count(all.len()).map_err(|error| {
        Error::unsuitable_with_help(error.to_string(), "choose some with --symbol")
    })?;
    let read =
        |offer: &Offer<'_>| offer.input.read(&reader(offer.reading, offer.symbol.as_deref())?);
    let results: Vec<Result<Dataset, Error>> = all.par_iter().map(read).collect();
    let has_some = results.iter().any(Result::is_ok);
    let (mut members, mut empty) = (Vec::new(), Vec::new());
    for (offer, result) in all.into_iter().zip(results) {
        match result {
            Ok(data) => members.push((offer.name, data)),
            Err(Error::File(volio::Error::Missing(_)))
                if has_some && wanted.is_empty() && offer.symbol.is_some() =>
            {
                empty.push(offer.name);
            }
            Err(error) => return Err(error.of_symbol(offer.symbol.as_deref().unwrap_or_default())),
        }
    }
    Ok(Assets::new(members).periods_per_year(inputs[0].1.year()?).without(empty))
}

/// Where a panel's model is kept, as flags or as Python's keyword arguments.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct PanelFiles {
    /// Saves the model with all its days
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Goes on from a saved model without refitting it. The data are the new days, and may repeat
    /// old ones
    #[arg(long, value_name = "FILE")]
    pub fitted: Option<PathBuf>,
}

impl PanelFiles {
    /// Runs `analysis`. A saved model must not replace any of the `inputs`.
    pub fn covariance(
        &self,
        analysis: Covariance,
        assets: &Assets,
        inputs: &[PathBuf],
    ) -> Result<Section, Error> {
        self.run(analysis, assets, Covariance::fitted, Covariances::fit, inputs)
    }

    /// The same for a portfolio.
    pub fn portfolio(
        &self,
        analysis: Portfolio,
        assets: &Assets,
        inputs: &[PathBuf],
    ) -> Result<Section, Error> {
        self.run(analysis, assets, Portfolio::fitted, PortfolioResult::fit, inputs)
    }

    fn run<'a, A: Compute<&'a Assets>>(
        &self,
        mut analysis: A,
        assets: &'a Assets,
        go_on: fn(A, SavedModel) -> A,
        fit: fn(&A::Output) -> Option<&PanelFit>,
        inputs: &[PathBuf],
    ) -> Result<Section, Error> {
        if let Some(path) = &self.fitted {
            analysis = go_on(analysis, read_covariance_model(path)?);
        }
        let in_file = |error: Error| error.in_file(assets.source().name());
        let result = analysis.compute(assets).map_err(in_file)?;
        let mut section = analysis.section_of(&result, assets).map_err(in_file)?;
        if let Some(path) = &self.save {
            let unfitted = || {
                Error::InvalidSetting(
                    "--save needs a forecast, so it cannot go with --backtest or --realized"
                        .to_owned(),
                )
            };
            volio::write_file(
                path,
                fit(&result).ok_or_else(unfitted)?.saved().to_json().as_bytes(),
                inputs,
            )?;
            section = section.with_note(format!("The model is saved in {}.", path.display()));
        }
        Ok(super::models::with_paths(section, [("save", &self.save), ("fitted", &self.fitted)]))
    }
}
