//! The analyses of [`volanalysis`] under one roof, and a trait that goes straight from a series to a
//! [`Section`].

pub use volanalysis::backtest::Backtest;
pub use volanalysis::calibrate::{Calibrate, Calibrations, SkewModel};
pub use volanalysis::describe::Describe;
pub use volanalysis::distribution::Distribution;
pub use volanalysis::estimate::Estimates;
pub use volanalysis::forecast::Forecast;
pub use volanalysis::implied::Implied;
pub use volanalysis::inspect::Inspect;
pub use volanalysis::jumps::Jumps;
pub use volanalysis::price::Price;
pub use volanalysis::profile::Profile;
pub use volanalysis::realized::Realized;
pub use volanalysis::scaling::{Scaling, ScalingMethod};
pub use volanalysis::signature::Signature;
pub use volanalysis::simulate::{ChainSimulation, SimulatedBars, Simulation};
pub use volanalysis::spectrum::{Spectrum, SpectrumMethod};
pub use volanalysis::stable::{LawFunction, StableLaw};
pub use volanalysis::timescale::{Timescale, TimescaleMethod};
pub use volanalysis::variogram::Variogram;
use volanalysis::{Compute, Present, Subject};
pub use volanalysis::{ForecastModel, Measure, Of, Shocks};
use volio::Dataset;

use crate::{Error, Section};

/// A way to turn a data set into a [`Section`]. Whatever can [`Compute`] on a data set has it.
pub trait Analysis: serde::Serialize {
    /// The section itself. Callers want [`run`](Self::run).
    ///
    /// # Errors
    /// If the data cannot support the analysis, or a setting is invalid.
    fn analyse(&self, data: &Dataset) -> Result<Section, Error>;

    /// [`analyse`](Self::analyse), with what every section needs: the settings, the session, and the
    /// data's name under each figure.
    ///
    /// # Errors
    /// As [`analyse`](Self::analyse), with the file's name.
    fn run(&self, data: &Dataset) -> Result<Section, Error> {
        let section = self.analyse(data).map_err(|error| error.in_file(data.source().name()))?;
        Ok(data.frame(section.with_settings(self)))
    }
}

impl<A: for<'a> Compute<&'a Dataset>> Analysis for A {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        self.compute(data)?.to_section()
    }
}
