//! The profile of real prices, and how well its bands cover: figure 3 and table 1.

use volcore::{
    Interval, IntradayProfile, Profile, ProfileMethod, ReturnPanel, Session, time_zone,
    u_shape_ratio,
};
use volio::{Aspect, Dataset, Reader};
use volnum::{Bootstrap, Estimate, replicate, stats};
use volplot::{Axis, Figure, Panel};
use volsim::{Envelope, ExpOu};
use volstudy::analysis::{self, Simulation};
use volstudy::study::{self, Claim, Context, DataFile, Input, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

const FEWEST_DAYS: usize = 30;

fn data(context: &Context) -> Result<(Dataset, Input), Error> {
    let file = DataFile::new(
        "spx_1min_2018.csv.gz",
        "an S&P 500 CFD, one-minute bars of 2018",
        "HistData.com",
    );
    let reader = Reader::default()
        .tz(time_zone("America/New_York")?)
        .session("09:30-16:00".parse::<Session>()?);
    if let Some(found) = context.main_data(&file, &reader)? {
        return Ok(found);
    }
    let model = ExpOu::default().volatility(0.15).envelope(Envelope::sp500_1994());
    let data = Simulation::new(251)
        .bars_per_day(78)
        .seed(context.seed("stand-in"))
        .simulate(&model)?
        .into_dataset();
    Ok((data, Input::simulated("five-minute bars with a U-shaped day")))
}

pub fn add(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    let (data, input) = data(context)?;
    context.step("measuring the profile");
    let days = data.trading_days()?;
    let every = days.fitting_interval(Interval::FIVE_MINUTES);
    let (panel, incomplete) = days.returns(every)?.without_short_slots().complete_days()?;
    input.require_days(panel.dates().len(), FEWEST_DAYS)?;
    outcome.warn(data.warnings(&[Aspect::Closes, Aspect::Clock]));
    outcome.note("How it was run", format!(
        "The profile uses {} days of {} slots of {every}, in the session {}. {incomplete} days without a whole session are left out.",
        panel.dates().len(),
        panel.slots().len(),
        days.session()
    ));

    let chi_square = IntradayProfile::default().method(ProfileMethod::StdDev);
    let bootstrap = Bootstrap::default().seed(context.seed("band"));
    let profiles = [chi_square.compute(&panel)?, chi_square.bootstrap(bootstrap).compute(&panel)?];
    let [narrow, wide] =
        profiles.each_ref().map(|profile| profile.annualised(data.periods_per_year()));
    let hours = plots::clock_hours(panel.slots());
    let [low, high] = stats::quantiles(
        &narrow.iter().chain(&wide).flat_map(|e| [e.low(), e.high()]).collect::<Vec<_>>(),
        [0.0, 1.0],
    );
    let drawn = |title: &str, band: &[Estimate], colour| {
        Panel::new(
            Axis::clock("time of day"),
            Axis::linear("volatility (% a year)").range(95.0 * low, 102.0 * high),
        )
        .title(title)
        .series(
            plots::band("√(S²/l), with its 95% band", hours.clone(), band, 100.0).colour(colour),
        )
    };
    let figure = Figure::new("The volatility profile (ours)")
        .caption("The χ² band assumes normal returns of one variance on every day. The bootstrap resamples runs of whole days.")
        .panel(drawn("The note's χ² band", &narrow, 0))
        .panel(drawn("A bootstrap band", &wide, 1));
    outcome.figure(3, &[&input], figure);

    let never_shuts = study::round_the_clock(days.session());
    outcome.claim(never_shuts.into_iter().fold(u_shape(context, &input, &panel)?, Claim::untested));
    if context.is_one_of_many() {
        return Ok(());
    }
    context.step("measuring the bands' coverage");
    coverage(context, outcome, &input, &panel, &profiles[0])?;
    outcome.analysis(&input, &data, &analysis::Profile::default())?;
    Ok(())
}

/// Takes the sample as the population, draws new samples of days from it, and counts how often
/// their bands hold its profile.
fn coverage(
    context: &Context,
    outcome: &mut Outcome,
    input: &Input,
    panel: &ReturnPanel,
    truth: &Profile,
) -> Result<(), Error> {
    const SAMPLES: usize = 60;
    let (days, independent) = (panel.dates().len(), Bootstrap::default().block(1));
    let runs = replicate(context.seed("coverage"), SAMPLES, |run, rng| {
        let sample = panel.values().select(ndarray::Axis(0), &independent.indices(days, rng));
        let sample = ReturnPanel::from_array(sample, panel.interval())?;
        let chi_square = IntradayProfile::default().method(ProfileMethod::StdDev);
        let resampled = independent.resamples(60).seed(context.seed(&format!("coverage {run}")));
        let covered = |settings: IntradayProfile| {
            let found = settings.compute(&sample)?;
            let hits = found
                .sizes()
                .iter()
                .zip(truth.sizes())
                .map(|(band, truth)| f64::from(band.covers(truth.value())));
            Ok::<_, Error>(stats::mean(&hits.collect::<Vec<_>>()))
        };
        Ok([covered(chi_square)?, covered(chi_square.bootstrap(resampled))?])
    });
    let runs = runs.into_iter().collect::<Result<Vec<_>, Error>>()?;
    let [chi_square, bootstrap] =
        [0, 1].map(|band| Estimate::of_mean(&runs.iter().map(|run| run[band]).collect::<Vec<_>>()));
    let table = Table::new(
        "How often each 95% band covers, on days drawn anew from these",
        ["band", "coverage"],
    )
    .with_rows([
        ["chi-square".into(), Cell::percent(chi_square)],
        ["bootstrap".into(), Cell::percent(bootstrap)],
    ]);
    outcome.table(1, &[input], table);
    outcome.note("How it was run", format!(
        "Table 1 draws {SAMPLES} samples of {days} independent days from the data, and counts the slots whose band holds the whole sample's value. \
         The χ² band covers {}: fat tails and volatility that changes from day to day make it too narrow.",
        words::percent(chi_square.value())
    ));
    Ok(())
}

fn u_shape(context: &Context, input: &Input, panel: &ReturnPanel) -> Result<Claim, Error> {
    let width = (panel.slots().len() / 13).max(1);
    let squares = |day| panel.day(day).iter().map(|r| r * r).collect();
    let days: Vec<Vec<f64>> = (0..panel.dates().len()).map(squares).collect();
    let ratio = Bootstrap::default().seed(context.seed("u-shape")).estimate(&days, |days| {
        u_shape_ratio(&stats::column_means(days), width).ok().map(f64::sqrt)
    })?;
    Ok(Claim::market(
        "u-shape",
        "Prices move faster at both ends of the day than in the middle.",
        input,
    )
    .above(
        "the calmer end's volatility over the middle's, by a block bootstrap of days,",
        ratio,
        1.0,
    )
    .no_effect("a flat day", 1.0)
    .unit("times the volatility at midday")
    .note("Each part is a thirteenth of the session: half an hour in New York."))
}
