//! Plain characters, and the names of variables.

use super::limits;

/// Replaces what word processors, PDF viewers and web pages put in place of plain characters.
pub fn normalise(text: &str) -> String {
    let plain = |c: char| match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{2010}'..='\u{2013}' | '−' | '﹣' => Some('-'),
        '‘' | '’' | '′' => Some('\''),
        '“' | '”' => Some('"'),
        '∗' => Some('*'),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => None,
        // The pieces of tall brackets, in Unicode and in the private range of TeX's fonts.
        '\u{239b}'..='\u{23a6}' | '\u{f8eb}'..='\u{f8fb}' => Some(' '),
        '\n' | '\t' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    };
    without_colours(text).replace("\r\n", "\n").chars().filter_map(plain).collect()
}

/// Removes the escape sequences that a terminal's log keeps.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next();
    let rest = pieces.map(|piece| {
        let after_parameters = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        after_parameters.strip_prefix(['m', 'K']).unwrap_or(after_parameters)
    });
    first.into_iter().chain(rest).collect()
}

/// Whether this is a variable's name, perhaps with fields: `A`, `plant.x0`.
pub fn is_name(text: &str) -> bool {
    text.len() <= limits::NAME_BYTES
        && text.split('.').all(|part| {
            part.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && part.chars().all(|c| c.is_alphanumeric() || c == '_')
        })
}

/// The name of a field of `parent`, which is empty at the top level.
pub fn field_name(parent: &str, field: &str) -> String {
    // A little over the limit is enough for the name to be refused, and keeps nesting from multiplying its length.
    let clipped = |name: &str| name[..name.ceil_char_boundary(limits::NAME_BYTES + 1)].to_owned();
    if parent.is_empty() { clipped(field) } else { clipped(&format!("{parent}.{}", clipped(field))) }
}
