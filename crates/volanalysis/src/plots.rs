//! Results as the inputs of a figure, and a figure's numbers as a table.

use jiff::civil::{Date, Time};
use volcore::Slot;
use volnum::Estimate;
use volplot::{Axis, Figure, Scale, Series};

use crate::{Cell, Table};

const EPOCH: Date = Date::constant(1970, 1, 1);

/// Places from 1 to `last` that are enough to draw a curve: all of the first, then fewer.
pub(crate) fn drawn_places(last: usize) -> Vec<usize> {
    if last <= 1500 { (1..=last).collect() } else { volnum::stats::log_spaced(1, last, 1500) }
}

/// The axis of an annualised volatility.
pub(crate) const VOLATILITY: &str = "volatility (% a year)";

/// Dates as positions on [`Axis::dates`].
pub fn day_numbers(dates: &[Date]) -> impl Iterator<Item = f64> + '_ {
    dates.iter().map(|date| date.duration_since(EPOCH).as_hours() as f64 / 24.0)
}

/// The slots' midpoints as positions on [`Axis::clock`]. They keep rising past midnight.
pub fn clock_hours(slots: &[Slot]) -> Vec<f64> {
    let hours = |time: Time| time.duration_since(Time::midnight()).as_secs_f64() / 3600.0;
    let midpoint = |slot: &Slot| {
        let wrapped = if slot.start() < slots[0].start() { 24.0 } else { 0.0 };
        hours(slot.start()) + wrapped + slot.length().minutes() / 120.0
    };
    slots.iter().map(midpoint).collect()
}

/// Estimates, times `factor`, as a line with its 95% band.
pub fn band(
    name: impl Into<String>,
    x: impl IntoIterator<Item = f64>,
    estimates: &[Estimate],
    factor: f64,
) -> Series {
    with_intervals(
        Series::line(name, x, estimates.iter().map(|e| factor * e.value())),
        estimates,
        factor,
    )
}

/// Estimates, times `factor`, as points with 95% error bars.
pub fn error_bars(
    name: impl Into<String>,
    x: impl IntoIterator<Item = f64>,
    estimates: &[Estimate],
    factor: f64,
) -> Series {
    with_intervals(
        Series::points(name, x, estimates.iter().map(|e| factor * e.value())),
        estimates,
        factor,
    )
}

fn with_intervals(series: Series, estimates: &[Estimate], factor: f64) -> Series {
    series.interval(
        estimates.iter().map(|e| factor * e.low()),
        estimates.iter().map(|e| factor * e.high()),
    )
}

/// A fluctuation curve with its error bars, and that of the shuffled series. One step of the series
/// is `step` along the axis.
pub fn fluctuations(fit: &volscale::ScalingFit, step: f64) -> Vec<Series> {
    let scales = || fit.scales().iter().map(|&scale| scale as f64 * step);
    let shuffled = fit.null_fluctuations().map(|curve| Series::line("shuffled", scales(), curve));
    let measured = match fit.fluctuation_estimates() {
        Some(estimates) => error_bars("measured", scales(), &estimates, 1.0),
        None => Series::points("measured", scales(), fit.fluctuations().to_vec()),
    };
    [measured].into_iter().chain(shuffled.map(Series::grey)).collect()
}

/// The power law fitted over `scales`, named with its exponent. `step` is as in [`fluctuations`].
///
/// # Errors
/// If the range holds under two of the curve's scales.
pub fn power_law(
    name: &str,
    fit: &volscale::ScalingFit,
    scales: impl std::ops::RangeBounds<usize> + Clone,
    step: f64,
) -> Result<Series, crate::Error> {
    let name = format!("{name}: {:.2}", fit.exponent_over(scales.clone())?.value());
    let (scales, heights): (Vec<f64>, Vec<f64>) = fit.power_law(scales)?.into_iter().unzip();
    Ok(Series::line(name, scales.iter().map(|scale| scale * step), heights))
}

/// Every number that `figure` draws, one point a row.
pub fn figure_table(figure: &Figure) -> Table {
    let mut table = Table::new(figure.title_text(), ["panel", "series", "x", "y", "low", "high"]);
    for (panel, letter) in figure.panels().iter().zip(('a'..='z').cycle()) {
        for (series, _) in panel.contents() {
            for (index, (x, y)) in series.values().iter().enumerate() {
                let (low, high) = series.bounds().get(index).copied().unzip();
                let x = position(panel.x_axis(), *x);
                table.push([
                    letter.to_string().into(),
                    series.name().into(),
                    x,
                    (*y).into(),
                    low.into(),
                    high.into(),
                ]);
            }
        }
    }
    table
}

/// A position on `axis` in the axis's own terms.
#[doc(hidden)]
pub fn position(axis: &Axis, x: f64) -> Cell {
    let after = |hours: f64| {
        let duration = jiff::SignedDuration::try_from_secs_f64((hours * 3600.0).round()).ok()?;
        EPOCH.to_datetime(Time::midnight()).checked_add(duration).ok()
    };
    match axis.scale() {
        Scale::Dates if x.fract() == 0.0 => after(24.0 * x).map(|moment| moment.date()).into(),
        Scale::Dates => after(24.0 * x).map(|moment| moment.to_string()).into(),
        Scale::Clock => after(x).map(|moment| moment.time().to_string()).into(),
        Scale::Categories => axis.names().get(x.round() as usize).cloned().into(),
        _ => x.into(),
    }
}
