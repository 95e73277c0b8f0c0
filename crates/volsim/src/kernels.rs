//! Normal draws, exponentials and normal laws in blocks. The loops are branch-free and use no fused
//! multiply-add, so they vectorise and give the same bits on every instruction set.

use std::f64::consts::{FRAC_PI_2, LN_2, LOG2_E};

use multiversion::multiversion;
use rand::Rng;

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

/// Fills `out` with independent standard normal values, by the Box–Muller transform. One random
/// word makes a pair: 40 bits give the radius, which reaches 7.5, and 24 give the angle.
///
/// Each block draws one key from `rng` and expands it, since ChaCha would otherwise cost more
/// than all the arithmetic of a path.
pub(crate) fn fill_normal(rng: &mut impl Rng, out: &mut [f64]) {
    for block in out.chunks_mut(BLOCK) {
        let (key, pairs) = (rng.next_u64(), block.len().div_ceil(2));
        let (first, second) = block.split_at_mut(pairs);
        box_muller(key, first, second);
        if second.len() < pairs {
            first[pairs - 1] = normal_pair(split_mix(key, pairs - 1)).0;
        }
    }
}

/// Word `index` of the SplitMix64 sequence that starts at `key` (Steele, Lea and Flood, 2014).
#[inline(always)]
fn split_mix(key: u64, index: usize) -> u64 {
    let word = key.wrapping_add((index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// `count` independent standard normal values.
pub(crate) fn normals(rng: &mut impl Rng, count: usize) -> Vec<f64> {
    let mut values = vec![0.0; count];
    fill_normal(rng, &mut values);
    values
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn box_muller(key: u64, first: &mut [f64], second: &mut [f64]) {
    // Three short loops, because one long chain of dependent operations leaves the units idle.
    for (index, (uniform, word)) in first.iter_mut().zip(&mut *second).enumerate() {
        let bits = split_mix(key, index);
        (*uniform, *word) = (2.0 - centred::<40>(bits >> 24), f64::from_bits(bits));
    }
    first[..second.len()].iter_mut().for_each(|uniform| *uniform = ln(*uniform));
    for (first, second) in first.iter_mut().zip(second) {
        (*first, *second) = rotate(*first, second.to_bits());
    }
}

/// From the top, the bits of `word` give the radius, the angle within a quadrant, and the quadrant.
#[inline(always)]
fn normal_pair(word: u64) -> (f64, f64) {
    rotate(ln(2.0 - centred::<40>(word >> 24)), word)
}

/// The point at the radius `√(−2 logarithm)`, and at the angle in the lowest 24 bits of `word`.
#[inline(always)]
fn rotate(logarithm: f64, word: u64) -> (f64, f64) {
    let radius = (-2.0 * logarithm).sqrt();
    let radius = f64::from_bits(radius.to_bits() ^ (word << 63));
    let angle = (centred::<22>(word >> 2) - 1.5) * FRAC_PI_2;
    let minus_square = -angle * angle;
    let (mut sine, mut cosine) = (INVERSE_FACTORIALS[15], INVERSE_FACTORIALS[14]);
    for k in (0..7).rev() {
        sine = sine * minus_square + INVERSE_FACTORIALS[2 * k + 1];
        cosine = cosine * minus_square + INVERSE_FACTORIALS[2 * k];
    }
    let (x, y) = (radius * cosine, radius * (sine * angle));
    if word & 2 == 0 { (x, y) } else { (y, x) }
}

/// The centre of the cell of `[1, 2)` that the lowest `BITS` bits of `word` name.
#[inline(always)]
fn centred<const BITS: u32>(word: u64) -> f64 {
    f64::from_bits(ONE_BITS | ((word << (52 - BITS)) & MANTISSA) | (1 << (51 - BITS)))
}

/// The logarithm of a positive normal number: `x = 2ᵉ m` with `m` in `[√½, √2)`, and
/// `ln m = 2 artanh((m − 1) / (m + 1))` by its series.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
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
pub fn exp_in_place(values: &mut [f64]) {
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xffff_ffff);
    const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;
    for value in values {
        let x = value.clamp(-700.0, 700.0);
        let rounded = x * LOG2_E + ROUNDER;
        let power = rounded - ROUNDER;
        let rest = (x - power * LN_2_HIGH) - power * LN_2_LOW;
        // The even and the odd terms apart, which halves the chain of dependent operations.
        let square = rest * rest;
        let (mut even, mut odd) = (INVERSE_FACTORIALS[12], INVERSE_FACTORIALS[13]);
        for k in (1..6).rev() {
            even = even * square + INVERSE_FACTORIALS[2 * k];
            odd = odd * square + INVERSE_FACTORIALS[2 * k + 1];
        }
        let series = 1.0 + (rest + square * (even + rest * odd));
        *value = series * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    }
}

/// Replaces each value by the standard normal distribution function there, and fills `densities`.
/// The tail is Hart's (1968) rational function 5666 times the density, which is within 1e-15.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn normal_laws(values: &mut [f64], densities: &mut [f64]) {
    const ABOVE: [f64; 7] = [
        0.035_262_496_599_891_1,
        0.700_383_064_443_688,
        6.373_962_203_531_65,
        33.912_866_078_383,
        112.079_291_497_871,
        221.213_596_169_931,
        220.206_867_912_376,
    ];
    const BELOW: [f64; 8] = [
        0.088_388_347_648_318_4,
        1.755_667_163_182_64,
        16.064_177_579_207,
        86.780_732_202_946_1,
        296.564_248_779_674,
        637.333_633_378_831,
        793.826_512_519_948,
        440.413_735_824_752,
    ];
    // Further out the products would be subnormal numbers, which are very slow.
    let size = |x: f64| x.abs().min(30.0);
    densities.iter_mut().zip(&*values).for_each(|(density, x)| *density = -0.5 * size(*x).powi(2));
    exp_in_place(densities);
    for (value, density) in values.iter_mut().zip(densities) {
        let x = size(*value);
        let above = ABOVE[1..].iter().fold(ABOVE[0], |sum, term| sum * x + term);
        let below = BELOW[1..].iter().fold(BELOW[0], |sum, term| sum * x + term);
        let tail = *density * above / below;
        *value = if *value > 0.0 { 1.0 - tail } else { tail };
        *density *= 0.398_942_280_401_432_7;
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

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
    fn normal_laws_match_the_plain_ones() {
        use volnum::special::{normal_cdf, normal_pdf};
        let arguments: Vec<f64> = (-4000..=4000).map(|k| f64::from(k) * 0.009_91).collect();
        let (mut found, mut densities) = (arguments.clone(), arguments.clone());
        normal_laws(&mut found, &mut densities);
        for ((x, found), density) in arguments.into_iter().zip(found).zip(densities) {
            assert!((found - normal_cdf(x)).abs() + (density - normal_pdf(x)).abs() < 1e-15, "{x}");
            assert!(x < -9.0 || (found / normal_cdf(x) - 1.0).abs() < 1e-7, "{x}");
        }
    }

    #[test]
    fn pairs_match_the_plain_transform() {
        let mut rng = volnum::stream(1, 0);
        for bits in (0..10_000).map(|_| rng.random::<u64>()).chain([0, u64::MAX]) {
            let uniform = 1.0 - ((bits >> 24) as f64 + 0.5) / 2f64.powi(40);
            let radius = (-2.0 * uniform.ln()).sqrt() * if bits & 1 == 0 { 1.0 } else { -1.0 };
            let angle =
                ((((bits >> 2) % (1 << 22)) as f64 + 0.5) / 2f64.powi(22) - 0.5) * FRAC_PI_2;
            let angle = if bits & 2 == 0 { angle } else { FRAC_PI_2 - angle };
            let (x, y) = normal_pair(bits);
            assert!((x - radius * angle.cos()).abs() + (y - radius * angle.sin()).abs() < 2e-14);
        }
    }

    #[test]
    fn blocks_match_single_pairs() {
        let (key, values) =
            (volnum::stream(3, 0).next_u64(), normals(&mut volnum::stream(3, 0), 100));
        for index in 0..50 {
            assert_eq!((values[index], values[50 + index]), normal_pair(split_mix(key, index)));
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
