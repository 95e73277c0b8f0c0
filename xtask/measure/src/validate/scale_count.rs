//! How many time scales: three known ones, and a continuum that has none.

use anyhow::Result;
use jiff::civil::{Date, date};
use ndarray::Array2;
use volnum::{Stream, derive_seed, replicate};
use volsim::{Envelope, ExpOu, Grid, Model, Rough};
use volspec::{FactorFit, Structure, TimeScales, Whittle};

use super::row::{Data, Row};

const PER_DAY: usize = 78;
const YEAR: usize = 252;
/// The three factors' time scales in days, and their ν.
const SCALES: [[f64; 2]; 3] = [[0.15, 0.25], [2.0, 0.25], [40.0, 0.3]];
const HURST: f64 = 0.1;

/// Fits `returns` after giving them a U-shaped day, a week with quiet Mondays and lively Friday
/// mornings, and a holiday every 29 weekdays.
fn fit(returns: &[f64]) -> Result<TimeScales> {
    let days = returns.len() / PER_DAY;
    let weekdays = volcore::weekdays(date(2011, 1, 3), 2 * days).into_iter().enumerate();
    let dates: Vec<Date> =
        weekdays.filter(|(day, _)| day % 29 != 28).map(|day| day.1).take(days).collect();
    let envelope = Envelope::sp500_1994().values(PER_DAY)?;
    let panel = Array2::from_shape_fn((days, PER_DAY), |(day, slot)| {
        let week = match dates[day].weekday().to_monday_zero_offset() {
            0 => 0.8,
            4 if slot < 12 => 1.5,
            _ => 1.0,
        };
        week * envelope[slot] * returns[day * PER_DAY + slot]
    });
    Ok(Whittle::default().fit_dated(panel.view(), &dates)?)
}

/// The returns of `model`, with one more factor of volatility if it is given.
fn returns(
    model: &impl Model,
    extra: Option<[f64; 2]>,
    days: usize,
    rng: &mut Stream,
) -> Result<Vec<f64>> {
    let grid = Grid::days(days, PER_DAY);
    let mut returns = model.simulate(grid, rng)?.log_returns().to_vec();
    if let Some([days, nu]) = extra {
        let factor = ExpOu::default().volatility(1.0).fast(days, nu).simulate(grid, rng)?;
        returns.iter_mut().zip(factor.volatility()).for_each(|(change, size)| *change *= size);
    }
    Ok(returns)
}

fn three_scales(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let [[fast, fast_nu], middle, [slow, slow_nu]] = SCALES;
    let model = ExpOu::default().volatility(0.2).fast(fast, fast_nu).slow(slow, slow_nu);
    let fits = replicate(seed, runs, |_, rng| {
        let models = fit(&returns(&model, Some(middle), 8 * YEAR, rng)?)?.models();
        let misfit = models.fits()[2].misfit_p_value() < 0.01;
        Ok((
            models.factors(3)?,
            [models.supported_factors() == 3, models.structure() == Structure::Distinct, misfit],
        ))
    });
    let fits: Vec<(Vec<FactorFit>, [bool; 3])> = fits.into_iter().collect::<Result<_>>()?;
    let data = Data::Own("8 years, three factors, daily and weekly patterns");
    let mut rows = Vec::new();
    for (place, (name, [days, nu])) in
        ["first", "second", "third"].into_iter().zip(SCALES).enumerate()
    {
        let each = || fits.iter().map(|fit| fit.0[place]);
        rows.push(Row::new(
            &format!("{name} of three time scales"),
            data,
            days,
            each().map(|fit| Some(fit.days())),
        ));
        rows.push(Row::new(
            &format!("{name} of three ν"),
            data,
            nu,
            each().map(|fit| Some(fit.nu())),
        ));
    }
    let events = [
        ("three factors are chosen", 1.0),
        ("the scales are called distinct", 1.0),
        ("the misfit warning", 0.01),
    ];
    for (place, (name, target)) in events.into_iter().enumerate() {
        rows.push(Row::rate(name, data, target, fits.iter().map(|fit| fit.1[place])));
    }
    Ok(rows)
}

fn continuum(seed: u64, runs: usize, years: usize, extra: Option<[f64; 2]>) -> Result<Vec<Row>> {
    let fits = replicate(seed, runs, |run, rng| {
        let fit = fit(&returns(&Rough::default().hurst(HURST), extra, years * YEAR, rng)?)?;
        let models = fit.models();
        Ok((models.structure(), models.hurst(), fit.distinct_scale(1.5, run as u64)?))
    });
    let fits = fits.into_iter().collect::<Result<Vec<_>>>()?;
    let with = if extra.is_some() { " and the paper's factor" } else { "" };
    let label = format!(
        "{} of rough volatility{with}, with patterns",
        volstudy::words::count(years, "year")
    );
    let (data, variance) = (Data::Own(&label), extra.map_or(0.0, |[_, nu]| nu * nu));
    let stands_out = fits.iter().map(|fit| fit.2.p_value() <= 0.05);
    let mut rows = vec![
        Row::rate(
            "a scale near 1.5 days stands out",
            data,
            if extra.is_some() { 1.0 } else { 0.05 },
            stands_out,
        ),
        Row::new(
            "variance at 1.5 days beyond a continuum",
            data,
            variance,
            fits.iter().map(|fit| Some(fit.2.variance())),
        ),
    ];
    if extra.is_none() {
        let distinct =
            fits.iter().map(|fit| matches!(fit.0, Structure::Distinct | Structure::OneScale));
        rows.push(Row::rate("a continuum is taken for distinct scales", data, 0.0, distinct));
        rows.push(Row::new("the power law's H", data, HURST, fits.iter().map(|fit| Some(fit.1))));
    }
    Ok(rows)
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let mut rows = three_scales(derive_seed(seed, "three"), runs)?;
    for extra in [None, Some([1.5, 0.26])] {
        for years in [1, 8] {
            rows.extend(continuum(
                derive_seed(seed, &format!("{years} {extra:?}")),
                runs.min(200),
                years,
                extra,
            )?);
        }
    }
    Ok(rows)
}
