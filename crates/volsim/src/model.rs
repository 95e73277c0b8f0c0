use rand::Rng;

use crate::{Error, Grid, Path, error};

/// A model of a price that can be simulated on a [`Grid`].
pub trait Model: Sync {
    /// Simulates one path.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] for a parameter or a grid out of range, [`Error::TooLarge`] for
    /// too many steps, and [`Error::Overflow`] if the path does not stay finite.
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error>;

    /// Simulates `count` paths on all cores. Path `i` draws from `volnum::stream(seed, i)`, so
    /// the result does not depend on the number of threads.
    ///
    /// # Errors
    /// As [`Model::simulate`]; the size limit applies to all the paths together.
    fn simulate_many(&self, grid: Grid, seed: u64, count: usize) -> Result<Vec<Path>, Error> {
        grid.check()?;
        error::within_limit(grid.steps() as u128 * count as u128)?;
        volnum::replicate(seed, count, |_, rng| self.simulate(grid, rng)).into_iter().collect()
    }
}
