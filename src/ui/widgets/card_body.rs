//! What a card does with more than it has room for. Scrolling is never nested: on a board that stands still the card
//! scrolls, and on one that scrolls the card grows, or offers to be maximised.

use super::buttons::{Named, link};
use super::card_tag::card_around;
use super::maximise::maximise;
use super::theme::Tokens;
use egui::{Align, Context, Id, Layout, ScrollArea, Ui, UiBuilder};

const MOST_GROWTH: f32 = 240.0;
const FOOT_HEIGHT: f32 = 24.0;

/// The height that a card lacked when it was last drawn, as far as a board will give it.
pub(super) fn wanted_growth(ctx: &Context, id: Id) -> f32 {
    ctx.data(|data| data.get_temp::<f32>(id)).unwrap_or(0.0).min(MOST_GROWTH)
}

/// The rest of a card. `contents` is told the height that it has without scrolling or growing.
pub fn card_body(ui: &mut Ui, salt: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui, f32)) {
    let whole = ui.available_rect_before_wrap();
    let Some((name, growth)) = card_around(ui).and_then(|card| Some((card.name.clone(), card.growth?))) else {
        ScrollArea::vertical().id_salt(salt).auto_shrink(false).show(ui, |ui| contents(ui, whole.height()));
        return;
    };
    let room = (whole.height() - growth.given).max(0.0);
    let mut inside = ui.new_child(UiBuilder::new().id_salt(salt).max_rect(whole.with_max_y(whole.top() + room)));
    contents(&mut inside, room);
    let lacking = (inside.min_rect().height() - room).max(0.0).round();
    ui.data_mut(|data| data.insert_temp(growth.id, lacking));
    if lacking > MOST_GROWTH + 2.0 {
        let foot = whole.with_min_y(whole.bottom() - FOOT_HEIGHT + 8.0).with_max_y(whole.bottom() + 8.0);
        let mut foot = ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::top_down(Align::Center)));
        foot.set_opacity(1.0);
        foot.painter().rect_filled(foot.max_rect().expand2(egui::vec2(10.0, 2.0)), 0, Tokens::of(ui).card);
        if link(&mut foot, "Show the rest ↗").named(&format!("Show the rest of {name}")).clicked() {
            maximise(ui, Some(&name));
        }
    }
}
