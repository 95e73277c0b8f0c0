use jiff::civil::{Date, Weekday};
use rayon::prelude::*;
use volio::{OptionChains, Snapshot};
use volnum::stats;
use volprice::{
    Fitted, Forward, ImpliedChain, IndexTerm, QuoteFilter, Residual, Smile, Surface, SurfaceFitter,
};

use super::{DateSurface, ExpiryFit, FitSurface, Maturity, QuoteFit, SurfaceTable, Surfaces};
use crate::implied::Implied;
use crate::{Compute, Error, Section, quotes};

/// The horizon of the variance index, in years.
const INDEX_YEARS: f64 = 30.0 / 365.0;
/// The points of one expiry's density.
const DENSITY_POINTS: usize = 201;

impl<'a> Compute<&'a OptionChains> for FitSurface {
    type Output = Surfaces<'a>;

    /// Fits every date. One that cannot be fitted keeps its place, with the reason.
    fn compute(&self, chains: &'a OptionChains) -> Result<Surfaces<'a>, Error> {
        if self.maturities.len() > 100
            || self.maturities.iter().any(|days| !(0.001..=36500.0).contains(days))
        {
            return Err(Error::InvalidSetting(
                "--maturities takes at most 100 numbers of days, each from 0.001 to 36500"
                    .to_owned(),
            ));
        }
        let filter = quotes::with_exercise(chains, self.filter, self.european);
        let fits: Vec<_> = chains
            .snapshots()
            .par_iter()
            .map(|snapshot| self.of_date(chains, snapshot, filter))
            .collect();
        let (mut dates, days): (Vec<DateSurface>, Vec<ImpliedChain>) =
            fits.into_iter().collect::<Result<_, Error>>()?;
        let rows = |date: &DateSurface| match self.table {
            SurfaceTable::Quotes => date.residuals.len(),
            SurfaceTable::Density => DENSITY_POINTS * date.expiries.len(),
            _ => 0,
        };
        let rows: usize = dates.iter().filter(|_| !self.only_in_table).map(rows).sum();
        if rows > Implied::MAX_IN_RESULT {
            let cause = format!(
                "the table has {rows} rows, and JSON lists at most {}",
                Implied::MAX_IN_RESULT
            );
            return Err(Error::unsuitable_with_help(
                cause,
                "use --format csv, or choose dates with --from and --to",
            ));
        }
        for ((date, day), snapshot) in
            dates.iter_mut().zip(&days).zip(chains.snapshots()).filter(|_| rows > 0)
        {
            if self.table == SurfaceTable::Quotes {
                date.quotes = date
                    .residuals
                    .iter()
                    .map(|residual| QuoteFit::new(snapshot, day, residual))
                    .collect();
            } else if let Ok(surface) = &date.surface {
                date.expiries
                    .iter_mut()
                    .for_each(|expiry| expiry.density = density(surface, expiry));
            }
        }
        Ok(Surfaces { dates, settings: self.clone(), chains, days })
    }
}

impl FitSurface {
    /// The section, with the surface of the last date that has one or else the reason why none has.
    ///
    /// # Errors
    /// If a setting is out of range.
    #[doc(hidden)]
    pub fn section_and_fit(
        &self,
        chains: &OptionChains,
    ) -> Result<(Section, Result<Fitted, Error>), Error> {
        let surfaces = self.compute(chains)?;
        Ok((self.section_of(&surfaces, chains)?, surfaces.latest().cloned().map(Fitted::Surface)))
    }

    fn of_date(
        &self,
        chains: &OptionChains,
        snapshot: &Snapshot,
        filter: QuoteFilter,
    ) -> Result<(DateSurface, ImpliedChain), Error> {
        let fitter = SurfaceFitter::default().calendar(chains.calendar(snapshot));
        let fitter = self.guides.into_iter().fold(fitter, SurfaceFitter::guides);
        let mut day = filter.apply(snapshot.chain())?;
        let mut surface = fitter.fit(&day);
        // The limit on short expiries is the expansion's. It must not leave a surface with nothing to be judged by.
        let (needed, shortest) =
            (self.min_quotes.max(1), self.guides.map_or(0.0, |guides| guides.shortest_expiry()));
        let is_short =
            surface.is_ok() && day.used().count() < needed && shortest < filter.shortest_expiry();
        if is_short {
            day = filter.min_expiry(shortest).apply(snapshot.chain())?;
            surface = fitter.fit(&day);
        }
        let used = day.used().count();
        let fitted = surface.and_then(|surface| match used < needed {
            true => Err(volprice::Error::TooFewQuotes { found: used, needed }),
            false => Ok((fitter.residuals(&surface, &day)?, surface)),
        });
        let (residuals, surface) = match fitted {
            Ok((residuals, surface)) => (residuals, Ok(surface)),
            Err(error) => (Vec::new(), Err(error)),
        };
        let (mut expiries, mut maturities) = (Vec::new(), Vec::new());
        if let Ok(surface) = &surface {
            let expiry_of =
                |residual: &Residual| day.quotes()[residual.place].quote().contract().expiry();
            let groups = residuals.chunk_by(|a, b| expiry_of(a) == expiry_of(b));
            for (forward, residuals) in surface.day().forwards().iter().zip(groups) {
                expiries.push(ExpiryFit::new(
                    snapshot,
                    forward,
                    &surface.smile(forward.expiry())?,
                    residuals,
                ));
            }
            maturities =
                self.maturities.iter().filter_map(|days| Maturity::new(surface, *days)).collect();
        }
        let (inside_spread, rmse) = scores(&residuals, true);
        let mut date = DateSurface {
            date: day.date().map(str::to_owned),
            status: surface.as_ref().map_or_else(volprice::Error::status, |_| "ok"),
            spot: day.spot(),
            used,
            excluded: day.quotes().len() - used,
            inside_spread,
            rmse,
            guides: residuals.iter().filter(|residual| !residual.is_used).count(),
            guides_inside_spread: scores(&residuals, false).0,
            variance_index: variance_index(snapshot, &day),
            expiries,
            maturities,
            arbitrage: residuals
                .iter()
                .filter(|residual| residual.arbitrage.is_some())
                .map(|residual| QuoteFit::new(snapshot, &day, residual))
                .collect(),
            quotes: Vec::new(),
            statuses: day.counts(),
            surface,
            residuals,
            is_short,
        };
        if day.used().all(|quote| quote.quote().bid() == quote.quote().ask()) {
            (date.inside_spread, date.guides_inside_spread) = (None, None);
            date.expiries.iter_mut().for_each(|expiry| expiry.inside_spread = None);
        }
        Ok((date, day))
    }
}

/// The share inside the spread and the root mean square miss, of the used quotes or of the guides.
fn scores(residuals: &[Residual], used: bool) -> (Option<f64>, Option<f64>) {
    let chosen = residuals.iter().filter(|residual| residual.is_used == used);
    let (inside, errors): (Vec<f64>, Vec<f64>) =
        chosen.map(|residual| (f64::from(residual.is_inside), residual.volatility_error)).unzip();
    (!errors.is_empty()).then(|| (stats::mean(&inside), stats::root_mean_square(&errors))).unzip()
}

/// Cboe takes the Friday expiries that are over 23 and under 37 days away, and on a third Friday the one
/// that settles in the morning. Where a chain lacks such a pair, any two around 30 days are taken.
fn variance_index(snapshot: &Snapshot, day: &ImpliedChain) -> Option<f64> {
    let terms = day.index_terms();
    let date_of = |term: &IndexTerm| {
        let place = day
            .quotes()
            .iter()
            .position(|quote| quote.quote().contract().expiry() == term.expiry)?;
        snapshot.origin(place)?.expiry()
    };
    let near = terms.iter().filter(|term| (22.5..37.5).contains(&(365.0 * term.expiry)));
    let mut fridays: Vec<(Date, IndexTerm)> =
        near.filter_map(|term| Some((date_of(term)?, *term))).collect();
    fridays.retain(|(date, _)| date.weekday() == Weekday::Friday);
    fridays.dedup_by_key(|(date, _)| *date);
    let fridays: Vec<IndexTerm> = fridays.into_iter().map(|(_, term)| term).collect();
    volprice::variance_index(&fridays, INDEX_YEARS)
        .or(volprice::variance_index(&terms, INDEX_YEARS))
}

/// The density from six deviations under the forward to four above it.
pub(super) fn density(surface: &Surface, expiry: &ExpiryFit) -> Vec<[f64; 2]> {
    let Some((smile, volatility)) = surface.smile(expiry.years).ok().zip(expiry.at_the_money)
    else {
        return Vec::new();
    };
    let point = |index: usize| {
        let distance = 10.0 * index as f64 / (DENSITY_POINTS - 1) as f64 - 6.0;
        let price = expiry.forward * (distance * volatility * expiry.years.sqrt()).exp();
        Some([price, smile.density(price).ok()?])
    };
    (0..DENSITY_POINTS).filter_map(point).collect()
}

impl ExpiryFit {
    fn new(snapshot: &Snapshot, forward: &Forward, smile: &Smile, residuals: &[Residual]) -> Self {
        let (inside_spread, rmse) = scores(residuals, true);
        Self {
            expiry_date: snapshot.origin(residuals[0].place).and_then(|origin| origin.expiry()),
            years: forward.expiry(),
            forward: forward.price(),
            discount: forward.discount(),
            rate: -forward.discount().ln() / forward.expiry(),
            at_the_money: smile.volatility(forward.price()).ok(),
            variance_swap: smile.variance_swap(),
            used: residuals.iter().filter(|residual| residual.is_used).count(),
            inside_spread,
            rmse,
            density: Vec::new(),
        }
    }
}

impl Maturity {
    fn new(surface: &Surface, days: f64) -> Option<Self> {
        let (smile, forwards) = (surface.smile(days / 365.0).ok()?, surface.day().forwards());
        let at_delta = |delta: f64| smile.volatility(smile.strike_at_delta(delta).ok()?).ok();
        let (at_the_money, wings) =
            (smile.volatility(smile.forward()).ok(), at_delta(0.25).zip(at_delta(0.75)));
        let fitted =
            365.0 * forwards.first()?.expiry() - 1e-6..=365.0 * forwards.last()?.expiry() + 1e-6;
        Some(Self {
            days,
            at_the_money,
            risk_reversal: wings.map(|(call, put)| call - put),
            butterfly: wings
                .zip(at_the_money)
                .map(|((call, put), centre)| call.midpoint(put) - centre),
            variance_swap: smile.variance_swap(),
            extrapolated: !fitted.contains(&days),
        })
    }
}

impl QuoteFit {
    pub(super) fn new(snapshot: &Snapshot, day: &ImpliedChain, residual: &Residual) -> Self {
        let (implied, origin) = (day.quotes()[residual.place], snapshot.origin(residual.place));
        let (quote, contract) = (implied.quote(), implied.quote().contract());
        Self {
            line: origin.map(|origin| origin.line()),
            payoff: contract.payoff().name(),
            expiry_date: origin.and_then(|origin| origin.expiry()),
            expiry: contract.expiry(),
            strike: contract.strike(),
            bid: quote.bid(),
            ask: quote.ask(),
            price: residual.price,
            volatility: implied.volatility(),
            residual: -residual.volatility_error,
            inside_spread: residual.is_inside,
            status: implied.status().name(),
            arbitrage: residual.arbitrage.map(|kind| kind.name()),
        }
    }
}
