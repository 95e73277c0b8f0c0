//! Which analyses a report holds, in the order of the page.

use volio::{Content, Dataset};

use crate::analysis::{
    Analysis, Describe, Distribution, Estimates, Forecast, Inspect, Jumps, Of, Profile, Realized,
    Scaling, Signature, Spectrum, Timescale,
};
use crate::{Error, Section};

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

type Job = (Topic, Box<dyn Fn(&Dataset) -> Result<Section, Error> + Send + Sync>);

fn job(topic: Topic, analysis: impl Analysis + Send + Sync + 'static) -> Job {
    (topic, Box::new(move |data| analysis.run(data)))
}

pub(super) fn for_series(data: &Dataset, seed: u64) -> Vec<Job> {
    let has_returns = !matches!(data.content(), Content::Variances(_));
    let of_returns = (!matches!(data.content(), Content::Raw(_))).then_some(Of::Returns);
    let mut jobs = Vec::new();
    if has_returns {
        jobs.push(job(
            topic("estimate", "Volatility now and in the past", Some("Volatility")),
            Estimates::default(),
        ));
    }
    if data.intraday().is_some() {
        jobs.push(job(topic("realized", "Day by day", None), Realized::default()));
    }
    jobs.extend([
        job(topic("forecast", "Forecast", Some("Forecast")), Forecast::default().seed(seed)),
        job(
            topic("timescale", "How fast volatility reverts", Some("Reversion")),
            Timescale::default(),
        ),
        job(topic("scaling", "Memory", Some("Memory")), Scaling::default().seed(seed)),
    ]);
    if has_returns {
        jobs.extend([
            job(topic("describe", "Returns", None), Describe::default().seed(seed)),
            job(
                topic("tails", "The tails of returns", Some("Tails")),
                Distribution::default().of(of_returns),
            ),
        ]);
    }
    if of_returns.is_some() {
        let headline = (!has_returns).then_some("Tails");
        jobs.push(job(
            topic("distribution", "The distribution of volatility", headline),
            Distribution::default(),
        ));
    }
    if data.intraday().is_some() {
        jobs.extend([
            job(topic("profile", "Time of day", None), Profile::default()),
            job(topic("signature", "Noise", None), Signature::default()),
            job(topic("jumps", "Jumps", None), Jumps::default().seed(seed)),
            job(topic("spectrum", "Spectrum", None), Spectrum::default()),
        ]);
    }
    jobs.push(job(topic("inspect", "The data and its flaws", Some("Data")), Inspect::default()));
    jobs
}
