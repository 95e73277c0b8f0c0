/// Okabe and Ito's palette, without its yellow, which is hard to see on white.
pub(crate) const PALETTE: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
pub(crate) const GREY: &str = "#777777";

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// A solid line. An interval is a band.
    Line,
    /// A dashed line. An interval is a band.
    Dashed,
    /// A dot for each value. An interval is an error bar.
    Points,
    /// A histogram, with `x` at the bins' centres.
    Bars,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Ink {
    Next,
    Numbered(usize),
    Grey,
}

/// Named `(x, y)` values, with an optional interval. The shortest input sets the length.
#[derive(Clone, Debug)]
#[must_use]
pub struct Series {
    name: String,
    mark: Mark,
    pub(crate) ink: Ink,
    in_legend: bool,
    points: Vec<(f64, f64)>,
    bounds: Vec<(f64, f64)>,
}

impl Series {
    /// Values joined by a line.
    pub fn line(
        name: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Self {
        let points = x.into_iter().zip(y).collect();
        Self {
            name: name.into(),
            mark: Mark::Line,
            ink: Ink::Next,
            in_legend: true,
            points,
            bounds: Vec::new(),
        }
    }

    /// The graph of `function`, evaluated at each `x`.
    pub fn curve(
        name: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        function: impl Fn(f64) -> f64,
    ) -> Self {
        let x: Vec<f64> = x.into_iter().collect();
        Self::line(name, x.iter().copied(), x.iter().map(|x| function(*x)))
    }

    /// Values as dots.
    pub fn points(
        name: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Self {
        Self { mark: Mark::Points, ..Self::line(name, x, y) }
    }

    /// A histogram, from its bins' centres and heights.
    pub fn bars(
        name: impl Into<String>,
        x: impl IntoIterator<Item = f64>,
        y: impl IntoIterator<Item = f64>,
    ) -> Self {
        Self { mark: Mark::Bars, ..Self::line(name, x, y) }
    }

    /// Adds the two ends of an interval to each value: a band on a line, error bars on points.
    pub fn interval(
        mut self,
        low: impl IntoIterator<Item = f64>,
        high: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.bounds = low.into_iter().zip(high).take(self.points.len()).collect();
        self
    }

    /// Draws the series as a dashed line.
    pub fn dashed(mut self) -> Self {
        self.mark = Mark::Dashed;
        self
    }

    /// Takes the palette's colour of this number. Otherwise series take colours in turn.
    pub fn colour(mut self, number: usize) -> Self {
        self.ink = Ink::Numbered(number);
        self
    }

    /// Draws the series in grey, as a background to the others.
    pub fn grey(mut self) -> Self {
        self.ink = Ink::Grey;
        self
    }

    /// Leaves the series out of the legend.
    pub fn unlisted(mut self) -> Self {
        self.in_legend = false;
        self
    }

    /// The name in the legend.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the legend shows the series.
    pub fn is_listed(&self) -> bool {
        self.in_legend && !self.name.is_empty()
    }

    /// How the series is drawn.
    pub fn mark(&self) -> Mark {
        self.mark
    }

    /// The `(x, y)` values.
    pub fn values(&self) -> &[(f64, f64)] {
        &self.points
    }

    /// Each value's `(low, high)`; empty without an interval.
    pub fn bounds(&self) -> &[(f64, f64)] {
        &self.bounds
    }

    /// Half the distance between the centres of two bars, and zero for other marks.
    pub(crate) fn half_bar(&self) -> f64 {
        if self.mark != Mark::Bars {
            return 0.0;
        }
        let mut gaps = self.points.windows(2).map(|pair| (pair[1].0 - pair[0].0).abs());
        0.5 * gaps.find(|gap| *gap < 1e150).unwrap_or(1.0)
    }
}
