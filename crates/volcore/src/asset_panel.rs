//! Several assets' daily returns on one calendar.

use std::collections::HashSet;

use jiff::ToSpan;
use jiff::civil::Date;
use ndarray::{Array2, ArrayView2};

use crate::error::{Error, check_length};
use crate::{AssetSeries, weekdays};

/// Log returns with one row a day and one column an asset.
///
/// A date is a day of the panel if more than half of the assets then listed have a row for it. So a
/// coin's weekend is no day in a panel of stocks: its returns are added to that of its next day in
/// the panel. Where an asset has no row the panel holds NaN, and its next return covers the gap.
#[derive(Clone, Debug)]
pub struct AssetPanel {
    series: Vec<AssetSeries>,
    dates: Vec<Date>,
    returns: Array2<f64>,
    carried: Vec<usize>,
    left_over: Vec<usize>,
}

/// The dates on which most of the listed assets have a return. An asset is listed after its first
/// price, and to its last, or to the end if that is within a week.
fn calendar(series: &[AssetSeries]) -> Vec<Date> {
    let mut rows: Vec<Date> = series.iter().flat_map(AssetSeries::dates).copied().collect();
    rows.sort_unstable();
    let Some(end) = rows.last().map(|date| date.saturating_sub(7.days())) else { return rows };
    let listed_on = |date: Date, asset: &AssetSeries| {
        let has_begun = asset.first_date() < date || asset.dates().first() == Some(&date);
        has_begun && (date <= asset.last_date() || end <= asset.last_date())
    };
    let is_day = |rows: &&[Date]| {
        2 * rows.len() > series.iter().filter(|asset| listed_on(rows[0], asset)).count()
    };
    rows.chunk_by(Date::eq).filter(is_day).map(|rows| rows[0]).collect()
}

impl AssetPanel {
    /// The most assets that a panel holds.
    pub const MOST_ASSETS: usize = 1000;
    /// The most days times assets.
    const MOST_CELLS: usize = 30_000_000;

    /// Refuses more `assets` than [`MOST_ASSETS`](Self::MOST_ASSETS), or none.
    #[doc(hidden)]
    pub fn check_count(assets: usize) -> Result<(), Error> {
        match assets {
            0 => Err(Error::TooShort { method: "a panel of assets", needed: 1, found: 0 }),
            1..=Self::MOST_ASSETS => Ok(()),
            found => Err(Error::TooLarge { what: "assets", found, limit: Self::MOST_ASSETS }),
        }
    }

    /// Lines up the assets by date, and keeps their order.
    ///
    /// # Errors
    /// If there are none or too many, a symbol repeats, no two assets have a return on one date, or
    /// some begin only after all the others have ended.
    pub fn new(series: Vec<AssetSeries>) -> Result<Self, Error> {
        Self::check_count(series.len())?;
        let mut seen = HashSet::new();
        if let Some(twice) = series.iter().find(|asset| !seen.insert(asset.symbol())) {
            return Err(Error::RepeatedSymbol(twice.symbol().to_owned()));
        }
        let dates = calendar(&series);
        let (found, limit) = (dates.len() * series.len(), Self::MOST_CELLS);
        if found > limit {
            return Err(Error::TooLarge { what: "days times assets", found, limit });
        }
        let mut returns = Array2::from_elem((dates.len(), series.len()), f64::NAN);
        let (mut carried, mut left_over) = (Vec::new(), Vec::new());
        for (asset, mut column) in series.iter().zip(returns.columns_mut()) {
            let (mut day, mut sum, mut waiting, mut added) = (0, 0.0, 0, 0);
            for (date, value) in asset.dates().iter().zip(asset.returns()) {
                day += dates[day..].iter().take_while(|earlier| *earlier < date).count();
                sum += value;
                if dates.get(day) == Some(date) {
                    column[day] = std::mem::take(&mut sum);
                    added += std::mem::take(&mut waiting);
                } else {
                    waiting += 1;
                }
            }
            carried.push(added);
            left_over.push(waiting);
        }
        let panel = Self { series, dates, returns, carried, left_over };
        panel.check_overlap()?;
        Ok(panel)
    }

    fn check_overlap(&self) -> Result<(), Error> {
        let present = |day: ndarray::ArrayView1<f64>| day.iter().filter(|r| !r.is_nan()).count();
        let most = self.returns.rows().into_iter().map(present).max().unwrap_or(0);
        match self.series.as_slice() {
            [_] if most == 0 => {
                Err(Error::TooShort { method: "an asset's returns", needed: 1, found: 0 })
            }
            [first, _, ..] if most < 2 => Err(Error::NoCommonDates(first.symbol().to_owned())),
            _ => self.check_joined(),
        }
    }

    /// Refuses assets that fall into two eras, with none that reaches from one into the other.
    fn check_joined(&self) -> Result<(), Error> {
        let mut assets: Vec<&AssetSeries> = self.series.iter().collect();
        assets.sort_by_key(|asset| (asset.first_date(), asset.symbol()));
        let mut end = assets[0].last_date();
        for asset in assets {
            if asset.first_date() > end {
                return Err(Error::NoCommonDates(asset.symbol().to_owned()));
            }
            end = end.max(asset.last_date());
        }
        Ok(())
    }

    /// From simulated or undated returns, days by assets, in which NaN marks a missing one. The days
    /// are weekdays from 3 January 2000, and the symbols are the columns' numbers from 0.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if a return is infinite or a column has none.
    pub fn from_array(returns: ArrayView2<'_, f64>) -> Result<Self, Error> {
        Self::check_count(returns.ncols())?;
        let days = weekdays(Date::constant(2000, 1, 3), returns.nrows());
        check_length("days before the year 10000", returns.nrows(), days.len())?;
        let asset = |(number, column): (usize, ndarray::ArrayView1<f64>)| {
            let (dates, returns) = days.iter().zip(column).filter(|(_, r)| !r.is_nan()).unzip();
            AssetSeries::from_returns(number.to_string(), dates, returns)
        };
        Self::new(returns.columns().into_iter().enumerate().map(asset).collect::<Result<_, _>>()?)
    }

    /// The assets as they were given, one for each column.
    pub fn assets(&self) -> &[AssetSeries] {
        &self.series
    }

    /// The date of each row.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// The returns, days by assets, with NaN where an asset has none.
    pub fn returns(&self) -> ArrayView2<'_, f64> {
        self.returns.view()
    }

    /// For each asset, how many returns fell on no day of the panel and were added to a later one.
    pub fn carried(&self) -> &[usize] {
        &self.carried
    }

    /// For each asset, how many returns come after its last day in the panel, and are not in it.
    pub fn left_over(&self) -> &[usize] {
        &self.left_over
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::DailySeries;

    /// Returns of 1 on these days of January 2024, whose 6th and 7th are a weekend.
    fn ones(symbol: &str, days: &[i8]) -> AssetSeries {
        let dates = days.iter().map(|day| Date::constant(2024, 1, *day)).collect();
        AssetSeries::from_returns(symbol, dates, vec![1.0; days.len()]).unwrap()
    }

    fn column(panel: &AssetPanel, asset: usize) -> String {
        format!("{:?}", panel.returns().column(asset).to_vec())
    }

    #[test]
    fn a_coins_weekend_joins_its_monday() {
        let coin = ones("coin", &[4, 5, 6, 7, 8, 9, 10]);
        let panel = AssetPanel::new(vec![ones("stock", &[4, 5, 8, 9]), coin]).unwrap();
        assert_eq!(column(&panel, 0), "[1.0, 1.0, 1.0, 1.0]");
        assert_eq!(column(&panel, 1), "[1.0, 1.0, 3.0, 1.0]");
        assert_eq!((panel.carried(), panel.left_over()), (&[0, 2][..], &[0, 1][..]));
    }

    #[test]
    fn late_starts_early_ends_and_missed_days_stay_missing() {
        let all = [2, 3, 4, 5, 22, 23];
        let assets = [("a", &all[..]), ("b", &all), ("late", &all[3..]), ("gone", &[2, 4])];
        let panel = AssetPanel::new(assets.map(|(name, days)| ones(name, days)).into()).unwrap();
        assert_eq!(column(&panel, 2), "[NaN, NaN, NaN, 1.0, 1.0, 1.0]");
        assert_eq!(column(&panel, 3), "[1.0, NaN, 1.0, NaN, NaN, NaN]");
    }

    #[test]
    fn a_first_price_is_no_missed_day() {
        let dates = [3, 4].map(|day| Date::constant(2024, 1, day)).into();
        let prices = DailySeries::from_closes(dates, vec![1.0, 1.0]).unwrap();
        let assets = vec![ones("old", &[2, 3, 4]), AssetSeries::from_prices("new", &prices)];
        let panel = AssetPanel::new(assets).unwrap();
        assert_eq!(column(&panel, 0), "[1.0, 1.0, 1.0]");
        assert_eq!(column(&panel, 1), "[NaN, NaN, 0.0]");
    }

    #[test]
    fn assets_that_cannot_be_lined_up_are_refused() {
        let refusal = |assets| AssetPanel::new(assets).unwrap_err();
        let twice = refusal(vec![ones("a", &[2]), ones("a", &[2])]);
        assert_eq!(twice, Error::RepeatedSymbol("a".into()));
        for (first, second) in [([2, 3], [22, 23]), ([2, 4], [3, 5])] {
            let apart = refusal(vec![ones("a", &first), ones("b", &second)]);
            assert_eq!(apart, Error::NoCommonDates("a".into()));
        }
        let eras = ["a", "b", "c", "d"].into_iter().zip([2, 2, 22, 22]);
        let eras = eras.map(|(name, day)| ones(name, &[day, day + 1])).collect();
        assert_eq!(refusal(eras), Error::NoCommonDates("c".into()));
        let many = (0..1001).map(|number| ones(&number.to_string(), &[2])).collect();
        assert_eq!(refusal(many).to_string(), "there are 1001 assets, over the limit of 1000");
    }
}
