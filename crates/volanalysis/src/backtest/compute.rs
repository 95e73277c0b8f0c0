use volcast::{BacktestRecord, History, Informed, Model, ModelRecord, Rival, TrafficLight};
use volcore::PeriodsPerYear;
use volio::{Content, Dataset};
use volnum::Estimate;

use super::{Backtest, PastForecast};
use crate::days::Days;
use crate::models::{breach_probability, explained};
use crate::regressors::Inputs;
use crate::result::result;
use crate::subject::file_name;
use crate::{Compute, Error, ForecastModel, RegressorUse, Shocks};

/// The model confidence set holds the best model with 90% confidence.
pub(crate) const SET_LEVEL: f64 = 0.1;

result! {
    /// Models ranked by their forecasts of days that they had not seen; see [`volcast::Backtest`].
    pub struct Ranking {
        /// The models at the first horizon, best first.
        models: Vec<ModelScore>,
        /// The model that the others are compared with.
        benchmark: String,
        /// The first day that was forecast: its date, or else its row.
        first: String,
        /// The last.
        last: String,
        /// The number of forecasts at the first horizon.
        forecasts: usize,
        /// The models at each horizon.
        horizons: Vec<HorizonRanking>,
        /// The tests of each model's one-day value at risk.
        risk: Vec<RiskTest>,
        /// What some models read beside their own series.
        regressors: Vec<RegressorUse>,
        /// The models that did.
        with_regressors: Vec<String>,
        /// Every forecast, if that was asked for.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        history: Vec<PastForecast>,
    } and {
        settings: Backtest,
        days: Days,
        record: BacktestRecord,
        /// The benchmark's place in the record.
        base: usize,
        chosen: Vec<ForecastModel>,
        errors: Shocks,
        /// The days that were asked for, and those that there are.
        used: (usize, usize),
        gaps: Vec<RivalGap>,
        /// The forecast that makes over half of the best model's lead, and the model that it leads.
        decisive: Option<(usize, String)>,
        year: PeriodsPerYear,
    }

    /// The ranking at one horizon.
    pub struct HorizonRanking {
        /// The days over which a forecast is averaged.
        horizon: usize,
        /// The models, best first.
        models: Vec<ModelScore>,
    }

    /// One model at one horizon, beside the benchmark; see [`volcast::Score`].
    pub struct ModelScore {
        /// Its name.
        model: String,
        /// Its mean QLIKE loss.
        qlike: f64,
        /// Its mean squared error.
        mse: f64,
        /// The highest ratio of a forecast to the largest daily variance before it.
        overshoot: f64,
        /// Its QLIKE over the benchmark's, less 1.
        qlike_change: f64,
        /// Its QLIKE less the benchmark's.
        qlike_difference: Estimate,
        /// Diebold and Mariano's p-value for that.
        dm_p_value: f64,
        /// Its p-value in the model confidence set.
        mcs_p_value: f64,
        /// Whether it is in the 90% set.
        in_confidence_set: bool,
        /// The factor that put its forecasts on the outcome's scale.
        rescaling: f64,
        /// How often it was fitted.
        fits: usize,
        /// The fits that failed.
        failed: usize,
        /// Those that did not converge.
        not_converged: usize,
        /// Those that stopped on a bound.
        at_bound: usize,
        /// Those that were not stationary.
        not_stationary: usize,
    } and {
        /// Its place in the record.
        place: usize,
    }

    /// The tests of one model's value at risk; see [`volcast::RiskRecord`].
    pub struct RiskTest {
        /// Its name.
        model: String,
        /// The days tested.
        days: usize,
        /// Those whose loss exceeded the value at risk.
        breaches: usize,
        /// The p-value of their number.
        kupiec_p_value: f64,
        /// The p-value of their independence.
        independence_p_value: f64,
        /// The p-value of both together.
        christoffersen_p_value: f64,
        /// Their mean loss over the expected shortfall, from three breaches on.
        shortfall_ratio: Option<Estimate>,
        /// Basel's zone for the last 250 days, if so many were tested.
        traffic_light: Option<TrafficLight>,
        /// The breaches in those days.
        recent_breaches: Option<usize>,
    }
}

/// Days on which a rival has no forecast of its own.
#[derive(Clone, Debug)]
pub(crate) enum RivalGap {
    Outside { file: String, days: usize },
    Stale { file: String, days: usize },
}

impl Backtest {
    fn models(&self, history: History<'_>) -> Vec<ForecastModel> {
        use ForecastModel::{
            Blend, Egarch, Ewma, Garch, Gjr, Har, Harq, LeverageHar, LogHar, Multiscale, ScaledHar,
        };
        let (measure, returns) = (history.variances().is_some(), history.returns().is_some());
        let wanted = |model: &ForecastModel| match model {
            _ if !self.model.is_empty() => self.model.contains(model),
            Blend => true,
            Harq => history.quarticities().is_some(),
            LeverageHar | ScaledHar => measure && returns,
            _ if model.needs_measure() => measure,
            _ => returns,
        };
        [Blend, Multiscale, ScaledHar, LeverageHar, LogHar, Har, Harq, Egarch, Gjr, Garch, Ewma]
            .into_iter()
            .filter(wanted)
            .collect()
    }

    /// The models to test, and the names of those that read the regressors. A panel alone informs
    /// only the default, and the `benchmark` stays plain, so that the gain can be seen.
    fn entrants(
        &self,
        chosen: &[ForecastModel],
        errors: Shocks,
        benchmark: Option<usize>,
        inputs: &Inputs,
    ) -> (Vec<Box<dyn Model>>, Vec<String>) {
        let (mut all, mut extra, mut names) = (Vec::<Box<dyn Model>>::new(), None, Vec::new());
        for (place, model) in chosen.iter().enumerate() {
            let plain = model.build(errors, self.start);
            if self.with.is_empty() && (inputs.is_empty() || *model != ForecastModel::Blend) {
                all.push(plain);
            } else if Some(place) == benchmark {
                let name = format!("{}-x", plain.name());
                extra = Some(Informed::new(model.build(errors, self.start)).named(&name));
                names.push(name);
                all.push(plain);
            } else {
                names.push(plain.name());
                all.push(Box::new(Informed::new(plain)));
            }
        }
        all.extend(extra.map(|model| Box::new(model) as _));
        (all, names)
    }

    /// The rivals, after `days` is cut to the dates that all of them span.
    fn aligned_rivals(&self, days: &mut Days) -> Result<(Vec<Rival>, Vec<RivalGap>), Error> {
        let (days, mut all, mut gaps) = (&mut days.series, Vec::new(), Vec::new());
        for data in &self.rivals {
            let file = data.source().name();
            let (dates, values) = match data.column() {
                Some(column) => {
                    (column.dates().unwrap_or_default().to_vec(), column.values().to_vec())
                }
                None => data
                    .daily()
                    .map(|series| (series.dates().to_vec(), series.closes().to_vec()))?,
            };
            let start = days.dates().partition_point(|date| Some(date) < dates.first());
            let (end, before) =
                (days.dates().partition_point(|date| Some(date) <= dates.last()), days.len());
            if end <= start {
                return Err(Error::unsuitable(format!(
                    "the rival {file} shares no dates with the data"
                )));
            }
            days.keep(start..end);
            if days.len() < before {
                gaps.push(RivalGap::Outside { file: file.to_owned(), days: before - days.len() });
            }
            all.push((data, dates, values));
        }
        let mut rivals: Vec<Rival> = Vec::new();
        for (data, dates, values) in all {
            let file = data.source().name();
            let rows: Vec<usize> = days
                .dates()
                .iter()
                .map(|day| dates.partition_point(|date| date <= day) - 1)
                .collect();
            let stale =
                rows.iter().zip(days.dates()).filter(|(row, day)| dates[**row] != **day).count();
            if stale > 0 {
                gaps.push(RivalGap::Stale { file: file.to_owned(), days: stale });
            }
            let power = if matches!(data.content(), Content::Variances(_)) { 1 } else { 2 };
            let variances: Vec<f64> = rows.iter().map(|row| values[*row].powi(power)).collect();
            let name = file_name(data.source());
            let stem = name.split('.').next().unwrap_or_default();
            let name = if rivals.iter().any(|rival| rival.name() == stem) { file } else { stem };
            rivals.push(
                Rival::new(name, &variances)
                    .map_err(|error| Error::unsuitable(format!("{file}: {error}")))?,
            );
        }
        Ok((rivals, gaps))
    }
}

/// The models at the horizon `days`, which has the place `index`, best first.
fn ranking(
    record: &BacktestRecord,
    base: usize,
    index: usize,
    days: usize,
) -> Result<HorizonRanking, Error> {
    let base = &record.models()[base].scores()[index];
    let entry = |(place, model): (usize, &ModelRecord)| {
        let (score, counts) = (&model.scores()[index], model.fit_counts());
        let comparison = volcast::diebold_mariano(score.losses(), base.losses(), days)?;
        Ok(ModelScore {
            model: model.name().to_owned(),
            qlike: score.qlike(),
            mse: score.mse(),
            overshoot: score.overshoot(),
            qlike_change: (score.qlike() - base.qlike()) / base.qlike().abs(),
            qlike_difference: comparison.difference(),
            dm_p_value: comparison.p_value(),
            mcs_p_value: score.mcs_p_value(),
            in_confidence_set: score.mcs_p_value() >= SET_LEVEL,
            rescaling: score.rescaling(),
            fits: counts.fits,
            failed: counts.failed,
            not_converged: counts.not_converged,
            at_bound: counts.at_bound,
            not_stationary: counts.not_stationary,
            place,
        })
    };
    let mut models =
        record.models().iter().enumerate().map(entry).collect::<Result<Vec<_>, Error>>()?;
    models.sort_by(|a, b| a.qlike.total_cmp(&b.qlike));
    Ok(HorizonRanking { horizon: days, models })
}

/// The one forecast that makes over half of the best model's lead over the benchmark, or over the
/// second best, with the name of that rival.
fn decisive(
    record: &BacktestRecord,
    ranked: &[ModelScore],
    base: usize,
) -> Option<(usize, String)> {
    let rival = if ranked[0].place == base { ranked.get(1)?.place } else { base };
    let [own, other] =
        [ranked[0].place, rival].map(|place| record.models()[place].scores()[0].losses());
    let leads = || other.iter().zip(own).map(|(other, own)| other - own);
    let (day, lead) = leads().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let total: f64 = leads().sum();
    let matters = total > 0.02 * own.iter().sum::<f64>();
    (matters && lead > 0.5 * total).then(|| (day, record.models()[rival].name().to_owned()))
}

pub(crate) fn risk_test(model: &str, risk: Option<&volcast::RiskRecord>) -> Option<RiskTest> {
    let risk = risk?;
    Some(RiskTest {
        model: model.to_owned(),
        days: risk.forecasts().len(),
        breaches: risk.breaches(),
        kupiec_p_value: risk.kupiec_p_value(),
        independence_p_value: risk.independence_p_value(),
        christoffersen_p_value: risk.christoffersen_p_value(),
        shortfall_ratio: risk.shortfall_ratio(),
        traffic_light: risk.traffic_light().map(|(zone, _)| zone),
        recent_breaches: risk.traffic_light().map(|(_, breaches)| breaches),
    })
}

impl Compute<&Dataset> for Backtest {
    type Output = Ranking;

    fn compute(&self, data: &Dataset) -> Result<Ranking, Error> {
        let probability = breach_probability(self.level, 0.9999)?;
        let mut days = Days::new(data, self.measure, &self.beside)?;
        let available = days.len();
        let last = self
            .last
            .unwrap_or(if self.window.is_some() { available } else { 5040 })
            .min(available);
        days.series.keep(available - last..available);
        let common = self.common.as_ref().map(|common| (common, self.panel));
        let mut inputs = Inputs::new(&self.with, common, &mut days, None)?;
        inputs.cut(&mut days, true)?;
        let (rivals, gaps) = self.aligned_rivals(&mut days)?;
        inputs.join(&mut days, 0, None)?;
        let history = days.history()?;
        let chosen = self.models(history);
        let errors = self.errors.fitted(&chosen, history)?;
        self.start.check(&chosen)?;
        let place = |model: ForecastModel| chosen.iter().position(|other| *other == model);
        let benchmark = place(ForecastModel::LogHar).or(place(ForecastModel::Garch));
        let (own, with_regressors) = self.entrants(&chosen, errors, benchmark, &inputs);
        let models: Vec<&dyn Model> =
            own.iter().map(|model| &**model).chain(rivals.iter().map(|rival| rival as _)).collect();
        let backtest = volcast::Backtest::default()
            .horizons(&self.horizon)
            .expanding(self.expanding)
            .refit_every(self.refit_every)
            .probability(probability)
            .seed(self.seed);
        let record = self
            .window
            .into_iter()
            .fold(backtest, volcast::Backtest::window)
            .run(history, &models)
            .map_err(explained)?;

        let base = benchmark.unwrap_or(0);
        let rank = |(index, days): (usize, &usize)| ranking(&record, base, index, *days);
        let horizons = self.horizon.iter().enumerate().map(rank).collect::<Result<Vec<_>, _>>()?;
        let with_risk = record.models().iter().filter(|_| days.lacks_risk().is_none());
        Ok(Ranking {
            models: horizons[0].models.clone(),
            benchmark: record.models()[base].name().to_owned(),
            first: days.label(record.first_day()),
            last: days.label(days.len() - 1),
            forecasts: record.outcomes()[0].len(),
            decisive: decisive(&record, &horizons[0].models, base),
            horizons,
            risk: with_risk.filter_map(|model| risk_test(model.name(), model.risk())).collect(),
            regressors: inputs.uses(),
            with_regressors,
            history: match self.history {
                true => super::history::of(&record, &days, history, &self.horizon),
                false => Vec::new(),
            },
            settings: self.clone(),
            days,
            record,
            base,
            chosen,
            errors,
            used: (last, available),
            gaps,
            year: data.periods_per_year(),
        })
    }
}
