//! Whether options and prices tell of the same time scales: figures 18 and 19, and table 7.

use volanalysis::Compute;
use volio::OptionChains;
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, Series};
use volprice::{ImpliedChain, QuoteFilter, Skews, TwoFactorFitter};
use volstudy::analysis::Timescale;
use volstudy::study::{Context, Input, Outcome};
use volstudy::{Error, Table, plots};

use super::dates;
use crate::period::Period;

/// How many dates, evenly spread, get the two-factor fit. Each takes a few seconds, so a stand-in gets one.
const FITTED_DATES: usize = 4;
const TRADING_DAYS_IN_A_DAY: f64 = 252.0 / 365.0;
/// The ends of the figure's axis, at which a wider interval is cut.
const SHOWN_DAYS: [f64; 2] = [0.05, 3000.0];
/// The paper's theory is for expiries of three weeks or more.
const SHORTEST_DAYS: f64 = 21.0;
/// The ranges of expiries over which the skew's power is measured, in calendar days.
const RANGES: [(&str, f64, f64); 4] = [
    ("21 days and more", SHORTEST_DAYS, f64::INFINITY),
    ("2 to 30 days", 2.0, 30.0),
    ("30 to 180 days", 30.0, 180.0),
    ("beyond 180 days", 180.0, f64::INFINITY),
];

/// One period's time scales, in trading days.
struct PriceScales {
    recipe: Option<Estimate>,
    /// The fast one and the slow one, by Whittle's likelihood.
    likelihood: [Option<Estimate>; 2],
}

impl PriceScales {
    fn of(period: &Period) -> Self {
        let fit = Timescale::default().compute(&period.data).ok();
        let likelihood = fit.map_or([None; 2], |fit| [fit.fast_days(), fit.slow_days()]);
        Self { recipe: period.factor().map(|factor| factor.days()), likelihood }
    }
}

pub fn add(
    context: &Context,
    outcome: &mut Outcome,
    chains: &OptionChains,
    input: &Input,
    periods: &[Period],
) -> Result<(), Error> {
    context.step("fitting the two-factor model");
    let filtered = |min_days: f64, index: usize| {
        QuoteFilter::default()
            .smooth_rates(true)
            .min_expiry(min_days / 365.0)
            .apply(chains.snapshots()[index].chain())
    };
    let (count, fitted) =
        (chains.snapshots().len(), if chains.is_simulated() { 1 } else { FITTED_DATES });
    let dates =
        (0..fitted).map(|date| filtered(SHORTEST_DAYS, (2 * date + 1) * count / (2 * fitted)));
    let figure = scales_figure(
        &periods.iter().map(PriceScales::of).collect::<Vec<_>>(),
        &dates.collect::<Result<Vec<_>, _>>()?,
        context.seed("two-factor paths"),
    );
    let inputs: Vec<&Input> = periods.iter().map(|period| &period.input).chain([input]).collect();
    outcome.figure(18, &inputs, figure);

    let skews = (0..count)
        .map(|index| Ok(Skews::of(&filtered(2.0, index)?)))
        .collect::<Result<Vec<_>, Error>>()?;
    let mut table = Table::new(
        "The power of the expiry by which the skew falls",
        ["expiries", "dates", "mean_power", "std_dev", "paper"],
    );
    for (name, shortest, longest) in RANGES {
        let powers: Vec<f64> = skews
            .iter()
            .filter_map(|day| Some(day.power(shortest / 365.0, longest / 365.0)?.value()))
            .collect();
        let mean = dates::mean(&powers, context.seed("skew dates")).ok();
        table.push([
            name.into(),
            powers.len().into(),
            mean.into(),
            stats::std_dev(&powers).into(),
            (-1.0).into(),
        ]);
    }
    outcome.figure(19, &[input], skew_figure(&skews));
    outcome.table(7, &[input], table);
    Ok(())
}

fn scales_figure(prices: &[PriceScales], days: &[ImpliedChain], seed: u64) -> Figure {
    let panel = |title: &str, names: Vec<String>, series: Vec<(&str, Vec<Option<Estimate>>)>| {
        let bars = series.into_iter().enumerate().map(|(colour, (name, days))| {
            let (places, days): (Vec<f64>, Vec<Estimate>) = (0..)
                .zip(days)
                .filter_map(|(place, days)| {
                    Some((
                        f64::from(place),
                        days?.map(|days| days.clamp(SHOWN_DAYS[0], SHOWN_DAYS[1])),
                    ))
                })
                .unzip();
            plots::error_bars(name, places, &days, 1.0).colour(colour)
        });
        Panel::new(
            Axis::categories("", names),
            Axis::log("time scale (trading days)").range(SHOWN_DAYS[0], SHOWN_DAYS[1]),
        )
        .title(title)
        .horizontal("the paper", 1.5)
        .all_series(bars)
    };
    let of_prices = |days: fn(&PriceScales) -> Option<Estimate>| prices.iter().map(days).collect();
    let fits: Vec<_> =
        days.iter().map(|day| TwoFactorFitter::default().seed(seed).fit(day).ok()).collect();
    let of_options = |index: usize| {
        let days = fits.iter().map(|fit| {
            fit.as_ref()
                .map(|fit| fit.estimates()[index].unwrap_or(Estimate::exact(fit.values()[index])))
        });
        days.map(|days| Some(days?.scaled(TRADING_DAYS_IN_A_DAY))).collect()
    };
    let from_prices = vec![
        ("fast", of_prices(|period| period.likelihood[0])),
        ("slow", of_prices(|period| period.likelihood[1])),
        ("the paper's recipe", of_prices(|period| period.recipe)),
    ];
    let dates = days.iter().map(|day| day.date().unwrap_or_default().to_owned()).collect();
    Figure::new("The time scales from prices, and from options")
        .panel(panel("From prices", vec!["first period".to_owned(), "second period".to_owned()], from_prices))
        .panel(panel("From options", dates, vec![("fast", of_options(0)), ("slow", of_options(3))]))
        .caption("Both sides fit two Ornstein–Uhlenbeck factors of log volatility: prices by Whittle's likelihood, and options by simulation, on one day's quotes. Bars are 95% intervals, and a dot without one is on the search's bound. A year of prices cannot show a scale of many months, nor options of two days and more a scale of hours. Option prices also hold a premium for risk.")
}

fn skew_figure(skews: &[Skews]) -> Figure {
    let points = || {
        skews
            .iter()
            .flat_map(Skews::points)
            .map(|(years, slope)| (365.0 * years, -slope))
            .filter(|point| point.1 > 0.0)
    };
    let near: Vec<f64> = points()
        .filter(|(days, _)| (SHORTEST_DAYS..=60.0).contains(days))
        .map(|(days, skew)| days * skew)
        .collect();
    let (level, longest) =
        (stats::median(&near), points().map(|point| point.0).fold(SHORTEST_DAYS, f64::max));
    let line = [SHORTEST_DAYS / 3.0, longest];
    let panel =
        Panel::new(Axis::log("expiry (calendar days)"), Axis::log("−∂σ/∂ln K at the forward"))
            .series(Series::points(
                "each expiry of each date",
                points().map(|point| point.0),
                points().map(|point| point.1),
            ))
            .series(
                Series::line("the paper's slope of −1", line, line.map(|days| level / days))
                    .dashed(),
            );
    Figure::new("The skew against the expiry").panel(panel).caption(
        "A fast factor alone makes the skew fall as 1/τ. That line is drawn through the expiries of 21 to 60 days. Table 7 has the powers that the quotes show.",
    )
}
