//! Linear least squares.

use nalgebra::{DMatrix, DVector};
use ndarray::Array2;

use crate::error::require_length;
use crate::{Error, Estimate, stats};

/// A fitted linear model.
#[derive(Clone, Debug)]
pub struct Regression {
    coefficients: Vec<f64>,
    residuals: Vec<f64>,
    /// `(XᵀX)⁻¹`.
    bread: Array2<f64>,
    covariance: Array2<f64>,
}

impl Regression {
    /// The coefficients, in the order of the columns.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The coefficients with Student's intervals.
    pub fn estimates(&self) -> Vec<Estimate> {
        let dof = (self.residuals.len() - self.coefficients.len()) as f64;
        let with_error = |(value, variance): (&f64, &f64)| {
            Estimate::student(*value, variance.max(0.0).sqrt(), dof)
        };
        self.coefficients.iter().zip(self.covariance.diag()).map(with_error).collect()
    }

    /// The covariance of the coefficients.
    pub fn covariance(&self) -> &Array2<f64> {
        &self.covariance
    }

    /// Observed less fitted values.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }
}

/// Fits `y = Σ bⱼ columnⱼ` by QR, with errors for independent residuals of one variance.
///
/// For an intercept, pass a column of ones.
///
/// # Errors
/// If the lengths differ, a value is not finite, the columns are dependent, or there are no more
/// rows than columns.
pub fn least_squares(columns: &[&[f64]], y: &[f64]) -> Result<Regression, Error> {
    let (rows, width) = (y.len(), columns.len());
    require_length("a regression's columns", 1, width)?;
    require_length("a regression", width + 1, rows)?;
    if let Some(column) = columns.iter().find(|column| column.len() != rows) {
        return Err(Error::LengthMismatch(column.len(), rows));
    }
    if columns.iter().copied().flatten().chain(y).any(|x| !x.is_finite()) {
        return Err(Error::NotFinite("a value in the regression"));
    }
    // Columns of unit length make the test for dependence blind to their units.
    let norms: Vec<f64> = columns.iter().map(|column| stats::dot(column, column).sqrt()).collect();
    let qr = DMatrix::from_fn(rows, width, |i, j| columns[j][i] / norms[j]).qr();
    let triangle = qr.r();
    if !triangle.diagonal().iter().all(|pivot| pivot.abs() > 1e-12) {
        return Err(Error::Singular);
    }
    let mut projected = DVector::from_column_slice(y);
    qr.q_tr_mul(&mut projected);
    let inverse =
        triangle.solve_upper_triangular(&DMatrix::identity(width, width)).ok_or(Error::Singular)?;
    let coefficients: Vec<f64> = (&inverse * projected.rows(0, width))
        .iter()
        .zip(&norms)
        .map(|(b, norm)| b / norm)
        .collect();

    let mut residuals = y.to_vec();
    for (column, coefficient) in columns.iter().zip(&coefficients) {
        residuals.iter_mut().zip(*column).for_each(|(r, x)| *r -= coefficient * x);
    }
    let bread = Array2::from_shape_fn((width, width), |(i, j)| {
        inverse.row(i).dot(&inverse.row(j)) / (norms[i] * norms[j])
    });
    let covariance = &bread * (stats::dot(&residuals, &residuals) / (rows - width) as f64);
    Ok(Regression { coefficients, residuals, bread, covariance })
}

/// [`least_squares`] with Newey and West's errors, which allow residuals of unequal variance that
/// are correlated over `lags` rows. With no lags they are White's errors.
///
/// # Errors
/// As [`least_squares`].
pub fn least_squares_hac(columns: &[&[f64]], y: &[f64], lags: usize) -> Result<Regression, Error> {
    let mut fit = least_squares(columns, y)?;
    let scores: Vec<Vec<f64>> = columns
        .iter()
        .map(|column| column.iter().zip(&fit.residuals).map(|(x, r)| x * r).collect())
        .collect();
    let meat = Array2::from_shape_fn(fit.bread.dim(), |(i, j)| {
        stats::bartlett_sum(&scores[i], &scores[j], lags)
    });
    let small_sample = y.len() as f64 / (y.len() - columns.len()) as f64;
    fit.covariance = fit.bread.dot(&meat).dot(&fit.bread) * small_sample;
    Ok(fit)
}

/// A fitted straight line.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    intercept: Estimate,
    slope: Estimate,
    covariance: f64,
}

impl Line {
    /// The height at `x = 0`.
    pub fn intercept(&self) -> Estimate {
        self.intercept
    }

    /// The rise for each unit of `x`.
    pub fn slope(&self) -> Estimate {
        self.slope
    }

    /// The covariance of the intercept and the slope.
    pub fn covariance(&self) -> f64 {
        self.covariance
    }

    /// The line's height at `x`.
    pub fn at(&self, x: f64) -> f64 {
        self.intercept.value() + self.slope.value() * x
    }

    fn of(fit: &Regression) -> Self {
        let estimates = fit.estimates();
        Self { intercept: estimates[0], slope: estimates[1], covariance: fit.covariance[[0, 1]] }
    }
}

/// Fits `y = intercept + slope x` to three or more points.
///
/// # Errors
/// As [`least_squares`].
pub fn line(x: &[f64], y: &[f64]) -> Result<Line, Error> {
    Ok(Line::of(&least_squares(&[&vec![1.0; x.len()], x], y)?))
}

/// [`line()`] with a weight on each squared residual. Only the weights' ratios matter.
///
/// # Errors
/// As [`least_squares`]; a negative weight counts as not finite.
pub fn weighted_line(x: &[f64], y: &[f64], weights: &[f64]) -> Result<Line, Error> {
    if let Some(other) = [x, y].iter().find(|other| other.len() != weights.len()) {
        return Err(Error::LengthMismatch(other.len(), weights.len()));
    }
    let roots: Vec<f64> = weights.iter().map(|weight| weight.sqrt()).collect();
    let weigh = |values: &[f64]| values.iter().zip(&roots).map(|(v, r)| v * r).collect::<Vec<_>>();
    Ok(Line::of(&least_squares(&[&roots, &weigh(x)], &weigh(y))?))
}

#[cfg(test)]
mod tests {
    use super::*;

    const X: [f64; 4] = [-3.0, -1.0, 1.0, 3.0];
    // 1 + 2x, plus residuals (1, −1, −1, 1) that are orthogonal to both columns.
    const Y: [f64; 4] = [-4.0, -2.0, 2.0, 8.0];

    #[test]
    fn a_line_has_the_textbook_errors() {
        let fit = line(&X, &Y).unwrap();
        assert!((fit.at(1.0) - 3.0).abs() < 1e-14);
        assert!((fit.slope().std_error().powi(2) - 2.0 / 20.0).abs() < 1e-14);
        assert!((fit.intercept().std_error().powi(2) - 2.0 / 4.0).abs() < 1e-14);
    }

    #[test]
    fn newey_west_errors_match_a_worked_example() {
        // The slope's scores are (−3, 1, −1, 3): squares sum to 20, neighbours' products to −7.
        let fit = least_squares_hac(&[&[1.0; 4], &X], &Y, 1).unwrap();
        assert!((fit.covariance()[[1, 1]] - 2.0 * 13.0 / 400.0).abs() < 1e-14);
    }

    #[test]
    fn a_weight_of_two_counts_a_point_twice() {
        let weighted = weighted_line(&X, &Y, &[2.0, 1.0, 1.0, 1.0]).unwrap();
        let doubled = line(&[&X[..1], &X].concat(), &[&Y[..1], &Y].concat()).unwrap();
        assert!((weighted.at(5.0) - doubled.at(5.0)).abs() < 1e-13);
    }

    #[test]
    fn a_constant_regressor_is_refused() {
        assert_eq!(line(&[2.0; 4], &Y).unwrap_err(), Error::Singular);
        assert_eq!(line(&[0.0; 4], &Y).unwrap_err(), Error::Singular);
    }
}
