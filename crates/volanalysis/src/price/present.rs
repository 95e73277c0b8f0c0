use volplot::{Axis, Figure, Panel, Series, significant};
use volprice::{Market, PriceStatus, Valuation};

use super::settings::ModelSource;
use super::{OptionPrice, Price};
use crate::WarningKind::{Extrapolation, Setting};
use crate::{Cell, Error, Present, Section, Table, Warning, words};

impl Present for OptionPrice {
    fn warnings(&self) -> Vec<Warning> {
        let Price { contract, market, model, source } = &self.settings;
        let beyond = match source {
            ModelSource::Calibration(calibration) => {
                let ends = calibration.forwards().first().zip(calibration.forwards().last());
                let ends = ends.map(|(first, last)| [first.expiry(), last.expiry()]);
                ends.filter(|[first, last]| !(*first..=*last).contains(&contract.expiry())).map(|ends| {
                    let [first, last] = ends.map(|expiry| significant(expiry, 3));
                    format!("the calibration covers expiries from {first} to {last} years, so this price is an extrapolation")
                })
            }
            ModelSource::TimeScale { alpha, .. } if alpha * contract.expiry() < 10.0 => {
                Some("the expiry is under ten time scales, so today's volatility, which the expansion ignores, matters".to_owned())
            }
            _ => None,
        };
        [
            Extrapolation.of(status_warning(self.status)),
            Extrapolation.of(beyond),
            unit_warning(market, Some(model.volatility())),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let mut columns: Vec<(&str, Cell)> = vec![
            ("price", self.price.into()),
            ("black_scholes", self.black_scholes.into()),
            ("correction", self.correction.into()),
            ("delta", self.delta.into()),
            ("gamma", self.gamma.into()),
            ("vega", self.vega.into()),
        ];
        columns.extend(self.monte_carlo.map(|price| ("monte_carlo", price.into())));
        columns.push(("status", self.status.name().into()));
        columns.extend(self.fitted.map(|fitted| ("fitted_price", fitted.fitted_price.into())));
        let (names, cells): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        let fitted =
            self.fitted.and_then(|fitted| fitted.fitted_price.zip(fitted.fitted_volatility));
        let fitted = fitted.map_or(String::new(), |(price, volatility)| {
            format!(
                " At the fitted implied volatility of {}, Black's price is {}.",
                words::percent(volatility),
                significant(price, 6)
            )
        });
        Ok(Section::of("Option price", self.finding() + &fitted, self)
            .with_table(Table::new("Price and sensitivities", names).with_rows([cells]))
            .with_figures((!self.by_spot.is_empty()).then(|| self.figure()))
            .with_note("Vega is per unit of volatility, with each V held fixed. Rates are continuous, and times are in years.")
            .with_notes(notes(&self.settings)))
    }
}

fn notes(Price { market, source, .. }: &Price) -> Vec<String> {
    let calibration = match source {
        ModelSource::Given => return Vec::new(),
        ModelSource::TimeScale { .. } => {
            return vec!["V2 and V3 come from exponential-OU volatility with no risk premium, at 252 trading days a year.".to_owned()];
        }
        ModelSource::Calibration(calibration) => calibration,
    };
    let form = if calibration.historical_volatility().is_some() {
        "the paper's form, at the historical volatility"
    } else {
        "the reduced form, at σ*"
    };
    let date = calibration.date().map_or(String::new(), |date| format!(" of {date}"));
    let error = significant(100.0 * calibration.rmse(), 2);
    let [rate, dividend] = [market.rate(), market.dividend()].map(words::percent);
    let spot = words::number(market.spot());
    vec![
        format!(
            "The calibration{date} is used in {form}. Its fitted implied volatility misses its own quotes by {error} volatility points (root mean square). That is the error of the fitted price; the corrected price can miss by more."
        ),
        format!("The spot is {spot}, the rate {rate} and the dividend yield {dividend}."),
    ]
}

impl OptionPrice {
    fn finding(&self) -> String {
        let contract = self.settings.contract;
        let style = if contract.is_american() { "American " } else { "" };
        let barrier =
            contract.barrier().map_or(String::new(), |barrier| format!("{} ", barrier.name()));
        let name = format!("{style}{barrier}{}", contract.payoff().name());
        let [price, plain] = [self.price, self.black_scholes].map(|number| significant(number, 6));
        let parts = format!(
            "{plain} by Black–Scholes and a correction of {}",
            words::number(self.correction)
        );
        let check = self.monte_carlo.map_or(String::new(), |price| {
            format!(" Simulating the model gives {}.", words::with_error(price))
        });
        match self.status {
            PriceStatus::OutOfBounds => format!(
                "The approximation fails for this {name}: {parts} make {price}, which is no usable price.{check}"
            ),
            _ if self.correction == 0.0 => {
                format!("The {name} is worth {price}, its Black–Scholes price.{check}")
            }
            _ => format!("The {name} is worth {price}: {parts}.{check}"),
        }
    }

    fn figure(&self) -> Figure {
        let line = |name: &str, part: fn(&Valuation) -> f64| {
            let points = || self.by_spot.iter();
            Series::line(
                name,
                points().map(|(spot, _)| *spot),
                points().map(|(_, value)| part(value)),
            )
        };
        let panel = |label: &str| {
            Panel::new(Axis::linear("spot"), Axis::linear(label))
                .vertical("today", self.settings.market.spot())
        };
        let prices = panel("price")
            .series(line("corrected", Valuation::price))
            .series(line("Black–Scholes", Valuation::black_scholes).dashed());
        let corrections = panel("correction").series(line("correction", Valuation::correction));
        Figure::new("The price against the spot")
            .panel(prices)
            .panel(corrections.horizontal("", 0.0))
    }
}

fn status_warning(status: PriceStatus) -> Option<&'static str> {
    match status {
        PriceStatus::OutOfBounds => Some(
            "the corrected price breaks a no-arbitrage bound: the approximation fails here, and this is no usable price",
        ),
        PriceStatus::LargeCorrection => Some(
            "the correction is over half the distance to a no-arbitrage bound, so the first-order price may be far off",
        ),
        _ => None,
    }
}

/// Catches per cent given where a fraction belongs.
pub(crate) fn unit_warning(market: &Market, volatility: Option<f64>) -> Vec<Warning> {
    let inputs = [
        ("rate", market.rate(), 0.5),
        ("dividend yield", market.dividend(), 0.5),
        ("volatility", volatility.unwrap_or_default(), 3.0),
    ];
    let wild = inputs.into_iter().find(|(_, value, plausible)| value.abs() > *plausible);
    Setting.of(wild.map(|(name, value, _)| {
        format!(
            "a {name} of {value} means {} a year; give it as a fraction, such as 0.05 for 5%",
            words::percent(value)
        )
    }))
}
