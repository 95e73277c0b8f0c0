use rayon::prelude::*;
use volcore::PeriodsPerYear;
use voldist::{Dependence, Empirical, Family, Hill, LawFit, MaximumLikelihood, TailFit};
use volio::Dataset;
use volnum::Estimate;
use volscale::FlatStretches;

use super::Distribution;
use crate::influence::{self, Headline, Influence};
use crate::result::{as_object, result};
use crate::selection::Selected;
use crate::{Compute, Error, Of, PointEstimate};

result! {
    /// Laws fitted by maximum likelihood, with Hill's tail exponent.
    pub struct LawRanking {
        /// At least one fit, by rising AIC. Those that did not converge come last.
        fits: Vec<RankedLaw>,
        /// The tail exponent of the values' sizes.
        hill: Option<TailExponent>,
        /// What the series is.
        series: String,
        /// The values that were fitted.
        observations: usize,
    } and {
        selected: Selected,
        /// The zeros that were left out, since a law of positive values cannot hold them.
        zeros: usize,
        /// Why a law has no fit, and why there is no tail exponent.
        failures: Vec<voldist::Error>,
        tail_failure: Option<voldist::Error>,
        independent: bool,
        /// Whether the values depend on each other more than the errors allow for.
        remembers: bool,
        flat: FlatStretches,
        year: PeriodsPerYear,
        influence: Option<Influence>,
    }

    /// One law's fit.
    pub struct RankedLaw {
        /// The law.
        law: Family,
        /// Its parameters by name.
        #[serde(serialize_with = "as_object")]
        parameters: Vec<(&'static str, PointEstimate)>,
        /// The log-likelihood.
        log_likelihood: f64,
        /// Akaike's information criterion.
        aic: f64,
        /// That less the best law's.
        aic_above_best: Estimate,
        /// The largest gap between the law's distribution function and the sample's.
        kolmogorov_distance: f64,
        /// Whether the search converged.
        converged: bool,
        /// Whether a parameter stopped on a bound.
        at_bound: bool,
    } and {
        fit: LawFit,
        /// The simpler law that it amounts to, or else its own.
        amounts_to: Family,
    }

    /// Hill's exponent; see [`Hill`].
    #[derive(Copy)]
    pub struct TailExponent {
        /// The exponent.
        exponent: Estimate,
        /// How many of the largest values it uses.
        tail_size: usize,
        /// The value above which they lie.
        threshold: f64,
    } and {
        bends: bool,
    }
}

impl Distribution {
    fn dependence(&self) -> Dependence {
        if self.independent { Dependence::Independent } else { Dependence::Serial }
    }

    /// The laws to fit. If any needs positive values, zeros leave the series for all of them, so
    /// that their likelihoods can be compared.
    fn families(&self, series: &mut Selected) -> Vec<Family> {
        let (all, values) = (series.values.len(), &series.values);
        let zeros = values.iter().filter(|&&value| value == 0.0).count();
        let positive = zeros < all && values.iter().all(|&value| value >= 0.0);
        let wanted = |family: &Family| {
            if self.law.is_empty() {
                positive || !family.is_positive()
            } else {
                self.law.contains(family)
            }
        };
        let families: Vec<Family> = Family::ALL.iter().copied().filter(wanted).collect();
        if positive && zeros > 0 && families.iter().any(|family| family.is_positive()) {
            series.keep_positive();
        }
        families
    }

    fn fit(&self, family: Family, values: &[f64]) -> Result<LawFit, voldist::Error> {
        let fitter = MaximumLikelihood::new(family)
            .parameterization(self.parameterization)
            .dependence(self.dependence());
        self.beta.map_or(fitter, |beta| fitter.beta(beta)).fit(values)
    }

    /// Hill's exponent of the sizes.
    fn tail(&self, values: &[f64]) -> Result<TailFit, voldist::Error> {
        let hill = self.tail_size.into_iter().fold(Hill::default(), Hill::tail_size);
        hill.dependence(self.dependence()).fit(&values.iter().map(|x| x.abs()).collect::<Vec<_>>())
    }

    /// The row on which the tail exponent, or a parameter of the best law, hangs.
    fn influence(
        &self,
        series: &Selected,
        best: &LawFit,
        tail: Option<TailFit>,
    ) -> Option<Influence> {
        let rows = influence::wildest(&series.values)?;
        let place = influence::label(&series.dates, rows.start);
        let tamed = influence::tamed(&series.values, rows);
        let of_tail = tail.and_then(|with| {
            Headline::number("the tail exponent", with.exponent().value())
                .against(self.tail(&tamed).ok()?.exponent(), &place)
        });
        of_tail.or_else(|| {
            let without = self.fit(best.family(), &tamed).ok()?;
            best.parameters().iter().zip(without.parameters()).find_map(|(with, without)| {
                let name = format!("the {} law's {}", best.family(), with.name());
                Headline::number(name, with.value()).against(without.estimate()?, &place)
            })
        })
    }

    /// The fits that could be made, the best first, and why the others could not.
    fn fits(&self, series: &mut Selected) -> Result<(Vec<LawFit>, Vec<voldist::Error>), Error> {
        let attempts: Vec<_> = self
            .families(series)
            .par_iter()
            .map(|family| self.fit(*family, &series.values))
            .collect();
        let any_fit = attempts.iter().any(Result::is_ok);
        let (mut fits, mut failures) = (Vec::new(), Vec::new());
        for attempt in attempts {
            match attempt {
                Err(error @ voldist::Error::NoMaximum(_)) if any_fit => failures.push(error),
                fit => fits.push(fit?),
            }
        }
        fits.sort_by(|a, b| b.converged().cmp(&a.converged()).then(a.aic().total_cmp(&b.aic())));
        Ok((fits, failures))
    }
}

/// The simpler law that a fit amounts to, where its shape ended at the normal limit.
fn reduced(fit: &LawFit) -> Family {
    let reaches =
        |name: &str, limit: f64| fit.parameter(name).is_some_and(|found| found.value() >= limit);
    match fit.family() {
        Family::Stable if reaches("alpha", 1.995) => Family::Normal,
        Family::LogStable if reaches("alpha", 1.995) => Family::LogNormal,
        Family::StudentT if reaches("dof", 200.0) => Family::Normal,
        family => family,
    }
}

impl Compute<&Dataset> for Distribution {
    type Output = LawRanking;

    fn compute(&self, data: &Dataset) -> Result<LawRanking, Error> {
        let mut series = Selected::new(data, self.of, Of::Volatility, self.every)?;
        let (flat, all) = (FlatStretches::of(&series.values), series.values.len());
        let (fits, failures) = self.fits(&mut series)?;
        // A logarithm has no power tail to measure.
        let tail = (series.of != Some(Of::LogVolatility)).then(|| self.tail(&series.values));
        let (tail, tail_failure) = match tail.transpose() {
            Err(error) if self.tail_size.is_none() => (None, Some(error)),
            tail => (tail?, None),
        };
        let empirical = Empirical::new(&series.values)?;
        let ranked = |fit: &LawFit| {
            let parameters = fit.parameters().iter();
            let parameters =
                parameters.map(|p| (p.name(), PointEstimate::new(p.value(), p.estimate())));
            Ok(RankedLaw {
                law: fit.family(),
                parameters: parameters.collect(),
                log_likelihood: fit.log_likelihood(),
                aic: fit.aic(),
                aic_above_best: fits[0].aic_advantage(fit)?,
                kolmogorov_distance: empirical.distance_to(fit.law()),
                converged: fit.converged(),
                at_bound: fit.at_bound(),
                fit: fit.clone(),
                amounts_to: reduced(fit),
            })
        };
        Ok(LawRanking {
            fits: fits.iter().map(ranked).collect::<Result<_, Error>>()?,
            hill: tail.map(|tail| TailExponent {
                exponent: tail.exponent(),
                tail_size: tail.tail_size(),
                threshold: tail.threshold(),
                bends: tail.bends(),
            }),
            series: series.name.clone(),
            observations: series.values.len(),
            zeros: all - series.values.len(),
            failures,
            tail_failure,
            independent: self.independent,
            remembers: !self.dependence().suits(&series.values),
            flat,
            year: data.periods_per_year(),
            influence: self.influence(&series, &fits[0], tail),
            selected: series,
        })
    }
}
