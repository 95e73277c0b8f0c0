use volcast::Target;
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series, significant};

use super::compute::Extrapolation;
use super::fit::FEWEST_DAYS;
use super::history::LAGS;
use super::{DayAhead, VolatilityForecast};
use crate::WarningKind::{self, Fit, OneRow, Setting, Unavailable};
use crate::losses::LEVELS;
use crate::{Cell, Error, Present, RegressorUse, Section, Table, Warning, plots, words};

impl Present for VolatilityForecast {
    fn warnings(&self) -> Vec<Warning> {
        let short = format!(
            "{} are too few to fit the default model, which needs {}, so this is EWMA",
            words::count(self.observations, self.days.period),
            self.forecasts.len() + FEWEST_DAYS
        );
        let (period, asked) = (self.days.period, &self.settings);
        let no_risk = self.days.lacks_risk().map_or(
            format!("there is no value at risk, which needs at least 42 {period}s"),
            str::to_owned,
        );
        let no_risk = match self.days.lacks_risk().is_none() && asked.levels != LEVELS {
            true => self.lacking_losses(),
            false => self.risk.is_empty().then_some(no_risk),
        };
        let stale = format!(
            "the fit is stale: its parameters have not seen the last {}; fit it again without --fitted",
            words::count(self.days_since_fit, period)
        );
        let shorter = format!(
            "the saved model was fitted for {}, so the forecast stops there",
            words::count(self.forecasts.len(), period)
        );
        [
            self.days.warnings.clone(),
            Unavailable.when(self.fit.too_short, short),
            Fit.when(self.days_since_fit as f64 > self.year.get().max(12.0), stale),
            Setting.when(self.forecasts.len() < asked.horizon, shorter),
            self.flaws().into_iter().flat_map(|(kind, _, text)| kind.of([text])).collect(),
            OneRow.of(&self.influence),
            Unavailable.of(no_risk),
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
            let rest = [
                origin.as_str().into(),
                self.covers_night.into(),
                status.as_str().into(),
                day.date.into(),
            ];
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
            "date",
        ];
        let forecasts = Table::new(format!("The forecast of {model}"), columns)
            .named("forecasts")
            .with_dates(if days.series.dates().is_empty() { &[] } else { &["origin", "date"] })
            .with_flags(&["covers_night"])
            .with_rows(self.forecasts.iter().map(row));
        let parameters = Table::new(
            format!("Its parameters, from {}", words::count(self.observations, period)),
            ["parameter", "estimate"],
        )
        .named("parameters")
        .with_rows(
            self.parameters
                .iter()
                .map(|(name, estimate)| [name.as_str().into(), (*estimate).into()]),
        );
        let subject = match self.target {
            Target::Measure => &days.measure_name,
            _ => "the conditional variance of the return",
        };
        let interval = match self.settings.intervals {
            true => format!(
                "Low and high are a prediction interval, which holds it on that {period} 95% of the time."
            ),
            false => "The intervals are left out, as asked.".to_owned(),
        };
        let past = (!self.history.is_empty()).then(|| format!(
            "Each past {period}'s volatility is its forecast from the {period} before, with the parameters of this one fit; `volkit backtest --history` gives forecasts that saw nothing later. The tests of autocorrelation are Ljung and Box's over {LAGS} lags."
        ));
        let spans = (period != "day" && self.parameters.iter().any(|(name, _)| name.contains("day")))
            .then(|| format!("In the parameters' names a day stands for one {period}, a week for 5 and a month for 22."));
        let has_rho = self.parameters.iter().any(|(name, _)| name.ends_with("rho"));
        let rescaled = self.fit.feed.rescaling.map(|(factor, count)| {
            format!("Range variances are multiplied by {}, which puts them on the scale of the last {count} squared returns.", significant(factor, 3))
        });
        Ok(Section::of("Forecast", self.finding(&origin), self)
            .with_convention(self.year)
            .with_used("model", self.fit.chosen)
            .with_used("errors", self.fit.errors)
            .with_used("measure", days.measure)
            .with_tables(self.history_table())
            .with_tables([forecasts, parameters])
            .with_tables(self.loss_tables())
            .with_tables(self.diagnostics_table())
            .with_figure(self.figure(&origin))
            .with_figures(self.history_figure())
            .with_note(format!("The forecast is of {subject}. {interval} The average runs from the first {period} to that one."))
            .with_notes((!self.risk.is_empty() && self.settings.intervals).then_some("The errors of the losses are those of learning the model and the tail from a limited history. They do not say how large one loss may be."))
            .with_notes((has_rho && period == "day").then_some("Each rho ties a factor to the whole day's return, so it is nearer zero than the ρ within the day, which `volkit timescale` estimates."))
            .with_notes(rescaled)
            .with_notes(days.short_day_note())
            .with_notes(spans)
            .with_notes(RegressorUse::notes(&self.regressors))
            .with_notes(past))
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
        // A parameter may be made of several that are searched, of which only one is on a bound.
        let has_error = |(name, estimate): &(String, Estimate)| {
            estimate.std_error().is_finite() && self.at_bound.contains(name)
        };
        let sequel = match self.parameters.iter().any(has_error) {
            true => "so any standard error there takes that bound as fixed, and is too small",
            false => "where there is no standard error",
        };
        flaw(
            !bounds.is_empty(),
            &format!("on a bound: {bounds}"),
            &format!("the fit stopped on a bound of {bounds}, {sequel}"),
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

    /// What one step of the forecast is called, such as `day`.
    #[doc(hidden)]
    pub fn period(&self) -> &str {
        self.days.period
    }

    fn finding(&self, origin: &str) -> String {
        let period = self.days.period;
        let night = match (self.covers_night, self.target, self.days.measure_covers_night) {
            _ if period != "day" => "",
            (true, ..) if self.days.round_the_clock => " That covers all 24 hours.",
            (_, _, None) if self.days.round_the_clock => "",
            (true, ..) => " That covers the night.",
            (_, Target::Measure, None) => {
                " That leaves out the night, unless the file's variances hold it."
            }
            _ => " That leaves out the night.",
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
        let next = match self.settings.intervals {
            true => words::percent_with(self.volatilities[0], kind),
            false => words::percent(self.forecasts[0].volatility),
        };
        let age =
            match (self.fit.was_saved, self.fitted_to, words::count(self.days_since_fit, period)) {
                (false, ..) => String::new(),
                (_, Some(date), age) => {
                    format!(" The parameters were fitted to data up to {date}, and are {age} old.")
                }
                (_, None, age) => format!(" The parameters are {age} old."),
            };
        format!(
            "From data up to {origin}, the next {period}'s volatility is forecast at {next} a year{later}.{night}{caveat}{age}"
        )
    }

    /// The levels and spans that were asked for, and that the history is too short for.
    fn lacking_losses(&self) -> Option<String> {
        let horizon = self.forecasts.len();
        let spans = [1, horizon].into_iter().take(horizon.min(2));
        let cases =
            spans.flat_map(|days| self.settings.levels.iter().map(move |level| (days, *level)));
        let lacking: Vec<String> = cases
            .filter(|case| !self.risk.iter().any(|loss| (loss.days, loss.level) == *case))
            .map(|(days, level)| {
                format!(
                    "{} over {}",
                    crate::losses::level(level),
                    words::count(days, self.days.period)
                )
            })
            .collect();
        (!lacking.is_empty()).then(|| format!("there is no value at risk at {}, since the history has too few separate spans to expect a breach", lacking.join(" or ")))
    }

    fn history_figure(&self) -> Option<Figure> {
        let dates: Vec<_> = self.history.iter().filter_map(|day| day.date).collect();
        let (axis, places): (_, Vec<f64>) = match dates.is_empty() {
            true => (
                Axis::linear("row"),
                (self.days.len() - self.history.len()..self.days.len())
                    .map(|row| (row + 1) as f64)
                    .collect(),
            ),
            false => (Axis::dates(), plots::day_numbers(&dates).collect()),
        };
        let line =
            Series::line("forecast", places, self.history.iter().map(|day| 100.0 * day.volatility));
        let period = self.days.period;
        (!self.history.is_empty()).then(|| {
            Figure::new("Past volatility")
                .caption(format!("Each {period}'s volatility, as forecast the {period} before."))
                .panel(Panel::new(axis, Axis::linear(plots::VOLATILITY)).series(line))
        })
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
            _ if !self.settings.intervals => {
                let values = volatilities.iter().map(|day| 100.0 * day.value());
                match volatilities.len() {
                    1 => Series::points("forecast", ahead, values),
                    _ => Series::line("forecast", ahead, values),
                }
            }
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
