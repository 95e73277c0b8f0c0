//! The volatility that the instruments of one file have in common.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use volio::Dataset;

use super::{Dated, With, WithKind};
use crate::Measure;
use crate::days::Days;

/// How the default model uses a panel's common volatility.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PanelUse {
    /// That of the origin's own date. The forecast stands once every market has closed on that date.
    SameDate,
    /// That of the date before, which is known at the origin's close in any time zone.
    DayBefore,
    /// Not at all.
    Off,
}

/// The geometric mean, over a panel's instruments, of each one's daily variance over its own mean
/// until then. An instrument that is closed counts with its last variance, for up to five dates.
#[derive(Clone, Debug)]
pub(crate) struct CommonVolatility(Arc<Dated>);

impl CommonVolatility {
    /// That of the `members` that have dated variances by this `measure`, if at least three do. The
    /// instruments of a file have the same columns, so if the first five have none the rest go unread.
    pub(crate) fn of(
        members: impl IntoIterator<Item = Dataset>,
        measure: Option<Measure>,
    ) -> Option<Self> {
        const CLOSURE: usize = 5;
        let read = |data: Dataset| {
            let days = Days::new(&data, measure, &[]).ok()?.series;
            let dated = !days.dates().is_empty() && days.dates().is_sorted_by(|a, b| a < b);
            (dated && !days.variances().is_empty()).then_some(days)
        };
        let mut rest = members.into_iter().map(read);
        let mut members: Vec<_> = rest.by_ref().take(5).flatten().collect();
        if !members.is_empty() {
            members.extend(rest.flatten());
        }
        if members.len() < 3 {
            return None;
        }
        let mut by_date = BTreeMap::<Date, Vec<(usize, f64)>>::new();
        for (member, days) in members.iter().enumerate() {
            let mut total = 0.0;
            for ((date, variance), count) in days.dates().iter().zip(days.variances()).zip(1..) {
                total += variance;
                by_date
                    .entry(*date)
                    .or_default()
                    .push((member, (variance * f64::from(count) / total).ln()));
            }
        }
        let mut latest: Vec<Option<(usize, f64)>> = vec![None; members.len()];
        let common = |(today, news): (usize, &Vec<(usize, f64)>)| {
            news.iter().for_each(|(member, log)| latest[*member] = Some((today, *log)));
            let open = latest.iter().flatten().filter(|(day, _)| today - day <= CLOSURE);
            volnum::stats::mean(&Vec::from_iter(open.map(|(_, log)| *log))).exp()
        };
        let variances = by_date.values().enumerate().map(common).collect();
        Some(Self(Arc::new(Dated {
            dates: by_date.into_keys().collect(),
            variances,
            ..Dated::default()
        })))
    }

    /// The panel as a regressor of `days`, unless it is switched off.
    ///
    /// Every market's session of one date ends before any session of the next begins. So the same
    /// date is the default for a forecast of the session, but a night may hold another market's day.
    pub(super) fn for_days(&self, days: &Days, setting: Option<PanelUse>) -> Option<With> {
        let lag = match setting {
            Some(PanelUse::Off) => return None,
            Some(choice) => choice == PanelUse::DayBefore,
            None => days.measure_covers_night == Some(true),
        };
        let (name, series) = ("panel".to_owned(), self.0.clone());
        Some(With { name, kind: WithKind::Market, lag: Some(usize::from(lag)), series })
    }
}

#[cfg(test)]
mod tests {
    use volio::{Column, Content};

    use super::*;

    #[test]
    fn it_is_the_geometric_mean_of_variances_over_their_past_means() {
        let dates = volcore::weekdays(Date::constant(2024, 1, 1), 3);
        let member = |values: &[f64]| {
            let column = Column::new("rv", Some(dates[..values.len()].to_vec()), values.to_vec());
            Dataset::new("panel", Content::Variances(column.unwrap()))
        };
        let members = [member(&[1.0, 3.0, 8.0]), member(&[30.0, 10.0, 5.0]), member(&[1.0, 7.0])];
        let found = CommonVolatility::of(members.clone(), None).unwrap();
        // The third is closed on the last day, and counts with 7/4 again.
        let products = [1.0, 1.5 * 0.5 * 1.75, 2.0 / 3.0 * 1.75];
        for (found, product) in found.0.variances.iter().zip(products) {
            assert!((found.powi(3) - product).abs() < 1e-12, "{found}");
        }
        assert!(CommonVolatility::of(members[..2].to_vec(), None).is_none());
    }
}
