//! The same prices, spelled in many ways, give the same series.

use jiff::civil::{Date, date};
use volio::{Content, Duplicates, Kind, Reader};

use crate::common::*;

fn grouped(price: f64, thousands: &str, decimal: &str) -> String {
    let text = format!("{price:.2}").replace('.', decimal);
    if price < 1000.0 { text } else { format!("{}{thousands}{}", &text[..1], &text[1..]) }
}

#[test]
fn dates_in_any_spelling() {
    let rows = bars(40);
    let patterns = "%d/%m/%Y|%-m/%-d/%y|%d.%m.%y|%Y%m%d|%Y/%-m/%-d|%d-%b-%y|\"%B %-d, %Y\"|%a %d %b %Y|%Y年%m月%d日|%y/%m/%d|\
        %FT00:00:00.000Z|%F 00:00:00-05:00|%m/%d/%Y 12:00:00 AM|%F 16:00|%Y%m%d000000|%Y. %m. %d.|%y%m%d|\
        %a %b %d %Y 00:00:00 GMT+0100 (Central European Time)";
    for pattern in patterns.split('|') {
        let line = |day: Date, [o, h, l, c]: [f64; 4]| {
            format!("{},{o},{h},{l},{c}", day.strftime(pattern))
        };
        assert_bars(read(file("Date,Open,High,Low,Close\n", &rows, line)), &rows, pattern);
        assert_bars(read(file("", &rows, line)), &rows, pattern);
    }
    let in_parts = |day: Date, [o, h, l, c]: [f64; 4]| {
        format!("{},{o},{h},{l},{c}", day.strftime("%Y,%-m,%-d"))
    };
    assert_bars(
        read(file("Year,Month,Day,Open,High,Low,Close\n", &rows, in_parts)),
        &rows,
        "three columns",
    );
    for (per_day, zero) in [(1, 25_569), (86_400, 0), (86_400_000, 0), (86_400_000_000_000, 0)] {
        let count =
            |day: Date| day.duration_since(date(1970, 1, 1)).as_hours() / 24 * per_day + zero;
        for header in ["t,o,h,l,c\n", ""] {
            assert_bars(
                read(file(header, &rows, |day, [o, h, l, c]| {
                    format!("{},{o},{h},{l},{c}", count(day))
                })),
                &rows,
                "counts",
            );
        }
    }
}

#[test]
fn numbers_and_separators_in_any_spelling() {
    let rows = bars(40);
    for (separator, thousands, decimal, before, after) in [
        (";", ".", ",", "", ""),
        (";", "\u{a0}", ",", "", " €"),
        ("\t", "'", ".", "CHF ", ""),
        (",", ",", ".", "\"$", "\""),
        (",", "", ",", "\"", "\""),
        ("|", "", ".", " ", " "),
        ("   ", "", ",", "", ""),
    ] {
        let header = ["Date", "Open", "High", "Low", "Close\n"].join(separator);
        let cell =
            |price| format!("{separator}{before}{}{after}", grouped(price, thousands, decimal));
        let text =
            file(&header, &rows, |day, prices| format!("{day}{}", prices.map(cell).concat()));
        for ending in ["\n", "\r\n", "\r"] {
            assert_bars(read(text.replace('\n', ending)), &rows, &text);
        }
    }
}

#[test]
fn headings_in_any_language_and_encoding() {
    let rows = bars(30);
    let newest_first: Vec<Row> = rows.iter().rev().copied().collect();
    for (header, encoding) in [
        ("Date;Clôture;Plus bas;Ouverture;Plus haut", encoding_rs::WINDOWS_1252),
        ("Дата;Цена;Мин.;Откр.;Макс.", encoding_rs::WINDOWS_1251),
        ("日付;終値;安値;始値;高値", encoding_rs::SHIFT_JIS),
        ("날짜;종가;저가;시가;고가", encoding_rs::EUC_KR),
        ("Dates;PX_LAST;PX_LOW;PX_OPEN;PX_HIGH", encoding_rs::UTF_8),
        ("timestamp;4. close;3. low;1. open;2. high", encoding_rs::UTF_8),
        ("TradeDate;ClosePrice;LowPrice;OpenPrice;HighPrice", encoding_rs::UTF_8),
        ("Dátum;Záró;Alsó;Nyitó;Felső", encoding_rs::UTF_8),
    ] {
        let text = file(&format!("{header}\n"), &newest_first, |day, [o, h, l, c]| {
            format!("{day};{c};{l};{o};{h}")
        });
        assert_bars(read(encoding.encode(&text).0), &rows, header);
        assert_bars(
            read(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
            &rows,
            header,
        );
    }
}

#[test]
fn currency_signs_survive_in_a_code_page() {
    for (header, cell, encoding) in [
        ("Date;Close", "£#", encoding_rs::WINDOWS_1252),
        ("Date;Close", "#\u{a0}€", encoding_rs::WINDOWS_1252),
        ("Дата;Цена", "# €", encoding_rs::WINDOWS_1251),
        ("日付;終値", "￥#", encoding_rs::SHIFT_JIS),
    ] {
        let price = cell.replace('#', "201.71");
        let text = file(&format!("{header}\n"), &bars(60), |day, _| format!("{day};{price}"));
        assert_eq!(read(encoding.encode(&text).0).unwrap().daily().unwrap().closes(), [201.71; 60]);
    }
}

#[test]
fn titles_notes_and_totals_are_passed_over() {
    let rows = bars(30);
    let table = plain(&rows);
    for (above, below) in [
        ("Prices \"of XMPL,,,,\n,,,,\n", ",,,,\n\n"),
        ("Symbol,XMPL\nFrom,2021-03-01\nRows,30\n2021-05-05\n", "Total,1,2,3,4\n"),
        ("sep=,\n# exported 2021-05-05\n", "\"Source: a vendor, 2021\"\n"),
        ("```csv\n", "```\n"),
        ("Name,Currency,Open,Last,Date\nXMPL,USD,1.5,1.6,2021-05-05\n\n", ""),
    ] {
        assert_bars(read(format!("{above}{table}{below}")), &rows, above);
    }
    assert_bars(read(plain(&rows[..10]) + &plain(&rows[10..])), &rows, "a repeated header");
    let with_row_names =
        file("\"Open\" \"High\" \"Low\" \"Close\"\n", &rows, |day, [o, h, l, c]| {
            format!("\"{day}\" {o} {h} {l} {c}")
        });
    assert_bars(read(with_row_names), &rows, "R's row names");
}

#[test]
fn the_whole_file_decides() {
    let firsts = (1..=12).map(|month| format!("01/{month:02}/2021,{month}\n")).collect::<String>();
    assert_refused(read(&firsts), None, "day first or month first");
    assert_eq!(read(firsts.clone() + "13/12/2021,13\n").unwrap().periods_per_year().get(), 12.0);
    let month_first =
        Reader::default().date_format("%m/%d/%Y").read_bytes("", firsts.as_bytes()).unwrap();
    assert_eq!(month_first.first_and_last(), Some(("2021-01-01", "2021-01-12")));
    let closes =
        |last: &str| read(format!("Date;Close\n2021-03-01;1.002\n2021-03-02;{last}\n")).unwrap();
    for (last, first) in [("998", 1002.0), ("1.004,5", 1002.0), ("0.998", 1.002), ("1", 1.002)] {
        assert_eq!(
            (closes(last).first_and_last_close().0, closes(last).warnings(&[]).len()),
            (first, 0),
            "{last}"
        );
    }
    assert!(closes("1.003").warnings(&[])[0].contains("decimal or a thousands mark"));
    let century = read("Date,Close\n12/29/49,16.7\n12/30/49,16.8\n01/03/50,16.6\n").unwrap();
    assert_eq!(century.first_and_last(), Some(("1949-12-29", "1950-01-03")));
}

#[test]
fn bars_are_scaled_to_the_adjusted_close() {
    let text = "Date,Open,High,Low,Close,Adj Close\n2021-03-01,100,104,96,100,50\n2021-03-02,51,53,50,52,52\n";
    let dataset = read(text).unwrap();
    assert_eq!((dataset.is_adjusted(), dataset.first_and_last_close()), (true, (100.0, 52.0)));
    assert_eq!(
        (dataset.daily().unwrap().closes(), dataset.daily().unwrap().high_low(0)),
        (&[50.0, 52.0][..], Some((52.0, 48.0)))
    );
    assert!(
        !Reader::default().column("close").read_bytes("", text.as_bytes()).unwrap().is_adjusted()
    );
}

#[test]
fn one_of_several_instruments_is_chosen() {
    let rows = bars(20);
    let long = file("Date,Ticker,Open,High,Low,Close\n", &rows, |day, [o, h, l, c]| {
        format!("{day},A,1,1,1,1\n{day},B,{o},{h},{l},{c}")
    });
    let wide =
        "Price,Close,Close,High,High,Low,Low,Open,Open\nTicker,AA,B,AA,B,AA,B,AA,B\nDate,,,,,,,,\n";
    let wide = file(wide, &rows, |day, [o, h, l, c]| format!("{day},1,{c},1,{h},1,{l},1,{o}"));
    for text in [long, wide] {
        assert!(matches!(read(&text), Err(volio::Error::Ambiguous(_))));
        assert_bars(Reader::default().symbol("B").read_bytes("", text.as_bytes()), &rows, &text);
    }
    let side_by_side = file("Date,W,X,Y,Z\n", &rows, |day, [o, _, _, c]| {
        format!("{day},{o},{},{},{c}", o + 300.0, c - 300.0)
    });
    assert_refused(read(side_by_side), None, "could be the one");
    assert_refused(
        read("Date,XMPL,Value\n2021-03-01,10.5,900.5\n2021-03-02,10.6,120.5\n"),
        None,
        "could be the one",
    );
}

#[test]
fn columns_that_are_not_prices() {
    let raw = |text: &str| {
        Reader::default()
            .kind(Kind::Raw)
            .read_bytes("", text.as_bytes())
            .unwrap()
            .column()
            .unwrap()
            .values()
            .to_vec()
    };
    for text in [
        "-0.5\n2.25\n1\n",
        "x\n-0,5\n2,25\n1\n",
        ",x\n0,-0.5\n1,2.25\n2,1",
        "-5e-1\n\nNA\n225%\n1\n",
    ] {
        assert_eq!(raw(text), [-0.5, 2.25, 1.0], "{text}");
    }
    assert!(matches!(
        read("date,rv5\n2021-03-01,1e-4\n2021-03-02,2e-4\n").unwrap().content(),
        Content::Variances(_)
    ));
    let undated = read("100\n101\n99\n").unwrap();
    assert!(undated.first_and_last().is_none() && undated.warnings(&[])[0].contains("no dates"));
}

#[test]
fn duplicates_count_once_or_are_refused() {
    let text = "Date,Close\n2021-03-03,7\n2021-03-02,5\n2021-03-02,6\n2021-03-01,4\n2021-03-01,4\n";
    assert_refused(read(text), Some(4), "this row and line 3 are both for 2021-03-02");
    for (policy, close) in [(Duplicates::First, 5.0), (Duplicates::Last, 6.0)] {
        let dataset = Reader::default().duplicates(policy).read_bytes("", text.as_bytes()).unwrap();
        assert_eq!(dataset.daily().unwrap().closes(), [4.0, close, 7.0]);
    }
}

#[test]
fn damage_is_refused_with_its_line() {
    let text = plain(&bars(20));
    let with_line = |line: &str| {
        read(
            text.replacen("2021-03-03,", &format!("\n{line}\n2021-03-03,"), 1)
                .replace('\n', "\r\n"),
        )
    };
    for (line, cause) in [
        ("2021-02-30,1,1,1,1", "not a valid date"),
        ("yesterday,1,1,1,1", "not a valid date"),
        (",1,1,1,1", "no date"),
        ("2021-02-26,1,1,1,inf", "not a finite number"),
        ("2021-02-26,1,1,1,\"1,5\"", "another decimal mark"),
        ("2021-02-26,1,1,1,0", "zero or less"),
        ("2021-02-26,1,1,1,1,000.5", "left over"),
        ("2021-02-26,1,1,1", "4 cells"),
    ] {
        assert_refused(with_line(line), Some(5), cause);
    }
    assert_refused(read("Date,Close\n2021-03-01,12,5\n2021-03-02,12,7\n"), Some(2), "left over");
    assert_refused(read(""), None, "empty");
    assert_refused(read("Date,Close\n"), None, "no row of prices");
    assert_refused(read("<html><body>429</body></html>"), None, "HTML");
}

#[test]
fn a_file_cut_anywhere_in_its_last_row_is_refused() {
    let text = plain(&bars(20));
    let last_row = text.trim_end().rfind('\n').unwrap() + 1;
    for end in last_row + 1..text.len() - 1 {
        let outcome = read(&text[..end]).map(|dataset| dataset.rows());
        assert!(
            outcome
                .as_ref()
                .is_err_and(|error| error.to_string().contains("line 21: the file is cut off")),
            "{}: {outcome:?}",
            &text[last_row..end]
        );
    }
    assert_eq!(read(text.trim_end()).unwrap().rows(), 20);
}

#[test]
fn limits_refuse_endless_lines_and_rows() {
    assert_refused(read(vec![b'1'; 5 << 20]), Some(1), "longer than the limit");
    assert_refused(read("1,".repeat(20_000) + "\n"), Some(1), "columns");
}

#[test]
fn a_wide_header_over_short_rows_is_read() {
    // A search down each empty column would visit 640 million cells, several times over.
    let rows = bars(40_000);
    let header = format!("Date,Close{}\n", ",note".repeat(16_000));
    let dataset = read(file(&header, &rows, |day, [.., close]| format!("{day},{close}"))).unwrap();
    let closes: Vec<f64> = rows.iter().map(|(_, prices)| prices[3]).collect();
    assert_eq!(dataset.daily().unwrap().closes(), closes);
}

#[test]
fn mangled_files_never_panic() {
    let intraday = minutes(
        1,
        |_| 0,
        |stamp, [o, h, l, c]| format!("{},{o},{h},{l},{c}", stamp.strftime("%d/%m/%y,%H%M")),
    );
    let pieces = [
        "\"",
        ",",
        ";",
        "\n",
        "\r",
        " ",
        "-",
        ".",
        ":",
        "9999999999",
        "0",
        "e300",
        "e-320",
        "é",
        "年",
        "NA",
        "Close",
        "#",
    ];
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut readable = 0;
    for round in 0..4000 {
        let mut bytes = if round % 2 == 0 {
            plain(&bars(1 + below(6))).into_bytes()
        } else {
            intraday.as_bytes()[..1 + below(300)].to_vec()
        };
        for _ in 0..=below(3) {
            let start = below(bytes.len());
            bytes.splice(
                start..bytes.len().min(start + below(12)),
                pieces[below(pieces.len())].bytes(),
            );
        }
        if let Ok(dataset) = read(&bytes) {
            readable += 1;
            assert!(dataset.returns().unwrap_or_default().iter().all(|value| value.is_finite()));
            assert!(
                dataset.flaws().iter().all(|flaw| flaw.count() > 0)
                    && dataset.periods_per_year().get() > 0.0
            );
        }
    }
    assert!(readable > 200, "only {readable} files reached the later stages");
}

#[test]
fn a_header_one_cell_short_names_the_last_columns() {
    let rows = bars(30);
    let closes: Vec<f64> = rows.iter().map(|(_, prices)| prices[3]).collect();
    for (header, pattern) in [("XMPL;YYY;ZZZ\n", "%F"), ("V;XMPL;ZZZ\n", "%Y%m%d")] {
        let text = file(header, &rows, |day, [o, h, _, c]| {
            format!("{};{o};{h};{c}", day.strftime(pattern))
        });
        let dataset = Reader::default().column("ZZZ").read_bytes("panel.csv", text.as_bytes());
        assert_eq!(dataset.unwrap().daily().unwrap().closes(), closes, "{header}");
    }
    assert_refused(read("Tag,Wert\n2021-03-01,12,5\n2021-03-02,12,7\n"), Some(2), "left over");
}

#[test]
fn summary_tables_above_the_prices_are_passed_over() {
    let rows = bars(30);
    for above in [
        "Period,High,Low,Volume\n1,990,980,5\n3,995,970,6\n6,999,960,7\n12,1010,950,8\n\nHistory\n",
        "Open,High,Low,Close,Volume,Change\n990,995,985,991,5000,0.4\n",
    ] {
        assert_bars(read(format!("{above}{}", plain(&rows))), &rows, above);
    }
}

#[test]
fn a_header_that_counts_the_columns_is_no_row_of_prices() {
    let rows = bars(30);
    let text = file("1,2,3,4,5\n", &rows, |day, [o, h, l, c]| {
        format!("{},{o},{h},{l},{c}", day.strftime("%Y%m%d"))
    });
    assert_bars(read(text), &rows, "numbered columns");
}

#[test]
fn a_quoted_cell_may_be_long() {
    let rows = bars(30);
    let note = format!("\"{}\"", format!("{}\n", "news, ".repeat(200)).repeat(20));
    let text = file("Date,Note,Open,High,Low,Close\n", &rows, |day, [o, h, l, c]| {
        format!("{day},{},{o},{h},{l},{c}", if day == rows[7].0 { &note } else { "none" })
    });
    assert_bars(read(text), &rows, "a long note");
}

#[test]
fn a_flag_or_a_size_is_not_the_series() {
    let rows = bars(40);
    let flagged = file("ret,monday\n", &rows, |day, [open, .., close]| {
        format!(
            "{},{}",
            close / open - 1.0,
            u8::from(day.weekday() == jiff::civil::Weekday::Monday)
        )
    });
    assert_eq!(read(flagged).unwrap().column().unwrap().name(), "ret");
    let in_cents = |size: fn(i8) -> i64| {
        read(file("", &rows, |day, [.., close]| {
            format!("{day},{:.0},{}", 100.0 * close, size(day.day()))
        }))
    };
    let first = (100.0 * rows[0].1[3]).round();
    assert_eq!(in_cents(|day| 100 << (day % 4)).unwrap().first_and_last_close().0, first);
    assert_refused(in_cents(|day| 5000 + i64::from(day)), None, "any of the columns");
}
