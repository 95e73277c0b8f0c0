use jiff::civil::Date;
use volcore::PeriodsPerYear;
use volio::Aspect;
use volnum::{Estimate, stats};
use volrisk::{Backtest, BacktestRecord, LeadLag, ModelRecord, Standing};

use crate::assets::{Choice, panel_warnings};
use crate::backtest::{RiskTest, risk_test};
use crate::models::breach_probability;
use crate::portfolio::Weights;
use crate::result::{Name, result};
use crate::{AssetCoverage, Assets, Error, Warning};

/// What the models are ranked by.
#[derive(Clone, Copy)]
pub(crate) enum Judged<'a> {
    /// The whole matrix.
    Matrix,
    /// The variance of a portfolio, whose value at risk is tested at this level.
    Portfolio(Option<&'a Weights>, f64),
}

result! {
    /// Covariance models, ranked on days that they had not seen.
    pub struct RiskRanking {
        /// The models, the best first.
        models: Vec<CovarianceScore>,
        /// The loss that ranks and compares them: `log_loss` or `qlike`.
        ranked_by: Name,
        /// The first day that was scored.
        first: Date,
        /// The last.
        last: Date,
        /// The days that were scored.
        forecasts: usize,
        /// The level of the value at risk.
        level: f64,
        /// The tests of each model's one-day value at risk for the portfolio.
        risk: Vec<RiskTest>,
        /// Each asset's days.
        assets: Vec<AssetCoverage>,
    } and {
        window: usize,
        has_weights: bool,
        year: PeriodsPerYear,
        flaws: Vec<Warning>,
        /// The days after the window that could not be scored.
        unscored: usize,
        dates: Vec<Date>,
    }

    /// One model's scores; see [`ModelRecord`]. Lower is better in each.
    pub struct CovarianceScore {
        /// Its name.
        model: String,
        /// The mean of `(ln det Σ + rᵀΣ⁻¹r) / 2n`.
        log_loss: f64,
        /// The annualised root mean square return of its portfolio of least variance.
        least_variance: f64,
        /// The mean QLIKE of the portfolio's variance.
        qlike: f64,
        /// Its ranking loss less the best model's. The best has none.
        gap: Option<Estimate>,
        /// Diebold and Mariano's p-value for that gap.
        dm_p_value: Option<f64>,
        /// Its p-value in the model confidence set.
        mcs_p_value: f64,
        /// How often it was fitted.
        fits: usize,
        /// How many of those fits did not converge or stopped on a bound.
        doubtful_fits: usize,
    } and {
        losses: Vec<f64>,
    }
}

impl RiskRanking {
    pub(crate) fn of(
        assets: &Assets,
        choice: &Choice<'_>,
        judged: Judged<'_>,
        seed: u64,
    ) -> Result<Self, Error> {
        let (models, panel) = (choice.rivals()?, assets.panel(choice.simple_returns)?);
        let (ranked_by, losses, weights, level): (_, fn(&ModelRecord) -> &[f64], _, _) =
            match judged {
                Judged::Matrix => ("log_loss", ModelRecord::log_losses, None, 0.99),
                Judged::Portfolio(weights, level) => {
                    ("qlike", ModelRecord::portfolio_losses, weights, level)
                }
            };
        let window = choice.window.unwrap_or((panel.dates().len() / 2).clamp(100, 1000));
        let backtest =
            Backtest::default().window(window).probability(breach_probability(level, 0.9995)?);
        let record: BacktestRecord =
            backtest.portfolio(Weights::portfolio(weights, &panel)?).run(models, &panel)?;
        let year = assets.year(panel.dates());
        let mut ranked: Vec<_> =
            record.models().iter().zip(record.compare(losses, seed)?).collect();
        ranked.sort_by(|a, b| stats::mean(losses(a.0)).total_cmp(&stats::mean(losses(b.0))));
        let score =
            |(place, (model, standing)): (usize, &(&ModelRecord, Standing))| CovarianceScore {
                model: model.name().to_owned(),
                log_loss: stats::mean(model.log_losses()),
                least_variance: stats::root_mean_square(model.least_variance_returns())
                    * year.get().sqrt(),
                qlike: stats::mean(model.portfolio_losses()),
                gap: (place > 0).then(|| standing.against_best().difference()),
                dm_p_value: (place > 0).then(|| standing.against_best().p_value()),
                mcs_p_value: standing.mcs_p_value(),
                fits: model.fits(),
                doubtful_fits: model.doubtful_fits(),
                losses: losses(model).to_vec(),
            };
        let (dates, coverage) = (record.dates(), AssetCoverage::of(&panel));
        Ok(Self {
            models: ranked.iter().enumerate().map(score).collect(),
            ranked_by,
            first: dates[0],
            last: dates[dates.len() - 1],
            forecasts: dates.len(),
            level,
            risk: ranked
                .iter()
                .filter_map(|(model, _)| risk_test(model.name(), model.risk()))
                .collect(),
            flaws: [
                assets.flaws(&[Aspect::Closes]),
                panel_warnings(&coverage, LeadLag::strongest(&panel).as_ref()),
            ]
            .concat(),
            assets: coverage,
            window,
            has_weights: weights.is_some(),
            year,
            unscored: panel.dates().len() - window - dates.len(),
            dates: dates.to_vec(),
        })
    }
}
