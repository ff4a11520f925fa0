//! A motor with a disc on its shaft, above a gauge for its angle or its speed.

use super::canvas::Canvas;
use crate::figure::Ink;
use egui::{Align2, Rect, Stroke, Vec2, pos2, vec2};
use std::f64::consts::{FRAC_PI_2, TAU};

/// The angles are the shaft's, in radians.
pub fn draw(canvas: &mut Canvas, angle: f64, shadow: Option<f64>) {
    let Canvas { rect, tokens, exhibit, .. } = *canvas;
    let gauge =
        Rect::from_x_y_ranges(rect.left() + 46.0..=rect.right() - 46.0, rect.bottom() - 40.0..=rect.bottom() - 26.0);
    let room = rect.with_max_y(gauge.top() - 24.0);
    let radius = (room.height() / 2.0 - 6.0).clamp(14.0, room.width().max(70.0) / 5.0);
    let hub = room.center() + vec2(radius, 0.0);
    let painter = &canvas.painter;

    let housing = Rect::from_center_size(hub - vec2(2.1 * radius, 0.0), vec2(1.5, 1.1) * radius);
    painter.hline(housing.right()..=hub.x, hub.y, Stroke::new(0.12 * radius, tokens.muted));
    painter.rect_filled(housing, 8, tokens.accent);
    for fin in 1..5 {
        let height = housing.top() + housing.height() * fin as f32 / 5.0;
        painter.hline(housing.shrink(0.15 * radius).x_range(), height, Stroke::new(1.5, tokens.tint(tokens.accent)));
    }
    painter.circle(hub, radius, tokens.field, Stroke::new(3.0, tokens.text));
    let rim = |angle: f64, share: f32| hub + Vec2::angled(((angle % TAU) - FRAC_PI_2) as f32) * radius * share;
    if angle.is_finite() {
        for spoke in 1..6 {
            painter
                .line_segment([hub, rim(angle + TAU * f64::from(spoke) / 6.0, 0.97)], Stroke::new(1.5, tokens.border));
        }
        let marks =
            shadow.map(|shadow| (shadow, canvas.grey())).into_iter().chain([(angle, tokens.ink(Ink::Series(2)))]);
        for (angle, colour) in marks {
            painter.line_segment([hub, rim(angle, 0.78)], Stroke::new(0.07 * radius, colour));
            painter.circle_filled(rim(angle, 0.78), 0.14 * radius, colour);
        }
    }
    painter.circle_filled(hub, 0.1 * radius, tokens.text);

    canvas.text(housing.center_top() - vec2(0.0, 5.0), Align2::CENTER_BOTTOM, &canvas.input_reading(0), tokens.good);
    canvas.push_on(housing.union(Rect::from_center_size(hub, Vec2::splat(2.0 * radius))));
    let label = &exhibit.gauges[0].label;
    canvas.text(
        pos2(gauge.left(), gauge.top() - 6.0),
        Align2::LEFT_BOTTOM,
        &format!("{} {}", label.name, canvas.signal_reading(0)),
        tokens.text,
    );
    let scale = canvas.bar(0, gauge);
    canvas.ticks(scale, &label.unit);
}
