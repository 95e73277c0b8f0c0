//! Every result on small, seeded inputs, against its record.

#[macro_use]
#[path = "../../../fixtures/recorded/record.rs"]
mod record;

use ndarray::{Array1, array};
use rand::RngExt;
use record::Record;
use volnum::likelihood::{Derivatives, Likelihood, Search};
use volnum::simulated_moments::Unknown;
use volnum::*;

/// Skewed values, each of which keeps `memory` of the one before.
fn series(count: usize, memory: f64, rng: &mut Stream) -> Vec<f64> {
    let step = |level: &mut f64, _| {
        *level = memory * *level + rng.random::<f64>().powi(3) - 0.2;
        Some(*level)
    };
    (0..count).scan(0.0, step).collect()
}

#[test]
fn statistics_are_as_recorded() {
    let mut record = Record::default();
    for (count, memory) in [(7, 0.0), (300, 0.5), (301, 0.98)] {
        let [x, y] = [0, 1].map(|index| series(count, memory, &mut stream(19, index)));
        note!(record: long_run_mean(&x), Estimate::of_mean(&x), Estimate::from_draws(0.1, &x));
        note!(record: stats::quantile(&x, 0.3), stats::median(&x), stats::quantiles(&x, [0.0, 0.9, 1.0]));
        note!(record: stats::covariance(&x, &y), stats::correlation(&x, &y), stats::root_mean_square(&x));
        note!(record: stats::automatic_lags(&x), stats::long_run_variance(&x, 4));
        note!(record: fft::power(&x), fft::lagged_products(&x, 3), fft::fast_length(count));
        for bootstrap in [Bootstrap::default(), Bootstrap::default().block(3).resamples(50).seed(2)]
        {
            ask!(record, bootstrap => indices(count, &mut stream(19, 2)));
            note!(record: bootstrap.estimate(&x, |values| Some(stats::std_dev(values))));
        }
        let ones = vec![1.0; count];
        for fit in [
            regress::least_squares(&[&ones, &x], &y),
            regress::least_squares_hac(&[&ones, &x], &y, 2),
        ] {
            ask!(record, fit.unwrap() => coefficients, estimates, covariance, residuals);
        }
        let weights: Vec<f64> = x.iter().map(|x| 1.0 + x * x).collect();
        for line in [regress::line(&x, &y), regress::weighted_line(&x, &y, &weights)] {
            ask!(record, line.unwrap() => intercept, slope, covariance, at(0.3));
        }
        let others = replicate(20, 99, |_, rng| series(4, memory, rng));
        note!(record: rank_test::joint_p_value(&x[..4], &others), stats::column_means(&others));
    }
    let [first, second] = [Estimate::log_normal(2.0, 0.5), Estimate::student(1.0, 0.3, 4.0)];
    ask!(record, first => scaled(-2.0), map(f64::recip), minus(&second), covers(1.2), to_string);
    note!(record: special::chi_square_sf(3.0, 5.0), derive_seed(1, "label"), stats::log_spaced(3, 900, 9));
    record.check("statistics");
}

/// Rosenbrock's valley, which with `has_gradient` is climbed by BFGS.
struct Valley {
    has_gradient: bool,
}

impl Likelihood for Valley {
    fn evaluate(&mut self, at: &[f64]) -> (f64, Option<Array1<f64>>) {
        let (along, across) = (1.0 - at[0], at[1] - at[0] * at[0]);
        let gradient = array![2.0 * along + 80.0 * at[0] * across, -40.0 * across];
        (-along * along - 20.0 * across * across, self.has_gradient.then_some(gradient))
    }

    fn derivatives(&mut self, at: &[f64]) -> Derivatives {
        let gradient = Self { has_gradient: true }.evaluate(at).1.unwrap();
        let cross = -80.0 * at[0];
        Derivatives::new(gradient, array![[2.0 + 160.0 * at[0] * at[0], cross], [cross, 40.0]])
    }
}

#[test]
fn searches_take_their_recorded_steps() {
    let mut record = Record::default();
    for has_gradient in [false, true] {
        let search = || Search::within([[-3.0, 3.0], [-3.0, 3.0]]);
        let searches = [
            search().max_iterations(3),
            search().max_iterations(8).longest_step(0.3),
            search().tolerance(0.3),
            search().smallest_gain(0.3),
            search().last_step_below(0.5),
            Search::within([[-3.0, 0.5], [-3.0, 3.0]]),
        ];
        for search in searches {
            let mut valley = Valley { has_gradient };
            let found = search.maximize(&mut valley, &[&[-1.2, 1.0], &[-2.0, -2.0]]).unwrap();
            let covariance = valley.derivatives(found.point()).covariance(&found.free());
            ask!(record, found => point, bounds, converged, free, at_bound(0));
            note!(record: found.value() - 1.0, found.estimate(covariance.as_ref(), &|at| at[1].exp()));
        }
    }
    let moments = |at: &[f64], rng: &mut Stream| {
        let x: Vec<f64> = series(200, at[0], rng).iter().map(|x| at[1] * x).collect();
        Some(vec![stats::mean(&x), stats::std_dev(&x), stats::correlation(&x[1..], &x[..199])])
    };
    let unknowns =
        [(0.3, [0.0, 0.9]), (1.0, [0.5, 4.0])].map(|(start, bounds)| Unknown { start, bounds });
    let observed = moments(&[0.6, 2.0], &mut stream(21, 0)).unwrap();
    let fit = simulated_moments::fit(&unknowns, &observed, 3, moments).unwrap();
    ask!(record, fit => point, converged, at_bound(1), parameter(0, f64::exp), estimate(|at| at[0] * at[1]));
    record.check("searches");
}
