use volcore::Interval;
use volio::{Aspect, Dataset};
use volnum::{derive_seed, rank_test, replicate, stats};

use super::measure::Measurement;
use super::models::{self, Fit};
use super::sample::Sample;
use super::{Fact, Facts, FactsModel};
use crate::result::{as_object, result};
use crate::settings::flag_text;
use crate::subject::periods_are_days;
use crate::{Compute, Error, PointEstimate};

/// A model is rejected at a p-value of this or less.
const LEVEL: f64 = 0.05;
/// With fewer paths, none would lie outside a 95% band on each side.
const FEWEST_PATHS: usize = 39;
const MOST_PATHS: usize = 100_000;

result! {
    /// The stylised facts of a series, against those of each fitted model's simulations.
    pub struct FactTests {
        /// Each fact, with each model's band.
        facts: Vec<FactTest>,
        /// Each model's fit, and its test on all the facts together.
        models: Vec<ModelVerdict>,
        /// The returns that were measured.
        returns: usize,
        /// The returns behind one value of volatility.
        block: usize,
    } and {
        paths: usize,
        every: Option<Interval>,
        is_intraday: bool,
        rows_are_days: bool,
        halted: usize,
        idle_slots: usize,
        zero_share: f64,
        flaws: Vec<String>,
    }

    /// One fact of the data and of each model.
    pub struct FactTest {
        /// Which fact.
        fact: Fact,
        /// Its value in the data, unless the series is too short for it.
        observed: Option<f64>,
        /// Its band under each model.
        models: Vec<FactBand>,
    }

    /// One fact across one model's paths. All is `None` if the fact or the model went untested.
    pub struct FactBand {
        /// The model.
        model: FactsModel,
        /// The median of the paths.
        median: Option<f64>,
        /// The lower end of their central 95%.
        low: Option<f64>,
        /// The upper end.
        high: Option<f64>,
        /// Whether the observed value lies between the two.
        reproduces: Option<bool>,
    }

    /// One model against all the facts at once.
    pub struct ModelVerdict {
        /// The model.
        model: FactsModel,
        /// Whether the p-value is above 5%; `None` if the model could not be fitted or simulated.
        consistent: Option<bool>,
        /// The chance that a path of the fitted model has as extreme a fact as the data's most extreme.
        p_value: Option<f64>,
        /// The fitted parameters, named as `volkit simulate` names them, and `dof` for the degrees
        /// of freedom of Student's shocks. One on a bound may lack an error bar.
        #[serde(serialize_with = "as_object")]
        parameters: Vec<(String, PointEstimate)>,
        /// What stopped on a bound of the search.
        at_bound: Vec<String>,
        /// Whether the fit converged.
        converged: bool,
        /// The paths that were measured.
        paths: usize,
    } and {
        /// Why the model went untested.
        failure: Option<String>,
        stationary: bool,
    }
}

/// What every model is held against.
struct Trial {
    sample: Sample,
    measurement: Measurement,
    returns: Vec<f64>,
    observed: [(Fact, Option<f64>); 6],
}

/// The facts that could be measured.
fn measured(facts: [(Fact, Option<f64>); 6]) -> Vec<f64> {
    facts.into_iter().filter_map(|(_, value)| value).collect()
}

impl Trial {
    /// The verdict, and the measured facts of each path. There are no paths if the model went untested.
    fn test(&self, model: FactsModel, count: usize, seed: u64) -> (ModelVerdict, Vec<Vec<f64>>) {
        let seed = derive_seed(seed, &flag_text(model));
        let untested = ModelVerdict {
            model,
            consistent: None,
            p_value: None,
            parameters: Vec::new(),
            at_bound: Vec::new(),
            converged: false,
            paths: 0,
            failure: None,
            stationary: true,
        };
        let Fit { process, parameters, at_bound, converged, stationary } =
            match models::fit(model, &self.sample, &self.returns, derive_seed(seed, "fit")) {
                Ok(fit) => fit,
                Err(error) => {
                    let failure = Some(format!("its fit failed: {error}"));
                    return (ModelVerdict { failure, ..untested }, Vec::new());
                }
            };
        let fitted = ModelVerdict { parameters, at_bound, converged, stationary, ..untested };
        let paths = replicate(seed, count, |_, stream| {
            self.measurement.facts(&process.draw(&self.sample, stream)?).map(measured)
        });
        let paths: Vec<Vec<f64>> = paths.into_iter().flatten().collect();
        if 10 * paths.len() < 9 * count {
            let failure = Some(format!("{} of its {count} paths explode", count - paths.len()));
            return (ModelVerdict { failure, ..fitted }, Vec::new());
        }
        let p_value = rank_test::joint_p_value(&measured(self.observed), &paths);
        let (consistent, p_value) = (Some(p_value > LEVEL), Some(p_value));
        (ModelVerdict { consistent, p_value, paths: paths.len(), ..fitted }, paths)
    }
}

impl FactBand {
    fn new(model: FactsModel, observed: Option<f64>, simulated: &[f64]) -> Self {
        let observed = observed.filter(|_| !simulated.is_empty());
        let band = observed.map(|_| stats::quantiles(simulated, [0.5, 0.025, 0.975]));
        let [median, low, high] = [0, 1, 2].map(|index| band.map(|band| band[index]));
        let reproduces =
            observed.zip(band).map(|(value, [_, low, high])| (low..=high).contains(&value));
        Self { model, median, low, high, reproduces }
    }
}

impl Facts {
    /// The models that were asked for, each once.
    fn models(&self) -> Vec<FactsModel> {
        let asked = if self.model.is_empty() { &FactsModel::ALL[..] } else { &self.model };
        let firsts = asked.iter().enumerate().filter(|(at, model)| !asked[..*at].contains(model));
        firsts.map(|(_, model)| *model).collect()
    }
}

impl Compute<&Dataset> for Facts {
    type Output = FactTests;

    fn compute(&self, data: &Dataset) -> Result<FactTests, Error> {
        if !(FEWEST_PATHS..=MOST_PATHS).contains(&self.paths) {
            return Err(Error::InvalidSetting(format!(
                "--paths is {}, but must be from {FEWEST_PATHS} to {MOST_PATHS}",
                self.paths
            )));
        }
        let sample = Sample::new(data, self.every)?;
        let (measurement, returns) = (Measurement::new(&sample), sample.observed()?);
        let trial = Trial { observed: measurement.facts(&returns)?, sample, measurement, returns };
        let test = |model| trial.test(model, self.paths, self.seed);
        let (models, paths): (Vec<_>, Vec<_>) = self.models().into_iter().map(test).unzip();

        let (mut facts, mut column) = (Vec::new(), 0);
        for (fact, observed) in trial.observed {
            let band = |(verdict, paths): (&ModelVerdict, &Vec<Vec<f64>>)| {
                let simulated: Vec<f64> = paths.iter().map(|path| path[column]).collect();
                FactBand::new(verdict.model, observed, &simulated)
            };
            let models = models.iter().zip(&paths).map(band).collect();
            facts.push(FactTest { fact, observed, models });
            column += usize::from(observed.is_some());
        }
        let Trial { sample, returns, .. } = trial;
        Ok(FactTests {
            facts,
            models,
            returns: returns.len(),
            block: sample.block(),
            paths: self.paths,
            every: sample.every,
            is_intraday: sample.slots() > 1,
            rows_are_days: sample.slots() > 1 || periods_are_days(data),
            halted: sample.halted,
            idle_slots: sample.idle_slots,
            zero_share: sample.zero_share,
            flaws: data.warnings(&[Aspect::Closes, Aspect::Clock]),
        })
    }
}
