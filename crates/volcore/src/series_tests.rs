//! Series, sessions and sampling, on prices whose returns are known by construction.

use jiff::civil::{Date, date, time};
use jiff::tz::TimeZone;
use ndarray::array;

use crate::clock::MINUTE;
use crate::*;

/// Each minute bar rises by this log return, and each pause by `JUMP`.
const STEP: f64 = 1e-4;
const JUMP: f64 = 0.01;

fn instant(zone: &TimeZone, day: Date, hour: i8, minute: i8) -> i64 {
    zone.to_timestamp(day.at(hour, minute, 0, 0)).unwrap().as_nanosecond() as i64
}

/// Runs of minute bars, each given by its first stamp and its length.
fn minute_bars(runs: &[(i64, i64)]) -> IntradaySeries {
    let (mut times, mut bars, mut price) = (Vec::new(), Vec::new(), 100.0);
    for &(first, count) in runs {
        price *= JUMP.exp();
        for minute in 0..count {
            let close = price * STEP.exp();
            times.push(first + minute * MINUTE);
            bars.push(Bar::new(price, close, price, close).unwrap());
            price = close;
        }
    }
    IntradaySeries::from_bars(times, &bars, Interval::MINUTE, Stamp::Start).unwrap()
}

fn every_weekday(zone: &TimeZone, days: usize, runs: &[(i8, i8, i64)]) -> IntradaySeries {
    let runs_of = |day| {
        runs.iter().map(move |&(hour, minute, count)| (instant(zone, day, hour, minute), count))
    };
    minute_bars(&weekdays(date(2021, 3, 1), days).into_iter().flat_map(runs_of).collect::<Vec<_>>())
}

#[track_caller]
fn assert_all(values: &[f64], count: usize, expected: f64) {
    assert_eq!(values.len(), count);
    assert!(values.iter().all(|value| (value - expected).abs() < 1e-12), "{values:?}");
}

fn five_minute_returns(series: &IntradaySeries, session: &str) -> ReturnPanel {
    TradingDays::new(series, &session.parse().unwrap())
        .unwrap()
        .returns(Interval::FIVE_MINUTES)
        .unwrap()
}

#[test]
fn utc_stamps_follow_daylight_saving_and_nights_stay_out() {
    let series = every_weekday(&time_zone("America/New_York").unwrap(), 20, &[(9, 30, 390)]);
    let session = Session::infer(&series);
    assert_eq!(session.to_string(), "09:30-16:00 America/New_York");
    let days = TradingDays::new(&series, &session).unwrap();
    assert_all(&days.returns(Interval::FIVE_MINUTES).unwrap().observed(), 20 * 78, 5.0 * STEP);
    assert_all(
        &days.averaged_returns(Interval::FIVE_MINUTES).unwrap().observed(),
        20 * 77,
        5.0 * STEP,
    );
    assert_all(&days.overnight_returns(), 19, JUMP);
    assert_all(&days.daily().log_returns(), 19, JUMP + 390.0 * STEP);
    let hourly = days.returns("1h".parse().unwrap()).unwrap();
    assert_all(&hourly.slot(6), 20, 30.0 * STEP);
    assert_all(&hourly.without_short_slots().observed(), 120, 60.0 * STEP);
    assert!(matches!(days.returns("90s".parse().unwrap()), Err(Error::IntervalMismatch { .. })));
    assert_eq!(days.fitting_interval("90s".parse().unwrap()).to_string(), "2m");
}

#[test]
fn a_lunch_break_is_no_intraday_return() {
    let series = every_weekday(&TimeZone::UTC, 3, &[(9, 0, 150), (12, 30, 150)]);
    let session = Session::infer(&series);
    assert_eq!(session.to_string(), "09:00-11:30,12:30-15:00");
    let days = TradingDays::new(&series, &session).unwrap();
    assert_all(&days.returns(Interval::FIVE_MINUTES).unwrap().observed(), 180, 5.0 * STEP);
    let first = days.iter().next().unwrap();
    assert_all(&first.log_returns(), 300, STEP);
    assert_all(&first.break_returns(), 1, JUMP);
}

#[test]
fn half_days_and_late_starts_have_missing_slots() {
    let at = |day, hour| instant(&TimeZone::UTC, date(2021, 3, day), hour, 30);
    let panel = five_minute_returns(
        &minute_bars(&[(at(1, 9), 390), (at(2, 9), 210), (at(3, 10), 330)]),
        "09:30-16:00",
    );
    assert_all(&panel.day(1), 42, 5.0 * STEP);
    assert_all(&panel.day(2), 66, 5.0 * STEP);
    assert_eq!((panel.get(1, 42), panel.get(2, 11)), (None, None));
    let (complete, left_out) = panel.complete_days().unwrap();
    assert_eq!((complete.dates(), left_out), (&[date(2021, 3, 1)][..], 2));
}

#[test]
fn the_closing_print_counts_but_later_trading_does_not() {
    let with_print = every_weekday(&TimeZone::UTC, 2, &[(9, 30, 391)]);
    assert_eq!(Session::infer(&with_print).to_string(), "09:30-16:00");
    assert_all(&five_minute_returns(&with_print, "09:30-16:00").slot(77), 2, 6.0 * STEP);
    let trading_on = every_weekday(&TimeZone::UTC, 2, &[(9, 0, 480)]);
    assert_all(&five_minute_returns(&trading_on, "09:30-16:00").observed(), 156, 5.0 * STEP);
    assert_eq!(
        TradingDays::new(&trading_on, &"09:30-16:00".parse().unwrap()).unwrap().rows_outside(),
        180
    );
}

#[test]
fn stamps_at_the_end_are_recognised() {
    let series = every_weekday(&TimeZone::UTC, 2, &[(9, 31, 390)]);
    assert_eq!(Stamp::infer(&series), Stamp::End);
    assert_eq!(Stamp::infer(&every_weekday(&TimeZone::UTC, 2, &[(9, 30, 391)])), Stamp::Start);
    let series = series.stamped_at(Stamp::End);
    assert_eq!(Session::infer(&series).to_string(), "09:30-16:00");
    assert_all(&five_minute_returns(&series, "09:30-16:00").observed(), 156, 5.0 * STEP);
}

#[test]
fn a_session_across_midnight_takes_the_date_of_its_end() {
    let series = every_weekday(&TimeZone::UTC, 3, &[(18, 0, 1380)]);
    assert_eq!(Session::infer(&series).to_string(), "18:00-17:00");
    let panel = five_minute_returns(&series, "18:00-17:00");
    assert_eq!((panel.dates()[0], panel.slots()[0].start()), (date(2021, 3, 2), time(18, 0, 0, 0)));
    assert_all(&panel.observed(), 3 * 276, 5.0 * STEP);
}

#[test]
fn a_market_that_never_closes_loses_no_return_when_the_clocks_change() {
    let zone = time_zone("Europe/Berlin").unwrap();
    for (day, minutes) in [(date(2021, 3, 27), 71 * 60), (date(2021, 10, 30), 73 * 60)] {
        let series = minute_bars(&[(instant(&zone, day, 0, 0), minutes)]).in_zone(zone.clone());
        assert!(Session::infer(&series).never_closes());
        let panel = five_minute_returns(&series, "24h");
        assert_eq!(panel.dates().len(), 3);
        assert_all(&[panel.observed().iter().sum()], 1, minutes as f64 * STEP);
    }
}

#[test]
fn a_currency_week_starts_its_days_when_it_opens() {
    let zone = time_zone("America/New_York").unwrap();
    let sundays = [date(2021, 2, 28), date(2021, 3, 7), date(2021, 3, 14), date(2021, 3, 21)];
    let series = minute_bars(&sundays.map(|day| (instant(&zone, day, 17, 0), 5 * 1440)));
    let session = Session::infer(&series);
    assert_eq!(session.to_string(), "17:00-17:00 America/New_York");
    assert_eq!(
        TradingDays::new(&series, &session).unwrap().dates(),
        weekdays(date(2021, 3, 1), 20)
    );
}

#[test]
fn ticks_are_sampled_at_the_last_price() {
    let open = instant(&TimeZone::UTC, date(2021, 3, 1), 10, 0);
    let times = [-1, 1, 4, 4, 12, 15].map(|minute| open + minute * MINUTE).to_vec();
    let series = IntradaySeries::from_ticks(times, vec![9.0, 1.0, 3.0, 2.0, 7.0, 8.0]).unwrap();
    assert_eq!(five_minute_returns(&series, "10:00-10:15").day(0), [2f64.ln(), 0.0, 4f64.ln()]);
    assert!(matches!(
        TradingDays::new(&series, &"12:00-13:00".parse().unwrap()),
        Err(Error::EmptySession { .. })
    ));
}

#[test]
fn settings_print_as_they_parse_and_refuse_nonsense() {
    for text in
        ["09:30-16:00", "21:00-02:30,09:00-15:00", "00:00-24:00", "09:00-17:30 Europe/Berlin"]
    {
        assert_eq!(text.parse::<Session>().unwrap().to_string(), text);
    }
    for text in [
        "",
        "9-16",
        "09:60-16:00",
        "09:00:60-16:00",
        "09:00-12:00,11:00-15:00",
        "09:30-16:00 Mars/Base",
    ] {
        assert!(text.parse::<Session>().is_err(), "{text}");
    }
    assert_eq!("2.5m".parse::<Interval>().unwrap().to_string(), "150s");
    for text in ["", "5", "0m", "-1m", "25h", "nanm", "5 weeks"] {
        assert!(text.parse::<Interval>().is_err(), "{text}");
    }
}

#[test]
fn daily_series_keep_what_each_day_has() {
    let closes =
        DailySeries::from_closes(weekdays(date(2021, 3, 5), 3), vec![10.0, 11.0, 12.0]).unwrap();
    let (nan, highs) = (f64::NAN, vec![f64::NAN, 11.5, 12.5]);
    assert!(
        closes.clone().with_open_high_low(vec![], highs.clone(), vec![nan, 11.2, 11.0]).is_err()
    );
    let series =
        closes.with_open_high_low(vec![nan, nan, 11.0], highs, vec![nan, 10.0, 11.0]).unwrap();
    assert_eq!(
        (series.high_low(0), series.high_low(1), series.open(1)),
        (None, Some((11.5, 10.0)), None)
    );
    assert_eq!(series.last(2).unwrap().bars(), [Bar::new(11.0, 12.5, 11.0, 12.0).unwrap()]);
    assert_eq!(series.between(None, Some(date(2021, 3, 8))).unwrap().closes(), [10.0, 11.0]);
    assert!(DailySeries::from_closes(vec![date(2021, 3, 5); 2], vec![1.0; 2]).is_err());
    assert!(Bar::new(1.0, nan, 1.0, 1.0).is_err());
}

#[test]
fn units_convert_and_are_inferred() {
    let volatility = Volatility::from_variance(1e-4, PeriodsPerYear::new(256.0).unwrap()).unwrap();
    assert_eq!((volatility.per_period(), volatility.annualised()), (0.01, 0.16));
    let yearly = Volatility::from_annualised(0.16, volatility.periods_per_year()).unwrap();
    assert_eq!(yearly.per_period(), 0.01);
    assert_eq!(volatility.periods_per_year().subdivided(78.0).unwrap().get(), 256.0 * 78.0);
    let every = |days: i64| {
        date(2021, 1, 4).series(jiff::Span::new().days(days)).take(30).collect::<Vec<_>>()
    };
    let inferred = [weekdays(date(2021, 1, 4), 30), every(1), every(7), every(30)];
    assert_eq!(
        inferred.map(|dates| PeriodsPerYear::infer(&dates).get()),
        [252.0, 365.0, 52.0, 12.0]
    );
    let panel =
        ReturnPanel::from_array(array![[0.1, f64::NAN], [0.2, 0.3]], Interval::MINUTE).unwrap();
    assert_eq!(
        (panel.observed(), panel.slots()[1].end()),
        (vec![0.1, 0.2, 0.3], time(9, 32, 0, 0))
    );
}

#[test]
fn an_offset_means_the_same_in_any_case_and_has_one_sign() {
    for (text, printed) in [("24h gMT-0", "00:00-24:00 UTC"), ("24h utc-5", "00:00-24:00 UTC-05")] {
        let session: Session = text.parse().unwrap();
        assert_eq!(session.to_string(), printed);
        assert_eq!(printed.parse::<Session>().unwrap().to_string(), printed);
    }
    for name in ["-+5", "UTCGMT+1", "+1:+30"] {
        assert!(time_zone(name).is_err(), "{name}");
    }
}

#[test]
fn ticks_have_a_resolution_when_half_of_their_gaps_are_the_shortest() {
    let resolution = |minutes: &[i64]| {
        let times = minutes.iter().map(|minute| minute * MINUTE).collect();
        let series = IntradaySeries::from_ticks(times, vec![1.0; minutes.len()]).unwrap();
        series.resolution().map(|step| (step.seconds(), step.minutes(), step.nanoseconds()))
    };
    assert_eq!(resolution(&[0, 5, 10, 15, 30, 50, 75]), Some((300.0, 5.0, 5 * MINUTE)));
    assert_eq!(resolution(&[0, 5, 10, 15, 30, 50, 75, 105]), None);
}

#[test]
fn a_bar_is_refused_for_each_price_outside_its_range() {
    let checked = |[open, high, low, close]: [f64; 4]| {
        let closes = DailySeries::from_closes(vec![date(2021, 3, 5)], vec![close]).unwrap();
        let whole = closes.with_open_high_low(vec![open], vec![high], vec![low]).is_ok();
        assert_eq!(whole, Bar::new(open, high, low, close).is_ok());
        whole
    };
    assert!(checked([2.0, 4.0, 2.0, 4.0]) && checked([4.0, 4.0, 2.0, 2.0]));
    for bar in [
        [1.0, 4.0, 2.0, 3.0],
        [5.0, 4.0, 2.0, 3.0],
        [3.0, 4.0, 2.0, 1.0],
        [3.0, 4.0, 2.0, 5.0],
        [3.0, 4.0, 0.0, 3.0],
        [3.0, f64::INFINITY, 2.0, 3.0],
    ] {
        assert!(!checked(bar), "{bar:?}");
    }
}

#[test]
fn a_bar_that_ends_at_the_open_is_outside_the_session() {
    let series = every_weekday(&TimeZone::UTC, 2, &[(9, 0, 480)]).stamped_at(Stamp::End);
    let days = TradingDays::new(&series, &"09:30-16:00".parse().unwrap()).unwrap();
    assert_eq!(days.iter().next().unwrap().rows().next(), Some(31..421));
    let wanted = [1.0, 60.0, 61.0, 300.0].map(|seconds| Interval::from_seconds(seconds).unwrap());
    assert_eq!(wanted.map(|wanted| days.fitting_interval(wanted).minutes()), [1.0, 1.0, 2.0, 5.0]);
}

#[test]
fn a_measure_of_every_price_takes_its_sparse_step_from_the_interval() {
    let series = every_weekday(&TimeZone::UTC, 4, &[(9, 30, 390)]);
    let days = TradingDays::new(&series, &"09:30-16:00".parse().unwrap()).unwrap();
    let found = Realized::default().method(RealizedMethod::Subsampled).compute(&days).unwrap();
    let day = RealizedMethod::Subsampled.variance(&[STEP; 390], 5).unwrap();
    assert!((found.mean().value() / day.value() - 1.0).abs() < 1e-9);
    assert!((found.mean().std_error() / day.std_error() - 0.5).abs() < 1e-9);
}
