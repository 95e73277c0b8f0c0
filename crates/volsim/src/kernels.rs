//! Normal draws and exponentials in blocks. The loops are branch-free and use no fused
//! multiply-add, so they vectorise and give the same bits on every instruction set.

use std::f64::consts::{FRAC_PI_2, LN_2, LOG2_E};

use multiversion::multiversion;
use rand::{Rng, RngExt};

/// Steps worked at a time, so that a block's buffers stay in the first-level cache.
pub(crate) const BLOCK: usize = 512;

const ONE_BITS: u64 = 0x3ff0_0000_0000_0000;
const MANTISSA: u64 = (1 << 52) - 1;

/// `1 / k!`.
const INVERSE_FACTORIALS: [f64; 17] = {
    let mut table = [1.0; 17];
    let (mut k, mut factorial) = (1, 1.0);
    while k < table.len() {
        factorial *= k as f64;
        table[k] = 1.0 / factorial;
        k += 1;
    }
    table
};

/// Fills `out` with independent standard normal values, by the Box–Muller transform of a
/// 52-bit radius and a 32-bit angle.
pub(crate) fn fill_normal(rng: &mut impl Rng, out: &mut [f64]) {
    let (mut radii, mut angles) = ([0u64; BLOCK / 2], [0u32; BLOCK / 2]);
    for block in out.chunks_mut(BLOCK) {
        let pairs = block.len().div_ceil(2);
        rng.fill(&mut radii[..pairs]);
        rng.fill(&mut angles[..pairs]);
        let (first, second) = block.split_at_mut(pairs);
        box_muller(&radii, &angles, first, second);
        if second.len() < pairs {
            first[pairs - 1] = normal_pair(radii[pairs - 1], angles[pairs - 1]).0;
        }
    }
}

/// `count` independent standard normal values.
pub(crate) fn normals(rng: &mut impl Rng, count: usize) -> Vec<f64> {
    let mut values = vec![0.0; count];
    fill_normal(rng, &mut values);
    values
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn box_muller(radii: &[u64], angles: &[u32], first: &mut [f64], second: &mut [f64]) {
    for (((first, second), &radius), &angle) in first.iter_mut().zip(second).zip(radii).zip(angles)
    {
        (*first, *second) = normal_pair(radius, angle);
    }
}

/// The two lowest bits of `radius_bits` choose the quadrant; its 52 highest give the radius.
#[inline(always)]
fn normal_pair(radius_bits: u64, angle_bits: u32) -> (f64, f64) {
    let uniform = 2.0 - f64::from_bits(ONE_BITS | (radius_bits >> 12));
    let radius = (-2.0 * ln(uniform)).sqrt();
    let radius = f64::from_bits(radius.to_bits() ^ (radius_bits << 63));
    let angle = (f64::from(angle_bits as i32) + 0.5) * (FRAC_PI_2 / 4_294_967_296.0);
    let minus_square = -angle * angle;
    let (mut sine, mut cosine) = (INVERSE_FACTORIALS[15], INVERSE_FACTORIALS[14]);
    for k in (0..7).rev() {
        sine = sine * minus_square + INVERSE_FACTORIALS[2 * k + 1];
        cosine = cosine * minus_square + INVERSE_FACTORIALS[2 * k];
    }
    let (x, y) = (radius * cosine, radius * (sine * angle));
    if radius_bits & 2 == 0 { (x, y) } else { (y, x) }
}

/// The logarithm of a positive normal number: `x = 2ᵉ m` with `m` in `[√½, √2)`, and
/// `ln m = 2 artanh((m − 1) / (m + 1))` by its series.
#[inline(always)]
fn ln(x: f64) -> f64 {
    const ROOT_HALF_BITS: u64 = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    const TWO_TO_52: f64 = 4_503_599_627_370_496.0;
    let shifted = x.to_bits().wrapping_add(ONE_BITS - ROOT_HALF_BITS);
    let exponent = f64::from_bits(TWO_TO_52.to_bits() | (shifted >> 52)) - (TWO_TO_52 + 1023.0);
    let mantissa = f64::from_bits((shifted & MANTISSA).wrapping_add(ROOT_HALF_BITS));
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let mut series = 2.0 / 19.0;
    for k in (0..9).rev() {
        series = series * square + 2.0 / f64::from(2 * k + 1);
    }
    exponent * LN_2 + ratio * series
}

/// Replaces each value by its exponential, to about one unit in the last place. Arguments are
/// held to ±700, where the square of the result has long overflowed or vanished.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(crate) fn exp_in_place(values: &mut [f64]) {
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xffff_ffff);
    const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;
    for value in values {
        let x = value.clamp(-700.0, 700.0);
        let rounded = x * LOG2_E + ROUNDER;
        let power = rounded - ROUNDER;
        let rest = (x - power * LN_2_HIGH) - power * LN_2_LOW;
        let mut series = INVERSE_FACTORIALS[13];
        for k in (0..13).rev() {
            series = series * rest + INVERSE_FACTORIALS[k];
        }
        *value = series * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_matches_the_standard_library() {
        let arguments: Vec<f64> = (-7000..=7000).map(|k| f64::from(k) * 0.099_91).collect();
        let mut found = arguments.clone();
        exp_in_place(&mut found);
        for (x, found) in arguments.iter().zip(found) {
            assert!((found / x.exp() - 1.0).abs() < 5e-16, "exp({x}) gave {found}");
        }
    }

    #[test]
    fn pairs_match_the_plain_transform() {
        let mut rng = volnum::stream(1, 0);
        let extremes = [(0, 0), (u64::MAX, u32::MAX), (1 << 12, 1 << 31)];
        for (bits, turn) in (0..10_000).map(|_| rng.random::<(u64, u32)>()).chain(extremes) {
            let uniform = 1.0 - (bits >> 12) as f64 / 2f64.powi(52);
            let radius = (-2.0 * uniform.ln()).sqrt() * if bits & 1 == 0 { 1.0 } else { -1.0 };
            let angle = (f64::from(turn as i32) + 0.5) / 2f64.powi(32) * FRAC_PI_2;
            let angle = if bits & 2 == 0 { angle } else { FRAC_PI_2 - angle };
            let (x, y) = normal_pair(bits, turn);
            assert!((x - radius * angle.cos()).abs() + (y - radius * angle.sin()).abs() < 2e-14);
        }
    }

    #[test]
    fn draws_are_standard_normal_in_blocks_of_any_length() {
        let mut rng = volnum::stream(2, 0);
        let mut values: Vec<f64> = (1..700).flat_map(|count| normals(&mut rng, count)).collect();
        assert!(values.iter().all(|value| *value != 0.0));
        values.sort_by(f64::total_cmp);
        let count = values.len() as f64;
        let gaps = values
            .iter()
            .enumerate()
            .map(|(rank, x)| (volnum::special::normal_cdf(*x) - (rank as f64 + 0.5) / count).abs());
        // Kolmogorov's statistic exceeds 1.95 once in a thousand samples.
        assert!(gaps.fold(0.0, f64::max) * count.sqrt() < 1.95);
    }
}
