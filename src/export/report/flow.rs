//! Headings, paragraphs and formulas, poured onto pages.

use crate::export::pictures::canvas::{Area, Canvas, Lettering};
use crate::export::pictures::font::Font;
use crate::figure::Ink;
use crate::notation::STUDIO;

const PAGE: [f64; 2] = [595.28, 841.89];
const MARGIN: f64 = 56.0;
pub const WIDTH: f64 = PAGE[0] - 2.0 * MARGIN;
const HEIGHT: f64 = PAGE[1] - 2.0 * MARGIN - 8.0;

pub const BODY: Lettering = Lettering::new(Font::regular(9.0), Ink::Text);
pub const SMALL: Lettering = Lettering::new(Font::regular(7.5), Ink::Muted);
pub const CELL: Lettering = Lettering::new(Font::regular(8.0), Ink::Text);
pub const CAPTION: Lettering = Lettering::new(Font::regular(7.8), Ink::Text);

/// A piece that no page break divides.
struct Block {
    canvas: Canvas,
    /// The space above it, unless it starts a page.
    gap: f64,
    stays_with_next: bool,
}

#[derive(Default)]
pub struct Flow {
    /// The pages that have been ended on purpose.
    pages: Vec<Canvas>,
    blocks: Vec<Block>,
    sections: usize,
    tables: usize,
}

impl Flow {
    pub fn add(&mut self, gap: f64, canvas: Canvas) {
        self.blocks.push(Block { canvas, gap, stays_with_next: false });
    }

    /// Forbids a page break after the last block.
    pub fn keep(&mut self) {
        if let Some(block) = self.blocks.last_mut() {
            block.stays_with_next = true;
        }
    }

    pub fn text(&mut self, gap: f64, text: &str, lettering: Lettering) {
        let lines = lettering.font.wrap(text, WIDTH);
        for (index, line) in lines.iter().enumerate() {
            let mut canvas = Canvas::new(WIDTH, lettering.font.line_height());
            canvas.paragraph([0.0; 2], WIDTH, line, lettering);
            self.add(if index == 0 { gap } else { 0.0 }, canvas);
            // No page starts or ends with a single line of a paragraph.
            if index + 1 < lines.len() && (index == 0 || index + 2 == lines.len()) {
                self.keep();
            }
        }
    }

    pub fn paragraph(&mut self, text: &str) {
        self.text(5.0, text, BODY);
    }

    pub fn section(&mut self, title: &str) {
        self.sections += 1;
        self.heading(&format!("{}  {title}", self.sections));
    }

    /// A section without a number.
    pub fn heading(&mut self, title: &str) {
        self.text(16.0, title, Lettering::new(Font::bold(12.0), Ink::Text));
        self.keep();
    }

    /// The number that the next table will have.
    pub fn next_table(&self) -> usize {
        self.tables + 1
    }

    pub fn table_caption(&mut self, caption: &str) {
        self.tables += 1;
        self.text(10.0, &format!("Table {}. {caption}", self.tables), CAPTION);
        self.keep();
    }

    pub fn subheading(&mut self, title: &str) {
        self.text(10.0, title, Lettering::new(Font::bold(9.0), Ink::Text));
        self.keep();
    }

    pub fn formula(&mut self, latex: &str) {
        match Canvas::formula(latex, 10.0, WIDTH - 32.0) {
            Ok(formula) => {
                let mut line = Canvas::new(WIDTH, formula.height);
                line.place([16.0, 0.0], formula);
                self.add(3.0, line);
            }
            // Its source still says what it means.
            Err(_) => self.text(3.0, latex, SMALL),
        }
    }

    /// A verdict on a tint of its colour.
    pub fn banner(&mut self, ink: Ink, headline: &str, detail: &str) {
        let mut words = Canvas::new(WIDTH, 0.0);
        let mut height =
            6.0 + words.paragraph([12.0, 6.0], WIDTH - 24.0, headline, Lettering::new(Font::bold(10.0), ink));
        height += words.paragraph([12.0, height], WIDTH - 24.0, detail, CELL) + 7.0;
        let mut canvas = Canvas::new(WIDTH, height);
        let area = Area { left: 0.0, top: 0.0, width: WIDTH, height };
        canvas.fill(&area.corners(), ink, 0.08);
        canvas.fill(&Area { width: 3.0, ..area }.corners(), ink, 1.0);
        canvas.place([0.0; 2], words);
        self.add(5.0, canvas);
    }

    /// Breaks the blocks so far into pages. What comes next starts a new one.
    pub fn end_page(&mut self) {
        let mut page = Canvas::new(PAGE[0], PAGE[1]);
        let mut used = 0.0;
        let needed = room_needed(&self.blocks);
        for (Block { canvas, gap, .. }, needed) in self.blocks.drain(..).zip(needed) {
            if used > 0.0 && used + needed > HEIGHT {
                self.pages.push(page);
                page = Canvas::new(PAGE[0], PAGE[1]);
                used = 0.0;
            }
            let top = if used > 0.0 { used + gap } else { 0.0 };
            used = top + canvas.height;
            page.place([MARGIN, MARGIN + top], canvas);
        }
        self.pages.push(page);
    }

    /// The pages, each with a footer.
    pub fn finish(mut self, title: &str) -> Vec<Canvas> {
        self.end_page();
        let count = self.pages.len();
        let baseline = PAGE[1] - 38.0;
        for (index, page) in self.pages.iter_mut().enumerate() {
            page.text([MARGIN, baseline], &format!("{} · {STUDIO}", SMALL.font.elide(title, 0.6 * WIDTH)), SMALL);
            page.text([MARGIN + WIDTH, baseline], &format!("{} of {count}", index + 1), SMALL.anchored(1.0));
        }
        self.pages
    }
}

/// The room that each block needs on its page: the first of a group that stays together needs the whole group's.
fn room_needed(blocks: &[Block]) -> Vec<f64> {
    let mut needed = Vec::new();
    for group in blocks.chunk_by(|above, _| above.stays_with_next) {
        let mut heights: Vec<f64> = group.iter().map(|block| block.gap + block.canvas.height).collect();
        let together: f64 = heights.iter().sum();
        if together <= HEIGHT {
            heights[0] = together;
        }
        needed.extend(heights);
    }
    needed
}
