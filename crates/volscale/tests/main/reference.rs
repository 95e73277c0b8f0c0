use serde_json::{Value, from_value};
use volscale::{Dfa, FluctuationAnalysis, MultifractalDfa};

fn reference(method: &str) -> (Vec<f64>, Value, Dfa) {
    let read = |name: &str| {
        std::fs::read_to_string(format!(
            "{}/../../fixtures/reference/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    let values = read("series.csv").lines().skip(1).map(|line| line.parse().unwrap()).collect();
    let expected =
        serde_json::from_str::<Value>(&read("series-expected.json")).unwrap()[method].take();
    let scales: Vec<usize> = from_value(expected["scales"].clone()).unwrap();
    (values, expected, Dfa::default().scales(scales).resamples(0))
}

#[track_caller]
fn assert_curve(found: &[f64], expected: &Value, tolerance: f64) {
    let expected: Vec<f64> = from_value(expected.clone()).unwrap();
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found / expected - 1.0).abs() < tolerance, "found {found}, expected {expected}");
    }
}

#[test]
fn dfa_meets_the_reference() {
    let (values, expected, dfa) = reference("dfa");
    for order in [1, 2] {
        for (both_ends, name) in [(true, "both_ends"), (false, "forward")] {
            let fit = dfa.clone().order(order).both_ends(both_ends).fit(&values).unwrap();
            assert_curve(fit.fluctuations(), &expected[format!("order{order}_{name}")], 1e-9);
            assert!(fit.exponent().estimate().is_none() && fit.exponent().null_band().is_none());
        }
    }
}

#[test]
fn multifractal_dfa_meets_the_reference_in_any_order_of_moments() {
    let (values, expected, dfa) = reference("mfdfa");
    let moments: Vec<f64> = from_value(expected["q"].clone()).unwrap();
    for rows in [[0, 1, 2, 3, 4], [2, 4, 0, 3, 1]] {
        let fit = MultifractalDfa::new(dfa.clone())
            .moments(rows.map(|row| moments[row]))
            .fit(&values)
            .unwrap();
        for (curve, row) in fit.fits().iter().zip(rows) {
            assert_curve(curve.fluctuations(), &expected["order1_both_ends"][row], 1e-8);
        }
    }
}

#[test]
fn fluctuation_analysis_is_the_deviation_of_overlapping_sums() {
    let (values, ..) = reference("dfa");
    let direct = [1, 7, 40].map(|scale| {
        let sums: Vec<f64> = values.windows(scale).map(|window| window.iter().sum()).collect();
        let moment =
            |power| sums.iter().map(|sum| sum.powi(power)).sum::<f64>() / sums.len() as f64;
        (moment(2) - moment(1).powi(2)).sqrt()
    });
    let fit = FluctuationAnalysis::default().scales([40, 1, 7]).resamples(0).fit(&values).unwrap();
    assert_curve(fit.fluctuations(), &direct.to_vec().into(), 1e-11);
}

#[test]
fn dfa_of_order_three_ignores_a_quadratic_trend() {
    let (values, _, dfa) = reference("dfa");
    let bent: Vec<f64> =
        values.iter().zip(0..).map(|(value, time)| value + 1e-4 * f64::from(time * time)).collect();
    let [plain, bent] = [values, bent].map(|series| dfa.clone().order(3).fit(&series).unwrap());
    assert_curve(bent.fluctuations(), &plain.fluctuations().into(), 1e-8);
}

#[test]
fn a_binomial_cascade_has_its_known_exponents() {
    // Kantelhardt and others (2002): h(q) = (1 − log₂(aᑫ + (1 − a)ᑫ)) / q.
    let cascade: Vec<f64> =
        (0..1u32 << 16).map(|index| 3f64.powi(index.count_ones() as i32)).collect();
    let dfa = Dfa::default().scales((8..14).map(|power| 1 << power)).resamples(0);
    let fit = MultifractalDfa::new(dfa).moments([-3.0, 2.0, 4.0]).fit(&cascade).unwrap();
    let exact = |q: f64| (1.0 - (0.75f64.powf(q) + 0.25f64.powf(q)).log2()) / q;
    assert!((fit.fits()[1].exponent().value() - exact(2.0)).abs() < 0.03);
    assert!((fit.width().value() - (exact(-3.0) - exact(4.0))).abs() < 1e-6);
}
