//! Figures 1 and 2: the series, and its daily cycle.

use volcore::u_shape_ratio;
use volnum::stats;
use volplot::{Axis, Figure, Panel, Series};
use volspec::{Correlogram, Spectrum};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Error, plots, words};

use crate::data::{Hourly, blocks};

/// The correlogram's longest lag, in days. The spectrum then has `2 LAG_DAYS` points a cycle a day.
const LAG_DAYS: usize = 16;
const DAILY: usize = 2 * LAG_DAYS;

fn spectrum(days: &[Vec<f64>]) -> Result<Spectrum, volspec::Error> {
    Correlogram::new(LAG_DAYS * days[0].len()).compute(&days.concat())
}

/// The power at one cycle a day, over the mean of that at ¾ and at 1¼.
fn peak_ratio(days: &[Vec<f64>]) -> Option<f64> {
    let spectrum = spectrum(days).ok()?;
    let power = spectrum.power();
    Some(2.0 * power[DAILY] / (power[DAILY * 3 / 4] + power[DAILY * 5 / 4]))
}

pub fn rerun(context: &Context, hourly: &Hourly, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("the daily cycle");
    let (input, hours) = (&hourly.input, hourly.hours());
    let bootstrap = blocks(hourly.days.len(), context.seed("cycle"));

    let moments = plots::day_numbers(&hourly.dates)
        .flat_map(|day| hourly.starts.iter().map(move |start| day + start));
    let history = Panel::new(Axis::dates(), Axis::linear("volatility (% a year)"))
        .series(Series::line("hourly volatility", moments, hourly.values()).unlisted());
    let caption = format!(
        "The standard deviation of the log returns within each hour, annualised: {} values, {hours} a day. Each stands at the start of its hour, on the session's clock.",
        hours * hourly.days.len()
    );
    outcome.figure(1, &[input], Figure::new("Hourly volatility").caption(caption).panel(history));

    let spectrum = spectrum(&hourly.days)?;
    let power = Panel::new(
        Axis::linear("frequency f/fs (cycles an hour)"),
        Axis::log("power (%² × hours)"),
    )
    .title("Spectrum")
    .series(Series::line("correlogram", spectrum.frequencies().to_vec(), spectrum.power().to_vec()))
    .vertical("one cycle a day", 1.0 / hours as f64);
    let mean_of = |hour: usize| {
        bootstrap.estimate(&hourly.days, |days| Some(stats::column_means(days)[hour]))
    };
    let means = (0..hours).map(mean_of).collect::<Result<Vec<_>, _>>()?;
    let shape =
        Panel::new(Axis::linear("hour of the session"), Axis::linear("mean volatility (% a year)"))
            .title("The day's shape")
            .series(plots::error_bars(
                "mean, with its 95% interval",
                (1..=hours).map(|hour| hour as f64),
                &means,
                1.0,
            ));
    let caption = format!(
        "The Blackman–Tukey spectrum of figure 1, with lags up to {LAG_DAYS} days, and the mean of each hour, with errors from resampled blocks of days."
    );
    outcome.figure(
        2,
        &[input],
        Figure::new("The daily cycle of volatility").caption(caption).panel(power).panel(shape),
    );

    let ratio = bootstrap.estimate(&hourly.days, peak_ratio)?;
    let power = spectrum.power();
    let highest =
        (DAILY / 2..power.len()).max_by(|&a, &b| power[a].total_cmp(&power[b])).unwrap_or(0);
    outcome.claim(
        Claim::market("daily-peak", "The spectrum of hourly volatility peaks at one cycle a day.", input)
            .above("the power at one cycle a day over its mean at 0.75 and 1.25 cycles", ratio, 1.0)
            .no_effect("a flat day", 1.0)
            .unit("times the neighbouring power")
            .note(format!("Above half a cycle a day, the highest power is at {} cycles a day; a day has {hours} hours here.", words::number(highest as f64 / DAILY as f64))),
    );
    outcome.claim(
        Claim::market(
            "u-shape",
            "Volatility is higher at the open and at the close than at midday.",
            input,
        )
        .above(
            "the calmer of the first and last hours, as a multiple of midday,",
            bootstrap
                .estimate(&hourly.days, |days| u_shape_ratio(&stats::column_means(days), 1).ok())?,
            1.0,
        )
        .no_effect("a flat day", 1.0)
        .unit("times the volatility at midday")
        .untested_if(hourly.never_shuts.is_some(), hourly.never_shuts.unwrap_or_default()),
    );
    Ok(())
}
