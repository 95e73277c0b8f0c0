use volnum::{Estimate, stats};

use crate::{Dependence, Error, Family, Law};

/// One parameter of a fitted law.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub(super) name: &'static str,
    pub(super) value: f64,
    pub(super) estimate: Option<Estimate>,
    pub(super) fixed: bool,
    pub(super) at_bound: bool,
}

impl Parameter {
    /// Its name, as [`Family`] lists them.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its value.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The value with its error bar. A parameter that was fixed, or ended at a bound, has none.
    pub fn estimate(&self) -> Option<Estimate> {
        self.estimate
    }

    /// Whether the search ended at an end of its range. At `α = 2` this holds for `β` too, which
    /// then has no effect and reads 0.
    pub fn at_bound(&self) -> bool {
        self.at_bound
    }
}

/// A law fitted by [`MaximumLikelihood`](crate::MaximumLikelihood).
#[derive(Clone, Debug)]
pub struct LawFit {
    pub(super) family: Family,
    pub(super) law: Law,
    pub(super) parameters: Vec<Parameter>,
    pub(super) log_densities: Vec<f64>,
    pub(super) converged: bool,
    pub(super) dependence: Dependence,
}

impl LawFit {
    /// The family that was fitted.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The fitted law.
    pub fn law(&self) -> &Law {
        &self.law
    }

    /// Every parameter, fixed ones included.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The parameter of this name.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// How many parameters were searched over.
    pub fn fitted_parameters(&self) -> usize {
        self.parameters.iter().filter(|parameter| !parameter.fixed).count()
    }

    /// The log density of each value, in their order and their own unit.
    pub fn log_densities(&self) -> &[f64] {
        &self.log_densities
    }

    /// The sum of [`LawFit::log_densities`]. It can be compared between all families.
    pub fn log_likelihood(&self) -> f64 {
        self.log_densities.iter().sum()
    }

    /// Akaike's criterion, `2k − 2 ln L`: lower is better.
    pub fn aic(&self) -> f64 {
        2.0 * (self.fitted_parameters() as f64 - self.log_likelihood())
    }

    /// Whether the gradient puts the maximum within a tenth of a standard error.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// Whether any parameter ended at a bound.
    pub fn at_bound(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.at_bound)
    }

    /// The rival's AIC less this fit's, with Vuong's (1989) error under this fit's [`Dependence`].
    /// An interval above zero says that this law fits better, beyond chance. The error is rough
    /// when one family holds the other, or when a few values decide the matter.
    ///
    /// # Errors
    /// [`Error::DifferentSamples`] if the fits are not of equally many values.
    pub fn aic_advantage(&self, rival: &Self) -> Result<Estimate, Error> {
        let (count, rival_count) = (self.log_densities.len(), rival.log_densities.len());
        if count != rival_count {
            return Err(Error::DifferentSamples(count, rival_count));
        }
        let gains: Vec<f64> = self
            .log_densities
            .iter()
            .zip(&rival.log_densities)
            .map(|(a, b)| 2.0 * (a - b))
            .collect();
        let std_error = stats::std_dev(&gains) * (count as f64).sqrt();
        Ok(self.dependence.estimate(rival.aic() - self.aic(), std_error, &gains))
    }
}
