//! Figures with their numbers and captions.

use super::flow::{CAPTION, WIDTH};
use crate::export::pictures::canvas::Canvas;
use crate::export::pictures::sheet::{self, Layout};
use crate::figure::{Figure, Sheet};

const GUTTER: f64 = 14.0;

pub struct NumberedFigure {
    pub number: usize,
    pub panels: Vec<Figure>,
    pub caption: String,
}

impl NumberedFigure {
    fn draw(&self, width: f64) -> Canvas {
        let is_half = width < WIDTH;
        let frame_shape = match self.panels.len() {
            1 if is_half => 0.62,
            1 => 0.27,
            2 => 0.5,
            _ => 0.4,
        };
        // The caption stands in place of the sheet's title.
        let sheet = Sheet { name: String::new(), title: String::new(), panels: self.panels.clone() };
        let mut canvas = sheet::draw(&sheet, Layout { width, height: None, columns: 2, text_size: 6.8, frame_shape });
        let top = canvas.height + 2.0;
        let caption = format!("Figure {}. {}", self.number, self.caption);
        canvas.height = top + canvas.paragraph([0.0, top], width, &caption, CAPTION) + 4.0;
        canvas
    }
}

/// The plates in rows. Two that have one panel each stand side by side.
pub fn rows(figures: &[NumberedFigure]) -> Vec<Canvas> {
    let both_single = |a: &NumberedFigure, b: &NumberedFigure| a.panels.len() == 1 && b.panels.len() == 1;
    let mut rows = Vec::new();
    for row in figures.chunk_by(both_single).flat_map(|singles| singles.chunks(2)) {
        let width = if row.len() == 2 { (WIDTH - GUTTER) / 2.0 } else { WIDTH };
        let mut canvas = Canvas::new(WIDTH, 0.0);
        for (index, plate) in row.iter().enumerate() {
            let drawn = plate.draw(width);
            canvas.height = canvas.height.max(drawn.height);
            canvas.place([index as f64 * (width + GUTTER), 0.0], drawn);
        }
        rows.push(canvas);
    }
    rows
}
