//! How each asset's rows fit into a panel.

use jiff::civil::Date;
use volcore::{AssetPanel, PeriodsPerYear};
use volrisk::LeadLag;

use crate::WarningKind::{Coverage, Data, LeftOut};
use crate::result::result;
use crate::{Warning, words};

result! {
    /// One asset's days in the panel.
    pub struct AssetCoverage {
        /// Its name.
        symbol: String,
        /// The date of its first row.
        first: Date,
        /// That of its last.
        last: Date,
        /// The days of the panel on which it has a return.
        returns: usize,
        /// Those between them on which it has none.
        missing: usize,
        /// Its returns of zero that count as a stale price.
        stale: usize,
        /// Its returns on no day of the panel, which were added to its next.
        carried: usize,
        /// Its returns after its last day in the panel, which are not used.
        left_over: usize,
    }
}

impl AssetCoverage {
    pub(crate) fn of(panel: &AssetPanel) -> Vec<Self> {
        let (stale, returns) = (volrisk::stale_days(panel), panel.returns());
        let of = |(column, asset): (usize, &volcore::AssetSeries)| {
            let days: Vec<usize> =
                (0..returns.nrows()).filter(|day| !returns[(*day, column)].is_nan()).collect();
            Self {
                symbol: asset.symbol().to_owned(),
                first: asset.first_date(),
                last: asset.last_date(),
                returns: days.len(),
                missing: days.last().map_or(0, |last| last + 1 - days[0] - days.len()),
                stale: stale[column],
                carried: panel.carried()[column],
                left_over: panel.left_over()[column],
            }
        };
        panel.assets().iter().enumerate().map(of).collect()
    }
}

/// The first few of `names`, and how many more there are.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 10;
    let first: Vec<&str> = names.iter().take(SHOWN).map(AsRef::as_ref).collect();
    let more = if names.len() > SHOWN {
        format!(" and {} more", names.len() - SHOWN)
    } else {
        String::new()
    };
    first.join(", ") + &more
}

/// What lining the `assets` up has done, and whether their closes seem to be far apart.
pub(crate) fn panel_warnings(assets: &[AssetCoverage], lag: Option<&LeadLag>) -> Vec<Warning> {
    let told = |text: &str, count: fn(&AssetCoverage) -> usize| {
        let mut some: Vec<&AssetCoverage> =
            assets.iter().filter(|asset| count(asset) > 0).collect();
        some.sort_by_key(|asset| std::cmp::Reverse(count(asset)));
        let counts: Vec<String> =
            some.iter().map(|asset| format!("{} ({})", asset.symbol, count(asset))).collect();
        (!counts.is_empty()).then(|| format!("{text}: {}", listed(&counts)))
    };
    let lag = lag.map(|lag| {
        format!(
            "{}'s return has a correlation of {} with {}'s of the day before, as when markets close at different hours or prices are stale; daily correlations then read low, so give weekly prices or prices of one hour",
            lag.follower(),
            volplot::significant(lag.correlation(), 2),
            lag.leader()
        )
    });
    [
        Data.of(told("some assets miss days, so that their next return covers the gap and their correlations read a little low", |a| a.missing)),
        Data.of(told("returns on dates that half of the assets or more lack were added to the next day's", |a| a.carried)),
        LeftOut.of(told("left out the last returns, which come after the last day that most assets share", |a| a.left_over)),
        LeftOut.of(told("left out stale prices, from the tenth return of zero in a row", |a| a.stale)),
        Coverage.of(lag),
    ]
    .concat()
}

/// What a day is, where the rows are weeks or months.
pub(crate) fn period_note(year: PeriodsPerYear) -> Option<String> {
    (year.get() < 200.0).then(|| {
        format!("A day here is one row of the data, of which a year has {}; the models were made for daily rows.", words::number(year.get()))
    })
}
