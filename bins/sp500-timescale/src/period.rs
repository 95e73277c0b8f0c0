//! One year of prices with the recipe's fits, and how a fit is reported.

use volcore::EnvelopeFit;
use volio::{Aspect, Dataset};
use volnum::Estimate;
use volsim::ExpOu;
use volspec::{FactorFit, LorentzianFit, VariogramFit};
use volstudy::study::{Claim, Input, Outcome};
use volstudy::{Cell, Error};

use crate::sample::{METHOD, Sample, Sampling};

/// The longest lags of table 2, in days.
pub const LONGEST_LAGS: std::ops::RangeInclusive<usize> = 3..=10;
pub const AT_BOUND: &str = "the fit stopped at a bound";

/// A year of prices, put through the paper's recipe.
pub struct Period {
    pub data: Dataset,
    pub input: Input,
    pub sample: Sample,
    pub variogram: VariogramFit,
    pub spectrum: LorentzianFit,
    pub envelope: EnvelopeFit,
}

impl Period {
    pub fn new((data, input): (Dataset, Input), outcome: &mut Outcome) -> Result<Self, Error> {
        let (panel, incomplete) = Sample::panel(&data, Sampling::Averaged(5))?;
        let sample = Sample::of(&panel)?;
        input.require_days(sample.days(), 90)?;
        let variogram = sample.recipe().fit_variogram(&sample.values)?;
        let spectrum = sample.recipe().fit_spectrum(&sample.values)?;
        let sizes: Vec<f64> = sample.profile()?.sizes().iter().map(Estimate::value).collect();
        outcome.warn(
            data.warnings(&[Aspect::Closes, Aspect::Clock])
                .iter()
                .map(|warning| format!("{}: {warning}", input.name())),
        );
        outcome.note(METHOD, format!(
            "{}: {} days of {} fluctuations, with σ̄ = {:.4}. Nights are left out, and so are {incomplete} days without a whole session. \
             {} fluctuations are zero, and have no logarithm: each takes half the first percentile of the other sizes.",
            input.name(),
            sample.days(),
            sample.per_day,
            sample.volatility(),
            variogram.zero_returns()
        ));
        Ok(Self { envelope: EnvelopeFit::fit(&sizes)?, data, input, sample, variogram, spectrum })
    }

    /// The paper's model, with the parameters that its recipe finds here.
    pub fn calibrated(&self) -> ExpOu {
        let (factor, slots) = (self.variogram.factor(), self.sample.per_day);
        let envelope: Vec<f64> = (0..slots)
            .map(|slot| self.envelope.at((slot as f64 + 0.5) / slots as f64).max(0.0))
            .collect();
        let model = ExpOu::default()
            .volatility(self.sample.volatility())
            .fast(factor.days().value(), factor.nu().value());
        model.envelope(volsim::Envelope::slots(&envelope))
    }

    /// The time scale with each of [`LONGEST_LAGS`].
    pub fn by_longest_lag(&self) -> Vec<Option<Estimate>> {
        let fit =
            |days| self.sample.recipe().max_lag_days(days).fit_variogram(&self.sample.values).ok();
        LONGEST_LAGS.map(|days| Some(fit(days)?.factor().days())).collect()
    }
}

pub fn fit_row(name: &str, factor: FactorFit, paper: Option<f64>) -> [Cell; 5] {
    [name.into(), factor.days().into(), factor.nu().into(), paper.into(), factor.at_bound().into()]
}

/// Judges a time scale that the paper gives without an error.
pub fn time_scale_claim(claim: Claim, paper: f64, factor: FactorFit) -> Claim {
    claim.number(paper, factor.days()).untested_if(factor.at_bound(), AT_BOUND)
}
