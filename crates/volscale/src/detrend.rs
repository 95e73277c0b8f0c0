//! The variance of a profile about a polynomial, window by window.

use multiversion::multiversion;
use volnum::stats;

const LANES: usize = 8;
/// The windows whose lanes are added up together.
const BATCH: usize = 32;

/// The running sum of a series less its mean.
pub(crate) struct Profile {
    /// Followed by `LANES` more values, so that a window can be read in whole vectors.
    padded: Vec<f64>,
    /// A variance below this is the rounding error of the running sum.
    rounding: f64,
}

impl Profile {
    pub(crate) fn new(values: &[f64]) -> Self {
        let mean = stats::mean(values);
        let mut padded = volnum::large_buffer(values.len() + LANES);
        let mut sum = 0.0;
        padded.extend(values.iter().map(|value| {
            sum += value - mean;
            sum
        }));
        let rounding = 1e-26 * stats::dot(&padded, &padded) / values.len() as f64;
        padded.extend([sum; LANES]);
        Self { padded, rounding }
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.padded[..self.padded.len() - LANES]
    }

    /// Zero in place of a variance that is only rounding error.
    pub(crate) fn above_rounding(&self, variance: f64) -> f64 {
        if variance > self.rounding { variance } else { 0.0 }
    }

    /// Replaces `variances` by the mean squared residual of each window of `scale` values: those
    /// laid from the start and, with `both_ends`, those laid from the end.
    pub(crate) fn window_variances(
        &self,
        scale: usize,
        order: usize,
        both_ends: bool,
        variances: &mut Vec<f64>,
    ) {
        variances.clear();
        let (windows, left_over) = (self.values().len() / scale, self.values().len() % scale);
        let basis = if order == 1 { Vec::new() } else { orthonormal_polynomials(scale, order) };
        for start in [0, left_over].into_iter().take(if both_ends && left_over > 0 { 2 } else { 1 })
        {
            match order {
                1 => about_lines(&self.padded[start..], scale, windows, variances),
                _ => about_polynomials(&self.values()[start..], &basis, variances),
            }
        }
        if both_ends && left_over == 0 {
            variances.extend_from_within(..);
        }
    }
}

/// Order 1 in a single pass. The chord of each window is taken off first, which leaves the
/// residuals as they are and keeps the sums from cancelling.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn about_lines(padded: &[f64], scale: usize, windows: usize, variances: &mut Vec<f64>) {
    let (size, whole) = (scale as f64, (scale - 1) / LANES);
    let inside: [f64; LANES] = std::array::from_fn(|lane| f64::from(whole * LANES + lane < scale));
    let (middle, per_step, per_value) = (0.5 * (size - 1.0), 1.0 / (size - 1.0), 1.0 / size);
    let per_spread = 12.0 / (size * (size * size - 1.0));
    let first_times: [f64; LANES] = std::array::from_fn(|lane| lane as f64 - middle);
    variances.reserve(windows);
    // The lanes are stored, and added up in a second loop. Adding them at once makes the compiler
    // shuffle them at every step, which takes four times as long.
    let mut batch = [[[0.0; LANES]; 3]; BATCH];
    for first in (0..windows).step_by(BATCH) {
        let batch = &mut batch[..BATCH.min(windows - first)];
        for (window, lanes) in (first..).zip(&mut *batch) {
            let values = &padded[window * scale..][..(whole + 1) * LANES];
            let (start, end) = (values[0], values[scale - 1]);
            let (level, slope) = (0.5 * (start + end), (end - start) * per_step);
            let (chunks, _) = values.as_chunks::<LANES>();
            let mut times = first_times;
            let (mut sum, mut moment, mut squares) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
            for chunk in &chunks[..whole] {
                for lane in 0..LANES {
                    let gap = chunk[lane] - level - slope * times[lane];
                    sum[lane] += gap;
                    moment[lane] += gap * times[lane];
                    squares[lane] += gap * gap;
                    times[lane] += LANES as f64;
                }
            }
            for lane in 0..LANES {
                let gap = (chunks[whole][lane] - level - slope * times[lane]) * inside[lane];
                sum[lane] += gap;
                moment[lane] += gap * times[lane];
                squares[lane] += gap * gap;
            }
            *lanes = [sum, moment, squares];
        }
        variances.extend(batch.iter().map(|[sum, moment, squares]| {
            let (sum, moment, squares) = (total(*sum), total(*moment), total(*squares));
            (squares - sum * sum * per_value - moment * moment * per_spread) * per_value
        }));
    }
}

#[inline(always)]
fn total(lanes: [f64; LANES]) -> f64 {
    ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6]))
        + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))
}

/// Any order, by projecting the polynomials out one at a time.
fn about_polynomials(profile: &[f64], basis: &[Vec<f64>], variances: &mut Vec<f64>) {
    let mut residuals = basis[0].clone();
    for window in profile.chunks_exact(residuals.len()) {
        residuals
            .iter_mut()
            .zip(window)
            .for_each(|(residual, value)| *residual = value - window[0]);
        project_out(&mut residuals, basis);
        variances.push(stats::dot(&residuals, &residuals) / window.len() as f64);
    }
}

fn project_out(values: &mut [f64], basis: &[Vec<f64>]) {
    for polynomial in basis {
        let weight = stats::dot(values, polynomial);
        values.iter_mut().zip(polynomial).for_each(|(value, height)| *value -= weight * height);
    }
}

/// Polynomials of degree 0 to `order` that are orthonormal on `scale` evenly spaced points.
fn orthonormal_polynomials(scale: usize, order: usize) -> Vec<Vec<f64>> {
    let mut basis = vec![vec![(scale as f64).sqrt().recip(); scale]];
    let middle = 0.5 * (scale as f64 - 1.0);
    for degree in 0..order {
        let mut next: Vec<f64> = basis[degree]
            .iter()
            .enumerate()
            .map(|(time, height)| (time as f64 - middle) * height)
            .collect();
        project_out(&mut next, &basis);
        let norm = stats::dot(&next, &next).sqrt();
        basis.push(next.iter().map(|height| height / norm).collect());
    }
    basis
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn the_single_pass_matches_the_projection_even_on_a_steep_trend() {
        let mut stream = volnum::stream(1, 0);
        let values: Vec<f64> = (0..1003)
            .map(|time| stream.random::<f64>() + if time < 500 { 1e4 } else { 0.0 })
            .collect();
        let profile = Profile::new(&values);
        for scale in (3..40).chain([64, 501, 1003]) {
            let (mut fast, mut plain) = (Vec::new(), Vec::new());
            profile.window_variances(scale, 1, false, &mut fast);
            about_polynomials(profile.values(), &orthonormal_polynomials(scale, 1), &mut plain);
            assert_eq!(fast.len(), plain.len());
            for (fast, plain) in fast.iter().zip(plain) {
                assert!(
                    (fast - plain).abs() < 1e-9 * (plain + 0.1),
                    "scale {scale}: {fast} against {plain}"
                );
            }
        }
    }
}
