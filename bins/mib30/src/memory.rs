//! Figure 4: the fluctuation function of the volatility walk.

use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel};
use volscale::{Dfa, Exponent, FluctuationAnalysis, ScalingFit};
use volstudy::study::{Claim, Context, Input, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

use crate::data::{FEWEST_DAYS, Hourly, READING};

const LONGEST_HOURS: usize = 40;
/// Two exponents that are closer than this count as one. It is the paper's error on its overall one.
const SAME_SLOPE: f64 = 0.1;
const SHUFFLED: &str = "shuffled series";
const EXPONENT: &str = "the exponent z, which is ½ without memory";
/// The paper's exponent and error for each of the [`RANGES`], as measured and without the U-shape.
const PAPER: [[(f64, f64); 3]; 2] =
    [[(0.64, 0.23), (0.76, 0.16), (0.72, 0.10)], [(0.72, 0.26), (0.77, 0.16), (0.76, 0.10)]];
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

/// Whether the exponent lies above the central 95% of those of shuffled series.
fn beats_shuffled(exponent: Exponent) -> bool {
    exponent.null_band().is_some_and(|(_, high)| exponent.value() > high)
}

fn exponent_claim(
    input: &Input,
    [range, lags]: [&str; 2],
    [version, suffix]: [&str; 2],
    (paper, error): (f64, f64),
    exponent: Exponent,
) -> Result<Claim, Error> {
    let text =
        format!("{lags}, volatility ({version}) has the exponent z = {paper:.2} ± {error:.2}.");
    let claim = Claim::market(format!("z-{range}{suffix}"), text, input);
    Ok(claim
        .number_with_error(paper, error, estimate(exponent)?)
        .no_effect("z = ½", 0.5)
        .unit(EXPONENT))
}

fn long_memory(input: &Input, exponent: Exponent) -> Result<Claim, Error> {
    let shuffled = words::number(exponent.null_band().map_or(f64::NAN, |(_, high)| high));
    Ok(Claim::market("long-memory", "Volatility has long-range correlations: z > ½.", input)
        .above("z over all lags", estimate(exponent)?, 0.5)
        .no_effect("z = ½", 0.5)
        .no_effect_model(SHUFFLED, beats_shuffled(exponent))
        .unit(EXPONENT)
        .note(format!("Shuffled series reach {shuffled}. Any correlation that lasts as long as the longest lag passes this test.")))
}

/// The two claims that one variance a day can test. The paper's 7 to 40 hours are 1 to 6 of its days.
pub fn of_daily_variances(
    context: &Context,
    variances: &[f64],
    input: &Input,
    outcome: &mut Outcome,
) -> Result<(), Error> {
    input.require_days(variances.len(), FEWEST_DAYS)?;
    let volatilities: Vec<f64> = variances.iter().map(|variance| 100.0 * variance.sqrt()).collect();
    let fit = FluctuationAnalysis::default()
        .scales(1..=6)
        .seed(context.seed("daily"))
        .fit(&volatilities)?;
    let drawn = Panel::new(Axis::log("t (days)"), Axis::log("F(t) (% a day × days)"))
        .all_series(plots::fluctuations(&fit, 1.0))
        .series(plots::power_law("extraday", &fit, .., 1.0)?);
    outcome.figure(4, &[input], Figure::new("The fluctuation of the volatility walk").panel(drawn));
    outcome.claim(exponent_claim(
        input,
        RANGES[1].into(),
        ["as measured", ""],
        PAPER[0][1],
        fit.exponent(),
    )?);
    outcome.claim(long_memory(input, fit.exponent())?);
    outcome.note(READING, "The file has one variance a day, so equation 9 is taken at lags of 1 to 6 days. The paper's other claims need prices within the day.");
    Ok(())
}

pub fn rerun(context: &Context, hourly: &Hourly, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("fluctuation analysis");
    let (input, day) = (&hourly.input, hourly.hours());
    let versions = [
        Version { name: "as measured", suffix: "", paper: PAPER[0], values: hourly.values() },
        Version {
            name: "U-shape removed",
            suffix: "-adjusted",
            paper: PAPER[1],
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
            outcome.claim(exponent_claim(
                input,
                [range, lags],
                [version.name, version.suffix],
                (paper, error),
                exponent,
            )?);
        }
        let intraday = plots::power_law("intraday", &fit, ..day, 1.0)?;
        figure = figure.panel(
            panel(format!("Equation 9, {}", version.name), &fit)
                .series(intraday)
                .series(plots::power_law("extraday", &fit, day.., 1.0)?),
        );
        let dfa = Dfa::default()
            .scales(stats::log_spaced(day, version.values.len() / 8, 20))
            .seed(seed)
            .fit(&version.values)?;
        table.push(row(version, "DFA-1", "a day to an eighth", None, dfa.exponent()));
        let line = plots::power_law("fit", &dfa, .., 1.0)?;
        figure = figure.panel(panel(format!("DFA-1, {}", version.name), &dfa).series(line));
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
        .between("the extraday exponent less the intraday one", change, [-SAME_SLOPE, SAME_SLOPE])
        .no_effect_model(SHUFFLED, beats_shuffled(fits[0].exponent()))
        .unit("the difference of the two exponents")
        .note(format!(
            "With the U-shape removed, the difference is {}.",
            words::with_interval(adjusted_change)
        )),
    );
    outcome.claim(long_memory(input, fits[0].exponent())?);
    outcome.note(
        READING,
        format!(
            "The paper calls its figure 4 detrended fluctuation analysis, but its equation 9 removes no trend. The claims follow the equation, and true DFA stands beside it. The intraday fit takes the {} lags that are shorter than a day.",
            day - 1
        ),
    );
    Ok(())
}
