//! The half-hour returns, and the paper's volatility `v_T`.

use jiff::civil::{Date, time};
use ndarray::{Array2, Axis};
use volcore::{
    Interval, IntradayProfile, PeriodsPerYear, ProfileMethod, ReturnPanel, compound, running_mean,
};
use volio::{Aspect, Column, Content, Dataset, Reader};
use volnum::stats;
use volsim::{Envelope, ExpOu, Grid, Model};
use volstudy::Error;
use volstudy::study::{self, Context, DataFile, Input};

/// The heading of the notes on how the paper is read.
pub const READING: &str = "How the paper is read";
/// The paper's `Δt`.
pub const STEP_MINUTES: usize = 30;
const SLOTS: usize = 13;
const FEWEST_RETURNS: usize = 100 * SLOTS;

pub struct HalfHours {
    pub input: Input,
    /// The log returns `G`. Nights are left out.
    pub panel: ReturnPanel,
    /// `g = G / A`, where `A` is the mean of `|G|` at that time of day (equation 2).
    pub normalised: Vec<f64>,
    /// Each day's close, with the first as 100.
    pub index: Vec<f64>,
    pub periods_per_year: PeriodsPerYear,
    pub warnings: Vec<String>,
}

impl HalfHours {
    pub fn load(context: &Context) -> Result<Self, Error> {
        let interval = Interval::from_minutes(STEP_MINUTES as u32)?;
        if let Some((data, input)) = context.own_data()? {
            let days = data.trading_days()?;
            if days.fitting_interval(interval) != interval {
                return Err(Error::unsuitable(
                    "this study needs ticks, or bars that divide half an hour",
                ));
            }
            let mut own = Self::new(
                input,
                days.returns(interval)?.without_short_slots(),
                days.daily().closes(),
            )?;
            own.periods_per_year = data.periods_per_year();
            own.warnings = data.warnings(&[Aspect::Closes, Aspect::Clock]);
            return Ok(own);
        }
        let file = DataFile::new(
            "spy_30min_returns_2007_2018.csv",
            "SPY's half-hour returns, August 2007 to July 2018",
            "Lu Zhang",
        );
        match context.path(&file) {
            Some(path) => Self::from_table(&file, &Reader::default().table(path)?, interval),
            None => Self::stand_in(context, interval),
        }
    }

    fn new(input: Input, panel: ReturnPanel, closes: &[f64]) -> Result<Self, Error> {
        let complete = (0..panel.dates().len()).filter(|&day| panel.is_complete(day)).count();
        input.require_days(complete, FEWEST_RETURNS.div_ceil(panel.slots().len()).max(64))?;
        let profile =
            IntradayProfile::default().method(ProfileMethod::MeanAbsolute).compute(&panel)?;
        Ok(Self {
            input,
            normalised: profile.normalise(&panel)?.observed(),
            panel,
            index: closes.iter().map(|close| 100.0 * close / closes[0]).collect(),
            periods_per_year: PeriodsPerYear::TRADING_DAYS,
            warnings: Vec::new(),
        })
    }

    /// One row a day of simple returns: `r_on` for the night, then `r1` to `r13`.
    fn from_table(
        file: &DataFile,
        table: &volio::Table,
        interval: Interval,
    ) -> Result<Self, Error> {
        let mut returns = Array2::zeros((table.len(), 1 + SLOTS));
        for slot in 0..=SLOTS {
            let name = if slot == 0 { "r_on".to_owned() } else { format!("r{slot}") };
            for (row, simple) in table.numbers(table.column(&name)?)?.into_iter().enumerate() {
                returns[[row, slot]] = match simple {
                    Some(simple) if simple > -1.0 => simple.ln_1p(),
                    None if (row, slot) == (0, 0) => 0.0,
                    _ => {
                        return Err(Error::unsuitable(format!(
                            "line {}: {name} is missing, or is not a return above −1",
                            table.line(row)
                        )));
                    }
                };
            }
        }
        let closes = compound(1.0, &returns.sum_axis(Axis(1)).to_vec());
        let panel = ReturnPanel::new(
            table.row_dates()?,
            time(9, 30, 0, 0),
            interval,
            returns.slice(ndarray::s![.., 1..]).to_owned(),
        )?;
        Self::new(Input::listed(file, table.source()), panel, &closes[1..])
    }

    /// The paper's 13 years. Two time scales mimic its slow decay of correlations.
    fn stand_in(context: &Context, interval: Interval) -> Result<Self, Error> {
        const DAYS: usize = 13 * 252;
        let model = ExpOu::default()
            .volatility(0.13)
            .drift(0.1)
            .fast(1.5, 0.26)
            .slow(100.0, 0.3)
            .envelope(Envelope::sp500_1994());
        let path = model
            .simulate(Grid::days(DAYS, SLOTS), &mut volnum::stream(context.seed("stand-in"), 0))?;
        let returns = Array2::from_shape_fn((DAYS, SLOTS), |(day, slot)| {
            path.log_returns()[SLOTS * day + slot]
        });
        let closes = compound(1.0, &returns.sum_axis(Axis(1)).to_vec());
        let input = Input::simulated(
            "prices, 13 years of half hours with log-normal volatility on two time scales",
        );
        Self::new(input, ReturnPanel::from_array(returns, interval)?, &closes[1..])
    }

    /// Whether the data reject constant volatility.
    pub fn clusters(&self) -> bool {
        study::clusters(
            (0..self.panel.dates().len()).map(|day| stats::root_mean_square(&self.panel.day(day))),
        )
    }

    /// `|g|`.
    pub fn sizes(&self) -> Vec<f64> {
        self.normalised.iter().map(|value| value.abs()).collect()
    }

    /// The realized variance of each whole day on which the price moved, for today's estimators.
    pub fn daily_variances(&self) -> Result<Dataset, Error> {
        let (whole, _) = self.panel.complete_days()?;
        let squares =
            whole.values().rows().into_iter().map(|day| day.dot(&day)).collect::<Vec<_>>();
        let (dates, variances) =
            whole.dates().iter().zip(squares).filter(|(_, variance)| *variance > 0.0).unzip();
        let content = Content::Variances(Column::new("variance", Some(dates), variances)?);
        Ok(Dataset::new("each day's half-hour returns", content)
            .with_periods_per_year(self.periods_per_year))
    }

    /// The date of each of the returns.
    pub fn dates(&self) -> Vec<Date> {
        let days = self.panel.dates().iter().enumerate();
        days.flat_map(|(day, &date)| std::iter::repeat_n(date, self.panel.day(day).len())).collect()
    }
}

/// `v_T`: the moving mean of `sizes` over `minutes` (equation 3).
pub fn volatility(sizes: &[f64], minutes: usize) -> Result<Vec<f64>, Error> {
    Ok(running_mean(sizes, minutes / STEP_MINUTES)?)
}
