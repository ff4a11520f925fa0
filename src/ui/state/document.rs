//! The project being edited, with its history and its file.

use super::choices::Choices;
use super::watch::Watch;
use crate::project::{FileError, Project, read_limited};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// History is cut only when it holds about this many bytes of projects.
const HISTORY_BYTES: usize = 256 << 20;

struct Step {
    name: &'static str,
    project: Arc<Project>,
}

pub struct Document {
    project: Arc<Project>,
    /// What there is no need to save: the project as opened or last saved. `None` for recovered work.
    clean: Option<Arc<Project>>,
    /// The file, and its bytes when it was last read or written here.
    file: Option<(PathBuf, Vec<u8>)>,
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// The name of the edit that a drag is still making.
    gesture: Option<&'static str>,
    pub choices: Choices,
    /// The file that it was last imported from. It is not saved with the project.
    pub source: Option<Watch>,
}

/// A project at one moment, and its file.
pub struct Snapshot {
    project: Arc<Project>,
    file: Option<(PathBuf, Vec<u8>)>,
}

impl Snapshot {
    /// Whether something else has written the file since it was read or written here.
    pub fn has_changed_on_disk(&self) -> bool {
        self.file.as_ref().is_some_and(|(path, known)| path.exists() && read_limited(path).ok().as_ref() != Some(known))
    }

    pub fn save(self, path: &Path) -> Result<Self, FileError> {
        self.project.save(path)?;
        Ok(Self { file: Some((absolute(path), self.project.to_ron().into_bytes())), ..self })
    }
}

impl Document {
    pub fn new(project: Project) -> Self {
        let project = Arc::new(project);
        Self {
            clean: Some(project.clone()),
            project,
            file: None,
            undo: Vec::new(),
            redo: Vec::new(),
            gesture: None,
            choices: Choices::default(),
            source: None,
        }
    }

    pub fn open(path: &Path) -> Result<Self, FileError> {
        let bytes = read_limited(path)?;
        let project = Project::from_bytes(&bytes).map_err(|error| FileError::at(path, error))?;
        Ok(Self { file: Some((absolute(path), bytes)), ..Self::new(project) })
    }

    /// Unsaved work that belongs to `path`. Whatever is there now counts as changed on disk.
    pub fn recovered(project: Project, path: Option<PathBuf>) -> Self {
        Self { clean: None, file: path.map(|path| (path, Vec::new())), ..Self::new(project) }
    }

    pub fn project(&self) -> &Arc<Project> {
        &self.project
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|(path, _)| path.as_path())
    }

    pub fn is_unsaved(&self) -> bool {
        self.clean.as_ref().is_none_or(|clean| !Arc::ptr_eq(clean, &self.project) && *clean != self.project)
    }

    /// What a worker needs to save the project as it stands.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { project: self.project.clone(), file: self.file.clone() }
    }

    /// Takes note of a save. Edits made while it was being written stay unsaved.
    pub fn note_saved(&mut self, saved: Snapshot) {
        self.clean = Some(saved.project);
        self.file = saved.file;
    }

    /// Makes one undo step, or extends the last one while the same drag goes on.
    pub fn edit(&mut self, name: &'static str, change: impl FnOnce(&mut Project)) {
        let mut changed = Project::clone(&self.project);
        change(&mut changed);
        if changed == *self.project {
            return;
        }
        let before = std::mem::replace(&mut self.project, Arc::new(changed));
        if self.gesture.replace(name) != Some(name) {
            self.undo.push(Step { name, project: before });
        }
        self.redo.clear();
        let step_bytes = 2048 + 40 * self.project.states().pow(2);
        self.undo.drain(..self.undo.len().saturating_sub(HISTORY_BYTES / step_bytes));
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    pub fn undo_name(&self) -> Option<&'static str> {
        self.undo.last().map(|step| step.name)
    }

    pub fn redo_name(&self) -> Option<&'static str> {
        self.redo.last().map(|step| step.name)
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        Self::restore_step(&mut self.project, &mut self.undo, &mut self.redo);
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        Self::restore_step(&mut self.project, &mut self.redo, &mut self.undo);
    }

    fn restore_step(present: &mut Arc<Project>, from: &mut Vec<Step>, to: &mut Vec<Step>) {
        if let Some(Step { name, project }) = from.pop() {
            to.push(Step { name, project: std::mem::replace(present, project) });
        }
    }
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}
