//! A program written against volkit 0.1, which every later release must compile and run.

#[rustfmt::skip]
mod api;
mod pins;

use serde::Serialize;
use serde_json::json;
use volcast::{Garch, GarchProcess, History, Model as _};
use volcore::{DailyVolatility, Estimator};
use volio::{ChainReader, Dataset, Reader};
use volprice::{Asymptotic, Contract, Market, Payoff};
use volsim::GeometricBrownian;
use volstudy::analysis::{
    Analysis, Calibrate, Describe, Estimates, Forecast, ForecastModel, Price, Realized, Shocks,
    Simulation,
};
use volstudy::report::Reporter;
use volstudy::study::{Claim, Context, Input, Outcome, Study, Verdict};
use volstudy::{Error, Section};

type Checked = Result<(), Box<dyn std::error::Error>>;

fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

fn simulate_and_estimate() -> Checked {
    let bars = Simulation::new(1000).seed(1).simulate(&GeometricBrownian::new(0.2))?;
    let data = Reader::default().read_bytes("simulated.csv", bars.to_csv().as_bytes())?;
    let parkinson = DailyVolatility::new(Estimator::Parkinson).compute(&data.daily()?)?;
    // The standard error is 0.2 √(0.41 / 4000) = 0.002.
    assert_near(parkinson.annualised().value(), 0.2, 0.008);
    Ok(())
}

fn fit_and_forecast() -> Checked {
    let returns = GarchProcess::new(0.05, 0.1, 0.85).simulate(4000, &mut volcast::stream(1, 0))?;
    let history = History::from_returns(&returns)?;
    let fit = Garch::default().fit(history, 5)?;
    let summary = fit.summary();
    let [omega, alpha, beta] = ["omega", "alpha", "beta"].map(|p| summary.parameter(p).unwrap());
    assert!(summary.converged());
    assert_near(beta.value(), 0.85, 4.0 * beta.std_error());
    let week = fit.forecast(history, 5)?;
    assert_near(week[1], omega.value() + (alpha.value() + beta.value()) * week[0], 1e-12);
    Ok(())
}

fn price_and_calibrate() -> Checked {
    let (call, market) = (Contract::new(Payoff::Call, 100.0, 1.0), Market::new(100.0));
    // At the money and without rates, the price is 100 (2 Φ(σ/2) − 1).
    let exact = 7.965_567_455_405_797;
    assert_near(volprice::black_scholes(&call, &market, 0.2)?.price(), exact, 1e-10);
    let section = Price::new(call, market, Asymptotic::new(0.2)).run()?;
    assert_near(section.result()["price"].as_f64().unwrap(), exact, 1e-10);

    let chains = ChainReader::default().read(fixture("chain.csv"))?;
    let fits = Calibrate::default().fit(&chains)?;
    assert!(fits.latest()?.sigma_star().value() > 0.0 && !fits.section().tables().is_empty());
    Ok(())
}

fn run_analyses(daily: &Dataset) -> Checked {
    let returns = daily.daily()?.log_returns();
    let described = Describe::default().run(daily)?;
    assert_eq!(described.result()["observations"], returns.len());
    let std_dev = described.result()["std_dev"].as_f64().unwrap();
    assert_near(std_dev, volnum::stats::std_dev(&returns), 1e-12);
    assert!(described.picture().unwrap().to_svg().contains("<svg"));
    assert_eq!(Estimates::default().window(21).run(daily)?.settings()["window"], 21);

    let forecast = Forecast::default().model(ForecastModel::Garch).horizon(3).run(daily)?;
    let history = History::from_returns(&returns)?;
    let expected = Garch::default().fit(history, 3)?.forecast(history, 3)?[2];
    let found = forecast.result()["forecasts"][2]["variance"].as_f64().unwrap();
    assert_near(found / expected, 1.0, 1e-9);

    let refused = Realized::default().run(daily).unwrap_err();
    assert!(refused.to_string().contains("daily.csv"), "{refused}");
    assert!(Realized::default().run(&Reader::default().read(fixture("intraday.csv"))?).is_ok());
    Ok(())
}

fn save_and_load_settings() -> Checked {
    let settings = Forecast::default().model(ForecastModel::LogHar).errors(Shocks::T).horizon(5);
    let saved = json!({"model": "log-har", "errors": "t", "horizon": 5});
    let written = serde_json::to_value(settings)?;
    assert!(saved.as_object().unwrap().iter().all(|(name, value)| written[name] == *value));
    assert_eq!(serde_json::to_value(serde_json::from_value::<Forecast>(saved)?)?, written);
    assert_eq!(serde_json::to_value(serde_json::from_str::<Forecast>("{}")?)?["horizon"], 22);
    assert!(serde_json::from_str::<Forecast>(r#"{"horizen": 5}"#).is_err());
    Ok(())
}

/// An analysis of the client's own.
#[derive(Serialize)]
struct Closes {
    above: f64,
}

impl Analysis for Closes {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        match data.daily()?.closes().iter().filter(|close| **close > self.above).count() {
            0 => Err(Error::unsuitable("no close is that high")),
            count => Ok(Section::new("Closes", "Some are higher.", json!({"count": count}))),
        }
    }
}

fn run_own_analysis_and_study(daily: &Dataset) -> Checked {
    let section = Closes { above: 0.0 }.run(daily)?;
    assert_eq!(section.result()["count"], daily.rows());
    assert_eq!(section.settings()["above"], 0.0);
    assert!(matches!(Closes { above: 1e99 }.run(daily), Err(Error::InFile { .. })));

    const STUDY: Study = Study::new("own", "A study", "Nobody (2026)", |_| {
        let (data, mut outcome) =
            (Reader::default().read(fixture("daily.csv"))?, Outcome::default());
        outcome.analysis(&Input::simulated("daily bars"), &data, &Closes { above: 0.0 })?;
        outcome
            .claim(Claim::method("one", "It is 1.").number(1.0, volnum::Estimate::new(1.0, 0.01)));
        Ok(outcome)
    });
    assert_eq!(STUDY.run(&Context::default())?.claims()[0].verdict(), Verdict::Holds);
    Ok(())
}

fn build_report() -> Checked {
    // A short history keeps the report quick in a build that is not optimised.
    let data = Simulation::new(120).simulate(&GeometricBrownian::new(0.2))?.into_dataset();
    let report = Reporter::default().seed(1).run(&data);
    assert!(report.sections().filter(|(_, section)| section.is_ok()).count() >= 3);
    assert!(report.to_html().contains("<svg"));
    Ok(())
}

fn main() -> Checked {
    let daily = Reader::default().read(fixture("daily.csv"))?;
    simulate_and_estimate()?;
    fit_and_forecast()?;
    price_and_calibrate()?;
    run_analyses(&daily)?;
    save_and_load_settings()?;
    run_own_analysis_and_study(&daily)?;
    build_report()?;
    println!("the client of 0.1 compiles and runs");
    Ok(())
}
