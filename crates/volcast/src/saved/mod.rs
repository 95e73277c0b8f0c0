//! A fitted model that can be written down, and can go on from where it stopped.

mod format;

use std::sync::Arc;

pub use format::{Feed, Join};
pub(crate) use format::{
    GarchForm, GarchParameters, HarParameters, InformedParameters, MultiscaleParameters, Parameters,
};
use format::{KindVersion1, RegressorVersion1, SummaryVersion1, Version1};
use jiff::civil::Date;
use volcore::{DailyMeasures, PeriodsPerYear};
use volnum::Estimate;

use crate::error::{require_horizon, require_saved};
use crate::filter::Recursive;
use crate::model::{MEMORY, Replay, checked_forecast};
use crate::regressor::Kind;
use crate::scenario::Simulator;
use crate::{Calendar, Error, Fitted, History, Regressor, Scenario, Summary, Target};

/// A fit together with the last days that it saw, in a form that can be saved.
///
/// It keeps as many days as its forecasts, their intervals and value at risk can depend on, which is
/// about 2800. As a [`Fitted`] it forecasts from any history that goes on from those days.
///
/// ```
/// use volcast::{Fitted, Garch, GarchProcess, History, Model, SavedModel};
/// use volcore::{DailyColumn, DailyMeasures};
///
/// let returns = GarchProcess::new(2e-6, 0.08, 0.9).simulate(1000, &mut volcast::stream(1, 0))?;
/// let days = DailyMeasures::from_returns(&DailyColumn::new(None, returns)?, None);
/// let history = History::from_measures(&days)?;
/// let fit = Garch::default().fit(history, 5)?;
/// let text = SavedModel::new("garch", &*fit, 5, &days, &[])?.to_json();
///
/// let saved = SavedModel::from_json(&text)?;
/// assert_eq!(saved.forecast(saved.history(), 5)?, fit.forecast(history, 5)?);
/// assert_eq!(saved.simulate(22, 100, 0)?[99].returns().len(), 22);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SavedModel {
    name: String,
    horizon: usize,
    feed: Feed,
    parameters: Parameters,
    fit: Arc<dyn Fitted>,
    summary: Summary,
    days: DailyMeasures,
    regressors: Vec<Regressor>,
}

// The fit is one of this crate's, which nothing changes once it is made.
impl std::panic::UnwindSafe for SavedModel {}
impl std::panic::RefUnwindSafe for SavedModel {}

impl std::fmt::Debug for SavedModel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("SavedModel");
        fields.field("name", &self.name).field("feed", &self.feed).finish_non_exhaustive()
    }
}

impl Parameters {
    fn restore(&self, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        match self {
            Self::Ewma { decay, omega } => crate::garch::restore_ewma(*decay, *omega),
            Self::Garch(saved) => crate::garch::restore(saved, horizon),
            Self::Har(saved) => crate::har::restore(saved),
            Self::Multiscale(saved) => crate::multiscale::restore(saved),
            Self::Blend { parts, largest } => {
                let [first, second] = parts.each_ref().map(|part| part.restore(horizon));
                crate::blend::restore([first?, second?], *largest)
            }
            Self::Informed(saved) => crate::informed::restore(saved.base.restore(horizon)?, saved),
        }
    }
}

impl SavedModel {
    /// Keeps `fit`, which was fitted for `horizon` days, with the last of `days` and of the
    /// `regressors` that go with them. The days may run later than those that were fitted.
    ///
    /// # Errors
    /// If the model is not one of this crate's, or cannot forecast from these days.
    pub fn new(
        name: impl Into<String>,
        fit: &dyn Fitted,
        horizon: usize,
        days: &DailyMeasures,
        regressors: &[Regressor],
    ) -> Result<Self, Error> {
        require_horizon(horizon)?;
        let recursive = fit.recursive().ok_or(Error::Unsupported("saved"))?;
        let history = History::from_measures(days)?.with_regressors(regressors)?;
        let parameters = recursive.parameters(history);
        let needed = recursive.memory().max(Replay::MOST_DAYS + horizon + MEMORY);
        // One more, since the last day may yet be replaced.
        let first = days.len().saturating_sub(needed.saturating_add(1));
        let mut days = days.clone();
        days.keep(first..days.len());
        Self {
            name: name.into(),
            horizon,
            feed: Feed::default(),
            fit: parameters.restore(horizon)?.into(),
            parameters,
            summary: fit.summary(),
            days,
            regressors: regressors.iter().map(|each| each.since(first)).collect(),
        }
        .checked()
    }

    fn checked(self) -> Result<Self, Error> {
        let history = History::from_measures(&self.days)?.with_regressors(&self.regressors)?;
        checked_forecast(&*self.fit, history, self.horizon)?;
        Ok(self)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_feed(self, feed: Feed) -> Self {
        Self { feed, ..self }
    }

    #[doc(hidden)]
    pub fn feed(&self) -> &Feed {
        &self.feed
    }

    /// The model as JSON in the format `volkit-model`. It loads back bit for bit.
    pub fn to_json(&self) -> String {
        let Summary { log_likelihood, persistence, converged, .. } = self.summary;
        let estimate = |(name, found): &(String, Estimate)| {
            let parts = [found.value(), found.std_error(), found.low(), found.high()];
            (name.clone(), parts.map(|part| part.is_finite().then_some(part)))
        };
        let regressor = |each: &Regressor| RegressorVersion1 {
            name: each.name().to_owned(),
            kind: match each.kind {
                Kind::Implied => KindVersion1::Implied,
                Kind::Variances => KindVersion1::Variances,
                Kind::Events => KindVersion1::Events,
            },
            values: each.values().to_vec(),
        };
        let [returns, whole_day_returns, variances, quarticities] =
            self.days.columns().map(<[f64]>::to_vec);
        let left_out = self.days.left_out().iter().flatten().copied();
        Version1 {
            model: self.name.clone(),
            horizon: self.horizon,
            feed: self.feed.clone(),
            parameters: self.parameters.clone(),
            summary: SummaryVersion1 {
                estimates: self.summary.parameters.iter().map(estimate).collect(),
                log_likelihood,
                persistence,
                at_bound: self.summary.at_bound.clone(),
                converged,
            },
            dates: self.days.dates().to_vec(),
            left_out: left_out.filter(|date| Some(date) > self.days.dates().first()).collect(),
            returns,
            whole_day_returns,
            variances,
            quarticities,
            regressors: self.regressors.iter().map(regressor).collect(),
        }
        .to_json()
    }

    /// Reads what [`to_json`](Self::to_json) or `volkit forecast --save` wrote.
    ///
    /// # Errors
    /// [`Error::InvalidModel`] if the text is no saved model, is of a later version, or has been
    /// changed since it was written.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::from_version_1(Version1::from_json(text)?).map_err(|error| match error {
            Error::InvalidModel(_) => error,
            other => Error::InvalidModel(other.to_string()),
        })
    }

    fn from_version_1(saved: Version1) -> Result<Self, Error> {
        require_horizon(saved.horizon)?;
        let columns = [saved.returns, saved.whole_day_returns, saved.variances, saved.quarticities];
        let left_out = saved.left_out.into_iter().map(Some).collect();
        let days = DailyMeasures::from_columns(saved.dates, columns, left_out);
        let dated = [0, days.len()].contains(&days.dates().len()) && days.dates().is_sorted();
        require_saved(dated, "it needs one date for each day, in order")?;
        let Feed { last_price, periods_per_year, rescaling, usual_returns, .. } = saved.feed;
        let sizes = [last_price, periods_per_year, rescaling.map(|each| each.0), usual_returns];
        let positive = sizes.iter().flatten().all(|size| *size > 0.0);
        require_saved(positive, "a price, count or factor of its feed is not above zero")?;
        let regressor = |RegressorVersion1 { name, kind, values }| match kind {
            KindVersion1::Implied => Regressor::implied(name, values),
            KindVersion1::Variances => Regressor::variances(name, values),
            KindVersion1::Events => Regressor::events(name, &[]).with_values(values),
        };
        let estimate = |(name, parts): (String, [Option<f64>; 4])| {
            let [value, std_error, low, high] = parts.map(|part| part.unwrap_or(f64::NAN));
            (name, Estimate::with_interval(value, std_error, low, high))
        };
        let SummaryVersion1 { estimates, log_likelihood, persistence, at_bound, converged } =
            saved.summary;
        let parameters = estimates.into_iter().map(estimate).collect();
        Self {
            name: saved.model,
            horizon: saved.horizon,
            feed: saved.feed,
            fit: saved.parameters.restore(saved.horizon)?.into(),
            parameters: saved.parameters,
            summary: Summary { parameters, log_likelihood, persistence, at_bound, converged },
            days,
            regressors: saved.regressors.into_iter().map(regressor).collect::<Result<_, _>>()?,
        }
        .checked()
    }

    /// The model's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The days ahead that it was fitted for.
    pub fn horizon(&self) -> usize {
        self.horizon
    }

    /// The days that it keeps.
    pub fn days(&self) -> &DailyMeasures {
        &self.days
    }

    /// Its regressors, from the first of those days on.
    pub fn regressors(&self) -> &[Regressor] {
        &self.regressors
    }

    /// The days and regressors, as a forecast takes them.
    pub fn history(&self) -> History<'_> {
        let history = History::from_measures(&self.days);
        history.and_then(|days| days.with_regressors(&self.regressors)).expect("they were checked")
    }

    /// The instrument, if its file named it.
    pub fn symbol(&self) -> Option<&str> {
        self.feed.symbol.as_deref()
    }

    /// The date of the last day, if the days have dates.
    pub fn last_date(&self) -> Option<Date> {
        self.feed.last_date.or(self.days.dates().last().copied())
    }

    /// That day's close, if the model was saved from prices.
    pub fn last_price(&self) -> Option<f64> {
        self.feed.last_price
    }

    /// The dates that are expected to follow, if the days have dates.
    pub fn calendar(&self) -> Option<Calendar> {
        Calendar::of(&self.days)
    }

    /// The periods in a year: as they were when it was saved, or else as its dates give.
    pub fn periods_per_year(&self) -> PeriodsPerYear {
        let saved = self.feed.periods_per_year.and_then(|year| PeriodsPerYear::new(year).ok());
        saved.unwrap_or_else(|| PeriodsPerYear::infer(self.days.dates()))
    }

    /// `paths` futures of `days` days each, onward from the last day.
    ///
    /// It is filtered historical simulation. Each day repeats one of the last 2000, drawn at random,
    /// with its return and measure rescaled from its own forecast to the path's. The model then takes
    /// that day in and forecasts the next. So paths keep the fat tails, the drift and the leverage of
    /// the past, and the parameters are taken as known. Regressors correct the days that the model
    /// was fitted for as they correct the forecast, and leave later days alone.
    ///
    /// A path depends only on `seed` and its place, and a longer one starts as a shorter one does.
    ///
    /// # Errors
    /// If the model has no returns or under 42 days, `days` times `paths` is not from 1 to 100
    /// million, or the variance of a path overflows, as that of `leverage-har` can.
    pub fn simulate(&self, days: usize, paths: usize, seed: u64) -> Result<Vec<Scenario>, Error> {
        Simulator::new(self, self.history(), self.horizon)?.paths(days, paths, seed)
    }
}

impl Fitted for SavedModel {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        self.fit.forecast(history, horizon)
    }

    fn target(&self) -> Target {
        self.fit.target()
    }

    fn summary(&self) -> Summary {
        self.summary.clone()
    }

    fn intervals(
        &self,
        history: History<'_>,
        horizon: usize,
        seed: u64,
    ) -> Result<Vec<Estimate>, Error> {
        self.fit.intervals(history, horizon, seed)
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        self.fit.recursive()
    }
}
