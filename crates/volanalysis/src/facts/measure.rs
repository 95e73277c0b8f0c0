//! The six facts, and the one measurement that the data and every simulated path go through.

use volcore::{Moments, clustering};
use volnum::stats;
use volscale::{Dfa, MultifractalDfa, RoughnessPlan};

use super::sample::Sample;
use crate::Error;

/// A stylised fact, which one number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fact {
    /// The skewness of log volatility, which is near zero if volatility is log-normal.
    VolatilityLaw,
    /// The DFA exponent of the absolute returns, which is ½ without memory.
    Memory,
    /// The excess kurtosis of the returns.
    Tails,
    /// The correlation of a week's return with the next week's volatility; on intraday returns, of
    /// a day's with the next day's.
    Leverage,
    /// The Hurst exponent of log volatility, as [`volscale::Roughness`] measures it.
    Roughness,
    /// `h(−4) − h(4)` in the multifractal DFA of the returns.
    MultifractalWidth,
}

pub(super) struct Measurement {
    block: usize,
    leverage_window: usize,
    dfa: Dfa,
    /// `None` if the series is too short.
    roughness: Option<RoughnessPlan>,
}

impl Measurement {
    pub(super) fn new(sample: &Sample) -> Self {
        let (block, count) = (sample.block(), sample.count());
        Self {
            block,
            leverage_window: if sample.slots() == 1 { block } else { sample.slots() },
            // These are the default scales, which would refuse a year of 252 days.
            dfa: Dfa::default().scales(stats::log_spaced(16, count / 8, 20)).resamples(0),
            roughness: RoughnessPlan::new(count / block),
        }
    }

    /// Each fact of returns from [`Sample::prepare`], always in the same order. The roughness is
    /// `None` if the sample is too short, and any other is finite.
    pub(super) fn facts(&self, returns: &[f64]) -> Result<[(Fact, Option<f64>); 6], Error> {
        let logs = clustering::log_volatility(returns, self.block);
        let sizes: Vec<f64> = returns.iter().map(|r| r.abs()).collect();
        let tails = Moments::of(returns)?.excess_kurtosis();
        let multifractal = MultifractalDfa::new(self.dfa.clone()).moments([-4.0, 4.0]);
        let roughness = self.roughness.as_ref().map(|plan| plan.exponent(&logs)).transpose()?;
        let facts = [
            (Fact::VolatilityLaw, Some(Moments::of(&logs)?.skewness())),
            (Fact::Memory, Some(self.dfa.fit(&sizes)?.exponent().value())),
            (Fact::Tails, Some(tails)),
            (Fact::Leverage, Some(clustering::leverage(returns, self.leverage_window)?)),
            (Fact::Roughness, roughness),
            (Fact::MultifractalWidth, Some(multifractal.fit(returns)?.width().value())),
        ];
        match facts.iter().filter_map(|(_, value)| *value).all(f64::is_finite) {
            true => Ok(facts),
            false => Err(Error::unsuitable("the returns vary too little to measure the facts")),
        }
    }
}
