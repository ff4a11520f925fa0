//! The two small programs with which a user's own MATLAB, Octave or Python saves a design.

use crate::project::{FileError, write_atomically};
use std::path::Path;

/// The exporters, each under the name that it must have.
pub const EXPORTERS: [(&str, &str); 2] = [
    ("cipherloop_save.m", include_str!("../../assets/exporters/cipherloop_save.m")),
    ("cipherloop_save.py", include_str!("../../assets/exporters/cipherloop_save.py")),
];
/// A line that calls each of them.
pub const EXPORTER_CALLS: [(&str, &str); 2] = [
    ("MATLAB, Octave", "cipherloop_save('rig.json', G, 'controller', C, 'ts', 0.01)"),
    ("Python", "from cipherloop_save import save; save(\"rig.json\", G, controller=C, ts=0.01)"),
];

pub fn write_exporters(folder: &Path) -> Result<(), FileError> {
    std::fs::create_dir_all(folder).map_err(|error| FileError::at(folder, error))?;
    EXPORTERS
        .iter()
        .try_for_each(|(name, code)| write_atomically(&folder.join(name), |file| file.write_all(code.as_bytes())))
}
