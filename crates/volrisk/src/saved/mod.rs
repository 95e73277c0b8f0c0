//! Saving a fitted model, and going on from it.

mod format;

pub use format::Parameters;
use format::{Asset, FORMAT, File, Header, VERSION, require};
use jiff::civil::{Date, Weekday};
use volcore::{AssetPanel, AssetSeries};
use volnum::stats;

use crate::{Error, Fitted};

/// A fitted model's parameters, with every return that it has seen. Its JSON is the format
/// `volkit-covariance`, which every later release will open.
#[derive(Clone, Debug)]
pub struct SavedModel {
    parameters: Parameters,
    summary: crate::Summary,
    fitted_on: Date,
    assets: Vec<AssetSeries>,
    simulated: bool,
}

impl SavedModel {
    /// What must be kept of `fitted`.
    ///
    /// # Errors
    /// If its model is not one of this crate's.
    pub fn of(fitted: &Fitted) -> Result<Self, Error> {
        let foreign = || Error::InvalidModel("only volrisk's own models can be saved".to_owned());
        Ok(Self {
            parameters: fitted.model.parameters().ok_or_else(foreign)?,
            summary: fitted.summary.clone(),
            fitted_on: fitted.fitted_on,
            assets: fitted.panel.assets().to_vec(),
            simulated: false,
        })
    }

    /// Records whether the returns are simulated.
    #[must_use]
    pub fn simulated(self, simulated: bool) -> Self {
        Self { simulated, ..self }
    }

    /// Whether they are.
    pub fn is_simulated(&self) -> bool {
        self.simulated
    }

    /// The assets, with their returns.
    pub fn assets(&self) -> &[AssetSeries] {
        &self.assets
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        let mut dates: Vec<Date> =
            self.assets.iter().flat_map(AssetSeries::dates).copied().collect();
        dates.sort_unstable();
        dates.dedup();
        let file = File {
            format: FORMAT.to_owned(),
            format_version: VERSION,
            fitted_on: self.fitted_on,
            model: self.parameters.clone(),
            estimates: format::estimates_of(&self.summary),
            doubts: self.summary.doubts.clone(),
            simulated: self.simulated,
            assets: self.assets.iter().map(|asset| Asset::of(asset, &dates)).collect(),
            dates,
        };
        serde_json::to_string(&file).expect("every key is text") + "\n"
    }

    /// Reads a file's text.
    ///
    /// # Errors
    /// If it is of another format or a later version, or is damaged.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let damaged = |cause: serde_json::Error| Error::InvalidModel(cause.to_string());
        let Header { format, format_version } = serde_json::from_str(text).map_err(damaged)?;
        require(format == FORMAT, &format!("its format is {format:?}, and not {FORMAT:?}"))?;
        let later =
            format!("its format version is {format_version}, but this release reads {VERSION}");
        require(format_version == VERSION, &later)?;
        let file: File = serde_json::from_str(text).map_err(damaged)?;
        file.model.clone().into_model(file.assets.len())?;
        Ok(Self {
            assets: file
                .assets
                .into_iter()
                .map(|asset| asset.into_series(&file.dates))
                .collect::<Result<_, _>>()?,
            parameters: file.model,
            summary: format::summary_of(file.estimates, file.doubts),
            fitted_on: file.fitted_on,
            simulated: file.simulated,
        })
    }

    /// The model after the `later` days, with its parameters as they were saved. Those days may repeat
    /// saved ones, and may lack some of the assets.
    ///
    /// # Errors
    /// If an asset is new or given twice, disagrees with a saved day, or leaves a gap after them.
    pub fn resume(&self, later: &[AssetSeries]) -> Result<Fitted, Error> {
        let end = self.assets.iter().map(AssetSeries::last_date).max().ok_or(Error::NoAssets)?;
        let mut assets = self.assets.clone();
        for (place, new) in later.iter().enumerate() {
            let refuse =
                |cause: String| Error::CannotFollow { symbol: new.symbol().to_owned(), cause };
            if later[..place].iter().any(|other| other.symbol() == new.symbol()) {
                return Err(volcore::Error::RepeatedSymbol(new.symbol().to_owned()).into());
            }
            let saved = (assets.iter_mut().find(|saved| saved.symbol() == new.symbol()))
                .ok_or_else(|| refuse("it has no such asset, so fit it again".to_owned()))?;
            *saved = joined(saved, new).map_err(refuse)?;
        }
        if let Some(first) = later.iter().min_by_key(|new| new.first_date()) {
            require_no_gap(end, first)?;
        }
        let panel = AssetPanel::new(assets)?;
        let days = Fitted::days_of(&panel)?;
        let mut model = self.parameters.clone().into_model(panel.assets().len())?;
        model.restart(days.before(days.len()));
        Ok(Fitted { model, panel, days, summary: self.summary.clone(), fitted_on: self.fitted_on })
    }
}

/// Refuses new days that leave out a weekday after `end`, the last that was saved.
fn require_no_gap(end: Date, first: &AssetSeries) -> Result<(), Error> {
    let between =
        end.series(jiff::Span::new().days(1)).skip(1).take_while(|date| *date < first.first_date());
    match between
        .into_iter()
        .find(|date| !matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday))
    {
        Some(missed) => Err(Error::CannotFollow {
            symbol: first.symbol().to_owned(),
            cause: format!(
                "the new days leave out {missed}; if that was a holiday, let them repeat {end}"
            ),
        }),
        None => Ok(()),
    }
}

/// `saved` with the days of `new` that come after it.
fn joined(saved: &AssetSeries, new: &AssetSeries) -> Result<AssetSeries, String> {
    if saved.last_close().is_some() != new.last_close().is_some() {
        return Err("one holds prices and the other returns".to_owned());
    }
    let end = saved.last_date();
    // Rounding, as of closes that have been adjusted again, is no disagreement.
    let tolerance = 0.1 * stats::root_mean_square(saved.returns());
    let repeated = new.dates().iter().zip(new.returns()).rev().filter(|(date, _)| **date <= end);
    for (date, value) in repeated.take(20) {
        let known = saved.dates().binary_search(date).ok().map(|row| saved.returns()[row]);
        if let Some(known) = known.filter(|known| (known - value).abs() > tolerance) {
            return Err(format!("its return on {date} is {value:.6}, but was saved as {known:.6}"));
        }
    }
    if new.last_date() <= end {
        return Ok(saved.clone());
    }
    let (mut dates, mut returns) = (saved.dates().to_vec(), saved.returns().to_vec());
    let fresh = new.dates().partition_point(|date| *date <= end);
    if let (Some(old), Some(last)) = (saved.last_close(), new.last_close()) {
        if new.first_date() > end {
            dates.push(new.first_date());
            returns.push((last / old).ln() - new.returns().iter().sum::<f64>());
        } else if new.first_date() < end && new.dates().binary_search(&end).is_err() {
            return Err(format!("it has no price on {end}, the last day that was saved"));
        }
    }
    dates.extend(&new.dates()[fresh..]);
    returns.extend(&new.returns()[fresh..]);
    AssetSeries::from_parts(
        saved.symbol().to_owned(),
        saved.first_date(),
        dates,
        returns,
        new.last_close(),
    )
    .map_err(|cause| cause.to_string())
}
