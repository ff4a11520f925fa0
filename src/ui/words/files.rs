//! What a path is wanted for, and the writing of exports.

use crate::export::{
    CSource, Drawing, Format, Language, Report, Style, bundle_names, kit_paths, parameter_set, write_bundle, write_kit,
    write_runs_csv,
};
use crate::figure::Sheet;
use crate::import::{Choices, EXPORTERS, Found, write_exporters};
use crate::project::{FileError, Project, Study, write_atomically};
use crate::sim::Results;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

/// What puts the open project away.
pub enum Departure {
    To(Box<Project>),
    Open(PathBuf),
    /// Unsaved work that a window left behind, and the file that it belongs to.
    Recover {
        project: Box<Project>,
        origin: Option<PathBuf>,
    },
    Quit,
}

pub enum Purpose {
    Open,
    Import,
    ApplyParameterSet,
    /// And then perhaps leave.
    Save(Option<Departure>),
    Export(Output),
}

/// The file that the project was imported from.
#[derive(Clone)]
pub struct ImportedFile {
    pub path: PathBuf,
    /// When it had last been written, as it was read.
    pub modified: Option<SystemTime>,
    pub found: Arc<Found>,
    pub choices: Choices,
}

impl ImportedFile {
    pub fn modified_now(path: &Path) -> Option<SystemTime> {
        path.metadata().ok()?.modified().ok()
    }
}

/// A finished simulation with its figures.
#[derive(Clone)]
pub struct Material {
    pub study: Arc<Study>,
    pub results: Arc<Results>,
    pub sheets: Arc<Vec<Sheet>>,
}

#[derive(Clone)]
pub enum Output {
    Drawing(Drawing, Format),
    Parameters(Arc<Study>, Language),
    Runs(Material),
    Report(Material),
    /// What `cipherloop export` writes, into a folder.
    Everything(Material),
    /// What `cipherloop deploy` writes, into a folder.
    Kit {
        study: Arc<Study>,
        has_c: bool,
    },
    /// What `cipherloop exporters` writes, into a folder.
    Exporters,
}

impl Purpose {
    /// The dialog's title, and its button.
    pub fn words(&self) -> (&'static str, &'static str) {
        match self {
            Self::Open => ("Open a project", "Open"),
            Self::Import => ("Import a design or matrices", "Read"),
            Self::ApplyParameterSet => ("Apply a parameter set", "Apply"),
            Self::Save(_) => ("Save the project", "Save"),
            Self::Export(Output::Everything(_)) => ("Export everything into a folder", "Write"),
            Self::Export(Output::Kit { .. }) => ("Write the kit into a folder", "Write"),
            Self::Export(Output::Exporters) => ("Write the exporters into a folder", "Write"),
            Self::Export(_) => ("Export", "Write"),
        }
    }

    pub fn writes(&self) -> bool {
        matches!(self, Self::Save(_) | Self::Export(_))
    }

    pub fn is_folder(&self) -> bool {
        matches!(self, Self::Export(Output::Everything(_) | Output::Kit { .. } | Output::Exporters))
    }

    /// The name to suggest. It never comes from a user's text.
    pub fn file_name(&self) -> String {
        match self {
            Self::Open | Self::Import | Self::ApplyParameterSet | Self::Export(Output::Exporters) => String::new(),
            Self::Save(_) => "project.ron".to_owned(),
            Self::Export(Output::Drawing(Drawing::Sheet(sheet), format)) => {
                format!("{}.{}", sheet.name, format.extension())
            }
            Self::Export(Output::Drawing(Drawing::Stage(_), format)) => format!("stage.{}", format.extension()),
            Self::Export(Output::Parameters(_, language)) => format!("parameters.{}", language.extension()),
            Self::Export(Output::Runs(_)) => "runs.csv".to_owned(),
            Self::Export(Output::Report(_)) => "report.pdf".to_owned(),
            Self::Export(Output::Everything(_)) => "cipherloop-export".to_owned(),
            Self::Export(Output::Kit { .. }) => "kit".to_owned(),
        }
    }

    /// `path` with the usual ending, if it is to be written and has none.
    pub fn completed(&self, path: PathBuf) -> PathBuf {
        match Path::new(&self.file_name()).extension() {
            Some(ending) if path.extension().is_none() && !path.is_dir() => path.with_extension(ending),
            _ => path,
        }
    }

    /// The existing files that writing to `path` would replace.
    pub fn overwritten(&self, path: &Path) -> Vec<PathBuf> {
        let targets = match self {
            Self::Export(Output::Everything(material)) => {
                bundle_names(&material.sheets).iter().map(|name| path.join(name)).collect()
            }
            Self::Export(Output::Kit { has_c, .. }) => kit_paths(path, *has_c),
            Self::Export(Output::Exporters) => EXPORTERS.iter().map(|(name, _)| path.join(name)).collect(),
            _ if self.writes() => vec![path.to_owned()],
            _ => Vec::new(),
        };
        targets.into_iter().filter(|target| target.is_file()).collect()
    }
}

impl Output {
    pub fn write(&self, path: &Path, style: Style, progress: &(dyn Fn(usize, usize) + Sync)) -> Result<(), FileError> {
        let bytes = match self {
            Self::Drawing(drawing, format) => drawing.file(*format, style),
            Self::Parameters(study, language) => Ok(parameter_set(study, *language).into_bytes()),
            Self::Report(Material { study, results, sheets }) => Report::new(study, results, sheets).pdf(),
            Self::Runs(Material { study, results, .. }) => {
                return write_atomically(path, |file| write_runs_csv(&study.project, results, false, file));
            }
            Self::Everything(Material { study, results, sheets }) => {
                return write_bundle(path, study, results, sheets, style, progress);
            }
            Self::Exporters => return write_exporters(path),
            Self::Kit { study, has_c } => {
                let blueprint = study.blueprint().map_err(|cause| FileError::at(path, cause))?;
                let c =
                    has_c.then(|| CSource::new(&blueprint)).transpose().map_err(|cause| FileError::at(path, cause))?;
                return write_kit(path, study, &blueprint, c.as_ref());
            }
        };
        let bytes = bytes.map_err(|cause| FileError::at(path, cause))?;
        write_atomically(path, |file| file.write_all(&bytes))
    }
}
