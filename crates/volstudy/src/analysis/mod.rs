//! The analyses: a series goes in, and a [`Section`] comes out.
//!
//! Each is a builder with good defaults. Its settings serialize under the names of the `volkit`
//! command's flags, which are also Python's keyword arguments.

mod calibrate;
mod cone;
mod describe;
mod distribution;
mod estimate;
mod forecasting;
mod implied;
mod influence;
mod inspect;
mod jumps;
mod price;
mod profile;
mod quotes;
mod realized;
mod scaling;
mod selection;
mod signature;
mod simulate;
mod simulate_chains;
mod spectrum;
mod stable;
mod timescale;
mod variogram;

pub use calibrate::{Calibrate, Calibrations, SkewModel};
pub use describe::Describe;
pub use distribution::Distribution;
pub use estimate::Estimates;
pub use forecasting::{Backtest, Forecast, ForecastModel, Measure, Shocks};
pub use implied::Implied;
pub use inspect::Inspect;
pub use jumps::Jumps;
pub use price::Price;
pub use profile::Profile;
pub use realized::Realized;
pub use scaling::{Scaling, ScalingMethod};
pub use selection::Of;
pub use signature::Signature;
pub use simulate::{SimulatedBars, Simulation};
pub use simulate_chains::ChainSimulation;
pub use spectrum::{Spectrum, SpectrumMethod};
pub use stable::{LawFunction, StableLaw};
pub use timescale::{Timescale, TimescaleMethod};
pub use variogram::Variogram;

use serde_json::Value;
use volio::Dataset;

use crate::{Error, Section};

/// A way to turn a data set into a [`Section`].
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
        let mut section = with_settings(section, self).with_caption(&caption(data));
        if let Some(session) = data.session() {
            let source = if data.session_is_inferred() {
                "inferred from the prices; set it with --session"
            } else {
                "as given"
            };
            section = section
                .with_setting("session", session.to_string())
                .with_note(format!("Session: {session}, {source}."));
        }
        if data.is_adjusted() {
            section =
                section.with_setting("adjusted", true).with_note("Returns use the adjusted close.");
        }
        Ok(section.with_warnings(
            is_simulated(data)
                .then_some("these prices are simulated, and say nothing about a market"),
        ))
    }
}

/// Records each of `settings` that the section has not recorded itself.
pub(crate) fn with_settings(
    mut section: Section,
    settings: &(impl serde::Serialize + ?Sized),
) -> Section {
    if let Ok(Value::Object(settings)) = serde_json::to_value(settings) {
        for (name, value) in settings {
            if !section.settings().contains_key(&name) {
                section = section.with_setting(&name, value);
            }
        }
    }
    section
}

/// The most lags or frequencies that a result lists.
const MOST_LISTED: usize = 500_000;

/// Refuses a setting that would make a result list more than [`MOST_LISTED`] rows.
fn require_listable(flag: &str, rows: usize) -> Result<(), Error> {
    if rows > MOST_LISTED {
        return Err(Error::InvalidSetting(format!(
            "--{flag} is {rows}, but must be at most {MOST_LISTED}"
        )));
    }
    Ok(())
}

/// `estimate` as JSON, or the same fields with `value` alone.
pub(crate) fn estimate_json(value: f64, estimate: Option<volnum::Estimate>) -> Value {
    let bare = || serde_json::json!({"value": value, "std_error": null, "low": null, "high": null});
    estimate.map_or_else(bare, |estimate| serde_json::json!(estimate))
}

/// Records and states how a year was counted.
pub(crate) fn with_convention(section: Section, data: &Dataset) -> Section {
    let periods = data.periods_per_year();
    section.with_setting("periods_per_year", periods.get()).with_note(format!(
        "Volatilities are annualised with {periods} periods a year. ± is one standard error."
    ))
}

pub(crate) fn is_simulated(data: &Dataset) -> bool {
    data.is_simulated()
}

/// Whether a period of `data` is a day, and not a week or part of a day.
pub(crate) fn periods_are_days(data: &Dataset) -> bool {
    (200.0..400.0).contains(&data.periods_per_year().get())
}

/// The date within an ISO 8601 stamp.
pub(crate) fn day_of(stamp: &str) -> &str {
    stamp.split('T').next().unwrap_or_default()
}

/// The sentence that names `data` under a figure.
pub(crate) fn caption(data: &Dataset) -> String {
    let name = std::path::Path::new(data.source().name())
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    let label = if is_simulated(data) && !name.contains("simulated") { " (simulated)" } else { "" };

    let span = data
        .first_and_last()
        .map(|(first, last)| format!(", {} to {}", day_of(first), day_of(last)));
    format!("Data: {name}{label}{}.", span.unwrap_or_default())
}
