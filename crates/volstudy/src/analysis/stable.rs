//! Values of a stable law.

use serde::{Deserialize, Serialize};
use serde_json::json;
use voldist::{Law, Parameterization, Stable};
use volplot::{Axis, Figure, Panel, Series};

use super::with_settings;
use crate::{Error, Section, Table, words};

/// A function of a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LawFunction {
    /// The density.
    Pdf,
    /// The chance of a value at or below `x`.
    Cdf,
    /// The chance of a value above `x`.
    Sf,
    /// The inverse of [`LawFunction::Cdf`].
    Quantile,
}

impl LawFunction {
    /// The function of `law` at `x`.
    ///
    /// # Errors
    /// If a quantile's probability is out of range.
    pub fn at(self, law: &Law, x: f64) -> Result<f64, Error> {
        Ok(match self {
            Self::Pdf => law.pdf(x),
            Self::Cdf => law.cdf(x),
            Self::Sf => law.sf(x),
            Self::Quantile => law.quantile(x)?,
        })
    }

    /// Its name in a sentence, and the names of its argument and of its value.
    fn names(self) -> (&'static str, [&'static str; 2]) {
        match self {
            Self::Pdf => ("density", ["x", "pdf"]),
            Self::Cdf => ("distribution function", ["x", "cdf"]),
            Self::Sf => ("upper tail", ["x", "sf"]),
            Self::Quantile => ("quantile", ["probability", "quantile"]),
        }
    }
}

/// Evaluates a stable law; see [`voldist::Stable`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct StableLaw {
    alpha: f64,
    beta: f64,
    scale: f64,
    location: f64,
    parameterization: Parameterization,
}

/// The law with `α = 2`: normal, with variance 2.
impl Default for StableLaw {
    fn default() -> Self {
        Self::new(2.0, 0.0)
    }
}

impl StableLaw {
    /// Starts from the tail exponent and the skewness, with scale 1 and location 0 in S0.
    pub fn new(alpha: f64, beta: f64) -> Self {
        Self { alpha, beta, scale: 1.0, location: 0.0, parameterization: Parameterization::S0 }
    }

    /// Sets the scale.
    pub fn scale(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    /// Sets the location.
    pub fn location(self, location: f64) -> Self {
        Self { location, ..self }
    }

    /// Sets how the location is read.
    pub fn parameterization(self, parameterization: Parameterization) -> Self {
        Self { parameterization, ..self }
    }

    /// `function` at each of `points`.
    ///
    /// # Errors
    /// If a parameter or a probability is out of its range, or there is no point or one is NaN.
    pub fn run(&self, function: LawFunction, points: &[f64]) -> Result<Section, Error> {
        let Self { alpha, beta, scale, location, parameterization } = *self;
        let law = Stable::new(alpha, beta)
            .scale(scale)
            .location(location)
            .parameterization(parameterization)
            .law()?;
        if points.is_empty() || points.iter().any(|point| point.is_nan()) {
            return Err(Error::InvalidSetting("give at least one point, and no NaN".to_owned()));
        }
        let values =
            points.iter().map(|&point| function.at(&law, point)).collect::<Result<Vec<_>, _>>()?;
        let (name, columns) = function.names();
        let parameters = format!(
            "α = {alpha}, β = {beta}, scale {scale} and location {location} ({parameterization:?})"
        );
        let finding = format!(
            "With {parameters}, the {name} at {} is {}.",
            words::exact(points[0]),
            words::exact(values[0])
        );
        let rows = points.iter().zip(&values).map(|(&point, &value)| [point.into(), value.into()]);

        let [low, high] = if function == LawFunction::Quantile {
            [0.02, 0.98]
        } else {
            [law.quantile(0.02)?, law.quantile(0.98)?]
        };
        let grid = (0..=400).map(|step| low + (high - low) * f64::from(step) / 400.0);
        let panel = Panel::new(Axis::linear(columns[0]), Axis::linear(name)).series(
            Series::curve(name, grid, |x| function.at(&law, x).unwrap_or(f64::NAN)).unlisted(),
        );
        let endless = values.iter().any(|value| !value.is_finite());
        let section =
            Section::new("Stable law", finding, json!({"values": values, "points": points}))
                .with_setting("function", json!(function))
                .with_table(
                    Table::new("Values; CSV and JSON keep every digit", columns).with_rows(rows),
                )
                .with_figure(
                    Figure::new("Stable law")
                        .caption(format!("The central 96% of the law with {parameters}."))
                        .panel(panel),
                )
                .with_warnings(
                    endless
                        .then_some("a value is infinite or too large to hold, and is left blank"),
                );
        Ok(with_settings(section, self))
    }
}
