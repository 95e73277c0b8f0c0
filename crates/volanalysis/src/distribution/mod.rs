//! Which law a series follows.

mod compute;
mod present;
mod settings;

pub use compute::{LawRanking, RankedLaw, TailExponent};
pub use settings::Distribution;
