use ndarray::ArrayView2;
use volcore::Interval;
use volio::{Aspect, Content, Dataset};
use volnum::Estimate;
use volspec::{Evidence, FactorFit, LorentzianFit, Recipe, TimeScales, VariogramFit, Whittle};

use super::observed::{Observed, Proxy};
use super::{ScaleCount, ScaleFactor, Timescale, TimescaleMethod};
use crate::influence::{self, Headline, Influence};
use crate::result::result;
use crate::{Compute, Error};

result! {
    /// The mean-reversion times of log volatility. A factor that the data do not show is `None`.
    ///
    /// The fast and the slow factor are those of the best fit with at most two. `factors` may hold more.
    pub struct Reversion {
        /// The fast factor's time scale, in trading days.
        fast_days: Option<Estimate>,
        /// Its standard deviation.
        fast_nu: Option<Estimate>,
        /// The slow factor's time scale, in trading days.
        slow_days: Option<Estimate>,
        /// Its standard deviation.
        slow_nu: Option<Estimate>,
        /// Whether a factor stopped on a bound, so that its values are only limits.
        at_bound: bool,
        /// Every factor that the data support, or that was asked for, fastest first.
        factors: Vec<ScaleFactor>,
        /// What is particular to the method.
        #[serde(flatten)]
        fit: ReversionFit => borrowed,
    } and {
        pair: [Option<FactorFit>; 2],
        /// The trading days in what the fit took for a day.
        row_days: f64,
        /// The hours in a trading day of intraday prices.
        day_hours: Option<f64>,
        every: Option<Interval>,
        flaws: Vec<String>,
    }

    /// A fit by Whittle's likelihood; see [`TimeScales`].
    pub struct LikelihoodFit {
        /// The fast factor's correlation with the price.
        rho: Option<Estimate>,
        /// How many factors the data support.
        #[serde(serialize_with = "evidence_name")]
        evidence: Evidence,
        /// What a second factor gains.
        likelihood_ratio: f64,
        /// The chance of so poor a fit of all the factors, if that model is true.
        misfit_p_value: f64,
        /// Whether the search converged.
        converged: bool,
        /// The blocks that a day was cut into.
        blocks_per_day: usize,
        /// The blocks left out because the price hardly moved.
        flat_blocks: usize,
        /// The blocks left out for too few prices.
        missing_blocks: usize,
        /// The comparison of one to four factors and a power law.
        #[serde(flatten)]
        count: ScaleCount => borrowed,
    } and {
        scales: TimeScales,
        /// The number of factors that the data support.
        supported: usize,
        proxy: Proxy,
        bounces: bool,
        influence: Option<Influence>,
    }

    /// A fit by one of the published recipes; see [`Recipe`].
    pub struct RecipeFit {
        /// The returns of zero size, which have no logarithm.
        zero_returns: usize,
        /// Whether the search converged.
        converged: bool,
    } and {
        curve: Curve,
        per_day: usize,
        /// The days left out for want of a whole session.
        part_days: usize,
        missing: usize,
    }
}

/// The details of a [`Reversion`], by method.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ReversionFit {
    /// By Whittle's likelihood.
    Likelihood(Box<LikelihoodFit>),
    /// By the variogram or the spectrum.
    Recipe(Box<RecipeFit>),
}

#[derive(Clone, Debug)]
pub(crate) enum Curve {
    Variogram(VariogramFit),
    Lorentzian(LorentzianFit),
}

fn evidence_name<S: serde::Serializer>(
    evidence: &Evidence,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(match evidence {
        Evidence::NoClustering => "none",
        Evidence::Undecided => "undecided",
        Evidence::OneFactor => "one",
        _ => "two",
    })
}

impl Reversion {
    fn new(
        pair: [Option<FactorFit>; 2],
        all: &[FactorFit],
        row_days: f64,
        fit: ReversionFit,
        every: Option<Interval>,
        flaws: Vec<String>,
    ) -> Self {
        let [fast_days, slow_days] = pair.map(|factor| Some(factor?.days().scaled(row_days)));
        let [fast_nu, slow_nu] = pair.map(|factor| Some(factor?.nu()));
        let at_bound = pair.iter().flatten().any(FactorFit::at_bound);
        Self {
            fast_days,
            fast_nu,
            slow_days,
            slow_nu,
            at_bound,
            fit,
            factors: all.iter().map(|factor| ScaleFactor::new(factor, row_days)).collect(),
            pair,
            row_days,
            day_hours: None,
            every,
            flaws,
        }
    }
}

impl Timescale {
    fn whittle(&self, data: &Dataset) -> Result<Reversion, Error> {
        let at_most_two = self.factors.map(|count| count.min(2));
        let model = at_most_two.into_iter().fold(Whittle::default(), Whittle::factors);
        let Observed { values, dates, proxy, every } = self.observed(data)?;
        let (shape, values) = (values.dim(), values.into_iter().collect::<Vec<f64>>());
        let year = data.periods_per_year().get();
        let row_days = if year < 200.0 && every.is_none() { 252.0 / year } else { 1.0 };
        let week = if row_days == 1.0 && dates.len() == shape.0 { &dates[..] } else { &[] };
        let fit_to = |values: &[f64]| match ArrayView2::from_shape(shape, values) {
            Ok(panel) if proxy == Proxy::Returns => model.fit_dated(panel, week),
            _ => model.fit_dated_variance(values, week),
        };
        let fit = fit_to(&values)?;
        let influence = influence::wildest(&values).and_then(|rows| {
            let without = fit_to(&influence::tamed(&values, rows.clone())).ok()?;
            let shown = without.evidence() != Evidence::NoClustering;
            let place = influence::label(&dates, rows.start / shape.1);
            Headline::number("the fastest time scale", fit.fast().days().value())
                .against(without.fast().days(), &place)
                .filter(|_| shown)
        });
        let shown = self.factors.is_some() || fit.evidence() != Evidence::NoClustering;
        let pair = [shown.then(|| fit.fast()), fit.slow()];
        let models = fit.models();
        let all = match self.factors.unwrap_or(models.supported_factors()) {
            count if count > 2 && shown => models.factors(count)?,
            _ => pair.into_iter().flatten().collect(),
        };
        let near = self
            .near
            .map(|days| Ok::<_, Error>((days, fit.distinct_scale(days / row_days, self.seed)?)));
        let count = ScaleCount::new(&models, row_days, near.transpose()?);
        let fitted = &models.fits()[all.len().max(1) - 1];
        let fit = ReversionFit::Likelihood(Box::new(LikelihoodFit {
            rho: fit.rho().filter(|_| shown),
            evidence: fit.evidence(),
            likelihood_ratio: fit.likelihood_ratio(),
            misfit_p_value: fitted.misfit_p_value(),
            converged: fit.converged() && fitted.converged(),
            blocks_per_day: fit.blocks_per_day(),
            flat_blocks: fit.flat_blocks(),
            missing_blocks: fit.missing_blocks(),
            count,
            supported: models.supported_factors(),
            scales: fit,
            proxy,
            bounces: shape.1 > 1 && volcore::prices_bounce(&values),
            influence,
        }));
        let uses = if proxy == Proxy::Ranges { Aspect::Ranges } else { Aspect::Closes };
        Ok(Reversion::new(pair, &all, row_days, fit, every, data.warnings(&[uses, Aspect::Clock])))
    }

    fn recipe(&self, data: &Dataset) -> Result<Reversion, Error> {
        let refusal = || {
            let cause = "the variogram and spectrum methods need at least 12 returns a day";
            Error::unsuitable_with_help(cause, "use --method whittle, which also takes daily data")
        };
        if matches!(data.content(), Content::Variances(_)) {
            return Err(refusal());
        }
        let (panel, every) = self.panel(data)?;
        // As in the paper the days are whole, so that a lag of so many returns is the same time of day.
        let (days, per_day) = panel.dim();
        let whole = panel.rows().into_iter().filter(|day| !day.iter().any(|r| r.is_nan()));
        let mut returns: Vec<f64> = whole.flatten().copied().collect();
        if 2 * returns.len() < panel.len() {
            returns = panel.into_iter().collect();
        }
        if per_day < 12 {
            return Err(refusal());
        }
        let recipe = self.max_lag_days.into_iter().fold(Recipe::new(per_day), Recipe::max_lag_days);
        let (factor, zero_returns, converged, curve) = if self.method == TimescaleMethod::Variogram
        {
            let fit = recipe.fit_variogram(&returns)?;
            (fit.factor(), fit.zero_returns(), true, Curve::Variogram(fit))
        } else {
            let fit = recipe.fit_spectrum(&returns)?;
            (fit.factor(), fit.zero_returns(), fit.converged(), Curve::Lorentzian(fit))
        };
        let part_days = days - returns.len() / per_day;
        let missing = returns.iter().filter(|r| r.is_nan()).count();
        let fit = RecipeFit { zero_returns, converged, curve, per_day, part_days, missing };
        let flaws = data.warnings(&[Aspect::Closes, Aspect::Clock]);
        Ok(Reversion::new(
            [Some(factor), None],
            &[factor],
            1.0,
            ReversionFit::Recipe(Box::new(fit)),
            every,
            flaws,
        ))
    }
}

impl Compute<&Dataset> for Timescale {
    type Output = Reversion;

    fn compute(&self, data: &Dataset) -> Result<Reversion, Error> {
        let misplaced = |text: &str| Err(Error::InvalidSetting(text.to_owned()));
        let found = match self.method {
            method if self.factors.is_some() && method != TimescaleMethod::Whittle => {
                misplaced("--factors belongs to --method whittle")
            }
            _ if self.factors.is_some_and(|count| !(1..=4).contains(&count)) => {
                misplaced("--factors must be from 1 to 4")
            }
            method if self.near.is_some() && method != TimescaleMethod::Whittle => {
                misplaced("--near belongs to --method whittle")
            }
            method if self.max_lag_days.is_some() && method != TimescaleMethod::Variogram => {
                misplaced("--max-lag-days belongs to --method variogram")
            }
            TimescaleMethod::Whittle => self.whittle(data),
            _ => self.recipe(data),
        };
        Ok(Reversion {
            day_hours: data.session().map(|session| session.minutes() / 60.0),
            ..found?
        })
    }
}
