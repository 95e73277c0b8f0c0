//! Every fitted smile of every date, with its quotes, for a page that lets its reader choose one.

use jiff::civil::Date;
use volprice::{ImpliedChain, Residual};

use super::{DateSurface, Surfaces};

#[doc(hidden)]
/// One quote's implied volatilities, and the surface's.
#[derive(Clone, Copy, Debug)]
pub struct SmilePoint {
    pub strike: f64,
    pub bid: Option<f64>,
    pub ask: Option<f64>,
    pub fit: f64,
    pub is_inside: bool,
}

#[doc(hidden)]
/// The quotes that one expiry was fitted to, by strike.
#[derive(Clone, Debug)]
pub struct QuotedSmile {
    pub expiry: Option<Date>,
    pub years: f64,
    pub forward: f64,
    pub points: Vec<SmilePoint>,
}

fn smiles_of(date: &DateSurface, day: &ImpliedChain) -> Vec<QuotedSmile> {
    let contract = |residual: &Residual| day.quotes()[residual.place].quote().contract();
    let point = |residual: &Residual| {
        let quote = &day.quotes()[residual.place];
        Some(SmilePoint {
            strike: contract(residual).strike(),
            bid: quote.bid_volatility(),
            ask: quote.ask_volatility(),
            fit: Some(quote.volatility()? + residual.volatility_error)
                .filter(|fit| fit.is_finite())?,
            is_inside: residual.is_inside,
        })
    };
    let groups = date.residuals.chunk_by(|a, b| contract(a).expiry() == contract(b).expiry());
    let smiles = date.expiries.iter().zip(groups).map(|(expiry, residuals)| QuotedSmile {
        expiry: expiry.expiry_date,
        years: expiry.years,
        forward: expiry.forward,
        points: residuals.iter().filter_map(point).collect(),
    });
    smiles.filter(|smile| !smile.points.is_empty()).collect()
}

impl Surfaces<'_> {
    /// Each date that has a surface, with its smiles.
    #[doc(hidden)]
    pub fn smiles(&self) -> Vec<(Option<&str>, Vec<QuotedSmile>)> {
        let all = self
            .dates
            .iter()
            .zip(&self.days)
            .map(|(date, day)| (date.date.as_deref(), smiles_of(date, day)));
        all.filter(|(_, smiles)| !smiles.is_empty()).collect()
    }
}
