//! Pictures of a fit and of its history.

use jiff::civil::Date;
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series};
use volprice::Calibration;

use super::{Calibrations, SkewModel};
use crate::plots;
use crate::quotes::{self, STRIKE, Smile, VOLATILITY};

impl Calibrations<'_> {
    /// The last fitted date: its skew against LMMR, its fitted surface, the residuals, and the
    /// term structure. `None` if no date has a fit.
    pub fn surface_figure(&self) -> Option<Figure> {
        let (day, fit) = self.fitted().next_back()?;
        let (smiles, model) = (quotes::smiles(day), fit.model());
        let fitted = |smile: &Smile| {
            smile
                .log_moneyness()
                .map(|log| 100.0 * model.skew(log, smile.expiry))
                .collect::<Vec<_>>()
        };
        let lmmr = |smile: &Smile| {
            smile
                .quotes
                .iter()
                .map(|quote| (quote.quote().contract().strike() / fit.spot()).ln() / smile.expiry)
                .collect::<Vec<_>>()
        };
        let mut skew =
            Panel::new(Axis::linear("LMMR = ln(K/S)/τ (per year)"), Axis::linear(VOLATILITY))
                .title("The skew");
        let mut surface =
            Panel::new(Axis::linear(STRIKE), Axis::linear(VOLATILITY)).title("The fitted surface");
        let mut residuals =
            Panel::new(Axis::linear(STRIKE), Axis::linear("quote less fit (volatility points)"))
                .title("Residuals")
                .horizontal("", 0.0);
        for (colour, smile) in smiles.iter().enumerate() {
            let points =
                |x: Vec<f64>, y: Vec<f64>| Series::points(smile.name(), x, y).colour(colour);
            let line = |x: Vec<f64>| {
                Series::line(format!("fit, {}", smile.name()), x, fitted(smile))
                    .colour(colour)
                    .unlisted()
            };
            let (strikes, quoted): (Vec<f64>, Vec<f64>) =
                (smile.strikes().collect(), smile.volatilities().collect());
            let misses = quoted.iter().zip(fitted(smile)).map(|(quote, fit)| quote - fit).collect();
            skew = skew.series(points(lmmr(smile), quoted.clone())).series(line(lmmr(smile)));
            surface = surface.series(points(strikes.clone(), quoted)).series(line(strikes.clone()));
            residuals = residuals.series(points(strikes, misses));
        }

        let at_the_money = |expiry: f64| {
            let quotes = day.used().filter(|quote| quote.quote().contract().expiry() == expiry);
            let nearest = quotes
                .filter_map(|quote| quote.log_moneyness().zip(quote.volatility()))
                .min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
            nearest.map_or(f64::NAN, |(_, volatility)| 100.0 * volatility)
        };
        let expiries = || fit.forwards().iter().map(|forward| forward.expiry());
        let term = Panel::new(Axis::linear("expiry (years)"), Axis::linear(VOLATILITY))
            .title("At the forward")
            .series(Series::points("nearest quote", expiries(), expiries().map(at_the_money)))
            .series(Series::line(
                "fit",
                expiries(),
                expiries().map(|expiry| 100.0 * model.skew(0.0, expiry)),
            ));

        let name =
            if self.settings.model == SkewModel::Multiscale { "two-scale" } else { "fast-scale" };
        let date = fit.date().map_or(String::new(), |date| format!(" on {date}"));
        let caption = format!(
            "Dots are quotes and lines the fit, which uses {} expiries; the first three panels show {}.",
            fit.forwards().len(),
            smiles.len()
        );
        Some(
            Figure::new(format!("The {name} fit{date}"))
                .all_panels([skew, surface, residuals, term])
                .caption(caption),
        )
    }

    /// The slope, the intercept and the error of each fitted date. `None` for fewer than two.
    pub fn history_figure(&self) -> Option<Figure> {
        let dated = self.chains.snapshots().iter().zip(&self.fits);
        let (dates, fits): (Vec<Date>, Vec<&Calibration>) =
            dated.filter_map(|(snapshot, fit)| snapshot.date().zip(fit.as_ref().ok())).unzip();
        let panel = |label: &str, title: &str, of: fn(&Calibration) -> Estimate, factor: f64| {
            let estimates: Vec<Estimate> = fits.iter().map(|fit| of(fit)).collect();
            Panel::new(Axis::dates(), Axis::linear(label)).title(title).series(
                plots::error_bars(title, plots::day_numbers(&dates), &estimates, factor).unlisted(),
            )
        };
        let errors = Series::points(
            "root mean square error",
            plots::day_numbers(&dates),
            fits.iter().map(|fit| 100.0 * fit.rmse()),
        );
        let figure = Figure::new("The calibration by date")
            .panel(panel("slope a (years)", "The slope", Calibration::a, 1.0))
            .panel(panel("intercept b (%)", "The level", Calibration::b, 100.0))
            .panel(
                Panel::new(Axis::dates(), Axis::linear("error (volatility points)"))
                    .title("The root mean square error")
                    .series(errors.unlisted()),
            )
            .caption("Bars are 95% intervals.");
        (dates.first() != dates.last()).then_some(figure)
    }
}
