//! Opening, saving, exporting and copying. All of it runs on workers, so a slow disk never stops the drawing.

use super::studio::Studio;
use crate::export::{Drawing, Raster, apply_parameter_set};
use crate::project::{FileError, Project, encoding, read_limited};
use crate::ui::dialogs::{FileChooser, ImportPreview, OpenDialog};
use crate::ui::state::{Document, Snapshot, Task, Work};
use crate::ui::words::{Action, Departure, Notice, Output, Purpose};
use egui::Context;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

/// What a worker reports of the project's own file.
enum Report {
    Opened(Box<Document>, PathBuf),
    Applied(Box<Project>, PathBuf),
    Saved(Snapshot, Option<Departure>),
    ChangedOnDisk(PathBuf, Option<Departure>),
    Failed(String),
}

/// A read or a write of the project. There is one at a time.
pub(super) struct DiskWork {
    /// The report is taken out once.
    task: Task<(), Mutex<Option<Report>>>,
    /// The project when the work began.
    began_with: Arc<Project>,
    /// What was asked for meanwhile that would swap or write the document.
    waiting: Vec<Action>,
}

impl DiskWork {
    /// Keeps an action until the work is done, or gives it back if it may go ahead.
    pub(super) fn hold(&mut self, action: Action) -> Option<Action> {
        use crate::ui::words::Command::{LeaveLesson, Lesson};
        let is_quit = |action: &Action| matches!(action, Action::Leave(Departure::Quit));
        // Quitting twice gives up on a disk that does not answer.
        let gives_up =
            matches!(action, Action::Depart(Departure::Quit)) || (is_quit(&action) && self.waiting.iter().any(is_quit));
        let must_wait = matches!(
            action,
            Action::Leave(_)
                | Action::Depart(_)
                | Action::Save(_)
                | Action::UsePath(..)
                | Action::Do(Lesson(_) | LeaveLesson)
        );
        if gives_up || !must_wait {
            return Some(action);
        }
        self.waiting.push(action);
        None
    }
}

impl Studio {
    pub(super) fn choose(&mut self, ctx: &Context, purpose: Purpose) {
        let own = self.document.path().filter(|_| matches!(purpose, Purpose::Save(_)));
        let exports = self.preferences.export_folder.as_deref().filter(|_| matches!(purpose, Purpose::Export(_)));
        let last_project = self.document.path().or(self.preferences.recent.first().map(PathBuf::as_path));
        let near = exports.or(last_project.and_then(Path::parent));
        let folder = near.map_or_else(|| std::env::current_dir().unwrap_or_default(), Path::to_owned);
        let suggestion = own.map_or_else(|| folder.join(purpose.file_name()), Path::to_owned);
        self.dialog =
            Some(OpenDialog::File(FileChooser::new(ctx, purpose, &suggestion, self.environment.uses_desktop)));
    }

    pub(super) fn use_path(&mut self, ctx: &Context, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open => self.apply(ctx, Action::Leave(Departure::Open(path))),
            Purpose::Import => self.dialog = Some(OpenDialog::Import(Box::new(ImportPreview::of_file(path)))),
            Purpose::ApplyParameterSet => {
                let project = self.document.project().clone();
                self.on_disk(ctx, move || match read_parameter_set(&path, &project) {
                    Ok(applied) => Report::Applied(Box::new(applied), path),
                    Err(error) => Report::Failed(format!("Could not apply {error}")),
                });
            }
            Purpose::Save(then) => {
                let snapshot = self.document.snapshot();
                self.on_disk(ctx, move || write(snapshot, &path, then));
            }
            Purpose::Export(output) => self.export(ctx, output, path),
        }
    }

    pub(super) fn open_file(&mut self, ctx: &Context, path: PathBuf) {
        self.on_disk(ctx, move || match Document::open(&path) {
            Ok(document) => Report::Opened(Box::new(document), path),
            Err(error) => Report::Failed(format!("Could not open {error}")),
        });
    }

    /// Saves to the project's own file, or asks for one.
    pub(super) fn save(&mut self, ctx: &Context, then: Option<Departure>) {
        let Some(path) = self.document.path().map(Path::to_owned) else {
            self.choose(ctx, Purpose::Save(then));
            return;
        };
        let snapshot = self.document.snapshot();
        self.on_disk(ctx, move || {
            if snapshot.has_changed_on_disk() {
                Report::ChangedOnDisk(path, then)
            } else {
                write(snapshot, &path, then)
            }
        });
    }

    fn on_disk(&mut self, ctx: &Context, work: impl FnOnce() -> Report + Send + 'static) {
        let mut task = Task::default();
        task.want(ctx, (), |_| Some(Mutex::new(Some(work()))));
        self.disk = Some(DiskWork { task, began_with: self.document.project().clone(), waiting: Vec::new() });
    }

    /// Acts on the report of finished disk work, and then on what waited for it.
    pub(super) fn finish_disk_work(&mut self, ctx: &Context) {
        let Some(work) = self.disk.take_if(|work| !work.task.latest().working) else { return };
        let was_edited = !Arc::ptr_eq(&work.began_with, self.document.project());
        match work.task.latest().value.and_then(|report| report.lock().ok()?.take()) {
            // What was typed while the file was being read is asked about, or kept, like any other edit.
            Some(Report::Opened(_, path)) if was_edited => self.use_path(ctx, Purpose::Open, path),
            Some(Report::Applied(_, path)) if was_edited => self.use_path(ctx, Purpose::ApplyParameterSet, path),
            Some(Report::Opened(document, _)) => self.adopt(*document),
            Some(Report::Applied(applied, _)) => {
                self.document.edit("apply a parameter set", |project| *project = *applied);
            }
            Some(Report::Saved(snapshot, then)) => self.saved(ctx, snapshot, then),
            Some(Report::ChangedOnDisk(path, then)) => self.dialog = Some(OpenDialog::ChangedOnDisk(path, then)),
            Some(Report::Failed(message)) => self.notify(ctx, Notice::Failed(message)),
            None => {}
        }
        for action in work.waiting {
            self.apply(ctx, action);
        }
        ctx.request_repaint();
    }

    fn saved(&mut self, ctx: &Context, snapshot: Snapshot, then: Option<Departure>) {
        self.document.note_saved(snapshot);
        if let Some(path) = self.document.path() {
            self.preferences.remember(path);
            self.notify(ctx, Notice::Done(format!("Saved {}", path.display())));
        }
        if let Some(departure) = then {
            self.apply(ctx, Action::Leave(departure));
        }
    }

    pub(super) fn copy_image(&mut self, ctx: &Context, drawing: Drawing) {
        let style = self.preferences.figure_style;
        let has_clipboard = self.environment.uses_desktop;
        self.start_job(ctx, move |_| {
            let copied =
                if has_clipboard { drawing.raster(style).and_then(to_clipboard) } else { Err(NO_CLIPBOARD.to_owned()) };
            match copied {
                Ok(()) => Notice::Done("Copied the figure as an image".to_owned()),
                Err(cause) => {
                    Notice::Failed(format!("The figure could not be copied: {cause}. Export it as a file instead."))
                }
            }
        });
    }

    fn export(&mut self, ctx: &Context, output: Output, path: PathBuf) {
        self.preferences.export_folder = path.parent().map(Path::to_owned);
        let style = self.preferences.figure_style;
        self.start_job(ctx, move |work| {
            let progress = |done, total| work.publish(Notice::Done(format!("Writing {done} of {total}…")));
            match output.write(&path, style, &progress) {
                Ok(()) => Notice::Done(format!("Wrote {}", path.display())),
                Err(error) => Notice::Failed(format!("The export failed. {error}")),
            }
        });
    }

    pub(in crate::ui) fn start_job(
        &mut self,
        ctx: &Context,
        job: impl FnOnce(&Work<Notice>) -> Notice + Send + 'static,
    ) {
        let mut task = Task::default();
        task.want(ctx, (), |work| Some(job(work)));
        self.jobs.push(task);
    }
}

fn write(snapshot: Snapshot, path: &Path, then: Option<Departure>) -> Report {
    match snapshot.save(path) {
        Ok(saved) => Report::Saved(saved, then),
        Err(error) => Report::Failed(format!("Not saved. {error}")),
    }
}

fn read_parameter_set(path: &Path, project: &Project) -> Result<Project, FileError> {
    let bytes = read_limited(path)?;
    let applied = encoding::decode(&bytes).and_then(|decoded| apply_parameter_set(&decoded.text, project));
    applied.map_err(|cause| FileError::at(path, cause))
}

const NO_CLIPBOARD: &str = "this desktop offers no clipboard for images";

/// egui's own copy only logs a failure, so the clipboard is asked directly.
fn to_clipboard(image: Raster) -> Result<(), String> {
    let mut clipboard = arboard::Clipboard::new().map_err(|_| NO_CLIPBOARD)?;
    let image = arboard::ImageData { width: image.width, height: image.height, bytes: image.rgba.into() };
    clipboard.set_image(image).map_err(|error| error.to_string().trim_end_matches('.').to_owned())
}
