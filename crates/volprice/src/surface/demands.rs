//! From one expiry's quotes to the targets of its law.

use volnum::special::normal_pdf;
use volnum::stats;

use super::arbitrage::{Arbitrage, Point};
use super::slice::Target;
use crate::{Error, ImpliedChain, QuoteStatus, error};

/// The weight of a quote that only guides the surface, beside 1 for a used one.
const GUIDE: f64 = 0.1;
/// The half-spread of a price that has none, as a share of its volatility.
const ASSUMED_SPREAD: f64 = 0.003;

/// What one expiry asks of its law.
pub(super) struct Demands {
    pub expiry: f64,
    pub std_dev: f64,
    /// The lowest and the highest log strike of this expiry and the earlier ones.
    pub extent: [f64; 2],
    pub targets: Vec<Target>,
    /// The bids of this expiry and the earlier ones that no bid further out exceeds. The laws are fitted
    /// backwards, so a law must leave room for them.
    floors: Vec<Target>,
}

impl Demands {
    pub fn new(
        chain: &ImpliedChain,
        expiry: f64,
        points: &[Point],
        earlier: Option<&Self>,
    ) -> Result<Self, Error> {
        let mut nearest: Vec<&Point> = points.iter().collect();
        nearest.sort_by(|a, b| (a.strike - 1.0).abs().total_cmp(&(b.strike - 1.0).abs()));
        let std_dev =
            stats::median(&nearest.iter().take(3).map(|point| point.std_dev).collect::<Vec<_>>());
        error::require(
            (1e-7..=5.0).contains(&std_dev),
            "an expiry's volatility times the root of its years",
            std_dev,
            "from 1e-7 to 5",
        )?;

        // The change in price when the volatility doubles, to first order.
        let vega = |point: &Point| {
            point.std_dev * normal_pdf(0.5 * point.std_dev - point.strike.ln() / point.std_dev)
        };
        let spreads: Vec<f64> = points
            .iter()
            .map(|point| 0.5 * (point.ask - point.bid) / vega(point).max(1e-300))
            .collect();
        // A locked quote among wide ones is more likely stale than exact.
        let least = match stats::quantile(&spreads, 0.25) {
            0.0 => ASSUMED_SPREAD,
            narrow => (0.25 * narrow).min(ASSUMED_SPREAD),
        };
        let target = |point: &Point| {
            let is_used = chain.quotes()[point.place].status() == QuoteStatus::Ok;
            let has_spread = point.bid < point.ask;
            let weight = if is_used { 1.0 } else { GUIDE };
            let is_trusted = point.arbitrage.is_none()
                || (!has_spread && least == ASSUMED_SPREAD)
                || point.arbitrage == Some(Arbitrage::Calendar);
            Target {
                strike: point.strike,
                value: point.bid.midpoint(point.ask),
                scale: (0.5 * (point.ask - point.bid)).max(least * vega(point)).max(1e-6 * std_dev),
                weight: if is_trusted { weight } else { 1e-6 },
                insistence: if has_spread && point.arbitrage.is_none() {
                    5.0 * weight
                } else {
                    0.0
                },
                band: [point.bid, point.ask],
            }
        };
        let mut targets: Vec<Target> = points.iter().map(target).collect();

        let floor = |target: &Target| Target {
            weight: 0.0,
            band: [target.band[0], f64::INFINITY],
            ..*target
        };
        let own = targets
            .iter()
            .filter(|target| target.insistence > 0.0)
            .map(|target| (floor(target), true));
        let inherited =
            earlier.iter().flat_map(|earlier| &earlier.floors).map(|target| (*target, false));
        let mut floors: Vec<(Target, bool)> = own.chain(inherited).collect();
        floors.sort_by(|a, b| b.0.strike.ln().abs().total_cmp(&a.0.strike.ln().abs()));
        let mut highest = [0.0; 2];
        floors.retain(|(target, _)| {
            let highest = &mut highest[usize::from(target.strike < 1.0)];
            let is_higher = target.band[0] > *highest;
            *highest = target.band[0].max(*highest);
            is_higher
        });
        targets.extend(floors.iter().filter(|(_, is_own)| !is_own).map(|(target, _)| *target));

        let [low, high] = earlier.map_or([0.0; 2], |earlier| earlier.extent);
        let extent =
            [low.min(points[0].strike.ln()), high.max(points[points.len() - 1].strike.ln())];
        Ok(Self {
            expiry,
            std_dev,
            extent,
            targets,
            floors: floors.into_iter().map(|(target, _)| target).collect(),
        })
    }
}
