//! Tables of numbers: CSV files, spreadsheet pastes and plain columns, with titles, headers and row labels.

mod decimal_mark;
mod grid;
mod row;

use decimal_mark::DecimalMark;
use row::{Row, is_data, is_entry};

use super::collector::{Collector, NAMELESS};
use super::found::ImportError;
use super::matrix;
use super::number::{self, Digits, excerpt};
use super::{limits, text};

/// Whether the text has rows of numbers, and nothing that only code or a console's output has.
pub fn recognises(lines: &[&str], is_code: fn(&str) -> bool) -> bool {
    let mut content = lines.iter().map(|line| line.trim()).filter(|line| grid::is_content(line));
    !content.any(is_code) && grid::has_numeric_row(lines)
}

pub fn read(lines: &[&str], extension: &str, collector: &mut Collector) -> Result<(), ImportError> {
    let (rows, delimiter) = grid::split(lines, extension, collector)?;
    let mark = DecimalMark::of(&rows, delimiter, collector)?;
    // Text between rows of numbers starts another table.
    let sections: Vec<&[Row]> = rows.chunk_by(|above, below| !is_data(above) || is_data(below)).collect();
    let tables = sections.iter().filter(|section| section.iter().any(is_data)).count();
    for (index, section) in sections.iter().enumerate() {
        if !section.iter().any(is_data) {
            check_footer(section, sections[..index].last().and_then(|table| table.last()), collector)?;
            continue;
        }
        let table = Table::new(section, delimiter, collector)?;
        let title =
            table.titles.iter().rev().find_map(Row::only_cell).map(|title| title.trim_end_matches([':', '=', ' ']));
        let name = title.filter(|title| tables > 1 && text::is_name(title)).unwrap_or(NAMELESS);
        table.collect(name, mark, collector)?;
    }
    if tables > 1 {
        collector.warn(format!("Rows of text divide the numbers into {tables} tables, which were read separately."));
    }
    Ok(())
}

/// A last row that is as wide as the table is a damaged row, not a footnote.
fn check_footer(footer: &[Row], above: Option<&Row>, collector: &mut Collector) -> Result<(), ImportError> {
    let width = above.map(|above| above.filled().count());
    for row in footer {
        if width == Some(row.filled().count()) {
            let word = row.filled().find(|cell| !is_entry(cell)).unwrap_or_default();
            return Err(ImportError::at(row.line, number::not_a_number(word)));
        }
        collector.warn(format!("Line {} holds no row of numbers and was ignored.", row.line));
    }
    Ok(())
}

struct Table<'a> {
    titles: &'a [Row],
    header: Vec<&'a str>,
    body: &'a [Row],
    /// The column of the row labels, if there are any.
    label_column: Option<usize>,
    columns: std::ops::Range<usize>,
}

impl<'a> Table<'a> {
    fn new(section: &'a [Row], delimiter: u8, collector: &mut Collector) -> Result<Self, ImportError> {
        let last = section.last().ok_or_else(|| ImportError::new("the table is empty"))?;
        let labelled = last.filled().next().is_some_and(|cell| !is_entry(cell));
        let width = last.filled().count();
        // "Table 1" reads as a label and a number, but not as a row of this table.
        let is_title = |row: &Row| {
            let starts_with_text = row.filled().next().is_some_and(|cell| !is_entry(cell));
            let is_unlike_rows = row.filled().count() != width || delimiter == b' ' && row.cell(0).len() > 3;
            !is_data(row) || starts_with_text && !labelled && is_unlike_rows
        };
        let (mut titles, mut body) = section.split_at(section.iter().take_while(|row| is_title(row)).count());
        let mut indexed = false;
        let has_header = titles.last().is_some_and(|row| width > 1 && row.filled().count() == width);
        if let Some(has_index) = counting_header(body).filter(|has_index| *has_index || !has_header) {
            if !has_index {
                collector.warn(format!("Line {} counts the columns and was taken as a header.", body[0].line));
            }
            (titles, body) = section.split_at(titles.len() + 1);
            indexed = has_index;
        }
        let first = body.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
        let end = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let header = titles.last();
        if let Some(row) = header.filter(|row| row.filled().count() == end - first && !is_data(row))
            && let Some(number) = row.filled().find(|cell| is_entry(cell))
        {
            return Err(ImportError::at(
                row.line,
                format!("this row mixes text with numbers such as `{}`", excerpt(number)),
            ));
        }
        // A data frame is saved with its index under an empty corner, or under a word for it.
        indexed |= header.is_some_and(|header| {
            let corner = header.cell(first).to_lowercase();
            let cornerless = delimiter == b' ' && header.cells.len() + 1 == end;
            let is_corner = header.cells.len() == end && matches!(&*corner, "" | "index" | "row" | "#" | "unnamed: 0");
            (is_corner || cornerless) && counts(body.iter().map(|row| row.cell(first)))
        });
        if let Some(row) = header.filter(|row| row.cells.len() > end && delimiter != b' ') {
            collector.warn(format!("Line {} has more columns than the numbers below it.", row.line));
        }
        let label_column = Some(first).filter(|_| labelled || indexed);
        let columns = first + usize::from(label_column.is_some())..end;
        let header = header.map(|header| header.filled().collect::<Vec<_>>()).unwrap_or_default();
        let corner =
            header.len().checked_sub(columns.len()).filter(|&extra| extra <= usize::from(label_column.is_some()));
        let header = corner.map(|corner| header[corner..].to_vec()).unwrap_or_default();
        if !header.is_empty() && label_column.is_none() && titles.last().is_some_and(|row| row.cell(first).is_empty()) {
            collector.warn("The first column has no header and was read as numbers.".into());
        }
        Ok(Self { titles, header, body, label_column, columns })
    }

    fn collect(&self, name: &str, mark: DecimalMark, collector: &mut Collector) -> Result<(), ImportError> {
        limits::entries(self.body.len(), self.columns.len()).map_err(ImportError::new)?;
        let mut digits = Digits::default();
        let mut rows = Vec::new();
        for row in self.body {
            if row.filled().any(number::is_elision) {
                return Err(ImportError::at(row.line, matrix::ELIDED));
            }
            if row.filled().any(number::is_imaginary) {
                return Err(ImportError::at(row.line, format!("the table cannot be used: {}", matrix::COMPLEX)));
            }
            let mut entry = |column: usize| {
                let cell = row.cell(column);
                let place = column + 1;
                let plain = mark.plain(cell);
                digits.note(&plain);
                number::parse(&plain).filter(|value| value.is_finite()).ok_or_else(|| match cell {
                    "" => format!("column {place} is empty or missing, so the rows differ in length"),
                    _ => format!("`{}` in column {place} is not a finite number", excerpt(cell)),
                })
            };
            let entries: Result<Vec<f64>, String> = self.columns.clone().map(&mut entry).collect();
            rows.push(entries.map_err(|cause| ImportError::at(row.line, cause))?);
        }
        self.check_labels()?;
        if let Some([_, below]) = self.body.windows(2).find(|pair| pair[1].follows_gap) {
            collector
                .warn(format!("The rows before and after the gap above line {} were read as one matrix.", below.line));
        }
        if digits.are_four_decimals() {
            collector.mark_rounded(name);
        }
        self.name_signals(name, collector);
        collector.add(name, &matrix::from_rows(&rows).map_err(ImportError::new)?)
    }

    /// One word in a column of numbers is a typing error, and does not make it a column of labels.
    fn check_labels(&self) -> Result<(), ImportError> {
        let Some(column) = self.label_column else { return Ok(()) };
        let word = self.body.iter().find(|row| !is_entry(row.cell(column)));
        match word.filter(|_| self.body.iter().any(|row| is_entry(row.cell(column)))) {
            Some(row) => Err(ImportError::at(row.line, number::not_a_number(row.cell(column)))),
            None => Ok(()),
        }
    }

    /// The columns of a square table are states, and those of a tall one are inputs.
    fn name_signals(&self, name: &str, collector: &mut Collector) {
        let height = self.body.len();
        let width = self.columns.len();
        let labels: Vec<&str> =
            self.label_column.iter().flat_map(|&at| self.body.iter().map(move |row| row.cell(at))).collect();
        // A lone word above one column may as well be the matrix's name.
        let has_header = !self.header.is_empty() && (width > 1 || self.label_column.is_some());
        if has_header && (name == "B" || name == NAMELESS && height > width) {
            collector.name_inputs(&self.header);
        }
        if matches!(name, "A" | NAMELESS) {
            if has_header && height == width {
                collector.name_states(&self.header);
            } else if !labels.is_empty() && height >= width {
                collector.name_states(&labels);
            }
        }
    }
}

/// Whether these cells run 0, 1, 2, … or 1, 2, 3, ….
fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..=1).any(|start: usize| cells.clone().zip(start..).all(|(cell, count)| cell.parse() == Ok(count as f64)))
}

/// Recognises the header `0,1,2` of a data frame, and tells whether an index column goes with it.
fn counting_header(rows: &[Row]) -> Option<bool> {
    let (header, body) = rows.split_first().filter(|(header, _)| counts(header.filled()))?;
    let width = header.filled().count();
    let below = body.first()?.filled().count();
    let index = body.iter().filter_map(|row| row.filled().next());
    if below == width + 1 && (counts(index.clone()) || !index.clone().any(is_entry)) {
        return Some(true);
    }
    // Bare counts above numbers that all have a decimal mark are not of their kind.
    let is_bare = header.filled().all(|cell| cell.bytes().all(|byte| byte.is_ascii_digit()));
    let all_decimal = body.iter().flat_map(Row::filled).all(|cell| cell.contains(['.', ',', 'e']));
    // Unless they complete a square, as the `0,1` of a second-order plant does.
    (below == width
        && width > 1
        && rows.len() != width
        && header.filled().next() == Some("0")
        && is_bare
        && all_decimal)
        .then_some(false)
}
