//! Daily fits of implied volatility to a line in LMMR.

use jiff::civil::{Date, date};
use volio::{ChainReader, OptionChains};
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel};
use volprice::{Asymptotic, Calibration, ImpliedChain, Market, QuoteFilter};
use volstudy::analysis::{Calibrate, Calibrations, ChainSimulation, SkewModel};
use volstudy::study::{Claim, Context, DataFile, Input, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

use super::dates::{self, BLOCK_DATES, mean};
use crate::sample::METHOD;

const FLAT: &str = "a flat smile";
/// The fewest fitted dates on which the claims are judged.
const MIN_DATES: usize = 20;

/// One recipe's calibrations, on the dates that have one.
struct History {
    name: &'static str,
    dates: Vec<Date>,
    fits: Vec<Calibration>,
}

impl History {
    fn new(name: &'static str, chains: &OptionChains, calibrations: &Calibrations) -> Self {
        let dated = chains.snapshots().iter().zip(calibrations.dates());
        let (dates, fits) =
            dated.filter_map(|(snapshot, (_, fit))| snapshot.date().zip(fit.ok().cloned())).unzip();
        Self { name, dates, fits }
    }

    fn values(&self, of: impl Fn(&Calibration) -> f64) -> Vec<f64> {
        self.fits.iter().map(of).collect()
    }
}

pub fn add(
    context: &Context,
    outcome: &mut Outcome,
    chains: &OptionChains,
    input: &Input,
) -> Result<(), Error> {
    context.step("fitting the option chains");
    let seed = context.seed("option dates");
    let fit = |name, analysis: Calibrate| {
        let calibrations = analysis.fit(chains)?;
        let history = History::new(name, chains, &calibrations);
        input.require_days(history.fits.len(), MIN_DATES).map(|()| (history, calibrations))
    };

    let near_the_money = QuoteFilter::default().calls_only(true).max_moneyness(0.03);
    let (paper, calibrations) =
        fit("calls near the money", Calibrate::default().filter(near_the_money))?;
    let corrections = calibrations
        .fitted()
        .map(|(day, fit)| largest_correction(day, fit))
        .collect::<Result<Vec<_>, _>>()?;
    drop(calibrations);
    let (line, calibrations) = fit("both wings", Calibrate::default())?;
    calibrations
        .surface_figure()
        .into_iter()
        .for_each(|figure| outcome.figure(16, &[input], figure));
    drop(calibrations);
    let (surface, calibrations) =
        fit("both wings, two scales", Calibrate::default().model(SkewModel::Multiscale))?;
    calibrations
        .surface_figure()
        .into_iter()
        .for_each(|figure| outcome.figure(17, &[input], figure));

    outcome.figure(9, &[input], daily_figure([&paper, &line]));
    outcome.table(4, &[input], summary_table([&paper, &line, &surface], seed)?);
    outcome.table(5, &[input], calibrations.status_table());
    let [one, two] = [&line, &surface]
        .map(|history| words::number(100.0 * stats::mean(&history.values(Calibration::rmse))));
    let errors = format!(
        "Over both wings and all expiries, one line misses by {one} volatility points, and the two-scale surface by {two}."
    );
    claims(&paper, &corrections, input, seed, &errors)?
        .into_iter()
        .for_each(|claim| outcome.claim(claim));
    outcome.note(METHOD, format!(
        "The option claims are judged as in the paper, on calls within 3% of the spot with three weeks or more to expiry: {} of {} dates have a fit. Forwards come from put–call parity, and intervals from resampling the dates in blocks of up to {BLOCK_DATES}, widened because the blocks are few.",
        paper.fits.len(),
        chains.snapshots().len(),
    ));
    outcome.warn(chains.warnings());
    Ok(())
}

/// `None` beside the user's own prices, unless there is a data folder.
pub fn chains(context: &Context) -> Result<Option<(OptionChains, Input)>, Error> {
    let file = DataFile::new(
        "spx_options_2019",
        "SPX option chains, 56 days of 2019",
        "Federico Carrone and LambdaClass; Cboe",
    );
    if let Some(path) = context.path(&file) {
        let chains = ChainReader::default().read(path)?;
        let input = Input::listed(&file, chains.source());
        return Ok(Some((chains, input)));
    } else if context.has_own_data() {
        return Ok(None);
    }
    let model = Asymptotic::new(0.14).with_fast(0.0002, 0.0001).with_slow(0.01, -0.002);
    let simulation =
        ChainSimulation::new(model, Market::new(460.0).with_rate(0.04).with_dividend(0.025));
    let chains = simulation
        .days(60)
        .start_date(date(1994, 1, 3))
        .seed(context.seed("option chains"))
        .simulate()?;
    Ok(Some((chains, Input::simulated("option chains, 60 days around one two-scale surface"))))
}

/// The largest correction among a day's quotes, as a share of the Black–Scholes price.
fn largest_correction(day: &ImpliedChain, fit: &Calibration) -> Result<f64, Error> {
    let shares = day.used().map(|quote| {
        let contract = quote.quote().contract();
        let value = fit.model().price(&contract, &fit.market(contract.expiry())?)?;
        Ok((value.correction() / value.black_scholes()).abs())
    });
    Ok(stats::quantile(&shares.collect::<Result<Vec<_>, Error>>()?, 1.0))
}

fn claims(
    paper: &History,
    corrections: &[f64],
    input: &Input,
    seed: u64,
    errors: &str,
) -> Result<[Claim; 4], Error> {
    let slope = mean(&paper.values(|fit| fit.a().value()), seed)?;
    let variation = |values: Vec<f64>| stats::std_dev(&values) / stats::mean(&values).abs();
    let pairs: Vec<(f64, f64)> =
        paper.fits.iter().map(|fit| (fit.a().value(), fit.b().value())).collect();
    let instability = dates::estimate(&pairs, seed, |pairs| {
        let (slopes, intercepts) = pairs.iter().copied().unzip();
        variation(slopes).max(variation(intercepts))
    })?;
    let error = mean(&paper.values(|fit| 100.0 * fit.rmse()), seed)?;
    let [line, negative, stable, size] = statements(input);
    let sloped = |claim: Claim| claim.no_effect_model(FLAT, !slope.covers(0.0));
    Ok([
        sloped(line).below("the mean daily error of the line", error, 1.0).note(errors),
        negative
            .between("the mean daily slope", slope, [-0.25, 0.0])
            .no_effect(FLAT, 0.0)
            .note("At −0.25, one standard deviation of moneyness moves a three-month volatility by half."),
        sloped(stable).below("the larger of their standard deviations, as a share of the mean,", instability, 0.25),
        sloped(size)
            .above("each day's largest share, as a median over the days,", dates::estimate(corrections, seed, stats::median)?, 0.1)
            .note("In the reduced form at σ*. Every fitted call counts, however large its correction. The largest shares are those of cheap calls near expiry, where the expansion is least to be trusted."),
    ])
}

fn statements(input: &Input) -> [Claim; 4] {
    [
        ("lmmr-line", "Implied volatility is close to a·LMMR + b.", "volatility points"),
        ("skew-negative", "The slope a is small and negative.", "years"),
        ("skew-stable", "a and b are stable over sixty days.", "standard deviation over the mean"),
        (
            "correction-size",
            "The correction can exceed 10% of the Black–Scholes price.",
            "share of the Black–Scholes price",
        ),
    ]
    .map(|(id, text, unit)| {
        let claim = Claim::market(id, text, input).unit(unit);
        if id == "correction-size" { claim.paper(0.1) } else { claim }
    })
}

/// The same claims, on a file of prices.
pub fn without_chains(outcome: &mut Outcome, input: &Input) {
    for claim in statements(input) {
        outcome.claim(claim.untested("it needs option chains"));
    }
}

fn daily_figure(histories: [&History; 2]) -> Figure {
    let panel = |label: &str, of: fn(&Calibration) -> Estimate, factor: f64| {
        Panel::new(Axis::dates(), Axis::linear(label)).all_series(histories.map(|history| {
            let estimates: Vec<Estimate> = history.fits.iter().map(of).collect();
            plots::error_bars(history.name, plots::day_numbers(&history.dates), &estimates, factor)
        }))
    };
    Figure::new("Daily fits of implied volatility to a line in LMMR")
        .panel(panel("slope a (years)", Calibration::a, 1.0))
        .panel(panel("intercept b (%)", Calibration::b, 100.0))
        .caption("The paper fits calls near the money. The other fit takes out-of-the-money puts and calls up to two standard deviations. Bars are 95% intervals, with each expiry as one piece of evidence.")
}

fn summary_table(histories: [&History; 3], seed: u64) -> Result<Table, Error> {
    let columns = [
        "fit",
        "dates",
        "quotes_a_day",
        "mean_a",
        "std_dev_of_a",
        "mean_b",
        "std_dev_of_b",
        "rmse_in_volatility_points",
    ];
    let mut table = Table::new("The daily fits to option prices, and their error", columns);
    for history in histories {
        let (slopes, intercepts) =
            (history.values(|fit| fit.a().value()), history.values(|fit| fit.b().value()));
        table.push([
            history.name.into(),
            history.fits.len().into(),
            (history.fits.iter().map(Calibration::used).sum::<usize>() / history.fits.len()).into(),
            mean(&slopes, seed)?.into(),
            stats::std_dev(&slopes).into(),
            Cell::percent(mean(&intercepts, seed)?),
            Cell::percent(stats::std_dev(&intercepts)),
            mean(&history.values(|fit| 100.0 * fit.rmse()), seed)?.into(),
        ]);
    }
    Ok(table)
}
