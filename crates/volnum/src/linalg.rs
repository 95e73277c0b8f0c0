//! Small dense matrices.

use nalgebra::DMatrix;
use ndarray::Array2;

use crate::Error;

fn square(matrix: &Array2<f64>) -> Result<DMatrix<f64>, Error> {
    let (rows, columns) = matrix.dim();
    if rows != columns {
        return Err(Error::LengthMismatch(rows, columns));
    }
    if matrix.iter().any(|x| !x.is_finite()) {
        return Err(Error::NotFinite("an entry of the matrix"));
    }
    Ok(DMatrix::from_fn(rows, columns, |i, j| matrix[[i, j]]))
}

fn finite_array(matrix: Option<DMatrix<f64>>) -> Result<Array2<f64>, Error> {
    let matrix = matrix.filter(|m| m.iter().all(|x| x.is_finite())).ok_or(Error::Singular)?;
    Ok(Array2::from_shape_fn(matrix.shape(), |index| matrix[index]))
}

/// The inverse of a square matrix.
///
/// # Errors
/// If the matrix is not square, not finite, or singular.
pub fn inverse(matrix: &Array2<f64>) -> Result<Array2<f64>, Error> {
    finite_array(square(matrix)?.full_piv_lu().try_inverse())
}

/// The lower triangle `L` with `L Lᵀ = matrix`.
///
/// # Errors
/// [`Error::Singular`] unless the matrix is positive definite.
pub fn cholesky(matrix: &Array2<f64>) -> Result<Array2<f64>, Error> {
    finite_array(square(matrix)?.cholesky().map(|factor| factor.unpack()))
}

/// The inverse of a symmetric matrix that must be positive definite, such as a Hessian at a
/// minimum.
///
/// # Errors
/// [`Error::Singular`] unless the matrix is positive definite.
pub fn inverse_positive_definite(matrix: &Array2<f64>) -> Result<Array2<f64>, Error> {
    finite_array(square(matrix)?.cholesky().map(|factor| factor.inverse()))
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn factors_and_inverses_match_a_worked_example() {
        let matrix = array![[4.0, 2.0], [2.0, 10.0]];
        assert_eq!(cholesky(&matrix).unwrap(), array![[2.0, 0.0], [1.0, 3.0]]);
        for found in [inverse(&matrix), inverse_positive_definite(&matrix)] {
            let gap = found.unwrap() * 36.0 - array![[10.0, -2.0], [-2.0, 4.0]];
            assert!(gap.iter().all(|x| x.abs() < 1e-13));
        }
        assert_eq!(inverse(&array![[1.0, 2.0], [2.0, 4.0]]), Err(Error::Singular));
        assert_eq!(cholesky(&array![[1.0, 2.0], [2.0, 1.0]]), Err(Error::Singular));
    }
}
