//! Version 1 of the file. It holds the parameters and the returns, and none of a model's workings.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use volcore::AssetSeries;
use volnum::Estimate;

use crate::dcc::Margin;
use crate::{Dcc, Error, Ewma, Model, Multiscale, Sample, Summary};

pub(super) const FORMAT: &str = "volkit-covariance";
pub(super) const VERSION: u64 = 1;

/// What every version starts with.
#[derive(Deserialize)]
pub(super) struct Header {
    pub(super) format: String,
    pub(super) format_version: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct File {
    pub(super) format: String,
    pub(super) format_version: u64,
    pub(super) fitted_on: Date,
    pub(super) model: Parameters,
    /// Each parameter's value, standard error and interval.
    pub(super) estimates: Vec<(String, [Option<f64>; 4])>,
    pub(super) doubts: Vec<String>,
    pub(super) simulated: bool,
    /// Every date on which some asset has a return.
    pub(super) dates: Vec<Date>,
    pub(super) assets: Vec<Asset>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Asset {
    symbol: String,
    first_date: Date,
    last_close: Option<f64>,
    /// One for each of the file's dates.
    returns: Vec<Option<f64>>,
}

/// A model with what was fitted of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Parameters {
    Sample {},
    Ewma {
        half_life: f64,
    },
    Dcc {
        a: f64,
        b: f64,
        /// Each asset's μ, ω, α, β and first variance, in the order of their symbols.
        garch: Vec<Option<[f64; 5]>>,
    },
    Multiscale {
        variance_weights: [f64; 6],
        correlation_weights: [f64; 3],
    },
}

pub(super) fn require(valid: bool, cause: &str) -> Result<(), Error> {
    if valid { Ok(()) } else { Err(Error::InvalidModel(cause.to_owned())) }
}

impl Parameters {
    pub(crate) fn of_dcc(model: &Dcc) -> Self {
        let numbers = |m: Margin| [m.mu, m.omega, m.alpha, m.beta, m.start];
        Self::Dcc {
            a: model.a,
            b: model.b,
            garch: model.margins.iter().map(|margin| margin.map(numbers)).collect(),
        }
    }

    pub(super) fn into_model(self, assets: usize) -> Result<Box<dyn Model>, Error> {
        let within = |values: &[f64], most: f64| values.iter().all(|x| (0.0..=most).contains(x));
        let (valid, model): (bool, Box<dyn Model>) = match self {
            Self::Sample {} => (true, Box::new(Sample::default())),
            Self::Ewma { half_life } => {
                let model = Ewma::default().half_life(half_life);
                (model.check().is_ok(), Box::new(model))
            }
            Self::Dcc { a, b, garch } => {
                let is_garch = |g: &[f64; 5]| g[1] > 0.0 && within(&g[2..4], 1.0) && g[4] > 0.0;
                let valid = within(&[a, b], 1.0)
                    && a + b < 1.0
                    && garch.len() == assets
                    && garch.iter().flatten().all(is_garch);
                let margin = |[mu, omega, alpha, beta, start]: [f64; 5]| Margin {
                    mu,
                    omega,
                    alpha,
                    beta,
                    start,
                };
                (
                    valid,
                    Box::new(Dcc::with(
                        a,
                        b,
                        garch.into_iter().map(|each| each.map(margin)).collect(),
                    )),
                )
            }
            Self::Multiscale { variance_weights: weights, correlation_weights: mix } => {
                let valid =
                    within(&weights, 1e3) && within(&mix, 1e3) && weights[0] > 0.0 && mix[0] > 0.0;
                (valid, Box::new(Multiscale::with(weights, mix)))
            }
        };
        require(valid, "its parameters are out of range").map(|()| model)
    }
}

impl Asset {
    pub(super) fn of(series: &AssetSeries, dates: &[Date]) -> Self {
        let on = |date| series.dates().binary_search(date).ok().map(|row| series.returns()[row]);
        Self {
            symbol: series.symbol().to_owned(),
            first_date: series.first_date(),
            last_close: series.last_close(),
            returns: dates.iter().map(on).collect(),
        }
    }

    pub(super) fn into_series(self, dates: &[Date]) -> Result<AssetSeries, Error> {
        require(
            self.returns.len() == dates.len(),
            "an asset's returns and the dates differ in number",
        )?;
        let (dates, returns) =
            dates.iter().zip(self.returns).filter_map(|(date, r)| Some((*date, r?))).unzip();
        AssetSeries::from_parts(self.symbol, self.first_date, dates, returns, self.last_close)
            .map_err(|cause| Error::InvalidModel(cause.to_string()))
    }
}

pub(super) fn estimates_of(summary: &Summary) -> Vec<(String, [Option<f64>; 4])> {
    let numbers = |e: &Estimate| {
        [e.value(), e.std_error(), e.low(), e.high()].map(|x| x.is_finite().then_some(x))
    };
    summary.parameters.iter().map(|(name, estimate)| (name.clone(), numbers(estimate))).collect()
}

pub(super) fn summary_of(
    estimates: Vec<(String, [Option<f64>; 4])>,
    doubts: Vec<String>,
) -> Summary {
    let estimate = |(name, numbers): (String, [Option<f64>; 4])| {
        let [value, std_error, low, high] = numbers.map(|x| x.unwrap_or(f64::NAN));
        (name, Estimate::with_interval(value, std_error, low, high))
    };
    Summary { parameters: estimates.into_iter().map(estimate).collect(), doubts }
}
