//! Fits every family to simulated log-stable volatility, and ranks them.

use voldist::{Error, Family, MaximumLikelihood, Stable};

fn main() -> Result<(), Error> {
    let truth = Stable::new(1.8, 0.5).scale(0.25).location(0.15f64.ln()).log_law()?;
    let volatility = truth.sample(2000, &mut voldist::stream(1, 0));
    let fits = Family::ALL.iter().map(|&family| MaximumLikelihood::new(family).fit(&volatility));
    let mut fits = fits.collect::<Result<Vec<_>, _>>()?;
    fits.sort_by(|a, b| a.aic().total_cmp(&b.aic()));
    for fit in &fits {
        println!("{}: AIC {:.1}", fit.family(), fit.aic());
        for parameter in fit.parameters() {
            match parameter.estimate() {
                Some(estimate) => println!("  {} = {estimate}", parameter.name()),
                None => println!("  {} = {}, at a bound", parameter.name(), parameter.value()),
            }
        }
    }
    Ok(())
}
