//! Option chains, with where their quotes came from.

use std::sync::Arc;

use jiff::civil::Date;
use volprice::Chain;

use crate::error::{Error, Problem};
use crate::layout::Layout;
use crate::source::Source;

/// The chains of one underlying, earliest first. There is at least one.
#[derive(Clone, Debug)]
pub struct OptionChains {
    pub(super) source: Source,
    pub(super) layout: Layout,
    pub(super) snapshots: Vec<Snapshot>,
    pub(super) warnings: Vec<String>,
}

impl OptionChains {
    /// Chains that were made in memory. A label that starts with `YYYY-MM-DD` dates its chain.
    ///
    /// # Errors
    /// [`Error::Missing`] if there are none.
    pub fn from_chains(name: &str, chains: Vec<Chain>) -> Result<Self, Error> {
        if chains.is_empty() {
            return Err(Error::Missing(Problem::new(name, "there are no quotes")));
        }
        let snapshot = |chain: Chain| Snapshot {
            date: chain.date().and_then(|label| label.get(..10)?.parse().ok()),
            chain,
            origins: Vec::new(),
        };
        let mut snapshots: Vec<Snapshot> = chains.into_iter().map(snapshot).collect();
        snapshots.sort_by_key(|snapshot| snapshot.date);
        Ok(Self {
            source: Source::new(name, None),
            layout: Layout::default(),
            snapshots,
            warnings: Vec::new(),
        })
    }

    /// The name and checksum of the file or folder.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// How the first file was read. It adds the facts `shape`, `expiry`, `strike`, `bid`, `ask`
    /// and `spot`.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The chains.
    pub fn snapshots(&self) -> &[Snapshot] {
        &self.snapshots
    }

    /// Whether the quotes are labelled as simulated: by a name that starts with that word, or by
    /// a column `source` that reads so.
    pub fn is_simulated(&self) -> bool {
        self.source.name.starts_with("simulated ") || self.layout.get("origin") == Some("simulated")
    }

    /// What the reader had to assume or leave out.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// The quotes of one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub(super) date: Option<Date>,
    pub(super) chain: Chain,
    pub(super) origins: Vec<QuoteOrigin>,
}

impl Snapshot {
    /// The date of the quotes. A file that gives times to expiry needs none.
    pub fn date(&self) -> Option<Date> {
        self.date
    }

    /// The quotes, in the file's order.
    pub fn chain(&self) -> &Chain {
        &self.chain
    }

    /// Where quote `index` of the chain was read, if it came from a file.
    pub fn origin(&self, index: usize) -> Option<&QuoteOrigin> {
        self.origins.get(index)
    }
}

/// The place of a quote in its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuoteOrigin {
    pub(super) file: Arc<str>,
    pub(super) line: usize,
    pub(super) expiry: Option<Date>,
}

impl QuoteOrigin {
    /// The file's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The expiry date, if the file gives one and not a time to expiry.
    pub fn expiry(&self) -> Option<Date> {
        self.expiry
    }
}
