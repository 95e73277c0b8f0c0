//! Each day's realized variance.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use volcore::{Interval, RealizedMethod};
use volio::{Aspect, Dataset};
use volnum::Estimate;
use volplot::{Axis, Figure, Panel};

use super::{Analysis, influence, with_convention};
use crate::{Cell, Error, Section, Table, plots, words};

/// A realized measure of each trading day's variance: by default the plain 5-minute sum.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Realized {
    every: Option<Interval>,
    method: RealizedMethod,
    overnight: bool,
}

impl Realized {
    /// Sets the spacing of the sampled prices (default 5 minutes, or the bars' length if longer).
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Sets the formula.
    pub fn method(mut self, method: RealizedMethod) -> Self {
        self.method = method;
        self
    }

    /// Adds the night before each day.
    pub fn overnight(mut self, overnight: bool) -> Self {
        self.overnight = overnight;
        self
    }
}

/// A day's variance as a volatility for the year.
pub(super) fn annualised(variance: &Estimate, data: &Dataset) -> Estimate {
    let year = data.periods_per_year().get();
    variance.map(|variance| (year * variance.max(0.0)).sqrt())
}

impl Analysis for Realized {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let days = data.trading_days()?;
        let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
        let settings =
            volcore::Realized::default().method(self.method).every(every).overnight(self.overnight);
        let series = settings.compute(&days)?;
        let (dates, variances) = (series.dates(), series.estimates());
        let volatilities: Vec<Estimate> =
            variances.iter().map(|variance| annualised(variance, data)).collect();
        let mean = annualised(&series.mean(), data);

        let covers = if self.overnight { "from close to close" } else { "within the session" };
        let finding = format!(
            "Over {}, volatility {covers} averaged {} a year. On the last, {}, it was {}.",
            words::count(dates.len(), "day"),
            words::percent_with_interval(mean),
            dates[dates.len() - 1],
            words::percent_with_interval(volatilities[dates.len() - 1]),
        );
        let day = |(date, variance): (_, &Estimate)| json!({"date": date, "variance": variance.value(), "std_error": variance.std_error(), "low": variance.low(), "high": variance.high()});
        let result = json!({"days": dates.iter().zip(variances).map(day).collect::<Value>(), "volatility": mean});
        let row = |i: usize| {
            [dates[i].into(), variances[i].into(), Cell::percent(volatilities[i].value())]
        };
        let table = Table::new(
            format!("Daily {}, and the annualised volatility", self.method),
            ["date", "variance", "volatility"],
        )
        .with_rows((0..dates.len()).map(row));
        let draw = if dates.len() < 15 { plots::error_bars } else { plots::band };
        let name = format!("{}, with its 95% confidence interval", self.method);
        let panel = Panel::new(Axis::dates(), Axis::linear("volatility (% a year)")).series(draw(
            name,
            plots::day_numbers(dates).collect::<Vec<_>>(),
            &volatilities,
            100.0,
        ));
        let figure = Figure::new("Realized volatility")
            .caption(format!("Each day's volatility {covers}, from {every} returns."))
            .panel(panel);

        let short = series.too_short().first().map(|first| {
            format!(
                "left out {} with too few returns, the first on {first}",
                words::count(series.too_short().len(), "day")
            )
        });
        let flat = variances.iter().filter(|variance| variance.value() <= 0.0).count();
        let flat = (flat > 0).then(|| {
            format!(
                "the variance is zero or less on {}: a halt, or more noise than signal",
                words::count(flat, "day")
            )
        });
        let mut section = Section::new("Realized volatility", finding, result)
            .with_setting("every", json!(every));
        if self.overnight {
            section = section.with_note("The first day has no night before it, and is left out.");
        }
        Ok(with_convention(section, data)
            .with_note("Each interval is for the volatility that those very days had, and says nothing of other days.")
            .with_table(table)
            .with_figure(figure)
            .with_warnings(data.warnings(&[Aspect::Closes, Aspect::Clock]))
            .with_warnings(influence::of_mean_variance(mean.value(), &series.values(), dates))
            .with_warnings(short.into_iter().chain(flat)))
    }
}
