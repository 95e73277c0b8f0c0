//! Every result on small, seeded inputs, against its record.

use volcore::{IntradaySeries, Session, TradingDays};
use volrisk::*;

use crate::record::Record;
use crate::{normals, panel, ragged};

/// The ragged panel with a crash, a wrong price, and an asset that follows another by a day.
fn troubled() -> AssetPanel {
    let mut returns = ragged(420);
    returns.row_mut(250).mapv_inplace(|value| value - 0.09);
    returns[(330, 0)] = 0.4;
    (1..420).for_each(|day| returns[(day, 5)] += 0.5 * returns[(day - 1, 0)].min(0.05));
    panel(&returns)
}

fn models() -> Vec<Box<dyn Model>> {
    let ewma = Ewma::default().half_life(40.0);
    vec![
        Box::new(Multiscale::default()),
        Box::new(Dcc::default()),
        Box::new(ewma),
        Box::new(Sample::default()),
    ]
}

fn hedged(panel: &AssetPanel) -> Portfolio {
    let weight = |(at, weight): (usize, f64)| (panel.assets()[at].symbol().to_owned(), weight);
    Portfolio::new([(0, 0.9), (1, 0.3), (3, -0.5), (4, 0.2)].map(weight).into()).unwrap()
}

#[test]
fn forecasts_and_risks_are_as_recorded() {
    let (mut record, panel) = (Record::default(), troubled());
    note!(record: stale_days(&panel), mean_correlation(&panel, 60)[200..], hedged(&panel).weights());
    ask!(record, LeadLag::strongest(&panel).unwrap() => leader, follower, correlation);
    for model in models() {
        let mut fitted = Fitted::new(model, panel.clone()).unwrap();
        ask!(record, fitted => name, fitted_on);
        ask!(record, fitted.summary() => parameters, doubts);
        for horizon in [1, 30] {
            let forecast = fitted.forecast(horizon).unwrap();
            let correlations = correlation(forecast.matrix());
            note!(record: forecast.symbols(), forecast.matrix().diag().to_vec());
            note!(record: correlations.as_slice(), clustered_order(&correlations));
        }
        for portfolio in [Portfolio::equal(), hedged(&panel)] {
            let risk = portfolio.risk(&mut fitted, 5).unwrap();
            ask!(record, risk => volatility, gross_exposure, is_long, losses(1, Side::Long, 0.02));
            ask!(record, risk => losses(5, Side::Short, 0.05), worst_days(2));
            ask!(record, risk.contributions()[1] => symbol, weight, volatility);
            ask!(record, risk.worst_days(3)[2] => date, loss, covered, worst_asset);
        }
        let saved = SavedModel::of(&fitted).unwrap();
        note!(record: saved.is_simulated(), saved.assets().len());
        let saved = SavedModel::from_json(&saved.simulated(true).to_json()).unwrap();
        note!(record: saved.is_simulated());
    }
    record.check("forecasts");
}

#[test]
fn a_backtest_is_as_recorded() {
    let (mut record, panel) = (Record::default(), troubled());
    let hedging = Backtest::default().window(260).probability(0.05).portfolio(hedged(&panel));
    for backtest in [Backtest::default().window(150), hedging] {
        let found = backtest.run(models(), &panel).unwrap();
        note!(record: found.dates()[0], found.dates().len());
        let standings = found.compare(ModelRecord::portfolio_losses, 1).unwrap();
        for (model, standing) in found.models().iter().zip(standings) {
            ask!(record, model => name, log_losses, least_variance_returns, portfolio_losses, fits);
            note!(record: model.doubtful_fits(), model.risk().map(RiskRecord::forecasts));
            ask!(record, standing => against_best, mcs_p_value);
        }
    }
    record.check("backtest");
}

#[test]
fn realized_covariance_is_as_recorded() {
    let (mut record, draws) = (Record::default(), normals((8 * 900, 7), 50));
    // Each asset has its own hours, and its own share of the steps of ten seconds.
    let series = [0, 1, 2].map(|asset| {
        let (mut log_price, mut times, mut prices) = (0.0, Vec::new(), Vec::new());
        for (step, draw) in draws.rows().into_iter().enumerate() {
            log_price += 3e-4 * (draw[6] + draw[asset]);
            if step % 900 >= 40 * asset && step * 7 % 11 >= 3 * asset {
                let second = (19_000 + step / 900) * 86_400 + 36_000 + 10 * (step % 900) + asset;
                times.push(second as i64 * 1_000_000_000);
                prices.push(f64::exp(log_price + 2e-4 * draw[3 + asset]));
            }
        }
        IntradaySeries::from_ticks(times, prices).unwrap()
    });
    let days = series.each_ref().map(|it| TradingDays::new(it, &Session::all_day()).unwrap());
    let found = RealizedCovariance::new(&days).unwrap();
    ask!(record, found => dates, daily, covariance, signature, common_hours, returns_a_day);
    ask!(record, found => correlation(0, 1), correlation(2, 1), correlation(1, 1));
    record.check("realized");
}
