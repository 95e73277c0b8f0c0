use ndarray::Array2;
use volcore::{Interval, IntradayProfile, PeriodsPerYear, ProfileMethod, ReturnPanel, Slot};
use volio::{Aspect, Dataset};
use volnum::Estimate;

use super::Profile;
use crate::influence::{self, Headline, Influence};
use crate::result::result;
use crate::{Compute, Error};

result! {
    /// The annualised volatility in each slot of the session.
    pub struct TimeOfDay {
        /// Each slot.
        slots: Vec<ProfileSlot>,
        /// The days behind them.
        days: usize,
    } and {
        every: Interval,
        profile: volcore::Profile,
        year: PeriodsPerYear,
        flaws: Vec<String>,
        influence: Option<Influence>,
    }

    /// One slot.
    pub struct ProfileSlot {
        /// When it starts, such as `09:30`.
        time: String,
        /// The volatility that a year of sessions would have at its pace.
        volatility: Estimate,
    }
}

impl Profile {
    /// The return on which the size of a slot hangs. The robust measure sets such a return aside.
    fn influence(&self, returns: &ReturnPanel, profile: &volcore::Profile) -> Option<Influence> {
        let values = returns.values();
        let all = values.as_slice().filter(|_| self.method != ProfileMethod::Robust)?;
        let rows = influence::wildest(all)?;
        let tamed =
            Array2::from_shape_vec(values.dim(), influence::tamed(all, rows.clone())).ok()?;
        let tamed = ReturnPanel::from_array(tamed, Interval::from_seconds(1.0).ok()?).ok()?;
        let without = IntradayProfile::default().method(self.method).compute(&tamed).ok()?;
        let (day, slot) = (rows.start / values.ncols(), rows.start % values.ncols());
        Headline::percent(
            format!("the size of a return at {}", time(&profile.slots()[slot])),
            profile.sizes()[slot].value(),
        )
        .against(*without.sizes().get(slot)?, &influence::label(returns.dates(), day))
    }
}

fn time(slot: &Slot) -> String {
    let text = slot.start().to_string();
    text.strip_suffix(":00").unwrap_or(&text).to_owned()
}

impl Compute<&Dataset> for Profile {
    type Output = TimeOfDay;

    fn compute(&self, data: &Dataset) -> Result<TimeOfDay, Error> {
        let (days, year) = (data.trading_days()?, data.periods_per_year());
        let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
        let count = days.session().minutes() / every.minutes();
        if count > 86_400.0 {
            return Err(Error::InvalidSetting(format!(
                "a profile by {every} has {count:.0} slots, over the limit of 86400: use a longer interval"
            )));
        }
        let returns = days.returns(every)?;
        let profile = IntradayProfile::default().method(self.method).compute(&returns)?;
        let slots = profile.slots().iter().zip(profile.annualised(year));
        Ok(TimeOfDay {
            slots: slots
                .map(|(slot, volatility)| ProfileSlot { time: time(slot), volatility })
                .collect(),
            days: days.len(),
            every,
            year,
            flaws: data.warnings(&[Aspect::Closes, Aspect::Clock]),
            influence: self.influence(&returns, &profile),
            profile,
        })
    }
}
