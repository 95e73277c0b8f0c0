//! Which analyses a report holds, in the order of the page.

use volanalysis::Compute;
use volcore::Estimator;
use volio::{Content, Dataset};

use super::Numbers;
use super::comparison::Headline;
use crate::analysis::{
    Describe, Distribution, Estimates, Forecast, Inspect, Jumps, Of, Profile, Realized, Scaling,
    Signature, Spectrum, Timescale,
};
use crate::{Cell, Error, Section};

#[derive(Clone, Copy, Debug)]
pub(super) struct Topic {
    /// The key in the summary's JSON, and the anchor on the page.
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    /// Its label among the findings that open the page, if it stands there.
    pub(super) headline: Option<&'static str>,
}

const fn topic(name: &'static str, title: &'static str, headline: Option<&'static str>) -> Topic {
    Topic { name, title, headline }
}

pub(super) const CHAIN: [Topic; 3] = [
    topic("calibrate", "The skew on one time scale", Some("Skew")),
    topic("multiscale", "The skew on two time scales", Some("With a slow factor")),
    topic("implied", "The quotes", Some("Data")),
];

type Job<'a> = (Topic, Box<dyn Fn() -> Result<(Section, Numbers), Error> + Send + Sync + 'a>);

/// The analyses that are to run on some data.
struct Jobs<'a>(&'a Dataset, Vec<Job<'a>>);

impl<'a> Jobs<'a> {
    fn add(
        &mut self,
        wanted: bool,
        topic: Topic,
        analysis: impl Compute<&'a Dataset> + Send + Sync + 'a,
    ) {
        self.add_with(wanted, topic, analysis, |_| Vec::new());
    }

    /// Adds an analysis whose result has some of the headline `numbers`.
    fn add_with<A: Compute<&'a Dataset> + Send + Sync + 'a>(
        &mut self,
        wanted: bool,
        topic: Topic,
        analysis: A,
        numbers: fn(&A::Output) -> Numbers,
    ) {
        let data = self.0;
        let run = move || {
            let result = analysis.compute(data)?;
            Ok((analysis.section_of(&result, data)?, numbers(&result)))
        };
        if wanted {
            self.1.push((topic, Box::new(run)));
        }
    }
}

#[rustfmt::skip]
pub(super) fn for_series(data: &Dataset, seed: u64) -> Vec<Job<'_>> {
    let (returns, intraday) = (!matches!(data.content(), Content::Variances(_)), data.intraday().is_some());
    let of_returns = (!matches!(data.content(), Content::Raw(_))).then_some(Of::Returns);
    let mut jobs = Jobs(data, Vec::new());
    jobs.add_with(returns, topic("estimate", "Volatility now and in the past", Some("Volatility")), Estimates::default(), |found| {
        let overall = found.long_run().get(Estimator::CloseToClose);
        vec![(Headline::Now, Cell::percent(found.now())), (Headline::Overall, Cell::percent(overall))]
    });
    jobs.add(intraday, topic("realized", "Day by day", None), Realized::default());
    jobs.add_with(true, topic("forecast", "Forecast", Some("Forecast")), Forecast::default().seed(seed), |found| {
        vec![(Headline::NextDay, Cell::percent(found.forecasts()[0].volatility()))]
    });
    jobs.add_with(true, topic("timescale", "How fast volatility reverts", Some("Reversion")), Timescale::default(), |found| {
        vec![(Headline::FastDays, found.fast_days().into())]
    });
    jobs.add_with(true, topic("scaling", "Memory", Some("Memory")), Scaling::default().seed(seed), |found| {
        vec![(Headline::Memory, found.exponent().exponent().into())]
    });
    jobs.add(returns, topic("describe", "Returns", None), Describe::default().seed(seed));
    jobs.add_with(returns, topic("tails", "The tails of returns", Some("Tails")), Distribution::default().of(of_returns), |found| {
        vec![(Headline::Tail, found.hill().map(|hill| hill.exponent()).into())]
    });
    jobs.add(of_returns.is_some(), topic("distribution", "The distribution of volatility", (!returns).then_some("Tails")), Distribution::default());
    jobs.add(intraday, topic("profile", "Time of day", None), Profile::default());
    jobs.add(intraday, topic("signature", "Noise", None), Signature::default());
    jobs.add(intraday, topic("jumps", "Jumps", None), Jumps::default().seed(seed));
    jobs.add(intraday, topic("spectrum", "Spectrum", None), Spectrum::default());
    jobs.add(true, topic("inspect", "The data and its flaws", Some("Data")), Inspect::default());
    jobs.1
}
