//! The time scale of real prices: figures 1, 3, 4 and 6 to 8, and tables 1 and 3.

use volnum::{Estimate, stream};
use volplot::Figure;
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Error, Table, words};

use crate::period::{DAYS_UNIT, Period, fit_row};
use crate::sample::{self, Sample};
use crate::{appendix, components, drawing, question};

/// Adds all that rests on prices, and returns the one or two periods.
pub fn add(context: &Context, outcome: &mut Outcome) -> Result<Vec<Period>, Error> {
    let (data, input) = sample::first_period(context)?;
    let first = Period::new((data.clone(), input.clone()), outcome);
    if let (Err(error), true) = (&first, context.is_one_of_many()) {
        // Bars that are too long for the recipe can still answer the paper's central question.
        question::add(context, outcome, &data, &input)?;
        outcome.warn([format!("the paper's recipe is left out: {error}")]);
        return Ok(Vec::new());
    }
    let first = first?;
    context.step("fitting the first period");
    first_figures(context, outcome, &first)?;
    let mut fits = Table::new(
        "The fast time scale by each variant of the recipe",
        ["fit", "days", "nu", "paper_days", "at_bound"],
    );
    fits.push(fit_row("variogram", first.factor(), Some(1.5)));
    fits.push(fit_row("spectrum", Some(first.spectrum.factor()), None));
    let mut later_claims = appendix::add(outcome, &first, &mut fits);
    later_claims.push(components::add(context, outcome, &first)?);
    question::add(context, outcome, &data, &input)?;

    let second =
        sample::second_period(context)?.map(|found| Period::new(found, outcome)).transpose()?;
    if let Some(second) = &second {
        second_figures(outcome, &first, second)?;
        fits.push(fit_row("variogram, second period", second.factor(), Some(1.7)));
        fits.push(fit_row("spectrum, second period", Some(second.spectrum.factor()), None));
    }
    // Among many markets, each is a second period to the others.
    let other = second.as_ref().or(context.is_one_of_many().then_some(&first));
    main_claims(&first, other)
        .into_iter()
        .chain(later_claims)
        .for_each(|claim| outcome.claim(claim));
    let periods: Vec<Period> = [first].into_iter().chain(second).collect();
    let inputs: Vec<_> = periods.iter().map(|period| &period.input).collect();
    outcome.table(1, &inputs, fits);
    outcome.table(3, &inputs, envelope_table(&periods));
    Ok(periods)
}

fn main_claims(first: &Period, second: Option<&Period>) -> [Claim; 4] {
    let claim = |id: &str, text: &str| Claim::market(id, text, &first.input);
    let fast = claim("fast-scale", "Volatility reverts to its mean in 1/α = 1.5 ± 0.4 days.");
    let later = Claim::market(
        "fast-scale-second-period",
        "In a second period, 1999–2000, it is 1.7 days.",
        &second.unwrap_or(first).input,
    );
    let nu = claim("nu", "The fast factor's deviation is ν = 0.26.")
        .paper(0.26)
        .unit("the deviation of ln volatility");
    let lorentzian =
        claim("lorentzian", "The spectrum's Lorentzian agrees with the variogram's fit.");
    let by_spectrum = first.spectrum.factor();
    [
        first.time_scale(fast, 1.5, Some(0.4), first.factor()),
        match second {
            Some(second) => second.time_scale(later, 1.7, None, second.factor()),
            None => later
                .paper(1.7)
                .unit(DAYS_UNIT)
                .untested("it needs a second period: --by-year makes each year one"),
        },
        first.judge(nu, first.factor(), |claim, factor| claim.number(0.26, factor.nu())),
        first.judge(
            lorentzian.unit("the spectrum's time scale over the variogram's"),
            first.factor(),
            |claim, factor| {
                let [spectrum, variogram] = [by_spectrum, factor].map(|fit| fit.days());
                let [of_spectrum, of_variogram]: [Estimate; 2] =
                    [spectrum, variogram].map(|days| days.map(f64::ln));
                claim
                    .between(
                        "the ratio of the two time scales",
                        of_spectrum.minus(&of_variogram).map(f64::exp),
                        [0.5, 2.0],
                    )
                    .note(format!(
                        "They are {} and {} days.",
                        words::with_error(spectrum),
                        words::with_error(variogram)
                    ))
                    .inconclusive_if(
                        by_spectrum.at_bound() || factor.at_bound() || !first.spectrum.converged(),
                        "a fit stopped at a bound, or did not converge",
                    )
            },
        ),
    ]
}

fn first_figures(context: &Context, outcome: &mut Outcome, period: &Period) -> Result<(), Error> {
    let (sample, inputs, model) = (&period.sample, [&period.input], period.calibrated());
    let simulate = |index| {
        Sample::simulate(
            &model,
            sample.days(),
            sample.per_day,
            &mut stream(context.seed("realisations"), index),
        )
    };
    let realisations = [simulate(0)?, simulate(1)?];
    let calibration =
        "The simulation is the exponential OU model with the σ̄, ν, α and envelope fitted here.";

    let mut variograms = Figure::new("The variogram and its exponential fit")
        .caption("X = ln|D| after a ten-point running median. The ripple is the day effect.")
        .caption(calibration)
        .all_panels(
            period.variogram.iter().map(|fit| drawing::variogram("Prices", fit, sample.per_day)),
        );
    if let Some(fit) =
        realisations.iter().find_map(|each| each.recipe().fit_variogram(&each.values).ok())
    {
        variograms = variograms.panel(drawing::variogram("Simulated", &fit, sample.per_day));
    }
    if period.variogram.is_some() {
        outcome.figure(1, &inputs, variograms);
    }

    let envelope = drawing::envelope(&sample.profile()?, &[("two exponentials", period.envelope)])?;
    outcome.figure(
        3,
        &inputs,
        Figure::new("The day's envelope")
            .caption("Table 3 has the fitted parameters.")
            .panel(envelope),
    );

    let mut simulated = drawing::spectrum_axes("Simulated, twice");
    for (each, (name, colour)) in realisations.iter().zip([("first run", 0), ("second run", 2)]) {
        simulated = simulated.series(
            drawing::spectrum_line(
                name,
                each.recipe().fit_spectrum(&each.values)?.spectrum(),
                false,
            )
            .colour(colour),
        );
    }
    let spectra = Figure::new("The spectrum and its Lorentzian")
        .caption("Welch's method, with Hann windows of 14 days. The peak at one cycle a day is the day effect. Both panels show the Lorentzian of the prices, without the power that the median filter takes from high frequencies.")
        .caption(calibration)
        .panel(drawing::spectrum("Prices", &period.spectrum))
        .panel(simulated.series(drawing::lorentzian(&period.spectrum)));
    outcome.figure(4, &inputs, spectra);
    Ok(())
}

fn second_figures(outcome: &mut Outcome, first: &Period, second: &Period) -> Result<(), Error> {
    let inputs = [&second.input];
    if let Some(fit) = &second.variogram {
        let variogram = drawing::variogram("", fit, second.sample.per_day);
        outcome.figure(6, &inputs, Figure::new("The second period's variogram").panel(variogram));
    }
    outcome.figure(
        7,
        &inputs,
        Figure::new("The second period's spectrum").panel(drawing::spectrum("", &second.spectrum)),
    );
    let curves = [("two exponentials", second.envelope), ("the first period's", first.envelope)];
    outcome.figure(
        8,
        &inputs,
        Figure::new("The second period's envelope")
            .panel(drawing::envelope(&second.sample.profile()?, &curves)?),
    );
    Ok(())
}

fn envelope_table(periods: &[Period]) -> Table {
    let mut table = Table::new(
        "The envelope: floor + height e^(−d/decay), d from the open or close",
        ["half", "floor", "height", "decay", "at_bound"],
    );
    for (name, period) in ["first", "second"].into_iter().zip(periods) {
        for (part, half) in
            [("morning", period.envelope.morning()), ("afternoon", period.envelope.afternoon())]
        {
            let name = format!("{name} period, {part}");
            table.push([
                name.into(),
                half.floor().into(),
                half.height().into(),
                half.decay().into(),
                half.at_bound().into(),
            ]);
        }
    }
    table.push(["paper, morning".into(), 0.7.into(), 1.9.into(), 0.1.into()]);
    table.push(["paper, afternoon".into(), 0.6.into(), 0.5.into(), 0.3.into()]);
    table
}
