//! Fits of laws, and Hill's exponent.

use anyhow::Result;
use voldist::{Dependence, Family, Hill, Law, MaximumLikelihood, Stable};
use volnum::special::normal_cdf;
use volnum::{Estimate, Stream, derive_seed, replicate};
use volsim::FractionalNoise;

use super::row::{Data, Row};

const LENGTH: usize = 1000;

/// Values of `law` that rise and fall with the standard normal `drivers`.
fn following(law: &Law, drivers: impl IntoIterator<Item = f64>) -> Vec<f64> {
    drivers.into_iter().filter_map(|driver| law.quantile(normal_cdf(driver)).ok()).collect()
}

/// A standard normal AR(1) series with the coefficient 0.9.
fn clustered(normal: &Law, stream: &mut Stream) -> Vec<f64> {
    let mut series = normal.sample(LENGTH, stream);
    for time in 1..LENGTH {
        series[time] = 0.9 * series[time - 1] + 0.19f64.sqrt() * series[time];
    }
    series
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut measure = |label: &str,
                       (family, dependence): (Family, Dependence),
                       data: Data<'_>,
                       truths: &[(&str, f64)],
                       draw: &(dyn Fn(&mut Stream) -> Vec<f64> + Sync)| {
        let (Data::Own(model) | Data::Harder(model)) = data;
        let fitter = MaximumLikelihood::new(family).dependence(dependence);
        let fits: Vec<(Vec<Option<Estimate>>, bool)> =
            replicate(derive_seed(seed, model), runs, |_, stream| {
                let values = draw(stream);
                let fit = fitter.fit(&values).ok().filter(|fit| fit.converged());
                let found =
                    truths.iter().map(|(name, _)| fit.as_ref()?.parameter(name)?.estimate());
                (found.collect(), !dependence.suits(&values))
            });
        for (index, (name, truth)) in truths.iter().enumerate() {
            rows.push(
                Row::new(
                    &format!("{label} `{name}`"),
                    data,
                    *truth,
                    fits.iter().map(|fit| fit.0[index]),
                )
                .warned(fits.iter().map(|fit| fit.1)),
            );
        }
    };
    let fitter = |family| (family, Dependence::Serial);
    let (stable, log_normal) = (Stable::new(1.6, 0.3).law()?, Law::log_normal(-2.0, 0.4)?);
    let (student, inverse_gamma) = (Law::student_t(4.0, 0.0, 1.0)?, Law::inverse_gamma(5.0, 1.0)?);
    let (normal, long_memory) = (Law::normal(0.0, 1.0)?, FractionalNoise::new(0.9, LENGTH)?);

    let stable_truths = [("alpha", 1.6), ("beta", 0.3), ("scale", 1.0), ("location", 0.0)];
    let log_truths = [("log_mean", -2.0), ("log_std_dev", 0.4)];
    let (dof, shape) = ([("dof", 4.0)], [("shape", 5.0)]);
    let own = Data::Own("1000 independent values");
    measure("stable", fitter(Family::Stable), own, &stable_truths, &|stream| {
        stable.sample(LENGTH, stream)
    });
    measure("log-normal", fitter(Family::LogNormal), own, &log_truths, &|stream| {
        log_normal.sample(LENGTH, stream)
    });
    measure("Student's t", fitter(Family::StudentT), own, &dof, &|stream| {
        student.sample(LENGTH, stream)
    });
    measure("inverse gamma", fitter(Family::InverseGamma), own, &shape, &|stream| {
        inverse_gamma.sample(LENGTH, stream)
    });

    let harder = Data::Harder("the same law, in clusters: AR(1) of 0.9");
    let in_clusters = |law: &Law, stream: &mut Stream| following(law, clustered(&normal, stream));
    let classical = (Family::LogNormal, Dependence::Independent);
    measure("stable", fitter(Family::Stable), harder, &stable_truths[..1], &|stream| {
        in_clusters(&stable, stream)
    });
    measure("log-normal", fitter(Family::LogNormal), harder, &log_truths, &|stream| {
        in_clusters(&log_normal, stream)
    });
    measure("log-normal, `--independent`,", classical, harder, &log_truths[..1], &|stream| {
        in_clusters(&log_normal, stream)
    });
    measure("inverse gamma", fitter(Family::InverseGamma), harder, &shape, &|stream| {
        in_clusters(&inverse_gamma, stream)
    });
    let on_ticks = |stream: &mut Stream| {
        student.sample(LENGTH, stream).iter().map(|value| 0.5 * (2.0 * value).round()).collect()
    };
    measure(
        "Student's t",
        fitter(Family::StudentT),
        Data::Harder("ticks of half a scale"),
        &dof,
        &on_ticks,
    );
    let remembering = |stream: &mut Stream| following(&log_normal, long_memory.simulate(stream));
    measure(
        "log-normal",
        fitter(Family::LogNormal),
        Data::Harder("long memory, H = 0.9"),
        &log_truths[..1],
        &remembering,
    );

    let hill = |data: Data<'_>, truth: f64, draw: &(dyn Fn(&mut Stream) -> Vec<f64> + Sync)| {
        let fits = replicate(derive_seed(seed, "Hill"), runs, |_, stream| {
            Hill::default().fit(&draw(stream)).ok()
        });
        Row::new(
            "Hill's exponent",
            data,
            truth,
            fits.iter().map(|fit| fit.map(|fit| fit.exponent())),
        )
        .warned(fits.iter().map(|fit| fit.is_some_and(|fit| fit.bends())))
    };
    let pareto = |stream: &mut Stream| {
        normal.sample(5000, stream).iter().map(|&z| normal_cdf(z).powf(-1.0 / 3.0)).collect()
    };
    let sizes = |stream: &mut Stream| {
        student.sample(5000, stream).iter().map(|value| value.abs()).collect()
    };
    rows.push(hill(Data::Own("5000 Pareto values"), 3.0, &pareto));
    rows.push(hill(Data::Harder("5000 sizes of Student's t"), 4.0, &sizes));
    Ok(rows)
}
