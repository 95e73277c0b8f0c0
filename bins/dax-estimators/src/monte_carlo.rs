//! The paper's Brownian and Kac simulations: figure 2 and table 5.

use volcore::Moments;
use volnum::{Estimate, replicate, stats};
use volplot::{Axis, Figure, Panel, Series};
use volsim::{GeometricBrownian, Grid, Kac, Model};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Error, Table};

use crate::paper::{DAILY_VOLATILITY, DAYS, FAULTS, Row};

const PATHS: usize = 600;
const STEPS: usize = 1000;
const KAC_RATE: f64 = 50.0;
const KAC_SPEED: f64 = 5.0;

pub fn brownian() -> GeometricBrownian {
    GeometricBrownian::new(0.16).drift(0.2366)
}

fn kac() -> Kac {
    Kac::new(KAC_RATE, KAC_SPEED).volatility(0.23).drift(0.25025)
}

/// Adds the claims, and returns the simulations' rows of table 2.
pub fn add(context: &Context, outcome: &mut Outcome) -> Result<Vec<Row>, Error> {
    context.step("simulating Brownian and Kac paths");
    let (brownian_rows, brownian_panel) =
        run(context, outcome, &brownian(), ("gbm", "Brownian"), 0.005_062_01)?;
    let (kac_rows, kac_panel) = run(context, outcome, &kac(), ("kac", "Kac"), 0.004_515_55)?;
    let figure = Figure::new("Sample paths of both models (ours)")
        .caption("Brownian: σ = 0.16, μ = 0.2366. Kac: λ = 50, v = 5, σ = 0.23, μ = 0.25025, starting upward. Each path has 1000 steps.")
        .panel(brownian_panel)
        .panel(kac_panel);
    outcome.figure(2, &[], figure);
    outcome.note(FAULTS, "Its Brownian “daily volatility”, 0.00506, is 0.16/√1000: the deviation of one step. One day's is 0.16/√251 = 0.010099.");
    outcome.note(FAULTS, "Once the first direction is forgotten, the Kac position's change over a time h has the variance (v²/λ)(h − (1 − e^(−2λh))/(2λ)). With the paper's parameters that gives a deviation of 0.004297 over a day and 0.001131 over a step. Neither is its 0.00451555.");
    kac_limit(context, outcome)?;
    Ok(brownian_rows.into_iter().chain(kac_rows).collect())
}

fn run(
    context: &Context,
    outcome: &mut Outcome,
    model: &impl Model,
    (id, name): (&str, &str),
    paper: f64,
) -> Result<([Row; 2], Panel), Error> {
    let simulate = |steps: usize| {
        model.simulate_many(Grid::years(1.0, steps), context.seed(&format!("{id} {steps}")), PATHS)
    };
    let (by_day, by_step) = (simulate(DAYS)?, simulate(STEPS)?);
    let [daily, stepwise] = [&by_day, &by_step].map(|paths| {
        Estimate::of_mean(
            &paths.iter().map(|path| stats::std_dev(path.log_returns())).collect::<Vec<_>>(),
        )
    });
    outcome.claim(
        Claim::method(id, format!("The {name} simulation's daily volatility is {paper}."))
            .number(paper, daily)
            .unit(DAILY_VOLATILITY)
            .note(format!("Ours is the mean over {PATHS} paths of the deviation of daily returns. That of one step is {stepwise}.")),
    );
    let mut panel =
        Panel::new(Axis::linear("time (years)"), Axis::linear("price (start = 100)")).title(name);
    for (index, path) in by_step.iter().take(4).enumerate() {
        let time = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
        panel = panel.series(
            Series::line(format!("path {}", index + 1), time, path.prices(100.0)?).unlisted(),
        );
    }
    let rows = [
        Row { name: format!("simulated {name}, a day"), ours: daily, paper: Some(paper) },
        Row { name: format!("simulated {name}, a step"), ours: stepwise, paper: None },
    ];
    Ok((rows, panel))
}

fn kac_limit(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    const BATCHES: usize = 40;
    const LENGTH: usize = 500;
    let diffusion = KAC_SPEED * KAC_SPEED / KAC_RATE;
    let columns = ["rate", "variance_over_brownian", "excess_kurtosis", "autocorrelation"];
    let mut table =
        Table::new("Daily changes of the Kac position as λ grows, with v²/λ = 0.5", columns);
    let mut last = [Estimate::exact(0.0); 3];
    for rate in [50.0, 400.0, 3200.0, 25_600.0, 204_800.0] {
        let model = Kac::new(rate, (diffusion * rate).sqrt()).random_start();
        let grid = Grid::days(LENGTH, 1).periods_per_year(DAYS as f64);
        let batches = replicate(context.seed(&format!("limit {rate}")), BATCHES, |_, rng| {
            let path = model.simulate(grid, rng)?;
            let (changes, moments) = (path.log_returns(), Moments::of(path.log_returns())?);
            let variance = moments.variance() / (diffusion * grid.step_years());
            Ok([
                variance,
                moments.adjusted_excess_kurtosis(),
                stats::correlation(&changes[1..], &changes[..LENGTH - 1]),
            ])
        });
        let batches = batches.into_iter().collect::<Result<Vec<_>, Error>>()?;
        last = [0, 1, 2]
            .map(|i| Estimate::of_mean(&batches.iter().map(|batch| batch[i]).collect::<Vec<_>>()));
        table.push(std::iter::once(rate.into()).chain(last.map(Into::into)));
    }
    outcome.table(5, &[], table);
    let [variance, kurtosis, autocorrelation] = last;
    outcome.claim(
        Claim::method(
            "kac-limit",
            "The Kac process tends to Brownian motion as λ grows with v²/λ fixed.",
        )
        .between(
            "the variance of daily changes at λ = 204,800, over Brownian motion's,",
            variance,
            [0.95, 1.05],
        )
        .and_between("their excess kurtosis", kurtosis, [-0.2, 0.2])
        .and_between("their autocorrelation", autocorrelation, [-0.05, 0.05])
        .unit("times the variance of Brownian motion")
        .note("Table 5 shows the approach."),
    );
    Ok(())
}
