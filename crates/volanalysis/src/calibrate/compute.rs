use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;
use volio::OptionChains;
use volnum::Estimate;
use volprice::{Calibration, Calibrator, Fitted, ImpliedChain, QuoteStatus};

use super::{Calibrate, SkewModel};
use crate::result::{Name, as_object};
use crate::{Compute, Error, Section, quotes};

type Parameter = (Name, fn(&Calibration) -> Option<Estimate>);

/// The fast factor's five parameters, then the slow factor's four.
const PARAMETERS: [Parameter; 9] = [
    ("a", |fit| Some(fit.a())),
    ("b", |fit| Some(fit.b())),
    ("sigma_star", |fit| Some(fit.sigma_star())),
    ("v2", |fit| Some(fit.v2())),
    ("v3", |fit| Some(fit.v3())),
    ("v0", Calibration::v0),
    ("v1", Calibration::v1),
    ("a_delta", Calibration::a_delta),
    ("b_delta", Calibration::b_delta),
];

/// The calibration of each date of some chains.
#[derive(Clone, Debug, Serialize)]
pub struct Calibrations<'a> {
    #[serde(rename = "dates")]
    pub(super) rows: Vec<DateFit>,
    #[serde(skip)]
    pub(super) settings: Calibrate,
    #[serde(skip)]
    pub(super) chains: &'a OptionChains,
    #[serde(skip)]
    pub(super) days: Vec<ImpliedChain>,
    #[serde(skip)]
    pub(super) fits: Vec<Result<Calibration, volprice::Error>>,
}

/// One date's numbers, which are `None` if it has no fit.
#[derive(Clone, Debug, Serialize)]
pub(super) struct DateFit {
    pub(super) date: Option<String>,
    pub(super) status: Name,
    spot: Option<f64>,
    #[serde(flatten, serialize_with = "as_object")]
    values: Vec<(Name, Option<f64>)>,
    pub(super) rmse: Option<f64>,
    pub(super) used: usize,
    pub(super) excluded: usize,
    #[serde(serialize_with = "as_object")]
    pub(super) estimates: Vec<(Name, Option<Estimate>)>,
    #[serde(serialize_with = "quotes::by_name")]
    statuses: BTreeMap<QuoteStatus, usize>,
    pub(super) price_rmse: Option<f64>,
    pub(super) fitted_price_rmse: Option<f64>,
    pub(super) corrected_volatility_rmse: Option<f64>,
    pub(super) negative_prices: Option<usize>,
    /// Whether the quotes show a slow factor that the fit lacks.
    #[serde(skip)]
    pub(super) lacks_slow_factor: bool,
}

impl Calibrate {
    pub(super) fn parameters(&self) -> &'static [Parameter] {
        &PARAMETERS[..if self.model == SkewModel::Multiscale { 9 } else { 5 }]
    }

    fn row(
        &self,
        calibrator: &Calibrator,
        day: &ImpliedChain,
        fit: &Result<Calibration, volprice::Error>,
    ) -> DateFit {
        let (status, fit) =
            (fit.as_ref().map_or_else(volprice::Error::status, |_| "ok"), fit.as_ref().ok());
        let estimates = || self.parameters().iter().map(|(name, of)| (*name, fit.and_then(of)));
        let (used, errors) = (day.used().count(), fit.map(|fit| fit.price_errors(day)));
        DateFit {
            date: day.date().map(str::to_owned),
            status,
            spot: day.spot(),
            values: estimates().map(|(name, each)| (name, each.map(|each| each.value()))).collect(),
            rmse: fit.map(Calibration::rmse),
            used,
            excluded: day.quotes().len() - used,
            estimates: estimates().collect(),
            statuses: day.counts(),
            price_rmse: errors.map(|errors| errors.corrected_rmse),
            fitted_price_rmse: errors.map(|errors| errors.fitted_rmse),
            corrected_volatility_rmse: errors.map(|errors| errors.corrected_volatility_rmse),
            negative_prices: errors.map(|errors| errors.negative),
            lacks_slow_factor: self.model == SkewModel::Fast
                && fit.is_some_and(|fit| calibrator.finds_slow_factor(day, fit)),
        }
    }

    pub(super) fn is_first_order(&self) -> bool {
        matches!(self.model, SkewModel::Fast | SkewModel::Multiscale)
    }

    /// Fits every date to first order. One that cannot be fitted keeps its place, with the reason.
    ///
    /// # Errors
    /// If a setting is out of range, or the model is one for [`fit_model`](Self::fit_model).
    pub fn fit<'a>(&self, chains: &'a OptionChains) -> Result<Calibrations<'a>, Error> {
        if !self.is_first_order() {
            return Err(Error::InvalidSetting("this model is fitted by `fit_model`".to_owned()));
        }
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
        let rows =
            days.par_iter().zip(&fits).map(|(day, fit)| self.row(&calibrator, day, fit)).collect();
        Ok(Calibrations { rows, settings: *self, chains, days, fits })
    }

    /// The section of any model, with the fit of the last date that has one or else the reason why none has.
    ///
    /// # Errors
    /// If a setting is out of range.
    #[doc(hidden)]
    pub fn section_and_fit(
        &self,
        chains: &OptionChains,
    ) -> Result<(Section, Result<Fitted, Error>), Error> {
        if self.is_first_order() {
            let fits = self.fit(chains)?;
            return Ok((
                fits.section(),
                fits.latest().map(|fit| Fitted::FirstOrder(fit.clone().into())),
            ));
        }
        let fits = self.fit_model(chains)?;
        Ok((fits.section(), fits.latest().cloned()))
    }

    /// [`Calibrate::fit`] or [`Calibrate::fit_model`], as a section.
    ///
    /// # Errors
    /// If a setting is out of range, or no date can be fitted.
    pub fn run(&self, chains: &OptionChains) -> Result<Section, Error> {
        let (section, latest) = self.section_and_fit(chains)?;
        latest.map(|_| section)
    }
}

impl<'a> Compute<&'a OptionChains> for Calibrate {
    type Output = Calibrations<'a>;

    fn compute(&self, chains: &'a OptionChains) -> Result<Calibrations<'a>, Error> {
        self.fit(chains)
    }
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
    /// If no date has one. The error gives the commonest reason, and the quotes' statuses.
    pub fn latest(&self) -> Result<&Calibration, Error> {
        self.fitted().next_back().map(|(_, fit)| fit).ok_or_else(|| {
            quotes::nothing_fitted(
                self.chains,
                &self.days,
                self.dates().filter_map(|(_, fit)| fit.err()),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use volprice::{Asymptotic, Market};

    use super::*;
    use crate::simulate::ChainSimulation;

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
