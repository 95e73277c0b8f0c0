use jiff::civil::Date;
use ndarray::Array2;

use super::Covariance;
use crate::assets::{Choice, refuse_if};
use crate::realized_covariance::RealizedCovariances;
use crate::result::{as_rows, result};
use crate::risk_backtest::{Judged, RiskRanking};
use crate::{Assets, Compute, Error, PanelFit};

/// The days behind each point of the mean correlation's history.
pub(super) const ROLLING_DAYS: usize = 63;

/// What [`Covariance`] gives, by its settings.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Covariances {
    /// A forecast.
    Forecast(Box<CovarianceForecast>),
    /// The past covariance within the day.
    Realized(Box<RealizedCovariances>),
    /// The models' records.
    Backtest(Box<RiskRanking>),
}

impl Covariances {
    /// The model behind a forecast.
    pub fn fit(&self) -> Option<&PanelFit> {
        if let Self::Forecast(forecast) = self { Some(&forecast.fit) } else { None }
    }
}

result! {
    /// A forecast of covariance.
    pub struct CovarianceForecast {
        /// The assets that have a forecast.
        symbols: Vec<String>,
        /// The mean covariance of daily log returns over the horizon, not annualised.
        #[serde(serialize_with = "as_rows")]
        covariance: Array2<f64> => borrowed,
        /// The correlations in it.
        #[serde(serialize_with = "as_rows")]
        correlation: Array2<f64> => borrowed,
        /// Each asset's annualised volatility.
        volatilities: Vec<f64>,
        /// The model and the panel.
        #[serde(flatten)]
        fit: PanelFit => borrowed,
    } and {
        /// The mean correlation over the days up to each date.
        history: (Vec<Date>, Vec<f64>),
    }
}

impl Compute<&Assets> for Covariance {
    type Output = Covariances;

    fn compute(&self, assets: &Assets) -> Result<Covariances, Error> {
        let Self { half_life, horizon, window, simple_returns, .. } = *self;
        let choice = Choice {
            models: &self.model,
            half_life,
            horizon,
            window,
            simple_returns,
            fitted: self.fitted.as_ref(),
        };
        if self.realized {
            let forecasts = !self.model.is_empty()
                || half_life.is_some()
                || horizon != 1
                || self.fitted.is_some();
            let cause = "--realized measures the past from prices, so it takes no setting of a forecast or a backtest";
            refuse_if(forecasts || self.backtest || window.is_some() || simple_returns, cause)?;
            return Ok(Covariances::Realized(Box::new(RealizedCovariances::of(assets)?)));
        }
        if self.backtest {
            let ranking = RiskRanking::of(assets, &choice, Judged::Matrix, self.seed)?;
            return Ok(Covariances::Backtest(Box::new(ranking)));
        }
        let fitted = choice.fit(assets)?;
        let forecast = fitted.forecast(horizon)?;
        let fit = PanelFit::new(&fitted, &choice, assets, forecast.symbols())?;
        Ok(Covariances::Forecast(Box::new(CovarianceForecast {
            symbols: forecast.symbols().to_vec(),
            covariance: forecast.matrix().clone(),
            correlation: volrisk::correlation(forecast.matrix()),
            volatilities: forecast
                .matrix()
                .diag()
                .iter()
                .map(|variance| fit.annualised(variance.sqrt()))
                .collect(),
            history: (
                fitted.panel().dates().to_vec(),
                volrisk::mean_correlation(fitted.panel(), ROLLING_DAYS),
            ),
            fit,
        })))
    }
}
