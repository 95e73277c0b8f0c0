//! Every result on small, seeded inputs, against its record.

use volcast::*;
use volcore::jiff::ToSpan;
use volcore::jiff::civil::{Date, date};
use volcore::{DailyColumn, DailyMeasures};

use crate::record::Record;
use crate::{Columns, every_model, market};

/// A market with one crash.
fn columns(days: usize) -> Columns {
    let (mut returns, mut variances) = market(days, 3);
    (returns[200], variances[200]) = (-0.11, 0.009);
    Columns::new(returns, variances)
}

fn fitted(record: &mut Record, fit: &dyn Fitted, history: History<'_>) {
    let summary = fit.summary();
    ask!(record, summary => log_likelihood, persistence, stationary, at_bound, converged);
    summary.parameters().iter().for_each(|parameter| note!(record: parameter));
    ask!(record, fit => target, forecast(history, 4), intervals(history, 3, 1));
    ask!(record, InSample::of(fit, history).unwrap() => first_day, variances, residuals);
    if history.returns().is_some() {
        let [day, span] = ReturnLaw::day_and_span(fit, history, 4).unwrap();
        note!(record: day.risk(Side::Short, 0.05), span.risk(Side::Long, 0.05).map(|it| it.as_share()));
        let risk = Risk::forecast(fit, history, 1, 0.02).unwrap();
        ask!(record, risk => value_at_risk, expected_shortfall, value_at_risk_estimate);
        ask!(record, risk => expected_shortfall_estimate);
    }
}

#[test]
fn each_model_is_fitted_and_saved_as_recorded() {
    let (mut record, columns) = (Record::default(), columns(600));
    let dates = volcore::weekdays(date(2020, 1, 6), 600);
    let [returns, variances] =
        [0, 1].map(|at| DailyColumn::new(Some(&dates), columns.0[at].clone()).unwrap());
    let days = DailyMeasures::from_variances(&variances, Some(&returns), None);
    let mut models = every_model();
    models.extend([Box::new(Garch::default().sample_start()) as _, Box::new(Garch::egarch()) as _]);
    for model in models {
        record.heading(model.name());
        let fit = model.fit(columns.history(), 4).unwrap();
        fitted(&mut record, &*fit, columns.history());
        note!(record: model.fit(columns.history().slice(0..9), 4).err());
        if let Ok(saved) = SavedModel::new(model.name(), &*fit, 4, &days, &[]) {
            let saved = SavedModel::from_json(&saved.to_json()).unwrap();
            ask!(record, saved => name, horizon, symbol, last_date, last_price, periods_per_year);
            note!(record: saved.days().len(), saved.calendar().is_some());
            for scenario in saved.simulate(3, 2, 7).iter().flatten() {
                ask!(record, scenario => returns, volatilities);
            }
        }
    }
    let stale: Vec<f64> = columns.0[0].iter().map(|it| (it * 300.0).round() / 300.0).collect();
    let histories = [
        History::from_returns(&columns.0[0]),
        History::from_returns(&stale),
        History::from_variances(&columns.0[1]),
        columns.history().slice(100..230).with_whole_day_returns(&stale[100..230]),
    ];
    for history in histories.map(Result::unwrap) {
        ask!(record, history => days, start, largest_variance, returns_at_risk, quarticities);
        note!(record: Blend::default().fits_student(history));
        fitted(&mut record, &*Blend::default().fit(history, 4).unwrap(), history);
    }
    record.check("models");
}

#[test]
fn regressors_are_fitted_as_recorded() {
    let (mut record, columns) = (Record::default(), columns(500));
    let other = market(500, 4).1;
    let index = columns.0[1].iter().zip(&other).map(|(own, other)| (own * other).sqrt());
    let regressors = [
        Regressor::implied("index", index.collect()).unwrap(),
        Regressor::variances("abroad", other).unwrap(),
        Regressor::events("meeting", &(0..510).map(|day| day % 21 == 18).collect::<Vec<_>>()),
    ];
    regressors.iter().for_each(|regressor| ask!(record, regressor => name, is_events, values));
    let history = columns.history().with_regressors(&regressors).unwrap();
    for model in
        [Informed::new(Box::new(Har::log())), Informed::new(Box::new(Garch::gjr())).named("x")]
    {
        record.heading(model.name());
        fitted(&mut record, &*model.fit(history, 4).unwrap(), history);
    }
    record.check("regressors");
}

#[test]
fn a_backtest_is_as_recorded() {
    let (mut record, columns) = (Record::default(), columns(560));
    let rival = Rival::new("rival", &columns.0[1]).unwrap();
    let models: [&dyn Model; 4] =
        [&Har::log(), &Garch::default(), &Ewma::default().decay(0.9), &rival];
    let growing =
        Backtest::default().window(150).expanding(true).refit_every(100).probability(0.05);
    for backtest in [Backtest::default(), growing.horizons(&[2, 9]).resamples(99).seed(2)] {
        let found = backtest.run(columns.history(), &models).unwrap();
        ask!(record, found => first_day, outcomes);
        for model in found.models() {
            ask!(record, model => name, fit_counts);
            for score in model.scores() {
                ask!(record, score => forecasts, losses, qlike, mse, overshoot, rescaling, mcs_p_value);
            }
            let risk = model.risk().unwrap();
            ask!(record, risk => forecasts, breaches, traffic_light, kupiec_p_value, shortfall_ratio);
            ask!(record, risk => independence_p_value, christoffersen_p_value);
            note!(record: risk.breached().iter().position(|breached| *breached));
        }
        let [first, second] = [0, 1].map(|at| found.models()[at].scores()[0].losses());
        ask!(record, diebold_mariano(first, second, 9).unwrap() => difference, statistic, p_value);
    }
    record.check("backtest");
}

#[test]
fn calendars_are_as_recorded() {
    let (mut record, start) = (Record::default(), date(2018, 1, 31));
    // New Year, Good Friday, the last Monday of May, the 4th of July, and Thanksgiving.
    let fridays = [(2018, 3, 30), (2019, 4, 19), (2020, 4, 10), (2021, 4, 2)];
    let is_holiday =
        |day: &Date| match (day.month(), day.day(), day.weekday().to_monday_one_offset()) {
            (1, 1, _) | (5, 25.., 1) | (7, 4, _) | (11, 22..=28, 4) => true,
            (month, number, _) => fridays.contains(&(day.year(), month, number)),
        };
    let exchange = volcore::weekdays(start, 1000).into_iter().filter(|day| !is_holiday(day));
    let steps = [1.day(), 1.week(), 2.weeks(), 1.month(), 3.months()];
    let regular = steps.map(|step| start.series(step).take(70).collect::<Vec<_>>());
    for dates in regular.into_iter().chain([exchange.collect()]) {
        let returns = DailyColumn::new(Some(&dates), vec![0.01; dates.len()]).unwrap();
        let calendar = Calendar::of(&DailyMeasures::from_returns(&returns, None)).unwrap();
        let next: Vec<Date> = calendar.after(dates[dates.len() - 1]).take(260).collect();
        let gaps = next.windows(2).filter(|pair| pair[0].duration_until(pair[1]).as_hours() != 24);
        let odd = gaps.filter(|pair| pair[0].duration_until(pair[1]).as_hours() != 72).take(6);
        note!(record: next[..3], odd.collect::<Vec<_>>(), calendar.missing(next[0], next[9]).count());
    }
    record.check("calendars");
}
