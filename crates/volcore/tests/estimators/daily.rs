use jiff::civil::date;
use volcore::Estimator::*;
use volcore::{Bar, DailySeries, DailyVolatility, Estimator, PeriodsPerYear, weekdays};
use volsim::{GeometricBrownian, Grid, Model};

use crate::{assert_close, assert_coverage, expected, reference};

const ALL: [(Estimator, &str); 6] = [
    (CloseToClose, "close"),
    (Parkinson, "parkinson"),
    (GarmanKlass, "garman_klass"),
    (RogersSatchell, "rogers_satchell"),
    (GarmanKlassOvernight, "gk_yang_zhang"),
    (YangZhang, "yang_zhang"),
];

fn series(bars: impl Iterator<Item = [f64; 4]>) -> DailySeries {
    let bars: Vec<Bar> = bars.map(|[o, h, l, c]| Bar::new(o, h, l, c).unwrap()).collect();
    DailySeries::from_bars(weekdays(date(2021, 1, 4), bars.len()), &bars).unwrap()
}

#[test]
fn whole_last_and_rolling_estimates_match_ttr() {
    let text = reference("bars.csv");
    let prices =
        |line: &str| line.split(',').skip(1).map(|x| x.parse().unwrap()).collect::<Vec<f64>>();
    let series = series(text.lines().skip(1).map(|line| prices(line).try_into().unwrap()));
    for (estimator, name) in ALL {
        let ttr =
            |span: &str| expected("bars-expected.json")[span][name]["volatility"].as_f64().unwrap();
        let settings =
            DailyVolatility::new(estimator).periods_per_year(PeriodsPerYear::new(260.0).unwrap());
        assert_close(settings.compute(&series).unwrap().annualised().value(), ttr("all"), 1e-10);
        assert_close(
            settings.last(20).compute(&series).unwrap().annualised().value(),
            ttr("last_20"),
            1e-10,
        );
        let rolling = settings.rolling(&series, 20).unwrap();
        assert_close(rolling[299].unwrap().annualised(), ttr("last_20"), 1e-10);
        assert!(rolling[18].is_none() && rolling[20].is_some());
    }
}

#[test]
fn intervals_cover_the_simulated_volatility() {
    let years = volnum::replicate(1, 500, |_, rng| {
        let path = GeometricBrownian::new(0.2).simulate(Grid::days(120, 1), rng).unwrap();
        series(
            path.bars(100.0, 1, rng)
                .unwrap()
                .iter()
                .map(|b| [b.open(), b.high(), b.low(), b.close()]),
        )
    });
    for (estimator, _) in ALL {
        let covers =
            |year| DailyVolatility::new(estimator).compute(year).unwrap().annualised().covers(0.2);
        assert_coverage(estimator, years.iter().map(covers));
    }
}

#[test]
fn a_day_without_a_range_is_counted_out_and_blanks_its_windows() {
    let known = |day: usize, price: f64| if day == 4 { f64::NAN } else { price };
    let column = |price| (0..9).map(|day| known(day, price)).collect();
    let closes = DailySeries::from_closes(weekdays(date(2021, 1, 4), 9), vec![10.0; 9]).unwrap();
    let parkinson = DailyVolatility::new(Parkinson);
    assert!(parkinson.compute(&closes).is_err());
    let series = closes.with_open_high_low(Vec::new(), column(11.0), column(9.0)).unwrap();
    assert_eq!(parkinson.compute(&series).unwrap().observations(), 8);
    let filled: Vec<bool> =
        parkinson.rolling(&series, 3).unwrap().iter().map(Option::is_some).collect();
    assert_eq!(filled, [false, false, true, true, false, false, false, true, true]);
}
