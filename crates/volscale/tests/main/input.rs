use volnum::stream;
use volscale::{
    Dfa, Error, FlatStretches, FluctuationAnalysis, LocalWhittle, MultifractalDfa, Roughness,
};

use crate::noise;

fn errors(values: &[f64]) -> [Option<Error>; 5] {
    let dfa = Dfa::default().resamples(39);
    [
        dfa.fit(values).err(),
        MultifractalDfa::new(dfa).fit(values).err(),
        FluctuationAnalysis::default().resamples(39).fit(values).err(),
        LocalWhittle::default().resamples(39).fit(values).err(),
        Roughness::default().resamples(39).fit(values).err(),
    ]
}

#[test]
fn a_short_series_is_told_a_length_that_works() {
    let values = noise(0.5, 300, &mut stream(1, 0));
    for (method, error) in errors(&values[..10]).into_iter().enumerate() {
        let Some(Error::TooShort { needed, found: 10, .. }) = error else { panic!("{error:?}") };
        assert_eq!(errors(&values[..needed])[method], None);
        assert!(errors(&values[..needed - 1])[method].is_some());
    }
}

#[test]
fn unusable_series_get_a_reason() {
    assert!(errors(&[]).iter().all(|error| matches!(error, Some(Error::TooShort { .. }))));
    assert!(errors(&[0.1; 500]).iter().all(|error| matches!(error, Some(Error::Constant { .. }))));
    let mut ramp: Vec<f64> = (0..500).map(|time| 0.1 * f64::from(time)).collect();
    assert_eq!(Dfa::default().order(2).fit(&ramp).unwrap_err(), Error::NoFluctuation(24));
    assert_eq!(Roughness::default().fit(&ramp).unwrap_err(), Error::NoFluctuation(1));
    ramp[9] = f64::INFINITY;
    assert!(
        errors(&ramp).iter().all(|error| matches!(error, Some(Error::NotFinite { index: 9, .. })))
    );
}

#[test]
fn absurd_settings_are_refused() {
    let values = noise(0.5, 500, &mut stream(2, 0));
    let dfa = Dfa::default;
    for settings in [
        dfa().order(usize::MAX),
        dfa().scales([2, 8]),
        dfa().scales([8, 8]),
        dfa().scales([8, usize::MAX]),
        dfa().resamples(5),
    ] {
        assert!(settings.fit(&values).is_err(), "{settings:?}");
    }
    assert!(FluctuationAnalysis::default().scales([0, 4]).fit(&values).is_err());
    assert!(MultifractalDfa::new(dfa()).moments([f64::NAN]).fit(&values).is_err());
    assert!(LocalWhittle::default().bandwidth(usize::MAX).fit(&values).is_err());
}

#[test]
fn a_halt_is_counted_and_spares_the_negative_moments() {
    let mut values = noise(0.5, 4096, &mut stream(3, 0));
    values[1024..1088].fill(0.0);
    let flat = FlatStretches::of(&values);
    assert_eq!((flat.count(), flat.values(), flat.longest()), (1, 64, 64));
    let fit = MultifractalDfa::new(Dfa::default().scales([16, 32, 64, 128, 256]).resamples(0))
        .fit(&values)
        .unwrap();
    assert_eq!(fit.flat_windows(), 2 * (4 + 2 + 1));
    assert!((fit.fits()[0].exponent().value() - 0.5).abs() < 0.15);
}

#[test]
fn the_unit_does_not_matter_and_the_seed_moves_only_the_bands() {
    let values = noise(0.7, 1000, &mut stream(4, 0));
    let tiny: Vec<f64> = values.iter().map(|value| 1e-30 * (value + 3.0)).collect();
    let estimate = |series: &[f64], seed| {
        Dfa::default().seed(seed).fit(series).unwrap().exponent().estimate().unwrap()
    };
    let (plain, rescaled, reseeded) =
        (estimate(&values, 1), estimate(&tiny, 1), estimate(&values, 2));
    assert!((plain.low() - rescaled.low()).abs() < 1e-9);
    assert!(plain.value() == reseeded.value() && plain.low() != reseeded.low());
}
