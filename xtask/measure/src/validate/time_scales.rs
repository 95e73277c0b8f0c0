//! The time scales of volatility: the likelihood fit beside the published recipe.

use anyhow::Result;
use ndarray::ArrayView2;
use volnum::{Estimate, derive_seed, replicate, stream};
use volsim::{Envelope, ExpOu, Frictions, Grid, Model};
use volspec::{Evidence, FactorFit, Recipe, TimeScales, Whittle};

use super::row::{Data, Row};

const PER_DAY: usize = 72;
const NU: f64 = 0.26;

struct Fits {
    whittle: Option<TimeScales>,
    variogram: Option<FactorFit>,
    spectrum: Option<FactorFit>,
    bounces: bool,
}

/// The name of a quantity, and where a run has its estimate.
type Quantity = (&'static str, fn(&Fits) -> Option<Estimate>);

const DAYS: Quantity =
    ("fast time scale in days, Whittle", |fits| Some(fits.whittle.as_ref()?.fast().days()));
const SIZE: Quantity = ("fast ν, Whittle", |fits| Some(fits.whittle.as_ref()?.fast().nu()));
const RHO: Quantity = ("ρ, Whittle", |fits| fits.whittle.as_ref()?.rho());
const SLOW_DAYS: Quantity =
    ("slow time scale in days, Whittle", |fits| Some(fits.whittle.as_ref()?.slow()?.days()));
const SLOW_SIZE: Quantity = ("slow ν, Whittle", |fits| Some(fits.whittle.as_ref()?.slow()?.nu()));
const RECIPE_DAYS: Quantity =
    ("fast time scale in days, the paper's variogram", |fits| Some(fits.variogram?.days()));
const RECIPE_SIZE: Quantity = ("fast ν, the paper's variogram", |fits| Some(fits.variogram?.nu()));
const LORENTZIAN: Quantity =
    ("fast time scale in days, Lorentzian", |fits| Some(fits.spectrum?.days()));

fn fit(returns: &[f64]) -> Fits {
    let (recipe, panel) =
        (Recipe::new(PER_DAY), ArrayView2::from_shape((returns.len() / PER_DAY, PER_DAY), returns));
    Fits {
        bounces: volcore::prices_bounce(returns),
        whittle: panel.ok().and_then(|panel| Whittle::default().fit(panel).ok()),
        variogram: recipe.fit_variogram(returns).ok().map(|fit| fit.factor()),
        spectrum: recipe.fit_spectrum(returns).ok().map(|fit| fit.factor()),
    }
}

fn measure(fits: &[Fits], data: Data<'_>, truths: &[(Quantity, f64)]) -> Vec<Row> {
    let row = |((name, estimate), truth): &(Quantity, f64)| {
        let row = Row::new(name, data, *truth, fits.iter().map(estimate));
        let Data::Harder(model) = data else { return row };
        let lacks_slow =
            |fit: &TimeScales| fit.slow().is_none() || fit.evidence() == Evidence::Undecided;
        match *name {
            _ if name.ends_with("variogram") => row.always_warned(),
            _ if *name == SIZE.0 => row.warned(fits.iter().map(|fits| fits.bounces)),
            _ if model.contains("slow factor") => {
                row.warned(fits.iter().map(|fits| fits.whittle.as_ref().is_some_and(lacks_slow)))
            }
            _ => row,
        }
    };
    truths.iter().map(row).collect()
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let simulate = |label: &str, model: &ExpOu, days: usize, frictions: Frictions| {
        let run = |_, stream: &mut _| {
            let path =
                frictions.apply(model.simulate(Grid::days(days, PER_DAY), stream)?, stream)?;
            Ok(fit(path.log_returns()))
        };
        replicate(derive_seed(seed, label), runs, run).into_iter().collect::<Result<Vec<Fits>>>()
    };
    let paper = ExpOu::default().fast(1.0, NU).envelope(Envelope::sp500_1994());
    let fits = simulate("one factor", &paper, 251, Frictions::default())?;
    let year = "251 days of 72 returns, one factor";
    let mut rows =
        measure(&fits, Data::Own(year), &[(DAYS, 1.0), (SIZE, NU), (RHO, 0.0), (LORENTZIAN, 1.0)]);
    let second = fits.iter().map(|fits| SLOW_DAYS.1(fits).is_some());
    rows.push(Row::rate("a second factor that is not there", Data::Own(year), 0.0, second));
    rows.extend(measure(&fits, Data::Harder(year), &[(RECIPE_DAYS, 1.0), (RECIPE_SIZE, NU)]));

    let long =
        paper.simulate(Grid::days(50_000, PER_DAY), &mut stream(derive_seed(seed, "limit"), 0))?;
    let limit = Recipe::new(PER_DAY).fit_variogram(long.log_returns())?.factor();
    let own_limit = Data::Own("the same, against the recipe's answer on 50,000 days");
    rows.extend(measure(
        &fits,
        own_limit,
        &[(RECIPE_DAYS, limit.days().value()), (RECIPE_SIZE, limit.nu().value())],
    ));

    let both = paper.clone().fast(1.5, NU).slow(60.0, 0.3).rho(-0.5);
    let fits = simulate("two factors", &both, 1000, Frictions::default())?;
    let years = "1000 days, two factors";
    rows.extend(measure(
        &fits,
        Data::Own(years),
        &[(DAYS, 1.5), (SIZE, NU), (RHO, -0.5), (SLOW_DAYS, 60.0), (SLOW_SIZE, 0.3)],
    ));
    rows.extend(measure(&fits, Data::Harder(years), &[(RECIPE_DAYS, 1.5)]));
    let fits = simulate("a short sample", &both, 251, Frictions::default())?;
    rows.extend(measure(
        &fits,
        Data::Harder("251 days, too few to be sure of the slow factor"),
        &[(DAYS, 1.5)],
    ));

    // A five-minute return has a deviation of 5e-4 on average, and of 3e-4 at midday.
    let harder = [
        ("251 days, fat tails and jumps", Frictions::default().student_t(5.0).jumps(0.2, 3e-3)),
        ("251 days, noise and price ticks", Frictions::default().noise(1e-4).tick(1e-4)),
    ];
    for (label, frictions) in harder {
        let fits = simulate(label, &paper.clone().rho(-0.5), 251, frictions)?;
        rows.extend(measure(
            &fits,
            Data::Harder(label),
            &[(DAYS, 1.0), (SIZE, NU), (RHO, -0.5), (RECIPE_DAYS, 1.0)],
        ));
    }
    Ok(rows)
}
