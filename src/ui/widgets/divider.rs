//! The gaps between panels, which can be dragged.

use super::theme::Tokens;
use egui::{CursorIcon, Id, Rangef, Rect, Sense, Ui, Vec2};

/// How far the user has moved the gap that lies in `at_rest`, kept within `allowed`. A double click puts it back.
pub(super) fn divider(ui: &Ui, id: Id, at_rest: Rect, allowed: Rangef) -> f32 {
    let (direction, cursor) = if at_rest.height() > at_rest.width() {
        (Vec2::X, CursorIcon::ResizeHorizontal)
    } else {
        (Vec2::Y, CursorIcon::ResizeVertical)
    };
    // Leaving it where it is at rest is always allowed.
    let allowed = Rangef::new(allowed.min.min(0.0), allowed.max.max(0.0));
    let mut offset = allowed.clamp(ui.data(|data| data.get_temp(id)).unwrap_or(0.0));
    let response = ui.interact(at_rest.translate(offset * direction), id, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Splitter, true, "Divider"));
    if response.double_clicked() {
        offset = 0.0;
        ui.data_mut(|data| data.remove::<f32>(id));
    } else if response.dragged()
        && let Some(pointer) = response.interact_pointer_pos()
    {
        offset = allowed.clamp((pointer - at_rest.center()).dot(direction));
        ui.data_mut(|data| data.insert_temp(id, offset));
    }
    if response.hovered() || response.dragged() {
        ui.set_cursor_icon(cursor);
        let line = at_rest.translate(offset * direction).shrink(4.5);
        ui.painter().rect_filled(line, 2, Tokens::of(ui).accent);
    }
    offset
}
