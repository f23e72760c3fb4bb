//! The files of a checkpoint, whose format `docs/long-runs.md` describes.
//!
//! A file is written once under a name of its own, and is never changed. So jobs can share a folder,
//! and a kill leaves at worst a `.partial` file, which the next run deletes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Key;

const MAGIC: &[u8; 8] = b"\x89rasirCP";
const VERSION: u32 = 1;

pub type Warn = Box<dyn Fn(&str) + Send>;

/// The scopes; and of each result its key, its length and its checksum.
type Index = (Vec<Key>, Vec<(Key, usize, u32)>);

/// A file, its scopes and its results.
type Contents = (Arc<Path>, Vec<Key>, Places);

type Places = Vec<(Key, FilePlace)>;

/// Where a result lies.
pub struct FilePlace {
    file: Arc<Path>,
    offset: u64,
    pub length: usize,
    checksum: u32,
}

impl FilePlace {
    /// None if the file has gone or changed.
    pub fn read(&self) -> Option<Arc<[u8]>> {
        let (mut file, mut bytes) = (File::open(&self.file).ok()?, vec![0; self.length]);
        file.seek(SeekFrom::Start(self.offset)).and_then(|_| file.read_exact(&mut bytes)).ok()?;
        (crc32fast::hash(&bytes) == self.checksum).then(|| bytes.into())
    }
}

/// The places of results that follow each other from `offset` on.
fn places(file: &Arc<Path>, mut offset: u64, entries: Vec<(Key, usize, u32)>) -> Places {
    let place = |(key, length, checksum)| {
        let place = FilePlace { file: file.clone(), offset, length, checksum };
        offset = offset.saturating_add(length as u64);
        (key, place)
    };
    entries.into_iter().map(place).collect()
}

pub struct Folder {
    path: PathBuf,
    warn: Warn,
    /// Whether the last write has failed, which has then been warned of.
    is_failing: bool,
}

impl Folder {
    pub fn open(path: &Path, warn: Warn) -> io::Result<Self> {
        fs::create_dir_all(path)?;
        Ok(Self { path: fs::canonicalize(path)?, warn, is_failing: false })
    }

    /// The files that can be used. Each other one is warned of.
    pub fn read_all(&self) -> io::Result<Vec<Contents>> {
        let mut all = Vec::new();
        for entry in fs::read_dir(&self.path)? {
            let path = entry?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.ends_with(".checkpoint.partial") {
                // A job that is still writing it holds its lock.
                drop(
                    File::open(&path).map(|file| file.try_lock().map(|()| fs::remove_file(&path))),
                );
                continue;
            }
            match Self::read(&path) {
                Ok(contents) => all.push(contents),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    (self.warn)(&format!("{} is not used: it is cut short", path.display()));
                }
                Err(error) => (self.warn)(&format!("{} is not used: {error}", path.display())),
            }
        }
        Ok(all)
    }

    fn read(path: &Path) -> io::Result<Contents> {
        let (foreign, damaged) = (
            || io::Error::other("it is no checkpoint of rasir"),
            || io::Error::other("it is damaged"),
        );
        let metadata = fs::metadata(path)?;
        let mut file = if metadata.is_file() { File::open(path)? } else { return Err(foreign()) };
        let mut take = |length: u64| {
            let mut bytes = Vec::new();
            (&mut file).take(length).read_to_end(&mut bytes).map(|_| bytes)
        };
        if !MAGIC.starts_with(&take(8)?) {
            return Err(foreign());
        }
        let mut word = || {
            take(4)?
                .try_into()
                .map(u32::from_le_bytes)
                .map_err(|_| io::Error::from(io::ErrorKind::UnexpectedEof))
        };
        let (version, length, checksum) = (word()?, word()?, word()?);
        if version != VERSION {
            return Err(io::Error::other(format!(
                "it has format version {version}, and this rasir reads {VERSION}"
            )));
        }
        let (index, start) = (take(length.into())?, 20 + u64::from(length));
        if metadata.len() < start {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let index = postcard::from_bytes::<Index>(&index)
            .ok()
            .filter(|_| crc32fast::hash(&index) == checksum);
        let ((scopes, entries), path) = (index.ok_or_else(damaged)?, Arc::from(path));
        let places = places(&path, start, entries);
        for (_, place) in &places {
            if metadata.len() < place.offset.saturating_add(place.length as u64) {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            if crc32fast::hash(&take(place.length as u64)?) != place.checksum {
                return Err(damaged());
            }
        }
        Ok((path, scopes, places))
    }

    /// A new file with these results; none, and a warning, if it cannot be written.
    pub fn write(
        &mut self,
        scopes: &[Key],
        results: &[(Key, Arc<[u8]>)],
    ) -> Option<(Arc<Path>, Places)> {
        let entries: Vec<_> = results
            .iter()
            .map(|(key, bytes)| (*key, bytes.len(), crc32fast::hash(bytes)))
            .collect();
        let name = format!("{:032x}.checkpoint", rand::random::<u128>());
        let (path, partial) = (self.path.join(&name), self.path.join(name + ".partial"));
        let write = || {
            let index = postcard::to_stdvec(&(scopes, &entries)).map_err(io::Error::other)?;
            let length = u32::try_from(index.len()).map_err(io::Error::other)?;
            let mut file = BufWriter::new(File::create_new(&partial)?);
            // Where files cannot be locked, none is deleted for lack of a lock either.
            drop(file.get_ref().try_lock());
            let header = [VERSION, length, crc32fast::hash(&index)].map(u32::to_le_bytes);
            let bodies = results.iter().map(|result| &*result.1);
            [MAGIC, header.as_flattened(), &index]
                .into_iter()
                .chain(bodies)
                .try_for_each(|part| file.write_all(part))?;
            file.flush().and_then(|()| file.get_ref().sync_all())?;
            fs::rename(&partial, &path)?;
            // The new name must last before any file that it makes needless is deleted.
            if cfg!(unix) {
                File::open(&self.path)?.sync_all()?;
            }
            Ok::<_, io::Error>(20 + u64::from(length))
        };
        let outcome = write().inspect_err(|error| {
            drop(fs::remove_file(&partial));
            if !self.is_failing {
                (self.warn)(&format!(
                    "cannot write a checkpoint in {}, and going on without: {error}",
                    self.path.display()
                ));
            }
        });
        self.is_failing = outcome.is_err();
        let path = Arc::from(path);
        outcome.ok().map(|start| (Arc::clone(&path), places(&path, start, entries)))
    }
}
