//! Which language a text is in. It matters: `[[1, 2], [3, 4]]` is one row in MATLAB, and `[1, 2]` a column in Julia.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    /// With Octave's extensions.
    Matlab,
    Python,
    Julia,
}

/// The language of a text, and how sure that is.
pub struct Language {
    pub dialect: Dialect,
    /// Another language that fits the text as well.
    pub rival: Option<Dialect>,
    /// Whether it is surely a program, so that `[1 -2]` is no array that NumPy printed.
    pub is_program: bool,
}

impl Dialect {
    pub fn name(self) -> &'static str {
        match self {
            Self::Matlab => "MATLAB",
            Self::Python => "Python",
            Self::Julia => "Julia",
        }
    }
}

impl Language {
    /// The extension decides, and then the code outside strings and comments.
    pub fn of(lines: &[&str], extension: &str) -> Self {
        let program = |dialect| Self { dialect, rival: None, is_program: true };
        match extension {
            "m" => program(Dialect::Matlab),
            "py" => program(Dialect::Python),
            "jl" => program(Dialect::Julia),
            _ => Self::by_content(lines),
        }
    }

    fn by_content(lines: &[&str]) -> Self {
        let code = bare_code(lines);
        let starts = |signs: &[&str]| code.lines().any(|line| signs.iter().any(|sign| line.starts_with(sign)));
        let has = |signs: &[&str]| signs.iter().any(|sign| has_word(&code, sign));
        let is_session = starts(&[">>", "In [", "julia>", "<StateSpace"]);
        let sure = |dialect, is_program| Self { dialect, rival: None, is_program };

        if starts(&["julia>", "using "]) || code.contains("{Float") || code.contains("{Int") || code.contains(";;]") {
            sure(Dialect::Julia, false)
        } else if starts(&["import numpy", "import control", "import scipy", "import math", "def "])
            || code.lines().any(|line| line.starts_with("from ") && line.contains(" import "))
        {
            sure(Dialect::Python, !is_session)
        } else if starts(&[">>>", "In [", "<StateSpace"]) || has(&["np.array(", "numpy.", "StateSpace("]) {
            sure(Dialect::Python, false)
        } else if starts(&[">>", "%", "octave:", "function "]) || has_row_separator(&code) {
            sure(Dialect::Matlab, false)
        } else if has(&["np.", "array(", "math."]) || starts(&["import ", "{"]) {
            sure(Dialect::Python, false)
        } else if code.replace([' ', '\n'], "").contains("[[") {
            Self { dialect: Dialect::Python, rival: Some(Dialect::Matlab), is_program: false }
        } else {
            Self { dialect: Dialect::Matlab, rival: Some(Dialect::Python), is_program: false }
        }
    }
}

/// The trimmed lines without their strings and comments, in any of the languages. A line that is a `%` comment keeps
/// that sign.
fn bare_code(lines: &[&str]) -> String {
    let mut code = String::new();
    let mut block_end: Option<&str> = None;
    for line in lines.iter().map(|line| line.trim()) {
        if let Some(end) = block_end {
            block_end = Some(end).filter(|end| !line.contains(end));
            continue;
        }
        let blocks = [("%{", "%}"), ("#=", "=#"), ("\"\"\"", "\"\"\""), ("'''", "'''")];
        let opens = |(start, end): &(&str, &str)| line.strip_prefix(start).is_some_and(|rest| !rest.contains(end));
        block_end = blocks.into_iter().find(opens).map(|(_, end)| end);
        let mut open_quote = None;
        let mut previous = ' ';
        for next in line.chars() {
            let transposes = previous.is_alphanumeric() || ")]}.'_".contains(previous);
            match (open_quote, next) {
                (Some(quote), _) => open_quote = Some(quote).filter(|quote| *quote != next),
                (None, '#' | '%') => break,
                (None, '"') => open_quote = Some(next),
                (None, '\'') if !transposes => open_quote = Some(next),
                (None, _) => code.push(next),
            }
            previous = if open_quote.is_none() && next == '\'' && !transposes { ' ' } else { next };
        }
        if line.starts_with('%') {
            code.push('%');
        }
        code.push('\n');
    }
    code
}

/// Whether `start` occurs other than as the end of a longer name.
fn has_word(code: &str, start: &str) -> bool {
    code.match_indices(start).any(|(at, _)| !code[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_'))
}

/// Whether a semicolon stands inside square brackets.
fn has_row_separator(code: &str) -> bool {
    let mut depth = 0_usize;
    for byte in code.bytes() {
        match byte {
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            b';' if depth > 0 => return true,
            _ => {}
        }
    }
    false
}
