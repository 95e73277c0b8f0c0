use volnum::Estimate;
use volprice::{Market, PriceStatus, Valuation};

use super::Price;
use super::settings::ModelSource;
use crate::result::result;
use crate::{Compute, Error, Section};

result! {
    /// One option's corrected price, its two parts and its sensitivities; see [`Valuation`].
    pub struct OptionPrice {
        /// The corrected price.
        price: f64,
        /// Its Black–Scholes part.
        black_scholes: f64,
        /// Its correction.
        correction: f64,
        /// Its slope in the spot.
        delta: f64,
        /// Its curvature in the spot.
        gamma: f64,
        /// Its slope in the volatility, with each V held fixed.
        vega: f64,
        /// Whether the approximation holds.
        #[serde(serialize_with = "status_name")]
        status: PriceStatus,
        /// The sensitivities of the Black–Scholes part, where they have a closed form.
        #[serde(skip_serializing_if = "Option::is_none")]
        black_scholes_greeks: Option<BlackScholesGreeks>,
        /// The price by simulation of the model, if that was asked for.
        #[serde(skip_serializing_if = "Option::is_none")]
        monte_carlo: Option<Estimate>,
        /// From a calibration, the price at its fitted implied volatility.
        #[serde(flatten)]
        fitted: Option<FittedPrice>,
    } and {
        settings: Price,
        /// The price at spots around today's. An American option has none, since each is a grid of its own.
        by_spot: Vec<(f64, Valuation)>,
    }

    /// See [`volprice::Greeks`].
    #[derive(Copy)]
    pub struct BlackScholesGreeks {
        /// The slope in the spot.
        delta: f64,
        /// The curvature in the spot.
        gamma: f64,
        /// The slope in the volatility.
        vega: f64,
        /// The slope in time.
        theta: f64,
        /// The slope in the rate.
        rho: f64,
    }

    /// Black's price on a calibration's fitted surface, where it has one.
    #[derive(Copy)]
    pub struct FittedPrice {
        /// The price.
        fitted_price: Option<f64>,
        /// The implied volatility behind it.
        fitted_volatility: Option<f64>,
    }
}

fn status_name<S: serde::Serializer>(
    status: &PriceStatus,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(status.name())
}

impl Compute<()> for Price {
    type Output = OptionPrice;

    fn compute(&self, (): ()) -> Result<OptionPrice, Error> {
        let Self { contract, market, model, source } = self;
        let value = model.price(contract, market)?;
        let (mut simulated, mut fitted) = (None, None);
        match source {
            ModelSource::TimeScale { dynamics, monte_carlo: Some(settings), .. } => {
                simulated = Some(settings.price(dynamics, contract, market)?);
            }
            ModelSource::Calibration(calibration) => {
                let fitted_price = calibration.fitted_price(contract, market).ok();
                let fitted_volatility =
                    fitted_price.map(|_| calibration.fitted_volatility(contract, market));
                fitted = Some(FittedPrice { fitted_price, fitted_volatility });
            }
            _ => {}
        }
        let plain = volprice::black_scholes(contract, market, model.volatility()).ok();
        let std_dev = (model.volatility() * contract.expiry().sqrt()).min(0.5);
        let at = |step: i32| {
            let spot = market.spot() * (std_dev * f64::from(step) / 30.0).exp();
            let moved = Market::new(spot).with_rate(market.rate()).with_dividend(market.dividend());
            Some((spot, model.price(contract, &moved).ok()?))
        };
        Ok(OptionPrice {
            price: value.price(),
            black_scholes: value.black_scholes(),
            correction: value.correction(),
            delta: value.delta(),
            gamma: value.gamma(),
            vega: value.vega(),
            status: value.status(),
            black_scholes_greeks: plain.map(|plain| BlackScholesGreeks {
                delta: plain.delta(),
                gamma: plain.gamma(),
                vega: plain.vega(),
                theta: plain.theta(),
                rho: plain.rho(),
            }),
            monte_carlo: simulated,
            fitted,
            settings: self.clone(),
            by_spot: (-60..=60).filter(|_| !contract.is_american()).filter_map(at).collect(),
        })
    }
}

impl Price {
    /// The price, its two parts, its sensitivities and its status.
    ///
    /// # Errors
    /// If an input is out of range, or the model does not cover the contract.
    pub fn run(&self) -> Result<Section, Error> {
        self.section(())
    }
}
