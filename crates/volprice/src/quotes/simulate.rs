use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use crate::black_scholes::Black;
use crate::{
    Asymptotic, Chain, Contract, Error, Market, MonteCarlo, Payoff, Quote, TwoFactorModel, error,
    implied_volatility,
};

/// Simulated quotes around a known surface, for testing a calibration.
///
/// Each strike has a call and a put, priced by Black–Scholes at [`Asymptotic::skew`] plus noise.
/// Strikes cover 2.5 standard deviations on each side of the forward, but stop where the line
/// falls under a quarter of the model's volatility.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ChainSimulator {
    model: Asymptotic,
    market: Market,
    expiries: Vec<f64>,
    strike_step: f64,
    quote_noise: f64,
    expiry_noise: f64,
    spread: f64,
    tick: Option<f64>,
    /// Each expiry's volatilities by strike, in place of the line's.
    smiles: Option<Vec<Vec<f64>>>,
}

impl ChainSimulator {
    /// Exact quotes for eight expiries from a month to a year, with strikes a hundredth of the
    /// spot apart.
    pub fn new(model: Asymptotic, market: Market) -> Self {
        let expiries =
            [30.0, 45.0, 60.0, 90.0, 120.0, 180.0, 270.0, 365.0].map(|days| days / 365.0).to_vec();
        Self {
            model,
            market,
            expiries,
            strike_step: 0.01 * market.spot,
            quote_noise: 0.0,
            expiry_noise: 0.0,
            spread: 0.0,
            tick: None,
            smiles: None,
        }
    }

    /// Sets the expiries, in years.
    pub fn expiries(mut self, years: &[f64]) -> Self {
        self.expiries = years.to_vec();
        self
    }

    /// Sets the distance between strikes, which are its multiples.
    pub fn strike_step(mut self, step: f64) -> Self {
        self.strike_step = step;
        self
    }

    /// Adds an independent normal error of this deviation to each strike's volatility.
    pub fn quote_noise(mut self, std_dev: f64) -> Self {
        self.quote_noise = std_dev;
        self
    }

    /// Adds errors that a whole expiry shares: one to its level of volatility, and one to its
    /// slope per standard deviation of the price. Both are normal, with this deviation.
    pub fn expiry_noise(mut self, std_dev: f64) -> Self {
        self.expiry_noise = std_dev;
        self
    }

    /// Sets the distance from bid to ask, in units of volatility.
    pub fn spread(mut self, volatility: f64) -> Self {
        self.spread = volatility;
        self
    }

    /// Rounds bids down and asks up to multiples of `tick`.
    pub fn tick(mut self, tick: f64) -> Self {
        self.tick = Some(tick);
        self
    }

    /// Takes the volatilities from the two-factor model, and only the range of the strikes from the first one.
    /// Call it after the expiries and the strikes are set.
    ///
    /// # Errors
    /// As [`simulate`](Self::simulate) and [`MonteCarlo::two_factor_price`].
    #[doc(hidden)]
    pub fn under(
        mut self,
        model: &TwoFactorModel,
        monte_carlo: &MonteCarlo,
    ) -> Result<Self, Error> {
        self.check()?;
        let smile = |&expiry: &f64| {
            let side = |strike: f64| {
                if strike < self.market.forward(expiry) { Payoff::Put } else { Payoff::Call }
            };
            let options: Vec<Contract> = self
                .strikes(expiry)?
                .map(|strike| Contract::new(side(strike), strike, expiry))
                .collect();
            let prices = monte_carlo.two_factor_prices(model, &options, &self.market, [1.0; 2])?;
            options
                .iter()
                .zip(prices)
                .map(|(option, price)| implied_volatility(option, &self.market, price.value()))
                .collect()
        };
        self.smiles = Some(self.expiries.iter().map(smile).collect::<Result<_, Error>>()?);
        Ok(self)
    }

    fn strikes(&self, expiry: f64) -> Result<impl Iterator<Item = f64>, Error> {
        let centre = Black::new(&self.market, expiry, self.model.volatility);
        let [first, last] =
            [-2.5, 2.5].map(|z| centre.forward * (z * centre.std_dev).exp() / self.strike_step);
        error::no_overflow("the forward price", &[last, centre.discount, centre.forward.recip()])?;
        error::require(
            last - first <= 1e5,
            "the number of strikes",
            last - first,
            "at most 100,000",
        )?;
        Ok(((first.ceil() as u64).max(1)..=last as u64)
            .map(|multiple| multiple as f64 * self.strike_step))
    }

    /// Simulates one chain.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if a setting is out of range, or an expiry would have over
    /// 100,000 strikes; [`Error::NoSolution`] if no strike has a quote.
    pub fn simulate(&self, rng: &mut impl Rng) -> Result<Chain, Error> {
        self.check()?;
        let mut noise = |std_dev: f64| std_dev * rng.sample::<f64, _>(StandardNormal);
        let mut quotes = Vec::new();
        for (index, &expiry) in self.expiries.iter().enumerate() {
            let centre = Black::new(&self.market, expiry, self.model.volatility);
            let (level, slope) = (noise(self.expiry_noise), noise(self.expiry_noise));
            for (place, strike) in self.strikes(expiry)?.enumerate() {
                let log_moneyness = (strike / centre.forward).ln();
                let shared = level + slope * log_moneyness / centre.std_dev;
                let given =
                    self.smiles.as_ref().and_then(|smiles| smiles.get(index)?.get(place).copied());
                let fair = given.unwrap_or_else(|| self.model.skew(log_moneyness, expiry));
                let volatility = fair + shared + noise(self.quote_noise);
                if volatility - 0.5 * self.spread < 0.25 * self.model.volatility {
                    continue;
                }
                quotes.extend(
                    [Payoff::Call, Payoff::Put].map(|payoff| {
                        self.quote(Contract::new(payoff, strike, expiry), volatility)
                    }),
                );
            }
        }
        if quotes.is_empty() {
            return Err(Error::NoSolution(
                "the model gives no strike a usable volatility: lower the V parameters, the rate or the spread",
            ));
        }
        Ok(Chain::new(quotes).with_spot(self.market.spot))
    }

    fn quote(&self, contract: Contract, volatility: f64) -> Quote {
        let [bid, ask] = [-0.5, 0.5].map(|side| {
            Black::new(&self.market, contract.expiry, volatility + side * self.spread)
                .price(contract.payoff, contract.strike)
        });
        match self.tick {
            Some(tick) => Quote::new(
                contract,
                (bid / tick).floor() / tick.recip(),
                (ask / tick).ceil() / tick.recip(),
            ),
            None => Quote::new(contract, bid, ask),
        }
    }

    fn check(&self) -> Result<(), Error> {
        self.model.check()?;
        self.market.check()?;
        self.expiries.iter().try_for_each(|expiry| error::positive("an expiry", *expiry))?;
        error::positive("strike_step", self.strike_step)?;
        error::not_negative("quote_noise", self.quote_noise)?;
        error::not_negative("expiry_noise", self.expiry_noise)?;
        error::not_negative("spread", self.spread)?;
        self.tick.map_or(Ok(()), |tick| error::positive("tick", tick))
    }
}
