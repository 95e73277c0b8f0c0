use std::path::PathBuf;
use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::forecast::Forecast;
use volio::Dataset;
use volstudy::cli::ModelFiles;

use crate::files::FileArgs;
use crate::measures::MeasureArgs;
use crate::regressors::WithArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Forecast>())]
pub struct Args {
    #[command(flatten)]
    forecast: Forecast,
    #[command(flatten)]
    models: ModelFiles,
    #[command(flatten)]
    measures: MeasureArgs,
    #[command(flatten)]
    regressors: WithArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.check_paths()?;
    let forecast = args.forecast.clone().seed(args.files.output.run.seed);
    let forecast = args.regressors.read()?.into_iter().fold(forecast, Forecast::with);
    let others = Vec::from_iter(args.regressors.with.iter().chain(&args.models.fitted).cloned());
    let among = |all: &mut dyn Iterator<Item = Dataset>| forecast.clone().among(all);
    args.measures.analyse("forecast", &args.files, &others, among, |forecast, data, beside| {
        let forecast = beside.into_iter().fold(forecast.clone(), Forecast::beside);
        let section = args.models.forecast(
            forecast,
            data,
            args.files.has_several_symbols(),
            &args.inputs(),
        )?;
        Ok(args.regressors.recorded_in(section))
    })
}

impl Args {
    /// What a saved model must not replace. It may replace the one that it goes on from.
    fn inputs(&self) -> Vec<PathBuf> {
        [&self.files.files[..], &self.regressors.with].concat()
    }

    fn check_paths(&self) -> Result<(), Error> {
        let FileArgs { files, output, .. } = &self.files;
        let refuse = |cause: &str| Err(Error::InvalidSetting(cause.to_owned()));
        if files.len() > 1 && (self.models.save.is_some() || self.models.fitted.is_some()) {
            return refuse("--save and --fitted take one input, which may hold several symbols");
        }
        self.models.save.iter().try_for_each(|path| output.check_save(path, &self.inputs()))
    }
}
