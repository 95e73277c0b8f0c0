//! The price of a variance swap.

use volio::Expiry;
use volnum::Estimate;

use super::MarkBook;
use crate::WarningKind::{Extrapolation, Setting};
use crate::result::{Name, result};
use crate::{Cell, Error, Present, Section, Table, Warning, words};

result! {
    /// A swap that pays the annualised variance up to its expiry, less the square of its strike.
    pub struct VarianceSwap {
        /// Its value for a notional of one unit of variance.
        price: f64,
        /// The value's sampling error, which is zero on a surface.
        std_error: f64,
        /// The strike that makes it worth nothing, as a volatility.
        fair_volatility: Estimate,
        /// The square of that.
        fair_variance: f64,
        /// `ok` or `extrapolated`.
        status: Name,
    } and {
        settings: MarkBook,
        strike: Option<f64>,
        expiry: f64,
    }
}

impl MarkBook {
    /// Without a `strike`, the price is that of the variance alone.
    pub(crate) fn variance_swap(
        &self,
        strike: Option<f64>,
        expiry: Expiry,
    ) -> Result<VarianceSwap, Error> {
        let (marker, day) = (self.marker()?, self.day());
        let expiry = self
            .years(day.as_ref(), expiry, false)
            .map_err(|(_, cause)| Error::InvalidSetting(cause))?;
        if let Some(strike) = strike.filter(|strike| !(0.0..=1e3).contains(strike)) {
            return Err(Error::InvalidSetting(format!(
                "the strike is {strike}, but that of a variance swap is a volatility, such as 0.2"
            )));
        }
        let (fair_volatility, market) = (marker.variance_swap(expiry)?, marker.market_at(expiry)?);
        let (fair_variance, discount) = (fair_volatility.value().powi(2), market.discount(expiry));
        let is_covered = day.is_some_and(|day| {
            day.market(expiry).is_ok_and(|own| day.covers(own.forward(expiry), expiry))
        });
        Ok(VarianceSwap {
            price: discount * (fair_variance - strike.unwrap_or_default().powi(2)),
            std_error: 2.0 * discount * fair_volatility.value() * fair_volatility.std_error(),
            fair_volatility,
            fair_variance,
            status: if is_covered { "ok" } else { "extrapolated" },
            settings: self.clone(),
            strike,
            expiry,
        })
    }
}

impl Present for VarianceSwap {
    fn warnings(&self) -> Vec<Warning> {
        let is_percent = self.strike.is_some_and(|strike| strike > 3.0);
        [
            Extrapolation.when(
                self.status != "ok",
                "the expiry lies beyond the fitted quotes, so the price is an extrapolation",
            ),
            Setting.when(
                is_percent,
                "the strike of a variance swap is a volatility as a fraction, such as 0.2 for 20%",
            ),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let price = Estimate::new(self.price, self.std_error);
        let worth = self.strike.map_or(String::new(), |strike| {
            format!(
                " Struck at {}, it is worth {} for each unit of variance.",
                words::percent(strike),
                words::with_error(price)
            )
        });
        let finding = format!(
            "The variance swap's fair strike is a volatility of {}% {}.{worth}",
            words::with_error(self.fair_volatility.scaled(100.0)),
            self.settings.source()
        );
        let row = [
            price.into(),
            Cell::percent(self.fair_volatility),
            self.fair_variance.into(),
            self.status.into(),
        ];
        Ok(Section::of("Variance swap", finding, self)
            .with_setting("type", "variance-swap")
            .with_setting("strike", self.strike)
            .with_setting("expiry", self.expiry)
            .with_table(Table::new("Price and fair strike", ["price", "fair_volatility", "fair_variance", "status"]).with_rows([row]))
            .with_note("Variance is taken as watched continuously, on a price that does not jump. The fair strike depends on the wings beyond the quotes, so a surface and a model can differ."))
    }
}
