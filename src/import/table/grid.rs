//! Finds a table's delimiter and splits it into cells.

use super::decimal_mark::DecimalMark;
use super::row::{Row, is_entry};
use crate::import::collector::Collector;
use crate::import::found::ImportError;
use crate::import::limits;
use crate::import::number::{self, excerpt};

/// In order of preference: a comma beside a tab or a semicolon is a decimal mark. A space stands for any run of blanks.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
const SAMPLED_LINES: usize = 64;
/// More than the cells, since aligned columns leave an empty piece for every blank.
const SAMPLED_PIECES: usize = 512;
const SAMPLED_CELLS: usize = 64;

/// Whether a trimmed line is neither a comment, a rule, nor Excel's `sep=;`.
pub fn is_content(line: &str) -> bool {
    let first_cell = line.split([',', ';', '\t']).next().unwrap_or_default();
    let is_comment = line.starts_with(['#', '%']) && !is_entry(first_cell) || line.starts_with("//");
    let is_rule = line.contains("--") && line.chars().all(|c| "-|:+ ".contains(c));
    !is_comment && !is_rule && !line.trim_start_matches('"').starts_with("sep=")
}

pub fn has_numeric_row(lines: &[&str]) -> bool {
    DELIMITERS.iter().any(|&delimiter| score(lines, delimiter) > 0)
}

/// The rows, and the delimiter that gave them.
pub fn split(lines: &[&str], extension: &str, collector: &mut Collector) -> Result<(Vec<Row>, u8), ImportError> {
    let lines: Vec<&str> = lines.iter().map(|line| line.trim_end().trim_end_matches(';')).collect();
    let lines = lines.as_slice();
    // Of equal scores the last one wins, hence the reversal. Blanks also split titles, so they count for half.
    let weighted = |&delimiter: &u8| score(lines, delimiter) * if delimiter == b' ' { 1 } else { 2 };
    let best = DELIMITERS.into_iter().rev().max_by_key(weighted).unwrap_or(b' ');
    let delimiter = if best == b',' && commas_are_decimal(lines, extension, collector)? { b';' } else { best };
    let text: String = lines.iter().flat_map(|line| [if is_content(line.trim()) { line } else { "" }, "\n"]).collect();
    let cells = match delimiter {
        b' ' => text.split_whitespace().count(),
        _ => text.lines().filter(|line| !line.is_empty()).map(|line| line.split(char::from(delimiter)).count()).sum(),
    };
    if cells > limits::PIECES {
        return Err(limits::too_many(limits::PIECES, "cells"));
    }
    let mut rows: Vec<Row> = Vec::new();
    let mut push = |line: usize, cells: &mut dyn Iterator<Item = &str>| {
        let mut cells: Vec<String> = cells.map(|cell| unquoted(cell).into()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if !cells.is_empty() {
            rows.push(Row { line, cells, follows_gap: rows.last().is_some_and(|above| above.line + 1 < line) });
        }
    };
    if delimiter == b' ' {
        for (content, line) in text.lines().zip(1..) {
            push(line, &mut content.split_whitespace());
        }
    } else {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        while reader.read_record(&mut record).map_err(|error| ImportError::new(error.to_string()))? {
            push(reader.position().line() as usize - 1, &mut record.iter());
        }
    }
    // Text saved with two line ends after every row has no gaps that mean anything.
    if rows.len() > 2 && rows[1..].iter().all(|row| row.follows_gap) {
        for row in &mut rows {
            row.follows_gap = false;
        }
    }
    Ok((rows, delimiter))
}

/// A spreadsheet marks a number kept as text with a leading apostrophe.
fn unquoted(cell: &str) -> &str {
    cell.trim().trim_matches(['"', '\'']).trim()
}

fn sample<'a>(lines: &[&'a str]) -> impl Iterator<Item = &'a str> {
    lines
        .iter()
        .map(|line| line.trim().trim_end_matches(';'))
        .filter(|line| !line.is_empty() && is_content(line))
        .take(SAMPLED_LINES)
}

/// How many lines this delimiter turns into numbers, perhaps after a label.
fn score(lines: &[&str], delimiter: u8) -> usize {
    let is_numeric = |line: &&str| {
        // Without a decimal comma in sight, `1 200; 3 400` is more likely two rows than two numbers.
        let blanks_may_group = delimiter == b'\t' || delimiter == b';' && line.contains(',');
        let is_number = |cell: &str| {
            let cell =
                if blanks_may_group && cell.contains(' ') { DecimalMark::Comma.plain(cell) } else { cell.into() };
            is_entry(&cell) && !cell.contains([' ', '\t', ';', '|', '*', '^'])
        };
        let mut quoted = false;
        let separates = |c: char| {
            quoted ^= c == '"';
            !quoted && (c == char::from(delimiter) || delimiter == b' ' && c == '\t')
        };
        let cells: Vec<&str> = line.split(separates).take(SAMPLED_PIECES).map(unquoted).collect();
        let is_split = cells.len() > 1 || delimiter == b' ';
        let cells: Vec<&str> = cells.into_iter().filter(|cell| !cell.is_empty()).take(SAMPLED_CELLS).collect();
        let has_label = cells.len() > 1 && !is_entry(cells[0]);
        let entries = &cells[usize::from(has_label)..];
        // Unsplit, "1,2,3" or "1," would pass for one number.
        let hides_commas =
            delimiter == b' ' && entries.iter().any(|cell| cell.ends_with(',') || cell.matches(',').count() > 1);
        let numbers = entries.iter().filter(|cell| is_number(cell)).count();
        let others_are_words = entries.iter().all(|cell| is_number(cell) || !number::looks_numeric(cell));
        is_split && !hides_commas && others_are_words && 2 * numbers > entries.len()
    };
    sample(lines).filter(is_numeric).count()
}

/// Decides between two columns of integers and one column with decimal commas, where both would fit.
fn commas_are_decimal(lines: &[&str], extension: &str, collector: &mut Collector) -> Result<bool, ImportError> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let mut first_pair = None;
    let mut is_proved_decimal = false;
    for (line, number) in lines.iter().map(|line| line.trim()).zip(1..).filter(|(line, _)| is_content(line)) {
        let Some((whole, fraction)) = line.split_once(',') else { continue };
        let fraction = fraction.split(['e', 'E']).next().unwrap_or_default();
        if !is_digits(whole.trim_start_matches(['-', '+'])) || !is_digits(fraction) {
            return Ok(false);
        }
        first_pair = first_pair.or(Some((number, line)));
        is_proved_decimal |= whole == "-0" || fraction.len() > 1 && fraction.starts_with('0');
    }
    let Some((number, line)) = first_pair else { return Ok(false) };
    if is_proved_decimal {
        return Ok(true);
    }
    let doubt = format!("`{}` may be two integers or one number with a decimal comma", excerpt(line));
    if extension != "csv" {
        return Err(ImportError::at(number, format!("{doubt}; use a decimal point, or a space between columns")));
    }
    collector.warn(format!("Line {number}: {doubt}; it was read as two columns."));
    Ok(false)
}
