use volnum::special::{normal_cdf, normal_pdf};

use crate::{Contract, Error, Market, Payoff, error};

/// The Black–Scholes price of a European option, and its sensitivities.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Greeks {
    price: f64,
    delta: f64,
    gamma: f64,
    speed: f64,
    vega: f64,
    theta: f64,
    rho: f64,
}

impl Greeks {
    /// The price `P`.
    pub fn price(&self) -> f64 {
        self.price
    }

    /// `∂P/∂S`.
    pub fn delta(&self) -> f64 {
        self.delta
    }

    /// `∂²P/∂S²`.
    pub fn gamma(&self) -> f64 {
        self.gamma
    }

    /// `∂³P/∂S³`.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// `∂P/∂σ`, per unit of volatility and not per point.
    pub fn vega(&self) -> f64 {
        self.vega
    }

    /// The change in price as time passes, per year.
    pub fn theta(&self) -> f64 {
        self.theta
    }

    /// `∂P/∂r`, per unit of rate.
    pub fn rho(&self) -> f64 {
        self.rho
    }
}

/// The Black–Scholes–Merton value of a European call, put or binary at an annualised volatility.
///
/// A call or put is worth `ω D (F N(ω d₁) − K N(ω d₂))` and a binary `D N(ω d₂)`, with `ω = ±1`,
/// `d₁,₂ = ln(F/K) / v ± v/2` and `v = σ√τ`. Prices far from the money keep their relative accuracy.
///
/// # Errors
/// [`Error::InvalidSetting`] for an input out of range, [`Error::Overflow`] for absurd ones, and
/// [`Error::Unsupported`] for a barrier or early exercise, which
/// [`Asymptotic::price`](crate::Asymptotic::price) covers.
pub fn black_scholes(
    contract: &Contract,
    market: &Market,
    volatility: f64,
) -> Result<Greeks, Error> {
    contract.check_european("the closed-form Greeks cover European options without a barrier")?;
    market.check()?;
    error::positive("the volatility", volatility)?;
    let value =
        Black::new(market, contract.expiry, volatility).value(contract.payoff, contract.strike);
    let (spot, [curvature, slope, ..]) = (market.spot, value.curvature);
    let greeks = Greeks {
        price: value.price,
        delta: value.slope / spot,
        gamma: curvature / spot / spot,
        speed: (slope - 2.0 * curvature) / spot / spot / spot,
        vega: volatility * contract.expiry * curvature,
        theta: market.rate * value.price
            - market.carry() * value.slope
            - 0.5 * volatility * volatility * curvature,
        rho: contract.expiry * (value.slope - value.price),
    };
    let Greeks { price, delta, gamma, speed, vega, theta, rho } = greeks;
    error::no_overflow("the price", &[price, delta, gamma, speed, vega, theta, rho])?;
    Ok(greeks)
}

/// A log-normal law for the price at expiry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Black {
    pub forward: f64,
    pub discount: f64,
    /// `σ√τ`.
    pub std_dev: f64,
}

/// A European price with its derivatives in `x = ln S`, from which every formula here is built.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Value {
    pub price: f64,
    /// `∂ₓP = S P_S`.
    pub slope: f64,
    /// `Γ = S² P_SS`, and its first three derivatives in `x`.
    pub curvature: [f64; 4],
}

impl Value {
    /// This value with `weight` times `other` added.
    pub fn plus(self, weight: f64, other: Self) -> Self {
        Self {
            price: self.price + weight * other.price,
            slope: self.slope + weight * other.slope,
            curvature: std::array::from_fn(|n| self.curvature[n] + weight * other.curvature[n]),
        }
    }
}

impl Black {
    pub fn new(market: &Market, expiry: f64, volatility: f64) -> Self {
        Self {
            forward: market.forward(expiry),
            discount: market.discount(expiry),
            std_dev: volatility * expiry.sqrt(),
        }
    }

    fn d2(&self, strike: f64) -> f64 {
        let log_moneyness = (self.forward / strike).ln();
        // At zero variance the option at the money is worth the limit of its neighbours.
        if log_moneyness == 0.0 {
            -0.5 * self.std_dev
        } else {
            log_moneyness / self.std_dev - 0.5 * self.std_dev
        }
    }

    pub fn price(&self, payoff: Payoff, strike: f64) -> f64 {
        let (sign, d2) = (payoff.sign(), self.d2(strike));
        if payoff.is_binary() {
            return self.discount * normal_cdf(sign * d2);
        }
        let (asset, cash) =
            (self.forward * normal_cdf(sign * (d2 + self.std_dev)), strike * normal_cdf(sign * d2));
        self.discount * if sign > 0.0 { asset - cash } else { cash - asset }
    }

    pub fn value(&self, payoff: Payoff, strike: f64) -> Value {
        let (sign, d2, v) = (payoff.sign(), self.d2(strike), self.std_dev);
        // The derivatives of `D φ(d₂) / v`, by the recurrence of Hermite's polynomials.
        let mut density = [self.discount * normal_pdf(d2) / v; 5];
        density[1] = -d2 / v * density[0];
        for n in 2..5 {
            density[n] = -(d2 * density[n - 1] + (n - 1) as f64 * density[n - 2] / v) / v;
        }
        let price = self.price(payoff, strike);
        if payoff.is_binary() {
            let curvature = std::array::from_fn(|n| sign * (density[n + 1] - density[n]));
            return Value { price, slope: sign * density[0], curvature };
        }
        let slope = sign * self.discount * self.forward * normal_cdf(sign * (d2 + v));
        Value { price, slope, curvature: std::array::from_fn(|n| strike * density[n]) }
    }

    /// The distances from the price down and up to its no-arbitrage bounds. Each is the price of
    /// another contract, so neither is lost in rounding far from the money.
    pub fn room(&self, payoff: Payoff, strike: f64) -> (f64, f64) {
        let d2 = self.d2(strike);
        if payoff.is_binary() {
            let chance = |side: f64| self.discount * normal_cdf(side * payoff.sign() * d2);
            return (chance(1.0), chance(-1.0));
        }
        let out_of_the_money = if strike < self.forward { Payoff::Put } else { Payoff::Call };
        let covered = self.forward * normal_cdf(-d2 - self.std_dev) + strike * normal_cdf(d2);
        (self.price(out_of_the_money, strike), self.discount * covered)
    }
}
