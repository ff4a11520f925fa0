//! Cards, their titles, and the column of inputs.

use super::buttons::Named;
use super::card_body::card_body;
use super::divider::divider;
use super::maximise::maximise_button;
use super::readouts::glossary_tooltip;
use super::theme::{GAP, RADIUS, Tokens};
use egui::{Align, Key, Layout, Modifiers, Rangef, Rect, RichText, ScrollArea, StrokeKind, Ui, UiBuilder, vec2};

const NARROWEST_INPUTS: f32 = 290.0;
const NARROWEST_RESULTS: f32 = 300.0;

/// Draws a card over `rect`, and its contents clipped to it.
pub fn card<R>(ui: &mut Ui, rect: Rect, name: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let tokens = Tokens::of(ui);
    ui.painter().rect(rect, RADIUS, tokens.card, tokens.outline(), StrokeKind::Inside);
    let inside =
        UiBuilder::new().id_salt(name).max_rect(rect.shrink2(vec2(14.0, 10.0))).layout(Layout::top_down(Align::Min));
    let mut inside = ui.new_child(inside);
    inside.shrink_clip_rect(rect.shrink(2.0));
    contents(&mut inside)
}

/// Inputs on the left, in a card that scrolls; gives the room left for their consequences.
pub fn with_inputs(ui: &mut Ui, width: f32, hidden: bool, inputs: impl FnOnce(&mut Ui)) -> Rect {
    let whole = ui.max_rect();
    if hidden {
        return whole;
    }
    let width = width.min(0.48 * whole.width()).max(NARROWEST_INPUTS);
    let gap = Rect::from_min_size(whole.min + vec2(width, 0.0), vec2(GAP, whole.height()));
    let allowed = Rangef::new(NARROWEST_INPUTS - width, whole.width() - width - NARROWEST_RESULTS);
    let moved = divider(ui, ui.scope_id().with("inputs divider"), gap, allowed);
    let (left, right) = whole.split_left_right_at_x(gap.left() + moved);
    card(ui, left, "inputs", |ui| {
        // The scroll bar goes in the card's margin, clear of the fields.
        let inner = ui.available_width();
        let with_margin = ui.max_rect().with_max_x(left.right() - 3.0);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(with_margin));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(inner);
            inputs(ui);
        });
    });
    right.with_min_x(right.left() + GAP)
}

/// Lets Page Up and Page Down move the scroll area that is about to end.
pub fn page_keys(ui: &Ui) {
    if ui.memory(|memory| memory.allows_interaction(ui.layer_id())) {
        let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as f32;
        let pages = pressed(Key::PageUp) - pressed(Key::PageDown);
        ui.scroll_with_delta(vec2(0.0, 0.8 * ui.clip_rect().height() * pages));
    }
}

/// A card's title, with controls on its right, laid out from right to left.
pub fn header(ui: &mut Ui, title: &str, controls: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 22.0), Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().button_padding.y = 2.0;
        maximise_button(ui, title);
        controls(ui);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let title_label = ui.add(egui::Label::new(RichText::new(title).heading()).truncate()).pointable(title);
            glossary_tooltip(title_label, title);
        });
    });
}

/// A titled card whose contents may be long, and fade while they are stale.
pub fn scrolled(ui: &mut Ui, title: &str, fresh: bool, contents: impl FnOnce(&mut Ui)) {
    header(ui, title, |_| {});
    dim(ui, fresh);
    card_body(ui, "body", |ui, _| contents(ui));
}

/// A heading inside a card of inputs.
pub fn section(ui: &mut Ui, title: &str, controls: impl FnOnce(&mut Ui)) {
    if ui.min_rect().height() > 1.0 {
        ui.add_space(8.0);
    }
    header(ui, title, controls);
}

/// Fades the rest of this card while its result is stale. The fade is slow enough not to flicker under a drag.
pub fn dim(ui: &mut Ui, fresh: bool) {
    let staleness =
        ui.ctx().animate_bool_with_time(ui.scope_id().with("stale"), !fresh, if fresh { 0.03 } else { 0.4 });
    ui.multiply_opacity(1.0 - 0.6 * staleness * staleness);
}
