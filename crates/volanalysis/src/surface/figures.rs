//! Pictures of a surface and of its history.

use jiff::civil::Date;
use volplot::{Axis, Figure, Panel, Series};

use super::compute::density;
use super::{DateSurface, Maturity, Surfaces};
use crate::quotes::{self, STRIKE, VOLATILITY};
use crate::{plots, words};

impl Surfaces<'_> {
    /// The last fitted date: some of its smiles with their residuals and densities, and its term structure.
    /// `None` if no date has a surface.
    pub fn surface_figure(&self) -> Option<Figure> {
        let (date, day, surface) = self.last_fitted()?;
        let by_strike = |label: &str, title: &str| {
            Panel::new(Axis::linear(STRIKE), Axis::linear(label)).title(title)
        };
        let mut smiles = by_strike(VOLATILITY, "The smiles");
        let deviations = || Axis::linear("ln(K/F) in at-the-money deviations");
        let mut residuals = Panel::new(deviations(), Axis::linear("mid less fit (half-spreads)"))
            .title("Residuals")
            .horizontal("", 1.0)
            .horizontal("", -1.0);
        let mut densities = Panel::new(deviations(), Axis::linear("density (per deviation)"))
            .title("The implied density");
        let drawn = quotes::smiles(day);
        for (colour, quoted) in drawn.iter().enumerate() {
            let (smile, name) = (surface.smile(quoted.expiry).ok()?, quoted.name());
            let expiry = date.expiries.iter().find(|expiry| expiry.years == quoted.expiry)?;
            let std_dev = expiry.at_the_money? * expiry.years.sqrt();
            let distance = |strike: f64| (strike / expiry.forward).ln() / std_dev;
            let percent = |volatility: Option<f64>| {
                volatility.map_or(f64::NAN, |volatility| 100.0 * volatility)
            };
            let strikes = || quoted.quotes.iter().map(|quote| quote.quote().contract().strike());
            let spreads = quoted.quotes.iter().map(|quote| {
                [quote.bid_volatility(), quote.ask_volatility()]
                    .map(|side| percent(side.or(quote.volatility())))
            });
            let (bids, asks): (Vec<f64>, Vec<f64>) = spreads.map(<(f64, f64)>::from).unzip();
            let fitted: Vec<f64> =
                strikes().map(|strike| percent(smile.volatility(strike).ok())).collect();
            let misses: Vec<f64> = (0..fitted.len())
                .map(|at| (bids[at] + asks[at] - 2.0 * fitted[at]) / (asks[at] - bids[at]))
                .collect();
            smiles = smiles
                .series(
                    Series::points(&name, quoted.strikes(), quoted.volatilities())
                        .interval(bids, asks)
                        .colour(colour),
                )
                .series(
                    Series::line(format!("fit, {name}"), quoted.strikes(), fitted)
                        .colour(colour)
                        .unlisted(),
                );
            residuals = residuals.series(
                Series::points(&name, strikes().map(distance), misses).colour(colour).unlisted(),
            );
            let curve = density(surface, expiry);
            let heights = curve.iter().map(|[price, density]| price * density * std_dev);
            densities = densities.series(
                Series::line(&name, curve.iter().map(|point| distance(point[0])), heights)
                    .colour(colour),
            );
        }
        let days = || date.expiries.iter().map(|expiry| 365.0 * expiry.years);
        let term = Panel::new(Axis::log("expiry (days)"), Axis::linear(VOLATILITY))
            .title("The term structure")
            .series(Series::points(
                "at the money",
                days(),
                date.expiries.iter().map(|expiry| 100.0 * expiry.at_the_money.unwrap_or(f64::NAN)),
            ))
            .series(Series::points(
                "variance swap",
                days(),
                date.expiries.iter().map(|expiry| 100.0 * expiry.variance_swap),
            ));
        let on = date.date.as_ref().map_or(String::new(), |date| format!(" on {date}"));
        let caption = format!(
            "Bars run from bid to ask, and lines are the surface. The first three panels show the used quotes of {} of the {} fitted expiries.",
            drawn.len(),
            date.expiries.len()
        );
        Some(
            Figure::new(format!("The surface{on}"))
                .all_panels([smiles, residuals, densities, term])
                .caption(caption),
        )
    }

    /// The level and the shape of each date's surface, at the first of the maturities. `None` for one date.
    pub fn history_figure(&self) -> Option<Figure> {
        let dated = self.chains.snapshots().iter().zip(&self.dates);
        let (dates, rows): (Vec<Date>, Vec<&DateSurface>) =
            dated.filter_map(|(snapshot, row)| Some((snapshot.date()?, row))).unzip();
        let line = |name: &str, of: &dyn Fn(&DateSurface) -> Option<f64>| {
            Series::line(
                name,
                plots::day_numbers(&dates),
                rows.iter().map(|row| 100.0 * of(row).unwrap_or(f64::NAN)),
            )
        };
        let at_maturity = |name: &str, of: fn(&Maturity) -> Option<f64>| {
            line(name, &|row| of(row.maturities.first()?))
        };
        let title = |what: &str| {
            Some(format!("{what} at {} days", words::exact(*self.settings.maturities.first()?)))
        };
        let level = Panel::new(Axis::dates(), Axis::linear(VOLATILITY))
            .title(title("The level")?)
            .series(line("variance index (30 days)", &|row| row.variance_index))
            .series(at_maturity("at the money", |row| row.at_the_money));
        let shape = Panel::new(Axis::dates(), Axis::linear("volatility points"))
            .title(title("The shape")?)
            .series(at_maturity("risk reversal", |row| row.risk_reversal))
            .series(at_maturity("butterfly", |row| row.butterfly));
        (dates.first() != dates.last())
            .then(|| Figure::new("The surface by date").panel(level).panel(shape))
    }
}
