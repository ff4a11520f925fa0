//! What the lesson's own design takes: its digits, and the size of its gain ciphertext.

use crate::design::Design;
use crate::notation::{bytes, count, power_of_two};
use crate::ui::widgets::Sketch;
use egui::{Rect, Ui, Vec2};

const WIDTH: f32 = 600.0;
const NARROWEST_LABELLED: f32 = 60.0;

pub fn digits(ui: &Ui, room: Rect, design: &Design) {
    let scheme = &design.scheme;
    let digits = scheme.digits();
    let title = format!("One number below {}, cut into {}", power_of_two(scheme.log2_q), count(digits, "digit"));
    let sketch = Sketch::new(ui, room, [WIDTH, 330.0], &title);
    let tokens = sketch.tokens;
    sketch.title([WIDTH / 2.0, 14.0], &title, tokens.text);
    let bit = WIDTH / scheme.log2_q as f32;
    for digit in 0..digits as u32 {
        let lowest = digit * scheme.log2_base;
        let bits = scheme.log2_base.min(scheme.log2_q - lowest);
        let width = bit * bits as f32;
        let across = WIDTH - bit * lowest as f32 - width / 2.0;
        sketch.panel([across, 60.0], [width - 3.0, 44.0], tokens.accent);
        if width > NARROWEST_LABELLED {
            sketch.text([across, 60.0], &count(bits as usize, "bit"), tokens.text);
        }
        sketch.arrow(&[[across, 88.0], [across, 122.0]], tokens.muted);
        sketch.panel([across, 208.0], [bit - 3.0, 160.0], tokens.good);
    }
    sketch.title([WIDTH / 2.0, 312.0], "C needs one column for each digit", tokens.good);
}

/// One square for each megabyte.
pub fn megabytes(ui: &Ui, room: Rect, design: &Design) {
    const ACROSS: usize = 18;
    const DOWN: usize = 9;
    let size = design.gain_bytes() as f64;
    let title = format!("C takes {}. Each square is 1 MB.", bytes(size));
    let sketch = Sketch::new(ui, room, [WIDTH, 345.0], &title);
    let tokens = sketch.tokens;
    sketch.title([WIDTH / 2.0, 14.0], &title, tokens.text);
    let pitch = WIDTH / ACROSS as f32;
    for square in 0..ACROSS * DOWN {
        let corner = sketch.at([pitch * (square % ACROSS) as f32, 42.0 + pitch * (square / ACROSS) as f32]);
        let side = sketch.length(pitch - 4.0);
        let filled = (size / 1e6 - square as f64).clamp(0.0, 1.0) as f32;
        sketch.painter().rect_filled(Rect::from_min_size(corner, Vec2::splat(side)), 2, tokens.grid);
        if filled > 0.0 {
            sketch.painter().rect_filled(
                Rect::from_min_size(corner, Vec2::splat(side * filled.sqrt())),
                2,
                tokens.accent,
            );
        }
    }
}
