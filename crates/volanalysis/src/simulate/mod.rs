//! Simulated prices as dated bars, and simulated option chains.

mod chains;
mod compute;
mod flags;
mod present;
mod settings;

pub use chains::ChainSimulation;
pub use compute::SimulatedBars;
#[doc(hidden)]
pub use flags::{SimulateFlags, Simulated};
pub use settings::Simulation;
