//! How many time scales: one to four factors, against a power law.

use volnum::Estimate;

use crate::bands::{Bands, Mixture};
use crate::error::require_setting;
use crate::whittle::{PROOF, one_sided};
use crate::{Error, FactorFit, TimeScales};

const MOST_FACTORS: usize = 4;
/// The lead in Akaike's criterion by which factors beat the power law, or lose to it.
const LEAD: f64 = 4.0;

/// Whether the spectrum of volatility has distinct time scales.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Structure {
    /// Constant volatility is not rejected.
    Constant,
    /// One factor is enough, and the power law that fits as well is close to one: its `H` is above ¼.
    OneScale,
    /// Two or more factors fit better than a power law, by 4 or more in Akaike's criterion.
    Distinct,
    /// A power law fits better than any number of factors, by as much.
    Continuum,
    /// The factors and a power law fit about equally well.
    Undecided,
}

/// How well one model fits the periodogram.
#[derive(Clone, Debug)]
pub struct ModelFit {
    factors: Option<usize>,
    aic: f64,
    misfit_p_value: f64,
    converged: bool,
    fitted_power: Vec<f64>,
}

impl ModelFit {
    /// The number of factors, or `None` for the power law.
    pub fn factors(&self) -> Option<usize> {
        self.factors
    }

    /// Akaike's information criterion. Lower is better, and only differences have a meaning.
    pub fn aic(&self) -> f64 {
        self.aic
    }

    /// The chance of a periodogram this far from the fit, if the model is true.
    pub fn misfit_p_value(&self) -> f64 {
        self.misfit_p_value
    }

    /// Whether the gradient puts the maximum within a tenth of a standard error.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// The density that the fit expects at each of [`TimeScales::frequencies`].
    pub fn fitted_power(&self) -> &[f64] {
        &self.fitted_power
    }
}

/// The fits of one to four factors and of a power law to one periodogram; see [`TimeScales::models`].
///
/// The power law is `(ω² + α²)^−(H + ½)`: a continuum of time scales, from the shortest that the
/// blocks can show up to `1/α`. It is the spectrum of rough volatility with the exponent `H`.
#[derive(Clone, Debug)]
pub struct Models {
    fits: Vec<ModelFit>,
    bands: Bands,
    /// The best fit with each number of factors, from none.
    mixtures: Vec<Mixture>,
    power_law: (Bands, Mixture),
    hurst: Estimate,
    per_day: usize,
}

impl TimeScales {
    /// Fits three and four factors and a power law too, and compares all five.
    pub fn models(&self) -> Models {
        let (bands, per_day) = (self.bands.clone(), self.blocks_per_day());
        let mut mixtures = self.mixtures.clone();
        while mixtures.len() <= MOST_FACTORS {
            mixtures.push(bands.add_factor(&mixtures[mixtures.len() - 1]));
        }
        let continuum = bands.for_power_law(bands.scales()[0], None);
        let power_law = continuum.power_law();
        let fit = |factors, bands: &Bands, best: &Mixture| ModelFit {
            factors,
            aic: best.aic(),
            misfit_p_value: bands.misfit_p_value(best),
            converged: best.converged,
            fitted_power: one_sided(&bands.model(best), per_day),
        };
        let fits = (1..=MOST_FACTORS).map(|count| fit(Some(count), &bands, &mixtures[count]));
        let fits = fits.chain([fit(None, &continuum, &power_law)]).collect();
        let hurst = continuum.profile(&power_law, 3);
        Models { hurst, fits, bands, mixtures, power_law: (continuum, power_law), per_day }
    }
}

impl Models {
    /// The fits of one, two, three and four factors, and then that of the power law.
    pub fn fits(&self) -> &[ModelFit] {
        &self.fits
    }

    /// How many factors the sample supports, from 0 to 4. Each must gain a likelihood ratio of 9.2,
    /// which one that is not there does in under one sample in a hundred.
    pub fn supported_factors(&self) -> usize {
        let cost = |count: &usize| 2.0 * self.mixtures[*count].loss + PROOF * *count as f64;
        (0..=MOST_FACTORS).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0)
    }

    /// Whether those factors are distinct scales, or only a summary of a continuum.
    pub fn structure(&self) -> Structure {
        let best = self.mixtures[1..].iter().map(Mixture::aic).fold(f64::INFINITY, f64::min);
        match (self.supported_factors(), self.power_law.1.aic() - best) {
            (0, _) => Structure::Constant,
            (_, lead) if lead <= -LEAD => Structure::Continuum,
            (1, _) if self.hurst.low() > 0.25 => Structure::OneScale,
            (1, _) => Structure::Undecided,
            (_, lead) if lead >= LEAD => Structure::Distinct,
            _ => Structure::Undecided,
        }
    }

    /// The best fit with `count` factors, fastest first, with intervals from the profile likelihood.
    ///
    /// # Errors
    /// Unless `count` is from 1 to 4.
    pub fn factors(&self, count: usize) -> Result<Vec<FactorFit>, Error> {
        let valid = (1..=MOST_FACTORS).contains(&count);
        require_setting(valid, "factors", count as f64, "from 1 to 4")?;
        let (bands, best) = (&self.bands, &self.mixtures[count]);
        let profile = |index| bands.profile(best, index);
        let factor = |place| FactorFit::of(bands, best, 1 + 2 * place, self.per_day, profile);
        Ok((0..count).map(factor).collect())
    }

    /// The power law's `H`. It and its interval stop at −0.45 and at 0.49, which is one factor.
    pub fn hurst(&self) -> Estimate {
        self.hurst
    }

    /// The power law's longest scale `1/α`, in trading days. It stops at the sample's length.
    pub fn longest_days(&self) -> Estimate {
        self.power_law.0.profile(&self.power_law.1, 2).map(|log| log.exp() / self.per_day as f64)
    }

    /// Whether either of those stopped at an end of its range.
    pub fn power_law_at_bound(&self) -> bool {
        [2, 3].iter().any(|index| self.power_law.0.at_bound(&self.power_law.1, *index))
    }
}
