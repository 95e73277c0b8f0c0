//! Draws each kind of mark and axis to `gallery.png`.

use volplot::{Axis, Figure, Panel, Series};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let x: Vec<f64> = (1..=40).map(f64::from).collect();
    let curve = |f: fn(f64) -> f64| x.iter().map(move |x| f(*x));
    let power_law = Panel::new(Axis::log("scale (hours)"), Axis::log("F"))
        .title("A power law")
        .series(
            Series::points("measured", curve(|x| x), curve(|x| 1e-13 * x))
                .interval(curve(|x| 0.7e-13 * x), curve(|x| 1.3e-13 * x)),
        )
        .series(Series::line("square root", curve(|x| x), curve(|x| 1e-13 * x.sqrt())).dashed());
    let day = Panel::new(Axis::clock("time of day"), Axis::linear("volatility (%)"))
        .series(Series::bars("by slot", curve(|x| 9.5 + x / 6.0), curve(|x| (x - 20.0).powi(2))))
        .vertical("noon", 12.0);
    let history = Panel::new(Axis::dates(), Axis::linear("index")).series(
        Series::line("level", curve(|x| 17e3 + 9.0 * x), curve(f64::sin))
            .interval(curve(|x| x.sin() - 0.3), curve(|x| x.sin() + 0.3)),
    );
    let ranking = Panel::new(Axis::categories("", ["one", "two", "three"]), Axis::log("loss"))
        .series(Series::points("loss", [0.0, 1.0, 2.0], [2.2, 3.1, 2.6]));
    let figure = Figure::new("Gallery").caption("Made-up numbers.");
    let figure = figure.panel(power_law).panel(day).panel(history).panel(ranking);
    Ok(std::fs::write("gallery.png", figure.to_png()?)?)
}
