use std::collections::HashMap;

use jiff::civil::Date;
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, Series, significant};
use volprice::{Fitted, ImpliedChain, ImpliedQuote};

use super::ModelFits;
use super::compute::DateFit;
use crate::WarningKind::{Coverage, Fit};
use crate::calibrate::SkewModel;
use crate::quotes::{self, STRIKE, VOLATILITY};
use crate::{Cell, Error, PointEstimate, Present, Section, Subject, Table, Warning, plots, words};

impl DateFit {
    fn parameter(&self, name: &str) -> Option<PointEstimate> {
        self.parameters.iter().find(|(own, _)| *own == name)?.1
    }

    /// Whether a time scale's interval spans more than a factor of ten.
    fn is_loose(&self, name: &str) -> bool {
        self.parameter(name)
            .and_then(|days| days.estimate())
            .is_some_and(|days| days.high() > 10.0 * days.low())
    }
}

impl Present for ModelFits<'_> {
    fn warnings(&self) -> Vec<Warning> {
        let dates = |test: &dyn Fn(&DateFit) -> bool| {
            let count = self.rows.iter().filter(|row| test(row)).count();
            (count > 0).then(|| words::count(count, "date"))
        };
        let loose = ["fast", "slow"].map(|factor| {
            let dates = dates(&|row| row.is_loose(&format!("{factor}_days")))?;
            Some(format!("on {dates} the quotes hardly fix the {factor} time scale: its interval spans over a factor of ten"))
        });
        [
            quotes::failure_warnings(self.dates().map(|(day, fit)| (day, fit.err()))),
            Fit.of(dates(&|row| row.converged == Some(false)).map(|dates| format!("on {dates} the search did not converge, so the parameters may not be the best"))),
            Fit.of(dates(&|row| row.at_bound == Some(true)).map(|dates| format!("on {dates} the fit stopped on a bound, such as a fast time scale of 1 day or a joint correlation of 0.99; a parameter that a bound holds has no interval, and the others' intervals take it as known"))),
            Coverage.of(dates(&|row| matches!(&row.fit, Ok(Fitted::TwoFactor(fit)) if fit.is_too_fast())).map(|dates| format!("on {dates} the fast time scale is under a quarter of the shortest expiry, where it trades off against fast_nu, and their intervals may be too narrow; only shorter options can tell them apart"))),
            Coverage.of(loose.into_iter().flatten()),
            quotes::exercise_warning(&self.settings.filter, &self.days),
            quotes::warnings(self.chains, &self.days),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        Ok(self.shown())
    }
}

impl ModelFits<'_> {
    /// Each date's parameters and status, with the figures of the last fitted date and of the history.
    pub fn section(&self) -> Section {
        self.chains.frame(self.shown().with_warnings(self.warnings()).with_settings(&self.settings))
    }

    fn is_two_factor(&self) -> bool {
        self.settings.model == SkewModel::TwoFactor
    }

    fn shown(&self) -> Section {
        let rest = ["rmse", "used", "excluded", "status", "converged", "at_bound"];
        let rest = &rest[..if self.is_two_factor() { 6 } else { 4 }];
        let row = |row: &DateFit| {
            let ends = [
                Cell::percent(row.rmse),
                row.used.into(),
                row.excluded.into(),
                row.status.into(),
                row.converged.into(),
                row.at_bound.into(),
            ];
            let parameters = row.parameters.iter().map(|(_, value)| Cell::from(*value));
            [row.date.clone().into()]
                .into_iter()
                .chain(parameters)
                .chain(ends.into_iter().take(rest.len()))
                .collect::<Vec<_>>()
        };
        let table = Table::new(
            "Parameters by date",
            ["date"].iter().chain(self.settings.names()).chain(rest).copied(),
        );
        let mut section = Section::of("Calibration to option prices", self.finding(), self)
            .with_table(
                table
                    .with_dates(&["date"])
                    .with_flags(&["converged", "at_bound"])
                    .with_rows(self.rows.iter().map(row)),
            )
            .with_figures(self.smile_figure().into_iter().chain(self.history_figure()));
        if self.is_two_factor() {
            section = section
                .with_setting("seed", self.settings.seed)
                .with_note("Log volatility has two Ornstein–Uhlenbeck factors around a curve of forward variance. Each has a time scale in calendar days, a deviation nu, and a correlation rho with the price. Unless --min-expiry is given, expiries from two days guide the fit with a quarter of the weight. The rmse is that of the used quotes, on fresh paths.");
        } else {
            section = section.with_note("With d = ln(K/F), implied volatility is fitted by (k/τ + l + mτ + nτ²) + (d/τ)(p + qτ + sτ²) + (d/τ)²(u + vτ + wτ²). It describes the quoted range only, and may allow arbitrage.");
        }
        let section = section.with_note("A standard error treats each expiry as one piece of evidence. It does not cover a model of the wrong shape: see the rmse.");
        quotes::with_account(section, &self.days)
    }

    fn finding(&self) -> String {
        let fitted: Vec<&DateFit> = self.rows.iter().filter(|row| row.fit.is_ok()).collect();
        let Some(last) = fitted.last() else {
            return "No date has a fit: see each one's status.".to_owned();
        };
        let points = |rmse: f64| significant(100.0 * rmse, 2);
        let mut finding = format!(
            "{} {} misses {} by {} volatility points (root mean square).",
            last.date.as_ref().map_or("The".to_owned(), |date| format!("On {date} the")),
            if self.is_two_factor() { "two-factor model" } else { "second-order formula" },
            words::count(last.used, "quote"),
            points(last.rmse.unwrap_or(f64::NAN)),
        );
        let days = |name: &str| {
            let days = last.parameter(name)?;
            Some(match days.estimate() {
                Some(_) if last.is_loose(name) => {
                    format!("{} (hardly fixed by the quotes)", significant(days.value(), 3))
                }
                Some(estimate) => words::with_interval(estimate),
                None => format!("{} (with no interval)", significant(days.value(), 3)),
            })
        };
        if let Some((fast, slow)) = days("fast_days").zip(days("slow_days")) {
            finding += &format!(
                " In calendar days, its fast time scale is {fast} and its slow one {slow}."
            );
        }
        if fitted.len() > 1 {
            let errors: Vec<f64> = fitted.iter().filter_map(|row| row.rmse).collect();
            let worst = errors.iter().copied().fold(0.0, f64::max);
            finding += &format!(
                " Over {} dates, the miss averages {} points, and is at most {}.",
                fitted.len(),
                points(stats::mean(&errors)),
                points(worst)
            );
        }
        finding
    }

    fn smile_figure(&self) -> Option<Figure> {
        let (day, fit) = self.dates().rev().find_map(|(day, fit)| Some((day, fit.ok()?)))?;
        let (drawn, residuals) = (quotes::smiles(day), residuals(day, fit));
        let mut smiles =
            Panel::new(Axis::linear(STRIKE), Axis::linear(VOLATILITY)).title("The smiles");
        let mut misses =
            Panel::new(Axis::linear(STRIKE), Axis::linear("quote less fit (volatility points)"))
                .title("Residuals")
                .horizontal("", 0.0);
        for (colour, smile) in drawn.iter().enumerate() {
            let own = || {
                smile
                    .quotes
                    .iter()
                    .map(|quote| 100.0 * residuals.get(&key(quote)).unwrap_or(&f64::NAN))
            };
            let fitted = smile.volatilities().zip(own()).map(|(quoted, miss)| quoted - miss);
            smiles = smiles
                .series(
                    Series::points(smile.name(), smile.strikes(), smile.volatilities())
                        .colour(colour),
                )
                .series(
                    Series::line(format!("fit, {}", smile.name()), smile.strikes(), fitted)
                        .colour(colour)
                        .unlisted(),
                );
            misses =
                misses.series(Series::points(smile.name(), smile.strikes(), own()).colour(colour));
        }
        let name = if self.is_two_factor() { "two-factor" } else { "second-order" };
        let on = day.date().map_or(String::new(), |date| format!(" on {date}"));
        let caption = format!(
            "Dots are quotes and lines the fit, at {} of its {} expiries.",
            drawn.len(),
            fit.day().forwards().len()
        );
        Some(
            Figure::new(format!("The {name} fit{on}")).panel(smiles).panel(misses).caption(caption),
        )
    }

    /// The two time scales of each fitted date. `None` for fewer than two dates, or another model.
    fn history_figure(&self) -> Option<Figure> {
        let series = |name: &str, label: &str| {
            let dated = self.chains.snapshots().iter().zip(&self.rows);
            let point = |(snapshot, row): (&volio::Snapshot, &DateFit)| {
                let days = row.parameter(name)?;
                Some((
                    snapshot.date()?,
                    days.estimate()
                        .filter(|_| !row.is_loose(name))
                        .unwrap_or(Estimate::exact(days.value())),
                ))
            };
            let (dates, days): (Vec<Date>, Vec<Estimate>) = dated.filter_map(point).unzip();
            (dates.first() != dates.last())
                .then(|| plots::error_bars(label, plots::day_numbers(&dates), &days, 1.0))
        };
        let panel = Panel::new(Axis::dates(), Axis::log("time scale (calendar days)"))
            .series(series("fast_days", "fast")?)
            .series(series("slow_days", "slow")?);
        Some(Figure::new("The time scales by date").panel(panel).caption("Bars are 95% intervals. A dot without one is on a bound, or hardly fixed by the quotes."))
    }
}

/// Sorts as a fit's quotes do: by expiry, and then by strike.
fn key(quote: &ImpliedQuote) -> (u64, u64) {
    let contract = quote.quote().contract();
    (contract.expiry().to_bits(), contract.strike().to_bits())
}

fn residuals(day: &ImpliedChain, fit: &Fitted) -> HashMap<(u64, u64), f64> {
    let mut used: Vec<&ImpliedQuote> = day.used().collect();
    used.sort_by_key(|quote| key(quote));
    let residual = |(index, quote): (usize, &ImpliedQuote)| match fit {
        Fitted::TwoFactor(fit) => Some((key(quote), *fit.residuals().get(index)?)),
        Fitted::SecondOrder(fit) => Some((
            key(quote),
            quote.volatility()? - fit.volatility(quote.log_moneyness()?, quote.forward()?.expiry()),
        )),
        _ => None,
    };
    used.into_iter().enumerate().filter_map(residual).collect()
}
