use jiff::civil::Date;
use volcore::{Interval, JumpTest, RealizedMethod, realized_quarticity};
use volio::{Aspect, Dataset};
use volnum::{Bootstrap, Estimate};

use super::Jumps;
use crate::influence::{self, Headline, Influence};
use crate::result::result;
use crate::{Compute, Error};

/// The chance that a day without a jump is flagged, in theory.
pub(super) const LEVEL: f64 = 0.001;

result! {
    /// A jump test on each day.
    pub struct JumpTests {
        /// The days that could be tested.
        days: Vec<JumpDay>,
        /// How many show a jump.
        jump_days: usize,
        /// The share of the variance within the session that those jumps make.
        jump_share: Estimate,
    } and {
        every: Interval,
        untested: usize,
        flaws: Vec<String>,
        influence: Option<Influence>,
    }

    /// One day's test; see [`JumpTest`].
    pub struct JumpDay {
        /// The day.
        date: Date,
        /// Whether the p-value is under 0.1%.
        jump: bool,
        /// The statistic `z`.
        statistic: f64,
        /// Its p-value.
        p_value: f64,
        /// The realized variance beyond bipower variation.
        jump_variance: f64,
        /// The realized variance.
        variance: f64,
        /// The realized quarticity.
        quarticity: f64,
    }
}

/// `None` for a day that is too short or never moves. Any other failure stops the analysis.
fn test(date: Date, returns: &[f64]) -> Result<Option<JumpDay>, Error> {
    let test = match JumpTest::of(returns) {
        Err(volcore::Error::TooShort { .. } | volcore::Error::Constant { .. }) => return Ok(None),
        test => test?,
    };
    Ok(Some(JumpDay {
        date,
        jump: test.p_value() < LEVEL,
        statistic: test.statistic(),
        p_value: test.p_value(),
        jump_variance: test.jump_variance(),
        variance: RealizedMethod::Plain.variance(returns, 1)?.value(),
        quarticity: realized_quarticity(returns)?,
    }))
}

impl Compute<&Dataset> for Jumps {
    type Output = JumpTests;

    fn compute(&self, data: &Dataset) -> Result<JumpTests, Error> {
        let sessions = data.trading_days()?;
        let every = self.every.unwrap_or_else(|| sessions.fitting_interval(Interval::FIVE_MINUTES));
        let (panel, mut days) = (sessions.returns(every)?, Vec::new());
        for (row, date) in panel.dates().iter().enumerate() {
            days.extend(test(*date, &panel.day(row))?);
        }
        if days.len() < 2 {
            return Err(Error::unsuitable(format!(
                "the jump test needs 2 days with 10 returns each and a price that moves; found {}",
                days.len()
            )));
        }
        let share_of = |days: &[JumpDay]| {
            Bootstrap::default().seed(self.seed).estimate(days, |days| {
                let jumps: f64 =
                    days.iter().filter(|day| day.jump).map(|day| day.jump_variance).sum();
                Some((jumps + 0.0) / days.iter().map(|day| day.variance).sum::<f64>())
            })
        };
        let jump_share = share_of(&days)?;
        let variances: Vec<f64> = days.iter().map(|day| day.variance).collect();
        let influence = influence::wildest(&variances).and_then(|rows| {
            let without = share_of(&[&days[..rows.start], &days[rows.end..]].concat()).ok()?;
            Headline::percent("the jumps' share", jump_share.value())
                .against(without, &days[rows.start].date.to_string())
        });
        Ok(JumpTests {
            jump_days: days.iter().filter(|day| day.jump).count(),
            untested: panel.dates().len() - days.len(),
            days,
            jump_share,
            every,
            flaws: data.warnings(&[Aspect::Closes, Aspect::Clock]),
            influence,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_short_or_a_still_day_goes_untested() {
        assert!(test(Date::ZERO, &[0.01; 9]).unwrap().is_none());
        assert!(test(Date::ZERO, &[0.0; 20]).unwrap().is_none());
        assert!(test(Date::ZERO, &[0.01; 20]).unwrap().is_some());
        assert!(test(Date::ZERO, &[f64::INFINITY; 20]).is_err());
    }
}
