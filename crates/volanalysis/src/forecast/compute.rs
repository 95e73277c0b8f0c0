use jiff::civil::Date;
use volcast::{Fitted, History, Model, Risk, Target};
use volcore::PeriodsPerYear;
use volio::{Content, Dataset};
use volnum::{Estimate, stats};

use super::Forecast;
use crate::days::Days;
use crate::influence::{self, Headline, Influence};
use crate::models::explained;
use crate::result::{as_object, result};
use crate::{Compute, Error, ForecastModel, Measure, Shocks};

/// The days that the default model needs beyond the horizon.
pub(super) const FEWEST_DAYS: usize = 99;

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
    } and {
        days: Days,
        chosen: ForecastModel,
        errors: Shocks,
        target: Target,
        volatilities: Vec<Estimate>,
        /// The factor that put ranges on the scale of returns, and the days behind it.
        rescaling: Option<(f64, usize)>,
        too_short: bool,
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
        /// The lower end of that volatility's 95% interval.
        low: f64,
        /// The upper end.
        high: f64,
        /// Its variance, not annualised.
        variance: f64,
        /// The annualised volatility over all the days up to it.
        average_volatility: f64,
    }

    /// A loss in log price; see [`Risk`].
    pub struct Loss {
        /// The days over which it is taken.
        days: usize,
        /// The chance of a smaller loss than the value at risk.
        level: f64,
        /// The value at risk.
        value_at_risk: f64,
        /// The mean loss beyond it.
        expected_shortfall: f64,
        /// Both with their errors.
        estimates: LossEstimates,
    }

    /// Losses with the errors of learning them from a limited history.
    #[derive(Copy)]
    pub struct LossEstimates {
        /// The value at risk.
        value_at_risk: Option<Estimate>,
        /// The expected shortfall.
        expected_shortfall: Option<Estimate>,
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

/// The wildest day, if without it the `next` day's volatility moves by over a quarter.
fn influence(model: &dyn Model, days: &Days, next: &DayAhead) -> Option<Influence> {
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
    let variance = model.fit(tamed, 1).ok()?.forecast(tamed, 1).ok()?[0];
    let without = next.volatility * (variance / next.variance).sqrt();
    let near = Estimate::with_interval(without, 0.0, without / 1.25, without * 1.25);
    Headline::percent("the forecast", next.volatility).against(near, &days.label(rows.start))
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

    fn losses(&self, fit: &dyn Fitted, history: History<'_>) -> Vec<Loss> {
        let mut cases = vec![(1, 0.95), (1, 0.99), (self.horizon, 0.95), (self.horizon, 0.99)];
        cases.truncate(if self.horizon == 1 { 2 } else { 4 });
        let loss = |(days, level): (usize, f64)| {
            let probability = (100.0 - 100.0 * level).round() / 100.0;
            let risk = Risk::forecast(fit, history, days, probability).ok()?;
            Some(Loss {
                days,
                level,
                value_at_risk: risk.value_at_risk(),
                expected_shortfall: risk.expected_shortfall(),
                estimates: LossEstimates {
                    value_at_risk: risk.value_at_risk_estimate(),
                    expected_shortfall: risk.expected_shortfall_estimate(),
                },
            })
        };
        cases.into_iter().filter_map(loss).collect()
    }
}

impl Compute<&Dataset> for Forecast {
    type Output = VolatilityForecast;

    fn compute(&self, data: &Dataset) -> Result<VolatilityForecast, Error> {
        let (mut days, year) = (self.days(data)?, data.periods_per_year());
        let rescaling = (days.measure == Some(Measure::Range))
            .then(|| days.series.scale_to_returns())
            .flatten();
        let (history, horizon) = (days.history()?, self.horizon);
        let too_short = self.model.is_none()
            && history.returns().is_some()
            && days.len() < horizon.saturating_add(FEWEST_DAYS);
        let chosen = self.model.unwrap_or(if too_short {
            ForecastModel::Ewma
        } else {
            ForecastModel::Blend
        });
        let errors = self.errors.fitted(&[chosen], history)?;
        let model = chosen.build(errors);
        let fit = model.fit(history, horizon).map_err(explained)?;
        let (summary, variances) = (fit.summary(), fit.intervals(history, horizon, self.seed)?);
        let volatilities: Vec<Estimate> =
            variances.iter().map(|variance| year.volatility(*variance)).collect();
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
            }
        };
        let forecasts: Vec<DayAhead> =
            (1..).zip(variances.iter().zip(&volatilities)).map(day).collect();
        let extrapolation = extrapolation(history, &variances);
        Ok(VolatilityForecast {
            model: model.name().to_string(),
            parameters: summary.parameters().to_vec(),
            log_likelihood: summary.log_likelihood(),
            origin: days
                .series
                .dates()
                .last()
                .map_or(Origin::Row(days.len()), |date| Origin::Date(*date)),
            covers_night: match fit.target() {
                Target::Measure => days.measure_covers_night.unwrap_or(false),
                _ => !days.returns_miss_night,
            },
            observations: days.len(),
            persistence: summary.persistence(),
            stationary: summary.stationary(),
            converged: summary.converged(),
            at_bound: summary.at_bound().to_vec(),
            extrapolates: extrapolation.is_some(),
            influence: influence(&*model, &days, &forecasts[0]),
            forecasts,
            risk: if days.lacks_risk().is_none() {
                self.losses(&*fit, history)
            } else {
                Vec::new()
            },
            chosen,
            errors,
            target: fit.target(),
            volatilities,
            rescaling,
            too_short,
            extrapolation,
            year,
            days,
        })
    }
}
