//! Reruns Fouque, Papanicolaou, Sircar and Sølna (2002) on the short time scale of volatility.

mod appendix;
mod components;
mod drawing;
mod market;
mod model;
mod options;
mod period;
mod question;
mod sample;

use std::process::ExitCode;

use volstudy::Error;
use volstudy::study::{Context, Outcome, Study, Takes};

const STUDY: Study = Study::new(
    "sp500-timescale",
    "A short time scale in S&P 500 volatility",
    "J.-P. Fouque, G. Papanicolaou, R. Sircar and K. Sølna, “Short time-scale in S&P 500 volatility” (2002).",
    rerun,
)
.takes(Takes::Chains);

fn main() -> ExitCode {
    STUDY.main()
}

fn rerun(context: &Context) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    if let Some((chains, input)) = context.own_chains()? {
        options::add_skew(context, &mut outcome, &chains, &input)?;
        return Ok(outcome);
    }
    let periods = market::add(context, &mut outcome)?;
    if !context.is_one_of_many() {
        model::add(context, &mut outcome, &periods)?;
        options::add(context, &mut outcome, &periods)?;
    }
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
