//! Volatility and noise, told apart by a two-hour filter: figure 5.

use volcore::{Moments, running_mean};
use voldist::Histogram;
use volnum::{Bootstrap, Estimate, replicate, special, stats};
use volplot::{Axis, Figure, Panel, Series};
use volstudy::Error;
use volstudy::study::{Claim, Context, Outcome};

use crate::period::Period;
use crate::sample::Sample;

/// Two hours of five-minute fluctuations.
const WINDOW: usize = 24;
const RUNS: usize = 40;

struct Components {
    /// The local root mean square `f(Y) g`.
    volatility: Vec<f64>,
    /// `ε`, the middle fluctuation over that.
    noise: Vec<f64>,
}

fn split(sample: &Sample) -> Result<Components, Error> {
    let squares: Vec<f64> = sample.values.iter().map(|d| d * d).collect();
    let local = running_mean(&squares, WINDOW)?
        .into_iter()
        .map(f64::sqrt)
        .zip(&sample.values[WINDOW / 2..]);
    let (volatility, noise) =
        local.filter(|(size, _)| *size > 0.0).map(|(size, d)| (size, d / size)).unzip();
    Ok(Components { volatility, noise })
}

pub fn add(context: &Context, outcome: &mut Outcome, period: &Period) -> Result<Claim, Error> {
    let (sample, model) = (&period.sample, period.calibrated());
    let real = split(sample)?;
    let simulated = replicate(context.seed("components"), RUNS, |_, rng| {
        split(&Sample::simulate(&model, sample.days(), sample.per_day, rng)?)
    });
    let simulated = simulated.into_iter().collect::<Result<Vec<_>, _>>()?;

    let top = stats::quantile(&real.volatility, 0.995);
    let mut figure = Figure::new("Histograms of volatility and noise").caption(
        "The volatility f(Y)g is the root mean square of D over two hours, and ε is D over it. The top 0.5% of the prices' \
         volatilities are off the axis. The simulation has the parameters fitted here.",
    );
    for (name, Components { volatility, noise }) in
        [("Prices", &real), ("Simulated", &simulated[0])]
    {
        let bars = |histogram: Histogram| {
            Series::bars("histogram", histogram.centres(), histogram.densities())
        };
        let normal = Series::curve(
            "normal law",
            (-90..=90).map(|i| f64::from(i) / 20.0),
            special::normal_pdf,
        );
        let sizes = Panel::new(Axis::linear("f(Y)g (annual volatility)"), Axis::linear("density"))
            .series(bars(Histogram::between(volatility, 50, 0.0, top)?));
        let shocks = Panel::new(Axis::linear("ε"), Axis::log("density").range(1e-4, 1.0))
            .series(bars(Histogram::between(noise, 45, -4.5, 4.5)?))
            .series(normal);
        figure = figure
            .panel(sizes.title(format!("{name}: volatility")))
            .panel(shocks.title(format!("{name}: noise")));
    }
    outcome.figure(5, &[&period.input], figure);

    let excess = |noise: &[f64]| Moments::of(noise).ok().map(|m| m.excess_kurtosis());
    let ours = Bootstrap::default()
        .block(sample.per_day)
        .seed(context.seed("noise"))
        .estimate(&real.noise, excess)?;
    let model = Estimate::of_mean(
        &simulated.iter().filter_map(|run| excess(&run.noise)).collect::<Vec<_>>(),
    );
    Ok(Claim::market(
        "noise-tails",
        "The noise ε has somewhat fatter tails than the simulated ε.",
        &period.input,
    )
    .above(
        &format!("its kurtosis (by a bootstrap of days) less that of {RUNS} simulated years"),
        ours.minus(&model),
        0.0,
    )
    .no_effect("normal noise", 0.0)
    .unit("kurtosis beyond the model's"))
}
