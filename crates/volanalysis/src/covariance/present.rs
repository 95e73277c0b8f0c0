use ndarray::Array2;
use volplot::{Axis, Figure, Panel, Series, significant};

use super::compute::ROLLING_DAYS;
use super::{CovarianceForecast, Covariances};
use crate::WarningKind::Extrapolation;
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

/// A terminal has room for the correlations of so many assets.
const MOST_PRINTED: usize = 10;

impl Present for Covariances {
    fn warnings(&self) -> Vec<Warning> {
        match self {
            Self::Forecast(forecast) => forecast.warnings(),
            Self::Realized(realized) => realized.warnings(),
            Self::Backtest(ranking) => ranking.warnings(),
        }
    }

    fn present(&self) -> Result<Section, Error> {
        match self {
            Self::Forecast(forecast) => Ok(forecast.section()),
            Self::Realized(realized) => realized.present(),
            Self::Backtest(ranking) => ranking.present(),
        }
    }
}

/// A covariance, forecast or measured, as people see it.
pub(crate) struct Matrices<'a> {
    pub(crate) symbols: &'a [String],
    pub(crate) covariance: &'a Array2<f64>,
    pub(crate) correlation: &'a Array2<f64>,
    pub(crate) volatilities: &'a [f64],
}

impl Matrices<'_> {
    /// One asset's correlation with each of the others.
    fn others(&self, asset: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let others = (0..self.symbols.len()).filter(move |other| *other != asset);
        others.map(move |other| (other, self.correlation[(asset, other)]))
    }

    fn mean_of(&self, asset: usize) -> f64 {
        self.others(asset).map(|(_, value)| value).sum::<f64>() / (self.symbols.len() - 1) as f64
    }

    pub(crate) fn mean_correlation(&self) -> f64 {
        (0..self.symbols.len()).map(|asset| self.mean_of(asset)).sum::<f64>()
            / self.symbols.len() as f64
    }

    /// The range of the volatilities and the mean correlation, as a clause.
    pub(crate) fn summary(&self) -> String {
        let mut assets: Vec<_> = self.volatilities.iter().zip(self.symbols).collect();
        assets.sort_by(|a, b| a.0.total_cmp(b.0));
        let [low, high] = [assets[0], assets[assets.len() - 1]]
            .map(|(value, symbol)| format!("{} ({symbol})", words::percent(*value)));
        match assets.len() {
            1 => format!("the volatility of the one asset is {low} a year"),
            count => format!(
                "the volatilities of {count} assets run from {low} to {high} a year, and their {}correlation is {}",
                if count > 2 { "mean " } else { "" },
                significant(self.mean_correlation(), 2)
            ),
        }
    }

    fn square(&self, title: &str, name: &'static str, matrix: &Array2<f64>) -> Table {
        let row = |(symbol, row): (&String, ndarray::ArrayView1<f64>)| {
            [Cell::from(symbol.as_str())]
                .into_iter()
                .chain(row.iter().map(|value| Cell::from(*value)))
                .collect::<Vec<_>>()
        };
        let columns = ["symbol"].into_iter().chain(self.symbols.iter().map(String::as_str));
        Table::new(title, columns)
            .named(name)
            .with_rows(self.symbols.iter().zip(matrix.rows()).map(row))
    }

    /// Adds the tables, of which the covariance is the first, and the figure of the correlations.
    pub(crate) fn added_to(&self, section: Section) -> Section {
        let row = |asset: usize| {
            let closest = self.others(asset).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            [
                self.symbols[asset].as_str().into(),
                Cell::percent(self.volatilities[asset]),
                closest.map(|_| self.mean_of(asset)).into(),
                closest.map(|(other, _)| self.symbols[other].as_str()).into(),
                closest.map(|(_, value)| value).into(),
            ]
        };
        let columns = ["symbol", "volatility", "mean_correlation", "closest", "their_correlation"];
        let order = volrisk::clustered_order(self.correlation);
        let names: Vec<&str> = order.iter().map(|asset| self.symbols[*asset].as_str()).collect();
        let heatmap =
            Panel::heatmap("correlation", &names, |i, j| self.correlation[(order[i], order[j])]);
        let caption =
            "The assets are in clustered order, so that the most correlated are neighbours.";
        section
            .with_table(self.square("Covariance of daily log returns", "covariance", self.covariance).printed(false))
            .with_table(Table::new("Assets", columns).named("assets").with_rows((0..self.symbols.len()).map(row)))
            .with_table(self.square("Correlation", "correlation", self.correlation).printed((2..=MOST_PRINTED).contains(&self.symbols.len())))
            .with_figure(Figure::new("Correlations").caption(caption).panel(heatmap.title("Correlations")))
            .with_note("CSV and JSON give the matrix of covariances, which are of daily log returns and not annualised.")
    }
}

impl CovarianceForecast {
    fn matrices(&self) -> Matrices<'_> {
        let Self { symbols, covariance, correlation, volatilities, .. } = self;
        Matrices { symbols, covariance, correlation, volatilities }
    }

    fn warnings(&self) -> Vec<Warning> {
        let recent = self.history.1.last().copied().unwrap_or(f64::NAN);
        let is_far = |forecast: &f64| recent > forecast + 0.25;
        let apart = Some(self.matrices().mean_correlation()).filter(is_far).map(|forecast| {
            format!(
                "the plain mean correlation of the last {ROLLING_DAYS} days is {}, against a forecast of {}; the model gives a few large days less weight, so its correlations read low while a crash lasts",
                significant(recent, 2),
                significant(forecast, 2)
            )
        });
        [self.fit.warnings(), Extrapolation.of(apart)].concat()
    }

    fn section(&self) -> Section {
        let (Self { fit, history: (dates, means), .. }, matrices) = (self, self.matrices());
        let finding = format!(
            "For {}, {}. These are the {} model's point forecasts; a backtest shows how it has fared.",
            fit.span(),
            matrices.summary(),
            fit.model
        );
        let history = Panel::new(Axis::dates(), Axis::linear("mean correlation"))
            .title("The mean correlation through time")
            .series(Series::line(
                format!("over the last {ROLLING_DAYS} days"),
                plots::day_numbers(dates),
                means.iter().copied(),
            ))
            .horizontal("forecast", matrices.mean_correlation());
        let caption = "The line is the mean, over all pairs then trading, of the plain correlation of their returns.";
        let figure = Figure::new("Mean correlation").caption(caption).panel(history);
        let section = matrices.added_to(Section::of("Covariance", finding, self));
        fit.framed(
            section.with_figures(means.iter().any(|mean| mean.is_finite()).then_some(figure)),
        )
    }
}
