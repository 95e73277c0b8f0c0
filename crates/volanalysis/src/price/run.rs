//! From the flags of `price` to the analysis that they ask for.

use std::path::{Path, PathBuf};

use jiff::civil::Date;
use volio::{BookLine, Expiry, Terms};
use volprice::{Asymptotic, Barrier, Contract, Fitted, Market, MonteCarlo, Payoff};

use super::{Price, PriceFlags};
use crate::book::{MarkBook, Model};
use crate::settings::given;
use crate::{Error, Present, Section};

/// Parses `call`, `put`, `binary-call` or `binary-put`.
pub fn payoff(text: &str) -> Result<Payoff, String> {
    Payoff::named(text).ok_or_else(|| {
        format!("the type is {text:?}, but must be call, put, binary-call or binary-put")
    })
}

fn barrier(text: &str) -> Result<Barrier, String> {
    Barrier::named(text).ok_or_else(|| format!("the barrier is {text:?}, but must be down-out, down-in, up-out or up-in, a colon and the level, as in down-out:90"))
}

fn required<T>(name: &str, value: Option<T>) -> Result<T, Error> {
    value.ok_or_else(|| Error::InvalidSetting(format!("--{name} must be given")))
}

fn refuse_if(holds: bool, cause: &str) -> Result<(), Error> {
    if holds { Err(Error::InvalidSetting(cause.to_owned())) } else { Ok(()) }
}

impl PriceFlags {
    /// The book's file, which the caller reads and gives to [`lines`](Self::lines).
    #[doc(hidden)]
    pub fn book_file(&self) -> Option<&Path> {
        self.book.as_deref()
    }

    /// The files that are read.
    pub fn files(&self) -> Vec<PathBuf> {
        [&self.calibration, &self.surface, &self.book].into_iter().flatten().cloned().collect()
    }

    /// The price that the flags describe, with those that name its model among its settings.
    pub fn run(&self) -> Result<Section, Error> {
        let marking = self.marking()?;
        let is_simulated =
            self.paths.is_some() || matches!(marking.model, Model::Fitted(Fitted::TwoFactor(_)));
        let mut model = given(self);
        let names = ["calibration", "surface", "book", "fast_days", "fast_nu", "rho", "paths"];
        let is_parameter =
            |name: &str| self.lines.is_some() && self.vol.is_some() && name.starts_with('v');
        model.retain(|name, _| {
            names.contains(&name.as_str()) || is_parameter(name) || (name == "seed" && is_simulated)
        });
        Ok(self.section(&marking)?.with_settings(&model))
    }

    fn section(&self, marking: &MarkBook) -> Result<Section, Error> {
        if let Some((name, lines)) = &self.lines {
            refuse_if(
                self.strike.is_some() || self.expiry.is_some() || self.barrier.is_some(),
                "a book gives each line's own strike, expiry and barrier",
            )?;
            refuse_if(
                self.fast_days.and(self.paths).is_some(),
                "a book is simulated only under a two-factor calibration",
            )?;
            let book = marking.mark(lines).map_err(|error| error.in_file(name))?;
            if book.positions().iter().all(|position| position.price().is_none()) {
                let first = book.positions().first().and_then(|first| {
                    Some(format!(": at line {}, {}", first.line(), first.message()?))
                });
                return Err(Error::unsuitable(format!(
                    "no line of the book can be marked{}",
                    first.unwrap_or_default()
                ))
                .in_file(name));
            }
            return book.to_section();
        }
        let (name, expiry) =
            (self.payoff.as_deref().unwrap_or("call"), required("expiry", self.expiry)?);
        if name.replace('_', "-").eq_ignore_ascii_case("variance-swap") {
            refuse_if(
                self.american || self.barrier.is_some(),
                "a variance swap has no barrier and no early exercise",
            )?;
            return marking.variance_swap(self.strike, expiry)?.to_section();
        }
        let terms = Terms {
            payoff: payoff(name).map_err(Error::InvalidSetting)?,
            strike: required("strike", self.strike)?,
            expiry,
            at_open: false,
            barrier: self
                .barrier
                .as_deref()
                .map(barrier)
                .transpose()
                .map_err(Error::InvalidSetting)?,
            american: self.american.then_some(true),
            quantity: None,
        };
        if let Some(price) = self.first_order(marking, &terms)? {
            return price.run();
        }
        let mut book = marking.mark(&[BookLine { line: 1, terms: Ok(terms) }])?;
        if let Some(cause) = book.positions[0].message.take() {
            return Err(Error::InvalidSetting(cause));
        }
        book.single = Some(book.positions[0].clone());
        Ok(book
            .to_section()?
            .with_setting("type", terms.payoff.name())
            .with_setting("strike", terms.strike)
            .with_used("expiry", expiry))
    }

    /// The model and the market, in the form that marks a book.
    #[doc(hidden)]
    pub fn marking(&self) -> Result<MarkBook, Error> {
        let has_parameters = [self.v0, self.v1, self.v2, self.v3] != [0.0; 4];
        let has_dynamics = self.fast_days.or(self.fast_nu).or(self.rho).is_some();
        let sources = [
            self.calibration.is_some(),
            self.surface.is_some(),
            self.fitted.is_some(),
            self.vol.is_some() || has_parameters || has_dynamics,
        ];
        refuse_if(
            (has_parameters && has_dynamics) || sources.iter().filter(|given| **given).count() > 1,
            "give the model in one way: a calibration, a surface, the V parameters, or a time scale",
        )?;
        refuse_if(self.american && self.european, "an option is either American or European")?;
        let surface =
            self.surface.as_ref().map(|path| volio::read_surface(path).map(Fitted::Surface));
        let read =
            surface.or_else(|| self.calibration.as_ref().map(volio::read_fitted)).transpose()?;
        let model = match read.or_else(|| self.fitted.clone()) {
            Some(fitted) => Model::Fitted(fitted),
            None => {
                let (market, volatility) = (
                    self.market(Market::new(required("spot", self.spot)?)),
                    required("vol", self.vol)?,
                );
                let given = Asymptotic::new(volatility)
                    .with_fast(self.v2, self.v3)
                    .with_slow(self.v0, self.v1);
                let of_time_scale = self
                    .time_scale()?
                    .map(|scale| Price::of_time_scale(volatility, scale))
                    .transpose()?;
                Model::Given(of_time_scale.unwrap_or(given), market)
            }
        };
        let has_smile = matches!(model, Model::Fitted(Fitted::Surface(_) | Fitted::SecondOrder(_)));
        let is_simulated = has_dynamics || matches!(model, Model::Fitted(Fitted::TwoFactor(_)));
        refuse_if(
            self.sticky.is_some() && !has_smile,
            "--sticky needs a surface, or a second-order calibration",
        )?;
        refuse_if(
            self.paths.is_some() && !is_simulated,
            "--paths needs --fast-days, or a two-factor calibration",
        )?;
        let day = if let Model::Fitted(fitted) = &model { Some(fitted.day()) } else { None };
        let quoted: Option<Date> = day.as_ref().and_then(|day| day.date()?.get(..10)?.parse().ok());
        if let Some((quoted, given)) =
            quoted.zip(self.date).filter(|(quoted, given)| quoted != given)
        {
            return Err(Error::InvalidSetting(format!(
                "--date is {given}, but the fit is of {quoted}, and marks that day alone"
            )));
        }
        Ok(MarkBook {
            model,
            date: quoted.or(self.date),
            spot: self.spot,
            rate: self.rate,
            dividend: self.dividend,
            american: self.american
                || (has_smile && !self.european && day.is_some_and(|day| day.is_american())),
            sticky: self.sticky.unwrap_or_default(),
            paths: self.paths,
            seed: self.seed,
        })
    }

    fn time_scale(&self) -> Result<Option<[f64; 3]>, Error> {
        let scale = || {
            Ok([
                required("fast-days", self.fast_days)?,
                required("fast-nu", self.fast_nu)?,
                required("rho", self.rho)?,
            ])
        };
        self.fast_days.or(self.fast_nu).or(self.rho).map(|_| scale()).transpose()
    }

    /// One option by the first-order formula, with its two parts. `None` under any other model.
    fn first_order(&self, marking: &MarkBook, terms: &Terms) -> Result<Option<Price>, Error> {
        let years = match terms.expiry {
            Expiry::Years(years) => years,
            date => marking
                .years(marking.day().as_ref(), date, false)
                .map_err(|(_, cause)| Error::InvalidSetting(cause))?,
        };
        let contract = terms
            .barrier
            .into_iter()
            .fold(Contract::new(terms.payoff, terms.strike, years), Contract::with_barrier);
        let contract = if self.american { contract.american() } else { contract };
        Ok(match (&marking.model, self.time_scale()?) {
            (Model::Fitted(Fitted::FirstOrder(fit)), _) => {
                Some(Price::calibrated(contract, self.market(fit.market(years)?), fit))
            }
            (Model::Fitted(_), _) => None,
            (Model::Given(model, market), None) => Some(Price::new(contract, *market, *model)),
            (Model::Given(model, market), Some(scale)) => {
                let monte_carlo =
                    self.paths.map(|paths| MonteCarlo::default().paths(paths).seed(self.seed));
                Some(Price::from_time_scale(
                    contract,
                    *market,
                    model.volatility(),
                    scale,
                    monte_carlo,
                )?)
            }
        })
    }

    /// `base`, with whatever the flags replace.
    fn market(&self, base: Market) -> Market {
        let market = Market::new(self.spot.unwrap_or(base.spot()));
        market
            .with_rate(self.rate.unwrap_or(base.rate()))
            .with_dividend(self.dividend.unwrap_or(base.dividend()))
    }
}
