//! One made-up day's variance by three methods, with and without a jump.

use volcore::RealizedMethod;

fn main() -> Result<(), volcore::Error> {
    let mut returns: Vec<f64> = (0..78).map(|i| 1e-3 * f64::from(i * i).sin()).collect();
    for jump in [0.0, 0.02] {
        returns[40] += jump;
        for method in [RealizedMethod::Plain, RealizedMethod::Bipower, RealizedMethod::MedRv] {
            println!("jump {jump}, {method}: {}", method.variance(&returns, 1)?);
        }
    }
    Ok(())
}
