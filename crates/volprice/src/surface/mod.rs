//! A surface of option prices that allows no arbitrage, as a mixture of log-normal laws.
//!
//! Prices are divided by the discounted forward, and strikes by the forward. Each [`Law`] is then a
//! law of the final price with the mean 1, so it allows no butterfly arbitrage. The laws are in convex
//! order, and every way in which the surface moves from one to the next keeps that order, so there is
//! no calendar arbitrage.

mod arbitrage;
mod between;
mod demands;
mod fit;
mod law;
mod residuals;
mod saved;
mod slice;
mod smile;

pub use arbitrage::Arbitrage;
pub use fit::SurfaceFitter;
use law::Law;
pub use residuals::Residual;
pub use smile::Smile;

use crate::{Day, Error, error};

/// The prices of European options at every strike and expiry, from a [`SurfaceFitter`].
#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    day: Day,
    /// Nearest first: one for each fitted expiry, and more where two of those are far apart.
    laws: Vec<Law>,
}

impl Surface {
    /// The date, the spot and the forwards.
    pub fn day(&self) -> &Day {
        &self.day
    }

    /// The options that expire in `expiry` years.
    ///
    /// Before the first fitted expiry and beyond the last, the nearest smile keeps its level and its shape in
    /// standard deviations. Far beyond the last, it flattens.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `expiry` is above zero and at most 100 years.
    pub fn smile(&self, expiry: f64) -> Result<Smile, Error> {
        error::require(expiry <= 100.0, "the expiry", expiry, "above zero and at most 100 years")?;
        let market = self.day.market(expiry)?;
        let clock = |years: f64| self.day.calendar.clock(years);
        let next = self.laws.partition_point(|law| law.expiry < expiry);
        let parts =
            match (next.checked_sub(1).map(|before| &self.laws[before]), self.laws.get(next)) {
                (_, Some(law)) if law.expiry == expiry => law.parts().collect(),
                (Some(before), Some(after)) => {
                    let [start, now, end] = [before.expiry, expiry, after.expiry].map(clock);
                    let share = before.share_of(after, (now - start) / (end - start));
                    let earlier = before.parts().map(|part| part.weighted(1.0 - share));
                    earlier.chain(after.parts().map(|part| part.weighted(share))).collect()
                }
                (Some(last), None) => {
                    let factor = (expiry / last.expiry).sqrt().min(last.longest_stretch());
                    let rest =
                        last.std_dev.powi(2) * (expiry / last.expiry - factor * factor).max(0.0);
                    last.stretched(factor).map(|part| part.widened(rest)).collect()
                }
                (None, _) => self.laws[0]
                    .stretched((clock(expiry) / clock(self.laws[0].expiry)).sqrt())
                    .collect(),
            };
        Ok(Smile::new(expiry, &market, parts))
    }
}
