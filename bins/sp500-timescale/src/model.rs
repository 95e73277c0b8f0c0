//! The recipe on the paper's own model: figures 2, 10 and 11, and table 2.

use voldist::Histogram;
use volnum::{Bootstrap, Estimate, replicate, stats, stream};
use volplot::{Axis, Figure, Panel, Series};
use volsim::ExpOu;
use volspec::{Recipe, Whittle};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

use crate::drawing;
use crate::period::{DAYS_UNIT, LONGEST_LAGS, Period};
use crate::sample::{DAYS, METHOD, PER_DAY, Sample, paper_model};

/// A change of the mean estimate by less than this share counts as none.
const NEGLIGIBLE: f64 = 0.1;

pub fn add(context: &Context, outcome: &mut Outcome, periods: &[Period]) -> Result<(), Error> {
    correlation(context, outcome)?;
    distribution(context, outcome)?;
    slow_factor(context, outcome)?;
    median_filter(context, outcome)?;
    longest_lag(context, outcome, periods)
}

/// `measure` of each of `runs` simulated years. One seed gives every model the same shocks.
fn years<T: Send>(
    seed: u64,
    model: &ExpOu,
    runs: usize,
    measure: impl Fn(&Sample) -> T + Sync,
) -> Result<Vec<T>, Error> {
    replicate(seed, runs, |_, rng| Ok(measure(&Sample::simulate(model, DAYS, PER_DAY, rng)?)))
        .into_iter()
        .collect()
}

/// σ̄, ν and 1/α by the recipe; `None` where the variogram does not rise.
fn parameters(sample: &Sample) -> Option<[f64; 3]> {
    let factor = sample.recipe().fit_variogram(&sample.values).ok()?.factor();
    Some([sample.volatility(), factor.nu().value(), factor.days().value()])
}

type Runs = Vec<Option<[f64; 3]>>;

/// How far one parameter's mean moves from `base` to `other`, as a share, over paired runs.
fn change(base: &Runs, other: &Runs, parameter: usize) -> Estimate {
    let pairs = base
        .iter()
        .zip(other)
        .filter_map(|(a, b)| Some((a.as_ref()?[parameter], b.as_ref()?[parameter])));
    let (before, moves): (Vec<f64>, Vec<f64>) = pairs.map(|(a, b)| (a, b - a)).unzip();
    Estimate::of_mean(&moves).scaled(stats::mean(&before).recip())
}

/// Holds if every change is negligible. Ours is the one that reaches furthest.
fn unmoved(claim: Claim, changes: &[Estimate], what: &str) -> Claim {
    let reach = |change: &Estimate| change.low().abs().max(change.high().abs());
    let worst = changes
        .iter()
        .fold(changes[0], |worst, each| if reach(each) > reach(&worst) { *each } else { worst });
    let quantity = format!("the largest relative change in {what}");
    claim.between(&quantity, worst, [-NEGLIGIBLE, NEGLIGIBLE]).unit("relative change")
}

fn correlation(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    const RHOS: [f64; 5] = [0.0, -0.2, -0.4, -0.6, -0.8];
    const RUNS: usize = 300;
    context.step("varying ρ");
    let run = |rho: &f64| years(context.seed("rho"), &paper_model(1.5).rho(*rho), RUNS, parameters);
    let runs = RHOS.iter().map(run).collect::<Result<Vec<Runs>, _>>()?;
    let panel = |(parameter, (label, truth)): (usize, (&str, f64))| {
        let mean = |runs: &Runs| {
            Estimate::of_mean(&runs.iter().flatten().map(|run| run[parameter]).collect::<Vec<_>>())
        };
        let means: Vec<Estimate> = runs.iter().map(mean).collect();
        Panel::new(
            Axis::linear("correlation ρ"),
            Axis::linear(label).range(0.0, 1.25 * truth.max(means[0].high())),
        )
        .series(plots::error_bars("mean estimate, 95% interval", RHOS, &means, 1.0))
        .horizontal("true value", truth)
    };
    let labels = [("σ̄ (annual volatility)", 0.07), ("ν", 0.26), ("1/α (days)", 1.5)];
    let figure = Figure::new("Sensitivity of the estimates to ρ")
        .caption(format!("The recipe on {RUNS} years of the paper's model for each ρ. The envelope raises σ̄ by 2.6%."))
        .all_panels(labels.into_iter().enumerate().map(panel));
    outcome.figure(2, &[], figure);
    let changes: Vec<Estimate> =
        runs[1..].iter().flat_map(|other| [0, 1, 2].map(|i| change(&runs[0], other, i))).collect();
    let claim = Claim::method(
        "rho-insensitive",
        "The estimates of σ̄, ν and α do not move with ρ in [−0.8, 0].",
    );
    outcome.claim(unmoved(claim, &changes, "each mean estimate from its value at ρ = 0"));
    Ok(())
}

fn distribution(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    const RUNS: usize = 400;
    context.step("simulating the estimator's distribution");
    let both = |sample: &Sample| {
        let whittle = Whittle::default().factors(1).fit(sample.by_day().view()).ok();
        (parameters(sample).map(|found| found[2]), whittle.map(|fit| fit.fast().days().value()))
    };
    let runs = years(context.seed("distribution"), &paper_model(1.0), RUNS, both)?;
    let recipe: Vec<f64> = runs.iter().filter_map(|(recipe, _)| *recipe).collect();
    let whittle: Vec<f64> = runs.iter().filter_map(|(_, whittle)| *whittle).collect();
    let mut panel = Panel::new(Axis::linear("estimate of 1/α (days)"), Axis::linear("density"))
        .vertical("true value", 1.0);
    for (name, estimates) in [("the recipe", &recipe), ("Whittle's likelihood (ours)", &whittle)] {
        let histogram = Histogram::between(estimates, 36, 0.0, 3.0)?;
        let name = format!(
            "{name}: mean {:.2}, deviation {:.2}",
            stats::mean(estimates),
            stats::std_dev(estimates)
        );
        panel = panel.series(Series::bars(name, histogram.centres(), histogram.densities()));
    }
    let caption = format!(
        "{RUNS} years of the paper's model with a true 1 day. Unlike the paper's figure, the bias is left in. The recipe gave a value for {} of them.",
        recipe.len()
    );
    outcome.figure(
        10,
        &[],
        Figure::new("The estimator's distribution").caption(caption).panel(panel),
    );

    let spread = Bootstrap::default()
        .block(1)
        .seed(context.seed("spread"))
        .estimate(&recipe, |runs| Some(stats::std_dev(runs)))?;
    outcome.claim(
        Claim::method(
            "estimator-sd",
            "For a true 1 day, the estimator's standard deviation is 0.4 days.",
        )
        .number(0.4, spread)
        .unit(DAYS_UNIT),
    );
    let bias = Estimate::of_mean(&recipe).minus(&Estimate::exact(1.0));
    outcome.claim(Claim::method("estimator-bias", "For a true 1 day, its bias is −0.2 days.").number(-0.2, bias).unit(DAYS_UNIT).note(
        "The recipe takes the first day's mean as the floor, though the curve has risen by then. That lowers ν and lengthens the time scale.",
    ));
    Ok(())
}

fn slow_factor(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("adding a slow factor");
    let run = |model: ExpOu| years(context.seed("slow"), &model, 300, parameters);
    let base = run(paper_model(1.5))?;
    let changes = [
        change(&base, &run(paper_model(1.5).slow(60.0, 0.3))?, 2),
        change(&base, &run(paper_model(1.5).slow(DAYS as f64, 0.3))?, 2),
    ];
    let claim = Claim::method(
        "slow-scale-harmless",
        "A slow factor does not disturb the estimate of the fast time scale.",
    );
    let [two_months, year] = changes.map(words::percent_with_interval);
    outcome.claim(
        unmoved(claim, &changes, "the mean 1/α, on adding a factor with ν = 0.3 and a time scale of 60 days or of a year,")
            .note(format!("At 60 days the change is {two_months}, and at a year {year}.")),
    );
    Ok(())
}

fn median_filter(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    let mut panel = drawing::spectrum_axes("");
    for (name, days, window) in [
        ("1.5 days, no filter", 1.5, 1),
        ("1.5 days, median filter", 1.5, 10),
        ("one year, median filter", DAYS as f64, 10),
    ] {
        let sample = Sample::simulate(
            &paper_model(days),
            DAYS,
            PER_DAY,
            &mut stream(context.seed("filter"), 0),
        )?;
        let fit = sample.recipe().median_window(window).fit_spectrum(&sample.values)?;
        panel = panel.series(drawing::spectrum_line(name, fit.spectrum(), false));
    }
    let figure = Figure::new("The median filter's effect on the spectrum")
        .caption("One year of the paper's model, with the time scale named in the legend.");
    outcome.figure(11, &[], figure.panel(panel));
    Ok(())
}

fn longest_lag(context: &Context, outcome: &mut Outcome, periods: &[Period]) -> Result<(), Error> {
    const RUNS: usize = 150;
    context.step("varying the longest lag");
    let runs = years(context.seed("lags"), &paper_model(1.0), RUNS, |sample| {
        let fit = |days| Recipe::new(PER_DAY).max_lag_days(days).fit_variogram(&sample.values).ok();
        LONGEST_LAGS.map(|days| Some(fit(days)?.factor().days().value())).collect::<Vec<_>>()
    })?;
    let columns = [
        "longest_lag_days",
        "first_period",
        "second_period",
        "simulated_bias",
        "simulated_deviation",
    ];
    let mut table = Table::new("The time scale in days, by the variogram's longest lag", columns);
    let of_prices: Vec<_> = periods.iter().map(Period::by_longest_lag).collect();
    for (index, days) in LONGEST_LAGS.enumerate() {
        let found: Vec<f64> = runs.iter().filter_map(|run| run[index]).collect();
        let bias = Estimate::of_mean(&found).minus(&Estimate::exact(1.0));
        let [first, second] =
            [0, 1].map(|period| Cell::from(of_prices.get(period).and_then(|column| column[index])));
        table.push([days.into(), first, second, bias.into(), stats::std_dev(&found).into()]);
    }
    outcome.table(2, &periods.iter().map(|period| &period.input).collect::<Vec<_>>(), table);
    outcome.note(METHOD, format!(
        "The variogram's floor is its mean over the first day's lags, and its plateau the mean over the last day's. Claims are judged with lags up to 5 days. \
         Table 2 shows that the answer grows with the longest lag, on prices and on {RUNS} simulated years with a true 1 day."
    ));
    Ok(())
}
