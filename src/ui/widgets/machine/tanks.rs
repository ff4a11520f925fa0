//! Up to four tanks. The third drains into the first, and the fourth into the second. Each level is a change from the
//! operating point, which is the middle of its tank.

use super::canvas::{Canvas, Scale};
use egui::{Align2, Rect, Stroke, pos2, vec2};

pub fn draw(canvas: &mut Canvas) {
    let Canvas { rect, tokens, exhibit, moment, .. } = *canvas;
    let count = exhibit.gauges.len();
    let columns = count.min(2);
    let room = rect.with_min_y(rect.top() + 6.0).with_max_y(rect.bottom() - 26.0);
    let height = if count > 2 { (room.height() - 22.0) / 2.0 } else { room.height() }.max(10.0);
    let width = (0.15 * room.width()).min(130.0);
    let ranges = exhibit.gauges.iter().map(|gauge| gauge.range);
    let reach = ranges.chain(moment.values.iter().map(|value| 1.05 * value.abs())).fold(0.0, f64::max).min(1e200);

    for index in 0..count {
        let across = room.left() + room.width() * ((index % 2) as f32 + 0.42) / columns as f32;
        let bottom = if index < 2 { room.bottom() } else { room.top() + height };
        let tank = Rect::from_min_max(pos2(across - width / 2.0, bottom - height), pos2(across + width / 2.0, bottom));
        let scale = Scale { from: tank.left_bottom(), to: tank.left_top(), reach };
        let surface = scale.at(moment.values[index]).y;
        canvas.painter.rect_filled(tank.with_min_y(surface), 0, tokens.accent.gamma_multiply(0.45));
        if let Some(shadow) = moment.shadow.get(index) {
            canvas.painter.hline(tank.x_range(), scale.at(*shadow).y, Stroke::new(6.0, canvas.grey()));
        }
        canvas.painter.hline(tank.x_range(), surface, Stroke::new(2.5, tokens.accent));
        let walls = vec![tank.left_top(), tank.left_bottom(), tank.right_bottom(), tank.right_top()];
        canvas.painter.line(walls, Stroke::new(2.5, tokens.text));
        if index >= 2 {
            canvas.arrow(tank.center_bottom(), tank.center_bottom() + vec2(0.0, 24.0), tokens.accent);
        }
        let label = &exhibit.gauges[index].label;
        canvas.ticks(scale, &label.unit);
        canvas.flag(index, scale, width + 26.0);
        let beside = tank.right_center() + vec2(34.0, 0.0);
        let room_beside = 0.5 * room.width() / columns as f32 - width / 2.0;
        canvas.text_within(beside, Align2::LEFT_BOTTOM, &label.name, tokens.muted, room_beside);
        canvas.text_within(beside, Align2::LEFT_TOP, &canvas.signal_reading(index), tokens.text, room_beside);
        if index < exhibit.inputs.len().min(2) {
            canvas.text(
                tank.center_bottom() + vec2(0.0, 7.0),
                Align2::CENTER_TOP,
                &canvas.input_reading(index),
                tokens.good,
            );
        }
    }
    canvas.push_in_words(pos2(rect.center().x, rect.top() + 10.0));
}
