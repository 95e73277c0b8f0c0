//! The paper's central question: is there a distinct scale near 1.5 days, or would a continuum of
//! scales look the same?

use volanalysis::Compute;
use volanalysis::timescale::ReversionFit;
use volio::Dataset;
use volstudy::analysis::Timescale;
use volstudy::study::{Claim, Context, Input, Outcome};
use volstudy::{Error, words};

const DAYS: f64 = 1.5;
const NU: f64 = 0.26;
/// As many as the recipe needs.
const FEWEST_DAYS: usize = 90;

pub fn add(
    context: &Context,
    outcome: &mut Outcome,
    data: &Dataset,
    input: &Input,
) -> Result<(), Error> {
    context.step("counting the time scales");
    input.require_days(data.trading_days()?.len(), FEWEST_DAYS)?;
    let analysis = Timescale::default().near(DAYS).seed(context.seed("continuum"));
    let found = analysis.compute(data)?;
    let section = volanalysis::Present::to_section(&found)?;
    section.figures().iter().for_each(|figure| outcome.figure(21, &[input], figure.clone()));
    outcome.section(input, section.without_figures());
    let ReversionFit::Likelihood(fit) = found.fit() else { return Ok(()) };
    let Some(near) = fit.count().near() else { return Ok(()) };
    outcome.question(
        Claim::market("distinct-scale", "A time scale near 1.5 days stands out from a continuum of scales.", input)
            .above("the variance of log volatility at 1.5 days, beyond a power law's,", near.variance(), 0.0)
            .paper(NU * NU)
            .no_effect("a continuum", 0.0)
            .no_effect_model("a continuum, by simulation at 5%", near.p_value() <= 0.05)
            .unit("variance of ln volatility beyond the continuum's")
            .inconclusive_if(!near.converged(), "the fits did not converge")
            .note(format!(
                "The paper's value is its ν². In {} of the simulated continua, a fit of three factors puts one between 0.75 and 3 days all the same.",
                words::percent(near.look_alikes())
            )),
    );
    Ok(())
}
