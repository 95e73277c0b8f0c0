use jiff::civil::Date;
use ndarray::{Array1, Array2, ArrayView2, Axis};
use volcore::{DailyVolatility, Estimator, Interval};
use volio::{Aspect, Content, Dataset};
use volnum::Estimate;
use volspec::{Evidence, FactorFit, LorentzianFit, Recipe, TimeScales, VariogramFit, Whittle};

use super::{Timescale, TimescaleMethod};
use crate::influence::{self, Headline, Influence};
use crate::result::result;
use crate::selection::return_dates;
use crate::{Compute, Error};

result! {
    /// The mean-reversion times of log volatility. A factor that the data do not show is `None`.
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
        /// What is particular to the method.
        #[serde(flatten)]
        fit: ReversionFit => borrowed,
    } and {
        factors: [Option<FactorFit>; 2],
        /// The trading days in what the fit took for a day.
        row_days: f64,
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
        /// The chance of so poor a fit, if the model is true.
        misfit_p_value: f64,
        /// Whether the search converged.
        converged: bool,
        /// The blocks that a day was cut into.
        blocks_per_day: usize,
        /// The blocks left out because the price hardly moved.
        flat_blocks: usize,
        /// The blocks left out for too few prices.
        missing_blocks: usize,
    } and {
        scales: TimeScales,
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
        missing: usize,
        returns: usize,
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

/// What volatility is read from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Proxy {
    Variances,
    Ranges,
    Returns,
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
        factors: [Option<FactorFit>; 2],
        row_days: f64,
        fit: ReversionFit,
        every: Option<Interval>,
        flaws: Vec<String>,
    ) -> Self {
        let [fast_days, slow_days] = factors.map(|factor| Some(factor?.days().scaled(row_days)));
        let [fast_nu, slow_nu] = factors.map(|factor| Some(factor?.nu()));
        let at_bound = factors.iter().flatten().any(FactorFit::at_bound);
        Self {
            fast_days,
            fast_nu,
            slow_days,
            slow_nu,
            at_bound,
            fit,
            factors,
            row_days,
            every,
            flaws,
        }
    }
}

/// What the likelihood is fitted to: days by slots.
struct Observed {
    values: Array2<f64>,
    dates: Vec<Date>,
    proxy: Proxy,
    every: Option<Interval>,
}

impl Timescale {
    /// Returns as days by slots, with the intraday ones' length. A day of daily data has one slot.
    fn panel(&self, data: &Dataset) -> Result<(Array2<f64>, Option<Interval>), Error> {
        if data.intraday().is_some() {
            let days = data.trading_days()?;
            let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
            let panel = match self.method {
                TimescaleMethod::Whittle => days.returns(every)?,
                _ => days.averaged_returns(every)?,
            };
            return Ok((panel.without_short_slots().values().to_owned(), Some(every)));
        }
        let (returns, year) = (data.returns()?, data.periods_per_year().get());
        let per_day = if year > 400.0 {
            ((year / 252.0).round() as usize).clamp(1, returns.len().max(1))
        } else {
            1
        };
        let lengths: Vec<usize> = match data.column().and_then(volio::Column::dates) {
            Some(dates) => dates.chunk_by(|a, b| a == b).map(<[_]>::len).collect(),
            None => returns.chunks(per_day).map(<[_]>::len).collect(),
        };
        let slots = lengths.iter().copied().max().unwrap_or(1);
        if lengths.len() * slots > 4 * returns.len() {
            return Err(Error::unsuitable(
                "the days hold such different numbers of returns that they share no grid",
            ));
        }
        let (mut panel, mut values) =
            (Array2::from_elem((lengths.len(), slots), f64::NAN), returns.into_iter());
        for (mut day, length) in panel.rows_mut().into_iter().zip(lengths) {
            day.iter_mut().take(length).zip(&mut values).for_each(|(slot, value)| *slot = value);
        }
        Ok((panel, None))
    }

    fn observed(&self, data: &Dataset) -> Result<Observed, Error> {
        let daily = |variances: Vec<f64>, dates, proxy| {
            Ok(Observed {
                values: Array1::from(variances).insert_axis(Axis(1)),
                dates,
                proxy,
                every: None,
            })
        };
        match data.content() {
            Content::Variances(column) => {
                return daily(column.values().to_vec(), return_dates(data), Proxy::Variances);
            }
            Content::Daily(series) => {
                let ranges = DailyVolatility::new(Estimator::Parkinson).each_day(series);
                if 2 * ranges.iter().flatten().count() > ranges.len() {
                    let first = ranges.iter().take_while(|range| range.is_none()).count();
                    let variances = ranges[first..].iter().map(|range| range.unwrap_or(f64::NAN));
                    return daily(
                        variances.collect(),
                        series.dates()[first..].to_vec(),
                        Proxy::Ranges,
                    );
                }
            }
            _ => {}
        }
        let (values, every) = self.panel(data)?;
        let mut dates =
            data.trading_days().map_or_else(|_| return_dates(data), |days| days.dates());
        dates.dedup();
        Ok(Observed { values, dates, proxy: Proxy::Returns, every })
    }

    fn whittle(&self, data: &Dataset) -> Result<Reversion, Error> {
        let model = self.factors.into_iter().fold(Whittle::default(), Whittle::factors);
        let Observed { values, dates, proxy, every } = self.observed(data)?;
        let (shape, values) = (values.dim(), values.into_iter().collect::<Vec<f64>>());
        let fit_to = |values: &[f64]| match ArrayView2::from_shape(shape, values) {
            Ok(panel) if proxy == Proxy::Returns => model.fit(panel),
            _ => model.fit_daily_variance(values),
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
        let year = data.periods_per_year().get();
        let row_days = if year < 200.0 && every.is_none() { 252.0 / year } else { 1.0 };
        let shown = self.factors.is_some() || fit.evidence() != Evidence::NoClustering;
        let factors = [shown.then(|| fit.fast()), fit.slow()];
        let fit = ReversionFit::Likelihood(Box::new(LikelihoodFit {
            rho: fit.rho().filter(|_| shown),
            evidence: fit.evidence(),
            likelihood_ratio: fit.likelihood_ratio(),
            misfit_p_value: fit.misfit_p_value(),
            converged: fit.converged(),
            blocks_per_day: fit.blocks_per_day(),
            flat_blocks: fit.flat_blocks(),
            missing_blocks: fit.missing_blocks(),
            scales: fit,
            proxy,
            bounces: shape.1 > 1 && volcore::prices_bounce(&values),
            influence,
        }));
        let uses = if proxy == Proxy::Ranges { Aspect::Ranges } else { Aspect::Closes };
        Ok(Reversion::new(factors, row_days, fit, every, data.warnings(&[uses, Aspect::Clock])))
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
        let (per_day, returns): (usize, Vec<f64>) = (panel.ncols(), panel.into_iter().collect());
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
        let (missing, returns) = (returns.iter().filter(|r| r.is_nan()).count(), returns.len());
        let fit = RecipeFit { zero_returns, converged, curve, per_day, missing, returns };
        let flaws = data.warnings(&[Aspect::Closes, Aspect::Clock]);
        Ok(Reversion::new(
            [Some(factor), None],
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
        match self.method {
            method if self.factors.is_some() && method != TimescaleMethod::Whittle => {
                misplaced("--factors belongs to --method whittle")
            }
            method if self.max_lag_days.is_some() && method != TimescaleMethod::Variogram => {
                misplaced("--max-lag-days belongs to --method variogram")
            }
            TimescaleMethod::Whittle => self.whittle(data),
            _ => self.recipe(data),
        }
    }
}
