//! A short path of every model, against its record: a seed gives the same path in every release.

use volsim::*;

use crate::record::Record;

fn paths(record: &mut Record, model: &impl Model) {
    for grid in [Grid::days(6, 4).periods_per_year(365.0), Grid::years(0.5, 12)] {
        let mut rng = stream(15, 0);
        let Ok(path) = model.simulate(grid, &mut rng) else { continue };
        ask!(record, path => log_returns, volatility, prices(50.0), integrated_variance(6));
        note!(record: path.bars(50.0, 4, &mut rng));
    }
}

#[test]
fn each_path_is_as_recorded() {
    let mut record = Record::default();
    let shaped = Envelope::exponentials([0.8, 1.0, 0.1], [0.8, 0.5, 0.2]);
    for envelope in [shaped.clone(), Envelope::sp500_1994(), Envelope::slots(&[2.0, 1.0, 1.5])] {
        ask!(record, envelope => values(6));
    }
    paths(&mut record, &GeometricBrownian::new(0.3).drift(0.5));
    paths(&mut record, &LinearVolatility::new(0.2, 0.9));
    paths(&mut record, &LinearVolatility::new(0.2, 0.9).by_time_change());
    paths(&mut record, &ExpOu::default());
    paths(
        &mut record,
        &ExpOu::default().volatility(0.3).slow(30.0, 0.4).rho(-0.6).drift(0.5).envelope(shaped),
    );
    paths(&mut record, &FractionalBrownian::new(0.3, 0.2));
    paths(&mut record, &Garch::new(0.3, 0.05, 0.8).gamma(0.1).drift(0.5).student_t(5.0));
    paths(&mut record, &Kac::new(300.0, 4.0).drift(0.5));
    paths(&mut record, &Kac::new(300.0, 4.0).volatility(0.5).random_start());
    paths(&mut record, &Rough::default());
    let rough = Rough::default().volatility(0.3).hurst(0.2).nu(0.4).time_scale(15.0).rho(-0.6);
    paths(&mut record, &rough.drift(0.5));
    paths(&mut record, &rough.step_means());
    let two = TwoFactor::new(50.0, 0.3).drift(|_, _| 0.5).volatility_drift(|_, sigma| 0.2 - sigma);
    paths(&mut record, &two.volatility_diffusion(|_, sigma| 0.8 * sigma).rho(-0.6));
    let fast = Factor::new(80.0, 0.3).mean(-1.5).rho(-0.5).premium(0.4).start(-1.2);
    let both = RiskNeutral::new(fast).slow(Factor::new(3.0, 0.2).rho(-0.3).premium(0.2).start(0.1));
    let grid = Grid::years(0.3, 30);
    for model in [both.reduced_to_fast().unwrap(), both.reduced_to_slow().unwrap(), both] {
        paths(&mut record, &model);
        ask!(record, model => fastest_rate, expected_variance(grid));
        let law = model.conditional_law(grid, &mut stream(15, 1)).unwrap();
        ask!(record, law => log_forward, residual_variance, integrated_variance);
    }
    let (grid, mut rng) = (Grid::days(6, 4), stream(15, 2));
    ask!(record, grid => steps, steps_per_day, step_years, step_days);
    let frictions = Frictions::default().student_t(5.0).jumps(1.0, 0.02).noise(0.001).tick(0.0005);
    let path = frictions
        .apply(GeometricBrownian::new(0.3).simulate(grid, &mut rng).unwrap(), &mut rng)
        .unwrap();
    ask!(record, path => grid, log_returns, log_prices);
    ask!(record, path.bars(50.0, 4, &mut rng).unwrap()[2] => open, high, low, close);
    let odd = ExpOu::default().simulate(Grid::days(1027, 1), &mut rng).unwrap();
    note!(record: odd.volatility()[1020..], FractionalNoise::new(0.7, 5).unwrap().simulate_many(1, 2));
    record.check("paths");
}

#[test]
fn each_step_of_forward_variance_is_as_recorded() {
    use forward_variance::{Bundle, Step, VarianceFactor};
    let mut record = Record::default();
    let factors = [(0.02, 6.0, -0.4), (0.5, 1.2, -0.7)].map(|(years, size, rho)| VarianceFactor {
        years,
        size,
        rho,
    });
    let (mut bundle, mut rng) = (Bundle::default(), stream(16, 0));
    for step in 0..4 {
        bundle.advance(&Step::new(&factors, 0.01 * f64::from(step), 0.01, 0.04), &mut rng);
        note!(record: bundle.log_forward, bundle.residual_variance, bundle.variance);
    }
    record.check("forward-variance");
}
