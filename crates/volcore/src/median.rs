//! The running median.

use multiversion::multiversion;

use crate::Error;
use crate::filters::check_window;

/// Up to this window a sorting network beats ranking.
const LARGEST_NETWORK: usize = 48;
/// The windows that go through the network side by side.
const LANES: usize = 64;

/// The median of each full window: entry `i` covers `values[i..i + window]`. An even window takes
/// the mean of its middle two. The cost is `n log window`.
///
/// # Errors
/// If `window` is 0 or longer than the series, or a value is not finite.
pub fn running_median(values: &[f64], window: usize) -> Result<Vec<f64>, Error> {
    check_window("a running median", values, window)?;
    let mut medians = volnum::large_buffer(values.len() + 1 - window);
    if window <= LARGEST_NETWORK {
        by_network(values, window, &median_network(window), &mut medians);
    } else {
        by_ranks(values, window, &mut medians);
    }
    Ok(medians)
}

/// The comparisons of Batcher's merge-exchange sort on which the middle values depend.
fn median_network(size: usize) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    let top = size.next_power_of_two() / 2;
    for bit in std::iter::successors(Some(top), |bit| Some(bit / 2)).take_while(|bit| *bit > 0) {
        let (mut span, mut side, mut distance) = (top, 0, bit);
        loop {
            let lower = (0..size.saturating_sub(distance)).filter(|i| i & bit == side);
            pairs.extend(lower.map(|i| (i, i + distance)));
            if span == bit {
                break;
            }
            (distance, span, side) = (span - bit, span / 2, bit);
        }
    }
    let mut needed = vec![false; size];
    (needed[(size - 1) / 2], needed[size / 2]) = (true, true);
    pairs.reverse();
    pairs.retain(|&(i, j)| {
        let keep = needed[i] || needed[j];
        (needed[i], needed[j]) = (keep, keep);
        keep
    });
    pairs.reverse();
    pairs
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn by_network(values: &[f64], window: usize, network: &[(usize, usize)], medians: &mut Vec<f64>) {
    #[derive(Clone, Copy)]
    #[repr(align(64))]
    struct Row([f64; LANES]);

    let count = values.len() + 1 - window;
    let mut rows = vec![Row([0.0; LANES]); window];
    for start in (0..count).step_by(LANES) {
        let lanes = LANES.min(count - start);
        for (offset, row) in rows.iter_mut().enumerate() {
            let source = &values[start + offset..];
            match source.first_chunk() {
                Some(whole) => row.0 = *whole,
                None => row.0[..lanes].copy_from_slice(&source[..lanes]),
            }
        }
        for &(i, j) in network {
            let (before, after) = rows.split_at_mut(j);
            for (low, high) in before[i].0.iter_mut().zip(&mut after[0].0) {
                let (a, b) = (*low, *high);
                *low = if a < b { a } else { b };
                *high = if a > b { a } else { b };
            }
        }
        let (low, high) = (&rows[(window - 1) / 2].0[..lanes], &rows[window / 2].0[..lanes]);
        medians.extend(low.iter().zip(high).map(|(a, b)| 0.5 * a + 0.5 * b));
    }
}

/// Sorts a stretch of a few windows once. The window is then a set of ranks, and its median
/// moves by at most one member a step.
fn by_ranks(values: &[f64], window: usize, medians: &mut Vec<f64>) {
    let (mut sorted, mut ranks) = (Vec::new(), Vec::new());
    for start in (0..=values.len() - window).step_by(4 * window) {
        let stretch = &values[start..values.len().min(start + 5 * window - 1)];
        let position_mask = sort_positions(stretch, &mut sorted);
        ranks.resize(stretch.len(), 0);
        for (rank, entry) in sorted.iter().enumerate() {
            ranks[(entry & position_mask) as usize] = rank;
        }
        let value = |rank: usize| stretch[(sorted[rank] & position_mask) as usize];
        let mut members = RankSet(vec![0; stretch.len().div_ceil(64)]);
        ranks[..window].iter().for_each(|rank| members.toggle(*rank));
        let mut middle =
            (0..(window - 1) / 2).fold(members.first_from(0), |at, _| members.first_from(at + 1));
        for step in 0..=stretch.len() - window {
            if step > 0 {
                let (leaving, entering) = (ranks[step - 1], ranks[step - 1 + window]);
                members.toggle(leaving);
                members.toggle(entering);
                let (up, down) = (
                    entering > middle && leaving <= middle,
                    entering < middle && leaving >= middle,
                );
                let (above, below) = (members.first_from(middle + 1), members.last_before(middle));
                middle = std::hint::select_unpredictable(down, below, middle);
                middle = std::hint::select_unpredictable(up, above, middle);
            }
            let upper = if window % 2 == 1 { middle } else { members.first_from(middle + 1) };
            medians.push(0.5 * value(middle) + 0.5 * value(upper));
        }
    }
}

/// Fills `sorted` with the positions of `values` from lowest to highest, and returns the mask
/// that reads a position. The other bits hold the value's leading bits, since plain integers
/// sort fastest; values that tie on those are sorted again in full.
fn sort_positions(values: &[f64], sorted: &mut Vec<u64>) -> u64 {
    let mask = values.len().next_power_of_two() as u64 - 1;
    let key = |value: f64| value.to_bits() ^ ((value.to_bits() as i64 >> 63) as u64 | 1 << 63);
    sorted.clear();
    sorted.extend(values.iter().zip(0..).map(|(value, position)| key(*value) & !mask | position));
    sorted.sort_unstable();
    for ties in sorted.chunk_by_mut(|a, b| a ^ b <= mask).filter(|ties| ties.len() > 1) {
        ties.sort_unstable_by_key(|entry| key(values[(entry & mask) as usize]));
    }
    mask
}

/// A set of ranks as bits. The window's median always has members on both sides.
struct RankSet(Vec<u64>);

impl RankSet {
    fn toggle(&mut self, rank: usize) {
        self.0[rank / 64] ^= 1 << (rank % 64);
    }

    fn first_from(&self, rank: usize) -> usize {
        let (mut word, mut bits) = (rank / 64, self.0[rank / 64] & u64::MAX << (rank % 64));
        while bits == 0 {
            word += 1;
            bits = self.0[word];
        }
        word * 64 + bits.trailing_zeros() as usize
    }

    fn last_before(&self, rank: usize) -> usize {
        let (mut word, mut bits) = (rank / 64, self.0[rank / 64] & ((1 << (rank % 64)) - 1));
        while bits == 0 {
            word -= 1;
            bits = self.0[word];
        }
        word * 64 + bits.ilog2() as usize
    }
}
