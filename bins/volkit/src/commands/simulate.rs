use std::process::ExitCode;

use volanalysis::settings::given;
use volanalysis::simulate::{SimulateFlags, Simulated};
use volanalysis::{Error, Present, Section};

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
    let inputs = simulation.inputs();
    output.prepare(inputs)?;
    let as_csv = !matches!(output.format(), Format::Json | Format::Latex)
        && output.format != Some(Format::Table);
    let draw = |figure: &dyn Fn() -> volplot::Figure| {
        output.plot.iter().try_for_each(|path| output::write_picture(path, &figure(), inputs))
    };
    let list = |section: Section| {
        let settings = given(simulation).into_iter();
        let section =
            settings.fold(section, |section, (name, value)| section.with_setting(&name, value));
        output.one("simulate", section, inputs)
    };
    let csv = match simulation.simulate(output.run.seed)? {
        Simulated::Bars(bars) if as_csv && output.output.is_none() => {
            draw(&|| bars.figure())?;
            return bars.write_csv(volstudy::cli::print).map(|()| ExitCode::SUCCESS);
        }
        Simulated::Bars(bars) if as_csv => draw(&|| bars.figure()).map(|()| bars.to_csv())?,
        Simulated::Bars(bars) => return list(bars.section()?),
        Simulated::Scenarios(paths) if as_csv => {
            draw(&|| paths.figure()).map(|()| paths.to_csv())?
        }
        Simulated::Scenarios(paths) => return list(paths.present()?),
        Simulated::Chains(chains) if as_csv && output.plot.is_none() => chains.to_csv()?,
        Simulated::Chains(_) => {
            return Err(Error::InvalidSetting(
                "chains are written as CSV only; `volkit implied` lists and draws them".to_owned(),
            ));
        }
    };
    output.send(&csv, inputs).map(|()| ExitCode::SUCCESS)
}
