//! Which stylised facts of a series each fitted model of volatility reproduces.

mod compute;
mod measure;
mod models;
mod present;
mod sample;
mod settings;

pub use compute::{FactBand, FactTest, FactTests, ModelVerdict};
pub use measure::Fact;
pub use settings::{Facts, FactsModel};
