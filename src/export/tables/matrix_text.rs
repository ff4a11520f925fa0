//! A matrix as text for another tool, with every digit.

use crate::control::Matrix;
use crate::notation::exact;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixFormat {
    Tabs,
    Matlab,
    NumPy,
    Latex,
}

impl MatrixFormat {
    pub const ALL: [Self; 4] = [Self::Matlab, Self::NumPy, Self::Latex, Self::Tabs];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tabs => "tab-separated text",
            Self::Matlab => "MATLAB",
            Self::NumPy => "NumPy",
            Self::Latex => "LaTeX",
        }
    }

    pub fn write(self, matrix: &Matrix) -> String {
        let entry = |value: &f64| match (self, exact(*value).split_once('e')) {
            (Self::Latex, Some((figures, exponent))) => format!(r"{figures}\times 10^{{{exponent}}}"),
            _ => exact(*value),
        };
        let (open, between_entries, between_rows, close) = match self {
            Self::Tabs => ("", "\t", "\n", ""),
            Self::Matlab => ("[", ", ", ";\n ", "]"),
            Self::NumPy => ("np.array([[", ", ", "],\n          [", "]])"),
            Self::Latex => ("\\begin{bmatrix}\n", " & ", " \\\\\n", "\n\\end{bmatrix}"),
        };
        let rows: Vec<_> =
            matrix.row_iter().map(|row| row.iter().map(entry).collect::<Vec<_>>().join(between_entries)).collect();
        format!("{open}{}{close}", rows.join(between_rows))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_copied_pastes_back_exactly() {
        let rows = [[0.1 + 0.2, -1.25e-9], [3.0, 1e22]];
        for format in MatrixFormat::ALL {
            let text = format.write(&crate::control::from_rows(&rows));
            assert_eq!(crate::import::read_text(&text).unwrap().matrices[0].rows, rows, "{text}");
        }
    }
}
