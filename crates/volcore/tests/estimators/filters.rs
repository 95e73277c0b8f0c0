use volcore::{Error, Moments, running_mean, running_median, windowed_std_dev};
use volnum::stats;

use crate::{assert_close, expected, reference};

fn series() -> Vec<f64> {
    reference("series.csv").lines().skip(1).map(|line| line.parse().unwrap()).collect()
}

#[test]
fn moments_match_scipy() {
    let (moments, expected) = (Moments::of(&series()).unwrap(), expected("series-expected.json"));
    for (found, group, name) in [
        (moments.mean(), "moments", "mean"),
        (moments.variance(), "moments", "sample_variance"),
        (moments.skewness(), "moments", "skewness"),
        (moments.excess_kurtosis(), "moments", "excess_kurtosis"),
        (moments.adjusted_skewness(), "moments", "skewness_adjusted"),
        (moments.adjusted_excess_kurtosis(), "moments", "excess_kurtosis_adjusted"),
        (moments.jarque_bera(), "jarque_bera", "statistic"),
        (moments.jarque_bera_p_value(), "jarque_bera", "p_value"),
    ] {
        assert_close(found, expected[group][name].as_f64().unwrap(), 1e-10);
    }
    let small = Moments::of(&[3.0, -2.0, 7.0, 4.0]).unwrap();
    assert_eq!((small.count(), small.min(), small.max()), (4, -2.0, 7.0));
    assert_close(small.std_dev(), 14.0_f64.sqrt(), 1e-15);
    // The deviations are 0, −5, 4 and 1, so m₂ = 42/4 and m₄ = 882/4.
    assert_close(small.kurtosis(), 2.0, 1e-15);
    assert_eq!(Moments::of(&[0.1; 9]), Err(Error::Constant { method: "moments" }));
}

#[test]
fn the_running_median_matches_numpy() {
    for window in [10, 11] {
        let found = running_median(&series(), window).unwrap();
        let expected =
            &expected("series-expected.json")["running_median"][format!("window{window}")];
        for (found, expected) in found.iter().zip(expected.as_array().unwrap()) {
            assert!((found - expected.as_f64().unwrap()).abs() <= 1e-15);
        }
    }
}

#[test]
fn running_filters_equal_their_definitions() {
    let smooth = series()[..900].to_vec();
    let tied = smooth.iter().map(|x| x.round()).collect();
    let nearly_tied = smooth.iter().map(|x| 1.0 + 1e-15 * x).collect();
    let rising = (0..900).map(f64::from).collect();
    for values in [smooth, tied, nearly_tied, rising] {
        for window in (1..=52).chain([64, 129, 200, 899, 900]) {
            let medians: Vec<f64> = values.windows(window).map(stats::median).collect();
            assert_eq!(running_median(&values, window).unwrap(), medians, "window {window}");
            let means = running_mean(&values, window).unwrap();
            assert_eq!(means.len(), medians.len());
            assert!(
                means
                    .iter()
                    .zip(values.windows(window))
                    .all(|(m, w)| (m - stats::mean(w)).abs() < 1e-11)
            );
        }
    }
}

#[test]
fn a_spike_leaves_no_trace_in_the_running_mean() {
    assert_eq!(running_mean(&[1e30, 1.0, 2.0, 3.0], 2).unwrap()[1..], [1.5, 2.5]);
}

#[test]
fn windows_are_checked() {
    assert_eq!(windowed_std_dev(&[1.0, 2.0, 3.0, 2.0, 4.0, 6.0], 3).unwrap(), [1.0, 2.0]);
    assert!(windowed_std_dev(&[1.0, 2.0, 3.0], 2).is_err());
    assert!(running_median(&[1.0], 0).is_err() && running_mean(&[1.0], 2).is_err());
    assert!(matches!(running_median(&[1.0, f64::NAN], 1), Err(Error::NotFinite { index: 1, .. })));
}
