use std::ops::RangeBounds;

use volnum::{Estimate, stats};

use crate::exponent::Truth;
use crate::resample::{Innovations, Resampling};
use crate::{Error, Exponent};

/// A fluctuation curve `F(s)`, and the power law `F ∝ s^H` fitted to it by least squares on
/// logarithmic axes.
///
/// `H` is ½ for independent values, above ½ for persistent ones, and above 1 for a series that
/// wanders without a mean.
#[derive(Clone, Debug)]
pub struct ScalingFit {
    scales: Vec<usize>,
    fluctuations: Vec<f64>,
    truth: Truth,
    simulated: Vec<Vec<f64>>,
    shuffled: Vec<Vec<f64>>,
}

impl ScalingFit {
    pub(crate) fn new(
        scales: Vec<usize>,
        fluctuations: Vec<f64>,
        truth: Truth,
        simulated: Vec<Vec<f64>>,
        shuffled: Vec<Vec<f64>>,
    ) -> Self {
        Self { scales, fluctuations, truth, simulated, shuffled }
    }

    /// Measures `curve` on `values` and on recoloured series. `shuffled` gives the null curves.
    pub(crate) fn measure(
        values: &[f64],
        scales: &[usize],
        resampling: Resampling,
        curve: impl Fn(&[f64]) -> Vec<f64> + Sync,
        shuffled: impl FnOnce() -> Vec<Vec<f64>>,
    ) -> Result<Self, Error> {
        resampling.check()?;
        let fluctuations = curve(values);
        check_curve(scales, &fluctuations)?;
        let exponent = |curve: &Vec<f64>| log_slope(scales, curve);
        let (truth, simulated) = resampling.self_similar(
            values,
            exponent(&fluctuations),
            Innovations::Wild,
            curve,
            exponent,
        );
        Ok(Self::new(scales.to_vec(), fluctuations, truth, simulated, shuffled()))
    }

    /// The scales `s` in ascending order, in steps of the series.
    pub fn scales(&self) -> &[usize] {
        &self.scales
    }

    /// `F(s)` at each scale, in the unit of the series.
    pub fn fluctuations(&self) -> &[f64] {
        &self.fluctuations
    }

    /// `F(s)` with its sampling error at each scale, if there were resamples. The errors at
    /// neighbouring scales move together.
    pub fn fluctuation_estimates(&self) -> Option<Vec<Estimate>> {
        let estimate = |(index, &value): (usize, &f64)| {
            let spread = stats::std_dev(&logarithms_at(&self.simulated, index));
            spread.is_finite().then(|| Estimate::log_normal(value, spread * value))
        };
        self.fluctuations.iter().enumerate().map(estimate).collect()
    }

    /// The typical `F(s)` of the shuffled series (their geometric mean), if there were resamples.
    pub fn null_fluctuations(&self) -> Option<Vec<f64>> {
        let typical = |index| {
            Some(stats::mean(&logarithms_at(&self.shuffled, index)).exp())
                .filter(|mean| *mean > 0.0)
        };
        (0..self.scales.len()).map(typical).collect()
    }

    /// The exponent over all scales.
    pub fn exponent(&self) -> Exponent {
        self.summarize(self.truth, |curve| log_slope(&self.scales, curve))
    }

    /// The exponent over the scales in a range.
    ///
    /// # Errors
    /// [`Error::TooFewScales`] if the range holds under two of them.
    pub fn exponent_over(&self, scales: impl RangeBounds<usize>) -> Result<Exponent, Error> {
        Ok(self.summarize(self.truth, self.slope_over(scales)?))
    }

    /// The exponent from `scale` upward, less the exponent below it. An interval that leaves out
    /// zero says that one power law does not hold across both ranges.
    ///
    /// # Errors
    /// [`Error::TooFewScales`] if either side holds under two scales.
    pub fn crossover(&self, scale: usize) -> Result<Exponent, Error> {
        let (short, long) = (self.slope_over(..scale)?, self.slope_over(scale..)?);
        Ok(self.summarize(Truth::plain(0.0), |curve| long(curve) - short(curve)))
    }

    /// The points `(s, F)` of the power law fitted over the scales in a range.
    ///
    /// # Errors
    /// [`Error::TooFewScales`] if the range holds under two of them.
    pub fn power_law(&self, scales: impl RangeBounds<usize>) -> Result<Vec<(f64, f64)>, Error> {
        let indices = self.indices(scales)?;
        let (scales, curve) = (&self.scales[indices.clone()], &self.fluctuations[indices]);
        let slope = log_slope(scales, curve);
        let levels: Vec<f64> = scales
            .iter()
            .zip(curve)
            .map(|(&scale, value)| value.ln() - slope * (scale as f64).ln())
            .collect();
        let level = stats::mean(&levels).exp();
        Ok(scales.iter().map(|&scale| (scale as f64, level * (scale as f64).powf(slope))).collect())
    }

    fn indices(&self, scales: impl RangeBounds<usize>) -> Result<std::ops::Range<usize>, Error> {
        let first = self.scales.iter().position(|scale| scales.contains(scale)).unwrap_or(0);
        let count = self.scales.iter().filter(|scale| scales.contains(scale)).count();
        if count < 2 { Err(Error::TooFewScales(count)) } else { Ok(first..first + count) }
    }

    fn slope_over(&self, scales: impl RangeBounds<usize>) -> Result<impl Fn(&[f64]) -> f64, Error> {
        let indices = self.indices(scales)?;
        Ok(move |curve: &[f64]| log_slope(&self.scales[indices.clone()], &curve[indices.clone()]))
    }

    fn summarize(&self, truth: Truth, statistic: impl Fn(&[f64]) -> f64) -> Exponent {
        let of_each = |curves: &[Vec<f64>]| curves.iter().map(|curve| statistic(curve)).collect();
        Exponent::new(
            statistic(&self.fluctuations),
            truth,
            of_each(&self.simulated),
            of_each(&self.shuffled),
        )
    }
}

fn logarithms_at(curves: &[Vec<f64>], index: usize) -> Vec<f64> {
    curves.iter().map(|curve| curve[index].ln()).collect()
}

/// The least-squares slope of `ln F` on `ln s`.
pub(crate) fn log_slope(scales: &[usize], curve: &[f64]) -> f64 {
    let x: Vec<f64> = scales.iter().map(|&scale| (scale as f64).ln()).collect();
    let y: Vec<f64> = curve.iter().map(|value| value.ln()).collect();
    stats::covariance(&x, &y) / stats::variance(&x)
}

pub(crate) fn check_curve(scales: &[usize], curve: &[f64]) -> Result<(), Error> {
    match curve.iter().position(|value| !value.is_normal()) {
        Some(index) => Err(Error::NoFluctuation(scales[index])),
        None => Ok(()),
    }
}

/// The given scales in ascending order, each once.
pub(crate) fn tidy_scales(scales: &[usize]) -> Result<Vec<usize>, Error> {
    let mut scales = scales.to_vec();
    scales.sort_unstable();
    scales.dedup();
    if scales.len() < 2 { Err(Error::TooFewScales(scales.len())) } else { Ok(scales) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_broken_power_law_gives_its_two_slopes() {
        // 3√s up to 16, and 0.75 s from there.
        let curve = vec![3.0, 6.0, 12.0, 48.0, 192.0];
        let draws =
            |factors: [f64; 2]| factors.map(|by| curve.iter().map(|f| f * by).collect()).to_vec();
        let (simulated, shuffled) = (draws([1.0, 0.1_f64.exp()]), draws([1.0, 4.0]));
        let scales = vec![1, 4, 16, 64, 256];
        let fit = ScalingFit::new(scales, curve.clone(), Truth::plain(0.5), simulated, shuffled);
        let near = |found: f64, exact: f64| assert!((found - exact).abs() < 1e-10, "{found}");
        near(fit.exponent_over(..=16).unwrap().value(), 0.5);
        near(fit.crossover(16).unwrap().value(), 0.5);
        let line = fit.power_law(16..).unwrap();
        assert_eq!(line.len(), 3);
        line.iter().for_each(|(scale, value)| near(*value, 0.75 * scale));
        near(fit.null_fluctuations().unwrap()[1], 12.0);
        near(fit.fluctuation_estimates().unwrap()[1].std_error(), 0.6 / 2.0_f64.sqrt());
        assert_eq!(fit.power_law(200..), Err(Error::TooFewScales(1)));
    }
}
