//! Reruns Bondarenko and Mastorakis on daily volatility estimators.

mod daily;
mod efficiency;
mod intraday;
mod monte_carlo;
mod paper;

use std::process::ExitCode;

use jiff::civil::{date, time};
use volcore::{Interval, Session, time_zone};
use volio::{Dataset, Reader};
use volstudy::analysis::{Estimates, Signature, Simulation};
use volstudy::study::{Context, DataFile, Input, Outcome, Study, Takes};
use volstudy::{Error, Table};

use paper::DAYS;

const STUDY: Study = Study::new(
    "dax-estimators",
    "Daily volatility estimators on the DAX",
    "J. Bondarenko and N. Mastorakis, “Realized volatility estimation: new simulation approach and empirical study results”.",
    rerun,
)
.takes(Takes::DailyReturns);

fn main() -> ExitCode {
    STUDY.main()
}

fn rerun(context: &Context) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    outcome.shown_in("figure-1", &["mean-return"]);
    outcome.shown_in("figure-2", &["gbm", "kac"]);
    outcome.shown_in("figure-3", &["efficiency-order"]);
    outcome.shown_in("table-1", &["daily-kurtosis", "intraday-kurtosis"]);
    outcome.shown_in("table-2", &["close-to-close", "parkinson", "garman-klass"]);
    outcome.shown_in("table-3", &["fine-sampling-biased-up", "realized-1", "realized-5"]);
    outcome.shown_in("table-3", &["realized-15", "realized-30", "realized-60"]);
    outcome.shown_in("table-4", &["range-biased-low"]);
    outcome.shown_in("table-5", &["kac-limit"]);
    let mut statistics = Table::new(
        "Statistics of log returns",
        ["returns", "count", "mean", "std_dev", "min", "max", "skewness", "kurtosis"],
    );
    let (days, daily_input) = daily_data(context)?;
    let daily = daily::add(context, &mut outcome, &days, &daily_input, &mut statistics)?;
    let today = !context.is_one_of_many();
    if today && days.column().is_none() {
        outcome.analysis(&daily_input, &days, &Estimates::default())?;
    }

    let minutes = match days.intraday() {
        Some(_) => Some((days, daily_input.clone())),
        None => minute_data(context)?,
    };
    let mut inputs = vec![&daily_input];
    match &minutes {
        Some((minutes, input)) => {
            intraday::add(context, &mut outcome, minutes, input, &mut statistics)?;
            if today && let Err(error) = outcome.analysis(input, minutes, &Signature::default()) {
                outcome.warn([format!("no signature plot: {error}")]);
            }
            inputs.extend((*input != daily_input).then_some(input));
        }
        None => intraday::without_minutes(&mut outcome, &daily_input),
    }
    outcome.table(1, &inputs, statistics);
    if context.is_one_of_many() {
        return Ok(outcome);
    }

    let simulated = monte_carlo::add(context, &mut outcome)?;
    let efficiencies = efficiency::add(context, &mut outcome)?;
    outcome.table(2, &[&daily_input], daily::estimates_table(&daily, &simulated, efficiencies));
    outcome.preview(3, 1);
    Ok(outcome)
}

fn stand_in(simulation: Simulation) -> Result<Dataset, Error> {
    Ok(simulation.periods_per_year(DAYS as f64).simulate(&monte_carlo::brownian())?.into_dataset())
}

fn daily_data(context: &Context) -> Result<(Dataset, Input), Error> {
    let description = "the daily DAX, 8 January 1996 to 8 January 1997";
    let file = DataFile::new("dax_daily_1987_2017.csv", description, "Dirk Olbrich; Yahoo Finance")
        .original();
    let reader = Reader::default().from(date(1996, 1, 8)).to(date(1997, 1, 8));
    let Some((data, input)) = context.main_data(&file, &reader)? else {
        let data = stand_in(Simulation::new(DAYS).seed(context.seed("daily stand-in")))?;
        return Ok((data, Input::simulated("daily bars of the paper's Brownian model")));
    };
    // Only the whole year is the paper's own data.
    input.require_days(data.returns()?.len() + 1, if input.is_own() { 30 } else { DAYS })?;
    Ok((data, input))
}

/// `None` beside the user's own daily prices, unless there is a data folder.
fn minute_data(context: &Context) -> Result<Option<(Dataset, Input)>, Error> {
    let file = DataFile::new(
        "dax_1min/dax_1min_2016.csv.gz",
        "a DAX CFD, one-minute bars of 2016",
        "HistData.com",
    );
    let session = "09:00-17:30".parse::<Session>()?.in_zone(time_zone("Europe/Berlin")?);
    let reader = Reader::default().tz(time_zone("America/New_York")?).session(session);
    let found = context.listed_data(&file, &reader)?;
    if found.is_some() || context.has_own_data() {
        return Ok(found);
    }
    let minutes = Simulation::new(DAYS).bars_per_day(510).hours(time(9, 0, 0, 0), Interval::MINUTE);
    let data = stand_in(minutes.seed(context.seed("minute stand-in")))?;
    Ok(Some((data, Input::simulated("one-minute bars of the paper's Brownian model"))))
}

#[cfg(test)]
mod tests {
    use volstudy::study::Reason;

    use super::*;

    #[test]
    fn stand_in() {
        insta::assert_snapshot!("stand_in", STUDY.run(&Context::default()).unwrap().digest());
    }

    #[test]
    fn a_users_daily_file_gets_no_simulated_minutes() {
        let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/reference/bars.csv");
        let outcome = STUDY.run(&Context::default().with_file(file, Reader::default())).unwrap();
        let reasons =
            |wanted| outcome.claims().iter().filter(|claim| claim.reason() == Some(wanted)).count();
        assert_eq!([Reason::Simulated, Reason::NotApplicable].map(reasons), [0, 7]);
    }

    #[test]
    #[ignore = "needs VOLKIT_SHARED"]
    fn real_prices() {
        let data = std::env::var("VOLKIT_SHARED").unwrap() + "/data";
        let outcome = STUDY.run(&Context::default().with_data(data)).unwrap();
        insta::assert_snapshot!("real_prices", outcome.digest());
    }
}
