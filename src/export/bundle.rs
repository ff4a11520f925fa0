//! Everything about a project, written into one folder.

use super::{Drawing, Format, Language, Report, Style, parameter_set, write_runs_csv};
use crate::figure::Sheet;
use crate::project::{FileError, Project, Study, read_limited, write_atomically};
use crate::sim::Results;
use rayon::prelude::*;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

const FIGURES: &str = "figures";

#[derive(Clone, Copy)]
enum Part<'a> {
    Report,
    Project,
    Runs,
    Parameters(Language),
    Figure(&'a Sheet, Format),
}

impl Part<'_> {
    fn name(self) -> String {
        match self {
            Self::Report => "report.pdf".to_owned(),
            Self::Project => "project.ron".to_owned(),
            Self::Runs => "runs.csv".to_owned(),
            Self::Parameters(language) => format!("parameters.{}", language.extension()),
            Self::Figure(sheet, format) => format!("{FIGURES}/{}.{}", sheet.name, format.extension()),
        }
    }
}

fn parts(sheets: &[Sheet]) -> Vec<Part<'_>> {
    let figures = sheets.iter().flat_map(|sheet| Format::ALL.map(|format| Part::Figure(sheet, format)));
    [Part::Report, Part::Project, Part::Runs]
        .into_iter()
        .chain(Language::ALL.map(Part::Parameters))
        .chain(figures)
        .collect()
}

/// The paths that [`write_bundle`] writes, relative to its folder.
pub fn bundle_names(sheets: &[Sheet]) -> Vec<String> {
    parts(sheets).into_iter().map(Part::name).collect()
}

/// Writes the report, the project, the runs, every parameter set and every sheet.
/// `progress` gets (files done, files in all).
pub fn write_bundle(
    folder: &Path,
    study: &Study,
    results: &Results,
    sheets: &[Sheet],
    style: Style,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<(), FileError> {
    style.check_dpi().map_err(|cause| FileError::at(folder, cause))?;
    for folder in [folder, &folder.join(FIGURES)] {
        std::fs::create_dir_all(folder)
            .map_err(|error| FileError::at(folder, format!("cannot make this folder: {error}")))?;
    }
    let write = |part: Part| {
        let path = folder.join(part.name());
        let bytes = match part {
            // A long run is streamed, since its text may not fit in memory.
            Part::Runs => return write_atomically(&path, |file| write_runs_csv(&study.project, results, false, file)),
            Part::Project => return write_project(&study.project, &path),
            Part::Report => Report::new(study, results, sheets).pdf(),
            Part::Parameters(language) => Ok(parameter_set(study, language).into_bytes()),
            Part::Figure(sheet, format) => Drawing::Sheet(sheet.clone()).file(format, style),
        };
        let bytes = bytes.map_err(|cause| FileError::at(&path, cause))?;
        write_atomically(&path, |file| file.write_all(&bytes))
    };
    let parts = parts(sheets);
    let done = Mutex::new(0);
    progress(0, parts.len());
    parts.par_iter().try_for_each(|part| {
        write(*part)?;
        // Reported under the lock, so that the count never runs backwards.
        let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += 1;
        progress(*done, parts.len());
        Ok(())
    })
}

/// Writes the project, but never over one that is not an export's own copy.
fn write_project(project: &Project, path: &Path) -> Result<(), FileError> {
    const MARK: &str = "// A copy made by `cipherloop export`. The next export into this folder replaces it.\n";
    let write = |path: &Path| write_atomically(path, |file| write!(file, "{MARK}{}", project.to_ron()));
    if !path.exists() || read_limited(path).is_ok_and(|old| old.starts_with(MARK.as_bytes())) {
        write(path)
    } else if Project::open(path).is_ok_and(|saved| saved == *project) {
        Ok(())
    } else {
        write(&path.with_file_name("project-exported.ron"))
    }
}
