//! The daily estimators on the paper's year: figure 1, and tables 2 and 4.

use volcore::{DailySeries, DailyVolatility, Estimator, Moments, PeriodsPerYear};
use volio::{Aspect, Content, Dataset};
use volnum::{Bootstrap, Estimate, stats};
use volplot::{Axis, Figure, Panel, Series};
use volprice::{Contract, Market, Payoff};
use volstudy::study::{Claim, Context, Input, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

use crate::paper::{DAILY_VOLATILITY, DAYS, FAULTS, Row, statistics_row};

/// Each estimator's claim, and the daily volatility that the paper gives for it.
const ESTIMATORS: [(Estimator, &str, f64); 3] = [
    (Estimator::CloseToClose, "close-to-close", 0.008_028_79),
    (Estimator::Parkinson, "parkinson", 0.003_281_47),
    (Estimator::GarmanKlass, "garman-klass", 0.003_098_12),
];

pub fn add(
    context: &Context,
    outcome: &mut Outcome,
    data: &Dataset,
    input: &Input,
    statistics: &mut Table,
) -> Result<Vec<Row>, Error> {
    context.step("estimating from daily bars");
    let series = prices(data)?;
    let returns = series.log_returns();
    statistics.push(statistics_row("daily", &returns)?);
    outcome.figure(1, &[input], history(&series, &returns));
    outcome.warn(data.warnings(&[Aspect::Closes, Aspect::Opens, Aspect::Ranges]));

    let mean = Claim::market("mean-return", "The mean daily return is 0.000895224.", input);
    let ours = Estimate::of_mean(&returns);
    let zero =
        if ours.covers(0.0) { "As an expected return, it cannot be told from zero." } else { "" };
    outcome.claim(
        mean.number(0.000_895_224, ours)
            .no_effect("a mean of zero", 0.0)
            .unit("log return a day")
            .note(zero)
            .untested_if(
                ours.value().abs() < 1e-6 * ours.std_error(),
                "the returns have had their mean taken off",
            ),
    );
    let mut rows = Vec::new();
    for (estimator, id, paper) in ESTIMATORS {
        let claim = Claim::market(
            id,
            format!("The daily volatility by the {estimator} estimator is {paper}."),
            input,
        )
        .no_effect("a price that does not move", 0.0)
        .unit(DAILY_VOLATILITY);
        match DailyVolatility::new(estimator).compute(&series) {
            Ok(found) => {
                // The paper's number is that of these very days, not their long-run level.
                let ours =
                    found.of_these_days().scaled(PeriodsPerYear::default().get().sqrt().recip());
                outcome.claim(claim.number(paper, ours));
                rows.push(Row { name: estimator.to_string(), ours, paper: Some(paper) });
            }
            Err(error) => outcome.claim(claim.paper(paper).untested(error.to_string())),
        }
    }
    let bootstrap = Bootstrap::default().resamples(1000).seed(context.seed("daily"));
    outcome.claim(
        Claim::market(
            "daily-kurtosis",
            "The kurtosis of daily returns is about twice the normal law's 3.",
            input,
        )
        .number(6.0, bootstrap.estimate(&returns, |r| Some(Moments::of(r).ok()?.kurtosis()))?)
        .no_effect("the normal law", 3.0)
        .unit("kurtosis, which is 3 for the normal law"),
    );
    outcome.note(FAULTS, "Its Parkinson and Garman–Klass values are about 40% of its close-to-close value. If its ranges were sound, over four fifths of the variance would have come overnight; table 4 measures that share.");
    range_bias(outcome, input, &series, bootstrap)?;
    option_prices(outcome, &rows)?;
    Ok(rows)
}

/// The daily prices. A file of daily returns gives an index that starts at 100 on the day before.
fn prices(data: &Dataset) -> Result<DailySeries, Error> {
    let Content::Returns(returns) = data.content() else { return Ok(data.daily()?) };
    let dates =
        returns.dates().ok_or_else(|| Error::unsuitable("this study needs dated returns"))?;
    let dates = [&[dates[0].yesterday().unwrap_or(dates[0])], dates].concat();
    Ok(DailySeries::from_closes(dates, volcore::compound(100.0, returns.values()))?)
}

fn history(series: &DailySeries, returns: &[f64]) -> Figure {
    let index =
        Series::line("", plots::day_numbers(series.dates()), series.closes().iter().copied());
    let returns = Series::line(
        "",
        plots::day_numbers(&series.dates()[1..]),
        returns.iter().map(|r| 100.0 * r),
    );
    Figure::new("The index and its returns (ours)")
        .panel(
            Panel::new(Axis::dates(), Axis::linear("close (points)")).title("Index").series(index),
        )
        .panel(
            Panel::new(Axis::dates(), Axis::linear("log return (%)"))
                .title("Daily returns")
                .series(returns),
        )
}

#[derive(Clone)]
struct Day {
    night: f64,
    session: f64,
    parkinson: f64,
    garman_klass: f64,
}

/// Splits the gap between close-to-close and the range estimators into the night, which a range
/// never sees, and the rest, which is where sparse trading shows.
fn range_bias(
    outcome: &mut Outcome,
    input: &Input,
    series: &DailySeries,
    bootstrap: Bootstrap,
) -> Result<(), Error> {
    let [parkinson, garman_klass] = [Estimator::Parkinson, Estimator::GarmanKlass]
        .map(|each| DailyVolatility::new(each).each_day(series));
    let day = |i: usize| {
        let bar = series.bar(i)?;
        let (night, session) =
            ((bar.open() / series.closes()[i - 1]).ln(), (bar.close() / bar.open()).ln());
        Some(Day { night, session, parkinson: parkinson[i]?, garman_klass: garman_klass[i]? })
    };
    let days: Vec<Day> = (1..series.len()).filter_map(day).collect();
    let claim = Claim::market(
        "range-biased-low",
        "Parkinson and Garman–Klass read below close-to-close.",
        input,
    )
    .no_effect("estimators that agree", 1.0)
    .unit("close-to-close over the larger range estimate");
    if days.len() < 20 {
        outcome.claim(claim.untested("the file lacks opens, highs or lows"));
        return Ok(());
    }
    // Close-to-close, night, session, Parkinson and Garman–Klass.
    let volatilities = |days: &[Day]| {
        let each = |part: fn(&Day) -> f64| days.iter().map(part).collect::<Vec<_>>();
        let [close, night, session] =
            [each(|d| d.night + d.session), each(|d| d.night), each(|d| d.session)]
                .map(|r| stats::std_dev(&r));
        let [parkinson, garman_klass] =
            [each(|d| d.parkinson), each(|d| d.garman_klass)].map(|v| stats::mean(&v).sqrt());
        [close, night, session, parkinson, garman_klass]
    };
    let estimate = |of: &(dyn Fn([f64; 5]) -> f64 + Sync)| {
        bootstrap.estimate(&days, |days| Some(of(volatilities(days))))
    };
    let mut table = Table::new(
        "Why the ranges read low",
        ["part", "daily_volatility", "over_close_to_close", "over_open_to_close"],
    );
    for (i, name) in
        ["close to close", "close to open", "open to close", "Parkinson", "Garman–Klass"]
            .into_iter()
            .enumerate()
    {
        let parts =
            [estimate(&|v| v[i])?, estimate(&|v| v[i] / v[0])?, estimate(&|v| v[i] / v[2])?];
        table.push(std::iter::once(name.into()).chain(parts.map(Cell::from)));
    }
    outcome.table(4, &[input], table);
    let [close, _, session, parkinson, _] = volatilities(&days);
    outcome.claim(
        claim.above("close-to-close over the larger of the two, by a block bootstrap,", estimate(&|v| v[0] / v[3].max(v[4]))?, 1.0).note(format!(
            "Leaving out the night takes the volatility to {} of close-to-close. Parkinson is {} of that, which is all that discrete sampling can explain (table 4).",
            words::percent(session / close),
            words::percent(parkinson / session),
        )),
    );
    Ok(())
}

/// The paper's equation 2, and its inverse.
fn option_prices(outcome: &mut Outcome, rows: &[Row]) -> Result<(), Error> {
    let (call, market) = (Contract::new(Payoff::Call, 100.0, 1.0), Market::new(100.0));
    for row in rows.iter().filter(|row| row.ours.value() > 0.0) {
        let volatility = row.ours.value() * (DAYS as f64).sqrt();
        let price = volprice::black_scholes(&call, &market, volatility)?.price();
        let implied = volprice::implied_volatility(&call, &market, price)?;
        outcome.note("What the choice of estimator costs", format!(
            "By Black and Scholes, a one-year call at the money, at zero rates, is worth {price:.2}% of the index on the {} estimate. Its implied volatility is {}.",
            row.name,
            words::percent(implied)
        ));
    }
    outcome.note(FAULTS, "Its “efficiency” is exactly (σ_close/σ_estimator)², which rewards a low estimate, not a precise one. Table 2 gives that column, and beside it the true efficiency: the ratio of the estimators' variances on simulated days.");
    Ok(())
}

/// Table 2. `efficiencies` are the true ones, in the order of the estimators.
pub fn estimates_table(daily: &[Row], simulated: &[Row], efficiencies: [Estimate; 3]) -> Table {
    let columns =
        ["estimator", "volatility", "paper", "efficiency_as_in_the_paper", "true_efficiency"];
    let true_efficiency = |row: &Row| {
        ESTIMATORS
            .iter()
            .position(|(estimator, ..)| estimator.to_string() == row.name)
            .map(|i| efficiencies[i])
    };
    let cells = |row: &Row| {
        let as_in_the_paper = row.paper.map(|_| (daily[0].ours.value() / row.ours.value()).powi(2));
        [
            row.name.as_str().into(),
            row.ours.into(),
            row.paper.into(),
            as_in_the_paper.into(),
            true_efficiency(row).into(),
        ]
    };
    Table::new("Daily volatility by each estimator", columns)
        .with_rows(daily.iter().chain(simulated).map(cells))
}
