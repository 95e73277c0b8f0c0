//! The flags that describe one option and its model.

use std::path::PathBuf;

use volprice::{Asymptotic, Barrier, Contract, Market, MonteCarlo, Payoff};

use super::finite;
use crate::analysis::Price;
use crate::{Error, Section};

/// An option and its model, as flags or as Python's keyword arguments.
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[command(about = None, long_about = None)]
#[serde(default, deny_unknown_fields)]
pub struct PriceArgs {
    /// call, put, binary-call or binary-put
    #[arg(long = "type", value_name = "TYPE", default_value = "call")]
    #[serde(rename = "type")]
    payoff: Option<String>,
    /// Strike price
    #[arg(long, value_parser = finite, required = true)]
    strike: Option<f64>,
    /// Years to expiry
    #[arg(long, value_name = "YEARS", value_parser = finite, required = true)]
    expiry: Option<f64>,
    /// down-out, down-in, up-out or up-in, and the level, as in down-out:90
    #[arg(long, value_name = "KIND:LEVEL", conflicts_with = "american")]
    barrier: Option<String>,
    /// Allows a put to be exercised early
    #[arg(long)]
    american: bool,
    /// Price of the underlying [default: the calibration's]
    #[arg(long, value_parser = finite, required_unless_present = "calibration")]
    spot: Option<f64>,
    /// Continuous interest rate, as a fraction [default: the calibration's, or 0]
    #[arg(long, value_parser = finite)]
    rate: Option<f64>,
    /// Continuous dividend yield, as a fraction [default: the calibration's, or 0]
    #[arg(long, value_parser = finite)]
    dividend: Option<f64>,
    /// Takes the model from a file that `volkit calibrate --save` wrote
    #[arg(long, value_name = "FILE", conflicts_with_all = ["vol", "v0", "v1", "v2", "v3", "fast_days"])]
    pub calibration: Option<PathBuf>,
    /// Annualised volatility, as a fraction
    #[arg(long, value_parser = finite, required_unless_present = "calibration")]
    vol: Option<f64>,
    /// The fast factor's V2, which lowers the level of volatility
    #[arg(long, value_parser = finite, default_value_t = 0.0)]
    v2: f64,
    /// The fast factor's V3; above zero, implied volatility falls with the strike
    #[arg(long, value_parser = finite, default_value_t = 0.0)]
    v3: f64,
    /// The slow factor's V0
    #[arg(long, value_parser = finite, default_value_t = 0.0)]
    v0: f64,
    /// The slow factor's V1
    #[arg(long, value_parser = finite, default_value_t = 0.0)]
    v1: f64,
    /// Takes V2 and V3 from exponential-OU volatility with this time scale, in trading days
    #[arg(long, value_name = "DAYS", value_parser = finite, requires_all = ["fast_nu", "rho"], conflicts_with_all = ["v0", "v1", "v2", "v3"])]
    fast_days: Option<f64>,
    /// Deviation of log volatility, with --fast-days
    #[arg(long, value_parser = finite, requires = "fast_days")]
    fast_nu: Option<f64>,
    /// Correlation of price and volatility, with --fast-days
    #[arg(long, value_parser = finite, requires = "fast_days")]
    rho: Option<f64>,
    /// Also prices that model by Monte Carlo, with this many paths
    #[arg(long, value_name = "N", requires = "fast_days")]
    paths: Option<usize>,
}

/// Parses `call`, `put`, `binary-call` or `binary-put`.
pub fn payoff(text: &str) -> Result<Payoff, String> {
    let mut known = [Payoff::Call, Payoff::Put, Payoff::BinaryCall, Payoff::BinaryPut].into_iter();
    let found = known.find(|payoff| payoff.name().eq_ignore_ascii_case(&text.replace('_', "-")));
    found.ok_or_else(|| {
        format!("the type is {text:?}, but must be call, put, binary-call or binary-put")
    })
}

fn barrier(text: &str) -> Result<Barrier, String> {
    let parsed = text.split_once(':').and_then(|(kind, level)| {
        let level = finite(level).ok()?;
        let kinds = [Barrier::DownOut, Barrier::DownIn, Barrier::UpOut, Barrier::UpIn];
        kinds.map(|kind| kind(level)).into_iter().find(|barrier| barrier.name() == kind)
    });
    parsed.ok_or_else(|| format!("the barrier is {text:?}, but must be down-out, down-in, up-out or up-in, a colon and the level, as in down-out:90"))
}

fn given(name: &str, value: Option<f64>) -> Result<f64, Error> {
    value.ok_or_else(|| Error::InvalidSetting(format!("{name} must be given")))
}

impl PriceArgs {
    /// The price that the flags describe. `seed` is that of any Monte Carlo price.
    pub fn run(&self, seed: u64) -> Result<Section, Error> {
        let model = serde_json::json!({
            "calibration": self.calibration.as_ref().map(|path| path.to_string_lossy()),
            "fast_days": self.fast_days,
            "fast_nu": self.fast_nu,
            "rho": self.rho,
            "paths": self.paths,
            "seed": self.paths.map(|_| seed),
        });
        Ok(super::with_given(self.analysis(seed)?.run()?, &model))
    }

    /// The analysis that the flags describe.
    pub fn analysis(&self, seed: u64) -> Result<Price, Error> {
        let contract = self.contract()?;
        let has_parameters = [self.v0, self.v1, self.v2, self.v3] != [0.0; 4];
        let has_dynamics =
            self.fast_days.or(self.fast_nu).or(self.rho).is_some() || self.paths.is_some();
        let has_volatility = self.vol.is_some() || has_parameters || has_dynamics;
        if (has_parameters && has_dynamics) || (has_volatility && self.calibration.is_some()) {
            return Err(Error::InvalidSetting(
                "give the model in one way: a calibration, the V parameters, or a time scale"
                    .to_owned(),
            ));
        }
        if let Some(path) = &self.calibration {
            let calibration = volio::read_calibration(path)?;
            return Ok(Price::calibrated(
                contract,
                self.market(calibration.market(contract.expiry())?),
                &calibration,
            ));
        }
        let (market, volatility) =
            (self.market(Market::new(given("spot", self.spot)?)), given("vol", self.vol)?);
        if has_dynamics {
            let [days, fast_nu, rho] = [
                given("fast_days", self.fast_days)?,
                given("fast_nu", self.fast_nu)?,
                given("rho", self.rho)?,
            ];
            let monte_carlo = self.paths.map(|paths| MonteCarlo::default().paths(paths).seed(seed));
            return Price::from_time_scale(
                contract,
                market,
                volatility,
                [days, fast_nu, rho],
                monte_carlo,
            );
        }
        Ok(Price::new(
            contract,
            market,
            Asymptotic::new(volatility).with_fast(self.v2, self.v3).with_slow(self.v0, self.v1),
        ))
    }

    fn contract(&self) -> Result<Contract, Error> {
        let payoff =
            payoff(self.payoff.as_deref().unwrap_or("call")).map_err(Error::InvalidSetting)?;
        let barrier =
            self.barrier.as_deref().map(barrier).transpose().map_err(Error::InvalidSetting)?;
        let contract =
            Contract::new(payoff, given("strike", self.strike)?, given("expiry", self.expiry)?);
        let contract = barrier.into_iter().fold(contract, Contract::with_barrier);
        Ok(if self.american { contract.american() } else { contract })
    }

    /// `base`, with whatever the flags replace.
    fn market(&self, base: Market) -> Market {
        let market = Market::new(self.spot.unwrap_or(base.spot()));
        market
            .with_rate(self.rate.unwrap_or(base.rate()))
            .with_dividend(self.dividend.unwrap_or(base.dividend()))
    }
}
