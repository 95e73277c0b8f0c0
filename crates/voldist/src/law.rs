use rand::Rng;

use crate::error::{Error, require};
use crate::shape::Shape;

/// A continuous probability law. [`Stable`](crate::Stable) builds the stable ones.
///
/// A law is cheap to clone and can be shared between threads. Its functions return NaN for NaN,
/// and only then.
#[derive(Clone, Debug)]
pub struct Law {
    shape: Shape,
    location: f64,
    scale: f64,
    /// Whether shape, location and scale describe the logarithm of the variable.
    logarithmic: bool,
}

impl Law {
    pub(crate) fn new(
        shape: Shape,
        location: f64,
        scale: f64,
        logarithmic: bool,
    ) -> Result<Self, Error> {
        require(scale.is_finite() && scale > 0.0, "scale", scale, "finite and above zero")?;
        require(location.is_finite(), "location", location, "finite")?;
        Ok(Self { shape, location, scale, logarithmic })
    }

    /// The normal law.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `mean` is finite and `std_dev` finite and above zero.
    pub fn normal(mean: f64, std_dev: f64) -> Result<Self, Error> {
        Self::new(Shape::Normal(1.0), mean, std_dev, false)
    }

    /// The law of a variable whose logarithm is normal with this mean and deviation.
    ///
    /// # Errors
    /// As [`Law::normal`].
    pub fn log_normal(log_mean: f64, log_std_dev: f64) -> Result<Self, Error> {
        Self::new(Shape::Normal(1.0), log_mean, log_std_dev, true)
    }

    /// The law of `location + scale T`, where `T` is Student's on `dof` degrees of freedom. Its
    /// variance is `scale² dof / (dof − 2)`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `dof` is from 0.1 to 1e6, and as [`Law::normal`].
    pub fn student_t(dof: f64, location: f64, scale: f64) -> Result<Self, Error> {
        require((0.1..=1e6).contains(&dof), "dof", dof, "from 0.1 to 1e6")?;
        Self::new(Shape::student(dof), location, scale, false)
    }

    /// The inverse gamma law, with density `bᵃ x^(−a−1) e^(−b/x) / Γ(a)` for shape `a` and scale `b`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `shape` is from 0.05 to 1e8 and `scale` finite and above zero.
    pub fn inverse_gamma(shape: f64, scale: f64) -> Result<Self, Error> {
        require((0.05..=1e8).contains(&shape), "shape", shape, "from 0.05 to 1e8")?;
        require(scale.is_finite() && scale > 0.0, "scale", scale, "finite and above zero")?;
        Self::new(Shape::log_inverse_gamma(shape), (scale / shape).ln(), shape.sqrt().recip(), true)
    }

    #[inline]
    fn unwrap_logarithm(&self, x: f64) -> f64 {
        match self.logarithmic {
            false => x,
            true if x <= 0.0 => f64::NEG_INFINITY,
            true => x.ln(),
        }
    }

    fn restore(&self, z: f64) -> f64 {
        let y = self.location + self.scale * z;
        if self.logarithmic { y.exp() } else { y }
    }

    /// The logarithm of the density, which stays finite far beyond where the density underflows.
    #[inline]
    pub fn log_pdf(&self, x: f64) -> f64 {
        let y = self.unwrap_logarithm(x);
        let z = (y - self.location) / self.scale;
        if !z.is_finite() {
            return -z.abs();
        }
        self.shape.log_pdf(z) - self.scale.ln() - if self.logarithmic { y } else { 0.0 }
    }

    /// The density.
    #[inline]
    pub fn pdf(&self, x: f64) -> f64 {
        self.log_pdf(x).exp()
    }

    /// The distribution function `P(X ≤ x)`.
    pub fn cdf(&self, x: f64) -> f64 {
        self.shape.tail((self.unwrap_logarithm(x) - self.location) / self.scale, true)
    }

    /// The upper tail `P(X > x)`, accurate where `1 − cdf` would round to zero.
    pub fn sf(&self, x: f64) -> f64 {
        self.shape.tail((self.unwrap_logarithm(x) - self.location) / self.scale, false)
    }

    /// The inverse of [`Law::cdf`]. Probabilities 0 and 1 give the ends of the support.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `probability` is from 0 to 1.
    pub fn quantile(&self, probability: f64) -> Result<f64, Error> {
        require((0.0..=1.0).contains(&probability), "probability", probability, "from 0 to 1")?;
        Ok(self.restore(self.shape.quantile(probability)))
    }

    /// `count` independent draws.
    pub fn sample<R: Rng + ?Sized>(&self, count: usize, rng: &mut R) -> Vec<f64> {
        (0..count).map(|_| self.restore(self.shape.sample(rng))).collect()
    }
}
