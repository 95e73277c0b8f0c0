use std::sync::Arc;

use crate::error::require_horizon;
use crate::history::check_variances;
use crate::{Error, Fitted, History, Model, Target};

/// Someone else's forecasts, such as the square of the VIX, for a [`Backtest`](crate::Backtest).
#[derive(Clone, Debug)]
pub struct Rival {
    name: String,
    variances: Arc<[f64]>,
}

impl Rival {
    /// `variances[t]` is what the rival expected, at the close of the history's day `t`, of each
    /// day after it. Its unit does not matter, since a backtest rescales it.
    ///
    /// # Errors
    /// If a value is not finite and above zero.
    pub fn new(name: impl Into<String>, variances: &[f64]) -> Result<Self, Error> {
        check_variances("rival's forecast", variances)?;
        Ok(Self { name: name.into(), variances: variances.into() })
    }
}

impl Model for Rival {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn fit(&self, _: History<'_>, _: usize) -> Result<Box<dyn Fitted>, Error> {
        Ok(Box::new(self.clone()))
    }
}

impl Fitted for Rival {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        require_horizon(horizon)?;
        let (days, found) = (history.start() + history.days(), self.variances.len());
        let last = days.checked_sub(1).and_then(|day| self.variances.get(day));
        Ok(vec![
            *last.ok_or(Error::LengthMismatch { series: "rival's forecasts", found, days })?;
            horizon
        ])
    }

    fn target(&self) -> Target {
        Target::Other
    }
}
