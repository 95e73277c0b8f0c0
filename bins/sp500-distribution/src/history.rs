//! Figure 1: the index, and a month's volatility.

use volplot::{Axis, Figure, Panel, Series};
use volstudy::study::Outcome;
use volstudy::{Error, plots};

use crate::data::{HalfHours, volatility};

const MONTH_MINUTES: usize = 8190;

pub fn rerun(data: &HalfHours, outcome: &mut Outcome) -> Result<(), Error> {
    let index = Panel::new(Axis::dates(), Axis::linear("index (first close = 100)")).series(
        Series::line("index", plots::day_numbers(data.panel.dates()), data.index.clone())
            .unlisted(),
    );
    let (dates, daily) = (data.dates(), data.panel.slots().len());
    let monthly = volatility(&data.sizes(), MONTH_MINUTES)?.into_iter().step_by(daily);
    let clusters = Panel::new(Axis::dates(), Axis::linear("volatility v (mean = 1)")).series(
        Series::line("v, T = 8190 min", plots::day_numbers(&dates).step_by(daily), monthly)
            .colour(1),
    );
    let caption = "The index, and the mean of |g| over the next 8190 trading minutes, about a month, drawn once a day. g is the half-hour log return over its mean size at that time of day.";
    outcome.figure(
        1,
        &[&data.input],
        Figure::new("The index and its volatility").caption(caption).panel(index).panel(clusters),
    );
    Ok(())
}
