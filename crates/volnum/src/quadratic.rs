//! Small least-squares problems under linear inequalities, by the dual active-set method of Goldfarb
//! and Idnani (1983).
//!
//! With the normal matrix `H = L Lᵀ`, the answer in the coordinates `Lᵀx` is the point of a polyhedron
//! that is nearest to the free minimum. The search starts at that minimum and takes in one broken
//! constraint at a time, so it costs little where few of them bind.

use crate::Error;
use crate::stats::dot;

/// A linear function of some consecutive unknowns, and the value that it is compared with.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The unknown that the first coefficient belongs to.
    pub first: usize,
    /// The coefficients.
    pub coefficients: Vec<f64>,
    /// An observation's target, or a constraint's least value.
    pub target: f64,
}

impl Row {
    /// The function at `x`, less the target.
    pub fn excess(&self, x: &[f64]) -> f64 {
        self.coefficients.iter().zip(&x[self.first..]).map(|(a, x)| a * x).sum::<f64>()
            - self.target
    }
}

/// A weighted sum of squared [excesses](Row::excess), kept as its normal equations.
#[derive(Clone, Debug)]
pub struct LeastSquares {
    /// The lower triangle, row by row.
    matrix: Vec<Vec<f64>>,
    moments: Vec<f64>,
}

impl LeastSquares {
    /// An empty sum.
    pub fn new(unknowns: usize) -> Self {
        let matrix = (1..=unknowns).map(|length| vec![0.0; length]).collect();
        Self { matrix, moments: vec![0.0; unknowns] }
    }

    /// Adds `weight` times the square of the row's excess.
    pub fn add(&mut self, row: &Row, weight: f64) {
        for (index, coefficient) in (row.first..).zip(&row.coefficients) {
            let weighted = weight * coefficient;
            self.moments[index] += weighted * row.target;
            add_scaled(&mut self.matrix[index][row.first..], weighted, &row.coefficients);
        }
    }

    /// The minimum among the points where no constraint has an excess under `−tolerance`.
    ///
    /// # Errors
    /// [`Error::Singular`] if the sum does not fix every unknown, and [`Error::NotConverged`] if the
    /// constraints contradict each other.
    pub fn solve(&self, constraints: &[Row], tolerance: f64) -> Result<Vec<f64>, Error> {
        let factor = Factor::of(&self.matrix)?;
        let mut point = factor.forward(0, &self.moments);
        let mut active = ActiveSet::default();
        for _ in 0..20 * (constraints.len() + 1) {
            let x = factor.backward(point.clone());
            let excesses = constraints.iter().map(|row| row.excess(&x)).enumerate();
            let broken = excesses
                .filter(|(index, excess)| *excess < -tolerance && !active.rows.contains(index));
            let Some((index, excess)) = broken.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                return Ok(x);
            };
            let normal = factor.forward(constraints[index].first, &constraints[index].coefficients);
            if !active.take_in(index, &normal, -excess, &mut point) {
                break;
            }
        }
        Err(Error::NotConverged("the constrained least squares"))
    }
}

fn add_scaled(to: &mut [f64], factor: f64, values: &[f64]) {
    to.iter_mut().zip(values).for_each(|(to, value)| *to += factor * value);
}

/// A Cholesky factor. Each row starts at its first entry that is not zero, which makes a band cheap.
struct Factor(Vec<(usize, Vec<f64>)>);

impl Factor {
    fn of(matrix: &[Vec<f64>]) -> Result<Self, Error> {
        let mut factor = Self(Vec::with_capacity(matrix.len()));
        for (index, given) in matrix.iter().enumerate() {
            let first = given.iter().position(|entry| *entry != 0.0).unwrap_or(index);
            let mut row = factor.forward(first, &given[first..index]).split_off(first);
            // The ridge keeps rounding from turning a small pivot negative.
            let pivot = given[index] * (1.0 + 1e-13) - dot(&row, &row);
            if !(pivot > 0.0 && pivot.is_finite()) {
                return Err(Error::Singular);
            }
            row.push(pivot.sqrt());
            factor.0.push((first, row));
        }
        Ok(factor)
    }

    /// `L⁻¹b`, where `b` is zero but for `values` from `first` on.
    fn forward(&self, first: usize, values: &[f64]) -> Vec<f64> {
        let mut solved = vec![0.0; self.0.len()];
        solved[first..first + values.len()].copy_from_slice(values);
        for (index, (start, row)) in self.0.iter().enumerate().skip(first) {
            let from = first.max(*start);
            let known = dot(&row[from - start..index - start], &solved[from..index]);
            solved[index] = (solved[index] - known) / row[index - start];
        }
        solved
    }

    /// `L⁻ᵀb`.
    fn backward(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (index, (start, row)) in self.0.iter().enumerate().rev() {
            let solved = values[index] / row[index - start];
            values[index] = solved;
            add_scaled(&mut values[*start..index], -solved, row);
        }
        values
    }
}

/// The constraints that bind, with their multipliers and the QR decomposition of their normals.
#[derive(Default)]
struct ActiveSet {
    rows: Vec<usize>,
    multipliers: Vec<f64>,
    basis: Vec<Vec<f64>>,
    /// The columns of `R`.
    triangle: Vec<Vec<f64>>,
}

impl ActiveSet {
    /// Moves `point` by `shortfall` along `normal`, and lets go of the constraints that stop binding
    /// on the way. `false` if no such move exists.
    fn take_in(&mut self, row: usize, normal: &[f64], shortfall: f64, point: &mut [f64]) -> bool {
        let (mut shortfall, mut multiplier) = (shortfall, 0.0);
        loop {
            let (mut column, direction) = self.split(normal);
            let rates = self.in_normals(column.clone());
            let room = dot(&direction, &direction);
            let is_free = room > 1e-26 * dot(normal, normal);
            let full = if is_free { shortfall / room } else { f64::INFINITY };
            let falling = (0..rates.len()).filter(|index| rates[*index] > 0.0);
            let released = falling
                .map(|index| (index, self.multipliers[index].max(0.0) / rates[index]))
                .filter(|(_, step)| *step < full)
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let step = released.map_or(full, |(_, step)| step);
            if !step.is_finite() {
                return false;
            }
            add_scaled(&mut self.multipliers, -step, &rates);
            multiplier += step;
            if is_free {
                add_scaled(point, step, &direction);
                shortfall -= step * room;
            }
            match released {
                Some((index, _)) => self.release(index),
                None => {
                    let length = room.sqrt();
                    column.push(length);
                    self.basis.push(direction.iter().map(|entry| entry / length).collect());
                    self.triangle.push(column);
                    self.rows.push(row);
                    self.multipliers.push(multiplier);
                    return true;
                }
            }
        }
    }

    /// The coordinates of `normal` in the basis, and the rest of it. The second pass removes what
    /// rounding left of the first.
    fn split(&self, normal: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut along, mut rest) = (vec![0.0; self.basis.len()], normal.to_vec());
        for _ in 0..2 {
            for (total, unit) in along.iter_mut().zip(&self.basis) {
                let part = dot(unit, &rest);
                add_scaled(&mut rest, -part, unit);
                *total += part;
            }
        }
        (along, rest)
    }

    /// `R⁻¹b`.
    fn in_normals(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (index, column) in self.triangle.iter().enumerate().rev() {
            let solved = values[index] / column[index];
            values[index] = solved;
            add_scaled(&mut values[..index], -solved, column);
        }
        values
    }

    /// Takes out one constraint, and restores the triangle by Givens rotations.
    fn release(&mut self, index: usize) {
        self.rows.remove(index);
        self.multipliers.remove(index);
        self.triangle.remove(index);
        for at in index..self.triangle.len() {
            let (a, b) = (self.triangle[at][at], self.triangle[at][at + 1]);
            let (cosine, sine) = (a / a.hypot(b), b / a.hypot(b));
            let turned = |a: f64, b: f64| (cosine * a + sine * b, cosine * b - sine * a);
            for column in &mut self.triangle[at..] {
                (column[at], column[at + 1]) = turned(column[at], column[at + 1]);
            }
            self.triangle[at].pop();
            let (upper, lower) = self.basis.split_at_mut(at + 1);
            upper[at].iter_mut().zip(&mut lower[0]).for_each(|(a, b)| (*a, *b) = turned(*a, *b));
        }
        self.basis.pop();
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    fn row(first: usize, coefficients: &[f64], target: f64) -> Row {
        Row { first, coefficients: coefficients.to_vec(), target }
    }

    /// The rising sequence nearest to `values` is the largest of the least means around each place.
    #[test]
    fn a_rising_fit_matches_its_closed_form() {
        for seed in 0..50 {
            let mut rng = crate::stream(seed, 0);
            let values: Vec<f64> = (0..12).map(|_| rng.random()).collect();
            let mut sum = LeastSquares::new(12);
            (0..12).for_each(|index| sum.add(&row(index, &[1.0], values[index]), 1.0));
            // Those that skip a place follow from the others, which tries the search's degenerate steps.
            let rising = (0..11).map(|index| row(index, &[-1.0, 1.0], 0.0));
            let implied = (0..10).map(|index| row(index, &[-1.0, 0.0, 1.0], 0.0));
            let found = sum.solve(&rising.chain(implied).collect::<Vec<_>>(), 1e-12).unwrap();
            for (index, found) in found.into_iter().enumerate() {
                let least = |from: usize| {
                    (index..12).map(|to| crate::stats::mean(&values[from..=to])).fold(9.0, f64::min)
                };
                assert!((found - (0..=index).map(least).fold(0.0, f64::max)).abs() < 1e-10);
            }
        }
    }

    /// Hildreth's method adjusts one constraint's multiplier at a time, and is slow but sure.
    #[test]
    fn the_nearest_point_of_a_polyhedron_matches_hildreths() {
        for seed in 0..30 {
            let mut rng = crate::stream(seed, 1);
            let mut draw = || (0..6).map(|_| rng.random_range(-1.0..1.0)).collect::<Vec<f64>>();
            let mut point: Vec<f64> = draw().iter().map(|x| 9.0 * x).collect();
            let faces: Vec<Row> = (0..30).map(|_| row(0, &draw(), -0.5)).collect();
            let mut sum = LeastSquares::new(6);
            (0..6).for_each(|index| sum.add(&row(index, &[1.0], point[index]), 1.0));
            let mut multipliers = [0.0; 30];
            for (face, at) in faces.iter().zip(0..).cycle().take(600_000) {
                let normal = &face.coefficients;
                let step = (-face.excess(&point) / dot(normal, normal)).max(-multipliers[at]);
                multipliers[at] += step;
                add_scaled(&mut point, step, normal);
            }
            let found = sum.solve(&faces, 1e-12).unwrap();
            assert!(found.iter().zip(&point).all(|(a, b)| (a - b).abs() < 1e-6), "{seed}");
        }
    }

    #[test]
    fn correlated_unknowns_and_impossible_problems() {
        let mut sum = LeastSquares::new(2);
        sum.add(&row(0, &[1.0, 1.0], 2.0), 3.0);
        assert_eq!(LeastSquares::new(1).solve(&[], 0.0), Err(Error::Singular));
        sum.add(&row(1, &[1.0], 3.0), 1.0);
        // Free, the answer is (−1, 3). With x held at 0, y is the weighted mean of 2 and 3.
        let found = sum.solve(&[row(0, &[1.0], 0.0)], 1e-12).unwrap();
        assert!(found[0].abs() < 1e-10 && (found[1] - 2.25).abs() < 1e-10, "{found:?}");
        let contrary = [row(0, &[1.0], 1.0), row(0, &[-1.0], 0.0)];
        assert!(matches!(sum.solve(&contrary, 1e-12), Err(Error::NotConverged(_))));
    }
}
