//! `inspect`, the reading flags, and `data fetch`.

use serde_json::json;

use crate::{json, refusal, stdout, volkit};

const GERMAN: &str = "Datum;Symbol;Eröffnung;Hoch;Tief;Schluss\n04.03.2021;=1+1;0;1.012,0;990,0;1.000,0\n\
    05.03.2021;=1+1;null;null;null;null\n08.03.2021;=1+1;1.010,0;1.030,5;1.005,0;1.020,5\n";

#[test]
fn inspect_gives_the_fixed_fields_and_the_flaws_by_line() {
    let result = &json(volkit("inspect -").write_stdin(GERMAN))["result"];
    let fixed =
        ["rows", "skipped", "first", "last", "first_close", "last_close"].map(|name| &result[name]);
    assert_eq!(json!(fixed), json!([2, 1, "2021-03-04", "2021-03-08", 1000.0, 1020.5]));
    assert!(
        stdout(volkit("inspect - --format csv").write_stdin(GERMAN)).contains("symbol,'=1+1\n")
    );
    let lines = stdout(volkit("inspect - --lines --format csv").write_stdin(GERMAN));
    assert!(lines.contains("missing_open,standard input,2,2,2021-03-04,2021-03-04\n"), "{lines}");
}

#[test]
fn an_ambiguous_file_is_refused_with_the_flag_that_settles_it() {
    let file = "Date,Close\n03/04/2021,1\n03/05/2021,2\n";
    assert_eq!(
        refusal(volkit("inspect -").write_stdin(file), 1),
        "error: standard input: dates such as 03/04/2021 can be read day first or month first, and both give a valid order\n\
         help: add --date-format %d/%m/%Y or --date-format %m/%d/%Y\n"
    );
    assert_eq!(
        json(volkit("inspect - --date-format %d/%m/%Y").write_stdin(file))["result"]["last"],
        "2021-05-03"
    );
    for flags in [
        "--date-format dmy",
        "--tz Mars/Base",
        "--session 9-16",
        "--from 2022-01-01 --to 2021-01-01",
    ] {
        refusal(volkit(&format!("inspect - {flags}")).write_stdin(file), 2);
    }
}

#[test]
fn the_clock_flags_move_the_session() {
    let file = "time,open,high,low,close\n2021-03-04 03:04,1,2,1,2\n2021-03-04 03:09,2,3,2,3\n";
    let flags = "--shift 1m --stamp end --tz America/New_York --session-tz Europe/Berlin";
    let result = &json(volkit(&format!("inspect - {flags}")).write_stdin(file))["result"];
    assert_eq!(
        json!([result["first"], result["session"]]),
        json!(["2021-03-04T03:05:00-05:00", "09:00-09:10 Europe/Berlin"])
    );
}

#[cfg(feature = "fetch")]
mod fetch {
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;

    use super::*;

    /// A server on this machine. `answer` gives a path's stated length and body, or nothing for 404.
    fn serve(answer: impl Fn(&str) -> Option<(usize, Vec<u8>)> + Send + 'static) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let request: Vec<String> = BufReader::new(&stream)
                    .lines()
                    .map(Result::unwrap)
                    .take_while(|line| !line.is_empty())
                    .collect();
                let found = answer(&request[0].split(' ').nth(1).unwrap()[1..]);
                let (status, (length, body)) =
                    (if found.is_some() { 200 } else { 404 }, found.unwrap_or_default());
                write!(
                    stream,
                    "HTTP/1.1 {status} X\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n"
                )
                .unwrap();
                stream.write_all(&body).unwrap();
            }
        });
        address
    }

    #[test]
    fn a_cut_off_download_or_a_wrong_checksum_leaves_nothing() {
        for (length, cause) in [(1000, "cut off"), (4, "checksum is wrong")] {
            let (mirror, folder) =
                (serve(move |_| Some((length, b"Date".to_vec()))), tempfile::tempdir().unwrap());
            let error = refusal(
                volkit(&format!("data fetch dax-daily --mirror {mirror} --data"))
                    .arg(folder.path()),
                1,
            );
            assert!(error.contains(cause) && error.contains("%5EGDAXI.csv"), "{error}");
            assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        }
    }

    #[test]
    #[ignore = "needs VOLKIT_SHARED"]
    fn every_pinned_checksum_is_that_of_the_real_file() {
        let mirror = serve(|path| {
            std::fs::read(crate::real_prices(path)).ok().map(|body| (body.len(), body))
        });
        let folder = tempfile::tempdir().unwrap();
        let text = stdout(
            volkit(&format!("data fetch --all --mirror {mirror} --data")).arg(folder.path()),
        );
        assert!(
            text.contains("credit: HistData.com") && text.contains("(56 downloaded)"),
            "{text}"
        );
        let mut files = volio::PublicData::ALL.iter().flat_map(|set| set.files());
        assert!(files.all(|file| folder.path().join(file).is_file()));
    }
}

/// Each file or folder of real data, with the flags that it cannot do without.
const REAL_FILES: &str = "\
implied aapl_options_2014_06.csv.gz
implied deribit_options_2026 --symbol ETH
implied spx_options_2018_01_02.csv.gz
implied spx_options_2019/SPX_20190603.csv.gz
implied vix_whitepaper_2009.csv.gz
implied vix_whitepaper_2014.csv.gz
implied vxx_options_2016_12.csv.gz
inspect crypto_5min_2024/solusdt_5min.csv.gz
inspect dax_1min
inspect dax_daily_1987_2017.csv
inspect dem_gbp_1984_1991.csv.gz --unit percent
inspect ff5_daily_1963_2022.csv.gz --all-symbols --kind returns
inspect gbp_usd_1981_1985.csv.gz --unit percent
inspect industry30_daily_1926_2026.csv.gz --all-symbols --kind returns --unit percent
inspect multi_1min_2018/xauusd_1min_2018.csv.gz
inspect oxfordman_r_rv5_31_2000_2021.csv.gz --all-symbols --column rv --unit percent
inspect oxfordman_rk_31_2000_2022.csv.gz --symbol .SPX --symbol .N225
inspect oxfordman_rv5_spx_2011_2022.csv
inspect oxfordman_spx_2000_2019.csv.gz
inspect sp500_daily_1927_2023.csv.gz
inspect sp500_realized_1997_2013.csv.gz --column RV --unit percent
inspect spx_1min_2018.csv.gz
inspect spx_1min_2019.csv.gz
inspect spx_5min_2012_2015.csv.gz
inspect spy_30min_returns_2007_2018.csv --all-symbols --kind returns
inspect spy_5min_2018_2020.csv.gz
inspect spy_ticks_2013 --date-format ms-of-day
inspect sse_1min_2015_2019.csv.gz
inspect us20_prices_1990_2022.csv.gz --all-symbols
inspect us25_returns_2010_2022.csv.gz --all-symbols --kind returns
inspect us50_ohlc_2000_2015.csv.gz --all-symbols
inspect usdchf_30min_1996_2001.csv.gz
inspect vix_daily_1990_2026.csv";

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_files_need_few_flags_and_then_raise_no_doubt_of_kind_or_unit() {
    for line in REAL_FILES.lines() {
        let mut command = volkit(&format!("{line} --format csv"));
        let warnings = refusal(command.current_dir(crate::real_prices("")), 0);
        assert!(
            !warnings.contains("--unit") && !warnings.contains("(--kind variance)"),
            "{line}: {warnings}"
        );
    }
}
