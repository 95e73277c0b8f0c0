use jiff::civil::Date;
use ndarray::Array2;
use volcore::{Interval, PeriodsPerYear};
use volio::Aspect;
use volrisk::RealizedCovariance;

use crate::result::{as_rows, result};
use crate::{Assets, Error, PointEstimate, Warning};

result! {
    /// The mean day's covariance, by the multivariate realized kernel; see [`RealizedCovariance`].
    pub struct RealizedCovariances {
        /// The assets.
        symbols: Vec<String>,
        /// The covariance of log returns over the common hours of one day, not annualised.
        #[serde(serialize_with = "as_rows")]
        covariance: Array2<f64> => borrowed,
        /// The correlations in it.
        #[serde(serialize_with = "as_rows")]
        correlation: Array2<f64> => borrowed,
        /// Each asset's volatility over those hours, annualised.
        volatilities: Vec<f64>,
        /// Each correlation with its error, the strongest first.
        pairs: Vec<PairCorrelation>,
        /// The plain correlations at each sampling interval.
        signature: Vec<SampledCorrelation>,
        /// The days that were measured.
        days: usize,
        /// The first of them.
        first: Date,
        /// The last.
        last: Date,
        /// The hours of a mean day in which all the assets traded.
        common_hours: f64,
        /// The returns between refresh times on a mean day.
        returns_a_day: f64,
    } and {
        year: PeriodsPerYear,
        flaws: Vec<Warning>,
        /// Each asset's days that were not measured, and its hours of trading.
        left_out: Vec<usize>,
        sessions: Vec<String>,
        longest_session: f64,
        /// Whether some of the stamps have a named zone and some have none.
        mixes_clocks: bool,
    }

    /// The correlation of two assets.
    pub struct PairCorrelation {
        /// One's symbol.
        first: String,
        /// The other's.
        second: String,
        /// Its error needs 10 days.
        correlation: PointEstimate,
    } and {
        places: (usize, usize),
    }

    /// The correlations of returns that are sampled at one interval.
    pub struct SampledCorrelation {
        /// The interval.
        every: Interval,
        /// The same in minutes.
        minutes: f64,
        /// The matrix.
        #[serde(serialize_with = "as_rows")]
        correlation: Array2<f64> => borrowed,
    }
}

impl RealizedCovariances {
    pub(crate) fn of(assets: &Assets) -> Result<Self, Error> {
        assets.check_symbols()?;
        let (symbols, most): (Vec<String>, _) = (
            assets.members().iter().map(|(symbol, _)| symbol.clone()).collect(),
            RealizedCovariance::MOST_ASSETS,
        );
        if !(2..=most).contains(&symbols.len()) {
            return Err(Error::unsuitable(format!(
                "realized covariance takes from 2 to {most} assets, but found {}",
                symbols.len()
            )));
        }
        let days = assets
            .members()
            .iter()
            .map(|(_, data)| data.trading_days())
            .collect::<Result<Vec<_>, _>>()?;
        let measured = RealizedCovariance::new(&days).map_err(|error| match error {
            volrisk::Error::NeverMoves { asset } => Error::unsuitable(format!(
                "the price of {} never moves while all the assets trade",
                symbols[asset]
            )),
            volrisk::Error::NoCommonHours => Error::unsuitable_with_help(
                error.to_string(),
                "check that the stamps are on one clock, and --session",
            ),
            other => other.into(),
        })?;
        let (covariance, dates, year) =
            (measured.covariance(), measured.dates(), assets.year(measured.dates()));
        let pair = |places: (usize, usize)| {
            let correlation = PointEstimate::of(measured.correlation(places.0, places.1));
            PairCorrelation {
                first: symbols[places.0].clone(),
                second: symbols[places.1].clone(),
                correlation,
                places,
            }
        };
        let mut pairs: Vec<_> = ndarray::indices(covariance.dim())
            .into_iter()
            .filter(|(i, j)| i < j)
            .map(pair)
            .collect();
        pairs.sort_by(|a, b| b.correlation.value().abs().total_cmp(&a.correlation.value().abs()));
        let sampled = |(every, correlation): &(Interval, Array2<f64>)| SampledCorrelation {
            every: *every,
            minutes: every.minutes(),
            correlation: correlation.clone(),
        };
        let is_named = |days: &volcore::TradingDays<'_>| {
            days.series().zone().iana_name().is_some_and(|name| name != "UTC")
        };
        Ok(Self {
            correlation: volrisk::correlation(&covariance),
            volatilities: covariance
                .diag()
                .iter()
                .map(|variance| (variance * year.get()).sqrt())
                .collect(),
            pairs,
            signature: measured.signature().iter().map(sampled).collect(),
            days: dates.len(),
            first: dates[0],
            last: dates[dates.len() - 1],
            common_hours: measured.common_hours(),
            returns_a_day: measured.returns_a_day(),
            year,
            flaws: assets.flaws(&[Aspect::Closes, Aspect::Clock]),
            left_out: days.iter().map(|days| days.len() - dates.len()).collect(),
            sessions: days.iter().map(|days| days.session().to_string()).collect(),
            longest_session: days
                .iter()
                .map(|days| days.session().minutes() / 60.0)
                .fold(0.0, f64::max),
            mixes_clocks: days.iter().any(is_named) && !days.iter().all(is_named),
            symbols,
            covariance,
        })
    }
}
