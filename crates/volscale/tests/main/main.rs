//! The curves against reference values, the exponents against known truths, and bad input.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod input;
mod recorded;
mod recovery;
mod reference;

fn noise(hurst: f64, length: usize, stream: &mut volnum::Stream) -> Vec<f64> {
    volsim::FractionalNoise::new(hurst, length).unwrap().simulate(stream)
}
