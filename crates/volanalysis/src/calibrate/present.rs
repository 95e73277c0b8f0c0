use volnum::stats;
use volplot::significant;

use super::compute::DateFit;
use super::{Calibrations, SkewModel};
use crate::WarningKind::{Coverage, Extrapolation, Fit, Setting};
use crate::{Cell, Error, Present, Section, Subject, Table, Warning, quotes, words};

impl Present for Calibrations<'_> {
    fn warnings(&self) -> Vec<Warning> {
        let thin = self.fitted().filter(|(_, fit)| !fit.errors_by_expiry()).count();
        let slow = self.rows.iter().filter(|row| row.lacks_slow_factor).count();
        let negative: usize = self.rows.iter().filter_map(|row| row.negative_prices).sum();
        let is_far = |sigma: f64| {
            self.fitted().any(|(_, fit)| (sigma / fit.sigma_star().value() - 1.0).abs() > 0.2)
        };
        [
            quotes::failure_warnings(self.dates().map(|(day, fit)| (day, fit.err()))),
            Coverage.when(thin > 0, format!("on {} there are too few expiries to measure what an expiry's quotes share, so the standard errors may be several times too small", words::count(thin, "date"))),
            Fit.when(self.settings.model == SkewModel::Fast && self.mean_rmse() > 0.015, "one line fits these expiries poorly; --model multiscale lets the skew change with the expiry"),
            // One date in ten shows a slow factor by chance.
            Coverage.when(4 * slow > self.days.len(), format!("on {} the quotes show a slow factor that this fit lacks, so σ* and V3 are biased by more than their intervals allow; --model multiscale fits it", words::count(slow, "date"))),
            Setting.when(self.settings.vol.is_some_and(is_far), "the historical volatility is over 20% away from σ*, where the paper's form prices badly; without --vol the reduced form is used"),
            Extrapolation.when(negative > 0, format!("the corrected price is negative for {} that the fit used: the first-order formula fails far from the money, where `fitted_price` is the safer one", words::count(negative, "quote"))),
            quotes::warnings(self.chains, &self.days),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        Ok(self.shown())
    }
}

impl Calibrations<'_> {
    /// Each date's parameters and status, with the figures of the last fitted date and, for
    /// several dates, of the history.
    pub fn section(&self) -> Section {
        self.chains.frame(self.shown().with_warnings(self.warnings()).with_settings(&self.settings))
    }

    fn shown(&self) -> Section {
        let settings = self.settings;
        let names = settings.parameters().iter().map(|(name, _)| *name);
        let rest = ["rmse", "used", "excluded", "status", "price_rmse", "negative_prices"];
        let row = |row: &DateFit| {
            let estimates = row.estimates.iter().map(|&(name, estimate)| match name {
                "b" | "sigma_star" => Cell::percent(estimate),
                _ => estimate.into(),
            });
            let rest = [
                Cell::percent(row.rmse),
                row.used.into(),
                row.excluded.into(),
                row.status.into(),
                row.price_rmse.into(),
                row.negative_prices.into(),
            ];
            [row.date.clone().into()].into_iter().chain(estimates).chain(rest).collect::<Vec<_>>()
        };
        let table = Table::new("Parameters by date", ["date"].into_iter().chain(names).chain(rest));
        let surface = match settings.model {
            SkewModel::Multiscale => "(a + a_delta τ) LMMR + b + b_delta τ",
            _ => "a LMMR + b",
        };
        let level = settings.vol.map_or("σ*".to_owned(), |sigma| {
            format!("the historical volatility of {}", words::percent(sigma))
        });
        let section = Section::of("Calibration to option prices", self.finding(), self)
            .with_table(table.with_dates(&["date"]).with_rows(self.rows.iter().map(row)))
            .with_figures(self.surface_figure().into_iter().chain(self.history_figure()))
            .with_note(format!("Implied volatility is fitted by {surface}, with LMMR = ln(K/S)/τ. Each V is given at {level}."))
            .with_note("A standard error treats each expiry as one piece of evidence. It does not cover a surface of the wrong shape: see the rmse.")
            .with_note("The rmse is that of the fitted implied volatility. The price rmse is that of the corrected price, which `volkit price` gives, in the currency of the quotes.");
        quotes::with_account(section, &self.days)
    }

    /// How many quotes have each status, over all dates.
    pub fn status_table(&self) -> Table {
        quotes::status_table(&quotes::counts(&self.days))
    }

    fn mean_rmse(&self) -> f64 {
        stats::mean(&self.fitted().map(|(_, fit)| fit.rmse()).collect::<Vec<_>>())
    }

    fn finding(&self) -> String {
        let Some((fit, row)) = self
            .fits
            .iter()
            .zip(&self.rows)
            .rev()
            .find_map(|(fit, row)| Some((fit.as_ref().ok()?, row)))
        else {
            return "No date has a fit: see each one's status.".to_owned();
        };
        let [fitted_rmse, corrected_rmse, volatility_rmse] =
            [row.fitted_price_rmse, row.price_rmse, row.corrected_volatility_rmse]
                .map(|rmse| rmse.unwrap_or(f64::NAN));
        let points = |rmse: f64| significant(100.0 * rmse, 2);
        let mut finding = format!(
            "{} skew's slope a is {} and σ* is {}. The fitted implied volatility misses {} by {} volatility points, or by {} in price (root mean squares). The corrected prices miss them by {} in price, and by {} points where they imply a volatility{}.",
            fit.date().map_or("The".to_owned(), |date| format!("On {date} the")),
            words::with_interval(fit.a()),
            words::percent_with_interval(fit.sigma_star()),
            words::count(fit.used(), "quote"),
            points(fit.rmse()),
            significant(fitted_rmse, 3),
            significant(corrected_rmse, 3),
            points(volatility_rmse),
            row.negative_prices
                .filter(|count| *count > 0)
                .map_or(String::new(), |count| format!("; {count} of those prices are negative")),
        );
        let slopes: Vec<f64> = self.fitted().map(|(_, fit)| fit.a().value()).collect();
        if slopes.len() > 1 {
            let [mean, spread] = [stats::mean(&slopes), stats::std_dev(&slopes)]
                .map(|number| significant(number, 2));
            finding += &format!(
                " Over {} dates, a averages {mean} with a deviation of {spread}, and the miss averages {} points.",
                slopes.len(),
                points(self.mean_rmse())
            );
        }
        finding
    }
}
