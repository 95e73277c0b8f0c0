//! Value at risk and expected shortfall, as a desk reports them.

use volcast::Risk;
use volnum::Estimate;

use crate::models::breach_probability;
use crate::result::result;
use crate::{Cell, Error, PointEstimate, Table, words};

/// The default levels of value at risk.
pub(crate) const LEVELS: [f64; 2] = [0.95, 0.99];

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
    fn new(share: Risk, exposure: f64, value: Option<f64>) -> Self {
        let both = |value: f64| {
            [
                (share.value_at_risk(), share.value_at_risk_estimate()),
                (share.expected_shortfall(), share.expected_shortfall_estimate()),
            ]
            .map(|(loss, estimate)| {
                PointEstimate::new(value * loss, estimate.map(|each| each.scaled(value)))
            })
        };
        let ([value_at_risk, expected_shortfall], amounts) =
            (both(exposure), value.map(|value| both(exposure * value)));
        Self {
            value_at_risk,
            expected_shortfall,
            value_at_risk_amount: amounts.map(|both| both[0]),
            expected_shortfall_amount: amounts.map(|both| both[1]),
        }
    }
}

impl Loss {
    /// From the risks of the long side and of the short, for each unit of `exposure`. They are shares
    /// already unless they are `in_logs`.
    pub(crate) fn new(
        days: usize,
        level: f64,
        sides: [Risk; 2],
        in_logs: bool,
        exposure: f64,
        value: Option<f64>,
    ) -> Self {
        let (risk, scaled) = (sides[0], |loss: Estimate| loss.scaled(exposure));
        let [long, short] = sides.map(|side| {
            PositionLoss::new(if in_logs { side.as_share() } else { side }, exposure, value)
        });
        Self {
            days,
            level,
            value_at_risk: exposure * risk.value_at_risk(),
            expected_shortfall: exposure * risk.expected_shortfall(),
            estimates: LossEstimates {
                value_at_risk: risk.value_at_risk_estimate().map(scaled),
                expected_shortfall: risk.expected_shortfall_estimate().map(scaled),
            },
            long,
            short,
        }
    }
}

/// Each level's chance of a breach, once the settings of risk are known to be valid.
pub(crate) fn probabilities(levels: &[f64], value: Option<f64>) -> Result<Vec<f64>, Error> {
    if let Some(value) = value.filter(|value| !(1e-100..1e100).contains(value)) {
        return Err(Error::InvalidSetting(format!(
            "value is {}, but must be above zero; the losses of both sides are given",
            volnum::Shown(value)
        )));
    }
    levels.iter().map(|level| breach_probability(*level, 0.9995)).collect()
}

/// A level in per cent, with all its digits: `99.95%`.
pub(crate) fn level(level: f64) -> String {
    format!("{}%", words::exact((1e8 * level).round() / 1e6))
}

/// The losses in log price, and those of a position on each side, under these `titles`.
pub(crate) fn tables(risk: &[Loss], period: &str, titles: [&str; 2]) -> Vec<Table> {
    let Some(first) = risk.first() else { return Vec::new() };
    let span = format!("{period}s");
    let in_logs = |loss: &Loss| {
        let both = [
            PointEstimate::new(loss.value_at_risk, loss.estimates.value_at_risk),
            PointEstimate::new(loss.expected_shortfall, loss.estimates.expected_shortfall),
        ];
        [loss.days.into(), Cell::percent(loss.level)].into_iter().chain(both.map(Cell::percent))
    };
    let of_side = |loss: &Loss, side: &str, own: PositionLoss| {
        let amounts = [own.value_at_risk_amount, own.expected_shortfall_amount];
        [loss.days.into(), Cell::percent(loss.level), side.into()]
            .into_iter()
            .chain([own.value_at_risk, own.expected_shortfall].map(Cell::percent))
            .chain(amounts.into_iter().flatten().map(|amount| amount.value().into()))
            .collect::<Vec<_>>()
    };
    let sides =
        |loss: &Loss| [of_side(loss, "long", loss.long), of_side(loss, "short", loss.short)];
    let amounts = ["value_at_risk_amount", "expected_shortfall_amount"];
    let amounts = amounts.into_iter().filter(|_| first.long.value_at_risk_amount.is_some());
    let columns = [&span, "level", "side", "value_at_risk", "expected_shortfall"];
    vec![
        Table::new(titles[0], [&span, "level", "value_at_risk", "expected_shortfall"])
            .named("risk")
            .with_rows(risk.iter().map(in_logs)),
        Table::new(titles[1], columns.into_iter().chain(amounts))
            .named("position")
            .with_rows(risk.iter().flat_map(sides)),
    ]
}
