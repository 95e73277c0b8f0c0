//! The corrected price of one option.

mod compute;
mod flags;
mod present;
mod run;
mod settings;

pub use compute::{BlackScholesGreeks, FittedPrice, OptionPrice};
#[doc(hidden)]
pub use flags::PriceFlags;
pub(crate) use present::unit_warning;
#[doc(hidden)]
pub use run::payoff;
pub use settings::Price;
pub(crate) use settings::Terms;
