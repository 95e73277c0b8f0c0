//! The subcommands. Each module has an `Args` and a `run`; `series` serves any analysis of one series.

mod backtest;
mod calibrate;
mod completions;
mod covariance;
mod data;
mod forecast;
mod implied;
mod inspect;
mod portfolio;
mod price;
mod realized;
mod report;
mod series;
mod simulate;
mod stable;
mod surface;

use std::process::ExitCode;

use clap::builder::StyledStr;
use volanalysis::Error;

macro_rules! commands {
    ($($variant:ident => $module:ident $(<$analysis:ty>)?,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant(Box<$module::Args $(<$analysis>)?>),)*
        }

        impl Command {
            pub fn run(&self) -> Result<ExitCode, Error> {
                match self {
                    $(Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

commands! {
    Report => report,
    Inspect => inspect,
    Describe => series<volanalysis::describe::Describe>,
    Estimate => series<volanalysis::estimate::Estimates>,
    Realized => realized,
    Signature => series<volanalysis::signature::Signature>,
    Jumps => series<volanalysis::jumps::Jumps>,
    Profile => series<volanalysis::profile::Profile>,
    Variogram => series<volanalysis::variogram::Variogram>,
    Spectrum => series<volanalysis::spectrum::Spectrum>,
    Timescale => series<volanalysis::timescale::Timescale>,
    Scaling => series<volanalysis::scaling::Scaling>,
    Distribution => series<volanalysis::distribution::Distribution>,
    Facts => series<volanalysis::facts::Facts>,
    Stable => stable,
    Simulate => simulate,
    Price => price,
    Implied => implied,
    Calibrate => calibrate,
    Surface => surface,
    Forecast => forecast,
    Backtest => backtest,
    Covariance => covariance,
    Portfolio => portfolio,
    Data => data,
    Completions => completions,
}

/// The line that describes an analysis. A command names it again, since the flags that follow the
/// analysis's own would clear it.
fn about<A: clap::Args>() -> StyledStr {
    A::augment_args(clap::Command::default()).get_about().cloned().unwrap_or_default()
}
