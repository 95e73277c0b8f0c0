//! Figure 3: DFA of `v_T`, against shuffled returns put through the same moving mean.

use volnum::stats;
use volplot::{Axis, Figure, Panel};
use volscale::{Dfa, Exponent};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Cell, Error, Table, plots};

use crate::data::{HalfHours, READING, STEP_MINUTES, volatility};

/// Each window `T` in minutes, with the paper's exponent.
const PAPER: [(usize, f64); 3] = [(120, 0.91), (600, 0.89), (2100, 0.91)];

const EXPONENT: &str = "the exponent α, which is ½ without memory";

/// Scales from ten windows, where the moving mean has lost its hold, to an eighth of the `length`
/// returns. There are none unless they span a factor of two.
pub fn fitted_scales(minutes: usize, length: usize) -> Option<Vec<usize>> {
    let (shortest, longest) = (10 * minutes / STEP_MINUTES, length / 8);
    (longest >= 2 * shortest).then(|| stats::log_spaced(shortest, longest, 16))
}

fn row(minutes: usize, scales: &str, exponent: Exponent) -> [Cell; 5] {
    let (low, high) = exponent.null_band().unzip();
    [minutes.into(), scales.into(), exponent.estimate().into(), low.into(), high.into()]
}

pub fn rerun(context: &Context, data: &HalfHours, outcome: &mut Outcome) -> Result<(), Error> {
    let (input, sizes) = (&data.input, data.sizes());
    let caption = "DFA-1 of v, in steps of half an hour. The shuffled curve is that of g in a random order, put through the same moving mean: its steep start is the mean's doing, not memory. The claims use the fit from ten windows on.";
    let mut figure = Figure::new("The correlations of volatility").caption(caption);
    let mut table = Table::new(
        "DFA exponents",
        ["minutes", "scales", "alpha", "shuffled_low", "shuffled_high"],
    );
    let mut shortest = None;
    for (minutes, paper) in PAPER {
        context.step(&format!("DFA, T = {minutes} minutes"));
        let dfa = Dfa::default().seed(context.seed(&format!("dfa-{minutes}")));
        let smooth = |sizes: &[f64]| volatility(sizes, minutes).unwrap_or_default();
        let whole = dfa
            .clone()
            .scales(stats::log_spaced(4, sizes.len() / 8, 24))
            .resamples(79)
            .fit_filtered(&sizes, smooth)?;
        table.push(row(minutes, "all", whole.exponent()));
        let mut panel = Panel::new(Axis::log("t (half hours)"), Axis::log("F(t)"))
            .title(format!("T = {minutes} min"))
            .all_series(plots::fluctuations(&whole, 1.0))
            .series(plots::power_law("all scales", &whole, .., 1.0)?.dashed());

        let mut claim = Claim::market(
            format!("dfa-{minutes}"),
            format!("At T = {minutes} minutes, the DFA exponent is α = {paper}."),
            input,
        )
        .paper(paper)
        .no_effect("α = ½", 0.5)
        .unit(EXPONENT)
        .untested("the series is shorter than 160 windows");
        if let Some(scales) = fitted_scales(minutes, sizes.len()) {
            let fit = dfa.scales(scales).fit_filtered(&sizes, smooth)?;
            table.push(row(minutes, "from ten windows", fit.exponent()));
            panel = panel.series(plots::power_law("from ten windows", &fit, .., 1.0)?);
            if let Some(alpha) = fit.exponent().estimate() {
                claim = claim.number(paper, alpha);
                shortest =
                    shortest.or(fit.exponent().null_band().map(|band| (minutes, alpha, band)));
            }
        }
        outcome.claim(claim);
        figure = figure.panel(panel);
    }
    outcome.figure(3, &[input], figure);
    outcome.table(2, &[input], table);

    let claim = Claim::market(
        "memory-is-real",
        "The exponent exceeds that of shuffled returns put through the same moving mean.",
        input,
    );
    let claim = claim.unit("the excess of α over that of shuffled returns");
    outcome.claim(match shortest {
        Some((minutes, alpha, (low, high))) => {
            let quantity =
                format!("α at T = {minutes} minutes, less the middle of the shuffled α,");
            claim
                .above(&quantity, alpha.map(|alpha| alpha - 0.5 * (low + high)), 0.0)
                .no_effect("no excess", 0.0)
                .no_effect_model("shuffled returns, by their central 95%", alpha.value() > high)
                .note("The shortest window has the widest range of scales. Table 2 has the others.")
        }
        None => claim.untested("the series is too short"),
    });
    outcome.note(
        READING,
        "A moving mean makes neighbouring values alike, so DFA over all scales finds memory in independent noise: table 2 shows how much. The paper does not say which scales it fitted.",
    );
    Ok(())
}
