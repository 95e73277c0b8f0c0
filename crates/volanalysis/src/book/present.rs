use volnum::Estimate;
use volplot::significant;
use volprice::{Fitted, Market, Sticky};

use super::{Book, MarkBook, Model, Position};
use crate::WarningKind::{Extrapolation, LeftOut};
use crate::price::unit_warning;
use crate::{Cell, Error, Present, Section, Table, Warning, words};

const GREEKS: [&str; 5] = ["delta", "gamma", "vega", "theta", "rho"];
/// The most lines that a terminal shows.
const PRINTED_LINES: usize = 20_000;

fn with_error(value: Option<f64>, std_error: Option<f64>) -> Cell {
    value.zip(std_error).map_or(value.into(), |(value, error)| Estimate::new(value, error).into())
}

impl MarkBook {
    /// What the prices come from, as the end of a sentence.
    pub(super) fn source(&self) -> String {
        let name = match self.fitted() {
            None => return "under the given parameters".to_owned(),
            Some(Fitted::Surface(_)) => "on the surface",
            Some(Fitted::SecondOrder(_)) => "by the second-order fit",
            Some(Fitted::TwoFactor(_)) => "by simulation of the two-factor fit",
            Some(_) => "by the first-order fit",
        };
        let date = self.day().and_then(|day| Some(format!(" of {}", day.date()?)));
        format!("{name}{}", date.unwrap_or_default())
    }

    fn notes(&self) -> Vec<String> {
        let has_smile = matches!(self.fitted(), Some(Fitted::Surface(_) | Fitted::SecondOrder(_)));
        let delta = match self.sticky {
            _ if !has_smile => {
                "Delta and gamma hold the model's parameters fixed, so each moneyness keeps its volatility as the spot moves."
            }
            Sticky::Moneyness => {
                "Delta and gamma hold each moneyness's volatility fixed, so the smile moves with the spot."
            }
            _ => {
                "Delta and gamma hold each strike's volatility fixed; --sticky moneyness moves the smile with the spot instead."
            }
        };
        let error = match self.fitted() {
            Some(Fitted::FirstOrder(fit)) => Some(fit.rmse()),
            Some(Fitted::SecondOrder(fit)) => Some(fit.rmse()),
            Some(Fitted::TwoFactor(fit)) => Some(fit.rmse()),
            _ => None,
        };
        let spot = self.spot.or(self.day().map(|day| day.spot()));
        [
            Some(delta.to_owned()),
            Some("Vega and rho are per unit, not per point, and theta is per year. Prices are for one unit of the underlying, with no multiplier.".to_owned()),
            spot.map(|spot| format!("The spot is {}.", words::number(spot))),
            self.american.then(|| "Calls and puts are taken to be American, at the volatility of their strike and with a continuous dividend yield.".to_owned()),
            error.map(|rmse| format!("The fit misses its own quotes by {} volatility points (root mean square), which no standard error here includes.", significant(100.0 * rmse, 2))),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

impl Book {
    fn finding(&self) -> String {
        let (source, totals) = (self.settings.source(), self.totals);
        let value = |value: f64, error: Option<f64>| {
            error.map_or(significant(value, 6), |error| {
                words::with_error(Estimate::new(value, error))
            })
        };
        if let Some(one) = &self.single {
            let style = if one.american == Some(true) { "American " } else { "" };
            let barrier =
                one.barrier.as_ref().map_or(String::new(), |barrier| format!(" ({barrier})"));
            let volatility = one.volatility.map_or(String::new(), |volatility| {
                format!(" The implied volatility is {}%.", significant(100.0 * volatility, 4))
            });
            let price = value(one.price.unwrap_or(f64::NAN), one.std_error);
            return format!(
                "The {style}{}{barrier} is worth {price} {source}.{volatility}",
                one.payoff.unwrap_or_default()
            );
        }
        let [delta, vega] = [totals.delta, totals.vega].map(words::number);
        let lines = match totals.left_out {
            0 => format!("The book of {} is", words::count(totals.marked, "line")),
            _ => format!(
                "The part of the book that can be marked, {} of {}, is",
                totals.marked,
                words::count(self.positions.len(), "line")
            ),
        };
        let counted = if self.has_quantities {
            ""
        } else {
            " It has no column headed quantity, so each line counts once."
        };
        format!(
            "{lines} worth {} {source}. Its delta is {delta} and its vega {vega}.{counted}",
            value(totals.value, totals.std_error)
        )
    }

    fn positions_table(&self) -> Table {
        let any = |has: fn(&Position) -> bool| self.positions.iter().any(has);
        let is_book = self.single.is_none();
        type Column = (&'static str, bool, fn(&Position) -> Cell);
        let columns: [Column; 17] = [
            ("line", is_book, |row| row.line.into()),
            ("type", is_book, |row| row.payoff.into()),
            ("strike", is_book, |row| row.strike.into()),
            ("expiry", is_book, |row| row.expiry.into()),
            ("expiry_date", is_book, |row| row.expiry_date.into()),
            ("quantity", is_book, |row| row.quantity.into()),
            ("price", true, |row| with_error(row.price, row.std_error)),
            ("volatility", true, |row| Cell::percent(row.volatility)),
            (GREEKS[0], true, |row| row.delta.into()),
            (GREEKS[1], true, |row| row.gamma.into()),
            (GREEKS[2], true, |row| row.vega.into()),
            (GREEKS[3], true, |row| row.theta.into()),
            (GREEKS[4], true, |row| row.rho.into()),
            ("status", true, |row| row.status.into()),
            // Those that depend on the book's lines come last, so that the others keep their places.
            ("barrier", is_book && any(|row| row.barrier.is_some()), |row| {
                row.barrier.clone().into()
            }),
            ("fitted_price", any(|row| row.fitted_price.is_some()), |row| row.fitted_price.into()),
            ("message", any(|row| row.message.is_some()), |row| row.message.clone().into()),
        ];
        let shown = || columns.iter().filter(|(_, is_shown, _)| *is_shown);
        Table::new(
            if is_book { "Each position, for one contract" } else { "Price and sensitivities" },
            shown().map(|column| column.0),
        )
        .named("positions")
        .printed(self.positions.len() <= PRINTED_LINES)
        .with_dates(&["expiry_date"])
        .with_rows(self.positions.iter().map(|row| shown().map(|column| column.2(row))))
    }
}

impl Present for Book {
    fn warnings(&self) -> Vec<Warning> {
        let lines = |test: &dyn Fn(&Position) -> bool| {
            let first = self.positions.iter().find(|row| test(row))?;
            Some(match self.positions.iter().filter(|row| test(row)).count() {
                _ if self.single.is_some() => "the option".to_owned(),
                1 => format!("line {}", first.line),
                count => format!("{count} lines (the first is line {})", first.line),
            })
        };
        let with = |status: &str, cause: &str| {
            lines(&|row| row.status == status).map(|lines| format!("for {lines}, {cause}"))
        };
        let mut failures = self.positions.iter().filter_map(|row| {
            Some(format!(
                "line {} has no mark, and is not in the totals: {}",
                row.line,
                row.message.as_ref()?
            ))
        });
        let (first, more) = (LeftOut.of(failures.by_ref().take(5)), failures.count());
        let MarkBook { rate, dividend, model, .. } = &self.settings;
        let given = Market::new(1.0)
            .with_rate(rate.unwrap_or_default())
            .with_dividend(dividend.unwrap_or_default());
        [
            first,
            LeftOut.when(more > 0, format!("{more} more lines have no mark: see their status")),
            LeftOut.of(with("out_of_bounds", "the approximation breaks a no-arbitrage bound: that is no usable price, and is not in the totals")),
            Extrapolation.of(with("large_correction", "the correction is large, so the first-order price may be far off")),
            Extrapolation.of(with("extrapolated", "the strike or the expiry lies beyond the fitted quotes, so the mark is an extrapolation")),
            unit_warning(&given, if let Model::Given(model, _) = model { Some(model.volatility()) } else { None }),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let totals = self.totals;
        let sums =
            [totals.delta, totals.gamma, totals.vega, totals.theta, totals.rho].map(Cell::from);
        let row = [
            totals.marked.into(),
            totals.left_out.into(),
            with_error(Some(totals.value), totals.std_error),
        ]
        .into_iter()
        .chain(sums);
        let totals = Table::new(
            "The book's totals",
            ["marked", "left_out", "value"].into_iter().chain(GREEKS),
        )
        .named("totals")
        .with_rows([row]);
        let is_long = self.positions.len() > PRINTED_LINES;
        Ok(Section::of(
            if self.single.is_some() { "Option price" } else { "Option book" },
            self.finding(),
            self,
        )
        .with_settings(&self.settings)
        .with_table(self.positions_table())
        .with_tables(self.single.is_none().then_some(totals))
        .with_notes(
            is_long.then_some("There are too many lines to print; --format csv lists them all."),
        )
        .with_notes(self.settings.notes()))
    }
}
