//! The inputs, which both sides of a race read from the same file.

use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use volcast::GarchProcess;
use voldist::{Law, Stable};
use volnum::{special, stats, stream};
use volprice::{Contract, Market, Payoff};
use volsim::{Grid, Model};

use crate::workspace;

/// The file of numbers. It is empty where a workload reads a file of prices, or nothing.
pub const VALUES: &str = "input";

pub const PANEL_SERIES: usize = 500;
pub const PANEL_DAYS: usize = 2520;
pub const STOCKS: usize = 25;

pub struct Input {
    pub values: Vec<f64>,
    pub folder: PathBuf,
}

impl Input {
    pub fn read(folder: &Path) -> Result<Self> {
        Ok(Self { values: read_values(&folder.join(VALUES))?, folder: folder.to_owned() })
    }
}

pub fn write_values(path: &Path, values: &[f64]) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    values.iter().try_for_each(|value| file.write_all(&value.to_ne_bytes()))?;
    Ok(file.flush()?)
}

pub fn read_values(path: &Path) -> Result<Vec<f64>> {
    let mut values = vec![0.0; path.metadata()?.len() as usize / size_of::<f64>()];
    let (mut file, mut bytes) = (BufReader::new(File::open(path)?), [0; size_of::<f64>()]);
    for value in &mut values {
        file.read_exact(&mut bytes)?;
        *value = f64::from_ne_bytes(bytes);
    }
    Ok(values)
}

pub fn normal(count: usize) -> Result<Vec<f64>> {
    Ok(Law::normal(0.0, 1.0)?.sample(count, &mut stream(1, 0)))
}

/// A million normal values, after the number of DFA's scales and the scales themselves.
pub fn scales_and_series() -> Result<Vec<f64>> {
    let scales: Vec<f64> = stats::log_spaced(10, 100_000, 40).iter().map(|s| *s as f64).collect();
    Ok([vec![scales.len() as f64], scales, normal(1_000_000)?].concat())
}

/// The scales and the series.
pub fn split_scales(values: &[f64]) -> (&[f64], &[f64]) {
    values[1..].split_at(values[0] as usize)
}

pub fn autoregression() -> Result<Vec<f64>> {
    let step = |state: &mut f64, shock| {
        *state = 0.99 * *state + shock;
        Some(*state)
    };
    Ok(normal(1_000_000)?.into_iter().scan(0.0, step).collect())
}

pub fn stable_law() -> Result<Law> {
    Ok(Stable::new(1.6, 0.3).law()?)
}

pub fn stable_points() -> Vec<f64> {
    (0..10_000).map(|index| -20.0 + 40.0 * f64::from(index) / 9999.0).collect()
}

/// Daily returns in per cent, the unit that `arch` asks for.
pub fn garch_returns() -> Result<Vec<f64>> {
    Ok(GarchProcess::new(0.02, 0.08, 0.9).mean(0.04).simulate(5000, &mut stream(1, 0))?)
}

/// The strike, expiry and price of each of a million options that are out of the money on a
/// forward of 1.
pub fn options() -> Result<Vec<f64>> {
    let mut values = normal(3_000_000)?;
    for option in values.as_chunks_mut::<3>().0 {
        let [first, second, third] = option.map(special::normal_cdf);
        let (volatility, expiry) = (0.05 + 0.75 * first, 0.02 + 1.98 * second);
        let strike = ((6.0 * third - 3.0) * volatility * expiry.sqrt()).exp();
        let value =
            volprice::black_scholes(&option_at(strike, expiry), &Market::new(1.0), volatility)?;
        *option = [strike, expiry, value.price()];
    }
    Ok(values)
}

pub fn option_at(strike: f64, expiry: f64) -> Contract {
    Contract::new(if strike >= 1.0 { Payoff::Call } else { Payoff::Put }, strike, expiry)
}

/// The daily returns in per cent of [`PANEL_SERIES`] assets over ten years, one asset after another.
pub fn panel_returns() -> Result<Vec<f64>> {
    let model = volsim::Garch::new(0.25, 0.04, 0.88).gamma(0.1);
    let paths = model.simulate_many(Grid::days(PANEL_DAYS, 1), 1, PANEL_SERIES)?;
    Ok(paths.iter().flat_map(|path| path.log_returns()).map(|change| 100.0 * change).collect())
}

/// Daily log returns, one day after another, of assets that share a part of each move.
pub fn correlated_returns(days: usize, assets: usize) -> Result<Vec<f64>> {
    let model = volsim::Garch::new(0.18, 0.04, 0.88).gamma(0.1);
    let paths = model.simulate_many(Grid::days(days, 1), 1, assets + 1)?;
    let on = |day: usize, asset: usize| {
        paths[assets].log_returns()[day] + paths[asset].log_returns()[day]
    };
    Ok((0..days * assets).map(|cell| on(cell / assets, cell % assets)).collect())
}

/// The file of 25 stocks that `volkit data fetch us-returns` gives, if it is there.
pub fn stocks_file() -> Option<PathBuf> {
    let usual = || workspace::root().join(volstudy::cli::DATA_FOLDER);
    let folder = std::env::var_os("VOLKIT_DATA").map_or_else(usual, PathBuf::from);
    Some(folder.join("us25_returns_2010_2022.csv.gz")).filter(|file| file.is_file())
}

/// Their log returns, one day after another, or as many simulated ones.
pub fn stock_returns() -> Result<Vec<f64>> {
    let Some(file) = stocks_file() else { return correlated_returns(3272, STOCKS) };
    let table = volio::Reader::default().table(file)?;
    let columns =
        (1..=STOCKS).map(|column| table.numbers(column)).collect::<Result<Vec<_>, _>>()?;
    let on = |cell: usize| {
        columns[cell % STOCKS][cell / STOCKS].map(f64::ln_1p).context("a return is missing")
    };
    (0..STOCKS * columns[0].len()).map(on).collect()
}
