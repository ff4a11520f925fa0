//! The offer to import a file again once it has changed.

use crate::notation::on_one_line;
use crate::ui::state::{Scene, Watch};
use crate::ui::widgets::theme::{GAP, Tokens};
use crate::ui::widgets::{Named, link};
use crate::ui::words::{Action, ImportedFile};
use egui::{Frame, Stroke, Ui};

pub fn changed_source(ui: &mut Ui, scene: &mut Scene, watch: &Watch) {
    if !watch.has_changed() {
        return;
    }
    let tokens = Tokens::of(ui);
    let file = &watch.file;
    let frame =
        Frame::new().fill(tokens.card).stroke(Stroke::new(1.5, tokens.accent)).corner_radius(6.0).inner_margin(8.0);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.horizontal_wrapped(|ui| {
            let name = on_one_line(&file.path.file_name().unwrap_or_default().to_string_lossy());
            ui.label(format!("{name} has changed since you imported it. Reloading keeps your encryption settings."));
            if ui.button("Reload…").named("Reload…").clicked() {
                scene.act(Action::Reload(file.clone()));
            }
            if link(ui, "Not now").clicked() {
                let modified = ImportedFile::modified_now(&file.path);
                scene.act(Action::Watch(Some(ImportedFile { modified, ..file.clone() })));
            }
        });
    });
    ui.add_space(GAP / 2.0);
}
