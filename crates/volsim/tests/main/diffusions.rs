use std::f64::consts::{LN_2, PI};

use volnum::stream;
use volsim::{Error, GeometricBrownian, Grid, LinearVolatility, Model, TwoFactor};

use crate::{assert_mean, total};

/// `[high, low, close]` of each bar, as logarithms relative to its open, for a unit variance.
fn unit_bars(log_drift: f64, steps_per_bar: usize) -> Vec<[f64; 3]> {
    let mut rng = stream(1, 0);
    let sigma = 1e-3;
    let model = GeometricBrownian::new(sigma).drift(sigma * log_drift + sigma * sigma / 2.0);
    let path =
        model.simulate(Grid::days(100_000, steps_per_bar).periods_per_year(1.0), &mut rng).unwrap();
    let bars = path.bars(1.0, steps_per_bar, &mut rng).unwrap();
    bars.iter()
        .map(|bar| [bar.high(), bar.low(), bar.close()].map(|x| (x / bar.open()).ln() / sigma))
        .collect()
}

#[test]
fn brownian_prices_are_log_normal() {
    let paths = GeometricBrownian::new(0.4)
        .drift(0.1)
        .simulate_many(Grid::years(2.0, 5), 1, 40_000)
        .unwrap();
    assert_mean(
        "price",
        paths.iter().map(|path| path.prices(50.0).unwrap()[5]),
        50.0 * 0.2_f64.exp(),
    );
    assert_mean("variance", paths.iter().map(|path| (total(path) - 0.04).powi(2)), 0.32);
}

#[test]
fn bars_have_the_joint_moments_of_brownian_extremes() {
    const ZETA_3: f64 = 1.202_056_903_159_594;
    // Feller (1951) for the range; Garman and Klass (1980, table A) for the mixed moments.
    for steps_per_bar in [1, 3] {
        let bars = unit_bars(0.0, steps_per_bar);
        let moment = |f: fn(&[f64; 3]) -> f64| bars.iter().map(f);
        assert_mean("high", moment(|[h, ..]| *h), (2.0 / PI).sqrt());
        assert_mean("low²", moment(|[_, l, _]| l * l), 1.0);
        assert_mean("high·low", moment(|[h, l, _]| h * l), 1.0 - 2.0 * LN_2);
        assert_mean("range²", moment(|[h, l, _]| (h - l).powi(2)), 4.0 * LN_2);
        assert_mean("range⁴", moment(|[h, l, _]| (h - l).powi(4)), 9.0 * ZETA_3);
        assert_mean("high²·low²", moment(|[h, l, _]| (h * l).powi(2)), 3.0 - 4.0 * LN_2);
    }
}

#[test]
fn bars_keep_the_rogers_satchell_identity_under_any_drift() {
    for log_drift in [-2.0, 6.0] {
        let bars = unit_bars(log_drift, 1);
        assert_mean("Rogers–Satchell", bars.iter().map(|[h, l, c]| h * (h - c) + l * (l - c)), 1.0);
    }
}

#[test]
fn linear_volatility_has_the_variance_of_its_construction() {
    let falling = LinearVolatility::new(1.0, -1.0);
    // Midpoints 3/4 and 1/4 give 5/16; the clock gives D(1) = 1/3.
    for (model, exact) in [(falling, 5.0 / 16.0), (falling.by_time_change(), 1.0 / 3.0)] {
        let paths = model.simulate_many(Grid::years(1.0, 2), 2, 40_000).unwrap();
        assert!((paths[0].integrated_variance(2).unwrap()[0] - exact).abs() < 1e-15);
        assert_mean("variance", paths.iter().map(|path| total(path).powi(2)), exact);
    }
    let error = falling.simulate(Grid::years(2.0, 4), &mut stream(0, 0)).unwrap_err();
    assert_eq!(error.to_string(), "the final volatility is -1, but must be at least zero");
}

#[test]
fn the_general_model_matches_log_normal_volatility() {
    let (growth, spread, rho, steps) = (0.3, 0.5, -0.7, 20);
    let model = TwoFactor::new(100.0, 0.2)
        .drift(|_, time| 0.2 * time)
        .volatility_drift(move |sigma, _| growth * sigma)
        .volatility_diffusion(move |sigma, _| spread * sigma)
        .rho(rho);
    let paths = model.simulate_many(Grid::years(1.0, steps), 3, 40_000).unwrap();
    // The Euler chain's own moments: each step multiplies σ by 1 + growth Δt + spread ΔW.
    let step = 1.0 / steps as f64;
    let square = 0.04 * ((1.0 + growth * step).powi(2) + spread * spread * step).powi(19);
    assert_mean("σ²", paths.iter().map(|path| path.volatility()[19].powi(2)), square);
    assert_mean("price", paths.iter().map(|path| total(path).exp()), (0.1 * (1.0 - step)).exp());
    let leverage = paths
        .iter()
        .map(|path| path.log_returns()[0] * (path.volatility()[1] - 0.2 * (1.0 + growth * step)));
    assert_mean("leverage", leverage, rho * spread * 0.04 * step);
}

#[test]
fn absurd_settings_are_errors() {
    let run = |model: GeometricBrownian, grid| model.simulate(grid, &mut stream(0, 0));
    let (model, grid) = (GeometricBrownian::new(0.2), Grid::days(2, 3));
    assert!(matches!(
        run(GeometricBrownian::new(f64::NAN), grid),
        Err(Error::InvalidSetting { .. })
    ));
    assert!(matches!(run(model, Grid::days(0, 3)), Err(Error::InvalidSetting { .. })));
    assert!(matches!(run(model, Grid::days(usize::MAX, 3)), Err(Error::TooLarge { .. })));
    assert!(matches!(model.simulate_many(grid, 0, usize::MAX), Err(Error::TooLarge { .. })));
    assert_eq!(run(GeometricBrownian::new(1e200), grid), Err(Error::Overflow { step: 0 }));
    assert!(matches!(
        run(model.drift(1e6), grid).unwrap().prices(1.0),
        Err(Error::Overflow { .. })
    ));
    for steps_per_bar in [0, 4] {
        assert!(run(model, grid).unwrap().bars(1.0, steps_per_bar, &mut stream(0, 0)).is_err());
    }
}
