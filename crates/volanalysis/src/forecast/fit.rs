//! Getting a model for the data: by fitting one, or by going on from a saved one.

use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::Arc;

use volcast::{Feed, Fitted, Informed, Model, SavedModel, Target};
use volcore::PeriodsPerYear;
use volio::{Content, Dataset};

use super::Forecast;
use crate::days::{Added, Days};
use crate::models::{explained, read_saved};
use crate::regressors::Inputs;
use crate::settings::{choice, flag_text};
use crate::{Error, ForecastModel, GarchStart, Measure, RegressorUse, Shocks};

/// The days that the default model needs beyond the horizon.
pub(super) const FEWEST_DAYS: usize = 99;

/// Reads a model that was saved in a file.
///
/// # Errors
/// If the file cannot be read, and as [`SavedModel::from_json`]. The error names the file.
pub fn read_model(path: impl AsRef<Path>) -> Result<SavedModel, Error> {
    let help = "a model is made by `volkit forecast FILE --save MODEL`";
    read_saved(path.as_ref(), help, SavedModel::from_json)
}

/// One of volcast's fits, which nothing changes, so that a result can hold it.
#[derive(Clone)]
pub(super) struct Shared(Arc<AssertUnwindSafe<Box<dyn Fitted>>>);

impl Shared {
    fn new(fitted: Box<dyn Fitted>) -> Self {
        Self(Arc::new(AssertUnwindSafe(fitted)))
    }

    pub(super) fn get(&self) -> &dyn Fitted {
        &*self.0.0
    }
}

impl std::fmt::Debug for Shared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Fitted")
    }
}

/// A fitted model, and how it came about.
#[derive(Clone, Debug)]
pub(crate) struct Fit {
    pub(super) name: String,
    pub(super) fitted: Shared,
    pub(super) chosen: ForecastModel,
    pub(super) errors: Shocks,
    start: GarchStart,
    /// The days ahead that it was fitted for.
    pub(super) horizon: usize,
    pub(super) year: PeriodsPerYear,
    pub(super) feed: Feed,
    pub(super) regressors: Vec<RegressorUse>,
    /// Whether EWMA stands in for the default.
    pub(super) too_short: bool,
    pub(super) was_saved: bool,
}

fn build(
    model: ForecastModel,
    errors: Shocks,
    start: GarchStart,
    informed: bool,
) -> Box<dyn Model> {
    let base = model.build(errors, start);
    if informed { Box::new(Informed::new(base)) } else { base }
}

impl Fit {
    /// The model to refit, unless its parameters were saved.
    pub(super) fn model(&self) -> Option<Box<dyn Model>> {
        (!self.was_saved)
            .then(|| build(self.chosen, self.errors, self.start, !self.regressors.is_empty()))
    }

    /// As many of the `wanted` days ahead as it can forecast. Only a recursion has no limit.
    pub(super) fn reach(&self, wanted: usize) -> usize {
        let unlimited = self.fitted.get().target() == Target::Returns && self.regressors.is_empty();
        if unlimited { wanted } else { wanted.min(self.horizon) }
    }
}

impl Forecast {
    fn days(&self, data: &Dataset) -> Result<Days, Error> {
        // A model of returns has no use for a measure, nor for losing the days that lack one.
        let variances_alone =
            matches!(data.content(), Content::Variances(_)) && self.beside.is_empty();
        let of_returns =
            self.model.is_some_and(|model| model != ForecastModel::Blend && !model.needs_measure());
        let measure =
            if of_returns && !variances_alone { Some(Measure::Returns) } else { self.measure };
        let mut days = Days::new(data, measure, &self.beside)?;
        days.series.keep(self.last.map_or(0, |last| days.len().saturating_sub(last))..days.len());
        Ok(days)
    }

    pub(super) fn fit(&self, data: &Dataset) -> Result<(Days, Fit), Error> {
        let (mut days, horizon) = (self.days(data)?, self.horizon);
        let long_enough = |days: &Days| days.len() >= horizon.saturating_add(FEWEST_DAYS);
        let is_default = self.model.is_none_or(|model| model == ForecastModel::Blend);
        let common = self.common.as_ref().filter(|_| is_default && long_enough(&days));
        let mut inputs =
            Inputs::new(&self.with, common.map(|common| (common, self.panel)), &mut days, None)?;
        let all_days = days.len();
        inputs.cut(&mut days, false)?;
        inputs.join(&mut days, horizon.min(2520), None)?;
        let rescaling = (days.measure == Some(Measure::Range))
            .then(|| days.series.scale_to_returns())
            .flatten();
        let history = days.history()?;
        let too_short = self.model.is_none() && history.returns().is_some() && !long_enough(&days);
        let chosen = self.model.unwrap_or(if too_short {
            ForecastModel::Ewma
        } else {
            ForecastModel::Blend
        });
        let errors = self.errors.fitted(&[chosen], history)?;
        self.start.check(&[chosen])?;
        let model = build(chosen, errors, self.start, !inputs.is_empty());
        let regressors = inputs.uses();
        let explained = |error: volcast::Error| match error {
            volcast::Error::TooShort { .. } if days.len() < all_days => {
                Error::unsuitable_with_help(
                    format!("{error}; the file has {all_days}, but --with starts later"),
                    "give a longer history of the regressor, or leave it out",
                )
            }
            _ => explained(error),
        };
        let joins = regressors.iter().map(RegressorUse::join).collect();
        let fit = Fit {
            name: model.name(),
            fitted: Shared::new(model.fit(history, horizon).map_err(explained)?),
            chosen,
            errors,
            start: self.start,
            horizon,
            year: data.periods_per_year(),
            feed: Feed { rescaling, joins, ..days.feed(data, &self.beside) },
            regressors,
            too_short,
            was_saved: false,
        };
        Ok((days, fit))
    }

    pub(super) fn go_on(&self, saved: &SavedModel, data: &Dataset) -> Result<(Days, Fit), Error> {
        let name = saved.name();
        let chosen = choice(name.trim_end_matches("-t")).map_err(|_| {
            Error::unsuitable(format!(
                "the saved model is called {name:?}, which is none of volkit's"
            ))
        })?;
        let student = saved.summary().parameters().iter().any(|(name, _)| name.ends_with("dof"));
        let conflicts = [
            self.model
                .filter(|model| *model != chosen)
                .map(|model| format!("--model {}", flag_text(model))),
            (self.errors == Shocks::T && !student).then(|| "--errors t".to_owned()),
            (self.start != GarchStart::default()).then(|| "--start".to_owned()),
            self.last.map(|_| "--last".to_owned()),
        ];
        if let Some(flag) = conflicts.into_iter().flatten().next() {
            return Err(Error::InvalidSetting(format!(
                "{flag} needs a new fit, but --fitted goes on with the saved {name}"
            )));
        }
        let Added { mut days, feed } = Days::after(saved, data, self.measure, &self.beside)?;
        let common = self.common.as_ref().filter(|_| Inputs::has_panel(saved));
        let mut inputs = Inputs::new(
            &self.with,
            common.map(|common| (common, self.panel)),
            &mut days,
            Some(saved),
        )?;
        inputs.join(&mut days, saved.horizon(), Some(saved))?;
        let fit = Fit {
            name: name.to_owned(),
            fitted: Shared::new(Box::new(saved.clone())),
            chosen,
            errors: if student { Shocks::T } else { Shocks::Normal },
            start: self.start,
            horizon: saved.horizon(),
            year: saved.periods_per_year(),
            feed,
            regressors: inputs.uses(),
            too_short: false,
            was_saved: true,
        };
        Ok((days, fit))
    }
}
