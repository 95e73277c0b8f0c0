#![doc = include_str!("../README.md")]

mod backtest;
mod blend;
mod calendar;
mod dual;
mod error;
mod filter;
mod garch;
mod har;
mod history;
mod informed;
mod likelihood;
mod model;
mod multiscale;
mod regressor;
mod risk;
mod rival;
mod robust;
mod saved;
mod scenario;

pub use backtest::{
    Backtest, BacktestRecord, Comparison, FitCounts, ModelRecord, Score, diebold_mariano,
    model_confidence_set,
};
pub use blend::Blend;
pub use calendar::Calendar;
pub use error::Error;
pub use garch::{Ewma, Garch, GarchFit, GarchProcess};
pub use har::Har;
pub use history::History;
pub use informed::Informed;
pub use model::{Fitted, InSample, Model, Summary, Target};
pub use multiscale::Multiscale;
pub use regressor::Regressor;
pub use risk::{ReturnLaw, Risk, RiskRecord, Side, TrafficLight};
pub use rival::Rival;
pub use saved::SavedModel;
#[doc(hidden)]
pub use saved::{Feed, Join};
pub use scenario::Scenario;

// What a caller needs from other crates, so that this one is enough.
pub use volnum::{Bootstrap, Estimate, Stream, stream};
