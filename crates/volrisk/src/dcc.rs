//! Dynamic conditional correlation.

use ndarray::{Array1, Array2, ArrayView2, Axis, s};
use rayon::prelude::*;
use volcast::{Fitted, Garch};

use crate::cholesky::Cholesky;
use crate::days::{each_day, or_zero, pick, present};
use crate::error::require_days;
use crate::model::with_variances;
use crate::products::Products;
use crate::saved::Parameters;
use crate::search::DailyTerms;
use crate::{Error, Model, Summary};

/// The likelihood of `a` and `b` takes so many of the last days.
const FITTED_DAYS: usize = 2500;
/// It is the full one up to so many assets, and beyond that the sum over groups of [`GROUP`].
const MOST_JOINT: usize = 32;
const GROUP: usize = 8;
/// The search is over `a / (1 − b)` and `ln(1 − b)`, whose box keeps `a + b` under 1.
const BOUNDS: [[f64; 2]; 2] = [[0.0, 0.98], [-7.0, -0.01]];

/// One asset's GARCH(1,1).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Margin {
    pub(crate) mu: f64,
    pub(crate) omega: f64,
    pub(crate) alpha: f64,
    pub(crate) beta: f64,
    /// The variance of the first return.
    pub(crate) start: f64,
}

impl Margin {
    /// The fit, and whether it converged.
    fn fit(returns: &[f64]) -> Option<(Self, bool)> {
        let fit = Garch::default().fit_returns(returns).ok()?;
        let summary = fit.summary();
        let value = |name| summary.parameter(name).map(|estimate| estimate.value());
        let [mu, omega, alpha, beta] =
            [value("mu")?, value("omega")?, value("alpha")?, value("beta")?];
        let start = fit.process().variances(returns).ok()?[0];
        Some((Self { mu, omega, alpha, beta, start }, summary.converged()))
    }
}

/// An asset's variance. Without a margin it is RiskMetrics' weighted mean, which needs no fit.
#[derive(Clone, Copy, Debug)]
struct Variance {
    margin: Option<Margin>,
    next: f64,
    days: usize,
}

impl Variance {
    fn new(margin: Option<Margin>) -> Self {
        Self { margin, next: margin.map_or(0.0, |margin| margin.start), days: 0 }
    }

    /// Returns the standardised residual, or NaN if there is none yet.
    fn observe(&mut self, value: f64) -> f64 {
        if value.is_nan() {
            return value;
        }
        let variance = self.next;
        self.days += 1;
        let Some(Margin { mu, omega, alpha, beta, .. }) = self.margin else {
            self.next += (value * value - variance) * (self.days as f64).recip().max(0.06);
            return if self.days > 10 { value / variance.sqrt() } else { f64::NAN };
        };
        self.next = omega + alpha * (value - mu).powi(2) + beta * variance;
        (value - mu) / variance.sqrt()
    }

    fn mean_over(&self, horizon: usize) -> f64 {
        let (omega, persistence) = self.margin.map_or((0.0, 1.0), |m| (m.omega, m.alpha + m.beta));
        let path =
            std::iter::successors(Some(self.next), |v| Some(omega + persistence.min(1.0) * v));
        path.take(horizon).sum::<f64>() / horizon as f64
    }
}

/// Engle's (2002) DCC(1,1) on GARCH(1,1) margins, fitted in two steps by normal quasi-likelihood.
///
/// With `z` the standardised residuals and `Q̄` their correlation, `Q ← (1 − a − b) Q̄ + a z zᵀ + b Q`,
/// and the correlation is `Q` scaled to a unit diagonal. The [`Summary`] has `a` and `b`, fitted to the
/// last 2,500 days, with errors that take the margins and `Q̄` as known. For over 32 assets the
/// likelihood is a composite one, summed over groups of eight.
#[derive(Clone, Debug, Default)]
pub struct Dcc {
    pub(crate) a: f64,
    pub(crate) b: f64,
    pub(crate) margins: Vec<Option<Margin>>,
    variances: Vec<Variance>,
    /// The plain sum behind `Q̄`, and the one weighted by `b`.
    products: Products,
}

fn a_and_b(point: &[f64]) -> (f64, f64) {
    (point[0] * point[1].exp(), -point[1].exp_m1())
}

/// Assets whose likelihood is taken jointly.
struct Group {
    shocks: Array2<f64>,
    target: Array2<f64>,
}

impl Group {
    /// Puts assets of like mean correlation together, so that their given order does not matter.
    fn all(shocks: ArrayView2<'_, f64>) -> Vec<Self> {
        let mut products = Products::new(&[1.0], shocks.ncols());
        each_day(shocks, |_, shocks| products.observe(shocks));
        let (sum, recent) = (&products.sums[0], shocks.nrows().saturating_sub(FITTED_DAYS));
        let mut assets: Vec<usize> =
            (0..shocks.ncols()).filter(|i| sum.weight_of(*i) > 0.0).collect();
        let all = sum.correlations(&Vec::from_iter(0..shocks.ncols()), 0.0);
        let totals = all.sum_axis(Axis(0)) + all.sum_axis(Axis(1));
        assets.sort_by(|i, j| totals[*i].total_cmp(&totals[*j]));
        let size = if assets.len() <= MOST_JOINT { MOST_JOINT } else { GROUP };
        let group = |assets: &mut [usize]| {
            assets.sort_unstable();
            let target = sum.correlations(assets, sum.needed_shrinkage(assets.len()));
            Self { shocks: shocks.slice(s![recent.., ..]).select(Axis(1), assets), target }
        };
        assets.chunks_mut(size).map(group).collect()
    }

    fn add_terms(&self, (a, b): (f64, f64), terms: &mut Array1<f64>) {
        let (mut q, size) = (self.target.clone(), self.target.nrows());
        let pull = &self.target * (1.0 - a - b);
        each_day(self.shocks.view(), |day, shocks| {
            // With D² the diagonal of Q, the density of z under D⁻¹QD⁻¹ is det D times that of Dz under Q.
            let present = present(shocks);
            let diagonal: Vec<f64> = present.iter().map(|i| q[(*i, *i)].sqrt()).collect();
            let scaled: Vec<f64> =
                pick(shocks, &present).iter().zip(&diagonal).map(|(z, d)| z * d).collect();
            let own = match present.len() == size {
                true => Cholesky::new(&q),
                false => Cholesky::new(&q.select(Axis(0), &present).select(Axis(1), &present)),
            };
            terms[day] += own.map_or(f64::NAN, |factor| factor.log_likelihood(&scaled))
                + diagonal.iter().product::<f64>().ln();
            let shocks: Vec<f64> = shocks.iter().copied().map(or_zero).collect();
            let (q, pull) = q.as_slice_mut().zip(pull.as_slice()).expect("they are contiguous");
            for (i, (row, pull)) in
                q.chunks_exact_mut(size).zip(pull.chunks_exact(size)).enumerate()
            {
                (i..size).for_each(|j| row[j] = pull[j] + a * shocks[i] * shocks[j] + b * row[j]);
            }
        });
    }
}

impl Dcc {
    pub(crate) fn with(a: f64, b: f64, margins: Vec<Option<Margin>>) -> Self {
        Self { a, b, margins, ..Self::default() }
    }

    fn fit_margins(&mut self, past: ArrayView2<'_, f64>) -> Vec<String> {
        let fit = |asset: usize| {
            Margin::fit(
                &past.column(asset).iter().copied().filter(|r| !r.is_nan()).collect::<Vec<_>>(),
            )
        };
        let fits: Vec<_> = (0..past.ncols()).into_par_iter().map(fit).collect();
        self.margins = fits.iter().map(|fit| fit.map(|(margin, _)| margin)).collect();
        let has_begun = |asset: &usize| past.column(*asset).iter().any(|r| !r.is_nan());
        let counts = [
            (
                (0..fits.len()).filter(|i| fits[*i].is_none()).filter(has_begun).count(),
                "has under 100 returns to fit, so an EWMA stands in,",
            ),
            (fits.iter().flatten().filter(|fit| !fit.1).count(), "did not converge"),
            (
                self.margins.iter().flatten().filter(|m| m.alpha + m.beta >= 1.0).count(),
                "is not stationary",
            ),
        ];
        let told = |(count, fault)| format!("GARCH {fault} for {count} of {} assets", fits.len());
        counts.into_iter().filter(|(count, _)| *count > 0).map(told).collect()
    }

    fn start_variances(&self, assets: usize) -> Vec<Variance> {
        (0..assets).map(|asset| Variance::new(self.margins.get(asset).copied().flatten())).collect()
    }

    /// Simulates `days` of returns by assets from normal `draws` of that shape. Each asset has a
    /// GARCH(1,1) with α = 0.08, β = 0.9 and a volatility of 1% a day. `None` unless `target` is a
    /// correlation matrix and `a + b` is under 1.
    #[doc(hidden)]
    pub fn simulate(
        a: f64,
        b: f64,
        target: &Array2<f64>,
        mut draws: Array2<f64>,
    ) -> Option<Array2<f64>> {
        let margin = Margin { mu: 0.0, omega: 2e-6, alpha: 0.08, beta: 0.9, start: 1e-4 };
        let (mut variances, mut q) =
            (vec![Variance::new(Some(margin)); target.nrows()], target.clone());
        for mut day in draws.rows_mut() {
            let shocks =
                Array1::from(Cholesky::new(&crate::correlation(&q))?.colour(&day.to_vec()));
            for ((value, variance), shock) in day.iter_mut().zip(&mut variances).zip(&shocks) {
                *value = shock * variance.next.sqrt();
                variance.observe(*value);
            }
            q = target * (1.0 - a - b) + &shocks * &shocks.view().insert_axis(Axis(1)) * a + q * b;
        }
        Some(draws)
    }
}

impl Model for Dcc {
    fn name(&self) -> &str {
        "dcc"
    }

    fn fit(&mut self, past: ArrayView2<'_, f64>) -> Result<Summary, Error> {
        require_days("DCC-GARCH", 100, past.nrows())?;
        let mut doubts = self.fit_margins(past);
        let mut shocks = past.to_owned();
        for (mut asset, mut variance) in
            shocks.columns_mut().into_iter().zip(self.start_variances(past.ncols()))
        {
            asset.iter_mut().for_each(|value| *value = variance.observe(*value));
        }
        let groups = Group::all(shocks.view());
        let mut likelihood = DailyTerms::new(|point: &[f64]| {
            let mut terms = Array1::zeros(past.nrows().min(FITTED_DAYS));
            groups.iter().for_each(|group| group.add_terms(a_and_b(point), &mut terms));
            terms
        });
        let earlier = [self.a / (1.0 - self.b), (-self.b).ln_1p()];
        let starts: &[&[f64]] =
            if self.a > 0.0 { &[&earlier] } else { &[&[0.2, -2.0], &[0.2, -4.5], &[0.5, -3.0]] };
        let maximum = (likelihood.maximize(&BOUNDS, starts))
            .ok_or(Error::NotPositiveDefinite { model: "dcc".to_owned(), days: past.nrows() })?;
        (self.a, self.b) = a_and_b(maximum.point());
        doubts.extend(
            (!maximum.converged()).then(|| "the fit of a and b did not converge".to_owned()),
        );
        if maximum.free().contains(&false) {
            doubts.push(
                "the fit of a and b stopped on a bound, so their errors do not hold".to_owned(),
            );
        }
        let covariance =
            likelihood.covariance(&maximum).filter(|_| !maximum.free().contains(&false));
        let estimate =
            |function: fn(&[f64]) -> f64| maximum.estimate(covariance.as_ref(), &function);
        let a = estimate(|point| a_and_b(point).0);
        let b = estimate(|point| point[1]).map(|x| -x.min(0.0).exp_m1());
        let a = volnum::Estimate::log_normal(a.value(), a.std_error());
        Ok(Summary { parameters: vec![("a".to_owned(), a), ("b".to_owned(), b)], doubts })
    }

    fn restart(&mut self, past: ArrayView2<'_, f64>) {
        self.variances = self.start_variances(past.ncols());
        self.products = Products::new(&[1.0, self.b], past.ncols());
        each_day(past, |_, returns| self.observe(returns));
    }

    fn observe(&mut self, returns: &[f64]) {
        let shocks =
            self.variances.iter_mut().zip(returns).map(|(variance, r)| variance.observe(*r));
        self.products.observe(&shocks.collect::<Vec<_>>());
    }

    /// Correlations return to `Q̄` at the rate `a + b`, which is Engle and Sheppard's (2001) approximation.
    fn forecast(&self, assets: &[usize], horizon: usize) -> Array2<f64> {
        let (plain, weighted) = (&self.products.sums[0], &self.products.sums[1]);
        let target = plain.correlations(assets, plain.needed_shrinkage(assets.len()));
        let pull = 1.0 - self.a * weighted.weight;
        let q = Array2::from_shape_fn(target.dim(), |(i, j)| {
            pull * target[(i, j)] + self.a * weighted.products[(assets[i], assets[j])]
        });
        let kept =
            (0..horizon as i32).map(|k| (self.a + self.b).powi(k)).sum::<f64>() / horizon as f64;
        let variances: Vec<f64> =
            assets.iter().map(|i| self.variances[*i].mean_over(horizon)).collect();
        with_variances(crate::correlation(&q) * kept + target * (1.0 - kept), &variances)
    }

    fn parameters(&self) -> Option<Parameters> {
        Some(Parameters::of_dcc(self))
    }
}
