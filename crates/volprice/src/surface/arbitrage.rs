//! Quotes that allow arbitrage at their own bids and asks.
//!
//! As calls, in units of the forward, prices must be convex and falling in the strike, and must rise with
//! the expiry. So the greatest such function under the asks of an expiry and of all later ones is a
//! price at which any call can be bought as a spread, and a bid above it is an arbitrage.

use crate::ImpliedChain;

/// The most quotes of one expiry that are set aside one by one.
const MOST_CULPRITS: usize = 50;

/// How a quote allows arbitrage, with others of its chain and at the chain's forwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Arbitrage {
    /// With other strikes of its expiry, by a butterfly or a vertical spread.
    Butterfly,
    /// With options of another expiry.
    Calendar,
}

impl Arbitrage {
    /// The name in tables and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Butterfly => "butterfly",
            Self::Calendar => "calendar",
        }
    }
}

/// A quote in units of its forward.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    /// Its place in the chain.
    pub place: usize,
    pub strike: f64,
    /// The time values of the bid and the ask.
    pub bid: f64,
    pub ask: f64,
    /// The implied volatility of the mid, times the root of the expiry.
    pub std_dev: f64,
    pub arbitrage: Option<Arbitrage>,
}

impl Point {
    /// `None` unless the quote has a volatility.
    pub fn of(chain: &ImpliedChain, place: usize) -> Option<Self> {
        let implied = &chain.quotes()[place];
        let (quote, forward) = (implied.european(), implied.forward()?);
        let strike = quote.contract().strike / forward.price;
        let intrinsic = (quote.contract().payoff.sign() * (1.0 - strike)).max(0.0);
        let [bid, ask] = [quote.bid(), quote.ask()]
            .map(|price| price / (forward.discount * forward.price) - intrinsic);
        let std_dev = implied.volatility()? * forward.expiry.sqrt();
        Some(Self { place, strike, bid, ask, std_dev, arbitrage: None })
    }

    fn call(&self, time_value: f64) -> (f64, f64) {
        (self.strike, time_value + (1.0 - self.strike).max(0.0))
    }
}

/// The corners of the greatest convex and falling function under some prices of calls.
#[derive(Clone, Default)]
struct Ceiling(Vec<(f64, f64)>);

impl Ceiling {
    /// The prices must be in order of strike. The call struck at zero is worth 1.
    fn under(prices: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut corners = vec![(0.0, 1.0)];
        for (strike, price) in prices {
            if corners.last().is_some_and(|last| price >= last.1) {
                continue;
            }
            while let [.., first, second] = corners[..]
                && (second.1 - first.1) * (strike - first.0)
                    >= (price - first.1) * (second.0 - first.0)
            {
                corners.pop();
            }
            corners.push((strike, price));
        }
        Self(corners)
    }

    fn of<'a>(points: impl Iterator<Item = &'a Point>) -> Self {
        Self::under(
            points.filter(|point| point.arbitrage.is_none()).map(|point| point.call(point.ask)),
        )
    }

    fn with(&self, other: &Self) -> Self {
        let mut corners = [&self.0[..], &other.0[..]].concat();
        corners.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self::under(corners.into_iter())
    }

    /// The corners on both sides of a strike. Beyond the last, both are the last.
    fn around(&self, strike: f64) -> [(f64, f64); 2] {
        let next = self.0.partition_point(|corner| corner.0 < strike);
        [self.0[next.max(1) - 1], self.0[next.min(self.0.len() - 1)]]
    }

    /// What selling the quote at its bid gains, beyond rounding.
    fn gain(&self, point: &Point) -> f64 {
        let ((strike, bid), [left, right]) = (point.call(point.bid), self.around(point.strike));
        let share = if left.0 < right.0 { (strike - left.0) / (right.0 - left.0) } else { 0.0 };
        let gain = bid - left.1 - share * (right.1 - left.1);
        if gain > 1e-10 && point.arbitrage.is_none() { gain } else { 0.0 }
    }
}

/// Marks the quotes of one expiry without which the others allow no arbitrage. A gain may come from a
/// bid that is too high or an ask that is too low, so the one that explains the most is marked.
fn mark_butterflies(points: &mut [Point]) {
    for round in 0.. {
        let ceiling = Ceiling::of(points.iter());
        let gains = points
            .iter()
            .map(|point| ceiling.gain(point))
            .enumerate()
            .filter(|(_, gain)| *gain > 0.0);
        let Some((worst, _)) = gains.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
        if round == MOST_CULPRITS {
            let gaining = points.iter_mut().filter(|point| ceiling.gain(point) > 0.0);
            return gaining.for_each(|point| point.arbitrage = Some(Arbitrage::Butterfly));
        }
        let left_without = |index: usize| {
            let others = || points[..index].iter().chain(&points[index + 1..]);
            let ceiling = Ceiling::of(others());
            others().map(|point| ceiling.gain(point)).sum::<f64>()
        };
        let legs = ceiling
            .around(points[worst].strike)
            .map(|corner| points.iter().position(|point| point.strike == corner.0));
        let suspects = [worst].into_iter().chain(legs.into_iter().flatten());
        let culprit =
            suspects.map(|index| (index, left_without(index))).min_by(|a, b| a.1.total_cmp(&b.1));
        points[culprit.map_or(worst, |(index, _)| index)].arbitrage = Some(Arbitrage::Butterfly);
    }
}

/// Marks the quotes that allow arbitrage. The expiries are in order, and so are the strikes of each.
pub(super) fn mark(expiries: &mut [Vec<Point>]) {
    expiries.iter_mut().for_each(|points| mark_butterflies(points));
    // An expiry that is cheaper at the money than two before it is taken to be the stale one.
    let nearest = |points: &Vec<Point>| {
        let sound = points.iter().filter(|point| point.arbitrage.is_none());
        sound.min_by(|a, b| (a.strike - 1.0).abs().total_cmp(&(b.strike - 1.0).abs())).copied()
    };
    let centres: Vec<Option<Point>> = expiries.iter().map(nearest).collect();
    let mut later: Option<Ceiling> = None;
    for (index, points) in expiries.iter_mut().enumerate().rev() {
        let own = Ceiling::of(points.iter());
        let before = centres[index.saturating_sub(3)..index].iter().flatten();
        let is_stale = before.filter(|point| own.gain(point) > 0.0).count() >= 2;
        for point in points.iter_mut().filter(|point| point.arbitrage.is_none()) {
            let is_dear = later.as_ref().is_some_and(|later| later.gain(point) > 0.0);
            point.arbitrage = (is_stale || is_dear).then_some(Arbitrage::Calendar);
        }
        if !is_stale {
            later = Some(later.map_or(own.clone(), |later| later.with(&own)));
        }
    }
}
