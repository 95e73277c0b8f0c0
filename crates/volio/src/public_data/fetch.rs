//! Downloads, checks and stores the public data sets.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::PublicData;
use crate::containers::{Container, archive::Archive, parquet};
use crate::error::{Error, Problem};
use crate::output::write_file;
use crate::source::{Input, sha256};

const GITHUB: &str = "https://raw.githubusercontent.com";
/// Ten times the largest file of any set.
const MOST_BYTES: u64 = 64 << 20;
const BAR_COLUMNS: [&str; 6] = ["datetime", "open", "high", "low", "close", "volume"];

/// What [`Fetcher::fetch`] did about one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fetched {
    /// It was there already, with the right checksum.
    Present,
    /// It was downloaded, checked and stored.
    Downloaded,
}

/// Fills a data folder. A file appears there only once its checksum is right, and whole.
#[derive(Clone, Debug)]
#[must_use]
pub struct Fetcher {
    folder: PathBuf,
    mirror: Option<String>,
}

/// One pinned file.
struct Pin<'a> {
    /// Its place in the data folder.
    file: &'a str,
    /// Its address below the server: repository, commit and path.
    source: String,
    source_sha256: &'a str,
    /// The checksum of the table, as text.
    table_sha256: &'a str,
}

impl Fetcher {
    /// Stores files in `folder`, which is made when the first one arrives.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), mirror: None }
    }

    /// Downloads from `url` instead of GitHub. It serves either `<owner>/<repository>/<commit>/<path>`
    /// as GitHub does, or a copy of a data folder. The checksums still apply.
    pub fn mirror(self, url: impl Into<String>) -> Self {
        Self { mirror: Some(url.into()), ..self }
    }

    /// Fetches the files of `set` that the folder lacks, and calls `progress` after each.
    ///
    /// # Errors
    /// [`Error::Download`] at the first file that fails, is cut off or has the wrong checksum;
    /// [`Error::Conflict`] if a different file is in its place; [`Error::Io`] if it cannot be
    /// written. The files before it are kept. Also those of [`PublicData::check_folder`].
    pub fn fetch(
        &self,
        set: &PublicData,
        mut progress: impl FnMut(&str, Fetched),
    ) -> Result<(), Error> {
        let agent = self.agent()?;
        PublicData::check_folder(&self.folder)?;
        for fields in set.lines() {
            let source =
                format!("{}/{}/{}", set.repository, set.commit, fields[2].replace('^', "%5E"));
            let pin = Pin {
                file: fields[1],
                source,
                source_sha256: fields[3],
                table_sha256: fields[fields.len() - 1],
            };
            progress(pin.file, self.fetch_file(&agent, &pin)?);
        }
        Ok(())
    }

    fn server(&self) -> &str {
        self.mirror.as_deref().unwrap_or(GITHUB).trim_end_matches('/')
    }

    fn agent(&self) -> Result<ureq::Agent, Error> {
        let address = self
            .server()
            .parse::<ureq::http::Uri>()
            .ok()
            .filter(|address| matches!(address.scheme_str(), Some("http" | "https")));
        let address = address.ok_or_else(|| {
            Error::InvalidSetting(
                Problem::new(self.server(), "the mirror is no web address")
                    .help("give one that starts with http:// or https://"),
            )
        })?;
        let local = matches!(address.host(), Some("localhost" | "127.0.0.1" | "[::1]"));
        #[allow(
            deprecated,
            reason = "ring lacks only post-quantum secrecy, which public files with pinned checksums do not need"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let settings = ureq::Agent::config_builder()
            .tls_config(
                ureq::tls::TlsConfig::builder()
                    .unversioned_rustls_crypto_provider(provider)
                    .build(),
            )
            .proxy(ureq::Proxy::try_from_env().filter(|_| !local))
            .timeout_connect(Some(Duration::from_secs(20)))
            .timeout_recv_response(Some(Duration::from_secs(30)))
            .timeout_recv_body(Some(Duration::from_secs(600)));
        Ok(settings.build().into())
    }

    fn fetch_file(&self, agent: &ureq::Agent, pin: &Pin<'_>) -> Result<Fetched, Error> {
        let path = self.folder.join(pin.file);
        if path.exists() {
            if Input::from_path(&path).is_ok_and(|input| holds(&input, pin)) {
                return Ok(Fetched::Present);
            }
            let problem = Problem::new(
                path.display(),
                "a file is there already, and its checksum is not the pinned one",
            );
            return Err(Error::Conflict(problem.help("move or delete it, and fetch again")));
        }
        let url = format!("{}/{}", self.server(), pin.source);
        let stored = match download(agent, &url)? {
            Some(bytes) if sha256(&bytes) == pin.source_sha256 => stored_form(&url, bytes, pin)?,
            Some(bytes) => return Err(wrong_checksum(&url, &bytes, pin.source_sha256)),
            None => {
                let copy = format!("{}/{}", self.server(), pin.file);
                let bytes = if self.mirror.is_some() { download(agent, &copy)? } else { None };
                let bytes = bytes.ok_or_else(|| {
                    failed(&url, "the server does not have the file (status 404)".to_owned())
                })?;
                if !holds(&Input::from_bytes(&copy, &bytes), pin) {
                    return Err(wrong_checksum(&copy, &bytes, pin.table_sha256));
                }
                bytes
            }
        };
        let folder = path.parent().unwrap_or(&self.folder);
        std::fs::create_dir_all(folder)
            .map_err(|error| Error::io(folder.display(), "make the folder", &error))?;
        super::folder::mark(&self.folder)?;
        write_file(&path, &stored, &[] as &[&Path]).map(|()| Fetched::Downloaded)
    }
}

fn holds(input: &Input<'_>, pin: &Pin<'_>) -> bool {
    input.load(false).is_ok_and(|((table, _), _)| sha256(&table) == pin.table_sha256)
}

fn failed(url: &str, cause: String) -> Error {
    Error::Download(
        Problem::new(url, cause).help(
            "nothing of this file was kept; fetch again, or give another server with --mirror",
        ),
    )
}

fn wrong_checksum(url: &str, bytes: &[u8], pinned: &str) -> Error {
    failed(
        url,
        format!(
            "the checksum is wrong: the SHA-256 of its {} bytes is {}, not {pinned}",
            bytes.len(),
            sha256(bytes)
        ),
    )
}

/// `None` if the server has no such file.
fn download(agent: &ureq::Agent, url: &str) -> Result<Option<Vec<u8>>, Error> {
    let response = match agent.get(url).call() {
        Err(ureq::Error::StatusCode(404)) => return Ok(None),
        response => {
            response.map_err(|error| failed(url, format!("the download failed: {error}")))?
        }
    };
    let mut bytes = Vec::new();
    match response.into_body().into_reader().take(MOST_BYTES + 1).read_to_end(&mut bytes) {
        Err(error) => Err(failed(
            url,
            format!("the download was cut off after {} bytes: {error}", bytes.len()),
        )),
        Ok(size) if size as u64 > MOST_BYTES => {
            Err(failed(url, format!("the server sent over {} MiB", MOST_BYTES >> 20)))
        }
        Ok(_) => Ok(Some(bytes)),
    }
}

/// The source as the data folder keeps it: as text, in gzip if its name says so.
fn stored_form(url: &str, bytes: Vec<u8>, pin: &Pin<'_>) -> Result<Vec<u8>, Error> {
    let table = match Container::of(&bytes) {
        Container::Zip => {
            let mut archive = Archive::open(url, &bytes)?;
            let members = archive.members(None)?;
            archive.unpack(&members[0])?
        }
        Container::Parquet => bars_as_text(url, bytes)?,
        _ => bytes,
    };
    if sha256(&table) != pin.table_sha256 {
        return Err(wrong_checksum(url, &table, pin.table_sha256));
    }
    let pack = || -> io::Result<Vec<u8>> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&table)?;
        encoder.finish()
    };
    if pin.file.ends_with(".gz") {
        pack().map_err(|error| Error::io(pin.file, "pack it", &error))
    } else {
        Ok(table)
    }
}

fn bars_as_text(url: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Error> {
    let grid = parquet::grid(url, bytes)?;
    let columns = BAR_COLUMNS
        .map(|name| grid.row(0).position(|heading| heading.text() == name).unwrap_or(usize::MAX));
    let lines = (0..grid.len())
        .map(|row| columns.map(|column| grid.cell(row, column).spelled()).join(",") + "\n");
    Ok(lines.collect::<String>().into_bytes())
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::TcpListener;

    use super::*;

    const TABLE: &[u8] = b"Date,Close\n2024-03-04,100\n2024-03-05,101\n";

    /// A server on this machine that gives these answers in turn: status, stated length and body.
    fn serve(answers: Vec<(u16, usize, Vec<u8>)>) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for (status, length, body) in answers {
                let mut stream = listener.accept().unwrap().0;
                BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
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

    fn whole(body: &[u8]) -> (u16, usize, Vec<u8>) {
        (200, body.len(), body.to_vec())
    }

    fn fetch(
        folder: &Path,
        source: &[u8],
        answers: Vec<(u16, usize, Vec<u8>)>,
    ) -> Result<Fetched, Error> {
        let (source_sha256, table_sha256) = (&sha256(source), &sha256(TABLE));
        let fetcher = Fetcher::new(folder).mirror(serve(answers));
        let pin = Pin {
            file: "set/prices.csv.gz",
            source: "owner/name/commit/prices".into(),
            source_sha256,
            table_sha256,
        };
        fetcher.fetch_file(&fetcher.agent()?, &pin)
    }

    #[test]
    fn a_zipped_source_is_stored_as_gzip_and_fetched_once() {
        let mut zip = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
        for (name, bytes) in [("status.txt", &b"no gaps"[..]), ("prices.csv", TABLE)] {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(bytes).unwrap();
        }
        let (zip, folder) = (zip.finish().unwrap().into_inner(), tempfile::tempdir().unwrap());
        assert_eq!(fetch(folder.path(), &zip, vec![whole(&zip)]), Ok(Fetched::Downloaded));
        assert_eq!(fetch(folder.path(), &zip, vec![]), Ok(Fetched::Present));
        assert!(folder.path().join("format.json").is_file());
        assert_eq!(PublicData::check_folder(folder.path()), Ok(()));
        let dataset = crate::settings::Reader::default().read(folder.path().join("set")).unwrap();
        assert_eq!(
            (dataset.layout().get("container"), dataset.first_and_last_close()),
            (Some("gzip"), (100.0, 101.0))
        );
    }

    #[test]
    fn a_mirror_may_be_a_copy_of_the_data_folder() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(
            fetch(folder.path(), TABLE, vec![(404, 0, vec![]), whole(TABLE)]),
            Ok(Fetched::Downloaded)
        );
    }

    #[test]
    fn a_failed_download_names_its_cause_and_leaves_nothing() {
        let absent = || (404, 0, vec![]);
        for (answers, cause) in [
            (vec![(200, TABLE.len(), TABLE[..20].to_vec())], "cut off after 20 bytes"),
            (vec![whole(&TABLE[..20])], "checksum is wrong"),
            (vec![absent(), whole(&TABLE[..20])], "checksum is wrong"),
            (vec![absent(), absent()], "status 404"),
            (vec![(503, 0, vec![])], "503"),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let error = fetch(folder.path(), TABLE, answers).unwrap_err();
            assert!(
                matches!(error, Error::Download(_)) && error.to_string().contains(cause),
                "{error}"
            );
            assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        }
    }

    #[test]
    fn a_different_file_is_never_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("set")).unwrap();
        std::fs::write(folder.path().join("set/prices.csv.gz"), "mine").unwrap();
        assert!(matches!(fetch(folder.path(), TABLE, vec![]), Err(Error::Conflict(_))));
    }
}
