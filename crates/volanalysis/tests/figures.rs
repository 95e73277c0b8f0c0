//! The numbers that each analysis draws, against their record. The command's tests hold its tables.

#[expect(unused_macros, reason = "a figure is recorded whole")]
#[macro_use]
#[path = "../../../fixtures/recorded/record.rs"]
mod record;

use record::Record;
use volanalysis::{Compute, Subject};

fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Each series has a line of its own, so that a small one is not lost among large ones.
fn draw<S: Subject>(record: &mut Record, analysis: impl Compute<S>, subject: S) {
    let section = analysis.section(subject).unwrap();
    note!(record: section.title(), section.figures().len());
    for figure in section.figures() {
        for series in format!("{figure:?}").split("Series {").skip(1) {
            record.add("series", &format_args!("{series}"));
        }
    }
}

#[test]
fn each_figure_is_as_recorded() {
    use volanalysis::*;
    let mut record = Record::default();
    let [daily, intraday] = ["daily.csv", "intraday.csv"]
        .map(|name| volio::Reader::default().read(fixture(name)).unwrap());
    draw(&mut record, describe::Describe::default(), &daily);
    draw(&mut record, estimate::Estimates::default(), &daily);
    draw(&mut record, forecast::Forecast::default(), &daily);
    draw(&mut record, distribution::Distribution::default(), &daily);
    draw(&mut record, scaling::Scaling::default(), &daily);
    draw(&mut record, variogram::Variogram::default(), &daily);
    draw(&mut record, spectrum::Spectrum::default(), &intraday);
    draw(&mut record, timescale::Timescale::default(), &intraday);
    draw(&mut record, realized::Realized::default(), &intraday);
    draw(&mut record, signature::Signature::default(), &intraday);
    draw(&mut record, jumps::Jumps::default(), &intraday);
    draw(&mut record, profile::Profile::default(), &intraday);
    let chains = volio::ChainReader::default().read(fixture("chain.csv")).unwrap();
    draw(&mut record, implied::Implied::default(), &chains);
    draw(&mut record, calibrate::Calibrate::default(), &chains);
    record.check("figures");
}
