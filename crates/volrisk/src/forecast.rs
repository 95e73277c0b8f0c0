//! A model fitted to a panel, and its forecasts.

use ndarray::Array2;
use volcore::AssetPanel;

use crate::cholesky::Cholesky;
use crate::days::Days;
use crate::error::{require_days, require_horizon};
use crate::{Error, Model, Summary};

/// The fewest days that a panel needs.
const LEAST_DAYS: usize = 20;

/// A [`Model`] that has been fitted to a panel, and stands at its last day.
///
/// An asset has a forecast once it has moved on 15 days, and until it has had no row for 10. From its
/// tenth return of zero in a row its price is stale, and the model learns nothing from it. A return that
/// covers `k` days of the panel is divided by `√k` before the model sees it.
pub struct Fitted {
    pub(crate) model: Box<dyn Model>,
    pub(crate) panel: AssetPanel,
    pub(crate) days: Days,
    pub(crate) summary: Summary,
    pub(crate) fitted_on: jiff::civil::Date,
}

/// A forecast of the covariance of daily log returns, in the square of their unit.
#[derive(Clone, Debug)]
pub struct Covariance {
    symbols: Vec<String>,
    matrix: Array2<f64>,
}

impl Covariance {
    /// The assets that have a forecast, in the panel's order.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// The matrix, which is symmetric and positive definite.
    pub fn matrix(&self) -> &Array2<f64> {
        &self.matrix
    }
}

/// The factor of a `model`'s forecast after so many `days`, if that is a covariance.
pub(crate) fn checked(
    model: &dyn Model,
    days: usize,
    matrix: &Array2<f64>,
) -> Result<Cholesky, Error> {
    Cholesky::new(matrix)
        .ok_or_else(|| Error::NotPositiveDefinite { model: model.name().to_owned(), days })
}

impl Fitted {
    /// Fits `model` to the whole `panel`.
    ///
    /// # Errors
    /// If there are under 20 days, no asset has a forecast, or the model cannot be fitted.
    pub fn new(mut model: Box<dyn Model>, panel: AssetPanel) -> Result<Self, Error> {
        let days = Self::days_of(&panel)?;
        let summary = model.fit(days.before(days.len()))?;
        model.restart(days.before(days.len()));
        Ok(Self { model, fitted_on: panel.dates()[days.len() - 1], panel, days, summary })
    }

    pub(crate) fn days_of(panel: &AssetPanel) -> Result<Days, Error> {
        require_days("a forecast of covariance", LEAST_DAYS, panel.dates().len())?;
        let days = Days::new(panel);
        if days.live(days.len()).is_empty() { Err(Error::NoAssets) } else { Ok(days) }
    }

    /// The model's name.
    pub fn name(&self) -> &str {
        self.model.name()
    }

    /// The days that the model has seen.
    pub fn panel(&self) -> &AssetPanel {
        &self.panel
    }

    /// How the fit went.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The last day of the fit. It is before the panel's last once the model has been updated.
    pub fn fitted_on(&self) -> jiff::civil::Date {
        self.fitted_on
    }

    /// The mean daily covariance over the next `horizon` days. That of their sum is `horizon` times it.
    ///
    /// # Errors
    /// If the horizon is not from 1 to 252.
    pub fn forecast(&self, horizon: usize) -> Result<Covariance, Error> {
        require_horizon(horizon)?;
        let assets = self.days.live(self.days.len());
        let matrix = self.model.forecast(&assets, horizon);
        checked(&*self.model, self.days.len(), &matrix)?;
        let column = |place: &usize| self.days.columns[assets[*place]];
        let mut places: Vec<usize> = (0..assets.len()).collect();
        places.sort_by_key(column);
        Ok(Covariance {
            symbols: places
                .iter()
                .map(|place| self.panel.assets()[column(place)].symbol().to_owned())
                .collect(),
            matrix: Array2::from_shape_fn(matrix.dim(), |(i, j)| matrix[(places[i], places[j])]),
        })
    }

    /// Calls `visit` with the model as it stood before each day from `first` on, and leaves it at the
    /// last day again.
    pub(crate) fn replay(&mut self, first: usize, mut visit: impl FnMut(&dyn Model, &Days, usize)) {
        self.model.restart(self.days.before(first));
        for day in first..self.days.len() {
            volnum::interrupt::checkpoint();
            visit(&*self.model, &self.days, day);
            self.model.observe(self.days.day(day));
        }
    }
}
