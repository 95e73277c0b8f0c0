//! Packed files, folders, and writing.

use std::fs;
use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use volio::{FlawKind, Reader, csv_cell, write_file};

use crate::common::*;

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_read_to_its_last_member_or_refused() {
    let (rows, text) = (bars(30), plain(&bars(30)));
    let packed = [gzip(&text.as_bytes()[..500]), gzip(&text.as_bytes()[500..])].concat();
    assert_bars(read(&packed), &rows, "two members");
    assert_refused(read(&packed[..packed.len() - 20]), None, "cut off");
    let mut megabyte = GzEncoder::new(Vec::new(), Compression::best());
    megabyte.write_all(&b"1\n".repeat(1 << 19)).unwrap();
    assert_refused(read(megabyte.finish().unwrap().repeat(80)), None, "more than the limit");
}

#[test]
fn the_checksum_is_that_of_the_stored_bytes() {
    use sha2::Digest;
    for bytes in [
        plain(&bars(30)).into_bytes(),
        plain(&bars(9000)).into_bytes(),
        gzip(plain(&bars(9000)).as_bytes()),
    ] {
        assert_eq!(
            read(&bytes).unwrap().source().sha256().unwrap(),
            format!("{:x}", sha2::Sha256::digest(&bytes))
        );
    }
}

#[test]
fn a_folder_is_one_history_whose_flaws_keep_their_file() {
    let (folder, rows) = (tempfile::tempdir().unwrap(), bars(40));
    fs::write(folder.path().join("a.csv.gz"), gzip(plain(&rows[19..]).as_bytes())).unwrap();
    fs::write(folder.path().join("b.csv"), plain(&rows[..20])).unwrap();
    fs::write(folder.path().join("README.txt"), "notes").unwrap();
    let dataset = Reader::default().read(folder.path());
    assert_bars(dataset.clone(), &rows, "a folder");
    let flaws = dataset.unwrap().flaws();
    assert_eq!((flaws[0].kind(), flaws[0].places()[0].lines()), (FlawKind::Duplicate, 2..=2));
    assert!(flaws[0].places()[0].file().ends_with("a.csv.gz"));
    assert!(!Reader::default().is_option_chain(folder.path()));
    fs::write(folder.path().join("0.csv"), "expiry,strike,bid,ask\n2021-03-19,100,1,2\n").unwrap();
    assert!(Reader::default().is_option_chain(folder.path()));
}

/// A new folder that holds these files.
fn tree(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

#[test]
fn subfolders_are_read_once_at_any_depth() {
    use sha2::{Digest, Sha256};
    let rows = bars(30);
    let [early, late] = [&rows[..12], &rows[12..]].map(plain);
    let folder = tree(&[
        ("2021/march/a.csv", early.as_bytes()),
        ("_later/a.csv", late.as_bytes()),
        ("_temporary/0/a.csv", b"unfinished"),
        (".ipynb_checkpoints/a.csv", b"stale"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path(), folder.path().join("2021/up")).unwrap();
    let dataset = Reader::default().read(folder.path());
    assert_bars(dataset.clone(), &rows, "subfolders");
    let [early, late] = [early, late].map(Sha256::digest);
    let list = format!("{early:x}  2021/march/a.csv\n{late:x}  _later/a.csv\n");
    assert_eq!(dataset.unwrap().source().sha256().unwrap(), format!("{:x}", Sha256::digest(list)));
    assert!(write_file(folder.path().join("_later/a.csv"), b"result", &[folder.path()]).is_err());
}

#[test]
fn a_partition_by_symbol_keeps_instruments_apart() {
    let rows = bars(30);
    let folder = tree(&[
        ("month=3/Ticker=%5EDJI/0.csv", plain(&rows[..10]).as_bytes()),
        ("month=4/Ticker=%5EDJI/0.csv", plain(&rows[10..20]).as_bytes()),
        ("month=4/Ticker=IBM/0.csv", plain(&rows[20..]).as_bytes()),
    ]);
    let of = |symbol: &str| Reader::default().symbol(symbol).read(folder.path());
    assert_bars(of("^DJI"), &rows[..20], "an escaped symbol");
    assert_bars(of("ibm"), &rows[20..], "the other symbol");
    assert_refused(of("KO"), None, "no subfolder has the symbol \"KO\"");
    assert_refused(Reader::default().read(folder.path()), None, "2 instruments");
}

/// Four weeks of two instruments, which pandas wrote with periods, byte strings and Brotli.
#[cfg(feature = "parquet")]
const WEEKS: &[u8] = include_bytes!("../../../../fixtures/weeks.parquet");

#[cfg(feature = "parquet")]
#[test]
fn parquet_is_read_with_its_periods_and_byte_strings() {
    assert_refused(read(WEEKS), None, "2 instruments");
    let series = Reader::default().symbol("ÖL").read_bytes("", WEEKS).unwrap().daily().unwrap();
    assert_eq!(series.closes(), [50.0, 52.0, 51.0, 53.0]);
    assert_eq!(
        series.dates()[..2],
        [jiff::civil::date(2021, 2, 27), jiff::civil::date(2021, 3, 6)]
    );
    assert_eq!(Reader::default().table_from_bytes("", WEEKS).unwrap().cell(1, 2), r"\xff\x01");
}

#[cfg(feature = "parquet")]
#[test]
fn the_partitions_above_a_parquet_file_are_its_columns() {
    let folder = tree(&[("close=1/seen=2021-04-01 16%3A00/0.parquet", WEEKS)]);
    let table = Reader::default().table(folder.path()).unwrap();
    assert_eq!(table.names(), ["week", "ticker", "id", "close", "seen"]);
    assert_eq!([table.cell(7, 3), table.cell(7, 4)], ["53.0", "2021-04-01 16:00"]);
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let [input, link, output] =
        ["in.csv", "link.out", "out.json"].map(|name| folder.path().join(name));
    fs::write(&input, "prices").unwrap();
    fs::hard_link(&input, &link).unwrap();
    assert!(
        write_file(&link, b"result", &[&input]).is_err()
            && write_file(&input, b"result", &[folder.path()]).is_err()
    );
    write_file(&output, b"first", &[&input]).unwrap();
    write_file(&output, b"second", &[&input]).unwrap();
    assert_eq!([input, output].map(|path| fs::read_to_string(path).unwrap()), ["prices", "second"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[test]
fn formulas_stay_text_in_csv() {
    assert_eq!(
        ["=1+1", "@A1", "-0.5", "-A", "a,\"b\""].map(csv_cell),
        ["'=1+1", "'@A1", "-0.5", "'-A", "\"a,\"\"b\"\"\""]
    );
}

#[cfg(feature = "zip")]
fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[cfg(feature = "zip")]
#[test]
fn a_zip_archive_is_read_like_a_folder() {
    let rows = bars(30);
    let archive = zip(&[
        ("report.txt", "no gaps"),
        ("1.csv", &plain(&rows[..9])),
        ("2.csv", &plain(&rows[9..])),
    ]);
    assert_bars(read(&archive), &rows, "all members");
    assert_bars(
        Reader::default().sheet("2.csv").read_bytes("", &archive),
        &rows[9..],
        "one member",
    );
    assert_refused(read(&archive[..archive.len() / 2]), None, "cut off");
}

/// Damage to any one byte gives a series or an error that names the file.
#[cfg(any(feature = "xlsx", feature = "parquet"))]
fn assert_damage_is_survived(bytes: &[u8]) {
    let damaged = |at: usize| read([&bytes[..at], &[bytes[at] ^ 0x41], &bytes[at + 1..]].concat());
    let errors: Vec<_> = (0..bytes.len()).filter_map(|at| damaged(at).err()).collect();
    assert!(
        errors.len() > 50
            && errors.iter().all(|error| error.problem().file().starts_with("prices.csv"))
    );
}

#[cfg(feature = "xlsx")]
#[test]
fn a_workbook_is_read_with_its_dates_or_their_serials() {
    [false, true].into_iter().for_each(check_workbook);
}

#[cfg(feature = "xlsx")]
fn check_workbook(is_styled: bool) {
    let rows = bars(30);
    let names = ["Date", "Open", "High", "Low", "Close"]
        .map(|name| format!("<c t=\"inlineStr\"><is><t>{name}</t></is></c>"));
    let cells = file(&format!("<row>{}</row>", names.concat()), &rows, |day, prices| {
        let serial = day.duration_since(jiff::civil::date(1899, 12, 30)).as_hours() / 24;
        format!(
            "<row><c s=\"{}\"><v>{serial}</v></c>{}</row>",
            u8::from(is_styled),
            prices.map(|price| format!("<c><v>{price}</v></c>")).concat()
        )
    });
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |role: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id=\"a\" Type=\"{kind}/{role}\" Target=\"{target}\"/></Relationships>"
        )
    };
    let workbook = zip(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            &format!(
                "<workbook xmlns:r=\"{kind}\"><sheets><sheet name=\"Prices\" r:id=\"a\"/></sheets></workbook>"
            ),
        ),
        (
            "xl/styles.xml",
            "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>",
        ),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{cells}</sheetData></worksheet>"),
        ),
    ]);
    assert_bars(read(&workbook), &rows, "xlsx");
    let format = if is_styled { "year, month, day" } else { "spreadsheet serial days" };
    assert_eq!(read(&workbook).unwrap().layout().get("date_format"), Some(format));
    assert_refused(Reader::default().sheet("Other").read_bytes("", &workbook), None, "no sheet");
    assert_damage_is_survived(&workbook);
}

#[cfg(feature = "parquet")]
#[test]
fn parquet_is_read_with_its_timestamps() {
    use parquet::data_type::{DoubleType, Int64Type};
    let rows = bars(30);
    let columns =
        ["open", "high", "low", "close"].map(|name| format!("required double {name};")).concat();
    let schema = parquet::schema::parser::parse_message_type(&format!(
        "message m {{ {columns} required int64 when (TIMESTAMP(NANOS,false)); }}"
    ));
    let mut writer = parquet::file::writer::SerializedFileWriter::new(
        Vec::new(),
        schema.unwrap().into(),
        Default::default(),
    )
    .unwrap();
    let mut group = writer.next_row_group().unwrap();
    for index in 0..5 {
        let mut column = group.next_column().unwrap().unwrap();
        if index < 4 {
            column
                .typed::<DoubleType>()
                .write_batch(&rows.iter().map(|row| row.1[index]).collect::<Vec<_>>(), None, None)
                .unwrap();
        } else {
            let stamps: Vec<i64> = rows
                .iter()
                .map(|row| row.0.duration_since(jiff::civil::date(1970, 1, 1)).as_nanos() as i64)
                .collect();
            column.typed::<Int64Type>().write_batch(&stamps, None, None).unwrap();
        }
        column.close().unwrap();
    }
    group.close().unwrap();
    let bytes = writer.into_inner().unwrap();
    assert_bars(read(&bytes), &rows, "Parquet");
    assert_refused(read(&bytes[..bytes.len() - 9]), None, "cut off");
    assert_damage_is_survived(&bytes);
    // In the footer, the lowest bit of a number is its sign.
    let negative = |at: usize| read([&bytes[..at], &[bytes[at] | 1], &bytes[at + 1..]].concat());
    let mut errors = (0..bytes.len()).filter_map(|at| negative(at).err());
    assert!(errors.any(|error| error.problem().cause().contains("a negative position")));
}

/// The system's roots depend on the environment, so the test runs itself again with its own.
#[cfg(all(feature = "fetch", target_os = "linux"))]
#[test]
fn a_server_is_trusted_only_if_the_system_has_its_root() {
    use rustls::pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject};
    use std::io::{BufRead, BufReader};
    const TLS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/tls");

    let pem = fs::read(format!("{TLS}/server.pem")).unwrap();
    #[allow(deprecated, reason = "it is the provider that the client has")]
    let provider = rustls::crypto::ring::default_provider();
    let settings = rustls::ServerConfig::builder_with_provider(provider.into())
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_single_cert(
            vec![CertificateDer::from_pem_slice(&pem).unwrap()],
            PrivateKeyDer::from_pem_slice(&pem).unwrap(),
        );
    let connection = rustls::ServerConnection::new(settings.unwrap().into()).unwrap();
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let mirror = format!("https://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut stream = rustls::StreamOwned::new(connection, listener.accept().unwrap().0);
        BufReader::new(&mut stream).lines().map_while(Result::ok).find(String::is_empty);
        stream.write_all(b"HTTP/1.1 418 X\r\nContent-Length: 0\r\n\r\n").ok();
    });
    let folder = tempfile::tempdir().unwrap();
    let fetcher = volio::Fetcher::new(folder.path()).mirror(mirror);
    let error = fetcher.fetch(&volio::PublicData::ALL[0], |_, _| ()).unwrap_err().to_string();

    let roots = format!("{TLS}/roots");
    if std::env::var("SSL_CERT_DIR").as_ref() == Ok(&roots) {
        assert!(error.contains("status 418"), "{error}");
    } else {
        assert!(error.contains("certificate"), "{error}");
        let again = std::process::Command::new(std::env::current_exe().unwrap())
            .arg("a_server_is_trusted_only_if_the_system_has_its_root")
            .env("SSL_CERT_DIR", roots)
            .output();
        let report = String::from_utf8(again.unwrap().stdout).unwrap();
        assert!(report.contains("ok. 1 passed"), "{report}");
    }
}
