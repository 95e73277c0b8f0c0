//! Simulated prices as dated bars, a saved model's scenarios, and simulated option chains.

mod chains;
mod compute;
mod flags;
mod present;
mod scenarios;
mod settings;

pub use chains::ChainSimulation;
pub use compute::SimulatedBars;
#[doc(hidden)]
pub use flags::{SimulateFlags, Simulated};
pub use scenarios::{ScenarioDay, Scenarios};
pub use settings::Simulation;
