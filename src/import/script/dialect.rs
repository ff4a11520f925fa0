//! Which language a text is in. It matters: `[[1, 2], [3, 4]]` is one row in MATLAB, and `[1, 2]` a column in Julia.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    /// With Octave's extensions.
    Matlab,
    Python,
    Julia,
}

impl Dialect {
    /// Sure signs in the code come first, then the file's extension, then weaker signs.
    pub fn of(lines: &[&str], extension: &str) -> Self {
        let code = || lines.iter().map(|line| line.split(['#', '%']).next().unwrap_or_default().trim());
        let starts = |signs: &[&str]| code().any(|line| signs.iter().any(|sign| line.starts_with(sign)));
        let contains = |signs: &[&str]| code().any(|line| signs.iter().any(|sign| line.contains(sign)));
        let compact: String = code().flat_map(str::chars).filter(|&c| c != ' ').collect();

        if starts(&["julia>"]) || contains(&["{Float", "{Int", ";;]", "using LinearAlgebra", "using ControlSystems"]) {
            Self::Julia
        } else if starts(&[
            ">>>",
            "In [",
            "import numpy",
            "import control",
            "from numpy",
            "from scipy",
            "from control",
            "<StateSpace",
        ]) {
            Self::Python
        } else if extension == "jl" {
            Self::Julia
        } else if extension == "py" || contains(&["np.array(", "numpy.", "StateSpace("]) {
            Self::Python
        } else if extension == "m"
            || starts(&[">>"])
            || lines.iter().any(|line| line.trim_start().starts_with('%'))
            || has_row_separator(&compact)
        {
            Self::Matlab
        } else if contains(&["np.", "array(", "math.", "**"])
            || starts(&["import ", "def ", "{"])
            || compact.contains("[[")
        {
            Self::Python
        } else {
            Self::Matlab
        }
    }
}

/// Whether a semicolon stands inside square brackets.
fn has_row_separator(code: &str) -> bool {
    let mut depth = 0_usize;
    code.bytes().any(|byte| {
        depth = if byte == b']' { depth.saturating_sub(1) } else { depth + usize::from(byte == b'[') };
        byte == b';' && depth > 0
    })
}
