//! Tables and numbered lists.

use super::flow::{CELL, Flow, SMALL, WIDTH};
use crate::export::pictures::canvas::{Canvas, HAIRLINE, Lettering, Pen};
use crate::export::pictures::font::Font;
use crate::figure::Ink;

const CELL_GAP: f64 = 9.0;
/// A table of no more rows stays on one page.
const SHORT_TABLE: usize = 16;

/// A row of cells, each with its look.
type Row<'a> = Vec<(&'a str, Lettering)>;

impl Flow {
    /// `style` gives the look of the cell in a column with a text. There is no heading row if `headings` is empty.
    pub fn table(&mut self, headings: &[&str], rows: &[Vec<String>], style: impl Fn(usize, &str) -> Lettering) {
        let heading_style = |column| Lettering { ink: Ink::Muted, font: Font::regular(7.5), ..style(column, "") };
        let mut styled: Vec<Row> = Vec::new();
        if !headings.is_empty() {
            styled.push(headings.iter().enumerate().map(|(column, text)| (*text, heading_style(column))).collect());
        }
        for cells in rows {
            styled.push(cells.iter().enumerate().map(|(column, text)| (text.as_str(), style(column, text))).collect());
        }
        let widths = share_width(&natural_widths(&styled));
        for (index, row) in styled.iter().enumerate() {
            let is_heading = index == 0 && !headings.is_empty();
            let rule = if is_heading { Ink::Muted } else { HAIRLINE };
            self.add(if index == 0 { 3.0 } else { 0.0 }, draw_row(row, &widths, rule));
            // A long table keeps its first rows with its headings.
            if index + 1 < styled.len() && (rows.len() <= SHORT_TABLE || index < 3) {
                self.keep();
            }
        }
    }

    /// A table of names and what goes with each.
    pub fn facts(&mut self, facts: impl IntoIterator<Item = (&'static str, String)>) {
        let rows: Vec<_> = facts.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect();
        self.table(&[], &rows, names_and_values);
    }

    /// The same for short values, in two halves side by side.
    pub fn paired_facts(&mut self, facts: &[(&str, String)]) {
        let (left, right) = facts.split_at(facts.len().div_ceil(2));
        let mut rows: Vec<_> = left.iter().map(|(name, value)| vec![(*name).to_owned(), value.clone()]).collect();
        for (row, (name, value)) in rows.iter_mut().zip(right) {
            row.extend([(*name).to_owned(), value.clone()]);
        }
        self.table(&[], &rows, names_and_values);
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
                let left = column as f64 * width;
                let number = (row * columns + column + 1).to_string();
                line.paragraph([left, 0.5], INDENT - 5.0, &number, SMALL.anchored(1.0));
                let height = line.paragraph([left + INDENT, 0.0], width - INDENT, item, CELL);
                line.height = line.height.max(height);
            }
            self.add(1.0, line);
        }
    }
}

fn names_and_values(column: usize, _: &str) -> Lettering {
    if column.is_multiple_of(2) { Lettering { ink: Ink::Muted, ..CELL } } else { CELL }
}

fn draw_row(row: &Row, widths: &[f64], rule: Ink) -> Canvas {
    let mut canvas = Canvas::new(WIDTH, 0.0);
    let mut left = 0.0;
    for ((text, lettering), width) in row.iter().zip(widths) {
        let height = canvas.paragraph([left, 1.5], width - CELL_GAP + 0.01, text, *lettering);
        canvas.height = canvas.height.max(height + 3.0);
        left += width;
    }
    canvas.line([0.0, canvas.height], [WIDTH, canvas.height], &Pen::solid(rule, 0.5));
    canvas
}

/// The width at which no cell of each column wraps.
fn natural_widths(rows: &[Row]) -> Vec<f64> {
    let mut widths = vec![0.0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for ((text, lettering), width) in row.iter().zip(&mut widths) {
            *width = (lettering.font.width(text) + CELL_GAP).max(*width);
        }
    }
    widths
}

/// Column widths that fill the page. Where they do not fit, the widest give way and wrap.
fn share_width(natural: &[f64]) -> Vec<f64> {
    let spare = WIDTH - natural.iter().sum::<f64>();
    if spare >= 0.0 {
        return natural.iter().map(|width| width + (spare / natural.len() as f64).min(40.0)).collect();
    }
    let mut sorted = natural.to_vec();
    sorted.sort_by(f64::total_cmp);
    let cap_from = |first: usize| (WIDTH - sorted[..first].iter().sum::<f64>()) / (sorted.len() - first) as f64;
    let cap = (0..sorted.len()).find(|first| sorted[*first] > cap_from(*first)).map_or(WIDTH, cap_from);
    natural.iter().map(|width| width.min(cap)).collect()
}
