//! Figure 4: the fluctuation function of the volatility walk.

use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel};
use volscale::{Dfa, Exponent, FluctuationAnalysis, ScalingFit};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

use crate::data::{Hourly, READING};

const LONGEST_HOURS: usize = 40;
const RANGES: [(&str, &str); 3] =
    [("intraday", "Within a day"), ("extraday", "Beyond a day"), ("all", "Over all 40 lags")];

/// One version of the series, and the paper's exponent and error for each of the [`RANGES`].
struct Version {
    name: &'static str,
    suffix: &'static str,
    paper: [(f64, f64); 3],
    values: Vec<f64>,
}

fn estimate(exponent: Exponent) -> Result<Estimate, Error> {
    exponent
        .estimate()
        .ok_or_else(|| Error::unsuitable("the volatility is too regular to resample"))
}

fn panel(title: String, fit: &ScalingFit) -> Panel {
    Panel::new(Axis::log("t (hours)"), Axis::log("F(t) (% a year × hours)"))
        .title(title)
        .all_series(plots::fluctuations(fit, 1.0))
}

fn row(
    version: &Version,
    method: &str,
    range: &str,
    paper: Option<Estimate>,
    exponent: Exponent,
) -> [Cell; 7] {
    let (low, high) = exponent.null_band().unzip();
    [
        version.name.into(),
        method.into(),
        range.into(),
        paper.into(),
        exponent.estimate().into(),
        low.into(),
        high.into(),
    ]
}

pub fn rerun(context: &Context, hourly: &Hourly, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("fluctuation analysis");
    let (input, day) = (&hourly.input, hourly.hours());
    let versions = [
        Version {
            name: "as measured",
            suffix: "",
            paper: [(0.64, 0.23), (0.76, 0.16), (0.72, 0.10)],
            values: hourly.values(),
        },
        Version {
            name: "U-shape removed",
            suffix: "-adjusted",
            paper: [(0.72, 0.26), (0.77, 0.16), (0.76, 0.10)],
            values: hourly.adjusted(),
        },
    ];
    let caption = "Left: the paper's equation 9, which removes no trend. Right: DFA with a line removed from each window. The bars are 95% intervals from resampling, and move together.";
    let mut figure = Figure::new("The fluctuation of the volatility walk").caption(caption);
    let mut table = Table::new(
        "Scaling exponents",
        ["series", "method", "lags", "paper", "ours", "shuffled_low", "shuffled_high"],
    );
    let mut fits = Vec::new();
    for version in &versions {
        let seed = context.seed(version.name);
        let fit = FluctuationAnalysis::default()
            .scales(1..=LONGEST_HOURS)
            .seed(seed)
            .fit(&version.values)?;
        let exponents = [fit.exponent_over(..day)?, fit.exponent_over(day..)?, fit.exponent()];
        for (((range, lags), (paper, error)), exponent) in
            RANGES.into_iter().zip(version.paper).zip(exponents)
        {
            table.push(row(
                version,
                "equation 9",
                range,
                Some(Estimate::new(paper, error)),
                exponent,
            ));
            let text = format!(
                "{lags}, volatility ({}) has the exponent z = {paper:.2} ± {error:.2}.",
                version.name
            );
            outcome.claim(
                Claim::market(format!("z-{range}{}", version.suffix), text, input)
                    .number_with_error(paper, error, estimate(exponent)?),
            );
        }
        let dfa = Dfa::default()
            .scales(stats::log_spaced(day, version.values.len() / 8, 20))
            .seed(seed)
            .fit(&version.values)?;
        table.push(row(version, "DFA-1", "a day to an eighth", None, dfa.exponent()));
        let intraday = plots::power_law("intraday", &fit, ..day, 1.0)?;
        figure = figure
            .panel(
                panel(format!("Equation 9, {}", version.name), &fit)
                    .series(intraday)
                    .series(plots::power_law("extraday", &fit, day.., 1.0)?),
            )
            .panel(panel(format!("DFA-1, {}", version.name), &dfa).series(plots::power_law(
                "fit",
                &dfa,
                ..,
                1.0,
            )?));
        fits.push(fit);
    }
    outcome.figure(4, &[input], figure);
    outcome.table(3, &[input], table);

    // The claim is about the two slopes as measured, so their difference is not corrected for bias.
    let plain = |fit: &ScalingFit| {
        estimate(fit.crossover(day)?)
            .map(|change| Estimate::new(change.value(), change.std_error()))
    };
    let (change, adjusted_change) = (plain(&fits[0])?, plain(&fits[1])?);
    outcome.claim(
        Claim::market(
            "no-crossover",
            "The intraday and the extraday exponent cannot be told apart.",
            input,
        )
        .rule(
            change,
            "The 95% interval of the extraday exponent less the intraday one holds 0.",
            change.covers(0.0),
        )
        .note(format!(
            "With the U-shape removed, the difference is {}.",
            words::with_interval(adjusted_change)
        )),
    );
    let exponent = fits[0].exponent();
    let shuffled = exponent.null_band().map_or(f64::NAN, |(_, high)| high);
    outcome.claim(
        Claim::market("long-memory", "Volatility has long-range correlations: z > ½.", input)
            .rule(estimate(exponent)?, "z over all lags lies above the central 95% of z for shuffled series.", exponent.value() > shuffled)
            .note(format!("Shuffled series reach {}. Any correlation that lasts {LONGEST_HOURS} hours passes this test.", words::number(shuffled))),
    );
    outcome.note(
        READING,
        format!(
            "The paper calls its figure 4 detrended fluctuation analysis, but its equation 9 removes no trend. The claims follow the equation, and true DFA stands beside it. The intraday fit takes the {} lags that are shorter than a day.",
            day - 1
        ),
    );
    Ok(())
}
