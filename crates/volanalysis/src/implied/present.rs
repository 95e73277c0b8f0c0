use volplot::{Axis, Figure, Panel, Series, significant};
use volprice::{ImpliedChain, ImpliedQuote, QuoteStatus};

use super::compute::QuoteRow;
use super::{ImpliedQuotes, ImpliedVolatility};
use crate::price::unit_warning;
use crate::{Cell, Error, Present, Section, Table, Warning, quotes, words};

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

impl Present for ImpliedVolatility {
    fn warnings(&self) -> Vec<Warning> {
        unit_warning(&self.market, None)
    }

    fn present(&self) -> Result<Section, Error> {
        let finding = format!(
            "The price implies a volatility of {}% a year.",
            significant(100.0 * self.volatility, 6)
        );
        let table = Table::new("Implied volatility", ["volatility", "forward"])
            .with_rows([[Cell::percent(self.volatility), self.forward.into()]]);
        Ok(Section::of("Implied volatility", finding, self)
            .with_settings(&self.terms())
            .with_setting("price", self.price)
            .with_table(table))
    }
}

impl Present for ImpliedQuotes<'_> {
    fn warnings(&self) -> Vec<Warning> {
        quotes::warnings(self.chains, self.days())
    }

    fn present(&self) -> Result<Section, Error> {
        let (days, counts) = (self.days(), self.statuses());
        let total: usize = counts.values().sum();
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
        let table = Table::new("Quotes", COLUMNS).with_dates(&["date", "expiry_date"]);
        let section = Section::of("Implied volatilities", finding, self)
            .with_tables(self.in_table.then(|| table.with_rows(self.rows().map(cells))))
            .with_figures(days.iter().rev().find_map(smile_figure))
            .with_note("The expiry is in years. A volatility is missing where the status, or a price outside its bounds, allows none.");
        Ok(quotes::with_account(section, days))
    }
}

fn cells(row: QuoteRow<'_>) -> [Cell; 14] {
    [
        row.date.into(),
        row.line.into(),
        row.payoff.into(),
        row.expiry_date.into(),
        row.expiry.into(),
        row.strike.into(),
        row.bid.into(),
        row.ask.into(),
        row.forward.into(),
        row.discount.into(),
        Cell::percent(row.volatility),
        Cell::percent(row.bid_volatility),
        Cell::percent(row.ask_volatility),
        row.status.into(),
    ]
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
