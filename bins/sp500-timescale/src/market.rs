//! The time scale of real prices: figures 1, 3, 4 and 6 to 8, and tables 1 and 3.

use volanalysis::Compute;
use volnum::{Estimate, stream};
use volplot::Figure;
use volstudy::analysis::Timescale;
use volstudy::study::{Claim, Context, Input, Outcome};
use volstudy::{Error, Table};

use crate::period::{AT_BOUND, Period, fit_row, time_scale_claim};
use crate::sample::{self, Sample};
use crate::{appendix, components, drawing};

/// The prices' columns of table 2.
pub struct ByLongestLag {
    pub inputs: [Input; 2],
    pub columns: [Vec<Option<Estimate>>; 2],
}

/// One period's time scales, in trading days.
pub struct PriceScales {
    pub input: Input,
    pub recipe: Estimate,
    /// The fast one and the slow one, by Whittle's likelihood.
    pub likelihood: [Option<Estimate>; 2],
}

impl PriceScales {
    fn of(period: &Period) -> Self {
        let fit = Timescale::default().compute(&period.data).ok();
        let likelihood = fit.map_or([None; 2], |fit| [fit.fast_days(), fit.slow_days()]);
        Self { input: period.input.clone(), recipe: period.variogram.factor().days(), likelihood }
    }
}

pub fn add(
    context: &Context,
    outcome: &mut Outcome,
) -> Result<(ByLongestLag, [PriceScales; 2]), Error> {
    let first = Period::new(sample::first_period(context)?, outcome)?;
    context.step("fitting the first period");
    first_figures(context, outcome, &first)?;
    let mut fits = Table::new(
        "The fast time scale by each variant of the recipe",
        ["fit", "days", "nu", "paper_days", "at_bound"],
    );
    fits.push(fit_row("variogram", first.variogram.factor(), Some(1.5)));
    fits.push(fit_row("spectrum", first.spectrum.factor(), None));
    let mut later_claims = appendix::add(outcome, &first, &mut fits);
    later_claims.push(components::add(context, outcome, &first)?);

    outcome.analysis(&first.input, &first.data, &Timescale::default())?;

    let second = Period::new(sample::second_period(context)?, outcome)?;
    second_figures(outcome, &first, &second)?;
    fits.push(fit_row("variogram, second period", second.variogram.factor(), Some(1.7)));
    fits.push(fit_row("spectrum, second period", second.spectrum.factor(), None));
    outcome.table(1, &[&first.input, &second.input], fits);
    outcome.table(3, &[&first.input, &second.input], envelope_table(&first, &second));
    main_claims(&first, &second)
        .into_iter()
        .chain(later_claims)
        .for_each(|claim| outcome.claim(claim));
    let scales = [&first, &second].map(PriceScales::of);
    let columns = [first.by_longest_lag(), second.by_longest_lag()];
    Ok((ByLongestLag { columns, inputs: [first.input, second.input] }, scales))
}

fn main_claims(first: &Period, second: &Period) -> [Claim; 4] {
    let (factor, input) = (first.variogram.factor(), &first.input);
    let (by_spectrum, by_variogram) = (first.spectrum.factor(), factor.days());
    let gap = by_spectrum.days().minus(&by_variogram);
    [
        Claim::market("fast-scale", "Volatility reverts to its mean in 1/α = 1.5 ± 0.4 days.", input)
            .number_with_error(1.5, 0.4, factor.days())
            .untested_if(factor.at_bound(), AT_BOUND),
        time_scale_claim(
            Claim::market("fast-scale-second-period", "In a second period, 1999–2000, it is 1.7 days.", &second.input),
            1.7,
            second.variogram.factor(),
        ),
        Claim::market("nu", "The fast factor's deviation is ν = 0.26.", input).number(0.26, factor.nu()),
        Claim::market("lorentzian", "The spectrum's Lorentzian agrees with the variogram's fit.", input)
            .rule(
                by_spectrum.days(),
                format!("The spectrum's 1/α is within two combined standard errors of the variogram's, {by_variogram} days."),
                gap.value().abs() <= 2.0 * gap.std_error(),
            )
            .untested_if(by_spectrum.days().std_error() > 0.5 * by_variogram.value(), "the spectrum's standard error exceeds half the variogram's value")
            .untested_if(by_spectrum.at_bound() || !first.spectrum.converged(), "the spectrum's fit stopped at a bound, or did not converge"),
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
        .panel(drawing::variogram("Prices", &period.variogram, sample.per_day));
    if let Some(fit) =
        realisations.iter().find_map(|each| each.recipe().fit_variogram(&each.values).ok())
    {
        variograms = variograms.panel(drawing::variogram("Simulated", &fit, sample.per_day));
    }
    outcome.figure(1, &inputs, variograms);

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
    let variogram = drawing::variogram("", &second.variogram, second.sample.per_day);
    outcome.figure(6, &inputs, Figure::new("The second period's variogram").panel(variogram));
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

fn envelope_table(first: &Period, second: &Period) -> Table {
    let mut table = Table::new(
        "The envelope: floor + height e^(−d/decay), d from the open or close",
        ["half", "floor", "height", "decay", "at_bound"],
    );
    for (name, period) in [("first", first), ("second", second)] {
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
