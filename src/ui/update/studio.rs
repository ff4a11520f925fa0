//! The window's state, and one frame of it.

use super::files::DiskWork;
use crate::notation::on_one_line;
use crate::project::Project;
use crate::ui::dialogs::OpenDialog;
use crate::ui::frame;
use crate::ui::lessons::Session;
use crate::ui::pages::Views;
use crate::ui::state::{Document, Live, MenuState, Orphan, Preferences, Recovery, Scene, Task, Workers};
use crate::ui::widgets::{enlarged, first_tab, theme};
use crate::ui::words::{Action, Command, Departure, Dialog, Notice, Page, ThemeChoice};
use egui::{Context, ThemePreference, Ui, ViewportCommand};
use std::path::{Path, PathBuf};

/// What the window may use outside itself.
#[derive(Clone, Default)]
pub struct Environment {
    /// Where preferences and unsaved work are kept.
    pub folder: Option<PathBuf>,
    /// Whether to use the desktop's file dialogs and clipboard.
    pub uses_desktop: bool,
}

impl Environment {
    pub fn of_this_user() -> Self {
        let folder =
            directories::ProjectDirs::from("", "", "Cipherloop").map(|folders| folders.config_local_dir().to_owned());
        Self { folder, uses_desktop: true }
    }
}

pub struct Studio {
    pub(in crate::ui) environment: Environment,
    pub(in crate::ui) document: Document,
    pub(in crate::ui) live: Live,
    pub(in crate::ui) views: Views,
    pub(in crate::ui) preferences: Preferences,
    pub(in crate::ui) dialog: Option<OpenDialog>,
    /// The latest message, and when it came.
    pub(in crate::ui) notice: Option<(Notice, f64)>,
    pub(in crate::ui) lesson: Option<Session>,
    pub(in crate::ui) presenting: bool,
    /// Whether the welcome stands in place of the page.
    pub(in crate::ui) welcoming: bool,
    pub(super) disk: Option<DiskWork>,
    /// Set by a request to close that came while the window was hidden.
    asked_to_quit: bool,
    /// Files being written.
    pub(in crate::ui) jobs: Vec<Task<(), Notice>>,
    /// Set once the user has agreed to close.
    pub(in crate::ui) closing: bool,
    recovery: Option<Recovery>,
    storing: Task<Preferences, ()>,
    title: String,
}

impl Studio {
    /// Installs the fonts and themes. They take effect from the next frame, so this comes before the first.
    pub fn prepare(ctx: &Context) {
        theme::install(ctx);
        ctx.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    }

    /// A window on `project`, or on the paper's example.
    pub fn new(ctx: &Context, environment: Environment, project: Option<&Path>) -> Self {
        let folder = environment.folder.as_deref();
        let dialog = folder.and_then(Orphan::find).map(|orphan| OpenDialog::Recover(Box::new(orphan)));
        let preferences = Preferences::load(folder);
        let mut studio = Self {
            recovery: folder.and_then(|folder| Recovery::start(folder).ok()),
            welcoming: preferences.welcome && project.is_none(),
            disk: None,
            asked_to_quit: false,
            environment,
            document: Document::new(Project::paper_example()),
            live: Live::default(),
            views: Views::default(),
            preferences,
            dialog,
            notice: None,
            lesson: None,
            presenting: false,
            jobs: Vec::new(),
            closing: false,
            storing: Task::default(),
            title: String::new(),
        };
        if let Some(path) = project {
            studio.apply(ctx, Action::Depart(Departure::Open(path.to_owned())));
        }
        studio.live.follow(ctx, studio.document.project(), studio.preferences.memory);
        studio
    }

    /// The user's own document, also while a lesson's is in front.
    pub(in crate::ui) fn own_document(&self) -> &Document {
        self.lesson.as_ref().map_or(&self.document, |lesson| &lesson.shelved.document)
    }

    pub fn frame(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.finish_disk_work(ctx);
        self.live.follow(ctx, self.document.project(), self.preferences.memory);
        let outside = self.outside_events(ctx);
        let mut actions = Vec::new();
        self.draw(ui, &mut actions);
        // A shortcut comes last, so that it sees what was being typed.
        actions.extend(outside);
        if !actions.is_empty() {
            ctx.request_repaint();
        }
        for action in actions {
            self.apply(ctx, action);
        }
        if !ctx.input(|input| input.pointer.any_down()) {
            self.document.end_gesture();
        }
        self.live.follow(ctx, self.document.project(), self.preferences.memory);
        self.live.time_step(ctx, self.preferences.memory, self.shown_page() == Some(Page::Encryption));
        self.end_frame(ctx);
    }

    fn shown_page(&self) -> Option<Page> {
        (!self.welcoming && self.lesson.is_none()).then_some(self.preferences.page)
    }

    /// Answers a request to close a minimised window, which draws no frame that could.
    pub(in crate::ui) fn close_while_hidden(&mut self, ctx: &Context) {
        if !self.own_document().is_unsaved() && !self.is_writing() {
            self.close(ctx);
            return;
        }
        // The request itself is gone by the next frame.
        self.asked_to_quit = true;
        ctx.send_viewport_cmd(ViewportCommand::CancelClose);
        ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
        // Wayland lets no window bring itself back, but one may ask to be looked at.
        ctx.send_viewport_cmd(ViewportCommand::RequestUserAttention(egui::UserAttentionType::Critical));
    }

    fn outside_events(&mut self, ctx: &Context) -> Vec<Action> {
        let mut actions = Vec::new();
        let close_requested = ctx.input(|input| input.viewport().close_requested());
        if (std::mem::take(&mut self.asked_to_quit) || close_requested) && !self.closing {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            actions.push(Action::Do(Command::Quit));
        }
        if self.dialog.is_none() {
            actions.extend(Command::pressed(ctx).map(Action::Do));
            actions.extend(ctx.input(|input| input.raw.dropped_files.first().map(|file| Action::dropped(file.path()))));
            if !ctx.text_edit_focused() {
                actions.extend(pasted(ctx).map(|text| Action::Show(Dialog::Paste(text))));
            }
        }
        if !actions.is_empty() {
            ctx.memory_mut(|memory| memory.stop_text_input());
        }
        actions
    }

    fn draw(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let shown_page = self.shown_page();
        let project = self.document.project();
        let live = &self.live;
        let preferences = &self.preferences;
        let scene = &mut Scene {
            project,
            choices: &self.document.choices,
            live,
            preferences,
            presenting: self.presenting,
            actions,
        };
        let menu = MenuState { document: &self.document, in_lesson: self.lesson.is_some() };
        if self.dialog.is_none() && enlarged(ui).is_none() {
            first_tab::hold(ui);
        }
        if let Some(lesson) = &mut self.lesson {
            lesson.show(ui, scene, &mut self.views, self.dialog.is_none());
        } else {
            frame::top_bar(ui, scene, &menu);
            frame::rail(ui, scene, &self.views, shown_page);
            let backdrop = egui::Frame::new().fill(theme::Tokens::of(ui).page).inner_margin(theme::GAP);
            egui::CentralPanel::default().frame(backdrop).show(ui, |ui| {
                first_tab::resume(ui);
                if let Some(watch) = &self.document.source {
                    frame::changed_source(ui, scene, watch);
                }
                if self.welcoming {
                    frame::welcome(ui, scene, &mut self.views.welcome);
                } else {
                    self.views.show(ui, scene, self.dialog.is_none());
                }
            });
        }
        first_tab::close_left_menu(ui);
        self.dialog = self.dialog.take().and_then(|dialog| dialog.show(ui, scene, &menu));
        self.notice = self.notice.take().filter(|(notice, since)| frame::notice(ui, notice, *since));
    }

    /// Brings the title, the theme, the stored preferences and the draft up to date, and collects finished jobs.
    fn end_frame(&mut self, ctx: &Context) {
        let name = on_one_line(&self.document.project().name);
        let title = format!("{}{name} – Cipherloop", if self.document.is_unsaved() { "• " } else { "" });
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        ctx.set_theme(match self.preferences.theme {
            ThemeChoice::Light => ThemePreference::Light,
            ThemeChoice::Dark => ThemePreference::Dark,
            ThemeChoice::System => ThemePreference::System,
        });
        self.preferences.window_size = (ctx.viewport_rect().size() * ctx.zoom_factor()).round().into();
        if let Some(folder) = self.environment.folder.clone() {
            let preferences = self.preferences.clone();
            self.storing.want(ctx, preferences.clone(), move |_| {
                preferences.store(&folder);
                None
            });
        }
        let mut notices = Vec::new();
        if let Some(mut recovery) = self.recovery.take() {
            match recovery.follow(ctx, self.own_document()) {
                Some(cause) => {
                    notices.push(Notice::Failed(format!("Autosave has stopped working. {cause}")));
                }
                None => self.recovery = Some(recovery),
            }
        }
        self.jobs.retain(|job| {
            let latest = job.latest();
            notices.extend(latest.value.as_deref().cloned());
            latest.working
        });
        let failures = Workers::of(ctx).take_failures().into_iter();
        notices.extend(failures.map(|cause| {
            Notice::Failed(format!("A calculation failed, and your project is unharmed. The cause: {cause}"))
        }));
        if !self.is_writing() && self.dialog.take_if(|dialog| matches!(dialog, OpenDialog::StillWriting)).is_some() {
            // A failure must be seen, so it keeps the window open.
            if !notices.iter().any(|notice| matches!(notice, Notice::Failed(_))) {
                self.close(ctx);
            }
        }
        for notice in notices {
            self.notify(ctx, notice);
        }
    }

    pub(in crate::ui) fn notify(&mut self, ctx: &Context, notice: Notice) {
        if self.notice.as_ref().is_none_or(|(shown, _)| *shown != notice) {
            self.notice = Some((notice, ctx.time()));
            ctx.request_repaint();
        }
    }

    fn is_writing(&self) -> bool {
        !self.jobs.is_empty() || self.disk.is_some()
    }

    /// Closes the window, once the files that are being written are whole.
    pub(in crate::ui) fn quit(&mut self, ctx: &Context) {
        if self.is_writing() {
            self.dialog = Some(OpenDialog::StillWriting);
        } else {
            self.close(ctx);
        }
    }

    pub(in crate::ui) fn close(&mut self, ctx: &Context) {
        self.closing = true;
        if let Some(recovery) = &self.recovery {
            recovery.discard();
        }
        if let Some(folder) = &self.environment.folder {
            self.preferences.store(folder);
        }
        ctx.send_viewport_cmd(ViewportCommand::Close);
    }
}

fn pasted(ctx: &Context) -> Option<String> {
    let text = |event: &egui::Event| if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None };
    ctx.input(|input| input.events.iter().find_map(text))
}

impl eframe::App for Studio {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.frame(ui);
    }

    /// This also runs while the window is minimised.
    fn logic(&mut self, ctx: &Context, _frame: &mut eframe::Frame) {
        let viewport = ctx.input(|input| input.viewport().clone());
        if viewport.close_requested() && viewport.visible() == Some(false) && !self.closing {
            self.close_while_hidden(ctx);
        }
    }
}
