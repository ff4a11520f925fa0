//! Letting one card of a board fill it, and a matrix fill the window.

use super::buttons::{Named, link};
use super::card_tag::card_around;
use super::theme::{Tokens, bold};
use egui::{Align, Context, Id, Key, Layout, Modal, RichText, Ui, vec2};
use std::sync::atomic::Ordering;

/// What stays in sight of the window, on each side of an enlarged matrix.
const SHEET_MARGIN: f32 = 46.0;

#[derive(Clone)]
struct Maximised {
    card: String,
    /// `None` until a board with that card is drawn.
    board: Option<Id>,
}

/// Lets the card with this name fill its board, or restores the board.
pub fn maximise(ctx: &Context, card: Option<&str>) {
    let maximised = card.map(|card| Maximised { card: card.to_owned(), board: None });
    ctx.data_mut(|data| data.insert_temp(Id::NULL, maximised));
    ctx.request_repaint();
}

fn maximised(ctx: &Context) -> Option<Maximised> {
    ctx.data(|data| data.get_temp::<Option<Maximised>>(Id::NULL)).flatten()
}

/// The name of the card that fills its board.
fn maximised_card(ctx: &Context) -> Option<String> {
    maximised(ctx).map(|maximised| maximised.card)
}

/// Which of a board's cards fills it. Escape ends that, and so does going to another board.
pub(super) fn choose(ui: &Ui, names: &[&str]) -> Option<String> {
    let Maximised { card, board } = maximised(ui)?;
    let this_board = Id::unique(names);
    let has_keys = ui.memory(|memory| memory.allows_interaction(ui.layer_id())) && !ui.any_popup_open();
    let escaped = has_keys && ui.input(|input| input.key_pressed(Key::Escape));
    if escaped || board.is_some_and(|board| board != this_board) {
        maximise(ui, None);
        return None;
    }
    if !names.contains(&card.as_str()) {
        return None;
    }
    let settled = Maximised { card: card.clone(), board: Some(this_board) };
    ui.data_mut(|data| data.insert_temp(Id::NULL, Some(settled)));
    Some(card)
}

/// Whether `ui` lies in a card that fills its board.
pub fn is_maximised(ui: &Ui) -> bool {
    card_around(ui).is_some_and(|card| maximised_card(ui).as_ref() == Some(&card.name))
}

pub(super) fn maximise_link(ui: &mut Ui, name: &str) -> egui::Response {
    link(ui, "↗").named(&format!("Maximise {name}")).on_hover_text("Maximise")
}

/// The button of the card around `ui`, unless it has one already. A card's first title draws it.
pub fn maximise_button(ui: &mut Ui, title: &str) {
    let Some(card) = card_around(ui) else { return };
    if card.has_button.swap(true, Ordering::Relaxed) {
        return;
    }
    let name = card.name.clone();
    if is_maximised(ui) {
        if link(ui, "↙").named(&format!("Restore {title}")).on_hover_text("Restore (Escape)").clicked() {
            maximise(ui, None);
        }
    } else if maximise_link(ui, title).clicked() {
        maximise(ui, Some(&name));
    }
}

/// The matrix that fills the window, and the last frame in which it was drawn.
#[derive(Clone, Copy)]
struct Enlarged {
    id: Id,
    frame: u64,
}

pub(super) fn enlarge(ctx: &Context, id: Option<Id>) {
    let enlarged = id.map(|id| Enlarged { id, frame: ctx.cumulative_frame_nr() });
    ctx.data_mut(|data| data.insert_temp(Id::NULL, enlarged));
}

/// The matrix that fills the window. One whose page has been left no longer does.
pub fn enlarged(ctx: &Context) -> Option<Id> {
    let enlarged = ctx.data(|data| data.get_temp::<Option<Enlarged>>(Id::NULL)).flatten()?;
    (ctx.cumulative_frame_nr() <= enlarged.frame + 1).then_some(enlarged.id)
}

/// Draws `contents` over the window, for the enlarged matrix `id`. `size` is what they would take without scrolling.
pub(super) fn sheet(ui: &Ui, id: Id, title: &str, size: egui::Vec2, contents: impl FnOnce(&mut Ui)) {
    let most = ui.content_rect().size() - egui::Vec2::splat(2.0 * SHEET_MARGIN);
    let size = (size + vec2(0.0, 34.0)).max(vec2(420.0, 90.0)).min(most);
    let frame = egui::Frame::popup(ui.style()).inner_margin(18.0).fill(Tokens::of(ui).card);
    let area = Modal::default_area(id.with("sheet")).accessible_name(title);
    let mut closed = false;
    let shown = Modal::new(id.with("sheet")).area(area).frame(frame).show(ui, |ui| {
        ui.set_width(size.x);
        ui.set_height(size.y);
        ui.horizontal(|ui| {
            ui.label(RichText::new(title).font(bold(16.0)));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                closed = link(ui, "Close").named("Close the matrix").clicked();
            });
        });
        contents(ui);
    });
    let stays = !closed && !shown.should_close();
    enlarge(ui, stays.then_some(id));
}
