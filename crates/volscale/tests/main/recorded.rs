//! Every result on small, seeded inputs, against its record.

use volscale::*;

use crate::noise;
use crate::record::Record;

fn exponent(record: &mut Record, exponent: Exponent) {
    ask!(record, exponent => value, estimate, null_band, differs_from_null);
}

fn curve(record: &mut Record, fit: &ScalingFit) {
    ask!(record, fit => scales, fluctuations, fluctuation_estimates, null_fluctuations);
    ask!(record, fit => exponent_over(..=32), crossover(24), power_law(16..));
    exponent(record, fit.exponent());
}

#[test]
fn each_exponent_is_as_recorded() {
    let mut record = Record::default();
    for hurst in [0.3, 0.85] {
        let mut values = noise(hurst, 901, &mut volnum::stream(11, 0));
        values[300..340].fill(0.5);
        values[600] = 9.0;
        ask!(record, FlatStretches::of(&values) => count, values, longest);
        let dfa = Dfa::default().resamples(40).seed(3);
        let chosen = dfa.clone().order(2).both_ends(false).scales([9, 16, 24, 50, 70, 120]);
        let smoothed = |values: &[f64]| values.windows(3).map(volnum::stats::mean).collect();
        curve(&mut record, &dfa.fit(&values).unwrap());
        curve(&mut record, &chosen.fit_filtered(&values, smoothed).unwrap());
        curve(&mut record, &FluctuationAnalysis::default().resamples(40).fit(&values).unwrap());
        for moments in [vec![-2.0, 0.0, 2.0, 4.0], vec![-1.5, 0.2, 2.0]] {
            let fit = MultifractalDfa::new(dfa.clone()).moments(moments).fit(&values).unwrap();
            ask!(record, fit => moments, flat_windows, width);
            fit.fits().iter().for_each(|fit| ask!(record, fit => fluctuations, exponent));
        }
        for whittle in [LocalWhittle::default(), LocalWhittle::default().bandwidth(30)] {
            let fit = whittle.resamples(40).fit(&values).unwrap();
            ask!(record, fit => exponent, at_bound, frequencies, power, fitted_power);
        }
        let errors = noise(0.5, 901, &mut volnum::stream(11, 1));
        let mut level = 0.0;
        let observed = |(step, error): (&f64, f64)| {
            level += step;
            level + error
        };
        let path: Vec<f64> = values.iter().zip(errors).map(observed).collect();
        let fit = Roughness::default().resamples(40).fit(&path).unwrap();
        ask!(record, fit => exponent, at_bound, uncorrected, noise_std_dev, scales, fluctuations);
        note!(record: fit.fitted_fluctuations(), RoughnessPlan::new(901).unwrap().exponent(&path));
    }
    record.check("exponents");
}
