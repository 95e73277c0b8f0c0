//! Statistics of returns.

use serde::{Deserialize, Serialize};
use serde_json::json;
use volcore::{Interval, Moments};
use volio::{Aspect, Dataset};
use volnum::{Bootstrap, Estimate, special};
use volplot::{Axis, Figure, Panel, Series};

use super::Analysis;
use super::influence::{self, Headline};
use super::selection::{panel_dates, return_dates};
use crate::{Cell, Error, Section, Table, plots, words};

/// The mean, deviation, skewness and kurtosis of log returns, with block-bootstrap errors.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Describe {
    every: Option<Interval>,
    seed: u64,
}

impl Describe {
    /// Describes the returns over this interval within the session, and not the daily ones.
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Sets the bootstrap's seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    fn estimates(&self, returns: &[f64]) -> Result<(Moments, [Estimate; 4]), Error> {
        let moments = Moments::of(returns)?;
        let bootstrap = Bootstrap::default().resamples(200).seed(self.seed);
        let draws: Vec<[f64; 4]> = bootstrap
            .draws(returns, |r| Moments::of(r).map(four).ok())
            .into_iter()
            .flatten()
            .collect();
        let estimate = |i: usize| {
            Estimate::from_draws(
                four(moments)[i],
                &draws.iter().map(|draw| draw[i]).collect::<Vec<_>>(),
            )
        };
        Ok((moments, std::array::from_fn(estimate)))
    }

    /// The interval of intraday returns. Too few days for daily returns fall back on five minutes.
    fn interval(&self, data: &Dataset) -> Option<Interval> {
        let few_days = data.trading_days().ok().filter(|days| days.len() < 20);
        self.every.or_else(|| {
            let days = few_days?;
            let short = data.rows() < 100;
            Some(days.fitting_interval(if short {
                Interval::MINUTE
            } else {
                Interval::FIVE_MINUTES
            }))
        })
    }
}

const NAMES: [&str; 4] = ["mean", "std_dev", "skewness", "excess_kurtosis"];

fn four(moments: Moments) -> [f64; 4] {
    [moments.mean(), moments.std_dev(), moments.skewness(), moments.excess_kurtosis()]
}

impl Analysis for Describe {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let every = self.interval(data);
        let (returns, dates, name) = match every {
            Some(every) => {
                let panel = data.trading_days()?.returns(every)?;
                (panel.observed(), panel_dates(&panel, 1), format!("{every} log returns"))
            }
            None if data.column().is_some() => {
                (data.returns()?, return_dates(data), "values".to_owned())
            }
            None => (data.returns()?, return_dates(data), "close-to-close log returns".to_owned()),
        };
        let (moments, estimates) = self.estimates(&returns)?;
        let hangs = influence::wildest(&returns).and_then(|rows| {
            let (_, without) = self.estimates(&influence::tamed(&returns, rows.clone())).ok()?;
            [(1, "the standard deviation"), (3, "the excess kurtosis")].into_iter().find_map(
                |(i, name)| {
                    Headline::number(name, estimates[i].value())
                        .against(without[i], &influence::label(&dates, rows.start))
                },
            )
        });
        let [mean, std_dev, skewness, kurtosis] = estimates;
        let zeros = returns.iter().filter(|r| **r == 0.0).count();
        let tails = if kurtosis.low() > 0.0 { "heavier than" } else { "not clearly heavier than" };
        let finding = format!(
            "The {} {name} have a standard deviation of {}. Their tails are {tails} the normal law's: the excess kurtosis is {}.",
            returns.len(),
            words::with_interval(std_dev),
            words::with_interval(kurtosis),
        );
        let result = json!({
            "series": name,
            "observations": returns.len(),
            "mean": mean.value(),
            "std_dev": std_dev.value(),
            "skewness": skewness.value(),
            "excess_kurtosis": kurtosis.value(),
            "min": moments.min(),
            "max": moments.max(),
            "zero_returns": zeros,
            "jarque_bera": moments.jarque_bera(),
            "jarque_bera_p_value": moments.jarque_bera_p_value(),
            "estimates": NAMES.iter().zip(estimates).map(|(name, e)| ((*name).to_owned(), json!(e))).collect::<serde_json::Map<_, _>>(),
        });
        let mut table =
            Table::new(format!("Statistics of {name}, not annualised"), ["statistic", "value"])
                .with_rows(
                    NAMES
                        .iter()
                        .zip(estimates)
                        .map(|(name, estimate)| [Cell::from(*name), estimate.into()]),
                );
        table.push(["min".into(), moments.min().into()]);
        table.push(["max".into(), moments.max().into()]);
        table.push(["observations".into(), returns.len().into()]);
        table.push(["zero_returns".into(), zeros.into()]);
        let mut figure = Figure::new("Returns")
            .caption(format!("The {name}, against the normal law of the same mean and variance."));
        if let (None, Ok(series)) = (every, data.daily()) {
            let line = Series::line(
                "",
                plots::day_numbers(&series.dates()[1..]),
                returns.iter().map(|r| 100.0 * r),
            );
            figure = figure.panel(
                Panel::new(Axis::dates(), Axis::linear("log return (%)"))
                    .title("Through time")
                    .series(line),
            );
        }
        Ok(Section::new("Returns", finding, result)
            .with_setting("every", json!(every))
            .with_table(table)
            .with_figure(figure.panel(density(&returns, moments)?))
            .with_note("Errors come from a block bootstrap.")
            .with_warnings(data.warnings(&[Aspect::Closes]))
            .with_warnings(hangs)
            .with_warnings((kurtosis.low() > 0.0 && kurtosis.value() > 1.0).then_some(
                "with tails this heavy, the intervals of skewness and kurtosis are too narrow, and the true kurtosis may be far higher or infinite",
            )))
    }
}

fn density(returns: &[f64], moments: Moments) -> Result<Panel, Error> {
    let standard: Vec<f64> =
        returns.iter().map(|r| (r - moments.mean()) / moments.std_dev()).collect();
    let histogram =
        voldist::Histogram::new(&standard, ((returns.len() as f64).sqrt() as usize).clamp(3, 80))?;
    let filled =
        || histogram.centres().into_iter().zip(histogram.densities()).filter(|bin| bin.1 > 0.0);
    let floor = filled().map(|bin| bin.1).fold(1.0, f64::min) / 3.0;
    let normal =
        (-120..=120).map(|i| f64::from(i) / 20.0).filter(|x| special::normal_pdf(*x) > floor);
    Ok(Panel::new(Axis::linear("standard deviations from the mean"), Axis::log("density"))
        .title("Distribution")
        .series(Series::points("observed", filled().map(|bin| bin.0), filled().map(|bin| bin.1)))
        .series(Series::curve("normal law", normal, special::normal_pdf)))
}
