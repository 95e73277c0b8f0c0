//! Fitting the skew of option chains, date by date.

mod figures;
mod summary;

use rayon::prelude::*;
use volio::OptionChains;
use volprice::{Calibration, Calibrator, ImpliedChain, QuoteFilter};

use super::quotes;
use crate::{Error, Section};

/// The surface that is fitted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SkewModel {
    /// One line in LMMR for all expiries: a fast factor alone.
    #[default]
    Fast,
    /// A line whose slope and level change with the expiry: a fast and a slow factor.
    Multiscale,
}

/// Calibrates the corrected price to each date of some option chains.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Calibrate {
    model: SkewModel,
    vol: Option<f64>,
    match_prices: bool,
    min_quotes: Option<usize>,
    #[serde(flatten)]
    filter: QuoteFilter,
}

impl Calibrate {
    /// Sets the surface.
    pub fn model(mut self, model: SkewModel) -> Self {
        self.model = model;
        self
    }

    /// Sets how forwards are found and which quotes are used.
    pub fn filter(mut self, filter: QuoteFilter) -> Self {
        self.filter = filter;
        self
    }

    /// Gives the `V`s at this historical volatility, as the paper does, and not at `σ*`.
    pub fn vol(mut self, volatility: impl Into<Option<f64>>) -> Self {
        self.vol = volatility.into();
        self
    }

    /// See [`Calibrator::match_prices`].
    pub fn match_prices(mut self, match_prices: bool) -> Self {
        self.match_prices = match_prices;
        self
    }

    /// See [`Calibrator::min_quotes`].
    pub fn min_quotes(mut self, quotes: impl Into<Option<usize>>) -> Self {
        self.min_quotes = quotes.into();
        self
    }

    /// Fits every date. One that cannot be fitted keeps its place, with the reason.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn fit<'a>(&self, chains: &'a OptionChains) -> Result<Calibrations<'a>, Error> {
        let calibrator = Calibrator::default()
            .multiscale(self.model == SkewModel::Multiscale)
            .match_prices(self.match_prices)
            .historical_volatility(self.vol);
        let calibrator = self.min_quotes.into_iter().fold(calibrator, Calibrator::min_quotes);
        let days = quotes::filtered(chains, &self.filter)?;
        let fits: Vec<_> = days.par_iter().map(|day| calibrator.fit(day)).collect();
        if let Some(Err(error @ volprice::Error::InvalidSetting { .. })) = fits.first() {
            return Err(error.clone().into());
        }
        Ok(Calibrations { settings: *self, calibrator, chains, days, fits })
    }

    /// [`Calibrate::fit`], as a section.
    ///
    /// # Errors
    /// If a setting is out of range, or no date can be fitted.
    pub fn run(&self, chains: &OptionChains) -> Result<Section, Error> {
        let calibrations = self.fit(chains)?;
        calibrations.latest()?;
        Ok(calibrations.section())
    }
}

/// The calibration of each date of some chains.
#[derive(Clone, Debug)]
pub struct Calibrations<'a> {
    settings: Calibrate,
    calibrator: Calibrator,
    chains: &'a OptionChains,
    days: Vec<ImpliedChain>,
    fits: Vec<Result<Calibration, volprice::Error>>,
}

impl Calibrations<'_> {
    /// Each date's quotes with its fit, or the reason why it has none.
    pub fn dates(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&ImpliedChain, Result<&Calibration, &volprice::Error>)>
    {
        self.days.iter().zip(self.fits.iter().map(Result::as_ref))
    }

    /// The dates that could be fitted.
    pub fn fitted(&self) -> impl DoubleEndedIterator<Item = (&ImpliedChain, &Calibration)> {
        self.dates().filter_map(|(day, fit)| Some((day, fit.ok()?)))
    }

    /// The calibration of the last date that has one.
    ///
    /// # Errors
    /// If no date has one. The error gives the last date's reason, and the quotes' statuses.
    pub fn latest(&self) -> Result<&Calibration, Error> {
        self.fitted().next_back().map(|(_, fit)| fit).ok_or_else(|| {
            let reason = self.fits.iter().rev().find_map(|fit| fit.as_ref().err());
            let reason =
                reason.map_or(String::new(), |error| format!(": {error} ({})", error.status()));
            let statuses: Vec<String> = quotes::counts(&self.days)
                .iter()
                .map(|(status, count)| format!("{count} {}", status.name()))
                .collect();
            let help = format!(
                "the quotes are {}; `volkit implied` gives each one's status",
                statuses.join(", ")
            );
            Error::unsuitable_with_help(format!("no date can be fitted{reason}"), help)
                .in_file(self.chains.source().name())
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use volprice::{Asymptotic, Market};

    use super::*;
    use crate::analysis::ChainSimulation;

    #[test]
    fn settings_round_trip_by_name_and_refuse_a_stray_one() {
        let chains =
            ChainSimulation::new(Asymptotic::new(0.2), Market::new(100.0)).simulate().unwrap();
        let analysis: Calibrate =
            serde_json::from_value(json!({"model": "multiscale", "max_wing": 1.5})).unwrap();
        let section = analysis.run(&chains).unwrap();
        assert_eq!(
            (&section.settings()["model"], &section.settings()["max_wing"]),
            (&json!("multiscale"), &json!(1.5))
        );
        assert!(serde_json::from_value::<Calibrate>(json!({"max_wings": 1.5})).is_err());
    }
}
