//! Option prices: of one option, of a book's table, and of arrays.

use jiff::ToSpan;
use jiff::civil::date;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use volanalysis::book::Position;
use volanalysis::price::{PriceFlags, payoff};
use volanalysis::{Error, Present};
use volio::{BookLine, Expiry, Terms};
use volprice::Fitted;

use crate::data::{Input, reader};
use crate::found::Found;
use crate::runtime::{detached, parse};

/// `fitted` is the text of a saved calibration or surface.
fn flags(settings: &str, fitted: Option<&str>) -> Result<PriceFlags, Error> {
    Ok(parse::<PriceFlags>(settings)?.fitted(fitted.map(Fitted::from_json).transpose()?))
}

/// The price of one option, or the marks of a `book`, which comes with how to read it.
#[pyfunction]
pub fn price(
    py: Python<'_>,
    settings: &str,
    fitted: Option<&str>,
    book: Option<(PyRef<'_, Input>, String)>,
) -> PyResult<Found> {
    let book = book.as_ref().map(|(input, reading)| (&input.0, reading));
    detached(py, || {
        let table =
            book.map(|(input, reading)| input.table(&reader(reading)?.for_book())).transpose()?;
        let lines = table
            .as_ref()
            .map(|table| table.book().map(|lines| (table.source().name().to_owned(), lines)));
        let section = flags(settings, fitted)?.lines(lines.transpose()?).run()?;
        Ok(Found::new(&section, table.as_ref().map(|table| table.source()), None))
    })
}

type Numbers<'py> = Vec<(&'static str, Bound<'py, PyArray1<f64>>)>;
type Field = (&'static str, fn(&Position) -> Option<f64>);

const FIELDS: [Field; 8] = [
    ("price", Position::price),
    ("std_error", Position::std_error),
    ("volatility", Position::volatility),
    ("delta", Position::delta),
    ("gamma", Position::gamma),
    ("vega", Position::vega),
    ("theta", Position::theta),
    ("rho", Position::rho),
];

/// The numbers and the status of each contract, and the warnings. `terms` are each one's place among `types`,
/// its strike, and its expiry in years or, if `dated`, in days from 1970.
#[pyfunction]
pub fn mark<'py>(
    py: Python<'py>,
    settings: &str,
    fitted: Option<&str>,
    types: Vec<String>,
    terms: [PyReadonlyArray1<'py, f64>; 3],
    dated: bool,
) -> PyResult<(Numbers<'py>, Vec<&'static str>, Vec<String>)> {
    let (kinds, strikes, expiries) =
        (terms[0].as_slice()?, terms[1].as_slice()?, terms[2].as_slice()?);
    let book = detached(py, || {
        let payoffs: Vec<_> = types.iter().map(|name| payoff(name)).collect();
        let terms = |(kind, (strike, expiry)): (&f64, (&f64, &f64))| {
            let day = || date(1970, 1, 1).checked_add((*expiry as i32).days()).ok();
            let expiry = match dated {
                true => Expiry::Date(
                    (expiry.abs() < 1e6).then(day).flatten().ok_or("the expiry is no date")?,
                ),
                false => Expiry::Years(*expiry),
            };
            let payoff = payoffs.get(*kind as usize).ok_or("the type is missing")?.clone()?;
            Ok(Terms {
                payoff,
                strike: *strike,
                expiry,
                at_open: false,
                barrier: None,
                american: None,
                quantity: None,
            })
        };
        let lines = kinds.iter().zip(strikes.iter().zip(expiries)).map(terms).enumerate();
        flags(settings, fitted)?
            .marking()?
            .mark(&lines.map(|(line, terms)| BookLine { line, terms }).collect::<Vec<_>>())
    })?;
    let numbers = FIELDS.map(|(name, of)| {
        (
            name,
            book.positions()
                .iter()
                .map(|position| of(position).unwrap_or(f64::NAN))
                .collect::<Vec<_>>()
                .into_pyarray(py),
        )
    });
    let statuses = book.positions().iter().map(Position::status).collect();
    Ok((numbers.into(), statuses, book.warnings().into_iter().map(String::from).collect()))
}
