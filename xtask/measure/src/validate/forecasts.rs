//! The forecasting models' parameters, their intervals, and value at risk.

use anyhow::Result;
use volcast::{Blend, Ewma, Garch, GarchProcess, Har, History, Model, Multiscale, Risk, Summary};
use volnum::{Estimate, Stream, derive_seed, replicate, stats};
use volsim::{ExpOu, FractionalNoise, Frictions, Grid, Model as _};

use super::row::{Data, Row};

const DAYS: usize = 2500;
const HORIZON: usize = 10;

/// One run: the fit, each day's forecast with what came true, and whether the 95% value at risk
/// was breached.
struct Run {
    summary: Summary,
    forecasts: Vec<(Estimate, f64)>,
    breached: bool,
}

/// Returns and variances for [`DAYS`] and the horizon after them.
type Sample = (Vec<f64>, Vec<f64>);

/// Fits the first days. A model of returns is not shown the variances, which are only its truth.
fn run(model: &dyn Model, (returns, variances): &Sample, measured: bool, seed: u64) -> Result<Run> {
    let history = match measured {
        true => History::from_variances(variances)?.with_returns(returns)?,
        false => History::from_returns(returns)?,
    };
    let history = history.slice(0..DAYS);
    let fit = model.fit(history, HORIZON)?;
    let ratio = |(forecast, truth): (&Estimate, &f64)| {
        (forecast.scaled(forecast.value().recip()), truth / forecast.value())
    };
    let recent = history.slice(DAYS - 500..DAYS);
    Ok(Run {
        summary: fit.summary(),
        forecasts: fit
            .intervals(history, HORIZON, seed)?
            .iter()
            .zip(&variances[DAYS..])
            .map(ratio)
            .collect(),
        breached: -returns[DAYS] > Risk::forecast(&*fit, recent, 1, 0.05)?.value_at_risk(),
    })
}

fn garch_sample(process: GarchProcess, stream: &mut Stream) -> Result<Sample> {
    let returns = process.simulate(DAYS + HORIZON, stream)?;
    let variances = process.variances(&returns)?;
    Ok((returns, variances))
}

fn normals(stream: &mut Stream) -> Result<Vec<f64>> {
    Ok(FractionalNoise::new(0.5, 2 * DAYS)?.simulate(stream))
}

/// The last days of a simulation, whose start is forgotten by then.
fn settled(returns: &[f64], variances: &[f64]) -> Sample {
    let tail = |values: &[f64]| values[values.len() - DAYS - HORIZON..].to_vec();
    (tail(returns), tail(variances))
}

fn log_har_sample(stream: &mut Stream) -> Result<Sample> {
    let mut variances = vec![1.0; 22];
    for shock in normals(stream)? {
        let log_mean = |span: usize| stats::mean(&variances[variances.len() - span..]).ln();
        variances.push(
            (0.35 * log_mean(1) + 0.35 * log_mean(5) + 0.2 * log_mean(22) + 0.5 * shock).exp(),
        );
    }
    let returns: Vec<f64> =
        variances[22..].iter().zip(normals(stream)?).map(|(v, z)| v.sqrt() * z).collect();
    Ok(settled(&returns, &variances))
}

/// Factors of 3 and 60 days with ν = 0.25 and 0.35 and ρ = −0.5, under a noise of 0.2.
fn multiscale_sample(stream: &mut Stream) -> Result<Sample> {
    let [price, fast, slow, noise] =
        [normals(stream)?, normals(stream)?, normals(stream)?, normals(stream)?];
    let (mut factors, mut recent, mut returns, mut variances) =
        ([0.0; 2], 1.0, Vec::new(), Vec::new());
    for day in 0..price.len() {
        let variance = (2.0 * (factors[0] + factors[1] + 0.2 * noise[day])).exp();
        recent = 0.8 * recent + 0.2 * variance;
        variances.push(variance);
        returns.push(recent.sqrt() * price[day]);
        for (factor, (days, nu, own)) in
            factors.iter_mut().zip([(3.0, 0.25, fast[day]), (60.0, 0.35, slow[day])])
        {
            let decay = f64::exp(-1.0 / days);
            *factor = decay * *factor
                + nu * (1.0 - decay * decay).sqrt() * (0.75_f64.sqrt() * own - 0.5 * price[day]);
        }
    }
    Ok(settled(&returns, &variances))
}

/// Realized variances of half-hour returns with fat tails and jumps, on continuous factors.
fn realized_sample(stream: &mut Stream) -> Result<Sample> {
    realized_days(DAYS + HORIZON, stream)
}

fn realized_days(days: usize, stream: &mut Stream) -> Result<Sample> {
    let model = ExpOu::default().volatility(0.2).fast(3.0, 0.25).slow(60.0, 0.35).rho(-0.5);
    let path = model.simulate(Grid::days(days, 13), stream)?;
    let path = Frictions::default().student_t(5.0).jumps(0.05, 0.01).apply(path, stream)?;
    Ok(path
        .log_returns()
        .chunks(13)
        .map(|day| (day.iter().sum::<f64>(), stats::dot(day, day)))
        .unzip())
}

struct Case<'a> {
    model: &'a dyn Model,
    data: Data<'a>,
    sample: &'a (dyn Fn(&mut Stream) -> Result<Sample> + Sync),
    measured: bool,
    truths: &'a [(&'a str, f64)],
}

impl Case<'_> {
    fn rows(&self, seed: u64, runs: usize) -> Vec<Row> {
        let (name, Data::Own(data) | Data::Harder(data)) = (self.model.name(), self.data);
        let found = replicate(derive_seed(seed, data), runs, |index, stream| {
            run(self.model, &(self.sample)(stream).ok()?, self.measured, index as u64).ok()
        });
        let parameter = |(parameter, truth): &(&str, f64)| {
            let estimates = found
                .iter()
                .map(|run| run.as_ref()?.summary.parameter(parameter).filter(Estimate::is_finite));
            Row::new(&format!("{name}: {parameter}"), self.data, *truth, estimates)
        };
        let forecast = |day: usize| {
            let ratios = found.iter().map(|run| Some(run.as_ref()?.forecasts[day - 1]));
            Row::with_truths(
                &format!("{name}: variance on day {day}, in units of its forecast"),
                self.data,
                ratios,
            )
        };
        let breaches = found.iter().flatten().map(|run| run.breached);
        let risk =
            Row::rate(&format!("{name}: breaches of 95% value at risk"), self.data, 0.05, breaches);
        self.truths.iter().map(parameter).chain([1, HORIZON].map(forecast)).chain([risk]).collect()
    }
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let plain = GarchProcess::new(0.02, 0.08, 0.9);
    let gjr = GarchProcess::new(0.02, 0.04, 0.89).gjr(0.1).student(7.0);
    let egarch = GarchProcess::new(0.0, 0.15, 0.97).egarch(-0.07);
    let scales = [("fast_days", 3.0), ("fast_nu", 0.25), ("fast_rho", -0.5), ("slow_days", 60.0)];
    let realized = Data::Harder("2500 days of realized variance with fat tails and jumps");
    // The multiscale model's ρ is that of the whole day's return, which has no closed form here.
    let (returns, variances) =
        realized_days(200_000, &mut volnum::stream(derive_seed(seed, "limit"), 0))?;
    let long = Multiscale::default()
        .fit(History::from_variances(&variances)?.with_returns(&returns)?, 1)?;
    let limit =
        [("fast_rho", long.summary().parameter("fast_rho").map_or(f64::NAN, |rho| rho.value()))];
    let of_returns = |model: Garch, data, process, truths| {
        Case {
            model: &model,
            data,
            sample: &|stream| garch_sample(process, stream),
            measured: false,
            truths,
        }
        .rows(seed, runs)
    };
    let of_measure =
        |model: &dyn Model, data, sample: fn(&mut Stream) -> Result<Sample>, truths| {
            Case { model, data, sample: &sample, measured: true, truths }.rows(seed, runs)
        };
    let all = [
        of_returns(
            Garch::default(),
            Data::Own("2500 days of GARCH"),
            plain,
            &[("omega", 0.02), ("alpha", 0.08), ("beta", 0.9)],
        ),
        of_returns(
            Garch::default(),
            Data::Harder("2500 days of GARCH with t(5) shocks"),
            plain.student(5.0),
            &[("alpha", 0.08), ("beta", 0.9)],
        ),
        of_returns(
            Garch::gjr().student(),
            Data::Own("2500 days of GJR with t(7) shocks"),
            gjr,
            &[("gamma", 0.1), ("dof", 7.0)],
        ),
        of_returns(
            Garch::egarch(),
            Data::Own("2500 days of EGARCH"),
            egarch,
            &[("gamma", -0.07), ("beta", 0.97)],
        ),
        Case {
            model: &Ewma::default(),
            data: Data::Harder("2500 days of GARCH"),
            sample: &|stream| garch_sample(plain, stream),
            measured: false,
            truths: &[],
        }
        .rows(seed, runs),
        of_measure(
            &Har::log(),
            Data::Own("2500 days of log-HAR"),
            log_har_sample,
            &[("day", 0.35), ("month", 0.2)],
        ),
        of_measure(
            &Multiscale::default(),
            Data::Own("2500 days of two daily factors"),
            multiscale_sample,
            &scales,
        ),
        of_measure(
            &Multiscale::default(),
            realized,
            realized_sample,
            &[scales[0], scales[1], scales[3]],
        ),
        of_measure(
            &Multiscale::default(),
            Data::Harder("the same, against the model's answer on 200,000 days"),
            realized_sample,
            &limit,
        )
        .into_iter()
        .take(1)
        .collect(),
        of_measure(
            &Har::scaled(),
            Data::Own("2500 days of log-HAR"),
            log_har_sample,
            &[("day", 0.35), ("month", 0.2), ("fall_day", 0.0), ("size_day", 0.0)],
        ),
        of_measure(&Blend::default(), realized, realized_sample, &[]),
    ];
    Ok(all.into_iter().flatten().collect())
}
