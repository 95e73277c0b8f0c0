//! What keeps one wild day from ruling a model of a measured variance.

use volnum::regress::Regression;

use crate::History;

/// Each return over the root of the measure's recent mean, in which a day weighs a fifth.
pub(crate) fn scaled_returns(history: History<'_>) -> Option<Vec<f64>> {
    let variances = history.variances()?;
    let mut recent = *variances.first()?;
    let scaled = |(r, variance): (&f64, &f64)| {
        recent = 0.8 * recent + 0.2 * variance;
        r / recent.sqrt()
    };
    Some(history.returns()?.iter().zip(variances).map(scaled).collect())
}

/// The factor that turns a forecast of a logarithm into one of a mean: the mean exponential of
/// the `errors` (Duan, 1983).
///
/// Each of the `n` terms counts for at most `√n` (Ionides, 2008), so the factor still tends to the
/// true one, and a single day adds at most `1/√n` to it.
pub(crate) fn smearing(errors: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = errors.len() as f64;
    errors.map(|error| error.exp().min(count.sqrt())).sum::<f64>() / count
}

/// A regression of a variance's logarithm, fitted so that its exponential has the least QLIKE.
pub(crate) struct LeastQlike {
    pub(crate) coefficients: Vec<f64>,
    /// The fitted logarithms plus the relative errors. Least squares on these gives the same
    /// coefficients, and their sandwich errors.
    pub(crate) working: Vec<f64>,
    pub(crate) converged: bool,
}

impl LeastQlike {
    /// Fisher scoring from `start`, the least-squares fit of `logs` to `columns`, of which the
    /// first is the constant. A ratio of outcome to forecast counts for at most `√n`, as in
    /// [`smearing`].
    pub(crate) fn fit(start: &Regression, columns: &[&[f64]], logs: &[f64]) -> Self {
        const TOLERANCE: f64 = 1e-7;
        let most = (logs.len() as f64).sqrt();
        let mut coefficients = start.coefficients().to_vec();
        coefficients[0] += smearing(start.residuals().iter().copied()).ln();
        let (mut rate, mut last, mut rounds) = (0.9, f64::INFINITY, 0);
        loop {
            let mut fitted = vec![0.0; logs.len()];
            for (column, coefficient) in columns.iter().zip(&coefficients) {
                fitted.iter_mut().zip(*column).for_each(|(sum, x)| *sum += coefficient * x);
            }
            let error = |(log, fitted): (&f64, &f64)| (log - fitted).exp().min(most) - 1.0;
            let errors: Vec<f64> = logs.iter().zip(&fitted).map(error).collect();
            let step = start.coefficients_for(columns, &errors);
            // The step's length in the fitted logarithms, which does not depend on the unit.
            let along =
                |(column, step): (&&[f64], &f64)| step * volnum::stats::dot(column, &errors);
            let length = columns.iter().zip(&step).map(along).sum::<f64>().abs().sqrt() / most;
            rounds += 1;
            if length < TOLERANCE || rounds == 500 {
                let working = fitted.iter().zip(errors).map(|(f, error)| f + error).collect();
                return Self { coefficients, working, converged: length < TOLERANCE };
            }
            if length > last {
                rate = f64::max(0.5 * rate, 0.1);
            }
            last = length;
            coefficients
                .iter_mut()
                .zip(step)
                .for_each(|(b, step)| *b += rate * step / length.max(1.0));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wild_error_adds_at_most_the_inverse_root_of_their_number() {
        let errors = |wild: f64| (0..100).map(move |day| if day == 7 { wild } else { 0.0 });
        assert!((smearing(errors(2.0_f64.ln())) - 1.01).abs() < 1e-12);
        assert!((smearing(errors(30.0)) - 1.09).abs() < 1e-12);
    }

    #[test]
    fn the_least_qlike_gives_each_group_its_mean() {
        let variances = [1.0, 2.0, 6.0, 10.0, 20.0, 90.0].repeat(20);
        let (ones, group) = (vec![1.0; 120], [0.0, 0.0, 0.0, 1.0, 1.0, 1.0].repeat(20));
        let logs: Vec<f64> = variances.iter().copied().map(f64::ln).collect();
        let start = volnum::regress::least_squares(&[&ones, &group], &logs).unwrap();
        let fit = LeastQlike::fit(&start, &[&ones, &group], &logs);
        let means = [fit.coefficients[0], fit.coefficients.iter().sum()].map(f64::exp);
        assert!(fit.converged && (means[0] - 3.0).abs() < 1e-5 && (means[1] - 40.0).abs() < 1e-4);
    }
}
