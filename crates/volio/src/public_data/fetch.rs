//! Downloads, checks and stores the public data sets.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::PublicData;
use super::download::{Answer, Client, LONGEST_SILENCE, failed};
use crate::containers::{Container, archive::Archive, parquet};
use crate::error::{Error, Problem};
use crate::output::write_file;
use crate::source::{Input, sha256};

const GITHUB: &str = "https://raw.githubusercontent.com";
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
    /// A server that answers 429 or 5xx is tried four times, with the waits that its `Retry-After`
    /// asks for if none is over a minute. One that sends nothing for 30 seconds is given up.
    /// Certificates are checked against the system's roots.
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
        let client = Client::new(self.server(), LONGEST_SILENCE, &std::thread::sleep)?;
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
            progress(pin.file, self.fetch_file(&client, &pin)?);
        }
        Ok(())
    }

    fn server(&self) -> &str {
        self.mirror.as_deref().unwrap_or(GITHUB).trim_end_matches('/')
    }

    fn fetch_file(&self, client: &Client<'_>, pin: &Pin<'_>) -> Result<Fetched, Error> {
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
        let absent = |status: u16| {
            let fault = if status == 404 { "does not have" } else { "lacks or withholds" };
            failed(&url, format!("the server {fault} the file (status {status})"))
        };
        let stored = match client.get(&url)? {
            Answer::File(bytes) if sha256(&bytes) == pin.source_sha256 => {
                stored_form(&url, bytes, pin)?
            }
            Answer::File(bytes) => return Err(wrong_checksum(&url, &bytes, pin.source_sha256)),
            Answer::Absent(status) if self.mirror.is_none() => return Err(absent(status)),
            Answer::Absent(status) => {
                let copy = format!("{}/{}", self.server(), pin.file);
                let Answer::File(bytes) = client.get(&copy)? else { return Err(absent(status)) };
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
    let grid = parquet::grid(url, bytes, Vec::new())?;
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
        fetcher.fetch_file(&Client::new(fetcher.server(), LONGEST_SILENCE, &|_| ())?, &pin)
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
        for status in [404, 403] {
            let folder = tempfile::tempdir().unwrap();
            let answers = vec![(status, 0, vec![]), whole(TABLE)];
            assert_eq!(fetch(folder.path(), TABLE, answers), Ok(Fetched::Downloaded));
            assert_eq!(std::fs::read(folder.path().join("set/prices.csv.gz")).unwrap(), TABLE);
        }
    }

    #[test]
    fn a_failed_download_names_its_cause_and_leaves_nothing() {
        let absent = || (404, 0, vec![]);
        for (answers, cause) in [
            (vec![(200, TABLE.len(), TABLE[..20].to_vec())], "cut off after 20 bytes"),
            (vec![whole(&TABLE[..20])], "checksum is wrong"),
            (vec![absent(), whole(&TABLE[..20])], "checksum is wrong"),
            (vec![absent(), absent()], "status 404"),
            (vec![(403, 0, vec![]); 2], "status 403"),
            (vec![(503, 0, vec![]); 4], "status 503"),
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
