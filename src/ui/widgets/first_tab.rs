//! Where Tab goes while nothing has the cursor. Left to itself it would start at the menus, far from the page.

use egui::{Context, FocusDirection, Id, Key, Order, Response, Ui};

/// An action is applied after its frame, and the page that it shows is pointed at in the one after that.
const FRAMES_TO_ARRANGE: u64 = 3;

/// Holds two values, told apart by type: the frame in which a Tab is due, and the control that last had the cursor.
fn id() -> Id {
    Id::unique("first tab")
}

/// The control that has the cursor.
pub fn focused(ctx: &Context) -> Option<Response> {
    ctx.memory(|memory| memory.focused()).and_then(|id| ctx.read_response(id))
}

fn nothing_is_focused(ctx: &Context) -> bool {
    ctx.memory(|memory| memory.focused().is_none())
}

/// The control that has the cursor, unless it is in a menu or a dialog.
fn focused_in_window(ctx: &Context) -> Option<Id> {
    focused(ctx).filter(|control| control.layer_id.order == Order::Background).map(|control| control.id)
}

/// Holds back a Tab that is pressed while nothing has the focus, until [`offer`] or [`resume`] hands it on.
pub fn hold(ctx: &Context) {
    if let Some(last) = focused_in_window(ctx) {
        ctx.data_mut(|data| data.insert_temp(id(), last));
    }
    let pressed = ctx.input(|input| input.key_pressed(Key::Tab) && input.modifiers.is_none());
    if pressed && nothing_is_focused(ctx) && !ctx.any_popup_open() {
        ctx.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        hold_in(ctx, 0);
    }
}

fn hold_in(ctx: &Context, frames: u64) {
    let frame = ctx.cumulative_frame_nr() + frames;
    ctx.data_mut(|data| data.insert_temp(id(), frame));
}

/// Acts as Escape and then Tab would, once a page that has just been asked for is there.
pub fn press(ctx: &Context) {
    ctx.memory_mut(|memory| memory.stop_text_input());
    hold_in(ctx, FRAMES_TO_ARRANGE);
    ctx.request_repaint();
}

pub(super) fn is_held(ctx: &Context) -> bool {
    let due = ctx.data(|data| data.get_temp::<u64>(id()));
    let now = ctx.cumulative_frame_nr();
    if due > Some(now) {
        ctx.request_repaint();
    }
    due == Some(now)
}

/// Gives a held Tab to the next control drawn, unless an earlier one has taken it.
pub fn offer(ctx: &Context) {
    if is_held(ctx) && nothing_is_focused(ctx) {
        ctx.memory_mut(|memory| memory.move_focus(FocusDirection::Next));
    }
}

/// As [`offer`], but goes on from the control that last had the cursor, if that is still on the page.
pub fn resume(page: &Ui) {
    offer(page);
    if is_held(page) && nothing_is_focused(page) {
        let last = page.data(|data| data.get_temp::<Id>(id())).and_then(|last| page.read_response(last));
        if let Some(last) = last.filter(|last| page.max_rect().contains(last.rect.center())) {
            last.request_focus();
        }
    }
}

/// Closes a menu that Tab has just left.
pub fn close_left_menu(ctx: &Context) {
    if ctx.input(|input| input.key_pressed(Key::Tab)) && focused_in_window(ctx).is_some() {
        egui::Popup::close_all(ctx);
    }
}
