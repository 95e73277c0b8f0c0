//! The coefficients and intervals of a model with regressors, and the tests of residuals.

use anyhow::Result;
use volanalysis::forecast::Forecast;
use volanalysis::{Compute, ForecastModel};
use volcast::{Fitted, Garch, GarchProcess, Har, History, Informed, Model, Regressor};
use volio::{Column, Content, Dataset};
use volnum::{Estimate, Stream, derive_seed, replicate, stats};
use volsim::FractionalNoise;

use super::row::{Data, Row};

const DAYS: usize = 2500;

fn normals(stream: &mut Stream) -> Result<Vec<f64>> {
    Ok(FractionalNoise::new(0.5, DAYS + 1)?.simulate(stream))
}

/// The estimates of `names`, and last the next day's variance in units of its forecast, each with
/// its truth.
fn estimates(
    fit: &dyn Fitted,
    history: History<'_>,
    names: &[(&str, f64)],
    next: f64,
) -> Result<Vec<Option<(Estimate, f64)>>> {
    let (summary, forecast) = (fit.summary(), fit.intervals(history, 1, 0)?[0]);
    let parameter = |(name, truth): &(&str, f64)| Some((summary.parameter(name)?, *truth));
    let ratio = (forecast.scaled(forecast.value().recip()), next / forecast.value());
    Ok(names.iter().map(parameter).chain([Some(ratio)]).collect())
}

const OF_MEASURE: [(&str, f64); 2] = [("market.day", 0.3), ("calendar.event", 0.7)];

/// Log-HAR, whose shock holds another market's variance of the day before and a monthly event.
fn measured(stream: &mut Stream) -> Result<Vec<Option<(Estimate, f64)>>> {
    let (other, own) = (normals(stream)?, normals(stream)?);
    let events: Vec<bool> = (0..=DAYS).map(|day| day % 29 == 0).collect();
    let mut variances = vec![1.0; 22];
    for day in 22..=DAYS {
        let log_mean = |span: usize| stats::mean(&variances[day - span..]).ln();
        let news = 0.3 * other[day - 1] + 0.7 * f64::from(events[day]) + 0.4 * own[day];
        variances.push((0.35 * log_mean(1) + 0.35 * log_mean(5) + 0.2 * log_mean(22) + news).exp());
    }
    let regressors = [
        Regressor::variances("market", other.iter().map(|x| x.exp()).collect())?,
        Regressor::events("calendar", &events),
    ];
    let history = History::from_variances(&variances[..DAYS])?.with_regressors(&regressors)?;
    let fit = Informed::new(Box::new(Har::log())).fit(history, 1)?;
    estimates(&*fit, history, &OF_MEASURE, variances[DAYS])
}

const OF_RETURNS: [(&str, f64); 1] = [("index.day", 1.0)];

/// Returns whose variance wanders, and an index that knows the next day's.
fn implied(stream: &mut Stream) -> Result<Vec<Option<(Estimate, f64)>>> {
    let wander = |log: &mut f64, shock: f64| {
        *log = 0.97 * *log + 0.2 * shock;
        Some(log.exp())
    };
    let variances: Vec<f64> = normals(stream)?.into_iter().scan(0.0, wander).collect();
    let returns: Vec<f64> =
        variances.iter().zip(normals(stream)?).map(|(v, z)| v.sqrt() * z).collect();
    let index = [Regressor::implied("index", variances[1..].to_vec())?];
    let history = History::from_returns(&returns[..DAYS])?.with_regressors(&index)?;
    let fit = Informed::new(Box::new(Garch::default())).fit(history, 1)?;
    estimates(&*fit, history, &OF_RETURNS, variances[DAYS])
}

/// Each test of the residuals of the true model, and whether it rejects at 5%.
fn alarms(stream: &mut Stream) -> Result<Vec<(&'static str, bool)>> {
    let returns = GarchProcess::new(2e-6, 0.08, 0.9).simulate(DAYS, stream)?;
    let data = Dataset::new("returns", Content::Returns(Column::new("return", None, returns)?));
    let settings = Forecast::default().model(ForecastModel::Garch).history(true).no_intervals(true);
    let found = settings.compute(&data)?;
    Ok(found.diagnostics().iter().map(|test| (test.test(), test.p_value() < 0.05)).collect())
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (model, data, run, names) in [
        (
            "log-har",
            "2500 days of log-HAR with a leading market and events",
            measured as fn(&mut Stream) -> _,
            &OF_MEASURE[..],
        ),
        ("garch", "2500 returns with an index that knows their variance", implied, &OF_RETURNS[..]),
    ] {
        let found = replicate(derive_seed(seed, model), runs, |_, stream| run(stream).ok());
        let names = names
            .iter()
            .map(|(name, _)| *name)
            .chain(["variance on day 1, in units of its forecast"]);
        for (index, name) in names.enumerate() {
            let each = found.iter().map(|run| run.as_ref()?[index]);
            rows.push(Row::with_truths(
                &format!("{model} with regressors: {name}"),
                Data::Own(data),
                each,
            ));
        }
    }
    let found = replicate(derive_seed(seed, "residuals"), runs, |_, stream| alarms(stream).ok());
    for test in ["autocorrelation", "clustering", "leverage", "normality"] {
        let all = found.iter().flatten().flatten().filter(|(name, _)| *name == test);
        let name = format!("false alarms of the test of residuals for {test}");
        rows.push(Row::rate(
            &name,
            Data::Own("2500 days of GARCH"),
            0.05,
            all.map(|(_, alarm)| *alarm),
        ));
    }
    Ok(rows)
}
