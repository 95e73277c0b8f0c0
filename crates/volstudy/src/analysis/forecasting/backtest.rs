//! Which forecast deserves trust.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use volcast::{History, Model, RiskRecord, Rival};
use volio::{Content, Dataset};

use super::days::{Days, period};
use super::ranking::{
    Entry, SET_LEVEL, figure, finding, influence, overshoots, ranking, risk_json, risk_table,
    unsound,
};
use super::{ForecastModel, Measure, Shocks, explained};
use crate::analysis::Analysis;
use crate::{Error, Section, Table, words};

/// Ranks models by their forecasts of days that they had not seen; see [`volcast::Backtest`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Backtest {
    #[serde(deserialize_with = "one_or_many")]
    model: Vec<ForecastModel>,
    errors: Shocks,
    #[serde(deserialize_with = "one_or_many")]
    horizon: Vec<usize>,
    measure: Option<Measure>,
    last: Option<usize>,
    window: Option<usize>,
    expanding: bool,
    refit_every: usize,
    level: f64,
    seed: u64,
    #[serde(skip)]
    beside: Vec<Dataset>,
    #[serde(skip)]
    rivals: Vec<Dataset>,
}

fn one_or_many<'de, D: serde::Deserializer<'de>, T: serde::de::DeserializeOwned>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let list = match Value::deserialize(deserializer)? {
        list @ Value::Array(_) => list,
        one => json!([one]),
    };
    serde_json::from_value(list).map_err(serde::de::Error::custom)
}

impl Default for Backtest {
    fn default() -> Self {
        Self {
            model: Vec::new(),
            errors: Shocks::Normal,
            horizon: vec![1],
            measure: None,
            last: None,
            window: None,
            expanding: false,
            refit_every: 22,
            level: 0.99,
            seed: 0,
            beside: Vec::new(),
            rivals: Vec::new(),
        }
    }
}

impl Backtest {
    /// Sets the models (default: all that the data can feed).
    pub fn model(mut self, models: &[ForecastModel]) -> Self {
        self.model = models.to_vec();
        self
    }

    /// Sets the law of the GARCH models' shocks (default normal).
    pub fn errors(mut self, shocks: Shocks) -> Self {
        self.errors = shocks;
        self
    }

    /// Sets the horizons in days (default 1). The finding and the figure show the first.
    pub fn horizon(mut self, days: &[usize]) -> Self {
        self.horizon = days.to_vec();
        self
    }

    /// Sets how a day's variance is read from prices (default: the best way that they allow).
    pub fn measure(mut self, measure: impl Into<Option<Measure>>) -> Self {
        self.measure = measure.into();
        self
    }

    /// Uses only the last `days` (default 5040, twenty years, or all if a window is set).
    pub fn last(mut self, days: impl Into<Option<usize>>) -> Self {
        self.last = days.into();
        self
    }

    /// Sets the days in the first window (default half of those used, and at most 2520).
    pub fn window(mut self, days: impl Into<Option<usize>>) -> Self {
        self.window = days.into();
        self
    }

    /// Lets the window grow. By default it rolls.
    pub fn expanding(mut self, expanding: bool) -> Self {
        self.expanding = expanding;
        self
    }

    /// Sets the days between fits (default 22).
    pub fn refit_every(mut self, days: usize) -> Self {
        self.refit_every = days;
        self
    }

    /// Sets the level of the value at risk (default 0.99).
    pub fn level(mut self, level: f64) -> Self {
        self.level = level;
        self
    }

    /// Sets the seed of the model confidence set (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Adds the returns, or the closing prices, that go with a column of variances.
    pub fn beside(mut self, data: Dataset) -> Self {
        self.beside.push(data);
        self
    }

    /// Adds someone else's forecasts, each dated on the day at whose close it was known. They are
    /// volatilities in any unit, unless the data set holds variances.
    pub fn rival(mut self, forecasts: Dataset) -> Self {
        self.rivals.push(forecasts);
        self
    }

    fn models(&self, history: History<'_>) -> Vec<ForecastModel> {
        use ForecastModel::{
            Blend, Egarch, Ewma, Garch, Gjr, Har, Harq, LeverageHar, LogHar, Multiscale, ScaledHar,
        };
        let (measure, returns) = (history.variances().is_some(), history.returns().is_some());
        let wanted = |model: &ForecastModel| match model {
            _ if !self.model.is_empty() => self.model.contains(model),
            Blend => true,
            Harq => history.quarticities().is_some(),
            LeverageHar | ScaledHar => measure && returns,
            _ if model.needs_measure() => measure,
            _ => returns,
        };
        [Blend, Multiscale, ScaledHar, LeverageHar, LogHar, Har, Harq, Egarch, Gjr, Garch, Ewma]
            .into_iter()
            .filter(wanted)
            .collect()
    }

    /// The rivals, after `days` is cut to the dates that all of them span.
    fn aligned_rivals(&self, days: &mut Days) -> Result<Vec<Rival>, Error> {
        let mut all = Vec::new();
        for data in &self.rivals {
            let file = data.source().name();
            let (dates, values) = match data.column() {
                Some(column) => {
                    (column.dates().unwrap_or_default().to_vec(), column.values().to_vec())
                }
                None => data
                    .daily()
                    .map(|series| (series.dates().to_vec(), series.closes().to_vec()))?,
            };
            let start = days.dates.partition_point(|date| Some(date) < dates.first());
            let (end, before) =
                (days.dates.partition_point(|date| Some(date) <= dates.last()), days.len());
            if end <= start {
                return Err(Error::unsuitable(format!(
                    "the rival {file} shares no dates with the data"
                )));
            }
            days.keep(start..end);
            if days.len() < before {
                days.warnings.push(format!(
                    "left out {} outside the dates of {file}",
                    words::count(before - days.len(), "day")
                ));
            }
            all.push((data, dates, values));
        }
        let mut rivals: Vec<Rival> = Vec::new();
        for (data, dates, values) in all {
            let file = data.source().name();
            let rows: Vec<usize> = days
                .dates
                .iter()
                .map(|day| dates.partition_point(|date| date <= day) - 1)
                .collect();
            let stale =
                rows.iter().zip(&days.dates).filter(|(row, day)| dates[**row] != **day).count();
            if stale > 0 {
                days.warnings.push(format!(
                    "{file} lacks {}, on which its last forecast stands",
                    words::count(stale, "day")
                ));
            }
            let power = if matches!(data.content(), Content::Variances(_)) { 1 } else { 2 };
            let variances: Vec<f64> = rows.iter().map(|row| values[*row].powi(power)).collect();
            let name = std::path::Path::new(file).file_name().unwrap_or_default().to_string_lossy();
            let stem = name.split('.').next().unwrap_or_default();
            let name = if rivals.iter().any(|rival| rival.name() == stem) { file } else { stem };
            rivals.push(
                Rival::new(name, &variances)
                    .map_err(|error| Error::unsuitable(format!("{file}: {error}")))?,
            );
        }
        Ok(rivals)
    }
}

impl Analysis for Backtest {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        if !(0.75..=0.9999).contains(&self.level) {
            return Err(Error::InvalidSetting(format!(
                "level is {}, but must be from 0.75 to 0.9999",
                self.level
            )));
        }
        let mut days = Days::new(data, self.measure, &self.beside)?;
        let available = days.len();
        let last = self
            .last
            .unwrap_or(if self.window.is_some() { available } else { 5040 })
            .min(available);
        days.keep(available - last..available);
        let rivals = self.aligned_rivals(&mut days)?;
        let history = days.history()?;
        let chosen = self.models(history);
        let errors = self.errors.fitted(&chosen, history)?;
        let own: Vec<Box<dyn Model>> = chosen.iter().map(|model| model.build(errors)).collect();
        let models: Vec<&dyn Model> =
            own.iter().map(|model| &**model).chain(rivals.iter().map(|rival| rival as _)).collect();
        let backtest = volcast::Backtest::default()
            .horizons(&self.horizon)
            .expanding(self.expanding)
            .refit_every(self.refit_every)
            .probability((1e8 * (1.0 - self.level)).round() / 1e8)
            .seed(self.seed);
        let record = self
            .window
            .into_iter()
            .fold(backtest, volcast::Backtest::window)
            .run(history, &models)
            .map_err(explained)?;

        let place = |model: ForecastModel| chosen.iter().position(|other| *other == model);
        let benchmark = &record.models()
            [place(ForecastModel::LogHar).or(place(ForecastModel::Garch)).unwrap_or(0)];
        let rank = |(index, days): (usize, &usize)| ranking(&record, benchmark, index, *days);
        let rankings = self.horizon.iter().enumerate().map(rank).collect::<Result<Vec<_>, _>>()?;
        let (window, period) = (record.first_day(), period(data));
        let (first, end, tested) =
            (days.label(window), days.label(days.len() - 1), record.outcomes()[0].len());
        let ahead = match self.horizon[0] {
            1 => period.to_owned(),
            horizon => words::count(horizon, period),
        };
        let what = format!("In {tested} forecasts of the next {ahead} from {first} to {end}");
        let with_risk = record.models().iter().filter(|_| days.returns_at_risk().is_ok());
        let risks: Vec<(&str, &RiskRecord)> =
            with_risk.filter_map(|model| Some((model.name(), model.risk()?))).collect();

        let listed = |entries: &[Entry<'_>]| entries.iter().map(Entry::json).collect::<Value>();
        let by_horizon = || self.horizon.iter().zip(&rankings);
        let result = json!({
            "models": listed(&rankings[0]),
            "benchmark": benchmark.name(),
            "first": first,
            "last": end,
            "forecasts": tested,
            "horizons": by_horizon().map(|(days, entries)| json!({"horizon": days, "models": listed(entries)})).collect::<Value>(),
            "risk": risks.iter().map(risk_json).collect::<Value>(),
        });
        let columns = [
            "horizon",
            "model",
            "qlike",
            "qlike_change",
            "dm_p_value",
            "mcs_p_value",
            "mse",
            "fits",
            "overshoot",
        ];
        let rows =
            by_horizon().flat_map(|(days, entries)| entries.iter().map(|entry| entry.row(*days)));
        let outcome =
            if days.variances.is_empty() { "the squared return" } else { &days.measure_name };
        let year = data.periods_per_year().get();
        let mut section = Section::new("Backtest", finding(&rankings[0], benchmark.name(), &what), result)
            .with_setting("model", json!(chosen))
            .with_setting("errors", json!(errors))
            .with_setting("measure", json!(days.measure))
            .with_setting("last", last)
            .with_setting("window", window)
            .with_setting("rival", self.rivals.iter().map(|rival| rival.source().name()).collect::<Value>())
            .with_setting("periods_per_year", year)
            .with_table(Table::new("Losses out of sample, best first", columns).with_rows(rows))
            .with_figure(figure(&days, &record, &rankings[0], benchmark, year))
            .with_note(format!(
                "The outcome is {outcome}, averaged over the horizon. Models are refitted every {} on {} window of {window}; one that forecasts another variance is rescaled on the first window.",
                words::count(self.refit_every, period),
                if self.expanding { "an expanding" } else { "a rolling" }
            ))
            .with_note(format!(
                "Change is in QLIKE, against {}; dm p is Diebold and Mariano's p-value for it. A set p of {SET_LEVEL} or more puts a model in the 90% model confidence set. Overshoot is the highest ratio of a forecast to the largest daily variance before it.",
                benchmark.name()
            ));
        if last < available {
            section = section.with_note(format!(
                "Only the last {last} of {available} {period}s are used; --last sets that."
            ));
        }
        let no_risk = days.returns_at_risk().err().or(risks.is_empty().then_some(
            "value at risk is not tested, since the first window is too short to expect one breach",
        ));
        if !risks.is_empty() {
            section = section.with_table(risk_table(&risks, self.level));
        }
        let few = risks
            .iter()
            .any(|(_, risk)| risk.shortfall_ratio().is_none())
            .then_some("expected shortfall is not tested where there are under three breaches");
        // EWMA is never stationary, which the table says and which needs no warning.
        let flawed = record
            .models()
            .iter()
            .filter(|model| model.name() != "ewma" && !unsound(model).is_empty());
        let flawed: Vec<String> =
            flawed.map(|model| format!("{} ({})", model.name(), unsound(model))).collect();
        let flawed = (!flawed.is_empty())
            .then(|| format!("some fits were not sound: {}", flawed.join(", ")));
        Ok(section
            .with_warnings(&days.warnings)
            .with_warnings(flawed)
            .with_warnings(overshoots(&rankings[0]))
            .with_warnings(influence(&rankings[0], benchmark, |day| days.label(window + day)))
            .with_warnings(no_risk)
            .with_warnings(few))
    }
}
