//! The one place that turns a file's bytes into text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// How many leading bytes are looked at to recognise an encoding that carries no mark.
const SNIFFED_BYTES: usize = 4096;

/// Text with no byte-order mark and `\n` line ends.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub text: String,
    /// The name of the legacy code page, if one had to be guessed.
    pub guessed: Option<&'static str>,
}

/// Decodes UTF-8, UTF-16 and UTF-32, marked or not, and falls back on a guessed legacy code page.
pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let mut guessed = None;
    // UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
    let text = if bytes.starts_with(b"\xff\xfe\0\0") || mostly_ascii_in(bytes, 4, 0) {
        utf32(bytes, u32::from_le_bytes)?
    } else if bytes.starts_with(b"\0\0\xfe\xff") || mostly_ascii_in(bytes, 4, 3) {
        utf32(bytes, u32::from_be_bytes)?
    } else if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        strictly(encoding, bytes)?
    } else if mostly_ascii_in(bytes, 2, 0) {
        strictly(UTF_16LE, bytes)?
    } else if mostly_ascii_in(bytes, 2, 1) {
        strictly(UTF_16BE, bytes)?
    } else if let Ok(text) = str::from_utf8(bytes) {
        text.to_owned()
    } else {
        let encoding = guess_code_page(bytes);
        guessed = Some(encoding.name());
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    };
    // Some DOS-era tools end a file with Ctrl-Z, or pad it with zeros.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err("the file holds binary data, not text".into());
    }
    Ok(Decoded { text: text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), guessed })
}

/// Whether most code units of this width are zero but for the byte at `position`.
fn mostly_ascii_in(bytes: &[u8], width: usize, position: usize) -> bool {
    let units = bytes[..bytes.len().min(SNIFFED_BYTES)].chunks_exact(width);
    let total = units.len();
    2 * units.filter(|unit| unit.iter().enumerate().all(|(i, &byte)| (byte != 0) == (i == position))).count() > total
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let first_foreign = Encoding::ascii_valid_up_to(bytes);
    let end = bytes.len().min(first_foreign + SNIFFED_BYTES);
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&bytes[first_foreign.saturating_sub(SNIFFED_BYTES)..end], end == bytes.len());
    detector.guess(None, false)
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, String> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(Into::into).ok_or_else(|| damaged(encoding.name()))
}

fn utf32(bytes: &[u8], code_point: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&unit| char::from_u32(code_point(unit))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-32"))
}

fn damaged(encoding: &str) -> String {
    format!("the file begins as {encoding} text but is damaged or cut short; save it again as UTF-8")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        for source in ["θ = −1.5\r\nx = 2\r", "\u{feff}θ = −1.5\nx = 2\n"] {
            let files: [Vec<u8>; 5] = [
                source.into(),
                source.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                source.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                source.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                source.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for file in files {
                let decoded = decode(&file).unwrap();
                assert_eq!((decoded.text.as_str(), decoded.guessed), ("θ = −1.5\nx = 2\n", None));
            }
        }
    }

    #[test]
    fn a_guessed_code_page_is_named() {
        let decoded = decode(b"Gr\xf6\xdfe der Zust\xe4nde").unwrap();
        assert_eq!((decoded.text.as_str(), decoded.guessed), ("Größe der Zustände", Some("windows-1252")));
    }

    #[test]
    fn binary_and_cut_files_are_refused() {
        assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").unwrap_err().contains("binary"));
        assert!(decode(b"\xff\xfea\0b").unwrap_err().contains("UTF-16LE"));
    }
}
