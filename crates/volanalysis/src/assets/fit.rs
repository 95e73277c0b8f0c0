//! Choosing a covariance model, and fitting it or going on from a saved one.

use std::path::Path;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use volcore::{AssetPanel, AssetSeries, PeriodsPerYear};
use volio::Aspect;
use volrisk::{Dcc, Ewma, Fitted, LeadLag, Model, Multiscale, Sample, SavedModel};

use super::{AssetCoverage, Assets, listed, panel_warnings, period_note};
use crate::WarningKind::{Coverage, Data, Extrapolation, Fit, LeftOut};
use crate::models::read_saved;
use crate::result::{as_object, result};
use crate::subject::SIMULATED;
use crate::{Error, PointEstimate, Section, Table, Warning, words};

/// A fit is stale, and an asset young, by this many days.
const YEAR: usize = 250;

/// One of [`volrisk`]'s models.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CovarianceModel {
    /// Fast and slow scales in variances and correlations; see [`Multiscale`].
    Multiscale,
    /// An exponentially weighted mean.
    Ewma,
    /// DCC-GARCH.
    Dcc,
    /// The sample matrix with Ledoit and Wolf's shrinkage.
    Sample,
}

/// Reads the file that `volkit covariance --save` or `volkit portfolio --save` wrote.
///
/// # Errors
/// If it cannot be read, or is no such file.
pub fn read_covariance_model(path: impl AsRef<Path>) -> Result<SavedModel, Error> {
    let help = "a model is made by `volkit covariance FILE --save MODEL`";
    read_saved(path.as_ref(), help, SavedModel::from_json)
}

/// The settings that `covariance` and `portfolio` share.
pub(crate) struct Choice<'a> {
    pub(crate) models: &'a [CovarianceModel],
    pub(crate) half_life: Option<f64>,
    pub(crate) horizon: usize,
    pub(crate) window: Option<usize>,
    pub(crate) simple_returns: bool,
    pub(crate) fitted: Option<&'a SavedModel>,
}

pub(crate) fn refuse_if(wrong: bool, cause: &str) -> Result<(), Error> {
    if wrong { Err(Error::InvalidSetting(cause.to_owned())) } else { Ok(()) }
}

impl Choice<'_> {
    /// The models that were named, or else `usual`.
    fn built(&self, usual: &[CovarianceModel]) -> Result<Vec<Box<dyn Model>>, Error> {
        let models = if self.models.is_empty() { usual } else { self.models };
        let repeats =
            models.iter().enumerate().any(|(place, model)| models[..place].contains(model));
        refuse_if(repeats, "--model names a model twice")?;
        refuse_if(
            self.half_life.is_some() && !models.contains(&CovarianceModel::Ewma),
            "--half-life applies only to --model ewma",
        )?;
        let build = |model: &CovarianceModel| -> Box<dyn Model> {
            match model {
                CovarianceModel::Multiscale => Box::new(Multiscale::default()),
                CovarianceModel::Ewma => {
                    Box::new(self.half_life.into_iter().fold(Ewma::default(), Ewma::half_life))
                }
                CovarianceModel::Dcc => Box::new(Dcc::default()),
                CovarianceModel::Sample => Box::new(Sample::default()),
            }
        };
        Ok(models.iter().map(build).collect())
    }

    /// The models of a backtest.
    pub(crate) fn rivals(&self) -> Result<Vec<Box<dyn Model>>, Error> {
        use CovarianceModel::{Dcc, Ewma, Multiscale, Sample};
        refuse_if(self.fitted.is_some(), "--fitted cannot go with --backtest, which fits anew")?;
        refuse_if(self.horizon != 1, "--backtest scores the next day, so --horizon must be 1")?;
        self.built(&[Multiscale, Ewma, Dcc, Sample])
    }

    /// The one model of a forecast, standing at the last day.
    pub(crate) fn fit(&self, assets: &Assets) -> Result<Fitted, Error> {
        refuse_if(self.window.is_some(), "--window applies only to --backtest")?;
        refuse_if(self.models.len() > 1, "--model takes several models only with --backtest")?;
        refuse_if(
            !(1..=252).contains(&self.horizon),
            &format!("horizon is {}, but must be from 1 to 252 days", self.horizon),
        )?;
        if let Some(saved) = self.fitted {
            let chooses = !self.models.is_empty() || self.half_life.is_some();
            refuse_if(
                chooses,
                "--fitted keeps the saved model, so leave out --model and --half-life",
            )?;
            return Ok(saved.resume(&assets.series(self.simple_returns)?)?);
        }
        let usual = if self.half_life.is_some() {
            CovarianceModel::Ewma
        } else {
            CovarianceModel::Multiscale
        };
        Ok(Fitted::new(self.built(&[usual])?.swap_remove(0), assets.panel(self.simple_returns)?)?)
    }
}

result! {
    /// A model, and the panel that it has followed.
    pub struct PanelFit {
        /// The model's name.
        model: String,
        /// The last day of the panel.
        origin: Date,
        /// The days ahead.
        horizon: usize,
        /// The days in the panel.
        days: usize,
        /// The last day of the fit, which an update leaves behind.
        fitted_on: Date,
        /// The fitted numbers that have a meaning of their own.
        #[serde(serialize_with = "as_object")]
        parameters: Vec<(String, PointEstimate)>,
        /// Each asset's days, whether or not it has a forecast.
        assets: Vec<AssetCoverage>,
        /// The assets that have no forecast.
        left_out: Vec<String>,
    } and {
        year: PeriodsPerYear,
        saved: SavedModel,
        doubts: Vec<String>,
        flaws: Vec<Warning>,
        lag: Option<LeadLag>,
        /// The assets whose last return is over six times their usual size.
        shocked: Vec<String>,
        days_since_fit: usize,
        /// Whether the saved days are simulated, and the new ones do not say so.
        was_simulated: bool,
    }
}

fn shocked(panel: &AssetPanel) -> Vec<String> {
    let told = |(asset, returns): (&AssetSeries, ndarray::ArrayView1<'_, f64>)| {
        let last = returns[returns.len() - 1];
        let earlier = returns.iter().rev().skip(1).take(YEAR).copied();
        let usual =
            volnum::stats::root_mean_square(&earlier.filter(|r| !r.is_nan()).collect::<Vec<_>>());
        (usual > 0.0 && last.abs() > 6.0 * usual).then(|| asset.symbol().to_owned())
    };
    panel.assets().iter().zip(panel.returns().columns()).filter_map(told).collect()
}

impl PanelFit {
    /// `symbols` are those that have a forecast.
    pub(crate) fn new(
        fitted: &Fitted,
        choice: &Choice<'_>,
        assets: &Assets,
        symbols: &[String],
    ) -> Result<Self, Error> {
        let (panel, dates) = (fitted.panel(), fitted.panel().dates());
        let parameter = |(name, estimate): &(String, volnum::Estimate)| {
            (name.clone(), PointEstimate::of(*estimate))
        };
        let all = panel.assets().iter().map(|asset| asset.symbol().to_owned());
        let was_simulated = choice.fitted.is_some_and(SavedModel::is_simulated);
        Ok(Self {
            model: fitted.name().to_owned(),
            origin: dates[dates.len() - 1],
            horizon: choice.horizon,
            days: dates.len(),
            fitted_on: fitted.fitted_on(),
            parameters: fitted.summary().parameters().iter().map(parameter).collect(),
            assets: AssetCoverage::of(panel),
            left_out: all.filter(|symbol| !symbols.contains(symbol)).collect(),
            year: assets.year(dates),
            saved: SavedModel::of(fitted)?.simulated(was_simulated || assets.is_simulated()),
            doubts: fitted.summary().doubts().to_vec(),
            flaws: assets.flaws(&[Aspect::Closes]),
            lag: LeadLag::strongest(panel),
            shocked: shocked(panel),
            days_since_fit: dates.len() - dates.partition_point(|date| *date <= fitted.fitted_on()),
            was_simulated: was_simulated && !assets.is_simulated(),
        })
    }

    /// The model as `--save` writes it.
    pub fn saved(&self) -> &SavedModel {
        &self.saved
    }

    pub(crate) fn annualised(&self, daily_volatility: f64) -> f64 {
        daily_volatility * self.year.get().sqrt()
    }

    /// `the day after 2020-03-16`, or `the 10 days after` it.
    pub(crate) fn span(&self) -> String {
        let days =
            if self.horizon == 1 { "day".to_owned() } else { format!("{} days", self.horizon) };
        format!("the {days} after {}", self.origin)
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let (gone, kept): (Vec<_>, Vec<_>) =
            self.assets.iter().partition(|asset| self.left_out.contains(&asset.symbol));
        let ended = |asset: &&&AssetCoverage| asset.last < self.origin;
        let with_end = |asset: &&AssetCoverage| format!("{} ({})", asset.symbol, asset.last);
        let with_count = |asset: &&AssetCoverage| format!("{} ({})", asset.symbol, asset.returns);
        let told = |text: &str, names: Vec<String>| {
            (!names.is_empty()).then(|| format!("{text}: {}", listed(&names)))
        };
        let young = kept.iter().filter(|asset| asset.returns < YEAR && self.days >= YEAR);
        [
            self.flaws.clone(),
            panel_warnings(&self.assets, self.lag.as_ref()),
            LeftOut.of(told("no forecast for the assets whose rows have ended", gone.iter().filter(ended).map(with_end).collect())),
            LeftOut.of(told("no forecast for the assets that have moved on under 15 days", gone.iter().filter(|a| !ended(a)).map(|a| a.symbol.clone()).collect())),
            Data.of(told("some assets in the forecast have no row for the last day", kept.iter().filter(ended).map(with_end).collect())),
            Extrapolation.of(told("some assets have under 250 returns, so their forecasts are rough", young.map(with_count).collect())),
            Extrapolation.of(told("models differ most after a shock, so compare another --model; the last day's move is over six times the usual size for", self.shocked.clone())),
            Extrapolation.when(self.days < YEAR, format!("the panel has only {} days, so the forecast is rough", self.days)),
            Extrapolation.when(
                self.days < 2 * kept.len(),
                format!("{} days cannot pin down the correlations of {} assets, so they are shrunk toward zero, which understates the risk of holding them all", self.days, kept.len()),
            ),
            Coverage.when(
                !self.parameters.is_empty() && self.assets.len() > 8,
                "with over 8 assets the parameters read a little low, and their intervals are too narrow",
            ),
            Fit.of(&self.doubts),
            Fit.when(self.days_since_fit > YEAR, format!("the fit is {} days old; run without --fitted to renew it", self.days_since_fit)),
            Data.when(self.was_simulated, SIMULATED),
        ]
        .concat()
    }

    /// Adds the parameters, and the notes and settings that every such result has.
    pub(crate) fn framed(&self, section: Section) -> Section {
        let row = |(name, value): &(String, PointEstimate)| [name.as_str().into(), (*value).into()];
        let table = Table::new("Parameters", ["parameter", "estimate"]).named("parameters");
        let age = format!(
            "The model was fitted on {}, and has followed {} since.",
            self.fitted_on,
            words::count(self.days_since_fit, "day")
        );
        section
            .with_notes((self.days_since_fit > 0).then_some(age))
            .with_note("Returns are matched by date, so correlations read low where markets close at different hours.")
            .with_tables(
                (!self.parameters.is_empty())
                    .then(|| table.with_rows(self.parameters.iter().map(row))),
            )
            .with_convention(self.year)
            .with_notes(period_note(self.year))
    }
}
