//! Matrices, in brackets with numbered rows and columns.

use super::flow::{CELL, Flow, WIDTH};
use crate::control::Matrix;
use crate::export::pictures::canvas::{Canvas, Lettering, Pen};
use crate::export::pictures::font::Font;
use crate::figure::Ink;
use crate::notation::{exact, rounded};
use std::ops::Range;

/// The significant digits of an entry that is not whole.
pub const DIGITS: usize = 7;
/// A matrix with more rows or columns is left to the parameter files.
const LARGEST: usize = 36;
/// The room for the rows' numbers.
const INDENT: f64 = 16.0;
/// An entry below this share of the largest is what rounding left of a zero.
const DUST: f64 = 1e-14;
/// Zeros are printed pale, so that a matrix's structure shows.
const PALE: Ink = Ink::Fixed([0x93, 0x9b, 0xa8]);

/// An entry as a program reads it, so that it can be copied from the page. A whole number keeps every digit.
pub fn entry(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < 1e20 {
        return format!("{:.0}", value + 0.0);
    }
    let rounded = rounded(value, DIGITS);
    if (1e-3..1e7).contains(&rounded.abs()) { exact(rounded) } else { format!("{rounded:e}") }
}

impl Flow {
    /// A matrix in the least room that shows all of it.
    pub fn matrix(&mut self, name: &str, matrix: &Matrix) {
        let dust = DUST * matrix.amax();
        let is_dust = |value: f64| value.abs() < dust && value.fract() != 0.0;
        let matrix = &matrix.map(|value| if is_dust(value) { 0.0 } else { value });
        let (rows, columns) = matrix.shape();
        let is_diagonal = rows == columns && *matrix == Matrix::from_diagonal(&matrix.diagonal());
        if matrix.len() == 1 {
            self.text(7.0, &format!("{name}: {}.", entry(matrix[0])), CELL);
        } else if is_diagonal && matrix.diagonal().iter().all(|value| *value == 1.0) {
            self.text(7.0, &format!("{name}: the identity."), CELL);
        } else if is_diagonal {
            let entries: Vec<_> = matrix.diagonal().iter().map(|value| entry(*value)).collect();
            self.text(7.0, &format!("{name}: diag({}).", entries.join(", ")), CELL);
        } else if rows.max(columns) > LARGEST {
            self.text(7.0, &format!("{name}: its {rows} × {columns} entries are in the exported files."), CELL);
        } else if rows > 2 && rows > 2 * columns {
            self.blocks_of(&format!("{name}, transposed"), &matrix.transpose());
        } else {
            self.blocks_of(name, matrix);
        }
    }

    /// In as many blocks of columns as the page's width needs.
    fn blocks_of(&mut self, name: &str, matrix: &Matrix) {
        let columns = matrix.ncols();
        let font = Font::regular(match columns {
            ..=6 => 7.5,
            7..=16 => 6.0,
            _ => 5.0,
        });
        let column_width = |column: usize| {
            let widest = matrix.column(column).iter().map(|value| font.width(&entry(*value))).fold(font.size, f64::max);
            widest + 0.9 * font.size
        };
        let widths: Vec<f64> = (0..columns).map(column_width).collect();
        let fits = |count: &usize| widths.chunks(*count).all(|block| INDENT + block.iter().sum::<f64>() <= WIDTH - 6.0);
        // The fewest blocks that fit, with as many columns in each.
        let per_block = (1..=columns).map(|blocks| columns.div_ceil(blocks)).find(fits).unwrap_or(1);
        for first in (0..columns).step_by(per_block) {
            let end = columns.min(first + per_block);
            let part = if per_block == columns {
                String::new()
            } else if first + 1 == end {
                format!(", column {end}")
            } else {
                format!(", columns {} to {end}", first + 1)
            };
            self.text(7.0, &format!("{name}{part}"), CELL);
            self.keep();
            self.add(0.0, block(matrix, first..end, &widths, font));
        }
    }
}

fn block(matrix: &Matrix, columns: Range<usize>, widths: &[f64], font: Font) -> Canvas {
    let line = 1.3 * font.size;
    let baseline = |row: usize| (row as f64 + 1.8) * line;
    let numbers = Lettering::new(font, Ink::Text).anchored(1.0);
    let index = Lettering { font: Font::regular(font.size.min(6.0)), ink: Ink::Muted, ..numbers };
    let mut canvas = Canvas::new(WIDTH, (matrix.nrows() + 1) as f64 * line + 2.0);

    let mut right = INDENT;
    for column in columns {
        right += widths[column];
        canvas.text([right, 0.7 * line], &(column + 1).to_string(), index);
        for (row, value) in matrix.column(column).iter().enumerate() {
            let ink = if *value == 0.0 { PALE } else { Ink::Text };
            canvas.text([right, baseline(row)], &entry(*value), Lettering { ink, ..numbers });
        }
    }
    for row in 0..matrix.nrows() {
        canvas.text([INDENT - 5.0, baseline(row)], &(row + 1).to_string(), index);
    }
    let bottom = canvas.height;
    let bracket = |x: f64, tip: f64| vec![[x + tip, line], [x, line], [x, bottom], [x + tip, bottom]];
    canvas.lines(&[bracket(INDENT, 3.0), bracket(right + 6.0, -3.0)], &Pen::solid(Ink::Text, 0.6));
    canvas
}
