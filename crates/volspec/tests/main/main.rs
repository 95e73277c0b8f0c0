//! Reference values, recovery of known truths, and refusals.

mod reference;
mod refusals;
mod time_scales;
