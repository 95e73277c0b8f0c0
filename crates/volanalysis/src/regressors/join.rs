//! Joining regressors to a series by date, so that no forecast sees past its origin.

use jiff::ToSpan;
use jiff::civil::Date;
use volcast::{Calendar, Join, Regressor, SavedModel};
use volnum::stats;

use super::{CommonVolatility, PanelUse, With, WithKind};
use crate::WarningKind::{Data, LeftOut, Setting};
use crate::days::Days;
use crate::result::result;
use crate::settings::{choice, flag_text};
use crate::{Error, Warning, words};

/// The most days for which a regressor's last value may stand at the end of the data.
const STALEST: usize = 5;

result! {
    /// A regressor, and how it was joined to the days.
    pub struct RegressorUse {
        /// The name of its parameters.
        name: String,
        /// What it is.
        kind: WithKind,
        /// The calendar days after its date from which a value counts, unless clocks decide.
        lag: Option<usize>,
        /// Whether it is a panel's common volatility.
        panel: bool,
    }
}

/// What a regressor is and how it was joined, to stand in a sentence.
fn in_words(join: &Join) -> String {
    let what = match choice(&join.kind) {
        _ if join.panel => "the instruments' common volatility",
        Ok(WithKind::Events) => return "a calendar of events".to_owned(),
        Ok(WithKind::Implied) => "an implied index",
        _ => "another market's variance",
    };
    match join.lag {
        None => format!("{what} as it was known at each close"),
        Some(0) => format!("{what} of the same date"),
        Some(1) => format!("{what} of the date before"),
        Some(lag) => format!("{what} of {lag} days before"),
    }
}

impl RegressorUse {
    /// As a saved model records it.
    pub(crate) fn join(&self) -> Join {
        Join { kind: flag_text(self.kind), lag: self.lag, panel: self.panel }
    }

    /// The sentences that tell a reader of `all`.
    pub(crate) fn notes(all: &[Self]) -> Vec<String> {
        let each: Vec<_> =
            all.iter().map(|each| format!("{} is {}", each.name, in_words(&each.join()))).collect();
        let late = all.iter().any(|each| each.panel && each.lag == Some(0)).then(|| {
            "A forecast stands once all the instruments have closed on its date. If some close later than this one, that is after the night has begun, which value at risk covers; --panel day-before waits for none.".to_owned()
        });
        let list = (!all.is_empty()).then(|| format!("Regressors: {}.", each.join("; ")));
        list.into_iter().chain(late).collect()
    }
}

/// All the regressors of one series.
pub(crate) struct Inputs(Vec<(With, RegressorUse)>);

impl With {
    /// For each day, the place of the last value that was known at its close.
    fn rows(&self, days: &Days, lag: Option<usize>) -> Vec<Option<usize>> {
        let (own, closes) = (&self.series, &days.closing_times);
        let row = |date: &Date| {
            let known = match lag {
                Some(lag) => {
                    let latest = date.saturating_sub((lag.min(10_000) as i32).days());
                    own.dates.partition_point(|date| *date <= latest)
                }
                None => {
                    let close = closes[closes.binary_search_by_key(date, |day| day.0).ok()?].1;
                    own.times.partition_point(|time| *time <= close)
                }
            };
            known.checked_sub(1)
        };
        days.series.dates().iter().map(row).collect()
    }

    /// The [`foresight`] of an index in the first days that it shares with `days`.
    fn early_foresight(&self, days: &Days) -> Option<String> {
        let rows = self.rows(days, Some(0));
        let start = rows.partition_point(Option::is_none);
        let values: Vec<f64> =
            rows.iter().flatten().take(250).map(|row| self.series.variances[*row]).collect();
        foresight(&values, days.series.returns().get(start..)?)
    }

    /// For each of `dates`, whether an event fell on it or since the one before.
    fn flags(&self, dates: &[Date]) -> Vec<f64> {
        let events = &self.series.dates;
        let mut passed = events.partition_point(|event| Some(event) < dates.first());
        let flag = |date: &Date| {
            let before =
                std::mem::replace(&mut passed, events.partition_point(|event| event <= date));
            f64::from(passed > before)
        };
        dates.iter().map(flag).collect()
    }

    fn regressor(&self, name: &str, values: Vec<f64>) -> Result<Regressor, Error> {
        Ok(match self.kind {
            WithKind::Implied => Regressor::implied(name, values),
            WithKind::Market => Regressor::variances(name, values),
            WithKind::Events => Regressor::events(name, &[]).with_values(values),
        }?)
    }
}

/// The number of last days that only repeat the value of the day before them.
fn stale_at_end(rows: &[Option<usize>]) -> usize {
    rows.iter().rev().take_while(|row| Some(*row) == rows.last()).count().saturating_sub(1)
}

/// The correlation of an index's changes with the next day's return, if it is as far below zero as
/// that of an index which closes after the market.
fn foresight(values: &[f64], returns: &[f64]) -> Option<String> {
    let changes: Vec<f64> = values.windows(2).map(|pair| (pair[1] / pair[0]).ln()).collect();
    let next = returns.get(2..values.len()).filter(|next| next.len() >= 100)?;
    let correlation = stats::correlation(&changes[..next.len()], next);
    (correlation < -(4.0 / (next.len() as f64).sqrt()).max(0.12)).then(|| format!(
        "seems to close after this market, since its changes have a correlation of {} with the next day's return",
        volplot::significant(correlation, 2)
    ))
}

impl Inputs {
    /// `given`, and after them the panel if it is to be used. A lag that is not given is that of the
    /// `saved` model, if there is one.
    pub(crate) fn new(
        given: &[With],
        panel: Option<(&CommonVolatility, Option<PanelUse>)>,
        days: &mut Days,
        saved: Option<&SavedModel>,
    ) -> Result<Self, Error> {
        let dated = Calendar::of(&days.series).is_some();
        if !dated && !given.is_empty() {
            return Err(Error::unsuitable(
                "regressors are joined by date, so the data need one row a date",
            ));
        }
        let usable = dated && !days.series.variances().is_empty();
        let panel =
            panel.filter(|_| usable).and_then(|(common, setting)| common.for_days(days, setting));
        let mut all: Vec<(With, RegressorUse)> = Vec::new();
        for (place, with) in given.iter().cloned().chain(panel).enumerate() {
            let clocks = !with.series.times.is_empty() && !days.closing_times.is_empty();
            let before = saved.and_then(|saved| saved.feed().joins.get(place)?.lag);
            let lag = match (with.kind, with.lag.or(before)) {
                (WithKind::Events, _) => None,
                (_, Some(lag)) => Some(lag),
                _ if clocks => None,
                (WithKind::Market, _) => Some(1),
                (WithKind::Implied, _) => {
                    let late = with.early_foresight(days).map(|sign| {
                        format!(
                            "{} {sign}, so it counts from the next date on; --with-lag sets that",
                            with.name
                        )
                    });
                    days.warnings.extend(Setting.of(&late));
                    Some(usize::from(late.is_some()))
                }
            };
            let taken = with.name == "with" || all.iter().any(|(_, other)| other.name == with.name);
            let name =
                if taken { format!("{}-{}", with.name, place + 1) } else { with.name.clone() };
            let used = RegressorUse { name, kind: with.kind, lag, panel: place == given.len() };
            all.push((with, used));
        }
        Ok(Self(all))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn uses(&self) -> Vec<RegressorUse> {
        self.0.iter().map(|(_, used)| used.clone()).collect()
    }

    /// Leaves out the days before a regressor starts, and if `at_end` those well after it ends.
    pub(crate) fn cut(&self, days: &mut Days, at_end: bool) -> Result<(), Error> {
        for (with, used) in
            self.0.iter().filter(|(_, used)| used.kind != WithKind::Events && !used.panel)
        {
            let (rows, name) = (with.rows(days, used.lag), &used.name);
            let stale = Some(stale_at_end(&rows)).filter(|stale| at_end && *stale > STALEST);
            let (start, end) =
                (rows.partition_point(Option::is_none), rows.len() - stale.unwrap_or(0));
            let news = rows[start.min(end)..end].chunk_by(|a, b| a == b).count();
            if news < 2 {
                return Err(Error::unsuitable(format!(
                    "the regressor {name} shares no dates with the data"
                )));
            } else if 2 * news < end - start - if at_end { 0 } else { stale_at_end(&rows) } {
                let cause = format!(
                    "the regressor {name} has a value on only {news} of {}",
                    words::count(end - start, days.period)
                );
                return Err(Error::unsuitable_with_help(
                    cause,
                    "if it is a calendar, add --with-kind events",
                ));
            }
            let lost = rows.len() - (end - start);
            let text =
                format!("left out {} outside the dates of {name}", words::count(lost, days.period));
            days.warnings.extend(LeftOut.when(lost > 0, text));
            days.series.keep(start..end);
        }
        Ok(())
    }

    /// Gives `days` their regressors, with calendars that run `ahead` days further. Where a file
    /// does not reach back, the values are those of the `saved` model.
    pub(crate) fn join(
        &mut self,
        days: &mut Days,
        ahead: usize,
        saved: Option<&SavedModel>,
    ) -> Result<(), Error> {
        if let Some(saved) = saved {
            self.check_against(saved)?;
        }
        for (place, (with, used)) in self.0.iter().enumerate() {
            let old = |date: &Date| {
                let row = saved?.days().dates().binary_search(date).ok()?;
                Some(saved?.regressors()[place].values()[row])
            };
            let old: Vec<Option<f64>> = days.series.dates().iter().map(old).collect();
            let (values, warnings) = match with.kind {
                WithKind::Events => events(with, &used.name, days, ahead, &old),
                _ => variances(with, used, days, &old)?,
            };
            days.warnings.extend(with.series.warnings.iter().cloned().chain(warnings));
            days.regressors.push(with.regressor(&used.name, values)?);
        }
        Ok(())
    }

    /// Refuses other regressors than the saved model's, and takes its names.
    fn check_against(&mut self, saved: &SavedModel) -> Result<(), Error> {
        let given: Vec<Join> = self.0.iter().map(|(_, used)| used.join()).collect();
        if given != saved.feed().joins || given.len() != saved.regressors().len() {
            let list = |all: &[Join]| {
                if all.is_empty() {
                    "no regressor".to_owned()
                } else {
                    Vec::from_iter(all.iter().map(in_words)).join(", then ")
                }
            };
            let cause = format!(
                "the saved model reads {}, but is given {}",
                list(&saved.feed().joins),
                list(&given)
            );
            return Err(Error::unsuitable_with_help(
                cause,
                "give --with and its flags, or --all-symbols and --panel, as when the model was fitted",
            ));
        }
        for ((_, used), own) in self.0.iter_mut().zip(saved.regressors()) {
            used.name = own.name().to_owned();
        }
        Ok(())
    }

    /// Whether a `saved` model reads a panel.
    pub(crate) fn has_panel(saved: &SavedModel) -> bool {
        saved.feed().joins.iter().any(|join| join.panel)
    }
}

fn events(
    with: &With,
    name: &str,
    days: &Days,
    ahead: usize,
    old: &[Option<f64>],
) -> (Vec<f64>, Vec<Warning>) {
    let (mut dates, last) = (days.series.dates().to_vec(), days.series.dates()[days.len() - 1]);
    dates.extend(
        Calendar::of(&days.series).iter().flat_map(|calendar| calendar.after(last).take(ahead)),
    );
    let mut flags = with.flags(&dates);
    // A calendar for tonight need not list the events that have passed.
    for (flag, old) in flags.iter_mut().zip(old) {
        *flag = flag.max(old.unwrap_or(0.0));
    }
    let unseen = !flags[..days.len()].contains(&1.0);
    let ended = ahead > 0 && with.series.dates.last().is_none_or(|event| *event <= last);
    let warnings = [
        Data.when(
            unseen,
            format!("no event of {name} falls within the data, so nothing is learnt of them"),
        ),
        Data.when(
            ended,
            format!("{name} lists no event after {last}, so the forecast expects none"),
        ),
    ];
    (flags, warnings.concat())
}

fn variances(
    with: &With,
    used: &RegressorUse,
    days: &Days,
    old: &[Option<f64>],
) -> Result<(Vec<f64>, Vec<Warning>), Error> {
    let (name, dates, own) = (&used.name, days.series.dates(), &with.series);
    let rows = with.rows(days, used.lag);
    let refusal = |cause: String| {
        let help = match used.panel {
            true => {
                "the panel's common volatility needs the same instruments from the same first date"
            }
            false => "give the same regressor, with its last few days",
        };
        Err(Error::unsuitable_with_help(cause, help))
    };
    let is_update = old.iter().any(Option::is_some);
    let both = rows.iter().zip(old).filter_map(|(row, old)| Some(own.variances[(*row)?] / (*old)?));
    let (same, other): (Vec<f64>, Vec<f64>) = both.partition(|ratio| (ratio - 1.0).abs() < 0.02);
    if other.len() > same.len() || (is_update && used.panel && same.len() < STALEST) {
        return refusal(format!(
            "the regressor {name} is not the saved model's: it agrees on {} of {}",
            same.len(),
            words::count(same.len() + other.len(), "repeated date")
        ));
    }
    // Before a panel's first date, every variance is at its own mean.
    let value = |(row, old): (&Option<usize>, &Option<f64>)| {
        row.map(|row| own.variances[row]).or(*old).or(used.panel.then_some(1.0))
    };
    let values: Vec<Option<f64>> = rows.iter().zip(old).map(value).collect();
    if let Some(day) = values.iter().position(Option::is_none) {
        return refusal(format!(
            "the regressor {name} has no value that was known on {}",
            dates[day]
        ));
    }
    let values: Vec<f64> = values.into_iter().flatten().collect();
    let stale = rows.last().copied().flatten().map(|row| (stale_at_end(&rows), own.dates[row]));
    let (stale, since) = stale.unwrap_or((0, Date::MIN));
    let behind = format!(
        "the last value of {name} is of {since}, and stands for {} more",
        words::count(stale, days.period)
    );
    if stale > STALEST {
        return Err(Error::unsuitable_with_help(
            behind,
            "bring the regressor up to date, or end the data earlier with --to",
        ));
    }
    let lacking = rows.windows(2).filter(|pair| pair[0].is_some() && pair[0] == pair[1]).count();
    let assumed = used.lag == Some(0) && with.lag.is_none();
    let warnings = [
        Data.when(stale > 0, behind),
        Data.when(
            lacking > stale && !is_update && !used.panel,
            format!(
                "{name} lacks {}, on which its last value stands",
                words::count(lacking, days.period)
            ),
        ),
        Setting.of(foresight(&values, days.series.returns()).filter(|_| assumed).map(|sign| {
            format!("{name} {sign}; then the forecasts look ahead, and --with-lag 1 prevents it")
        })),
    ];
    Ok((values, warnings.concat()))
}
