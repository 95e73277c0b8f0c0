//! Volatility by time of day.

use ndarray::Array2;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use volcore::{Interval, IntradayProfile, ProfileMethod, ReturnPanel, Slot};
use volio::{Aspect, Dataset};
use volnum::Estimate;
use volplot::{Axis, Figure, Panel};

use super::influence::{self, Headline};
use super::{Analysis, with_convention};
use crate::{Cell, Error, Section, Table, plots, words};

/// The annualised volatility in each slot of the session.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Profile {
    every: Option<Interval>,
    method: ProfileMethod,
}

impl Profile {
    /// Sets the length of a slot (default 5 minutes, or the bars' length if longer).
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Sets the measure of a slot's size (default: the one that jumps do not distort).
    pub fn method(mut self, method: ProfileMethod) -> Self {
        self.method = method;
        self
    }
}

impl Profile {
    /// A warning if the size of one slot hangs on one return. The robust measure sets such a return aside.
    fn influence(&self, returns: &ReturnPanel, profile: &volcore::Profile) -> Option<String> {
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

impl Analysis for Profile {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let days = data.trading_days()?;
        let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
        let count = days.session().minutes() / every.minutes();
        if count > 86_400.0 {
            return Err(Error::InvalidSetting(format!(
                "a profile by {every} has {count:.0} slots, over the limit of 86400: use a longer interval"
            )));
        }
        let (method, returns) =
            (IntradayProfile::default().method(self.method), days.returns(every)?);
        let profile = method.compute(&returns)?;
        let (slots, volatilities) = (profile.slots(), profile.annualised(data.periods_per_year()));
        let pairs = || slots.iter().zip(volatilities.iter().copied());

        let by_value =
            |a: &(&Slot, Estimate), b: &(&Slot, Estimate)| a.1.value().total_cmp(&b.1.value());
        let [busiest, calmest] = [
            pairs().max_by(by_value),
            pairs().filter(|pair| pair.1.value() > 0.0).min_by(by_value),
        ]
        .map(|extreme| {
            extreme.map_or(String::new(), |(slot, each)| {
                format!("{}, at {}", time(slot), words::percent_with_interval(each))
            })
        });
        let finding = format!(
            "The day is most volatile in the {every} from {busiest} a year, and calmest from {calmest}."
        );
        let slot = |(slot, volatility)| json!({"time": time(slot), "volatility": volatility});
        let result = json!({"slots": pairs().map(slot).collect::<Value>(), "days": days.len()});
        let table =
            Table::new("Annualised volatility, by the start of each slot", ["time", "volatility"])
                .with_rows(
                    pairs()
                        .map(|(slot, volatility)| [time(slot).into(), Cell::percent(volatility)]),
                );
        let panel = Panel::new(Axis::clock("time of day"), Axis::linear("volatility (% a year)"))
            .series(plots::band(
                "volatility, with its 95% confidence band",
                plots::clock_hours(slots),
                &volatilities,
                100.0,
            ));
        let caption = format!(
            "The volatility that a year of sessions would have at the pace of each {every} slot, over {} days.",
            days.len()
        );
        let still: Vec<String> =
            pairs().filter(|pair| pair.1.value() == 0.0).map(|pair| time(pair.0)).collect();
        let still = still.first().map(|first| format!("the price almost never moves in {}, the first at {first}: a pause in trading, which --session can leave out", words::count(still.len(), "slot")));
        let fat = profile.intervals_too_narrow().then_some(
            "the returns have fat tails or jumps, so the χ² intervals are too narrow; the default --method robust allows for them",
        );
        let hangs = self.influence(&returns, &profile);
        let few = (days.len() < 30).then(|| {
            format!("with only {}, the intervals are too narrow", words::count(days.len(), "day"))
        });
        Ok(with_convention(Section::new("Time of day", finding, result), data)
            .with_setting("every", json!(every))
            .with_table(table)
            .with_figure(Figure::new("Intraday profile").caption(caption).panel(panel))
            .with_warnings(data.warnings(&[Aspect::Closes, Aspect::Clock]))
            .with_warnings(fat)
            .with_warnings(hangs)
            .with_warnings(few.into_iter().chain(still)))
    }
}
