//! An option and its model as flat settings, for the command and for Python.

use std::path::{Path, PathBuf};

use volprice::{Asymptotic, Barrier, Calibration, Contract, Market, MonteCarlo, Payoff};

use super::Price;
use crate::settings::*;
use crate::{Error, Section};

settings! {
    /// Prices one option, with the correction for fast mean-reverting volatility
    #[command(allow_negative_numbers = true, after_help = "Examples:
  volkit price --type call --spot 100 --strike 110 --expiry 0.5 --rate 0.05 --vol 0.2 --v2 0.0006 --v3 0.0004
  volkit price --type put --strike 2800 --expiry 0.25 --american --calibration spx.json
  volkit price --type call --spot 100 --strike 110 --expiry 0.5 --vol 0.2 --fast-days 1.5 --fast-nu 0.26 --rho -0.6 --paths 20000")]
    pub struct PriceFlags as "price" {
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
        calibration: Option<PathBuf>,
        /// Annualised volatility, as a fraction
        #[arg(long, value_parser = finite, required_unless_present = "calibration")]
        vol: Option<f64>,
        /// The fast factor's V2, which lowers the level of volatility
        #[arg(long, value_parser = finite)]
        v2: f64 = 0.0,
        /// The fast factor's V3; above zero, implied volatility falls with the strike
        #[arg(long, value_parser = finite)]
        v3: f64 = 0.0,
        /// The slow factor's V0
        #[arg(long, value_parser = finite)]
        v0: f64 = 0.0,
        /// The slow factor's V1
        #[arg(long, value_parser = finite)]
        v1: f64 = 0.0,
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
        /// The seed of the Monte Carlo price
        #[arg(skip)]
        seed: u64,
        /// A calibration that is in memory, in place of a file's
        #[arg(skip)]
        #[serde(skip)]
        fitted: Option<Calibration>,
    }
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

fn required(name: &str, value: Option<f64>) -> Result<f64, Error> {
    value.ok_or_else(|| Error::InvalidSetting(format!("{name} must be given")))
}

impl PriceFlags {
    /// The calibration's file, if one is read.
    pub fn file(&self) -> Option<&Path> {
        self.calibration.as_deref()
    }

    /// The price that the flags describe, with those that name its model among its settings.
    pub fn run(&self) -> Result<Section, Error> {
        let mut model = given(self);
        let names = ["calibration", "fast_days", "fast_nu", "rho", "paths"];
        model.retain(|name, _| {
            names.contains(&name.as_str()) || (name == "seed" && self.paths.is_some())
        });
        Ok(self.analysis()?.run()?.with_settings(&model))
    }

    fn analysis(&self) -> Result<Price, Error> {
        let contract = self.contract()?;
        let has_parameters = [self.v0, self.v1, self.v2, self.v3] != [0.0; 4];
        let has_dynamics =
            self.fast_days.or(self.fast_nu).or(self.rho).is_some() || self.paths.is_some();
        let has_volatility = self.vol.is_some() || has_parameters || has_dynamics;
        if (has_parameters && has_dynamics)
            || (has_volatility && (self.calibration.is_some() || self.fitted.is_some()))
        {
            return Err(Error::InvalidSetting(
                "give the model in one way: a calibration, the V parameters, or a time scale"
                    .to_owned(),
            ));
        }
        let read = self.file().map(volio::read_calibration).transpose()?;
        if let Some(calibration) = read.as_ref().or(self.fitted.as_ref()) {
            return Ok(Price::calibrated(
                contract,
                self.market(calibration.market(contract.expiry())?),
                calibration,
            ));
        }
        let (market, volatility) =
            (self.market(Market::new(required("spot", self.spot)?)), required("vol", self.vol)?);
        if has_dynamics {
            let [days, fast_nu, rho] = [
                required("fast_days", self.fast_days)?,
                required("fast_nu", self.fast_nu)?,
                required("rho", self.rho)?,
            ];
            let monte_carlo =
                self.paths.map(|paths| MonteCarlo::default().paths(paths).seed(self.seed));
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
        let contract = Contract::new(
            payoff,
            required("strike", self.strike)?,
            required("expiry", self.expiry)?,
        );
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
