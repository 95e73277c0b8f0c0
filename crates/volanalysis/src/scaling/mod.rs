//! How fluctuations grow with the time scale.

mod compute;
mod present;
mod settings;

pub use compute::{
    Flatness, Moment, Multifractal, PathRoughness, Scales, ScalingDetail, ScalingExponent,
    ScalingLaw, SpectralMemory,
};
pub use settings::{Scaling, ScalingMethod};
