//! Section 3 of the paper: option prices under fast mean reversion.

mod convergence;
mod errata;
mod skew;

use volstudy::Error;
use volstudy::study::{Context, Outcome};

/// Adds figures 9 and 15 to 17, tables 4 to 6, the five option claims and the errata.
pub fn add(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    skew::add(context, outcome)?;
    convergence::add(context, outcome)?;
    errata::add(outcome)
}
