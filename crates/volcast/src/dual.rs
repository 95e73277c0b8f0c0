//! Numbers that carry their exact gradient.

use std::ops::{Add, Div, Mul, Sub};

/// A value with its derivatives by `N` parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual<const N: usize> {
    pub(crate) value: f64,
    pub(crate) slopes: [f64; N],
}

impl<const N: usize> Dual<N> {
    pub(crate) fn constant(value: f64) -> Self {
        Self { value, slopes: [0.0; N] }
    }

    /// Each coordinate of `point`, as a function of the point.
    pub(crate) fn variables(point: &[f64; N]) -> [Self; N] {
        std::array::from_fn(|i| Self {
            value: point[i],
            slopes: std::array::from_fn(|j| f64::from(i == j)),
        })
    }

    /// A function of `self` that has this value and slope there.
    #[inline]
    pub(crate) fn chain(self, value: f64, slope: f64) -> Self {
        Self { value, slopes: std::array::from_fn(|i| slope * self.slopes[i]) }
    }

    pub(crate) fn exp(self) -> Self {
        self.chain(self.value.exp(), self.value.exp())
    }

    #[inline]
    fn combine(self, other: Self, value: f64, [by_self, by_other]: [f64; 2]) -> Self {
        Self {
            value,
            slopes: std::array::from_fn(|i| by_self * self.slopes[i] + by_other * other.slopes[i]),
        }
    }
}

impl<const N: usize> Add for Dual<N> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.combine(other, self.value + other.value, [1.0, 1.0])
    }
}

impl<const N: usize> Sub for Dual<N> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine(other, self.value - other.value, [1.0, -1.0])
    }
}

impl<const N: usize> Mul for Dual<N> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.combine(other, self.value * other.value, [other.value, self.value])
    }
}

impl<const N: usize> Mul<f64> for Dual<N> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        self.chain(self.value * factor, factor)
    }
}

impl<const N: usize> Div for Dual<N> {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let inverse = other.value.recip();
        let ratio = self.value * inverse;
        self.combine(other, ratio, [inverse, -ratio * inverse])
    }
}
