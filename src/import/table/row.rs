//! A row of cells, and what tells numbers from labels in it.

use crate::import::number;

/// A line that is not blank, without its trailing empty cells.
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    pub follows_gap: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn only_cell(&self) -> Option<&str> {
        self.filled().next().filter(|_| self.filled().count() == 1)
    }
}

/// Whether a cell stands for an entry, readable or not, rather than for a label.
pub fn is_entry(cell: &str) -> bool {
    let spreadsheet_error =
        cell.starts_with('#') && (cell.ends_with(['!', '?']) || cell == "#N/A" || cell.starts_with("##"));
    let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
    number::looks_numeric(cell) && letters <= 3 || number::is_elision(cell) && letters == 0 || spreadsheet_error
}

/// Whether a row is meant as numbers, unlike a title with a number in it or a header.
pub fn is_data(row: &Row) -> bool {
    let mut filled = row.filled();
    let first = filled.next().unwrap_or_default();
    let rest: Vec<&str> = filled.collect();
    let numbers = rest.iter().filter(|cell| is_entry(cell)).count();
    is_entry(first) && (rest.len() < 3 || numbers > 0) || 2 * numbers > rest.len()
}
