//! A model and its calendar as flat settings, for the command and for Python.

use std::path::PathBuf;

use jiff::civil::Date;
use volprice::{Asymptotic, Market};
use volsim::{
    Envelope, ExpOu, FractionalBrownian, Frictions, Garch, GeometricBrownian, Kac,
    LinearVolatility, Model, Rough, TwoFactor,
};

use super::{ChainSimulation, Scenarios, SimulatedBars, Simulation};
use crate::Error;
use crate::settings::*;

/// Quarter-hour steps follow a volatility that reverts within a day.
const STEPS_FOR_RANDOM_VOLATILITY: usize = 26;

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ModelName {
    /// Geometric Brownian motion: constant volatility
    #[default]
    Gbm,
    /// Exponential Ornstein–Uhlenbeck volatility, on one time scale or two
    #[cfg_attr(feature = "clap", value(alias = "expou"))]
    #[serde(alias = "expou", alias = "exp_ou")]
    ExpOu,
    /// Volatility with dσ = reversion (vol − σ) dt + vol-of-vol σ dW
    #[serde(alias = "two_factor")]
    TwoFactor,
    /// Volatility that changes in a straight line
    Linear,
    /// Kac's telegraph process
    Kac,
    /// Fractional Brownian motion: returns with long memory
    Fractional,
    /// GARCH(1, 1), or with --gamma GJR
    Garch,
    /// Rough volatility
    Rough,
    /// Daily quotes of European options around a known surface
    Chain,
}

impl ModelName {
    /// Whether the model has this setting.
    fn takes(self, setting: &str) -> bool {
        let own = match self {
            Self::Gbm => "drift",
            Self::ExpOu => "drift fast_days fast_nu slow_days slow_nu rho envelope",
            Self::TwoFactor => "drift reversion vol_of_vol rho",
            Self::Linear => "slope",
            Self::Kac => "drift turns speed random_start",
            Self::Fractional => "hurst",
            Self::Garch => "drift alpha beta gamma",
            Self::Rough => "drift hurst vol_of_vol slow_days rho",
            Self::Chain => "rate dividend v0 v1 v2 v3",
        };
        let of_bars = "bars_per_day steps_per_bar periods_per_year student_t jumps jump_size tick";
        let lists = [
            "model vol days spot start noise",
            own,
            if self == Self::Chain { "" } else { of_bars },
        ];
        lists.iter().flat_map(|list| list.split(' ')).any(|name| name == setting)
    }
}

settings! {
    /// Writes simulated bars, or option chains, as CSV that the other commands read
    #[command(allow_negative_numbers = true, after_help = "Examples:
  volkit simulate gbm --days 500 --vol 0.2 -o daily.csv
  volkit simulate exp-ou --days 251 --bars-per-day 78 --fast-days 1.5 --envelope | volkit timescale -
  volkit simulate chain --days 5 | volkit calibrate -
  volkit simulate --fitted model.json --paths 1000 --days 10 -o paths.csv

The default format is CSV, whose column `source` reads `simulated`. The limits are 60,000 days and 5 million bars.")]
    pub struct SimulateFlags as "simulate" {
        /// What to simulate
        #[arg(value_enum, required_unless_present = "fitted")]
        model: Option<ModelName> => by_hand,
        /// In place of a model, draws paths onward from one that `volkit forecast --save` wrote
        #[arg(long, value_name = "FILE", conflicts_with = "model")]
        fitted: Option<PathBuf> => by_hand,
        /// The paths to draw from it [default: 1]
        #[arg(long, value_name = "N", requires = "fitted")]
        paths: Option<usize>,
        /// Annualised volatility, as a fraction [default: 0.2]
        #[arg(long, value_parser = finite)]
        vol: Option<f64>,
        /// Trading days, on weekdays [default: 252; 1 for a chain; a saved model's horizon]
        #[arg(long, value_name = "N")]
        days: Option<usize>,
        /// First price [default: 100, or a saved model's last]
        #[arg(long, value_parser = finite)]
        spot: Option<f64>,
        /// First date [default: 2000-01-03]
        #[arg(long, value_name = "YYYY-MM-DD")]
        start: Option<Date>,
        /// Deviation of an error in each log price [default: 0], or in a chain's volatilities [0.002]
        #[arg(long, value_parser = finite)]
        noise: Option<f64>,
        /// Bars in a day; 78 gives five-minute bars from 09:30 to 16:00 [default: 1]
        #[arg(long, value_name = "N", help_heading = "Bars")]
        bars_per_day: Option<usize>,
        /// Steps of the model in a bar [default: 1, or 26 a day where volatility is random]
        #[arg(long, value_name = "N", help_heading = "Bars")]
        steps_per_bar: Option<usize>,
        /// Trading days in a year [default: 252]
        #[arg(long, value_name = "N", value_parser = finite, help_heading = "Bars")]
        periods_per_year: Option<f64>,
        /// Expected return per year, but for linear and fractional [default: 0]
        #[arg(long, value_parser = finite, help_heading = "Bars")]
        drift: Option<f64>,
        /// Draws shocks from Student's t with this many degrees of freedom
        #[arg(long, value_name = "DOF", value_parser = finite, help_heading = "Bars")]
        student_t: Option<f64>,
        /// Adds this many jumps a day, on average
        #[arg(long, value_name = "PER_DAY", value_parser = finite, help_heading = "Bars")]
        jumps: Option<f64>,
        /// Deviation of a jump in the log price [default: 0.01]
        #[arg(long, value_parser = finite, help_heading = "Bars")]
        jump_size: Option<f64>,
        /// Rounds prices to multiples of this
        #[arg(long, value_parser = finite, help_heading = "Bars")]
        tick: Option<f64>,
        /// Time scale of the fast factor, in trading days [default: 1.5]
        #[arg(long, value_name = "DAYS", value_parser = finite, help_heading = "exp-ou")]
        fast_days: Option<f64>,
        /// Deviation of the fast factor of log volatility [default: 0.26]
        #[arg(long, alias = "nu", value_parser = finite, help_heading = "exp-ou")]
        fast_nu: Option<f64>,
        /// Adds a slow factor with this time scale [default: none, or 60 with --slow-nu; 250 for rough]
        #[arg(long, value_name = "DAYS", value_parser = finite, help_heading = "exp-ou")]
        slow_days: Option<f64>,
        /// Deviation of the slow factor [default: 0.3]
        #[arg(long, value_parser = finite, help_heading = "exp-ou")]
        slow_nu: Option<f64>,
        /// Correlation of the price with its volatility; two-factor and rough have it too [default: 0]
        #[arg(long, value_parser = finite, help_heading = "exp-ou")]
        rho: Option<f64>,
        /// Multiplies volatility by the U-shaped day of the S&P 500 in 1994
        #[arg(long, help_heading = "exp-ou")]
        envelope: bool,
        /// Rate at which volatility returns to --vol, per year [default: 10]
        #[arg(long, value_parser = finite, help_heading = "two-factor")]
        reversion: Option<f64>,
        /// Annualised volatility of the volatility [default: 1]; for rough, that of one day [0.3]
        #[arg(long, value_parser = finite, help_heading = "two-factor")]
        vol_of_vol: Option<f64>,
        /// Change in volatility per year [default: 0.1]
        #[arg(long, value_parser = finite, help_heading = "linear")]
        slope: Option<f64>,
        /// Changes of direction per year [default: 50]
        #[arg(long, alias = "lambda", value_parser = finite, help_heading = "kac")]
        turns: Option<f64>,
        /// Speed; the long-run volatility is vol × speed / √turns [default: 5]
        #[arg(long, value_parser = finite, help_heading = "kac")]
        speed: Option<f64>,
        /// Starts up or down at random, not upward
        #[arg(long, help_heading = "kac")]
        random_start: bool,
        /// Hurst exponent of the returns, between 0 and 1 [default: 0.7]; for rough, of log volatility [0.1]
        #[arg(long, value_parser = finite, help_heading = "fractional")]
        hurst: Option<f64>,
        /// Weight of the last day's squared return [default: 0.08]
        #[arg(long, value_parser = finite, help_heading = "garch")]
        alpha: Option<f64>,
        /// Weight of the last day's variance [default: 0.9]
        #[arg(long, value_parser = finite, help_heading = "garch")]
        beta: Option<f64>,
        /// Further weight of the last day's squared return, if it was a fall [default: 0]
        #[arg(long, value_parser = finite, help_heading = "garch")]
        gamma: Option<f64>,
        /// Continuous interest rate [default: 0.03]
        #[arg(long, value_parser = finite, help_heading = "chain")]
        rate: Option<f64>,
        /// Continuous dividend yield [default: 0]
        #[arg(long, value_parser = finite, help_heading = "chain")]
        dividend: Option<f64>,
        /// The fast factor's V3 [default: 0.0002]
        #[arg(long, value_parser = finite, help_heading = "chain")]
        v3: Option<f64>,
        /// The fast factor's V2 [default: twice V3, which makes --vol the σ* of the reduced form]
        #[arg(long, value_parser = finite, help_heading = "chain")]
        v2: Option<f64>,
        /// The slow factor's V0 [default: 0]
        #[arg(long, value_parser = finite, help_heading = "chain")]
        v0: Option<f64>,
        /// The slow factor's V1 [default: 0]
        #[arg(long, value_parser = finite, help_heading = "chain")]
        v1: Option<f64>,
    }
}

/// What a simulation gives.
#[derive(Clone, Debug)]
pub enum Simulated {
    /// Prices.
    Bars(Box<SimulatedBars>),
    /// Option chains, which are drawn when they are asked for.
    Chains(ChainSimulation),
    /// Paths onward from a saved model.
    Scenarios(Box<Scenarios>),
}

impl SimulateFlags {
    /// The files that the simulation reads.
    #[doc(hidden)]
    pub fn inputs(&self) -> &[PathBuf] {
        self.fitted.as_slice()
    }

    /// Runs the simulation that the flags describe.
    pub fn simulate(&self, seed: u64) -> Result<Simulated, Error> {
        let (given, model) = (given(self), self.model.unwrap_or_default());
        if let Some(path) = &self.fitted {
            let is_stray =
                |name: &&String| !["fitted", "paths", "days", "spot"].contains(&name.as_str());
            if let Some(stray) = given.keys().find(is_stray) {
                return Err(Error::InvalidSetting(format!(
                    "a saved model takes only --paths, --days and --spot, and no {}",
                    stray.replace('_', "-")
                )));
            }
            let model = crate::forecast::read_model(path)?;
            let (days, paths) = (self.days.unwrap_or(model.horizon()), self.paths.unwrap_or(1));
            let drawn = Scenarios::draw(&model, days, paths, self.spot, seed);
            let drawn = drawn.map_err(|error| error.in_file(&path.display().to_string()))?;
            return Ok(Simulated::Scenarios(Box::new(drawn)));
        }
        if let Some(stray) = given.keys().find(|setting| !model.takes(setting)) {
            return Err(Error::InvalidSetting(format!(
                "the model {} has no --{}",
                format_args!("{:?}", flag_text(model)),
                stray.replace('_', "-")
            )));
        }
        let (vol, drift, rho) =
            (self.vol.unwrap_or(0.2), self.drift.unwrap_or(0.0), self.rho.unwrap_or(0.0));
        match model {
            ModelName::Gbm => self.bars(&GeometricBrownian::new(vol).drift(drift), 1, seed),
            ModelName::ExpOu => {
                let mut model = ExpOu::default()
                    .volatility(vol)
                    .drift(drift)
                    .rho(rho)
                    .fast(self.fast_days.unwrap_or(1.5), self.fast_nu.unwrap_or(0.26));
                if self.slow_days.or(self.slow_nu).is_some() {
                    model = model.slow(self.slow_days.unwrap_or(60.0), self.slow_nu.unwrap_or(0.3));
                }
                if self.envelope {
                    model = model.envelope(Envelope::sp500_1994());
                }
                self.bars(&model, STEPS_FOR_RANDOM_VOLATILITY, seed)
            }
            ModelName::TwoFactor => {
                let (reversion, vol_of_vol) =
                    (self.reversion.unwrap_or(10.0), self.vol_of_vol.unwrap_or(1.0));
                let model = TwoFactor::new(self.first_price(), vol)
                    .drift(move |_, _| drift)
                    .volatility_drift(move |sigma, _| reversion * (vol - sigma))
                    .volatility_diffusion(move |sigma, _| vol_of_vol * sigma);
                self.bars(&model.rho(rho), STEPS_FOR_RANDOM_VOLATILITY, seed)
            }
            ModelName::Linear => self.bars(
                &LinearVolatility::new(vol, self.slope.unwrap_or(0.1)).by_time_change(),
                1,
                seed,
            ),
            ModelName::Kac => {
                let model = Kac::new(self.turns.unwrap_or(50.0), self.speed.unwrap_or(5.0))
                    .volatility(vol)
                    .drift(drift);
                self.bars(&if self.random_start { model.random_start() } else { model }, 1, seed)
            }
            ModelName::Fractional => {
                self.bars(&FractionalBrownian::new(self.hurst.unwrap_or(0.7), vol), 1, seed)
            }
            ModelName::Garch => {
                let model = Garch::new(vol, self.alpha.unwrap_or(0.08), self.beta.unwrap_or(0.9))
                    .gamma(self.gamma.unwrap_or(0.0))
                    .drift(drift);
                // The model draws its own fat tails, since they feed its variance.
                let model = self.student_t.into_iter().fold(model, Garch::student_t);
                Self { student_t: None, ..self.clone() }.bars(&model, 1, seed)
            }
            ModelName::Rough => {
                let model = Rough::default().volatility(vol).drift(drift).rho(rho);
                let model = self.hurst.into_iter().fold(model, Rough::hurst);
                let model = self.vol_of_vol.into_iter().fold(model, Rough::nu);
                let model = self.slow_days.into_iter().fold(model, Rough::time_scale);
                self.bars(&model, STEPS_FOR_RANDOM_VOLATILITY, seed)
            }
            ModelName::Chain => {
                let v3 = self.v3.unwrap_or(0.0002);
                let model = Asymptotic::new(vol)
                    .with_fast(self.v2.unwrap_or(2.0 * v3), v3)
                    .with_slow(self.v0.unwrap_or(0.0), self.v1.unwrap_or(0.0));
                let market = Market::new(self.first_price())
                    .with_rate(self.rate.unwrap_or(0.03))
                    .with_dividend(self.dividend.unwrap_or(0.0));
                let chains = self
                    .days
                    .into_iter()
                    .fold(ChainSimulation::new(model, market), ChainSimulation::days);
                let chains = self.start.into_iter().fold(chains, ChainSimulation::start_date);
                Ok(Simulated::Chains(
                    self.noise.into_iter().fold(chains.seed(seed), ChainSimulation::noise),
                ))
            }
        }
    }

    fn first_price(&self) -> f64 {
        self.spot.unwrap_or(100.0)
    }

    /// `steps_per_day` is the fewest that the model needs.
    fn bars(
        &self,
        model: &impl Model,
        steps_per_day: usize,
        seed: u64,
    ) -> Result<Simulated, Error> {
        if self.jump_size.is_some() && self.jumps.is_none() {
            return Err(Error::InvalidSetting("--jump-size needs --jumps".to_owned()));
        }
        let frictions = self.student_t.into_iter().fold(Frictions::default(), Frictions::student_t);
        let frictions = self
            .jumps
            .map_or(frictions, |per_day| frictions.jumps(per_day, self.jump_size.unwrap_or(0.01)));
        let frictions = self.noise.into_iter().fold(frictions, Frictions::noise);
        let frictions =
            self.tick.map_or(frictions, |tick| frictions.tick(tick / self.first_price()));
        let bars_per_day = self.bars_per_day.unwrap_or(1);
        let simulation = Simulation::new(self.days.unwrap_or(252))
            .bars_per_day(bars_per_day)
            .steps_per_bar(
                self.steps_per_bar.unwrap_or(steps_per_day.div_ceil(bars_per_day.max(1))),
            )
            .start_price(self.first_price());
        let simulation = self.start.into_iter().fold(simulation, Simulation::start_date);
        let simulation =
            self.periods_per_year.into_iter().fold(simulation, Simulation::periods_per_year);
        Ok(Simulated::Bars(Box::new(simulation.frictions(frictions).seed(seed).simulate(model)?)))
    }
}
