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
    outcome.shown_in("figure-1", &["fast-scale", "nu"]);
    outcome.shown_in("figure-2", &["rho-insensitive"]);
    outcome.shown_in("figure-4", &["lorentzian"]);
    outcome.shown_in("figure-5", &["noise-tails"]);
    outcome.shown_in("figure-6", &["fast-scale-second-period"]);
    outcome.shown_in("figure-9", &["skew-negative", "skew-stable"]);
    outcome.shown_in("figure-10", &["estimator-sd", "estimator-bias"]);
    outcome.shown_in("figure-12", &["no-median"]);
    outcome.shown_in("figure-13", &["average-after"]);
    outcome.shown_in("figure-14", &["ten-minute", "short-average"]);
    outcome.shown_in("figure-15", &["correction-order"]);
    outcome.shown_in("figure-16", &["lmmr-line", "correction-size"]);
    outcome.shown_in("figure-21", &["distinct-scale"]);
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
    use volstudy::study::{Reason, Verdict};

    use super::*;

    #[test]
    fn stand_in() {
        insta::assert_snapshot!("stand_in", STUDY.run(&Context::default()).unwrap().digest());
    }

    /// Its variogram need not rise, and its options and second period do not exist.
    #[test]
    fn a_users_file_of_noise_confirms_nothing_and_gets_no_stand_in() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("prices.csv");
        let noise = volsim::GeometricBrownian::new(0.2);
        let bars =
            volstudy::analysis::Simulation::new(120).bars_per_day(78).simulate(&noise).unwrap();
        std::fs::write(&file, bars.to_csv().replace("simulated", "")).unwrap();
        let outcome =
            STUDY.run(&Context::default().with_file(file, volio::Reader::default())).unwrap();
        let find = |id: &str| outcome.claims().iter().find(|claim| claim.id() == id).unwrap();
        assert_eq!(outcome.claims().len(), 18);
        assert!(outcome.claims().iter().all(|claim| claim.reason() != Some(Reason::Simulated)));
        for id in ["fast-scale-second-period", "skew-negative", "short-average"] {
            assert_eq!(find(id).reason(), Some(Reason::NotApplicable), "{id}");
        }
        assert!(
            ["fast-scale", "nu", "no-median"].iter().all(|id| find(id).verdict() != Verdict::Holds)
        );
    }

    #[test]
    #[ignore = "needs VOLKIT_SHARED"]
    fn real_prices() {
        let data = std::env::var("VOLKIT_SHARED").unwrap() + "/data";
        let outcome = STUDY.run(&Context::default().with_data(data)).unwrap();
        insta::assert_snapshot!("real_prices", outcome.digest());
    }
}
