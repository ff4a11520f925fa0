//! Unsaved work, kept aside so that a crash does not lose it.
//!
//! Each window holds a lock on a file of its own. The system drops the lock when the process dies, so a draft whose
//! lock can be taken has been left behind.

use super::document::Document;
use super::task::{Same, Task, same};
use crate::project::{Project, write_atomically};
use egui::Context;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

/// The first line of a draft: a comment that names the project's own file.
const ORIGIN: &str = "// Unsaved changes to ";

pub struct Recovery {
    /// The draft's path, until the window closes. A write holds this, so that none can land after the clean-up.
    draft: Arc<Mutex<Option<PathBuf>>>,
    writing: Task<Option<Same<Project>>, Result<(), String>>,
    _lock: tempfile::NamedTempFile,
}

/// A draft that a window left behind. Its lock is held, so no other window offers it too.
pub struct Orphan {
    pub project: Project,
    pub origin: Option<PathBuf>,
    draft: PathBuf,
    _lock: File,
}

impl Recovery {
    pub fn start(folder: &Path) -> std::io::Result<Self> {
        fs::create_dir_all(folder)?;
        let lock = tempfile::Builder::new().prefix("unsaved-").suffix(".lock").tempfile_in(folder)?;
        lock.as_file().lock()?;
        Ok(Self {
            draft: Arc::new(Mutex::new(Some(lock.path().with_extension("ron")))),
            writing: Task::default(),
            _lock: lock,
        })
    }

    /// Keeps the draft equal to the document's unsaved state. Gives the cause if it could not be written.
    pub fn follow(&mut self, ctx: &Context, document: &Document) -> Option<String> {
        let unsaved = document.is_unsaved().then(|| document.project().clone());
        let draft = self.draft.clone();
        let origin = serde_json::to_string(&document.path()).unwrap_or_default();
        let written = self.writing.want(ctx, unsaved.as_ref().map(same), move |_| {
            let draft = draft.lock().ok()?;
            let Some(project) = unsaved else { return fs::remove_file(draft.as_ref()?).ok().map(Ok) };
            let write = |file: &mut dyn std::io::Write| write!(file, "{ORIGIN}{origin}\n{}", project.to_ron());
            Some(write_atomically(draft.as_ref()?, write).map_err(|error| error.to_string()))
        });
        written.value.filter(|_| written.fresh).and_then(|result| Result::clone(&result).err())
    }

    /// The window is closing as the user asked, so nothing is to be offered back.
    pub fn discard(&self) {
        if let Some(draft) = self.draft.lock().ok().and_then(|mut draft| draft.take()) {
            let _ = fs::remove_file(draft);
        }
    }
}

impl Orphan {
    /// The newest draft that no living window owns.
    pub fn find(folder: &Path) -> Option<Self> {
        let mut paths: Vec<_> = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("unsaved-")));
        paths.sort_by_key(|path| std::cmp::Reverse(fs::metadata(path).and_then(|metadata| metadata.modified()).ok()));
        paths.into_iter().find_map(|path| {
            let draft = path.with_extension("ron");
            let lock_path = path.with_extension("lock");
            // Windows cannot lock a file that is open for appending alone.
            let lock = File::options().create(true).read(true).append(true).open(&lock_path).ok()?;
            lock.try_lock().ok()?;
            let Ok(text) = fs::read_to_string(&draft) else {
                let _ = fs::remove_file(lock_path);
                return None;
            };
            let origin = text.lines().next()?.strip_prefix(ORIGIN);
            let origin = origin.and_then(|origin| serde_json::from_str(origin).ok()).flatten();
            Some(Self { project: Project::from_ron(&text).ok()?, origin, draft, _lock: lock })
        })
    }

    pub fn remove(&self) {
        for path in [&self.draft, &self.draft.with_extension("lock")] {
            let _ = fs::remove_file(path);
        }
    }
}
