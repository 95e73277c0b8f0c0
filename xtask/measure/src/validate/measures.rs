//! volcore: daily estimators, realized measures, the profile and its envelope.

use anyhow::Result;
use jiff::civil::date;
use ndarray::Array2;
use volanalysis::describe::Describe;
use volanalysis::{Compute, Present, WarningKind};
use volcore::{
    Bar, DailySeries, DailyVolatility, Estimator, Interval, IntradayProfile, JumpTest,
    PeriodsPerYear, ProfileMethod, RealizedMethod, ReturnPanel, weekdays,
};
use volio::{Column, Content, Dataset};
use volnum::{Estimate, Stream, derive_seed, replicate};
use volsim::{Envelope, ExpOu, Frictions, GeometricBrownian, Grid, Model, Path};

use super::row::{Data, Row};

const VOLATILITY: f64 = 0.2;
const YEAR: usize = 252;

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    // These cost so little that they get more runs.
    let mut rows = daily(derive_seed(seed, "daily"), 5 * runs)?;
    rows.extend(realized(derive_seed(seed, "realized"), 5 * runs)?);
    rows.extend(profile(derive_seed(seed, "profile"), runs)?);
    rows.extend(moments(derive_seed(seed, "moments"), runs)?);
    Ok(rows)
}

fn moments(seed: u64, runs: usize) -> Result<Vec<Row>> {
    const DAYS: usize = 2500;
    let std_dev = VOLATILITY / (YEAR as f64).sqrt();
    let model = GeometricBrownian::new(VOLATILITY).drift(0.5 * VOLATILITY * VOLATILITY);
    let mut rows = Vec::new();
    for (data, frictions, kurtosis) in [
        (Data::Own("2500 normal returns"), Frictions::default(), 0.0),
        (Data::Harder("2500 returns of Student's t(6)"), Frictions::default().student_t(6.0), 3.0),
    ] {
        let results = simulate(seed, runs, |rng| {
            let path = frictions.apply(model.simulate(Grid::days(DAYS, 1), rng)?, rng)?;
            let returns =
                Content::Returns(Column::new("return", None, path.log_returns().to_vec())?);
            let found = Describe::default().compute(&Dataset::new("returns", returns))?;
            let warned = found.warnings().iter().any(|each| each.kind() == WarningKind::Coverage);
            let moments = found.estimates();
            Ok((
                [moments.mean(), moments.std_dev(), moments.skewness(), moments.excess_kurtosis()],
                warned,
            ))
        })?;
        let truths =
            [("mean", 0.0), ("std_dev", std_dev), ("skewness", 0.0), ("excess_kurtosis", kurtosis)];
        for (index, (name, truth)) in truths.into_iter().enumerate() {
            let found = results.iter().map(|result| Some(result.0[index]));
            let row = Row::new(&format!("`describe`: {name}"), data, truth, found);
            rows.push(if name == "excess_kurtosis" {
                row.warned(results.iter().map(|result| result.1))
            } else {
                row
            });
        }
    }
    Ok(rows)
}

fn simulate<T: Send>(
    seed: u64,
    runs: usize,
    run: impl Fn(&mut Stream) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    replicate(seed, runs, |_, rng| run(rng)).into_iter().collect()
}

fn daily(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let series = |path: Path, steps: usize, rng: &mut Stream| {
        let bars = path.bars(100.0, steps, rng)?;
        let bars = bars.iter().map(|bar| Bar::new(bar.open(), bar.high(), bar.low(), bar.close()));
        Ok(DailySeries::from_bars(
            weekdays(date(2000, 1, 3), YEAR),
            &bars.collect::<Result<Vec<_>, _>>()?,
        )?)
    };
    let own = simulate(seed, runs, |rng| {
        series(GeometricBrownian::new(VOLATILITY).simulate(Grid::days(YEAR, 1), rng)?, 1, rng)
    })?;
    let harder = simulate(seed, runs, |rng| {
        let path = ExpOu::default()
            .volatility(VOLATILITY)
            .slow(20.0, 0.3)
            .simulate(Grid::days(YEAR, 13), rng)?;
        let own = path.integrated_variance(13 * YEAR)?[0].sqrt();
        Ok((
            series(Frictions::default().student_t(5.0).tick(1e-4).apply(path, rng)?, 13, rng)?,
            own,
        ))
    })?;
    let (harder, had): (Vec<DailySeries>, Vec<f64>) = harder.into_iter().unzip();
    let mut rows = Vec::new();
    for estimator in [
        Estimator::CloseToClose,
        Estimator::Parkinson,
        Estimator::GarmanKlass,
        Estimator::RogersSatchell,
        Estimator::YangZhang,
    ] {
        let estimate =
            |series| Some(DailyVolatility::new(estimator).compute(series).ok()?.annualised());
        for (data, years) in [
            (Data::Own("252 Brownian days"), &own),
            (Data::Harder("252 days; clustering over 20 days, fat tails, ticks"), &harder),
        ] {
            rows.push(Row::new(
                &format!("{estimator} volatility"),
                data,
                VOLATILITY,
                years.iter().map(estimate),
            ));
        }
        if matches!(estimator, Estimator::CloseToClose | Estimator::Parkinson) {
            let of_days = |series| {
                Some(DailyVolatility::new(estimator).compute(series).ok()?.of_these_days())
            };
            let name = format!("{estimator} volatility of these days");
            rows.push(Row::new(
                &name,
                Data::Own("252 Brownian days"),
                VOLATILITY,
                own.iter().map(of_days),
            ));
            if estimator == Estimator::CloseToClose {
                let runs =
                    harder.iter().zip(&had).map(|(series, had)| Some((of_days(series)?, *had)));
                rows.push(Row::with_truths(
                    &name,
                    Data::Harder("252 days; clustering over 20 days, fat tails, ticks"),
                    runs,
                ));
            }
        }
    }
    Ok(rows)
}

/// Each day's returns, with the variance of its continuous part.
fn days(
    seed: u64,
    runs: usize,
    model: &impl Model,
    frictions: Frictions,
) -> Result<Vec<(Vec<f64>, f64)>> {
    simulate(seed, runs, |rng| {
        let path = model.simulate(Grid::days(1, 390), rng)?;
        let truth = path.integrated_variance(390)?[0];
        Ok((frictions.apply(path, rng)?.log_returns().to_vec(), truth))
    })
}

fn realized(seed: u64, runs: usize) -> Result<Vec<Row>> {
    use RealizedMethod::{
        Bipower, Downside, Kernel, MedRv, Plain, PreAveraging, Subsampled, TwoScale,
    };
    let uneven = ExpOu::default().volatility(VOLATILITY).envelope(Envelope::sp500_1994());
    let own = days(seed, runs, &GeometricBrownian::new(VOLATILITY), Frictions::default())?;
    let noisy = days(seed, runs, &uneven, Frictions::default().noise(2e-4).tick(1e-4))?;
    let jumping = days(seed, runs, &uneven, Frictions::default().jumps(0.5, 0.005).tick(1e-4))?;
    let sparse =
        |returns: &[f64]| returns.chunks(5).map(|block| block.iter().sum()).collect::<Vec<f64>>();

    let mut rows = Vec::new();
    for method in [Plain, Subsampled, TwoScale, Kernel, PreAveraging, Bipower, MedRv, Downside] {
        let ratio = |(returns, truth): &(Vec<f64>, f64)| {
            let found = if method.uses_every_price() {
                method.variance(returns, 5)
            } else {
                method.variance(&sparse(returns), 1)
            };
            Some(found.ok()?.scaled(truth.recip()))
        };
        let harder = match method {
            Bipower | MedRv => (Data::Harder("U-shape, jumps, ticks"), &jumping),
            _ => (Data::Harder("U-shape, noise, ticks"), &noisy),
        };
        for (data, days) in [(Data::Own("a Brownian day of 390 minutes"), &own), harder] {
            let truth = if method == Downside { 0.5 } else { 1.0 };
            rows.push(Row::new(
                &format!("{method} / the day's variance"),
                data,
                truth,
                days.iter().map(ratio),
            ));
        }
    }
    for (data, days) in [
        (Data::Own("a Brownian day, 78 returns"), &own),
        (Data::Harder("U-shape, noise, ticks"), &noisy),
    ] {
        let alarms = days
            .iter()
            .map(|day| JumpTest::of(&sparse(&day.0)).is_ok_and(|test| test.p_value() < 0.05));
        rows.push(Row::rate("jump test, false alarms at 5%", data, 0.05, alarms));
    }
    Ok(rows)
}

fn profile(seed: u64, runs: usize) -> Result<Vec<Row>> {
    const SLOTS: usize = 78;
    let shape = Envelope::sp500_1994().values(SLOTS)?;
    let mean_square = volnum::stats::dot(&shape, &shape) / SLOTS as f64;
    let methods =
        [(ProfileMethod::Robust, "robust profile"), (ProfileMethod::StdDev, "χ² profile")];
    let mut rows = Vec::new();
    for (data, nu, frictions) in [
        (Data::Own("252 normal days, U-shape"), 0.0, Frictions::default()),
        (
            Data::Harder("252 days; clustering, jumps, ticks"),
            0.26,
            Frictions::default().jumps(0.3, 0.01).tick(1e-4),
        ),
    ] {
        let model =
            ExpOu::default().volatility(VOLATILITY).fast(1.5, nu).envelope(Envelope::sp500_1994());
        let found = replicate(seed, runs, |run, rng| {
            let path = model.simulate(Grid::days(YEAR, SLOTS), rng)?;
            // The truth is this year's own level, spread over the day by the envelope.
            let level = (path.integrated_variance(YEAR * SLOTS)?[0] / mean_square).sqrt();
            let returns = Array2::from_shape_vec(
                (YEAR, SLOTS),
                frictions.apply(path, rng)?.log_returns().to_vec(),
            )?;
            let panel = ReturnPanel::from_array(returns, Interval::FIVE_MINUTES)?;
            let profiles = methods
                .map(|(method, _)| IntradayProfile::default().method(method).compute(&panel).ok());
            let warned = profiles.each_ref().map(|profile| {
                profile.as_ref().is_some_and(|profile| profile.intervals_too_narrow())
            });
            let volatilities =
                profiles.map(|profile| Some(profile?.annualised(PeriodsPerYear::TRADING_DAYS)));
            let sizes: Vec<f64> =
                volatilities[0].iter().flatten().map(|size| size.value() / level).collect();
            let decay = volcore::EnvelopeFit::fit(&sizes).ok().map(|fit| fit.morning().decay());
            let slot = run % SLOTS;
            Ok((
                volatilities.map(|all| Some(all?[slot].scaled((level * shape[slot]).recip()))),
                decay,
                warned,
            ))
        });
        let found: Vec<([Option<Estimate>; 2], _, [bool; 2])> =
            found.into_iter().collect::<Result<_>>()?;
        for (index, (_, name)) in methods.iter().enumerate() {
            rows.push(
                Row::new(
                    &format!("{name}, a slot / its truth"),
                    data,
                    1.0,
                    found.iter().map(|run| run.0[index]),
                )
                .warned(found.iter().map(|run| run.2[index])),
            );
        }
        rows.push(Row::new("envelope's morning decay", data, 0.1, found.iter().map(|run| run.1)));
    }
    Ok(rows)
}
