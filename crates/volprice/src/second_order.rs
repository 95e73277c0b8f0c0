//! The second-order surface of Fouque, Lorig and Sircar (2016).

use serde::{Deserialize, Serialize};
use volnum::{Estimate, regress, stats};

use crate::calibration::Uncertainty;
use crate::saved::{self, DayVersion1};
use crate::{Calendar, Day, Error, ImpliedChain, ImpliedQuote};

const FORMAT_VERSION: u64 = 1;
/// The powers of `d` and of `τ` that each coefficient multiplies.
const TERMS: [(i32, i32); 10] =
    [(0, -1), (0, 0), (0, 1), (0, 2), (1, -1), (1, 0), (1, 1), (2, -2), (2, -1), (2, 0)];

/// Implied volatility to second order in a fast and a slow factor. With `d = ln(K/F)`, it is
///
/// ```text
/// (k/τ + l + mτ + nτ²) + (d/τ)(p + qτ + sτ²) + (d/τ)²(u + vτ + wτ²)
/// ```
///
/// It describes the quoted range only, and may allow arbitrage even there.
#[derive(Clone, Debug, PartialEq)]
pub struct SecondOrder {
    day: Day,
    fit: Fit,
}

/// These fields are saved as they stand, so a change needs a new version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Fit {
    coefficients: [Estimate; 10],
    rmse: f64,
    used: usize,
}

#[derive(Serialize, Deserialize)]
struct Version1 {
    format: String,
    format_version: u64,
    day: DayVersion1,
    fit: Fit,
}

impl SecondOrder {
    pub(crate) const FORMAT: &str = "volkit-second-order";
    /// The names of the coefficients, in their order.
    pub const NAMES: [&str; 10] = ["k", "l", "m", "n", "p", "q", "s", "u", "v", "w"];

    /// Fits the `ok` quotes of a chain by least squares. As for [`Calibrator`](crate::Calibrator), an
    /// error treats each expiry as one piece of evidence.
    ///
    /// # Errors
    /// [`Error::ShortTermStructure`] for under six expiries, [`Error::TooFewQuotes`] for under 20 quotes,
    /// and [`Error::NoSolution`] if they have too few distinct strikes.
    pub fn fit(chain: &ImpliedChain, calendar: &Calendar) -> Result<Self, Error> {
        let expiries = chain.used_by_expiry();
        let day = Day::of(chain, &expiries, calendar, 2 * TERMS.len())?;
        if expiries.len() < 6 {
            return Err(Error::ShortTermStructure { found: expiries.len(), needed: 6 });
        }
        let quotes = || expiries.iter().flatten().map(|place| &chain.quotes()[*place]);
        let columns = TERMS.map(|(of_log, of_expiry)| {
            let term = |quote: &ImpliedQuote| {
                Some(quote.log_moneyness()?.powi(of_log) * quote.forward()?.expiry.powi(of_expiry))
            };
            quotes().filter_map(term).collect::<Vec<_>>()
        });
        let columns = columns.each_ref().map(Vec::as_slice);
        let volatilities: Vec<f64> = quotes().filter_map(|quote| quote.volatility()).collect();
        let sizes: Vec<usize> = expiries.iter().map(Vec::len).collect();
        let fitted = regress::least_squares(&columns, &volatilities).ok().and_then(|fit| {
            let uncertainty = Uncertainty::new(&columns, &fit, &sizes)?;
            let coefficients: [Estimate; 10] =
                std::array::from_fn(|index| uncertainty.of(|all| all[index]));
            coefficients
                .iter()
                .all(Estimate::is_finite)
                .then(|| (coefficients, stats::root_mean_square(fit.residuals())))
        });
        let (coefficients, rmse) =
            fitted.ok_or(Error::NoSolution("the usable quotes have too few distinct strikes"))?;
        Ok(Self { day, fit: Fit { coefficients, rmse, used: volatilities.len() } })
    }

    /// The date, the spot and the forwards.
    pub fn day(&self) -> &Day {
        &self.day
    }

    /// The coefficients, in the order of [`NAMES`](Self::NAMES).
    pub fn coefficients(&self) -> &[Estimate] {
        &self.fit.coefficients
    }

    /// The root mean square residual, as a volatility.
    pub fn rmse(&self) -> f64 {
        self.fit.rmse
    }

    /// The number of quotes fitted.
    pub fn used(&self) -> usize {
        self.fit.used
    }

    /// The implied volatility at `ln(K/F)` and `expiry` years. Outside the quoted range it may be absurd.
    pub fn volatility(&self, log_moneyness: f64, expiry: f64) -> f64 {
        let terms = TERMS.iter().zip(self.coefficients());
        terms
            .map(|((of_log, of_expiry), factor)| {
                factor.value() * log_moneyness.powi(*of_log) * expiry.powi(*of_expiry)
            })
            .sum()
    }

    /// The fit as JSON with a `format_version`. [`Fitted::from_json`](crate::Fitted::from_json) reads it.
    pub fn to_json(&self) -> String {
        let (format, day, fit) = (Self::FORMAT.to_owned(), (&self.day).into(), self.fit.clone());
        format!(
            "{:#}\n",
            serde_json::json!(Version1 { format, format_version: FORMAT_VERSION, day, fit })
        )
    }

    pub(crate) fn from_json(text: &str) -> Result<Self, String> {
        let Version1 { day, fit, .. } = saved::read(text, Self::FORMAT, FORMAT_VERSION)?;
        Ok(Self { day: day.checked()?, fit })
    }
}
