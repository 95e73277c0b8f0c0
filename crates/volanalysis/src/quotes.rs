//! What the analyses of option chains share: statuses, warnings and smiles.

use std::collections::BTreeMap;

use rayon::prelude::*;
use volio::OptionChains;
use volprice::{ImpliedChain, ImpliedQuote, Market, Payoff, QuoteFilter, QuoteStatus};

use crate::WarningKind::{Data, LeftOut, Unavailable};
use crate::price::unit_warning;
use crate::{Error, Section, Table, Warning, words};

/// The labels of a smile's axes.
pub(crate) const VOLATILITY: &str = "implied volatility (%)";
pub(crate) const STRIKE: &str = "strike (% of the forward)";
/// The most expiries that a figure draws.
const EXPIRIES_DRAWN: usize = 5;

/// Each snapshot after `filter`, in the snapshots' order.
pub(crate) fn filtered(
    chains: &OptionChains,
    filter: &QuoteFilter,
) -> Result<Vec<ImpliedChain>, Error> {
    let implied: Vec<_> =
        chains.snapshots().par_iter().map(|snapshot| filter.apply(snapshot.chain())).collect();
    Ok(implied.into_iter().collect::<Result<_, _>>()?)
}

/// `filter` with smooth rates, and for American options if the chains are of such. Unless the caller has
/// said, the options' names and the largest snapshot's put–call parity decide.
pub(crate) fn with_exercise(
    chains: &OptionChains,
    filter: QuoteFilter,
    european: bool,
) -> QuoteFilter {
    let (filter, named) = (filter.smooth_rates(true), chains.named_american());
    if european || named == Some(false) || filter == filter.american(true) {
        return filter;
    }
    let largest = chains
        .snapshots()
        .iter()
        .map(|snapshot| snapshot.chain())
        .max_by_key(|chain| chain.quotes().len());
    filter
        .american(largest.is_some_and(|chain| filter.finds_early_exercise(chain, named.is_some())))
}

/// Says that early exercise was found, if `asked` did not call for it.
pub(crate) fn exercise_warning(asked: &QuoteFilter, days: &[ImpliedChain]) -> Vec<Warning> {
    let is_found = days.iter().any(ImpliedChain::is_american) && *asked != asked.american(true);
    Data.when(is_found, "the options are taken to be American, by their symbols or by how they break put–call parity; --american says so, and --european overrules it")
}

/// The warnings for the dates that have no fit: the first five, and a count of the rest.
pub(crate) fn failure_warnings<'a>(
    dates: impl Iterator<Item = (&'a ImpliedChain, Option<&'a volprice::Error>)>,
) -> Vec<Warning> {
    let mut failures = dates.filter_map(|(day, error)| {
        Some(format!("{} has no fit: {}", day.date().unwrap_or("the chain"), error?))
    });
    let (first, more) = (Unavailable.of(failures.by_ref().take(5)), failures.count());
    [first, Unavailable.when(more > 0, format!("{more} more dates have no fit: see their status"))]
        .concat()
}

/// The error for chains of which no date has a fit, with the commonest of their `reasons`.
pub(crate) fn nothing_fitted<'a>(
    chains: &OptionChains,
    days: &[ImpliedChain],
    reasons: impl Iterator<Item = &'a volprice::Error>,
) -> Error {
    let mut by_status: BTreeMap<&str, Vec<&volprice::Error>> = BTreeMap::new();
    reasons.for_each(|reason| by_status.entry(reason.status()).or_default().push(reason));
    let reason = by_status.into_values().max_by_key(Vec::len).and_then(|mut same| same.pop());
    let reason = reason.map_or(String::new(), |error| format!(": {error} ({})", error.status()));
    let statuses: Vec<String> =
        counts(days).iter().map(|(status, count)| format!("{count} {}", status.name())).collect();
    let help =
        format!("the quotes are {}; `volkit implied` gives each one's status", statuses.join(", "));
    Error::unsuitable_with_help(format!("no date can be fitted{reason}"), help)
        .in_file(chains.source().name())
}

pub(crate) fn counts(days: &[ImpliedChain]) -> BTreeMap<QuoteStatus, usize> {
    let mut total = BTreeMap::new();
    days.iter()
        .flat_map(ImpliedChain::counts)
        .for_each(|(status, count)| *total.entry(status).or_default() += count);
    total
}

/// Writes how many quotes have each status, by its name.
pub(crate) fn by_name<S: serde::Serializer>(
    counts: &BTreeMap<QuoteStatus, usize>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(counts.iter().map(|(status, count)| (status.name(), count)))
}

pub(crate) fn status_table(counts: &BTreeMap<QuoteStatus, usize>) -> Table {
    let rows = counts
        .iter()
        .map(|(status, count)| [status.name().into(), (*count).into(), status.meaning().into()]);
    Table::new("Why each option quote is used or left out", ["status", "quotes", "meaning"])
        .with_rows(rows)
}

/// Ends a section with the table of statuses, and the assumptions.
pub(crate) fn with_account(section: Section, days: &[ImpliedChain]) -> Section {
    let style = match days.iter().any(ImpliedChain::is_american) {
        true => {
            "American, and each volatility is that of the price less its early-exercise premium"
        }
        false => "European",
    };
    section
        .with_table(status_table(&counts(days)))
        .with_note(format!("The options are taken to be {style}. Forwards and discounts come from put–call parity unless they are given, and a year has 365 days."))
}

/// What is wrong with the quotes.
pub(crate) fn warnings(chains: &OptionChains, days: &[ImpliedChain]) -> Vec<Warning> {
    let lacks_spot = chains.snapshots().iter().any(|snapshot| snapshot.chain().spot().is_none());
    let (rate, dividend) = days.first().map(ImpliedChain::given_rates).unwrap_or_default();
    let given = Market::new(1.0)
        .with_rate(rate.unwrap_or_default())
        .with_dividend(dividend.unwrap_or_default());
    [
        unit_warning(&given, None),
        Data.of(chains.warnings()),
        Data.of(discount_warning(days)),
        LeftOut.of(flaw_warnings(chains, days, &counts(days))),
        Data.of(cheap_warning(chains, days)),
        Data.of(parity_warning(days)),
        Data.when(chains.is_simulated(), "these quotes are simulated, and say nothing about a market"),
        Data.when(lacks_spot, "the quotes come without a spot, so the discounted forward of the nearest expiry stands in for it"),
    ]
    .concat()
}

/// One warning for each status that points to a fault in the file, with its first place.
fn flaw_warnings(
    chains: &OptionChains,
    days: &[ImpliedChain],
    counts: &BTreeMap<QuoteStatus, usize>,
) -> Vec<String> {
    use QuoteStatus::{AboveMaximum, BelowIntrinsic, Crossed, Duplicate, InvalidInput, NoForward};
    let warning = |status: QuoteStatus| {
        let count = words::count(*counts.get(&status)?, "quote");
        let place = first_place(chains, days, |quote| quote.status() == status);
        let help = match status {
            NoForward => "; --rate with --dividend gives one".to_owned(),
            InvalidInput => {
                let quotes = days.iter().flat_map(ImpliedChain::quotes);
                format!(
                    "; {} of them had expired",
                    quotes.filter(|quote| quote.quote().contract().expiry() <= 0.0).count()
                )
            }
            _ => String::new(),
        };
        Some(format!("{count} left out as {} ({}){place}{help}", status.name(), status.meaning()))
    };
    [InvalidInput, Duplicate, Crossed, NoForward, BelowIntrinsic, AboveMaximum]
        .into_iter()
        .filter_map(warning)
        .collect()
}

/// The file and line of the first quote that passes `test`, as the end of a clause.
fn first_place(
    chains: &OptionChains,
    days: &[ImpliedChain],
    test: impl Fn(&ImpliedQuote) -> bool,
) -> String {
    let first = chains
        .snapshots()
        .iter()
        .zip(days)
        .find_map(|(snapshot, day)| snapshot.origin(day.quotes().iter().position(&test)?));
    first.map_or(String::new(), |origin| {
        format!(", first in {}, line {}", origin.file(), origin.line())
    })
}

/// The status `in_the_money` comes first, and would hide that a quote is under its bound.
fn cheap_warning(chains: &OptionChains, days: &[ImpliedChain]) -> Option<String> {
    let is_cheap = |implied: &ImpliedQuote| {
        let contract = implied.quote().contract();
        implied.forward().filter(|_| implied.status() == QuoteStatus::InTheMoney).is_some_and(
            |forward| {
                let gain = forward.price() - contract.strike();
                let intrinsic = if contract.payoff() == Payoff::Call { gain } else { -gain };
                // The margins allow for the errors of the discount factor and of the forward.
                implied.quote().ask()
                    < 0.99 * forward.discount().min(1.0) * intrinsic - 1e-3 * forward.price()
            },
        )
    };
    let count = days.iter().flat_map(ImpliedChain::quotes).filter(|quote| is_cheap(quote)).count();
    (count > 0).then(|| format!(
        "the ask is under the no-arbitrage lower bound for {} in the money{}: such a quote has no volatility, and may be stale",
        words::count(count, "quote"),
        first_place(chains, days, is_cheap)
    ))
}

fn discount_warning(days: &[ImpliedChain]) -> Option<String> {
    let mut wild =
        days.iter().flat_map(|day| day.wild_forwards().iter().map(move |forward| (day, forward)));
    let (day, first) = wild.next()?;
    let date = day.date().map_or(String::new(), |date| format!(" on {date}"));
    let more = match wild.count() {
        0 => String::new(),
        count => format!(", and the like at {count} more of the expiries"),
    };
    Some(format!(
        "put–call parity gives a discount factor of {} over {}{date}, which no rate explains{more}: the premiums may be in another unit than the strikes, or stale, and then the volatilities are wrong",
        volplot::significant(first.discount(), 3),
        words::count((365.0 * first.expiry()).ceil() as usize, "day"),
    ))
}

fn parity_warning(days: &[ImpliedChain]) -> Option<String> {
    let first = days.iter().find(|day| !day.parity_failures().is_empty())?;
    let failures: usize = days.iter().map(|day| day.parity_failures().len()).sum();
    let expiries: usize = days.iter().map(|day| day.forwards().len()).sum();
    let date = first.date().map_or(String::new(), |date| format!(", first on {date}"));
    let cause = match first.is_american() {
        true => "a dividend may be near, or the quotes stale",
        false => "the options may be American (add --american), or the quotes stale",
    };
    Some(format!(
        "put–call parity fails beyond the spreads at {failures} of {expiries} expiries{date}: {cause}, and then the forwards and volatilities are biased"
    ))
}

/// The used quotes of one expiry, by strike.
pub(crate) struct Smile<'a> {
    pub expiry: f64,
    pub quotes: Vec<&'a ImpliedQuote>,
}

impl Smile<'_> {
    pub fn name(&self) -> String {
        words::count((365.0 * self.expiry).round() as usize, "day")
    }

    pub fn log_moneyness(&self) -> impl Iterator<Item = f64> + Clone {
        self.quotes.iter().filter_map(|quote| quote.log_moneyness())
    }

    /// The strikes, in per cent of the forward.
    pub fn strikes(&self) -> impl Iterator<Item = f64> {
        self.log_moneyness().map(|log| 100.0 * log.exp())
    }

    /// The implied volatilities, in per cent.
    pub fn volatilities(&self) -> impl Iterator<Item = f64> {
        self.quotes.iter().filter_map(|quote| Some(100.0 * quote.volatility()?))
    }
}

/// A few of a day's smiles, from the nearest expiry to the farthest, about evenly in the logarithm.
pub(crate) fn smiles(day: &ImpliedChain) -> Vec<Smile<'_>> {
    let mut used: Vec<&ImpliedQuote> = day.used().collect();
    let terms = |quote: &ImpliedQuote| quote.quote().contract();
    used.sort_by(|a, b| {
        terms(a)
            .expiry()
            .total_cmp(&terms(b).expiry())
            .then(terms(a).strike().total_cmp(&terms(b).strike()))
    });
    let groups = used.chunk_by(|a, b| terms(a).expiry() == terms(b).expiry());
    let mut all: Vec<Smile> = groups
        .map(|quotes| Smile { expiry: terms(quotes[0]).expiry(), quotes: quotes.to_vec() })
        .collect();
    while all.len() > EXPIRIES_DRAWN {
        let crowding = |index: &usize| all[index + 1].expiry / all[index - 1].expiry;
        let most_crowded = (1..all.len() - 1).min_by(|a, b| crowding(a).total_cmp(&crowding(b)));
        all.remove(most_crowded.unwrap_or(1));
    }
    all
}
