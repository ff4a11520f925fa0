//! The layout of a sheet: its title, its grid of panels, and one legend below them.

use super::canvas::{Area, Canvas, Lettering};
use super::font::Font;
use super::{legend, panel};
use crate::figure::{Ink, Sheet};

/// Sizes are in points.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub width: f64,
    /// Fixed for a slide. Otherwise the page is as tall as its contents.
    pub height: Option<f64>,
    /// The most panels in a row.
    pub columns: usize,
    pub text_size: f64,
    /// A frame's height over its width, where the page's height is free.
    pub frame_shape: f64,
}

impl Layout {
    /// A document spaces a figure itself; a slide is the whole screen.
    pub fn margin(self) -> f64 {
        if self.height.is_some() { 16.0 } else { 2.0 }
    }
}

/// "(a)" for the first panel.
pub fn panel_letter(index: usize) -> String {
    ('a'..='z').nth(index).map_or_else(|| format!("({})", index + 1), |letter| format!("({letter})"))
}

pub fn draw(sheet: &Sheet, layout: Layout) -> Canvas {
    let em = layout.text_size;
    let font = Font::regular(em);
    let margin = layout.margin();
    let inner = layout.width - 2.0 * margin;
    let is_grid = sheet.panels.len() > 1;
    let mut canvas = Canvas::new(layout.width, 0.0);
    let heading = Font::bold(1.1 * em);
    let title = heading.elide(&sheet.title, 1.8 * inner);
    let top = margin + canvas.paragraph([margin; 2], inner, &title, Lettering::new(heading, Ink::Text).anchored(0.5));

    let columns = layout.columns.min(sheet.panels.len()).max(1);
    let rows = sheet.panels.len().div_ceil(columns).max(1) as f64;
    // The room around each frame.
    let above = if is_grid { 2.0 * em } else { 0.6 * em };
    let below = panel::ROOM_BELOW * em;
    let beside = 1.4 * em;
    let legend = legend::draw(&sheet.panels, inner, em);
    let cell_width = inner / columns as f64;
    let frame_height = match layout.height {
        // A legend of dozens of runs makes even a slide taller, rather than leave no plot.
        Some(height) => ((height - top - legend.height - margin) / rows - above - below).max(5.0 * em),
        None => layout.frame_shape * (cell_width - 6.0 * em),
    };
    let cell_height = above + frame_height + below;
    for column in 0..columns {
        let panels = || sheet.panels.iter().enumerate().skip(column).step_by(columns);
        // The frames of a column line up, behind the widest of their tick labels.
        let needed = panels().map(|(_, figure)| panel::room_left(figure, cell_width - 6.0 * em, frame_height, em));
        let indent = needed.fold(0.0, f64::max).min(0.6 * cell_width);
        for (index, figure) in panels() {
            let cell = Area {
                left: margin + column as f64 * cell_width,
                top: top + (index / columns) as f64 * cell_height,
                width: cell_width,
                height: cell_height,
            };
            let frame = Area {
                left: cell.left + indent,
                top: cell.top + above,
                width: cell.width - indent - beside,
                height: frame_height,
            };
            if is_grid {
                let caption = font.elide(&format!("{} {}", panel_letter(index), figure.title), cell.width - em);
                let left = frame.left.min(cell.right() - 0.5 * em - font.width(&caption));
                canvas.text([left, frame.top - 0.6 * em], &caption, Lettering::new(font, Ink::Text));
            }
            panel::draw(&mut canvas, figure, frame, cell, em);
        }
    }
    let bottom = top + rows * cell_height;
    canvas.height = (bottom + legend.height + margin).round();
    canvas.place([margin, bottom], legend);
    canvas
}
