//! The corrected price of one option.

use serde_json::json;
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series, significant};
use volprice::{Asymptotic, Calibration, Contract, Market, MonteCarlo, PriceStatus, Valuation};
use volsim::{Factor, RiskNeutral};

use crate::{Cell, Error, Section, Table, words};

/// Prices one option by Black–Scholes with the correction for fast mean-reverting volatility.
#[derive(Clone, Debug)]
#[must_use]
pub struct Price {
    contract: Contract,
    market: Market,
    model: Asymptotic,
    check: Option<(RiskNeutral, MonteCarlo)>,
    calibration: Option<Calibration>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Price {
    /// Prices under a model with given parameters.
    pub fn new(contract: Contract, market: Market, model: Asymptotic) -> Self {
        Self {
            contract,
            market,
            model,
            check: None,
            calibration: None,
            notes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Prices from a calibration. [`Calibration::market`] gives the market that its chain implies.
    pub fn calibrated(contract: Contract, market: Market, calibration: &Calibration) -> Self {
        let mut price = Self::new(contract, market, calibration.model());
        price.calibration = Some(calibration.clone());
        let form = if calibration.historical_volatility().is_some() {
            "the paper's form, at the historical volatility"
        } else {
            "the reduced form, at σ*"
        };
        let date = calibration.date().map_or(String::new(), |date| format!(" of {date}"));
        let error = significant(100.0 * calibration.rmse(), 2);
        price.notes.push(format!("The calibration{date} is used in {form}. Its fitted implied volatility misses its own quotes by {error} volatility points (root mean square). That is the error of the fitted price; the corrected price can miss by more."));
        let [rate, dividend] = [market.rate(), market.dividend()].map(words::percent);
        let spot = words::number(market.spot());
        price.notes.push(format!(
            "The spot is {spot}, the rate {rate} and the dividend yield {dividend}."
        ));
        if let (Some(first), Some(last)) =
            (calibration.forwards().first(), calibration.forwards().last())
            && !(first.expiry()..=last.expiry()).contains(&contract.expiry())
        {
            let [first, last] = [first, last].map(|forward| significant(forward.expiry(), 3));
            price.warnings.push(format!("the calibration covers expiries from {first} to {last} years, so this price is an extrapolation"));
        }
        price
    }

    /// Prices under exponential-OU volatility with the root mean square `volatility`, and a time
    /// scale of `days` trading days, at 252 a year. With `monte_carlo`, the model is simulated too.
    ///
    /// # Errors
    /// If a parameter is out of range.
    pub(crate) fn from_time_scale(
        contract: Contract,
        market: Market,
        volatility: f64,
        [days, nu, rho]: [f64; 3],
        monte_carlo: Option<MonteCarlo>,
    ) -> Result<Self, Error> {
        if days.is_nan() || days <= 0.0 {
            return Err(Error::InvalidSetting(format!(
                "the time scale is {days} days, but must be above zero"
            )));
        }
        let alpha = 252.0 / days;
        let mut price =
            Self::new(contract, market, Asymptotic::from_exp_ou(volatility, alpha, nu, rho)?);
        let dynamics =
            RiskNeutral::new(Factor::new(alpha, nu).mean(volatility.ln() - nu * nu).rho(rho));
        price.check = monte_carlo.map(|settings| (dynamics, settings));
        price.notes.push("V2 and V3 come from exponential-OU volatility with no risk premium, at 252 trading days a year.".to_owned());
        if alpha * contract.expiry() < 10.0 {
            price.warnings.push("the expiry is under ten time scales, so today's volatility, which the expansion ignores, matters".to_owned());
        }
        Ok(price)
    }

    /// The price, its two parts, its sensitivities and its status.
    ///
    /// # Errors
    /// If an input is out of range, or the model does not cover the contract.
    pub fn run(&self) -> Result<Section, Error> {
        let value = self.model.price(&self.contract, &self.market)?;
        let simulated = self
            .check
            .map(|(dynamics, settings)| settings.price(&dynamics, &self.contract, &self.market))
            .transpose()?;
        let numbers = [
            ("price", value.price()),
            ("black_scholes", value.black_scholes()),
            ("correction", value.correction()),
            ("delta", value.delta()),
            ("gamma", value.gamma()),
            ("vega", value.vega()),
        ];
        let mut result = json!({});
        numbers.iter().for_each(|(name, number)| result[name] = json!(number));
        result["status"] = value.status().name().into();
        let mut columns: Vec<(&str, Cell)> =
            numbers.iter().map(|(name, number)| (*name, (*number).into())).collect();
        if let Ok(plain) =
            volprice::black_scholes(&self.contract, &self.market, self.model.volatility())
        {
            result["black_scholes_greeks"] = json!({"delta": plain.delta(), "gamma": plain.gamma(), "vega": plain.vega(), "theta": plain.theta(), "rho": plain.rho()});
        }
        if let Some(simulated) = simulated {
            result["monte_carlo"] = json!(simulated);
            columns.push(("monte_carlo", simulated.into()));
        }
        columns.push(("status", value.status().name().into()));
        let mut finding = self.finding(&value, simulated);
        if let Some(calibration) = &self.calibration {
            let fitted = calibration.fitted_price(&self.contract, &self.market).ok();
            let volatility =
                fitted.map(|_| calibration.fitted_volatility(&self.contract, &self.market));
            (result["fitted_price"], result["fitted_volatility"]) =
                (json!(fitted), json!(volatility));
            columns.push(("fitted_price", fitted.into()));
            if let Some((price, volatility)) = fitted.zip(volatility) {
                finding += &format!(
                    " At the fitted implied volatility of {}, Black's price is {}.",
                    words::percent(volatility),
                    significant(price, 6)
                );
            }
        }
        let (names, cells): (Vec<_>, Vec<_>) = columns.into_iter().unzip();

        let section = Section::new("Option price", finding, result)
            .with_table(Table::new("Price and sensitivities", names).with_rows([cells]))
            .with_note("Vega is per unit of volatility, with each V held fixed. Rates are continuous, and times are in years.")
            .with_warnings(status_warning(value.status()))
            .with_warnings(&self.warnings)
            .with_warnings(unit_warning(&self.market, Some(self.model.volatility())));
        let section = self.notes.iter().fold(section, Section::with_note);
        let section = with_terms(section, &self.contract, &self.market)
            .with_setting("vol", self.model.volatility());
        let parameters = [
            ("v0", self.model.v0()),
            ("v1", self.model.v1()),
            ("v2", self.model.v2()),
            ("v3", self.model.v3()),
        ];
        let section = parameters
            .into_iter()
            .fold(section, |section, (name, value)| section.with_setting(name, value));
        Ok(self.figure().into_iter().fold(section, Section::with_figure))
    }

    fn finding(&self, value: &Valuation, simulated: Option<Estimate>) -> String {
        let style = if self.contract.is_american() { "American " } else { "" };
        let barrier =
            self.contract.barrier().map_or(String::new(), |barrier| format!("{} ", barrier.name()));
        let name = format!("{style}{barrier}{}", self.contract.payoff().name());
        let [price, plain] =
            [value.price(), value.black_scholes()].map(|number| significant(number, 6));
        let parts = format!(
            "{plain} by Black–Scholes and a correction of {}",
            words::number(value.correction())
        );
        let check = simulated.map_or(String::new(), |price| {
            format!(" Simulating the model gives {}.", words::with_error(price))
        });
        match value.status() {
            PriceStatus::OutOfBounds => format!(
                "The approximation fails for this {name}: {parts} make {price}, which is no usable price.{check}"
            ),
            _ if value.correction() == 0.0 => {
                format!("The {name} is worth {price}, its Black–Scholes price.{check}")
            }
            _ => format!("The {name} is worth {price}: {parts}.{check}"),
        }
    }

    /// The price against the spot. An American put has none, since each point is a grid of its own.
    fn figure(&self) -> Option<Figure> {
        let (spot, std_dev) = (
            self.market.spot(),
            (self.model.volatility() * self.contract.expiry().sqrt()).min(0.5),
        );
        let at = |step: i32| {
            let spot = spot * (std_dev * f64::from(step) / 30.0).exp();
            let market = Market::new(spot)
                .with_rate(self.market.rate())
                .with_dividend(self.market.dividend());
            Some((spot, self.model.price(&self.contract, &market).ok()?))
        };
        let (spots, values): (Vec<f64>, Vec<Valuation>) =
            (!self.contract.is_american()).then(|| (-60..=60).filter_map(at).unzip())?;
        let line = |name: &str, part: fn(&Valuation) -> f64| {
            Series::line(name, spots.iter().copied(), values.iter().map(part))
        };
        let panel = |label: &str| {
            Panel::new(Axis::linear("spot"), Axis::linear(label)).vertical("today", spot)
        };
        let prices = panel("price")
            .series(line("corrected", Valuation::price))
            .series(line("Black–Scholes", Valuation::black_scholes).dashed());
        Some(
            Figure::new("The price against the spot").panel(prices).panel(
                panel("correction")
                    .series(line("correction", Valuation::correction))
                    .horizontal("", 0.0),
            ),
        )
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
pub(super) fn unit_warning(market: &Market, volatility: Option<f64>) -> Option<String> {
    let inputs = [
        ("rate", market.rate(), 0.5),
        ("dividend yield", market.dividend(), 0.5),
        ("volatility", volatility.unwrap_or_default(), 3.0),
    ];
    let (name, value, _) =
        inputs.into_iter().find(|(_, value, plausible)| value.abs() > *plausible)?;
    Some(format!(
        "a {name} of {value} means {} a year; give it as a fraction, such as 0.05 for 5%",
        words::percent(value)
    ))
}

/// Records the option and its market among the settings.
pub(super) fn with_terms(section: Section, contract: &Contract, market: &Market) -> Section {
    section
        .with_setting("type", contract.payoff().name())
        .with_setting("strike", contract.strike())
        .with_setting("expiry", contract.expiry())
        .with_setting(
            "barrier",
            contract.barrier().map(|barrier| format!("{}:{}", barrier.name(), barrier.level())),
        )
        .with_setting("american", contract.is_american())
        .with_setting("spot", market.spot())
        .with_setting("rate", market.rate())
        .with_setting("dividend", market.dividend())
}
