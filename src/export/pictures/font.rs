//! The embedded font: the widths and outlines of text, and the fallback for the glyphs that it lacks.

use resvg::tiny_skia::{PathSegment, Point};
use resvg::usvg::{self, FontResolver, Node, fontdb};
use std::collections::HashMap;
use std::fmt::Write;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

pub const FAMILY: &str = "DejaVu Sans";
/// Outlines have this many whole units to the em.
pub const EM: f64 = 500.0;

static EMBEDDED: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    for data in [dejavu::sans::regular(), dejavu::sans::bold()] {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(data)));
    }
    Arc::new(fonts)
});

/// Listing the system's fonts can take seconds, so it waits for the first missing glyph.
static WITH_SYSTEM: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::clone(&EMBEDDED);
    fonts.load_system_fonts();
    // The fallback takes the first face that has the glyph, which must not be an italic or a black one.
    let is_plain =
        |face: &fontdb::FaceInfo| face.style == fontdb::Style::Normal && (300..=500).contains(&face.weight.0);
    let unwanted = fonts.faces().filter(|face| !is_plain(face) && EMBEDDED.face(face.id).is_none());
    for id in unwanted.map(|face| face.id).collect::<Vec<_>>() {
        fonts.remove_face(id);
    }
    Arc::new(fonts)
});

/// Reads SVG, setting its text in the embedded font.
pub fn parse(svg: &str) -> Result<usvg::Tree, String> {
    let first_that_has = FontResolver::default_fallback_selector();
    let font_resolver = FontResolver {
        select_font: FontResolver::default_font_selector(),
        select_fallback: Box::new(move |character, tried, fonts| {
            *fonts = WITH_SYSTEM.clone();
            first_that_has(character, tried, fonts)
        }),
    };
    let options = usvg::Options { fontdb: EMBEDDED.clone(), font_resolver, dpi: 72.0, ..Default::default() };
    usvg::Tree::from_str(svg, &options).map_err(|error| format!("the drawing cannot be read back: {error}"))
}

/// Text on one line, without the characters that XML forbids or that would reorder the text around them.
pub fn printable(text: &str) -> String {
    let is_hidden = |c: char| {
        c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_hidden, " ")
}

pub fn escape_xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A weight as SVG names it.
pub fn weight(bold: bool) -> &'static str {
    if bold { "bold" } else { "normal" }
}

fn shape(text: &str, bold: bool) -> Option<Box<usvg::Text>> {
    let weight = weight(bold);
    let text = escape_xml(text);
    let tree = parse(&format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"><text xml:space="preserve" style="font-kerning:none" font-family="{FAMILY}" font-size="{EM}" font-weight="{weight}">{text}</text></svg>"#
    ));
    tree.ok()?.root().children().iter().find_map(|node| match node {
        Node::Text(text) => Some(text.clone()),
        _ => None,
    })
}

/// Which font has a glyph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Embedded,
    System,
    Nowhere,
}

#[derive(Clone, Copy)]
struct Glyph {
    /// In ems.
    advance: f64,
    source: Source,
}

fn glyph(character: char, bold: bool) -> Glyph {
    static KNOWN: LazyLock<Mutex<HashMap<(char, bool), Glyph>>> = LazyLock::new(Mutex::default);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    *known.entry((character, bold)).or_insert_with(|| measure(character, bold))
}

fn measure(character: char, bold: bool) -> Glyph {
    // Between two bars, a space or an accent is measured like any letter.
    let width = |text: &usvg::Text| f64::from(text.bounding_box().width()) / EM;
    let missing = Glyph { advance: 1.0, source: Source::Nowhere };
    let Some((framed, bars)) = shape(&format!("|{character}|"), bold).zip(shape("||", bold)) else { return missing };
    let glyphs = || framed.layouted().iter().flat_map(|span| &span.positioned_glyphs);
    if glyphs().any(|glyph| glyph.id.0 == 0) {
        return missing;
    }
    if glyphs().all(|glyph| EMBEDDED.face(glyph.font).is_some()) {
        return Glyph { advance: (width(&framed) - width(&bars)).max(0.0), source: Source::Embedded };
    }
    let advance = shape(&character.to_string(), bold).map_or(1.0, |alone| width(&alone));
    Glyph { advance, source: Source::System }
}

/// A size in points, and a weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    pub size: f64,
    pub bold: bool,
}

impl Font {
    pub const fn regular(size: f64) -> Self {
        Self { size, bold: false }
    }

    pub const fn bold(size: f64) -> Self {
        Self { size, bold: true }
    }

    pub fn line_height(self) -> f64 {
        1.4 * self.size
    }

    pub fn width(self, text: &str) -> f64 {
        printable(text).chars().map(|character| glyph(character, self.bold).advance).sum::<f64>() * self.size
    }

    /// The stretches of a text that one font sets. Shaped as a whole, it would all go to the fallback font.
    pub fn runs(self, text: &str) -> Vec<(String, Source)> {
        let mut runs: Vec<(String, Source)> = Vec::new();
        for character in printable(text).chars() {
            let source = glyph(character, self.bold).source;
            match runs.last_mut() {
                Some((run, known)) if *known == source => run.push(character),
                _ => runs.push((character.to_string(), source)),
            }
        }
        runs
    }

    /// The length in bytes of the longest start that fits, which is one character at least.
    fn fitting(self, text: &str, width: f64) -> usize {
        let mut used = 0.0;
        for (place, character) in text.char_indices() {
            used += glyph(character, self.bold).advance * self.size;
            if place > 0 && used > width + 1e-6 {
                return place;
            }
        }
        text.len()
    }

    /// The text, cut short with an ellipsis if it is wider than `width`.
    pub fn elide(self, text: &str, width: f64) -> String {
        let text = printable(text);
        if self.fitting(&text, width) == text.len() {
            return text;
        }
        let end = self.fitting(&text, width - self.width("…"));
        format!("{}…", text[..end].trim_end())
    }

    /// The text in lines no wider than `width`, broken at spaces where there are any.
    pub fn wrap(self, text: &str, width: f64) -> Vec<String> {
        let text = crate::notation::unbreakable(&printable(text));
        let mut rest = text.trim();
        let mut lines = Vec::new();
        while !rest.is_empty() {
            let most = self.fitting(rest, width);
            let at_break = most == rest.len() || rest[most..].starts_with(' ');
            let end = if at_break { most } else { rest[..most].rfind(' ').unwrap_or(most) };
            lines.push(rest[..end].trim_end().to_owned());
            rest = rest[end..].trim_start();
        }
        lines
    }
}

/// A text as SVG path data, with its baseline starting at the origin.
pub fn outline(text: &str, bold: bool) -> String {
    let mut data = String::new();
    if let Some(shaped) = shape(text, bold) {
        trace(shaped.flattened(), &mut data);
    }
    data.replace(" -", "-")
}

fn trace(group: &usvg::Group, data: &mut String) {
    for node in group.children() {
        match node {
            Node::Group(inner) => trace(inner, data),
            Node::Path(path) => {
                let mut pen = [0, 0];
                for segment in path.data().segments() {
                    pen = step(pen, segment, data);
                }
            }
            _ => {}
        }
    }
}

/// Writes a segment relative to the pen, which halves its length, and returns where the pen ends.
fn step(pen: [i32; 2], segment: PathSegment, data: &mut String) -> [i32; 2] {
    let (command, from, points): (char, _, &[Point]) = match segment {
        PathSegment::MoveTo(to) => ('M', [0, 0], &[to]),
        PathSegment::LineTo(to) => ('l', pen, &[to]),
        PathSegment::QuadTo(control, to) => ('q', pen, &[control, to]),
        PathSegment::CubicTo(first, second, to) => ('c', pen, &[first, second, to]),
        PathSegment::Close => ('z', pen, &[]),
    };
    data.push(command);
    let mut end = pen;
    for (index, point) in points.iter().enumerate() {
        end = [point.x.round() as i32, point.y.round() as i32];
        let _ = write!(data, "{}{} {}", if index == 0 { "" } else { " " }, end[0] - from[0], end[1] - from[1]);
    }
    end
}
