use volcast::Target;
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series, significant};

use super::compute::{Extrapolation, FEWEST_DAYS};
use super::{DayAhead, Loss, VolatilityForecast};
use crate::WarningKind::{self, Fit, OneRow, Unavailable};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

impl Present for VolatilityForecast {
    fn warnings(&self) -> Vec<Warning> {
        let short = format!(
            "{} are too few to fit the default model, which needs {}, so this is EWMA",
            words::count(self.observations, self.days.period),
            self.forecasts.len() + FEWEST_DAYS
        );
        let no_risk = self
            .days
            .lacks_risk()
            .unwrap_or("there is no value at risk, which needs at least 42 days");
        [
            self.days.warnings.clone(),
            Unavailable.when(self.too_short, short),
            self.flaws().into_iter().flat_map(|(kind, _, text)| kind.of([text])).collect(),
            OneRow.of(&self.influence),
            Unavailable.when(self.risk.is_empty(), no_risk),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let (Self { model, days, .. }, period) = (self, self.days.period);
        let flaws: Vec<String> = self.flaws().into_iter().map(|(_, brief, _)| brief).collect();
        let status = if flaws.is_empty() { "sound".to_owned() } else { flaws.join("; ") };
        let origin = days.label(days.len() - 1);
        let row = |day: &DayAhead| {
            let numbers =
                [day.volatility, day.low, day.high, day.average_volatility].map(Cell::percent);
            let rest = [origin.as_str().into(), self.covers_night.into(), status.as_str().into()];
            [day.step.into()].into_iter().chain(numbers).chain(rest)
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
        let forecasts = Table::new(format!("The forecast of {model}"), columns)
            .with_dates(if days.series.dates().is_empty() { &[] } else { &["origin"] })
            .with_flags(&["covers_night"])
            .with_rows(self.forecasts.iter().map(row));
        let parameters = Table::new(
            format!("Its parameters, from {}", words::count(days.len(), period)),
            ["parameter", "estimate"],
        )
        .with_rows(
            self.parameters
                .iter()
                .map(|(name, estimate)| [name.as_str().into(), (*estimate).into()]),
        );
        let subject = match self.target {
            Target::Measure => &days.measure_name,
            _ => "the conditional variance of the return",
        };
        let has_rho = self.parameters.iter().any(|(name, _)| name.ends_with("rho"));
        let rescaled = self.rescaling.map(|(factor, count)| {
            format!("Range variances are multiplied by {}, which puts them on the scale of the last {count} squared returns.", significant(factor, 3))
        });
        Ok(Section::of("Forecast", self.finding(&origin), self)
            .with_convention(self.year)
            .with_used("model", self.chosen)
            .with_used("errors", self.errors)
            .with_used("measure", days.measure)
            .with_tables([forecasts, parameters].into_iter().chain(loss_table(&self.risk)))
            .with_figure(self.figure(&origin))
            .with_note(format!("The forecast is of {subject}. Low and high are a prediction interval, which holds it on that {period} 95% of the time. The average runs from the first {period} to that one."))
            .with_notes((!self.risk.is_empty()).then_some("The errors of the losses are those of learning the model and the tail from a limited history. They do not say how large one loss may be."))
            .with_notes(has_rho.then_some("Each rho ties a factor to the whole day's return, so it is nearer zero than the ρ within the day, which `volkit timescale` estimates."))
            .with_notes(rescaled))
    }
}

impl VolatilityForecast {
    /// What is wrong with the fit: in a few words, and in full.
    fn flaws(&self) -> Vec<(WarningKind, String, String)> {
        let mut all = Vec::from_iter(self.extrapolation.map(|beyond| {
            let (times, reach) = match beyond {
                Extrapolation::AboveWildestDay(times) => (times, "the largest daily variance"),
                Extrapolation::BelowCalmestMonth(times) => (times, "below the calmest month's variance"),
            };
            let text = format!("the model extrapolates: its forecast is {} times {reach} in the data, so it may be far off", significant(times, 3));
            (WarningKind::Extrapolation, "extrapolates".to_owned(), text)
        }));
        let mut flaw = |holds: bool, brief: &str, text: &str| {
            all.extend(holds.then(|| (Fit, brief.to_owned(), text.to_owned())))
        };
        let (bounds, persistence) =
            (self.at_bound.join(", "), significant(self.persistence.unwrap_or(f64::NAN), 4));
        let unsure = |(name, estimate): &(String, Estimate)| {
            estimate.std_error().is_nan() && !self.at_bound.contains(name)
        };
        flaw(
            !self.converged,
            "not converged",
            "the fit did not converge, so its forecast is unreliable",
        );
        flaw(
            !bounds.is_empty(),
            &format!("on a bound: {bounds}"),
            &format!("the fit stopped on a bound of {bounds}, where there is no standard error"),
        );
        flaw(
            !self.stationary,
            "not stationary",
            &format!(
                "the model is not stationary (persistence {persistence}), so its forecast has no long-run level"
            ),
        );
        flaw(
            self.parameters.iter().any(unsure),
            "undetermined",
            "the data do not determine every parameter, so some have no standard error",
        );
        all
    }

    fn finding(&self, origin: &str) -> String {
        let period = self.days.period;
        let night = match (self.covers_night, self.target, self.days.measure_covers_night) {
            (true, ..) => "That covers the night.",
            (_, Target::Measure, None) => {
                "That leaves out the night, unless the file's variances hold it."
            }
            _ => "That leaves out the night.",
        };
        let later = self.forecasts[1..].last().map_or(String::new(), |last| {
            format!(
                ", and {} on average over {}",
                words::percent(last.average_volatility),
                words::count(last.step, period)
            )
        });
        // Tomorrow's conditional variance is already fixed, and only the parameters leave it in doubt.
        let kind = if self.target == Target::Measure { "prediction" } else { "confidence" };
        let caveat = if self.extrapolates { " It lies beyond anything in the data." } else { "" };
        format!(
            "From data up to {origin}, the next {period}'s volatility is forecast at {} a year{later}. {night}{caveat}",
            words::percent_with(self.volatilities[0], kind)
        )
    }

    fn figure(&self, origin: &str) -> Figure {
        let (days, volatilities, year, period) =
            (&self.days.series, &self.volatilities, self.year.get(), self.days.period);
        let (label, past): (&str, Vec<f64>) = match self.target {
            Target::Measure => ("measured", days.variances().to_vec()),
            _ => ("size of the return", days.returns().iter().map(|r| r * r).collect()),
        };
        let shown = &past[past.len().saturating_sub((3 * volatilities.len()).clamp(120, 1000))..];
        let before = (0..shown.len()).map(|day| (day + 1) as f64 - shown.len() as f64);
        let measured = Series::line(
            label,
            before,
            shown.iter().map(|variance| 100.0 * (variance * year).sqrt()),
        );
        let (name, ahead) = (
            "forecast, with its 95% prediction interval",
            (1..=volatilities.len()).map(|day| day as f64),
        );
        let forecast = match volatilities.len() {
            1 => plots::error_bars(name, ahead, volatilities, 100.0),
            _ => plots::band(name, ahead, volatilities, 100.0),
        };
        let axis = Axis::linear(format!("{period}s after {origin}"));
        let panel = Panel::new(axis, Axis::linear(plots::VOLATILITY))
            .series(measured.grey())
            .series(forecast);
        Figure::new("Volatility forecast")
            .caption(format!("Each {period}'s volatility: the recent past, and the forecast."))
            .panel(panel)
    }
}

fn loss_table(losses: &[Loss]) -> Option<Table> {
    let row = |Loss { days, level, estimates, .. }: &Loss| {
        [
            (*days).into(),
            Cell::percent(*level),
            Cell::percent(estimates.value_at_risk),
            Cell::percent(estimates.expected_shortfall),
        ]
    };
    let columns = ["days", "level", "value_at_risk", "expected_shortfall"];
    let table = Table::new("Losses from close to close, the night included", columns);
    (!losses.is_empty()).then(|| table.with_rows(losses.iter().map(row)))
}
