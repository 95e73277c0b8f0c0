//! `markets.json`, in version 1 of its format.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::MARKETS_JSON;
use crate::Error;
use crate::study::rule::Range;
use crate::study::saved::{self, FORMAT_VERSION, SavedNumber};
use crate::study::{Reason, Verdict};

const FORMAT: &str = "volkit-markets";

#[derive(Serialize, Deserialize)]
struct SavedMarkets {
    format: String,
    format_version: u64,
    version: String,
    studies: Vec<Across>,
}

/// One study's claims across markets.
#[derive(Clone, Serialize, Deserialize)]
pub(in crate::study) struct Across {
    pub(super) study: String,
    pub(super) title: String,
    pub(super) citation: String,
    pub(super) seed: u64,
    pub(super) samples: Vec<SavedSample>,
    pub(super) claims: Vec<Row>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedSample {
    pub(super) name: String,
    pub(super) market: String,
    pub(super) period: String,
    /// Its folder within the study's, unless it was left out.
    pub(super) folder: Option<String>,
    /// Why it was.
    pub(super) left_out: Option<String>,
    pub(super) credit: Option<String>,
    /// Whether `--fetch` downloads it; null for a user's file.
    pub(super) can_fetch: Option<bool>,
}

/// What the markets together say of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Finding {
    Universal,
    Particular,
    NotFound,
    Untested,
}

/// One claim.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Row {
    pub(super) id: String,
    pub(super) text: String,
    pub(super) unit: String,
    pub(super) paper: Option<SavedNumber>,
    /// Where an interval must lie for the claim to hold.
    pub(super) range: Option<Range>,
    pub(super) finding: Finding,
    pub(super) sentence: String,
    pub(super) pooled: Option<SavedNumber>,
    pub(super) pooled_verdict: Verdict,
    /// Whether logarithms were pooled.
    pub(super) logarithmic: bool,
    /// The standard deviation between markets, of the logarithm if so. With only one market it is
    /// that between its years.
    pub(super) spread: Option<f64>,
    /// How many markets were pooled, and how many independent ones they are worth.
    pub(super) markets: usize,
    pub(super) effective_markets: Option<f64>,
    pub(super) results: Vec<Tested>,
}

/// One claim on one sample.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Tested {
    pub(super) sample: String,
    pub(super) ours: Option<SavedNumber>,
    pub(super) verdict: Verdict,
    pub(super) reason: Option<Reason>,
    /// Whether the verdict stands once the number of tests is allowed for.
    pub(super) firm: bool,
}

impl Tested {
    /// Whether the sample is evidence on the claim, even if it decides neither way.
    pub(super) fn applies(&self) -> bool {
        matches!(self.reason, None | Some(Reason::Inconclusive))
    }
}

impl Across {
    /// The folders that the run wrote.
    pub(in crate::study) fn folders(self) -> impl Iterator<Item = String> {
        self.samples.into_iter().filter_map(|sample| sample.folder)
    }
}

pub(super) fn to_json(studies: Vec<Across>) -> String {
    let (format, version) = (FORMAT.to_owned(), env!("CARGO_PKG_VERSION").to_owned());
    saved::to_json(&SavedMarkets { format, format_version: FORMAT_VERSION, version, studies })
}

/// The studies in those folders of `markets` that are `wanted`.
pub(in crate::study) fn read(
    markets: &Path,
    wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Across>, Error> {
    let mut found = Vec::new();
    for entry in fs::read_dir(markets).into_iter().flatten().flatten() {
        let path = entry.path().join(MARKETS_JSON);
        if wanted(&entry.file_name().to_string_lossy()) && path.is_file() {
            found.extend(
                saved::read(&path, FORMAT)?.into_iter().flat_map(|file: SavedMarkets| file.studies),
            );
        }
    }
    Ok(found)
}
