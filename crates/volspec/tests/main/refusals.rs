use ndarray::Array2;
use volspec::{Correlogram, Error, Recipe, Welch, Whittle};

fn uneven(length: usize) -> Vec<f64> {
    (0..length).map(|t| (t * t % 101) as f64 - 50.5).collect()
}

/// The message of every method for one series, which each must refuse.
fn refusals(series: &[f64]) -> Vec<Error> {
    let panel = Array2::from_shape_vec((series.len(), 1), series.to_vec()).unwrap();
    vec![
        volspec::autocorrelation(series, 10).unwrap_err(),
        volspec::variogram(series, 10).unwrap_err(),
        Welch::new(16).compute(series).unwrap_err(),
        Correlogram::new(10).compute(series).unwrap_err(),
        Recipe::new(4).fit_variogram(series).unwrap_err(),
        Recipe::new(4).fit_spectrum(series).unwrap_err(),
        Whittle::default().fit(panel.view()).unwrap_err(),
    ]
}

#[test]
fn short_constant_and_infinite_series_are_refused_by_cause() {
    for short in [vec![], uneven(9)] {
        assert!(refusals(&short).iter().all(|e| matches!(e, Error::TooShort { .. })));
    }
    assert!(refusals(&[0.1; 500]).iter().all(|e| matches!(e, Error::Constant { .. })));
    assert_eq!(refusals(&[0.0; 500]).len(), 7);
    for bad in [f64::INFINITY, 1e200] {
        let series = [uneven(499), vec![bad]].concat();
        assert!(
            refusals(&series).iter().all(|e| matches!(e, Error::InvalidValue { index: 499, .. }))
        );
    }
}

#[test]
fn a_short_panel_is_told_how_many_days_it_needs() {
    let panel = Array2::from_shape_vec((5, 72), uneven(360)).unwrap();
    assert_eq!(
        Whittle::default().fit(panel.view()).unwrap_err().to_string(),
        "too few days of moving prices for the likelihood fit of time scales: found 5, need at least 20"
    );
}

#[test]
fn absurd_settings_are_refused() {
    let series = uneven(1000);
    for size in [0, usize::MAX] {
        assert!(volspec::variogram(&series, size).is_err());
        assert!(Welch::new(size).compute(&series).is_err());
        assert!(Correlogram::new(size).compute(&series).is_err());
        assert!(Recipe::new(size).fit_variogram(&series).is_err());
        assert!(Recipe::new(4).max_lag_days(size).fit_variogram(&series).is_err());
        assert!(Recipe::new(4).median_window(size).fit_spectrum(&series).is_err());
        assert!(Recipe::new(4).segment_days(size).fit_spectrum(&series).is_err());
        assert!(Whittle::default().factors(size).fit_daily_variance(&[1.0; 200]).is_err());
    }
    assert!(Welch::new(8).overlap(8).compute(&series).is_err());
    assert!(Welch::new(8).sample_rate(f64::NAN).compute(&series).is_err());
}
