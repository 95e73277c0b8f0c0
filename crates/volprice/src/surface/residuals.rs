//! How a surface prices the quotes of a chain.

use super::{Arbitrage, Surface, SurfaceFitter};
use crate::{Error, ImpliedChain, QuoteStatus};

/// A quote beside a surface's price for it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// The quote's place in its chain.
    pub place: usize,
    /// Whether its status is `ok`. Otherwise it only guides the surface.
    pub is_used: bool,
    /// The surface's price, with the quote's early-exercise premium.
    pub price: f64,
    /// The surface's implied volatility less that of the mid.
    pub volatility_error: f64,
    /// Whether the price is from the bid to the ask.
    pub is_inside: bool,
    /// How the quote itself allows arbitrage, if it does.
    pub arbitrage: Option<Arbitrage>,
}

impl SurfaceFitter {
    /// Prices on `surface` the quotes of `chain` that this fitter would fit, by expiry and strike. The
    /// surface may have been fitted to other quotes of the same moment.
    ///
    /// # Errors
    /// As [`Surface::smile`] and [`Smile::price`](super::Smile::price).
    pub fn residuals(
        &self,
        surface: &Surface,
        chain: &ImpliedChain,
    ) -> Result<Vec<Residual>, Error> {
        let mut residuals = Vec::new();
        for points in self.points(chain) {
            let smile = surface.smile(chain.quotes()[points[0].place].quote().contract().expiry)?;
            for point in points {
                let implied = &chain.quotes()[point.place];
                let (quote, contract) = (implied.quote(), implied.quote().contract());
                let european = smile.price(contract.payoff, contract.strike)?;
                let (price, rounding) =
                    (european + implied.early_exercise_premium(), 1e-12 * smile.forward());
                let volatility = implied.volatility_of(european).unwrap_or_default();
                residuals.push(Residual {
                    place: point.place,
                    is_used: implied.status() == QuoteStatus::Ok,
                    price,
                    volatility_error: volatility - implied.volatility().unwrap_or_default(),
                    is_inside: (quote.bid() - rounding..=quote.ask() + rounding).contains(&price),
                    arbitrage: point.arbitrage,
                });
            }
        }
        Ok(residuals)
    }
}
