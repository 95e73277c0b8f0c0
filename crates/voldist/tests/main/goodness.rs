use voldist::{Dependence, Empirical, Error, Hill, Histogram, Law};
use volnum::replicate;

use crate::assert_close;

#[test]
fn a_histogram_and_its_chi_square_match_a_hand_count() {
    let histogram =
        Histogram::between(&[-5.0, -0.5, 0.2, 0.4, 0.6, 0.8, 1.0, 9.0], 2, -1.0, 1.0).unwrap();
    assert_eq!((histogram.counts(), histogram.centres()), (&[1, 5][..], vec![-0.5, 0.5]));
    assert_eq!(histogram.densities(), [0.125, 0.625]);
    // Two below zero and six above, where four are expected of each.
    let test = histogram.chi_square(&Law::normal(0.0, 1.0).unwrap(), 0, 0.0).unwrap();
    assert_eq!((test.statistic(), test.dof()), (2.0, 1));
    assert_close(test.p_value(), 0.157_299_207, 1e-8, "erfc(1)");
    assert!(histogram.chi_square(&Law::normal(0.0, 1.0).unwrap(), 0, 5.0).is_err());
    assert!(Histogram::new(&[1.0, 2.0], 0).is_err() && Histogram::new(&[], 5).is_err());
}

#[test]
fn pooled_chi_square_rejects_a_true_law_one_time_in_twenty() {
    let law = Law::log_normal(0.0, 0.5).unwrap();
    let rejected = replicate(1, 1000, |_, rng| {
        let histogram = Histogram::between(&law.sample(500, rng), 50, 0.0, 8.0).unwrap();
        histogram.chi_square(&law, 0, 5.0).unwrap().p_value() < 0.05
    });
    let count = rejected.iter().filter(|&&rejected| rejected).count(); // 50, deviation 6.9
    assert!((29..=71).contains(&count), "rejected {count} of 1000");
}

#[test]
fn exact_quantiles_lie_on_the_diagonal_and_on_the_tail() {
    let law = Law::student_t(4.0, 0.0, 1.0).unwrap();
    let values: Vec<f64> =
        (0..500).map(|rank| law.quantile((f64::from(rank) + 0.5) / 500.0).unwrap()).collect();
    let empirical = Empirical::new(&values).unwrap();
    let points = empirical.qq_points(&law);
    assert_eq!((points[0].1, points[points.len() - 1].1), (values[0], values[499]));
    assert!(points.iter().all(|(x, y)| (x - y).abs() < 1e-9));
    assert!(
        empirical.tail_points().iter().all(|&(x, share)| (law.sf(x) / share - 1.0).abs() < 1e-8)
    );
    assert_close(empirical.distance_to(&law), 0.001, 1e-6, "half a step");
}

#[test]
fn hill_covers_a_pareto_exponent() {
    let normal = Law::normal(0.0, 1.0).unwrap();
    for dependence in [Dependence::Serial, Dependence::Independent] {
        let hits = replicate(2, 1000, |_, rng| {
            let values: Vec<f64> =
                normal.sample(1000, rng).iter().map(|&z| normal.sf(z).powf(-1.0 / 3.0)).collect();
            Hill::default()
                .tail_size(200)
                .dependence(dependence)
                .fit(&values)
                .unwrap()
                .exponent()
                .covers(3.0)
        });
        let count = hits.iter().filter(|&&hit| hit).count(); // 950, deviation 6.9
        // Allowing for memory costs some width where there is none.
        let most = if dependence == Dependence::Serial { 980 } else { 971 };
        assert!((929..=most).contains(&count), "{dependence:?} covered {count} of 1000");
    }
    let capped: Vec<f64> = (0..100).map(|index| f64::from(index).min(50.0)).collect();
    assert!(matches!(Hill::default().fit(&capped), Err(Error::FlatTail { .. })));
    assert!(Hill::default().tail_size(usize::MAX).fit(&capped).is_err());
}
