//! The one place where actions change the window's state.

use super::studio::Studio;
use crate::design::{Gamma1Rule, Quantity};
use crate::export::apply_parameter_set;
use crate::project::{FileError, Project, RunInput, encoding, read_limited};
use crate::ui::dialogs::{FileChooser, ImportPreview, OpenDialog};
use crate::ui::lessons::{Session, Shelved};
use crate::ui::state::{Document, Task, Work};
use crate::ui::words::{Action, Command, Departure, Dialog, Notice, Output, Page, Purpose};
use egui::Context;
use std::path::{Path, PathBuf};

const PRESENTATION_ZOOM: f32 = 1.25;

impl Studio {
    pub(in crate::ui) fn apply(&mut self, ctx: &Context, action: Action) {
        match action {
            Action::Edit(name, change) => self.document.edit(name, change),
            Action::Prefer(preference) => self.preferences.set(preference),
            Action::Do(command) => self.run(ctx, command),
            Action::Show(dialog) => self.open(dialog),
            Action::Leave(departure) => {
                self.leave_lesson();
                if self.document.is_unsaved() {
                    self.dialog = Some(OpenDialog::Unsaved(departure));
                } else {
                    self.depart(ctx, departure);
                }
            }
            Action::Depart(departure) => self.depart(ctx, departure),
            Action::Close => self.close(ctx),
            Action::Save(then) => match self.document.path().map(Path::to_owned) {
                Some(path) if self.document.has_changed_on_disk() => {
                    self.dialog = Some(OpenDialog::ChangedOnDisk(path, then))
                }
                Some(path) => self.use_path(ctx, Purpose::Save(then), path),
                None => self.choose(ctx, Purpose::Save(then)),
            },
            Action::UsePath(purpose, path) => self.use_path(ctx, purpose, path),
            Action::Export(output) => self.choose(ctx, Purpose::Export(output)),
            Action::CopyImage(drawing) => {
                let style = self.preferences.figure_style;
                let clipboard = ctx.clone();
                self.start_job(ctx, move |_| match drawing.raster(style) {
                    Ok(image) => {
                        clipboard.copy_image(egui::ColorImage::from_rgba_unmultiplied(
                            [image.width, image.height],
                            &image.rgba,
                        ));
                        Notice::Done("Copied the figure as an image".to_owned())
                    }
                    Err(cause) => Notice::Failed(format!("The figure could not be copied: {cause}")),
                });
            }
            Action::StepThrough { run, step } => {
                self.views.stepper.run = run;
                self.views.stepper.step = step;
                self.preferences.page = Page::Stepper;
            }
        }
    }

    fn run(&mut self, ctx: &Context, command: Command) {
        match command {
            Command::New => self.apply(ctx, Action::Leave(Departure::To(Box::new(Project::untitled())))),
            Command::Open => self.choose(ctx, Purpose::Open),
            Command::Import => self.choose(ctx, Purpose::Import),
            Command::ApplyParameterSet => self.choose(ctx, Purpose::ApplyParameterSet),
            Command::Save => self.apply(ctx, Action::Save(None)),
            Command::SaveAs => self.choose(ctx, Purpose::Save(None)),
            Command::Export(kind) => {
                self.views.export.prepare(kind);
                self.preferences.page = Page::Export;
            }
            Command::Quit => self.apply(ctx, Action::Leave(Departure::Quit)),
            Command::Undo => self.document.undo(),
            Command::Redo => self.document.redo(),
            Command::AddRun => {
                self.views.simulation.selected = self.document.project().runs.len();
                self.preferences.page = Page::Simulation;
                self.document.edit("add a run", |project| project.add_run(RunInput::new("Run", Gamma1Rule::MIDDLE)));
            }
            Command::SimulationTab(layout) => {
                self.views.simulation.lay_out(layout);
                self.preferences.page = Page::Simulation;
            }
            Command::StartRuns => self.live.start_runs(),
            Command::CancelRuns => self.live.cancel_runs(),
            Command::Go(page) => self.preferences.page = page,
            Command::Theme(theme) => self.preferences.theme = theme,
            Command::Present => {
                self.presenting = !self.presenting;
                ctx.set_zoom_factor(if self.presenting { PRESENTATION_ZOOM } else { 1.0 });
            }
            Command::Lesson(index) => self.start_lesson(index),
            Command::LeaveLesson => self.leave_lesson(),
            Command::Examples => self.open(Dialog::Examples),
            Command::TransferFunction => self.open(Dialog::TransferFunction),
            Command::Tune => self.open(Dialog::Tuner),
            Command::Palette => self.open(Dialog::Palette),
            Command::Formulas => self.open(Dialog::Formula(Quantity::H1)),
            Command::Glossary => self.open(Dialog::Glossary),
            Command::Shortcuts => self.open(Dialog::Shortcuts),
            Command::About => self.open(Dialog::About),
        }
    }

    fn open(&mut self, dialog: Dialog) {
        self.dialog = Some(dialog.into());
    }

    /// Puts another document in front, with nothing left of the old one's results or views.
    fn show_document(&mut self, document: Document) -> Shelved {
        let live = std::mem::take(&mut self.live);
        let views = std::mem::take(&mut self.views);
        Shelved { document: std::mem::replace(&mut self.document, document), live, views, page: self.preferences.page }
    }

    fn depart(&mut self, ctx: &Context, departure: Departure) {
        let document = match departure {
            Departure::Quit => {
                self.quit(ctx);
                return;
            }
            Departure::To(project) => Document::new(*project),
            Departure::Recover { project, origin } => Document::recovered(*project, origin),
            Departure::Open(path) => match Document::open(&path) {
                Ok(document) => document,
                Err(error) => {
                    self.tell(ctx, Notice::Failed(format!("Could not open {error}")));
                    return;
                }
            },
        };
        if let Some(path) = document.path() {
            self.preferences.remember(path);
        }
        self.show_document(document);
        self.notice = None;
    }

    fn start_lesson(&mut self, index: usize) {
        self.leave_lesson();
        let shelved = self.show_document(Document::new(crate::ui::lessons::LESSONS[index].project()));
        self.lesson = Some(Session::new(index, shelved));
    }

    fn leave_lesson(&mut self) {
        if let Some(Session { shelved, .. }) = self.lesson.take() {
            self.show_document(shelved.document);
            self.live = shelved.live;
            self.views = shelved.views;
            self.preferences.page = shelved.page;
        }
    }

    fn choose(&mut self, ctx: &Context, purpose: Purpose) {
        let own = self.document.path().filter(|_| matches!(purpose, Purpose::Save(_)));
        let exports = self.preferences.export_folder.as_deref().filter(|_| matches!(purpose, Purpose::Export(_)));
        let near = exports.or(self
            .document
            .path()
            .or(self.preferences.recent.first().map(PathBuf::as_path))
            .and_then(Path::parent));
        let folder = near.map_or_else(|| std::env::current_dir().unwrap_or_default(), Path::to_owned);
        let suggestion = own.map_or_else(|| folder.join(purpose.file_name()), Path::to_owned);
        self.dialog =
            Some(OpenDialog::File(FileChooser::new(ctx, purpose, &suggestion, self.environment.system_dialogs)));
    }

    fn use_path(&mut self, ctx: &Context, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open => self.apply(ctx, Action::Leave(Departure::Open(path))),
            Purpose::Import => self.dialog = Some(OpenDialog::Import(ImportPreview::of_file(path))),
            Purpose::ApplyParameterSet => {
                let applied = read_limited(&path).and_then(|bytes| {
                    let applied = encoding::decode(&bytes)
                        .and_then(|text| apply_parameter_set(&text.text, self.document.project()));
                    applied.map_err(|cause| FileError::at(&path, cause))
                });
                match applied {
                    Ok(applied) => self.document.edit("apply a parameter set", |project| *project = applied),
                    Err(error) => self.tell(ctx, Notice::Failed(format!("Could not apply {error}"))),
                }
            }
            Purpose::Save(then) => match self.document.save(&path) {
                Ok(()) => {
                    if let Some(path) = self.document.path() {
                        self.preferences.remember(path);
                    }
                    self.tell(ctx, Notice::Done(format!("Saved {}", path.display())));
                    if let Some(departure) = then {
                        self.depart(ctx, departure);
                    }
                }
                Err(error) => self.tell(ctx, Notice::Failed(format!("Not saved. {error}"))),
            },
            Purpose::Export(output) => self.export(ctx, output, path),
        }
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
