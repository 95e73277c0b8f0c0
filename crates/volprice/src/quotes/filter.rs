//! The settings that turn quotes into implied volatilities.

use crate::{Error, error};

/// Turns a [`Chain`](crate::Chain) into implied volatilities, and chooses the quotes to calibrate to.
///
/// Each expiry gets its forward and discount factor from put–call parity near the money, which
/// **assumes European options** unless [`american`](Self::american) is set. Mids are inverted, and the out-of-the-money side is used. No
/// quote is dropped: each gets a [`QuoteStatus`](crate::QuoteStatus). The thresholds are conventions.
/// They serialize under the names of their setters.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[must_use]
pub struct QuoteFilter {
    pub(super) rate: Option<f64>,
    pub(super) dividend: Option<f64>,
    pub(super) parity_band: f64,
    pub(super) parity_strikes: usize,
    pub(super) max_spread: f64,
    pub(super) min_expiry: f64,
    pub(super) max_wing: f64,
    pub(super) max_moneyness: Option<f64>,
    pub(super) calls_only: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) smooth_rates: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) american: bool,
}

impl Default for QuoteFilter {
    fn default() -> Self {
        Self {
            rate: None,
            dividend: None,
            parity_band: 0.05,
            parity_strikes: 3,
            max_spread: 0.5,
            min_expiry: 21.0 / 365.0,
            max_wing: 2.0,
            max_moneyness: None,
            calls_only: false,
            smooth_rates: false,
            american: false,
        }
    }
}

impl QuoteFilter {
    /// Fixes the continuous rate, which short expiries determine badly. Parity then gives only
    /// the forward.
    pub fn rate(mut self, rate: impl Into<Option<f64>>) -> Self {
        self.rate = rate.into();
        self
    }

    /// Fixes the dividend yield too, which needs the rate. Forwards then come from the spot, without
    /// parity, so a chain needs no strike with both a call and a put.
    pub fn dividend(mut self, dividend: impl Into<Option<f64>>) -> Self {
        self.dividend = dividend.into();
        self
    }

    /// Sets how far from the spot, as a fraction, parity takes its strikes (default 0.05). Where
    /// the strikes are too coarse for that band, it takes the nearest seven.
    pub fn parity_band(mut self, fraction: f64) -> Self {
        self.parity_band = fraction;
        self
    }

    /// Sets the fewest strikes that parity needs (default 3, which is the least without a rate).
    pub fn parity_strikes(mut self, strikes: usize) -> Self {
        self.parity_strikes = strikes;
        self
    }

    /// Sets the widest spread, as a fraction of the mid (default 0.5).
    pub fn max_spread(mut self, fraction: f64) -> Self {
        self.max_spread = fraction;
        self
    }

    /// Sets the shortest expiry, in years (default three weeks).
    pub fn min_expiry(mut self, years: f64) -> Self {
        self.min_expiry = years;
        self
    }

    /// The shortest expiry that was set, in years.
    #[doc(hidden)]
    pub fn shortest_expiry(&self) -> f64 {
        self.min_expiry
    }

    /// Sets the largest `|ln(K/F)|`, in units of `√τ` times the expiry's at-the-money volatility
    /// (default 2).
    pub fn max_wing(mut self, std_devs: f64) -> Self {
        self.max_wing = std_devs;
        self
    }

    /// Also counts a strike as far when `|K/S − 1|` exceeds this fraction (default: no limit).
    pub fn max_moneyness(mut self, fraction: impl Into<Option<f64>>) -> Self {
        self.max_moneyness = fraction.into();
        self
    }

    /// Uses calls on both sides of the money, and no puts.
    pub fn calls_only(mut self, calls_only: bool) -> Self {
        self.calls_only = calls_only;
        self
    }

    /// Takes the rates of all expiries from one smooth curve, and only the forwards from each expiry's
    /// own parity (default: no). A given [`rate`](Self::rate) comes first.
    pub fn smooth_rates(mut self, smooth_rates: bool) -> Self {
        self.smooth_rates = smooth_rates;
        self
    }

    /// Takes the options to be American (default: no). Each quote then loses its early-exercise
    /// premium, which is found in turn with the forwards, and the rates are smooth.
    pub fn american(mut self, american: bool) -> Self {
        self.american = american;
        self
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        error::finite("the rate", self.rate.unwrap_or_default())?;
        let paired = self.dividend.is_none() || self.rate.is_some();
        error::require(
            paired,
            "the dividend yield",
            self.dividend.unwrap_or_default(),
            "finite, and given together with a rate",
        )?;
        error::positive("parity_band", self.parity_band)?;
        error::positive("parity_strikes", self.parity_strikes as f64)?;
        error::not_negative("max_spread", self.max_spread)?;
        error::not_negative("min_expiry", self.min_expiry)?;
        error::positive("max_wing", self.max_wing)?;
        self.max_moneyness.map_or(Ok(()), |limit| error::positive("max_moneyness", limit))
    }
}
