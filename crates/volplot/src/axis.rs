/// What the numbers along an axis mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// Evenly spaced numbers.
    Linear,
    /// Positive numbers, evenly spaced in the logarithm.
    Log,
    /// Days since 1970-01-01.
    Dates,
    /// Hours since midnight; past 24 is the next day.
    Clock,
    /// Positions 0, 1, 2… in a list of names.
    Categories,
}

/// A labelled axis. Its range follows the data unless one is set.
#[derive(Clone, Debug)]
#[must_use]
pub struct Axis {
    label: String,
    scale: Scale,
    names: Vec<String>,
    range: Option<(f64, f64)>,
}

impl Axis {
    /// A linear axis. Give the unit in the label.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), scale: Scale::Linear, names: Vec::new(), range: None }
    }

    /// A logarithmic axis.
    pub fn log(label: impl Into<String>) -> Self {
        Self { scale: Scale::Log, ..Self::linear(label) }
    }

    /// A horizontal axis of days since 1970-01-01.
    pub fn dates() -> Self {
        Self { scale: Scale::Dates, ..Self::linear("date") }
    }

    /// A horizontal axis of hours since midnight.
    pub fn clock(label: impl Into<String>) -> Self {
        Self { scale: Scale::Clock, ..Self::linear(label) }
    }

    /// A horizontal axis with a name at each of 0, 1, 2…
    pub fn categories(
        label: impl Into<String>,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let names = names.into_iter().map(Into::into).collect();
        Self { scale: Scale::Categories, names, ..Self::linear(label) }
    }

    /// Fixes the range. What lies outside is clipped. An impossible range is ignored.
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.range =
            (self.can_show(low) && self.can_show(high) && low < high).then_some((low, high));
        self
    }

    /// The label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// What the numbers mean.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The names of the categories; empty on other scales.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The range, if one was set.
    #[doc(hidden)]
    pub fn fixed_range(&self) -> Option<(f64, f64)> {
        self.range
    }

    pub(crate) fn can_show(&self, value: f64) -> bool {
        match self.scale {
            Scale::Log => (1e-100..1e100).contains(&value),
            Scale::Dates | Scale::Clock => value.abs() < 3e6,
            _ => value.abs() < 1e150,
        }
    }

    /// The range that shows `values`, with a margin.
    pub(crate) fn span(&self, values: impl Iterator<Item = f64>) -> (f64, f64) {
        if let Some(range) = self.range {
            return range;
        }
        let (low, high) = values
            .filter(|value| self.can_show(*value))
            .fold(None, |ends, x| {
                ends.map_or(Some((x, x)), |(a, b): (f64, f64)| Some((a.min(x), b.max(x))))
            })
            .unwrap_or((1.0, 1.0));
        match self.scale {
            Scale::Categories => (-0.5, self.names.len().max(1) as f64 - 0.5),
            Scale::Dates => (low - 1.0, high + 1.0),
            Scale::Log => {
                let margin = (high / low).powf(0.04).max(1.02);
                (low / margin, high * margin)
            }
            _ if high - low <= 1e-12 * high.abs() => {
                let margin = if high == 0.0 { 1.0 } else { 0.1 * high.abs() };
                (low - margin, high + margin)
            }
            _ => {
                let margin = 0.04 * (high - low);
                (if low == 0.0 { 0.0 } else { low - margin }, high + margin)
            }
        }
    }
}

/// How one axis's values reach kuva, which draws no logarithm under 1e-10, puts logarithmic
/// ticks only at 1, 2 and 5, and counts dates in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mapping {
    pub(crate) factor: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) log: bool,
}

impl Mapping {
    pub(crate) fn new(axis: &Axis, values: impl Iterator<Item = f64>) -> Self {
        let (mut low, mut high) = axis.span(values);
        let log = axis.scale == Scale::Log;
        if log && high / low < 6.0 {
            (low, high) = (round_outward(low, false), round_outward(high, true));
        }
        let factor = match axis.scale {
            Scale::Log => 10f64.powf(-low.log10().floor()),
            Scale::Linear => 10f64.powf(-(high - low).log10().floor()),
            Scale::Dates => 86_400.0,
            _ => 1.0,
        };
        Self { factor, low, high, log }
    }

    /// Where `value` lies, from 0 at the low end to 1 at the high end.
    pub(crate) fn fraction(&self, value: f64) -> f64 {
        let warp = |x: f64| if self.log { x.ln() } else { x };
        (warp(value) - warp(self.low)) / (warp(self.high) - warp(self.low))
    }

    /// The distance between linear ticks that gives at most `count` steps, in kuva's units.
    pub(crate) fn step(&self, count: f64) -> f64 {
        round_outward((self.high - self.low) * self.factor / count, true)
    }
}

/// The nearest of 1, 2 and 5 times a power of ten, above or below.
fn round_outward(value: f64, up: bool) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    let rungs = [1.0, 2.0, 5.0, 10.0].map(|rung| rung * decade);
    let found = if up {
        rungs.into_iter().find(|rung| *rung >= value)
    } else {
        rungs.into_iter().rfind(|rung| *rung <= value)
    };
    found.unwrap_or(value)
}
