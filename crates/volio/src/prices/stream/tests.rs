//! Each file is read the fast way and by the general reader, and all that they find must be the same.

use jiff::SignedDuration;
use jiff::civil::{DateTime, date};

use super::*;
use crate::settings::Kind;

/// Stamps from 2 January, which reads as 1 February too, and prices in cents.
fn rows(count: usize, step: SignedDuration) -> impl Iterator<Item = (DateTime, [f64; 2])> {
    let price = |row: usize| (99_000 + row * 7919 % 2003) as f64 / 100.0;
    let start = date(2021, 1, 2).at(0, 0, 0, 0);
    (0..count).map(move |row| (start + step * row as i32, [price(row), price(row + 1)]))
}

fn bars(header: &str, line: impl Fn(DateTime, [f64; 2]) -> String) -> String {
    let lines = rows(14_000, SignedDuration::from_mins(3)).map(|(at, bar)| line(at, bar) + "\n");
    header.to_owned() + &lines.collect::<String>()
}

fn stamped(pattern: &str) -> String {
    bars("", |at, [_, close]| format!("{},{close}", at.strftime(pattern)))
}

fn plain() -> String {
    bars("symbol,time,open,close,note\n", |at, [open, close]| format!("ES,{at},{open},{close},"))
}

/// Gives whether the fast way was taken.
#[track_caller]
fn is_fast(bytes: impl AsRef<[u8]>, reader: &Reader) -> bool {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes.as_ref()).unwrap();
    let general = reader.tables(&file).and_then(|(source, all)| reader.read_tables(&source, &all));
    let start = String::from_utf8_lossy(&bytes.as_ref()[..100]);
    assert!(format!("{:?}", reader.read(&file)) == format!("{general:?}"), "{start}");
    stream(&Input::from_path(file.path()).unwrap(), reader).is_some()
}

#[test]
fn every_usual_stamp_is_read_the_fast_way() {
    let patterns = [
        "%FT%T",
        "\"%F %T\"",
        "%FT%T+02:00",
        "%Y%m%d %H%M%S",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %H:%M",
        "%-m/%-d/%y %-I:%M:%S %p",
        "%d.%m.%y %-H:%M",
        "\"%b %-d, %Y %H:%M\"",
        "%Y.%m.%d,%H:%M",
        "\"%m/%d/%Y\",\"%T\"",
        " %F , %T ",
    ];
    for pattern in patterns {
        assert!(is_fast(stamped(pattern), &Reader::default()), "{pattern}");
    }
    let given = Reader::default().date_format("%m/%d/%Y %H:%M");
    assert!(is_fast(stamped("%m/%d/%Y %H:%M"), &given));
    for spelling in ["%F %T%.3f", "%F %T%.f", "%F,%T%.9f", "%s"] {
        let tick = |(at, [price, _]): (DateTime, [f64; 2])| {
            format!("{},{price}\n", at.in_tz("UTC").unwrap().strftime(spelling))
        };
        let ticks: String = rows(9000, SignedDuration::from_millis(7013)).map(tick).collect();
        assert!(is_fast(ticks, &Reader::default()), "{spelling}");
    }
}

#[test]
fn files_as_people_save_them_are_read_the_fast_way() {
    let text = plain();
    let commas = text.replace(',', ";").replace('.', ",");
    let newest_first: Vec<&str> =
        text.lines().take(1).chain(text.lines().rev().take(9000)).collect();
    let files = [
        text.replace('\n', "\r\n"),
        text.replace(',', "\t"),
        format!("\u{feff}Prices of ES\n\n{text}\n\n"),
        format!("\u{feff}{}", stamped("%F %T")),
        stamped("%F %T").trim_end().to_owned(),
        newest_first.join("\n"),
        bars("\"time\",\"close\"\r\n", |at, [_, close]| format!("\"{at}\",\"{close}\"\r")),
        bars("time,close\n", |at, [_, close]| {
            format!("{at},\"{}\"", format!("{close:.2}").replace('.', ","))
        }),
        commas.clone(),
    ];
    for file in files {
        assert!(is_fast(&file, &Reader::default()), "{}", &file[..100]);
    }
    let german = [b"Symbol;Zeit;Er\xf6ffnung;Schluss;", &commas.as_bytes()[27..]].concat();
    assert!(is_fast(german, &Reader::default()));
}

#[test]
fn a_late_surprise_changes_nothing_but_the_way() {
    let text = plain();
    let late = text.rfind("ES,2021-01-30T12:00").unwrap();
    let surprises = [
        ("", true),
        ("ES,2021-01-30T11:59:00,1e3,\"1,000.5\",", true),
        ("ES,2021-01-30T11:59:00,NA,1000,", true),
        ("ES,2021-01-30T11:59:00,1000,,", true),
        ("ES,2021-01-30T24:00:00,1000,1000,", true),
        ("ES,2021-01-30T11:60:00,1000,1000,", false),
        ("ES,2021-01-30T25:00:00,1000,1000,", false),
        ("ES,2021-01-30T11:59:00Z,1000,1000,", false),
        ("ES,03/04/2021 11:59,1000,1000,", false),
        ("NQ,2021-01-30T11:59:00,1000,1000,", false),
        ("ES,2021-01-30T11:59:00,1000,1000,7", false),
        ("ES,2021-01-30T11:59:00,1000,10x0,", false),
        ("ES,2021-01-30T11:59:00,1000,inf,", false),
        ("ES,2021-01-30T11:59:00,1000", false),
        ("ES,,1000,1000,", false),
        ("# a comment,,,,", false),
    ];
    for (line, fast) in surprises {
        let file = format!("{}{line}\n{}", &text[..late], &text[late..]);
        assert_eq!(is_fast(file, &Reader::default()), fast, "{line}");
    }
    let cents = bars("", |at, [_, close]| format!("{at},{close:.2}"));
    assert!(!is_fast(&cents[..cents.len() - 2], &Reader::default()));
}

#[test]
fn a_thousands_mark_that_first_shows_late_is_no_decimal_point() {
    let whole = bars("time;close\n", |at, [_, close]| format!("{at};{}", close as u32 - 20));
    assert!(is_fast(format!("{whole}2021-02-01T00:00:00;998.5\n"), &Reader::default()));
    let file = format!("{whole}2021-02-01T00:00:00;1.002\n");
    assert!(!is_fast(&file, &Reader::default()));
    let read = Reader::default().read_bytes("", file.as_bytes()).unwrap();
    assert_eq!(read.first_and_last_close().1, 1002.0);
}

#[test]
fn dates_that_stay_ambiguous_to_the_end_are_refused() {
    let text = stamped("%d/%m/%Y %H:%M");
    let text = &text[..text.find("13/01/2021").unwrap()];
    assert!(text.len() > HEAD_BYTES && !is_fast(text, &Reader::default()));
}

#[test]
fn a_column_without_dates_is_read_the_fast_way() {
    let raw = Reader::default().kind(Kind::Raw);
    let values = bars("", |_, [open, close]| (close / open).ln().to_string());
    let indexed: String = values.lines().zip(0..).map(|(x, row)| format!("{row},{x}\n")).collect();
    for file in [format!("x\n{values}\n"), values.replace('.', ","), format!(",x\n{indexed}")] {
        assert!(is_fast(&file, &raw), "{}", &file[..100]);
    }
    assert!(!is_fast(format!("{values}NA\n0.5\n"), &raw));
}

#[cfg(feature = "parquet")]
#[test]
fn parquet_is_read_by_columns() {
    use ::parquet::data_type::{ByteArrayType, DataType, DoubleType, FloatType, Int64Type};
    use ::parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};

    fn put<T: DataType>(group: &mut SerializedRowGroupWriter<Vec<u8>>, values: Vec<Option<T::T>>) {
        let levels: Vec<i16> = values.iter().map(|value| value.is_some().into()).collect();
        let present: Vec<T::T> = values.into_iter().flatten().collect();
        let mut column = group.next_column().unwrap().unwrap();
        column.typed::<T>().write_batch(&present, Some(&levels), None).unwrap();
        column.close().unwrap();
    }
    type Row = (Option<i64>, &'static str, Option<f32>, Option<f64>);
    let file = |stamp: &str, change: fn(&mut Row)| {
        let row = |(at, [open, close]): (DateTime, [f64; 2])| {
            let count = at.in_tz("UTC").unwrap().timestamp().as_millisecond();
            (Some(count), "ES", Some(open as f32), Some(close))
        };
        let mut all: Vec<Row> = rows(20_000, SignedDuration::from_mins(1)).map(row).collect();
        change(&mut all[18_000]);
        let schema = format!(
            "message bars {{ optional int64 time {stamp}; optional binary symbol (STRING); optional float open; optional double close; }}"
        );
        let schema = ::parquet::schema::parser::parse_message_type(&schema).unwrap();
        let mut writer =
            SerializedFileWriter::new(Vec::new(), schema.into(), <_>::default()).unwrap();
        for part in all.chunks(9000) {
            let mut group = writer.next_row_group().unwrap();
            put::<Int64Type>(&mut group, part.iter().map(|row| row.0).collect());
            put::<ByteArrayType>(&mut group, part.iter().map(|row| Some(row.1.into())).collect());
            put::<FloatType>(&mut group, part.iter().map(|row| row.2).collect());
            put::<DoubleType>(&mut group, part.iter().map(|row| row.3).collect());
            group.close().unwrap();
        }
        writer.into_inner().unwrap()
    };
    let (reader, naive) = (Reader::default(), "(TIMESTAMP(MILLIS,false))");
    for stamp in [naive, "(TIMESTAMP(MILLIS,true))", ""] {
        assert!(is_fast(file(stamp, |_| ()), &reader), "{stamp}");
    }
    assert!(is_fast(file(naive, |row| row.2 = None), &reader));
    assert!(is_fast(file(naive, |row| row.3 = None), &reader));
    assert!(!is_fast(file(naive, |row| row.0 = None), &reader));
    assert!(!is_fast(file(naive, |row| row.0 = Some(i64::MAX)), &reader));
    assert!(!is_fast(file(naive, |row| row.1 = "NQ"), &reader));
    assert!(!is_fast(file(naive, |row| row.3 = Some(f64::INFINITY)), &reader));
}
