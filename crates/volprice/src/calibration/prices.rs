//! The two prices that a calibration gives, and how far the corrected one is from the quotes.

use super::Calibration;
use crate::black_scholes::Black;
use crate::{Contract, Error, ImpliedChain, ImpliedQuote, Market, Payoff, error};

/// How a calibration's corrected prices compare with the quotes that it was fitted to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PriceErrors {
    /// The root mean square of corrected price less mid, in the currency of the quotes.
    pub corrected_rmse: f64,
    /// The same for [`Calibration::fitted_price`], over the quotes that have one.
    pub fitted_rmse: f64,
    /// The root mean square of the corrected price's implied volatility less the quote's, over
    /// the corrected prices that have one.
    pub corrected_volatility_rmse: f64,
    /// The number of corrected prices below zero.
    pub negative: usize,
}

fn root_mean_square(errors: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        errors.fold((0.0, 0.0), |(sum, count), error| (sum + error * error, count + 1.0));
    f64::sqrt(sum / count)
}

impl Calibration {
    /// The implied volatility that the fitted surface gives to the strike and expiry of `contract`.
    /// Far from the money the surface can fall to zero or below.
    pub fn fitted_volatility(&self, contract: &Contract, market: &Market) -> f64 {
        let log_moneyness = (contract.strike / market.forward(contract.expiry)).ln();
        self.model().skew(log_moneyness, contract.expiry)
    }

    /// Black's price at the [fitted volatility](Self::fitted_volatility). It agrees with the
    /// corrected price to first order, and unlike that one it is never negative. It is the price
    /// whose error [`rmse`](Self::rmse) gives.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for anything but a plain European call or put, and
    /// [`Error::NoSolution`] where the fitted volatility is not above zero.
    pub fn fitted_price(&self, contract: &Contract, market: &Market) -> Result<f64, Error> {
        const COVERED: &str = "the fitted price covers European calls and puts without a barrier";
        contract.check_european(COVERED)?;
        market.check()?;
        if !matches!(contract.payoff, Payoff::Call | Payoff::Put) {
            return Err(Error::Unsupported(COVERED));
        }
        let volatility = self.fitted_volatility(contract, market);
        if volatility <= 0.0 {
            return Err(Error::NoSolution(
                "the fitted volatility is not above zero at this strike",
            ));
        }
        let price =
            Black::new(market, contract.expiry, volatility).price(contract.payoff, contract.strike);
        error::no_overflow("the fitted price", &[price]).map(|()| price)
    }

    /// Prices each used quote of `chain`, which should be the chain that was fitted.
    pub fn price_errors(&self, chain: &ImpliedChain) -> PriceErrors {
        let priced = |quote: &ImpliedQuote| {
            let contract = quote.quote().contract();
            let market = self.market(contract.expiry).ok()?;
            let corrected = self.model().price(&contract, &market).ok()?.price();
            Some((*quote, contract, market, corrected))
        };
        let all: Vec<_> = chain.used().filter_map(priced).collect();
        PriceErrors {
            corrected_rmse: root_mean_square(
                all.iter().map(|(quote, .., price)| price - quote.european().mid()),
            ),
            fitted_rmse: root_mean_square(all.iter().filter_map(|(quote, contract, market, _)| {
                Some(self.fitted_price(contract, market).ok()? - quote.european().mid())
            })),
            corrected_volatility_rmse: root_mean_square(all.iter().filter_map(
                |(quote, contract, market, price)| {
                    Some(
                        crate::implied_volatility(contract, market, *price).ok()?
                            - quote.volatility()?,
                    )
                },
            )),
            negative: all.iter().filter(|(.., price)| *price < 0.0).count(),
        }
    }
}
