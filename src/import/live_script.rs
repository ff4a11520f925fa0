//! MATLAB Live Scripts (`.mlx`): an archive whose document holds paragraphs of text and of code.

use std::io::{Cursor, Read};

use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::limits;

const DOCUMENT: &str = "matlab/document.xml";

/// The code paragraphs joined into one script, or why that fails. `None` if the bytes are no Live Script.
pub fn read(bytes: &[u8]) -> Option<Result<String, String>> {
    let has_document =
        bytes.starts_with(b"PK") && bytes.windows(DOCUMENT.len()).any(|name| name == DOCUMENT.as_bytes());
    has_document.then(|| {
        document(bytes).and_then(|xml| code(&xml)).map_err(|cause| format!("the Live Script cannot be read: {cause}"))
    })
}

fn document(bytes: &[u8]) -> Result<String, String> {
    limits::check_archive(bytes).map_err(|error| error.to_string())?;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let member = archive.by_name(DOCUMENT).map_err(|error| error.to_string())?;
    let mut xml = String::new();
    member.take(limits::INFLATED_BYTES as u64 + 1).read_to_string(&mut xml).map_err(|error| error.to_string())?;
    if xml.len() > limits::INFLATED_BYTES {
        return Err(format!("its text is larger than {} MiB", limits::INFLATED_BYTES >> 20));
    }
    Ok(xml)
}

fn code(xml: &str) -> Result<String, String> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut code = String::new();
    let mut is_code = false;
    let mut in_text = false;
    loop {
        let piece = match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == b"pStyle" => {
                is_code = tag.attributes().flatten().any(|attribute| *attribute.value == *b"code");
                continue;
            }
            // This repeats, for an older MATLAB, what stands just before it.
            Event::Start(tag) if tag.local_name().as_ref() == b"Fallback" => {
                reader.read_to_end(tag.name()).map_err(|error| error.to_string())?;
                continue;
            }
            Event::Start(tag) => {
                in_text = tag.local_name().as_ref() == b"t";
                continue;
            }
            Event::End(tag) => {
                in_text = false;
                if tag.local_name().as_ref() == b"p" && std::mem::take(&mut is_code) {
                    code.push('\n');
                }
                continue;
            }
            Event::CData(data) => String::from_utf8_lossy(&data).into_owned(),
            Event::Text(text) => String::from_utf8_lossy(&text).into_owned(),
            Event::GeneralRef(name) => unescape(&format!("&{};", String::from_utf8_lossy(&name)))
                .map_err(|error| error.to_string())?
                .into_owned(),
            Event::Eof => return Ok(code),
            _ => continue,
        };
        if is_code && in_text {
            code += &piece;
        }
    }
}
