//! Reference values, recovery of known truths, and refusals.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod recorded;
mod reference;
mod refusals;
mod scale_count;
mod time_scales;
