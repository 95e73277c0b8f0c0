//! Which analyses a report holds, in the order of the page.

use volanalysis::covariance::Covariance;
use volanalysis::facts::Facts;
use volanalysis::portfolio::Portfolio;
use volanalysis::surface::FitSurface;
use volanalysis::{Assets, Compute, Present, Subject, WarningKind};
use volio::{Content, Dataset, OptionChains};

use super::glance::{self, Glance};
use super::{Found, Reporter};
use crate::Error;
use crate::analysis::{
    Calibrate, Describe, Distribution, Estimates, Forecast, Implied, Inspect, Jumps, Of, Profile,
    Realized, Scaling, Signature, SkewModel, Spectrum, Timescale,
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Topic {
    /// The key in the summary's JSON, and the anchor on the page.
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    /// Whether its finding is part of the summary's.
    pub(super) is_main: bool,
}

impl Topic {
    /// The `volkit` command that runs it alone.
    pub(super) fn command(&self) -> &'static str {
        match self.name {
            "tails" => "distribution",
            "multiscale" => "calibrate",
            name => name,
        }
    }
}

const fn topic(name: &'static str, title: &'static str, is_main: bool) -> Topic {
    Topic { name, title, is_main }
}

pub(super) type Job<'a> = (Topic, Box<dyn Fn() -> Result<Found, Error> + Send + Sync + 'a>);

/// The analyses that are to run on a subject.
struct Jobs<'a, S>(S, Vec<Job<'a>>);

impl<'a, S: Subject + Send + Sync + 'a> Jobs<'a, S> {
    fn add(&mut self, wanted: bool, topic: Topic, analysis: impl Compute<S> + Send + Sync + 'a) {
        self.add_with(wanted, topic, analysis, |_| Glance::default());
    }

    /// Adds an analysis whose result has something for the first screen.
    fn add_with<A: Compute<S> + Send + Sync + 'a>(
        &mut self,
        wanted: bool,
        topic: Topic,
        analysis: A,
        glance: fn(&A::Output) -> Glance,
    ) where
        A::Output: 'a,
    {
        let subject = self.0;
        let run = move || {
            let result = analysis.compute(subject)?;
            let mut flaws = result.warnings();
            flaws.retain(|warning| warning.kind() == WarningKind::Data);
            let flaws = flaws.into_iter().map(String::from).collect();
            Ok(Found {
                section: analysis.section_of(&result, subject)?,
                glance: glance(&result),
                flaws,
            })
        };
        if wanted {
            self.1.push((topic, Box::new(run)));
        }
    }
}

#[rustfmt::skip]
pub(super) fn for_series<'a>(data: &'a Dataset, &Reporter { seed, facts, .. }: &Reporter) -> Vec<Job<'a>> {
    let (returns, intraday) = (!matches!(data.content(), Content::Variances(_)), data.intraday().is_some());
    let of_returns = (!matches!(data.content(), Content::Raw(_))).then_some(Of::Returns);
    let mut jobs = Jobs(data, Vec::new());
    jobs.add_with(returns, topic("estimate", "Volatility now and in the past", true), Estimates::default(), glance::estimates);
    jobs.add(intraday, topic("realized", "Day by day", false), Realized::default());
    jobs.add_with(true, topic("forecast", "Forecast", true), Forecast::default().seed(seed), glance::forecast);
    jobs.add_with(true, topic("timescale", "How fast volatility reverts", true), Timescale::default().seed(seed), glance::reversion);
    jobs.add_with(true, topic("scaling", "Memory", true), Scaling::default().seed(seed), glance::memory);
    jobs.add(returns, topic("describe", "Returns", false), Describe::default().seed(seed));
    jobs.add_with(returns, topic("tails", "The tails of returns", true), Distribution::default().of(of_returns), glance::tails);
    jobs.add(of_returns.is_some(), topic("distribution", "The distribution of volatility", !returns), Distribution::default());
    jobs.add_with(facts, topic("facts", "Which models reproduce the facts", true), Facts::default().seed(seed), glance::facts);
    jobs.add(intraday, topic("profile", "Time of day", false), Profile::default());
    jobs.add(intraday, topic("signature", "Noise", false), Signature::default());
    jobs.add(intraday, topic("jumps", "Jumps", false), Jumps::default().seed(seed));
    jobs.add(intraday, topic("spectrum", "Spectrum", false), Spectrum::default());
    jobs.add(true, topic("inspect", "The data and its flaws", true), Inspect::default());
    jobs.1
}

#[rustfmt::skip]
pub(super) fn for_chains(chains: &OptionChains) -> Vec<Job<'_>> {
    let mut jobs = Jobs(chains, Vec::new());
    jobs.add_with(true, topic("surface", "The surface and its history", false), FitSurface::default(), glance::surface);
    for (topic, model) in [
        (topic("calibrate", "The skew on one time scale", true), SkewModel::Fast),
        (topic("multiscale", "The skew on two time scales", true), SkewModel::Multiscale),
    ] {
        let run = move || {
            let fits = Calibrate::default().model(model).compute(chains)?;
            fits.latest()?;
            Ok(Found { section: fits.section(), glance: glance::skew(&fits), flaws: Vec::new() })
        };
        jobs.1.push((topic, Box::new(run)));
    }
    let quotes = move || {
        let section = Implied::default().quotes_in_result(false).quotes_in_table(false).run(chains)?;
        Ok(Found { section, glance: Glance::default(), flaws: Vec::new() })
    };
    jobs.1.push((topic("implied", "The quotes", true), Box::new(quotes)));
    jobs.1
}

pub(super) fn for_assets(assets: &Assets, portfolio: Portfolio, seed: u64) -> Vec<Job<'_>> {
    let mut jobs = Jobs(assets, Vec::new());
    jobs.add_with(
        true,
        topic("portfolio", "The portfolio's risk", true),
        portfolio.seed(seed),
        glance::portfolio,
    );
    jobs.add(
        true,
        topic("covariance", "Volatilities and correlations", true),
        Covariance::default().seed(seed),
    );
    jobs.1
}
