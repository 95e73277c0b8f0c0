//! Many contracts at once, or one on a surface or under a model beyond first order.

mod compute;
mod present;
mod settings;
mod swap;

pub use compute::{Book, Position, Totals};
#[doc(hidden)]
pub use settings::MarkBook;
pub(crate) use settings::Model;
pub use swap::VarianceSwap;
