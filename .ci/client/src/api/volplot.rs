//! The documented items of volplot 0.1.

use crate::pins::*;

fn axis() {
    use volplot::Axis as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn linear(label: impl Into<String>) -> T { T::linear(label) }
    fn log(label: impl Into<String>) -> T { T::log(label) }
    let _: fn() -> T = T::dates;
    fn clock(label: impl Into<String>) -> T { T::clock(label) }
    fn categories(label: impl Into<String>, names: impl IntoIterator<Item = impl Into<String>>) -> T { T::categories(label, names) }
    let _: fn(T, f64, f64) -> T = T::range;
    let _: fn(&T) -> &str = T::label;
    let _: fn(&T) -> volplot::Scale = T::scale;
    let _: fn(&T) -> &[String] = T::names;
}

fn scale() {
    use volplot::Scale as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 5] = [T::Linear, T::Log, T::Dates, T::Clock, T::Categories];
}

fn figure() {
    use volplot::Figure as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn new(title: impl Into<String>) -> T { T::new(title) }
    fn caption(this: T, text: impl AsRef<str>) -> T { T::caption(this, text) }
    let _: fn(T, volplot::Panel) -> T = T::panel;
    fn all_panels(this: T, panels: impl IntoIterator<Item = volplot::Panel>) -> T { T::all_panels(this, panels) }
    fn title(this: T, x1: impl Into<String>) -> T { T::title(this, x1) }
    let _: fn(&T) -> &str = T::title_text;
    let _: fn(&T) -> &str = T::caption_text;
    let _: fn(&T) -> &[volplot::Panel] = T::panels;
    let _: fn(&T, &str) -> Vec<String> = T::panel_svgs;
    let _: fn(&T) -> String = T::to_svg;
    let _: fn(&T) -> Result<Vec<u8>, volplot::Error> = T::to_png;
}

fn panel() {
    use volplot::Panel as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(volplot::Axis, volplot::Axis) -> T = T::new;
    fn title(this: T, x1: impl Into<String>) -> T { T::title(this, x1) }
    let _: fn(T, volplot::Series) -> T = T::series;
    fn all_series(this: T, series: impl IntoIterator<Item = volplot::Series>) -> T { T::all_series(this, series) }
    fn vertical(this: T, label: impl Into<String>, x: f64) -> T { T::vertical(this, label, x) }
    fn horizontal(this: T, label: impl Into<String>, y: f64) -> T { T::horizontal(this, label, y) }
    let _: fn(&T) -> &str = T::title_text;
    let _: fn(&T) -> &volplot::Axis = T::x_axis;
    let _: fn(&T) -> &volplot::Axis = T::y_axis;
    fn contents(this: &T) -> impl Iterator<Item = (&volplot::Series, &'static str)> { T::contents(this) }
    let _: fn(&T, &str) -> String = T::to_svg;
}

fn error() {
    use volplot::Error as T;
    implements!(T: Clone + Debug + PartialEq + Eq + std::error::Error + Display + AutoTraits);
    let _: fn(String) -> T = T::Raster;
}

fn mark() {
    use volplot::Mark as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 4] = [T::Line, T::Dashed, T::Points, T::Bars];
}

fn series() {
    use volplot::Series as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn line(name: impl Into<String>, x: impl IntoIterator<Item = f64>, y: impl IntoIterator<Item = f64>) -> T { T::line(name, x, y) }
    fn curve(name: impl Into<String>, x: impl IntoIterator<Item = f64>, function: impl Fn(f64) -> f64) -> T { T::curve(name, x, function) }
    fn points(name: impl Into<String>, x: impl IntoIterator<Item = f64>, y: impl IntoIterator<Item = f64>) -> T { T::points(name, x, y) }
    fn bars(name: impl Into<String>, x: impl IntoIterator<Item = f64>, y: impl IntoIterator<Item = f64>) -> T { T::bars(name, x, y) }
    fn interval(this: T, low: impl IntoIterator<Item = f64>, high: impl IntoIterator<Item = f64>) -> T { T::interval(this, low, high) }
    let _: fn(T) -> T = T::dashed;
    let _: fn(T, usize) -> T = T::colour;
    let _: fn(T) -> T = T::grey;
    let _: fn(T) -> T = T::unlisted;
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> bool = T::is_listed;
    let _: fn(&T) -> volplot::Mark = T::mark;
    let _: fn(&T) -> &[(f64, f64)] = T::values;
    let _: fn(&T) -> &[(f64, f64)] = T::bounds;
}

fn functions() {
    let _: fn(f64, usize) -> String = volplot::significant;
}
