//! What a figure must get right whatever it is given.

use volplot::{Axis, Figure, Panel, Series};

fn figure(x: Axis, y: Axis, series: Series) -> Figure {
    Figure::new("test").panel(Panel::new(x, y).series(series))
}

#[test]
fn the_same_figure_has_the_same_bytes() {
    let drawn =
        figure(Axis::linear("x"), Axis::linear("y"), Series::line("a", [0.0, 1.0], [1.0, 2.0]));
    assert_eq!(drawn.to_svg(), drawn.to_svg());
    assert!(drawn.to_png().unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn tiny_values_are_drawn_on_a_logarithmic_axis() {
    let series = Series::points("", [1.0, 2.0, 3.0, 4.0], [1e-20, 1e-17, 1e-14, 0.0]);
    let svg = figure(Axis::linear("x"), Axis::log("y"), series).to_svg();
    assert_eq!(svg.matches("<circle").count(), 3);
    assert!(svg.contains("10⁻¹⁷") && svg.contains("1 off the logarithmic axis"));
}

#[test]
fn users_text_stays_text() {
    let name = "<b>$5 to $10\u{0}\"";
    let panel = Panel::new(Axis::categories(name, [name]), Axis::linear(name))
        .series(Series::points(name, [0.0], [1.0]))
        .title(name);
    let drawn = Figure::new(name).caption(name).panel(panel);
    assert!(!drawn.to_svg().contains("<b>"));
    assert!(drawn.to_svg().matches("&lt;b&gt;$5 to $10").count() >= 7);
    drawn.to_png().expect("the SVG is well formed");
}

#[test]
fn awkward_values_never_reach_the_picture() {
    let cases: [&[f64]; 6] = [
        &[],
        &[0.0],
        &[5.0, 5.0],
        &[1.0, f64::NAN, 2.0, 3.0],
        &[f64::INFINITY, -1e300, 1.0],
        &[1e-149, 1e-99, 1e99, 1e149],
    ];
    for values in cases {
        let each = || values.iter().copied();
        for x in [Axis::linear("x"), Axis::log("x"), Axis::dates(), Axis::clock("x")] {
            for y in [Axis::linear("y"), Axis::log("y")] {
                let panel = Panel::new(x.clone(), y)
                    .series(Series::line("", each(), each()).interval(each(), each()))
                    .series(Series::points("", each(), each()).interval(each(), each()))
                    .series(Series::bars("", each(), each()));
                let svg = panel.to_svg("a");
                assert!(!svg.contains("NaN") && !svg.contains("inf"), "{values:?}");
                assert!(svg.len() < 400_000, "{values:?}");
            }
        }
    }
}

#[test]
fn a_forest_has_a_dot_for_each_value_on_its_axis_and_keeps_names_as_text() {
    let rows = Series::points("", [0.0, 1.0, 2.0], [2.0, 50.0, f64::NAN])
        .interval([-1.0, 5.0, 0.0], [3.0, 90.0, 1.0]);
    let panel = Panel::forest(&["<a>", "b", "c"], Axis::log("x").range(1.0, 10.0)).series(rows);
    let svg = panel.to_svg("a");
    assert_eq!(
        ["<circle", " -3l", "&lt;a&gt;", "NaN"].map(|part| svg.matches(part).count()),
        [1, 2, 1, 0]
    );
}

#[cfg(feature = "pdf")]
#[test]
fn a_pdf_has_no_title_but_says_what_is_simulated() {
    let drawn =
        figure(Axis::linear("x"), Axis::log("y"), Series::line("a", [0.0, 1.0], [1.0, 2.0]));
    let pdf = drawn.to_pdf().unwrap();
    assert!(pdf.starts_with(b"%PDF"));
    assert!(pdf == drawn.clone().title("Another").caption("Words.").to_pdf().unwrap());
    assert!(pdf != drawn.title("Paths (simulated)").to_pdf().unwrap());
}

#[test]
fn a_long_line_is_thinned_but_keeps_its_spike() {
    let line = |spike: f64| {
        let y = (0..500_000).map(|t| if t == 123_457 { spike } else { f64::from(t % 7) });
        let series = Series::line("", (0..500_000).map(f64::from), y);
        figure(Axis::linear("x"), Axis::linear("y").range(0.0, 100.0), series).to_svg()
    };
    assert!(line(90.0).len() < 40_000);
    assert_ne!(line(90.0), line(80.0));
}
