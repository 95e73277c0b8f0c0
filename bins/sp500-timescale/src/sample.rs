//! The paper's normalised fluctuations, from real or simulated prices.

use jiff::SignedDuration;
use volcore::{Interval, IntradayProfile, Profile, ProfileMethod, ReturnPanel, Session, time_zone};
use volio::{Dataset, Reader};
use volnum::Stream;
use volsim::{Envelope, ExpOu, Grid, Model};
use volspec::Recipe;
use volstudy::Error;
use volstudy::analysis::Simulation;
use volstudy::study::{self, Context, DataFile, Input};

/// The heading of the notes on how the study was run.
pub const METHOD: &str = "How it was run";
/// The paper's year, and its five-minute averages in a day.
pub const DAYS: usize = 251;
pub const PER_DAY: usize = 72;

/// The paper's model, with this fast time scale.
pub fn paper_model(days: f64) -> ExpOu {
    ExpOu::default().volatility(0.07).fast(days, 0.26).envelope(Envelope::sp500_1994())
}

fn new_york_session() -> Result<Reader, Error> {
    Ok(Reader::default()
        .session("09:30-16:00".parse::<Session>()?.in_zone(time_zone("America/New_York")?)))
}

fn stand_in(context: &Context, days: f64) -> Result<(Dataset, Input), Error> {
    let minutes = Simulation::new(DAYS)
        .bars_per_day(5 * PER_DAY)
        .hours(jiff::civil::time(9, 30, 0, 0), Interval::MINUTE);
    let seeded =
        minutes.periods_per_year(DAYS as f64).seed(context.seed(&format!("stand-in {days}")));
    let data = seeded.simulate(&paper_model(days))?.into_dataset();
    Ok((
        data,
        Input::simulated(&format!("one-minute bars of the paper's model with 1/α = {days} days")),
    ))
}

pub fn first_period(context: &Context) -> Result<(Dataset, Input), Error> {
    let file = DataFile::new(
        "spx_1min_2018.csv.gz",
        "an S&P 500 CFD, one-minute bars of 2018",
        "HistData.com",
    );
    let reader = new_york_session()?.tz(time_zone("America/New_York")?);
    context.main_data(&file, &reader)?.map_or_else(|| stand_in(context, 1.5), Ok)
}

/// `None` beside the user's own prices, unless there is a data folder.
pub fn second_period(context: &Context) -> Result<Option<(Dataset, Input)>, Error> {
    let file = DataFile::new(
        "spx_1min_2019.csv.gz",
        "an S&P 500 CFD, one-minute bars of 2019",
        "HistData.com",
    );
    // This file changes its clock on Europe's dates, so it stays five hours behind London.
    let reader =
        new_york_session()?.tz(time_zone("Europe/London")?).shift(SignedDuration::from_hours(5));
    match context.listed_data(&file, &reader)? {
        None if !context.has_own_data() => stand_in(context, 1.7).map(Some),
        found => Ok(found),
    }
}

/// How prices become returns.
#[derive(Clone, Copy)]
pub enum Sampling {
    /// The paper's way: average the prices over this many minutes, then take differences.
    Averaged(u32),
    /// Differences first. Their average over this many minutes is the return across them.
    Differenced(u32),
}

/// `Dₙ` on whole days, one after another.
pub struct Sample {
    pub values: Vec<f64>,
    pub per_day: usize,
}

impl Sample {
    pub fn panel(data: &Dataset, sampling: Sampling) -> Result<(ReturnPanel, usize), Error> {
        let days = data.trading_days()?;
        let panel = match sampling {
            Sampling::Averaged(minutes) => {
                days.averaged_returns(Interval::from_minutes(minutes)?)?
            }
            Sampling::Differenced(minutes) => days.returns(Interval::from_minutes(minutes)?)?,
        };
        Ok(panel.without_short_slots().complete_days()?)
    }

    pub fn of(panel: &ReturnPanel) -> Result<Self, Error> {
        Self::from_returns(&panel.observed(), panel.slots().len())
    }

    pub fn simulate(
        model: &ExpOu,
        days: usize,
        per_day: usize,
        rng: &mut Stream,
    ) -> Result<Self, Error> {
        let path = model.simulate(Grid::days(days, per_day).periods_per_year(DAYS as f64), rng)?;
        Self::from_returns(path.log_returns(), per_day)
    }

    /// Joins the returns into one price path without its nights, as the paper collapses time.
    fn from_returns(returns: &[f64], per_day: usize) -> Result<Self, Error> {
        let prices = volcore::compound(1.0, returns);
        Ok(Self {
            values: volspec::normalised_fluctuations(&prices, (DAYS * per_day) as f64)?,
            per_day,
        })
    }

    pub fn days(&self) -> usize {
        self.values.len() / self.per_day
    }

    pub fn recipe(&self) -> Recipe {
        Recipe::new(self.per_day)
    }

    /// σ̄, the root mean square of `D`.
    pub fn volatility(&self) -> f64 {
        volnum::stats::root_mean_square(&self.values)
    }

    /// Whether the data reject constant volatility.
    pub fn clusters(&self) -> bool {
        study::clusters(self.values.chunks(self.per_day).map(volnum::stats::root_mean_square))
    }

    pub fn by_day(&self) -> ndarray::Array2<f64> {
        ndarray::Array2::from_shape_fn((self.days(), self.per_day), |(day, slot)| {
            self.values[day * self.per_day + slot]
        })
    }

    /// The root mean square of `D/σ̄` by time of day.
    pub fn profile(&self) -> Result<Profile, Error> {
        let panel = ReturnPanel::from_array(self.by_day() / self.volatility(), Interval::MINUTE)?;
        Ok(IntradayProfile::default().method(ProfileMethod::RootMeanSquare).compute(&panel)?)
    }
}
