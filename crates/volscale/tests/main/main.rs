//! The curves against reference values, the exponents against known truths, and bad input.

mod input;
mod recovery;
mod reference;

fn noise(hurst: f64, length: usize, stream: &mut volnum::Stream) -> Vec<f64> {
    volsim::FractionalNoise::new(hurst, length).unwrap().simulate(stream)
}
