//! What volatility will be.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use volcast::{Fitted, History, Risk, Summary, Target};
use volio::{Content, Dataset};
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, Series, significant};

use super::days::{Days, period};
use super::{ForecastModel, Measure, Shocks, explained};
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
        let factor = stats::dot(&days.returns[recent..], &days.returns[recent..])
            / days.variances[recent..].iter().sum::<f64>();
        if !(0.1..10.0).contains(&factor) {
            return Ok((days, None));
        }
        days.variances.iter_mut().for_each(|variance| *variance *= factor);
        let note = format!(
            "Range variances are multiplied by {}, which gives them the mean of the last {} squared returns.",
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

/// What is wrong with a fit: in a few words, and as warnings.
fn flaws(summary: &Summary) -> (String, Vec<String>) {
    let bounds = summary.at_bound().join(", ");
    let persistence = significant(summary.persistence().unwrap_or(f64::NAN), 4);
    let unsure = |(name, estimate): &(String, Estimate)| {
        estimate.std_error().is_nan() && !summary.at_bound().contains(name)
    };
    let all = [
        (
            !summary.converged(),
            "not converged".to_owned(),
            "the fit did not converge, so its forecast is unreliable".to_owned(),
        ),
        (
            !bounds.is_empty(),
            format!("on a bound: {bounds}"),
            format!("the fit stopped on a bound of {bounds}, where there is no standard error"),
        ),
        (
            !summary.stationary(),
            "not stationary".to_owned(),
            format!(
                "the model is not stationary (persistence {persistence}), so its forecast has no long-run level"
            ),
        ),
        (
            summary.parameters().iter().any(unsure),
            "undetermined".to_owned(),
            "the data do not determine every parameter, so some have no standard error".to_owned(),
        ),
    ];
    let (short, long): (Vec<String>, Vec<String>) =
        all.into_iter().filter(|flaw| flaw.0).map(|flaw| (flaw.1, flaw.2)).unzip();
    (if short.is_empty() { "sound".to_owned() } else { short.join("; ") }, long)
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
    let (name, ahead) =
        ("forecast, with its 95% interval", (1..=volatilities.len()).map(|day| day as f64));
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
        self.errors.check(self.model.as_slice())?;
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
        let model = chosen.build(self.errors);
        let fit = model.fit(history, horizon).map_err(explained)?;
        let (summary, variances) = (fit.summary(), fit.intervals(history, horizon, self.seed)?);
        let (status, flaws) = flaws(&summary);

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
        let finding = format!(
            "From data up to {origin}, the next {period}'s volatility is forecast at {} a year{later}. {night}",
            words::percent_with_interval(volatilities[0])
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
            .with_setting("measure", json!(days.measure))
            .with_table(Table::new(format!("The forecast of {}", model.name()), columns).with_rows((0..horizon).map(row)))
            .with_table(Table::new(format!("Its parameters, from {}", words::count(days.len(), period)), ["parameter", "estimate"]).with_rows(parameters))
            .with_figure(figure(&days, fit.target(), &volatilities, year, period))
            .with_note(format!("The forecast is of {subject}. Low and high hold it on that {period} 95% of the time; the average runs from the first {period} to that one."));
        if !risks.is_empty() {
            let row = |(days, level, risk): &(usize, f64, Risk)| {
                [
                    (*days).into(),
                    Cell::percent(*level),
                    Cell::percent(risk.value_at_risk()),
                    Cell::percent(risk.expected_shortfall()),
                ]
            };
            let columns = ["days", "level", "value_at_risk", "expected_shortfall"];
            section = section.with_table(
                Table::new("Losses from close to close, the night included", columns)
                    .with_rows(risks.iter().map(row)),
            );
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
            .with_warnings(no_risk))
    }
}
