//! Noise at short intervals.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use volcore::{Interval, Realized, RealizedMethod};
use volio::{Aspect, Dataset};
use volnum::Estimate;
use volplot::{Axis, Figure, Panel};

use super::realized::annualised;
use super::{Analysis, influence, with_convention};
use crate::{Cell, Error, Section, Table, plots, words};

const SECONDS: [f64; 12] =
    [1.0, 5.0, 15.0, 30.0, 60.0, 120.0, 180.0, 300.0, 600.0, 900.0, 1800.0, 3600.0];

/// The signature plot: mean realized volatility against the sampling interval. It is flat where
/// prices are free of noise.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Signature {}

impl Analysis for Signature {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let days = data.trading_days()?;
        // Ticks are not sampled more finely than they come, on average.
        let shortest = 30.0 * days.session().minutes() * days.len() as f64 / data.rows() as f64;
        let intervals: Vec<Interval> = SECONDS
            .into_iter()
            .filter(|seconds| (shortest..=20.0 * days.session().minutes()).contains(seconds))
            .filter_map(|seconds| Interval::from_seconds(seconds).ok())
            .filter(|interval| days.fitting_interval(*interval) == *interval)
            .collect();
        if intervals.len() < 3 {
            return Err(Error::unsuitable(
                "a signature plot needs prices at most 15 minutes apart, and several hours a day",
            ));
        }
        let mean =
            |settings: Realized| Ok::<_, Error>(annualised(&settings.compute(&days)?.mean(), data));
        let plain = intervals
            .iter()
            .map(|every| mean(Realized::default().every(*every)))
            .collect::<Result<Vec<_>, _>>()?;
        let sparse = days.fitting_interval(Interval::FIVE_MINUTES);
        let kernel = mean(Realized::default().method(RealizedMethod::Kernel).every(sparse))?;

        let daily = Realized::default().every(intervals[0]).compute(&days)?;
        let (finest, gap) = (intervals[0], plain[0].minus(&kernel));
        let verdict = match (gap.low() > 0.0, gap.high() < 0.0) {
            (true, _) => "so noise inflates the finest returns",
            (_, true) => "so the finest returns miss part of the move, as stale prices do",
            _ => "so noise does no clear harm",
        };
        let finding = format!(
            "Sampled every {finest}, volatility reads {}. The noise-robust kernel gives {}, {verdict}.",
            words::percent_with_interval(plain[0]),
            words::percent_with_interval(kernel)
        );
        let point = |(every, volatility): (&Interval, &Estimate)| json!({"every": every, "volatility": volatility});
        let result = json!({"intervals": intervals.iter().zip(&plain).map(point).collect::<Value>(), "kernel": kernel});
        let table = Table::new(
            "Annualised volatility within the session, by sampling interval",
            ["every", "volatility"],
        )
        .with_rows(
            intervals
                .iter()
                .zip(&plain)
                .map(|(every, each)| [every.to_string().into(), Cell::percent(*each)]),
        );
        let panel = Panel::new(
            Axis::log("sampling interval (minutes)"),
            Axis::linear("volatility (% a year)"),
        )
        .series(plots::error_bars(
            "plain sum",
            intervals.iter().map(|every| every.minutes()),
            &plain,
            100.0,
        ))
        .horizontal("realized kernel", 100.0 * kernel.value());
        let figure = Figure::new("Signature plot")
            .caption("The root of the mean daily variance, with 95% confidence intervals.")
            .panel(panel);
        Ok(with_convention(Section::new("Noise", finding, result), data)
            .with_table(table)
            .with_figure(figure)
            .with_warnings(data.warnings(&[Aspect::Closes, Aspect::Clock]))
            .with_warnings(influence::of_mean_variance(
                plain[0].value(),
                &daily.values(),
                daily.dates(),
            )))
    }
}
