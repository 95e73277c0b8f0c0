//! Columns that come with their types.

use jiff::civil::date;
use jiff::tz::{Offset, TimeZone};
use volio::{ChainReader, Columns, Dataset, Error, Kind, Reader};

use crate::common::*;

fn read_columns(columns: &Columns) -> Result<Dataset, Error> {
    Reader::default().read_columns(columns)
}

fn dated(rows: &[Row]) -> Columns {
    Columns::new("frame").dates("date", rows.iter().map(|row| Some(row.0)))
}

fn with_prices(columns: Columns, rows: &[Row]) -> Columns {
    ["open", "high", "low", "close"].iter().enumerate().fold(columns, |columns, (at, name)| {
        columns.numbers(name, rows.iter().map(|row| row.1[at]).collect::<Vec<_>>())
    })
}

#[test]
fn dates_of_every_type_give_the_same_bars() {
    let (rows, empty) = (bars(30), Columns::new("frame"));
    let days = || rows.iter().map(|row| row.0);
    let midnights =
        |offset: Offset| days().map(move |day| offset.to_timestamp(day.into()).unwrap());
    let texts: Vec<String> = days().map(|day| day.strftime("%d.%m.%Y").to_string()).collect();
    let digits = days().map(|day| day.strftime("%Y%m%d").to_string().parse().ok());
    let tokyo = Offset::constant(9);
    let seconds: Vec<f64> = midnights(Offset::UTC).map(|at| at.as_second() as f64).collect();
    for (what, columns) in [
        ("dates", dated(&rows)),
        ("no zone", empty.clone().instants("t", midnights(Offset::UTC).map(|at| Some((at, None))))),
        ("Tokyo", empty.clone().instants("t", midnights(tokyo).map(|at| Some((at, Some(tokyo)))))),
        ("text", empty.clone().text("date", texts.iter().map(|text| Some(text.as_str())))),
        ("digits", empty.clone().integers("date", digits)),
        ("Unix time", empty.clone().numbers("date", seconds)),
    ] {
        assert_bars(read_columns(&with_prices(columns, &rows)), &rows, what);
    }
}

#[test]
fn offsets_place_intraday_stamps_in_their_zone() {
    // These days span 14 March 2021, when New York's clocks change.
    let zone = TimeZone::get("America/New_York").unwrap();
    let clock = |(day, _): Row| (10..16).map(move |hour| day.at(hour, 0, 0, 0));
    let instants: Vec<_> =
        bars(20).into_iter().flat_map(clock).map(|at| zone.to_timestamp(at).unwrap()).collect();
    let columns = Columns::new("frame")
        .instants("time", instants.iter().map(|&at| Some((at, Some(zone.to_offset(at))))))
        .numbers("price", bars(120).iter().map(|row| row.1[3]).collect::<Vec<_>>());
    let dataset = read_columns(&columns).unwrap();
    assert_eq!(dataset.layout().get("time_zone"), Some("America/New_York"));
    let expected = instants.iter().map(|at| at.as_nanosecond() as i64);
    assert!(dataset.intraday().unwrap().times().iter().copied().eq(expected));
}

#[test]
fn only_text_is_parsed() {
    let columns = dated(&bars(2)).numbers("close", [1.234, 1.25]).text("open", [Some("1,2"), None]);
    let reader = Reader::default().decimal_mark(volio::DecimalMark::Comma);
    let table = reader.table_from_columns(&columns).unwrap();
    assert_eq!(table.numbers(1).unwrap(), [Some(1.234), Some(1.25)]);
    assert_eq!(table.numbers(2).unwrap(), [Some(1.2), None]);
    assert_eq!([table.cell(1, 0), table.cell(1, 1)], ["2021-03-02 00:00:00", "1.25"]);
}

#[test]
fn a_heading_that_is_a_number_is_no_value() {
    let columns = Columns::new("frame").numbers("0", [0.01, -0.02, 0.03]);
    let dataset = Reader::default().kind(Kind::Returns).read_columns(&columns).unwrap();
    assert_eq!(dataset.returns().unwrap(), [0.01, -0.02, 0.03]);
}

#[test]
fn a_missing_price_is_counted_and_a_bad_value_is_refused_at_its_line() {
    let closes = |middle: f64| dated(&bars(3)).numbers("close", [10.0, middle, 11.0]);
    let dataset = read_columns(&closes(f64::NAN)).unwrap();
    assert_eq!((dataset.daily().unwrap().closes(), dataset.skipped()), (&[10.0, 11.0][..], 1));
    assert_refused(read_columns(&closes(f64::INFINITY)), Some(3), "not a finite number");
    for (day, cause) in [(None, "has no date"), (Some(date(3000, 1, 1)), "not a valid date")] {
        let days = [Some(date(2021, 3, 1)), day, Some(date(2021, 3, 3))];
        let columns = Columns::new("frame").dates("date", days).numbers("close", [1.0, 2.0, 3.0]);
        assert_refused(read_columns(&columns), Some(3), cause);
    }
    let ragged = dated(&bars(3)).numbers("close", [1.0]);
    assert_refused(read_columns(&ragged), None, "a length of 1, but the first has 3");
    assert_refused(read_columns(&Columns::new("frame")), None, "no row");
}

#[test]
fn a_symbol_may_be_a_number() {
    let columns = dated(&bars(4))
        .integers("permno", [7, 8, 7, 8].map(Some))
        .numbers("close", [1.0, 5.0, 2.0, 6.0]);
    assert_refused(read_columns(&columns), None, "2 instruments");
    let dataset = Reader::default().symbol("8").read_columns(&columns).unwrap();
    assert_eq!(dataset.daily().unwrap().closes(), [5.0, 6.0]);
}

#[test]
fn a_chain_takes_its_settlement_from_a_flag() {
    let columns = Columns::new("frame")
        .dates("quote_date", [Some(date(2021, 3, 1)); 2])
        .dates("expiration", [Some(date(2021, 3, 2)); 2])
        .integers("strike", [Some(100); 2])
        .text("type", [Some("call"); 2])
        .numbers("bid", [1.0; 2])
        .numbers("ask", [1.5; 2])
        .flags("am_settlement", [Some(false), Some(true)]);
    let table = Reader::default().table_from_columns(&columns).unwrap();
    let chains = ChainReader::default().read_table(&table).unwrap();
    let quotes = chains.snapshots()[0].chain().quotes().iter();
    let minutes: Vec<f64> =
        quotes.map(|quote| (quote.contract().expiry() * 525_600.0).round()).collect();
    // From 16:00 to the next day's 16:00, and to its 09:30.
    assert_eq!(minutes, [1440.0, 1050.0]);
}

#[test]
fn the_checksum_follows_the_content_alone() {
    let checksum =
        |columns: Columns| read_columns(&columns).unwrap().source().sha256().unwrap().to_owned();
    let rows = bars(4);
    let frame = |rows: &[Row], heading, last| dated(rows).numbers(heading, [1.0, 2.0, last]);
    let first = checksum(frame(&rows[..3], "close", f64::NAN));
    assert_eq!(first, checksum(frame(&rows[..3], "close", -f64::NAN)));
    assert_ne!(first, checksum(frame(&rows[..3], "close", 3.0)));
    assert_ne!(first, checksum(frame(&rows[..3], "price", f64::NAN)));
    assert_ne!(first, checksum(frame(&rows[1..], "close", f64::NAN)));
}
