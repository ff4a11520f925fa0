//! Reading a file within a limit, and writing one so that it is never left in part.

use super::privacy::create_private;
use crate::project::limits::MAX_FILE_BYTES;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::path::PathBuf;
use tempfile::{NamedTempFile, TempPath};

/// Why a file could not be read or written. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct FileError(pub(super) String);

impl FileError {
    pub(crate) fn at(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }

    fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::at(path, format!("cannot write: {cause}"))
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

/// Who may read a file that is being made.
#[derive(Clone, Copy, PartialEq)]
pub enum Readers {
    OwnerAlone,
    AsAnyNewFile,
}

/// Writes beside `path` and renames, so that a reader sees the old file or the new one and never a part.
/// A file that is replaced keeps its permissions and its group.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    // Follow a link, so that it is the file it points to that changes.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let written = match fs::metadata(&target) {
        Ok(old) if old.is_file() => replace(&target, &old, write),
        // A pipe or a device cannot be replaced, and a folder refuses here.
        Ok(_) => File::create(&target).and_then(|file| buffered(&file, write)),
        Err(_) => draft(&target, Readers::AsAnyNewFile, write).and_then(|draft| publish(draft, &target)),
    };
    written.map_err(|error| FileError::cannot_write(path, error))
}

/// The same for a secret: the new file is its owner's alone, whatever file stood at `path` before.
pub fn write_private(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    let written = match fs::metadata(path) {
        Ok(old) if !old.is_file() => File::create(path).and_then(|file| buffered(&file, write)),
        _ => draft(path, Readers::OwnerAlone, write).and_then(|draft| publish(draft, path)),
    };
    written.map_err(|error| FileError::cannot_write(path, error))
}

/// Files that only work together. None takes the place of an old one until all are written.
#[derive(Default)]
pub struct FileSet {
    drafts: Vec<(PathBuf, NamedTempFile)>,
}

impl FileSet {
    pub fn add(
        &mut self,
        path: PathBuf,
        readers: Readers,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), FileError> {
        if path.is_dir() {
            return Err(FileError::cannot_write(&path, "a folder has this name"));
        }
        let written = draft(&path, readers, write).and_then(|draft| draft.as_file().sync_all().map(|()| draft));
        let draft = written.map_err(|error| FileError::cannot_write(&path, error))?;
        self.drafts.push((path, draft));
        Ok(())
    }

    /// Moves every file into place. If one cannot be moved, the old files are put back.
    pub fn publish(self) -> Result<(), FileError> {
        let mut replaced: Vec<(PathBuf, Option<TempPath>)> = Vec::new();
        for (path, draft) in self.drafts {
            let moved = set_aside(&path).and_then(|old| {
                replaced.push((path.clone(), old));
                publish(draft, &path)
            });
            if let Err(error) = moved {
                for (path, old) in replaced {
                    put_back(&path, old);
                }
                return Err(FileError::cannot_write(&path, error));
            }
        }
        Ok(())
    }
}

/// Renames the file at `path`, if there is one. It is removed when the result is dropped.
fn set_aside(path: &Path) -> io::Result<Option<TempPath>> {
    if path.symlink_metadata().is_err() {
        return Ok(None);
    }
    let aside = draft(path, Readers::OwnerAlone, |_| Ok(()))?.into_temp_path();
    fs::rename(path, &aside)?;
    Ok(Some(aside))
}

fn put_back(path: &Path, old: Option<TempPath>) {
    match old {
        // An old file that cannot go back is left under its temporary name, and not removed.
        Some(old) => {
            if let Err(failed) = old.persist(path) {
                let _ = failed.path.keep();
            }
        }
        None => {
            let _ = fs::remove_file(path);
        }
    }
}

fn replace(target: &Path, old: &Metadata, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    // A rename asks only for the right to the folder, so the right to the file is asked for here.
    let mut original = File::options().write(true).open(target)?;
    // On Unix the draft takes the old file's permissions when it is done. On Windows it inherits the folder's.
    let readers = if cfg!(windows) { Readers::AsAnyNewFile } else { Readers::OwnerAlone };
    let mut draft = draft(target, readers, write)?;
    if take_over_ownership(draft.as_file(), old).is_err() {
        // This user cannot give a file to that group. The old file alone has it, and so takes the finished draft.
        draft.rewind()?;
        let length = io::copy(&mut draft, &mut original)?;
        original.set_len(length)?;
        return original.sync_all();
    }
    drop(original);
    draft.as_file().set_permissions(old.permissions())?;
    publish(draft, target)
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A finished file beside `target`, which removes itself unless it is published.
fn draft(
    target: &Path,
    readers: Readers,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".cipherloop-");
    let draft = builder.make_in(folder_of(target), |path| match readers {
        Readers::OwnerAlone => create_private(path),
        Readers::AsAnyNewFile => File::create_new(path),
    })?;
    buffered(draft.as_file(), write)?;
    Ok(draft)
}

fn publish(draft: NamedTempFile, target: &Path) -> io::Result<()> {
    draft.as_file().sync_all()?;
    draft.persist(target).map_err(|error| error.error)?;
    sync_folder(folder_of(target))
}

/// The rename survives a loss of power only once the folder is on the disk too.
fn sync_folder(folder: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    // Windows opens no folder as a file, and nor does Unix open one that may be written but not read.
    let Ok(folder) = File::open(folder) else { return Ok(()) };
    match folder.sync_all() {
        // Some network file systems cannot sync a folder.
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        synced => synced,
    }
}

/// Gives the draft the old file's group, and its owner too where this user may.
#[cfg(unix)]
fn take_over_ownership(draft: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let new = draft.metadata()?;
    if new.uid() != old.uid() && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok() {
        return Ok(());
    }
    if new.gid() == old.gid() { Ok(()) } else { fchown(draft, None, Some(old.gid())) }
}

#[cfg(not(unix))]
fn take_over_ownership(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

fn buffered(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = io::BufWriter::new(file);
    write(&mut writer)?;
    writer.flush()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::fs::PermissionsExt;

    #[test]
    fn the_draft_of_a_private_file_is_private_too() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("private.ron");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
        let modes = || -> Vec<u32> {
            let entries = fs::read_dir(&folder).unwrap();
            entries.map(|entry| entry.unwrap().metadata().unwrap().permissions().mode() & 0o777).collect()
        };
        let written = write_atomically(&path, |file| {
            assert_eq!(modes(), [0o600, 0o600]);
            file.write_all(b"new")
        });
        assert_eq!((written, modes()), (Ok(()), vec![0o600]));
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }
}
