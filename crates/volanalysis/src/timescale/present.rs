use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series, significant};
use volspec::{Evidence, FactorFit};

use super::compute::Curve;
use super::observed::Proxy;
use super::{LikelihoodFit, RecipeFit, Reversion, ReversionFit};
use crate::WarningKind::{Coverage, Data, Fit, LeftOut, OneRow, Unavailable};
use crate::{Error, Present, Section, Table, Warning, plots, words};

const TITLE: &str = "Time scales";
const FACTORS: [&str; 2] = ["fast", "slow"];
pub(super) const FREQUENCY: &str = "frequency (cycles a trading day)";

impl Present for Reversion {
    fn warnings(&self) -> Vec<Warning> {
        match &self.fit {
            ReversionFit::Likelihood(fit) => self.likelihood_warnings(fit),
            ReversionFit::Recipe(fit) => self.recipe_warnings(fit),
        }
    }

    fn present(&self) -> Result<Section, Error> {
        let (section, rho) = match &self.fit {
            ReversionFit::Likelihood(fit) => (self.likelihood_section(fit), fit.rho),
            ReversionFit::Recipe(fit) => (self.recipe_section(fit), None),
        };
        let columns = ["factor", "days", "nu", "rho", "at_bound"];
        let title = match self.factors.len() {
            0..=2 => "The factors of log volatility",
            _ => "The fast and the slow factor, in a fit of only two",
        };
        let mut table = Table::new(title, columns).with_flags(&["at_bound"]);
        for ((name, factor), rho) in FACTORS.into_iter().zip(self.pair).zip([rho, None]) {
            let Some(factor) = factor else { continue };
            let days = factor.days().scaled(self.row_days);
            table.push([
                name.into(),
                days.into(),
                factor.nu().into(),
                rho.into(),
                factor.at_bound().into(),
            ]);
        }
        let models = match &self.fit {
            ReversionFit::Likelihood(fit) => Some(fit.count.table()),
            ReversionFit::Recipe(_) => None,
        };
        let tables = [table].into_iter().chain(self.further_factors()).chain(models);
        Ok(section.with_used("every", self.every).with_tables(tables))
    }
}

impl Reversion {
    /// A time scale in the unit that people would use for it, and that unit's name.
    #[doc(hidden)]
    pub fn in_human_units(&self, days: Estimate) -> (Estimate, &'static str) {
        match self.day_hours.filter(|_| days.value() < 1.0) {
            Some(hours) if days.value() * hours < 1.0 => (days.scaled(60.0 * hours), "minutes"),
            Some(hours) => (days.scaled(hours), "hours"),
            None => (days, "trading days"),
        }
    }

    fn span(&self, days: Estimate) -> String {
        let (span, unit) = self.in_human_units(days);
        words::with_interval(span).replacen(" (", &format!(" {unit} ("), 1)
    }

    fn fit_warnings(&self, converged: bool) -> Vec<Warning> {
        let bound = |(name, factor): (&str, Option<FactorFit>)| {
            factor?.at_bound().then(|| format!("the {name} factor stopped on a bound of what this sample can show, so its values are only limits"))
        };
        let lost = (!converged).then(|| "the fit did not converge".to_owned());
        let further = (self.factors.len() > 2 && self.factors.iter().any(|factor| factor.at_bound))
            .then(|| format!("one of the {} factors stopped on a bound of what this sample can show, so its values are only limits", self.factors.len()));
        Fit.of(FACTORS.into_iter().zip(self.pair).filter_map(bound).chain(further).chain(lost))
    }

    fn likelihood_warnings(&self, fit: &LikelihoodFit) -> Vec<Warning> {
        let doubt = match (fit.evidence, self.slow_days.is_some()) {
            (Evidence::NoClustering, _) => Unavailable.of(["no clustering of volatility shows, so no time scale can be estimated"]),
            (Evidence::Undecided, _) => Coverage.of(["the sample cannot tell one time scale from two, and a slow one that it misses lengthens the fast one beyond its interval; a longer sample would tell"]),
            (Evidence::OneFactor, false) => Coverage.of(["no second factor shows, so there is no slow time scale; one as slow as the sample is long could still hide, and would lengthen this one"]),
            (Evidence::OneFactor, true) => Fit.of(["the data do not support the second factor"]),
            (_, two) => Fit.when(!two, "the data support a second factor, and a fit of one mixes the two"),
        };
        let daily = fit.blocks_per_day == 1;
        let left_out = |count: usize, why: &str| {
            let blocks = words::count(count, if daily { "day" } else { "block" });
            LeftOut.when(count > 0, format!("left out {blocks} {why}"))
        };
        [
            self.fit_warnings(fit.converged),
            doubt,
            Fit.when(self.factors.len() > fit.supported.max(2), format!("the data do not support {} factors", self.factors.len())),
            Fit.when(fit.supported > 2 && self.factors.len() == 2, format!("the data support {} factors, and a fit of two mixes them", fit.supported)),
            Fit.when(fit.count.near.as_ref().is_some_and(|near| !near.converged), "the fits behind the test of one time scale did not converge"),
            Coverage.when(daily, "daily data cannot show a time scale under a day or so, and the fastest one that they show is often slower than the one that intraday prices find"),
            Unavailable.when(self.fast_days.is_some() && fit.rho.is_none(), "ρ is not estimated: it needs signed returns, and this fit read none"),
            Coverage.when(fit.misfit_p_value < 0.01, "the periodogram does not follow the fitted curve, so the factors only summarise it, and their intervals are too narrow"),
            left_out(fit.flat_blocks, "in which the price hardly moved, as in a halt"),
            left_out(fit.missing_blocks, "with too few prices, as after an early close"),
            Data.of(&self.flaws),
            OneRow.of(&fit.influence),
            Coverage.when(fit.bounces, "neighbouring returns undo each other, as noise in prices makes them do, so ν reads low by more than its interval allows; a longer --every helps"),
        ]
        .concat()
    }

    fn recipe_warnings(&self, fit: &RecipeFit) -> Vec<Warning> {
        let caveat = match fit.curve {
            Curve::Variogram(_) => {
                "this recipe is biased, and its interval leaves the bias out: ν reads low, and the time scale grows with the longest lag; --method whittle is more accurate"
            }
            Curve::Lorentzian(_) => {
                "this recipe fits one factor to 14-day segments, so a slower one lengthens its answer; --method whittle separates them"
            }
        };
        let zeros = words::count(fit.zero_returns, "return");
        let zeros = Data.when(fit.zero_returns > 0, format!("{zeros} of zero size took half the first percentile of the other sizes, since zero has no logarithm"));
        let part_days =
            format!("left out {} without a whole session", words::count(fit.part_days, "day"));
        [
            Data.of(&self.flaws),
            LeftOut.when(fit.part_days > 0, part_days),
            Coverage.of([caveat]),
            zeros,
            self.fit_warnings(fit.converged),
        ]
        .concat()
    }

    fn likelihood_section(&self, fit: &LikelihoodFit) -> Section {
        let mut finding = match [self.fast_days, self.slow_days].map(|days| days.map(|days| self.span(days))) {
            _ if self.factors.len() > 2 => {
                let days: Vec<String> = self.factors.iter().map(|factor| self.span(factor.days)).collect();
                format!("Volatility reverts on {} time scales: {}.", days.len(), days.join("; "))
            }
            [Some(fast), Some(slow)] => format!(
                "Volatility reverts on two time scales: a fast one of {fast}, and a slow one of {slow}."
            ),
            [Some(only), None] => format!("Volatility reverts in {only}."),
            _ => "This sample cannot be told from one of constant volatility, so it has no time scale.".to_owned(),
        };
        if fit.evidence == Evidence::Undecided && self.factors.len() < 3 {
            finding += " The sample cannot tell whether there is a second time scale.";
        }
        if self.factors.iter().any(|factor| factor.at_bound) {
            finding += " A factor stopped on a bound, so its time scale is only a limit.";
        }
        if self.fast_days.is_some() && fit.misfit_p_value < 0.01 {
            finding +=
                " The model fits poorly, so that only summarises a wider range of time scales.";
        }
        finding += &fit.count.finding(fit.misfit_p_value >= 0.01);
        let source = match fit.proxy {
            Proxy::Variances => "the variances",
            Proxy::Ranges => "each bar's high and low",
            Proxy::Returns => "the returns",
        };
        let gain = significant(fit.likelihood_ratio, 3);
        Section::of(TITLE, finding, self)
            .with_figure(self.spectrum_figure(fit))
            .with_notes(fit.count.notes())
            .with_note(format!("A second factor gains a likelihood ratio of {gain}; 9.2 is needed."))
            .with_note(format!("The fit reads volatility from {source}. ν is a factor's standard deviation in log volatility, and ρ its correlation with the price."))
    }

    fn recipe_section(&self, RecipeFit { curve, per_day, missing, .. }: &RecipeFit) -> Section {
        let panel = match curve {
            Curve::Variogram(fit) => {
                let lags = plots::drawn_places(fit.values().len() - 1);
                let days = || lags.iter().map(|lag| *lag as f64 / *per_day as f64);
                Panel::new(Axis::linear("lag (trading days)"), Axis::linear("variogram"))
                    .series(Series::line(
                        "measured",
                        days(),
                        lags.iter().map(|lag| fit.values()[*lag]),
                    ))
                    .series(Series::curve("fit", days(), |lag| fit.at(lag)).dashed())
            }
            Curve::Lorentzian(fit) => {
                let (frequencies, power) =
                    (&fit.spectrum().frequencies()[1..], &fit.spectrum().power()[1..]);
                let shown = || frequencies.iter().copied().take_while(|f| *f <= 4.0);
                Panel::new(Axis::log(FREQUENCY), Axis::log("power"))
                    .series(Series::points("measured", shown(), power.iter().copied()))
                    .series(Series::curve("Lorentzian", shown().take_while(|f| *f < 2.0), |f| {
                        fit.at(f)
                    }))
            }
        };
        let days = self.fast_days.map(|days| self.span(days)).unwrap_or_default();
        let finding = format!(
            "By the recipe of Fouque, Papanicolaou, Sircar and Sølna, volatility reverts in {days}."
        );
        let caption = "The logarithm of the size of each return, after a 10-point running median.";
        Section::of(TITLE, finding, self)
            .with_figure(Figure::new("The fit of one time scale").caption(caption).panel(panel))
            .with_note("This method fits one factor, so there is no slow one.")
            .with_notes((*missing > 0).then(|| format!(
                "Most days lack part of the session, so all are kept, and their {missing} missing returns are cut out as the nights are."
            )))
    }
}
