//! The one place where actions change the window's state.

use super::studio::Studio;
use crate::design::{Gamma1Rule, Quantity};
use crate::project::{Project, RunInput};
use crate::ui::dialogs::{ImportPreview, OpenDialog};
use crate::ui::lessons::{LESSONS, Session, Shelved};
use crate::ui::state::{Document, Watch};
use crate::ui::words::{Action, Command, Departure, Notice, Output, Page, Purpose};
use egui::Context;

const PRESENTATION_ZOOM: f32 = 1.25;

impl Studio {
    pub(in crate::ui) fn apply(&mut self, ctx: &Context, action: Action) {
        let action = match &mut self.disk {
            Some(work) => work.hold(action),
            None => Some(action),
        };
        let Some(action) = action else { return };
        if action.is_about_own_project() {
            self.leave_lesson();
        }
        match action {
            Action::Edit(name, change) => self.document.edit(name, change),
            Action::Prefer(preference) => self.preferences.set(preference),
            Action::Do(command) => self.run(ctx, command),
            Action::Show(dialog) => self.open(dialog.into()),
            Action::Reveal(field) => {
                self.views.reveal(field, ctx.time());
                self.go(Page::holding(field));
            }
            Action::Leave(departure) => {
                if self.document.is_unsaved() {
                    self.dialog = Some(OpenDialog::Unsaved(departure));
                } else {
                    self.depart(ctx, departure);
                }
            }
            Action::Depart(departure) => self.depart(ctx, departure),
            Action::Close => self.close(ctx),
            Action::Save(then) => self.save(ctx, then),
            Action::UsePath(purpose, path) => self.use_path(ctx, purpose, path),
            Action::Export(output) => self.choose(ctx, Purpose::Export(output)),
            Action::Watch(imported) => self.document.source = imported.map(|file| Watch::start(ctx, file)),
            Action::Reload(file) => self.open(OpenDialog::Import(Box::new(ImportPreview::again(file)))),
            Action::CopyImage(drawing) => self.copy_image(ctx, drawing),
            Action::StepThrough { run, step } => {
                self.views.stepper.run = run;
                self.views.stepper.step = step;
                self.views.stepper.moment = None;
                self.go(Page::Stepper);
            }
            Action::StepThroughMoment(study, snapshot) => {
                self.views.stepper.moment = Some((study, snapshot));
                self.go(Page::Stepper);
            }
        }
    }

    fn run(&mut self, ctx: &Context, command: Command) {
        match command {
            Command::New => self.apply(ctx, Action::Leave(Departure::To(Box::new(Project::untitled())))),
            Command::Open => self.choose(ctx, Purpose::Open),
            Command::Import => self.choose(ctx, Purpose::Import),
            Command::WriteExporters => self.choose(ctx, Purpose::Export(Output::Exporters)),
            Command::ApplyParameterSet => self.choose(ctx, Purpose::ApplyParameterSet),
            Command::Save => self.apply(ctx, Action::Save(None)),
            Command::SaveAs => self.choose(ctx, Purpose::Save(None)),
            Command::Export(kind) => {
                self.views.export.prepare(kind);
                self.go(Page::Export);
            }
            Command::Quit => self.apply(ctx, Action::Leave(Departure::Quit)),
            Command::Undo => {
                self.announce(ctx, "Undone", self.document.undo_name());
                self.document.undo();
            }
            Command::Redo => {
                self.announce(ctx, "Redone", self.document.redo_name());
                self.document.redo();
            }
            Command::AddRun => {
                self.views.simulation.selected = self.document.project().runs.len();
                self.go(Page::Simulation);
                self.document.edit("add a run", |project| project.add_run(RunInput::new("Run", Gamma1Rule::MIDDLE)));
            }
            Command::SimulationTab(layout) => {
                self.views.simulation.lay_out(layout);
                self.go(Page::Simulation);
            }
            Command::TimeStep => self.live.stopwatch.ask(),
            Command::Welcome => self.welcoming = true,
            Command::StartRuns => self.live.start_runs(),
            Command::CancelRuns => self.live.cancel_runs(),
            Command::Go(page) => self.go(page),
            Command::Theme(theme) => self.preferences.theme = theme,
            Command::Present => {
                self.presenting = !self.presenting;
                ctx.set_zoom_factor(if self.presenting { PRESENTATION_ZOOM } else { 1.0 });
            }
            Command::Lesson(index) => self.start_lesson(index),
            Command::LeaveLesson => self.leave_lesson(),
            Command::Examples => self.open(OpenDialog::Examples),
            Command::TransferFunction => self.open(OpenDialog::TransferFunction(Default::default())),
            Command::Tune => self.open(OpenDialog::Tuner(Default::default())),
            Command::Palette => self.open(OpenDialog::Palette(Default::default())),
            Command::Formulas => self.open(OpenDialog::Formula(Quantity::H1)),
            Command::Glossary => self.open(OpenDialog::Glossary(Default::default())),
            Command::Shortcuts => self.open(OpenDialog::Shortcuts),
            Command::About => self.open(OpenDialog::About),
        }
    }

    fn announce(&mut self, ctx: &Context, verb: &str, edit: Option<&str>) {
        if let Some(edit) = edit {
            self.notify(ctx, Notice::Done(format!("{verb}: {edit}.")));
        }
    }

    fn go(&mut self, page: Page) {
        self.preferences.page = page;
        self.welcoming = false;
    }

    fn open(&mut self, dialog: OpenDialog) {
        self.dialog = Some(dialog);
    }

    /// Puts another document in front, with nothing left of the old one's results or views.
    fn show_document(&mut self, document: Document) -> Shelved {
        self.welcoming = false;
        let live = std::mem::take(&mut self.live);
        let views = std::mem::take(&mut self.views);
        Shelved { document: std::mem::replace(&mut self.document, document), live, views, page: self.preferences.page }
    }

    fn depart(&mut self, ctx: &Context, departure: Departure) {
        match departure {
            Departure::Quit => self.quit(ctx),
            Departure::To(project) => self.adopt(Document::new(*project)),
            Departure::Recover { project, origin } => self.adopt(Document::recovered(*project, origin)),
            Departure::Open(path) => self.open_file(ctx, path),
        }
    }

    pub(super) fn adopt(&mut self, document: Document) {
        if let Some(path) = document.path() {
            self.preferences.remember(path);
        }
        self.show_document(document);
        self.notice = None;
    }

    fn start_lesson(&mut self, index: usize) {
        self.leave_lesson();
        let shelved = self.show_document(Document::new(LESSONS[index].project()));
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
}
