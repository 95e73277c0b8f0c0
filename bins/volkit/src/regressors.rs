//! The flags that name the regressors of `forecast` and `backtest`.

use std::path::PathBuf;

use volanalysis::settings::choice;
use volanalysis::{Error, Section, With};
use volio::Reader;

#[derive(clap::Args, serde::Serialize)]
#[command(about = None, long_about = None, next_help_heading = "Regressors")]
pub struct WithArgs {
    /// An implied index such as the VIX, another market's variances, or a calendar of events. Repeat
    /// it for several; each flag below is then given once for all, or once for each with `auto` for
    /// the default
    #[arg(long, value_name = "FILE")]
    pub with: Vec<PathBuf>,
    /// implied, market or events [default: by what the file holds]
    #[arg(long, value_name = "KIND", requires = "with")]
    with_kind: Vec<String>,
    /// The column that holds it
    #[arg(long, value_name = "NAME", requires = "with")]
    with_column: Vec<String>,
    /// Its instrument, in a file of several
    #[arg(long, value_name = "NAME", requires = "with")]
    with_symbol: Vec<String>,
    /// The time zone of its stamps
    #[arg(long, value_name = "ZONE", requires = "with")]
    with_tz: Vec<String>,
    /// The days after its date from which a value counts; 0 if it is known by this market's close
    /// [default: by the clocks if both are known, else 0 for an index and 1 for a market]
    #[arg(long, value_name = "DAYS", requires = "with")]
    with_lag: Vec<String>,
}

impl WithArgs {
    /// What `flag` says of the regressor at `place`.
    fn of<'a>(
        &self,
        flag: &str,
        values: &'a [String],
        place: usize,
    ) -> Result<Option<&'a str>, Error> {
        let (given, files) = (values.len(), self.with.len());
        if given > 1 && given != files {
            return Err(Error::InvalidSetting(format!(
                "--{flag} is given {given} times, but must be given once, or once for each --with"
            )));
        }
        Ok(values
            .get(place)
            .or(values.first())
            .map(String::as_str)
            .filter(|value| *value != "auto"))
    }

    pub fn read(&self) -> Result<Vec<With>, Error> {
        let one = |(place, path): (usize, &PathBuf)| {
            let invalid =
                |flag: &str, cause: String| Error::InvalidSetting(format!("--{flag}: {cause}"));
            let kind = self.of("with-kind", &self.with_kind, place)?.map(choice).transpose();
            let lag =
                self.of("with-lag", &self.with_lag, place)?.map(str::parse::<usize>).transpose();
            let kind = kind.map_err(|cause| invalid("with-kind", cause))?;
            let lag = lag.map_err(|_| {
                invalid("with-lag", "it must be a number of days, 0 or more".to_owned())
            })?;
            let zone =
                self.of("with-tz", &self.with_tz, place)?.map(volcore::time_zone).transpose()?;
            let mut reader = zone.into_iter().fold(Reader::default().checksum(false), Reader::tz);
            reader = self
                .of("with-column", &self.with_column, place)?
                .into_iter()
                .fold(reader, Reader::column);
            reader = self
                .of("with-symbol", &self.with_symbol, place)?
                .into_iter()
                .fold(reader, Reader::symbol);
            Ok(With::read(&reader, path, kind)?.lag(lag))
        };
        self.with.iter().enumerate().map(one).collect()
    }

    /// `section`, with the flags that were given among its settings.
    pub fn recorded_in(&self, section: Section) -> Section {
        let given = volanalysis::settings::given(self).into_iter();
        let given =
            given.filter(|(_, values)| values.as_array().is_some_and(|all| !all.is_empty()));
        given.fold(section, |section, (name, values)| section.with_setting(&name, values))
    }
}
