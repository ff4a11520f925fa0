//! The command palette.

use super::first_field;
use crate::ui::state::{MenuState, Scene};
use crate::ui::widgets::hint;
use crate::ui::words::Command;
use egui::{Button, Key, Modifiers, Ui};

const SHOWN: usize = 12;

#[derive(Default)]
pub struct Palette {
    search: String,
    selected: usize,
}

impl Palette {
    pub fn show(mut self, ui: &mut Ui, scene: &mut Scene, menu: &MenuState) -> Option<Self> {
        let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        let down = pressed(Key::ArrowDown);
        let up = pressed(Key::ArrowUp);
        let entered = pressed(Key::Enter) > 0;
        if first_field(ui, "Type a command or a page", &mut self.search).changed() {
            self.selected = 0;
        }
        let search = self.search.to_lowercase();
        let matches = |text: &str| search.split_whitespace().all(|word| text.to_lowercase().contains(word));
        // What a tooltip says finds a command too, after those that are found by name.
        let rank = |command: &Command| {
            let label = menu.label(*command);
            [label.clone(), format!("{label} {}", command.tooltip().unwrap_or_default())]
                .iter()
                .position(|text| matches(text))
        };
        let mut found: Vec<_> = Command::all()
            .filter(|command| *command != Command::Palette && menu.offers(*command, scene))
            .filter(|command| rank(command).is_some())
            .collect();
        found.sort_by_cached_key(rank);
        self.selected = (self.selected + down).saturating_sub(up).min(found.len().saturating_sub(1));
        let mut chosen = found.get(self.selected).filter(|_| entered);
        for (index, command) in found.iter().enumerate().skip((self.selected + 1).saturating_sub(SHOWN)).take(SHOWN) {
            let keys = command.shortcut().map(|keys| ui.format_shortcut(&keys)).unwrap_or_default();
            let button = Button::selectable(index == self.selected, menu.label(*command))
                .shortcut_text(keys)
                .min_size(egui::vec2(ui.available_width(), 24.0));
            if ui.add(button).clicked() {
                chosen = Some(command);
            }
        }
        hint(ui, if found.is_empty() { "No command matches." } else { "↑ and ↓ choose, Enter runs, Escape closes." });
        if let Some(command) = chosen {
            scene.command(*command);
        }
        chosen.is_none().then_some(self)
    }
}
