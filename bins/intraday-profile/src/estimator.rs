//! The law of the slot estimator `S²/l`, where the note's assumptions hold.

use ndarray::Array2;
use volcore::{Interval, IntradayProfile, ProfileMethod, ReturnPanel};
use voldist::{Empirical, Law};
use volnum::{Estimate, replicate, special};
use volsim::{GeometricBrownian, Grid, Model};
use volstudy::Error;
use volstudy::study::{Claim, Context, Outcome};

const DAYS: usize = 20;
const SLOTS: usize = 78;
const EXPERIMENTS: usize = 200;
const VOLATILITY: f64 = 0.2;

pub fn add(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("simulating the estimator");
    let grid = Grid::days(DAYS, SLOTS);
    // Each slot's S²/l over the true σ².
    let ratios = replicate(context.seed("estimator"), EXPERIMENTS, |_, rng| {
        let path = GeometricBrownian::new(VOLATILITY).drift(0.1).simulate(grid, rng)?;
        let returns = Array2::from_shape_fn((DAYS, SLOTS), |(day, slot)| {
            path.log_returns()[day * SLOTS + slot]
        });
        let panel = ReturnPanel::from_array(returns, Interval::FIVE_MINUTES)?;
        let profile = IntradayProfile::default().method(ProfileMethod::StdDev).compute(&panel)?;
        Ok(profile
            .sizes()
            .iter()
            .map(|size| (size.value() / VOLATILITY).powi(2) / grid.step_years())
            .collect())
    });
    let ratios = ratios.into_iter().collect::<Result<Vec<Vec<f64>>, Error>>()?.concat();
    let (dof, count) = ((DAYS - 1) as f64, ratios.len());

    // If the law is χ², its tail probabilities turn into standard normal scores.
    let scores: Vec<f64> = ratios
        .iter()
        .map(|ratio| special::normal_quantile(special::chi_square_sf(dof * ratio, dof)))
        .collect();
    let distance = Empirical::new(&scores)?.distance_to(&Law::normal(0.0, 1.0)?);
    let limit = 1.63 / (count as f64).sqrt();
    outcome.claim(Claim::method("chi-square", "(m − 1)S²/(lσ²) follows the χ² law on m − 1 degrees of freedom.").rule(
        Estimate::exact(distance),
        format!("Kolmogorov's distance of {count} simulated slots of m = {DAYS} days from that law is under its 1% critical value, {limit:.4}."),
        distance < limit,
    ).unit("the largest gap between the two distribution functions"));

    let squared_errors: Vec<f64> = ratios.iter().map(|ratio| (ratio - 1.0).powi(2)).collect();
    outcome.claim(
        Claim::method("mse", "The estimator's mean squared error is 2σ⁴/(m − 1).")
            .number_with_error(2.0 / dof, 0.0, Estimate::of_mean(&squared_errors))
            .unit("σ⁴")
            .note(format!("Both are for m = {DAYS}. The formula has no error of its own.")),
    );
    Ok(())
}
