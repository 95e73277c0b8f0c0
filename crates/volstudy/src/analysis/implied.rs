//! Implied volatility, of one quote or of whole chains.

use serde_json::{Value, json};
use volio::{OptionChains, Snapshot};
use volplot::{Axis, Figure, Panel, Series, significant};
use volprice::{Contract, ImpliedChain, ImpliedQuote, Market, QuoteFilter, QuoteStatus};

use super::price::{unit_warning, with_terms};
use super::quotes;
use crate::{Cell, Error, Section, Table, words};

const COLUMNS: [&str; 14] = [
    "date",
    "line",
    "type",
    "expiry_date",
    "expiry",
    "strike",
    "bid",
    "ask",
    "forward",
    "discount",
    "volatility",
    "bid_volatility",
    "ask_volatility",
    "status",
];

/// Gives every quote of some option chains its implied volatility and its status.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Implied {
    #[serde(flatten)]
    filter: QuoteFilter,
    #[serde(skip)]
    in_result: bool,
    #[serde(skip)]
    in_table: bool,
}

impl Default for Implied {
    fn default() -> Self {
        Self { filter: QuoteFilter::default(), in_result: true, in_table: true }
    }
}

impl Implied {
    /// The most quotes that the JSON result lists. A table takes any number.
    pub const MAX_IN_RESULT: usize = 250_000;

    /// Sets how forwards are found and which quotes count as usable.
    pub fn filter(mut self, filter: QuoteFilter) -> Self {
        self.filter = filter;
        self
    }

    /// Whether the JSON result lists the quotes (default: yes).
    pub fn quotes_in_result(mut self, listed: bool) -> Self {
        self.in_result = listed;
        self
    }

    /// Whether the first table lists the quotes (default: yes).
    pub fn quotes_in_table(mut self, listed: bool) -> Self {
        self.in_table = listed;
        self
    }

    /// The implied volatility of one price of a European call or put.
    ///
    /// # Errors
    /// If the price is not strictly inside its no-arbitrage bounds, or an input is out of range.
    pub fn of_price(contract: &Contract, market: &Market, price: f64) -> Result<Section, Error> {
        let volatility = volprice::implied_volatility(contract, market, price)?;
        let finding = format!(
            "The price implies a volatility of {}% a year.",
            significant(100.0 * volatility, 6)
        );
        let forward = market.forward(contract.expiry());
        let table = Table::new("Implied volatility", ["volatility", "forward"])
            .with_rows([[Cell::percent(volatility), forward.into()]]);
        let section = Section::new(
            "Implied volatility",
            finding,
            json!({"volatility": volatility, "forward": forward, "status": "ok"}),
        );
        Ok(with_terms(section, contract, market)
            .with_setting("price", price)
            .with_table(table)
            .with_warnings(unit_warning(market, None)))
    }

    /// Lists the quotes, counts their statuses, and draws the smiles of the last date.
    ///
    /// # Errors
    /// If a setting is out of range, or the result would list over [`Implied::MAX_IN_RESULT`] quotes.
    pub fn run(&self, chains: &OptionChains) -> Result<Section, Error> {
        let days = quotes::filtered(chains, &self.filter)?;
        let counts = quotes::counts(&days);
        let total: usize = counts.values().sum();
        if self.in_result && total > Self::MAX_IN_RESULT {
            let cause =
                format!("there are {total} quotes, and JSON lists at most {}", Self::MAX_IN_RESULT);
            return Err(Error::unsuitable_with_help(
                cause,
                "use --format csv, or choose dates with --from and --to",
            ));
        }
        let rows = || {
            let days = chains.snapshots().iter().zip(&days);
            days.flat_map(|(snapshot, day)| {
                day.quotes()
                    .iter()
                    .enumerate()
                    .map(move |(index, quote)| row(snapshot, index, quote))
            })
        };
        let mut result = json!({"statuses": quotes::counts_json(&counts)});
        if self.in_result {
            result["quotes"] = rows()
                .map(|cells| {
                    COLUMNS.into_iter().zip(cells.iter().map(cell_json)).collect::<Value>()
                })
                .collect();
        }
        let inverted = days
            .iter()
            .flat_map(ImpliedChain::quotes)
            .filter(|quote| quote.volatility().is_some())
            .count();
        let usable = counts.get(&QuoteStatus::Ok).copied().unwrap_or(0);
        let finding = format!(
            "Of {} on {}, {inverted} have an implied volatility, and {usable} are fit to calibrate to.",
            words::count(total, "quote"),
            words::count(days.len(), "date"),
        );
        let mut section = Section::new("Implied volatilities", finding, result);
        if self.in_table {
            section = section.with_table(Table::new("Quotes", COLUMNS).with_rows(rows()));
        }
        let section = days
            .iter()
            .rev()
            .find_map(smile_figure)
            .into_iter()
            .fold(section, Section::with_figure);
        let section = section.with_note("The expiry is in years. A volatility is missing where the status, or a price outside its bounds, allows none.");
        Ok(super::with_settings(quotes::with_account(section, chains, &days), self))
    }
}

fn row(snapshot: &Snapshot, index: usize, implied: &ImpliedQuote) -> [Cell; 14] {
    let (quote, origin, forward) = (implied.quote(), snapshot.origin(index), implied.forward());
    let contract = quote.contract();
    [
        snapshot.chain().date().into(),
        origin.map(|origin| origin.line()).into(),
        contract.payoff().name().into(),
        origin.and_then(|origin| origin.expiry()).into(),
        contract.expiry().into(),
        contract.strike().into(),
        quote.bid().into(),
        quote.ask().into(),
        forward.map(|forward| forward.price()).into(),
        forward.map(|forward| forward.discount()).into(),
        Cell::percent(implied.volatility()),
        Cell::percent(implied.bid_volatility()),
        Cell::percent(implied.ask_volatility()),
        implied.status().name().into(),
    ]
}

fn cell_json(cell: &Cell) -> Value {
    match cell {
        Cell::Text(text) => json!(text),
        Cell::Count(count) => json!(count),
        other => json!(other.number()),
    }
}

fn smile_figure(day: &ImpliedChain) -> Option<Figure> {
    let smiles = quotes::smiles(day);
    let series = smiles.iter().map(|smile| {
        let side = |of: fn(&ImpliedQuote) -> Option<f64>| {
            smile.quotes.iter().map(move |quote| 100.0 * of(quote).unwrap_or(f64::NAN))
        };
        Series::line(smile.name(), smile.strikes(), smile.volatilities())
            .interval(side(ImpliedQuote::bid_volatility), side(ImpliedQuote::ask_volatility))
    });
    let panel = Panel::new(
        Axis::linear("strike (% of the forward)"),
        Axis::linear("implied volatility (%)"),
    )
    .all_series(series);
    let figure = Figure::new("Implied volatility by strike")
        .panel(panel.title(day.date().unwrap_or_default()));
    (!smiles.is_empty())
        .then(|| figure.caption("Out-of-the-money mids; each band runs from the bid to the ask."))
}
