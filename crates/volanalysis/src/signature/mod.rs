//! The signature plot: mean realized volatility against the sampling interval. It is flat where
//! prices are free of noise.

mod compute;
mod present;
mod settings;

pub use compute::{SignaturePlot, SignaturePoint};
pub use settings::Signature;
