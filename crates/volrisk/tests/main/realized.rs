//! Realized covariance, from prices whose correlation is known.

use rand::RngExt;
use volcore::{IntradaySeries, Session, TradingDays};
use volrisk::RealizedCovariance;

use crate::normals;

const SECONDS: usize = 20_000;
const DAYS: usize = 40;

/// Two assets with a daily volatility of 1% and a correlation of 0.7. Each trades at random, once in
/// so many `seconds`, at a price that is off by `noise`.
fn ticks(seconds: [f64; 2], noise: f64) -> [IntradaySeries; 2] {
    let draws = normals((DAYS * SECONDS, 5), 40);
    [0, 1].map(|asset| {
        let (mut stream, mut log_price) = (volnum::stream(41, asset as u64), 0.0);
        let (mut times, mut prices) = (Vec::new(), Vec::new());
        for (step, draw) in draws.rows().into_iter().enumerate() {
            let shock = 0.7_f64.sqrt() * draw[4] + 0.3_f64.sqrt() * draw[asset];
            log_price += 0.01 * shock / (SECONDS as f64).sqrt();
            if stream.random_bool(seconds[asset].recip()) {
                let second = (19_000 + step / SECONDS) * 86_400 + 36_000 + step % SECONDS;
                times.push(second as i64 * 1_000_000_000);
                prices.push(f64::exp(log_price + noise * draw[2 + asset]));
            }
        }
        IntradaySeries::from_ticks(times, prices).unwrap()
    })
}

fn measure(series: &[IntradaySeries]) -> Result<RealizedCovariance, volrisk::Error> {
    let days = series.iter().map(|series| TradingDays::new(series, &Session::all_day()).unwrap());
    RealizedCovariance::new(&days.collect::<Vec<_>>())
}

#[test]
fn a_correlation_is_recovered_under_noise_and_random_trading_times() {
    let measured = measure(&ticks([5.0, 20.0], 3e-4)).unwrap();
    let found = measured.correlation(0, 1);
    assert!((found.value() - 0.7).abs() < 0.03 && found.std_error() < 0.015, "{found:?}");
    assert!(
        measured.covariance().diag().iter().all(|variance| (variance / 1e-4 - 1.0).abs() < 0.1)
    );
    assert_eq!(measured.daily().len(), DAYS);

    // Plain products of returns read far too low at short intervals.
    let plain: Vec<f64> = measured.signature().iter().map(|(_, matrix)| matrix[(0, 1)]).collect();
    assert!(plain[0] < 0.05 && plain[3] < 0.35 && (plain[10] - 0.7).abs() < 0.06, "{plain:?}");
}

#[test]
fn the_order_of_the_assets_changes_nothing() {
    let mut series = ticks([60.0, 90.0], 1e-4);
    let given = measure(&series).unwrap().covariance();
    series.reverse();
    let turned = measure(&series).unwrap().covariance().slice_move(ndarray::s![..;-1, ..;-1]);
    assert!(crate::distance(&turned, &given) < 1e-12);
}

#[test]
fn assets_that_never_trade_together_are_refused() {
    let [first, second] = ticks([60.0, 60.0], 0.0);
    let later = second.times().iter().map(|time| time + 7 * 3_600_000_000_000).collect();
    let evenings = IntradaySeries::from_ticks(later, second.closes().to_vec()).unwrap();
    assert!(matches!(measure(&[first, evenings]), Err(volrisk::Error::NoCommonHours)));
}
