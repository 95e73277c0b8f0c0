//! Realized volatility at five intervals: table 3, and the intraday rows of table 1.

use volcore::{DailyVolatility, Estimator, Interval, Moments, Realized, ReturnPanel};
use volio::Dataset;
use volnum::{Bootstrap, Estimate, regress};
use volstudy::study::{Claim, Context, Input, Outcome};
use volstudy::{Cell, Error, Table};

use crate::paper::{DAILY_VOLATILITY, statistics_row};

/// Each interval in minutes, and the paper's volatility of 8 January 1997.
const INTERVALS: [(u32, f64); 5] = [
    (1, 0.004_144_52),
    (5, 0.004_072_93),
    (15, 0.003_882_49),
    (30, 0.004_035_14),
    (60, 0.004_197_57),
];

struct Sampled {
    minutes: u32,
    /// Each day's returns over whole intervals.
    returns: Vec<Vec<f64>>,
    variances: Vec<f64>,
}

fn one_day(minutes: u32, paper: f64, input: &Input) -> Claim {
    let text = format!(
        "On 8 January 1997, realized volatility from {minutes}-minute returns was {paper}."
    );
    Claim::market(format!("realized-{minutes}"), text, input)
        .paper(paper)
        .no_effect("a price that does not move", 0.0)
        .unit(DAILY_VOLATILITY)
}

fn across_intervals(input: &Input) -> [Claim; 2] {
    [
        Claim::market(
            "intraday-kurtosis",
            "The kurtosis of intraday returns falls as the interval grows.",
            input,
        )
        .no_effect("one kurtosis at every interval", 0.0)
        .unit("the slope of ln kurtosis on ln interval"),
        Claim::market(
            "fine-sampling-biased-up",
            "Realized volatility is higher at 1 and 5 minutes than at 15.",
            input,
        )
        .no_effect("one volatility at every interval", 1.0)
        .unit("times the volatility at 15 minutes"),
    ]
}

/// The same claims, on a file that cannot test them.
pub fn without_minutes(outcome: &mut Outcome, input: &Input) {
    let days = INTERVALS.map(|(minutes, paper)| one_day(minutes, paper, input));
    for claim in across_intervals(input).into_iter().chain(days) {
        outcome.claim(claim.untested("it needs prices within the day"));
    }
}

pub fn add(
    context: &Context,
    outcome: &mut Outcome,
    data: &Dataset,
    input: &Input,
    statistics: &mut Table,
) -> Result<(), Error> {
    context.step("sampling the minutes");
    let days = data.trading_days()?;
    input.require_days(days.len(), 20)?;
    let last_day = days.dates()[days.len() - 1];
    let close =
        DailyVolatility::new(Estimator::CloseToClose).compute(&days.daily())?.per_period().value();
    let mut table = Table::new(
        format!("Realized daily volatility, on {last_day} and over all {} days", days.len()),
        ["minutes", "last_day", "all_days", "paper", "efficiency_as_in_the_paper"],
    );
    let (mut samples, mut one_day_claims) = (Vec::new(), Vec::new());
    for (minutes, paper) in INTERVALS {
        let claim = one_day(minutes, paper, input);
        let every = Interval::from_minutes(minutes)?;
        if days.fitting_interval(every) != every {
            one_day_claims.push(claim.untested("the bars do not fit this interval"));
            continue;
        }
        let realized = Realized::default().every(every).compute(&days)?;
        let [last, mean] = [realized.estimates()[realized.dates().len() - 1], realized.mean()]
            .map(|variance| variance.map(f64::sqrt));
        table.push([
            (minutes as usize).into(),
            last.into(),
            mean.into(),
            paper.into(),
            Cell::from((close / mean.value()).powi(2)),
        ]);
        let other_day = last_day != jiff::civil::date(1997, 1, 8);
        one_day_claims.push(
            claim
                .number(paper, last)
                .untested_if(other_day, format!("it belongs to one day, and ours is {last_day}")),
        );

        let panel: ReturnPanel = days.returns(every)?.without_short_slots();
        statistics.push(statistics_row(&format!("{minutes}-minute"), &panel.observed())?);
        samples.push(Sampled {
            minutes,
            returns: (0..days.len()).map(|day| panel.day(day)).collect(),
            variances: realized.values(),
        });
    }
    outcome.table(3, &[input], table);

    let bootstrap = Bootstrap::default().resamples(200).seed(context.seed("intraday"));
    let rows: Vec<usize> = (0..days.len()).collect();
    let [falls, inflated] = across_intervals(input);
    // Normal returns have no kurtosis to lose, and the bootstrap of a kurtosis is too narrow to see that.
    let finest = samples.first().and_then(|sample| Moments::of(&sample.returns.concat()).ok());
    let has_tails = finest.is_some_and(|moments| {
        moments.excess_kurtosis() > 0.0 && moments.jarque_bera_p_value() < 0.01
    });
    let falls = falls.no_effect_model("normal returns at the shortest interval", has_tails);
    outcome.claim(match kurtosis_slope(bootstrap, &rows, &samples) {
        Ok(slope) => falls.below(
            "the slope of ln kurtosis on ln interval, by a block bootstrap of days,",
            slope,
            0.0,
        ),
        Err(_) => falls.untested("the bars fit fewer than three of the intervals"),
    });
    outcome.claim(match samples.as_slice() {
        [one, five, fifteen, ..] if one.minutes == 1 => {
            let ratio = bootstrap.resamples(1000).estimate(&rows, |rows| {
                let total = |sample: &Sampled| {
                    rows.iter().filter_map(|row| sample.variances.get(*row)).sum::<f64>()
                };
                Some((total(one).min(total(five)) / total(fifteen)).sqrt())
            })?;
            inflated.above(
                "the lower of the two over that at 15 minutes, by a block bootstrap of days,",
                ratio,
                1.0,
            )
        }
        _ => inflated.untested("it needs one-minute prices"),
    });
    one_day_claims.into_iter().for_each(|claim| outcome.claim(claim));
    Ok(())
}

fn kurtosis_slope(
    bootstrap: Bootstrap,
    rows: &[usize],
    samples: &[Sampled],
) -> Result<Estimate, volnum::Error> {
    let intervals: Vec<f64> = samples.iter().map(|sample| f64::from(sample.minutes).ln()).collect();
    bootstrap.estimate(rows, |rows| {
        let pooled = |sample: &Sampled| {
            rows.iter().map(|row| sample.returns[*row].as_slice()).collect::<Vec<_>>().concat()
        };
        let heights = samples
            .iter()
            .map(|sample| Some(Moments::of(&pooled(sample)).ok()?.kurtosis().ln()))
            .collect::<Option<Vec<_>>>()?;
        Some(regress::line(&intervals, &heights).ok()?.slope().value())
    })
}
