//! Text and numbers to read. A click on a number copies it at full precision.

use super::theme::{BODY, Tokens, regular};
use crate::notation::{exact, number, on_one_line, sentence, unbreakable};
use crate::ui::words::glossary;
use egui::{Align, Align2, Color32, FontId, Galley, Label, Layout, RichText, Sense, Ui, vec2};
use std::sync::Arc;

/// The column for an earlier value.
const EARLIER_WIDTH: f32 = 78.0;

/// A small remark that wraps.
pub fn hint(ui: &mut Ui, text: impl AsRef<str>) {
    ui.add(Label::new(RichText::new(unbreakable(text.as_ref())).small().color(Tokens::of(ui).muted)).wrap());
}

/// A line that starts with a sign, so that its colour is not the only one.
pub fn signed_line(ui: &mut Ui, sign: &str, colour: Color32, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(13.0, 16.0), Sense::hover());
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, sign, regular(BODY + 1.0), colour);
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().interact_size.y = 16.0;
            contents(ui);
        });
    });
}

/// What is wrong with the input just above, if anything is.
pub fn complaint(ui: &mut Ui, message: Option<&str>) {
    if let Some(message) = message {
        let colour = Tokens::of(ui).bad;
        signed_line(ui, "⚠", colour, |ui| {
            ui.add(Label::new(RichText::new(unbreakable(&sentence(message))).color(colour)).wrap());
        });
    }
}

/// What a card says when it has nothing to show.
pub fn placeholder(ui: &mut Ui, text: &str) {
    // A line that is justified across the card has its letters pulled apart.
    let centred = Layout::centered_and_justified(egui::Direction::TopDown).with_cross_justify(false);
    ui.with_layout(centred, |ui| ui.add(Label::new(RichText::new(text).color(Tokens::of(ui).muted)).wrap()));
}

/// Text cut to one line of at most `width`, with an ellipsis.
pub fn one_line(ui: &Ui, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = egui::text::LayoutJob::simple_singleline(on_one_line(text), font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width);
    ui.painter().layout_job(job)
}

/// Explains a label on hover, if the glossary has an entry for it.
pub(super) fn glossary_tooltip(response: egui::Response, label: &str) {
    if let Some(tip) = glossary::tip(label) {
        response.on_hover_text(tip);
    }
}

pub(super) fn offer_copy(ui: &Ui, response: egui::Response, full: impl Fn() -> String) {
    if response.clicked() {
        ui.copy_text(full());
    }
    response.on_hover_cursor(egui::CursorIcon::Copy).on_hover_ui(|ui| {
        ui.label(full());
        hint(ui, "Click to copy");
    });
}

/// `shown`, which copies `full` when it is clicked.
pub fn copyable(ui: &mut Ui, shown: impl Into<RichText>, full: &str) {
    // Not focusable: Tab goes between inputs. The Export page has every number for the keyboard.
    let response = ui.add(Label::new(shown.into()).sense(Sense::CLICK).extend());
    offer_copy(ui, response, || full.replace('\u{202f}', "").replace('−', "-"));
}

fn labelled(ui: &mut Ui, label: &str, shown: &str, full: &str, earlier: Option<&str>) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 16.0), Layout::right_to_left(Align::Center), |ui| {
        if let Some(earlier) = earlier {
            let width = ui.label(RichText::new(earlier).color(Tokens::of(ui).muted)).rect.width();
            ui.add_space((EARLIER_WIDTH - width).max(0.0));
        }
        copyable(ui, shown, full);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let text = ui.add(Label::new(RichText::new(label).color(Tokens::of(ui).muted)).truncate());
            glossary_tooltip(text, label);
        });
    });
}

/// A name on the left and its value on the right.
pub fn fact(ui: &mut Ui, label: &str, value: &str) {
    compared_fact(ui, label, value, None);
}

/// The same, beside an earlier value.
pub fn compared_fact(ui: &mut Ui, label: &str, value: &str, earlier: Option<&str>) {
    labelled(ui, label, value, value, earlier);
}

/// The same for a number, which `format` shortens.
pub fn number_fact(ui: &mut Ui, label: &str, value: Option<f64>, format: Option<fn(f64) -> String>) {
    let [shown, full] = [format.unwrap_or(number), exact].map(|format| value.map_or("none".to_owned(), format));
    labelled(ui, label, &shown, &full, None);
}
