//! Every result on small, seeded inputs, against its record.

use volsim::{Envelope, ExpOu, Grid, Model};
use volspec::ndarray::Array2;
use volspec::*;

use crate::record::Record;

/// Days of 36 returns, with an early close, a halt and some unchanged prices.
fn returns(model: ExpOu, days: usize) -> Array2<f64> {
    let model = model.envelope(Envelope::sp500_1994());
    let path = model.simulate(Grid::days(days, 36), &mut volnum::stream(9, 0)).unwrap();
    let mut returns = Array2::from_shape_vec((days, 36), path.log_returns().to_vec()).unwrap();
    (20..36).for_each(|slot| (returns[(11, slot)], returns[(30, slot)]) = (f64::NAN, 0.0));
    returns.mapv(|value| if value.abs() < 1e-5 { 0.0 } else { value })
}

fn factor(record: &mut Record, factor: FactorFit) {
    ask!(record, factor => days, nu, at_bound);
}

fn scales(record: &mut Record, fit: &TimeScales) {
    fit.slow().into_iter().chain([fit.fast()]).for_each(|each| factor(record, each));
    ask!(record, fit => rho, evidence, likelihood_ratio, misfit_p_value, converged, blocks_per_day);
    ask!(record, fit => flat_blocks, missing_blocks, frequencies, power, fitted_power);
}

#[test]
fn likelihood_fits_are_as_recorded() {
    let mut record = Record::default();
    let one = ExpOu::default().fast(1.0, 0.4).rho(-0.5);
    for (model, days) in [(one.clone(), 120), (one.slow(25.0, 0.6), 500)] {
        let (returns, dates) = (returns(model, days), volcore::weekdays(START, days));
        let fit = Whittle::default().fit_dated(returns.view(), &dates).unwrap();
        scales(&mut record, &fit);
        let models = fit.models();
        ask!(record, models => supported_factors, structure, hurst, longest_days, power_law_at_bound);
        note!(record: models.factors(models.supported_factors()));
        for fit in models.fits().iter().filter(|fit| fit.factors().is_none_or(|count| count < 3)) {
            ask!(record, fit => factors, aic, misfit_p_value, converged, fitted_power);
        }
        let coarse = Whittle::default().factors(1).blocks_per_day(3).fit(returns.view()).unwrap();
        scales(&mut record, &coarse);
        let variances: Vec<f64> = returns.rows().into_iter().map(|day| day.dot(&day)).collect();
        let variances: Vec<f64> =
            variances.iter().map(|it| if it.is_nan() { 1e-5 } else { *it }).collect();
        scales(&mut record, &Whittle::default().fit_dated_variance(&variances, &dates).unwrap());
        if days < 200 {
            let near = fit.distinct_scale(1.0, 2).unwrap();
            ask!(record, near => variance, p_value, converged);
        }
    }
    record.check("likelihood");
}

const START: volcore::jiff::civil::Date = volcore::jiff::civil::date(2021, 3, 1);

#[test]
fn recipes_and_spectra_are_as_recorded() {
    let (mut record, returns) = (Record::default(), returns(ExpOu::default().fast(1.5, 0.4), 150));
    let values: Vec<f64> = returns.iter().copied().collect();
    ask!(record, LogSizes::new(&values).unwrap() => values, zero_returns, missing);
    for recipe in
        [Recipe::new(36), Recipe::new(36).median_window(5).max_lag_days(4).segment_days(20)]
    {
        let fit = recipe.fit_variogram(&values).unwrap();
        factor(&mut record, fit.factor());
        ask!(record, fit => values, at(0.7), zero_returns);
        let fit = recipe.fit_spectrum(&values).unwrap();
        factor(&mut record, fit.factor());
        ask!(record, fit => at(0.3), converged, zero_returns);
        ask!(record, fit.spectrum() => frequencies, power);
    }
    let series = &values[1200..1900];
    let spectra = [
        Welch::new(64).compute(series),
        Welch::new(45).overlap(30).sample_rate(36.0).compute(series),
        Correlogram::new(20).sample_rate(36.0).compute(series),
    ];
    for spectrum in spectra.map(Result::unwrap) {
        ask!(record, spectrum => frequencies, power, dof, estimates);
    }
    ask!(record, ljung_box(series, 7).unwrap() => statistic, p_value);
    note!(record: normalised_fluctuations(&[100.0, 102.0, 101.0], 252.0));
    record.check("recipes");
}
