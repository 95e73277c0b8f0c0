//! A smooth curve through the intraday profile.

use ndarray::{Array2, ArrayView1};
use volnum::{Estimate, linalg, optimize, regress, stats};

use crate::error::{Error, check_finite};

/// Half a day's envelope, `floor + height e^(−d/decay)`, where `d` is the distance from the open or
/// the close as a fraction of the day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EnvelopeHalf {
    floor: Estimate,
    height: Estimate,
    decay: Estimate,
    at_bound: bool,
}

impl EnvelopeHalf {
    const DECAYS: [f64; 2] = [0.005, 2.0];

    fn fit(distances: &[f64], sizes: &[f64]) -> Result<Self, volnum::Error> {
        let ones = vec![1.0; sizes.len()];
        let falloff = |decay: f64| distances.iter().map(|d| (-d / decay).exp()).collect::<Vec<_>>();
        let linear = |decay: f64| regress::least_squares(&[&ones, &falloff(decay)], sizes);
        let misfit = |log_decay: f64| {
            linear(log_decay.exp())
                .map_or(f64::NAN, |fit| stats::dot(fit.residuals(), fit.residuals()))
        };
        let bounds = Self::DECAYS.map(f64::ln);
        let log_decay = optimize::minimize_scalar(misfit, bounds[0], bounds[1])?;
        let decay = log_decay.exp();
        let &[floor, height] = linear(decay)?.coefficients() else { unreachable!("two columns") };
        // The errors are those of the model made linear at the answer, in the logarithm of the decay.
        let slope: Vec<f64> =
            falloff(decay).iter().zip(distances).map(|(e, d)| height * e * d / decay).collect();
        let fitted: Vec<f64> = falloff(decay).iter().map(|e| floor + height * e).collect();
        let errors = proportional_errors([&ones, &falloff(decay), &slope], &fitted, sizes)?;
        let dof = (sizes.len() - 3) as f64;
        Ok(Self {
            floor: Estimate::student(floor, errors[0], dof),
            height: Estimate::student(height, errors[1], dof),
            decay: Estimate::log_normal(decay, decay * errors[2].min(100.0)),
            at_bound: bounds.contains(&log_decay),
        })
    }

    /// The level far from the open or close.
    pub fn floor(&self) -> Estimate {
        self.floor
    }

    /// The excess at the open or close.
    pub fn height(&self) -> Estimate {
        self.height
    }

    /// The fraction of a day over which the excess falls by a factor `e`.
    pub fn decay(&self) -> Estimate {
        self.decay
    }

    /// Whether the decay stopped at 0.005 or 2 days, so that this half is not an exponential.
    pub fn at_bound(&self) -> bool {
        self.at_bound
    }
}

/// The standard errors of least squares on `columns`, where each size's error is in proportion to
/// its fitted value, as a standard deviation's is.
fn proportional_errors(
    columns: [&[f64]; 3],
    fitted: &[f64],
    sizes: &[f64],
) -> Result<[f64; 3], volnum::Error> {
    let design = Array2::from_shape_fn((3, sizes.len()), |(column, row)| columns[column][row]);
    let influence =
        linalg::inverse(&design.dot(&design.t()))?.dot(&design) * ArrayView1::from(fitted);
    let misses: Vec<f64> = sizes.iter().zip(fitted).map(|(size, fit)| size / fit - 1.0).collect();
    let variance = stats::dot(&misses, &misses) / (sizes.len() - 3) as f64;
    Ok([0, 1, 2]
        .map(|column| (variance * influence.row(column).dot(&influence.row(column))).sqrt()))
}

/// The day's envelope of Fouque, Papanicolaou, Sircar and Sølna (2002): `a₁ + a₂ e^(−x/l₁)` before
/// midday and `a₃ + a₄ e^((x−1)/l₂)` after, with `x` from 0 at the open to 1 at the close.
///
/// The halves are fitted apart by least squares, so the curve may jump at midday. The errors take
/// the slots' residuals as independent, and in proportion to the curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EnvelopeFit {
    morning: EnvelopeHalf,
    afternoon: EnvelopeHalf,
}

impl EnvelopeFit {
    /// Fits one size for each of several equal slots, placed at the slots' midpoints.
    ///
    /// # Errors
    /// If there are fewer than 10 slots, a size is not finite, or a half is flat.
    pub fn fit(sizes: &[f64]) -> Result<Self, Error> {
        if sizes.len() < 10 {
            return Err(Error::TooShort {
                method: "the day's envelope",
                needed: 10,
                found: sizes.len(),
            });
        }
        check_finite(sizes)?;
        let half = |sizes_inward: Vec<f64>| {
            let distances: Vec<f64> =
                (0..sizes_inward.len()).map(|i| (i as f64 + 0.5) / sizes.len() as f64).collect();
            EnvelopeHalf::fit(&distances, &sizes_inward)
                .map_err(|_| Error::Constant { method: "the day's envelope" })
        };
        let (morning, afternoon) = sizes.split_at(sizes.len() / 2);
        Ok(Self {
            morning: half(morning.to_vec())?,
            afternoon: half(afternoon.iter().rev().copied().collect())?,
        })
    }

    /// `a₁`, `a₂` and `l₁`.
    pub fn morning(&self) -> EnvelopeHalf {
        self.morning
    }

    /// `a₃`, `a₄` and `l₂`.
    pub fn afternoon(&self) -> EnvelopeHalf {
        self.afternoon
    }

    /// The curve at the fraction `x` of the day.
    pub fn at(&self, x: f64) -> f64 {
        let (half, distance) = if x < 0.5 { (self.morning, x) } else { (self.afternoon, 1.0 - x) };
        half.floor.value() + half.height.value() * (-distance / half.decay.value()).exp()
    }
}
