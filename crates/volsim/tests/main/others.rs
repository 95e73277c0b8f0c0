use volnum::stream;
use volsim::{
    FractionalBrownian, FractionalNoise, Frictions, GeometricBrownian, Grid, Kac, Model, Path,
};

use crate::{assert_mean, total};

#[test]
fn kac_has_the_telegraph_moments_from_either_start() {
    let (rate, speed, time) = (50.0, 5.0, 0.03);
    let memory = (1.0 - f64::exp(-2.0 * rate * time)) / (2.0 * rate);
    let upward = Kac::new(rate, speed).drift(0.5);
    for (model, mean) in [(upward, speed * memory), (upward.random_start(), 0.0)] {
        let paths = model.simulate_many(Grid::years(time, 4), 9, 40_000).unwrap();
        assert_mean("position", paths.iter().map(total), mean);
        assert_mean(
            "square",
            paths.iter().map(|path| total(path).powi(2)),
            speed * speed / rate * (time - memory),
        );
    }
}

#[test]
fn kac_bars_hold_the_extremes_of_a_much_finer_path() {
    let (model, fine) = (Kac::new(50.0, 5.0).volatility(0.23), 100_000);
    let coarse = model.simulate(Grid::years(1.0, 1), &mut stream(10, 0)).unwrap();
    let bar = coarse.bars(1.0, 1, &mut stream(0, 0)).unwrap()[0];
    let prices =
        model.simulate(Grid::years(1.0, fine), &mut stream(10, 0)).unwrap().prices(1.0).unwrap();
    let (low, high) = prices.iter().fold((1.0, 1.0), |(low, high), x| (x.min(low), x.max(high)));
    let one_step = 1.2 / fine as f64;
    assert!((bar.high() / high).ln().abs() < one_step && (bar.low() / low).ln().abs() < one_step);
}

#[test]
fn fractional_noise_has_the_exact_autocovariance() {
    for hurst in [0.1, 0.5, 0.7, 0.95] {
        let series = FractionalNoise::new(hurst, 48).unwrap().simulate_many(11, 20_000).unwrap();
        let power = |lag: f64| lag.abs().powf(2.0 * hurst);
        for lag in [0, 1, 2, 47] {
            let k = lag as f64;
            let exact = 0.5 * (power(k + 1.0) - 2.0 * power(k) + power(k - 1.0));
            assert_mean("covariance", series.iter().map(|x| x[0] * x[lag]), exact);
        }
        assert_mean("sum²", series.iter().map(|x| x.iter().sum::<f64>().powi(2)), power(48.0));
    }
    let paths =
        FractionalBrownian::new(0.7, 0.2).simulate_many(Grid::years(16.0, 16), 11, 5000).unwrap();
    assert_mean(
        "log price²",
        paths.iter().map(|path| total(path).powi(2)),
        0.04 * 16_f64.powf(1.4),
    );
    assert!(FractionalNoise::new(1.0, 8).is_err() && FractionalNoise::new(0.5, 0).is_err());
    assert_eq!(FractionalNoise::new(0.5, 1).unwrap().simulate(&mut stream(0, 0)).len(), 1);
}

/// Returns of deviation 1e-4, ten a day, as `frictions` leave them.
fn observed(frictions: Frictions) -> Path {
    let mut rng = stream(12, 0);
    let grid = Grid::days(20_000, 10).periods_per_year(0.1);
    frictions
        .apply(GeometricBrownian::new(1e-4).simulate(grid, &mut rng).unwrap(), &mut rng)
        .unwrap()
}

#[test]
fn frictions_add_their_exact_moments() {
    let moment = |path: &Path, power| {
        path.log_returns().iter().map(|r| (r * 1e4).powi(power)).collect::<Vec<_>>()
    };
    let fat = observed(Frictions::default().student_t(10.0));
    assert_mean("t variance", moment(&fat, 2), 1.0);
    assert_mean("t kurtosis", moment(&fat, 4), 4.0);
    assert_mean("jump variance", moment(&observed(Frictions::default().jumps(0.5, 1e-3)), 2), 6.0);
    let noisy = observed(Frictions::default().noise(2e-4));
    assert_mean("bounce", noisy.log_returns().chunks(4).map(|r| r[0] * r[1] * 1e8), -4.0);
}

#[test]
fn ticks_put_every_price_on_the_grid() {
    let path = observed(Frictions::default().tick(0.25 / 1000.0));
    assert!(path.log_returns().iter().filter(|r| **r == 0.0).count() > 100_000);
    for bar in path.bars(1000.0, 10, &mut stream(0, 0)).unwrap() {
        for price in [bar.open(), bar.high(), bar.low(), bar.close()] {
            assert!((4.0 * price - (4.0 * price).round()).abs() < 1e-8, "{price}");
        }
    }
    assert!(Frictions::default().student_t(2.0).apply(path, &mut stream(0, 0)).is_err());
}
