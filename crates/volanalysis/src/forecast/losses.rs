//! Value at risk and expected shortfall, as a desk reports them.

use volcast::{Fitted, History, ReturnLaw, Risk, Side};
use volnum::Estimate;

use super::Forecast;
use crate::models::breach_probability;
use crate::result::result;
use crate::{Error, PointEstimate};

result! {
    /// A loss in log price; see [`Risk`].
    pub struct Loss {
        /// The days over which it is taken.
        days: usize,
        /// The chance of a smaller loss than the value at risk.
        level: f64,
        /// The value at risk.
        value_at_risk: f64,
        /// The mean loss beyond it.
        expected_shortfall: f64,
        /// Both with their errors.
        estimates: LossEstimates,
        /// The same losses for a long position, as shares of its value.
        long: PositionLoss,
        /// Those of a short position, which loses when the price rises.
        short: PositionLoss,
    }

    /// Losses with the errors of learning them from a limited history.
    #[derive(Copy)]
    pub struct LossEstimates {
        /// The value at risk.
        value_at_risk: Option<Estimate>,
        /// The expected shortfall.
        expected_shortfall: Option<Estimate>,
    }

    /// What one side stands to lose.
    #[derive(Copy)]
    pub struct PositionLoss {
        /// The value at risk, as a share of the position.
        value_at_risk: PointEstimate,
        /// The expected shortfall, as a share of the position.
        expected_shortfall: PointEstimate,
        /// The value at risk in money, if the position's value was given.
        #[serde(skip_serializing_if = "Option::is_none")]
        value_at_risk_amount: Option<PointEstimate>,
        /// The expected shortfall in money.
        #[serde(skip_serializing_if = "Option::is_none")]
        expected_shortfall_amount: Option<PointEstimate>,
    }
}

impl PositionLoss {
    fn new(risk: Risk, value: Option<f64>) -> Self {
        let share = risk.as_share();
        let both = |value: f64| {
            [
                (share.value_at_risk(), share.value_at_risk_estimate()),
                (share.expected_shortfall(), share.expected_shortfall_estimate()),
            ]
            .map(|(loss, estimate)| {
                PointEstimate::new(value * loss, estimate.map(|each| each.scaled(value)))
            })
        };
        let ([value_at_risk, expected_shortfall], amounts) = (both(1.0), value.map(both));
        Self {
            value_at_risk,
            expected_shortfall,
            value_at_risk_amount: amounts.map(|both| both[0]),
            expected_shortfall_amount: amounts.map(|both| both[1]),
        }
    }
}

impl Forecast {
    /// Each level's chance of a breach, once the settings of risk are known to be valid.
    pub(super) fn probabilities(&self) -> Result<Vec<f64>, Error> {
        if let Some(value) = self.value.filter(|value| !(1e-100..1e100).contains(value)) {
            return Err(Error::InvalidSetting(format!(
                "value is {}, but must be above zero; the losses of both sides are given",
                volnum::Shown(value)
            )));
        }
        self.level.iter().map(|level| breach_probability(*level, 0.9995)).collect()
    }

    /// The losses over one day and over `horizon`, as far as the history can tell.
    pub(super) fn losses(
        &self,
        fit: &dyn Fitted,
        history: History<'_>,
        horizon: usize,
        probabilities: &[f64],
    ) -> Vec<Loss> {
        let mut all = Vec::new();
        let laws = ReturnLaw::day_and_span(fit, history, horizon).into_iter().flatten();
        for (days, law) in [1, horizon].into_iter().zip(laws).take(horizon.min(2)) {
            let law = if self.no_intervals { law.without_intervals() } else { law };
            all.extend(self.level.iter().zip(probabilities).filter_map(
                |(&level, &probability)| {
                    let [long, short] =
                        [Side::Long, Side::Short].map(|side| law.risk(side, probability).ok());
                    let risk = long?;
                    Some(Loss {
                        days,
                        level,
                        value_at_risk: risk.value_at_risk(),
                        expected_shortfall: risk.expected_shortfall(),
                        estimates: LossEstimates {
                            value_at_risk: risk.value_at_risk_estimate(),
                            expected_shortfall: risk.expected_shortfall_estimate(),
                        },
                        long: PositionLoss::new(risk, self.value),
                        short: PositionLoss::new(short?, self.value),
                    })
                },
            ));
        }
        all
    }
}
