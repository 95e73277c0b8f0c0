//! One year of prices with the recipe's fits, and how a fit is reported.

use volcore::EnvelopeFit;
use volio::{Aspect, Dataset};
use volnum::Estimate;
use volsim::ExpOu;
use volspec::{FactorFit, LorentzianFit, VariogramFit};
use volstudy::study::{self, Claim, Input, Outcome};
use volstudy::{Cell, Error};

use crate::sample::{METHOD, Sample, Sampling};

/// The longest lags of table 2, in days.
pub const LONGEST_LAGS: std::ops::RangeInclusive<usize> = 3..=10;
const NO_RISE: &str = "the variogram does not rise, so the recipe finds no time scale";
pub const AT_BOUND: &str = "the fit stopped at a bound";

pub const DAYS_UNIT: &str = "trading days";

/// A year of prices, put through the paper's recipe.
pub struct Period {
    pub data: Dataset,
    pub input: Input,
    pub sample: Sample,
    /// `None` if the variogram does not rise.
    pub variogram: Option<VariogramFit>,
    pub spectrum: LorentzianFit,
    pub envelope: EnvelopeFit,
}

impl Period {
    pub fn new((data, input): (Dataset, Input), outcome: &mut Outcome) -> Result<Self, Error> {
        let (panel, incomplete) = Sample::panel(&data, Sampling::Averaged(5))?;
        let sample = Sample::of(&panel)?;
        input.require_days(sample.days(), 90)?;
        let variogram = rising(sample.recipe().fit_variogram(&sample.values))?;
        let spectrum = sample.recipe().fit_spectrum(&sample.values)?;
        let sizes: Vec<f64> = sample.profile()?.sizes().iter().map(Estimate::value).collect();
        outcome.warn(
            data.warnings(&[Aspect::Closes, Aspect::Clock])
                .iter()
                .map(|warning| format!("{}: {warning}", input.name())),
        );
        outcome.warn(data.session().and_then(study::round_the_clock).map(|_| format!(
            "{}: this market trades round the clock, and the recipe leaves in the cycle of its busy and quiet hours, which can pass for a time scale of a few hours; the likelihood fit below removes it",
            input.name()
        )));
        outcome.note(METHOD, format!(
            "{}: {} days of {} fluctuations, with σ̄ = {:.4}. Nights are left out, and so are {incomplete} days without a whole session. \
             {} fluctuations are zero, and have no logarithm: each takes half the first percentile of the other sizes.",
            input.name(),
            sample.days(),
            sample.per_day,
            sample.volatility(),
            spectrum.zero_returns()
        ));
        Ok(Self { envelope: EnvelopeFit::fit(&sizes)?, data, input, sample, variogram, spectrum })
    }

    /// The recipe's factor, if it finds one.
    pub fn factor(&self) -> Option<FactorFit> {
        self.variogram.as_ref().map(VariogramFit::factor)
    }

    /// Judges a fit's `factor` by `test`, which holds only if volatility has a time scale at all.
    pub fn judge(
        &self,
        claim: Claim,
        factor: Option<FactorFit>,
        test: impl Fn(Claim, FactorFit) -> Claim,
    ) -> Claim {
        let claim = claim.no_effect_model(
            "constant volatility, which has no time scale",
            self.sample.clusters(),
        );
        match factor {
            Some(factor) => test(claim, factor),
            None => claim.inconclusive_if(true, NO_RISE),
        }
    }

    /// Judges a time scale, with the paper's error if it gives one.
    pub fn time_scale(
        &self,
        claim: Claim,
        paper: f64,
        error: Option<f64>,
        factor: Option<FactorFit>,
    ) -> Claim {
        self.judge(claim.paper(paper).unit(DAYS_UNIT), factor, |claim, factor| {
            let claim = match error {
                Some(error) => claim.number_with_error(paper, error, factor.days()),
                None => claim.number(paper, factor.days()),
            };
            claim.inconclusive_if(factor.at_bound(), AT_BOUND)
        })
    }

    /// The paper's model, with the parameters that its recipe finds here.
    pub fn calibrated(&self) -> ExpOu {
        let slots = self.sample.per_day;
        let (days, nu) =
            self.factor().map_or((1.0, 0.0), |fit| (fit.days().value(), fit.nu().value()));
        let envelope: Vec<f64> = (0..slots)
            .map(|slot| self.envelope.at((slot as f64 + 0.5) / slots as f64).max(0.0))
            .collect();
        let model = ExpOu::default().volatility(self.sample.volatility()).fast(days, nu);
        model.envelope(volsim::Envelope::slots(&envelope))
    }

    /// The time scale with each of [`LONGEST_LAGS`].
    pub fn by_longest_lag(&self) -> Vec<Option<Estimate>> {
        let fit =
            |days| self.sample.recipe().max_lag_days(days).fit_variogram(&self.sample.values).ok();
        LONGEST_LAGS.map(|days| Some(fit(days)?.factor().days())).collect()
    }
}

/// A variogram that does not rise is a finding, and no error.
pub fn rising(fit: Result<VariogramFit, volspec::Error>) -> Result<Option<VariogramFit>, Error> {
    match fit {
        Err(volspec::Error::NoRise { .. }) => Ok(None),
        fit => Ok(Some(fit?)),
    }
}

pub fn fit_row(name: &str, factor: Option<FactorFit>, paper: Option<f64>) -> [Cell; 5] {
    let [days, nu] = [FactorFit::days, FactorFit::nu].map(|part| factor.as_ref().map(part).into());
    [name.into(), days, nu, paper.into(), factor.map(|factor| factor.at_bound()).into()]
}
