//! Figure 5: a path of the paper's two-factor model.

use volcore::windowed_std_dev;
use volplot::{Axis, Figure, Panel, Series};
use volsim::{Grid, Model, TwoFactor};
use volstudy::Error;
use volstudy::study::{Context, Outcome};

use crate::data::PAPER_LOG_MOMENTS;

const DAYS: usize = 40;
/// Mean reversion per year: a time scale of five trading days.
const RATE: f64 = 252.0 / 5.0;

/// The paper leaves `α` and `β` open. These make `ln σ` revert to its log-normal fit.
pub fn rerun(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    let (median, spread) = (0.01 * PAPER_LOG_MOMENTS.0.exp(), PAPER_LOG_MOMENTS.1);
    let model = TwoFactor::new(100.0, median)
        .drift(|_, _| 0.05)
        .volatility_drift(move |sigma, _| RATE * sigma * ((median / sigma).ln() + spread * spread))
        .volatility_diffusion(move |sigma, _| sigma * spread * (2.0 * RATE).sqrt())
        .rho(-0.5);
    let grid = Grid::days(DAYS, 420);
    let path = model.simulate(grid, &mut volnum::stream(context.seed("two-factor"), 0))?;

    let hours = |offset: f64| (0..=7 * DAYS).map(move |hour| (hour as f64 + offset) / 7.0);
    let price = Panel::new(Axis::linear("trading days"), Axis::linear("price"))
        .series(Series::line("price", hours(0.0), path.prices(100.0)?.into_iter().step_by(60)));
    let measured = windowed_std_dev(path.log_returns(), 60)?
        .into_iter()
        .map(|deviation| 100.0 * deviation / grid.step_years().sqrt());
    let volatility =
        Panel::new(Axis::linear("trading days"), Axis::linear("volatility (% a year)"))
            .series(Series::points("measured each hour", hours(0.5), measured).grey())
            .series(Series::line(
                "true",
                hours(0.5),
                path.volatility()[30..].iter().step_by(60).map(|sigma| 100.0 * sigma),
            ));
    let caption = "Equations 1 and 2, with μ = 0.05 and ρ = −0.5. The drift and diffusion of σ are ours: ln σ reverts in five days to the paper's log-normal law.";
    outcome.figure(
        5,
        &[],
        Figure::new("The two-factor model").caption(caption).panel(price).panel(volatility),
    );
    Ok(())
}
