//! The models that `forecast` and `backtest` share.

use serde::{Deserialize, Serialize};
use volcast::{Blend, Ewma, Garch, Har, History, Model, Multiscale};

use crate::Error;

/// One of [`volcast`]'s models.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ForecastModel {
    /// The mean of two models, chosen by what the data hold; see [`Blend`].
    Blend,
    /// An exponentially weighted mean of squared returns.
    Ewma,
    /// GARCH(1,1).
    Garch,
    /// GJR-GARCH.
    Gjr,
    /// EGARCH.
    Egarch,
    /// HAR in levels.
    Har,
    /// HAR in logarithms.
    LogHar,
    /// Log-HAR with terms for falling prices.
    LeverageHar,
    /// HAR with quarticity.
    Harq,
    /// Two OU factors in log volatility, as a Kalman filter.
    Multiscale,
    /// Log-HAR with returns that are scaled by volatility, which no crash can make explode.
    ScaledHar,
}

/// The law of a GARCH model's shocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Shocks {
    /// The normal law.
    #[default]
    Normal,
    /// Student's law, with fitted degrees of freedom.
    T,
}

/// The variance from which a GARCH model's recursion starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GarchStart {
    /// A weighted mean of the first 75 squared returns.
    #[default]
    Backcast,
    /// The mean squared residual of the whole sample, as in the published benchmark.
    Sample,
}

impl GarchStart {
    /// Refuses a start that none of `models` would use.
    pub(crate) fn check(self, models: &[ForecastModel]) -> Result<(), Error> {
        if self == Self::Sample && !models.iter().any(ForecastModel::is_garch) {
            let cause = "--start sample needs --model garch, gjr or egarch";
            return Err(Error::InvalidSetting(cause.to_owned()));
        }
        Ok(())
    }
}

impl ForecastModel {
    pub(crate) fn build(self, shocks: Shocks, start: GarchStart) -> Box<dyn Model> {
        let garch = |model: Garch| {
            let model = if shocks == Shocks::T { model.student() } else { model };
            Box::new(if start == GarchStart::Sample { model.sample_start() } else { model })
        };
        match self {
            Self::Blend => Box::new(Blend::default()),
            Self::Ewma => Box::new(Ewma::default()),
            Self::Garch => garch(Garch::default()),
            Self::Gjr => garch(Garch::gjr()),
            Self::Egarch => garch(Garch::egarch()),
            Self::Har => Box::new(Har::default()),
            Self::LogHar => Box::new(Har::log()),
            Self::LeverageHar => Box::new(Har::leverage()),
            Self::ScaledHar => Box::new(Har::scaled()),
            Self::Harq => Box::new(Har::quarticity()),
            Self::Multiscale => Box::new(Multiscale::default()),
        }
    }

    pub(crate) fn is_garch(&self) -> bool {
        matches!(self, Self::Garch | Self::Gjr | Self::Egarch)
    }

    pub(crate) fn needs_measure(&self) -> bool {
        !self.is_garch() && !matches!(self, Self::Blend | Self::Ewma)
    }
}

impl Shocks {
    /// The law that `models` fit to `history` when this one is asked for. The blend picks its own.
    pub(crate) fn fitted(
        self,
        models: &[ForecastModel],
        history: History<'_>,
    ) -> Result<Self, Error> {
        if models.iter().any(ForecastModel::is_garch) {
            Ok(self)
        } else if models.contains(&ForecastModel::Blend) && Blend::default().fits_student(history) {
            Ok(Self::T)
        } else if self == Self::T {
            Err(Error::InvalidSetting("--errors t needs --model garch, gjr or egarch".to_owned()))
        } else {
            Ok(self)
        }
    }
}

/// The chance of a loss beyond the value at risk at this `level`, which may be up to `highest`.
pub(crate) fn breach_probability(level: f64, highest: f64) -> Result<f64, Error> {
    if !(0.75..=highest).contains(&level) {
        let cause = format!("level is {level}, but must be from 0.75 to {highest}");
        return Err(Error::InvalidSetting(cause));
    }
    Ok((1e8 * (1.0 - level)).round() / 1e8)
}

/// A model's error, with the way out where a series is lacking.
pub(crate) fn explained(error: volcast::Error) -> Error {
    let cause = if let volcast::Error::Model { cause, .. } = &error { cause } else { &error };
    if matches!(cause, volcast::Error::Missing { .. }) {
        let help = "give intraday prices, daily bars with highs and lows, or --variance-column and --return-column; or leave out --model";
        return Error::unsuitable_with_help(error.to_string(), help);
    }
    error.into()
}

/// Reads the saved model at `path` with `parse`. An error names the file, and gives this `help`.
pub(crate) fn read_saved<T, E: ToString>(
    path: &std::path::Path,
    help: &str,
    parse: impl Fn(&str) -> Result<T, E>,
) -> Result<T, Error> {
    let text = std::fs::read_to_string(path)
        .map_err(|cause| format!("the saved model cannot be read: {cause}"));
    let model = text.and_then(|text| parse(&text).map_err(|error| error.to_string()));
    model.map_err(|cause| {
        Error::unsuitable_with_help(cause, help).in_file(&path.display().to_string())
    })
}
