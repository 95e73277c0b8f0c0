//! A study across many markets: each one's folder, and the table over all.

mod catalogue;
mod finding;
mod judge;
mod page;
mod pool;
mod sample;
mod saved;

use rayon::prelude::*;
use serde_json::Map;

pub use catalogue::{MARKET_SETS, Takes};
use judge::Run;
pub(super) use page::pages;
use sample::Sample;
pub(super) use saved::read;
use saved::{Across, SavedSample};

use super::files::{self, Extent, Files};
use super::publish::{publish, staging_folder, write_folder};
use super::{Arguments, Context, Study};
use crate::{Error, cli};

pub(super) const MARKETS: &str = "markets";
pub(super) const MARKETS_JSON: &str = "markets.json";
pub(super) const MARKETS_PAGE: &str = "markets.html";

fn samples(study: &Study, arguments: &Arguments) -> Result<Vec<Sample>, Error> {
    if !arguments.study.markets {
        let (reader, chains) = (arguments.reading.reader()?, study.takes == Takes::Chains);
        return sample::of_files(&arguments.files, &reader, arguments.by_year, chains);
    }
    let folder = arguments.study.data_folder().ok_or_else(|| {
        Error::InvalidSetting(
            "--markets needs real prices: give --data, or run `volkit data fetch`".to_owned(),
        )
    })?;
    volio::PublicData::check_folder(&folder)?;
    catalogue::samples(&folder, study.takes)
}

/// Runs the study on one sample, and draws its files. The inner error says why the study cannot
/// use the sample. A file that cannot be read stops the whole run.
fn run_sample(
    study: &Study,
    arguments: &Arguments,
    sample: &Sample,
) -> Result<Result<(Run, Files), String>, Error> {
    if sample.listing.is_some() && !sample.path.exists() {
        return Ok(Err("it is not in the data folder".to_owned()));
    }
    let (held, input) = sample.read(study.takes == Takes::Chains)?;
    let sizes = sample::daily_sizes(&held);
    let mut context = Context::default().with_seed(arguments.study.run.seed);
    context.market = Some((held, input.clone()));
    let mut outcome = match study.run(&context) {
        Ok(outcome) => outcome,
        Err(Error::InFile { cause, .. }) => return Ok(Err(cause.to_string())),
        Err(error) => return Ok(Err(error.to_string())),
    };
    outcome.uses(&input);
    let settings =
        if sample.listing.is_some() { Map::new() } else { cli::given(&arguments.reading) };
    let extent = if arguments.claims_only { Extent::Claims } else { Extent::Page };
    let files = files::contents(study, &outcome, context.run_seed(), settings, extent)?;
    let claims = [outcome.claims, outcome.questions].concat();
    Ok(Ok((Run { name: sample.name(), market: sample.market.clone(), sizes, claims }, files)))
}

/// Writes the study's part of `out/markets`, and returns what a terminal is to show.
pub(super) fn run(study: &Study, arguments: &Arguments) -> Result<String, Error> {
    let samples = samples(study, arguments)?;
    let folders = sample::folders(&samples);
    let progress = cli::progress_bar(study.name, samples.len());
    let each = samples.par_iter().with_max_len(1).map(|sample| {
        let run = run_sample(study, arguments, sample);
        progress.inc(1);
        run
    });
    let results = each.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, Error>>()?;
    drop(progress);

    let saved =
        samples.iter().zip(folders).zip(&results).map(|((sample, folder), result)| SavedSample {
            name: sample.name(),
            market: sample.market.clone(),
            period: sample.period.clone(),
            folder: result.is_ok().then_some(folder),
            left_out: result.as_ref().err().cloned(),
            credit: sample.listing.as_ref().map(|listing| listing.credit.to_owned()),
            can_fetch: sample.listing.as_ref().map(|listing| listing.can_fetch),
        });
    let samples: Vec<SavedSample> = saved.collect();
    page::left_out(&samples).iter().for_each(|text| cli::warn(&format!("{}: {text}", study.name)));
    let (runs, pages): (Vec<Run>, Vec<Files>) = results.into_iter().flatten().unzip();
    if runs.is_empty() {
        return Err(Error::unsuitable(format!("{} can use none of these markets", study.name)));
    }
    let mut ids: Vec<&str> = Vec::new();
    for claim in runs.iter().flat_map(|run| &run.claims) {
        ids.extend((!ids.contains(&claim.id())).then_some(claim.id()));
    }
    let across = Across {
        study: study.name.to_owned(),
        title: study.title.to_owned(),
        citation: study.citation.to_owned(),
        seed: arguments.study.run.seed,
        claims: ids.par_iter().map(|id| judge::row(id, &runs)).collect(),
        samples,
    };
    let mut files = if arguments.claims_only { Vec::new() } else { page::files(&across)? };
    let text = page::text(&across);
    files.push((MARKETS_JSON.to_owned(), saved::to_json(vec![across.clone()]).into_bytes()));
    let _writing = volio::Writing::start();
    let out = &arguments.study.out;
    let stage = staging_folder(out)?;
    let staged = stage.path().join(MARKETS).join(study.name);
    write_folder(&staged, &files, out)?;
    for (folder, files) in across.folders().zip(&pages) {
        write_folder(&staged.join(folder), files, out)?;
    }
    publish(stage.path(), &[study.name], out)?;
    Ok(text)
}
