//! Any model's forecast, corrected by regressors.

use volnum::{Estimate, regress, stats};

use crate::error::{require_days, require_fitted, require_horizon, require_saved};
use crate::filter::{Filter, Recursive};
use crate::model::{Replay, WARM_UP, checked_forecast, empirical_intervals};
use crate::regressor::Kind;
use crate::robust::LeastQlike;
use crate::saved::{InformedParameters, Parameters};
use crate::{Error, Fitted, History, Model, Regressor, Summary, Target};

/// A model whose forecast is corrected by the history's [`Regressor`]s.
///
/// With `f` the base model's forecast of a day, the corrected one is `f exp(Σ bᵢ xᵢ)`, and the
/// terms `x` are these:
///
/// | for | terms | their names in the [`Summary`] |
/// |---|---|---|
/// | any regressor | 1 | `with.constant` |
/// | an implied variance | the logarithms of its last value and of its means over 5 and 22 days, each over `f` | `NAME.day`, `NAME.week`, `NAME.month` |
/// | another market's variance | the first two of those, and `ln f` | `NAME.day`, `NAME.week`, `with.forecast` |
/// | a calendar | whether the day holds an event, and whether the last day seen did | `NAME.event`, `NAME.after` |
///
/// Each day ahead has its own coefficients, which give the base model's past forecasts the least
/// QLIKE. The summary shows the first day's, with Newey and West's errors, which take the base
/// model as known. A term that the sample cannot tell from the others gets 0, with no error. The
/// correction never lifts a forecast above twice the largest daily variance that was fitted.
pub struct Informed {
    base: Box<dyn Model>,
    name: String,
}

impl Informed {
    /// Corrects `base`, which must be one of this crate's models.
    pub fn new(base: Box<dyn Model>) -> Self {
        Self { name: base.name(), base }
    }

    /// Sets its name, which is otherwise the base model's.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }
}

/// The spans of days over which a regressor is averaged, and their names.
fn spans(regressor: &Regressor) -> &'static [(usize, &'static str)] {
    const ALL: [(usize, &str); 3] = [(1, "day"), (5, "week"), (22, "month")];
    match regressor.kind {
        Kind::Implied => &ALL,
        Kind::Variances => &ALL[..2],
        Kind::Events => &[],
    }
}

/// The terms of the correction at one origin.
struct Terms<'a> {
    regressors: &'a [Regressor],
    /// The place of the first day ahead among the regressors' values.
    next: usize,
    /// The logarithms of the regressors' means.
    levels: Vec<f64>,
}

impl<'a> Terms<'a> {
    /// Those after the first `days` of `history`.
    fn after(history: History<'a>, days: usize) -> Self {
        let (regressors, next) = (history.regressors(), history.start() + days);
        let levels = regressors.iter().flat_map(|regressor| {
            let known = |span: usize| &regressor.values()[next.saturating_sub(span)..next];
            spans(regressor).iter().map(move |(span, _)| stats::mean(known(*span)).ln())
        });
        Self { regressors, next, levels: levels.collect() }
    }

    fn of_another_market(regressors: &[Regressor]) -> bool {
        regressors.iter().any(|each| each.kind == Kind::Variances)
    }

    /// The terms for the day `step` after the next, of which the base model expects `variance`.
    fn row(&self, step: usize, variance: f64) -> impl Iterator<Item = f64> {
        let log = variance.ln();
        let calendars = self.regressors.iter().filter(|each| each.is_events());
        let events = calendars.flat_map(move |calendar| {
            [self.next + step, self.next - 1]
                .map(|day| calendar.values().get(day).copied().unwrap_or(0.0))
        });
        std::iter::once(1.0)
            .chain(Self::of_another_market(self.regressors).then_some(log))
            .chain(self.levels.iter().map(move |level| level - log))
            .chain(events)
    }

    /// Their names, in the same order.
    fn names(regressors: &[Regressor]) -> Vec<String> {
        let mut names = vec!["with.constant".to_owned()];
        names.extend(Self::of_another_market(regressors).then(|| "with.forecast".to_owned()));
        for each in regressors {
            names.extend(spans(each).iter().map(|(_, span)| format!("{}.{span}", each.name())));
        }
        for each in regressors.iter().filter(|each| each.is_events()) {
            names.extend(["event", "after"].map(|term| format!("{}.{term}", each.name())));
        }
        names
    }
}

impl Model for Informed {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        require_horizon(horizon)?;
        require_days("a model with regressors", 99 + horizon, history.days())?;
        let base = self.base.fit(history, horizon)?;
        base.recursive().ok_or(Error::Unsupported("given regressors"))?;
        let past = Replay::since(&*base, history, WARM_UP, horizon)?;
        let terms: Vec<Terms<'_>> =
            (WARM_UP..history.days()).map(|days| Terms::after(history, days)).collect();
        let outcomes = match base.target() {
            Target::Measure => history.outcomes(),
            _ => history.need_returns("GARCH")?.iter().map(|r| r * r).collect(),
        };
        let names = Terms::names(history.regressors());
        let (mut steps, mut correction) = (Vec::new(), Summary::default());
        for step in 0..horizon {
            let outcomes = &outcomes[WARM_UP + step..];
            let mut columns = vec![Vec::with_capacity(outcomes.len()); names.len()];
            let mut logs = Vec::with_capacity(outcomes.len());
            for ((terms, path), outcome) in terms.iter().zip(&past.paths).zip(outcomes) {
                let row = terms.row(step, path[step]);
                columns.iter_mut().zip(row).for_each(|(column, term)| column.push(term));
                // A return of zero has no logarithm, and QLIKE hardly tells it from a small one.
                logs.push((outcome / path[step]).max(1e-4).ln());
            }
            let kept = independent(&columns);
            let columns: Vec<&[f64]> = kept.iter().map(|term| &columns[*term][..]).collect();
            let fit = LeastQlike::fit(&regress::least_squares(&columns, &logs)?, &columns, &logs);
            correction.converged &= fit.converged;
            if step == 0 {
                let mut estimates = vec![Estimate::new(0.0, f64::NAN); names.len()];
                let found = regress::least_squares_hac(&columns, &fit.working, 5)?.estimates();
                kept.iter().zip(found).for_each(|(term, found)| estimates[*term] = found);
                correction.parameters = names.iter().cloned().zip(estimates).collect();
            }
            let mut coefficients = vec![0.0; names.len()];
            kept.iter().zip(fit.coefficients).for_each(|(term, found)| coefficients[*term] = found);
            steps.push(coefficients);
        }
        let largest = outcomes.iter().copied().fold(0.0, f64::max);
        Ok(Box::new(InformedFit { base, steps, largest, correction }))
    }
}

/// The places of the columns that are not combinations of those before them.
fn independent(columns: &[Vec<f64>]) -> Vec<usize> {
    let (mut kept, mut basis) = (Vec::new(), Vec::<Vec<f64>>::new());
    for (place, column) in columns.iter().enumerate() {
        let mut rest = column.clone();
        for unit in &basis {
            let along = stats::dot(&rest, unit);
            rest.iter_mut().zip(unit).for_each(|(x, unit)| *x -= along * unit);
        }
        let length = stats::dot(&rest, &rest).sqrt();
        if length > 1e-7 * stats::dot(column, column).sqrt() {
            kept.push(place);
            basis.push(rest.iter().map(|x| x / length).collect());
        }
    }
    kept
}

struct InformedFit {
    base: Box<dyn Fitted>,
    /// The coefficients of the terms, for each day ahead.
    steps: Vec<Vec<f64>>,
    /// The largest daily variance in the fitted sample.
    largest: f64,
    correction: Summary,
}

impl InformedFit {
    fn inner(&self) -> &dyn Recursive {
        self.base.recursive().expect("the base is this crate's")
    }

    fn check(&self, history: History<'_>, horizon: usize) -> Result<(), Error> {
        require_fitted(horizon, self.steps.len())?;
        require_days("a model with regressors", 1, history.days())?;
        if Terms::names(history.regressors()).len() != self.steps[0].len() {
            let series = "the regressors that it was fitted with";
            return Err(Error::Missing { method: "the model", series });
        }
        Ok(())
    }

    /// Corrects the base model's forecast from after the first `days` of `history`.
    fn correct(&self, history: History<'_>, days: usize, path: &mut [f64]) {
        let terms = Terms::after(history, days);
        for (step, (variance, coefficients)) in path.iter_mut().zip(&self.steps).enumerate() {
            let log: f64 = terms.row(step, *variance).zip(coefficients).map(|(x, b)| x * b).sum();
            *variance = (*variance * log.exp()).min(variance.max(2.0 * self.largest));
        }
    }
}

impl Fitted for InformedFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        self.check(history, horizon)?;
        let mut path = checked_forecast(&*self.base, history, horizon)?;
        self.correct(history, history.days(), &mut path);
        Ok(path)
    }

    fn target(&self) -> Target {
        self.base.target()
    }

    fn summary(&self) -> Summary {
        let mut all = self.base.summary();
        all.parameters.extend(self.correction.parameters.iter().cloned());
        all.converged &= self.correction.converged;
        all
    }

    /// A conditional variance is never seen, so its interval is the base model's, moved with it.
    fn intervals(
        &self,
        history: History<'_>,
        horizon: usize,
        seed: u64,
    ) -> Result<Vec<Estimate>, Error> {
        if self.target() == Target::Measure {
            return empirical_intervals(self, history, horizon);
        }
        let expected = checked_forecast(self, history, horizon)?;
        let moved = |(base, value): (&Estimate, f64)| base.scaled(value / base.value());
        Ok(self.base.intervals(history, horizon, seed)?.iter().zip(expected).map(moved).collect())
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(self)
    }
}

impl Recursive for InformedFit {
    /// The base model's, since nothing tells where the regressors will go.
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error> {
        self.inner().filter(history, horizon)
    }

    fn uncorrected(&self) -> Option<&dyn Fitted> {
        Some(&*self.base)
    }

    fn parameters(&self, history: History<'_>) -> Parameters {
        Parameters::Informed(InformedParameters {
            base: Box::new(self.inner().parameters(history)),
            steps: self.steps.clone(),
            largest: self.largest,
        })
    }

    fn memory(&self) -> usize {
        self.inner().memory()
    }

    fn mean(&self) -> f64 {
        self.inner().mean()
    }

    fn replay(
        &self,
        history: History<'_>,
        first: usize,
        horizon: usize,
    ) -> Result<Vec<Vec<f64>>, Error> {
        self.check(history, horizon)?;
        let mut paths = self.inner().replay(history, first, horizon)?;
        paths.iter_mut().zip(first..).for_each(|(path, days)| self.correct(history, days, path));
        Ok(paths)
    }
}

pub(crate) fn restore(
    base: Box<dyn Fitted>,
    saved: &InformedParameters,
) -> Result<Box<dyn Fitted>, Error> {
    let even = saved.steps.windows(2).all(|pair| pair[0].len() == pair[1].len());
    require_saved(even, "the days ahead have different numbers of coefficients")?;
    let (steps, largest) = (saved.steps.clone(), saved.largest);
    Ok(Box::new(InformedFit { base, steps, largest, correction: Summary::default() }))
}
