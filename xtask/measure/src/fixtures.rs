//! `cargo xtask fixtures`: the small simulated files that tests and examples read.

use std::path::Path;

use anyhow::{Result, ensure};
use jiff::SignedDuration;
use jiff::civil::date;
use voldist::Law;
use volprice::{Asymptotic, Market};
use volsim::{Envelope, ExpOu};
use volstudy::analysis::{ChainSimulation, Simulation};

use crate::workspace;

/// Simulates the files in fixtures/ again
#[derive(clap::Args)]
pub struct Args {
    /// Writes nothing, and fails if a file would change
    #[arg(long)]
    check: bool,
}

/// The daily closes of three independent instruments in a long file. The last starts late.
fn panel() -> Result<String> {
    let mut csv = "date,symbol,close,source\n".to_owned();
    let instruments = [("CALM", 0.12, 0), ("WILD", 0.45, 0), ("LATE", 0.25, 200)];
    for ((symbol, volatility, absent), seed) in instruments.into_iter().zip(4..) {
        let model = ExpOu::default().volatility(volatility).slow(60.0, 0.3).rho(-0.5);
        let simulation = Simulation::new(750).steps_per_bar(26).start_date(date(2020, 1, 2));
        let days = simulation.seed(seed).simulate(&model)?.into_dataset().daily()?;
        for (day, close) in days.dates().iter().zip(days.closes()).skip(absent) {
            csv += &format!("{day},{symbol},{close:.3},simulated\n");
        }
    }
    Ok(csv)
}

/// Twenty days of two instruments' trades, at random times and with noise. Their correlation is 0.7.
fn ticks() -> Result<String> {
    let mut csv = "timestamp,symbol,price,source\n".to_owned();
    let (normal, mut stream, mut log_prices) =
        (Law::normal(0.0, 1.0)?, volnum::stream(7, 0), [0.0; 2]);
    for day in volcore::weekdays(date(2024, 1, 2), 20) {
        for (step, draws) in (0..).zip(normal.sample(7 * 2340, &mut stream).chunks(7)) {
            for (asset, (symbol, edge)) in [("BUSY", 1.6), ("QUIET", 1.9)].into_iter().enumerate() {
                log_prices[asset] +=
                    2e-4 * (0.7_f64.sqrt() * draws[6] + 0.3_f64.sqrt() * draws[asset]);
                if draws[2 + asset] > edge {
                    let stamp = day.at(9, 30, 0, 0) + SignedDuration::from_secs(10 * step);
                    let price = 100.0 * (log_prices[asset] + 1e-4 * draws[4 + asset]).exp();
                    csv += &format!("{stamp},{symbol},{price:.2},simulated\n");
                }
            }
        }
    }
    Ok(csv)
}

fn files() -> Result<[(&'static str, String); 5]> {
    let market =
        ExpOu::default().volatility(0.18).fast(1.5, 0.26).slow(60.0, 0.3).rho(-0.5).drift(0.06);
    let daily = Simulation::new(1000).steps_per_bar(26).start_date(date(2020, 1, 2)).seed(1);
    let intraday = Simulation::new(60).bars_per_day(78).start_date(date(2024, 1, 2)).seed(2);
    let surface = Asymptotic::new(0.18).with_fast(0.0002, 0.0001).with_slow(0.01, -0.002);
    let chains =
        ChainSimulation::new(surface, Market::new(100.0).with_rate(0.04).with_dividend(0.015));
    Ok([
        ("fixtures/daily.csv", daily.simulate(&market)?.to_csv()),
        (
            "fixtures/intraday.csv",
            intraday.simulate(&market.envelope(Envelope::sp500_1994()))?.to_csv(),
        ),
        ("fixtures/chain.csv", chains.days(3).start_date(date(2024, 1, 2)).seed(3).to_csv()?),
        ("fixtures/panel.csv", panel()?),
        ("fixtures/ticks.csv", ticks()?),
    ])
}

pub fn run(args: &Args) -> Result<()> {
    for (name, text) in files()? {
        let path = workspace::root().join(name);
        if args.check {
            let stored = std::fs::read_to_string(&path).unwrap_or_default();
            ensure!(
                stored.lines().eq(text.lines()),
                "{name} is not what the simulators give; run `cargo xtask fixtures`"
            );
        } else {
            volio::write_file(&path, text.as_bytes(), &[] as &[&Path])?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_stored_files_are_current() {
        super::run(&super::Args { check: true }).unwrap();
    }
}
