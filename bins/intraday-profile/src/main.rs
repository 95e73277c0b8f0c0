//! Reruns a 2013 note on intraday volatility profiles.

mod estimator;
mod market;
mod time_change;

use std::process::ExitCode;

use volstudy::Error;
use volstudy::study::{Context, Outcome, Study};

const STUDY: Study = Study::new(
    "intraday-profile",
    "Volatility through the trading day",
    "A note on intraday volatility profiles (8 January 2013).",
    rerun,
);

fn main() -> ExitCode {
    STUDY.main()
}

fn rerun(context: &Context) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    outcome.shown_in("figure-1", &["time-change", "midpoint"]);
    outcome.shown_in("figure-2", &["time-change"]);
    outcome.shown_in("figure-3", &["u-shape"]);
    outcome.shown_in("table-1", &["chi-square"]);
    if !context.is_one_of_many() {
        estimator::add(context, &mut outcome)?;
        time_change::add(context, &mut outcome)?;
    }
    market::add(context, &mut outcome)?;
    outcome.preview(3, 0);
    Ok(outcome)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stand_in() {
        insta::assert_snapshot!("stand_in", STUDY.run(&Context::default()).unwrap().digest());
    }

    #[test]
    #[ignore = "needs VOLKIT_SHARED"]
    fn real_prices() {
        let data = std::env::var("VOLKIT_SHARED").unwrap() + "/data";
        let outcome = STUDY.run(&Context::default().with_data(data)).unwrap();
        insta::assert_snapshot!("real_prices", outcome.digest());
    }
}
