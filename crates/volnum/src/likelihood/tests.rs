//! The search on likelihoods whose maxima have closed forms.

use ndarray::array;

use super::*;

const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// 100 normal values with mean 3 and variance 4, in the parameters `[μ, ln σ]`.
struct Normal {
    by_bfgs: bool,
}

impl Likelihood for Normal {
    fn evaluate(&mut self, point: &[f64]) -> (f64, Option<Array1<f64>>) {
        let mean_square = (4.0 + (3.0 - point[0]).powi(2)) * (-2.0 * point[1]).exp();
        let gradient = self.by_bfgs.then(|| self.derivatives(point).gradient);
        (-100.0 * point[1] - 50.0 * mean_square, gradient)
    }

    fn derivatives(&mut self, point: &[f64]) -> Derivatives {
        let (gap, precision) = (3.0 - point[0], (-2.0 * point[1]).exp());
        let gradient = array![gap * precision, (4.0 + gap * gap) * precision - 1.0];
        Derivatives::new(100.0 * gradient, array![[100.0 * precision, 0.0], [0.0, 200.0]])
    }
}

/// The search by Fisher scoring, and by BFGS.
fn both_ways(search: &Search) -> [Maximum; 2] {
    [false, true].map(|by_bfgs| {
        search.clone().maximize(&mut Normal { by_bfgs }, &[&[f64::NAN, 0.0], &[-2.0, 0.0]]).unwrap()
    })
}

/// The default tolerance is 3e-4 standard errors, and these are under 0.3.
fn assert_near(found: &Maximum, mean: f64, variance: f64) {
    let gaps = [found.point()[0] - mean, found.point()[1] - 0.5 * variance.ln()];
    assert!(found.converged() && gaps.iter().all(|gap| gap.abs() < 1e-4), "{found:?}");
}

#[test]
fn it_finds_the_sample_moments_and_their_errors() {
    for found in both_ways(&Search::within([ANY, ANY])) {
        assert_near(&found, 3.0, 4.0);
        let local = Normal { by_bfgs: false }.derivatives(found.point());
        let std_dev = found.estimate(local.covariance(&found.free()).as_ref(), &|p| p[1].exp());
        assert!((std_dev.std_error() - 2.0 / 200.0_f64.sqrt()).abs() < 1e-4);
    }
}

#[test]
fn a_bound_that_holds_is_reported_and_a_fixed_parameter_is_not() {
    for (bounds, is_bound) in [([-5.0, 1.0], true), ([1.0, 1.0], false)] {
        for found in both_ways(&Search::within([bounds, [-9.0, 9.0]])) {
            assert_near(&found, 1.0, 4.0 + 2.0 * 2.0);
            assert_eq!([found.at_bound(0), found.at_bound(1)], [is_bound, false]);
            assert_eq!(found.free(), [false, true]);
        }
    }
}

#[test]
fn a_search_that_stops_early_has_not_converged() {
    let search = Search::within([ANY, ANY]);
    let short = search.clone().longest_step(0.1).max_iterations(5);
    for found in [short, search.tolerance(1e9)].iter().flat_map(both_ways) {
        assert!(!found.converged() && found.point()[0] < -1.49, "{found:?}");
    }
}

#[test]
fn a_likelihood_that_is_finite_at_no_start_has_no_maximum() {
    let search = Search::within([ANY, ANY]);
    assert!(search.maximize(&mut Normal { by_bfgs: true }, &[&[0.0, -1e9]]).is_none());
}

#[test]
fn an_indefinite_hessian_gives_way_to_the_information() {
    let local = Derivatives::new(array![0.0, 0.0], Array2::eye(2))
        .with_observed_information(array![[4.0, 0.0], [0.0, -1.0]]);
    assert_eq!(local.covariance(&[true, true]), Some(Array2::eye(2)));
    assert_eq!(local.covariance(&[true, false]), Some(array![[0.25, 0.0], [0.0, 0.0]]));
}
