//! One legend for all the panels of a sheet. It stands outside the frames, so it never covers data.

use super::canvas::{Area, Canvas, Lettering, Pen};
use super::font::Font;
use super::panel::{TINT, mark, pen};
use crate::figure::geometry::is_rough;
use crate::figure::{ColourBar, Dash, Figure, Geometry, Ink, Layer};

/// The gaps after an entry's sample and between entries, in ems.
const KEY_GAP: f64 = 0.5;
const ENTRY_GAP: f64 = 1.3;

pub fn draw(panels: &[Figure], width: f64, em: f64) -> Canvas {
    let font = Font::regular(em);
    let mut layers: Vec<&Layer> = Vec::new();
    for layer in panels.iter().flat_map(Figure::legend) {
        if layers.iter().all(|known| known.name != layer.name) {
            layers.push(layer);
        }
    }
    let name = |layer: &Layer| font.elide(&layer.name, (width - 4.0 * em).min(24.0 * em));
    let length = |layer: &Layer| (key_width(layer) + KEY_GAP + ENTRY_GAP) * em + font.width(&name(layer));
    let row_length = |row: &[&Layer]| row.iter().map(|layer| length(layer)).sum::<f64>() - ENTRY_GAP * em;
    // Rows of equal counts look best, unless they take more rows than filling each in turn.
    let filled = fill_rows(&layers, |row| row_length(row) <= width);
    let even: Vec<_> = layers.chunks(layers.len().div_ceil(filled.len().max(1)).max(1)).collect();
    let rows = if even.iter().all(|row| row_length(row) <= width) { even } else { filled };

    let mut canvas = Canvas::new(width, 0.0);
    for row in rows {
        let mut left = (width - row_length(row)) / 2.0;
        let top = canvas.height + 0.35 * em;
        for layer in row {
            let area = Area { left, top, width: key_width(layer) * em, height: 0.8 * em };
            key(&mut canvas, layer, dash_as_drawn(layer, panels), area, em);
            canvas.text([area.right() + KEY_GAP * em, top + 0.75 * em], &name(layer), Lettering::new(font, Ink::Text));
            left += length(layer);
        }
        let has_bar = row.iter().any(|layer| matches!(layer.geometry, Geometry::ColourBar(_)));
        canvas.height += font.line_height() + if has_bar { 1.2 * em } else { 0.0 };
    }
    canvas
}

/// Rows of as many entries as fit, and of one at least.
fn fill_rows<T>(mut rest: &[T], fits: impl Fn(&[T]) -> bool) -> Vec<&[T]> {
    let mut rows = Vec::new();
    while !rest.is_empty() {
        let count = (2..=rest.len()).take_while(|count| fits(&rest[..*count])).last().unwrap_or(1);
        let (row, later) = rest.split_at(count);
        rows.push(row);
        rest = later;
    }
    rows
}

fn key_width(layer: &Layer) -> f64 {
    match layer.geometry {
        Geometry::Line(_) | Geometry::Vertical(..) | Geometry::Horizontal(..) => 2.6,
        Geometry::Marks { .. } => 0.9,
        Geometry::ColourBar(_) => 13.0,
        _ => 1.4,
    }
}

/// A line that is too rough for dashes in every panel is solid in the legend too.
fn dash_as_drawn(entry: &Layer, panels: &[Figure]) -> Dash {
    let shows_dashes = |figure: &Figure| {
        figure.layers.iter().any(|layer| layer.name == entry.name && !is_rough(&layer.curves(&figure.x, &figure.y)))
    };
    if panels.iter().any(shows_dashes) { entry.dash } else { Dash::Solid }
}

fn key(canvas: &mut Canvas, layer: &Layer, dash: Dash, area: Area, em: f64) {
    match &layer.geometry {
        Geometry::Line(_) | Geometry::Vertical(..) | Geometry::Horizontal(..) => {
            canvas.line(area.at([0.0, 0.5]), area.at([1.0, 0.5]), &pen(layer, dash, em));
        }
        Geometry::Marks { marker, .. } => mark(canvas, area.at([0.5, 0.5]), *marker, layer, em),
        Geometry::Band(_) | Geometry::Span(..) => {
            canvas.fill(&area.corners(), layer.ink, TINT);
            canvas.border(area, &Pen::solid(layer.ink, 0.05 * em));
        }
        Geometry::ColourBar(bar) => colour_bar(canvas, bar, area, em),
        Geometry::Boxes(_) | Geometry::Picture(_) | Geometry::Note(..) => canvas.fill(&area.corners(), layer.ink, 1.0),
    }
}

fn colour_bar(canvas: &mut Canvas, bar: &ColourBar, area: Area, em: f64) {
    let pen = Pen::solid(Ink::Text, 0.05 * em);
    canvas.image(area, bar.colours.len(), &bar.colours);
    canvas.border(area, &pen);
    for tick in &bar.ticks {
        let [x, y] = area.at([tick.fraction, 0.0]);
        canvas.line([x, y], [x, y + 0.25 * em], &pen);
        let lettering = Lettering::new(Font::regular(0.9 * em), Ink::Text).anchored(0.5);
        canvas.text([x, y + 1.15 * em], &tick.label, lettering);
    }
}
