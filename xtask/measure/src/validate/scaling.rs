//! Scaling exponents.

use anyhow::Result;
use volnum::{Stream, derive_seed, replicate, stats};
use volscale::{Dfa, Exponent, FluctuationAnalysis, LocalWhittle, MultifractalDfa, Roughness};
use volsim::FractionalNoise;

use super::row::{Data, Row};

const LENGTH: usize = 1024;
/// The fewest that give a 95% band. The default of 200 makes it steadier, not wider or narrower.
const RESAMPLES: usize = 39;
const DAYS: usize = 2000;
/// The steps at which a day's volatility is simulated.
const STEPS: usize = 26;

/// A name, and the exponent of a series from a seed.
type Method = (&'static str, fn(&[f64], u64) -> Option<Exponent>);

const DFA: Method = ("DFA exponent", |series, seed| {
    Some(Dfa::default().resamples(RESAMPLES).seed(seed).fit(series).ok()?.exponent())
});
const PLAIN: Method = ("fluctuation-analysis exponent", |series, seed| {
    Some(
        FluctuationAnalysis::default().resamples(RESAMPLES).seed(seed).fit(series).ok()?.exponent(),
    )
});
const WHITTLE: Method = ("local Whittle exponent", |series, seed| {
    Some(LocalWhittle::default().resamples(RESAMPLES).seed(seed).fit(series).ok()?.exponent())
});
const FOURTH_MOMENT: Method = ("multifractal h(4)", |series, seed| {
    let dfa = Dfa::default().resamples(RESAMPLES).seed(seed);
    Some(MultifractalDfa::new(dfa).moments([4.0]).fit(series).ok()?.fits()[0].exponent())
});
const ROUGHNESS: Method = ("roughness", |series, seed| {
    Some(Roughness::default().resamples(RESAMPLES).seed(seed).fit(series).ok()?.exponent())
});

/// Fractional Brownian motion that moves by about 0.3 in a day, as log volatility does.
fn log_volatility(changes: &FractionalNoise, hurst: f64, stream: &mut Stream) -> Vec<f64> {
    let (mut path, mut level) = (changes.simulate(stream), 0.0);
    let unit = 0.3 / (STEPS as f64).powf(hurst);
    for step in &mut path {
        level += unit * *step;
        *step = level;
    }
    path
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut measure = |(name, method): Method,
                       data: Data<'_>,
                       truth: f64,
                       draw: &(dyn Fn(&mut Stream) -> Vec<f64> + Sync)| {
        let (Data::Own(model) | Data::Harder(model)) = data;
        let seed = derive_seed(seed, &format!("{model} {truth}"));
        let found = replicate(seed, runs, |run, stream| {
            method(&draw(stream), seed.wrapping_add(run as u64))
        });
        // `scaling` warns of noise wherever the exponent is above ½.
        let remembers = |exponent: &Exponent| exponent.value() > 0.5;
        let warned = found.iter().map(|exponent| exponent.as_ref().is_some_and(remembers));
        rows.push(
            Row::new(
                name,
                data,
                truth,
                found.iter().map(|exponent| exponent.and_then(|exponent| exponent.estimate())),
            )
            .warned(warned.filter(|_| model.contains("white noise"))),
        );
        if truth == 0.5 {
            let alarms = found.iter().map(|exponent| {
                exponent.and_then(|exponent| exponent.differs_from_null()) == Some(true)
            });
            rows.push(Row::rate(&format!("false alarms of the {name}"), data, 0.05, alarms));
        }
    };

    let all = [DFA, WHITTLE, PLAIN, FOURTH_MOMENT];
    for (hurst, methods) in [(0.5, &all[..3]), (0.3, &all[..2]), (0.7, &all[..]), (0.9, &all[..3])]
    {
        let noise = FractionalNoise::new(hurst, LENGTH)?;
        let data = Data::Own(if hurst == 0.5 {
            "1024 independent values"
        } else {
            "1024 of fractional noise"
        });
        methods
            .iter()
            .for_each(|&method| measure(method, data, hurst, &|stream| noise.simulate(stream)));
    }

    let (white, persistent) =
        (FractionalNoise::new(0.5, LENGTH)?, FractionalNoise::new(0.8, LENGTH)?);
    let paired =
        |stream: &mut Stream| persistent.simulate(stream).into_iter().zip(white.simulate(stream));
    let returns = |stream: &mut Stream| {
        paired(stream).map(|(log_size, shock)| (0.7 * log_size).exp() * shock).collect()
    };
    let noisy =
        |stream: &mut Stream| paired(stream).map(|(signal, error)| signal + error).collect();
    for method in [DFA, WHITTLE] {
        measure(method, Data::Harder("fat tails, clustered volatility"), 0.5, &returns);
        measure(method, Data::Harder("as much white noise as signal"), 0.8, &noisy);
    }
    measure(FOURTH_MOMENT, Data::Harder("as much white noise as signal"), 0.8, &noisy);

    let (changes, shocks) =
        (FractionalNoise::new(0.15, DAYS * STEPS)?, voldist::Law::normal(0.0, 1.0)?);
    measure(ROUGHNESS, Data::Own("2000 daily means, plus noise"), 0.15, &|stream| {
        let path = log_volatility(&changes, 0.15, stream);
        path.chunks(STEPS)
            .zip(shocks.sample(DAYS, stream))
            .map(|(day, error)| stats::mean(day) + 0.15 * error)
            .collect()
    });
    let fat_shocks = voldist::Law::student_t(4.0, 0.0, 1.0)?;
    measure(ROUGHNESS, Data::Harder("realized from 26 Student returns a day"), 0.15, &|stream| {
        let path = log_volatility(&changes, 0.15, stream);
        let returns: Vec<f64> = path
            .iter()
            .zip(fat_shocks.sample(path.len(), stream))
            .map(|(log, shock)| log.exp() * shock)
            .collect();
        returns.chunks(STEPS).map(|day| 0.5 * stats::dot(day, day).ln()).collect()
    });
    Ok(rows)
}
