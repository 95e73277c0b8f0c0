//! One panel, drawn by kuva.

use std::collections::HashSet;
use std::sync::Arc;

use kuva::backend::svg::SvgBackend;
use kuva::plot::{BandPlot, LinePlot, ScatterPlot};
use kuva::render::datetime::DateTimeAxis;
use kuva::render::layout::{Layout, TickFormat};
use kuva::render::plots::Plot;
use kuva::render::render::render_multiple;

use crate::axis::Mapping;
use crate::series::GREY;
use crate::{Axis, Mark, Panel, Scale, Series, forest, header, text};

pub(crate) const COLUMN: f64 = 480.0;
const BODY_HEIGHT: f64 = 290.0;
const RIGHT: f64 = 22.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 48.0;

pub(crate) struct Drawing {
    pub(crate) svg: String,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

pub(crate) fn width(panel: &Panel) -> f64 {
    if panel.is_wide() { 2.0 * COLUMN } else { COLUMN }
}

/// Draws `panel` under a header of at least `header_height`, so that neighbours' axes line up.
pub(crate) fn panel(panel: &Panel, id: &str, letter: Option<char>, header_height: f64) -> Drawing {
    let width = width(panel);
    let (header, top) = header::header(panel, letter, width);
    let top = top.max(header_height);
    if let Some(heatmap) = &panel.heatmap {
        let (cells, bottom) = heatmap.draw(panel.y_axis().label(), width, top);
        let svg = text::document(width, bottom, panel.y_axis().label(), &(cells + &header));
        return Drawing { svg, width, height: bottom };
    }
    if panel.is_forest {
        let (rows, bottom) = forest::draw(panel, width, top);
        let svg = text::document(width, bottom, panel.y_axis().label(), &(rows + &header));
        return Drawing { svg, width, height: bottom };
    }
    let frame = Frame::new(panel, width);
    let left = frame.left_margin();
    let axes = SvgBackend::new().render_scene(&render_multiple(frame.plots(), frame.layout(left)));

    let middle = r#"text-anchor="middle""#;
    let x_label_at = (0.5 * (left + width - RIGHT), BODY_HEIGHT - 8.0);
    let x_label = text::element(panel.x_axis().label(), x_label_at, 12.5, middle);
    let y_size =
        12.5_f64.min((BODY_HEIGHT - 44.0) / text::width(panel.y_axis().label(), 1.0)).floor();
    let y_label_at = (-0.5 * (TOP + BODY_HEIGHT - BOTTOM), 17.0);
    let upright = format!(r#"{middle} transform="rotate(-90)""#);
    let y_label = text::element(panel.y_axis().label(), y_label_at, y_size, &upright);
    let body = format!(
        r#"<g transform="translate(0 {top})">{}{x_label}{y_label}</g>{header}"#,
        renumber(inner(&axes), id)
    );
    let height = top + BODY_HEIGHT;
    let summary = format!("{} against {}", panel.y_axis().label(), panel.x_axis().label());
    Drawing { svg: text::document(width, height, &summary, &body), width, height }
}

/// What lies inside the outermost element.
fn inner(svg: &str) -> &str {
    let start = svg.find("<svg").and_then(|at| svg[at..].find('>').map(|end| at + end + 1));
    &svg[start.unwrap_or(0)..svg.rfind("</svg>").unwrap_or(svg.len())]
}

/// Replaces kuva's clip-path name, which comes from a process-wide counter, by `id`.
fn renumber(svg: &str, id: &str) -> String {
    let id: String = id.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '-').collect();
    match svg.split_once("<clipPath id=\"").and_then(|(_, rest)| rest.split_once('"')) {
        Some((old, _)) => svg.replace(old, &format!("clip-{id}")),
        None => svg.to_owned(),
    }
}

/// A panel with its ranges worked out.
struct Frame<'a> {
    panel: &'a Panel,
    width: f64,
    x: Mapping,
    y: Mapping,
}

impl<'a> Frame<'a> {
    fn new(panel: &'a Panel, width: f64) -> Self {
        let all = || panel.contents().map(|(series, _)| series);
        let rules =
            |vertical| panel.rules.iter().filter(move |r| r.vertical == vertical).map(|r| r.at);
        let xs = all().flat_map(|series| {
            let half = series.half_bar();
            series.values().iter().flat_map(move |(x, _)| [x - half, x + half])
        });
        let x = Mapping::new(panel.x_axis(), xs.chain(rules(true)));
        let ys = all().flat_map(|series| {
            let base = (series.mark() == Mark::Bars).then_some(0.0);
            let in_view =
                series.values().iter().enumerate().filter(|(_, p)| (x.low..=x.high).contains(&p.0));
            in_view
                .flat_map(|(i, (_, y))| {
                    let (low, high) = series.bounds().get(i).copied().unwrap_or((*y, *y));
                    [*y, low, high]
                })
                .chain(base)
        });
        Self { panel, width, x, y: Mapping::new(panel.y_axis(), ys.chain(rules(false))) }
    }

    fn left_margin(&self) -> f64 {
        let step = self.y.step(6.0) / self.y.factor;
        let samples = if self.y.log {
            [self.y.low, self.y.high].map(|end| 2.0 * 10f64.powf(end.log10().floor()))
        } else {
            let top = (self.y.high / step).floor() * step;
            [(self.y.low / step).ceil() * step + step, top - step]
        };
        let label = |value: f64| text::width(&text::significant(value, 8), 11.0);
        (46.0 + samples.map(label).into_iter().fold(0.0, f64::max)).clamp(62.0, 110.0).round()
    }

    fn layout(&self, left: f64) -> Layout {
        let (x, y) = (self.x, self.y);
        let (x_range, y_range) =
            ((x.low * x.factor, x.high * x.factor), (y.low * y.factor, y.high * y.factor));
        let mut layout = Layout::new(x_range, y_range)
            .with_width(self.width)
            .with_height(BODY_HEIGHT)
            .with_force_margins(left, RIGHT)
            .with_force_margins_y(TOP, BOTTOM)
            .with_box_axes()
            .with_tick_size(11)
            .with_grid_line_width(0.4)
            .with_x_axis_min(x_range.0)
            .with_x_axis_max(x_range.1)
            .with_y_axis_min(y_range.0)
            .with_y_axis_max(y_range.1)
            .with_x_tick_format(tick_format(self.panel.x_axis(), x))
            .with_y_tick_format(tick_format(self.panel.y_axis(), y));
        layout = if y.log { layout.with_log_y() } else { layout.with_y_tick_step(y.step(7.0)) };
        let span = x.high - x.low;
        match self.panel.x_axis().scale() {
            Scale::Log => layout.with_log_x(),
            Scale::Dates => layout.with_x_datetime(date_ticks(span)),
            Scale::Categories => layout.with_x_tick_step(1.0),
            Scale::Clock if span > 3.0 => layout.with_x_tick_step((span / 8.0).ceil()),
            Scale::Clock => layout.with_x_tick_step(0.5),
            Scale::Linear => layout.with_x_tick_step(x.step(7.5)),
        }
    }

    fn plots(&self) -> Vec<Plot> {
        let mut plots = Vec::new();
        for (series, colour) in self.panel.contents() {
            match series.mark() {
                Mark::Line | Mark::Dashed => self.add_line(series, colour, &mut plots),
                Mark::Points => plots.push(self.scatter(series, colour)),
                Mark::Bars => plots.extend(self.bars(series, colour)),
            }
        }
        for rule in self.panel.rules.iter().filter(|rule| rule.at.is_finite()) {
            let ends = if rule.vertical {
                [(rule.at, self.y.low), (rule.at, self.y.high)]
            } else {
                [(self.x.low, rule.at), (self.x.high, rule.at)]
            };
            let line = LinePlot::new().with_data(ends.map(|point| self.place(point)));
            plots.push(Plot::Line(line.with_color(GREY).with_stroke_width(1.4).with_dotted()));
        }
        plots
    }

    /// A point in kuva's units. One under a logarithmic axis goes to the axis's foot.
    fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let floor = |mapping: Mapping, value: f64| {
            if mapping.log { value.max(mapping.low / 100.0) } else { value }
        };
        (floor(self.x, x) * self.x.factor, floor(self.y, y) * self.y.factor)
    }

    fn shows(&self, (x, y): (f64, f64)) -> bool {
        self.panel.x_axis().can_show(x) && self.panel.y_axis().can_show(y)
    }

    /// The column of half a pixel that holds `x`.
    fn column(&self, x: f64) -> i64 {
        (self.x.fraction(x) * 2.0 * self.width) as i64
    }

    fn add_line(&self, series: &Series, colour: &str, plots: &mut Vec<Plot>) {
        let banded: Vec<(f64, f64, f64)> =
            series.values().iter().zip(series.bounds()).map(|(p, b)| (p.0, b.0, b.1)).collect();
        let is_gap = |p: &(f64, f64, f64)| !(self.shows((p.0, p.2)) && p.1.is_finite());
        for run in banded.split(is_gap).filter(|run| run.len() > 1) {
            let columns = run.chunk_by(|a, b| self.column(a.0) / 2 == self.column(b.0) / 2);
            let edges =
                columns.map(|c| c.iter().fold(c[0], |e, p| (e.0, e.1.min(p.1), e.2.max(p.2))));
            plots.push(self.band(edges.collect(), colour, 0.22));
        }
        for run in series.values().split(|point| !self.shows(*point)).filter(|run| !run.is_empty())
        {
            // A column keeps its lowest and highest point, which draws the same picture.
            let kept =
                run.chunk_by(|a, b| self.column(a.0) / 2 == self.column(b.0) / 2).flat_map(|c| {
                    let by_height = |a: &usize, b: &usize| c[*a].1.total_cmp(&c[*b].1);
                    let ends = [(0..c.len()).min_by(by_height), (0..c.len()).max_by(by_height)];
                    (0..c.len()).filter(move |i| ends.contains(&Some(*i))).map(|i| self.place(c[i]))
                });
            let weight = if series.values().len() > 600 { 1.0 } else { 1.7 };
            let line = LinePlot::new().with_data(kept).with_color(colour).with_stroke_width(weight);
            plots.push(Plot::Line(if series.mark() == Mark::Dashed {
                line.with_dashed().with_stroke_width(1.7)
            } else {
                line
            }));
        }
    }

    fn band(&self, edges: Vec<(f64, f64, f64)>, colour: &str, opacity: f64) -> Plot {
        let (x, low): (Vec<f64>, Vec<f64>) = edges.iter().map(|e| self.place((e.0, e.1))).unzip();
        let high = edges.iter().map(|e| self.place((e.0, e.2)).1);
        Plot::Band(BandPlot::new(x, low, high).with_color(colour).with_opacity(opacity))
    }

    fn scatter(&self, series: &Series, colour: &str) -> Plot {
        let crowded = series.values().len() > 150;
        let mut taken = HashSet::new();
        let (mut points, mut errors) = (Vec::new(), Vec::new());
        for (index, &(x, y)) in series.values().iter().enumerate() {
            let cell = || (self.column(x) / 3, (self.y.fraction(y) * BODY_HEIGHT / 1.5) as i64);
            if self.shows((x, y)) && (!crowded || taken.insert(cell())) {
                let at = self.place((x, y));
                let (low, high) = series.bounds().get(index).copied().unwrap_or((y, y));
                let reach = |end: f64| {
                    if end.is_finite() { (self.place((x, end)).1 - at.1).abs() } else { 0.0 }
                };
                points.push(at);
                errors.push((reach(low.min(y)), reach(high.max(y))));
            }
        }
        let dots = ScatterPlot::new().with_data(points).with_color(colour).with_size(if crowded {
            1.4
        } else {
            2.8
        });
        Plot::Scatter(if series.bounds().is_empty() {
            dots
        } else {
            dots.with_y_err_asymmetric(errors)
        })
    }

    fn bars(&self, series: &Series, colour: &str) -> [Plot; 2] {
        let half = series.half_bar()
            * if self.panel.x_axis().scale() == Scale::Categories { 0.7 } else { 1.0 };
        let corners =
            |&(x, y): &(f64, f64)| [(x - half, 0.0), (x - half, y), (x + half, y), (x + half, 0.0)];
        let outline: Vec<(f64, f64)> = series
            .values()
            .iter()
            .filter(|(x, y)| x.abs() < 1e150 && y.abs() < 1e150)
            .flat_map(corners)
            .collect();
        let edge = LinePlot::new().with_data(outline.iter().map(|point| self.place(*point)));
        [
            self.band(outline.iter().map(|(x, y)| (*x, 0.0, *y)).collect(), colour, 0.35),
            Plot::Line(edge.with_color(colour).with_stroke_width(0.6)),
        ]
    }
}

fn tick_format(axis: &Axis, mapping: Mapping) -> TickFormat {
    let axis = axis.clone();
    TickFormat::Custom(Arc::new(move |tick| match axis.scale() {
        Scale::Clock => text::clock(tick),
        // kuva reads text between two dollar signs as mathematics.
        Scale::Categories => axis
            .names()
            .get(tick.round() as usize)
            .map_or(String::new(), |name| name.replace(char::is_control, " ").replace('$', "\\$")),
        Scale::Linear if tick.abs() < 1e-9 => "0".to_owned(),
        _ => text::significant(tick / mapping.factor, 8),
    }))
}

fn date_ticks(days: f64) -> DateTimeAxis {
    let step = |unit: f64, steps: &[usize]| {
        steps.iter().copied().find(|step| days / (unit * *step as f64) <= 9.0)
    };
    if let Some(step) = step(1.0, &[1, 2, 7, 14]) {
        DateTimeAxis::days("%Y-%m-%d").with_step(step)
    } else if let Some(step) = step(30.4, &[1, 2, 3, 6]) {
        DateTimeAxis::months("%b %Y").with_step(step)
    } else {
        DateTimeAxis::years("%Y").with_step(step(365.25, &[1, 2, 5, 10, 20, 50]).unwrap_or(500))
    }
}
