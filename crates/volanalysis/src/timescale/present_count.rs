//! The comparison of models, in words, tables and a figure.

use volplot::{Axis, Figure, Panel, Series, significant};
use volspec::Structure;

use super::present::FREQUENCY;
use super::{LikelihoodFit, NearScale, Reversion, ScaleCount};
use crate::{Table, words};

impl ScaleCount {
    /// What the comparison with a power law shows. Factors that do not fit are not called distinct.
    pub(super) fn finding(&self, fits: bool) -> String {
        let structure = match self.structure {
            Structure::Distinct if fits => {
                " The scales are distinct: they fit better than a continuum."
            }
            Structure::Continuum => {
                " A continuum of scales fits better, so that is only a summary of it."
            }
            Structure::Undecided => {
                " A continuum of scales fits about as well, so no scale need be distinct."
            }
            _ => "",
        };
        structure.to_owned() + &self.near.as_ref().map(NearScale::finding).unwrap_or_default()
    }

    pub(super) fn table(&self) -> Table {
        let best = self.models.iter().map(|fit| fit.aic).fold(f64::INFINITY, f64::min);
        let rows = self.models.iter().map(|fit| {
            [
                fit.model.into(),
                (fit.aic - best).into(),
                fit.misfit_p_value.into(),
                fit.converged.into(),
            ]
        });
        Table::new(
            "How well each model fits",
            ["model", "aic_over_best", "misfit_p_value", "converged"],
        )
        .named("models")
        .with_flags(&["converged"])
        .with_rows(rows)
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let bound = if self.power_law_at_bound {
            " It stopped on a bound, so these are only limits."
        } else {
            ""
        };
        let power_law = self.power_law_hurst.zip(self.power_law_days).map(|(hurst, days)| {
            let [hurst, days] = [hurst, days].map(words::with_interval);
            format!("The power law has H = {hurst}, and reaches to {days} trading days.{bound}")
        });
        let near = self.near.as_ref().map(|near| {
            format!(
                "Beyond the continuum, the variance of log volatility at {} days is {}. In {} of simulated continua, a fit of three factors puts one within a factor of two of that scale.",
                words::number(near.days),
                words::with_interval(near.variance),
                words::percent(near.look_alikes),
            )
        });
        power_law.into_iter().chain(near)
    }
}

impl NearScale {
    fn finding(&self) -> String {
        let (days, chance) = (words::number(self.days), significant(self.p_value, 2));
        let answer = if self.p_value <= 0.05 { "A" } else { "No" };
        format!(" {answer} scale near {days} days stands out from a continuum (p = {chance}).")
    }
}

impl Reversion {
    /// The factors, where they are more than the fast and the slow one.
    pub(super) fn further_factors(&self) -> Option<Table> {
        let rows = self.factors.iter().zip(1_usize..).map(|(factor, number)| {
            [number.into(), factor.days.into(), factor.nu.into(), factor.at_bound.into()]
        });
        let table = Table::new("All the factors", ["factor", "days", "nu", "at_bound"]);
        (self.factors.len() > 2)
            .then(|| table.named("factors").with_flags(&["at_bound"]).with_rows(rows))
    }

    pub(super) fn spectrum_figure(&self, fit: &LikelihoodFit) -> Figure {
        let frequencies = || fit.scales.frequencies().iter().map(|f| f / self.row_days);
        let power = |values: &[f64]| values.iter().map(|p| p * self.row_days).collect::<Vec<_>>();
        let chosen = self.factors.len().max(1) - 1;
        let curves = fit.count.models.iter().enumerate().map(|(place, model)| {
            let name =
                format!("{}{}", model.model, if place == chosen { " (reported)" } else { "" });
            let curve = Series::line(name, frequencies(), power(&model.fitted_power));
            if place == chosen { curve } else { curve.dashed() }
        });
        let panel = Panel::new(Axis::log(FREQUENCY), Axis::log("power of log volatility"))
            .series(Series::points("periodogram", frequencies(), power(fit.scales.power())).grey())
            .all_series(curves);
        let caption = "The periodogram of log volatility, averaged in bands. Each factor makes one shoulder, a power law makes none, and the floor is the noise of measurement.";
        Figure::new("The spectrum of volatility, and its fits").caption(caption).panel(panel)
    }
}
