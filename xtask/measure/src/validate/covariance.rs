//! DCC's parameters, a portfolio's losses, and realized correlation.

use anyhow::{Context, Result};
use ndarray::{Array2, s};
use volcore::{IntradaySeries, Session, TradingDays};
use voldist::Law;
use volnum::{Estimate, Stream, derive_seed, replicate, special};
use volrisk::{AssetPanel, Dcc, Fitted, Model, Multiscale, Portfolio, RealizedCovariance, Side};

use super::row::{Data, Row};

const DAYS: usize = 2500;
const A_AND_B: [f64; 2] = [0.04, 0.93];

fn dcc_returns(draws: Array2<f64>) -> Result<Array2<f64>> {
    let target = Array2::eye(draws.ncols()) * 0.5 + 0.5;
    Dcc::simulate(A_AND_B[0], A_AND_B[1], &target, draws).context("DCC cannot be simulated")
}

fn draws(law: &Law, shape: (usize, usize), stream: &mut Stream) -> Result<Array2<f64>> {
    Ok(Array2::from_shape_vec(shape, law.sample(shape.0 * shape.1, stream))?)
}

fn parameter_rows(data: Data<'_>, law: &Law, assets: usize, seed: u64, runs: usize) -> [Row; 2] {
    let fit = |stream: &mut Stream| -> Result<_> {
        Ok(Dcc::default().fit(dcc_returns(draws(law, (DAYS, assets), stream)?)?.view())?)
    };
    let found = replicate(seed, runs, |_, stream| fit(stream).ok());
    [0, 1].map(|place| {
        let each = found
            .iter()
            .map(|run| Some(run.as_ref()?.parameters()[place].1).filter(Estimate::is_finite));
        Row::new(["dcc: a", "dcc: b"][place], data, A_AND_B[place], each)
    })
}

/// The next day's 99% value at risk and 97.5% expected shortfall of equal weights, over their truths.
fn losses(model: Box<dyn Model>, stream: &mut Stream) -> Result<[Option<Estimate>; 2]> {
    const ASSETS: usize = 4;
    let draws = draws(&Law::normal(0.0, 1.0)?, (DAYS + 1, ASSETS), stream)?;
    // The last day is linear in its draws, so each unit draw gives one part of its true variance.
    let mut variance = 0.0;
    for unit in Array2::eye(ASSETS).rows() {
        let mut draws = draws.clone();
        draws.row_mut(DAYS).assign(&unit);
        variance += (dcc_returns(draws)?.row(DAYS).sum() / ASSETS as f64).powi(2);
    }
    let panel = AssetPanel::from_array(dcc_returns(draws)?.slice(s![..DAYS, ..]))?;
    let risk = Portfolio::equal().risk(&mut Fitted::new(model, panel)?, 1)?;
    let found = [
        risk.losses(1, Side::Long, 0.01)?.value_at_risk_estimate(),
        risk.losses(1, Side::Long, 0.025)?.expected_shortfall_estimate(),
    ];
    let truths = [
        -special::normal_quantile(0.01),
        special::normal_pdf(special::normal_quantile(0.025)) / 0.025,
    ];
    Ok([0, 1].map(|k| Some(found[k]?.scaled((truths[k] * variance.sqrt()).recip()))))
}

/// The correlation, truly 0.6, over 60 days of 2,000 steps. One asset trades at a half of the steps and
/// the other at a fifth, at random, and each price is off by `noise`. The logarithm of a day's volatility
/// has the deviation `nu`, and nine tenths of it last to the next day.
fn realized_correlation(noise: f64, nu: f64, stream: &mut Stream) -> Result<Estimate> {
    const STEPS: usize = 2000;
    let normal = Law::normal(0.0, 1.0)?;
    let (mut level, mut log_prices) = (normal.sample(1, stream)[0], [0.0; 2]);
    let mut ticks = [(); 2].map(|()| (Vec::new(), Vec::new()));
    for (day, news) in (19_000..).zip(normal.sample(60, stream)) {
        level = 0.9 * level + 0.19_f64.sqrt() * news;
        let deviation = 0.01 * (nu * level).exp() / (STEPS as f64).sqrt();
        for (step, draw) in (0..).zip(draws(&normal, (STEPS, 7), stream)?.rows()) {
            for (asset, (times, prices)) in ticks.iter_mut().enumerate() {
                log_prices[asset] +=
                    deviation * (0.6_f64.sqrt() * draw[6] + 0.4_f64.sqrt() * draw[asset]);
                if special::normal_cdf(draw[2 + asset]) < [0.5, 0.2][asset] {
                    times.push((86_400 * day + 36_000 + 10 * step) * 1_000_000_000_i64);
                    prices.push((log_prices[asset] + noise * draw[4 + asset]).exp());
                }
            }
        }
    }
    let [first, second] = ticks.map(|(times, prices)| IntradaySeries::from_ticks(times, prices));
    let (first, second, session) = (first?, second?, Session::all_day());
    let days = [TradingDays::new(&first, &session)?, TradingDays::new(&second, &session)?];
    Ok(RealizedCovariance::new(&days)?.correlation(0, 1))
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let (normal, student) = (Law::normal(0.0, 1.0)?, Law::student_t(5.0, 0.0, 0.6_f64.sqrt())?);
    let mut rows = Vec::new();
    rows.extend(parameter_rows(Data::Own("2500 days of DCC, 4 assets"), &normal, 4, seed, runs));
    rows.extend(parameter_rows(Data::Harder("the same with t(5) shocks"), &student, 4, seed, runs));
    rows.extend(parameter_rows(Data::Harder("2500 days of DCC, 8 assets"), &normal, 8, seed, runs));
    // The command warns of DCC's intervals for over 8 assets.
    let many = parameter_rows(Data::Harder("2500 days of DCC, 20 assets"), &normal, 20, seed, runs);
    rows.extend(many.map(Row::always_warned));
    let data = "2500 days of DCC, 4 assets";
    let models = [
        (Data::Own(data), (|| Box::new(Dcc::default())) as fn() -> Box<dyn Model>),
        (Data::Harder(data), || Box::new(Multiscale::default())),
    ];
    for (data, model) in models {
        let found =
            replicate(derive_seed(seed, "losses"), runs, |_, stream| losses(model(), stream).ok());
        for (place, loss) in
            ["99% value at risk", "97.5% expected shortfall"].into_iter().enumerate()
        {
            let name = format!("{}: a portfolio's 1-day {loss} / its truth", model().name());
            // Every finding says that the interval takes the forecast of volatility as right.
            rows.push(
                Row::new(&name, data, 1.0, found.iter().map(|run| run.as_ref()?[place]))
                    .always_warned(),
            );
        }
    }
    for (data, noise, nu) in [
        (Data::Own("60 days of ticks at random times, with noise"), 2e-4, 0.0),
        (Data::Harder("the same with clustered volatility"), 2e-4, 0.4),
    ] {
        let found = replicate(derive_seed(seed, "realized"), runs, |_, stream| {
            realized_correlation(noise, nu, stream).ok()
        });
        rows.push(Row::new("realized correlation", data, 0.6, found));
    }
    Ok(rows)
}
