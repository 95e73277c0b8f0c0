//! Error bars over the few dates of a history of option chains.

use volnum::{Bootstrap, Estimate, Z_95, special, stats};
use volstudy::Error;

/// Neighbouring dates share most of their contracts, so they are resampled two weeks at a time.
pub const BLOCK_DATES: usize = 10;
/// A short history takes shorter blocks, so that it has this many.
const FEWEST_BLOCKS: usize = 4;

/// `statistic` of the `dates`, by a block bootstrap. So few blocks make its interval far too narrow,
/// so it is widened as Student's is for a mean of that many values.
pub fn estimate<T: Clone + Sync>(
    dates: &[T],
    seed: u64,
    statistic: impl Fn(&[T]) -> f64 + Sync,
) -> Result<Estimate, Error> {
    let block = (dates.len() / FEWEST_BLOCKS).clamp(1, BLOCK_DATES);
    let found = Bootstrap::default()
        .block(block)
        .seed(seed)
        .estimate(dates, |dates| Some(statistic(dates)))?;
    let blocks = dates.len() as f64 / block as f64;
    let (value, unbiased) = (found.value(), (blocks / (blocks - 1.0)).sqrt());
    let factor = unbiased * special::student_quantile(0.975, blocks - 1.0) / Z_95;
    let widened = |end: f64| value + factor * (end - value);
    Ok(Estimate::with_interval(
        value,
        unbiased * found.std_error(),
        widened(found.low()),
        widened(found.high()),
    ))
}

pub fn mean(values: &[f64], seed: u64) -> Result<Estimate, Error> {
    estimate(values, seed, stats::mean)
}

#[cfg(test)]
mod tests {
    use volsim::{GeometricBrownian, Grid, Model};

    use super::*;

    #[test]
    fn the_mean_of_sixty_dates_is_covered() {
        let paths = GeometricBrownian::new(1.0)
            .drift(0.5)
            .simulate_many(Grid::years(60.0, 60), 1, 600)
            .unwrap();
        let hits = paths
            .iter()
            .zip(0..)
            .filter(|(path, seed)| mean(path.log_returns(), *seed).unwrap().covers(0.0))
            .count();
        // 570 should cover, with a deviation of 5.3. The plain bootstrap covers about 525.
        assert!((554..=590).contains(&hits), "{hits} of 600");
    }
}
