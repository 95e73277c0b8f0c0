//! Fits the laws of all expiries, from the farthest to the nearest.

use volnum::interrupt;

use super::arbitrage::{self, Arbitrage, Point};
use super::demands::Demands;
use super::slice::{self, Frame};
use super::{Law, Surface, between};
use crate::{Calendar, Day, Error, ImpliedChain, QuoteFilter, error};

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
        let mut slices: Vec<Demands> = Vec::new();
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
            slices.push(Demands::new(chain, forward.expiry, points, slices.last())?);
        }

        let mut laws: Vec<Law> = Vec::new();
        for Demands { expiry, std_dev, extent, targets, .. } in slices.iter().rev() {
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
