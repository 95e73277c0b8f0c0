//! What holds of every model's forecast.

use ndarray::{Array1, Array2, Axis, s};
use volrisk::{AssetPanel, Ewma, Fitted, LeadLag, Multiscale, clustered_order, correlation};

use crate::{MODELS, altered, distance, forecast, market, normals, panel, ragged};

#[test]
fn ewma_is_the_weighted_mean_of_the_products() {
    let returns = market(300, 4, 0);
    let weights = Array1::from_shape_fn(300, |day| 0.5_f64.powf((299 - day) as f64 / 40.0));
    let weighted = &returns * &weights.view().insert_axis(Axis(1)) / weights.sum();
    let found = forecast(Box::new(Ewma::default().half_life(40.0)), &returns, 1);
    assert!(distance(&found, &weighted.t().dot(&returns)) < 1e-5);
}

#[test]
fn each_model_recovers_a_constant_covariance() {
    let loadings = ndarray::array![[0.01, 0.0, 0.0], [0.012, 0.016, 0.0], [-0.003, 0.0, 0.004]];
    let returns = normals((3000, 3), 1).dot(&loadings.t());
    for (model, horizon) in MODELS.into_iter().flat_map(|model| [(model, 1), (model, 60)]) {
        let error = distance(&forecast(model(), &returns, horizon), &loadings.dot(&loadings.t()));
        assert!(error < 0.2, "{} is {error} off at {horizon} days", model().name());
    }
}

#[test]
fn the_order_of_the_assets_changes_no_bit() {
    let assets = panel(&ragged(400)).assets().to_vec();
    for model in MODELS {
        let [given, turned] =
            [assets.clone(), assets.iter().rev().cloned().collect()].map(|assets| {
                Fitted::new(model(), AssetPanel::new(assets).unwrap()).unwrap().forecast(5).unwrap()
            });
        assert_eq!(given.symbols(), ["0", "1", "3", "4", "5"]);
        assert_eq!(given.matrix(), turned.matrix().slice(s![..;-1, ..;-1]));
    }
}

#[test]
fn the_names_and_units_of_the_assets_change_nothing() {
    let (returns, units) = (ragged(400), ndarray::array![100.0, 1.0, 1.0, 1e-3, 7.0, 1e4]);
    let kept = units.select(Axis(0), &[0, 1, 3, 4, 5]);
    for model in MODELS {
        let expected = forecast(model(), &returns, 5) * &kept * kept.view().insert_axis(Axis(1));
        // Turning the columns round gives each asset another's symbol.
        let turned = (&returns * &units).slice(s![.., ..;-1]).to_owned();
        let found = forecast(model(), &turned, 5).slice(s![..;-1, ..;-1]).to_owned();
        assert!(distance(&found, &expected) < 1e-5, "{}", model().name());
    }
}

/// Gaussian elimination, whose pivots are all positive only for such a matrix.
fn is_positive_definite(mut matrix: Array2<f64>) -> bool {
    let is_symmetric = matrix == matrix.t();
    for pivot in 0..matrix.nrows() {
        let row = &matrix.row(pivot) / matrix[(pivot, pivot)];
        for below in pivot + 1..matrix.nrows() {
            let factor = matrix[(below, pivot)];
            matrix.row_mut(below).scaled_add(-factor, &row);
        }
    }
    is_symmetric && matrix.diag().iter().all(|pivot| *pivot > 0.0)
}

#[test]
fn every_matrix_is_positive_definite() {
    let mut twins = market(300, 3, 2);
    let first = twins.column(0).to_owned();
    twins.column_mut(1).assign(&first);
    let mut staggered = market(300, 40, 3);
    for (asset, mut returns) in staggered.columns_mut().into_iter().enumerate() {
        returns.slice_mut(s![..7 * asset]).fill(f64::NAN);
    }
    let mut mistyped = market(300, 5, 4);
    (mistyped[(298, 0)], mistyped[(299, 0)]) = (4.6, -4.6);
    for returns in [market(110, 150, 5), twins, staggered, mistyped, ragged(300)] {
        for (model, horizon) in MODELS.into_iter().flat_map(|model| [(model, 1), (model, 252)]) {
            let found = forecast(model(), &returns, horizon);
            assert!(is_positive_definite(found), "{} on {:?}", model().name(), returns.dim());
        }
    }
}

#[test]
fn a_late_start_does_not_lower_a_correlation() {
    let mut returns = normals((1500, 2), 6).dot(&ndarray::array![[0.01, 0.008], [0.0, 0.006]]);
    returns.slice_mut(s![..1380, 1]).fill(f64::NAN);
    for model in MODELS {
        let found = correlation(&forecast(model(), &returns, 1))[(0, 1)];
        assert!((found - 0.8).abs() < 0.1, "{} gives {found}", model().name());
    }
}

#[test]
fn a_stale_price_does_not_lower_a_volatility() {
    let mut returns = normals((600, 2), 8) * 0.01;
    returns.slice_mut(s![300.., 1]).fill(0.0);
    assert_eq!(volrisk::stale_days(&panel(&returns)), [0, 291]);
    for model in MODELS {
        let found = forecast(model(), &returns, 1)[(1, 1)].sqrt();
        assert!((0.006..0.012).contains(&found), "{} gives {found}", model().name());
    }
}

#[test]
fn the_default_rises_after_a_crash_and_then_reverts() {
    let mut returns = market(1000, 5, 9);
    let variance = |returns: &Array2<f64>, horizon| {
        forecast(Box::new(Multiscale::default()), returns, horizon).sum()
    };
    let calm = variance(&returns, 1);
    returns.row_mut(999).fill(-0.1);
    let [day, year] = [1, 252].map(|horizon| variance(&returns, horizon));
    assert!(day > 3.0 * calm && year < 0.7 * day && day < 0.5_f64.powi(2), "{calm} {day} {year}");
}

#[test]
fn a_crash_that_all_share_counts_for_more_than_one_wrong_price() {
    let volatility = |fallen: usize| {
        let mut returns = market(1000, 5, 9);
        returns.slice_mut(s![999, ..fallen]).fill(-0.2);
        forecast(Box::new(Multiscale::default()), &returns, 1)[(0, 0)].sqrt()
    };
    assert!(volatility(5) > 1.5 * volatility(1), "{} {}", volatility(5), volatility(1));
}

#[test]
fn a_market_that_closes_earlier_is_found_to_follow() {
    let halves = normals((1001, 2), 10) * 0.01;
    let both = |(day, asset): (usize, usize)| halves[(day + 1, 0)] + halves[(day + asset, 1)];
    let lag = LeadLag::strongest(&panel(&Array2::from_shape_fn((1000, 2), both))).unwrap();
    assert_eq!((lag.leader(), lag.follower()), ("1", "0"));
    assert!((lag.correlation() - 0.5).abs() < 0.1);
    assert!(LeadLag::strongest(&panel(&market(1000, 30, 11))).is_none());
}

#[test]
fn clustered_order_puts_each_sector_together() {
    let alike = |(i, j): (usize, usize)| if i % 3 == j % 3 { 0.8 } else { 0.2 };
    let order = clustered_order(&Array2::from_shape_fn((12, 12), alike));
    assert_eq!(order.chunk_by(|i, j| i % 3 == j % 3).map(<[_]>::len).collect::<Vec<_>>(), [4; 3]);
}

#[test]
fn an_asset_that_has_barely_begun_has_no_forecast() {
    let mut assets = panel(&market(200, 2, 12)).assets().to_vec();
    assets[1] = altered(&assets[1], |row, value| (row >= 186).then_some(value));
    let fitted = Fitted::new(MODELS[0](), AssetPanel::new(assets).unwrap()).unwrap();
    assert_eq!(fitted.forecast(1).unwrap().symbols(), ["0"]);
    assert!(fitted.forecast(0).is_err() && fitted.forecast(253).is_err());
}
