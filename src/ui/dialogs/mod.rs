//! The dialogs. One is open at a time; showing it gives back what is to be open in the next frame.

mod file_chooser;
mod help;
mod import;
mod palette;
mod transfer;
mod tuner;

pub use file_chooser::FileChooser;
pub use import::ImportPreview;

use crate::design::Quantity;
use crate::ui::state::{MenuState, Orphan, Scene};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::{Named, enlarged, page_keys, primary};
use crate::ui::words::{Action, Command, Departure, Dialog, Purpose};
use egui::{Id, Key, Modal, RichText, Ui};
use std::path::PathBuf;

/// The dialog that is open, with what has been entered in it.
pub enum OpenDialog {
    File(FileChooser),
    Import(Box<ImportPreview>),
    TransferFunction(transfer::TransferFunction),
    Tuner(tuner::Tuner),
    Palette(palette::Palette),
    Unsaved(Departure),
    ChangedOnDisk(PathBuf, Option<Departure>),
    Recover(Box<Orphan>),
    StillWriting,
    Examples,
    Formula(Quantity),
    Differences,
    Glossary(String),
    Shortcuts,
    About,
}

impl From<Dialog> for OpenDialog {
    fn from(dialog: Dialog) -> Self {
        match dialog {
            Dialog::Paste(text) => Self::Import(Box::new(ImportPreview::of_text(text))),
            Dialog::Formula(quantity) => Self::Formula(quantity),
            Dialog::Differences => Self::Differences,
        }
    }
}

impl OpenDialog {
    fn title_and_width(&self) -> (&'static str, f32) {
        match self {
            Self::File(chooser) => (chooser.title(), 600.0),
            Self::Import(_) => ("Import", 1000.0),
            Self::TransferFunction(_) => ("Plant from a transfer function", 560.0),
            Self::Tuner(_) => ("Find secure parameters", 860.0),
            Self::Palette(_) => ("Commands", 520.0),
            Self::Unsaved(_) => ("Save your changes?", 440.0),
            Self::ChangedOnDisk(..) => ("The file has changed on disk", 480.0),
            Self::Recover(_) => ("Recover unsaved work?", 480.0),
            Self::StillWriting => ("A file is still being written", 440.0),
            Self::Examples => ("Examples", 820.0),
            Self::Formula(_) => ("The bounds as formulas", 820.0),
            Self::Differences => ("Where the studio differs from the paper", 620.0),
            Self::Glossary(_) => ("Glossary", 700.0),
            Self::Shortcuts => ("Shortcuts", 520.0),
            Self::About => ("About Cipherloop", 600.0),
        }
    }

    pub fn show(self, ui: &Ui, scene: &mut Scene, menu: &MenuState) -> Option<Self> {
        let (title, width) = self.title_and_width();
        let screen = ui.content_rect().size();
        let area = Modal::default_area(Id::unique(title))
            .anchor(egui::Align2::CENTER_TOP, [0.0, (0.1 * screen.y).min(screen.y - 640.0).max(16.0)])
            .accessible_name(title);
        let frame = egui::Frame::popup(ui.style()).inner_margin(18.0).fill(Tokens::of(ui).card);
        // Escape first closes a list or a matrix that is open inside the dialog.
        let escaped =
            !ui.any_popup_open() && enlarged(ui).is_none() && ui.input(|input| input.key_pressed(Key::Escape));
        let shown = Modal::new(Id::unique(title)).area(area).frame(frame).show(ui, |ui| {
            ui.set_width(width.min(screen.x - 70.0));
            ui.label(RichText::new(title).font(bold(16.0)));
            ui.add_space(4.0);
            egui::ScrollArea::vertical()
                .max_height(screen.y - 110.0)
                .min_scrolled_height(screen.y - 110.0)
                .show(ui, |ui| {
                    let next = self.contents(ui, scene, menu);
                    page_keys(ui);
                    next
                })
                .inner
        });
        shown.inner.filter(|_| !escaped)
    }

    fn contents(self, ui: &mut Ui, scene: &mut Scene, menu: &MenuState) -> Option<Self> {
        match self {
            Self::File(chooser) => chooser.show(ui, scene).map(Self::File),
            Self::Import(preview) => preview.show(ui, scene).map(Box::new).map(Self::Import),
            Self::TransferFunction(form) => form.show(ui, scene).map(Self::TransferFunction),
            Self::Tuner(tuner) => tuner.show(ui, scene).map(Self::Tuner),
            Self::Palette(palette) => palette.show(ui, scene, menu).map(Self::Palette),
            Self::Examples => help::examples(ui, scene).then_some(self),
            Self::Formula(quantity) => help::formulas(ui, scene, quantity).map(Self::Formula),
            Self::Differences => help::differences(ui).then_some(self),
            Self::Glossary(mut search) => help::glossary(ui, &mut search).then_some(Self::Glossary(search)),
            Self::Shortcuts => help::shortcuts(ui).then_some(self),
            Self::About => help::about(ui).then_some(self),
            Self::StillWriting => {
                ui.label("Cipherloop will close when it is done.");
                let choice = answer(ui, &["Stay open", "Close without waiting"], true);
                if choice == Some(1) {
                    scene.act(Action::Close);
                }
                choice.is_none().then_some(self)
            }
            Self::Unsaved(departure) => {
                ui.label(format!("“{}” has changes that are not saved.", scene.project.name));
                match answer(ui, &["Save", "Discard", "Cancel"], true) {
                    None => return Some(Self::Unsaved(departure)),
                    Some(0) => scene.act(Action::Save(Some(departure))),
                    Some(1) => scene.act(Action::Depart(departure)),
                    Some(_) => {}
                }
                None
            }
            Self::ChangedOnDisk(path, then) => {
                ui.label(format!(
                    "{} has changed on disk since you last opened or saved it. Saving replaces it.",
                    path.display()
                ));
                match answer(ui, &["Save as…", "Overwrite", "Cancel"], true) {
                    None => return Some(Self::ChangedOnDisk(path, then)),
                    Some(0) => scene.command(Command::SaveAs),
                    Some(1) => scene.act(Action::UsePath(Purpose::Save(then), path)),
                    Some(_) => {}
                }
                None
            }
            Self::Recover(orphan) => {
                ui.label(format!(
                    "Cipherloop stopped while “{}” had unsaved changes. A recovery copy was saved.",
                    orphan.project.name
                ));
                match answer(ui, &["Recover", "Discard", "Later"], true) {
                    None => return Some(Self::Recover(orphan)),
                    Some(0) => {
                        orphan.remove();
                        scene.act(Action::Depart(Departure::Recover {
                            project: Box::new(orphan.project),
                            origin: orphan.origin,
                        }));
                    }
                    Some(1) => orphan.remove(),
                    Some(_) => {}
                }
                None
            }
        }
    }
}

/// A dialog's row of buttons; gives the place of the one chosen. The first is the default, which Enter chooses too.
fn answer(ui: &mut Ui, buttons: &[&str], default_enabled: bool) -> Option<usize> {
    ui.add_space(8.0);
    let entered = default_enabled
        && ui.memory(|memory| memory.focused().is_none())
        && ui.input(|input| input.key_pressed(Key::Enter));
    let clicked = ui.horizontal(|ui| {
        let default = ui.add_enabled_ui(default_enabled, |ui| primary(ui, buttons[0])).inner;
        let all: Vec<_> =
            [default].into_iter().chain(buttons[1..].iter().map(|text| ui.button(*text).named(text))).collect();
        all.iter().position(egui::Response::clicked)
    });
    clicked.inner.or(entered.then_some(0))
}

/// A line of text that has the cursor when its dialog opens.
fn first_field(ui: &mut Ui, name: &str, text: &mut String) -> egui::Response {
    let field = ui
        .add(egui::TextEdit::singleline(text).hint_text(name.to_owned()).desired_width(f32::INFINITY).margin(6.0))
        .named(name);
    if ui.memory(|memory| memory.focused().is_none()) && !field.lost_focus() {
        field.request_focus();
    }
    field
}
