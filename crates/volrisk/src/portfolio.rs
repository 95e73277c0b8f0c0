//! A portfolio's volatility and losses.

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;
use ndarray::{Array1, Array2};
use volcast::{ReturnLaw, Risk, Side};
use volcore::AssetPanel;

use crate::days::{Days, among, or_zero};
use crate::error::require_horizon;
use crate::{Error, Fitted, Model};

/// Losses are learnt from so many of the last days, as those of one asset are.
pub(crate) const SHOCK_DAYS: usize = 2000;
/// A model's first forecasts rest on too few days to standardise a return by.
pub(crate) const WARM_UP: usize = 22;

/// The share of a portfolio's value in each asset, restored every day. The rest is cash, and a
/// negative weight is a short position.
#[derive(Clone, Debug)]
pub struct Portfolio {
    weights: Option<Vec<(String, f64)>>,
}

impl Portfolio {
    /// Equal weights, each day, in the assets that then have a forecast.
    pub fn equal() -> Self {
        Self { weights: None }
    }

    /// These weights by symbol, as they are: they are not scaled to add up to 1.
    ///
    /// # Errors
    /// If a symbol repeats, a weight is not finite, or all are zero.
    pub fn new(weights: Vec<(String, f64)>) -> Result<Self, Error> {
        let mut seen = HashSet::new();
        let cause =
            if let Some((symbol, _)) = weights.iter().find(|(symbol, _)| !seen.insert(symbol)) {
                format!("{symbol:?} is given twice")
            } else if let Some((symbol, weight)) =
                weights.iter().find(|(_, weight)| !(-1e15..=1e15).contains(weight))
            {
                format!(
                    "that of {symbol:?} is {}, but must be finite and under 1e15",
                    volnum::Shown(*weight)
                )
            } else if weights.iter().all(|(_, weight)| weight.abs() < 1e-15) {
                "none is other than zero".to_owned()
            } else {
                return Ok(Self { weights: Some(weights) });
            };
        Err(Error::InvalidWeights(cause))
    }

    /// The weights that were given; none for [`equal`](Self::equal).
    pub fn weights(&self) -> &[(String, f64)] {
        self.weights.as_deref().unwrap_or_default()
    }

    /// The risk over the days after the last that `fitted` has seen, for returns that are fractions.
    /// The model runs through the past again to give the shocks, and ends where it was.
    ///
    /// # Errors
    /// If the horizon is not from 1 to 252, or an asset with a weight is unknown or has no forecast.
    pub fn risk(&self, fitted: &mut Fitted, horizon: usize) -> Result<PortfolioRisk, Error> {
        require_horizon(horizon)?;
        let mut book = Book::new(self, &fitted.panel, &fitted.days)?;
        book.not_a_fraction.take().map_or(Ok(()), Err)?;
        let end = fitted.days.len();
        let held = book.held(&fitted.days.live(end));
        let symbol = |asset: usize| book.symbols[asset].clone();
        if self.weights.is_some() {
            let lacks_forecast =
                |asset: &usize| book.weights[*asset] != 0.0 && !held.assets.contains(asset);
            if let Some(asset) = (0..book.weights.len()).find(lacks_forecast) {
                return Err(Error::NoForecast(symbol(asset)));
            }
        }
        let spans = if horizon > 1 { vec![1, horizon] } else { vec![1] };
        let mut shocks = vec![Vec::new(); spans.len()];
        let first = end.saturating_sub(SHOCK_DAYS + horizon - 1).max(WARM_UP).min(end);
        fitted.replay(first, |model, days, day| {
            let held = book.held(&days.live(day));
            for (span, shocks) in
                spans.iter().zip(&mut shocks).filter(|(span, _)| day + **span <= end)
            {
                shocks.extend(book.shock(model, &held, day, *span));
            }
        });
        let covariances: Vec<_> =
            spans.iter().map(|span| fitted.model.forecast(&held.live, *span)).collect();
        let law = |((span, shocks), covariance): ((&usize, Vec<f64>), _)| {
            let variance = held.variance(covariance) * *span as f64;
            let recent = shocks[shocks.len().saturating_sub(SHOCK_DAYS)..].to_vec();
            (*span, ReturnLaw::of_shocks(recent, variance, *span))
        };
        let laws = spans.iter().zip(shocks).zip(&covariances).map(law).collect();

        let covariance = &covariances[spans.len() - 1];
        let gross = if self.weights.is_some() { book.weights.abs().sum() } else { 1.0 };
        let volatility = held.variance(covariance).sqrt();
        let parts = held.variance_parts(covariance) * (gross / volatility);
        let mut places: Vec<usize> = (0..parts.len()).collect();
        places.sort_by_key(|place| fitted.days.columns[held.assets[*place]]);
        let contribution = |place: usize| Contribution {
            symbol: symbol(held.assets[place]),
            weight: gross * held.shares[place],
            volatility: parts[place],
        };
        Ok(PortfolioRisk {
            volatility: gross * volatility,
            contributions: places.into_iter().map(contribution).collect(),
            past: (0..end)
                .filter_map(|day| book.past_day(&held, day, fitted.panel.dates()[day], gross))
                .collect(),
            laws,
            gross,
            is_long: book.is_long,
        })
    }
}

/// Weights lined up with a panel's [`Days`].
pub(crate) struct Book {
    symbols: Vec<String>,
    weights: Array1<f64>,
    /// Each day's simple returns, with NaN for the missing.
    gains: Array2<f64>,
    is_long: bool,
    /// Why the returns cannot be compounded. A backtest needs no unit, and adds them up as they are.
    not_a_fraction: Option<Error>,
}

/// The assets that are held on one day, with weights whose sizes add up to 1.
pub(crate) struct Held {
    pub(crate) assets: Vec<usize>,
    /// All that have a forecast. The model is asked for them all, since a model may shrink by their number.
    live: Vec<usize>,
    shares: Array1<f64>,
}

impl Held {
    /// Each held asset's part of the variance, from the `covariance` of the live ones.
    fn variance_parts(&self, covariance: &Array2<f64>) -> Array1<f64> {
        among(covariance, &self.live, &self.assets).dot(&self.shares) * &self.shares
    }

    pub(crate) fn variance(&self, covariance: &Array2<f64>) -> f64 {
        self.variance_parts(covariance).sum()
    }
}

impl Book {
    pub(crate) fn new(
        portfolio: &Portfolio,
        panel: &AssetPanel,
        days: &Days,
    ) -> Result<Self, Error> {
        let symbols: Vec<String> =
            days.columns.iter().map(|column| panel.assets()[*column].symbol().to_owned()).collect();
        if let Some((unknown, _)) =
            portfolio.weights().iter().find(|(symbol, _)| symbols.binary_search(symbol).is_err())
        {
            return Err(Error::UnknownSymbol(unknown.clone()));
        }
        let given: HashMap<&String, f64> =
            portfolio.weights().iter().map(|(symbol, weight)| (symbol, *weight)).collect();
        let weight = |symbol| given.get(symbol).copied().unwrap_or(f64::from(given.is_empty()));
        let weights: Array1<f64> = symbols.iter().map(weight).collect();
        let returns = panel.returns();
        let mut gains = Array2::from_shape_fn(returns.dim(), |(day, asset)| {
            returns[(day, days.columns[asset])]
        });
        let not_a_fraction =
            gains.indexed_iter().find(|(_, r)| r.abs() >= 20.0).map(|((day, asset), &value)| {
                Error::NotAFraction {
                    symbol: symbols[asset].clone(),
                    date: panel.dates()[day],
                    value,
                }
            });
        if not_a_fraction.is_none() {
            gains.mapv_inplace(f64::exp_m1);
        }
        let is_long = not_a_fraction.is_none() && weights.iter().all(|weight| *weight >= 0.0);
        Ok(Self { symbols, weights, gains, is_long, not_a_fraction })
    }

    pub(crate) fn held(&self, live: &[usize]) -> Held {
        let assets: Vec<usize> =
            live.iter().copied().filter(|asset| self.weights[*asset] != 0.0).collect();
        let weights: Array1<f64> = assets.iter().map(|asset| self.weights[*asset]).collect();
        Held { assets, live: live.to_vec(), shares: &weights / weights.abs().sum() }
    }

    /// Each held asset's part of the gain on `day`. One without a return that day gains nothing.
    fn parts<'a>(&'a self, held: &'a Held, day: usize) -> impl Iterator<Item = f64> + 'a {
        held.assets
            .iter()
            .zip(&held.shares)
            .map(move |(asset, share)| share * or_zero(self.gains[(day, *asset)]))
    }

    /// The return on `day`: a log return if nothing is short, and otherwise a simple one, since the
    /// loss may then pass the whole.
    pub(crate) fn outcome(&self, held: &Held, day: usize) -> f64 {
        let gain: f64 = self.parts(held, day).sum();
        if self.is_long { gain.ln_1p() } else { gain }
    }

    /// The return over `span` days from `day`, over the volatility that `model` forecasts for it.
    pub(crate) fn shock(
        &self,
        model: &dyn Model,
        held: &Held,
        day: usize,
        span: usize,
    ) -> Option<f64> {
        held.assets.first()?;
        let variance = held.variance(&model.forecast(&held.live, span)) * span as f64;
        Some((day..day + span).map(|day| self.outcome(held, day)).sum::<f64>() / variance.sqrt())
    }

    fn past_day(&self, held: &Held, day: usize, date: Date, gross: f64) -> Option<PastDay> {
        let shares = held.assets.iter().zip(&held.shares);
        let priced = shares.filter(|(asset, _)| !self.gains[(day, **asset)].is_nan());
        let covered: f64 = priced.map(|(_, share)| share.abs()).sum();
        let (worst, _) = self.parts(held, day).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        (covered > 0.0).then(|| PastDay {
            date,
            loss: -gross * self.parts(held, day).sum::<f64>(),
            covered: covered.min(1.0),
            worst: self.symbols[held.assets[worst]].clone(),
        })
    }
}

/// What today's weights would have lost on a past day.
#[derive(Clone, Debug)]
pub struct PastDay {
    date: Date,
    loss: f64,
    covered: f64,
    worst: String,
}

impl PastDay {
    /// The day.
    pub fn date(&self) -> Date {
        self.date
    }

    /// The loss, as a share of the portfolio's value.
    pub fn loss(&self) -> f64 {
        self.loss
    }

    /// The share of the positions that had a return that day. The others count as unchanged.
    pub fn covered(&self) -> f64 {
        self.covered
    }

    /// The asset that lost the most.
    pub fn worst_asset(&self) -> &str {
        &self.worst
    }
}

/// The result of [`Portfolio::risk`].
#[derive(Clone, Debug)]
pub struct PortfolioRisk {
    volatility: f64,
    contributions: Vec<Contribution>,
    past: Vec<PastDay>,
    laws: Vec<(usize, ReturnLaw)>,
    gross: f64,
    is_long: bool,
}

impl PortfolioRisk {
    /// The daily volatility `√(wᵀΣw)`, with `Σ` the mean covariance over the horizon.
    pub fn volatility(&self) -> f64 {
        self.volatility
    }

    /// Each held asset's part of the volatility.
    pub fn contributions(&self) -> &[Contribution] {
        &self.contributions
    }

    /// The `count` days on which these weights would have lost the most, the worst first.
    pub fn worst_days(&self, count: usize) -> Vec<PastDay> {
        let mut days: Vec<&PastDay> = self.past.iter().collect();
        days.sort_by(|a, b| b.loss.total_cmp(&a.loss));
        days.into_iter().take(count).cloned().collect()
    }

    /// The sum of the weights' sizes. [`losses`](Self::losses) are for each unit of it.
    pub fn gross_exposure(&self) -> f64 {
        self.gross
    }

    /// Whether no weight is negative. [`losses`](Self::losses) are then in log value, and
    /// [`Risk::as_share`] turns them into shares. Otherwise they are shares already.
    pub fn is_long(&self) -> bool {
        self.is_long
    }

    /// The value at risk and the expected shortfall over `days`, which is 1 or the horizon.
    ///
    /// They come from filtered historical simulation: each past return of the portfolio, over the
    /// volatility that was forecast for it, is multiplied by today's forecast. On a past day the
    /// portfolio holds those of its assets that then had a forecast.
    ///
    /// # Errors
    /// For other `days`, a probability outside 0.0005 to 0.25, or under `1 / probability` separate spans.
    pub fn losses(&self, days: usize, side: Side, probability: f64) -> Result<Risk, Error> {
        let other = Error::InvalidSetting {
            name: "the span",
            value: days as f64,
            expected: "1 or the horizon",
        };
        Ok(self
            .laws
            .iter()
            .find(|(span, _)| *span == days)
            .ok_or(other)?
            .1
            .risk(side, probability)?)
    }
}

/// One asset's part of a portfolio's volatility.
#[derive(Clone, Debug)]
pub struct Contribution {
    symbol: String,
    weight: f64,
    volatility: f64,
}

impl Contribution {
    /// The asset.
    pub fn symbol(&self) -> &str {
        &self.symbol
    }

    /// Its weight `wᵢ`.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// `wᵢ (Σw)ᵢ / σ`. These add up to the portfolio's volatility `σ`, and a hedge's is negative.
    pub fn volatility(&self) -> f64 {
        self.volatility
    }
}
