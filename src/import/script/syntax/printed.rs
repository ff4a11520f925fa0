//! Matrices as MATLAB, Octave and Julia display them: rows under a heading, perhaps scaled, labelled, or split into
//! groups of columns.

use crate::import::found::ImportError;
use crate::import::matrix::{self, Matrix};
use crate::import::number::{self, Digits};
use crate::import::{limits, text};

/// Julia's structural zero.
const ZERO_DOT: &str = "⋅";
const SPARSE: &str = "it is shown as sparse; print full(A)";

/// One displayed matrix.
pub struct Display<'a> {
    pub name: Option<&'a str>,
    /// The matrix, or the reason to skip it.
    pub matrix: Result<Matrix, String>,
    pub rounded: bool,
    /// Whether a name or a size stands above the rows.
    pub has_heading: bool,
    /// Only the matrices of a model have labels.
    pub column_labels: Vec<&'a str>,
    /// The index of the first line after it.
    pub end: usize,
}

/// Whether this line occurs only in a display, and never in a table.
pub fn is_marker(line: &str) -> bool {
    julia_shape(line).is_some() || column_range(line).is_some() || scale(line).is_some()
}

/// The display that starts at this line, if there is one.
pub fn read<'a>(lines: &[&'a str], start: usize) -> Result<Option<Display<'a>>, ImportError> {
    let first = lines[start].trim();
    let (name, shape, body) = if let Some((name, shape)) = heading(first) {
        (Some(name), shape, start + 1)
    } else if is_marker(first) || is_row(first) && !first.contains(['*', '(', ';', '^']) {
        (None, None, start)
    } else {
        return Ok(None);
    };
    let mut reader = Reader { lines, at: body, shape, ..Reader::default() };
    let power = reader.preamble();
    let mut column_labels = Vec::new();
    if name.is_some() && reader.labelled_header().is_some() {
        column_labels = reader.labelled_groups()?;
    } else {
        reader.groups()?;
    }
    let refuse =
        |cause: &str| ImportError::at(start + 1, name.map_or(cause.into(), |name| format!("in {name}, {cause}")));
    if reader.rows.is_empty() {
        return if name.is_some() { Ok(None) } else { Err(refuse("no rows follow this heading")) };
    }
    let mut matrix = match reader.unread_because {
        Some(reason) => Err(reason),
        None => matrix::from_rows(&reader.rows),
    };
    if let (Ok(shown), Some((rows, columns))) = (&matrix, reader.shape)
        && shown.shape() != (rows, columns)
    {
        let (found_rows, found_columns) = shown.shape();
        matrix = Err(format!("the heading says {rows}×{columns}, but {found_rows}×{found_columns} are shown"));
    }
    let matrix = matrix.map(|matrix| matrix.map(|entry| number::shift_decimal(entry, power)));
    Ok(Some(Display {
        name,
        matrix,
        has_heading: name.is_some() || reader.shape.is_some(),
        rounded: reader.digits.are_short_display(),
        column_labels,
        end: reader.at,
    }))
}

type Shape = (usize, usize);

/// `A =`, or the Live Editor's `A = 3×3`.
fn heading(line: &str) -> Option<(&str, Option<Shape>)> {
    let (name, rest) = line.split_once('=')?;
    let size = rest.split_whitespace().next().and_then(shape);
    (text::is_name(name.trim()) && (rest.is_empty() || size.is_some())).then_some((name.trim(), size))
}

fn shape(word: &str) -> Option<Shape> {
    let (rows, columns) = word.split_once(['×', 'x'])?;
    Some((rows.parse().ok()?, columns.parse().ok()?))
}

/// `3×3 Matrix{Float64}:` or `3-element Vector{Float64}:`.
fn julia_shape(line: &str) -> Option<Shape> {
    let size = line.strip_suffix(':').filter(|line| line.contains(['{', '(']))?.split(' ').next()?;
    shape(size).or_else(|| Some((size.strip_suffix("-element")?.parse().ok()?, 1)))
}

/// `Columns 8 through 14`, `Columns 8 and 9:` or `Column 15`.
fn column_range(line: &str) -> Option<(usize, usize)> {
    let words: Vec<&str> = line.strip_prefix("Column")?.trim_end_matches(':').split_whitespace().take(5).collect();
    match words[..] {
        ["s", first, "through" | "and", last] => Some((first.parse().ok()?, last.parse().ok()?)),
        [only] if line.starts_with("Column ") => only.parse().ok().map(|only| (only, only)),
        _ => None,
    }
}

/// The power in `1.0e+03 *`, or in the Live Editor's `10³ ×`, whose superscript a copy flattens to `103 ×`.
fn scale(line: &str) -> Option<i32> {
    if let Some(power) = line.strip_suffix('×').and_then(|factor| factor.trim().strip_prefix("10")) {
        let lowered = |c: char| {
            let mut pairs = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars());
            pairs.find(|(raised, _)| *raised == c).map_or(c, |(_, plain)| plain)
        };
        let power: String = power.trim_start_matches('^').chars().map(lowered).collect();
        return power.trim().parse().ok();
    }
    let (mantissa, power) = line.strip_suffix('*')?.trim().split_once(['e', 'E'])?;
    power.parse().ok().filter(|_| mantissa.parse() == Ok(1.0))
}

fn is_row(line: &str) -> bool {
    let starts_row =
        |word| number::looks_numeric(word) || number::is_elision(word) || [ZERO_DOT, "*", "NA"].contains(&word);
    !line.contains(['=', '[']) && line.split_whitespace().next().is_some_and(starts_row)
}

/// Splits at runs of spaces, so that a label may hold a single one.
fn columns(line: &str) -> Vec<&str> {
    line.split('\t')
        .flat_map(|part| part.split("  "))
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .take(limits::ENTRIES)
        .collect()
}

#[derive(Default)]
struct Reader<'a, 'b> {
    lines: &'b [&'a str],
    at: usize,
    shape: Option<Shape>,
    rows: Vec<Vec<f64>>,
    entries: usize,
    digits: Digits,
    unread_because: Option<String>,
}

impl<'a> Reader<'a, '_> {
    fn line(&self) -> &'a str {
        self.lines.get(self.at).map_or("", |line| line.trim())
    }

    fn skip_blanks(&mut self) {
        while self.at < self.lines.len() && self.line().is_empty() {
            self.at += 1;
        }
    }

    fn error(&self, cause: impl Into<String>) -> ImportError {
        ImportError::at(self.at + 1, cause)
    }

    /// Passes the lines between the name and the rows, and returns the power of ten that scales the entries.
    fn preamble(&mut self) -> i32 {
        let mut power = None;
        for _ in 0..3 {
            self.skip_blanks();
            let line = self.line();
            let matlab_class = line.ends_with(" matrix") || line.ends_with(" vector") || line.ends_with(" array");
            if let Some(size) = julia_shape(line).or_else(|| shape(line.split(' ').next().filter(|_| matlab_class)?)) {
                self.shape = Some(size);
            } else if power.is_none() && scale(line).is_some() {
                power = scale(line);
            } else if line.starts_with("Compressed Column Sparse") {
                self.unread_because = Some(SPARSE.into());
            } else if !matches!(line, "Diagonal Matrix" | "Permutation Matrix") {
                break;
            }
            self.at += 1;
        }
        self.skip_blanks();
        power.unwrap_or(0)
    }

    fn groups(&mut self) -> Result<(), ImportError> {
        let mut width = 0;
        loop {
            let range = column_range(self.line());
            if let Some((first, _)) = range {
                if first != width + 1 {
                    return Err(self.error(format!("column {} should come next, not column {first}", width + 1)));
                }
                self.at += 1;
                self.skip_blanks();
            } else if width > 0 {
                return Ok(());
            }
            let mut group: Vec<Vec<f64>> = Vec::new();
            while is_row(self.line()) {
                let row = self.entries(self.line().trim_end_matches([',', ';']).split_whitespace())?;
                let declared = range.map(|(first, last)| last.saturating_sub(first) + 1);
                let expected = declared.or(group.first().map(Vec::len)).unwrap_or(row.len());
                if row.len() != expected && self.unread_because.is_none() {
                    let line = self.at + 1;
                    self.unread_because = Some(format!(
                        "the rows differ in length: line {line} has {} entries, not {expected}",
                        row.len()
                    ));
                }
                group.push(row);
                self.at += 1;
            }
            self.check_no_damaged_row(&group)?;
            let Some((_, last)) = range else { return self.append(group) };
            if group.is_empty() {
                return Err(self.error("the rows of these columns are missing"));
            }
            self.append(group)?;
            width = last.clamp(1, limits::ENTRIES);
            self.skip_blanks();
        }
    }

    /// A row whose first entry is mistyped must not pass for the text after the matrix.
    fn check_no_damaged_row(&self, above: &[Vec<f64>]) -> Result<(), ImportError> {
        let mut words = self.line().split_whitespace();
        let (Some(first), Some(row)) = (words.next(), above.last()) else { return Ok(()) };
        let is_row_like = row.len() > 1 && words.clone().count() + 1 == row.len() && words.all(number::looks_numeric);
        if is_row_like && !is_marker(self.line()) {
            return Err(self.error(number::not_a_number(first)));
        }
        Ok(())
    }

    /// The labels on this line, if a labelled row follows it.
    fn labelled_header(&self) -> Option<Vec<&'a str>> {
        let header = self.line();
        let next = self.lines.get(self.at + 1)?.trim();
        if header.is_empty()
            || is_row(header)
            || is_marker(header)
            || header.contains(['=', ':'])
            || next.contains(['=', ':'])
        {
            return None;
        }
        let splittings: [fn(&str) -> Vec<&str>; 2] =
            [columns, |line| line.split_whitespace().take(limits::ENTRIES).collect()];
        let mut fitting = splittings.iter().map(|split| (split(header), split(next)));
        let fits = |(labels, row): &(Vec<&str>, Vec<&str>)| {
            row.len() == labels.len() + 1 && !is_row(row[0]) && row[1..].iter().all(|entry| is_row(entry))
        };
        fitting.find(fits).map(|(labels, _)| labels)
    }

    /// A wide model repeats its row labels under each further header.
    fn labelled_groups(&mut self) -> Result<Vec<&'a str>, ImportError> {
        let mut all_labels = Vec::new();
        while let Some(labels) = self.labelled_header() {
            self.at += 1;
            let mut group = Vec::new();
            while !self.line().is_empty() && !self.line().contains(['=', ':']) && !self.line().ends_with("model.") {
                let mut cells = columns(self.line());
                if cells.len() == 1 {
                    cells = self.line().split_whitespace().take(limits::ENTRIES).collect();
                }
                let row = self.entries(cells.into_iter().skip(1).flat_map(str::split_whitespace))?;
                if row.len() != labels.len() && self.unread_because.is_none() {
                    return Err(self.error(format!(
                        "this row has {} entries under {} labels",
                        row.len(),
                        labels.len()
                    )));
                }
                group.push(row);
                self.at += 1;
            }
            if group.is_empty() {
                break;
            }
            self.append(group)?;
            all_labels.extend(labels);
            self.skip_blanks();
        }
        Ok(all_labels)
    }

    fn entries(&mut self, words: impl Iterator<Item = &'a str>) -> Result<Vec<f64>, ImportError> {
        let mut row = Vec::new();
        let mut unreadable = None;
        for word in words {
            self.entries += 1;
            if self.entries > limits::ENTRIES {
                return Err(limits::too_many(limits::ENTRIES, "entries in one matrix"));
            }
            self.digits.note(word);
            match number::parse(word.trim_end_matches(',')) {
                Some(value) => row.push(value),
                None if word == ZERO_DOT => row.push(0.0),
                None if number::is_elision(word) => self.unread_because = Some(matrix::ELIDED.into()),
                None if number::is_imaginary(word) => self.unread_because = Some(matrix::COMPLEX.into()),
                None if word.starts_with('(') => self.unread_because = Some(SPARSE.into()),
                None => unreadable = unreadable.or(Some(word)),
            }
        }
        if let (Some(word), None) = (unreadable, &self.unread_because) {
            self.unread_because = Some(number::not_a_number(word));
        }
        Ok(row)
    }

    /// Puts a group of columns to the right of those already read.
    fn append(&mut self, group: Vec<Vec<f64>>) -> Result<(), ImportError> {
        if self.rows.is_empty() {
            self.rows = group;
        } else if group.len() == self.rows.len() {
            for (row, more) in self.rows.iter_mut().zip(group) {
                row.extend(more);
            }
        } else {
            let cause = format!("these columns have {} rows, and the first had {}", group.len(), self.rows.len());
            return Err(ImportError::at(self.at, cause));
        }
        Ok(())
    }
}
