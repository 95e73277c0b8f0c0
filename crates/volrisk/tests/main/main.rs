//! Recovery of known truths, reference values, and what every model guarantees.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod backtest;
mod dcc;
mod models;
mod portfolio;
mod realized;
mod recorded;
mod saved;

use ndarray::Array2;
use rand_distr::{Distribution, StandardNormal};
use volrisk::{AssetPanel, AssetSeries, Dcc, Ewma, Fitted, Model, Multiscale, Sample};

fn normals(shape: (usize, usize), index: u64) -> Array2<f64> {
    let mut stream = volnum::stream(18, index);
    Array2::from_shape_simple_fn(shape, || StandardNormal.sample(&mut stream))
}

fn equally_correlated(assets: usize, correlation: f64) -> Array2<f64> {
    Array2::from_shape_fn((assets, assets), |(i, j)| if i == j { 1.0 } else { correlation })
}

/// Returns of DCC-GARCH with a = 0.04 and b = 0.93, around correlations of 0.5.
fn market(days: usize, assets: usize, index: u64) -> Array2<f64> {
    Dcc::simulate(0.04, 0.93, &equally_correlated(assets, 0.5), normals((days, assets), index))
        .unwrap()
}

/// Six assets, of which one starts late, one ends early, one misses days and one goes stale.
fn ragged(days: usize) -> Array2<f64> {
    let mut returns = market(days, 6, 7);
    for ((day, asset), value) in returns.indexed_iter_mut() {
        match asset {
            1 if day < days / 2 => *value = f64::NAN,
            2 if day > days - 40 => *value = f64::NAN,
            3 if day % 17 == 5 => *value = f64::NAN,
            4 if (60..90).contains(&day) => *value = 0.0,
            _ => {}
        }
    }
    returns
}

fn panel(returns: &Array2<f64>) -> AssetPanel {
    AssetPanel::from_array(returns.view()).unwrap()
}

/// An asset with each return changed by its place and value, or dropped.
fn altered(asset: &AssetSeries, change: impl Fn(usize, f64) -> Option<f64>) -> AssetSeries {
    let rows = asset.dates().iter().zip(asset.returns()).enumerate();
    let (dates, returns) =
        rows.filter_map(|(row, (date, value))| Some((*date, change(row, *value)?))).unzip();
    AssetSeries::from_returns(asset.symbol(), dates, returns).unwrap()
}

const MODELS: [fn() -> Box<dyn Model>; 4] = [
    || Box::new(Multiscale::default()),
    || Box::new(Dcc::default()),
    || Box::new(Ewma::default()),
    || Box::new(Sample::default()),
];

fn forecast(model: Box<dyn Model>, returns: &Array2<f64>, horizon: usize) -> Array2<f64> {
    Fitted::new(model, panel(returns)).unwrap().forecast(horizon).unwrap().matrix().clone()
}

/// The largest difference of two covariances, in units of the second's deviations.
fn distance(found: &Array2<f64>, expected: &Array2<f64>) -> f64 {
    assert_eq!(found.dim(), expected.dim());
    let gap = |((i, j), value): ((usize, usize), &f64)| {
        (value - expected[(i, j)]).abs() / (expected[(i, i)] * expected[(j, j)]).sqrt()
    };
    found.indexed_iter().map(gap).max_by(f64::total_cmp).unwrap()
}
