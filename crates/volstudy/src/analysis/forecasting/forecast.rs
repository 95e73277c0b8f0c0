//! What volatility will be.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use volcast::{Fitted, History, Risk, Target};
use volio::{Content, Dataset};
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, Series, significant};

use super::days::{Days, period};
use super::{ForecastModel, Measure, Shocks, explained, health};
use crate::analysis::{Analysis, with_convention};
use crate::{Cell, Error, Section, Table, plots, words};

/// Fits one model, and forecasts the volatility of each day ahead.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Forecast {
    model: Option<ForecastModel>,
    errors: Shocks,
    horizon: usize,
    measure: Option<Measure>,
    last: Option<usize>,
    seed: u64,
    #[serde(skip)]
    beside: Vec<Dataset>,
}

impl Default for Forecast {
    fn default() -> Self {
        Self {
            model: None,
            errors: Shocks::Normal,
            horizon: 22,
            measure: None,
            last: None,
            seed: 0,
            beside: Vec::new(),
        }
    }
}

impl Forecast {
    /// Sets the model (default: the blend, or EWMA where the history is too short to fit one).
    pub fn model(mut self, model: impl Into<Option<ForecastModel>>) -> Self {
        self.model = model.into();
        self
    }

    /// Sets the law of a GARCH model's shocks (default normal).
    pub fn errors(mut self, shocks: Shocks) -> Self {
        self.errors = shocks;
        self
    }

    /// Sets the days ahead (default 22).
    pub fn horizon(mut self, days: usize) -> Self {
        self.horizon = days;
        self
    }

    /// Sets how a day's variance is read from prices (default: the best way that they allow).
    pub fn measure(mut self, measure: impl Into<Option<Measure>>) -> Self {
        self.measure = measure.into();
        self
    }

    /// Uses only the last `days` (default: all).
    pub fn last(mut self, days: impl Into<Option<usize>>) -> Self {
        self.last = days.into();
        self
    }

    /// Sets the seed of GARCH's intervals (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Adds the returns, or the closing prices, that go with a column of variances.
    pub fn beside(mut self, data: Dataset) -> Self {
        self.beside.push(data);
        self
    }

    /// The series to fit, and a note if the measure was rescaled.
    fn days(&self, data: &Dataset) -> Result<(Days, Option<String>), Error> {
        // A model of returns has no use for a measure, nor for losing the days that lack one.
        let variances_alone =
            matches!(data.content(), Content::Variances(_)) && self.beside.is_empty();
        let of_returns =
            self.model.is_some_and(|model| model != ForecastModel::Blend && !model.needs_measure());
        let measure =
            if of_returns && !variances_alone { Some(Measure::Returns) } else { self.measure };
        let mut days = Days::new(data, measure, &self.beside)?;
        days.keep(self.last.map_or(0, |last| days.len().saturating_sub(last))..days.len());
        if days.measure != Some(Measure::Range) {
            return Ok((days, None));
        }
        let recent = days.len().saturating_sub(1000);
        let ranges = &days.variances[recent..];
        // A wild day, such as a split, counts for no more than five at the 99th percentile.
        let most = 5.0 * stats::quantile(ranges, 0.99);
        let weights = || ranges.iter().map(|range| (most / range).min(1.0));
        let squares =
            days.returns[recent..].iter().zip(weights()).map(|(r, weight)| weight * r * r);
        let factor = squares.sum::<f64>()
            / ranges.iter().zip(weights()).map(|(range, weight)| weight * range).sum::<f64>();
        if !(0.1..10.0).contains(&factor) {
            return Ok((days, None));
        }
        days.variances.iter_mut().for_each(|variance| *variance *= factor);
        let note = format!(
            "Range variances are multiplied by {}, which puts them on the scale of the last {} squared returns.",
            significant(factor, 3),
            days.len() - recent
        );
        Ok((days, Some(note)))
    }

    /// Value at risk over one day and over the horizon, as far as the history can tell.
    fn risks(&self, fit: &dyn Fitted, history: History<'_>) -> Vec<(usize, f64, Risk)> {
        let mut cases = vec![(1, 0.95), (1, 0.99), (self.horizon, 0.95), (self.horizon, 0.99)];
        cases.truncate(if self.horizon == 1 { 2 } else { 4 });
        let risk = |(days, level): (usize, f64)| {
            let probability = (100.0 - 100.0 * level).round() / 100.0;
            Some((days, level, Risk::forecast(fit, history, days, probability).ok()?))
        };
        cases.into_iter().filter_map(risk).collect()
    }
}

fn figure(
    days: &Days,
    target: Target,
    volatilities: &[Estimate],
    year: f64,
    period: &str,
) -> Figure {
    let (label, past): (&str, Vec<f64>) = match target {
        Target::Measure => ("measured", days.variances.clone()),
        _ => ("size of the return", days.returns.iter().map(|r| r * r).collect()),
    };
    let shown = &past[past.len().saturating_sub((3 * volatilities.len()).clamp(120, 1000))..];
    let before = (0..shown.len()).map(|day| (day + 1) as f64 - shown.len() as f64);
    let measured =
        Series::line(label, before, shown.iter().map(|variance| 100.0 * (variance * year).sqrt()));
    let (name, ahead) = (
        "forecast, with its 95% prediction interval",
        (1..=volatilities.len()).map(|day| day as f64),
    );
    let forecast = match volatilities.len() {
        1 => plots::error_bars(name, ahead, volatilities, 100.0),
        _ => plots::band(name, ahead, volatilities, 100.0),
    };
    let axis = Axis::linear(format!("{period}s after {}", days.label(days.len() - 1)));
    let panel = Panel::new(axis, Axis::linear("volatility (% a year)"))
        .series(measured.grey())
        .series(forecast);
    Figure::new("Volatility forecast")
        .caption(format!("Each {period}'s volatility: the recent past, and the forecast."))
        .panel(panel)
}

impl Analysis for Forecast {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let (days, rescaled) = self.days(data)?;
        let (history, horizon) = (days.history()?, self.horizon);
        let too_short = self.model.is_none()
            && !days.returns.is_empty()
            && days.len() < horizon.saturating_add(99);
        let chosen = self.model.unwrap_or(if too_short {
            ForecastModel::Ewma
        } else {
            ForecastModel::Blend
        });
        let errors = self.errors.fitted(&[chosen], history)?;
        let model = chosen.build(errors);
        let fit = model.fit(history, horizon).map_err(explained)?;
        let (summary, variances) = (fit.summary(), fit.intervals(history, horizon, self.seed)?);
        let (status, flaws) = health::flaws(&summary, history, &variances);

        let (year, period, origin) =
            (data.periods_per_year().get(), period(data), days.label(days.len() - 1));
        let annual = |variance: f64| (variance * year).sqrt();
        let volatilities: Vec<Estimate> =
            variances.iter().map(|variance| variance.map(annual)).collect();
        let totals = variances.iter().scan(0.0, |total, variance| {
            *total += variance.value();
            Some(*total)
        });
        let averages: Vec<f64> =
            totals.zip(1..).map(|(total, count)| annual(total / f64::from(count))).collect();
        let (covers_night, subject) = match fit.target() {
            Target::Measure => {
                (days.measure_covers_night.unwrap_or(false), days.measure_name.as_str())
            }
            _ => (!days.returns_miss_night, "the conditional variance of the return"),
        };
        let night = match (covers_night, fit.target(), days.measure_covers_night) {
            (true, ..) => "That covers the night.",
            (_, Target::Measure, None) => {
                "That leaves out the night, unless the file's variances hold it."
            }
            _ => "That leaves out the night.",
        };
        let later = if horizon == 1 {
            String::new()
        } else {
            format!(
                ", and {} on average over {}",
                words::percent(averages[horizon - 1]),
                words::count(horizon, period)
            )
        };
        // Tomorrow's conditional variance is already fixed, and only the parameters leave it in doubt.
        let kind = if fit.target() == Target::Measure { "prediction" } else { "confidence" };
        let hangs =
            health::influence(&*model, &days, variances[0].value(), volatilities[0].value());
        let extrapolates = status.contains("extrapolates");
        let caveat = if extrapolates { " It lies beyond anything in the data." } else { "" };
        let finding = format!(
            "From data up to {origin}, the next {period}'s volatility is forecast at {} a year{later}. {night}{caveat}",
            words::percent_with(volatilities[0], kind)
        );

        let risks = days.returns_at_risk().map(|_| self.risks(&*fit, history)).and_then(|risks| {
            Some(risks)
                .filter(|risks| !risks.is_empty())
                .ok_or("there is no value at risk, which needs at least 42 days")
        });
        let (no_risk, risks) = (risks.as_ref().err().copied(), risks.unwrap_or_default());
        let step = |day: usize| {
            json!({
                "step": day + 1,
                "volatility": volatilities[day].value(),
                "low": volatilities[day].low(),
                "high": volatilities[day].high(),
                "variance": variances[day].value(),
                "average_volatility": averages[day],
            })
        };
        let risk = |(days, level, risk): &(usize, f64, Risk)| {
            json!({
                "days": days,
                "level": level,
                "value_at_risk": risk.value_at_risk(),
                "expected_shortfall": risk.expected_shortfall(),
                "estimates": {"value_at_risk": risk.value_at_risk_estimate(), "expected_shortfall": risk.expected_shortfall_estimate()},
            })
        };
        let result = json!({
            "model": model.name(),
            "parameters": summary.parameters().iter().map(|(name, estimate)| (name.clone(), json!(estimate))).collect::<Map<_, _>>(),
            "log_likelihood": summary.log_likelihood(),
            "origin": days.dates.last().map_or(json!(days.len()), |date| json!(date)),
            "covers_night": covers_night,
            "observations": days.len(),
            "persistence": summary.persistence(),
            "stationary": summary.stationary(),
            "converged": summary.converged(),
            "at_bound": summary.at_bound(),
            "extrapolates": extrapolates,
            "forecasts": (0..horizon).map(step).collect::<Value>(),
            "risk": risks.iter().map(risk).collect::<Value>(),
        });

        let row = |day: usize| {
            let each = volatilities[day];
            let numbers = [each.value(), each.low(), each.high(), averages[day]].map(Cell::percent);
            [(day + 1).into()].into_iter().chain(numbers).chain([
                origin.as_str().into(),
                covers_night.into(),
                status.as_str().into(),
            ])
        };
        let columns = [
            "step",
            "volatility",
            "low",
            "high",
            "average_volatility",
            "origin",
            "covers_night",
            "fit",
        ];
        let parameters = summary
            .parameters()
            .iter()
            .map(|(name, estimate)| [name.as_str().into(), (*estimate).into()]);
        let mut section = with_convention(Section::new("Forecast", finding, result), data)
            .with_setting("model", json!(chosen))
            .with_setting("errors", json!(errors))
            .with_setting("measure", json!(days.measure))
            .with_table(Table::new(format!("The forecast of {}", model.name()), columns).with_rows((0..horizon).map(row)))
            .with_table(Table::new(format!("Its parameters, from {}", words::count(days.len(), period)), ["parameter", "estimate"]).with_rows(parameters))
            .with_figure(figure(&days, fit.target(), &volatilities, year, period))
            .with_note(format!("The forecast is of {subject}. Low and high are a prediction interval, which holds it on that {period} 95% of the time. The average runs from the first {period} to that one."));
        if !risks.is_empty() {
            let row = |(days, level, risk): &(usize, f64, Risk)| {
                [
                    (*days).into(),
                    Cell::percent(*level),
                    Cell::percent(risk.value_at_risk_estimate()),
                    Cell::percent(risk.expected_shortfall_estimate()),
                ]
            };
            let columns = ["days", "level", "value_at_risk", "expected_shortfall"];
            section = section.with_table(
                Table::new("Losses from close to close, the night included", columns)
                    .with_rows(risks.iter().map(row)),
            ).with_note("The errors of the losses are those of learning the model and the tail from a limited history. They do not say how large one loss may be.");
        }
        if summary.parameters().iter().any(|(name, _)| name.ends_with("rho")) {
            section = section.with_note("Each rho ties a factor to the whole day's return, so it is nearer zero than the ρ within the day, which `volkit timescale` estimates.");
        }
        let short = too_short.then(|| {
            format!(
                "{} are too few to fit the default model, which needs {}, so this is EWMA",
                words::count(days.len(), period),
                horizon + 99
            )
        });
        Ok(rescaled
            .into_iter()
            .fold(section, Section::with_note)
            .with_warnings(days.warnings)
            .with_warnings(short)
            .with_warnings(flaws)
            .with_warnings(hangs)
            .with_warnings(no_risk))
    }
}
