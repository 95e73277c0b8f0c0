//! Recovers two time scales and ρ from four years of simulated five-minute returns.

use volsim::{Envelope, ExpOu, Grid, Model};
use volspec::ndarray::ArrayView2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = ExpOu::default().fast(1.5, 0.26).slow(60.0, 0.3).rho(-0.5);
    let model = model.envelope(Envelope::sp500_1994());
    let path = model.simulate(Grid::days(1000, 72), &mut volsim::stream(1, 0))?;
    let fit =
        volspec::Whittle::default().fit(ArrayView2::from_shape((1000, 72), path.log_returns())?)?;

    println!("simulated with 1.5 and 60 days, and ρ = −0.5; found {:?}", fit.evidence());
    for factor in std::iter::once(fit.fast()).chain(fit.slow()) {
        println!("{} days, ν = {}", factor.days(), factor.nu());
    }
    if let Some(rho) = fit.rho() {
        println!("ρ = {rho}");
    }
    Ok(())
}
