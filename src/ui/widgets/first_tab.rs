//! Where Tab goes while nothing has the cursor. Left to itself it would start at the menus, fifteen stops from the page.

use egui::{Context, FocusDirection, Id, Key, Ui};

fn id() -> Id {
    Id::unique("first tab")
}

/// Keeps such a Tab from the controls that are drawn next.
pub fn hold(ctx: &Context) {
    if let Some(focused) = ctx.memory(|memory| memory.focused()) {
        ctx.data_mut(|data| data.insert_temp(id(), focused));
        return;
    }
    let pressed = ctx.input(|input| input.key_pressed(Key::Tab) && input.modifiers.is_none());
    if pressed && !ctx.any_popup_open() {
        ctx.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        let frame = ctx.cumulative_frame_nr();
        ctx.data_mut(|data| data.insert_temp(id(), frame));
    }
}

pub(super) fn is_held(ctx: &Context) -> bool {
    ctx.data(|data| data.get_temp(id())) == Some(ctx.cumulative_frame_nr())
}

fn is_unclaimed(ctx: &Context) -> bool {
    is_held(ctx) && ctx.memory(|memory| memory.focused().is_none())
}

/// Gives it to the next control drawn, unless an earlier one has taken it.
pub fn offer(ctx: &Context) {
    if is_unclaimed(ctx) {
        ctx.memory_mut(|memory| memory.move_focus(FocusDirection::Next));
    }
}

/// As [`offer`], but goes on from the control that last had the cursor, if that is still on the page.
pub fn resume(page: &Ui) {
    offer(page);
    let last = page.data(|data| data.get_temp::<Id>(id())).and_then(|last| page.read_response(last));
    let last = last.filter(|last| is_unclaimed(page) && page.max_rect().contains(last.rect.center()));
    last.into_iter().for_each(|last| last.request_focus());
}
