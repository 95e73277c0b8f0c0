//! Each flaw, planted in sound prices, is found at its line and nowhere else.

use jiff::civil::date;
use volio::{Aspect, FlawKind};

use crate::common::*;

type Damage = fn(&mut Vec<Row>);

fn scale(rows: &mut [Row], factor: f64) {
    rows.iter_mut().for_each(|row| row.1 = row.1.map(|price| price * factor));
}

#[test]
fn planted_flaws_are_found_at_their_line() {
    assert_eq!(read(plain(&bars(120))).unwrap().flaws(), []);
    let cases: [(FlawKind, Aspect, Damage); 12] = [
        (FlawKind::MissingOpen, Aspect::Opens, |rows| rows[50].1[0] = 0.0),
        (FlawKind::OpenOutsideRange, Aspect::Opens, |rows| rows[50].1[0] = rows[50].1[1] + 1.0),
        (FlawKind::OpenIsClose, Aspect::Opens, |rows| {
            rows[50..90].iter_mut().for_each(|row| row.1[0] = row.1[3])
        }),
        (FlawKind::StaleOpen, Aspect::Opens, |rows| {
            (50..90)
                .for_each(|row| rows[row].1 = [rows[row - 1].1[3], 1030.0, 980.0, rows[row].1[3]]);
        }),
        (FlawKind::HighBelowLow, Aspect::Ranges, |rows| rows[50].1.swap(1, 2)),
        (FlawKind::CloseOnly, Aspect::Ranges, |rows| rows[50].1 = [rows[50].1[3]; 4]),
        (FlawKind::RangeSpike, Aspect::Ranges, |rows| rows[50].1[2] /= 10.0),
        (FlawKind::Spike, Aspect::Closes, |rows| scale(&mut rows[50..51], 1.3)),
        (FlawKind::Split, Aspect::Closes, |rows| scale(&mut rows[50..], 0.25)),
        (FlawKind::UnitChange, Aspect::Closes, |rows| scale(&mut rows[50..], 100.0)),
        (FlawKind::Gap, Aspect::Closes, |rows| drop(rows.drain(50..65))),
        (FlawKind::Duplicate, Aspect::Closes, |rows| rows.insert(50, rows[49])),
    ];
    for (kind, aspect, damage) in cases {
        let mut rows = bars(120);
        damage(&mut rows);
        let dataset = read(plain(&rows)).unwrap();
        assert_eq!(lines_of(&dataset, kind), [52], "{kind:?}");
        assert_eq!(dataset.warnings(&[aspect]).len(), 1, "{:?}", dataset.flaws());
        assert_eq!(
            dataset.warnings(&[Aspect::Closes]).len(),
            usize::from(aspect == Aspect::Closes),
            "{kind:?}"
        );
        assert_eq!(dataset.warnings_since(&[aspect], date(2021, 8, 1)), [""; 0], "{kind:?}");
    }
}

#[test]
fn missing_days_are_told_from_the_holidays_of_new_york() {
    // The exchange's published calendar from March to December 2021.
    let holidays = [(4, 2), (5, 31), (7, 5), (9, 6), (11, 25), (12, 24)];
    let mut rows = bars(220);
    rows.retain(|(day, _)| {
        !holidays.contains(&(day.month(), day.day())) && *day != date(2021, 3, 3)
    });
    let dataset = read(plain(&rows)).unwrap();
    assert_eq!((lines_of(&dataset, FlawKind::MissingDay), dataset.flaws().len()), (vec![4], 1));
    assert_eq!(dataset.flaws()[0].count(), 1);
}

#[test]
fn a_subnormal_open_counts_as_zero() {
    let data = read("time,open,close\n2024-01-02 10:00,2,3\n2024-01-02 10:01,5e-324,4\n");
    assert_eq!(lines_of(&data.unwrap(), FlawKind::MissingOpen), [3]);
}
