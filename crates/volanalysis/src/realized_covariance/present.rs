use volplot::{Axis, Figure, Panel, Series, significant};

use super::{PairCorrelation, RealizedCovariances};
use crate::WarningKind::{Coverage, Data, LeftOut, Unavailable};
use crate::assets::listed;
use crate::covariance::Matrices;
use crate::{Error, Present, Section, Table, Warning, words};

/// The figure shows so many of the strongest pairs, and a terminal lists so many.
const DRAWN_PAIRS: usize = 5;
const PRINTED_PAIRS: usize = 45;

impl Present for RealizedCovariances {
    fn warnings(&self) -> Vec<Warning> {
        let lost = self.symbols.iter().zip(&self.left_out).filter(|(_, days)| **days > 0);
        let lost: Vec<String> = lost.map(|(symbol, days)| format!("{symbol} ({days})")).collect();
        let is_alone = |asset: &usize| {
            self.correlation.row(*asset).iter().filter(|value| value.abs() > 0.03).count() == 1
        };
        let alone: Vec<&String> =
            (0..self.symbols.len()).filter(is_alone).map(|asset| &self.symbols[asset]).collect();
        [
            self.flaws.clone(),
            Data.when(!alone.is_empty(), format!("no correlation of {} reaches 0.03; stamps that name no time zone are taken to be on one clock, so check that they are", listed(&alone))),
            LeftOut.when(!lost.is_empty(), format!("left out the days on which the assets do not share 10 returns: {}", listed(&lost))),
            Data.when(self.mixes_clocks, "only some of the stamps name their time zone, and the others are taken as UTC; if they are not, correlations read far too low"),
            Coverage.when(
                self.common_hours < 0.75 * self.longest_session,
                format!("the assets trade together for {} hours a day, and some for {}; their volatilities here leave out the rest", significant(self.common_hours, 2), significant(self.longest_session, 2)),
            ),
            Unavailable.when(self.days < 10, "the correlations have no errors, which need 10 days"),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { symbols, covariance, correlation, volatilities, pairs, .. } = self;
        let matrices = Matrices { symbols, covariance, correlation, volatilities };
        let strongest = match &pairs[..] {
            [_] => "With its interval, that".to_owned(),
            _ => {
                format!("The strongest correlation, of {} and {},", pairs[0].first, pairs[0].second)
            }
        };
        let finding = format!(
            "Over {} from {} to {}, in the {} hours a day that all of them trade, {}. {strongest} is {}.",
            words::count(self.days, "day"),
            self.first,
            self.last,
            significant(self.common_hours, 2),
            matrices.summary(),
            pairs[0].correlation.in_words(words::with_interval)
        );
        let row = |pair: &PairCorrelation| {
            [pair.first.as_str().into(), pair.second.as_str().into(), pair.correlation.into()]
        };
        let table = Table::new("Each pair's correlation", ["first", "second", "correlation"])
            .named("pairs");
        let sessions: Vec<String> = symbols
            .iter()
            .zip(&self.sessions)
            .map(|(symbol, hours)| format!("{symbol} {hours}"))
            .collect();
        Ok(matrices
            .added_to(Section::of("Realized covariance", finding, self))
            .with_table(table.with_rows(pairs.iter().map(row)).printed(pairs.len() <= PRINTED_PAIRS))
            .with_figures((self.signature.len() > 1).then(|| self.epps_figure()))
            .with_note(format!(
                "The multivariate realized kernel is taken over a mean of {} returns a day, between the times by which every asset has a new price. It leaves out the night.",
                self.returns_a_day.round()
            ))
            .with_note(format!("Sessions: {}.", listed(&sessions)))
            .with_convention(self.year))
    }
}

impl RealizedCovariances {
    fn epps_figure(&self) -> Figure {
        let minutes = || self.signature.iter().map(|each| each.minutes);
        let lines = |(number, pair): (usize, &PairCorrelation)| {
            let plain = self.signature.iter().map(|each| each.correlation[pair.places]);
            [
                Series::line(format!("{} and {}", pair.first, pair.second), minutes(), plain)
                    .colour(number),
                Series::curve("", minutes(), |_| pair.correlation.value()).dashed().colour(number),
            ]
        };
        let panel =
            Panel::new(Axis::log("sampling interval (minutes)"), Axis::linear("correlation"))
                .title("Correlation against the sampling interval")
                .all_series(self.pairs.iter().take(DRAWN_PAIRS).enumerate().flat_map(lines));
        let caption = "Solid lines are the plain correlations of the strongest pairs, which noise and unequal trading times pull toward zero at short intervals (the Epps effect). Dashed lines are the realized kernel's.";
        Figure::new("The Epps effect").caption(caption).panel(panel)
    }
}
