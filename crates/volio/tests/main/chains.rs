//! Option chains in the layouts of several vendors, with made-up quotes.

use jiff::civil::{date, time};
use volio::{ChainReader, Error, OptionChains, Reader};
use volprice::Payoff::{self, Call, Put};

type Quote = (Payoff, f64, f64, f64, f64);

/// Payoff, strike, days to expiry, bid and ask.
const QUOTES: [Quote; 4] = [
    (Call, 95.0, 45.0, 6.1, 6.3),
    (Put, 95.0, 45.0, 0.8, 0.9),
    (Call, 102.5, 45.0, 1.7, 1.8),
    (Put, 102.5, 45.0, 3.8, 4.0),
];

fn read_with(reader: ChainReader, name: &str, text: &str) -> Result<OptionChains, Error> {
    reader.read_table(&Reader::default().table_from_bytes(name, text.as_bytes())?)
}

fn read(text: &str) -> Result<OptionChains, Error> {
    read_with(ChainReader::default(), "chain_20240116.csv", text)
}

fn quotes(chains: &OptionChains) -> Vec<Quote> {
    let quotes = chains.snapshots().iter().flat_map(|snapshot| snapshot.chain().quotes());
    let days = |years: f64| (365e6 * years).round() / 1e6;
    quotes
        .map(|quote| {
            (
                quote.contract().payoff(),
                quote.contract().strike(),
                days(quote.contract().expiry()),
                quote.bid(),
                quote.ask(),
            )
        })
        .collect()
}

fn long(header: &str, line: impl Fn(&str, f64, f64, f64) -> String) -> String {
    QUOTES.iter().fold(format!("{header}\n"), |text, &(payoff, strike, _, bid, ask)| {
        text + &line(&payoff.name()[..1].to_uppercase(), strike, bid, ask) + "\n"
    })
}

fn plain() -> String {
    long("date,expiration,type,strike,bid,ask,spot", |right, strike, bid, ask| {
        format!("2024-01-16,2024-03-01,{right},{strike},{bid},{ask},100")
    })
}

#[test]
fn long_and_wide_layouts_give_the_same_quotes() {
    let files = [
        plain(),
        plain().replace(',', ";").replace('.', ","),
        long("secid,date,exdate,cp_flag,strike_price,best_bid,best_offer", |right, strike, bid, ask| format!("108105,20240116,20240301,{right},{},{bid},{ask}", 1000.0 * strike)),
        long("contractSymbol,lastTradeDate,lastPrice,bid,ask", |right, strike, bid, ask| format!("XYZ240301{right}{:08},2023-12-01,1.0,{bid},{ask}", 1000.0 * strike)),
        long("kind,K,dte,bid,ask", |right, strike, bid, ask| format!("{right},{strike},45,{bid},{ask}")),
        long("type,strike,expiry,bid,ask", |right, strike, bid, ask| format!("{right},{strike},{},{bid},{ask}", 45.0 / 365.0)),
        "expiry,strike,put_bid,put_ask,call_bid,call_ask\n2024-03-01,95,0.8,0.9,6.1,6.3\n2024-03-01,102.5,3.8,4.0,1.7,1.8\n".to_owned(),
        "[QUOTE_DATE], [EXPIRE_DATE], [C_LAST], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK], [P_LAST]\n\
         2024-01-16, 2024-03-01, 6, 6.1, 6.3, 95, 0.8, 0.9, 1\n2024-01-16, 2024-03-01, 2, 1.7, 1.8, 102.5, 3.8, 4.0, 4\n".to_owned(),
        "XYZ Index,Last: 100.0,Change: 0.5\nExpiration Date,Calls,Last Sale,Bid,Ask,Volume,Strike,Puts,Last Sale,Bid,Ask,Volume\n\
         Fri Mar 01 2024,XYZ240301C00095000,6,6.1,6.3,5,95,XYZ240301P00095000,1,0.8,0.9,7\n\
         Fri Mar 01 2024,XYZ240301C00102500,2,1.7,1.8,5,102.5,XYZ240301P00102500,4,3.8,4.0,7\n".to_owned(),
    ];
    for text in files {
        let chains = read(&text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        assert_eq!(quotes(&chains), QUOTES, "{text}");
        assert_eq!(chains.snapshots()[0].date(), Some(date(2024, 1, 16)));
    }
    assert_eq!(read(&plain()).unwrap().snapshots()[0].chain().spot(), Some(100.0));
}

#[test]
fn the_root_decides_whether_a_contract_settles_at_the_open() {
    let by_symbol = "optionroot,bid,ask\nSPX240119C04800000,10,11\nSPXW240119C04800000,12,13\n";
    let by_root = "root,expiration,type,strike,bid,ask\nSPX,2024-01-19,C,4800,10,11\nSPXW,2024-01-19,C,4800,12,13\n";
    for text in [by_symbol, by_root] {
        let chains = read_with(
            ChainReader::default().date(date(2024, 1, 16)).time(time(10, 0, 0, 0)),
            "chain.csv",
            text,
        )
        .unwrap();
        let hours: Vec<f64> =
            quotes(&chains).iter().map(|quote| (240.0 * quote.2).round() / 10.0).collect();
        assert_eq!(hours, [71.5, 78.0]);
    }
}

#[test]
fn a_folder_gives_a_chain_a_date_and_a_requoted_day_one_a_time() {
    let folder = tempfile::tempdir().unwrap();
    let timed = |time: &str| plain().replace("2024-01-16", &format!("2024-01-15 {time}"));
    std::fs::write(folder.path().join("a.csv"), plain()).unwrap();
    std::fs::write(
        folder.path().join("b.csv"),
        timed("10:00") + timed("11:00").split_once('\n').unwrap().1,
    )
    .unwrap();
    let chains = ChainReader::default().read(folder.path()).unwrap();
    let labels: Vec<_> =
        chains.snapshots().iter().filter_map(|snapshot| snapshot.chain().date()).collect();
    assert_eq!(labels, ["2024-01-15T10:00:00", "2024-01-15T11:00:00", "2024-01-16"]);
    let origin = chains.snapshots()[1].origin(0).unwrap();
    assert_eq!(
        (origin.file().ends_with("b.csv"), origin.line(), origin.expiry()),
        (true, 6, Some(date(2024, 3, 1)))
    );
    let later = ChainReader::new(Reader::default().from(date(2024, 1, 16)));
    assert_eq!(quotes(&later.read(folder.path()).unwrap()), QUOTES);
    assert!(matches!(
        ChainReader::default().spot(100.0).read(folder.path()),
        Err(Error::InvalidSetting(_))
    ));
}

#[test]
fn empty_cells_stay_as_quotes() {
    let found = quotes(&read(&plain().replace("6.1,", ",").replace("0.8,0.9", ",")).unwrap());
    assert_eq!((found.len(), found[0].3, found[1].3.is_nan()), (4, 0.0, true));
}

#[test]
fn what_cannot_be_read_is_named() {
    let two_symbols = long("ticker,expiration,type,strike,bid,ask", |right, strike, bid, ask| {
        format!("X{right},2024-03-01,{right},{strike},{bid},{ask}")
    });
    for (text, line, cause) in [
        (plain().replace("1.7,", "abc,"), Some(4), "\"abc\" in column \"bid\""),
        (plain().replace("P,102.5", "X,102.5"), Some(5), "neither a call nor a put"),
        (plain().replace("strike", "level"), None, "no column gives the strike"),
        (plain().replace("type", "note"), None, "a call or a put"),
        (plain().replace("expiration", "note"), None, "no column gives the expiry"),
        (plain().replace("2024-03-01", "45"), None, "days or years"),
        (two_symbols.clone(), None, "\"XC\", \"XP\""),
    ] {
        let error = read(&text).unwrap_err();
        assert!(
            error.problem().line() == line && error.problem().cause().contains(cause),
            "expected {cause}: {error}"
        );
    }
    let one_symbol = ChainReader::new(Reader::default().symbol("xp"));
    assert_eq!(
        quotes(&read_with(one_symbol, "20240116.csv", &two_symbols).unwrap()),
        [QUOTES[1], QUOTES[3]]
    );
    let undated =
        read_with(ChainReader::default(), "chain.csv", &plain().replace("date,", "note,"))
            .unwrap_err();
    assert!(undated.help().unwrap().contains("--date"));
}

fn hours(chains: &OptionChains) -> Vec<f64> {
    quotes(chains).iter().map(|quote| (240.0 * quote.2).round() / 10.0).collect()
}

#[test]
fn vendors_names_give_the_terms() {
    for pattern in [
        "XYZ US 03/01/24 {right}{strike} Equity",
        "XYZ 03/01/2024 {strike} {right}",
        "XYZ 1MAR24 {strike} {right}",
        "XYZ Mar 1 2024 {right} {strike}",
        "XYZ|20240301|{strike}{right}",
        ".XYZ240301{right}{strike}",
    ] {
        let name = |right: &str, strike: f64| {
            pattern.replace("{right}", right).replace("{strike}", &strike.to_string())
        };
        let text = long("symbol,bid,ask", |right, strike, bid, ask| {
            format!("{},{bid},{ask}", name(right, strike))
        });
        let chains = read(&text).unwrap_or_else(|error| panic!("{pattern}: {error}"));
        assert_eq!(
            (quotes(&chains), chains.layout().get("symbol")),
            (QUOTES.to_vec(), Some("XYZ")),
            "{pattern}"
        );
    }
    let in_strike = long("days,strike,bid,ask", |right, strike, bid, ask| {
        format!("45,{strike:.2}{right},{bid},{ask}")
    });
    let unknown_names = long("symbol,days,type,strike,bid,ask", |right, strike, bid, ask| {
        format!("XYZ24MAR{strike}{right}E,45,{right},{strike},{bid},{ask}")
    });
    for text in [in_strike, unknown_names] {
        assert_eq!(quotes(&read(&text).unwrap()), QUOTES, "{text}");
    }
    let error = read("symbol,bid,ask\nXYZ 240301C95000,6.1,6.3\n").unwrap_err();
    assert!(error.problem().cause().contains("thousandths"), "{error}");
}

#[test]
fn titles_give_the_date_the_spot_and_the_expiry() {
    let table = "Bid,Ask,Strike,Bid,Ask\n6.1,6.3,95,0.8,0.9\n1.7,1.8,102.5,3.8,4.0\n";
    for titles in [
        "XYZ (Example),99.5,0.25\nExpiry: 2024-03-01\nJan 16 2024 @ 10:00 ET,Bid,99,Ask,100\n",
        "XYZ,Spot,99.5\n\"As of January 16, 2024 at 3:00 PM UTC\"\nExpires 1 Mar 2024,,,Size: 1,Volume: 0\n",
    ] {
        let zone = jiff::tz::TimeZone::get("America/New_York").unwrap();
        let reader = ChainReader::new(Reader::default().tz(zone));
        let chains = read_with(reader, "quotes.csv", &format!("{titles}{table}")).unwrap();
        let later = QUOTES.map(|(payoff, strike, _, bid, ask)| (payoff, strike, 45.25, bid, ask));
        assert_eq!(quotes(&chains), later, "{titles}");
        assert_eq!(chains.snapshots()[0].chain().spot(), Some(99.5));
    }
    let either_way = format!("As of 02/01/2024\nExpiry: 2024-03-01\n{table}");
    let error = read_with(ChainReader::default(), "quotes.csv", &either_way).unwrap_err();
    assert!(error.help().unwrap().contains("--date"));
}

#[test]
fn last_trades_do_not_date_the_quotes() {
    let text = plain().replace("date,", "last_trade_date,");
    let dates =
        |name| Reader::default().table_from_bytes(name, text.as_bytes()).unwrap().quote_dates();
    assert!(matches!(dates("chain.csv"), Err(Error::Missing(_))));
    assert_eq!(dates("chain_20240118.csv").unwrap(), [date(2024, 1, 18); 4]);
}

#[test]
fn a_monthly_saturday_is_the_friday_before() {
    let expiring = |quoted: &str, expiries: &[&str]| {
        let rows: String =
            expiries.iter().map(|expiry| format!("{quoted},{expiry},C,100,1,2\n")).collect();
        hours(&read(&format!("date,expiration,type,strike,bid,ask\n{rows}")).unwrap())
    };
    assert_eq!(expiring("2012-06-14", &["2012-06-16", "2012-06-22"]), [24.0, 192.0]);
    assert_eq!(expiring("2012-06-14", &["2012-06-16", "2012-06-17"]), [48.0, 72.0]);
    assert_eq!(expiring("2024-06-20", &["2024-06-22"]), [48.0]);
    // 18 April 2014 was Good Friday.
    assert_eq!(expiring("2014-04-16", &["2014-04-19"]), [24.0]);
}

#[test]
fn quotes_are_a_chain_without_a_heading_for_the_strike() {
    let is_chain = |reader: Reader, second: &str| {
        let text = format!(
            "date,symbol,bid,ask\n2024-01-16,SPY240119C00470000,1,2\n2024-01-17,{second},1,2\n"
        );
        reader.takes_for_chain(&reader.table_from_bytes("quotes.csv", text.as_bytes()).unwrap())
    };
    assert!(is_chain(Reader::default(), "SPY240119P00470000"));
    // The quotes of one contract are a history of prices.
    assert!(!is_chain(Reader::default(), "SPY240119C00470000"));
    assert!(!is_chain(Reader::default().symbol("SPY240119C00470000"), "SPY240119P00470000"));
}

#[test]
fn a_flag_says_when_a_contract_settles() {
    let flagged = |heading: &str, open: &str, close: &str| {
        read(&format!(
            "expiration,type,strike,bid,ask,{heading}\n2024-01-19,C,100,1,2,{open}\n2024-01-19,C,100,1,2,{close}\n"
        ))
    };
    for (heading, open, close) in [
        ("am_settlement", "1.00", "0.00"),
        ("AM Settled", "True", "False"),
        ("settlement_type", "AM", "PM"),
    ] {
        assert_eq!(hours(&flagged(heading, open, close).unwrap()), [65.5, 72.0], "{heading}");
    }
    assert_eq!(flagged("am_settlement", "1", "2").unwrap_err().problem().line(), Some(3));
}

#[test]
fn one_instant_in_any_spelling_leaves_the_same_time() {
    let quoted = |stamp: &str, root: &str| {
        read(&format!(
            "timestamp,root,expiration,type,strike,bid,ask\n{stamp},{root},2024-01-19,C,100,1,2\n"
        ))
        .unwrap()
    };
    for stamp in ["2024-01-16T15:00:00-05:00", "2024-01-17T05:00:00+09:00", "1705435200"] {
        let chains = quoted(stamp, "NDXP");
        assert_eq!((hours(&chains), chains.warnings()), (vec![73.0], &[][..]), "{stamp}");
    }
    assert!(quoted("2024-01-16T20:00:00Z", "XYZ").warnings()[0].contains("--tz"));
}

#[test]
fn premiums_in_the_coin_are_converted_for_the_chosen_coin() {
    let mut text = "instrument_name,bid_price,ask_price\n".to_owned();
    for (coin, forward) in [("BTC", 40_000.0), ("SOL", 80.0)] {
        for (share, call, put) in [(0.75, 0.28, 0.03), (1.0, 0.1, 0.1), (1.25, 0.04, 0.29)] {
            let name = format!("{coin}-20JAN24-{}", share * forward);
            text += &format!("{name}-C,{call},{call}\n{name}-P,{put},{put}\n");
        }
    }
    assert!(matches!(read(&text), Err(Error::Ambiguous(_))));
    let chains =
        read_with(ChainReader::new(Reader::default().symbol("SOL")), "20240116.csv", &text)
            .unwrap();
    assert_eq!(hours(&chains), [88.0; 6]);
    for (quote, dollars) in quotes(&chains).iter().zip([22.4, 2.4, 8.0, 8.0, 3.2, 23.2]) {
        assert!((quote.3 - dollars).abs() < 1e-9, "{quote:?}");
    }
    assert!(chains.warnings()[0].contains("units of the underlying"));
}

#[test]
fn a_setting_selects_quotes_or_is_refused() {
    let text = plain() + "2024-01-17,2024-03-01,C,95,6,7,100\n2024-01-16,2024-04-19,C,95,7,8,100\n";
    let reader = ChainReader::default;
    let chosen = reader().date(date(2024, 1, 16)).expiry(date(2024, 3, 1));
    assert_eq!(quotes(&read_with(chosen, "chain.csv", &text).unwrap()), QUOTES);
    let undated = "minutes,type,strike,bid,ask\n720,C,95,6,7\n";
    assert_eq!(hours(&read_with(reader(), "chain.csv", undated).unwrap()), [12.0]);
    for (reader, text, cause) in [
        (reader().date(date(2024, 1, 18)), &text[..], "dated 2024-01-18"),
        (reader().expiry(date(2024, 3, 8)), &text, "expires on 2024-03-08"),
        (ChainReader::new(Reader::default().symbol("XYZ")), &text, "selects nothing"),
        (ChainReader::new(Reader::default().from(date(2024, 1, 1))), undated, "no date"),
    ] {
        let error = read_with(reader, "chain.csv", text).unwrap_err();
        assert!(error.problem().cause().contains(cause), "{error}");
    }
}

#[test]
fn folders_that_name_their_underlyings_are_not_pooled() {
    let folder = tempfile::tempdir().unwrap();
    for (symbol, strike) in [("AAA", 95), ("BBB", 400)] {
        let own = folder.path().join(format!("symbol={symbol}"));
        std::fs::create_dir(&own).unwrap();
        let text = format!(
            "quote_date,expiration,type,strike,bid,ask\n2024-01-16,2024-03-01,C,{strike},6.1,6.3\n"
        );
        std::fs::write(own.join("chain.csv"), text).unwrap();
    }
    assert!(matches!(ChainReader::default().read(folder.path()), Err(Error::Ambiguous(_))));
    let chosen = ChainReader::new(Reader::default().symbol("BBB")).read(folder.path()).unwrap();
    assert_eq!(quotes(&chosen).iter().map(|quote| quote.1).collect::<Vec<_>>(), [400.0]);
}
