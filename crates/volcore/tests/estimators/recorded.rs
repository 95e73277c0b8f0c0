//! Every result on small, seeded inputs, against its record.

use volcore::jiff::civil::{Date, date, time};
use volcore::jiff::{SignedDuration, ToSpan};
use volcore::*;
use volsim::{Envelope, ExpOu, Frictions, Grid, Model};

use crate::record::Record;

const START: Date = date(2021, 2, 22);

fn bars(days: usize, per_day: usize) -> Vec<Bar> {
    let (model, mut rng) =
        (ExpOu::default().envelope(Envelope::sp500_1994()), volnum::stream(17, 0));
    let path = model.rho(-0.6).simulate(Grid::days(days, per_day), &mut rng).unwrap();
    let path = Frictions::default().jumps(0.2, 0.004).noise(3e-5).apply(path, &mut rng).unwrap();
    let bar = |it: volsim::Bar| Bar::new(it.open(), it.high(), it.low(), it.close()).unwrap();
    path.bars(100.0, 1, &mut rng).unwrap().into_iter().map(bar).collect()
}

/// Forty days of New York's minutes, stamped in UTC across a change of clocks. There is a lunch break,
/// and there are a late start, a half day, a very short day, a halt and some missing bars.
fn minutes() -> IntradaySeries {
    let (zone, dates) = (time_zone("America/New_York").unwrap(), weekdays(START, 40));
    let kept = bars(40, 400).into_iter().enumerate().filter_map(|(row, bar)| {
        let (day, minute) = (row / 400, row % 400);
        let is_shut = match (day, minute) {
            (_, 120..180 | 390..) | (4, ..45) | (9, 250..) | (14, 20..) | (39, 260..) => true,
            _ => row % 97 == 0 && minute > 0,
        };
        let at = dates[day].at(9, 30, 0, 0) + SignedDuration::from_mins(minute as i64);
        let bar = if day == 20 { Bar::new(99.0, 99.0, 99.0, 99.0).unwrap() } else { bar };
        (!is_shut).then(|| (zone.to_timestamp(at).unwrap().as_nanosecond() as i64, bar))
    });
    let (times, bars): (Vec<i64>, Vec<Bar>) = kept.unzip();
    IntradaySeries::from_bars(times, &bars, Interval::from_minutes(1).unwrap(), Stamp::Start)
        .unwrap()
}

fn measures(record: &mut Record, days: &DailyMeasures) {
    ask!(record, days => len, is_empty, dates, returns, whole_day_returns, variances, quarticities);
    ask!(record, days => left_out, short_last_day, usual_returns, ends_in_halt, skipped);
}

#[test]
fn sessions_are_found_and_cut_as_recorded() {
    let (mut record, bars) = (Record::default(), minutes());
    let (minute, zone) = (bars.bar_length().unwrap(), time_zone("America/New_York").unwrap());
    let moved = |by: i64| bars.times().iter().map(|time| time + by).collect::<Vec<_>>();
    let closes = || bars.closes().to_vec();
    let at_ends =
        IntradaySeries::from_closes(moved(minute.nanoseconds()), closes(), minute, Stamp::Start);
    let at_ends = at_ends.unwrap().in_zone(zone.clone());
    // A currency's hours: from Sunday 17:00 to Friday 17:00 in New York.
    let hours = (0..24 * 49).map(|hour| date(2021, 2, 21).at(17, 0, 0, 0) + (hour as i64).hours());
    let hours = hours.enumerate().filter(|(hour, _)| hour % 168 < 120);
    let hours: Vec<i64> =
        hours.map(|(_, at)| zone.to_timestamp(at).unwrap().as_nanosecond() as i64).collect();
    let (prices, hour) = (closes()[..hours.len()].to_vec(), "1h".parse().unwrap());
    let all = [
        at_ends.clone().stamped_at(Stamp::infer(&at_ends)),
        IntradaySeries::from_ticks(moved(0), closes()).unwrap(),
        IntradaySeries::from_ticks(
            moved(7).iter().zip(0..).map(|(time, row)| time + row % 5).collect(),
            closes(),
        )
        .unwrap(),
        IntradaySeries::from_closes(hours, prices, hour, Stamp::Start).unwrap(),
        bars.clone(),
    ];
    for series in all {
        ask!(record, series => len, datetime(5), open(5), high_low(5), bar(5), bar_length, stamp, resolution);
        let session = Session::infer(&series);
        note!(record: session.to_string(), Session::infer_in(&series, zone.clone()).to_string());
        ask!(record, session => spans, minutes, never_closes);
        let days = TradingDays::new(&series, &session).unwrap();
        let every = days.fitting_interval("450s".parse().unwrap());
        ask!(record, days => len, rows_outside, overnight_returns);
        ask!(record, days.iter().nth(9).unwrap() => date, open, close, bar, log_returns, break_returns);
        note!(record: every.to_string(), days.iter().last().unwrap().rows().collect::<Vec<_>>());
        for panel in [days.returns(every).unwrap(), days.averaged_returns(every).unwrap()] {
            ask!(record, panel => interval, observed, get(4, 0), get(5, 2), is_complete(9), is_complete(8));
            ask!(record, panel => block_volatilities(6), block_dates(60), day(9), slot(1));
            ask!(record, panel.slots()[panel.slots().len() - 1] => start, end, length);
            note!(record: panel.complete_days().map(|(kept, left)| (kept.dates().len(), left)));
            note!(record: panel.without_short_slots().slots().len());
        }
        note!(record: days.between(Some(date(2021, 3, 3)), Some(date(2021, 3, 8))).unwrap().dates());
    }
    record.check("sessions");
}

#[test]
fn intraday_measures_are_as_recorded() {
    use RealizedMethod::*;
    let (mut record, series) = (Record::default(), minutes());
    let days = TradingDays::new(&series, &Session::infer(&series)).unwrap();
    let every = Interval::from_minutes(10).unwrap();
    for method in
        [Plain, Subsampled, TwoScale, Kernel, PreAveraging, Bipower, MedRv, Downside, Upside]
    {
        record.heading((method, method.uses_every_price()));
        let found = Realized::default().method(method).compute(&days).unwrap();
        ask!(record, found => estimates, too_short, mean);
        let found = Realized::default().method(method).every(every).overnight(true).compute(&days);
        note!(record: found.unwrap().estimates()[1..4]);
    }
    for overnight in [false, true] {
        let mut found = DailyMeasures::from_sessions(&days, every, overnight).unwrap();
        measures(&mut record, &found);
        note!(record: found.scale_to_returns());
        found.keep(5..20);
        measures(&mut record, &found);
    }
    let (panel, returns) =
        (days.returns(every).unwrap(), days.iter().next().unwrap().log_returns());
    ask!(record, JumpTest::of(&returns).unwrap() => statistic, p_value, jump_variance);
    let bouncing: Vec<f64> = returns.windows(2).map(|pair| pair[1] - 0.2 * pair[0]).collect();
    note!(record: prices_bounce(&returns), prices_bounce(&bouncing), realized_quarticity(&returns));
    note!(record: parzen_width(&bouncing), parzen_weights(4.5), clustering::log_volatility(&returns, 6));
    note!(record: clustering::leverage(&returns, 5), clustering::moments(&returns, 3));
    note!(record: clustering::within_block(&returns, 6));
    for method in [
        ProfileMethod::Robust,
        ProfileMethod::StdDev,
        ProfileMethod::RootMeanSquare,
        ProfileMethod::MeanAbsolute,
    ] {
        let profile = IntradayProfile::default().method(method).compute(&panel).unwrap();
        ask!(record, profile => intervals_too_narrow, sizes, annualised(PeriodsPerYear::default()));
        note!(record: profile.normalise(&panel).unwrap().observed(), profile.flatten(&panel).unwrap().observed());
        let sizes: Vec<f64> = profile.sizes().iter().map(Estimate::value).collect();
        let fit = EnvelopeFit::fit(&sizes).unwrap();
        ask!(record, fit.morning() => floor, height, decay, at_bound);
        note!(record: u_shape_ratio(&sizes, 4), fit.at(0.1), fit.at(0.9), profile.slots().len());
    }
    let hourly =
        ReturnPanel::new(weekdays(START, 2), time(9, 0, 0, 0), every, ndarray::Array2::eye(2));
    note!(record: hourly.unwrap().slots());
    record.check("intraday");
}

#[test]
fn daily_measures_are_as_recorded() {
    use Estimator::*;
    let mut record = Record::default();
    // Every other bar is a night.
    let mut bars: Vec<Bar> = bars(600, 1).into_iter().step_by(2).collect();
    let last = bars[249].close();
    bars[250..275].fill(Bar::new(last, last, last, last).unwrap());
    let series = DailySeries::from_bars(weekdays(START, 300), &bars).unwrap();
    ask!(record, series => open(3), high_low(3), bar(3), last(2), slice(4..6));
    note!(record: series.between(Some(date(2021, 3, 6)), Some(date(2021, 3, 9))));
    let year = PeriodsPerYear::new(365.0).unwrap();
    for estimator in
        [CloseToClose, Parkinson, GarmanKlass, RogersSatchell, GarmanKlassOvernight, YangZhang]
    {
        record.heading((estimator, estimator.covers_night()));
        let method = DailyVolatility::new(estimator).periods_per_year(year);
        ask!(record, method.compute(&series).unwrap() => per_period, annualised, of_these_days, observations);
        ask!(record, method => each_day(&series));
        ask!(record, method.cone(&series, &[30]).unwrap()[0] => window, now, rank, quantiles);
        ask!(record, method.rolling(&series, 20).unwrap()[70].unwrap() => per_period, annualised, periods_per_year);
    }
    note!(record: Volatility::from_per_period(0.01, year), Volatility::from_variance(4e-4, year));
    note!(record: Volatility::from_annualised(0.3, year), year.subdivided(4.0), year.volatility(Estimate::new(1e-4, 1e-5)));
    let returns = DailyColumn::returns_of(&series);
    let ranges = DailyMeasures::from_ranges(&series.slice(0..200).unwrap()).unwrap();
    let later = DailyMeasures::from_later_ranges(&series.slice(190..300).unwrap());
    measures(&mut record, &ranges);
    measures(&mut record, &ranges.followed_by(&later, 1.5, false));
    measures(&mut record, &DailyMeasures::from_returns(&returns, None));
    let moments = Moments::of(&series.log_returns()).unwrap();
    ask!(record, moments => count, mean, variance, std_dev, skewness, kurtosis, excess_kurtosis, min, max);
    ask!(record, moments => adjusted_skewness, adjusted_excess_kurtosis, jarque_bera, jarque_bera_p_value);
    record.check("daily");
}

#[test]
fn years_intervals_and_panels_are_as_recorded() {
    let mut record = Record::default();
    for open in [
        &[1, 2, 3, 4, 5][..],
        &[1, 2, 3, 4, 5, 7],
        &[1, 2, 3, 4, 5, 6, 7],
        &[2, 5],
        &[3],
        &[1, 2, 3, 4],
    ] {
        let is_open = |day: &Date| open.contains(&day.weekday().to_monday_one_offset());
        let dates: Vec<Date> = START.series(1.day()).take(800).filter(is_open).collect();
        let halted = [&dates[..40], &dates[70..]].concat();
        note!(record: [&dates[..], &halted, &dates[..9], &dates[..1]].map(|it| PeriodsPerYear::infer(it).get()));
    }
    let monthly = |months: i32| START.series(months.months()).take(30).collect::<Vec<_>>();
    note!(record: [1, 3, 6, 12].map(|months| PeriodsPerYear::infer(&monthly(months)).get()));
    for text in ["90s", "5m", "2h", "1.5m", "250ms", "1d", "0m", "25h", "5"] {
        let interval = text.parse::<Interval>();
        note!(record: interval.map(|it| (it.to_string(), it.seconds(), it.minutes(), it.nanoseconds())));
    }
    // A coin, a stock with a gap, a stock that starts late and one that ends early.
    let every_day: Vec<Date> = START.series(1.day()).take(16).collect();
    let open = weekdays(START, 11);
    let dates =
        [every_day, [&open[..4], &open[6..]].concat(), open[3..].to_vec(), open[..8].to_vec()];
    let asset = |(dates, symbol): (Vec<Date>, &str)| {
        let closes = bars(dates.len(), 1).iter().map(Bar::close).collect();
        AssetSeries::from_prices(symbol, &DailySeries::from_closes(dates, closes).unwrap())
    };
    let panel =
        AssetPanel::new(dates.into_iter().zip(["D", "A", "C", "B"]).map(asset).collect()).unwrap();
    ask!(record, panel => dates, returns, carried, left_over);
    for asset in panel.assets() {
        ask!(record, asset => symbol, first_date, last_date, returns, last_close);
    }
    record.check("panels");
}
