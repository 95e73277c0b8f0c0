//! Samples of rows, for the questions that need not look at all of them.

/// Up to `count` positions spread evenly over `0..len`.
pub(crate) fn evenly_spaced(len: usize, count: usize) -> impl Iterator<Item = usize> + Clone {
    (0..len).step_by(len.div_ceil(count).max(1))
}
