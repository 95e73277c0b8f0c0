//! Cholesky's factor, in the form that a fit needs many thousand times.

use multiversion::multiversion;
use ndarray::Array2;
use volnum::stats;

/// The upper triangle `U` with `Uᵀ U = Σ`.
///
/// Fits and backtests spend most of their time here. So unlike volnum's general routine, this one
/// works in place, on whole rows, with the widest vectors that the processor has.
pub(crate) struct Cholesky(Padded);

const LANES: usize = 8;
type Block = [f64; LANES];

/// Rows are eliminated so many at a time, so that each row above them is read once for all.
const BAND: usize = 4;

/// Takes from `ROWS` rows, of which the first is row `index`, their part of each row in `done`.
#[inline(always)]
fn eliminate<const ROWS: usize>(rows: &mut [Block], done: &[Block], index: usize, blocks: usize) {
    for place in index / LANES..blocks {
        let mut sums: [Block; ROWS] = std::array::from_fn(|row| rows[row * blocks + place]);
        for above in done.chunks_exact(blocks) {
            let (factors, block) = (&above[index / LANES][index % LANES..][..ROWS], above[place]);
            for (sum, factor) in sums.iter_mut().zip(factors) {
                *sum = std::array::from_fn(|lane| sum[lane] - factor * block[lane]);
            }
        }
        (0..ROWS).for_each(|row| rows[row * blocks + place] = sums[row]);
    }
}

/// Returns whether the matrix was positive definite.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn factor_in_place(matrix: &mut [Block], size: usize) -> bool {
    let (blocks, mut taken) = (size.div_ceil(LANES), 0);
    for index in 0..size {
        let (done, rest) = matrix.split_at_mut(index * blocks);
        if index.is_multiple_of(BAND) {
            taken = if index + BAND <= size { index } else { 0 };
            if taken > 0 {
                eliminate::<BAND>(rest, done, index, blocks);
            }
        }
        let row = &mut rest[..blocks];
        eliminate::<1>(row, &done[taken * blocks..], index, blocks);
        let pivot = row[index / LANES][index % LANES];
        if !(pivot > 0.0 && pivot.is_finite()) {
            return false;
        }
        let scale = pivot.sqrt().recip();
        row[index / LANES..].iter_mut().for_each(|block| *block = block.map(|x| x * scale));
    }
    true
}

/// A symmetric matrix, laid out for factoring.
pub(crate) struct Padded {
    size: usize,
    /// Rows padded to whole blocks. What lies left of the diagonal has no meaning.
    upper: Vec<Block>,
}

impl Padded {
    /// Reads only the upper triangle of a square `matrix`.
    pub(crate) fn new(matrix: &Array2<f64>) -> Self {
        let (size, whole) = (matrix.nrows(), matrix.as_standard_layout());
        let (entries, blocks) = (whole.as_slice().expect("it is contiguous"), size.div_ceil(LANES));
        let mut upper = vec![[0.0; LANES]; size * blocks];
        for i in 0..size {
            let row = &mut upper[i * blocks..].as_flattened_mut()[i..size];
            row.copy_from_slice(&entries[i * (size + 1)..(i + 1) * size]);
        }
        Self { size, upper }
    }

    fn factor(mut self) -> Option<Cholesky> {
        factor_in_place(&mut self.upper, self.size).then_some(Cholesky(self))
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn mix(parts: [&[Block]; 3], shares: [f64; 3]) -> Vec<Block> {
    let mut mixed = Vec::with_capacity(parts[0].len());
    for ((a, b), c) in parts[0].iter().zip(parts[1]).zip(parts[2]) {
        mixed.push(std::array::from_fn(|k| shares[0] * a[k] + shares[1] * b[k] + shares[2] * c[k]));
    }
    mixed
}

impl Cholesky {
    /// `None` unless the symmetric `matrix` is positive definite. Only its upper triangle is read.
    pub(crate) fn new(matrix: &Array2<f64>) -> Option<Self> {
        matrix.is_square().then(|| Padded::new(matrix))?.factor()
    }

    /// The same for these `shares` of three correlation matrices, with the rest in the identity.
    pub(crate) fn of_mix(parts: &[Padded; 3], shares: [f64; 3]) -> Option<Self> {
        let (size, mut upper) =
            (parts[0].size, mix(parts.each_ref().map(|part| &part.upper[..]), shares));
        (0..size).for_each(|i| upper[i * size.div_ceil(LANES) + i / LANES][i % LANES] = 1.0);
        Padded { size, upper }.factor()
    }

    /// Row `index`, from the diagonal on.
    fn row(&self, index: usize) -> &[f64] {
        &self.0.upper[index * self.0.size.div_ceil(LANES)..].as_flattened()[index..self.0.size]
    }

    /// `ln det Σ`. A product of four entries cannot overflow, and saves three logarithms.
    pub(crate) fn log_determinant(&self) -> f64 {
        let product =
            |first: usize| (first..self.0.size).take(4).map(|i| self.row(i)[0]).product::<f64>();
        2.0 * (0..self.0.size).step_by(4).map(|first| product(first).ln()).sum::<f64>()
    }

    /// `U⁻ᵀ x`, whose entries are uncorrelated if `x` has the covariance `Σ`.
    fn whiten(&self, x: &[f64]) -> Vec<f64> {
        let mut x = x.to_vec();
        for index in 0..self.0.size {
            let row = self.row(index);
            let value = x[index] * row[0].recip();
            x[index] = value;
            x[index + 1..].iter_mut().zip(&row[1..]).for_each(|(x, u)| *x -= value * u);
        }
        x
    }

    /// `xᵀ Σ⁻¹ x`.
    pub(crate) fn squared_distance(&self, x: &[f64]) -> f64 {
        let white = self.whiten(x);
        stats::dot(&white, &white)
    }

    /// The normal log-likelihood of `x`, without its constant.
    pub(crate) fn log_likelihood(&self, x: &[f64]) -> f64 {
        -0.5 * (self.log_determinant() + self.squared_distance(x))
    }

    /// `Σ⁻¹ x`.
    pub(crate) fn solve(&self, x: &[f64]) -> Vec<f64> {
        let mut x = self.whiten(x);
        for index in (0..self.0.size).rev() {
            let row = self.row(index);
            x[index] = (x[index] - stats::dot(&row[1..], &x[index + 1..])) / row[0];
        }
        x
    }

    /// `Uᵀ x`, which has the covariance `Σ` if the entries of `x` are independent.
    pub(crate) fn colour(&self, x: &[f64]) -> Vec<f64> {
        let mut coloured = vec![0.0; self.0.size];
        for (index, value) in x.iter().enumerate() {
            coloured[index..].iter_mut().zip(self.row(index)).for_each(|(y, u)| *y += value * u);
        }
        coloured
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_correlations_match_their_closed_form() {
        // The eigenvalues are 1 + (n − 1)ρ for the vector of ones, and otherwise 1 − ρ.
        for size in [1, 2, 8, 11, 20, 45] {
            let matrix =
                |rho| Array2::from_shape_fn((size, size), |(i, j)| [rho, 1.0][usize::from(i == j)]);
            let (factor, top) = (Cholesky::new(&matrix(0.3)).unwrap(), 0.7 + 0.3 * size as f64);
            let log_determinant = top.ln() + (size - 1) as f64 * 0.7_f64.ln();
            assert!((factor.log_determinant() - log_determinant).abs() < 1e-12);
            let ones = vec![1.0; size];
            assert!(factor.solve(&ones).iter().all(|x| (x * top - 1.0).abs() < 1e-12));
            assert!((factor.squared_distance(&ones) * top - size as f64).abs() < 1e-12);
            assert!((factor.squared_distance(&factor.colour(&ones)) - size as f64).abs() < 1e-12);
            assert_eq!(Cholesky::new(&matrix(1.5)).is_some(), size == 1);
        }
    }
}
