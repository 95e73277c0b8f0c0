use volnum::{Estimate, stats};

/// A scaling exponent, with its interval and the band that shuffled series give.
///
/// Both come from resampling, so both are absent when the resamples are set to zero. The standard
/// error of the regression itself is never used: the points of a fluctuation curve are so
/// correlated that it is several times too small.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponent {
    value: f64,
    estimate: Option<Estimate>,
    null_band: Option<(f64, f64)>,
}

/// What is known of the simulated series behind an interval.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Truth {
    pub(crate) exponent: f64,
    /// How far the estimator's mean moves for each unit of the true exponent. Where it is below 1,
    /// the same noise leaves more doubt about the truth.
    pub(crate) response: f64,
}

impl Truth {
    pub(crate) fn plain(exponent: f64) -> Self {
        Self { exponent, response: 1.0 }
    }
}

impl Exponent {
    /// `simulated` holds the estimator's values on series with this `truth`.
    pub(crate) fn new(value: f64, truth: Truth, simulated: Vec<f64>, shuffled: Vec<f64>) -> Self {
        let estimate = sorted_finite(simulated).and_then(|simulated| {
            let mean = stats::mean(&simulated);
            let error = |draw: &f64| ((draw - mean) / truth.response).abs();
            let errors = sorted_finite(simulated.iter().map(error).collect())?;
            let (centre, half_width) =
                (value - (mean - truth.exponent), rank_quantile(&errors, 0.95));
            let margin = 0.25 * half_width;
            let (low, high) = (
                (centre - half_width).min(value - margin),
                (centre + half_width).max(value + margin),
            );
            Some(Estimate::with_interval(value, stats::std_dev(&simulated), low, high))
        });
        let null_band = sorted_finite(shuffled)
            .map(|draws| (rank_quantile(&draws, 0.025), rank_quantile(&draws, 0.975)));
        Self { value, estimate, null_band }
    }

    /// The same, with the upper end raised by as much as the estimator can fall short of `truth`,
    /// going by its `simulated` values there.
    pub(crate) fn reaching_up(self, truth: f64, simulated: Vec<f64>) -> Self {
        let raised = |(estimate, simulated): (Estimate, Vec<f64>)| {
            let high = estimate.high().max(self.value + truth - rank_quantile(&simulated, 0.025));
            Estimate::with_interval(self.value, estimate.std_error(), estimate.low(), high)
        };
        Self { estimate: self.estimate.zip(sorted_finite(simulated)).map(raised), ..self }
    }

    /// The same, with the interval cut to the values that the exponent can take.
    pub(crate) fn within(self, least: f64, greatest: f64) -> Self {
        let cut = |wide: Estimate| {
            Estimate::with_interval(
                wide.value(),
                wide.std_error(),
                wide.low().max(least),
                wide.high().min(greatest),
            )
        };
        Self { estimate: self.estimate.map(cut), ..self }
    }

    /// The exponent as measured. It does not depend on the seed.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The exponent with its standard error and 95% interval.
    ///
    /// The series is whitened with the fitted spectrum, given random signs and coloured again,
    /// which keeps its outliers and its calm and wild periods. The interval holds 95% of the
    /// estimator's scatter on those series, and is shifted by its bias there, and then stretched if need be
    /// to keep the value inside. The standard error is that of the scatter alone.
    pub fn estimate(&self) -> Option<Estimate> {
        self.estimate
    }

    /// The central 95% of the exponents of shuffled series.
    pub fn null_band(&self) -> Option<(f64, f64)> {
        self.null_band
    }

    /// Whether the value is outside the null band, as it is one time in twenty for independent
    /// values. Any correlation at the measured scales counts, whether or not it is long memory.
    pub fn differs_from_null(&self) -> Option<bool> {
        self.null_band.map(|(low, high)| self.value < low || self.value > high)
    }
}

/// The finite draws in ascending order, or `None` if there are none or over a tenth are not finite.
fn sorted_finite(mut draws: Vec<f64>) -> Option<Vec<f64>> {
    let count = draws.len();
    draws.retain(|draw| draw.is_finite());
    draws.sort_unstable_by(f64::total_cmp);
    (10 * draws.len() > 9 * count).then_some(draws)
}

/// The value at rank `p (n + 1)`, which one more draw stays under with probability `p`.
fn rank_quantile(sorted: &[f64], probability: f64) -> f64 {
    let count = sorted.len() as f64;
    stats::quantile_of_sorted(
        sorted,
        ((probability * (count + 1.0) - 1.0) / (count - 1.0)).clamp(0.0, 1.0),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The fewest draws whose extremes bound a 95% band.
    fn draws() -> Vec<f64> {
        (-19..=19).map(f64::from).collect()
    }

    #[test]
    fn a_value_on_the_edge_of_the_null_band_is_inside_it() {
        let at = |value| Exponent::new(value, Truth::plain(0.0), Vec::new(), draws());
        assert_eq!((at(0.0).null_band(), at(0.0).estimate()), (Some((-19.0, 19.0)), None));
        let differs =
            [-19.1, -19.0, 19.0, 19.1].map(|value| at(value).differs_from_null().unwrap());
        assert_eq!(differs, [true, false, false, true]);
    }

    #[test]
    fn the_interval_is_moved_by_the_bias_and_widened_by_a_weak_response() {
        let ends =
            |exponent: Exponent| exponent.estimate().map(|e| [e.low().round(), e.high().round()]);
        let of =
            |exponent| Exponent::new(100.0, Truth { exponent, response: 0.5 }, draws(), Vec::new());
        assert_eq!(ends(of(-3.0)), Some([59.0, 135.0]));
        assert_eq!(ends(of(-3.0).within(60.0, 120.0)), Some([60.0, 120.0]));
        assert_eq!(ends(of(-3.0).reaching_up(30.0, draws())), Some([59.0, 149.0]));
        // However large the bias, the interval holds the value with a quarter of its half-width
        // to spare.
        assert!((of(-50.0).estimate().unwrap().high() - 109.5).abs() < 1e-9);
        assert!((of(50.0).estimate().unwrap().low() - 90.5).abs() < 1e-9);
    }
}
