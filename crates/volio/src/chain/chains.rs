//! Option chains, with where their quotes came from.

use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};
use volprice::{Calendar, Chain};

use super::contract;
use super::symbol::Venue;
use crate::error::{Error, Problem};
use crate::layout::Layout;
use crate::screening::is_new_york_holiday;
use crate::source::Source;

/// The chains of one underlying, earliest first. There is at least one.
#[derive(Clone, Debug)]
pub struct OptionChains {
    pub(super) source: Source,
    pub(super) layout: Layout,
    pub(super) snapshots: Vec<Snapshot>,
    pub(super) venue: Venue,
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
            venue: Venue::Unknown,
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

    /// Whether the options' names say that they are American, as those on US stocks and funds are, or
    /// European, as those on indices and coins are. `None` if the names do not tell.
    pub fn named_american(&self) -> Option<bool> {
        let is_index = self.layout.get("symbol").is_some_and(contract::is_european);
        match self.venue {
            _ if is_index => Some(false),
            Venue::Coins => Some(false),
            Venue::UnitedStates => self.layout.get("symbol").map(|_| true),
            Venue::Unknown => None,
        }
    }

    /// When the options of a snapshot settle, and the days without trading up to its last expiry. Those are
    /// the weekends, unless options expire on them, and for US options New York's holidays. Without dates,
    /// every day trades.
    pub fn calendar(&self, snapshot: &Snapshot) -> Calendar {
        let Some(today) = snapshot.date else { return Calendar::default() };
        let quotes = snapshot.origins.iter().zip(snapshot.chain.quotes());
        let mut expiries: Vec<(Date, f64)> = quotes
            .filter_map(|(origin, quote)| Some((origin.expiry?, quote.contract().expiry())))
            .collect();
        expiries.dedup();
        let days_to = |date: Date| (date - today).get_days();
        let settlements =
            expiries.iter().map(|(date, years)| years - f64::from(days_to(*date)) / 365.0);
        let calendar =
            Calendar::default().settlement(settlements.reduce(f64::max).unwrap_or_default());
        let is_weekend =
            |date: &Date| matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday);
        if self.venue == Venue::Coins || expiries.iter().any(|(date, _)| is_weekend(date)) {
            return calendar;
        }
        let last = expiries.iter().map(|(date, _)| *date).max().unwrap_or(today);
        let is_closed = |date: &Date| {
            is_weekend(date) || (self.venue == Venue::UnitedStates && is_new_york_holiday(*date))
        };
        let ahead = today.series(1.day()).skip(1).take_while(|date| *date < last);
        calendar.closed_days(ahead.filter(is_closed).map(|date| days_to(date) as u32))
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
