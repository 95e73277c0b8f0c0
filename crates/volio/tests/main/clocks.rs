//! Intraday files: stamps, zones, and the fast way through large ones.

use jiff::civil::DateTime;
use volcore::{Interval, time_zone};
use volio::{Aspect, Dataset, FlawKind, Reader};

use crate::common::*;

fn stamped(days: usize, header: &str, stamp: impl Fn(DateTime) -> String) -> String {
    header.to_owned()
        + &minutes(days, |_| 0, |time, [o, h, l, c]| format!("{},{o},{h},{l},{c},7", stamp(time)))
}

fn returns(dataset: &Dataset) -> Vec<f64> {
    dataset.trading_days().unwrap().returns(Interval::FIVE_MINUTES).unwrap().observed()
}

#[test]
fn every_kind_of_stamp_gives_the_same_returns_across_a_change_of_clocks() {
    let expected = returns(&read(stamped(15, "", |time| time.to_string())).unwrap());
    assert_eq!(expected.len(), 15 * 78);
    let zone = time_zone("America/New_York").unwrap();
    let instant = |time: DateTime| zone.to_timestamp(time).unwrap();
    let spellings: [&dyn Fn(DateTime) -> String; 8] = [
        &|time| time.strftime("%Y%m%d %H%M%S").to_string(),
        &|time| time.strftime("%m/%d/%Y %-I:%M:%S %p").to_string(),
        &|time| time.strftime("%d.%m.%Y,%H:%M").to_string(),
        &|time| time.strftime("%Y%m%d,%-H%M").to_string(),
        &|time| (time + jiff::SignedDuration::from_mins(1)).to_string(),
        &|time| instant(time).to_string(),
        &|time| instant(time).as_millisecond().to_string(),
        &|time| instant(time).display_with_offset(zone.to_offset(instant(time))).to_string(),
    ];
    for spelling in spellings {
        let text = stamped(15, "", spelling);
        let dataset = read(&text).unwrap();
        assert!(returns(&dataset) == expected, "{}", &text[..60]);
        assert!(dataset.session().unwrap().to_string().starts_with("09:30-16:00"));
        assert_eq!(dataset.warnings(&[Aspect::Clock]), [""; 0]);
    }
}

#[test]
fn the_fast_way_agrees_with_the_general_one() {
    let columns = |dataset: &Dataset| {
        let series = dataset.intraday().unwrap();
        (
            series.times().to_vec(),
            (0..series.len()).map(|row| series.bar(row)).collect::<Vec<_>>(),
            dataset.flaws(),
        )
    };
    let text = stamped(14, "time,open,high,low,close,volume\n", |time| {
        time.strftime("%F %T%.3f").to_string()
    });
    let late = text.rfind("\n2021-03-17 12:00").unwrap();
    for surprise in [
        "",
        "\n",
        "\n2021-03-17 11:59:30.5,1e4,1.0e4,9999,10000.,0",
        "\n2021-03-17 11:59:30.000,,,,,",
        "\n2021-03-17 11:59:30.000,0,2,3,\"1,000.5\",0",
    ] {
        let text = format!("{}{surprise}{}", &text[..late], &text[late..]);
        // UTF-16 always takes the general way.
        let general =
            read(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
        assert!(columns(&read(&text).unwrap()) == columns(&general), "{surprise}");
        assert!(
            columns(&read(text.replace('\n', "\r\n").trim_end()).unwrap()) == columns(&general),
            "{surprise}"
        );
    }
    for pattern in ["%Y.%m.%d,%H:%M", "%Y%m%d %H%M%S", "%d %b %Y %-I:%M %p", "%FT%T+02:00"] {
        let text = stamped(14, "", |time| time.strftime(pattern).to_string());
        assert!(
            columns(&read(&text).unwrap()) == columns(&read(text.replace('\n', "\r")).unwrap()),
            "{pattern}"
        );
    }
    assert_refused(
        read(text.replace("2021-03-17 12:00", "2021-03-17 12:60")),
        Some(2 + 12 * 390 + 150),
        "not a valid date",
    );
    assert_refused(read(&text[..text.len() - 12]), Some(1 + 14 * 390), "cut off");
}

#[test]
fn intraday_returns_do_not_depend_on_the_ranges() {
    let text =
        stamped(14, "", |time| time.to_string()) + "2021-03-19T09:30:00,9000,9995,9990,9992,1\n";
    let [with, without] = [true, false]
        .map(|ranges| Reader::default().ranges(ranges).read_bytes("", text.as_bytes()).unwrap());
    assert_eq!(
        (lines_of(&with, FlawKind::OutsideRange), without.intraday().unwrap().high_low(0)),
        (vec![14 * 390 + 1], None)
    );
    assert!(returns(&with) == returns(&without));
}

#[test]
fn hours_that_leave_many_rows_out_are_doubted() {
    let text = minutes(
        30,
        |day| if day % 3 == 0 { 180 } else { 0 },
        |time, bar| format!("{time},{}", bar[3]),
    );
    assert!(
        read(text).unwrap().warnings(&[Aspect::Clock])[0].contains("leave out 15% of the rows")
    );
}

#[test]
fn the_repeated_hour_is_told_apart_and_the_skipped_one_refused() {
    let text = "time,close\n2021-10-31 01:30,1\n2021-10-31 02:00,2\n2021-10-31 02:30,3\n2021-10-31 02:00,4\n2021-10-31 02:30,5\n2021-10-31 03:00,6\n";
    assert_refused(read(text), Some(5), "share a stamp");
    let berlin = Reader::default().tz(time_zone("Europe/Berlin").unwrap());
    let dataset = berlin.read_bytes("", text.as_bytes()).unwrap();
    assert_eq!(
        dataset.first_and_last(),
        Some(("2021-10-31T01:30:00+02:00", "2021-10-31T03:00:00+01:00"))
    );
    assert_eq!(dataset.intraday().unwrap().closes(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_refused(
        berlin.read_bytes("", text.replace("10-31", "03-28").as_bytes()),
        Some(3),
        "does not exist",
    );
}

#[test]
fn ticks_dated_by_their_name_and_quotes() {
    let reader = Reader::default().date_format("ms-of-day").column("2");
    let dataset = reader
        .read_bytes(
            "20131007_trades.csv",
            b"34200000,1674100,100\n34200000,1674200,300\n34200500,1674000,100\n",
        )
        .unwrap();
    assert_eq!((dataset.rows(), dataset.first_and_last().unwrap().1), (3, "2013-10-07T09:30:00.5"));
    let quotes =
        read("time,bid,ask\n2021-03-01 10:00:00.120,1.0,1.5\n2021-03-01 10:00:01.007,2.0,2.5\n")
            .unwrap();
    assert_eq!(quotes.intraday().unwrap().closes(), [1.25, 2.25]);
}

#[test]
fn a_week_stamped_an_hour_early_is_found() {
    let text = minutes(
        30,
        |day| if (10..15).contains(&day) { -60 } else { 0 },
        |time, bar| format!("{time},{}", bar[3]),
    );
    let dataset = read(text).unwrap();
    assert_eq!(lines_of(&dataset, FlawKind::ClockEarly), [10 * 390 + 1]);
    assert!(dataset.warnings(&[Aspect::Clock])[0].contains("2021-03-15 to 2021-03-19"));
}

#[test]
fn stamps_three_centuries_apart_are_compared_without_overflow() {
    let text = "time,price\n1700-01-04 10:00,1\n2020-01-02 10:00,2\n2020-01-02 11:00,3\n";
    assert_eq!(read(text).unwrap().intraday().unwrap().len(), 3);
}
