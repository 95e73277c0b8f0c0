//! Section 3 of the paper: option prices under fast mean reversion.

mod convergence;
mod errata;
mod scales;
mod skew;

use volstudy::Error;
use volstudy::study::{Context, Outcome};

use crate::market::PriceScales;

/// Adds figures 9 and 15 to 19, tables 4 to 7, the five option claims and the errata.
pub fn add(
    context: &Context,
    outcome: &mut Outcome,
    prices: &[PriceScales; 2],
) -> Result<(), Error> {
    let (chains, input) = skew::chains(context)?;
    skew::add(context, outcome, &chains, &input)?;
    scales::add(context, outcome, &chains, &input, prices)?;
    convergence::add(context, outcome)?;
    errata::add(outcome)
}
