//! Fits each model to a sample, and draws paths from the fit.

use volcast::{Fitted, GarchProcess};
use volcore::clustering;
use volnum::simulated_moments::{self, MomentFit, Unknown};
use volnum::{Estimate, Stream};
use volsim::{ExpOu, Frictions, GeometricBrownian, Grid, Model, Rough};
use volspec::{Evidence, FactorFit, Whittle};

use super::FactsModel;
use super::sample::Sample;
use crate::{Error, PointEstimate};

/// No fact depends on the level of volatility, so every path has this one.
const VOLATILITY: f64 = 0.2;
/// At this many degrees of freedom the shocks are as good as normal.
pub(super) const MOST_DOF: f64 = 500.0;

/// A model with its parameters.
pub(super) enum Process {
    Constant,
    DailyGarch(GarchProcess),
    IntradayGarch(volsim::Garch),
    ExpOu(ExpOu, Frictions),
    Rough(Rough, Frictions),
}

impl Process {
    /// One path, with the sample's gaps and treatment.
    pub(super) fn draw(&self, sample: &Sample, stream: &mut Stream) -> Result<Vec<f64>, Error> {
        let grid = Grid::days(sample.days(), sample.slots());
        let path = match self {
            Self::DailyGarch(model) => {
                return sample.prepare(model.simulate(sample.days(), stream)?);
            }
            Self::Constant => GeometricBrownian::new(VOLATILITY).simulate(grid, stream)?,
            Self::IntradayGarch(model) => model.simulate(grid, stream)?,
            Self::ExpOu(model, shocks) => shocks.apply(model.simulate(grid, stream)?, stream)?,
            Self::Rough(model, shocks) => shocks.apply(model.simulate(grid, stream)?, stream)?,
        };
        sample.prepare(path.log_returns().iter().copied())
    }
}

pub(super) struct Fit {
    pub(super) process: Process,
    pub(super) parameters: Vec<(String, PointEstimate)>,
    pub(super) at_bound: Vec<String>,
    pub(super) converged: bool,
    pub(super) stationary: bool,
}

/// Fits `model` to `sample`, whose prepared returns are `observed`.
pub(super) fn fit(
    model: FactsModel,
    sample: &Sample,
    observed: &[f64],
    seed: u64,
) -> Result<Fit, Error> {
    let matching = |within_days| Matching { sample, observed, within_days, seed };
    match model {
        FactsModel::Constant => Ok(Fit {
            process: Process::Constant,
            parameters: Vec::new(),
            at_bound: Vec::new(),
            converged: true,
            stationary: true,
        }),
        FactsModel::Garch if sample.slots() == 1 => daily_garch(sample),
        FactsModel::Garch => matching(false).garch(),
        FactsModel::ExpOu => matching(true).exp_ou(),
        FactsModel::Rough => matching(true).rough(),
    }
}

/// On daily returns GARCH has a likelihood.
fn daily_garch(sample: &Sample) -> Result<Fit, Error> {
    let fit = volcast::Garch::gjr().student().fit_returns(&sample.daily_returns())?;
    let summary = fit.summary();
    let named = |name: &str| Some((name.to_owned(), PointEstimate::of(summary.parameter(name)?)));
    Ok(Fit {
        process: Process::DailyGarch(fit.process()),
        parameters: ["alpha", "gamma", "beta", "dof"].into_iter().filter_map(named).collect(),
        at_bound: summary.at_bound().to_vec(),
        converged: summary.converged(),
        stationary: summary.stationary(),
    })
}

/// A parameter, and the scale on which it is sought.
#[derive(Clone, Copy)]
struct Parameter {
    name: &'static str,
    unknown: Unknown,
    from_search: fn(f64) -> f64,
}

impl Parameter {
    fn linear(name: &'static str, start: f64, bounds: [f64; 2]) -> Self {
        Self { name, unknown: Unknown { start, bounds }, from_search: |x| x }
    }

    fn logarithmic(name: &'static str, start: f64, bounds: [f64; 2]) -> Self {
        Self { from_search: f64::exp, ..Self::linear(name, start.ln(), bounds.map(f64::ln)) }
    }

    fn rho(start: f64) -> Self {
        Self::linear("rho", start, [-0.99, 0.99])
    }

    /// Student's degrees of freedom, by their inverse.
    fn dof() -> Self {
        Self { from_search: f64::recip, ..Self::linear("dof", 0.08, [MOST_DOF.recip(), 0.45]) }
    }
}

/// Fits by the method of simulated moments.
struct Matching<'a> {
    sample: &'a Sample,
    observed: &'a [f64],
    /// Whether the model's volatility moves within a day. If not, it is fitted to blocks of a day:
    /// clustering that it cannot have would otherwise drive its parameters to their bounds.
    within_days: bool,
    seed: u64,
}

impl Matching<'_> {
    fn moments(&self, returns: &[f64]) -> Result<Vec<f64>, Error> {
        let block = self.sample.block();
        if !self.within_days {
            let day = self.sample.slots().min(returns.len() / clustering::FEWEST_BLOCKS);
            return Ok(clustering::moments(returns, day.max(block))?);
        }
        let mut moments = clustering::moments(returns, block)?;
        moments.push(clustering::within_block(returns, block)?);
        Ok(moments)
    }

    /// `process` takes the values of `parameters`, in their order.
    fn fit(
        &self,
        parameters: &[Parameter],
        process: impl Fn(&[f64]) -> Process + Sync,
    ) -> Result<(Fit, MomentFit), Error> {
        let unknowns: Vec<Unknown> = parameters.iter().map(|parameter| parameter.unknown).collect();
        let observed = self.moments(self.observed)?;
        let found = simulated_moments::fit(&unknowns, &observed, self.seed, |point, stream| {
            let returns = process(&values(parameters, point)).draw(self.sample, stream).ok()?;
            self.moments(&returns).ok()
        })?;
        let mut fit = Fit {
            process: process(&values(parameters, &found.point())),
            parameters: Vec::new(),
            at_bound: Vec::new(),
            converged: found.converged(),
            stationary: true,
        };
        for (index, Parameter { name, from_search, .. }) in parameters.iter().enumerate() {
            let (estimate, at_bound) = (found.parameter(index, from_search), found.at_bound(index));
            let estimate = PointEstimate::new(estimate.value(), (!at_bound).then_some(estimate));
            fit.parameters.push((name.to_string(), estimate));
            fit.at_bound.extend(at_bound.then(|| name.to_string()));
        }
        Ok((fit, found))
    }

    /// The likelihood of daily returns alone would ignore most of what intraday ones say.
    fn garch(&self) -> Result<Fit, Error> {
        // Every point within these bounds is a stationary model with no negative weight.
        let parameters = [
            Parameter::logarithmic("alpha + gamma / 2", 0.08, [0.002, 0.5]),
            Parameter::linear("asymmetry", 0.0, [-1.0, 1.0]),
            Parameter::logarithmic("1 - persistence", 0.03, [0.001, 0.5]),
            Parameter::dof(),
        ];
        let weights = |values: &[f64]| {
            let (response, asymmetry, decay) = (values[0], values[1], values[2]);
            [response * (1.0 - asymmetry), 2.0 * response * asymmetry, 1.0 - decay - response]
        };
        let (mut fit, found) = self.fit(&parameters, |values| {
            let [alpha, gamma, beta] = weights(values);
            let model = volsim::Garch::new(VOLATILITY, alpha, beta.max(0.0));
            Process::IntradayGarch(model.gamma(gamma.max(-alpha)).student_t(values[3]))
        })?;
        for (index, name) in ["alpha", "gamma", "beta"].into_iter().enumerate() {
            let weight = found.estimate(|point| weights(&values(&parameters, point))[index]);
            fit.parameters[index] = (name.to_owned(), PointEstimate::of(weight));
        }
        // At an end of the asymmetry, either a rise or a fall has no weight.
        if let Some(name) = fit.at_bound.iter_mut().find(|name| *name == "asymmetry") {
            *name = if found.point()[1] > 0.0 { "alpha" } else { "alpha + gamma" }.to_owned();
        }
        Ok(fit)
    }

    /// Whittle's likelihood chooses the number of factors, and gives the start.
    fn exp_ou(&self) -> Result<Fit, Error> {
        let panel = self.sample.panel.view();
        let mut start = Whittle::default().fit(panel)?;
        if start.evidence() == Evidence::Undecided {
            start = Whittle::default().factors(2).fit(panel)?;
        }
        let (shortest, longest) = ((self.sample.slots() as f64).recip(), self.sample.days() as f64);
        let factor = |names: [&'static str; 2], start: FactorFit, days: [f64; 2]| {
            [
                Parameter::logarithmic(names[0], start.days().value(), days),
                Parameter::linear(names[1], start.nu().value(), [0.0, 1.5]),
            ]
        };
        let rho = start.rho().as_ref().map_or(0.0, Estimate::value).clamp(-0.7, 0.7);
        let fast = |longest| factor(["fast_days", "fast_nu"], start.fast(), [shortest, longest]);
        let mut parameters = match start.slow() {
            None => fast(longest).to_vec(),
            Some(slow) => {
                // Each factor keeps to its own side of a border, so that the two cannot swap.
                let [fast_days, slow_days] = [start.fast(), slow].map(|f| f.days().value());
                let border = (fast_days * slow_days).sqrt().max(3.0 * fast_days);
                let border = border.clamp(3.0 * shortest, longest / 3.0);
                [fast(border), factor(["slow_days", "slow_nu"], slow, [border, longest])].concat()
            }
        };
        parameters.extend([Parameter::rho(rho), Parameter::dof()]);
        let fitted = self.fit(&parameters, |values| {
            let (factors, rest) = values.split_at(values.len() - 2);
            let model = ExpOu::default().volatility(VOLATILITY).rho(rest[0]);
            let model = model.fast(factors[0], factors[1]);
            let model = if let [_, _, days, nu] = *factors { model.slow(days, nu) } else { model };
            Process::ExpOu(model, Frictions::default().student_t(rest[1]))
        });
        Ok(fitted?.0)
    }

    fn rough(&self) -> Result<Fit, Error> {
        // With a time scale of a day or two, this model would be the exponential OU under another
        // name. One beyond half the sample cannot be told from a longer one.
        let longest = (0.5 * self.sample.days() as f64).clamp(20.0, 2500.0);
        let parameters = [
            Parameter::linear("hurst", 0.15, [0.01, 0.5]),
            Parameter::logarithmic("vol_of_vol", 0.25, [0.01, 1.5]),
            Parameter::logarithmic("slow_days", (0.7 * longest).min(250.0), [10.0, longest]),
            Parameter::rho(0.0),
            Parameter::dof(),
        ];
        let fitted = self.fit(&parameters, |values| {
            let model = Rough::default().volatility(VOLATILITY).step_means();
            let model = model.hurst(values[0].min(0.5)).nu(values[1]).time_scale(values[2]);
            Process::Rough(model.rho(values[3]), Frictions::default().student_t(values[4]))
        });
        Ok(fitted?.0)
    }
}

/// The parameters at a point of the search.
fn values(parameters: &[Parameter], point: &[f64]) -> Vec<f64> {
    parameters.iter().zip(point).map(|(parameter, x)| (parameter.from_search)(*x)).collect()
}
