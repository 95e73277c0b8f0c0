//! Means and deviations over windows.

use volnum::stats;

use crate::error::{Error, check_finite};

pub(crate) fn check_window(
    method: &'static str,
    values: &[f64],
    window: usize,
) -> Result<(), Error> {
    if window == 0 {
        return Err(Error::setting("window", window, "at least 1"));
    }
    if values.len() < window {
        return Err(Error::TooShort { method, needed: window, found: values.len() });
    }
    check_finite(values)
}

/// The mean of each full window: entry `i` covers `values[i..i + window]`.
///
/// Nothing is ever subtracted, so a huge value leaves no trace once it has left the window.
///
/// # Errors
/// If `window` is 0 or longer than the series, or a value is not finite.
pub fn running_mean(values: &[f64], window: usize) -> Result<Vec<f64>, Error> {
    check_window("a running mean", values, window)?;
    Ok(window_means(values, window))
}

/// [`running_mean`] for a window from 1 to the length. A NaN spoils only the windows that hold it.
pub(crate) fn window_means(values: &[f64], window: usize) -> Vec<f64> {
    let mut means = vec![0.0; values.len() + 1 - window];
    // Every window is the end of one block of `window` values plus the start of the next.
    for (block, means) in means.chunks_mut(window).enumerate() {
        let (own, next) = values[block * window..].split_at(window);
        let mut tail: f64 = own[means.len()..].iter().sum();
        for (mean, value) in means.iter_mut().zip(own).rev() {
            tail += value;
            *mean = tail;
        }
        let mut head = 0.0;
        for (index, mean) in means.iter_mut().enumerate() {
            *mean = (*mean + head) / window as f64;
            head += next.get(index).unwrap_or(&0.0);
        }
    }
    means
}

/// The sample standard deviation (divisor `window − 1`) of each run of `window` values, without
/// overlap.
///
/// # Errors
/// If `window` is under 2 or does not divide the length, or a value is not finite.
pub fn windowed_std_dev(values: &[f64], window: usize) -> Result<Vec<f64>, Error> {
    check_window("a windowed standard deviation", values, window)?;
    if window < 2 || !values.len().is_multiple_of(window) {
        return Err(Error::setting("window", window, "at least 2, and a divisor of the length"));
    }
    Ok(values.chunks_exact(window).map(stats::std_dev).collect())
}
