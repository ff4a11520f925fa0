//! Reading and writing the project file.

use super::limits::{self, MAX_FILE_BYTES, VERSION};
use super::{Controller, Encryption, PlantInput, Project, Quantizer, RunInput, SimulationInput, encoding};
use ron::extensions::Extensions;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

/// Why a file could not be read or written. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct FileError(String);

impl FileError {
    pub(crate) fn at(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}

/// The file's own shape, kept apart so that the format can change without [`Project`] doing so.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Project", deny_unknown_fields)]
struct Saved {
    #[serde(deserialize_with = "limits::version")]
    version: u32,
    #[serde(deserialize_with = "limits::name")]
    name: String,
    #[serde(default, deserialize_with = "limits::note", skip_serializing_if = "String::is_empty")]
    description: String,
    #[serde(default, deserialize_with = "limits::note", skip_serializing_if = "String::is_empty")]
    source: String,
    plant: PlantInput,
    controller: Controller,
    encryption: Encryption,
    quantizer: Quantizer,
    simulation: SimulationInput,
    #[serde(deserialize_with = "limits::runs")]
    runs: Vec<RunInput>,
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).with_recursion_limit(32)
}

impl Project {
    /// Reads the text of a project file.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        let text = text.trim_start_matches('\u{feff}');
        let Saved { version: _, name, description, source, plant, controller, encryption, quantizer, simulation, runs } =
            options().from_str(text).map_err(|error| explain(text, &error))?;
        Ok(Self { name, description, source, plant, controller, encryption, quantizer, simulation, runs })
    }

    /// The text of this project's file. Reading it and writing it again gives the same bytes.
    pub fn to_ron(&self) -> String {
        let Self { name, description, source, plant, controller, encryption, quantizer, simulation, runs } =
            self.clone();
        let saved = Saved {
            version: VERSION,
            name,
            description,
            source,
            plant,
            controller,
            encryption,
            quantizer,
            simulation,
            runs,
        };
        let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        options().to_string_pretty(&saved, layout).expect("every project can be written") + "\n"
    }

    /// Reads a project file in UTF-8 or UTF-16.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::from_bytes(&read_limited(path.as_ref())?).map_err(|error| FileError::at(path.as_ref(), error))
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        let decoded = encoding::decode(bytes).map_err(FileError)?;
        // A guessed code page could garble a name, and saving would make that permanent.
        if let (Some(_), Err(error)) = (decoded.guessed, std::str::from_utf8(bytes)) {
            let line = 1 + bytes[..error.valid_up_to()].iter().filter(|byte| **byte == b'\n').count();
            return Err(FileError(format!("line {line}: this text is not UTF-8 or UTF-16; save the file as UTF-8")));
        }
        Self::from_ron(&decoded.text)
    }

    /// Writes the project file. If that fails at any point, an existing file stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        write_atomically(path.as_ref(), |file| file.write_all(self.to_ron().as_bytes()))
    }
}

fn explain(text: &str, error: &ron::error::SpannedError) -> FileError {
    // A newer file may trip on a new field before its version is reached.
    let stated =
        text.lines().find_map(|line| line.trim().strip_prefix("version:")?.split(',').next()?.trim().parse().ok());
    if let Some(version) = stated.filter(|version| *version > VERSION) {
        return FileError(limits::newer_version(version));
    }
    let (line, column) = (error.span.end.line, error.span.end.col);
    let at_end = line >= text.lines().count() && !text.trim_end().ends_with(')');
    let cause = match &error.code {
        ron::Error::Message(message) => message.clone(),
        _ if text.trim().is_empty() => "the file is empty".to_owned(),
        code if at_end => format!("{code}; the file may be cut short"),
        code => code.to_string(),
    };
    FileError(format!("line {line}, column {column}: {}", cause.chars().take(400).collect::<String>()))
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
