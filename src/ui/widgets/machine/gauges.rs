//! Any plant, as a bar for each signal.

use super::canvas::{Canvas, reading};
use crate::notation::count;
use egui::{Align2, Rect, pos2, vec2};

/// A bar needs this much height to have ticks.
const ROOM_FOR_TICKS: f32 = 58.0;

pub fn draw(canvas: &mut Canvas) {
    let Canvas { rect, tokens, exhibit, .. } = *canvas;
    let room = rect.with_min_y(rect.top() + 10.0).with_max_y(rect.bottom() - 18.0);
    let pitch = room.height() / exhibit.gauges.len() as f32;
    let name_width = (0.2 * room.width()).min(150.0);
    for (signal, gauge) in exhibit.gauges.iter().enumerate() {
        let middle = room.top() + pitch * (signal as f32 + 0.42);
        let thickness = (0.3 * pitch).clamp(8.0, 26.0);
        let bar = Rect::from_x_y_ranges(
            room.left() + name_width + 12.0..=room.right() - 124.0,
            middle - thickness / 2.0..=middle + thickness / 2.0,
        );
        canvas.text_within(
            pos2(room.left() + name_width, middle),
            Align2::RIGHT_CENTER,
            &gauge.label.name,
            tokens.text,
            name_width,
        );
        canvas.text_within(
            bar.right_center() + vec2(16.0, 0.0),
            Align2::LEFT_CENTER,
            &canvas.signal_reading(signal),
            tokens.text,
            108.0,
        );
        let scale = canvas.bar(signal, bar);
        if pitch >= ROOM_FOR_TICKS {
            canvas.ticks(scale, &gauge.label.unit);
        } else {
            let end = format!("±{}", reading(scale.reach, scale.reach, &gauge.label));
            canvas.text(bar.left_center() + vec2(4.0, 0.0), Align2::LEFT_CENTER, &end, tokens.muted);
        }
    }
    if exhibit.unshown > 0 {
        let note = format!("{} not shown", count(exhibit.unshown, "more signal"));
        canvas.text(rect.right_bottom(), Align2::RIGHT_BOTTOM, &note, tokens.muted);
    }
    canvas.push_in_words(rect.center_bottom() - vec2(0.0, 9.0));
}
