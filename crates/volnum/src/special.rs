//! The normal, χ² and Student laws. An argument outside a function's domain gives NaN.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

/// `ln Γ(x)`.
pub fn ln_gamma(x: f64) -> f64 {
    libm::lgamma(x)
}

/// The derivative of [`ln_gamma`].
pub fn digamma(x: f64) -> f64 {
    statrs::function::gamma::digamma(x)
}

/// The standard normal density.
#[inline]
pub fn normal_pdf(x: f64) -> f64 {
    0.398_942_280_401_432_7 * (-0.5 * x * x).exp()
}

/// The standard normal distribution function, with full relative accuracy in the lower tail.
#[inline]
pub fn normal_cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x * FRAC_1_SQRT_2)
}

/// The inverse of [`normal_cdf`].
pub fn normal_quantile(probability: f64) -> f64 {
    if !(0.0..=1.0).contains(&probability) {
        return f64::NAN;
    }
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * probability)
}

/// `P(χ² > x)` on `dof` degrees of freedom.
pub fn chi_square_sf(x: f64, dof: f64) -> f64 {
    match ChiSquared::new(dof) {
        Ok(law) if dof.is_finite() && !x.is_nan() => law.sf(x),
        _ => f64::NAN,
    }
}

/// The value that a χ² variable on `dof` degrees of freedom stays under with this probability.
pub fn chi_square_quantile(probability: f64, dof: f64) -> f64 {
    if !(probability > 0.0 && probability < 1.0) {
        return f64::NAN;
    }
    let upper = dof + 40.0 * dof.sqrt() + 100.0;
    crate::optimize::root(|x| 1.0 - probability - chi_square_sf(x, dof), 0.0, upper)
        .unwrap_or(f64::NAN)
}

/// Student's distribution function on `dof` degrees of freedom.
pub fn student_cdf(x: f64, dof: f64) -> f64 {
    match StudentsT::new(0.0, 1.0, dof) {
        Ok(law) if !x.is_nan() => law.cdf(x),
        _ => f64::NAN,
    }
}

/// The inverse of [`student_cdf`], for a probability strictly between 0 and 1.
pub fn student_quantile(probability: f64, dof: f64) -> f64 {
    if !(probability > 0.0 && probability < 1.0) {
        return f64::NAN;
    }
    if dof > 1e4 {
        // The incomplete beta function loses accuracy here, and Fisher's expansion gains it.
        let z = normal_quantile(probability);
        let second = (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / (96.0 * dof * dof);
        return z + (z.powi(3) + z) / (4.0 * dof) + second;
    }
    StudentsT::new(0.0, 1.0, dof).map_or(f64::NAN, |law| law.inverse_cdf(probability))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_laws_match_closed_forms() {
        assert!((normal_quantile(0.975) - crate::Z_95).abs() < 1e-14);
        assert!((normal_cdf(-10.0) / 7.619_853_024_160_527e-24 - 1.0).abs() < 1e-13);
        // Two degrees of freedom: χ² is exponential, and Student's quantile is algebraic.
        assert!((chi_square_quantile(0.95, 2.0) + 2.0 * 0.05_f64.ln()).abs() < 1e-9);
        assert!((student_quantile(0.9, 2.0) - 0.8 / 0.18_f64.sqrt()).abs() < 1e-9);
        assert!((student_cdf(1.0, 1.0) - 0.75).abs() < 1e-12);
        assert!(
            (student_quantile(0.975, 10_001.0) - student_quantile(0.975, 9_999.0)).abs() < 1e-6
        );
    }

    #[test]
    fn arguments_outside_the_domain_give_nan_and_no_panic() {
        let results =
            [normal_quantile(f64::NAN), chi_square_quantile(0.5, 0.0), student_quantile(0.5, -1.0)];
        assert!(results.iter().all(|x| x.is_nan()));
    }

    #[test]
    fn the_gamma_functions_and_the_normal_density_match_closed_forms() {
        assert!((ln_gamma(6.0) - 120.0_f64.ln()).abs() < 1e-14);
        assert!((digamma(2.0) - 1.0 + 0.577_215_664_901_532_9).abs() < 1e-12);
        assert!(
            (normal_pdf(3.0) * (4.5_f64).exp() * std::f64::consts::TAU.sqrt() - 1.0).abs() < 1e-14
        );
    }

    #[test]
    fn fishers_expansion_inverts_students_law_to_second_order() {
        // The second term is 7e-7 here, and the third 3e-10.
        let tail = student_cdf(student_quantile(1e-5, 10_500.0), 10_500.0);
        assert!((tail / 1e-5 - 1.0).abs() < 1e-8, "{tail}");
    }
}
