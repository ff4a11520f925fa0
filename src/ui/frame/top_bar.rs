//! The menus and the project's name.

use super::verdicts::verdicts;
use crate::notation::on_one_line;
use crate::ui::state::{MenuState, Scene};
use crate::ui::widgets::Named;
use crate::ui::widgets::theme::{BODY, GAP, Tokens, bold};
use crate::ui::words::{Action, Command, Departure};
use egui::{Align, Button, Frame, Layout, Margin, Panel, RichText, Ui};

pub fn top_bar(ui: &mut Ui, scene: &mut Scene, state: &MenuState) {
    let frame = Frame::new().fill(Tokens::of(ui).card).inner_margin(Margin::symmetric(GAP as i8, 9));
    Panel::top("top bar").frame(frame).exact_size(50.0).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 31.0;
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            ui.spacing_mut().item_spacing.x = 0.0;
            for (title, groups) in Command::menus() {
                let button = ui.menu_button(title, |ui| menu(ui, scene, state, groups)).response;
                if ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::F10)) {
                    button.request_focus();
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().button_padding.x = 12.0;
                ui.spacing_mut().item_spacing.x = 8.0;
                verdicts(ui, scene);
                let name = format!(
                    "{}{}",
                    if state.document.is_unsaved() { "• " } else { "" },
                    on_one_line(&scene.project.name)
                );
                ui.centered_and_justified(|ui| {
                    ui.add(egui::Label::new(RichText::new(name).font(bold(BODY + 0.5))).truncate())
                });
            });
        });
    });
}

fn menu(ui: &mut Ui, scene: &mut Scene, state: &MenuState, groups: Vec<Vec<Command>>) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui.spacing_mut().button_padding.x = 8.0;
    for (index, group) in groups.into_iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for command in group {
            let is_on =
                command == Command::Theme(scene.preferences.theme) || (command == Command::Present && scene.presenting);
            let keys = if is_on {
                "✓".to_owned()
            } else {
                command.shortcut().map(|keys| ui.format_shortcut(&keys)).unwrap_or_default()
            };
            let item =
                ui.add_enabled(state.offers(command, scene), Button::new(state.label(command)).shortcut_text(keys));
            let mut item = item.named(&state.label(command));
            if let Some(tooltip) = command.tooltip() {
                item = item.on_hover_text(tooltip);
            }
            if item.clicked() {
                scene.command(command);
            }
            if command == Command::Open && !scene.preferences.recent.is_empty() {
                ui.menu_button("Open recent", |ui| {
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                    for path in &scene.preferences.recent {
                        if ui.button(path.display().to_string()).clicked() {
                            scene.act(Action::Leave(Departure::Open(path.clone())));
                        }
                    }
                });
            }
        }
    }
}
