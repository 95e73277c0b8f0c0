//! Measures the Hurst exponent of simulated fractional noise in three ways.

use volscale::{Dfa, FluctuationAnalysis, LocalWhittle};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let series = volsim::FractionalNoise::new(0.8, 10_000)?.simulate(&mut volsim::stream(1, 0));
    let exponents = [
        ("DFA", Dfa::default().fit(&series)?.exponent()),
        ("fluctuation analysis", FluctuationAnalysis::default().fit(&series)?.exponent()),
        ("local Whittle", LocalWhittle::default().fit(&series)?.exponent()),
    ];
    for (method, exponent) in exponents {
        if let (Some(estimate), Some((low, high))) = (exponent.estimate(), exponent.null_band()) {
            println!("{method}: H = {estimate} for a true 0.8; shuffled, {low:.3} to {high:.3}");
        }
    }
    Ok(())
}
