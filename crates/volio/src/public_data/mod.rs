//! The public data sets, some of which the studies use. None is shipped; each is fetched from a pinned commit.

#[cfg(feature = "fetch")]
mod download;
#[cfg(feature = "fetch")]
mod fetch;
mod folder;

#[cfg(feature = "fetch")]
pub use fetch::{Fetched, Fetcher};

/// One line for each file: its set, its place in the data folder, its path in the repository, the
/// SHA-256 of that file, and the SHA-256 of the table in it if that differs.
const FILES: &str = include_str!("files.tsv");

/// A public set of real prices, with its credit and its pinned source on GitHub.
///
/// The licence is that of the repository that holds the copy. The vendor's own terms did not come
/// with the files, and may allow personal use only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct PublicData {
    name: &'static str,
    description: &'static str,
    credit: &'static str,
    licence: &'static str,
    repository: &'static str,
    commit: &'static str,
    used_by_studies: bool,
}

impl PublicData {
    /// Every set.
    pub const ALL: &[Self] = &[
        Self {
            name: "spx-1min",
            description: "S&P 500 CFD, one-minute bars, 2018-2019",
            credit: "HistData.com",
            licence: "none stated",
            repository: "shengsheng555/FFML",
            commit: "07e84ed71b6f121d938d1e0152da448d06dfc23c",
            used_by_studies: true,
        },
        Self {
            name: "dax-1min",
            description: "DAX CFD, one-minute bars in New York time, 2011-2018",
            credit: "HistData.com",
            licence: "none stated",
            repository: "piinutbutter/dataScienceProjektGr3",
            commit: "570c26d5410e04d102bcceb3fb7f9b9675ee7584",
            used_by_studies: true,
        },
        Self {
            name: "dax-daily",
            description: "DAX, daily bars, 1987-2017",
            credit: "Dirk Olbrich; Yahoo Finance",
            licence: "MIT",
            repository: "gobacktest/gobacktest",
            commit: "b534fbe11afd561cb2183dcf6287d0114c961a09",
            used_by_studies: true,
        },
        Self {
            name: "spy-30min",
            description: "SPY, half-hour simple returns, 2007-2018",
            credit: "Lu Zhang",
            licence: "MIT",
            repository: "LuZhang907/Momentum",
            commit: "cde900f44be5ac823ed9a7af0b34fefe76c55c7b",
            used_by_studies: true,
        },
        Self {
            name: "spx-options",
            description: "SPX option chains, 56 days of 2019",
            credit: "Federico Carrone and LambdaClass; Cboe",
            licence: "MIT",
            repository: "lambdaclass/options_backtester",
            commit: "e8c6d118e2ebbc26cc1791a04c16356050ab3775",
            used_by_studies: true,
        },
        Self {
            name: "sp500-daily",
            description: "S&P 500, daily bars, 1927-2023",
            credit: "Farrell J. Aultman; Yahoo Finance; S&P Dow Jones Indices",
            licence: "MIT",
            repository: "fja05680/stock_market_calendar",
            commit: "7041e86bf1f3a18c7b0a24a2fbb27031dc1388c5",
            used_by_studies: false,
        },
        Self {
            name: "vix-daily",
            description: "VIX, daily bars, 1990-2026",
            credit: "Cboe",
            licence: "PDDL",
            repository: "datasets/finance-vix",
            commit: "6f56e2760520824b787cf6b85945c62186d38bc6",
            used_by_studies: false,
        },
        Self {
            name: "spx-rv5",
            description: "S&P 500, daily five-minute realized variance, 2011-2022",
            credit: "Heber, Lunde, Shephard and Sheppard (2009), Oxford-Man Institute's realized library",
            licence: "none stated",
            repository: "ifmiracleshadasound/rv5",
            commit: "0dbf02eee3db235b4b764964bbbe84641c1851f4",
            used_by_studies: false,
        },
        Self {
            name: "spy-ticks",
            description: "SPY trades, 7-11 October 2013",
            credit: "QuantConnect; AlgoSeek",
            licence: "Apache-2.0",
            repository: "QuantConnect/Lean",
            commit: "24863901deffa9ec7985e21ef8fbdb0258efb9e4",
            used_by_studies: false,
        },
        Self {
            name: "us-returns",
            description: "Five factors, 1963-2022, and 25 US stocks, 2010-2022, daily simple returns",
            credit: "Johansson, Ogut, Pelger, Schmelzer and Boyd; Kenneth French's data library; CRSP",
            licence: "Apache-2.0",
            repository: "cvxgrp/cov_pred_finance",
            commit: "8892f0311f2e047ecf465f0995540bee13e5de7d",
            used_by_studies: false,
        },
        Self {
            name: "multi-1min",
            description: "Three currencies, gold, Brent and a Nasdaq 100 CFD, one-minute bars, 2018",
            credit: "HistData.com",
            licence: "none stated",
            repository: "shengsheng555/FFML",
            commit: "07e84ed71b6f121d938d1e0152da448d06dfc23c",
            used_by_studies: false,
        },
        Self {
            name: "spx-options-2018",
            description: "SPX options, one expiry a day, January-February 2018",
            credit: "Michael Chu; probably historicaloptiondata.com; Cboe",
            licence: "GPL-3",
            repository: "michaelchu/optopsy",
            commit: "7eccf18d1b42e6ae7772134e71173af138cc04d2",
            used_by_studies: false,
        },
        Self {
            name: "vxx-options",
            description: "VXX option chains, December 2016",
            credit: "Michael Chu; probably historicaloptiondata.com; Cboe",
            licence: "MIT",
            repository: "michaelchu/optopsy",
            commit: "fec734cbe643a3fba2404cd964ad896c8b2df60b",
            used_by_studies: false,
        },
        Self {
            name: "deribit-options",
            description: "Bitcoin and ether option chains, 45 days of 2026",
            credit: "znmahbub; Deribit",
            licence: "none stated",
            repository: "znmahbub/SVCJ-Deribit-Inverse-Options-Pricer",
            commit: "516b0cb0f4d7c0f2874d04662961b01147583c5f",
            used_by_studies: false,
        },
        Self {
            name: "vix-example",
            description: "The option quotes of the worked example in Cboe's VIX white paper of 2009",
            credit: "Cboe; Stanislav Khrapov",
            licence: "none stated",
            repository: "khrapovs/vix",
            commit: "0f6511a9e71cdc2f8901b3b43499a0aec366d0b5",
            used_by_studies: false,
        },
    ];

    /// Checks that this release can read a data folder, by the `format_version` in its
    /// `format.json`. A folder without that file is of version 1.
    ///
    /// # Errors
    /// [`Error::Malformed`](crate::Error::Malformed) if the version is a later one, or the file is
    /// damaged.
    pub fn check_folder(folder: impl AsRef<std::path::Path>) -> Result<(), crate::error::Error> {
        folder::check(folder.as_ref())
    }

    /// A short name, such as `dax-daily`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The instrument, the spacing and the years.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Whom to credit beside any result.
    pub fn credit(&self) -> &'static str {
        self.credit
    }

    /// The licence of the repository.
    pub fn licence(&self) -> &'static str {
        self.licence
    }

    /// The address of the pinned commit.
    pub fn source(&self) -> String {
        format!("https://github.com/{}/tree/{}", self.repository, self.commit)
    }

    /// Whether one of the five studies reads it.
    pub fn used_by_studies(&self) -> bool {
        self.used_by_studies
    }

    /// Its files, relative to the data folder.
    pub fn files(&self) -> Vec<&'static str> {
        self.lines().map(|fields| fields[1]).collect()
    }

    fn lines(&self) -> impl Iterator<Item = Vec<&'static str>> {
        FILES
            .lines()
            .map(|line| line.split('\t').collect::<Vec<_>>())
            .filter(|fields| fields[0] == self.name)
    }
}
