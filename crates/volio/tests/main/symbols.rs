//! Several instruments in one file or folder.

use volio::{Dataset, Error, Reader};

use crate::common::{assert_refused, bars, file, read};

/// Each symbol of `text` with its series, from one parse.
fn each(text: &str) -> Vec<(String, Result<Dataset, Error>)> {
    let tables = [Reader::default().table_from_bytes("panel.csv", text.as_bytes()).unwrap()];
    let read = |symbol: String| {
        let data = Reader::default().symbol(&symbol).read_tables(tables[0].source(), &tables);
        (symbol, data)
    };
    Reader::symbols(&tables).unwrap().into_iter().map(read).collect()
}

/// A file whose column `n`, from 1, holds `n` times the closes.
fn wide(headings: &[&str]) -> String {
    file(&format!("Date,{}\n", headings.join(",")), &bars(30), |day, [.., close]| {
        let cells = (1..=headings.len()).map(|n| format!(",{:.2}", n as f64 * close / 100.0));
        format!("{day}{}", cells.collect::<String>())
    })
}

/// Checks the symbols of [`wide`], and the column that each is read from.
#[track_caller]
fn assert_columns(headings: &[&str], expected: &[(&str, usize)]) {
    let first = bars(1)[0].1[3] / 100.0;
    let found: Vec<_> = each(&wide(headings))
        .into_iter()
        .map(|(symbol, data)| {
            let data = data.unwrap();
            assert_eq!(data.source().symbol(), Some(&*symbol));
            (symbol, (data.daily().unwrap().closes()[0] / first).round() as usize)
        })
        .collect();
    let found: Vec<_> = found.iter().map(|(symbol, column)| (&**symbol, *column)).collect();
    assert_eq!(found, expected);
}

#[test]
fn a_ticker_that_is_also_a_heading_is_an_instrument() {
    let tickers = ["T", "BAC", "C", "XOM", "V", "LOW", "BRK.B", "^GSPC", "PFE"];
    assert_columns(&tickers, &tickers.into_iter().zip(1..).collect::<Vec<_>>());
    // Citigroup's column is not "the close" of such a file.
    assert_refused(read(wide(&["BAC", "C", "JPM"])), None, "any of the columns");
    assert_columns(&["Lo 10", "Hi 10", "10"], &[("Lo 10", 1), ("Hi 10", 2), ("10", 3)]);
    let bar = file("DATE,O,H,L,C,VWAP\n", &bars(30), |day, [o, h, l, c]| {
        format!("{day},{o},{h},{l},{c},{o}")
    });
    assert_eq!(read(bar).unwrap().first_and_last_close().0, bars(1)[0].1[3]);
}

#[test]
fn headings_of_a_field_and_a_symbol_give_each_symbol_once() {
    assert_columns(
        &["Close KO", "Close LOW", "Close MA", "Volume KO", "Volume LOW", "Volume MA"],
        &[("KO", 1), ("LOW", 2), ("MA", 3)],
    );
    assert_columns(
        &["BRK-B.Volume", "BRK-B.Close", "BRK-B.VWAP", "GE.Close", "Gold"],
        &[("BRK-B", 2), ("GE", 4), ("Gold", 5)],
    );
}

#[test]
fn a_bad_row_stops_only_its_own_symbol() {
    let text = file("date,T,close\n", &bars(30), |day, [.., close]| {
        format!("{day},NVDA,{close}\n{day},AMD,{close}\n{day},NA,{close}\n{day},INTC,{close}")
    }) + "2021-13-45,AMD,1\n2021-06-01,INTC,-4\n2021-06-01,,7\n";
    let lines: Vec<_> = each(&text)
        .into_iter()
        .map(|(symbol, data)| (symbol, data.err().and_then(|error| error.problem().line())))
        .collect();
    let expected =
        [("", Some(124)), ("AMD", Some(122)), ("INTC", Some(123)), ("NA", None), ("NVDA", None)];
    assert_eq!(lines, expected.map(|(symbol, line)| (symbol.to_owned(), line)));
}

#[test]
fn a_choice_that_selects_nothing_is_refused() {
    let read = |reader: Reader| reader.read_bytes("panel.csv", wide(&["KO", "PEP"]).as_bytes());
    let absent = read(Reader::default().symbol("MCD")).unwrap_err();
    assert_eq!(absent.help(), Some("choose one with --symbol: \"KO\", \"PEP\""));
    assert_refused(read(Reader::default().symbol("KO").column("PEP")), None, "is not a column of");
    let one = Reader::default().table_from_bytes("one.csv", wide(&["Open", "Close"]).as_bytes());
    assert!(matches!(Reader::symbols(&[one.unwrap()]), Err(Error::Missing(_))));
}

#[test]
fn a_symbol_may_be_absent_from_some_files_of_a_folder() {
    let (folder, rows) = (tempfile::tempdir().unwrap(), bars(30));
    let early =
        file("date,ticker,close\n", &rows[..10], |day, [.., close]| format!("{day},OLD,{close}"));
    let late = file("date,ticker,close\n", &rows[10..], |day, [.., close]| {
        format!("{day},OLD,{close}\n{day},NEW,{close}")
    });
    std::fs::write(folder.path().join("early.csv"), early).unwrap();
    std::fs::write(folder.path().join("late.csv"), late).unwrap();
    let rows =
        |symbol: &str| Reader::default().symbol(symbol).read(folder.path()).map(|data| data.rows());
    assert_eq!((rows("OLD"), rows("NEW")), (Ok(30), Ok(20)));
    assert!(matches!(rows("NONE"), Err(Error::Missing(_))));
}

#[test]
fn a_flaw_names_its_file_among_others_of_that_name() {
    let (folder, rows) = (tempfile::tempdir().unwrap(), bars(30));
    for (part, rows, last) in [("a", &rows[..15], ""), ("b", &rows[15..], "2021-04-12,\n")] {
        std::fs::create_dir(folder.path().join(part)).unwrap();
        let text = file("date,close\n", rows, |day, [.., close]| format!("{day},{close}")) + last;
        std::fs::write(folder.path().join(part).join("part-0.csv"), text).unwrap();
    }
    let flaws = Reader::default().read(folder.path()).unwrap().flaws();
    assert!(flaws[0].message().contains(": b/part-0.csv line 17"), "{flaws:?}");
}
