//! Each estimator's bias and spread on simulated days: figure 3.

use jiff::civil::date;
use volcore::{Bar, DailySeries, DailyVolatility, Estimator, RealizedMethod, weekdays};
use volnum::{Estimate, Stream, replicate, stats};
use volplot::{Axis, Figure, Panel};
use volsim::{GeometricBrownian, Grid, Model};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Error, plots};

const BATCHES: usize = 50;
const LENGTH: usize = 2000;
const STEPS: usize = 78;
const VOLATILITY: f64 = 0.16;
const NAMES: [&str; 4] = ["close", "Parkinson", "Garman–Klass", "realized"];

/// The mean and variance of an estimator's one-day variance, in units of the true one.
#[derive(Clone, Copy)]
struct Accuracy {
    mean: f64,
    variance: f64,
}

/// One run of days. Each array is in the order of [`NAMES`].
struct Batch {
    /// With the true highs and lows.
    continuous: [Accuracy; 4],
    /// With the highs and lows of 78 prices a day.
    sampled: [Accuracy; 4],
}

fn batch(rng: &mut Stream) -> Result<Batch, Error> {
    let grid = Grid::days(LENGTH, STEPS);
    let truth = VOLATILITY * VOLATILITY * grid.step_years() * STEPS as f64;
    let model = GeometricBrownian::new(VOLATILITY).drift(0.5 * VOLATILITY * VOLATILITY);
    let exact = model.simulate(Grid::days(LENGTH, 1), rng)?.bars(100.0, 1, rng)?;
    let exact = exact.iter().map(|bar| Bar::new(bar.open(), bar.high(), bar.low(), bar.close()));
    let path = model.simulate(grid, rng)?;
    let prices = path.prices(100.0)?;
    let sampled = prices.windows(STEPS + 1).step_by(STEPS).map(|day| {
        let (low, high) = day
            .iter()
            .fold((day[0], day[0]), |(low, high), price| (price.min(low), price.max(high)));
        Bar::new(day[0], high, low, day[STEPS])
    });
    let realized = path
        .log_returns()
        .chunks(STEPS)
        .map(|day| Ok(RealizedMethod::Plain.variance(day, 1)?.value()));
    let realized = realized.collect::<Result<Vec<_>, Error>>()?;
    let summarise = |bars: Vec<Bar>| {
        let series = DailySeries::from_bars(weekdays(date(2000, 1, 3), LENGTH), &bars)?;
        let each = |estimator| {
            DailyVolatility::new(estimator).each_day(&series).into_iter().flatten().collect()
        };
        let all = [
            each(Estimator::CloseToClose),
            each(Estimator::Parkinson),
            each(Estimator::GarmanKlass),
            realized.clone(),
        ];
        Ok::<_, Error>(all.map(|days: Vec<f64>| Accuracy {
            mean: stats::mean(&days) / truth,
            variance: stats::variance(&days) / (truth * truth),
        }))
    };
    Ok(Batch {
        continuous: summarise(exact.collect::<Result<_, _>>()?)?,
        sampled: summarise(sampled.collect::<Result<_, _>>()?)?,
    })
}

/// Returns the efficiency of close-to-close, Parkinson and Garman–Klass.
pub fn add(context: &Context, outcome: &mut Outcome) -> Result<[Estimate; 3], Error> {
    context.step("simulating days");
    let batches = replicate(context.seed("efficiency"), BATCHES, |_, rng| batch(rng))
        .into_iter()
        .collect::<Result<Vec<_>, _>>()?;
    let mean_of = |value: &dyn Fn(&Batch) -> f64| {
        Estimate::of_mean(&batches.iter().map(value).collect::<Vec<_>>())
    };
    let panel = |title: &str, label: &str, value: fn(Accuracy) -> f64| {
        let points = |name: &str, kind: fn(&Batch) -> [Accuracy; 4], count: usize, offset: f64| {
            let estimates: Vec<Estimate> =
                (0..count).map(|i| mean_of(&|batch| value(kind(batch)[i]))).collect();
            plots::error_bars(name, (0..count).map(|i| i as f64 + offset), &estimates, 100.0)
        };
        Panel::new(Axis::categories("estimator", NAMES), Axis::linear(label))
            .title(title)
            .series(points("continuous trading", |batch| batch.continuous, 3, -0.08))
            .series(points("78 prices a day", |batch| batch.sampled, 4, 0.08))
            .horizontal("", 0.0)
    };
    let figure = Figure::new("Bias and spread of one day's variance (ours)")
        .caption(format!(
            "{} days of Brownian motion without drift or nights, with 95% intervals.",
            BATCHES * LENGTH
        ))
        .panel(panel("Bias on simulated days", "bias (% of true variance)", |found| {
            found.mean - 1.0
        }))
        .panel(panel("Spread on simulated days", "deviation (% of true variance)", |found| {
            found.variance.sqrt()
        }));
    outcome.figure(3, &[], figure);

    let efficiencies = [0, 1, 2]
        .map(|i| mean_of(&|batch| batch.continuous[0].variance / batch.continuous[i].variance));
    let [_, parkinson, garman_klass] = efficiencies;
    let text =
        "Parkinson is about 5 times as efficient as close-to-close, and Garman–Klass over 7 times.";
    outcome.claim(
        Claim::method("efficiency-order", text)
            .paper(5.0)
            .between(
                "Parkinson's efficiency, as a ratio of the estimators' variances,",
                parkinson,
                [4.5, 5.5],
            )
            .and_between("Garman–Klass's", garman_klass, [7.0, f64::INFINITY])
            .unit("times the efficiency of close-to-close"),
    );
    Ok(efficiencies)
}
