use serde::Serialize;
use volprice::{Asymptotic, Calibration, Contract, Market, MonteCarlo};
use volsim::{Factor, RiskNeutral};

use crate::Error;
use crate::result::Name;

const TRADING_DAYS: f64 = 252.0;

/// Prices one option by Black–Scholes with the correction for fast mean-reverting volatility.
#[derive(Clone, Debug)]
#[must_use]
pub struct Price {
    pub(super) contract: Contract,
    pub(super) market: Market,
    pub(super) model: Asymptotic,
    pub(super) source: ModelSource,
}

/// Where the model's parameters come from.
#[derive(Clone, Debug)]
pub(super) enum ModelSource {
    Given,
    Calibration(Box<Calibration>),
    TimeScale { alpha: f64, dynamics: RiskNeutral, monte_carlo: Option<MonteCarlo> },
}

impl Price {
    /// Prices under a model with given parameters.
    pub fn new(contract: Contract, market: Market, model: Asymptotic) -> Self {
        Self { contract, market, model, source: ModelSource::Given }
    }

    /// Prices from a calibration. [`Calibration::market`] gives the market that its chain implies.
    pub fn calibrated(contract: Contract, market: Market, calibration: &Calibration) -> Self {
        let source = ModelSource::Calibration(Box::new(calibration.clone()));
        Self { contract, market, model: calibration.model(), source }
    }

    /// The first-order model of exponential-OU volatility.
    pub(super) fn of_time_scale(
        volatility: f64,
        [days, nu, rho]: [f64; 3],
    ) -> Result<Asymptotic, Error> {
        if days.is_nan() || days <= 0.0 {
            return Err(Error::InvalidSetting(format!(
                "the time scale is {days} days, but must be above zero"
            )));
        }
        Ok(Asymptotic::from_exp_ou(volatility, TRADING_DAYS / days, nu, rho)?)
    }

    /// Prices under exponential-OU volatility with the root mean square `volatility`, and a time
    /// scale of `days` trading days, at 252 a year. With `monte_carlo`, the model is simulated too.
    ///
    /// # Errors
    /// If a parameter is out of range.
    pub(crate) fn from_time_scale(
        contract: Contract,
        market: Market,
        volatility: f64,
        [days, nu, rho]: [f64; 3],
        monte_carlo: Option<MonteCarlo>,
    ) -> Result<Self, Error> {
        let (model, alpha) =
            (Self::of_time_scale(volatility, [days, nu, rho])?, TRADING_DAYS / days);
        let dynamics =
            RiskNeutral::new(Factor::new(alpha, nu).mean(volatility.ln() - nu * nu).rho(rho));
        Ok(Self {
            contract,
            market,
            model,
            source: ModelSource::TimeScale { alpha, dynamics, monte_carlo },
        })
    }
}

/// An option and its market, under the names of their flags.
#[derive(Serialize)]
pub(crate) struct Terms {
    #[serde(rename = "type")]
    payoff: Name,
    strike: f64,
    expiry: f64,
    barrier: Option<String>,
    american: bool,
    spot: f64,
    rate: f64,
    dividend: f64,
}

impl Terms {
    pub(crate) fn new(contract: &Contract, market: &Market) -> Self {
        Self {
            payoff: contract.payoff().name(),
            strike: contract.strike(),
            expiry: contract.expiry(),
            barrier: contract
                .barrier()
                .map(|barrier| format!("{}:{}", barrier.name(), barrier.level())),
            american: contract.is_american(),
            spot: market.spot(),
            rate: market.rate(),
            dividend: market.dividend(),
        }
    }
}

impl Serialize for Price {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Flat {
            #[serde(flatten)]
            terms: Terms,
            vol: f64,
            v0: f64,
            v1: f64,
            v2: f64,
            v3: f64,
        }
        let (terms, model) = (Terms::new(&self.contract, &self.market), self.model);
        let [v0, v1, v2, v3] = [model.v0(), model.v1(), model.v2(), model.v3()];
        Flat { terms, vol: model.volatility(), v0, v1, v2, v3 }.serialize(serializer)
    }
}
