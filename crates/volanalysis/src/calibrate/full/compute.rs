use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;
use volio::{OptionChains, Snapshot};
use volprice::{Fitted, ImpliedChain, QuoteStatus, SecondOrder, TwoFactorFit, TwoFactorFitter};

use crate::calibrate::{Calibrate, SkewModel};
use crate::result::{Name, as_object};
use crate::{Error, PointEstimate, quotes};

/// The second-order or the two-factor fit of each date of some chains.
#[derive(Clone, Debug, Serialize)]
pub struct ModelFits<'a> {
    #[serde(rename = "dates")]
    pub(super) rows: Vec<DateFit>,
    #[serde(skip)]
    pub(super) settings: Calibrate,
    #[serde(skip)]
    pub(super) chains: &'a OptionChains,
    #[serde(skip)]
    pub(super) days: Vec<ImpliedChain>,
}

/// One date's numbers, which are `None` if it has no fit.
#[derive(Clone, Debug, Serialize)]
pub(super) struct DateFit {
    pub(super) date: Option<String>,
    pub(super) status: Name,
    spot: Option<f64>,
    #[serde(flatten, serialize_with = "as_object")]
    pub(super) parameters: Vec<(Name, Option<PointEstimate>)>,
    pub(super) rmse: Option<f64>,
    pub(super) used: usize,
    pub(super) excluded: usize,
    pub(super) converged: Option<bool>,
    pub(super) at_bound: Option<bool>,
    #[serde(serialize_with = "quotes::by_name")]
    statuses: BTreeMap<QuoteStatus, usize>,
    #[serde(skip)]
    pub(super) fit: Result<Fitted, volprice::Error>,
}

impl Calibrate {
    /// Fits the second-order formula or the two-factor model to every date. One that cannot be fitted keeps
    /// its place, with the reason.
    ///
    /// # Errors
    /// If a setting is out of range or belongs to the first-order models, or the model is one of those.
    pub fn fit_model<'a>(&self, chains: &'a OptionChains) -> Result<ModelFits<'a>, Error> {
        if self.is_first_order() {
            return Err(Error::InvalidSetting("this model is fitted by `fit`".to_owned()));
        } else if self.vol.is_some() || self.match_prices {
            return Err(Error::InvalidSetting(
                "--vol and --match-prices belong to the models fast and multiscale".to_owned(),
            ));
        }
        let days =
            quotes::filtered(chains, &quotes::with_exercise(chains, self.filter, self.european))?;
        let rows = chains
            .snapshots()
            .par_iter()
            .zip(&days)
            .map(|(snapshot, day)| self.of_date(chains, snapshot, day));
        Ok(ModelFits { rows: rows.collect(), settings: *self, chains, days })
    }

    pub(super) fn names(&self) -> &'static [Name] {
        if self.model == SkewModel::TwoFactor { &TwoFactorFit::NAMES } else { &SecondOrder::NAMES }
    }

    fn of_date(&self, chains: &OptionChains, snapshot: &Snapshot, day: &ImpliedChain) -> DateFit {
        let (calendar, used, needed) =
            (chains.calendar(snapshot), day.used().count(), self.min_quotes.unwrap_or_default());
        let fit = if used < needed {
            Err(volprice::Error::TooFewQuotes { found: used, needed })
        } else if self.model == SkewModel::TwoFactor {
            TwoFactorFitter::default()
                .seed(self.seed)
                .used_only(self.used_only)
                .calendar(calendar)
                .fit(day)
                .map(|fit| Fitted::TwoFactor(fit.into()))
        } else {
            SecondOrder::fit(day, &calendar).map(|fit| Fitted::SecondOrder(fit.into()))
        };
        let (values, rmse, search): (Vec<PointEstimate>, _, _) = match &fit {
            Ok(Fitted::SecondOrder(fit)) => (
                fit.coefficients().iter().copied().map(PointEstimate::of).collect(),
                Some(fit.rmse()),
                Some((true, false)),
            ),
            Ok(Fitted::TwoFactor(fit)) => {
                let values = fit
                    .values()
                    .iter()
                    .zip(fit.estimates())
                    .map(|(value, estimate)| PointEstimate::new(*value, *estimate));
                (values.collect(), Some(fit.rmse()), Some((fit.converged(), fit.at_bound())))
            }
            _ => (Vec::new(), None, None),
        };
        let (converged, at_bound) = search.unzip();
        DateFit {
            date: day.date().map(str::to_owned),
            status: fit.as_ref().map_or_else(volprice::Error::status, |_| "ok"),
            spot: day.spot(),
            parameters: self
                .names()
                .iter()
                .enumerate()
                .map(|(index, name)| (*name, values.get(index).copied()))
                .collect(),
            rmse,
            used,
            excluded: day.quotes().len() - used,
            converged,
            at_bound,
            statuses: day.counts(),
            fit,
        }
    }
}

impl ModelFits<'_> {
    /// Each date's quotes with its fit, or the reason why it has none.
    pub fn dates(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&ImpliedChain, Result<&Fitted, &volprice::Error>)> {
        self.days.iter().zip(self.rows.iter().map(|row| row.fit.as_ref()))
    }

    /// The fit of the last date that has one.
    ///
    /// # Errors
    /// If no date has one. The error gives the commonest reason, and the quotes' statuses.
    pub fn latest(&self) -> Result<&Fitted, Error> {
        self.dates().rev().find_map(|(_, fit)| fit.ok()).ok_or_else(|| {
            quotes::nothing_fitted(
                self.chains,
                &self.days,
                self.dates().filter_map(|(_, fit)| fit.err()),
            )
        })
    }
}
