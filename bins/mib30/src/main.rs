//! Reruns Raberto, Scalas, Cuniberti and Riani (1999) on intraday volatility.

mod cycle;
mod data;
mod laws;
mod memory;
mod model;

use std::process::ExitCode;

use volio::Content;
use volstudy::Error;
use volstudy::analysis::{Distribution, Scaling, ScalingMethod};
use volstudy::study::{Context, Outcome, Study, Takes};

use data::Hourly;

const STUDY: Study = Study::new(
    "mib30",
    "Hourly volatility: its daily cycle, law and memory",
    "M. Raberto, E. Scalas, G. Cuniberti and M. Riani, Physica A 269 (1999) 148–155",
    rerun,
)
.takes(Takes::DailyVariances);

fn rerun(context: &Context) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    outcome.shown_in("figure-2", &["daily-peak", "u-shape"]);
    outcome.shown_in(
        "figure-3",
        &["stable-alpha", "stable-gamma", "stable-beats-log-normal", "tie-without-outliers"],
    );
    outcome.shown_in(
        "figure-4",
        &["z-intraday", "z-extraday", "z-all", "no-crossover", "long-memory"],
    );
    outcome.shown_in("figure-4", &["z-intraday-adjusted", "z-extraday-adjusted", "z-all-adjusted"]);
    let found = data::read(context)?;
    if let Some((data, input)) = &found
        && let Content::Variances(variances) = data.content()
    {
        memory::of_daily_variances(context, variances.values(), input, &mut outcome)?;
        return Ok(outcome);
    }
    let hourly = Hourly::of(context, found)?;
    outcome.warn(&hourly.warnings);
    cycle::rerun(context, &hourly, &mut outcome)?;
    laws::rerun(context, &hourly, &mut outcome)?;
    memory::rerun(context, &hourly, &mut outcome)?;
    if context.is_one_of_many() {
        return Ok(outcome);
    }
    model::rerun(context, &mut outcome)?;

    context.step("today's estimators");
    let (input, adjusted) = (&hourly.input, hourly.adjusted_variances()?);
    let scaling = Scaling::default().seed(context.seed("scaling"));
    outcome.analysis(input, &adjusted, &Distribution::default())?;
    outcome.analysis(input, &adjusted, &scaling.clone().method(ScalingMethod::Whittle))?;
    outcome.analysis(input, &adjusted, &scaling.method(ScalingMethod::Roughness))?;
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
