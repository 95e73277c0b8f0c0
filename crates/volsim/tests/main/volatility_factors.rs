use volnum::{replicate, stream};
use volsim::{Envelope, Error, ExpOu, Factor, Grid, Model, Path, RiskNeutral};

use crate::{assert_mean, total};

#[test]
fn two_scales_are_stationary_with_the_exact_autocovariance() {
    let model = ExpOu::default().volatility(0.2).fast(1.5, 0.26).slow(60.0, 0.3).drift(0.5);
    let paths = model.simulate_many(Grid::days(131, 4), 4, 10_000).unwrap();
    let factor =
        |path: &Path, step: usize| (path.volatility()[step] / 0.2).ln() + 0.26 * 0.26 + 0.09;
    // The last pair lies on both sides of a block's end.
    for (first, lag) in [(0, 0), (0, 1), (0, 6), (100, 240), (523, 0), (510, 5)] {
        let days = lag as f64 / 4.0;
        let exact =
            2.0 * (0.0676 * (1.0 - (-days / 1.5).exp()) + 0.09 * (1.0 - (-days / 60.0).exp()));
        assert_mean("variance", paths.iter().map(|path| factor(path, first).powi(2)), 0.1576);
        assert_mean(
            "variogram",
            paths.iter().map(|path| (factor(path, first + lag) - factor(path, first)).powi(2)),
            exact,
        );
    }
    assert_mean("σ²", paths.iter().map(|path| path.volatility()[7].powi(2)), 0.04);
    assert_mean(
        "price",
        paths.iter().map(|path| total(path).exp()),
        (0.5 * 131.0 / 252.0_f64).exp(),
    );
}

#[test]
fn leverage_is_the_exact_covariance_of_a_shock_with_the_next_factor() {
    let grid = Grid::days(200_000, 1);
    let path = ExpOu::default().fast(0.5, 0.3).rho(-0.6).simulate(grid, &mut stream(5, 0)).unwrap();
    let shocks = || {
        let steps = path.log_returns().iter().zip(path.volatility());
        steps.map(|(r, sigma)| (r + sigma * sigma / 504.0) / sigma * 252.0_f64.sqrt())
    };
    let innovations = path
        .volatility()
        .windows(2)
        .map(|pair| (pair[1] / 0.07).ln() - (-2.0_f64).exp() * (pair[0] / 0.07).ln());
    // ρ ν √(2α) ∫₀¹ e^(−αt) dt, with α = 2 a day.
    let exact = -0.6 * 0.3 * (1.0 - (-2.0_f64).exp());
    assert_mean("leverage", shocks().zip(innovations).map(|(a, b)| a * b), exact);
    assert_mean("shock²", shocks().map(|shock| shock * shock), 1.0);
}

#[test]
fn the_envelope_repeats_every_day() {
    let envelope = Envelope::sp500_1994().values(7200).unwrap();
    let mean_square = envelope.iter().map(|g| g * g).sum::<f64>() / 7200.0;
    assert!((mean_square.sqrt() - 1.0256).abs() < 1e-4); // The integral in closed form.
    let model = ExpOu::default().fast(1.0, 0.0).envelope(Envelope::slots(&[3.0, 1.0, 2.0]));
    let path = model.simulate(Grid::days(200, 6), &mut stream(0, 0)).unwrap();
    for (sigma, factor) in
        path.volatility().iter().zip([3.0, 3.0, 1.0, 1.0, 2.0, 2.0].iter().cycle())
    {
        assert!((sigma - 0.07 * factor).abs() < 1e-15);
    }
    assert!(matches!(
        model.simulate(Grid::years(1.0, 9), &mut stream(0, 0)),
        Err(Error::NeedsDays(_))
    ));
    assert!(Envelope::slots(&[]).values(3).is_err());
}

fn two_factors() -> RiskNeutral {
    let fast = Factor::new(20.0, 0.3).mean(-1.2).rho(-0.6).premium(0.4).start(-1.0);
    RiskNeutral::new(fast).slow(Factor::new(2.0, 0.4).mean(0.1).rho(-0.5).premium(-0.2).start(-0.1))
}

#[test]
fn the_conditional_law_and_whole_paths_agree() {
    let model = two_factors();
    let grid = Grid::years(0.25, 50);
    let laws = replicate(6, 60_000, |_, rng| model.conditional_law(grid, rng).unwrap());
    assert_mean("forward", laws.iter().map(|law| law.log_forward().exp()), 1.0);
    assert_mean(
        "variance",
        laws.iter().map(|law| law.integrated_variance()),
        model.expected_variance(grid).unwrap(),
    );

    let totals =
        replicate(7, 60_000, |_, rng| total(&model.simulate(Grid::years(0.25, 300), rng).unwrap()));
    assert_mean("price", totals.iter().map(|x| x.exp()), 1.0);
    let moments = laws
        .iter()
        .map(|law| (law.log_forward() - law.residual_variance() / 2.0, law.residual_variance()));
    assert_mean(
        "second moment",
        moments.clone().zip(&totals).map(|((m, v), x)| m * m + v - x * x),
        0.0,
    );
    assert_mean(
        "third moment",
        moments.zip(&totals).map(|((m, v), x)| m.powi(3) + 3.0 * m * v - x.powi(3)),
        0.0,
    );
}

#[test]
fn each_reduction_keeps_both_noises_and_one_rate() {
    let (fast_noise, slow_noise) = (0.3 * 40.0_f64.sqrt(), 0.4 * 2.0);
    let noise_squared =
        fast_noise.powi(2) + slow_noise * slow_noise + 2.0 * 0.3 * fast_noise * slow_noise;
    let cases = [
        (two_factors().reduced_to_fast(), 20.0, -1.2 - fast_noise * 0.4 / 20.0),
        (two_factors().reduced_to_slow(), 2.0, 0.1 + slow_noise * 0.2 / 2.0),
    ];
    for (model, rate, target) in cases {
        let paths = model.unwrap().simulate_many(Grid::years(0.101, 101), 8, 20_000).unwrap();
        let decay = f64::exp(-0.1 * rate);
        let gaps =
            paths.iter().map(|path| path.volatility()[100].ln() - target - (-1.1 - target) * decay);
        assert_mean("mean", gaps.clone(), 0.0);
        assert_mean(
            "variance",
            gaps.map(|gap| gap * gap),
            noise_squared * (1.0 - decay * decay) / (2.0 * rate),
        );
        let first_step =
            paths.iter().map(|path| path.log_returns()[0] * (path.volatility()[1].ln() + 1.1));
        let leverage =
            (-0.6 * fast_noise - 0.5 * slow_noise) * (1.0 - f64::exp(-0.001 * rate)) / rate;
        assert_mean("leverage", first_step, leverage * (-1.1_f64).exp());
    }
}
