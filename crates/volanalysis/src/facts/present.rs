use volplot::{Axis, Figure, Panel, Series, significant};
use volscale::RoughnessPlan;

use super::models::MOST_DOF;
use super::{Fact, FactBand, FactTest, FactTests, FactsModel, ModelVerdict};
use crate::WarningKind::{Coverage, Data, Fit, LeftOut, Unavailable};
use crate::settings::flag_text;
use crate::{Cell, Error, PointEstimate, Present, Section, Table, Warning, words};

/// Above this share of zero returns, the price's steps shape the facts.
const MANY_ZEROS: f64 = 0.1;

impl Fact {
    /// Its name in a sentence, and the number that stands for it.
    fn in_words(self) -> [&'static str; 2] {
        match self {
            Self::VolatilityLaw => ["law of volatility", "skewness of log volatility"],
            Self::Memory => ["memory", "DFA exponent of |returns|"],
            Self::Tails => ["tails", "excess kurtosis of returns"],
            Self::Leverage => ["leverage effect", "correlation with later volatility"],
            Self::Roughness => ["roughness", "Hurst exponent of log volatility"],
            Self::MultifractalWidth => ["multifractal width", "h(−4) − h(4) of returns"],
        }
    }
}

/// `a, b and c`.
fn list(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

impl ModelVerdict {
    fn warnings(&self, paths: usize, is_intraday: bool) -> Vec<Warning> {
        let model = flag_text(self.model);
        if let Some(failure) = &self.failure {
            return Unavailable.of([format!("{model} is not tested, since {failure}")]);
        }
        // Normal shocks are no flaw of a fit, though they lie on the bound of Student's.
        let is_normal =
            |(name, dof): &(String, PointEstimate)| name == "dof" && dof.value() > 0.5 * MOST_DOF;
        let has_normal_shocks = self.parameters.iter().any(is_normal);
        let bounds: Vec<&String> =
            self.at_bound.iter().filter(|name| !(has_normal_shocks && *name == "dof")).collect();
        let lost = paths - self.paths;
        [
            Fit.when(!self.converged, format!("the fit of {model} did not converge, so other parameters may reproduce more facts")),
            Fit.when(!bounds.is_empty(), format!("the fit of {model} stopped on a bound of {}", list(&bounds))),
            Fit.when(!self.stationary, format!("the fitted {model} is not stationary: its variance has no long-run level")),
            Coverage.when(is_intraday && self.model == FactsModel::Garch, "on intraday prices, the interval of garch's beta is somewhat too narrow"),
            LeftOut.when(lost > 0, format!("left out {} of {model} that exploded", words::count(lost, "path"))),
        ]
        .concat()
    }
}

impl FactTests {
    /// Why the roughness says little, if it does.
    fn doubt_of_roughness(&self) -> Option<String> {
        let test = self.facts.iter().find(|test| test.fact == Fact::Roughness)?;
        let ends = RoughnessPlan::RANGE;
        if ends.contains(&test.observed?) {
            return Some(
                "The observed roughness is at an end of its range, so it is only a limit."
                    .to_owned(),
            );
        }
        let vacuous = test.models.iter().filter(|band| [band.low, band.high] == ends.map(Some));
        let models: Vec<String> = vacuous.map(|band| flag_text(band.model)).collect();
        (!models.is_empty()).then(|| {
            format!(
                "Under {}, noise drowns the roughness, and its band holds every possible value.",
                list(&models)
            )
        })
    }

    /// The facts that lie outside the bands of the model at `index`.
    fn missed(&self, index: usize) -> Vec<&'static str> {
        let missed = self.facts.iter().filter(|test| test.models[index].reproduces == Some(false));
        missed.map(|test| test.fact.in_words()[0]).collect()
    }

    fn finding(&self) -> String {
        let count = self.facts.iter().filter(|test| test.observed.is_some()).count();
        let with_p = |verdict: &ModelVerdict| {
            let p_value = verdict.p_value.map(|p| format!(" (p = {})", significant(p, 2)));
            flag_text(verdict.model) + &p_value.unwrap_or_default()
        };
        let [kept, rejected, untested] = [Some(true), Some(false), None].map(|consistent| {
            let models = self.models.iter().filter(|verdict| verdict.consistent == consistent);
            models.map(with_p).collect::<Vec<_>>()
        });
        let clauses = [(&kept, "are consistent with"), (&rejected, "reject")].into_iter();
        let clauses: Vec<String> = clauses
            .filter(|(models, _)| !models.is_empty())
            .map(|(models, verb)| format!("{verb} {}", list(models)))
            .collect();
        let mut sentences = Vec::new();
        if !clauses.is_empty() {
            let clauses = clauses.join(", and ");
            sentences.push(format!("Taken together at the 5% level, the {count} facts {clauses}."));
        }
        for (index, verdict) in self.models.iter().enumerate() {
            let (model, missed) = (flag_text(verdict.model), self.missed(index));
            if !missed.is_empty() {
                let excuse = if verdict.consistent == Some(true) {
                    ", but not by enough to be rejected"
                } else {
                    ""
                };
                sentences.push(format!("The {model} model misses the {}{excuse}.", list(&missed)));
            }
        }
        if kept.len() > 1 {
            sentences.push("The test does not choose among the consistent models.".to_owned());
        }
        if !untested.is_empty() {
            sentences.push(format!("No test could be made of {}.", list(&untested)));
        }
        sentences.join(" ")
    }

    fn tables(&self) -> [Table; 3] {
        let columns = ["fact", "model", "observed", "median", "low", "high", "reproduces"];
        let mut facts =
            Table::new("Each fact against the central 95% of each model's paths", columns)
                .with_flags(&["reproduces"]);
        for FactTest { fact, observed, models } in &self.facts {
            for band in models {
                let names = [flag_text(fact), flag_text(band.model)].map(Cell::from);
                let numbers = [*observed, band.median, band.low, band.high].map(Cell::from);
                facts.push(names.into_iter().chain(numbers).chain([band.reproduces.into()]));
            }
        }
        let mut verdicts = Table::new("All the facts together", ["model", "consistent", "p_value"])
            .with_flags(&["consistent"]);
        let mut fits = Table::new("The fitted parameters", ["model", "parameter", "value"]);
        for verdict in &self.models {
            let model = || Cell::from(flag_text(verdict.model));
            verdicts.push([model(), verdict.consistent.into(), verdict.p_value.into()]);
            for (name, value) in &verdict.parameters {
                fits.push([model(), name.as_str().into(), (*value).into()]);
            }
        }
        [facts, verdicts, fits]
    }

    fn figure(&self) -> Figure {
        let caption = format!(
            "The dashed line is the data. Each point is the median of {} paths of a fitted model, and its bar holds their central 95%.",
            self.paths
        );
        Figure::new("Stylised facts")
            .caption(caption)
            .all_panels(self.facts.iter().filter_map(panel))
    }
}

/// One fact's observed value across each model's band.
fn panel(test: &FactTest) -> Option<Panel> {
    let ([title, statistic], observed) = (test.fact.in_words(), test.observed?);
    // Excess kurtosis spans decades, and may be negative. Kurtosis itself suits a logarithmic axis.
    let (axis, shift) = match test.fact {
        Fact::Tails => (Axis::log("kurtosis of returns"), 3.0),

        _ => (Axis::linear(statistic), 0.0),
    };
    let bands = |name: &str, reproduces: bool| {
        let bands = test.models.iter().enumerate();
        let bands: Vec<_> = bands.filter(|(_, b)| b.reproduces == Some(reproduces)).collect();
        let each = |end: fn(&FactBand) -> Option<f64>| {
            bands.iter().filter_map(move |(_, band)| Some(end(band)? + shift))
        };
        let places = bands.iter().map(|(place, _)| *place as f64);
        let points = Series::points(name, places, each(FactBand::median))
            .interval(each(FactBand::low), each(FactBand::high));
        (!bands.is_empty()).then(|| points.colour(usize::from(!reproduces)))
    };
    let names = test.models.iter().map(|band| flag_text(band.model));
    let ends = [-0.5, test.models.len() as f64 - 0.5];
    let panel = Panel::new(Axis::categories("model", names), axis)
        .title(title[..1].to_uppercase() + &title[1..])
        .all_series([bands("reproduces", true), bands("misses", false)].into_iter().flatten());
    Some(panel.series(Series::line("data", ends, [observed + shift; 2]).grey().dashed()))
}

impl Present for FactTests {
    fn warnings(&self) -> Vec<Warning> {
        let Self { halted, idle_slots, block, returns, .. } = *self;
        let is_short = self.facts.iter().any(|test| test.observed.is_none());
        let needed = RoughnessPlan::SHORTEST * block;
        let zeros = words::percent(self.zero_share);
        let mut warnings = [
            Data.of(&self.flaws),
            Data.when(self.zero_share > MANY_ZEROS, format!("{zeros} of the returns are zero; no model has price steps or stale prices, so one may be rejected for that alone")),
            Data.when(!self.rows_are_days, "the rows are not days, but each is taken for one: time scales are in rows, and no intraday pattern is divided out"),
            LeftOut.when(halted > 0, format!("left out {halted} zero returns in runs of {block} or more, as in a halt, from the data and from every path")),
            LeftOut.when(idle_slots > 0, format!("left out {} of the day in which the price seldom moves", words::count(idle_slots, "slot"))),
            Unavailable.when(is_short, format!("the roughness is not measured: it needs {needed} returns, and there are {returns}")),
        ]
        .concat();
        for verdict in &self.models {
            warnings.extend(verdict.warnings(self.paths, self.is_intraday));
        }
        warnings
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { returns, block, .. } = self;
        let kind = match (self.every, self.is_intraday) {
            (Some(every), true) => format!(
                "returns over {every} within the session, with the intraday pattern divided out"
            ),
            (None, true) => "returns, with the intraday pattern divided out".to_owned(),
            (Some(_), false) => "returns within the session, one a day".to_owned(),
            (None, false) => "returns from one row to the next".to_owned(),
        };
        let statistics = self
            .facts
            .iter()
            .map(|test| format!("{}: {}", flag_text(test.fact), test.fact.in_words()[1]));
        let models: Vec<_> = self.models.iter().map(ModelVerdict::model).collect();
        Ok(Section::of("Stylised facts", self.finding(), self)
            .with_used("model", models)
            .with_used("every", self.every)
            .with_tables(self.tables().into_iter().filter(|table| !table.rows().is_empty()))
            .with_figure(self.figure())
            .with_note(format!("Measured on {returns} {kind}. Volatility is the root mean square of {block} returns."))
            .with_note(format!("The facts are {}.", statistics.collect::<Vec<_>>().join("; ")))
            .with_notes(self.doubt_of_roughness())
            .with_note("The constant model has normal shocks, and the others have Student's. A true model may miss one band by chance, so go by the test of all the facts together."))
    }
}
