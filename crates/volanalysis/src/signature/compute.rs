use volcore::{Interval, PeriodsPerYear, Realized, RealizedMethod};
use volio::{Aspect, Dataset};
use volnum::Estimate;

use super::Signature;
use crate::influence::{self, Influence};
use crate::result::result;
use crate::{Compute, Error};

const SECONDS: [f64; 12] =
    [1.0, 5.0, 15.0, 30.0, 60.0, 120.0, 180.0, 300.0, 600.0, 900.0, 1800.0, 3600.0];

result! {
    /// Annualised volatility within the session, by sampling interval.
    pub struct SignaturePlot {
        /// That of the plain sum at three intervals or more, the finest first.
        intervals: Vec<SignaturePoint>,
        /// That of the realized kernel, which noise does not bias.
        kernel: Estimate,
    } and {
        year: PeriodsPerYear,
        flaws: Vec<String>,
        influence: Option<Influence>,
    }

    /// One sampling interval.
    pub struct SignaturePoint {
        /// The interval.
        every: Interval,
        /// The annualised root of the mean daily variance.
        volatility: Estimate,
    }
}

impl Compute<&Dataset> for Signature {
    type Output = SignaturePlot;

    fn compute(&self, data: &Dataset) -> Result<SignaturePlot, Error> {
        let (days, year) = (data.trading_days()?, data.periods_per_year());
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
        let plain = intervals.iter().map(|every| Realized::default().every(*every).compute(&days));
        let plain = plain.collect::<Result<Vec<_>, _>>()?;
        let sparse = days.fitting_interval(Interval::FIVE_MINUTES);
        let kernel =
            Realized::default().method(RealizedMethod::Kernel).every(sparse).compute(&days)?;
        let volatilities = plain.iter().map(|series| year.volatility(series.mean()));
        let points = intervals.into_iter().zip(volatilities);
        let intervals: Vec<_> =
            points.map(|(every, volatility)| SignaturePoint { every, volatility }).collect();
        let finest = intervals[0].volatility.value();
        Ok(SignaturePlot {
            intervals,
            kernel: year.volatility(kernel.mean()),
            year,
            flaws: data.warnings(&[Aspect::Closes, Aspect::Clock]),
            influence: influence::of_mean_variance(finest, &plain[0].values(), plain[0].dates()),
        })
    }
}
