use volplot::{Axis, Figure, Panel, Series, significant};

use super::{CovarianceScore, RiskRanking};
use crate::WarningKind::{Fit, LeftOut, Unavailable};
use crate::assets::period_note;
use crate::backtest::{SET_LEVEL, risk_table};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

impl Present for RiskRanking {
    fn warnings(&self) -> Vec<Warning> {
        let doubted = self.models.iter().filter(|model| model.doubtful_fits > 0).map(|model| {
            let CovarianceScore { model, doubtful_fits, fits, .. } = model;
            format!("{model}: in {doubtful_fits} of {fits} fits some part did not converge, stopped on a bound or was not stationary")
        });
        let untested = self.risk.first().map_or(0, |test| self.forecasts - test.days);
        [
            self.flaws.clone(),
            Fit.of(doubted),
            LeftOut.when(self.unscored > 0, format!("left out {} on which no asset of the portfolio has both a forecast and a return", words::count(self.unscored, "day"))),
            LeftOut.when(untested > 0, format!("value at risk is not tested on the first {}, before which there are too few to expect a breach", words::count(untested, "day"))),
            Unavailable.when(self.risk.is_empty(), "value at risk is not tested, since there are too few days to expect one breach"),
            Unavailable.when(self.risk.iter().any(|test| test.shortfall_ratio.is_none()), "expected shortfall is not tested where there are under three breaches"),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let row = |score: &CovarianceScore| {
            [
                score.model().into(),
                score.log_loss.into(),
                Cell::percent(score.least_variance),
                score.qlike.into(),
                score.gap.into(),
                score.dm_p_value.into(),
                score.mcs_p_value.into(),
            ]
        };
        let columns = ["model", "log_loss", "least_variance", "qlike", "gap", "dm_p", "mcs_p"];
        let table =
            Table::new(format!("The models by their {}", self.loss()), columns).named("models");
        Ok(Section::of("Backtest of covariance", self.finding(), self)
            .with_used("window", self.window)
            .with_table(table.with_rows(self.models.iter().map(row)))
            .with_tables((!self.risk.is_empty()).then(|| risk_table(&self.risk, self.level, "day", &format!(", for {}", self.portfolio()))))
            .with_figures((self.models.len() > 1).then(|| self.figure()))
            .with_note(format!(
                "Each day is forecast from the days before it, and each fit is renewed every 250. Log loss judges the whole matrix, least variance is the volatility of the portfolio that a model takes for the safest, and QLIKE judges the variance of {}. Lower is better in each.",
                self.portfolio()
            ))
            .with_note(format!("The gap is a model's {} less the best one's, with Diebold and Mariano's p-value. The models whose mcs p is at least {SET_LEVEL} form the 90% model confidence set.", self.loss()))
            .with_convention(self.year)
            .with_notes(period_note(self.year)))
    }
}

impl RiskRanking {
    fn loss(&self) -> &'static str {
        if self.ranked_by == "qlike" { "QLIKE" } else { "log loss" }
    }

    fn portfolio(&self) -> &'static str {
        if self.has_weights { "the given weights" } else { "equal weights" }
    }

    fn finding(&self) -> String {
        let (best, loss) = (&self.models[0], self.loss());
        let tied: Vec<&str> = self.models[1..]
            .iter()
            .filter(|model| model.mcs_p_value >= SET_LEVEL)
            .map(CovarianceScore::model)
            .collect();
        let standing = match (self.models.len(), &tied[..]) {
            (1, _) => {
                format!("has a {loss} of {}", words::number(volnum::stats::mean(&best.losses)))
            }
            (_, []) => {
                format!("has the least {loss}, and is alone in the 90% model confidence set")
            }
            _ => format!(
                "has the least {loss}, but these days cannot tell it from {}",
                tied.join(" or ")
            ),
        };
        let breaches = self.risk.first().map(|test| {
            let verdict = if test.kupiec_p_value < 0.05 { "fails" } else { "passes" };
            let clusters = if test.independence_p_value < 0.05 { " The breaches come in clusters." } else { "" };
            format!(
                " Its {} value at risk for {} was breached on {}% of days, which {verdict} Kupiec's test (p = {}).{clusters}",
                crate::losses::level(self.level),
                self.portfolio(),
                significant(100.0 * test.breaches as f64 / test.days as f64, 3),
                significant(test.kupiec_p_value, 2)
            )
        });
        format!(
            "Over {} days from {} to {}, {} {standing}.{}",
            self.forecasts,
            self.first,
            self.last,
            best.model,
            breaches.unwrap_or_default()
        )
    }

    fn figure(&self) -> Figure {
        let best = &self.models[0];
        let line = |model: &CovarianceScore| {
            let gaps = model.losses.iter().zip(&best.losses).scan(0.0, |sum, (own, least)| {
                *sum += own - least;
                Some(*sum)
            });
            Series::line(model.model(), plots::day_numbers(&self.dates), gaps)
        };
        let panel = Panel::new(
            Axis::dates(),
            Axis::linear(format!("summed {} over {}'s", self.loss(), best.model)),
        )
        .all_series(self.models[1..].iter().map(line))
        .horizontal("", 0.0);
        let caption = format!(
            "A line rises while its model does worse than {}. A step shows a lead that comes from a few days.",
            best.model
        );
        Figure::new("Where the lead comes from").caption(caption).panel(panel)
    }
}
