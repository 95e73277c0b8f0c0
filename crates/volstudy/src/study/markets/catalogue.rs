//! The markets of the data folder, and how each is read.

use std::path::Path;

use jiff::SignedDuration;
use volcore::time_zone;
use volio::{Kind, PublicData, Reader, Unit};

use super::sample::{Listing, Sample};
use crate::Error;

/// The public sets that hold markets, besides those that the studies fetch anyway.
pub const MARKET_SETS: [&str; 3] = ["multi-1min", "vxx-options", "deribit-options"];

/// What a study can use besides intraday prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// Nothing.
    Prices,
    /// One return a day.
    DailyReturns,
    /// One realized variance a day.
    DailyVariances,
    /// Option chains.
    Chains,
}

const HISTDATA: &str = "HistData.com";
const NEW_YORK: &str = "America/New_York";
const INDICES: &str = "oxfordman_r_rv5_31_2000_2021.csv.gz";
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 31] = [
    (".AEX", "AEX"), (".AORD", "All Ordinaries"), (".BFX", "BEL 20"), (".BSESN", "Sensex"),
    (".BVLG", "PSI All-Share"), (".BVSP", "Bovespa"), (".DJI", "Dow Jones"), (".FCHI", "CAC 40"),
    (".FTMIB", "Milan"), (".FTSE", "FTSE 100"), (".GDAXI", "DAX"), (".GSPTSE", "Toronto"),
    (".HSI", "Hang Seng"), (".IBEX", "IBEX 35"), (".IXIC", "Nasdaq"), (".KS11", "KOSPI"),
    (".KSE", "Karachi"), (".MXX", "Mexico"), (".N225", "Nikkei 225"), (".NSEI", "Nifty 50"),
    (".OMXC20", "Copenhagen"), (".OMXHPI", "Helsinki"), (".OMXSPI", "Stockholm"), (".OSEAX", "Oslo"),
    (".RUT", "Russell 2000"), (".SMSI", "Madrid"), (".SPX", "S&P 500"), (".SSEC", "Shanghai"),
    (".SSMI", "Swiss Market"), (".STI", "Singapore"), (".STOXX50E", "Euro Stoxx 50"),
];

fn clock(zone: &str, hours: &str) -> Result<Reader, Error> {
    Ok(Reader::default().tz(time_zone(zone)?).session(hours.parse()?))
}

/// Every sample that a study may find in `folder`.
pub(super) fn samples(folder: &Path, takes: Takes) -> Result<Vec<Sample>, Error> {
    let mut all = Vec::new();
    let mut add = |market: &str, period: &str, path: &str, credit: &'static str, reader: Reader| {
        let mut public = PublicData::ALL.iter().flat_map(PublicData::files);
        let listing = Listing {
            path: path.to_owned(),
            credit,
            can_fetch: public.any(|file| file.starts_with(path)),
        };
        all.push(Sample::new(market, period, folder.join(path), reader).listed(listing));
    };
    let of_year = |reader: &Reader, year: i16| {
        reader.clone().from(jiff::civil::date(year, 1, 1)).to(jiff::civil::date(year, 12, 31))
    };

    let frankfurt = clock(NEW_YORK, "09:00-17:30")?.session_tz(time_zone("Europe/Berlin")?);
    for year in 2011..=2018 {
        add(
            "DAX",
            &year.to_string(),
            &format!("dax_1min/dax_1min_{year}.csv.gz"),
            HISTDATA,
            frankfurt.clone(),
        );
    }
    let new_york = clock(NEW_YORK, "09:30-16:00")?;
    for year in 2012..=2015 {
        let credit = "the YUIMA Project Team; S&P Dow Jones Indices";
        add(
            "S&P 500",
            &year.to_string(),
            "spx_5min_2012_2015.csv.gz",
            credit,
            of_year(&new_york, year),
        );
    }
    add("S&P 500", "2018", "spx_1min_2018.csv.gz", HISTDATA, new_york.clone());
    // This file changes its clock on Europe's dates, so it stays five hours behind London.
    let behind_london = clock("Europe/London", "09:30-16:00")?.session_tz(time_zone(NEW_YORK)?);
    add(
        "S&P 500",
        "2019",
        "spx_1min_2019.csv.gz",
        HISTDATA,
        behind_london.shift(SignedDuration::from_hours(5)),
    );
    let of_2018 = |symbol: &str| format!("multi_1min_2018/{symbol}_1min_2018.csv.gz");
    add("Nasdaq", "2018", &of_2018("nsxusd"), HISTDATA, new_york);
    let shanghai = clock("Asia/Shanghai", "09:30-11:30,13:00-15:00")?.stamp(volcore::Stamp::End);
    for year in 2015..=2018 {
        let credit = "zengbin93; Shanghai Stock Exchange";
        add(
            "Shanghai",
            &year.to_string(),
            "sse_1min_2015_2019.csv.gz",
            credit,
            of_year(&shanghai, year),
        );
    }
    for (market, symbol, hours) in [
        ("EUR/USD", "eurusd", "17:00-17:00"),
        ("GBP/USD", "gbpusd", "17:00-17:00"),
        ("USD/JPY", "usdjpy", "17:00-17:00"),
        ("Gold", "xauusd", "18:00-17:00"),
        ("Brent", "bcousd", "20:00-17:00"),
    ] {
        add(market, "2018", &of_2018(symbol), HISTDATA, clock(NEW_YORK, hours)?);
    }
    for year in 1996..=2001 {
        let (path, credit) = ("usdchf_30min_1996_2001.csv.gz", "Diethelm Wuertz and Rmetrics");
        add("USD/CHF", &year.to_string(), path, credit, of_year(&Reader::default(), year));
    }
    for (market, coin) in [("Bitcoin", "btc"), ("Ether", "eth"), ("Solana", "sol")] {
        add(
            market,
            "2024",
            &format!("crypto_5min_2024/{coin}usdt_5min.csv.gz"),
            "Binance",
            Reader::default(),
        );
    }

    let mut indices = |column: &str, kind: Kind| {
        for (symbol, market) in SYMBOLS {
            let reader =
                Reader::default().symbol(symbol).column(column).kind(kind).unit(Unit::Percent);
            let credit = "Heber, Lunde, Shephard and Sheppard (2009), Oxford-Man Institute's realized library";
            add(market, "daily", INDICES, credit, reader);
        }
    };
    match takes {
        Takes::Prices => {}
        Takes::DailyReturns => indices("r", Kind::Returns),
        Takes::DailyVariances => indices("rv", Kind::Variance),
        Takes::Chains => {
            let credit = "Federico Carrone and LambdaClass; Cboe";
            add("S&P 500", "options", "spx_options_2019", credit, Reader::default());
            let credit = "Michael Chu; probably historicaloptiondata.com; Cboe";
            add("VXX", "options", "vxx_options_2016_12.csv.gz", credit, Reader::default());
            for (market, coin) in [("Bitcoin", "BTC"), ("Ether", "ETH")] {
                add(
                    market,
                    "options",
                    "deribit_options_2026",
                    "znmahbub; Deribit",
                    Reader::default().symbol(coin),
                );
            }
        }
    }
    Ok(all)
}
