//! volkit's side of each race. Each job calls the public API, checks of its input included, and
//! returns the numbers that are compared with the peer's.

use anyhow::{Context, Result};
use implied_vol::{DefaultSpecialFn, ImpliedBlackVolatility};
use ndarray::ArrayView2;
use volanalysis::forecast::Forecast;
use volanalysis::{Compute, ForecastModel};
use volcast::{Fitted, Garch};
use voldist::{Family, MaximumLikelihood};
use volio::{Column, Content, Dataset};
use volnum::stats;
use volprice::Market;
use volrisk::{AssetPanel, Multiscale};
use volscale::{Dfa, MultifractalDfa};
use volsim::{ExpOu, Grid, Model};
use volspec::Welch;

use super::inputs::{self, Input};
use super::usage::Stopwatch;

pub type Answer = Result<Vec<f64>>;
pub type Job = fn(&Input, &mut Stopwatch) -> Answer;

/// SciPy is asked for one point in this many.
pub const SCIPY_STRIDE: usize = 20;

fn dfa_and_series(input: &Input) -> (Dfa, &[f64]) {
    let (scales, series) = inputs::split_scales(&input.values);
    (Dfa::default().scales(scales.iter().map(|scale| *scale as usize)).resamples(0), series)
}

pub fn dfa(input: &Input, watch: &mut Stopwatch) -> Answer {
    let (dfa, series) = dfa_and_series(input);
    Ok(watch.time(|| dfa.fit(series))?.fluctuations().to_vec())
}

/// antropy's scales grow by a fifth, from 4 to a tenth of the series.
pub fn forward_dfa(input: &Input, watch: &mut Stopwatch) -> Answer {
    let scales = (0..).map(|power| (4.0 * 1.2f64.powi(power)) as usize);
    let scales = scales.take_while(|scale| *scale <= input.values.len() / 10);
    let dfa = Dfa::default().scales(scales).both_ends(false).resamples(0);
    Ok(vec![watch.time(|| dfa.fit(&input.values).map(|fit| fit.exponent().value()))?])
}

/// The peer drops `q = 0`, so it is computed here but left out of the answer.
pub fn multifractal(input: &Input, watch: &mut Stopwatch) -> Answer {
    let (dfa, series) = dfa_and_series(input);
    let method = MultifractalDfa::new(dfa).moments((-10..=10).map(|half| 0.5 * f64::from(half)));
    let fit = watch.time(|| method.fit(series))?;
    let curves = fit.moments().iter().zip(fit.fits()).filter(|(q, _)| **q != 0.0);
    Ok(curves.flat_map(|(_, curve)| curve.fluctuations().to_vec()).collect())
}

/// The law is built anew each time, so its tables are paid for.
pub fn stable_density(input: &Input, watch: &mut Stopwatch) -> Answer {
    watch.time(|| {
        let law = inputs::stable_law()?;
        Ok(input.values.iter().map(|x| law.pdf(*x)).collect())
    })
}

pub fn stable_fit(input: &Input, watch: &mut Stopwatch) -> Answer {
    let fit = watch.time(|| MaximumLikelihood::new(Family::Stable).fit(&input.values))?;
    let value = |name| Ok(fit.parameter(name).context(name)?.value());
    ["alpha", "beta", "scale", "location"].into_iter().map(value).collect()
}

pub fn garch(input: &Input, watch: &mut Stopwatch) -> Answer {
    let summary =
        watch.time(|| Garch::default().fit_returns(&input.values).map(|fit| fit.summary()))?;
    let value = |name| Ok(summary.parameter(name).context(name)?.value());
    ["mu", "omega", "alpha", "beta"].into_iter().map(value).collect()
}

/// All that `volkit forecast --no-intervals` computes, for each series. The answer is the mean and the
/// deviation, over the series, of the next day's volatility in per cent.
pub fn nightly(model: ForecastModel, input: &Input, watch: &mut Stopwatch) -> Answer {
    let forecast = Forecast::default().model(model).no_intervals(true);
    let dates = volcore::weekdays(jiff::civil::date(2010, 1, 4), inputs::PANEL_DAYS);
    let next_day = |percents: &[f64]| -> Result<f64> {
        let returns = percents.iter().map(|percent| percent / 100.0).collect();
        let column = Column::new("return", Some(dates.clone()), returns)?;
        let result = forecast.compute(&Dataset::new("simulated", Content::Returns(column)))?;
        Ok(100.0 * result.forecasts()[0].variance().sqrt())
    };
    let all: Vec<f64> = watch
        .time(|| input.values.chunks(inputs::PANEL_DAYS).map(next_day).collect::<Result<_>>())?;
    Ok(vec![stats::mean(&all), stats::std_dev(&all)])
}

fn panel(returns: &[f64], assets: usize) -> Result<AssetPanel> {
    Ok(AssetPanel::from_array(ArrayView2::from_shape((returns.len() / assets, assets), returns)?)?)
}

/// The answer is the log loss, and the deviation of the portfolio of least variance.
pub fn covariance_backtest(input: &Input, watch: &mut Stopwatch) -> Answer {
    let record = watch.time(|| -> Result<_> {
        let panel = panel(&input.values, inputs::STOCKS)?;
        Ok(volrisk::Backtest::default().run(vec![Box::new(Multiscale::default())], &panel)?)
    })?;
    let scores = &record.models()[0];
    Ok(vec![
        stats::mean(scores.log_losses()),
        stats::root_mean_square(scores.least_variance_returns()),
    ])
}

/// The answer is the root of the mean variance.
pub fn covariance(input: &Input, watch: &mut Stopwatch) -> Answer {
    let forecast = watch.time(|| -> Result<_> {
        let panel = panel(&input.values, inputs::PANEL_SERIES)?;
        Ok(volrisk::Fitted::new(Box::new(Multiscale::default()), panel)?.forecast(1)?)
    })?;
    Ok(vec![stats::mean(&forecast.matrix().diag().to_vec()).sqrt()])
}

/// The two sides draw different numbers, so the answer is five statistics of the path.
pub fn exp_ou(_: &Input, watch: &mut Stopwatch) -> Answer {
    let (model, grid) = (ExpOu::default().rho(-0.5), Grid::days(100_000, 100));
    let path = watch.time(|| model.simulate(grid, &mut volnum::stream(1, 0)))?;
    let returns = &path.log_returns()[..1_000_000];
    let logs: Vec<f64> = path.volatility()[..returns.len()].iter().map(|v| v.ln()).collect();
    let changes: Vec<f64> = logs.windows(2).map(|pair| pair[1] - pair[0]).collect();
    Ok(vec![
        stats::std_dev(path.log_returns()),
        stats::mean(path.volatility()),
        stats::std_dev(path.volatility()),
        stats::std_dev(&changes),
        stats::correlation(&changes, &returns[..changes.len()]),
    ])
}

pub fn variogram(input: &Input, watch: &mut Stopwatch) -> Answer {
    Ok(watch.time(|| volspec::variogram(&input.values, 10_000))?.split_off(1))
}

pub fn welch<const SEGMENT: usize>(input: &Input, watch: &mut Stopwatch) -> Answer {
    Ok(watch.time(|| Welch::new(SEGMENT).compute(&input.values))?.power().to_vec())
}

pub fn median<const WINDOW: usize>(input: &Input, watch: &mut Stopwatch) -> Answer {
    Ok(watch.time(|| volcore::running_median(&input.values, WINDOW))?)
}

pub fn implied(input: &Input, watch: &mut Stopwatch) -> Answer {
    let market = std::hint::black_box(Market::new(1.0));
    let quote =
        |&[strike, expiry, price]: &[f64; 3]| (inputs::option_at(strike, expiry), market, price);
    let quotes = input.values.as_chunks().0.iter().map(quote);
    Ok(watch.time(|| volprice::implied_volatilities(quotes).collect::<Result<_, _>>())?)
}

/// The peer: the `implied-vol` crate with none of its own checks.
pub fn bare_implied(input: &Input, watch: &mut Stopwatch) -> Answer {
    let forward = std::hint::black_box(1.0);
    let solve = |&[strike, expiry, price]: &[f64; 3]| {
        let option = ImpliedBlackVolatility::builder().forward(forward).strike(strike);
        let option = option.expiry(expiry).is_call(strike >= 1.0).option_price(price);
        option.build_unchecked().calculate::<DefaultSpecialFn>().unwrap_or(f64::NAN)
    };
    Ok(watch.time(|| input.values.as_chunks().0.iter().map(solve).collect()))
}
