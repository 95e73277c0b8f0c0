//! Kernels that read a NumPy array where it lies, and hand back arrays that they allocated.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use volcore::RealizedMethod;
use voldist::Stable;
use volprice::{Contract, Market};
use volscale::Dfa;
use volspec::Welch;
use volstudy::analysis::LawFunction;
use volstudy::{Error, cli};

use crate::runtime::{SettingError, detached};

type Values<'py> = PyReadonlyArray1<'py, f64>;
type Array<'py> = Bound<'py, PyArray1<f64>>;

fn map<'py>(
    values: &Values<'py>,
    kernel: impl FnOnce(&[f64]) -> Result<Vec<f64>, Error> + Send,
) -> PyResult<Array<'py>> {
    let (py, values) = (values.py(), values.as_slice()?);
    Ok(detached(py, || kernel(values))?.into_pyarray(py))
}

fn choice<T: serde::de::DeserializeOwned>(name: &str) -> Result<T, Error> {
    cli::choice(name).map_err(Error::InvalidSetting)
}

#[pyfunction]
pub fn running_median(values: Values<'_>, window: usize) -> PyResult<Array<'_>> {
    map(&values, |values| Ok(volcore::running_median(values, window)?))
}

#[pyfunction]
pub fn autocorrelation(values: Values<'_>, max_lag: usize) -> PyResult<Array<'_>> {
    map(&values, |values| Ok(volspec::autocorrelation(values, max_lag)?))
}

#[pyfunction]
pub fn variogram(values: Values<'_>, max_lag: usize) -> PyResult<Array<'_>> {
    map(&values, |values| Ok(volspec::variogram(values, max_lag)?))
}

#[pyfunction]
pub fn welch<'py>(
    py: Python<'py>,
    values: Values<'py>,
    segment: usize,
    sample_rate: f64,
) -> PyResult<(Array<'py>, Array<'py>)> {
    let values = values.as_slice()?;
    let spectrum =
        detached(py, || Ok(Welch::new(segment).sample_rate(sample_rate).compute(values)?))?;
    Ok((
        PyArray1::from_slice(py, spectrum.frequencies()),
        PyArray1::from_slice(py, spectrum.power()),
    ))
}

#[pyfunction]
pub fn fluctuations(values: Values<'_>, scales: Vec<usize>, order: usize) -> PyResult<Array<'_>> {
    if !scales.is_sorted_by(|a, b| a < b) {
        return Err(SettingError::new_err("the scales must rise"));
    }
    map(&values, |values| {
        Ok(Dfa::default()
            .order(order)
            .scales(scales)
            .resamples(0)
            .fit(values)?
            .fluctuations()
            .to_vec())
    })
}

#[pyfunction]
pub fn realized_variance(
    py: Python<'_>,
    returns: Values<'_>,
    method: &str,
    sparse: usize,
) -> PyResult<[f64; 4]> {
    let returns = returns.as_slice()?;
    let found = detached(py, || Ok(choice::<RealizedMethod>(method)?.variance(returns, sparse)?))?;
    Ok([found.value(), found.std_error(), found.low(), found.high()])
}

#[pyfunction]
pub fn stable_values<'py>(
    function: &str,
    points: Values<'py>,
    parameters: [f64; 4],
    parameterization: &str,
) -> PyResult<Array<'py>> {
    let [alpha, beta, scale, location] = parameters;
    map(&points, |points| {
        let stable = Stable::new(alpha, beta).scale(scale).location(location);
        let (law, function) = (
            stable.parameterization(choice(parameterization)?).law()?,
            choice::<LawFunction>(function)?,
        );
        if let Some(index) = points.iter().position(|x| x.is_nan()) {
            return Err(Error::unsuitable(format!("the point at index {index} is NaN")));
        }
        points.iter().map(|x| function.at(&law, *x)).collect()
    })
}

/// `terms` are the spots, strikes, expiries, rates and dividend yields: each one value, or one
/// for each price.
#[pyfunction]
pub fn implied_volatility<'py>(
    payoff: &str,
    prices: Values<'py>,
    terms: [Values<'py>; 5],
) -> PyResult<Array<'py>> {
    let terms = terms.iter().map(|term| term.as_slice()).collect::<Result<Vec<_>, _>>()?;
    map(&prices, |prices| {
        let payoff = volanalysis::price::payoff(payoff).map_err(Error::InvalidSetting)?;
        if terms.iter().any(|term| term.len() != 1 && term.len() != prices.len()) {
            return Err(Error::InvalidSetting(
                "each term must be one value, or one for each price".to_owned(),
            ));
        }
        let quote = |(index, price): (usize, &f64)| {
            let [spot, strike, expiry, rate, dividend] =
                std::array::from_fn(|term| terms[term][index.min(terms[term].len() - 1)]);
            let market = Market::new(spot).with_rate(rate).with_dividend(dividend);
            (Contract::new(payoff, strike, expiry), market, *price)
        };
        let named = |(index, found): (usize, Result<f64, volprice::Error>)| {
            found.map_err(|error| Error::unsuitable(format!("the quote at index {index}: {error}")))
        };
        let found = volprice::implied_volatilities(prices.iter().enumerate().map(quote));
        found.enumerate().map(named).collect()
    })
}
