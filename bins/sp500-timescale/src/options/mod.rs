//! Section 3 of the paper: option prices under fast mean reversion.

mod convergence;
mod dates;
mod errata;
mod reductions;
mod scales;
mod skew;

use volstudy::Error;
use volstudy::study::{Context, Outcome};

pub use self::skew::add as add_skew;
use crate::period::Period;

/// Adds figures 9 and 15 to 20, tables 4 to 8, the five option claims and the errata.
pub fn add(context: &Context, outcome: &mut Outcome, periods: &[Period]) -> Result<(), Error> {
    match skew::chains(context)? {
        Some((chains, input)) => {
            skew::add(context, outcome, &chains, &input)?;
            scales::add(context, outcome, &chains, &input, periods)?;
        }
        None => skew::without_chains(outcome, &periods[0].input),
    }
    reductions::add(context, outcome)?;
    convergence::add(context, outcome)?;
    errata::add(outcome)
}
