use jiff::civil::Date;
use volcast::{Calendar, Fitted, History, SavedModel, Target};
use volcore::PeriodsPerYear;
use volio::Dataset;
use volnum::{Estimate, stats};

use super::fit::Fit;
use super::history::{self, PastDay, ResidualTest};
use super::{Forecast, Loss};
use crate::days::{Days, as_fitted};
use crate::influence::{self, Headline, Influence};
use crate::result::{as_object, result};
use crate::{Compute, Error, Present, RegressorUse, Section, Subject};

result! {
    /// One fitted model, and its forecast of each day ahead.
    pub struct VolatilityForecast {
        /// The model's name.
        model: String,
        /// Its parameters by name. One on a bound has NaN for its error.
        #[serde(serialize_with = "as_object")]
        parameters: Vec<(String, Estimate)>,
        /// Its log-likelihood, if it has one.
        log_likelihood: Option<f64>,
        /// The last day that it saw.
        origin: Origin,
        /// Whether the forecast covers the night.
        covers_night: bool,
        /// The days that it was fitted to.
        observations: usize,
        /// The share of a shock to variance that lasts a day.
        persistence: Option<f64>,
        /// Whether the forecast has a long-run level.
        stationary: bool,
        /// Whether the search converged.
        converged: bool,
        /// The parameters that stopped on a bound.
        at_bound: Vec<String>,
        /// Whether the forecast lies beyond all that the history holds.
        extrapolates: bool,
        /// Each day ahead.
        forecasts: Vec<DayAhead>,
        /// Value at risk over one day and over the horizon, as far as the history can tell.
        risk: Vec<Loss>,
        /// The last day that the parameters were fitted to, if it has a date.
        fitted_to: Option<Date>,
        /// The days that were added after it, by going on from a saved model.
        days_since_fit: usize,
        /// What the model read beside its own series.
        regressors: Vec<RegressorUse>,
        /// Each past day, if that was asked for.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        history: Vec<PastDay>,
        /// Tests of what is left in those days' residuals.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        diagnostics: Vec<ResidualTest>,
    } and {
        days: Days,
        fit: Fit,
        settings: Asked,
        target: Target,
        volatilities: Vec<Estimate>,
        extrapolation: Option<Extrapolation>,
        year: PeriodsPerYear,
        influence: Option<Influence>,
    }

    /// The forecast of one day.
    pub struct DayAhead {
        /// How many days ahead it is.
        step: usize,
        /// Its annualised volatility.
        volatility: f64,
        /// The lower end of that volatility's 95% interval, or NaN without intervals.
        low: f64,
        /// The upper end.
        high: f64,
        /// Its variance, not annualised.
        variance: f64,
        /// The annualised volatility over all the days up to it.
        average_volatility: f64,
        /// The date on which it is expected to fall; see [`Calendar`].
        date: Option<Date>,
    }

}

/// The last day that a forecast saw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Origin {
    /// Its date.
    Date(Date),
    /// Its number from 1, where the rows have no dates.
    Row(usize),
}

/// The settings that the wording of a result depends on.
#[derive(Clone, Debug)]
pub(crate) struct Asked {
    pub(super) horizon: usize,
    pub(super) levels: Vec<f64>,
    pub(super) intervals: bool,
}

/// How many times a forecast variance lies beyond the history.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Extrapolation {
    AboveWildestDay(f64),
    BelowCalmestMonth(f64),
}

/// Each day's measure, or failing that its squared return.
fn daily_variances(history: History<'_>) -> Vec<f64> {
    let squares = || history.returns().unwrap_or_default().iter().map(|r| r * r).collect();
    history.variances().map_or_else(squares, <[f64]>::to_vec)
}

fn extrapolation(history: History<'_>, variances: &[Estimate]) -> Option<Extrapolation> {
    let values = || variances.iter().map(Estimate::value);
    let above = values().fold(0.0, f64::max) / history.largest_variance();
    let calmest =
        daily_variances(history).windows(22).map(stats::mean).fold(f64::INFINITY, f64::min);
    let below = calmest / values().fold(f64::INFINITY, f64::min);
    if above > 1.0 {
        return Some(Extrapolation::AboveWildestDay(above));
    }
    (below > 4.0 && below.is_finite()).then_some(Extrapolation::BelowCalmestMonth(below))
}

/// The forecast, with NaN for its errors.
fn expected(
    fitted: &dyn Fitted,
    history: History<'_>,
    horizon: usize,
) -> Result<Vec<Estimate>, Error> {
    let path = fitted.forecast(history, horizon)?;
    if !path.iter().all(|variance| variance.is_finite() && *variance > 0.0) {
        return Err(volcast::Error::BadForecast { days: history.days() }.into());
    }
    Ok(path.into_iter().map(|variance| Estimate::new(variance, f64::NAN)).collect())
}

fn annualised(variance: Estimate, year: PeriodsPerYear) -> Estimate {
    let volatility = year.volatility(variance);
    if variance.low().is_nan() { Estimate::new(volatility.value(), f64::NAN) } else { volatility }
}

/// The wildest day, if without it the `next` day's volatility moves by over a quarter. Unless
/// there is time to `refit`, the parameters stay as they are.
fn influence(fit: &Fit, days: &Days, next: &DayAhead, refit: bool) -> Option<Influence> {
    let history = days.history().ok()?;
    let rows = influence::wildest(&daily_variances(history))?;
    let [returns, variances] = [history.returns(), history.variances()]
        .map(|series| Some(influence::tamed(series?, rows.clone())));
    let mut tamed = variances.as_deref().map_or(Ok(history), History::from_variances).ok()?;
    if let Some(returns) = &returns {
        tamed = tamed.with_returns(returns).ok()?;
    }
    if let Some(quarticities) = history.quarticities() {
        tamed = tamed.with_quarticities(quarticities).ok()?;
    }
    let tamed = tamed.with_regressors(&days.regressors).ok()?;
    let refitted =
        fit.model().filter(|_| refit).map(|model| model.fit(tamed, 1)).transpose().ok()?;
    let fitted: &dyn Fitted = refitted.as_deref().unwrap_or(fit.fitted.get());
    let variance = fitted.forecast(tamed, 1).ok()?[0];
    let without = next.volatility * (variance / next.variance).sqrt();
    let near = Estimate::with_interval(without, 0.0, without / 1.25, without * 1.25);
    Headline::percent("the forecast", next.volatility).against(near, &days.label(rows.start))
}

impl VolatilityForecast {
    /// The model with its last days, to be written with [`SavedModel::to_json`]. After
    /// [`Forecast::fitted`] it has the same parameters, and the new days.
    ///
    /// # Errors
    /// If several rows share a date, so that no later file could be joined to them.
    pub fn to_saved(&self) -> Result<SavedModel, Error> {
        let (Fit { feed, horizon, fitted, .. }, days) = (&self.fit, &self.days);
        if !days.series.dates().is_sorted_by(|a, b| a < b) {
            return Err(Error::unsuitable(
                "a model can be saved only from one row a date, or from rows without dates",
            ));
        }
        let saved =
            SavedModel::new(&self.model, fitted.get(), *horizon, &days.series, &days.regressors)?;
        Ok(saved.with_feed(feed.clone()))
    }
}

impl Compute<&Dataset> for Forecast {
    type Output = VolatilityForecast;

    /// With a saved model, the session that it names is the model's.
    fn section_of(&self, result: &VolatilityForecast, data: &Dataset) -> Result<Section, Error> {
        let read = self.fitted.as_ref().map(|saved| as_fitted(data, saved.feed())).transpose()?;
        Ok(read.as_deref().unwrap_or(data).frame(result.to_section()?.with_settings(self)))
    }

    fn compute(&self, data: &Dataset) -> Result<VolatilityForecast, Error> {
        let probabilities = crate::losses::probabilities(&self.level, self.value)?;
        let (days, fit) = match &self.fitted {
            Some(saved) => self.go_on(saved, data)?,
            None => self.fit(data)?,
        };
        let (history, fitted, year) = (days.history()?, fit.fitted.get(), fit.year);
        let (summary, horizon) = (fitted.summary(), fit.reach(self.horizon));
        let variances = match self.no_intervals {
            true => expected(fitted, history, horizon)?,
            false => fitted.intervals(history, horizon, self.seed)?,
        };
        let volatilities: Vec<Estimate> =
            variances.iter().map(|variance| annualised(*variance, year)).collect();
        let calendar = Calendar::of(&days.series);
        // After a halt the next day follows the last row, but an unfinished day is itself the next.
        let last_row = fit.feed.last_date.filter(|_| fit.feed.previous_price.is_none());
        let last = last_row.or(days.series.dates().last().copied());
        let mut dates = calendar.iter().zip(last).flat_map(|(calendar, last)| calendar.after(last));
        let mut total = 0.0;
        let day = |(step, (variance, volatility)): (usize, (&Estimate, &Estimate))| {
            total += variance.value();
            DayAhead {
                step,
                volatility: volatility.value(),
                low: volatility.low(),
                high: volatility.high(),
                variance: variance.value(),
                average_volatility: (total / step as f64 * year.get()).sqrt(),
                date: dates.next(),
            }
        };
        let forecasts: Vec<DayAhead> =
            (1..).zip(variances.iter().zip(&volatilities)).map(day).collect();
        let extrapolation = extrapolation(history, &variances);
        let (past, diagnostics) = match self.history {
            true => history::of(&fit, &days)?,
            false => Default::default(),
        };
        Ok(VolatilityForecast {
            model: fit.name.clone(),
            parameters: summary.parameters().to_vec(),
            log_likelihood: summary.log_likelihood(),
            origin: days
                .series
                .dates()
                .last()
                .map_or(Origin::Row(days.len()), |date| Origin::Date(*date)),
            covers_night: match fitted.target() {
                Target::Measure => days.measure_covers_night.unwrap_or(false),
                _ => !days.returns_miss_night,
            },
            observations: fit.feed.fitted_days,
            persistence: summary.persistence(),
            stationary: summary.stationary(),
            converged: summary.converged(),
            at_bound: summary.at_bound().to_vec(),
            extrapolates: extrapolation.is_some(),
            influence: influence(&fit, &days, &forecasts[0], !self.no_intervals),
            forecasts,
            risk: if days.lacks_risk().is_none() {
                self.losses(fitted, history, horizon, &probabilities)
            } else {
                Vec::new()
            },
            fitted_to: fit.feed.fitted_to,
            days_since_fit: fit.feed.days_since_fit,
            regressors: fit.regressors.clone(),
            history: past,
            diagnostics,
            settings: Asked {
                horizon: self.horizon,
                levels: self.level.clone(),
                intervals: !self.no_intervals,
            },
            target: fitted.target(),
            volatilities,
            extrapolation,
            year,
            days,
            fit,
        })
    }
}
