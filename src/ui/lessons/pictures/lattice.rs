//! A lattice in the plane: one dot for each key, and the reduction that finds the right one.

use crate::figure::plane_lattice::{Basis, MODULUS, Point, is_short, key_of, noise_from, observed, point_of};
use crate::notation::integer;
use crate::ui::widgets::Sketch;
use egui::{Color32, Rect, Shape, Stroke, Ui, vec2};
use std::ops::RangeInclusive;

/// The keys on the slider. The whole range would make it too fine to stop at one.
pub const KEYS: RangeInclusive<usize> = 0..=30;
const SHEET: [f32; 2] = [680.0, 450.0];
const UNIT: f64 = 3.9;
const NOTES: f32 = 572.0;
const NOTE_WIDTH: f32 = 212.0;

pub fn is_key(key: usize) -> bool {
    is_short(noise_from(point_of(key as i64)))
}

pub fn is_reduced(steps: usize) -> bool {
    steps + 1 == Basis::reduction().len()
}

fn place([across, up]: [f64; 2]) -> [f32; 2] {
    [(50.0 + UNIT * across) as f32, (406.0 - UNIT * up) as f32]
}

fn at(point: Point) -> [f32; 2] {
    place(point.map(|entry| entry as f64))
}

fn written([across, up]: Point) -> String {
    format!("({}, {})", integer(across.into()), integer(up.into()))
}

fn plane(sketch: &Sketch) {
    let tokens = sketch.tokens;
    sketch.arrow(&[at([0, 0]), at([MODULUS + 2, 0])], tokens.muted);
    sketch.arrow(&[at([0, 0]), at([0, MODULUS + 2])], tokens.muted);
    for tick in [0, 50, 100] {
        sketch.text(at([tick, -4]), &tick.to_string(), tokens.muted);
        sketch.text(at([-6, tick]), &tick.to_string(), tokens.muted);
    }
    sketch.text(at([75, -7]), "first b", tokens.muted);
    sketch.text(at([-7, 75]), "second\nb", tokens.muted);
    for key in 0..MODULUS {
        sketch.painter().circle_filled(sketch.at(at(point_of(key))), 3.0, tokens.muted);
    }
}

/// The observed point as a cross, and the way to it from a dot that might be the key's.
fn candidate(sketch: &Sketch, point: Point) -> Color32 {
    let tokens = sketch.tokens;
    let colour = if is_short(noise_from(point)) { tokens.good } else { tokens.bad };
    let [dot, cross] = [point, observed()].map(|point| sketch.at(at(point)));
    sketch.painter().line_segment([dot, cross], Stroke::new(2.0, colour));
    sketch.painter().circle_filled(dot, 6.0, colour);
    for arm in [vec2(5.5, 5.5), vec2(5.5, -5.5)] {
        sketch.painter().line_segment([cross - arm, cross + arm], Stroke::new(2.5, tokens.text));
    }
    sketch.party([NOTES, 50.0], [NOTE_WIDTH, 64.0], "✕  What you saw", &written(observed()), tokens.text);
    colour
}

fn verdict(point: Point) -> String {
    let noise = noise_from(point);
    let size = if is_short(noise) { "Small: this is the key." } else { "Too large to be noise." };
    format!("Gap to the cross: {}\n{size}", written(noise))
}

pub fn trying_keys(ui: &Ui, room: Rect, key: usize) {
    let point = point_of(key as i64);
    let sketch = Sketch::new(ui, room, SHEET, &format!("A grid of dots. The key {key}. {}", verdict(point)));
    plane(&sketch);
    let colour = candidate(&sketch, point);
    let detail = format!("It gives {}.\n{}", written(point), verdict(point));
    sketch.party([NOTES, 160.0], [NOTE_WIDTH, 110.0], &format!("●  The key {key}"), &detail, colour);
}

pub fn reducing(ui: &Ui, room: Rect, steps: usize) {
    let bases = Basis::reduction();
    let basis = bases[steps];
    let guess = basis.guess();
    let key = key_of(guess).map_or("none".to_owned(), |key| key.to_string());
    let sketch = Sketch::new(ui, room, SHEET, &format!("Rounding picks the key {key}. {}", verdict(guess)));
    let tokens = sketch.tokens;
    plane(&sketch);

    let tile = basis.tile(guess).map(|corner| sketch.at(place(corner)));
    let inside = Rect::from_two_pos(sketch.at(at([0, 0])), sketch.at(at([MODULUS, MODULUS])));
    let painter = sketch.painter().with_clip_rect(inside);
    painter.add(Shape::closed_line(tile.to_vec(), Stroke::new(1.5, tokens.spotlight)));
    for vector in basis.0 {
        sketch.arrow(&[at([0, 0]), at(vector)], tokens.accent);
    }
    let colour = candidate(&sketch, guess);
    sketch.party([NOTES, 146.0], [NOTE_WIDTH, 92.0], &format!("●  The guess: key {key}"), &verdict(guess), colour);

    sketch.panel([NOTES, 312.0], [NOTE_WIDTH, 200.0], tokens.accent);
    sketch.title([NOTES, 232.0], "The two arrows", tokens.accent);
    for (row, Basis([first, second])) in bases[..=steps].iter().enumerate() {
        let colour = if row == steps { tokens.text } else { tokens.muted };
        sketch.text(
            [NOTES, 262.0 + 26.0 * row as f32],
            &format!("{} and {}", written(*first), written(*second)),
            colour,
        );
    }
}
