//! What the fit of each date gives.

use std::collections::BTreeMap;

use jiff::civil::Date;
use volio::OptionChains;
use volprice::{ImpliedChain, QuoteStatus, Residual, Surface};

use super::FitSurface;
use crate::result::{Name, result};
use crate::{Error, quotes};

result! {
    /// The surface of each date of some chains.
    pub struct Surfaces<'a> {
        /// The numbers of each date, earliest first.
        dates: Vec<DateSurface>,
    } and {
        settings: FitSurface,
        chains: &'a OptionChains,
        days: Vec<ImpliedChain>,
    }

    /// One date's numbers. Volatilities and shares are fractions.
    pub struct DateSurface {
        /// The chain's label.
        date: Option<String> => borrowed,
        /// `ok`, or why the date has no surface.
        status: Name,
        /// The spot.
        spot: Option<f64>,
        /// The number of quotes with the status `ok`.
        used: usize,
        /// The number of the others.
        excluded: usize,
        /// The share of the used quotes that the surface prices from their bid to their ask.
        inside_spread: Option<f64>,
        /// The root mean square of their misses, in implied volatility.
        rmse: Option<f64>,
        /// How many of the excluded quotes guide the surface at short expiries and in the wings.
        guides: usize,
        /// The share of those that are priced inside their spreads.
        guides_inside_spread: Option<f64>,
        /// Cboe's variance index over 30 days. The VIX is 100 times this.
        variance_index: Option<f64>,
        /// The fitted expiries.
        expiries: Vec<ExpiryFit>,
        /// The surface at fixed maturities.
        maturities: Vec<Maturity>,
        /// The quotes that allow arbitrage themselves.
        arbitrage: Vec<QuoteFit>,
        /// Every fitted quote, if the result was asked to list them.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        quotes: Vec<QuoteFit>,
        /// How many quotes have each status.
        #[serde(serialize_with = "quotes::by_name")]
        statuses: StatusCounts => borrowed,
    } and {
        surface: Result<Surface, volprice::Error>,
        residuals: Vec<Residual>,
        /// Whether the date's only expiries are short ones, which are then used.
        is_short: bool,
    }

    /// One fitted expiry.
    pub struct ExpiryFit {
        /// Its date, if the file gives one.
        expiry_date: Option<Date>,
        /// The years to it.
        years: f64,
        /// The forward price.
        forward: f64,
        /// The discount factor.
        discount: f64,
        /// The continuous rate.
        rate: f64,
        /// The implied volatility at the forward.
        at_the_money: Option<f64>,
        /// The fair strike of a variance swap, as a volatility.
        variance_swap: f64,
        /// The number of its used quotes.
        used: usize,
        /// The share of those that are priced inside their spreads.
        inside_spread: Option<f64>,
        /// The root mean square of their misses.
        rmse: Option<f64>,
        /// Final prices, each with the density there, if the result was asked to list them.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        density: Vec<[f64; 2]>,
    }

    /// The surface at one fixed maturity.
    #[derive(Copy)]
    pub struct Maturity {
        /// The maturity, in calendar days.
        days: f64,
        /// The implied volatility at the forward.
        at_the_money: Option<f64>,
        /// The volatility of the call with a forward delta of 0.25, less that of the put with −0.25.
        risk_reversal: Option<f64>,
        /// The mean of those two, less the volatility at the forward.
        butterfly: Option<f64>,
        /// The fair strike of a variance swap, as a volatility.
        variance_swap: f64,
        /// Whether it lies before the first fitted expiry or beyond the last.
        extrapolated: bool,
    }

    /// One quote beside the surface.
    #[derive(Copy)]
    pub struct QuoteFit {
        /// Its line in its file.
        line: Option<usize>,
        /// `call` or `put`.
        #[serde(rename = "type")]
        payoff: Name,
        /// Its expiry's date, if the file gives one.
        expiry_date: Option<Date>,
        /// The years to its expiry.
        expiry: f64,
        /// Its strike.
        strike: f64,
        /// Its bid.
        bid: f64,
        /// Its ask.
        ask: f64,
        /// The surface's price.
        price: f64,
        /// The implied volatility of its mid.
        volatility: Option<f64>,
        /// That less the surface's.
        residual: f64,
        /// Whether the price is from the bid to the ask.
        inside_spread: bool,
        /// Its status, which is `ok` unless it only guides the surface.
        status: Name,
        /// `butterfly` or `calendar`, if it allows arbitrage.
        arbitrage: Option<Name>,
    }
}

type StatusCounts = BTreeMap<QuoteStatus, usize>;

impl DateSurface {
    /// The surface, or the reason why there is none.
    pub fn surface(&self) -> Result<&Surface, &volprice::Error> {
        self.surface.as_ref()
    }
}

impl Surfaces<'_> {
    /// The surface of the last date that has one.
    ///
    /// # Errors
    /// If no date has one. The error gives the commonest reason, and the quotes' statuses.
    pub fn latest(&self) -> Result<&Surface, Error> {
        self.last_fitted().map(|(.., surface)| surface).ok_or_else(|| {
            quotes::nothing_fitted(
                self.chains,
                &self.days,
                self.dates.iter().filter_map(|date| date.surface().err()),
            )
        })
    }

    pub(super) fn last_fitted(&self) -> Option<(&DateSurface, &ImpliedChain, &Surface)> {
        self.dates
            .iter()
            .zip(&self.days)
            .rev()
            .find_map(|(date, day)| Some((date, day, date.surface().ok()?)))
    }
}
