//! Marks many contracts at once, each with its price and five sensitivities.

mod greeks;
mod mark;

use std::collections::BTreeMap;

use greeks::{by_shifts, closed_form, expanded};
pub use mark::{Mark, MarkStatus};
use volnum::interrupt;

use crate::{
    Asymptotic, Contract, Day, Error, Fitted, Market, MonteCarlo, Payoff, PriceStatus,
    TwoFactorModel, american_price, black_scholes, implied_volatility,
};

/// What stays fixed on a surface when the spot moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Sticky {
    /// Each strike keeps its volatility, so delta and gamma are those of Black and Scholes.
    #[default]
    Strike,
    /// Each ratio of strike to forward keeps its volatility, so the smile moves with the spot.
    Moneyness,
}

/// Marks contracts on a fit, or under given parameters.
#[derive(Clone, Debug)]
#[must_use]
pub struct Marker<'a> {
    source: Source<'a>,
    /// What replaces the source's spot, rate and dividend yield.
    given: [Option<f64>; 3],
    sticky: Sticky,
    monte_carlo: MonteCarlo,
}

#[derive(Clone, Debug)]
enum Source<'a> {
    Fitted(&'a Fitted, Day),
    Given(Asymptotic, Market),
}

impl<'a> Marker<'a> {
    /// Marks on a fit, at the spot and the forwards of its quotes.
    pub fn on(fitted: &'a Fitted) -> Self {
        Self::of(Source::Fitted(fitted, fitted.day()))
    }

    /// Marks by the first-order formula, which is that of Black and Scholes if each `V` is zero.
    pub fn under(model: Asymptotic, market: Market) -> Self {
        Self::of(Source::Given(model, market))
    }

    fn of(source: Source<'a>) -> Self {
        Self {
            source,
            given: [None; 3],
            sticky: Sticky::default(),
            monte_carlo: Self::simulation(),
        }
    }

    /// How the two-factor model is simulated by default: 50,000 paths, on the steps that it is fitted on.
    pub fn simulation() -> MonteCarlo {
        MonteCarlo::default().paths(50_000).decay_per_step(crate::two_factor::FINE)
    }

    /// Marks at this spot, if one is given, in place of the model's own.
    pub fn spot(mut self, spot: impl Into<Option<f64>>) -> Self {
        self.given[0] = spot.into();
        self
    }

    /// The same for the rate.
    pub fn rate(mut self, rate: impl Into<Option<f64>>) -> Self {
        self.given[1] = rate.into();
        self
    }

    /// The same for the dividend yield.
    pub fn dividend(mut self, dividend: impl Into<Option<f64>>) -> Self {
        self.given[2] = dividend.into();
        self
    }

    /// Sets how a surface or a second-order fit moves with the spot. The other models move with it by their
    /// own dynamics, which hold the moneyness's volatility fixed.
    pub fn sticky(self, sticky: Sticky) -> Self {
        Self { sticky, ..self }
    }

    /// Sets how the two-factor model is simulated.
    pub fn monte_carlo(self, monte_carlo: MonteCarlo) -> Self {
        Self { monte_carlo, ..self }
    }

    /// The market of the fit and the one to price in, for an expiry.
    fn markets(&self, expiry: f64) -> Result<[Market; 2], Error> {
        let own = match &self.source {
            Source::Fitted(_, day) => day.market(expiry)?,
            Source::Given(_, market) => *market,
        };
        let [spot, rate, dividend] = self.given;
        let market = Market {
            spot: spot.unwrap_or(own.spot),
            rate: rate.unwrap_or(own.rate),
            dividend: dividend.unwrap_or(own.dividend),
        };
        market.check().map(|()| [own, market])
    }

    /// Finds the faults that would refuse every contract.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if the market, a given parameter or the simulation is out of range.
    pub fn check(&self) -> Result<(), Error> {
        if let Source::Given(model, _) = &self.source {
            model.check()?;
        }
        self.markets(1.0).and(self.monte_carlo.check())
    }

    /// The market in which a contract of this expiry is priced.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] for an input out of range.
    pub fn market_at(&self, expiry: f64) -> Result<Market, Error> {
        Ok(self.markets(expiry)?[1])
    }

    /// Marks each contract. One that cannot be priced gets its error, and does not stop the others.
    pub fn mark(&self, contracts: &[Contract]) -> Vec<Result<Mark, Error>> {
        let mut marks: Vec<Result<Mark, Error>> = Vec::with_capacity(contracts.len());
        // Options with a barrier need finer steps, and must not change the others' paths.
        let mut groups: BTreeMap<(u64, bool, bool), Vec<usize>> = BTreeMap::new();
        for (place, contract) in contracts.iter().enumerate() {
            let checked = contract.check();
            if checked.is_ok() {
                let key =
                    (contract.expiry.to_bits(), contract.barrier.is_some(), contract.american);
                groups.entry(key).or_default().push(place);
            }
            marks.push(checked.and(Err(Error::Unsupported("the contract was not marked"))));
        }
        for places in groups.values() {
            let group: Vec<Contract> = places.iter().map(|place| contracts[*place]).collect();
            match self.of_one_expiry(&group) {
                Ok(found) => {
                    places.iter().zip(found).for_each(|(place, mark)| marks[*place] = mark)
                }
                Err(error) => places.iter().for_each(|place| marks[*place] = Err(error.clone())),
            }
        }
        marks
    }

    fn of_one_expiry(&self, contracts: &[Contract]) -> Result<Vec<Result<Mark, Error>>, Error> {
        let expiry = contracts[0].expiry;
        let [own, market] = self.markets(expiry)?;
        let each = |mark: &dyn Fn(&Contract) -> Result<Mark, Error>| {
            contracts.iter().inspect(|_| interrupt::checkpoint()).map(mark).collect::<Vec<_>>()
        };
        let (fitted, day) = match &self.source {
            Source::Given(model, _) => {
                return Ok(each(&|contract| expanded(model, contract, &market)));
            }
            Source::Fitted(fitted, day) => (fitted, day),
        };
        // The strike of the fit whose volatility a contract takes at a spot.
        let follows = self.sticky == Sticky::Moneyness
            || matches!(fitted, Fitted::FirstOrder(_) | Fitted::TwoFactor(_));
        let ratio = own.forward(expiry) / market.forward(expiry);
        let strike_at = |strike: f64, spot: f64| {
            if follows { strike * ratio * market.spot / spot } else { strike }
        };
        let on = |smile: &dyn Fn(f64) -> Result<f64, Error>| {
            each(&|contract| {
                self.on_smile(contract, &market, &|strike, spot| smile(strike_at(strike, spot)))
            })
        };
        let mut marks = match fitted {
            Fitted::FirstOrder(fit) => each(&|contract| expanded(&fit.model(), contract, &market)),
            Fitted::SecondOrder(fit) => on(&|strike| {
                Some(fit.volatility((strike / own.forward(expiry)).ln(), expiry))
                    .filter(|volatility| *volatility > 0.0)
                    .ok_or(Error::NoSolution(
                        "the fitted volatility is not above zero at this strike",
                    ))
            }),
            Fitted::Surface(surface) => {
                let smile = surface.smile(expiry)?;
                on(&|strike| smile.volatility(strike))
            }
            Fitted::TwoFactor(fit) => self.simulated(&fit.model(), contracts, &market)?,
        };
        for (mark, contract) in marks.iter_mut().zip(contracts) {
            if let Ok(Mark { status: status @ MarkStatus::Priced(PriceStatus::Ok), .. }) = mark
                && !day.covers(strike_at(contract.strike, market.spot), expiry)
            {
                *status = MarkStatus::Extrapolated;
            }
        }
        Ok(marks)
    }

    /// `smile` gives the volatility of a strike at a spot.
    fn on_smile(
        &self,
        contract: &Contract,
        market: &Market,
        smile: &dyn Fn(f64, f64) -> Result<f64, Error>,
    ) -> Result<Mark, Error> {
        if contract.barrier.is_some() {
            return Err(Error::Unsupported(
                "the prices of calls and puts do not fix that of a barrier: use a two-factor calibration",
            ));
        }
        let (strike, volatility) = (contract.strike, smile(contract.strike, market.spot)?);
        if self.sticky == Sticky::Strike && !contract.american && !contract.payoff.is_binary() {
            return closed_form(contract, market, volatility);
        }
        let std_dev = volatility * contract.expiry.sqrt();
        let mut marks =
            by_shifts(contract.expiry, market, [std_dev, volatility, 0.002], &|shift| {
                let (contract, market) = (
                    Contract { expiry: shift.stretch * contract.expiry, ..*contract },
                    &shift.market,
                );
                let volatility = smile(strike, market.spot)? + shift.volatility;
                if contract.american {
                    return Ok(vec![american_price(&contract, market, volatility)?]);
                }
                let price = black_scholes(&contract, market, volatility)?.price();
                if !contract.payoff.is_binary() {
                    return Ok(vec![price]);
                }
                // A binary is a tight spread of two options, whose volatilities differ by the skew.
                let step = 1e-4 * std_dev.min(1.0) * strike;
                let skew = (smile(strike + step, market.spot)?
                    - smile(strike - step, market.spot)?)
                    / (2.0 * step);
                let vega = black_scholes(
                    &Contract { payoff: Payoff::Call, ..contract },
                    market,
                    volatility,
                )?
                .vega();
                Ok(vec![price - contract.payoff.sign() * vega * skew])
            })?;
        let mark = Mark { volatility: Some(volatility), ..marks.remove(0) };
        // Only the second-order formula can give a binary a price out of its bounds.
        let bounds = -1e-9..=market.discount(contract.expiry) + 1e-9;
        let breaks = contract.payoff.is_binary() && !bounds.contains(&mark.price);
        Ok(if breaks {
            Mark { status: MarkStatus::Priced(PriceStatus::OutOfBounds), ..mark }
        } else {
            Mark { price: mark.price.max(0.0), ..mark }
        })
    }

    fn simulated(
        &self,
        model: &TwoFactorModel,
        contracts: &[Contract],
        market: &Market,
    ) -> Result<Vec<Result<Mark, Error>>, Error> {
        let expiry = contracts[0].expiry;
        let volatility = (model.total_variance(expiry) / expiry).sqrt();
        let prices = self.monte_carlo.two_factor_prices(model, contracts, market, [1.0; 2])?;
        let marks =
            by_shifts(expiry, market, [volatility * expiry.sqrt(), volatility, 0.05], &|shift| {
                let factors = [shift.stretch, 1.0 + shift.volatility / volatility];
                let prices =
                    self.monte_carlo.two_factor_prices(model, contracts, &shift.market, factors)?;
                Ok(prices.iter().map(|price| price.value()).collect())
            })?;
        let marks =
            marks.into_iter().zip(prices).zip(contracts).map(|((mark, price), contract)| {
                let volatility = implied_volatility(contract, market, mark.price).ok();
                Ok(Mark { std_error: Some(price.std_error()), volatility, ..mark })
            });
        Ok(marks.collect())
    }

    /// The fair strike of a variance swap over `expiry` years, as an annualised volatility. A surface gives
    /// it exactly, and the two-factor model by simulation.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for other models, and [`Error::InvalidSetting`] for an input out of range.
    pub fn variance_swap(&self, expiry: f64) -> Result<volnum::Estimate, Error> {
        match self.source {
            Source::Fitted(Fitted::Surface(surface), _) => {
                Ok(volnum::Estimate::exact(surface.smile(expiry)?.variance_swap()))
            }
            Source::Fitted(Fitted::TwoFactor(fit), _) => {
                self.monte_carlo.variance_swap(&fit.model(), expiry)
            }
            _ => Err(Error::Unsupported(
                "a variance swap is priced on a surface, or by a two-factor calibration",
            )),
        }
    }
}
