//! Searches for something rare in a long series.

use std::ops::Range;

use multiversion::multiversion;
use rayon::prelude::*;

/// So many values are cleared at a time, by a loop without branches, which vectorises.
const STRETCH: usize = 128;
/// The values that are worth a core of their own.
const SHARE: usize = 1 << 17;

/// The index of the first value that passes `test`.
#[multiversion(targets("x86_64+avx2"))]
pub fn first<T: Copy>(values: &[T], test: impl Fn(T) -> bool) -> Option<usize> {
    let mut start = 0;
    for stretch in values.as_chunks::<STRETCH>().0 {
        let mut any = 0;
        for value in stretch {
            any |= u64::from(test(*value));
        }
        if any != 0 {
            break;
        }
        start += STRETCH;
    }
    Some(start + values[start..].iter().position(|value| test(*value))?)
}

/// The index of the first value that passes `test` together with the next.
#[multiversion(targets("x86_64+avx2"))]
pub fn first_pair<T: Copy>(values: &[T], test: impl Fn(T, T) -> bool) -> Option<usize> {
    let (mut start, nexts) = (0, values.get(1..)?.as_chunks::<STRETCH>().0);
    for (these, nexts) in values.as_chunks::<STRETCH>().0.iter().zip(nexts) {
        let mut any = 0;
        for index in 0..STRETCH {
            any |= u64::from(test(these[index], nexts[index]));
        }
        if any != 0 {
            break;
        }
        start += STRETCH;
    }
    Some(start + values[start..].windows(2).position(|pair| test(pair[0], pair[1]))?)
}

/// [`first`] on all cores, since a long search is bound by the memory that one core can read.
pub fn par_first<T: Copy + Sync>(values: &[T], test: impl Fn(T) -> bool + Sync) -> Option<usize> {
    by_shares(values.len(), |share| first(&values[share], &test))
}

/// [`first_pair`] on all cores.
pub fn par_first_pair<T: Copy + Sync>(
    values: &[T],
    test: impl Fn(T, T) -> bool + Sync,
) -> Option<usize> {
    by_shares(values.len(), |share| first_pair(&values[share], &test))
}

/// Each share holds the first value of the next too.
fn by_shares(
    length: usize,
    search: impl Fn(Range<usize>) -> Option<usize> + Sync,
) -> Option<usize> {
    let in_share = |start: usize| Some(start + search(start..length.min(start + SHARE + 1))?);
    if length <= SHARE {
        return in_share(0);
    }
    (0..length).into_par_iter().step_by(SHARE).find_map_first(in_share)
}

/// The place of the value that dominates `values`, if one does. A mistyped price spoils two
/// returns, so a neighbour that is half as wild goes with it. NaN marks a missing value.
pub fn wildest(values: &[f64]) -> Option<Range<usize>> {
    let known = values.iter().filter(|value| value.is_finite());
    let (sum, count) = known.fold((0.0, 0_usize), |(sum, count), value| (sum + value, count + 1));
    let centre = sum / count as f64;
    let size_of = |value: &f64| (value - centre).abs().max(0.0);
    let size = |row: usize| values.get(row).map_or(0.0, size_of);
    let (mut row, mut largest) = (0, 0.0);
    for (index, size) in values.iter().map(size_of).enumerate() {
        if size >= largest {
            (row, largest) = (index, size);
        }
    }
    let is_wild = |other: &usize| 2.0 * size(*other) > largest;
    let partner = [row + 1, row.wrapping_sub(1)].into_iter().find(is_wild).unwrap_or(row);
    let rows = row.min(partner)..row.max(partner) + 1;
    let weight = |part: &[f64]| part.iter().map(|it| (size_of(it) / largest).powi(4)).sum::<f64>();
    // A usual series outweighs its largest value within its first few stretches.
    let (most, mut total) = (weight(&values[rows.clone()]) / 0.3, 0.0);
    let stays_light = |stretch: &[f64]| {
        total += weight(stretch);
        total < most
    };
    (values.len() >= 10 && values.chunks(STRETCH).all(stays_light)).then_some(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_match_is_found_wherever_it_lies() {
        let values: Vec<usize> = (0..3 * STRETCH + 1).collect();
        for wanted in 0..values.len() + 2 {
            assert_eq!(first(&values, |value| value >= wanted), values.get(wanted).copied());
            let pair = first_pair(&values, |this, next| this >= wanted && next == this + 1);
            assert_eq!(pair, Some(wanted).filter(|at| at + 1 < values.len()));
        }
        assert_eq!(first_pair(&[0; 0], |_, _| true), None);
    }

    #[test]
    fn a_search_on_all_cores_finds_the_same() {
        let values: Vec<usize> = (0..2 * SHARE + 9).collect();
        for wanted in [0, SHARE - 1, SHARE, SHARE + 1, 2 * SHARE + 7, 2 * SHARE + 8, 3 * SHARE] {
            let is_late = |value: usize| value >= wanted;
            assert_eq!(par_first(&values, is_late), first(&values, is_late));
            let pair = |this, _| is_late(this);
            assert_eq!(par_first_pair(&values, pair), first_pair(&values, pair));
        }
    }

    #[test]
    fn a_wild_value_takes_a_wild_neighbour_with_it() {
        let with = |changes: &[(usize, f64)]| {
            let mut values: Vec<f64> = (0..100).map(|row| 50.0 + f64::from(row % 2 * 2)).collect();
            changes.iter().for_each(|(row, change)| values[*row] += change);
            wildest(&values)
        };
        assert_eq!(with(&[]), None);
        // Fourth powers: 2⁴ and 3⁴ against 99 others of 1.
        assert_eq!((with(&[(7, 1.0)]), with(&[(7, 2.0)])), (None, Some(7..8)));
        assert_eq!(with(&[(7, 20.0), (8, -12.0), (40, f64::NAN)]), Some(7..9));
        assert_eq!(with(&[(7, 20.0), (6, -12.0)]), Some(6..8));
        assert_eq!(with(&[(7, 20.0), (8, -7.0)]), Some(7..8));
        assert_eq!(wildest(&[0.0, 0.0, 9.0]), None);
    }
}
