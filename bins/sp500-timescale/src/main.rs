//! Reruns Fouque, Papanicolaou, Sircar and Sølna (2002) on the short time scale of volatility.

mod appendix;
mod components;
mod drawing;
mod market;
mod model;
mod options;
mod period;
mod sample;

use std::process::ExitCode;

use volstudy::Error;
use volstudy::study::{Context, Outcome, Study};

const STUDY: Study = Study::new(
    "sp500-timescale",
    "A short time scale in S&P 500 volatility",
    "J.-P. Fouque, G. Papanicolaou, R. Sircar and K. Sølna, “Short time-scale in S&P 500 volatility” (2002).",
    rerun,
);

fn main() -> ExitCode {
    STUDY.main()
}

fn rerun(context: &Context) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    let (lags, scales) = market::add(context, &mut outcome)?;
    model::add(context, &mut outcome, lags)?;
    options::add(context, &mut outcome, &scales)?;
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
