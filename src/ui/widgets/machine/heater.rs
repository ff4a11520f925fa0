//! A vessel over a heating coil, beside a thermometer.

use super::canvas::Canvas;
use egui::{Align2, Rect, Stroke, pos2, vec2};

const COIL_TURNS: usize = 14;

pub fn draw(canvas: &mut Canvas) {
    let Canvas { rect, tokens, exhibit, moment, .. } = *canvas;
    let label = &exhibit.gauges[0].label;
    let stem = rect.center().x + 0.24 * rect.width();
    let scale = canvas.scale(0, pos2(stem, rect.bottom() - 34.0), pos2(stem, rect.top() + 24.0));

    let size = (rect.height() - 84.0).clamp(20.0, (0.36 * rect.width()).max(20.0));
    let vessel = Rect::from_center_size(rect.center() - vec2(0.18 * rect.width(), 16.0), vec2(1.2 * size, size));
    let warmth = (moment.values[0] / scale.reach).max(0.0) as f32;
    let liquid = tokens.accent.lerp_to_gamma(tokens.bad, (2.0 * warmth).min(1.0)).gamma_multiply(0.5);
    canvas.painter.rect_filled(vessel.with_min_y(vessel.top() + 0.2 * size), 0, liquid);
    let walls = vec![vessel.left_top(), vessel.left_bottom(), vessel.right_bottom(), vessel.right_top()];
    canvas.painter.line(walls, Stroke::new(2.5, tokens.text));
    canvas.text(vessel.center(), Align2::CENTER_BOTTOM, &label.name, tokens.text);
    canvas.text(vessel.center(), Align2::CENTER_TOP, &canvas.signal_reading(0), tokens.text);

    let power = canvas.input_share(0).abs();
    let coil = (0..=COIL_TURNS).map(|turn| {
        vessel.left_bottom() + vec2(vessel.width() * turn as f32 / COIL_TURNS as f32, 9.0 + 13.0 * (turn % 2) as f32)
    });
    canvas.painter.line(coil.collect(), Stroke::new(2.0 + 2.5 * power, tokens.border.lerp_to_gamma(tokens.bad, power)));
    canvas.text(vessel.center_bottom() + vec2(0.0, 30.0), Align2::CENTER_TOP, &canvas.input_reading(0), tokens.good);
    canvas.push_in_words(vessel.center_top() - vec2(0.0, 10.0));

    let tube = |top: f32, width: f32| {
        Rect::from_x_y_ranges(stem + 8.0 - width / 2.0..=stem + 8.0 + width / 2.0, top..=scale.from.y + 12.0)
    };
    canvas.painter.rect_filled(tube(scale.to.y - 6.0, 16.0), 8, tokens.grid);
    if let Some(shadow) = moment.shadow.first() {
        canvas.painter.rect_filled(tube(scale.at(*shadow).y, 16.0), 0, canvas.grey());
    }
    canvas.painter.rect_filled(tube(scale.at(moment.values[0]).y, 8.0), 0, tokens.bad);
    canvas.painter.circle_filled(scale.from + vec2(8.0, 18.0), 13.0, tokens.bad);
    canvas.ticks(scale, &label.unit);
    canvas.flag(0, scale, 52.0);
}
