//! Reference values, recovery of known truths, and refusals.

mod reference;
mod refusals;
mod scale_count;
mod time_scales;
