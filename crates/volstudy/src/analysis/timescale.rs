//! How fast volatility reverts to its mean.

use ndarray::{Array1, Array2, ArrayView2};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use volcore::{DailyVolatility, Estimator, Interval};
use volio::{Aspect, Content, Dataset};
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series, significant};
use volspec::{Evidence, FactorFit, Recipe, TimeScales, Whittle};

use super::Analysis;
use super::influence::{self, Headline};
use super::selection::return_dates;
use super::variogram::drawn_places;
use crate::{Error, Section, Table, words};

const TITLE: &str = "Time scales";
const RETURNS: &str = "the returns";

/// A way to estimate the time scales.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TimescaleMethod {
    /// Whittle's likelihood for one or two factors; see [`volspec::Whittle`].
    #[default]
    Whittle,
    /// The variogram recipe of Fouque, Papanicolaou, Sircar and Sølna; see [`volspec::Recipe`].
    Variogram,
    /// Their Lorentzian, fitted to the spectrum.
    Spectrum,
}

/// The mean-reversion times of log volatility, in trading days.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Timescale {
    method: TimescaleMethod,
    every: Option<Interval>,
    factors: Option<usize>,
    max_lag_days: Option<usize>,
}

impl Timescale {
    /// Sets the method (default Whittle's).
    pub fn method(mut self, method: TimescaleMethod) -> Self {
        self.method = method;
        self
    }

    /// Sets the length of the intraday returns (default 5 minutes, or the bars' length if longer).
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Makes Whittle's method fit one factor or two. By default the data choose.
    pub fn factors(mut self, count: impl Into<Option<usize>>) -> Self {
        self.factors = count.into();
        self
    }

    /// Sets the variogram method's longest lag (default 5 days).
    pub fn max_lag_days(mut self, days: impl Into<Option<usize>>) -> Self {
        self.max_lag_days = days.into();
        self
    }

    /// Returns as days by slots, with the intraday ones' length. A day of daily data has one slot.
    fn panel(&self, data: &Dataset) -> Result<(Array2<f64>, Option<Interval>), Error> {
        if data.intraday().is_some() {
            let days = data.trading_days()?;
            let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
            let panel = match self.method {
                TimescaleMethod::Whittle => days.returns(every)?,
                _ => days.averaged_returns(every)?,
            };
            return Ok((panel.without_short_slots().values().to_owned(), Some(every)));
        }
        let (returns, year) = (data.returns()?, data.periods_per_year().get());
        let per_day = if year > 400.0 {
            ((year / 252.0).round() as usize).clamp(1, returns.len().max(1))
        } else {
            1
        };
        let lengths: Vec<usize> = match data.column().and_then(volio::Column::dates) {
            Some(dates) => dates.chunk_by(|a, b| a == b).map(<[_]>::len).collect(),
            None => returns.chunks(per_day).map(<[_]>::len).collect(),
        };
        let slots = lengths.iter().copied().max().unwrap_or(1);
        if lengths.len() * slots > 4 * returns.len() {
            return Err(Error::unsuitable(
                "the days hold such different numbers of returns that they share no grid",
            ));
        }
        let (mut panel, mut values) =
            (Array2::from_elem((lengths.len(), slots), f64::NAN), returns.into_iter());
        for (mut day, length) in panel.rows_mut().into_iter().zip(lengths) {
            day.iter_mut().take(length).zip(&mut values).for_each(|(slot, value)| *slot = value);
        }
        Ok((panel, None))
    }

    fn whittle(&self, data: &Dataset) -> Result<Section, Error> {
        let model =
            self.factors.map_or(Whittle::default(), |count| Whittle::default().factors(count));
        let ranges = match data.content() {
            Content::Daily(series) => DailyVolatility::new(Estimator::Parkinson).each_day(series),
            _ => Vec::new(),
        };
        let dates = return_dates(data);
        let (values, dates, source, uses, every) =
            if let Content::Variances(column) = data.content() {
                (
                    Array1::from(column.values().to_vec()).insert_axis(ndarray::Axis(1)),
                    dates,
                    "the variances",
                    Aspect::Closes,
                    None,
                )
            } else if 2 * ranges.iter().flatten().count() > ranges.len() {
                let first = ranges.iter().take_while(|range| range.is_none()).count();
                let variances: Array1<f64> =
                    ranges[first..].iter().map(|range| range.unwrap_or(f64::NAN)).collect();
                let dates = data.daily()?.dates()[first..].to_vec();
                (
                    variances.insert_axis(ndarray::Axis(1)),
                    dates,
                    "each bar's high and low",
                    Aspect::Ranges,
                    None,
                )
            } else {
                let (panel, every) = self.panel(data)?;
                let mut dates = data.trading_days().map_or(dates, |days| days.dates());
                dates.dedup();
                (panel, dates, RETURNS, Aspect::Closes, every)
            };
        let (shape, values) = (values.dim(), values.into_iter().collect::<Vec<f64>>());
        let fit_to = |values: &[f64]| match ArrayView2::from_shape(shape, values) {
            Ok(panel) if source == RETURNS => model.fit(panel),
            _ => model.fit_daily_variance(values),
        };
        let fit = fit_to(&values)?;
        let hangs = influence::wildest(&values).and_then(|rows| {
            let without = fit_to(&influence::tamed(&values, rows.clone())).ok()?;
            let shown = without.evidence() != Evidence::NoClustering;
            let place = influence::label(&dates, rows.start / shape.1);
            Headline::number("the fastest time scale", fit.fast().days().value())
                .against(without.fast().days(), &place)
                .filter(|_| shown)
        });
        let bounces = (shape.1 > 1 && volcore::prices_bounce(&values)).then_some(
            "neighbouring returns undo each other, as noise in prices makes them do, so ν reads low by more than its interval allows; a longer --every helps",
        );
        let year = data.periods_per_year().get();
        let row_days = if year < 200.0 && every.is_none() { 252.0 / year } else { 1.0 };
        Ok(likelihood_section(&fit, row_days, self.factors.is_some())
            .with_setting("every", json!(every))
            .with_note(format!("The fit reads volatility from {source}. ν is a factor's standard deviation in log volatility, and ρ its correlation with the price."))
            .with_warnings(data.warnings(&[uses, Aspect::Clock]))
            .with_warnings(hangs)
            .with_warnings(bounces))
    }

    fn recipe(&self, data: &Dataset) -> Result<Section, Error> {
        let refusal = || {
            let cause = "the variogram and spectrum methods need at least 12 returns a day";
            Error::unsuitable_with_help(cause, "use --method whittle, which also takes daily data")
        };
        if matches!(data.content(), Content::Variances(_)) {
            return Err(refusal());
        }
        let (panel, every) = self.panel(data)?;
        let (per_day, returns): (usize, Vec<f64>) = (panel.ncols(), panel.into_iter().collect());
        if per_day < 12 {
            return Err(refusal());
        }
        let recipe = Recipe::new(per_day);
        let (factor, zeros, converged, panel, caveat) = if self.method == TimescaleMethod::Variogram
        {
            let fit = self
                .max_lag_days
                .map_or(recipe, |days| recipe.max_lag_days(days))
                .fit_variogram(&returns)?;
            let lags = drawn_places(fit.values().len() - 1);
            let days = || lags.iter().map(|lag| *lag as f64 / per_day as f64);
            let panel = Panel::new(Axis::linear("lag (trading days)"), Axis::linear("variogram"))
                .series(Series::line("measured", days(), lags.iter().map(|lag| fit.values()[*lag])))
                .series(Series::curve("fit", days(), |lag| fit.at(lag)).dashed());
            let caveat = "this recipe is biased, and its interval leaves the bias out: ν reads low, and the time scale grows with the longest lag; --method whittle is more accurate";
            (fit.factor(), fit.zero_returns(), true, panel, caveat)
        } else {
            let fit = recipe.fit_spectrum(&returns)?;
            let frequencies =
                || fit.spectrum().frequencies()[1..].iter().copied().take_while(|f| *f <= 4.0);
            let panel =
                Panel::new(Axis::log("frequency (cycles a trading day)"), Axis::log("power"))
                    .series(Series::points(
                        "measured",
                        frequencies(),
                        fit.spectrum().power()[1..].iter().copied(),
                    ))
                    .series(Series::curve(
                        "Lorentzian",
                        frequencies().take_while(|f| *f < 2.0),
                        |f| fit.at(f),
                    ));
            let caveat = "this recipe fits one factor to 14-day segments, so a slower one lengthens its answer; --method whittle separates them";
            (fit.factor(), fit.zero_returns(), fit.converged(), panel, caveat)
        };
        let finding = format!(
            "By the recipe of Fouque, Papanicolaou, Sircar and Sølna, volatility reverts in {} trading days.",
            words::with_interval(factor.days())
        );
        let mut result = factors_json([Some(factor), None], 1.0);
        (result["zero_returns"], result["converged"]) = (zeros.into(), converged.into());
        let caption = "The logarithm of the size of each return, after a 10-point running median.";
        let missing = returns.iter().filter(|r| r.is_nan()).count();
        Ok(Section::new(TITLE, finding, result)
            .with_setting("every", json!(every))
            .with_table(factors_table([Some(factor), None], 1.0, None))
            .with_figure(Figure::new("The fit of one time scale").caption(caption).panel(panel))
            .with_note("This method fits one factor, so there is no slow one.")
            .with_note(format!("Missing returns are cut out, as the nights are: {missing} of {}.", returns.len()))
            .with_warnings(data.warnings(&[Aspect::Closes, Aspect::Clock]))
            .with_warnings([caveat])
            .with_warnings((zeros > 0).then(|| format!("{} of zero size took half the first percentile of the other sizes, since zero has no logarithm", words::count(zeros, "return"))))
            .with_warnings(fit_warnings([Some(factor), None], converged)))
    }
}

const FACTORS: [&str; 2] = ["fast", "slow"];

fn factors_json(factors: [Option<FactorFit>; 2], row_days: f64) -> Value {
    let mut result = json!({});
    for (name, factor) in FACTORS.into_iter().zip(factors) {
        result[format!("{name}_days")] = json!(factor.map(|factor| factor.days().scaled(row_days)));
        result[format!("{name}_nu")] = json!(factor.map(|factor| factor.nu()));
    }
    result["at_bound"] = factors.iter().flatten().any(FactorFit::at_bound).into();
    result
}

fn factors_table(factors: [Option<FactorFit>; 2], row_days: f64, rho: Option<Estimate>) -> Table {
    let mut table =
        Table::new("The factors of log volatility", ["factor", "days", "nu", "rho", "at_bound"]);
    for ((name, factor), rho) in FACTORS.into_iter().zip(factors).zip([rho, None]) {
        if let Some(factor) = factor {
            let days = factor.days().scaled(row_days);
            table.push([
                name.into(),
                days.into(),
                factor.nu().into(),
                rho.into(),
                factor.at_bound().into(),
            ]);
        }
    }
    table
}

fn fit_warnings(factors: [Option<FactorFit>; 2], converged: bool) -> Vec<String> {
    let bound = |(name, factor): (&str, Option<FactorFit>)| {
        factor?.at_bound().then(|| format!("the {name} factor stopped on a bound of what this sample can show, so its values are only limits"))
    };
    let lost = (!converged).then(|| "the fit did not converge".to_owned());
    FACTORS.into_iter().zip(factors).filter_map(bound).chain(lost).collect()
}

/// `row_days` is the trading days in what the fit took for a day.
fn likelihood_section(fit: &TimeScales, row_days: f64, forced: bool) -> Section {
    let shown = forced || fit.evidence() != Evidence::NoClustering;
    let factors = [shown.then(|| fit.fast()), fit.slow()];
    let days = |factor: FactorFit| words::with_interval(factor.days().scaled(row_days));
    let mut finding = match factors {
        [Some(fast), Some(slow)] => format!(
            "Volatility reverts on two time scales: a fast one of {} trading days, and a slow one of {}.",
            days(fast),
            days(slow)
        ),
        [Some(only), None] => format!("Volatility reverts in {} trading days.", days(only)),
        _ => "This sample cannot be told from one of constant volatility, so it has no time scale."
            .to_owned(),
    };
    let (evidence, doubt) = match (fit.evidence(), fit.slow().is_some()) {
        (Evidence::NoClustering, _) => {
            ("none", Some("no clustering of volatility shows, so no time scale can be estimated"))
        }
        (Evidence::Undecided, _) => (
            "undecided",
            Some(
                "the sample cannot tell one time scale from two, and a slow one that it misses lengthens the fast one beyond its interval; a longer sample would tell",
            ),
        ),
        (Evidence::OneFactor, false) => (
            "one",
            Some(
                "no second factor shows, so there is no slow time scale; one as slow as the sample is long could still hide, and would lengthen this one",
            ),
        ),
        (Evidence::OneFactor, true) => ("one", Some("the data do not support the second factor")),
        (_, false) => {
            ("two", Some("the data support a second factor, and a fit of one mixes the two"))
        }
        (_, true) => ("two", None),
    };
    if fit.evidence() == Evidence::Undecided {
        finding += " The sample cannot tell whether there is a second time scale.";
    }
    if factors.iter().flatten().any(FactorFit::at_bound) {
        finding += " A factor stopped on a bound, so its time scale is only a limit.";
    }
    if shown && fit.misfit_p_value() < 0.01 {
        finding += " The model fits poorly, so that only summarises a wider range of time scales.";
    }
    let rho = fit.rho().filter(|_| shown);
    let mut result = factors_json(factors, row_days);
    let rest = [
        ("rho", json!(rho)),
        ("evidence", json!(evidence)),
        ("likelihood_ratio", json!(fit.likelihood_ratio())),
        ("misfit_p_value", json!(fit.misfit_p_value())),
        ("converged", json!(fit.converged())),
        ("blocks_per_day", json!(fit.blocks_per_day())),
        ("flat_blocks", json!(fit.flat_blocks())),
        ("missing_blocks", json!(fit.missing_blocks())),
    ];
    rest.into_iter().for_each(|(name, value)| result[name] = value);

    let frequencies = || fit.frequencies().iter().map(|f| f / row_days);
    let power = |values: &[f64]| values.iter().map(|power| power * row_days).collect::<Vec<_>>();
    let panel = Panel::new(
        Axis::log("frequency (cycles a trading day)"),
        Axis::log("power of log volatility"),
    )
    .series(Series::points("periodogram", frequencies(), power(fit.power())))
    .series(Series::line("fit", frequencies(), power(fit.fitted_power())));
    let caption = "The periodogram of log volatility, averaged in bands. Each factor makes one shoulder, and the floor is the noise of measurement.";
    let daily = fit.blocks_per_day() == 1;
    let block = if daily { "day" } else { "block" };
    let left_out = [
        (fit.flat_blocks(), "in which the price hardly moved, as in a halt"),
        (fit.missing_blocks(), "with too few prices, as after an early close"),
    ];
    let left_out = left_out
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, why)| format!("left out {} {why}", words::count(count, block)));
    let warnings = [
        doubt,
        daily.then_some("daily data cannot show a time scale under a day or so, and the fastest one that they show is often slower than the one that intraday prices find"),
        (shown && rho.is_none()).then_some("ρ is not estimated: it needs signed returns, and this fit read none"),
        (fit.misfit_p_value() < 0.01).then_some("the periodogram does not follow the fitted curve, so the factors only summarise it, and their intervals are too narrow"),
    ];
    Section::new(TITLE, finding, result)
        .with_table(factors_table(factors, row_days, rho))
        .with_figure(
            Figure::new("The spectrum of volatility, and its fit").caption(caption).panel(panel),
        )
        .with_note(format!(
            "A second factor gains a likelihood ratio of {}; 9.2 is needed.",
            significant(fit.likelihood_ratio(), 3)
        ))
        .with_warnings(fit_warnings(factors, fit.converged()))
        .with_warnings(warnings.into_iter().flatten())
        .with_warnings(left_out)
}

impl Analysis for Timescale {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let misplaced = |text: &str| Err(Error::InvalidSetting(text.to_owned()));
        match self.method {
            method if self.factors.is_some() && method != TimescaleMethod::Whittle => {
                misplaced("--factors belongs to --method whittle")
            }
            method if self.max_lag_days.is_some() && method != TimescaleMethod::Variogram => {
                misplaced("--max-lag-days belongs to --method variogram")
            }
            TimescaleMethod::Whittle => self.whittle(data),
            _ => self.recipe(data),
        }
    }
}
