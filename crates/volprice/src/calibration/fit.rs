use volnum::regress::{self, Regression};

use super::uncertainty::Uncertainty;
use super::{Calibration, Slow};
use crate::black_scholes::Black;
use crate::{Asymptotic, Error, Forward, ImpliedChain, ImpliedQuote, Market, error};

const DEGENERATE: Error = Error::NoSolution("the usable quotes have too few distinct strikes");

/// Fits the surface of a [`Calibration`] to the `ok` quotes of a chain, by least squares.
///
/// The regressor is `ln(K/F)/τ`, with each expiry's own forward, so uneven dividends or a stale
/// spot do not bend the line. The intercept is then restated for `ln(K/S)/τ` at the chain's mean
/// carry. All expiries are fitted in one step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Calibrator {
    multiscale: bool,
    historical_volatility: Option<f64>,
    match_prices: bool,
    min_quotes: usize,
}

impl Default for Calibrator {
    fn default() -> Self {
        Self { multiscale: false, historical_volatility: None, match_prices: false, min_quotes: 5 }
    }
}

/// One usable quote.
struct Point {
    quote: ImpliedQuote,
    forward: Forward,
    log_moneyness: f64,
}

impl Calibrator {
    /// Adds the slow factor, which lets the slope and the level change with the expiry.
    pub fn multiscale(mut self, multiscale: bool) -> Self {
        self.multiscale = multiscale;
        self
    }

    /// Gives the `V`s at this historical volatility, as the paper does, and not at `σ*`.
    pub fn historical_volatility(mut self, volatility: impl Into<Option<f64>>) -> Self {
        self.historical_volatility = volatility.into();
        self
    }

    /// Fits corrected prices, weighted by one over vega, in place of implied volatilities. The
    /// two agree to first order. This one inverts [`Asymptotic::price`] exactly, but lets the
    /// wings of a steep skew dominate.
    pub fn match_prices(mut self, match_prices: bool) -> Self {
        self.match_prices = match_prices;
        self
    }

    /// Sets the fewest usable quotes for a fit (default 5). It is never under the number of
    /// parameters plus two.
    pub fn min_quotes(mut self, quotes: usize) -> Self {
        self.min_quotes = quotes;
        self
    }

    /// Fits one chain.
    ///
    /// # Errors
    /// [`Error::TooFewQuotes`], [`Error::TooFewExpiries`], or [`Error::NoSolution`] if no positive
    /// volatility gives the fitted level. [`Error::InvalidSetting`] for a setting out of range.
    pub fn fit(&self, chain: &ImpliedChain) -> Result<Calibration, Error> {
        self.historical_volatility
            .map_or(Ok(()), |sigma| error::positive("the historical volatility", sigma))?;
        let to_point = |quote: &ImpliedQuote| {
            Some(Point {
                quote: *quote,
                forward: quote.forward()?,
                log_moneyness: quote.log_moneyness()?,
            })
        };
        let mut points: Vec<Point> = chain.used().filter_map(to_point).collect();
        points.sort_by(|a, b| {
            a.forward
                .expiry
                .total_cmp(&b.forward.expiry)
                .then(a.log_moneyness.total_cmp(&b.log_moneyness))
        });
        let width = if self.multiscale { 4 } else { 2 };
        let needed = self.min_quotes.max(width + 2);
        let spot = chain
            .spot()
            .filter(|_| points.len() >= needed)
            .ok_or(Error::TooFewQuotes { found: points.len(), needed })?;
        let expiries = || points.chunk_by(|a, b| a.forward == b.forward);
        let forwards: Vec<Forward> = expiries().map(|expiry| expiry[0].forward).collect();
        if self.multiscale && forwards.len() < 2 {
            return Err(Error::TooFewExpiries);
        }

        let regressors: [fn(&Point) -> f64; 4] = [
            |_| 1.0,
            |p| p.log_moneyness / p.forward.expiry,
            |p| p.forward.expiry,
            |p| p.log_moneyness,
        ];
        let columns: Vec<Vec<f64>> =
            regressors[..width].iter().map(|of| points.iter().map(of).collect()).collect();
        let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
        let fit = self.regress(&columns, &points)?;
        let sizes: Vec<usize> = expiries().map(<[Point]>::len).collect();
        let uncertainty = Uncertainty::new(&columns, &fit, &sizes).ok_or(DEGENERATE)?;

        let growth: f64 =
            forwards.iter().map(|forward| forward.expiry * (forward.price / spot).ln()).sum();
        let carry = growth / forwards.iter().map(|forward| forward.expiry.powi(2)).sum::<f64>();
        let model = |coefficients: &[f64]| self.model(coefficients);
        let calibration = Calibration {
            date: chain.date().map(str::to_owned),
            spot,
            historical_volatility: self.historical_volatility,
            a: uncertainty.of(|c| c[1]),
            b: uncertainty.of(|c| c[0] - carry * c[1]),
            sigma_star: uncertainty.of(sigma_star),
            v2: uncertainty.of(|c| model(c).v2()),
            v3: uncertainty.of(|c| model(c).v3()),
            slow: self.multiscale.then(|| Slow {
                a_delta: uncertainty.of(|c| c[3]),
                b_delta: uncertainty.of(|c| c[2] - carry * c[3]),
                v0: uncertainty.of(|c| model(c).v0()),
                v1: uncertainty.of(|c| model(c).v1()),
            }),
            rmse: (volnum::stats::dot(fit.residuals(), fit.residuals()) / points.len() as f64)
                .sqrt(),
            used: points.len(),
            errors_by_expiry: uncertainty.by_expiry(),
            forwards,
        };
        let sound = [calibration.sigma_star, calibration.v2, calibration.v3]
            .iter()
            .all(volnum::Estimate::is_finite);
        if sound {
            Ok(calibration)
        } else {
            Err(Error::NoSolution("the skew is too steep for its level"))
        }
    }

    /// Whether `chain` shows a slow factor that matters: a two-scale fit puts `V₃` well outside the
    /// interval of `fast`, the fit of the fast factor alone, which is then biased.
    pub fn finds_slow_factor(&self, chain: &ImpliedChain, fast: &Calibration) -> bool {
        let both = self.multiscale(true).fit(chain).ok().filter(Calibration::errors_by_expiry);
        both.is_some_and(|Calibration { v3, .. }| {
            !fast.v3.covers(v3.value())
                && (v3.value() - fast.v3.value()).abs() > 1.5 * v3.std_error()
        })
    }

    /// The coefficients are those of `1`, `ln(K/F)/τ`, `τ` and `ln(K/F)`.
    fn regress(&self, columns: &[&[f64]], points: &[Point]) -> Result<Regression, Error> {
        let solve = |volatilities: Vec<f64>| {
            let fit = regress::least_squares(columns, &volatilities).map_err(|_| DEGENERATE)?;
            let has_root = sigma_star(fit.coefficients()) > 0.0;
            has_root
                .then_some(fit)
                .ok_or(Error::NoSolution("no positive volatility gives the fitted level and slope"))
        };
        let mut fit = solve(points.iter().filter_map(|point| point.quote.volatility()).collect())?;
        if !self.match_prices {
            return Ok(fit);
        }
        // A corrected price is `P_BS + vega (I − σ)`, so at a given `σ` this fit is linear too.
        for _ in 0..200 {
            let sigma = self.model(fit.coefficients()).volatility;
            fit = solve(points.iter().map(|point| point.linearised_volatility(sigma)).collect())?;
            if (self.model(fit.coefficients()).volatility / sigma - 1.0).abs() < 1e-12 {
                return Ok(fit);
            }
        }
        Err(Error::NoSolution(
            "the fit to prices does not settle; fit implied volatilities instead",
        ))
    }

    fn model(&self, coefficients: &[f64]) -> Asymptotic {
        let sigma = self.historical_volatility.unwrap_or_else(|| sigma_star(coefficients));
        // Moneyness is measured from the forward, so the carry is already in the intercept.
        let model =
            Asymptotic::from_skew(coefficients[1], coefficients[0], sigma, &Market::new(1.0));
        match coefficients {
            [_, _, level, slope] => {
                model.with_slow(level - 0.5 * slope * sigma * sigma, slope * sigma * sigma)
            }
            _ => model,
        }
    }
}

impl Point {
    /// `σ + (mid − P_BS) / vega`, all at `σ`.
    fn linearised_volatility(&self, sigma: f64) -> f64 {
        let (Forward { expiry, price, discount }, quote) = (self.forward, self.quote.european());
        let black = Black { forward: price, discount, std_dev: sigma * expiry.sqrt() };
        let value = black.value(quote.contract().payoff, quote.contract().strike);
        sigma + (quote.mid() - value.price) / (sigma * expiry * value.curvature[0])
    }
}

/// The root of `σ + a σ²/2 = level` that tends to `level` with `a`; NaN if it is not real.
fn sigma_star(coefficients: &[f64]) -> f64 {
    let (level, a) = (coefficients[0], coefficients[1]);
    2.0 * level / (1.0 + (1.0 + 2.0 * a * level).sqrt())
}
