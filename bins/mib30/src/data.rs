//! The hourly volatility that the whole study is about.

use jiff::civil::Date;
use ndarray::Array2;
use volcore::{Interval, PeriodsPerYear, ReturnPanel, time_zone, windowed_std_dev};
use volio::{Aspect, Column, Content, Dataset, Reader};
use volnum::{Bootstrap, stats};
use volsim::{Envelope, ExpOu, Grid, Model};
use volstudy::study::{self, Context, DataFile, Input};
use volstudy::{Error, plots, words};

/// The heading of the notes on how the paper is read.
pub const READING: &str = "How the paper is read";
/// The mean and the deviation of ln(volatility in per cent) in the paper's figure 3.
pub const PAPER_LOG_MOMENTS: (f64, f64) = (2.34, 0.41);
pub const FEWEST_DAYS: usize = 64;
const FEWEST_HOURS: usize = 4;
const FEWEST_RETURNS_AN_HOUR: usize = 6;

pub struct Hourly {
    pub input: Input,
    pub dates: Vec<Date>,
    /// Annualised volatility in per cent: the hours of each day.
    pub days: Vec<Vec<f64>>,
    /// When each hour starts, in days after the midnight that begins its date.
    pub starts: Vec<f64>,
    /// The hours in a year.
    pub periods_per_year: PeriodsPerYear,
    /// Why the day has no open and no close, if so.
    pub never_shuts: Option<&'static str>,
    pub warnings: Vec<String>,
}

/// The real prices, if there are any.
pub fn read(context: &Context) -> Result<Option<(Dataset, Input)>, Error> {
    let file = DataFile::new(
        "dax_1min/dax_1min_2016.csv.gz",
        "a DAX contract for difference in 2016, each minute from 09:00 to 17:00 in Frankfurt",
        "HistData.com",
    );
    let reader = Reader::default()
        .tz(time_zone("America/New_York")?)
        .session("09:00-17:00".parse()?)
        .session_tz(time_zone("Europe/Berlin")?);
    context.main_data(&file, &reader)
}

impl Hourly {
    /// From the prices that were `found`, or else from a stand-in.
    pub fn of(context: &Context, found: Option<(Dataset, Input)>) -> Result<Self, Error> {
        let Some((data, input)) = found else {
            let input = Input::simulated(
                "prices, 199 days of 420 minutes with log-normal volatility and a U-shaped day",
            );
            return Self::measure(
                &stand_in(context)?,
                PeriodsPerYear::TRADING_DAYS,
                input,
                Vec::new(),
            );
        };
        let days = data.trading_days()?;
        input.require_days(days.len(), FEWEST_DAYS)?;
        let panel = days.returns(days.fitting_interval(Interval::MINUTE))?.without_short_slots();
        let warnings = data.warnings(&[Aspect::Closes, Aspect::Clock]);
        let hourly = Self::measure(&panel, data.periods_per_year(), input, warnings)?;
        Ok(Self { never_shuts: study::round_the_clock(days.session()), ..hourly })
    }

    /// The paper's equations 4 to 6.
    fn measure(
        panel: &ReturnPanel,
        year: PeriodsPerYear,
        input: Input,
        mut warnings: Vec<String>,
    ) -> Result<Self, Error> {
        let per_hour = 60.0 / panel.interval().minutes();
        let (window, slots) = (per_hour as usize, panel.slots().len());
        if per_hour.fract() != 0.0
            || window < FEWEST_RETURNS_AN_HOUR
            || slots < FEWEST_HOURS * window
        {
            return Err(Error::unsuitable(format!(
                "this study needs at least {FEWEST_HOURS} hours a day, each of {FEWEST_RETURNS_AN_HOUR} or more whole bars, \
                 but a day has {slots} bars of {}",
                panel.interval()
            )));
        }
        let hours = slots / window;
        let in_per_cent = 100.0 * year.subdivided(slots as f64)?.get().sqrt();
        let (mut dates, mut days, mut flat) = (Vec::new(), Vec::new(), 0);
        for day in (0..panel.dates().len()).filter(|&day| panel.is_complete(day)) {
            let deviations = windowed_std_dev(&panel.day(day)[..hours * window], window)?;
            if deviations.contains(&0.0) {
                flat += 1;
                continue;
            }
            dates.push(panel.dates()[day]);
            days.push(deviations.iter().map(|deviation| in_per_cent * deviation).collect());
        }
        input.require_days(days.len(), FEWEST_DAYS)?;
        let short = panel.dates().len() - days.len() - flat;
        for (count, flaw) in
            [(short, "a late start or an early close"), (flat, "an hour without a price change")]
        {
            warnings.extend(
                (count > 0).then(|| format!("{} with {flaw} left out", words::count(count, "day"))),
            );
        }
        if hours * window < slots {
            warnings.push(format!("only the first {hours} whole hours of each day are used"));
        }
        let periods_per_year = year.subdivided(slots as f64 / per_hour)?;
        // A session that runs past midnight is dated by its end.
        let clock = plots::clock_hours(panel.slots());
        let midnight = if clock[slots - 1] > 24.0 { 24.0 } else { 0.0 };
        let start = |hour: usize| (clock[hour * window] - 0.5 / per_hour - midnight) / 24.0;
        let starts = (0..hours).map(start).collect();
        Ok(Self { input, dates, starts, days, periods_per_year, never_shuts: None, warnings })
    }

    pub fn hours(&self) -> usize {
        self.days[0].len()
    }

    /// Whether the data reject constant volatility.
    pub fn clusters(&self) -> bool {
        study::clusters(self.days.iter().map(|day| stats::mean(day)))
    }

    pub fn values(&self) -> Vec<f64> {
        self.days.concat()
    }

    /// Each value divided by the U-shape: its hour's mean over the mean of all (equations 11 to 13).
    pub fn adjusted(&self) -> Vec<f64> {
        let means = stats::column_means(&self.days);
        let overall = stats::mean(&means);
        self.days
            .iter()
            .flat_map(|day| day.iter().zip(&means).map(|(value, mean)| value * overall / mean))
            .collect()
    }

    /// The adjusted values as each hour's variance, for today's estimators.
    pub fn adjusted_variances(&self) -> Result<Dataset, Error> {
        let variances = self
            .adjusted()
            .iter()
            .map(|value| (0.01 * value).powi(2) / self.periods_per_year.get())
            .collect();
        let content = Content::Variances(Column::new("variance", None, variances)?);
        Ok(Dataset::new("each hour's returns, with the U-shape removed", content)
            .with_periods_per_year(self.periods_per_year))
    }
}

/// Resamples blocks of a twelfth of `length` items, which keeps most of volatility's memory.
pub fn blocks(length: usize, seed: u64) -> Bootstrap {
    Bootstrap::default().block(length / 12).seed(seed)
}

/// The paper's size, with about its mean and spread of log volatility.
fn stand_in(context: &Context) -> Result<ReturnPanel, Error> {
    let (log_mean, log_std_dev) = PAPER_LOG_MOMENTS;
    let model = ExpOu::default()
        .volatility(0.01 * (log_mean + log_std_dev * log_std_dev).exp())
        .fast(0.5, 0.25)
        .slow(20.0, 0.27)
        .envelope(Envelope::slots(&[1.35, 1.0, 0.85, 0.75, 0.85, 0.95, 1.15]));
    let path =
        model.simulate(Grid::days(199, 420), &mut volnum::stream(context.seed("stand-in"), 0))?;
    let returns =
        Array2::from_shape_fn((199, 420), |(day, minute)| path.log_returns()[420 * day + minute]);
    Ok(ReturnPanel::from_array(returns, Interval::MINUTE)?)
}
