//! Entries as text: in a cell, and on the clipboard.

use crate::control::Matrix;
use crate::export::MatrixFormat;
use crate::notation::compact;
use crate::ui::widgets::theme::BODY;
use egui::{Rect, Ui, Vec2};
use std::ops::Range;

/// The width of a number at a font size, from DejaVu's advances. Laying out every candidate would cost far more.
pub fn width(text: &str, size: f32) -> f32 {
    let advance = |character: char| match character {
        '0'..='9' => 0.64,
        '.' | '\u{202f}' => 0.32,
        '−' | '×' | '≈' => 0.84,
        '⁻' => 0.53,
        _ => 0.41,
    };
    size * text.chars().map(advance).sum::<f32>()
}

/// A value with as many digits as fit in `room`, and the font size at which they do.
pub fn fitted(value: f64, room: f32) -> (String, f32) {
    for (size, fewest_digits) in [(BODY, 3), (11.0, 3), (10.0, 2)] {
        for digits in (fewest_digits..=7).rev() {
            let text = compact(value, digits);
            if width(&text, size) <= room {
                return (text, size);
            }
        }
    }
    (compact(value, 1), 9.0)
}

/// The items of a menu that copy a matrix.
pub fn copy_items(ui: &mut Ui, what: &str, matrix: &Matrix) {
    for format in MatrixFormat::ALL {
        if ui.button(format!("Copy {what} as {}", format.name())).clicked() {
            ui.copy_text(format.write(matrix));
        }
    }
}

/// The rows and columns of a grid that `sight` touches.
pub fn visible_cells(sight: Rect, cell: Vec2, (rows, columns): (usize, usize)) -> (Range<usize>, Range<usize>) {
    let first = sight.min.to_vec2() / cell;
    let last = sight.max.to_vec2() / cell;
    (first.y as usize..(last.y as usize + 1).min(rows), first.x as usize..(last.x as usize + 1).min(columns))
}
