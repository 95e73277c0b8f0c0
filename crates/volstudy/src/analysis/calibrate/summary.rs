//! The calibrations as numbers and words.

use rayon::prelude::*;
use serde_json::{Value, json};
use volnum::{Estimate, stats};
use volplot::significant;
use volprice::{Calibration, ImpliedChain, PriceErrors};

use super::{Calibrations, SkewModel};
use crate::analysis::{quotes, with_settings};
use crate::{Cell, Section, Table, words};

type Parameter = (&'static str, fn(&Calibration) -> Option<Estimate>);

/// The fast factor's five parameters, then the slow factor's four.
const PARAMETERS: [Parameter; 9] = [
    ("a", |fit| Some(fit.a())),
    ("b", |fit| Some(fit.b())),
    ("sigma_star", |fit| Some(fit.sigma_star())),
    ("v2", |fit| Some(fit.v2())),
    ("v3", |fit| Some(fit.v3())),
    ("v0", Calibration::v0),
    ("v1", Calibration::v1),
    ("a_delta", Calibration::a_delta),
    ("b_delta", Calibration::b_delta),
];

impl Calibrations<'_> {
    /// Each date's parameters and status, with the figures of the last fitted date and, for
    /// several dates, of the history.
    pub fn section(&self) -> Section {
        let settings = self.settings;
        let multiscale = settings.model == SkewModel::Multiscale;
        let parameters = &PARAMETERS[..if multiscale { 9 } else { 5 }];
        let names = parameters.iter().map(|(name, _)| *name);
        let mut table = Table::new(
            "Parameters by date",
            ["date"].into_iter().chain(names).chain([
                "rmse",
                "used",
                "excluded",
                "status",
                "price_rmse",
                "negative_prices",
            ]),
        );
        let mut dates = Vec::new();
        let fits = self.days.par_iter().zip(&self.fits);
        let errors: Vec<_> =
            fits.map(|(day, fit)| Some(fit.as_ref().ok()?.price_errors(day))).collect();
        for ((day, fit), errors) in self.dates().zip(&errors) {
            let (status, fit) = (fit.map_or_else(volprice::Error::status, |_| "ok"), fit.ok());
            let (used, rmse) = (day.used().count(), fit.map(Calibration::rmse));
            let excluded = day.quotes().len() - used;
            let estimates = || parameters.iter().map(|(name, of)| (*name, fit.and_then(of)));
            let mut entry = json!({"date": day.date(), "status": status, "spot": day.spot()});
            estimates().for_each(|(name, estimate)| {
                entry[name] = json!(estimate.map(|estimate| estimate.value()))
            });
            (entry["rmse"], entry["used"], entry["excluded"]) =
                (json!(rmse), json!(used), json!(excluded));
            entry["estimates"] =
                estimates().map(|(name, estimate)| (name, json!(estimate))).collect::<Value>();
            entry["statuses"] = quotes::counts_json(&day.counts());
            entry["price_rmse"] = json!(errors.map(|errors| errors.corrected_rmse));
            entry["fitted_price_rmse"] = json!(errors.map(|errors| errors.fitted_rmse));
            entry["corrected_volatility_rmse"] =
                json!(errors.map(|errors| errors.corrected_volatility_rmse));
            entry["negative_prices"] = json!(errors.map(|errors| errors.negative));
            dates.push(entry);
            let cells = estimates().map(|(name, estimate)| {
                if matches!(name, "b" | "sigma_star") {
                    Cell::percent(estimate)
                } else {
                    estimate.into()
                }
            });
            table.push([day.date().into()].into_iter().chain(cells).chain([
                Cell::percent(rmse),
                used.into(),
                excluded.into(),
                status.into(),
                errors.map(|errors| errors.corrected_rmse).into(),
                errors.map_or(Cell::Missing, |errors| errors.negative.into()),
            ]));
        }

        let surface =
            if multiscale { "(a + a_delta τ) LMMR + b + b_delta τ" } else { "a LMMR + b" };
        let level = settings.vol.map_or("σ*".to_owned(), |sigma| {
            format!("the historical volatility of {}", words::percent(sigma))
        });
        let negative: usize = errors.iter().flatten().map(|errors| errors.negative).sum();
        let section = Section::new("Calibration to option prices", self.finding(&errors), json!({"dates": dates}))
            .with_table(table)
            .with_note(format!("Implied volatility is fitted by {surface}, with LMMR = ln(K/S)/τ. Each V is given at {level}."))
            .with_note("A standard error treats each expiry as one piece of evidence. It does not cover a surface of the wrong shape: see the rmse.")
            .with_note("The rmse is that of the fitted implied volatility. The price rmse is that of the corrected price, which `volkit price` gives, in the currency of the quotes.")
            .with_warnings(self.warnings())
            .with_warnings((negative > 0).then(|| format!(
                "the corrected price is negative for {} that the fit used: the first-order formula fails far from the money, where `fitted_price` is the safer one",
                words::count(negative, "quote")
            )));
        let section = self
            .surface_figure()
            .into_iter()
            .chain(self.history_figure())
            .fold(section, Section::with_figure);
        with_settings(quotes::with_account(section, self.chains, &self.days), &settings)
    }

    /// How many quotes have each status, over all dates.
    pub fn status_table(&self) -> Table {
        quotes::status_table(&quotes::counts(&self.days))
    }

    fn mean_rmse(&self) -> f64 {
        stats::mean(&self.fitted().map(|(_, fit)| fit.rmse()).collect::<Vec<_>>())
    }

    fn finding(&self, errors: &[Option<PriceErrors>]) -> String {
        let Some(((_, fit), errors)) = self.fitted().zip(errors.iter().flatten()).last() else {
            return "No date has a fit: see each one's status.".to_owned();
        };
        let points = |rmse: f64| significant(100.0 * rmse, 2);
        let mut finding = format!(
            "{} skew's slope a is {} and σ* is {}. The fitted implied volatility misses {} by {} volatility points, or by {} in price (root mean squares). The corrected prices miss them by {} in price, and by {} points where they imply a volatility{}.",
            fit.date().map_or("The".to_owned(), |date| format!("On {date} the")),
            words::with_interval(fit.a()),
            words::percent_with_interval(fit.sigma_star()),
            words::count(fit.used(), "quote"),
            points(fit.rmse()),
            significant(errors.fitted_rmse, 3),
            significant(errors.corrected_rmse, 3),
            points(errors.corrected_volatility_rmse),
            if errors.negative > 0 {
                format!("; {} of those prices are negative", errors.negative)
            } else {
                String::new()
            },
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

    fn warnings(&self) -> Vec<String> {
        let on = |day: &ImpliedChain| day.date().unwrap_or("the chain").to_owned();
        let mut failures = self.dates().filter_map(|(day, fit)| {
            fit.err().map(|error| format!("{} has no fit: {error}", on(day)))
        });
        let mut warnings: Vec<String> = failures.by_ref().take(5).collect();
        warnings.extend(
            Some(failures.count())
                .filter(|more| *more > 0)
                .map(|more| format!("{more} more dates have no fit: see their status")),
        );
        let thin = self.fitted().filter(|(_, fit)| !fit.errors_by_expiry()).count();
        if thin > 0 {
            let dates = words::count(thin, "date");
            warnings.push(format!("on {dates} there are too few expiries to measure what an expiry's quotes share, so the standard errors may be several times too small"));
        }
        if self.settings.model == SkewModel::Fast && self.mean_rmse() > 0.015 {
            warnings.push("one line fits these expiries poorly; --model multiscale lets the skew change with the expiry".to_owned());
        }
        if self.settings.model == SkewModel::Fast {
            let slow = self
                .fitted()
                .par_bridge()
                .filter(|(day, fit)| self.calibrator.finds_slow_factor(day, fit))
                .count();
            // One date in ten shows one by chance.
            if 4 * slow > self.days.len() {
                warnings.push(format!("on {} the quotes show a slow factor that this fit lacks, so σ* and V3 are biased by more than their intervals allow; --model multiscale fits it", words::count(slow, "date")));
            }
        }
        let is_far = |sigma: f64| {
            self.fitted().any(|(_, fit)| (sigma / fit.sigma_star().value() - 1.0).abs() > 0.2)
        };
        if self.settings.vol.is_some_and(is_far) {
            warnings.push("the historical volatility is over 20% away from σ*, where the paper's form prices badly; without --vol the reduced form is used".to_owned());
        }
        warnings
    }
}
