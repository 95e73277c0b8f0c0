//! Files of simulated prices: noise, and the market that each paper describes, from its own numbers.

use std::fmt::Write;

use anyhow::Result;
use jiff::civil::date;
use volanalysis::simulate::{ChainSimulation, Simulation};
use volnum::{Stream, stream};
use volprice::{Asymptotic, Market};
use volsim::{Envelope, ExpOu, FractionalNoise, Frictions, GeometricBrownian, Grid, Model};

/// Makes a file from a seed.
pub type Maker = fn(u64) -> Result<String>;

/// A year of one-minute bars of constant volatility.
pub fn noise(seed: u64) -> Result<String> {
    Ok(Simulation::new(251)
        .bars_per_day(390)
        .seed(seed)
        .simulate(&GeometricBrownian::new(0.2))?
        .to_csv())
}

/// Prices every `minutes` from 09:30, with `per_day` returns a day, and a move each night if given.
fn prices(returns: &[f64], per_day: usize, minutes: usize, nights: &[f64]) -> Result<String> {
    let (mut text, mut log_price) = ("datetime,price,origin\n".to_owned(), 100.0_f64.ln());
    let dates = volcore::weekdays(date(2000, 1, 3), returns.len() / per_day);
    for (day, (date, returns)) in dates.iter().zip(returns.chunks(per_day)).enumerate() {
        for (step, change) in
            [nights.get(day).unwrap_or(&0.0)].into_iter().chain(returns).enumerate()
        {
            log_price += change;
            let clock = 570 + step * minutes;
            writeln!(
                text,
                "{date} {:02}:{:02},{:.8},simulated",
                clock / 60,
                clock % 60,
                log_price.exp()
            )?;
        }
    }
    Ok(text)
}

/// Independent steps of this deviation, with these frictions.
fn steps(count: usize, deviation: f64, frictions: Frictions, rng: &mut Stream) -> Result<Vec<f64>> {
    let model = GeometricBrownian::new(deviation).drift(0.5 * deviation * deviation);
    let path = model.simulate(Grid::years(count as f64, count), rng)?;
    Ok(frictions.apply(path, rng)?.log_returns().to_vec())
}

/// Returns whose log volatility is fractional noise, constant over each `run` of them, times `shape`.
fn long_memory(
    hurst: f64,
    spread: f64,
    shape: &[f64],
    days: usize,
    run: usize,
    seed: u64,
) -> Result<Vec<f64>> {
    let rng = &mut stream(seed, 0);
    let logs = FractionalNoise::new(hurst, days * shape.len())?.simulate(rng);
    let levels =
        logs.iter().zip(shape.iter().cycle()).map(|(log, shape)| shape * (spread * log).exp());
    let deviation = 0.1 / (252.0 * (run * shape.len()) as f64).sqrt();
    let shocks = steps(logs.len() * run, deviation, Frictions::default(), rng)?;
    Ok(levels
        .flat_map(|level| std::iter::repeat_n(level, run))
        .zip(shocks)
        .map(|(a, b)| a * b)
        .collect())
}

/// 199 days of 7 hours. Hourly volatility is log-normal with the exponent 0.76 and a U-shape, which
/// together give its logarithm the paper's deviation of 0.41. It lacks the paper's two outliers.
pub fn mib30(seed: u64) -> Result<String> {
    let shape = [1.35, 1.0, 0.85, 0.75, 0.85, 0.95, 1.15];
    prices(&long_memory(0.76, 0.35, &shape, 199, 60, seed)?, 420, 1, &[])
}

/// 13 years of half hours, with log-normal volatility whose exponent is 0.9.
pub fn sp500_distribution(seed: u64) -> Result<String> {
    let shape = Envelope::sp500_1994().values(13)?;
    prices(&long_memory(0.9, 0.5, &shape, 13 * 252, 1, seed)?, 13, 30, &[])
}

/// A year of the time-scale paper's model, with its U-shaped day.
pub fn sp500_timescale(seed: u64) -> Result<String> {
    let path = ExpOu::default()
        .envelope(Envelope::sp500_1994())
        .simulate(Grid::days(251, 360), &mut stream(seed, 0))?;
    prices(path.log_returns(), 360, 1, &[])
}

/// A year with the DAX paper's mean, deviations and kurtosis, which puts most of the variance in the
/// night. Minutes have fat tails, and the noise that lifts their volatility by the paper's 7%.
pub fn dax_estimators(seed: u64) -> Result<String> {
    let rng = &mut stream(seed, 0);
    let frictions = Frictions::default().student_t(5.0).noise(3.7e-5);
    let minutes = steps(251 * 510, 0.0032 / 510.0_f64.sqrt(), frictions, rng)?;
    let nights = steps(251, 0.00736, Frictions::default().student_t(5.4), rng)?;
    prices(&minutes, 510, 1, &nights.iter().map(|night| night + 0.000_895).collect::<Vec<_>>())
}

fn chains(model: Asymptotic, seed: u64) -> Result<String> {
    Ok(ChainSimulation::new(model, Market::new(460.0).with_rate(0.04))
        .days(60)
        .seed(seed)
        .to_csv()?)
}

/// Sixty days of option quotes around a flat smile.
pub fn flat_smile(seed: u64) -> Result<String> {
    chains(Asymptotic::new(0.14), seed)
}

/// The same around the time-scale paper's line, with a = −0.03 and b = 0.14.
pub fn skewed_smile(seed: u64) -> Result<String> {
    chains(Asymptotic::from_skew(-0.03, 0.14, 0.14, &Market::new(460.0).with_rate(0.04)), seed)
}
