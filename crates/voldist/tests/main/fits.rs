use voldist::{
    Dependence, Error, Family, Law, LawFit, MaximumLikelihood, Parameterization, Stable,
};
use volnum::{replicate, stats, stream};

use crate::assert_close;

fn values_of(fit: &LawFit) -> Vec<f64> {
    fit.parameters().iter().map(|parameter| parameter.value()).collect()
}

#[test]
fn each_family_recovers_its_parameters() {
    let stable = |alpha, beta| {
        (
            Family::Stable,
            Stable::new(alpha, beta).scale(2.0).location(5.0).law(),
            vec![alpha, beta, 2.0, 5.0],
        )
    };
    let cases = [
        stable(1.6, 0.3),
        stable(1.0, -0.6),
        stable(0.6, 0.8),
        (
            Family::LogStable,
            Stable::new(1.8, 0.0).scale(0.3).location(-2.0).log_law(),
            vec![1.8, 0.0, 0.3, -2.0],
        ),
        (Family::Normal, Law::normal(1.0, 3.0), vec![1.0, 3.0]),
        (Family::LogNormal, Law::log_normal(-2.0, 0.4), vec![-2.0, 0.4]),
        (Family::StudentT, Law::student_t(3.5, 0.0, 0.01), vec![3.5, 0.0, 0.01]),
        (Family::InverseGamma, Law::inverse_gamma(5.0, 0.6), vec![5.0, 0.6]),
    ];
    for (index, (family, law, truth)) in cases.into_iter().enumerate() {
        let values = law.unwrap().sample(3000, &mut stream(1, index as u64));
        let fit = MaximumLikelihood::new(family)
            .dependence(Dependence::Independent)
            .fit(&values)
            .unwrap();
        assert!(fit.converged() && !fit.at_bound(), "case {index}: {:?}", fit.parameters());
        for (parameter, truth) in fit.parameters().iter().zip(truth) {
            let estimate = parameter.estimate().unwrap();
            assert!(
                (estimate.value() - truth).abs() < 3.5 * estimate.std_error(),
                "case {index}: {parameter:?}"
            );
        }
    }
}

#[test]
fn the_inverse_gamma_fit_solves_its_score_equations_beside_a_wild_value() {
    for wild in [0.1, 1e-3, 1e-6, 1e-12, 1e-30, 1e6, 1e30] {
        let mut values = Law::inverse_gamma(5.0, 0.6).unwrap().sample(2000, &mut stream(1, 0));
        values[700] = wild;
        let fit = MaximumLikelihood::new(Family::InverseGamma).fit(&values).unwrap();
        assert!(fit.converged() && !fit.at_bound(), "{wild}: {:?}", fit.parameters());
        let [shape, scale] = values_of(&fit)[..] else { panic!("two parameters") };
        let mean = |of: fn(f64) -> f64| values.iter().map(|&x| of(x)).sum::<f64>() / 2000.0;
        let ratios = [
            scale * mean(f64::recip) / shape,
            (shape.ln() - statrs::function::gamma::digamma(shape))
                / (mean(f64::recip).ln() + mean(f64::ln)),
        ];
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-3), "{wild}: {ratios:?}");
    }
}

#[test]
fn the_normal_fit_is_the_textbook_one() {
    let values = Law::student_t(5.0, 1.0, 2.0).unwrap().sample(400, &mut stream(2, 0));
    let fit = MaximumLikelihood::new(Family::Normal)
        .dependence(Dependence::Independent)
        .fit(&values)
        .unwrap();
    let std_dev = stats::std_dev(&values) * (399.0f64 / 400.0).sqrt();
    let [mean, deviation] = [0, 1].map(|index| fit.parameters()[index].estimate().unwrap());
    assert_close(mean.value(), stats::mean(&values), 1e-9, "mean");
    assert_close(deviation.value(), std_dev, 1e-9, "deviation");
    assert_close(mean.std_error(), std_dev / 20.0, 1e-4, "its error");
    assert_close(deviation.std_error(), std_dev / 800f64.sqrt(), 1e-4, "the deviation's error");
    assert_close(
        fit.aic(),
        4.0 + 400.0 * (1.0 + (std::f64::consts::TAU * std_dev * std_dev).ln()),
        1e-12,
        "AIC",
    );
}

#[test]
fn no_nearby_stable_law_is_more_likely() {
    let values = Stable::new(1.6, 0.3).law().unwrap().sample(2000, &mut stream(4, 0));
    let fit = MaximumLikelihood::new(Family::Stable).fit(&values).unwrap();
    for (index, nudge) in (0..4).flat_map(|index| [(index, -3e-4), (index, 3e-4)]) {
        let mut point = values_of(&fit);
        point[index] += nudge;
        let law = Stable::new(point[0], point[1]).scale(point[2]).location(point[3]).law().unwrap();
        assert!(
            values.iter().map(|&x| law.log_pdf(x)).sum::<f64>() < fit.log_likelihood(),
            "{index} by {nudge}"
        );
    }
}

#[test]
fn a_fit_is_the_same_in_any_unit_and_either_form() {
    let values = Stable::new(1.4, 0.5).law().unwrap().sample(500, &mut stream(5, 0));
    let small: Vec<f64> = values.iter().map(|value| 1e-9 * value).collect();
    let s0 = values_of(&MaximumLikelihood::new(Family::Stable).fit(&values).unwrap());
    let s1 = values_of(
        &MaximumLikelihood::new(Family::Stable)
            .parameterization(Parameterization::S1)
            .fit(&small)
            .unwrap(),
    );
    let location = s0[3] - s0[1] * s0[2] * (std::f64::consts::FRAC_PI_2 * s0[0]).tan();
    for (found, expected) in s1.into_iter().zip([s0[0], s0[1], 1e-9 * s0[2], 1e-9 * location]) {
        assert_close(found, expected, 1e-6, "parameter");
    }
}

#[test]
fn fixed_and_bounded_parameters_say_so() {
    let skewed = Stable::new(1.5, 0.9).law().unwrap().sample(500, &mut stream(6, 0));
    let symmetric = MaximumLikelihood::new(Family::Stable).beta(0.0).fit(&skewed).unwrap();
    assert!(
        symmetric.fitted_parameters() == 3
            && !symmetric.at_bound()
            && symmetric.parameters()[1].estimate().is_none()
    );
    let free = MaximumLikelihood::new(Family::Stable).fit(&skewed).unwrap();
    assert!(free.aic_advantage(&symmetric).unwrap().low() > 0.0);

    let uniform: Vec<f64> = (0..300).map(|index| f64::from(index * 7 % 300)).collect();
    let stable = MaximumLikelihood::new(Family::Stable).fit(&uniform).unwrap();
    assert!(
        stable.converged()
            && stable.parameters()[0].at_bound()
            && stable.parameters()[0].value() == 2.0
    );
    let normal = MaximumLikelihood::new(Family::Normal).fit(&uniform).unwrap();
    assert_close(stable.log_likelihood(), normal.log_likelihood(), 1e-9, "the normal limit");
    assert!(
        MaximumLikelihood::new(Family::StudentT).fit(&uniform).unwrap().parameters()[0].at_bound()
    );
}

#[test]
fn serial_errors_cover_where_classical_ones_fail() {
    let hits = replicate(7, 600, |_, rng| {
        let mut level = 0.0;
        let shocks = Law::normal(0.0, 1.0).unwrap().sample(2100, rng);
        let series: Vec<f64> = shocks
            .iter()
            .map(|shock| {
                level = 0.9 * level + shock;
                level
            })
            .skip(100)
            .collect();
        [Dependence::Serial, Dependence::Independent].map(|dependence| {
            let fit =
                MaximumLikelihood::new(Family::Normal).dependence(dependence).fit(&series).unwrap();
            fit.parameters()[0].estimate().unwrap().covers(0.0)
        })
    });
    // From 92% to 98%. The classical error is √19 times too small.
    let [serial, classical] = [0, 1].map(|index| hits.iter().filter(|hit| hit[index]).count());
    assert!(
        (554..=588).contains(&serial) && classical < 260,
        "covered {serial} and {classical} of 600"
    );
}

#[test]
fn bad_samples_get_a_reason() {
    let fit = |family, values: &[f64]| MaximumLikelihood::new(family).fit(values).unwrap_err();
    assert_eq!(
        fit(Family::Stable, &[1.0, 2.0]).to_string(),
        "too few observations for a fit of a law: found 2, need at least 30"
    );
    assert!(matches!(fit(Family::Normal, &[3.0; 50]), Error::Constant { needed: 30, .. }));
    let mut values: Vec<f64> = (0..50).map(f64::from).collect();
    assert!(matches!(fit(Family::LogNormal, &values), Error::NotPositive { index: 0, .. }));
    values[7] = f64::NAN;
    assert!(matches!(fit(Family::Normal, &values), Error::NotFinite { index: 7, .. }));
}

#[test]
fn degenerate_samples_never_pass_as_sound_fits() {
    let mostly_equal: Vec<f64> =
        (0..200).map(|index| if index % 10 == 0 { f64::from(index + 2) } else { 1.0 }).collect();
    for family in [Family::Stable, Family::LogStable, Family::StudentT] {
        if let Ok(fit) = MaximumLikelihood::new(family).fit(&mostly_equal) {
            assert!(fit.at_bound() || !fit.converged(), "{family}: {:?}", fit.parameters());
        }
    }
}

#[test]
fn heavy_tailed_laws_refuse_a_sample_that_is_largely_one_value() {
    let mut values = Law::normal(0.0, 1.0).unwrap().sample(1000, &mut stream(1, 0));
    values[..250].fill(0.0);
    for family in [Family::Stable, Family::StudentT] {
        assert!(matches!(MaximumLikelihood::new(family).fit(&values), Err(Error::NoMaximum(_))));
    }
    assert!(MaximumLikelihood::new(Family::Normal).fit(&values).is_ok());
}

#[test]
fn a_fit_keeps_the_log_density_of_each_value() {
    let values: Vec<f64> = (1..=40).map(|step| f64::from(step).powi(2)).collect();
    let fit = MaximumLikelihood::new(Family::LogNormal).fit(&values).unwrap();
    assert_eq!((fit.log_densities().len(), fit.fitted_parameters()), (40, 2));
    for (found, value) in fit.log_densities().iter().zip(values) {
        assert_close(found.exp(), fit.law().pdf(value), 1e-12, "a density");
    }
    assert_close(fit.aic(), 4.0 - 2.0 * fit.log_likelihood(), 1e-14, "AIC");
}

#[test]
fn hills_exponent_of_a_geometric_tail() {
    let values: Vec<f64> = (1..=400).map(|step| (0.1 * f64::from(step)).exp()).collect();
    let fit = voldist::Hill::default().dependence(Dependence::Independent).fit(&values).unwrap();
    assert_eq!((fit.tail_size(), fit.threshold()), (20, values[379]));
    // The mean excess of the logarithm is 0.1 × 21/2.
    assert_close(fit.exponent().value(), 1.0 / 1.05, 1e-12, "the exponent");
    assert_close(fit.exponent().std_error(), 1.0 / 1.05 / 20.0_f64.sqrt(), 1e-6, "its error");
}
