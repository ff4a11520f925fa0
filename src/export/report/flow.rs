//! Headings, paragraphs, tables and matrices, poured onto pages.

use crate::control::Matrix;
use crate::export::STUDIO;
use crate::export::canvas::{Area, Canvas, HAIRLINE, Lettering, Pen};
use crate::export::font::Font;
use crate::figure::Ink;

const PAGE: [f64; 2] = [595.28, 841.89];
const MARGIN: f64 = 56.0;
pub const WIDTH: f64 = PAGE[0] - 2.0 * MARGIN;
const HEIGHT: f64 = PAGE[1] - 2.0 * MARGIN - 8.0;

pub const BODY: Lettering = Lettering::new(Font::regular(9.0), Ink::Text);
pub const SMALL: Lettering = Lettering::new(Font::regular(7.5), Ink::Muted);
pub const CELL: Lettering = Lettering::new(Font::regular(8.0), Ink::Text);
const CELL_GAP: f64 = 9.0;
/// Entries below this share of a matrix's largest are printed pale, so that its structure shows.
const SLIGHT: f64 = 1e-6;
const PALE: Ink = Ink::Fixed([0x93, 0x9b, 0xa8]);
/// More rows or columns than this are left to the parameter files.
const LARGEST_MATRIX: usize = 32;

/// A piece that no page break divides.
struct Block {
    canvas: Canvas,
    /// The space above it, unless it starts a page.
    gap: f64,
    stays_with_next: bool,
}

pub struct Flow {
    blocks: Vec<Block>,
    sections: usize,
}

impl Flow {
    pub fn new() -> Self {
        Self { blocks: Vec::new(), sections: 0 }
    }

    pub fn add(&mut self, gap: f64, canvas: Canvas) {
        self.blocks.push(Block { canvas, gap, stays_with_next: false });
    }

    /// Forbids a page break after the last block.
    pub fn keep(&mut self) {
        self.blocks.last_mut().into_iter().for_each(|block| block.stays_with_next = true);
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
        self.text(18.0, &format!("{}  {title}", self.sections), Lettering::new(Font::bold(12.5), Ink::Text));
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
            6.0 + words.paragraph([12.0, 6.0], WIDTH - 24.0, headline, Lettering::new(Font::bold(10.5), ink));
        height += words.paragraph([12.0, height], WIDTH - 24.0, detail, CELL) + 7.0;
        let (mut canvas, area) = (Canvas::new(WIDTH, height), Area { left: 0.0, top: 0.0, width: WIDTH, height });
        canvas.fill(&area.corners(), ink, 0.08);
        canvas.fill(&Area { width: 3.0, ..area }.corners(), ink, 1.0);
        canvas.place([0.0; 2], words);
        self.add(7.0, canvas);
    }

    /// `style` gives the look of the cell in a column with a text. There is no heading row if `headings` is empty.
    pub fn table(&mut self, headings: &[&str], rows: &[Vec<String>], style: impl Fn(usize, &str) -> Lettering) {
        let headings: Vec<_> = headings.iter().map(|heading| heading.to_string()).collect();
        let heading_style = |column| Lettering { ink: Ink::Muted, font: Font::regular(7.5), ..style(column, "") };
        let look = |row: usize, column, text: &str| if row == 0 { heading_style(column) } else { style(column, text) };
        let all = || [&headings].into_iter().chain(rows).enumerate();
        let natural = |column: usize| {
            let cells = all().filter_map(|(row, cells)| Some((row, cells.get(column)?)));
            cells.map(|(row, text)| look(row, column, text).font.width(text)).fold(0.0, f64::max) + CELL_GAP
        };
        let widths = share_width((0..all().map(|(_, cells)| cells.len()).max().unwrap_or(0)).map(natural).collect());
        for (row, cells) in all().filter(|(_, cells)| !cells.is_empty()) {
            let (mut canvas, mut left) = (Canvas::new(WIDTH, 0.0), 0.0);
            for (column, (text, width)) in cells.iter().zip(&widths).enumerate() {
                let height = canvas.paragraph([left, 2.0], width - CELL_GAP + 0.01, text, look(row, column, text));
                (canvas.height, left) = (canvas.height.max(height + 4.0), left + width);
            }
            let rule = if row == 0 { Pen::solid(Ink::Muted, 0.5) } else { Pen::solid(HAIRLINE, 0.5) };
            canvas.line([0.0, canvas.height], [WIDTH, canvas.height], &rule);
            self.add(if row == usize::from(headings.is_empty()) { 5.0 } else { 0.0 }, canvas);
            // A short table stays whole, and a long one keeps its first rows with its headings.
            if row < rows.len() && (rows.len() <= 16 || row < 3) {
                self.keep();
            }
        }
    }

    /// A table of names and what goes with each.
    pub fn facts(&mut self, facts: impl IntoIterator<Item = (&'static str, String)>) {
        let rows: Vec<_> = facts.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect();
        self.table(&[], &rows, |column, _| if column == 0 { Lettering { ink: Ink::Muted, ..CELL } } else { CELL });
    }

    /// Numbered items, across the page in as many columns as fit.
    pub fn numbered(&mut self, title: &str, items: &[String]) {
        const INDENT: f64 = 20.0;
        let widest = items.iter().map(|item| CELL.font.width(item)).fold(0.0, f64::max) + INDENT + CELL_GAP;
        let columns = ((WIDTH / widest) as usize).clamp(1, 6);
        let width = WIDTH / columns as f64;
        self.text(7.0, title, CELL);
        self.keep();
        for (row, items) in items.chunks(columns).enumerate() {
            let mut line = Canvas::new(WIDTH, 0.0);
            for (column, item) in items.iter().enumerate() {
                let (left, number) = (column as f64 * width, (row * columns + column + 1).to_string());
                line.paragraph([left, 0.5], INDENT - 5.0, &number, SMALL.anchored(1.0));
                line.height = line.height.max(line.paragraph([left + INDENT, 0.0], width - INDENT, item, CELL));
            }
            self.add(1.0, line);
        }
    }

    /// A matrix with numbered rows and columns, in as many blocks of columns as the page's width needs.
    pub fn matrix(&mut self, name: &str, matrix: &Matrix, entry: fn(f64) -> String) {
        let (rows, columns) = (matrix.nrows().min(LARGEST_MATRIX), matrix.ncols().min(LARGEST_MATRIX));
        let font = Font::regular(if columns > 8 { 6.5 } else { 8.0 });
        let (numbers, line) = (Lettering::new(font, Ink::Text).anchored(1.0), font.line_height());
        let (index, indent) = (Lettering { font: Font::regular(6.0), ink: Ink::Muted, ..numbers }, 16.0);
        let column_width = |column: usize| {
            let widest = (0..rows).map(|row| font.width(&entry(matrix[(row, column)]))).fold(font.size, f64::max);
            widest + 1.2 * font.size
        };
        let widths: Vec<f64> = (0..columns).map(column_width).collect();
        let fits = |count: &usize| widths.chunks(*count).all(|block| indent + block.iter().sum::<f64>() <= WIDTH - 6.0);
        // The fewest blocks that fit, with as many columns in each.
        let per_block = (1..=columns).map(|blocks| columns.div_ceil(blocks)).find(fits).unwrap_or(1);
        let (mut first, slight) = (0, SLIGHT * matrix.amax());
        while first < columns {
            let (mut block, mut right, mut end) = (Canvas::new(WIDTH, (rows + 1) as f64 * line + 2.0), indent, first);
            while end < columns.min(first + per_block) {
                right += widths[end];
                block.text([right, 0.7 * line], &(end + 1).to_string(), index);
                for row in 0..rows {
                    let ink = if matrix[(row, end)].abs() <= slight { PALE } else { Ink::Text };
                    block.text(
                        [right, (row as f64 + 1.8) * line],
                        &entry(matrix[(row, end)]),
                        Lettering { ink, ..numbers },
                    );
                }
                end += 1;
            }
            (0..rows)
                .for_each(|row| block.text([indent - 5.0, (row as f64 + 1.8) * line], &(row + 1).to_string(), index));
            let bracket =
                |x: f64, tip: f64| vec![[x + tip, line], [x, line], [x, block.height], [x + tip, block.height]];
            block.lines(&[bracket(indent, 3.0), bracket(right + 6.0, -3.0)], &Pen::solid(Ink::Text, 0.6));
            let part = match (first, end) {
                (0, end) if end == matrix.ncols() => String::new(),
                _ if first + 1 == end => format!(", column {end}"),
                _ => format!(", columns {} to {end}", first + 1),
            };
            self.text(7.0, &format!("{name}{part}"), CELL);
            self.keep();
            self.add(0.0, block);
            first = end;
        }
        if (rows, columns) != matrix.shape() {
            let (all_rows, all_columns) = matrix.shape();
            let cut = format!("These are the first {rows} × {columns} of {all_rows} × {all_columns} entries.");
            self.text(3.0, &cut, SMALL);
        }
    }

    /// Breaks the blocks into pages, each with a footer.
    pub fn finish(self, title: &str) -> Vec<Canvas> {
        let (mut pages, mut page, mut used) = (Vec::new(), Canvas::new(PAGE[0], PAGE[1]), 0.0);
        let together = self.blocks.chunk_by(|above, _| above.stays_with_next);
        let group_heights = together.flat_map(|group| {
            let height: f64 = group.iter().map(|block| block.gap + block.canvas.height).sum();
            (0..group.len()).map(move |index| if index == 0 && height <= HEIGHT { height } else { 0.0 })
        });
        let group_heights: Vec<_> = group_heights.collect();
        for (Block { canvas, gap, .. }, group_height) in self.blocks.into_iter().zip(group_heights) {
            if used > 0.0 && used + group_height.max(gap + canvas.height) > HEIGHT {
                pages.push(std::mem::replace(&mut page, Canvas::new(PAGE[0], PAGE[1])));
                used = 0.0;
            }
            let top = if used > 0.0 { used + gap } else { 0.0 };
            used = top + canvas.height;
            page.place([MARGIN, MARGIN + top], canvas);
        }
        pages.push(page);
        let (count, baseline) = (pages.len(), PAGE[1] - 38.0);
        for (index, page) in pages.iter_mut().enumerate() {
            page.text([MARGIN, baseline], &format!("{} · {STUDIO}", SMALL.font.elide(title, 0.6 * WIDTH)), SMALL);
            page.text([MARGIN + WIDTH, baseline], &format!("{} of {count}", index + 1), SMALL.anchored(1.0));
        }
        pages
    }
}

/// Column widths that fill the page. Where they do not fit, the widest give way and wrap.
fn share_width(natural: Vec<f64>) -> Vec<f64> {
    let spare = WIDTH - natural.iter().sum::<f64>();
    if spare >= 0.0 {
        return natural.iter().map(|width| width + (spare / natural.len() as f64).min(40.0)).collect();
    }
    let mut sorted = natural.clone();
    sorted.sort_by(f64::total_cmp);
    let cap_from = |first: usize| (WIDTH - sorted[..first].iter().sum::<f64>()) / (sorted.len() - first) as f64;
    let cap = (0..sorted.len()).find(|first| sorted[*first] > cap_from(*first)).map_or(WIDTH, cap_from);
    natural.iter().map(|width| width.min(cap)).collect()
}
