//! What keeps one wild day from ruling a model of a measured variance.

use ndarray::{Array1, Array2};
use volnum::likelihood::{Derivatives, Likelihood, Search};
use volnum::regress::Regression;
use volnum::stats;

use crate::History;
use crate::filter::Day;

/// The measure's recent mean, in which a day weighs a fifth.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RecentVariance(Option<f64>);

impl RecentVariance {
    /// Takes in a day, and gives its return over the root of the mean.
    pub(crate) fn scale(&mut self, day: Day) -> f64 {
        let recent = 0.8 * self.0.unwrap_or(day.variance) + 0.2 * day.variance;
        self.0 = Some(recent);
        day.log_return / recent.sqrt()
    }
}

/// Each return over the root of the [`RecentVariance`].
pub(crate) fn scaled_returns(history: History<'_>) -> Option<Vec<f64>> {
    history.variances().and(history.returns())?;
    let mut recent = RecentVariance::default();
    Some(history.each_day().map(|day| recent.scale(day)).collect())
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
    /// Searches from `start`, the least-squares fit of `logs` to `columns`, of which the first is
    /// the constant. A ratio of outcome to forecast counts for at most `√n`, as in [`smearing`].
    pub(crate) fn fit(start: &Regression, columns: &[&[f64]], logs: &[f64]) -> Self {
        let mut coefficients = start.coefficients().to_vec();
        coefficients[0] += smearing(start.residuals().iter().copied()).ln();
        let mut qlike = Qlike { columns, logs };
        // The fitted logarithms end within a millionth of the best, in root mean square.
        let maximum = Search::within(vec![[f64::NEG_INFINITY, f64::INFINITY]; columns.len()])
            .tolerance(1e-13 * logs.len() as f64)
            .maximize(&mut qlike, &[&coefficients]);
        let converged = maximum.as_ref().is_some_and(|maximum| maximum.converged());
        let coefficients = maximum.map_or(coefficients, |maximum| maximum.point().to_vec());
        let fitted = qlike.fitted(&coefficients);
        let errors = qlike.loss_and_errors(&fitted).1;
        let working = fitted.iter().zip(errors).map(|(fitted, error)| fitted + error).collect();
        Self { coefficients, working, converged }
    }
}

/// Minus the QLIKE, which is the log-likelihood of variances that are exponential about their
/// forecasts.
struct Qlike<'a> {
    columns: &'a [&'a [f64]],
    logs: &'a [f64],
}

impl Qlike<'_> {
    fn fitted(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut fitted = vec![0.0; self.logs.len()];
        for (column, coefficient) in self.columns.iter().zip(coefficients) {
            fitted.iter_mut().zip(*column).for_each(|(sum, x)| *sum += coefficient * x);
        }
        fitted
    }

    /// The summed loss `eˣ − 1 − x` of the residuals `x`, and its slope for each: the relative
    /// error. Beyond `eˣ = √n` the loss goes on in a straight line.
    fn loss_and_errors(&self, fitted: &[f64]) -> (f64, Vec<f64>) {
        let (cap, mut loss) = (0.5 * (self.logs.len() as f64).ln(), 0.0);
        let error = |(log, fitted): (&f64, &f64)| {
            let (residual, capped) = (log - fitted, cap.min(log - fitted));
            let error = capped.exp() - 1.0;
            loss += error - capped + error * (residual - capped);
            error
        };
        let errors = self.logs.iter().zip(fitted).map(error).collect();
        (loss, errors)
    }

    fn with_gradient(&self, coefficients: &[f64]) -> (f64, Array1<f64>) {
        let (loss, errors) = self.loss_and_errors(&self.fitted(coefficients));
        (-loss, self.columns.iter().map(|column| stats::dot(column, &errors)).collect())
    }
}

impl Likelihood for Qlike<'_> {
    fn evaluate(&mut self, coefficients: &[f64]) -> (f64, Option<Array1<f64>>) {
        let (value, gradient) = self.with_gradient(coefficients);
        (value, Some(gradient))
    }

    fn derivatives(&mut self, coefficients: &[f64]) -> Derivatives {
        let product = |(i, j): (usize, usize)| stats::dot(self.columns[i], self.columns[j]);
        let information = Array2::from_shape_fn((coefficients.len(), coefficients.len()), product);
        Derivatives::new(self.with_gradient(coefficients).1, information)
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
