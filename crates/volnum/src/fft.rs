//! Fourier transforms, with the plans for real series cached for each thread.
//!
//! rustfft's planners are generic, and a crate that calls one compiles every algorithm in it. So
//! planning happens only in this module, in functions that are neither generic nor inlined.

use std::cell::RefCell;
use std::sync::Arc;

use realfft::num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::{Fft, FftPlanner};

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// The smallest length `2ᵃ3ᵇ` that is even and at least `length`. Such transforms are fastest.
pub fn fast_length(length: usize) -> usize {
    [1, 3, 9, 27]
        .map(|odd: usize| odd * length.div_ceil(odd).max(2).next_power_of_two())
        .into_iter()
        .fold(usize::MAX, usize::min)
}

/// A transform of one length with its buffers, for use many times.
///
/// A complex number is a pair `[real, imaginary]`. Neither direction is normalised, so the two
/// together multiply a series by its length.
pub struct RealFft {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Option<Arc<dyn ComplexToReal<f64>>>,
    series: Vec<f64>,
    spectrum: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl RealFft {
    /// Plans transforms of `length` values (at least one).
    #[inline(never)]
    pub fn new(length: usize) -> Self {
        let forward = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(length.max(1)));
        Self {
            series: forward.make_input_vec(),
            spectrum: forward.make_output_vec(),
            scratch: forward.make_scratch_vec(),
            inverse: None,
            forward,
        }
    }

    /// `Xₖ = Σ xₜ e^(−2πikt/n)` for `k` from 0 to `n/2`. The series is cut, or padded with
    /// zeros, to the planned length.
    pub fn forward(&mut self, series: impl IntoIterator<Item = f64>) -> &[[f64; 2]] {
        let filled = self.series.iter_mut().zip(series).map(|(slot, x)| *slot = x).count();
        self.series[filled..].fill(0.0);
        // The only failure is a buffer of the wrong length, and the plan made these.
        let _ = self.forward.process_with_scratch(
            &mut self.series,
            &mut self.spectrum,
            &mut self.scratch,
        );
        bytemuck::cast_slice(&self.spectrum)
    }

    /// The real series whose transform, divided by `n`, is `spectrum` (padded with zeros). The
    /// imaginary parts at frequencies 0 and `n/2` are ignored.
    pub fn inverse(&mut self, spectrum: impl IntoIterator<Item = [f64; 2]>) -> &[f64] {
        self.spectrum.fill(Complex64::ZERO);
        self.spectrum
            .iter_mut()
            .zip(spectrum)
            .for_each(|(slot, [re, im])| *slot = Complex64::new(re, im));
        self.invert_spectrum()
    }

    #[inline(never)]
    fn invert_spectrum(&mut self) -> &[f64] {
        let length = self.series.len();
        let inverse = self.inverse.get_or_insert_with(|| {
            PLANNER.with_borrow_mut(|planner| planner.plan_fft_inverse(length))
        });
        self.scratch.resize(inverse.get_scratch_len().max(self.scratch.len()), Complex64::ZERO);
        // The transform runs even where it reports the ignored imaginary parts.
        let _ =
            inverse.process_with_scratch(&mut self.spectrum, &mut self.series, &mut self.scratch);
        &self.series
    }
}

/// A forward transform of complex numbers, each a pair `[real, imaginary]`, for use many times.
pub struct ComplexFft {
    plan: Arc<dyn Fft<f64>>,
    /// The series and then its transform.
    buffers: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl ComplexFft {
    /// Plans transforms of `length` values.
    #[inline(never)]
    pub fn new(length: usize) -> Self {
        let plan = FftPlanner::new().plan_fft_forward(length);
        let scratch = vec![Complex64::ZERO; plan.get_outofplace_scratch_len()];
        Self { plan, buffers: vec![Complex64::ZERO; 2 * length + 44], scratch }
    }

    /// The transform, not normalised, of the series that `fill` writes. It must set every value.
    #[inline]
    pub fn forward(&mut self, fill: impl FnOnce(&mut [[f64; 2]])) -> &[[f64; 2]] {
        // The two buffers start on cache lines, and not a power of two apart, where they would
        // evict each other. That saves a quarter of the time of a long transform.
        let (length, start) = (self.plan.len(), self.buffers.as_ptr().align_offset(64).min(4));
        let (series, rest) = self.buffers[start..].split_at_mut(length.next_multiple_of(4) + 36);
        let (series, transform) = (&mut series[..length], &mut rest[..length]);
        fill(bytemuck::cast_slice_mut(series));
        self.plan.process_outofplace_with_scratch(series, transform, &mut self.scratch);
        bytemuck::cast_slice(transform)
    }
}

/// `|Xₖ|²` for `k` from 0 to `n/2`, not normalised.
pub fn power(series: &[f64]) -> Vec<f64> {
    RealFft::new(series.len())
        .forward(series.iter().copied())
        .iter()
        .map(|[re, im]| re * re + im * im)
        .collect()
}

/// `Σₜ xₜ xₜ₊ₖ` for `k` from 0 to `max_lag`, or to the last lag that the series has.
///
/// A long series is cut into blocks a little longer than `max_lag`, whose transforms stay in the
/// cache, so the cost is `n log max_lag`.
pub fn lagged_products(series: &[f64], max_lag: usize) -> Vec<f64> {
    let Some(last) = series.len().checked_sub(1) else { return Vec::new() };
    let lags = max_lag.min(last) + 1;
    let block = fast_length(lags.max(series.len().min(512)));
    let mut fft = RealFft::new(2 * block);
    let mut total = vec![[0.0; 2]; block + 1];
    let mut previous = total.clone();
    for chunk in series.chunks(block) {
        let current = fft.forward(chunk.iter().copied());
        // Pairs within this block, and pairs that start in the one before. A shift by one block
        // is half the transform's length, which flips the sign of the odd frequencies.
        for (k, ((sum, [c, d]), [a, b])) in total.iter_mut().zip(current).zip(&previous).enumerate()
        {
            let sign = if k % 2 == 0 { 1.0 } else { -1.0 };
            sum[0] += c * c + d * d + sign * (a * c + b * d);
            sum[1] += sign * (a * d - b * c);
        }
        previous.copy_from_slice(current);
    }
    fft.inverse(total)[..lags].iter().map(|sum| sum / (2 * block) as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::dot;

    #[test]
    fn lagged_products_equal_direct_sums() {
        let series: Vec<f64> = (0..3001).map(|t| f64::from(t * t % 101) - 40.0).collect();
        for (length, max_lag) in
            [(1, 0), (7, 99), (3001, 5), (3001, 511), (3001, 700), (3001, 3000)]
        {
            let series = &series[..length];
            let found = lagged_products(series, max_lag);
            assert_eq!(found.len(), max_lag.min(length - 1) + 1);
            for (lag, sum) in found.iter().enumerate() {
                assert!(
                    (sum - dot(series, &series[lag..])).abs() < 1e-7,
                    "{length} values, lag {lag}"
                );
            }
        }
    }

    #[test]
    fn a_cosine_has_power_at_one_frequency() {
        let wave: Vec<f64> =
            (0..15).map(|t| (std::f64::consts::TAU * f64::from(t) / 5.0).cos()).collect();
        for (k, found) in power(&wave).iter().enumerate() {
            assert!((found - if k == 3 { 7.5 * 7.5 } else { 0.0 }).abs() < 1e-10);
        }
        assert_eq!([0, 5, 97, 1000].map(fast_length), [2, 6, 108, 1024]);
    }
}
