use std::process::ExitCode;

use volstudy::Error;
use volstudy::cli::{SimulateArgs, Simulated};

use crate::output::{self, Format, OutputArgs};

/// Writes simulated bars, or option chains, as CSV that the other commands read
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:
  volkit simulate gbm --days 500 --vol 0.2 -o daily.csv
  volkit simulate exp-ou --days 251 --bars-per-day 78 --fast-days 1.5 --envelope | volkit timescale -
  volkit simulate chain --days 5 | volkit calibrate -

The default format is CSV, whose column `source` reads `simulated`. The limits are 60,000 days and 5 million bars."
)]
pub struct Args {
    #[command(flatten)]
    simulation: SimulateArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(Args { simulation, output }: &Args) -> Result<ExitCode, Error> {
    output.prepare(&[])?;
    let as_csv = output.format() != Format::Json && output.format != Some(Format::Table);
    let csv = match simulation.simulate(output.run.seed)? {
        Simulated::Bars(bars) if as_csv => {
            output
                .plot
                .iter()
                .try_for_each(|path| output::write_picture(path, &bars.figure(), &[]))?;
            bars.to_csv()
        }
        Simulated::Bars(bars) => {
            let settings = simulation.given().into_iter();
            let section = settings
                .fold(bars.section()?, |section, (name, value)| section.with_setting(&name, value));
            return output.one("simulate", section, &[]);
        }
        Simulated::Chains(chains) if as_csv && output.plot.is_none() => chains.to_csv()?,
        Simulated::Chains(_) => {
            return Err(Error::InvalidSetting(
                "chains are written as CSV only; `volkit implied` lists and draws them".to_owned(),
            ));
        }
    };
    output.send(&csv, &[]).map(|()| ExitCode::SUCCESS)
}
