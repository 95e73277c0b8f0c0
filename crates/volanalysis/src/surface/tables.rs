//! The tables of a surface. The chosen one comes first.

use super::compute::density;
use super::{DateSurface, Maturity, QuoteFit, SurfaceTable, Surfaces};
use crate::{Cell, Table};

/// The most rows of the chosen table that a terminal shows.
pub(super) const PRINTED_ROWS: usize = 20_000;

const MATURITY: [&str; 6] =
    ["days", "at_the_money", "risk_reversal", "butterfly", "variance_swap", "extrapolated"];
const QUOTE: [&str; 13] = [
    "line",
    "type",
    "expiry_date",
    "expiry",
    "strike",
    "bid",
    "ask",
    "price",
    "volatility",
    "residual",
    "inside_spread",
    "status",
    "arbitrage",
];

fn maturity(row: &Maturity) -> Vec<Cell> {
    let volatilities =
        [row.at_the_money, row.risk_reversal, row.butterfly, Some(row.variance_swap)];
    let days =
        if row.days.fract() == 0.0 { Cell::from(row.days as usize) } else { row.days.into() };
    [days]
        .into_iter()
        .chain(volatilities.map(Cell::percent))
        .chain([row.extrapolated.into()])
        .collect()
}

fn quote(row: &QuoteFit) -> Vec<Cell> {
    let mut cells = vec![row.line.into(), row.payoff.into(), row.expiry_date.into()];
    cells.extend([row.expiry, row.strike, row.bid, row.ask, row.price].map(Cell::from));
    cells.extend([row.volatility, Some(row.residual)].map(Cell::percent));
    cells.extend([row.inside_spread.into(), row.status.into(), row.arbitrage.into()]);
    cells
}

impl Surfaces<'_> {
    /// A table with the `rows` of each date, which is given with its place.
    fn by_date(
        &self,
        title: &str,
        columns: &[&str],
        rows: &dyn Fn(usize, &DateSurface) -> Vec<Vec<Cell>>,
    ) -> Table {
        let dated = self.dates.iter().enumerate().flat_map(|(place, date)| {
            rows(place, date)
                .into_iter()
                .map(|row| [date.date.clone().into()].into_iter().chain(row))
        });
        let has = |name: &str| columns.contains(&name);
        Table::new(title, ["date"].iter().chain(columns).copied())
            .with_dates(&["date", "expiry_date"])
            .with_flags(if has("bid") { &["inside_spread"] } else { &["extrapolated"] })
            .with_rows(dated)
    }

    fn table(&self, which: SurfaceTable) -> Table {
        match which {
            SurfaceTable::Dates => {
                let columns = [
                    "variance_index",
                    "used",
                    "inside_spread",
                    "rmse",
                    "guides",
                    "guides_inside_spread",
                    "arbitrage",
                    "status",
                ];
                let row = |_: usize, date: &DateSurface| {
                    vec![vec![
                        Cell::percent(date.variance_index),
                        date.used.into(),
                        Cell::percent(date.inside_spread),
                        Cell::percent(date.rmse),
                        date.guides.into(),
                        Cell::percent(date.guides_inside_spread),
                        date.arbitrage.len().into(),
                        date.status.into(),
                    ]]
                };
                self.by_date("The fit by date", &columns, &row).named("dates")
            }
            SurfaceTable::Maturities => {
                let rows =
                    |_: usize, date: &DateSurface| date.maturities.iter().map(maturity).collect();
                self.by_date("Fixed maturities by date", &MATURITY, &rows).named("maturities")
            }
            SurfaceTable::Expiries => {
                let columns = [
                    "expiry_date",
                    "years",
                    "forward",
                    "discount",
                    "rate",
                    "at_the_money",
                    "variance_swap",
                    "used",
                    "inside_spread",
                    "rmse",
                ];
                let row = |expiry: &super::ExpiryFit| {
                    let mut cells = vec![expiry.expiry_date.into()];
                    cells.extend([expiry.years, expiry.forward, expiry.discount].map(Cell::from));
                    cells.extend(
                        [Some(expiry.rate), expiry.at_the_money, Some(expiry.variance_swap)]
                            .map(Cell::percent),
                    );
                    cells.extend([
                        expiry.used.into(),
                        Cell::percent(expiry.inside_spread),
                        Cell::percent(expiry.rmse),
                    ]);
                    cells
                };
                self.by_date("The fitted expiries", &columns, &|_, date| {
                    date.expiries.iter().map(row).collect()
                })
                .named("expiries")
            }
            SurfaceTable::Quotes => {
                let rows = |place: usize, date: &DateSurface| {
                    let (snapshot, day) = (&self.chains.snapshots()[place], &self.days[place]);
                    date.residuals
                        .iter()
                        .map(|residual| quote(&QuoteFit::new(snapshot, day, residual)))
                        .collect()
                };
                self.by_date("Each fitted quote", &QUOTE, &rows).named("quotes")
            }
            SurfaceTable::Arbitrage => {
                let rows =
                    |_: usize, date: &DateSurface| date.arbitrage.iter().map(quote).collect();
                self.by_date("Quotes that allow arbitrage", &QUOTE, &rows).named("arbitrage")
            }
            SurfaceTable::Density => {
                let rows = |_: usize, date: &DateSurface| {
                    let curves = date.surface().into_iter().flat_map(|surface| {
                        date.expiries.iter().map(|expiry| (expiry, density(surface, expiry)))
                    });
                    let points = curves.flat_map(|(expiry, points)| {
                        points.into_iter().map(move |point| (expiry, point))
                    });
                    points
                        .map(|(expiry, [price, density])| {
                            vec![
                                expiry.expiry_date.into(),
                                expiry.years.into(),
                                price.into(),
                                density.into(),
                            ]
                        })
                        .collect()
                };
                self.by_date(
                    "The implied density of the final price",
                    &["expiry_date", "years", "price", "density"],
                    &rows,
                )
                .named("density")
            }
        }
    }

    pub(super) fn tables(&self) -> Vec<Table> {
        let chosen = self.table(self.settings.table);
        let is_printed = chosen.rows().len() <= PRINTED_ROWS;
        let latest = self.last_fitted().filter(|_| self.settings.table == SurfaceTable::Dates).map(
            |(date, ..)| {
                let on = date.date.as_ref().map_or(String::new(), |date| format!(" on {date}"));
                Table::new(format!("The surface{on}"), MATURITY)
                    .with_flags(&["extrapolated"])
                    .with_rows(date.maturities.iter().map(maturity))
            },
        );
        let short = [
            SurfaceTable::Dates,
            SurfaceTable::Maturities,
            SurfaceTable::Expiries,
            SurfaceTable::Arbitrage,
        ];
        let others = short
            .into_iter()
            .filter(|other| *other != self.settings.table)
            .map(|other| self.table(other).printed(false));
        [chosen.printed(is_printed)].into_iter().chain(latest).chain(others).collect()
    }
}
