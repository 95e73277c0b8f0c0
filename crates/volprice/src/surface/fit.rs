//! Fits the laws of all expiries, from the farthest to the nearest.

use volnum::special::normal_pdf;
use volnum::{interrupt, stats};

use super::arbitrage::{self, Arbitrage, Point};
use super::slice::{self, Frame, Target};
use super::{Law, Surface, between};
use crate::{Calendar, Day, Error, ImpliedChain, QuoteFilter, QuoteStatus, error};

/// The weight of a quote that only guides the surface, beside 1 for a used one.
const GUIDE: f64 = 0.1;
/// The half-spread of a price that has none, as a share of its volatility.
const ASSUMED_SPREAD: f64 = 0.003;
/// How many deviations the grid reaches below and above the forward, at least and at most.
const REACH: [[f64; 2]; 2] = [[-10.0, -40.0], [5.0, 25.0]];

/// Fits a [`Surface`] to the quotes of one chain.
///
/// Each quote's miss counts in units of its half-spread, and a quote that is left outside its spread
/// gains weight. A quote that allows [`Arbitrage`] with the others has almost none.
#[derive(Clone, Debug)]
#[must_use]
pub struct SurfaceFitter {
    guides: Option<QuoteFilter>,
    calendar: Calendar,
}

impl Default for SurfaceFitter {
    fn default() -> Self {
        Self { guides: Some(Self::widest_guides()), calendar: Calendar::default() }
    }
}

impl SurfaceFitter {
    /// The limits that every sound quote passes.
    pub fn widest_guides() -> QuoteFilter {
        QuoteFilter::default().min_expiry(0.0).max_wing(-REACH[0][1]).max_spread(2.0)
    }

    /// Sets which quotes guide the surface where no used quote is: those that the chain's own filter left
    /// out, but that the limits of this one let through. They have a tenth of the weight. The default is
    /// [`widest_guides`](Self::widest_guides), so that short expiries and far wings can be marked too.
    pub fn guides(self, guides: impl Into<Option<QuoteFilter>>) -> Self {
        Self { guides: guides.into(), ..self }
    }

    /// Sets when options settle, and the days without trading.
    pub fn calendar(self, calendar: Calendar) -> Self {
        Self { calendar, ..self }
    }

    /// The quotes that are fitted, by expiry and strike, with any arbitrage marked.
    pub(super) fn points(&self, chain: &ImpliedChain) -> Vec<Vec<Point>> {
        let points = |places: &Vec<usize>| {
            places.iter().filter_map(|place| Point::of(chain, *place)).collect()
        };
        let mut expiries: Vec<Vec<Point>> =
            chain.chosen_by_expiry(self.guides.as_ref()).iter().map(points).collect();
        arbitrage::mark(&mut expiries);
        expiries
    }

    /// Fits one chain. Its filter should have had [`smooth_rates`](QuoteFilter::smooth_rates).
    ///
    /// # Errors
    /// [`Error::TooFewQuotes`] for under three, and [`Error::InvalidSetting`] for a calendar out of range
    /// or an absurd expiry or volatility.
    pub fn fit(&self, chain: &ImpliedChain) -> Result<Surface, Error> {
        let expiries = self.points(chain);
        let places: Vec<Vec<usize>> = expiries
            .iter()
            .map(|points| points.iter().map(|point| point.place).collect())
            .collect();
        let day = Day::of(chain, &places, &self.calendar, 3)?;
        let mut slices: Vec<Slice> = Vec::new();
        for (points, forward) in expiries.iter().zip(&day.forwards) {
            error::require(
                forward.expiry <= 100.0,
                "an expiry",
                forward.expiry,
                "at most 100 years",
            )?;
            let is_contradicted = |point: &Point| point.arbitrage == Some(Arbitrage::Calendar);
            // The neighbours then give a better law than its own quotes.
            if points.iter().all(|point| point.arbitrage.is_some())
                && points.iter().any(is_contradicted)
            {
                continue;
            }
            slices.push(Slice::new(chain, forward.expiry, points, slices.last())?);
        }

        let mut laws: Vec<Law> = Vec::new();
        for Slice { expiry, std_dev, extent, targets, .. } in slices.iter().rev() {
            interrupt::checkpoint();
            let later = laws.last();
            let std_dev = later.map_or(*std_dev, |later| later.std_dev.min(*std_dev));
            let range = [0, 1].map(|side| {
                let [least, most] = REACH[side].map(|reach| reach * std_dev);
                let wanted = (1.2 * extent[side] / least).clamp(1.0, most / least) * least;
                let end =
                    later.map_or(30.0, |later| later.logs[side * (later.logs.len() - 1)].abs());
                wanted.clamp(-end, end)
            });
            let law = slice::fit(
                &Frame { expiry: *expiry, std_dev, range, earlier: None, later },
                targets,
            )?;
            let between =
                later.map(|later| between::laws(&law, later, &self.calendar)).transpose()?;
            laws.extend(between.into_iter().flatten().rev().chain([law]));
        }
        laws.reverse();
        if laws.is_empty() {
            return Err(Error::NoSolution("every expiry's quotes contradict those of another"));
        }
        Ok(Surface { day, laws })
    }
}

/// What one expiry asks of its law.
struct Slice {
    expiry: f64,
    std_dev: f64,
    /// The lowest and the highest log strike of this expiry and the earlier ones.
    extent: [f64; 2],
    targets: Vec<Target>,
    /// The bids of this expiry and the earlier ones that no bid further out exceeds. The laws are fitted
    /// backwards, so a law must leave room for them.
    floors: Vec<Target>,
}

impl Slice {
    fn new(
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
