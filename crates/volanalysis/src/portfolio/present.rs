use volplot::{Axis, Figure, Panel, Series};

use super::{Contribution, PortfolioForecast, PortfolioResult, WorstDay};
use crate::WarningKind::{Setting, Unavailable};
use crate::{Cell, Error, Present, Section, Table, Warning, losses, words};

/// The figure shows so many of the largest parts.
const DRAWN: usize = 8;

impl Present for PortfolioResult {
    fn warnings(&self) -> Vec<Warning> {
        match self {
            Self::Forecast(forecast) => forecast.warnings(),
            Self::Backtest(ranking) => ranking.warnings(),
        }
    }

    fn present(&self) -> Result<Section, Error> {
        match self {
            Self::Forecast(forecast) => Ok(forecast.section()),
            Self::Backtest(ranking) => ranking.present(),
        }
    }
}

impl PortfolioForecast {
    fn warnings(&self) -> Vec<Warning> {
        let unknown = self.unknown.iter().map(|(days, level)| {
            format!(
                "no value at risk over {} at {}, since the history is too short to expect a breach",
                words::count(*days, "day"),
                losses::level(*level)
            )
        });
        let is_whole =
            [self.net_exposure, self.gross_exposure].iter().any(|sum| (sum - 1.0).abs() < 0.01);
        let sum = words::number(self.net_exposure);
        let advice = if self.gross_exposure > 10.0 {
            "; if they are in per cent or in money, divide them by the whole"
        } else {
            ""
        };
        [
            self.fit.warnings(),
            Setting.when(!is_whole, format!("the weights add up to {sum}, and are used as they are, with the rest lent or borrowed at no risk{advice}")),
            Unavailable.of(unknown),
        ]
        .concat()
    }

    /// The contributions, the largest in size first.
    fn ranked(&self) -> Vec<&Contribution> {
        let mut ranked: Vec<&Contribution> = self.contributions.iter().collect();
        ranked.sort_by(|a, b| b.share.abs().total_cmp(&a.share.abs()));
        ranked
    }

    fn finding(&self) -> String {
        let assets = words::count(self.contributions.len(), "asset");
        let held = if self.has_weights {
            format!("the portfolio of {assets}")
        } else {
            format!("a portfolio of {assets} in equal weights")
        };
        let largest = self.ranked()[0];
        let loss = self.risk.iter().max_by(|a, b| a.days.cmp(&b.days).then(a.level.total_cmp(&b.level))).map(|loss| {
            format!(
                " If that forecast is right, its {} value at risk over {} is {} of its value, and the mean loss beyond that is {}.",
                losses::level(loss.level),
                words::count(loss.days, "day"),
                loss.long.value_at_risk.estimate().map_or_else(|| words::percent(loss.long.value_at_risk.value()), words::percent_with_interval),
                words::percent(loss.long.expected_shortfall.value())
            )
        });
        format!(
            "For {}, {held} has a forecast volatility of {} a year, of which {} makes {}.{}",
            self.fit.span(),
            words::percent(self.volatility),
            largest.symbol,
            words::percent(largest.share),
            loss.unwrap_or_default()
        )
    }

    fn section(&self) -> Section {
        let part = |each: &Contribution| {
            [each.symbol().into()]
                .into_iter()
                .chain([each.weight, each.volatility, each.share].map(Cell::percent))
        };
        let parts = Table::new(
            "Contributions to the volatility",
            ["symbol", "weight", "volatility", "share"],
        )
        .named("contributions");
        let day = |day: &WorstDay| {
            let cells = [
                day.date.into(),
                Cell::percent(day.loss),
                day.worst_asset().into(),
                Cell::percent(day.covered),
            ];
            cells.into_iter().chain(day.amount.map(Cell::from))
        };
        let amount = self.worst_days.first().and_then(|day| day.amount).map(|_| "amount");
        let days = Table::new(
            "The worst past days for these weights",
            ["date", "loss", "worst_asset", "covered"].into_iter().chain(amount),
        );
        let unit = if self.is_long { "in log value" } else { "as shares of the value" };
        let titles = [
            &format!("Losses {unit}"),
            "Losses as shares of the value, for the portfolio (long) and its opposite (short)",
        ];
        let mut tables = losses::tables(&self.risk, "day", titles).into_iter();
        let (in_logs, of_sides) = (tables.next(), tables.next());
        let section = Section::of("Portfolio risk", self.finding(), self)
            .with_table(parts.with_rows(self.ranked().into_iter().map(part)))
            .with_tables(in_logs.map(|table| table.printed(false)))
            .with_tables(of_sides)
            .with_table(days.named("worst_days").with_dates(&["date"]).with_rows(self.worst_days.iter().map(day)))
            .with_figure(self.figure())
            .with_note(format!(
                "The losses use filtered historical simulation: each past return of the portfolio is divided by the volatility that the {} model forecast for it, then multiplied by today's. The weights are restored every day.",
                self.fit.model
            ))
            .with_note("Covered is the share of the positions that had a return on a past day. The others count as unchanged.");
        self.fit.framed(section)
    }

    fn figure(&self) -> Figure {
        let ranked = self.ranked();
        let shown = &ranked[..ranked.len().min(DRAWN)];
        let places = || (0..shown.len()).map(|place| place as f64);
        let names =
            shown.iter().map(|each| each.symbol.chars().take(48 / shown.len()).collect::<String>());
        let panel = Panel::new(
            Axis::categories("asset", names),
            Axis::linear("share of the portfolio (%)"),
        )
        .series(Series::bars(
            "of its volatility",
            places(),
            shown.iter().map(|each| 100.0 * each.share),
        ))
        .series(Series::points(
            "of its gross exposure",
            places(),
            shown.iter().map(|each| 100.0 * each.weight / self.gross_exposure),
        ));
        let rest: f64 = ranked[shown.len()..].iter().map(|each| each.share).sum();
        let others =
            format!(" The other {} make {}.", ranked.len() - shown.len(), words::percent(rest));
        let caption = "A bar above its dot is an asset that brings more than its share of the risk, and a bar below zero is a hedge.".to_owned();
        Figure::new("Contributions to the volatility")
            .caption(if ranked.len() > DRAWN { caption + &others } else { caption })
            .panel(panel)
    }
}
