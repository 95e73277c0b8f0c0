//! Simulated option chains, day after day.

use std::fmt::Write;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};
use volcore::weekdays;
use volio::OptionChains;
use volprice::{Asymptotic, Chain, ChainSimulator, Market};
use volsim::{GeometricBrownian, Grid, Model};

use crate::Error;

/// The months ahead whose third Friday is an expiry.
const MONTHS: [i32; 8] = [1, 2, 3, 4, 5, 6, 9, 12];

/// Daily closing quotes of European options around one known surface, on a spot that follows
/// geometric Brownian motion.
///
/// Strikes are about a hundredth of the first spot apart, and the spread is 0.4 volatility points,
/// widened to a tick.
#[derive(Clone, Debug)]
#[must_use]
pub struct ChainSimulation {
    model: Asymptotic,
    market: Market,
    days: usize,
    start_date: Date,
    noise: f64,
    seed: u64,
}

impl ChainSimulation {
    /// The most days in a simulation.
    pub const MAX_DAYS: usize = 1000;

    /// One day of quotes from `model`, on 3 January 2000.
    pub fn new(model: Asymptotic, market: Market) -> Self {
        Self {
            model,
            market,
            days: 1,
            start_date: Date::constant(2000, 1, 3),
            noise: 0.002,
            seed: 0,
        }
    }

    /// Sets the number of weekdays.
    pub fn days(mut self, days: usize) -> Self {
        self.days = days;
        self
    }

    /// Sets the first date.
    pub fn start_date(mut self, date: Date) -> Self {
        self.start_date = date;
        self
    }

    /// Sets the deviation of the errors in volatility, of each strike and of each expiry
    /// (default 0.002).
    pub fn noise(mut self, std_dev: f64) -> Self {
        self.noise = std_dev;
        self
    }

    /// Sets the seed (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// The chains, ready to calibrate to.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn simulate(&self) -> Result<OptionChains, Error> {
        let chains =
            self.chains()?.into_iter().map(|(date, chain)| chain.with_date(date.to_string()));
        Ok(OptionChains::from_chains("simulated quotes", chains.collect())?)
    }

    /// The same quotes as CSV in the long layout. The last column, `source`, reads `simulated`.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn to_csv(&self) -> Result<String, Error> {
        let mut csv =
            "quote_date,expiration,type,strike,bid,ask,underlying_price,source\n".to_owned();
        let decimals = (-self.tick().log10()).round().max(0.0) as usize;
        for (date, chain) in self.chains()? {
            for quote in chain.quotes() {
                let (contract, bid, ask, spot) =
                    (quote.contract(), quote.bid(), quote.ask(), chain.spot().unwrap_or_default());
                let expiry =
                    date.saturating_add(((contract.expiry() * 365.0).round() as i32).days());
                let (payoff, strike) = (contract.payoff().name(), contract.strike());
                // Writing to a string cannot fail.
                let _ = writeln!(
                    csv,
                    "{date},{expiry},{payoff},{strike:.decimals$},{bid:.decimals$},{ask:.decimals$},{spot:.decimals$},simulated"
                );
            }
        }
        Ok(csv)
    }

    /// A power of ten near a ten-thousandth of the spot.
    fn tick(&self) -> f64 {
        10_f64.powf(self.market.spot().log10().floor() - 4.0)
    }

    fn chains(&self) -> Result<Vec<(Date, Chain)>, Error> {
        if !(1..=Self::MAX_DAYS).contains(&self.days)
            || !(1800..2200).contains(&self.start_date.year())
        {
            return Err(Error::InvalidSetting(format!(
                "chains take 1 to {} days, from a year between 1800 and 2199",
                Self::MAX_DAYS
            )));
        } else if self.model.volatility() > 1.0 {
            return Err(Error::InvalidSetting(
                "chains take a volatility of at most 1, which is 100%".to_owned(),
            ));
        }
        let mut rng = volnum::stream(self.seed, 0);
        let spots = GeometricBrownian::new(self.model.volatility())
            .simulate(Grid::days(self.days, 1), &mut rng)?
            .prices(self.market.spot())?;
        let tick = self.tick();
        let strike_step = 100.0 * tick * (self.market.spot() / (1e4 * tick)).round();
        let one_day = |(date, spot): (Date, f64)| {
            let third_friday = |months: &i32| {
                date.first_of_month()
                    .saturating_add(months.months())
                    .nth_weekday_of_month(3, Weekday::Friday)
                    .ok()
            };
            let years =
                |expiry: Date| expiry.duration_since(date).as_hours() as f64 / (24.0 * 365.0);
            let expiries: Vec<f64> = MONTHS.iter().filter_map(third_friday).map(years).collect();
            let market = Market::new((spot / tick).round() * tick)
                .with_rate(self.market.rate())
                .with_dividend(self.market.dividend());
            let quotes = ChainSimulator::new(self.model, market)
                .expiries(&expiries)
                .strike_step(strike_step)
                .spread(0.004)
                .tick(tick);
            Ok((date, quotes.quote_noise(self.noise).expiry_noise(self.noise).simulate(&mut rng)?))
        };
        weekdays(self.start_date, self.days).into_iter().zip(spots).map(one_day).collect()
    }
}
