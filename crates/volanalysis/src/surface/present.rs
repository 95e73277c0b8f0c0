use volplot::significant;

use super::tables::PRINTED_ROWS;
use super::{DateSurface, Surfaces};
use crate::WarningKind::{Data, Fit, Setting, Unavailable};
use crate::{Error, Present, Section, Warning, quotes, words};

/// The share inside the spread under which a date is named.
const POOR: f64 = 0.95;

fn name(date: &DateSurface) -> &str {
    date.date.as_deref().unwrap_or("the chain")
}

/// A share in per cent, which is 100% only if it is all.
fn share(fraction: f64) -> String {
    format!("{}%", words::exact((1e4 * fraction + 1e-9).floor() / 100.0))
}

impl Surfaces<'_> {
    fn fitted(&self) -> impl Iterator<Item = &DateSurface> + Clone {
        self.dates.iter().filter(|date| date.surface.is_ok())
    }

    fn worst(&self) -> Option<(&DateSurface, f64)> {
        self.fitted()
            .filter_map(|date| Some((date, date.inside_spread?)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn finding(&self) -> String {
        let Some((last, ..)) = self.last_fitted() else {
            return "No date has a surface: see each one's status.".to_owned();
        };
        let points = |rmse: f64| significant(100.0 * rmse, 2);
        let inside = |fraction: f64| match fraction.is_finite() {
            true => format!("prices {} of them inside their spreads, and ", share(fraction)),
            false => String::new(),
        };
        let mut finding = format!(
            "{} surface is fitted to {}. It {}misses their mids by {} volatility points (root mean square).",
            last.date.as_ref().map_or("The".to_owned(), |date| format!("On {date} the")),
            words::count(last.used, "quote"),
            inside(last.inside_spread.unwrap_or(f64::NAN)),
            points(last.rmse.unwrap_or(f64::NAN)),
        );
        finding
            .extend(last.variance_index.map(|index| {
                format!(" The variance index is {}%.", significant(100.0 * index, 4))
            }));
        if self.fitted().count() > 1 {
            let used: usize = self.fitted().map(|date| date.used).sum();
            let pooled = |of: fn(&DateSurface) -> Option<f64>| {
                self.fitted()
                    .map(|date| date.used as f64 * of(date).unwrap_or(f64::NAN))
                    .sum::<f64>()
                    / used as f64
            };
            finding += &format!(
                " Over {} dates and {used} quotes, it {}misses by {} points.",
                self.fitted().count(),
                inside(pooled(|date| date.inside_spread)),
                points(pooled(|date| Some(date.rmse?.powi(2))).sqrt()),
            );
            if let Some((worst, least)) = self.worst().filter(|worst| worst.1 < 1.0) {
                finding +=
                    &format!(" The worst date is {}, with {} inside.", name(worst), share(least));
            }
        }
        finding
    }
}

impl Present for Surfaces<'_> {
    fn warnings(&self) -> Vec<Warning> {
        let dates = |test: &dyn Fn(&DateSurface) -> bool| {
            let first = self.fitted().find(|date| test(date))?;
            Some(match self.fitted().filter(|date| test(date)).count() {
                1 => name(first).to_owned(),
                count => format!("{count} dates (the first is {})", name(first)),
            })
        };
        let arbitrage: usize = self.dates.iter().map(|date| date.arbitrage.len()).sum();
        let is_poor = |date: &DateSurface| date.inside_spread.is_some_and(|inside| inside < POOR);
        // No rate moves the forward by this much within a month.
        let is_stale = |date: &DateSurface| {
            let nearest = date.expiries.first().filter(|expiry| expiry.years < 0.1).zip(date.spot);
            nearest.is_some_and(|(expiry, spot)| {
                (expiry.forward / spot).ln().abs() > 0.003 + 0.05 * expiry.years
            })
        };
        [
            quotes::failure_warnings(self.days.iter().zip(&self.dates).map(|(day, date)| (day, date.surface().err()))),
            Fit.of(dates(&is_poor).map(|dates| format!("for {dates}, under 95% of the used quotes are priced inside their spreads: they may be stale, or not of one moment; --table quotes lists them"))),
            Data.when(arbitrage > 0, format!("arbitrage is possible at the bid or ask of {}, which the surface cannot follow; --table arbitrage lists them", words::count(arbitrage, "quote"))),
            Data.of(dates(&is_stale).map(|dates| format!("for {dates}, the nearest forward is far from the spot, which may be of another moment than the quotes; prices follow the forwards, but theta and early exercise depend on the spot"))),
            Setting.of(dates(&|date| date.is_short).map(|dates| format!("for {dates}, too few quotes have three weeks to expiry, so the shorter ones are used"))),
            Unavailable.of(dates(&|date| date.variance_index.is_none()).map(|dates| format!("for {dates}, there is no variance index: it needs expiries on both sides of 30 days"))),
            Unavailable.of(dates(&|date| date.inside_spread.is_none()).map(|dates| format!("for {dates}, the prices have no spreads, so there is no share inside them"))),
            quotes::exercise_warning(&self.settings.filter, &self.days),
            quotes::warnings(self.chains, &self.days),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let tables = self.tables();
        let is_long = !tables[0].is_printed();
        let section = Section::of("Volatility surface", self.finding(), self)
            .with_setting("american", self.days.iter().any(|day| day.is_american()))
            .with_tables(tables)
            .with_figures(self.surface_figure().into_iter().chain(self.history_figure()))
            .with_notes(is_long.then(|| format!("The table has over {PRINTED_ROWS} rows, which are too many to print; --format csv lists them all.")))
            .with_note("The surface allows no arbitrage at any strike or expiry. Guides are the sound quotes that are not used, at short expiries, in far wings or with wide spreads. They shape it with a tenth of the weight.")
            .with_note("The variance index is Cboe's, over 30 days. The risk reversal and the butterfly are at a forward delta of 0.25, and a variance swap's rate is given as a volatility. None has an error bar: each is as uncertain as the spreads of its quotes.");
        Ok(quotes::with_account(section, &self.days))
    }
}
