//! Every result on small, seeded inputs, against its record.

use voldist::*;

use crate::record::Record;

/// Positive values in clusters, with a heavy tail.
fn sample() -> Vec<f64> {
    let shocks = Law::student_t(4.0, 0.0, 0.2).unwrap().sample(500, &mut stream(13, 0));
    let step = |level: &mut f64, shock: f64| {
        *level = 0.6 * *level + shock;
        Some(0.2 * level.exp())
    };
    shocks.into_iter().scan(0.0, step).collect()
}

#[test]
fn each_fit_is_as_recorded() {
    let (mut record, values) = (Record::default(), sample());
    let families = [
        Family::Normal,
        Family::LogNormal,
        Family::Stable,
        Family::LogStable,
        Family::StudentT,
        Family::InverseGamma,
    ];
    let rival = MaximumLikelihood::new(Family::LogNormal).fit(&values).unwrap();
    let symmetric =
        MaximumLikelihood::new(Family::LogStable).beta(0.0).dependence(Dependence::Independent);
    let shifted = MaximumLikelihood::new(Family::Stable).parameterization(Parameterization::S1);
    let (empirical, histogram) =
        (Empirical::new(&values).unwrap(), Histogram::new(&values, 25).unwrap());
    for method in families.map(MaximumLikelihood::new).into_iter().chain([symmetric, shifted]) {
        let fit = method.fit(&values).unwrap();
        ask!(record, fit.family() => name, is_positive);
        ask!(record, fit => fitted_parameters, log_densities, log_likelihood, aic, converged, at_bound);
        fit.parameters().iter().for_each(|it| ask!(record, it => name, value, estimate, at_bound));
        let law = fit.law();
        ask!(record, law => pdf(0.3), log_pdf(2.0), cdf(0.15), sf(0.9), quantile(0.3), quantile(0.999));
        note!(record: fit.aic_advantage(&rival), law.sample(3, &mut stream(14, 0)));
        ask!(record, empirical => qq_points(law), distance_to(law));
        note!(record: histogram.chi_square(law, 2, 5.0));
    }
    ask!(record, empirical => cdf(0.2), tail_points);
    ask!(record, Histogram::between(&values, 5, 0.1, 0.3).unwrap() => counts, width, centres, densities);
    for dependence in [Dependence::Serial, Dependence::Independent] {
        note!(record: dependence.suits(&values));
        for hill in [Hill::default(), Hill::default().tail_size(45)] {
            let fit = hill.dependence(dependence).fit(&values).unwrap();
            ask!(record, fit => bends, exponent, threshold, tail_size);
        }
    }
    record.check("fits");
}
