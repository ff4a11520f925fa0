//! Octave's default `save` format: text, with a `# name:` and a `# type:` line before each variable.

use super::collector::Collector;
use super::found::ImportError;
use super::limits;
use super::matrix::{self, Matrix, SAVE_MODEL};
use super::number::{self, excerpt};
use super::text::field_name;

pub fn recognises(lines: &[&str]) -> bool {
    (0..lines.len()).any(|index| starts_variable(lines, index))
}

pub fn read(lines: &[&str], collector: &mut Collector) -> Result<(), ImportError> {
    let starts: Vec<usize> = (0..lines.len()).filter(|&index| starts_variable(lines, index)).collect();
    let ends = starts.iter().skip(1).copied().chain([lines.len()]);
    let mut sections =
        starts.iter().zip(ends).map(|(&start, end)| Section { line: start + 1, lines: &lines[start..end] });
    while let Some(section) = sections.next() {
        variable(&section, &mut sections, Some(""), 0, collector)?;
    }
    Ok(())
}

fn starts_variable(lines: &[&str], index: usize) -> bool {
    keyword(lines[index], "name").is_some() && lines.get(index + 1).is_some_and(|next| keyword(next, "type").is_some())
}

fn keyword<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    Some(line.trim_start().strip_prefix(['#', '%'])?.trim_start().strip_prefix(key)?.strip_prefix(':')?.trim())
}

/// The lines from one `# name:` to the next. A container's members follow it as sections of their own.
struct Section<'a> {
    line: usize,
    lines: &'a [&'a str],
}

/// Reads one variable with all its members. `parent` is `None` inside a container that is being passed over.
fn variable<'a>(
    section: &Section<'a>,
    following: &mut impl Iterator<Item = Section<'a>>,
    parent: Option<&str>,
    depth: usize,
    collector: &mut Collector,
) -> Result<(), ImportError> {
    if depth > limits::NESTING {
        return Err(section.error("structs are nested too deeply"));
    }
    let name = parent.map(|parent| field_name(parent, section.value("name").unwrap_or_default()));
    let kind = section.value("type").unwrap_or_default().trim_start_matches("global ");
    let (members, skipped) = match kind {
        "scalar struct" => (section.size("length")?, None),
        "struct" => (section.size("length")?, Some("it is a struct array".into())),
        "class" => (section.size("length")?, Some(format!("it is an object. {SAVE_MODEL}"))),
        "cell" => (section.cell_count()?, Some("it is a cell array".into())),
        // An anonymous function is followed by the variables it captured.
        "function handle" => (section.size("length").unwrap_or(0), Some(matrix::NOT_NUMERIC.into())),
        _ => {
            let Some(name) = name else { return Ok(()) };
            let matrix = section.matrix(kind).unwrap_or_else(|damage| Err(damage.to_string()));
            return collector.add_or_skip(&name, matrix);
        }
    };
    if let (Some(name), Some(reason)) = (&name, &skipped) {
        collector.skip(name, reason);
    }
    for _ in 0..members {
        let member = following.next().ok_or_else(|| section.error("the file ends before its last member"))?;
        variable(&member, following, name.as_deref().filter(|_| skipped.is_none()), depth + 1, collector)?;
    }
    Ok(())
}

impl Section<'_> {
    fn value(&self, key: &str) -> Option<&str> {
        self.lines.iter().find_map(|line| keyword(line, key))
    }

    fn size(&self, key: &str) -> Result<usize, ImportError> {
        self.value(key).and_then(|size| size.parse().ok()).ok_or_else(|| self.error(&format!("`# {key}:` is missing")))
    }

    fn error(&self, cause: &str) -> ImportError {
        ImportError::at(self.line, format!("in {}, {cause}", excerpt(self.value("name").unwrap_or_default())))
    }

    fn numbers(&self) -> Result<Vec<f64>, ImportError> {
        let data = self.lines.iter().filter(|line| !line.trim_start().starts_with(['#', '%']));
        let words = data.flat_map(|line| line.split_whitespace()).take(3 * limits::ENTRIES + 1);
        let read = |word| number::parse(word).or((word == "NA").then_some(f64::NAN));
        words.map(|word| read(word).ok_or_else(|| self.error(&number::not_a_number(word)))).collect()
    }

    fn cell_count(&self) -> Result<usize, ImportError> {
        match self.value("ndims") {
            Some(_) => Ok(self.numbers()?.iter().product::<f64>() as usize),
            None => Ok(self.size("rows")?.saturating_mul(self.size("columns")?)),
        }
    }

    /// The outer error is damage to the variable; the inner one says that it is of a kind that is not read.
    fn matrix(&self, kind: &str) -> Result<Result<Matrix, String>, ImportError> {
        if kind.contains("complex") {
            return Ok(Err(matrix::COMPLEX.into()));
        }
        if kind.ends_with("string") {
            return Ok(Err(matrix::NOT_NUMERIC.into()));
        }
        if kind.starts_with("permutation") || !(kind.ends_with("matrix") || kind.ends_with("scalar") || kind == "bool")
        {
            return Ok(Err(format!("its type, {}, is not read; save it as full(double(…))", excerpt(kind))));
        }
        let numbers = self.numbers()?;
        let by_column = self.value("ndims").is_some();
        let (rows, columns, data) = match (self.value("ndims"), numbers.as_slice()) {
            (Some("2"), [rows, columns, data @ ..]) => (*rows as usize, *columns as usize, data),
            (Some(_), _) => return Ok(Err(matrix::TOO_MANY_DIMENSIONS.into())),
            (None, data) if kind.ends_with("matrix") => (self.size("rows")?, self.size("columns")?, data),
            (None, data) => (1, 1, data),
        };
        let entries = limits::entries(rows, columns).map_err(|cause| self.error(&cause))?;
        let sparse = kind.contains("sparse");
        let diagonal = kind.contains("diagonal");
        let expected = if sparse {
            self.size("nnz")?.saturating_mul(3)
        } else if diagonal {
            rows.min(columns)
        } else {
            entries
        };
        if data.len() != expected {
            return Err(self.error(&format!("{expected} numbers are declared but {} are given", data.len())));
        }
        Ok(Ok(if sparse {
            self.scatter(rows, columns, data)?
        } else if diagonal {
            Matrix::from_partial_diagonal(rows, columns, data)
        } else if by_column {
            Matrix::from_column_slice(rows, columns, data)
        } else {
            Matrix::from_row_slice(rows, columns, data)
        }))
    }

    fn scatter(&self, rows: usize, columns: usize, triplets: &[f64]) -> Result<Matrix, ImportError> {
        let mut matrix = Matrix::zeros(rows, columns);
        for &[row, column, value] in triplets.as_chunks().0 {
            let place = ((row as usize).wrapping_sub(1), (column as usize).wrapping_sub(1));
            *matrix.get_mut(place).ok_or_else(|| self.error("an entry lies outside the matrix"))? = value;
        }
        Ok(matrix)
    }
}
