//! Numbers as people read them. Every layer words its messages with these, so a figure looks the same everywhere.
//!
//! There is one rule. From 0.001 up to 99 999 a number is written out, and outside that with "× 10ⁿ". A count, or another
//! integer that is exact, is always written out. Five digits or more are grouped in threes. "1e5" is for typing and copying
//! alone, which is what [`exact`] is for.

/// The program that wrote a file.
pub const STUDIO: &str = concat!("Cipherloop ", env!("CARGO_PKG_VERSION"));

/// Writes an integer exponent raised: `superscript(-12)` is `⁻¹²`.
pub fn superscript(exponent: i64) -> String {
    restyle(exponent, ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'], '⁻')
}

/// Writes an index lowered: `subscript(12)` is `₁₂`.
pub fn subscript(index: usize) -> String {
    restyle(index as i64, ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'], '₋')
}

fn restyle(value: i64, digits: [char; 10], minus: char) -> String {
    value.to_string().chars().map(|c| c.to_digit(10).map_or(minus, |digit| digits[digit as usize])).collect()
}

/// `2⁴⁰`.
pub fn power_of_two(exponent: impl Into<i64>) -> String {
    format!("2{}", superscript(exponent.into()))
}

/// The shortest text that reads back as the same number, in a form that every language here accepts.
pub fn exact(value: f64) -> String {
    if value != 0.0 && !(1e-5..1e15).contains(&value.abs()) { format!("{value:e}") } else { format!("{value}") }
}

/// Splits a number, rounded to `digits` significant digits, into its figures and its power of ten, if it needs one.
fn figures(value: f64, digits: usize) -> (String, Option<i64>) {
    let scientific = format!("{:.*e}", digits.max(1) - 1, value);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i64 = exponent.parse().unwrap_or(0);
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text.to_owned() }
    };
    match exponent {
        _ if value == 0.0 => ("0".to_owned(), None),
        -3..=4 => (trimmed(&format!("{:.*}", (digits as i64 - 1 - exponent).max(0) as usize, value)), None),
        _ => (trimmed(mantissa), Some(exponent)),
    }
}

/// A number to `digits` significant digits: `0.9911`, `−1.08 × 10⁵`.
pub fn significant(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".to_owned();
    }
    if value.is_infinite() {
        return if value > 0.0 { "∞" } else { "−∞" }.to_owned();
    }
    match figures(value, digits) {
        (figures, None) => grouped(&figures),
        (figures, Some(exponent)) => format!("{figures} × 10{}", superscript(exponent)),
    }
    .replace('-', "−")
}

/// A text in which no number and no formula breaks across lines. A list of numbers in brackets is kept whole too.
pub fn unbreakable(text: &str) -> String {
    let is_operator = |word: &str| ["=", "≡", "≈", "<", ">", "≤", "≥", "+", "−", "×"].contains(&word);
    let is_word = |word: &str| word.chars().take_while(|character| character.is_alphabetic()).count() > 2;
    let mut words = text.split(' ');
    let mut before = words.next().unwrap_or_default();
    let mut joined = before.to_owned();
    let mut is_in_brackets = false;
    for word in words {
        if let Some(last) = before.rfind(['(', '[', ')', ']']) {
            is_in_brackets = before[last..].starts_with(['(', '[']);
        }
        let continues_list = is_in_brackets && before.ends_with(',') && !is_word(word);
        joined.push(if is_operator(before) || is_operator(word) || continues_list { '\u{a0}' } else { ' ' });
        joined.push_str(word);
        before = word;
    }
    joined.replace('\u{202f}', "\u{a0}")
}

/// A number to four significant digits.
pub fn number(value: f64) -> String {
    significant(value, 4)
}

/// [`significant`] set tight, for the cells of a matrix and the ticks of an axis: `−1.08×10⁵`.
pub fn compact(value: f64, digits: usize) -> String {
    significant(value, digits).replace(' ', "")
}

/// A number to four significant digits, as LaTeX.
pub fn latex(value: f64) -> String {
    match figures(value, 4) {
        _ if value.is_nan() => r"\text{undefined}".to_owned(),
        _ if value.is_infinite() => r"\infty".to_owned(),
        (figures, None) => figures,
        (figures, Some(exponent)) => format!(r"{figures}\times 10^{{{exponent}}}"),
    }
}

/// A spectral radius, with enough digits to show which side of 1 it is on.
pub fn radius(value: f64) -> String {
    let gap = (1.0 - value).abs();
    significant(value, if gap > 0.0 && gap < 0.01 { (2.0 - gap.log10()).clamp(4.0, 16.0) as usize } else { 4 })
}

/// An integer with its thousands set apart: `−70 472`.
pub fn integer(value: i128) -> String {
    grouped(&value.to_string()).replace('-', "−")
}

/// Sets the thousands of a decimal number apart, where it has five digits or more before its point.
fn grouped(decimal: &str) -> String {
    let start = usize::from(decimal.starts_with('-'));
    let point = decimal.find('.').unwrap_or(decimal.len());
    let mut text = decimal.to_owned();
    if point - start > 4 {
        for place in (start + 1..point - 2).rev().step_by(3) {
            text.insert(place, '\u{202f}');
        }
    }
    text
}

/// A whole number held in a float: digit by digit while that is readable.
pub fn whole(value: f64) -> String {
    if value.abs() < 1e12 { integer(value as i128) } else { number(value) }
}

/// `0.9 + 0.1i`.
pub fn complex(re: f64, im: f64) -> String {
    match im {
        0.0 => significant(re, 5),
        _ => format!("{} {} {}i", significant(re, 5), if im < 0.0 { '−' } else { '+' }, number(im.abs())),
    }
}

/// A margin, to a tenth of a bit: `−4.4 bits`.
pub fn in_bits(margin: f64) -> String {
    format!("{margin:.1} bits").replace('-', "−")
}

/// A shortfall in bits. It is rounded up, so that it never reads as zero.
pub fn bits_short(shortfall: f64) -> String {
    in_bits((shortfall * 10.0).ceil().max(1.0) / 10.0)
}

/// A number to four significant digits, or "none".
pub fn number_or_none(value: Option<f64>) -> String {
    value.map_or("none".to_owned(), number)
}

/// A size in decimal units: `39 MB`.
pub fn bytes(count: f64) -> String {
    scaled(count, &[(1e15, "PB"), (1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1.0, "bytes")])
}

/// A duration: `4.7 µs`.
pub fn seconds(time: f64) -> String {
    match time {
        0.0 => "0 s".to_owned(),
        120.0.. => scaled(time, &[(86400.0, "days"), (3600.0, "h"), (60.0, "min")]),
        _ => scaled(time, &[(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")]),
    }
}

fn scaled(value: f64, units: &[(f64, &str)]) -> String {
    let (size, unit) = units.iter().find(|(size, _)| value >= *size).unwrap_or(&units[units.len() - 1]);
    format!("{} {unit}", significant(value / size, 3))
}

/// The number rounded to `digits` significant digits, so that it reads like something typed.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{:.*e}", digits.max(1) - 1, value).parse().unwrap_or(value)
}

/// Up to two significant digits. A bound that was rounded down would no longer be one.
pub fn rounded_up(value: f64) -> f64 {
    let last_digit = 10f64.powf(value.log10().floor() - 1.0);
    if last_digit.is_normal() { (value / last_digit).ceil() * last_digit } else { value }
}

/// A share, as `0.39%`.
pub fn percent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, 3))
}

/// `1 state`, `3 states`.
pub fn count(amount: usize, noun: &str) -> String {
    format!("{} {noun}{}", integer(amount as i128), if amount == 1 { "" } else { "s" })
}

/// A user's text with a space for each line break or other control character.
pub fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Starts a clause with a capital letter, unless it starts with a symbol.
pub fn sentence(clause: &str) -> String {
    let first_word = clause.split([' ', ',', ':']).next().unwrap_or("");
    let is_word = first_word.chars().all(|c| c.is_ascii_lowercase()) && (first_word.len() > 1 || first_word == "a");
    if is_word { clause[..1].to_ascii_uppercase() + &clause[1..] } else { clause.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_stays_on_one_line() {
        let kept = unbreakable("So (b, a) = (68, 107), and 3 × 8 ≡ 24 (first, then last)").replace('\u{a0}', "~");
        assert_eq!(kept, "So (b,~a)~=~(68,~107), and 3~×~8~≡~24 (first, then last)");
    }

    #[test]
    fn numbers_read_as_in_print() {
        assert_eq!(number(107580.197), "1.076 × 10⁵");
        assert_eq!(number(-0.99107), "−0.9911");
        assert_eq!(number(99999.9), "1 × 10⁵");
        assert_eq!(number(-0.0), "0");
        assert_eq!(compact(1.234e-9, 3), "1.23×10⁻⁹");
        assert_eq!([number(62590.2), whole(62590.0)], ["62\u{202f}590"; 2]);
        assert_eq!([significant(-12345.67, 6), number(1234.0)], ["−12\u{202f}345.7", "1234"]);
        assert_eq!([integer(100_000), integer(-1_000_000)], ["100\u{202f}000", "−1\u{202f}000\u{202f}000"]);
        assert_eq!(latex(1.5e11), r"1.5\times 10^{11}");
        assert_eq!(integer(-70472), "−70\u{202f}472");
        assert_eq!(radius(0.99995861), "0.999959");
        assert_eq!(bytes(39_012_516.0), "39 MB");
        assert_eq!([in_bits(20.66), in_bits(-4.42)], ["20.7 bits", "−4.4 bits"]);
        assert_eq!([percent(0.0039), percent(2.5e-7)], ["0.39%", "2.5 × 10⁻⁵%"]);
        assert_eq!(seconds(4.7e-6), "4.7 µs");
        assert_eq!([sentence("raise t"), sentence("t is above q")], ["Raise t", "t is above q"]);
    }

    #[test]
    fn exact_text_keeps_every_digit() {
        for value in [0.123456789, 1.234e-9, -1e300, 5e-324, 0.1 + 0.2, 28780.0] {
            assert_eq!(exact(value).parse::<f64>(), Ok(value));
        }
    }
}
