use crate::heatmap::Heatmap;
use crate::series::{GREY, Ink, PALETTE};
use crate::{Axis, Scale, Series, compose, draw};

/// A labelled straight line across a panel.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) label: String,
    pub(crate) at: f64,
    pub(crate) vertical: bool,
}

/// One pair of axes, and what is drawn on them.
#[derive(Clone, Debug)]
#[must_use]
pub struct Panel {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) heatmap: Option<Heatmap>,
    pub(crate) is_forest: bool,
}

impl Panel {
    /// An empty panel.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            title: String::new(),
            x,
            y,
            series: Vec::new(),
            rules: Vec::new(),
            heatmap: None,
            is_forest: false,
        }
    }

    /// A square table of colours, with `names` along both sides. `value` gives each row's and column's
    /// number, from −1 to 1, and `label` says what it is. Past 100 names, neighbours share a cell.
    pub fn heatmap(label: &str, names: &[&str], value: impl Fn(usize, usize) -> f64) -> Self {
        let heatmap = Some(Heatmap::new(names, value));
        Self { heatmap, ..Self::new(Axis::linear(""), Axis::linear(label)) }
    }

    /// A forest plot: one row for each of `names`, with `values` along the bottom. Its series and its
    /// [`horizontal`](Self::horizontal) rules are given as if it stood upright, with a row's number as x.
    pub fn forest(names: &[&str], values: Axis) -> Self {
        Self { is_forest: true, ..Self::new(Axis::categories("", names.iter().copied()), values) }
    }

    /// Sets a short title.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Adds a series on top of the earlier ones.
    pub fn series(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Adds several series.
    pub fn all_series(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// Marks `x` with a dotted line. An empty label stays out of the legend.
    pub fn vertical(mut self, label: impl Into<String>, x: f64) -> Self {
        self.rules.push(Rule { label: label.into(), at: x, vertical: true });
        self
    }

    /// Marks `y` with a dotted line. An empty label stays out of the legend.
    pub fn horizontal(mut self, label: impl Into<String>, y: f64) -> Self {
        self.rules.push(Rule { label: label.into(), at: y, vertical: false });
        self
    }

    /// The title, which may be empty.
    pub fn title_text(&self) -> &str {
        &self.title
    }

    /// The horizontal axis.
    pub fn x_axis(&self) -> &Axis {
        &self.x
    }

    /// The vertical axis.
    pub fn y_axis(&self) -> &Axis {
        &self.y
    }

    /// Each series, with its colour as `#rrggbb`.
    pub fn contents(&self) -> impl Iterator<Item = (&Series, &'static str)> {
        let mut next = 0;
        self.series.iter().map(move |series| {
            let number = match series.ink {
                Ink::Grey => return (series, GREY),
                Ink::Numbered(number) => number,
                Ink::Next => {
                    next += 1;
                    next - 1
                }
            };
            (series, PALETTE[number % PALETTE.len()])
        })
    }

    /// The panel alone, as an `<svg>` element for a page. `id` must be unique on that page, and
    /// only its letters, digits and hyphens are used.
    pub fn to_svg(&self, id: &str) -> String {
        draw::panel(self, id, None, 0.0).svg
    }

    /// The label and the place of each vertical rule, or of each horizontal one.
    #[doc(hidden)]
    pub fn rules(&self, vertical: bool) -> impl Iterator<Item = (&str, f64)> {
        let wanted =
            self.rules.iter().filter(move |rule| rule.vertical == vertical && rule.at.is_finite());
        wanted.map(|rule| (rule.label.as_str(), rule.at))
    }

    /// A heatmap's name for each row, and its rows.
    #[doc(hidden)]
    pub fn cells(&self) -> Option<(&[String], &[Vec<f64>])> {
        self.heatmap.as_ref().map(Heatmap::cells)
    }

    #[doc(hidden)]
    pub fn is_forest(&self) -> bool {
        self.is_forest
    }

    /// Histories and heatmaps take a whole row.
    #[doc(hidden)]
    pub fn is_wide(&self) -> bool {
        self.x.scale() == Scale::Dates || self.heatmap.is_some()
    }
}

/// Panels under one title and caption. They are lettered, and laid out two to a row.
#[derive(Clone, Debug)]
#[must_use]
pub struct Figure {
    title: String,
    caption: String,
    panels: Vec<Panel>,
}

impl Figure {
    /// An empty figure.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), caption: String::new(), panels: Vec::new() }
    }

    /// Adds sentences to the caption.
    pub fn caption(mut self, text: impl AsRef<str>) -> Self {
        if !self.caption.is_empty() {
            self.caption.push(' ');
        }
        self.caption.push_str(text.as_ref());
        self
    }

    /// Adds a panel.
    pub fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    /// Adds several panels.
    pub fn all_panels(mut self, panels: impl IntoIterator<Item = Panel>) -> Self {
        self.panels.extend(panels);
        self
    }

    /// Replaces the title.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// The title.
    pub fn title_text(&self) -> &str {
        &self.title
    }

    /// The caption.
    pub fn caption_text(&self) -> &str {
        &self.caption
    }

    /// The panels, in order.
    pub fn panels(&self) -> &[Panel] {
        &self.panels
    }

    /// Each panel as a lettered `<svg>` element, for a page that lays them out itself. `id` is as
    /// in [`Panel::to_svg`].
    pub fn panel_svgs(&self, id: &str) -> Vec<String> {
        compose::lettered(self, id).into_iter().map(|drawing| drawing.svg).collect()
    }

    /// The whole figure, with its title and caption, as an SVG document.
    pub fn to_svg(&self) -> String {
        compose::figure(self)
    }

    /// [`Figure::to_svg`] as a PNG file, at twice the size. It needs the default feature `png`.
    ///
    /// # Errors
    /// If the picture is too large to hold.
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Result<Vec<u8>, crate::Error> {
        crate::raster::png(&self.to_svg())
    }

    /// The panels as a PDF file for a paper, which sets the title and the caption itself. It needs
    /// the feature `pdf`. A figure whose title or caption says "simulated" keeps that word.
    ///
    /// # Errors
    /// If the drawing cannot be converted.
    #[cfg(feature = "pdf")]
    pub fn to_pdf(&self) -> Result<Vec<u8>, crate::Error> {
        let says = |words: &str| self.title.contains(words) || self.caption.contains(words);
        let label = says("simulated)") || says("Data: simulated");
        let bare = Self::new("").caption(if label { "Simulated data." } else { "" });
        crate::pdf::pdf(&bare.all_panels(self.panels.iter().cloned()).to_svg())
    }
}
