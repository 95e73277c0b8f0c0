/// The runs of equal values in a series, such as a trading halt or a stale feed leaves.
///
/// Every method here keeps them in, and they push an exponent up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FlatStretches {
    count: usize,
    values: usize,
    longest: usize,
}

impl FlatStretches {
    /// The fewest equal values in a row that count as a stretch.
    pub const SHORTEST: usize = 8;

    /// Counts the stretches of `values`.
    pub fn of(values: &[f64]) -> Self {
        let first = volnum::search::first_pair(values, |a, b| a == b).unwrap_or(values.len());
        let lengths = values[first..].chunk_by(|a, b| a == b).map(<[f64]>::len);
        lengths.filter(|&length| length >= Self::SHORTEST).fold(
            Self::default(),
            |so_far, length| Self {
                count: so_far.count + 1,
                values: so_far.values + length,
                longest: so_far.longest.max(length),
            },
        )
    }

    /// The number of stretches.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of values in them all.
    pub fn values(&self) -> usize {
        self.values
    }

    /// The length of the longest.
    pub fn longest(&self) -> usize {
        self.longest
    }
}
