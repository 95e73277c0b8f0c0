use jiff::civil::Date;
use serde::Serialize;
use volprice::{Asymptotic, Day, Fitted, Marker, Market, Sticky};

use crate::Error;

/// What a book is marked with.
#[derive(Clone, Debug)]
pub(crate) enum Model {
    Fitted(Fitted),
    Given(Asymptotic, Market),
}

/// How to mark a book. [`PriceFlags`](crate::price::PriceFlags) makes it, and Rust programs use [`Marker`].
#[derive(Clone, Debug, Serialize)]
pub struct MarkBook {
    #[serde(skip)]
    pub(crate) model: Model,
    /// The day from which the dates of expiries are counted.
    pub(crate) date: Option<Date>,
    pub(crate) spot: Option<f64>,
    pub(crate) rate: Option<f64>,
    pub(crate) dividend: Option<f64>,
    /// Whether a call or a put is American where its line does not say.
    pub(crate) american: bool,
    pub(crate) sticky: Sticky,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) paths: Option<usize>,
    #[serde(skip)]
    pub(crate) seed: u64,
}

impl MarkBook {
    pub(super) fn fitted(&self) -> Option<&Fitted> {
        if let Model::Fitted(fitted) = &self.model { Some(fitted) } else { None }
    }

    pub(crate) fn day(&self) -> Option<Day> {
        self.fitted().map(Fitted::day)
    }

    /// # Errors
    /// If the given spot, rate or dividend yield is out of range.
    pub(super) fn marker(&self) -> Result<Marker<'_>, Error> {
        let marker = match &self.model {
            Model::Fitted(fitted) => Marker::on(fitted),
            Model::Given(model, market) => Marker::under(*model, *market),
        };
        let simulation = self
            .paths
            .into_iter()
            .fold(Marker::simulation().seed(self.seed), volprice::MonteCarlo::paths);
        let marker = marker
            .spot(self.spot)
            .rate(self.rate)
            .dividend(self.dividend)
            .sticky(self.sticky)
            .monte_carlo(simulation);
        marker.check()?;
        Ok(marker)
    }
}
