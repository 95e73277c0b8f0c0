use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::settings::given;
use volanalysis::simulate::{SimulateFlags, Simulated};

use crate::output::{self, Format, OutputArgs};

#[derive(clap::Args)]
#[command(about = super::about::<SimulateFlags>())]
pub struct Args {
    #[command(flatten)]
    simulation: SimulateFlags,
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
            let settings = given(simulation).into_iter();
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
