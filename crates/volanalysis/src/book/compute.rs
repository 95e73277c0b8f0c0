use jiff::civil::Date;
use volio::{BookLine, Expiry, Terms};
use volprice::{Contract, Day, Fitted, Mark, MarkStatus, PriceStatus};

use super::MarkBook;
use crate::Error;
use crate::result::{Name, result};

result! {
    /// The marks of a book.
    pub struct Book {
        /// For one option that was given by its flags, its mark.
        #[serde(flatten)]
        single: Option<Position> => borrowed,
        /// Each line, in the book's order.
        positions: Vec<Position>,
        /// The sums over the lines that have a usable price, each times its quantity.
        totals: Totals,
    } and {
        settings: MarkBook,
        has_quantities: bool,
    }

    /// One line of a book. Each number is for one contract, and is missing if the line has no mark.
    #[derive(Default)]
    pub struct Position {
        /// Its line in the file.
        line: usize,
        /// What it pays.
        #[serde(rename = "type")]
        payoff: Option<Name>,
        /// Its strike.
        strike: Option<f64>,
        /// The years to its expiry.
        expiry: Option<f64>,
        /// Its expiry's date, if that was given.
        expiry_date: Option<Date>,
        /// Its barrier.
        barrier: Option<String> => borrowed,
        /// Whether it may be exercised early.
        american: Option<bool>,
        /// How many are held.
        quantity: Option<f64>,
        /// Its price.
        price: Option<f64>,
        /// The price's sampling error, if it was simulated.
        #[serde(skip_serializing_if = "Option::is_none")]
        std_error: Option<f64>,
        /// From a first-order calibration, Black's price at the fitted implied volatility.
        #[serde(skip_serializing_if = "Option::is_none")]
        fitted_price: Option<f64>,
        /// The implied volatility.
        volatility: Option<f64>,
        /// See [`Mark`].
        delta: Option<f64>,
        /// See [`Mark`].
        gamma: Option<f64>,
        /// See [`Mark`].
        vega: Option<f64>,
        /// See [`Mark`].
        theta: Option<f64>,
        /// See [`Mark`].
        rho: Option<f64>,
        /// `ok`, a doubt about the mark, or why there is none.
        status: Name,
        /// Why there is no mark, in words.
        message: Option<String> => borrowed,
    } and {
        is_usable: bool,
    }

    /// The sums of a book.
    #[derive(Copy)]
    pub struct Totals {
        /// The number of lines in the sums.
        marked: usize,
        /// The number of the others.
        left_out: usize,
        /// The book's value.
        value: f64,
        /// For simulated prices, the most that the value's standard error can be.
        #[serde(skip_serializing_if = "Option::is_none")]
        std_error: Option<f64>,
        /// Its delta.
        delta: f64,
        /// Its gamma.
        gamma: f64,
        /// Its vega.
        vega: f64,
        /// Its theta.
        theta: f64,
        /// Its rho.
        rho: f64,
    }
}

/// Why a line has no mark.
type Refusal = (Name, String);

impl MarkBook {
    /// The years to an expiry, which are above zero.
    pub(crate) fn years(
        &self,
        day: Option<&Day>,
        expiry: Expiry,
        at_open: bool,
    ) -> Result<f64, Refusal> {
        let years = match (expiry, self.date) {
            (Expiry::Years(years), _) => years,
            (Expiry::Date(date), None) => {
                return Err((
                    "invalid_input",
                    format!("nothing says from which day {date} is counted: add --date"),
                ));
            }
            (Expiry::Date(date), Some(today)) => {
                let days = (date - today).get_days();
                let years = day.map_or(f64::from(days) / 365.0, |day| day.years(days));
                let fitted = day
                    .filter(|_| at_open)
                    .into_iter()
                    .flat_map(Day::forwards)
                    .map(|forward| forward.expiry());
                fitted
                    .into_iter()
                    .find(|expiry| (0.0..0.4).contains(&(365.0 * (years - expiry))))
                    .unwrap_or(years)
            }
        };
        match years {
            _ if years.is_nan() => Err(("invalid_input", "the expiry is missing".to_owned())),
            // Under a second.
            ..3e-8 => Err(("expired", "the option has expired".to_owned())),
            ..=100.0 => Ok(years),
            _ => Err((
                "invalid_input",
                format!(
                    "an expiry of {years} is read as years, and must be at most 100; write a date as 2024-06-21"
                ),
            )),
        }
    }

    fn contract(&self, day: Option<&Day>, terms: &Terms) -> Result<Contract, Refusal> {
        let contract = Contract::new(
            terms.payoff,
            terms.strike,
            self.years(day, terms.expiry, terms.at_open)?,
        );
        let contract = terms.barrier.into_iter().fold(contract, Contract::with_barrier);
        let is_plain = !terms.payoff.is_binary() && terms.barrier.is_none();
        Ok(if terms.american.unwrap_or(self.american && is_plain) {
            contract.american()
        } else {
            contract
        })
    }

    /// Marks each line. One that cannot be marked gets the reason, and does not stop the others.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn mark(&self, lines: &[BookLine]) -> Result<Book, Error> {
        let (marker, day) = (self.marker()?, self.day());
        let contract = |line: &BookLine| {
            self.contract(
                day.as_ref(),
                line.terms.as_ref().map_err(|cause| ("invalid_input", cause.clone()))?,
            )
        };
        let contracts: Vec<Result<Contract, Refusal>> = lines.iter().map(contract).collect();
        let mut marks =
            marker.mark(&contracts.iter().flatten().copied().collect::<Vec<_>>()).into_iter();
        let fitted_price = |contract: &Contract| match self.fitted()? {
            Fitted::FirstOrder(fit) => {
                fit.fitted_price(contract, &marker.market_at(contract.expiry()).ok()?).ok()
            }
            _ => None,
        };
        let position = |(line, contract): (&BookLine, Result<Contract, Refusal>)| {
            let mark = contract.clone().and_then(|_| {
                marks
                    .next()
                    .expect("each contract has a mark")
                    .map_err(|error| (error.status(), error.to_string()))
            });
            Position {
                fitted_price: contract.as_ref().ok().and_then(fitted_price),
                ..Position::new(line, contract.ok(), mark)
            }
        };
        let positions: Vec<Position> = lines.iter().zip(contracts).map(position).collect();
        let totals = Totals::of(&positions);
        if ![totals.value, totals.delta, totals.gamma, totals.vega, totals.theta, totals.rho]
            .iter()
            .all(|sum| sum.is_finite())
        {
            return Err(Error::unsuitable("the book's totals overflow: check its quantities"));
        }
        let has_quantities =
            lines.iter().flat_map(|line| &line.terms).any(|terms| terms.quantity.is_some());
        Ok(Book { single: None, positions, totals, settings: self.clone(), has_quantities })
    }
}

impl Position {
    fn new(line: &BookLine, contract: Option<Contract>, mark: Result<Mark, Refusal>) -> Self {
        let terms = line.terms.as_ref().ok();
        let described = Self {
            line: line.line,
            payoff: terms.map(|terms| terms.payoff.name()),
            strike: terms.map(|terms| terms.strike),
            expiry: contract.map(|contract| contract.expiry()),
            expiry_date: terms.and_then(|terms| {
                if let Expiry::Date(date) = terms.expiry { Some(date) } else { None }
            }),
            barrier: terms
                .and_then(|terms| terms.barrier)
                .map(|barrier| format!("{}:{}", barrier.name(), barrier.level())),
            american: contract.map(|contract| contract.is_american()),
            quantity: terms.map(|terms| terms.quantity.unwrap_or(1.0)),
            ..Self::default()
        };
        match mark {
            Err((status, message)) => Self { status, message: Some(message), ..described },
            Ok(mark) => Self {
                price: Some(mark.price),
                std_error: mark.std_error,
                volatility: mark.volatility,
                delta: Some(mark.delta),
                gamma: Some(mark.gamma),
                vega: Some(mark.vega),
                theta: Some(mark.theta),
                rho: Some(mark.rho),
                status: mark.status.name(),
                is_usable: mark.status != MarkStatus::Priced(PriceStatus::OutOfBounds),
                ..described
            },
        }
    }
}

impl Totals {
    fn of(positions: &[Position]) -> Self {
        let usable = || positions.iter().filter(|position| position.is_usable);
        let sum = |of: fn(&Position) -> Option<f64>| {
            usable()
                .filter_map(|position| Some(position.quantity? * of(position)?))
                .fold(0.0, |sum, term| sum + term)
        };
        Self {
            marked: usable().count(),
            left_out: positions.len() - usable().count(),
            value: sum(|position| position.price),
            std_error: usable()
                .filter_map(|position| Some(position.quantity?.abs() * position.std_error?))
                .reduce(|sum, term| sum + term),
            delta: sum(|position| position.delta),
            gamma: sum(|position| position.gamma),
            vega: sum(|position| position.vega),
            theta: sum(|position| position.theta),
            rho: sum(|position| position.rho),
        }
    }
}
