//! Reading a file within a limit, and writing one so that it is never left in part.

use super::limits::MAX_FILE_BYTES;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

/// Why a file could not be read or written. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct FileError(pub(super) String);

impl FileError {
    pub(crate) fn at(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}

/// A file's bytes, unless there are more than the limit.
pub fn read_limited(path: &Path) -> Result<Vec<u8>, FileError> {
    let too_large = || FileError::at(path, format!("the file is over the limit of {} MiB", MAX_FILE_BYTES >> 20));
    let file = File::open(path).map_err(|error| FileError::at(path, error))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(|error| FileError::at(path, error))?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Writes beside `path` and renames, so that a reader sees the old file or the new one and never a part.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    let attempt = || {
        // Follow a link, so that it is the file it points to that changes.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A pipe or a device cannot be replaced, and a folder refuses here.
            return buffered(&File::create(&target)?, write);
        }
        if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened as any new file is, since tempfile's own would be readable by its owner alone.
        let draft = tempfile::Builder::new().prefix(".cipherloop-").make_in(folder, |draft| File::create_new(draft))?;
        buffered(draft.as_file(), write)?;
        if let Some(metadata) = existing {
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|error| error.error)
    };
    attempt().map_err(|error| FileError::at(path, format!("cannot write: {error}")))
}

fn buffered(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = io::BufWriter::new(file);
    write(&mut writer)?;
    writer.flush()
}
