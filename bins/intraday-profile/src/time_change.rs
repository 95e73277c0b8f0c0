//! Linearly changing volatility, built in two ways: figures 1 and 2.

use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, Series};
use volsim::{Grid, LinearVolatility, Model};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Error, plots};

/// σ(t) = START + SLOPE t on (0, 1).
const START: f64 = 1.0;
const SLOPE: f64 = -1.0;
const STEPS: usize = 400;
const PATHS: usize = 5000;

/// The note's clock.
fn clock(t: f64) -> f64 {
    START * START * t + START * SLOPE * t * t + SLOPE * SLOPE * t.powi(3) / 3.0
}

type Paths = Vec<Vec<f64>>;

fn mean_of(paths: &Paths, statistic: impl Fn(&[f64]) -> f64) -> Estimate {
    Estimate::of_mean(&paths.iter().map(|path| statistic(path)).collect::<Vec<_>>())
}

pub fn add(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("simulating changing volatility");
    let simulate = |model: LinearVolatility, part: &str| -> Result<Paths, Error> {
        let paths = model.simulate_many(Grid::years(1.0, STEPS), context.seed(part), PATHS)?;
        Ok(paths.iter().map(|path| path.log_prices()).collect())
    };
    let model = LinearVolatility::new(START, SLOPE);
    let (stepped, changed) =
        (simulate(model, "steps")?, simulate(model.by_time_change(), "time change")?);
    let by_steps = format!("Each of {STEPS} steps takes the volatility at its midpoint.");
    outcome.figure(1, &[], figure("σ(t) = 1 − t, by steps", &by_steps, &stepped));
    let by_clock = "A standard Brownian motion is read on the clock D(t) = σ₀²t + σ₀mt² + m²t³/3.";
    outcome.figure(2, &[], figure("σ(t) = 1 − t, by a time change", by_clock, &changed));

    let statistics: [fn(&[f64]) -> f64; 5] = [
        |path| path[STEPS / 4].powi(2),
        |path| (path[STEPS] - path[STEPS / 2]).powi(2),
        |path| path[STEPS / 4] * path[STEPS],
        |path| path[STEPS].powi(4),
        |path| stats::quantile(path, 1.0),
    ];
    let gap = |statistic| mean_of(&stepped, statistic).minus(&mean_of(&changed, statistic));
    let worst = statistics
        .map(gap)
        .iter()
        .map(|gap| gap.value().abs() / gap.std_error())
        .fold(0.0, f64::max);
    outcome.claim(Claim::method("time-change", "Stepping and the time change give the same law.").rule(
        Estimate::exact(worst),
        format!(
            "Over {PATHS} paths of each, the means of R(¼)², (R(1) − R(½))², R(¼)R(1), R(1)⁴ and the maximum \
             all agree within 3.1 standard errors (1% for the five together). Ours is the largest gap."
        ),
        worst < 3.1,
    ).unit("standard errors"));

    let formula = (START + SLOPE / 2.0).powi(2) + SLOPE * SLOPE / 12.0;
    outcome.claim(
        Claim::method("midpoint", "A slot's variance is l[(σ₀ + ml/2)² + (ml)²/12].")
            .number_with_error(formula, 0.0, mean_of(&stepped, |path| path[STEPS].powi(2)))
            .unit("the variance of the log price")
            .note("The slot is the whole of figure 1, where the midpoint alone would give 0.25."),
    );
    Ok(())
}

fn figure(title: &str, method: &str, paths: &Paths) -> Figure {
    let time = |step: usize| step as f64 / STEPS as f64;
    let path = |(index, path): (usize, &Vec<f64>)| {
        Series::line(format!("path {}", index + 1), (0..=STEPS).map(time), path.iter().copied())
            .unlisted()
    };
    let samples =
        Panel::new(Axis::linear("time t (fraction of the day)"), Axis::linear("log price R(t)"))
            .title("Seven paths")
            .all_series(paths.iter().take(7).enumerate().map(path));
    let steps = || (STEPS / 20..=STEPS).step_by(STEPS / 20);
    let variances: Vec<Estimate> =
        steps().map(|step| mean_of(paths, |path| path[step].powi(2))).collect();
    let spread =
        Panel::new(Axis::linear("time t (fraction of the day)"), Axis::linear("variance of R(t)"))
            .title(format!("Variance over {PATHS} paths"))
            .series(plots::error_bars(
                "simulated, with 95% intervals",
                steps().map(time),
                &variances,
                1.0,
            ))
            .series(Series::curve("D(t)", (0..=100).map(|i| f64::from(i) / 100.0), clock));
    Figure::new(title).caption(method).panel(samples).panel(spread)
}
