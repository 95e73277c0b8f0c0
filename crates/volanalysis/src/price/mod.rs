//! The corrected price of one option.

mod compute;
mod flags;
mod present;
mod settings;

pub use compute::{BlackScholesGreeks, FittedPrice, OptionPrice};
#[doc(hidden)]
pub use flags::{PriceFlags, payoff};
pub(crate) use present::unit_warning;
pub use settings::Price;
pub(crate) use settings::Terms;
