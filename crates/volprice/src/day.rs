//! The moment and the market that a fit belongs to.

use crate::{Calendar, Error, Forward, ImpliedChain, Market};

/// The date, the spot and the forwards of the quotes that a surface or a model was fitted to.
#[derive(Clone, Debug, PartialEq)]
pub struct Day {
    pub(crate) date: Option<String>,
    pub(crate) spot: f64,
    pub(crate) american: bool,
    pub(crate) calendar: Calendar,
    /// Nearest first. There is at least one.
    pub(crate) forwards: Vec<Forward>,
    /// The lowest and the highest `ln(K/F)` that was fitted at each of those.
    pub(crate) ranges: Vec<[f64; 2]>,
}

impl Day {
    /// The day of the quotes of `chain` that are at these places, by expiry and strike. It takes `needed` of them.
    pub(crate) fn of(
        chain: &ImpliedChain,
        expiries: &[Vec<usize>],
        calendar: &Calendar,
        needed: usize,
    ) -> Result<Self, Error> {
        calendar.check()?;
        let found = expiries.iter().map(Vec::len).sum();
        let spot = chain
            .spot()
            .filter(|_| found >= needed)
            .ok_or(Error::TooFewQuotes { found, needed })?;
        let log = |place: usize| chain.quotes()[place].log_moneyness().unwrap_or_default();
        Ok(Self {
            ranges: expiries
                .iter()
                .map(|places| [places[0], places[places.len() - 1]].map(log))
                .collect(),
            date: chain.date().map(str::to_owned),
            spot,
            american: chain.is_american(),
            calendar: calendar.clone(),
            forwards: expiries
                .iter()
                .filter_map(|places| chain.quotes()[places[0]].forward())
                .collect(),
        })
    }

    /// The chain's label.
    pub fn date(&self) -> Option<&str> {
        self.date.as_deref()
    }

    /// The spot at the time of the quotes.
    pub fn spot(&self) -> f64 {
        self.spot
    }

    /// Whether the quotes were taken as American. What was fitted is then their European part.
    pub fn is_american(&self) -> bool {
        self.american
    }

    /// The forwards of the fitted expiries, nearest first.
    pub fn forwards(&self) -> &[Forward] {
        &self.forwards
    }

    /// The spot, with the rate and dividend yield that the forwards imply at `expiry` years. `ln F` and
    /// `ln D` are linear between fitted expiries, and outside them the yields are flat.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `expiry` is above zero.
    pub fn market(&self, expiry: f64) -> Result<Market, Error> {
        Forward::curve(&self.forwards, self.spot, expiry)
    }

    /// The years to an option that settles this many days after the date of the quotes. Where the chain
    /// has expiries on that day, it is the last of them, so a morning's settlement is kept.
    pub fn years(&self, days: i32) -> f64 {
        let usual = self.calendar.years(days);
        let is_that_day = |expiry: &f64| (-0.4..1e-6).contains(&(365.0 * (expiry - usual)));
        self.forwards.iter().map(Forward::expiry).rfind(is_that_day).unwrap_or(usual)
    }

    /// Whether an option lies within the fitted quotes: from the first expiry to the last, and within the
    /// strikes of an expiry next to its own.
    pub fn covers(&self, strike: f64, expiry: f64) -> bool {
        let next = self.forwards.partition_point(|forward| forward.expiry < expiry - 1e-9);
        let Some((after, market)) = self.forwards.get(next).zip(self.market(expiry).ok()) else {
            return false;
        };
        let before = if after.expiry <= expiry + 1e-9 { Some(next) } else { next.checked_sub(1) };
        let log = (strike / market.forward(expiry)).ln();
        let holds = |[low, high]: &[f64; 2]| (low - 1e-9..=high + 1e-9).contains(&log);
        before.is_some_and(|before| self.ranges[before..=next].iter().any(holds))
    }
}
