//! Chooses the reader for a file or a paste. The readers know nothing of each other.

use super::collector::{Collector, READABLE};
use super::found::{Found, ImportError};
use super::{binary, exported, json, latex, limits, live_script, notebook, octave_text, script, table, text};
use crate::project::encoding;

/// Reads a file. Its content decides the format; the name only settles what the content leaves open.
///
/// # Errors
/// If the file is over 64 MiB, damaged, ambiguous, in a format that is not read, or holds no matrix.
pub fn read_bytes(bytes: &[u8], file_name: Option<&str>) -> Result<Found, ImportError> {
    limits::check_input_size(bytes.len())?;
    let mut collector = Collector::default();
    if let Some(code) = live_script::read(bytes) {
        read_code(&code.map_err(ImportError::new)?, "m", &mut collector)?;
    } else if let Some(read) = binary::reader_for(bytes) {
        read(bytes, &mut collector)?;
    } else {
        let decoded = encoding::decode(bytes).map_err(|cause| ImportError::new(format!("{cause}. {READABLE}")))?;
        if let Some(code_page) = decoded.guessed {
            collector.warn(format!("The file is not Unicode and was read as {code_page}; check any names."));
        }
        let extension = file_name.and_then(|name| name.rsplit_once('.')).map(|(_, end)| end.to_ascii_lowercase());
        read_decoded(&decoded.text, extension.as_deref().unwrap_or_default(), &mut collector)?;
    }
    collector.finish()
}

/// Reads a paste.
///
/// # Errors
/// As [`read_bytes`].
#[cfg(any(feature = "gui", test))]
pub fn read_text(text: &str) -> Result<Found, ImportError> {
    limits::check_input_size(text.len())?;
    let mut collector = Collector::default();
    read_decoded(text, "", &mut collector)?;
    collector.finish()
}

fn read_decoded(text: &str, extension: &str, collector: &mut Collector) -> Result<(), ImportError> {
    let text = text::normalise(text);
    if text.bytes().filter(|&byte| byte == b'\n').count() > limits::PIECES {
        return Err(limits::too_many(limits::PIECES, "lines"));
    }
    // The fences around a snippet from a web page become blank lines, so that line numbers stay true.
    let lines: Vec<&str> = text.lines().map(|line| if line.starts_with("```") { "" } else { line }).collect();
    if octave_text::recognises(&lines) {
        octave_text::read(&lines, collector)
    } else if let Some(document) = json::parse(&text, extension)? {
        match notebook::read(&document) {
            Some(notebook) => read_notebook(&notebook.map_err(ImportError::new)?, collector),
            None if exported::recognises(&document) => exported::read(&document, &text, collector),
            None => json::read(&document, collector),
        }
    } else if !matches!(extension, "m" | "py" | "jl") && latex::recognises(&lines) {
        latex::read(&lines, script::evaluate_scalar, collector)
    } else if table::recognises(&lines, script::is_code_or_display) {
        table::read(&lines, extension, collector)
    } else {
        script::read(&lines, extension, collector)
    }
}

fn read_notebook(notebook: &notebook::Notebook, collector: &mut Collector) -> Result<(), ImportError> {
    collector
        .warn("The notebook's code cells were read from top to bottom, and lines are counted through them.".into());
    if notebook.ran_out_of_order {
        collector.warn("Its cells were last run in another order, so its saved results may differ.".into());
    }
    read_code(&notebook.code, notebook.extension, collector)
}

/// Reads the code that was taken out of a notebook or a Live Script.
fn read_code(code: &str, extension: &str, collector: &mut Collector) -> Result<(), ImportError> {
    let code = text::normalise(code);
    let lines: Vec<&str> = code.lines().take(limits::PIECES + 1).collect();
    if lines.len() > limits::PIECES {
        return Err(limits::too_many(limits::PIECES, "lines"));
    }
    script::read(&lines, extension, collector)
}
