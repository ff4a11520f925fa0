//! Whether a table writes 1,234.5 or 1.234,5.

use std::borrow::Cow;

use super::row::{Row, is_data, is_entry};
use crate::import::collector::Collector;
use crate::import::found::ImportError;
use crate::import::number::excerpt;

#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The mark that the cells prove. A table in which every comma could also group thousands is refused.
    pub fn of(rows: &[Row], delimiter: u8, collector: &mut Collector) -> Result<Self, ImportError> {
        let data = rows.iter().filter(|row| is_data(row));
        let cells = data.flat_map(|row| row.filled().map(|cell| (row.line, cell))).filter(|(_, cell)| is_entry(cell));
        let proof = |mark: Self| {
            let proves = |cell: &str| cell.contains(mark.symbol()) && !mark.other().is_grouped(cell);
            cells.clone().find(|(_, cell)| proves(cell) && !cell.contains(".."))
        };
        let mark = match (proof(Self::Point), proof(Self::Comma)) {
            (Some((_, point)), Some((line, comma))) => {
                let cause = format!("`{}` and `{}` use different decimal marks", excerpt(point), excerpt(comma));
                return Err(ImportError::at(line, cause));
            }
            (Some(_), None) => Self::Point,
            (None, Some(_)) => Self::Comma,
            (None, None) => match cells.clone().find(|(_, cell)| cell.contains(',')) {
                None => Self::Point,
                Some((_, cell)) if cell.matches(',').count() > 1 => Self::Point,
                // Only where the comma is the decimal mark are columns separated by semicolons.
                Some(_) if delimiter == b';' => Self::Comma,
                Some((line, cell)) => {
                    let cause =
                        format!("the comma in `{}` may mark decimals or thousands; use a decimal point", excerpt(cell));
                    return Err(ImportError::at(line, cause));
                }
            },
        };
        if let Some((line, cell)) =
            cells.clone().find(|(_, cell)| mark.is_grouped(cell) && !cell.contains(mark.symbol()))
        {
            collector.warn(format!("Line {line}: `{}` was read as {}.", excerpt(cell), excerpt(&mark.plain(cell))));
        }
        Ok(mark)
    }

    /// The cell with a decimal point and no grouping.
    pub fn plain(self, cell: &str) -> Cow<'_, str> {
        let separator =
            [self.other().symbol(), ' ', '\''].into_iter().find(|&separator| self.groups_with(cell, separator));
        let cell = separator.map_or(Cow::Borrowed(cell), |separator| cell.replace(separator, "").into());
        if self == Self::Comma { cell.replace(',', ".").into() } else { cell }
    }

    fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// Whether, under this mark, the other one groups the cell's thousands.
    fn is_grouped(self, cell: &str) -> bool {
        self.groups_with(cell, self.other().symbol())
    }

    fn groups_with(self, cell: &str, separator: char) -> bool {
        let whole = cell.trim_start_matches(['-', '+']).split(self.symbol()).next().unwrap_or_default();
        let Some((first, rest)) = whole.split_once(separator) else { return false };
        let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        (1..=3).contains(&first.len())
            && is_digits(first)
            && !first.starts_with('0')
            && rest.split(separator).all(|group| group.len() == 3 && is_digits(group))
    }
}
