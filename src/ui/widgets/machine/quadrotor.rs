//! A quadrotor from the side.

use super::canvas::Canvas;
use egui::{Color32, Pos2, Rect, Shape, Stroke, Vec2, pos2, vec2};

pub fn draw(canvas: &mut Canvas) {
    let Canvas { rect, tokens, exhibit, moment, .. } = *canvas;
    let air = Rect::from_min_max(rect.min + vec2(64.0, 14.0), rect.max - vec2(30.0, 26.0));
    let across = canvas.scale(0, air.left_bottom(), air.right_bottom());
    let up = canvas.scale(1, air.left_bottom(), air.left_top());
    canvas.painter.line(vec![air.left_top(), air.left_bottom(), air.right_bottom()], Stroke::new(1.5, tokens.muted));
    for ends in [[air.left_center(), air.right_center()], [air.center_top(), air.center_bottom()]] {
        canvas.painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, tokens.border), 5.0, 5.0));
    }
    canvas.ticks(across, &exhibit.gauges[0].label.unit);
    canvas.ticks(up, &exhibit.gauges[1].label.unit);
    canvas.flag(0, across, 34.0);
    canvas.flag(1, up, 34.0);

    let size = (air.height() / 260.0).clamp(0.6, 1.3);
    let place = |values: &[f64]| pos2(across.at(values[0]).x, up.at(values[1]).y);
    if let [_, _, tilt] = moment.shadow[..] {
        drone(canvas, place(&moment.shadow), tilt, size, [canvas.grey(); 2]);
    }
    drone(canvas, place(&moment.values), moment.values[2], size, [tokens.accent, tokens.text]);
    canvas.push_on(Rect::from_center_size(place(&moment.values), Vec2::splat(190.0 * size)));
}

fn drone(canvas: &Canvas, centre: Pos2, tilt: f64, size: f32, [body, frame]: [Color32; 2]) {
    let tilt = if tilt.is_finite() { (canvas.exhibit.clockwise * tilt % std::f64::consts::TAU) as f32 } else { 0.0 };
    let at = |x: f32, y: f32| centre + egui::emath::Rot2::from_angle(tilt) * vec2(x, y) * size;
    let painter = &canvas.painter;
    painter.line_segment([at(-62.0, 0.0), at(62.0, 0.0)], Stroke::new(5.0 * size, frame));
    for side in [-1.0, 1.0] {
        painter.line_segment([at(62.0 * side, 5.0), at(62.0 * side, -14.0)], Stroke::new(8.0 * size, frame));
        painter.line_segment([at(32.0 * side, -17.0), at(92.0 * side, -17.0)], Stroke::new(3.5 * size, body));
        painter.line_segment([at(14.0 * side, 8.0), at(26.0 * side, 26.0)], Stroke::new(3.0 * size, frame));
    }
    painter.add(Shape::convex_polygon(
        vec![at(-16.0, -13.0), at(16.0, -13.0), at(24.0, 11.0), at(-24.0, 11.0)],
        body,
        Stroke::NONE,
    ));
}
