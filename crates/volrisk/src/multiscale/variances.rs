//! Each asset's variance, from its own past and the panel's.

use ndarray::{Array1, Array2, ArrayView2};
use volnum::likelihood::{Derivatives, Likelihood, Search};

use crate::days::each_day;
use crate::model::{approach, decay};

/// A constant, the asset's fast and medium means, that of its falls, and the panel's fast and medium.
pub(crate) type Weights = [f64; 6];

/// Where a fit starts, and where a short history stays.
pub(crate) const USUAL_WEIGHTS: Weights = [0.15, 0.1, 0.25, 0.2, 0.25, 0.05];
/// The inverse of the variance with which the weights are expected to differ from those.
const PRIOR_PRECISION: f64 = 100.0;
const FITTED_DAYS: usize = 2500;
/// Those of the slow mean and of the five terms.
const HALF_LIVES: [f64; 6] = [250.0, 5.0, 40.0, 10.0, 2.0, 20.0];
/// A squared return counts for at most so many slow means: in a term, and in the slow mean and the fit.
/// A jump seldom lasts, and a wrong price must not rule the whole panel.
const LARGEST_TERM: f64 = 30.0;
const LARGEST_SQUARE: f64 = 100.0;
/// A move that most assets share is a crash and no mistake, so in a term it counts for up to this.
const LARGEST_SHARED: f64 = 400.0;
/// An asset's first returns only start its slow mean.
const WARM_UP: usize = 5;

/// Every term is a weighted mean of squared returns, each over its asset's slow mean at the time.
#[derive(Clone, Debug)]
struct Asset {
    days: usize,
    slow: f64,
    slow_weight: f64,
    terms: [f64; 3],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Variances {
    assets: Vec<Asset>,
    panel: [f64; 2],
    decays: [f64; 6],
}

fn weigh(weights: &[f64], terms: &Weights) -> f64 {
    weights.iter().zip(terms).map(|(weight, term)| weight * term).sum()
}

impl Variances {
    pub(super) fn new(assets: usize) -> Self {
        let asset = Asset { days: 0, slow: 0.0, slow_weight: 0.0, terms: [1.0; 3] };
        Self { assets: vec![asset; assets], panel: [1.0; 2], decays: HALF_LIVES.map(decay) }
    }

    fn terms(&self, asset: usize) -> Weights {
        let ([fast, medium, falls], [panel_fast, panel_medium]) =
            (self.assets[asset].terms, self.panel);
        [1.0, fast, medium, falls, panel_fast, panel_medium]
    }

    /// The slow mean, once there is one.
    fn slow(&self, asset: usize) -> Option<f64> {
        let Asset { days, slow, .. } = self.assets[asset];
        (days >= WARM_UP && slow > 0.0).then_some(slow)
    }

    /// The next day's variance, or NaN for an asset that is too young.
    pub(super) fn next(&self, weights: &Weights, asset: usize) -> f64 {
        self.slow(asset).map_or(f64::NAN, |slow| slow * weigh(weights, &self.terms(asset)))
    }

    /// The most that one of these `returns` counts for in a term. Where over half of the assets, and at
    /// least two, pass the usual limit, it is the square that they all reach.
    fn largest_term(&self, returns: &[f64]) -> f64 {
        let squares = || {
            let each = returns.iter().enumerate().filter(|(_, value)| !value.is_nan());
            each.filter_map(|(asset, value)| Some(value * value / self.slow(asset)?))
        };
        let mut large: Vec<f64> = squares().filter(|square| *square > LARGEST_TERM).collect();
        if large.len() < 2 {
            return LARGEST_TERM;
        }
        large.sort_by(|a, b| b.total_cmp(a));
        large.get(squares().count() / 2).map_or(LARGEST_TERM, |square| square.min(LARGEST_SHARED))
    }

    pub(super) fn observe(&mut self, returns: &[f64]) {
        let largest = self.largest_term(returns);
        let (mut total, mut count) = (0.0, 0.0);
        for (index, value) in returns.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            let (mut square, slow) = (value * value, self.slow(index));
            let asset = &mut self.assets[index];
            if let Some(slow) = slow {
                let relative = (square / slow).min(largest);
                let news = [relative, relative, if *value < 0.0 { 2.0 * relative } else { 0.0 }];
                (0..3).for_each(|k| approach(&mut asset.terms[k], news[k], self.decays[1 + k]));
                (total, count) = (total + relative, count + 1.0);
                square = square.min(LARGEST_SQUARE * slow);
            }
            asset.days += 1;
            asset.slow_weight = self.decays[0] * asset.slow_weight + 1.0;
            asset.slow += (square - asset.slow) / asset.slow_weight;
        }
        if count > 0.0 {
            (0..2).for_each(|k| approach(&mut self.panel[k], total / count, self.decays[4 + k]));
        }
    }

    /// The mean variance of each of `assets` over `horizon` days. Each day's forecast stands in for its
    /// squared return, scaled so that the terms return to 1 whatever the weights add up to.
    pub(super) fn mean_over(
        &self,
        weights: &Weights,
        assets: &[usize],
        horizon: usize,
    ) -> Vec<f64> {
        let total: f64 = weights.iter().sum();
        let mut terms: Vec<Weights> = assets.iter().map(|asset| self.terms(*asset)).collect();
        let mut sums = vec![0.0; assets.len()];
        for _ in 0..horizon {
            let day: Vec<f64> = terms.iter().map(|terms| weigh(weights, terms)).collect();
            let panel = volnum::stats::mean(&day);
            for ((terms, sum), own) in terms.iter_mut().zip(&mut sums).zip(&day) {
                *sum += own;
                (1..6).for_each(|k| {
                    approach(
                        &mut terms[k],
                        if k < 4 { *own } else { panel } / total,
                        self.decays[k],
                    )
                });
            }
        }
        assets
            .iter()
            .zip(sums)
            .map(|(asset, sum)| self.assets[*asset].slow * sum / horizon as f64)
            .collect()
    }
}

/// Each asset's days together: the terms, and the squared return over the slow mean that followed.
struct Pooled(Vec<(Weights, f64)>);

impl Likelihood for Pooled {
    fn evaluate(&mut self, point: &[f64]) -> (f64, Option<Array1<f64>>) {
        let loss = |(terms, outcome): &(Weights, f64)| {
            let forecast = weigh(point, terms);
            forecast.ln() + outcome / forecast
        };
        let distance: f64 =
            point.iter().zip(USUAL_WEIGHTS).map(|(x, usual)| (x - usual).powi(2)).sum();
        (-0.5 * (self.0.iter().map(loss).sum::<f64>() + PRIOR_PRECISION * distance), None)
    }

    fn derivatives(&mut self, point: &[f64]) -> Derivatives {
        let (mut gradient, mut information, mut observed) =
            ([0.0; 6], [[0.0; 6]; 6], [[0.0; 6]; 6]);
        for (terms, outcome) in &self.0 {
            let inverse = weigh(point, terms).recip();
            let (slopes, ratio) = (terms.map(|term| term * inverse), outcome * inverse);
            for i in 0..6 {
                gradient[i] += 0.5 * (ratio - 1.0) * slopes[i];
                for j in 0..=i {
                    information[i][j] += 0.5 * slopes[i] * slopes[j];
                    observed[i][j] += (ratio - 0.5) * slopes[i] * slopes[j];
                }
            }
        }
        let gradient =
            (0..6).map(|i| gradient[i] - PRIOR_PRECISION * (point[i] - USUAL_WEIGHTS[i]));
        let with_prior = |lower: [Weights; 6]| {
            Array2::from_shape_fn((6, 6), |(i, j)| {
                lower[i.max(j)][i.min(j)] + PRIOR_PRECISION * f64::from(i == j)
            })
        };
        Derivatives::new(gradient.collect(), with_prior(information))
            .with_observed_information(with_prior(observed))
    }
}

/// The weights with the least QLIKE on the last days of `past`, and whether the search converged.
pub(super) fn fit(past: ArrayView2<'_, f64>, start: &Weights) -> (Weights, bool) {
    let (mut state, mut pooled) = (Variances::new(past.ncols()), Pooled(Vec::new()));
    each_day(past, |day, returns| {
        if day + FITTED_DAYS >= past.nrows() {
            let seasoned =
                |asset: &usize| state.assets[*asset].days >= 20 && !returns[*asset].is_nan();
            let row = |asset| {
                Some((
                    state.terms(asset),
                    (returns[asset].powi(2) / state.slow(asset)?).min(LARGEST_SQUARE),
                ))
            };
            pooled.0.extend((0..returns.len()).filter(seasoned).filter_map(row));
        }
        state.observe(returns);
    });
    // The constant keeps every variance above zero.
    let bounds: Vec<[f64; 2]> = (0..6).map(|k| [if k == 0 { 0.02 } else { 0.0 }, 2.0]).collect();
    let Some(maximum) = Search::within(bounds).tolerance(1e-4).maximize(&mut pooled, &[start])
    else {
        return (*start, false);
    };
    (std::array::from_fn(|k| maximum.point()[k]), maximum.converged())
}
