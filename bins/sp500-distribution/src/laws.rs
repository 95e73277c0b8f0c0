//! Figure 2: the distribution of `v_T`.

use voldist::{Empirical, Family, Histogram, Law, LawFit, MaximumLikelihood};
use volnum::{Bootstrap, stats};
use volplot::{Axis, Figure, Panel, Series};
use volstudy::study::{CONSTANT_VOLATILITY, Claim, Context, Outcome};
use volstudy::{Error, Table, words};

use crate::data::{HalfHours, STEP_MINUTES, volatility};

/// The windows `T` of the collapse, in minutes.
const WINDOWS: [usize; 4] = [120, 300, 600, 2100];
/// The window at which the two laws are compared.
const COMPARED: usize = 300;
/// Two scaled distribution functions count as one curve if they are nowhere further apart.
const COLLAPSE_GAP: f64 = 0.05;

/// Resamples blocks of a twelfth of `length` items, which keeps most of volatility's memory.
fn blocks(length: usize, seed: u64) -> Bootstrap {
    Bootstrap::default().block(length / 12).resamples(200).seed(seed)
}

/// `(ln v − mean) / deviation` for one of the [`WINDOWS`].
fn scaled(logs: &[[f64; 4]], window: usize) -> Vec<f64> {
    let values: Vec<f64> =
        logs.iter().map(|row| row[window]).filter(|log| log.is_finite()).collect();
    let (mean, std_dev) = (stats::mean(&values), stats::std_dev(&values));
    values.iter().map(|value| (value - mean) / std_dev).collect()
}

/// The largest gap between the scaled distribution functions of any two windows.
fn widest_gap(logs: &[[f64; 4]]) -> Option<f64> {
    let curves = (0..WINDOWS.len())
        .map(|window| Empirical::new(&scaled(logs, window)).ok())
        .collect::<Option<Vec<_>>>()?;
    let gap = |x: f64| {
        let heights = curves.iter().map(|curve| curve.cdf(x));
        heights.clone().fold(0.0, f64::max) - heights.fold(1.0, f64::min)
    };
    grid(-3.0, 3.0).map(gap).reduce(f64::max)
}

fn grid(low: f64, high: f64) -> impl Iterator<Item = f64> {
    (0..=200).map(move |step| low + (high - low) * f64::from(step) / 200.0)
}

fn fit_both(values: &[f64]) -> Result<[LawFit; 2], voldist::Error> {
    Ok([
        MaximumLikelihood::new(Family::LogNormal).fit(values)?,
        MaximumLikelihood::new(Family::Normal).fit(values)?,
    ])
}

/// The bins that are not empty.
fn dots(name: String, histogram: &Histogram) -> Series {
    let bins = histogram.centres().into_iter().zip(histogram.densities());
    let (x, y): (Vec<f64>, Vec<f64>) = bins.filter(|(_, density)| *density > 0.0).unzip();
    Series::points(name, x, y)
}

pub fn rerun(context: &Context, data: &HalfHours, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("the distribution of volatility");
    let (input, sizes) = (&data.input, data.sizes());
    let series = WINDOWS
        .iter()
        .map(|&minutes| volatility(&sizes, minutes))
        .collect::<Result<Vec<_>, _>>()?;
    let logs: Vec<[f64; 4]> = (0..series[3].len())
        .map(|time| std::array::from_fn(|window| series[window][time].ln()))
        .collect();
    let flat = series[0].iter().filter(|&&value| value == 0.0).count();
    outcome.warn((flat > 0).then(|| {
        format!(
            "{} of two hours without a price change left out of figure 2",
            words::count(flat, "window")
        )
    }));

    let mut table = Table::new(
        "The law of v, from windows that do not overlap",
        ["minutes", "windows", "log_mean", "log_std_dev", "aic_log_normal", "aic_gaussian"],
    );
    let mut apart = Vec::new();
    for (&minutes, values) in WINDOWS.iter().zip(&series) {
        let values: Vec<f64> = values
            .iter()
            .copied()
            .step_by(minutes / STEP_MINUTES)
            .filter(|&value| value > 0.0)
            .collect();
        if values.len() >= MaximumLikelihood::FEWEST || minutes == COMPARED {
            let [log_normal, normal] = fit_both(&values)?;
            let [mean, std_dev] =
                [0, 1].map(|index| log_normal.parameters()[index].estimate().into());
            table.push([
                minutes.into(),
                values.len().into(),
                mean,
                std_dev,
                log_normal.aic().into(),
                normal.aic().into(),
            ]);
        }
        if minutes == COMPARED {
            apart = values;
        }
    }
    outcome.table(1, &[input], table);

    let standard = Law::normal(0.0, 1.0)?;
    let mut collapse =
        Panel::new(Axis::linear("(ln v − mean) / deviation"), Axis::linear("density"))
            .title("Scaled densities");
    for (window, minutes) in WINDOWS.iter().enumerate() {
        collapse = collapse.series(dots(
            format!("T = {minutes} min"),
            &Histogram::between(&scaled(&logs, window), 36, -4.5, 4.5)?,
        ));
    }
    collapse =
        collapse.series(Series::curve("log-normal", grid(-4.5, 4.5), |x| standard.pdf(x)).grey());
    let [log_normal, normal] = fit_both(&apart)?;
    let top = stats::quantile(&apart, 0.99);
    let rivals = Panel::new(Axis::linear("volatility v (mean = 1)"), Axis::linear("density"))
        .title("T = 300 min")
        .series(dots(
            "histogram".to_owned(),
            &Histogram::between(&volatility(&sizes, COMPARED)?, 50, 0.0, top)?,
        ))
        .series(Series::curve("log-normal", grid(0.0, top), |x| log_normal.law().pdf(x)))
        .series(Series::curve("Gaussian", grid(0.0, top), |x| normal.law().pdf(x)).dashed());
    let caption = "Left: the density of ln v, centred and scaled, which is standard normal if v is log-normal. Right: both laws fitted by maximum likelihood, shown up to the 99th percentile.";
    outcome.figure(
        2,
        &[input],
        Figure::new("The distribution of volatility")
            .caption(caption)
            .panel(collapse)
            .panel(rivals),
    );
    outcome.preview(2, 0);

    let clusters = data.clusters();
    let advantage = |values: &[f64]| {
        fit_both(values).ok().map(|[log_normal, normal]| normal.aic() - log_normal.aic())
    };
    outcome.claim(
        Claim::market(
            "log-normal",
            "At T = 300 minutes, a log-normal law fits volatility better than a Gaussian one.",
            input,
        )
        .above(
            "the Gaussian AIC less the log-normal AIC",
            blocks(apart.len(), context.seed("log-normal")).estimate(&apart, advantage)?,
            0.0,
        )
        .no_effect("a tie", 0.0)
        .no_effect_model(CONSTANT_VOLATILITY, clusters)
        .unit("points of AIC in favour of log-normal")
        .note("Better than Gaussian is not yet good: the comparison of six laws below asks that."),
    );
    let gap = blocks(logs.len(), context.seed("collapse")).estimate(&logs, widest_gap)?;
    outcome.claim(Claim::market("collapse", "The scaled densities for all T fall on one curve.", input)
        .below("the widest gap between the scaled distribution functions for T = 120, 300, 600 and 2100 minutes", gap, COLLAPSE_GAP)
        .no_effect_model(CONSTANT_VOLATILITY, clusters)
        .unit("the widest gap, as a probability")
        .note("Sampling noise alone widens the gap, so a short sample leans against this claim."));
    Ok(())
}
