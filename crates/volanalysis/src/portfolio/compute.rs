use jiff::civil::Date;
use volrisk::{PastDay, Side};

use super::{Portfolio, Weights};
use crate::assets::{Choice, refuse_if};
use crate::losses::{self, Loss};
use crate::result::result;
use crate::risk_backtest::{Judged, RiskRanking};
use crate::{Assets, Compute, Error, PanelFit};

const WORST_DAYS: usize = 10;

/// What [`Portfolio`] gives, by its settings.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum PortfolioResult {
    /// A forecast.
    Forecast(Box<PortfolioForecast>),
    /// The models' records.
    Backtest(Box<RiskRanking>),
}

impl PortfolioResult {
    /// The model behind a forecast.
    pub fn fit(&self) -> Option<&PanelFit> {
        if let Self::Forecast(forecast) = self { Some(&forecast.fit) } else { None }
    }
}

result! {
    /// A portfolio's risk; see [`volrisk::PortfolioRisk`].
    pub struct PortfolioForecast {
        /// Its annualised volatility over the horizon.
        volatility: f64,
        /// Its losses over one day and over the horizon. `long` is the portfolio, and `short` its opposite.
        risk: Vec<Loss>,
        /// Each asset's part of the volatility.
        contributions: Vec<Contribution>,
        /// The past days on which these weights would have lost the most.
        worst_days: Vec<WorstDay>,
        /// The sum of the weights.
        net_exposure: f64,
        /// The sum of their sizes.
        gross_exposure: f64,
        /// The model and the panel.
        #[serde(flatten)]
        fit: PanelFit => borrowed,
    } and {
        is_long: bool,
        has_weights: bool,
        /// The days and levels for which the history is too short.
        unknown: Vec<(usize, f64)>,
    }

    /// One asset's part of a portfolio's volatility.
    pub struct Contribution {
        /// The asset.
        symbol: String,
        /// Its share of the value.
        weight: f64,
        /// Its part. The parts add up to the portfolio's volatility.
        volatility: f64,
        /// That as a share of the whole.
        share: f64,
    }

    /// What today's weights would have lost on a past day.
    pub struct WorstDay {
        /// The day.
        date: Date,
        /// The loss, as a share of the value.
        loss: f64,
        /// The loss in money, if the value was given.
        #[serde(skip_serializing_if = "Option::is_none")]
        amount: Option<f64>,
        /// The asset that lost the most.
        worst_asset: String,
        /// The share of the positions that had a return that day.
        covered: f64,
    }
}

impl Compute<&Assets> for Portfolio {
    type Output = PortfolioResult;

    fn compute(&self, assets: &Assets) -> Result<PortfolioResult, Error> {
        let Self { half_life, horizon, window, simple_returns, value, .. } = *self;
        let choice = Choice {
            models: &self.model,
            half_life,
            horizon,
            window,
            simple_returns,
            fitted: self.fitted.as_ref(),
        };
        let probabilities = losses::probabilities(&self.level, value)?;
        refuse_if(self.level.is_empty(), "--level needs at least one level")?;
        if self.backtest {
            let judged = Judged::Portfolio(
                self.weights.as_ref(),
                self.level.iter().copied().fold(0.0, f64::max),
            );
            return Ok(PortfolioResult::Backtest(Box::new(RiskRanking::of(
                assets, &choice, judged, self.seed,
            )?)));
        }
        let mut fitted = choice.fit(assets)?;
        let fit = PanelFit::new(&fitted, &choice, assets, fitted.forecast(horizon)?.symbols())?;
        let found = Weights::portfolio(self.weights.as_ref(), fitted.panel())?
            .risk(&mut fitted, horizon)
            .map_err(explained)?;
        let (mut risk, mut unknown) = (Vec::new(), Vec::new());
        for days in [1, horizon].into_iter().take(horizon.min(2)) {
            for (&level, &probability) in self.level.iter().zip(&probabilities) {
                match [Side::Long, Side::Short].map(|side| found.losses(days, side, probability)) {
                    [Ok(long), Ok(short)] => risk.push(Loss::new(
                        days,
                        level,
                        [long, short],
                        found.is_long(),
                        found.gross_exposure(),
                        value,
                    )),
                    _ => unknown.push((days, level)),
                }
            }
        }
        let contribution = |part: &volrisk::Contribution| Contribution {
            symbol: part.symbol().to_owned(),
            weight: part.weight(),
            volatility: fit.annualised(part.volatility()),
            share: part.volatility() / found.volatility(),
        };
        let worst = |day: &PastDay| WorstDay {
            date: day.date(),
            loss: day.loss(),
            amount: value.map(|value| value * day.loss()),
            worst_asset: day.worst_asset().to_owned(),
            covered: day.covered(),
        };
        Ok(PortfolioResult::Forecast(Box::new(PortfolioForecast {
            volatility: fit.annualised(found.volatility()),
            risk,
            contributions: found.contributions().iter().map(contribution).collect(),
            worst_days: found.worst_days(WORST_DAYS).iter().map(worst).collect(),
            net_exposure: found.contributions().iter().map(volrisk::Contribution::weight).sum(),
            gross_exposure: found.gross_exposure(),
            is_long: found.is_long(),
            has_weights: self.weights.is_some(),
            unknown,
            fit,
        })))
    }
}

fn explained(error: volrisk::Error) -> Error {
    let help = match error {
        volrisk::Error::NotAFraction { .. } => "if the returns are in per cent, add --unit percent",
        volrisk::Error::NoForecast(_) => {
            "take it out of the weights, or end the data earlier with --to"
        }
        _ => return error.into(),
    };
    Error::unsuitable_with_help(error.to_string(), help)
}
