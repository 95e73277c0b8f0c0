//! Figure 4: the test that the paper proposes. Does a fitted GARCH(1,1) give the market's
//! distribution of `v_T`, and its exponents?

use volcast::{Fitted, Garch, Model};
use volcore::Moments;
use voldist::Histogram;
use volnum::{Estimate, replicate, stats};
use volplot::{Axis, Figure, Panel, Series};
use volscale::Dfa;
use volstudy::study::{Context, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

use crate::data::{HalfHours, volatility};
use crate::memory::fitted_scales;

/// The window `T` of the distribution, and those of the exponents, in minutes.
const WINDOW: usize = 300;
const DFA_WINDOWS: [usize; 3] = [120, 600, 2100];
const PATHS: usize = 99;
/// The histogram of `ln v` less its mean has this many bins, and reaches this far each way.
const BINS: usize = 30;
const REACH: f64 = 2.5;

/// What is compared between the market and a simulated path.
struct Portrait {
    histogram: Histogram,
    /// The deviation and skewness of `ln v`, then an exponent for each of `windows`.
    statistics: Vec<f64>,
}

impl Portrait {
    fn of(returns: &[f64], windows: &[(usize, Vec<usize>)]) -> Result<Self, Error> {
        let sizes: Vec<f64> = returns.iter().map(|r| r.abs()).collect();
        let mut logs: Vec<f64> =
            volatility(&sizes, WINDOW)?.into_iter().filter(|v| *v > 0.0).map(f64::ln).collect();
        let moments = Moments::of(&logs)?;
        logs.iter_mut().for_each(|log| *log -= moments.mean());
        let mut statistics = vec![moments.std_dev(), moments.skewness()];
        for (minutes, scales) in windows {
            let dfa = Dfa::default().scales(scales.iter().copied()).resamples(0);
            statistics.push(dfa.fit(&volatility(&sizes, *minutes)?)?.exponent().value());
        }
        Ok(Self { histogram: Histogram::between(&logs, BINS, -REACH, REACH)?, statistics })
    }
}

/// The median and the central 95% of each of the paths' values.
fn spread(paths: &[Vec<f64>]) -> Vec<Estimate> {
    let across = |index: usize| {
        let values: Vec<f64> = paths.iter().map(|path| path[index]).collect();
        Estimate::from_draws(stats::median(&values), &values)
    };
    (0..paths[0].len()).map(across).collect()
}

pub fn rerun(context: &Context, data: &HalfHours, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("GARCH against the market");
    let (input, length) = (&data.input, data.normalised.len());
    let windows: Vec<_> = DFA_WINDOWS
        .into_iter()
        .filter_map(|minutes| Some((minutes, fitted_scales(minutes, length)?)))
        .collect();
    let measured = Portrait::of(&data.normalised, &windows)?;
    let names = ["deviation of ln v", "skewness of ln v"].map(str::to_owned).into_iter();
    let names: Vec<String> =
        names.chain(windows.iter().map(|(minutes, _)| format!("α at T = {minutes}"))).collect();

    let (centres, places) = (measured.histogram.centres(), |shift: f64| {
        (0..windows.len()).map(move |place| place as f64 + shift)
    });
    let mut density = Panel::new(Axis::linear("ln v − mean"), Axis::linear("density"))
        .title(format!("T = {WINDOW} min"));
    let labels = windows.iter().map(|(minutes, _)| minutes.to_string());
    let mut exponents =
        Panel::new(Axis::categories("T (minutes)", labels), Axis::linear("DFA exponent α"))
            .title("From ten windows on");
    let mut fits = Table::new(
        "GARCH(1,1), fitted to the half-hour returns g",
        ["model", "omega", "alpha", "beta", "dof", "persistence"],
    );
    let mut table = Table::new(
        "The data against paths of the fitted GARCH",
        ["model", "statistic", "data", "median", "low", "high", "within"],
    );
    for (model, label, shift) in [
        (Garch::default(), "GARCH", -0.15),
        (Garch::default().student(), "GARCH, Student's shocks", 0.15),
    ] {
        let fit = model.fit_returns(&data.normalised)?;
        let summary = fit.summary();
        let parameters =
            ["omega", "alpha", "beta", "dof"].map(|name| Cell::from(summary.parameter(name)));
        fits.push(
            [label.into()].into_iter().chain(parameters).chain([summary.persistence().into()]),
        );
        let flaws = [
            (!summary.converged(), "did not converge"),
            (!summary.at_bound().is_empty(), "stopped on a bound"),
            (!summary.stationary(), "is not stationary"),
        ];
        outcome.warn(
            flaws
                .iter()
                .filter(|(found, _)| *found)
                .map(|(_, flaw)| format!("in figure 4, the fit of {} {flaw}", model.name())),
        );

        let path =
            |_, stream: &mut _| Portrait::of(&fit.process().simulate(length, stream)?, &windows);
        let Ok(paths) = replicate(context.seed(&model.name()), PATHS, path)
            .into_iter()
            .collect::<Result<Vec<_>, Error>>()
        else {
            outcome.warn([format!(
                "{} is left out of figure 4, since its paths explode",
                model.name()
            )]);
            continue;
        };
        let densities =
            spread(&paths.iter().map(|path| path.histogram.densities()).collect::<Vec<_>>());
        let statistics = spread(&paths.into_iter().map(|path| path.statistics).collect::<Vec<_>>());
        density = density.series(plots::band(label, centres.clone(), &densities, 1.0));
        exponents =
            exponents.series(plots::error_bars(label, places(shift), &statistics[2..], 1.0));
        let mut missed = Vec::new();
        for ((name, value), range) in names.iter().zip(&measured.statistics).zip(statistics) {
            let numbers = [*value, range.value(), range.low(), range.high()].map(Cell::from);
            table.push(
                [label.into(), name.as_str().into()]
                    .into_iter()
                    .chain(numbers)
                    .chain([range.covers(*value).into()]),
            );
            missed.extend((!range.covers(*value)).then_some(name.as_str()));
        }
        let verdict = match missed.is_empty() {
            true => format!("all {} statistics of the data lie within", names.len()),
            false => format!(
                "the data's {} {} outside",
                missed.join(", "),
                if missed.len() == 1 { "lies" } else { "lie" }
            ),
        };
        outcome.note(
            "The paper's proposed test of GARCH",
            format!("{label}: {verdict} the central 95% of its paths (table 4)."),
        );
    }

    let caption = format!(
        "GARCH(1,1) is fitted to g. Each model has {} as long as the data, put through the same moving mean and DFA; bands and bars hold their central 95%.",
        words::count(PATHS, "simulated path")
    );
    let figure = Figure::new("GARCH against the data")
        .caption(caption)
        .panel(density.series(Series::points("data", centres, measured.histogram.densities())))
        .panel(exponents.series(Series::points(
            "data",
            places(0.0),
            measured.statistics[2..].iter().copied(),
        )));
    outcome.figure(4, &[input], figure);
    outcome.table(3, &[input], fits);
    outcome.table(4, &[input], table);
    Ok(())
}
