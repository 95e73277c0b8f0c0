//! The part of the result that says how many time scales there are.

use volnum::Estimate;
use volspec::{DistinctScale, FactorFit, ModelFit, Models, Structure};

use crate::result::{Name, result};

result! {
    /// One factor of log volatility.
    pub struct ScaleFactor {
        /// Its time scale, in trading days.
        days: Estimate,
        /// Its standard deviation.
        nu: Estimate,
        /// Whether it stopped on a bound, so that its values are only limits.
        at_bound: bool,
    }

    /// The comparison of one to four factors and a power law; see [`Models`].
    pub struct ScaleCount {
        /// How well each fits.
        models: Vec<ComparedModel>,
        /// Whether the time scales are distinct.
        #[serde(serialize_with = "structure_name")]
        structure: Structure,
        /// The power law's exponent `H`, unless volatility may be constant.
        power_law_hurst: Option<Estimate>,
        /// Its longest time scale, in trading days.
        power_law_days: Option<Estimate>,
        /// Whether either stopped on a bound.
        power_law_at_bound: bool,
        /// The test of one time scale, if it was asked for.
        near: Option<NearScale> => borrowed,
    }

    /// How well one model fits the periodogram.
    pub struct ComparedModel {
        /// From `1-factor` to `4-factor`, or `power-law`.
        model: Name,
        /// Akaike's information criterion. Lower is better, and only differences have a meaning.
        aic: f64,
        /// The chance of so poor a fit, if the model is true.
        misfit_p_value: f64,
        /// Whether the search converged.
        converged: bool,
    } and {
        fitted_power: Vec<f64>,
    }

    /// Whether one time scale stands out from a continuum; see [`DistinctScale`].
    pub struct NearScale {
        /// The time scale, in trading days.
        days: f64,
        /// The variance of log volatility there, beyond the continuum's.
        variance: Estimate,
        /// The chance that a continuum alone shows as much.
        p_value: f64,
        /// The share of simulated continua in which three factors put one within a factor of two.
        look_alikes: f64,
        /// Whether the fits converged.
        converged: bool,
    }
}

fn structure_name<S: serde::Serializer>(
    structure: &Structure,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(match structure {
        Structure::Constant => "none",
        Structure::OneScale => "one",
        Structure::Distinct => "distinct",
        Structure::Continuum => "continuum",
        _ => "undecided",
    })
}

impl ScaleFactor {
    pub(super) fn new(factor: &FactorFit, row_days: f64) -> Self {
        Self { days: factor.days().scaled(row_days), nu: factor.nu(), at_bound: factor.at_bound() }
    }
}

impl ScaleCount {
    pub(super) fn new(models: &Models, row_days: f64, near: Option<(f64, DistinctScale)>) -> Self {
        const NAMES: [Name; 5] = ["1-factor", "2-factor", "3-factor", "4-factor", "power-law"];
        let compared = |(model, fit): (Name, &ModelFit)| ComparedModel {
            model,
            aic: fit.aic(),
            misfit_p_value: fit.misfit_p_value(),
            converged: fit.converged(),
            fitted_power: fit.fitted_power().to_vec(),
        };
        let varies = models.structure() != Structure::Constant;
        Self {
            models: NAMES.into_iter().zip(models.fits()).map(compared).collect(),
            structure: models.structure(),
            power_law_hurst: varies.then(|| models.hurst()),
            power_law_days: varies.then(|| models.longest_days().scaled(row_days)),
            power_law_at_bound: varies && models.power_law_at_bound(),
            near: near.map(|(days, test)| NearScale {
                days,
                variance: test.variance(),
                p_value: test.p_value(),
                look_alikes: test.look_alikes(),
                converged: test.converged(),
            }),
        }
    }
}
