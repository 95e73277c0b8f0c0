//! Where bytes come from, and how they are unpacked.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use sha2::{Digest, Sha256};

use crate::error::{Error, Problem};
use crate::limits;

/// What a folder's or an archive's files must end in to be read.
const EXTENSIONS: [&str; 10] =
    ["csv", "tsv", "txt", "dat", "prn", "gz", "zip", "xlsx", "parquet", "pq"];
/// The subfolders in which programs keep their own records and unfinished files.
const BOOKKEEPING: [&str; 4] = ["__MACOSX", "_delta_log", "_spark_metadata", "_temporary"];

/// The name and checksum of what was read.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) sha256: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) symbol: Option<String>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, sha256: Option<String>) -> Self {
        Self { name: name.into(), sha256, symbol: None }
    }

    /// The path as it was given, or the name given to data in memory.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The SHA-256 of the file as stored, in hexadecimal. For a folder it is that of the lines
    /// `<checksum>  <path within it>`, as `sha256sum` prints them. `None` for series built in memory,
    /// and where [`Reader::checksum`](crate::Reader::checksum) is off.
    pub fn sha256(&self) -> Option<&str> {
        self.sha256.as_deref()
    }

    /// The instrument that [`Reader::symbol`](crate::Reader::symbol) chose from it.
    pub fn symbol(&self) -> Option<&str> {
        self.symbol.as_deref()
    }

    /// One name and checksum for the files behind several instruments.
    #[doc(hidden)]
    pub fn of_all<'a>(sources: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut seen = HashSet::new();
        let files: Vec<&Self> =
            sources.into_iter().filter(|file| seen.insert(&file.name)).collect();
        match files[..] {
            [file] => Self::new(file.name.clone(), file.sha256.clone()),
            _ => {
                let names: Vec<&str> = files.iter().map(|file| file.name()).collect();
                Self::of_folder(names.join(", "), files)
            }
        }
    }

    pub(crate) fn of_folder<'a>(name: String, files: impl IntoIterator<Item = &'a Self>) -> Self {
        let line = |file: &Self| {
            let within = file.name.strip_prefix(&name).unwrap_or(&file.name).replace('\\', "/");
            Some(format!("{}  {}\n", file.sha256()?, within.trim_start_matches('/')))
        };
        let lines: Option<String> = files.into_iter().map(line).collect();
        Self::new(name, lines.map(|lines| sha256(lines.as_bytes())))
    }
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub(crate) fn is_data_file(name: &str) -> bool {
    let name = file_name(name).to_lowercase();
    let about_the_data = ["readme", "licen", ".", "~$"].iter().any(|start| name.starts_with(start));
    !about_the_data
        && name.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}

/// The files that a path stands for: itself, or the data files in a folder and its subfolders, in the
/// order of their paths.
pub(crate) fn files_of(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let (mut files, mut folders, mut seen) = (Vec::new(), vec![path.to_owned()], HashSet::new());
    while let Some(folder) = folders.pop() {
        let refused = |error| Error::io(folder.display(), "list the folder", &error);
        // A link may lead to a folder a second time.
        if !seen.insert(folder.canonicalize().map_err(refused)?) {
            continue;
        }
        for entry in folder.read_dir().map_err(refused)? {
            let entry = entry.map_err(refused)?;
            let (path, name) = (entry.path(), entry.file_name());
            let name = name.to_string_lossy();
            if !path.is_dir() {
                files.extend(is_data_file(&name).then_some(path));
            } else if !name.starts_with('.') && !BOOKKEEPING.contains(&&*name) {
                folders.push(path);
            }
        }
        folders.sort_by(|a, b| b.cmp(a));
    }
    files.sort();
    if files.is_empty() {
        let cause = format!("the folder holds no file that ends in .{}", EXTENSIONS.join(", ."));
        return Err(Error::Missing(Problem::new(path.display(), cause)));
    }
    Ok(files)
}

/// One file, which can be opened more than once.
pub(crate) struct Input<'a> {
    pub(crate) name: String,
    /// The size as stored.
    pub(crate) size: u64,
    store: Store<'a>,
}

enum Store<'a> {
    Disk(&'a Path),
    Memory(Cow<'a, [u8]>),
}

impl<'a> Input<'a> {
    pub(crate) fn from_bytes(name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        let bytes = bytes.into();
        Self { name: name.to_owned(), size: bytes.len() as u64, store: Store::Memory(bytes) }
    }

    /// `-` is standard input. That and pipes can be read only once, so they are held in memory.
    pub(crate) fn from_path(path: &'a Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            let name = "standard input";
            return Ok(Self::from_bytes(
                name,
                read_limited(name, io::stdin().lock(), limits::HELD_BYTES)?,
            ));
        }
        let name = path.display().to_string();
        let refused = |error| Error::io(&name, "open it", &error);
        let metadata = path.metadata().map_err(refused)?;
        if !metadata.is_file() {
            let bytes =
                read_limited(&name, File::open(path).map_err(refused)?, limits::HELD_BYTES)?;
            return Ok(Self::from_bytes(&name, bytes));
        }
        if metadata.len() > limits::UNPACKED_BYTES {
            return Err(limits::too_large(&name));
        }
        Ok(Self { name, size: metadata.len(), store: Store::Disk(path) })
    }

    /// Where the file lies, unless it is held in memory.
    #[cfg(feature = "parquet")]
    pub(crate) fn path(&self) -> Option<&Path> {
        if let Store::Disk(path) = self.store { Some(path) } else { None }
    }

    /// Gives `consume` the bytes, without their gzip wrapper, and tells it whether they had one.
    /// The checksum is complete only if `consume` reads to the end.
    pub(crate) fn stream<T>(
        &self,
        checksum: bool,
        consume: impl FnOnce(&mut (dyn Read + Send), bool) -> Result<T, Error>,
    ) -> Result<(T, Source), Error> {
        let refused = |error| Error::io(&self.name, "read it", &error);
        let inner: Box<dyn Read + Send + '_> = match &self.store {
            Store::Disk(path) => Box::new(File::open(path).map_err(refused)?),
            Store::Memory(bytes) => Box::new(&bytes[..]),
        };
        let mut stored =
            BufReader::with_capacity(1 << 15, Hashing { inner, hash: checksum.then(Sha256::new) });
        let result = if stored.fill_buf().map_err(refused)?.starts_with(&[0x1f, 0x8b]) {
            consume(&mut MultiGzDecoder::new(&mut stored), true)?
        } else {
            consume(&mut stored, false)?
        };
        let sha256 = stored.into_inner().hash.map(|hash| format!("{:x}", hash.finalize()));
        Ok((result, Source::new(&self.name, sha256)))
    }

    /// All the bytes, without their gzip wrapper, and whether they had one.
    pub(crate) fn load(&self, checksum: bool) -> Result<((Vec<u8>, bool), Source), Error> {
        if self.size > limits::HELD_BYTES {
            return Err(limits::too_large(&self.name));
        }
        self.stream(checksum, |bytes, gzip| {
            Ok((read_limited(&self.name, bytes, limits::held(self.size))?, gzip))
        })
    }
}

struct Hashing<R> {
    inner: R,
    hash: Option<Sha256>,
}

impl<R: Read> Read for Hashing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        if let Some(hash) = &mut self.hash {
            hash.update(&buffer[..count]);
        }
        Ok(count)
    }
}

/// Reads to the end, but stops as soon as there are over `limit` bytes or an endless line.
pub(crate) fn read_limited(
    name: &str,
    mut reader: impl Read,
    limit: u64,
) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    loop {
        let start = bytes.len();
        let count =
            reader.by_ref().take(2 * limits::LINE_BYTES as u64).read_to_end(&mut bytes).map_err(
                |error| match error.kind() {
                    io::ErrorKind::UnexpectedEof => {
                        Error::Malformed(cut_off(name, "the packed data ends early"))
                    }
                    io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => Error::Malformed(
                        Problem::new(name, format!("the packed data is damaged: {error}")),
                    ),
                    _ => Error::io(name, "read it", &error),
                },
            )?;
        if count == 0 {
            return Ok(bytes);
        }
        if bytes.len() as u64 > limit {
            return Err(limits::too_large(name));
        }
        let packed =
            [&b"PAR1"[..], b"PK", &[0x1f, 0x8b]].iter().any(|magic| bytes.starts_with(magic));
        if !packed
            && count > limits::LINE_BYTES
            && memchr::memchr2(b'\n', b'\r', &bytes[start..]).is_none()
        {
            let line = memchr::memchr_iter(b'\n', &bytes).count() + 1;
            return Err(Error::Limit(limits::too_long(name).at(line)));
        }
    }
}

pub(crate) fn cut_off(name: &str, sign: &str) -> Problem {
    Problem::new(name, format!("the file is cut off: {sign}")).help("download or export it again")
}
