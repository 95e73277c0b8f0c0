use voldist::{Law, Stable};

use super::{LawFunction, StableLaw};
use crate::result::result;
use crate::{Compute, Error, Section, Subject};

result! {
    /// A function of a stable law at some points.
    pub struct LawValues {
        /// Its values.
        values: Vec<f64>,
        /// The points, or the probabilities of quantiles.
        points: Vec<f64>,
    } and {
        settings: StableLaw,
        function: LawFunction,
        law: Law,
    }
}

impl Subject for (LawFunction, &[f64]) {}

impl Compute<(LawFunction, &[f64])> for StableLaw {
    type Output = LawValues;

    fn compute(&self, (function, points): (LawFunction, &[f64])) -> Result<LawValues, Error> {
        let Self { alpha, beta, scale, location, parameterization } = *self;
        let law = Stable::new(alpha, beta)
            .scale(scale)
            .location(location)
            .parameterization(parameterization)
            .law()?;
        if points.is_empty() || points.iter().any(|point| point.is_nan()) {
            return Err(Error::InvalidSetting("give at least one point, and no NaN".to_owned()));
        }
        let values =
            points.iter().map(|&point| function.at(&law, point)).collect::<Result<Vec<_>, _>>()?;
        Ok(LawValues { values, points: points.to_vec(), settings: self.clone(), function, law })
    }
}

impl StableLaw {
    /// `function` at each of `points`.
    ///
    /// # Errors
    /// If a parameter or a probability is out of its range, or there is no point or one is NaN.
    pub fn run(&self, function: LawFunction, points: &[f64]) -> Result<Section, Error> {
        self.section((function, points))
    }
}
