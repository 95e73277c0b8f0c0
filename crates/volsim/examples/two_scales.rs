//! Simulates a year of five-minute returns, and compares each month's realized volatility with
//! the true one.

use volsim::{ExpOu, Grid, Model};

const STEPS_PER_MONTH: usize = 21 * 78;

fn main() -> Result<(), volsim::Error> {
    let model = ExpOu::default().volatility(0.16).fast(1.5, 0.26).slow(60.0, 0.3).rho(-0.6);
    let path = model.simulate(Grid::days(252, 78), &mut volsim::stream(1, 0))?;
    let months = path.log_returns().chunks(STEPS_PER_MONTH);
    println!("month  true   realized (simulated prices)");
    for (month, (returns, truth)) in
        months.zip(path.integrated_variance(STEPS_PER_MONTH)?).enumerate()
    {
        let realized: f64 = returns.iter().map(|r| r * r).sum();
        println!("{:5}  {:.3}  {:.3}", month + 1, (12.0 * truth).sqrt(), (12.0 * realized).sqrt());
    }
    Ok(())
}
