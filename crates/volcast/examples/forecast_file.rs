//! From a price file to the forecast that `volkit forecast` gives, with volio, volcore and volcast.

use std::error::Error;
use std::path::{Path, PathBuf};

use volcast::{Blend, History, Model};
use volcore::{DailyColumn, DailyMeasures, Estimate, Interval};

/// The annualised volatility of each of the next 22 days, with its 95% interval.
pub fn forecast(file: &Path) -> Result<Vec<Estimate>, Box<dyn Error>> {
    let data = volio::Reader::default().read(file)?;
    let days = if data.intraday().is_some() {
        let sessions = data.trading_days()?;
        let every = sessions.fitting_interval(Interval::FIVE_MINUTES);
        DailyMeasures::from_sessions(&sessions, every, false)?
    } else if let Some(mut ranges) = DailyMeasures::from_ranges(&data.daily()?) {
        ranges.scale_to_returns();
        ranges
    } else {
        DailyMeasures::from_returns(&DailyColumn::returns_of(&data.daily()?), None)
    };
    let (history, horizon, seed) = (History::from_measures(&days)?, 22, 0);
    let variances = Blend::default().fit(history, horizon)?.intervals(history, horizon, seed)?;
    let year = data.periods_per_year().get();
    Ok(variances.iter().map(|day| day.map(|variance| (variance * year).sqrt())).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let simulated = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/daily.csv");
    let file = std::env::args_os().nth(1).map_or_else(simulated, PathBuf::from);
    for (day, volatility) in (1..).zip(forecast(&file)?) {
        let [value, low, high] = [volatility.value(), volatility.low(), volatility.high()];
        println!("day {day}: {value:.4} ({low:.4} to {high:.4})");
    }
    Ok(())
}
