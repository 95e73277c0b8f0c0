//! Reruns Cizeau, Liu, Meyer, Peng and Stanley (1997) on the distribution of volatility.

mod data;
mod garch;
mod history;
mod laws;
mod memory;

use std::process::ExitCode;

use volstudy::Error;
use volstudy::analysis::{Distribution, Scaling, ScalingMethod};
use volstudy::study::{Context, Outcome, Study};

use data::HalfHours;

const STUDY: Study = Study::new(
    "sp500-distribution",
    "The distribution and the memory of S&P 500 volatility",
    "P. Cizeau, Y. Liu, M. Meyer, C.-K. Peng and H. E. Stanley, Physica A 245 (1997)",
    rerun,
);

/// The days that multifractal DFA and the roughness need.
const DAYS_FOR_SCALING: usize = 256;

fn rerun(context: &Context) -> Result<Outcome, Error> {
    let data = HalfHours::load(context)?;
    let mut outcome = Outcome::default();
    outcome.shown_in("figure-2", &["log-normal", "collapse"]);
    outcome.shown_in("figure-3", &["dfa-120", "dfa-600", "dfa-2100", "memory-is-real"]);
    outcome.warn(&data.warnings);
    history::rerun(&data, &mut outcome)?;
    laws::rerun(context, &data, &mut outcome)?;
    memory::rerun(context, &data, &mut outcome)?;
    if context.is_one_of_many() {
        return Ok(outcome);
    }
    garch::rerun(context, &data, &mut outcome)?;

    context.step("today's estimators");
    let daily = data.daily_variances()?;
    outcome.analysis(&data.input, &daily, &Distribution::default())?;
    if daily.rows() < DAYS_FOR_SCALING {
        outcome.warn([format!(
            "today's scaling exponents are left out: they need {DAYS_FOR_SCALING} whole days"
        )]);
        return Ok(outcome);
    }
    for method in [ScalingMethod::Whittle, ScalingMethod::Mfdfa, ScalingMethod::Roughness] {
        outcome.analysis(
            &data.input,
            &daily,
            &Scaling::default().method(method).seed(context.seed("scaling")),
        )?;
    }
    Ok(outcome)
}

fn main() -> ExitCode {
    STUDY.main()
}

#[cfg(test)]
mod tests {
    use volstudy::study::Verdict;

    use super::*;

    #[test]
    fn stand_in() {
        let outcome = STUDY.run(&Context::default()).unwrap();
        assert!(outcome.claims().iter().all(|claim| claim.verdict() == Verdict::Untested));
        insta::assert_snapshot!("stand_in", outcome.digest());
    }

    #[test]
    #[ignore = "needs VOLKIT_SHARED"]
    fn real_prices() {
        let shared = std::path::PathBuf::from(std::env::var_os("VOLKIT_SHARED").unwrap());
        let outcome = STUDY.run(&Context::default().with_data(shared.join("data"))).unwrap();
        insta::assert_snapshot!("real_prices", outcome.digest());
    }
}
