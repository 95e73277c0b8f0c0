use std::f64::consts::PI;

use voldist::{Law, Parameterization, Stable};
use volnum::special::normal_cdf;

use crate::assert_close;

fn standard(alpha: f64, beta: f64) -> Law {
    Stable::new(alpha, beta).law().unwrap()
}

#[test]
fn meets_the_reference_table() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/reference/stable.csv");
    let text = std::fs::read_to_string(path).unwrap();
    assert_eq!(text.lines().count(), 131);
    for line in text.lines().skip(1) {
        let row: Vec<f64> = line.split(',').map(|field| field.parse().unwrap()).collect();
        let (law, x) = (standard(row[0], row[1]), row[2]);
        for (found, &expected) in [law.pdf(x), law.cdf(x), law.sf(x)].into_iter().zip(&row[3..]) {
            assert_close(found, expected, 1e-10, line);
        }
    }
}

#[test]
fn meets_the_closed_forms() {
    let cauchy = standard(1.0, 0.0);
    let levy =
        Stable::new(0.5, 1.0).scale(2.0).parameterization(Parameterization::S1).law().unwrap();
    for x in [0.004, 0.3, 1.0, 7.0, 1e3, 1e9, 1e15, 1e80] {
        assert_close(cauchy.pdf(-x), 1.0 / (PI * (1.0 + x * x)), 1e-11, "Cauchy density");
        assert_close(cauchy.sf(x), x.recip().atan() / PI, 1e-11, "Cauchy tail");
        assert_close(
            levy.pdf(x),
            (-1.0 / x).exp() / (PI * x.powi(3)).sqrt(),
            1e-10,
            "Lévy density",
        );
        assert_close(levy.cdf(x), 2.0 * normal_cdf(-(2.0 / x).sqrt()), 1e-10, "Lévy distribution");
    }
    assert_eq!((levy.pdf(-0.1), levy.cdf(-0.1)), (0.0, 0.0));
    assert!(levy.quantile(0.0).unwrap().abs() < 1e-14);
    assert_close(standard(2.0, 0.7).pdf(1.0), (-0.25f64).exp() / (4.0 * PI).sqrt(), 1e-14, "α = 2");
}

#[test]
fn is_continuous_through_alpha_one() {
    for beta in [0.0, 1e-12, 1e-6, 0.01, 0.5, 1.0] {
        let at_one = standard(1.0, beta);
        for shift in [-1e-7, -1e-13, 1e-10, 1e-5] {
            let near = standard(1.0 + shift, beta);
            for x in [-2.0, 0.0, 0.7, 40.0, 1e7] {
                let (tolerance, what) =
                    (1e-10 + 50.0 * shift.abs(), format!("({shift:e}, {beta}) at {x}"));
                assert_close(near.pdf(x), at_one.pdf(x), tolerance, &what);
                assert_close(near.sf(x), at_one.sf(x), tolerance, &what);
            }
        }
    }
}

#[test]
fn the_density_integrates_to_the_distribution_in_every_corner() {
    for alpha in [0.1, 0.45, 0.9999, 1.0, 1.05, 1.7, 2.0 - 1e-9] {
        for beta in [-1.0, -1e-4, 0.6, 1.0 - 1e-10] {
            let law = standard(alpha, beta);
            for start in [-3000.0, -9.0, -2.9, 1.3, 4.0, 50.0f64] {
                // Simpson's rule, over a range so short that it is exact to the tolerance.
                let width =
                    1e-3 / (1.0 + ((law.log_pdf(start + 1e-3) - law.log_pdf(start)) / 1e-2).abs());
                if law.pdf(start) < 1e-250 {
                    continue;
                }
                let end = start + width * start.abs().sqrt();
                let area = (law.pdf(start) + 4.0 * law.pdf(0.5 * (start + end)) + law.pdf(end))
                    * (end - start)
                    / 6.0;
                let mass = if start < 0.0 {
                    law.cdf(end) - law.cdf(start)
                } else {
                    law.sf(start) - law.sf(end)
                };
                assert_close(mass, area, 1e-6, &format!("({alpha}, {beta}) from {start}"));
            }
        }
    }
}

#[test]
fn extreme_points_give_numbers() {
    for (alpha, beta) in [
        (0.1, 1.0),
        (0.1, 0.0),
        (0.99, -1.0),
        (1.0, 1.0),
        (1.01, 1.0),
        (1.5, -1.0),
        (1.999_999, 0.3),
    ] {
        let law = standard(alpha, beta);
        let mut previous = 0.0;
        for x in [
            -f64::INFINITY,
            -1e300,
            -1e40,
            -1e11,
            -1e4,
            -30.0,
            -1e-200,
            0.0,
            1e-30,
            30.0,
            1e4,
            1e11,
            1e40,
            f64::MAX,
        ] {
            let (pdf, cdf, sf) = (law.pdf(x), law.cdf(x), law.sf(x));
            assert!(
                pdf.is_finite() && cdf >= previous - 1e-11 && (cdf + sf - 1.0).abs() < 1e-12,
                "({alpha}, {beta}) at {x}: {pdf} {cdf} {sf}"
            );
            previous = cdf;
        }
        assert!(law.pdf(f64::NAN).is_nan() && law.cdf(f64::NAN).is_nan());
    }
}

#[test]
fn s1_places_the_mean_at_the_location() {
    // For α > 1 and location 0 in S1, P(X > 0) = ½ + arctan(β tan(πα/2)) / (πα) (Zolotarev).
    let law = Stable::new(1.5, 0.5)
        .scale(3.0)
        .location(2.0)
        .parameterization(Parameterization::S1)
        .law()
        .unwrap();
    assert_close(law.sf(2.0), 0.5 + (-0.5f64).atan() / (1.5 * PI), 1e-11, "positivity");
    let at_one =
        Stable::new(1.0, 0.5).scale(3.0).parameterization(Parameterization::S1).law().unwrap();
    assert_close(at_one.cdf(3.0 * 3f64.ln() / PI), standard(1.0, 0.5).cdf(0.0), 1e-11, "α = 1");
}

#[test]
fn bad_parameters_are_named() {
    let message = |stable: Stable| stable.law().unwrap_err().to_string();
    assert_eq!(message(Stable::new(2.5, 0.0)), "alpha is 2.5, but must be from 0.1 to 2");
    assert!(message(Stable::new(1.5, f64::NAN)).starts_with("beta is NaN"));
    assert!(message(Stable::new(1.5, 0.0).scale(0.0)).starts_with("scale is 0"));
    assert!(standard(1.5, 0.0).quantile(1.5).is_err());
}
