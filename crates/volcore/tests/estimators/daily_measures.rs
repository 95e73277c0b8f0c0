//! Daily measures, blocks and the cone, on series small enough to work out by hand.

use volcore::jiff::civil::date;
use volcore::ndarray::array;
use volcore::{
    Bar, DailyColumn, DailyMeasures, DailySeries, DailyVolatility, Estimator, Interval,
    ReturnPanel, compound, weekdays,
};

use crate::assert_close;

#[test]
fn columns_are_joined_by_date_and_a_day_without_a_value_is_listed() {
    let dates = weekdays(date(2024, 1, 1), 5);
    let variances = DailyColumn::new(Some(&dates), vec![1.0, 2.0, 3.0, 0.0, 5.0]).unwrap();
    let returns =
        DailyColumn::new(Some(&[dates[1], dates[3], dates[4]]), vec![0.2, 0.4, 0.5]).unwrap();
    let days = DailyMeasures::from_variances(&variances, Some(&returns), None);
    assert_eq!((days.variances(), days.returns()), (&[2.0, 5.0][..], &[0.2, 0.5][..]));
    assert_eq!(days.left_out(), [Some(dates[2]), Some(dates[3])]);
    assert!(DailyColumn::new(Some(&dates), vec![1.0]).is_err());
}

#[test]
fn a_halt_is_twenty_unchanged_closes() {
    for (flat, kept) in [(19, 21), (20, 2)] {
        let returns = [vec![0.1], vec![0.0; flat], vec![-0.1]].concat();
        let column = DailyColumn::new(None, returns).unwrap();
        assert_eq!(DailyMeasures::from_returns(&column, None).len(), kept);
    }
}

#[test]
fn ranges_are_scaled_to_the_squared_returns() {
    let bar = |day: usize| match day % 2 {
        0 => Bar::new(101.0, 101.5, 99.5, 100.0).unwrap(),
        _ => Bar::new(100.0, 101.5, 99.5, 101.0).unwrap(),
    };
    let bars: Vec<Bar> = (0..50).map(bar).collect();
    let series = DailySeries::from_bars(weekdays(date(2024, 1, 1), 50), &bars).unwrap();
    let mut days = DailyMeasures::from_ranges(&series).unwrap();
    let (range, square) = ((101.5_f64 / 99.5).ln().powi(2), 1.01_f64.ln().powi(2));
    let garman_klass = 0.5 * range - (2.0 * 2_f64.ln() - 1.0) * square;
    assert_close(days.variances()[0], garman_klass, 1e-12);
    let (factor, count) = days.scale_to_returns().unwrap();
    assert_close(factor, square / garman_klass, 1e-12);
    assert_close(days.variances()[0], square, 1e-12);
    assert_eq!(count, 49);
}

#[test]
fn blocks_stay_within_their_day() {
    let returns = array![[3.0, 4.0, 1.0, 1.0, 9.0], [0.0, 2.0, 7.0, f64::NAN, f64::NAN]];
    let panel = ReturnPanel::from_array(returns, Interval::MINUTE).unwrap();
    assert_eq!(panel.block_volatilities(2), [62.5, 5.0, 10.0].map(f64::sqrt));
    assert_eq!(panel.block_dates(2), [0, 0, 1].map(|day| panel.dates()[day]));
    assert!(panel.block_volatilities(0).is_empty() && panel.block_dates(0).is_empty());
}

#[test]
fn the_cone_spans_a_calm_spell_and_a_wild_one() {
    let size = |day: i32| if day < 30 { 0.01 } else { 0.03 } * (-1_f64).powi(day);
    let closes = compound(100.0, &(0..40).map(size).collect::<Vec<_>>());
    assert_close(closes[1], 100.0 * 0.01_f64.exp(), 1e-15);
    let series = DailySeries::from_closes(weekdays(date(2024, 1, 1), 41), closes).unwrap();
    let settings = DailyVolatility::new(Estimator::CloseToClose);
    let [slice] = settings.cone(&series, &[5, 21]).unwrap()[..] else {
        panic!("21 does not fit twice")
    };
    let [min, _, _, median, _, _, max] = slice.quantiles();
    assert_close(max, 3.0 * min, 1e-9);
    assert_close(median, min, 1e-9);
    assert_close(slice.now(), max, 1e-9);
    assert!(slice.rank() > 0.8);
}
