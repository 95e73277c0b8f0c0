use volplot::{Axis, Figure, Panel, Series, significant};

use super::compute::{RivalGap, SET_LEVEL};
use super::{ModelScore, Ranking, RiskTest};
use crate::WarningKind::{Data, Extrapolation, Fit, LeftOut, OneRow, Unavailable};
use crate::settings::flag_text;
use crate::{Cell, Error, Present, RegressorUse, Section, Table, Warning, plots, words};

impl Present for Ranking {
    fn warnings(&self) -> Vec<Warning> {
        let gap = |gap: &RivalGap| match gap {
            RivalGap::Outside { file, days } => LeftOut.of([format!(
                "left out {} outside the dates of {file}",
                words::count(*days, self.days.period)
            )]),
            RivalGap::Stale { file, days } => Data.of([format!(
                "{file} lacks {}, on which its last forecast stands",
                words::count(*days, self.days.period)
            )]),
        };
        // EWMA is never stationary, which the table says and which needs no warning.
        let mut flawed: Vec<_> = self.models.iter().filter(|each| each.model != "ewma").collect();
        flawed.sort_by_key(|each| each.place);
        let flawed = list(
            flawed.iter().filter_map(|each| Some(format!("{} ({})", each.model, unsound(each)?))),
        );
        let wild = self.models.iter().filter(|each| each.overshoot > 2.0);
        let wild = list(
            wild.map(|each| format!("{} ({} times)", each.model, significant(each.overshoot, 2))),
        );
        let decisive = self.decisive.as_ref().map(|(day, rival)| {
            let (day, best) = (self.days.label(self.record.first_day() + day), &self.models[0].model);
            format!("this result hangs on one row: {day} alone makes over half of the lead of {best} over {rival}; check that row")
        });
        let no_risk = self.days.lacks_risk().unwrap_or(
            "value at risk is not tested, since the first window is too short to expect one breach",
        );
        [
            self.days.warnings.clone(),
            self.gaps.iter().flat_map(gap).collect(),
            Fit.of(flawed.map(|models| format!("some fits were not sound: {models}"))),
            Extrapolation.of(wild.map(|models| format!("some models extrapolate, and forecast several times the largest daily variance seen until then: {models}"))),
            OneRow.of(decisive),
            Unavailable.when(self.risk.is_empty(), no_risk),
            Unavailable.when(self.risk.iter().any(|test| test.shortfall_ratio.is_none()), "expected shortfall is not tested where there are under three breaches"),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { settings, days, benchmark, used: (last, available), .. } = self;
        let (window, period) = (self.record.first_day(), days.period);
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
        let row = |horizon: usize, each: &ModelScore| {
            [
                horizon.into(),
                each.model().into(),
                each.qlike.into(),
                Cell::percent(each.qlike_change),
                each.dm_p_value.into(),
                each.mcs_p_value.into(),
                each.mse.into(),
                unsound(each).unwrap_or_else(|| "sound".to_owned()).into(),
                each.overshoot.into(),
            ]
        };
        let rows =
            self.horizons.iter().flat_map(|at| at.models.iter().map(|each| row(at.horizon, each)));
        let outcome = if days.series.variances().is_empty() {
            "the squared return"
        } else {
            &days.measure_name
        };
        Ok(Section::of("Backtest", self.finding(), self)
            .with_used("model", &self.chosen)
            .with_used("errors", self.errors)
            .with_used("measure", days.measure)
            .with_setting("last", *last)
            .with_setting("window", window)
            .with_setting("rival", settings.rivals.iter().map(|rival| rival.source().name()).collect::<Vec<_>>())
            .with_setting("periods_per_year", self.year.get())
            .with_tables(super::history::table(&self.history))
            .with_table(Table::new("Losses out of sample, best first", columns).named("models").with_rows(rows))
            .with_tables((!self.risk.is_empty()).then(|| risk_table(&self.risk, settings.level, days.period, days.night_included())))
            .with_figure(self.figure())
            .with_note(format!(
                "The outcome is {outcome}, averaged over the horizon. Models are refitted every {} on {} window of {window}; one that forecasts another variance is rescaled on the first window.",
                words::count(settings.refit_every, period),
                if settings.expanding { "an expanding" } else { "a rolling" }
            ))
            .with_note(format!(
                "Change is in QLIKE, against {benchmark}; dm p is Diebold and Mariano's p-value for it. A set p of {SET_LEVEL} or more puts a model in the 90% model confidence set. Overshoot is the highest ratio of a forecast to the largest {} before it.",
                if period == "day" { "daily variance".to_owned() } else { format!("variance of a {period}") }
            ))
            .with_notes(self.risk.first().map(|test| match test.traffic_light {
                Some(_) => format!("The traffic light is Basel's, from the breaches in the last 250 {period}s."),
                None => format!("There is no traffic light, which needs 250 tested {period}s."),
            }))
            .with_notes(days.short_day_note())
            .with_notes(RegressorUse::notes(&self.regressors))
            .with_notes(list(self.with_regressors.iter().cloned()).map(|names| format!("The models that read the regressors are {names}.")))
            .with_notes((last < available).then(|| format!("Only the last {last} of {available} {period}s are used; --last sets that."))))
    }
}

/// The items with commas between them, if there are any.
fn list(items: impl Iterator<Item = String>) -> Option<String> {
    items.reduce(|all, item| format!("{all}, {item}"))
}

/// How many of a model's fits were not sound, if any were not.
fn unsound(model: &ModelScore) -> Option<String> {
    let kinds = [
        (model.failed, "failed"),
        (model.not_converged, "not converged"),
        (model.at_bound, "on a bound"),
        (model.not_stationary, "not stationary"),
    ];
    let found = kinds
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, kind)| format!("{count}/{} {kind}", model.fits));
    found.reduce(|all, kind| format!("{all}; {kind}"))
}

impl Ranking {
    fn finding(&self) -> String {
        let (Self { models, benchmark, forecasts, first, last, .. }, period) =
            (self, self.days.period);
        let ahead = match self.horizons[0].horizon {
            1 => period.to_owned(),
            horizon => words::count(horizon, period),
        };
        let (best, name) = (&models[0], &models[0].model);
        let what = format!("In {forecasts} forecasts of the next {ahead} from {first} to {last}");
        if models.len() == 1 {
            return format!("{what}, {name} had a QLIKE loss of {}.", words::number(best.qlike));
        }
        let gain =
            best.qlike_difference.scaled(best.qlike_change.abs() / best.qlike_difference.value());
        let margin = match best.qlike_change < 0.0 {
            true => format!(", {} below {benchmark}'s", words::percent_with_interval(gain)),
            false => String::new(),
        };
        let peers = list(
            models[1..].iter().filter(|each| each.in_confidence_set).map(|each| each.model.clone()),
        );
        let doubt = peers.map_or("Every other model is worse".to_owned(), |peers| {
            format!("It cannot be told from {peers}")
        });
        format!(
            "{what}, {name} had the least QLIKE loss{margin}. {doubt}, at 90% confidence.{}",
            squared_errors(models)
        )
    }

    fn figure(&self) -> Figure {
        let (Self { models, record, benchmark, .. }, days) = (self, &self.days.series);
        let (axis, places): (_, Vec<f64>) = match days.dates().get(record.first_day()..) {
            Some(dates) => (Axis::dates(), plots::day_numbers(dates).collect()),
            None => (
                Axis::linear("row"),
                (record.first_day()..days.len()).map(|row| (row + 1) as f64).collect(),
            ),
        };
        let thinned = |name: &str, values: &mut dyn Iterator<Item = f64>, points: usize| {
            let step = places.len().div_ceil(points);
            Series::line(name, places.iter().copied().step_by(step), values.step_by(step))
        };
        let score = |place: usize| &record.models()[place].scores()[0];
        let annual = |variance: &f64| 100.0 * (variance * self.year.get()).sqrt();
        let vertical = if days.variances().is_empty() { Axis::linear } else { Axis::log };
        let forecasts = Panel::new(axis.clone(), vertical(plots::VOLATILITY))
            .title("The best forecast")
            .series(thinned("outcome", &mut record.outcomes()[0].iter().map(annual), 1300).grey())
            .series(thinned(
                &models[0].model,
                &mut score(models[0].place).forecasts().iter().map(annual),
                1300,
            ));
        let gains = models.iter().filter(|each| each.place != self.base).take(5).map(|each| {
            let losses = score(self.base).losses().iter().zip(score(each.place).losses());
            let mut saved = losses.scan(0.0, |total, (base, own)| {
                *total += base - own;
                Some(*total)
            });
            thinned(&each.model, &mut saved, 400)
        });
        let gains = Panel::new(axis, Axis::linear("QLIKE saved, summed"))
            .title(format!("Against {benchmark}"))
            .all_series(gains)
            .horizontal("", 0.0);
        let figure = Figure::new("Forecasts out of sample")
            .caption(format!("Each forecast used only the {}s before it.", self.days.period))
            .panel(forecasts);
        if models.len() == 1 {
            figure
        } else {
            figure
                .caption(
                    "A curve that rises steadily beats the benchmark in calm and in crisis alike.",
                )
                .panel(gains)
        }
    }
}

/// A sentence on the models whose squared error is far above the least, since QLIKE hides that.
fn squared_errors(models: &[ModelScore]) -> String {
    let least = models.iter().min_by(|a, b| a.mse.total_cmp(&b.mse)).unwrap_or(&models[0]);
    let far = |(place, each): (usize, &ModelScore)| {
        // A model that the finding does not recommend needs a larger gap to be worth a mention.
        let (ratio, limit) = (each.mse / least.mse, if place == 0 { 1.5 } else { 3.0 });
        (ratio > limit)
            .then(|| format!("{} has {} times as much", each.model, significant(ratio, 2)))
    };
    list(models.iter().enumerate().filter_map(far)).map_or(String::new(), |far| {
        format!(" But QLIKE forgives a forecast that is far too high. The least mean squared error (MSE) is that of {}, and {far}.", least.model)
    })
}

pub(crate) fn risk_table(tests: &[RiskTest], level: f64, period: &str, night: &str) -> Table {
    let row = |test: &RiskTest| {
        [
            test.model().into(),
            test.breaches.into(),
            Cell::percent(test.breaches as f64 / test.days as f64),
            test.kupiec_p_value.into(),
            test.christoffersen_p_value.into(),
            test.shortfall_ratio.into(),
            test.recent_breaches.into(),
            test.traffic_light.map(flag_text).into(),
        ]
    };
    let columns = [
        "model",
        "breaches",
        "rate",
        "kupiec_p",
        "christoffersen_p",
        "loss_over_shortfall",
        "recent_breaches",
        "traffic_light",
    ];
    let title = format!("One-{period} value at risk at {}{night}", words::percent(level));
    Table::new(title, columns).named("risk").with_rows(tests.iter().map(row))
}
