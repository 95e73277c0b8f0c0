#![doc = include_str!("../README.md")]

mod backtest;
mod blend;
mod dual;
mod error;
mod garch;
mod har;
mod history;
mod likelihood;
mod model;
mod multiscale;
mod risk;
mod rival;
mod robust;

pub use backtest::{
    Backtest, BacktestRecord, Comparison, FitCounts, ModelRecord, Score, diebold_mariano,
    model_confidence_set,
};
pub use blend::Blend;
pub use error::Error;
pub use garch::{Ewma, Garch, GarchFit, GarchProcess};
pub use har::Har;
pub use history::History;
pub use model::{Fitted, Model, Summary, Target};
pub use multiscale::Multiscale;
pub use risk::{Risk, RiskRecord};
pub use rival::Rival;

// What a caller needs from other crates, so that this one is enough.
pub use volnum::{Bootstrap, Estimate, Stream, stream};
