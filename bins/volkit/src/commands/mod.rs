//! The subcommands. Each module has an `Args`, whose doc comment is its help, and a `run`.

use std::process::ExitCode;

use volstudy::Error;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant(Box<$module::Args>),)*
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

mod backtest;
mod calibrate;
mod completions;
mod data;
mod describe;
mod distribution;
mod estimate;
mod forecast;
mod implied;
mod inspect;
mod jumps;
mod price;
mod profile;
mod realized;
mod report;
mod scaling;
mod signature;
mod simulate;
mod spectrum;
mod stable;
mod timescale;
mod variogram;

commands! {
    Report => report,
    Inspect => inspect,
    Describe => describe,
    Estimate => estimate,
    Realized => realized,
    Signature => signature,
    Jumps => jumps,
    Profile => profile,
    Variogram => variogram,
    Spectrum => spectrum,
    Timescale => timescale,
    Scaling => scaling,
    Distribution => distribution,
    Stable => stable,
    Simulate => simulate,
    Price => price,
    Implied => implied,
    Calibrate => calibrate,
    Forecast => forecast,
    Backtest => backtest,
    Data => data,
    Completions => completions,
}
