use crate::{Error, error};

/// A factor `g` that multiplies volatility by time of day. It is used as given, not rescaled.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Envelope(Shape);

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Exponentials { morning: [f64; 3], afternoon: [f64; 3] },
    Slots(Vec<f64>),
}

impl Envelope {
    /// `a₁ + a₂ e^(−x/l₁)` before midday and `a₃ + a₄ e^((x−1)/l₂)` after, for `x` from 0 at the
    /// open to 1 at the close. `morning` is `[a₁, a₂, l₁]` and `afternoon` is `[a₃, a₄, l₂]`.
    pub fn exponentials(morning: [f64; 3], afternoon: [f64; 3]) -> Self {
        Self(Shape::Exponentials { morning, afternoon })
    }

    /// The S&P 500's envelope in 1994, from Fouque, Papanicolaou, Sircar and Sølna (2002):
    /// `0.7 + 1.9 e^(−x/0.1)`, then `0.6 + 0.5 e^((x−1)/0.3)`. Its root mean square is 1.026.
    pub fn sp500_1994() -> Self {
        Self::exponentials([0.7, 1.9, 0.1], [0.6, 0.5, 0.3])
    }

    /// One value for each of several equal slots of the day.
    pub fn slots(values: &[f64]) -> Self {
        Self(Shape::Slots(values.to_vec()))
    }

    /// The envelope at the midpoints of `steps_per_day` equal steps.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if it has no slots, or a value is negative or not finite.
    pub fn values(&self, steps_per_day: usize) -> Result<Vec<f64>, Error> {
        error::within_limit(steps_per_day as u128)?;
        let at_step = |step: usize| {
            let x = (step as f64 + 0.5) / steps_per_day as f64;
            let value = match &self.0 {
                Shape::Exponentials { morning: [floor, height, length], .. } if x < 0.5 => {
                    floor + height * (-x / length).exp()
                }
                Shape::Exponentials { afternoon: [floor, height, length], .. } => {
                    floor + height * ((x - 1.0) / length).exp()
                }
                Shape::Slots(values) => {
                    error::positive("the number of slots", values.len() as f64)?;
                    values[(x * values.len() as f64) as usize]
                }
            };
            error::not_negative("a value of the envelope", value).map(|()| value)
        };
        (0..steps_per_day).map(at_step).collect()
    }
}
