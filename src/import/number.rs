//! Numbers as programs print them, and how many digits they were given.

/// Reads `-1.5e-3`, Fortran's `1.5D-3`, the fraction `1/3`, `NaN` and `Inf`.
pub fn parse(text: &str) -> Option<f64> {
    let decimal = |text: &str| {
        let fortran = || text.contains(['d', 'D']).then(|| text.replace(['d', 'D'], "e").parse().ok())?;
        text.parse::<f64>().ok().or_else(fortran)
    };
    match text.split_once('/') {
        Some((numerator, denominator)) => Some(decimal(numerator)? / decimal(denominator)?),
        None => decimal(text),
    }
}

/// Whether a word was meant as a number, even if it cannot be read as one.
pub fn looks_numeric(word: &str) -> bool {
    let unsigned = word.trim_start_matches(['+', '-', '(']);
    unsigned.trim_start_matches(['.', ',']).starts_with(|c: char| c.is_ascii_digit()) || unsigned.parse::<f64>().is_ok()
}

pub fn is_elision(word: &str) -> bool {
    word == ".." || word.contains("...") || word.contains(['…', '⋯', '⋮', '⋱'])
}

pub fn is_imaginary(word: &str) -> bool {
    let word = word.trim_end_matches(')');
    let digits = word.strip_suffix("im").or_else(|| word.strip_suffix(['i', 'j']));
    looks_numeric(word) && digits.is_some_and(|digits| digits.ends_with(|c: char| c.is_ascii_digit() || c == '.'))
}

/// Multiplies by a power of ten in decimal, so that 0.0043 × 10³ is exactly the double nearest to 4.3.
pub fn shift_decimal(value: f64, power: i32) -> f64 {
    if power == 0 { value } else { format!("{value}e{power}").parse().unwrap_or(value) }
}

/// The start of a piece of input, short enough for a message.
pub fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(60).is_some() {
        shown.push('…');
    }
    shown
}

pub fn not_a_number(word: &str) -> String {
    format!("`{}` is not a number", excerpt(word))
}

/// The most digits with which any entry of a matrix was written.
#[derive(Clone, Copy, Default)]
pub struct Digits {
    decimals: usize,
    significant: usize,
}

impl Digits {
    pub fn note(&mut self, number: &str) {
        let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
        if let Some((_, fraction)) = mantissa.split_once('.') {
            self.decimals = self.decimals.max(fraction.bytes().take_while(u8::is_ascii_digit).count());
            let significant = mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count();
            self.significant = self.significant.max(significant);
        }
    }

    /// Whether the entries look like `format short`. A typed 0.0001 alone does not.
    pub fn are_four_decimals(self) -> bool {
        self.decimals == 4 && self.significant >= 3
    }

    /// The same for text known to be a program's display, which may also round to four or five significant digits.
    pub fn are_short_display(self) -> bool {
        self.decimals == 4 && self.significant <= 7 || (4..=6).contains(&self.significant)
    }
}
