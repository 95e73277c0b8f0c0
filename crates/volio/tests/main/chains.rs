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
