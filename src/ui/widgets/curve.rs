//! Lines as one mesh of separate, soft-edged segments. egui's joined paths fill in where a noisy signal doubles
//! back, and its dashes break up where the points are dense.

use crate::figure::Dash;
use egui::{Color32, Mesh, Painter, Pos2, Stroke};

/// The width of an ordinary curve, which is also the unit of dash patterns.
pub(super) const LINE_WIDTH: f32 = 1.7;
/// A point that is nearer than this to the line between its neighbours is left out.
const TOLERANCE: f32 = 0.08;

/// A short stretch of a line, as in a legend.
pub fn line_sample(painter: &Painter, ends: [Pos2; 2], stroke: Stroke, dash: Dash) {
    let mut mesh = Mesh::default();
    add_curve(&mut mesh, &ends, stroke, dash, painter.pixels_per_point());
    painter.add(mesh);
}

pub(super) fn add_curve(mesh: &mut Mesh, points: &[Pos2], stroke: Stroke, dash: Dash, pixels_per_point: f32) {
    let pattern = dash.pattern();
    let mut part = 0;
    let mut left = pattern.first().map_or(f32::INFINITY, |length| length * LINE_WIDTH);
    let Some(mut from) = points.first().copied() else { return };
    for (index, &to) in points.iter().enumerate().skip(1) {
        if points.get(index + 1).is_some_and(|&next| is_redundant(from, to, next)) {
            continue;
        }
        while from != to {
            let length = from.distance(to);
            let end = if length <= left { to } else { from.lerp(to, left / length) };
            if part % 2 == 0 {
                add_segment(mesh, from, end, stroke, pixels_per_point.recip());
            }
            from = end;
            left -= length;
            if left <= 0.0 {
                part = (part + 1) % pattern.len();
                left = pattern[part] * LINE_WIDTH;
            }
        }
    }
}

fn is_redundant(from: Pos2, middle: Pos2, to: Pos2) -> bool {
    let first = middle - from;
    let whole = to - from;
    let goes_on = first.dot(to - middle) >= 0.0;
    goes_on && whole.length_sq() < 64.0 && first.dot(whole.rot90()).abs() <= TOLERANCE * whole.length()
}

fn add_segment(mesh: &mut Mesh, from: Pos2, to: Pos2, stroke: Stroke, pixel: f32) {
    let along = (to - from).normalized();
    let core = (stroke.width - pixel).max(0.0) / 2.0;
    let first = mesh.vertices.len() as u32;
    // Each end runs on a little, which closes the gap at a bend.
    for end in [from - along * 0.2, to + along * 0.2] {
        for (offset, colour) in [
            (-core - pixel, Color32::TRANSPARENT),
            (-core, stroke.color),
            (core, stroke.color),
            (core + pixel, Color32::TRANSPARENT),
        ] {
            mesh.colored_vertex(end + along.rot90() * offset, colour);
        }
    }
    for corner in first..first + 3 {
        mesh.add_triangle(corner, corner + 1, corner + 4);
        mesh.add_triangle(corner + 1, corner + 4, corner + 5);
    }
}
