//! The test that a sample must pass before a law or an exponent is fitted to it.

/// Why a sample cannot be fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defect {
    /// It has too few values.
    TooShort,
    /// The value at this index is NaN, or above 1e100 in size.
    NotFinite(usize),
    /// Its values differ by no more than rounding.
    Constant,
}

/// Checks that there are `needed` finite values, not all the same.
///
/// # Errors
/// The first defect found.
pub fn screen(values: &[f64], needed: usize) -> Result<(), Defect> {
    if values.len() < needed {
        return Err(Defect::TooShort);
    }
    if let Some(index) =
        crate::search::first(values, |value| value.is_nan() | (value.abs() > 1e100))
    {
        return Err(Defect::NotFinite(index));
    }
    if values.iter().all(|value| (value - values[0]).abs() <= 1e-100 + 1e-12 * values[0].abs()) {
        return Err(Defect::Constant);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_defect_is_found_and_a_sample_at_the_limits_passes() {
        assert_eq!(screen(&[1.0, 2.0], 3), Err(Defect::TooShort));
        assert_eq!(screen(&[1.0, -2e100, f64::NAN], 3), Err(Defect::NotFinite(1)));
        assert_eq!(screen(&[1.0, f64::NAN], 2), Err(Defect::NotFinite(1)));
        assert_eq!(screen(&[-1e6, -1e6 + 1e-7], 2), Err(Defect::Constant));
        assert_eq!(screen(&[0.0, 1e-101], 2), Err(Defect::Constant));
        assert_eq!(screen(&[1e6, 1e6 + 1e-5], 2), Ok(()));
        assert_eq!(screen(&[1e100, 0.0], 2), Ok(()));
    }
}
