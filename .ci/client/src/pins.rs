//! What the modules of `api` share.

pub use std::fmt::{Debug, Display};
pub use std::hash::Hash;
pub use std::panic::{RefUnwindSafe, UnwindSafe};

pub use serde::Serialize;
pub use serde::de::DeserializeOwned;

/// The traits that the compiler implements, and that a new private field can take away.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// Compiles only if the type has all of the traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {{
        fn check<Checked: $($traits)+>() {}
        check::<$type>();
    }};
}
pub(crate) use implements;
