//! A white page of shapes and text, in points from its top left corner, and that page as SVG.

use super::font::{self, EM, FAMILY, Font, Source, escape_xml};
use crate::figure::{Ink, Rgb, Shade, typeset};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::fmt::Write;

pub type Position = [f64; 2];

pub const WHITE: Ink = Ink::Fixed([0xff; 3]);
pub const HAIRLINE: Ink = Ink::Fixed([0xe1, 0xe4, 0xe9]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    /// The place at these fractions, from the lower left corner.
    pub fn at(self, [across, up]: [f64; 2]) -> Position {
        [self.left + across * self.width, self.bottom() - up * self.height]
    }

    /// The part between two fractions across and two fractions up.
    pub fn part(self, across: (f64, f64), up: (f64, f64)) -> Self {
        let [left, top] = self.at([across.0, up.1]);
        Self { left, top, width: (across.1 - across.0) * self.width, height: (up.1 - up.0) * self.height }
    }

    pub fn corners(self) -> Vec<Position> {
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|corner| self.at(corner)).into()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right() && other.left < self.right() && self.top < other.bottom() && other.top < self.bottom()
    }
}

#[derive(Clone, Debug)]
pub struct Pen {
    pub ink: Ink,
    pub width: f64,
    pub dashes: Vec<f64>,
}

impl Pen {
    pub fn solid(ink: Ink, width: f64) -> Self {
        Self { ink, width, dashes: Vec::new() }
    }

    fn attributes(&self) -> String {
        let mut text = format!(r#"fill="none" stroke="{}" stroke-width="{}""#, colour(self.ink), short(self.width));
        if !self.dashes.is_empty() {
            let lengths: Vec<_> = self.dashes.iter().map(|length| short(*length)).collect();
            let _ = write!(text, r#" stroke-dasharray="{}""#, lengths.join(" "));
        }
        text
    }
}

/// How a line of text looks, and where it stands relative to the point that it is given.
#[derive(Clone, Copy, Debug)]
pub struct Lettering {
    pub font: Font,
    pub ink: Ink,
    /// The share of its width that lies before the point.
    pub anchor: f64,
    /// Whether it reads from the bottom up.
    pub upward: bool,
    pub halo: bool,
}

impl Lettering {
    pub const fn new(font: Font, ink: Ink) -> Self {
        Self { font, ink, anchor: 0.0, upward: false, halo: false }
    }

    pub fn anchored(self, anchor: f64) -> Self {
        Self { anchor, ..self }
    }
}

/// How SVG holds text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TextAs {
    /// For the renderers, which have the font. A PDF's text can then be searched and copied.
    Characters,
    /// For a file, whose reader may not have the font. Each text keeps its words as a title.
    Outlines,
}

#[derive(Clone, Debug)]
enum Item {
    Markup(String),
    Text(Position, String, Lettering),
}

#[derive(Clone, Debug)]
pub struct Canvas {
    pub width: f64,
    pub height: f64,
    items: Vec<Item>,
}

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, items: Vec::new() }
    }

    /// A line of LaTeX, set smaller where it would be wider than `room`.
    pub fn formula(latex: &str, size: f64, room: f64) -> Result<Self, String> {
        let svg = typeset(latex, size).map_err(|cause| format!("a formula cannot be typeset: {cause}"))?;
        let read = || {
            let (head, body) = svg.strip_suffix("</svg>")?.split_once('>')?;
            let (width, height) = head.split_once("viewBox=\"0 0 ")?.1.split_once('"')?.0.split_once(' ')?;
            Some(Self {
                width: width.parse().ok()?,
                height: height.parse().ok()?,
                items: vec![Item::Markup(body.into())],
            })
        };
        let formula = read().ok_or("a typeset formula has no size")?;
        let scale = (room / formula.width).min(1.0);
        let mut fitted = Self::new(formula.width * scale, formula.height * scale);
        fitted.group(format!("scale({scale:.4})"), formula);
        Ok(fitted)
    }

    fn markup(&mut self, markup: String) {
        self.items.push(Item::Markup(markup));
    }

    fn group(&mut self, transform: String, inner: Self) {
        self.markup(format!(r#"<g transform="{transform}">"#));
        self.items.extend(inner.items);
        self.markup("</g>".to_owned());
    }

    pub fn place(&mut self, [left, top]: Position, inner: Self) {
        self.group(format!("translate({} {})", short(left), short(top)), inner);
    }

    pub fn lines(&mut self, pieces: &[Vec<Position>], pen: &Pen) {
        if !pieces.is_empty() {
            let data: String = pieces.iter().map(|piece| path_data(piece)).collect();
            self.markup(format!(r#"<path d="{data}" {}/>"#, pen.attributes()));
        }
    }

    pub fn line(&mut self, from: Position, to: Position, pen: &Pen) {
        self.lines(&[vec![from, to]], pen);
    }

    pub fn border(&mut self, area: Area, pen: &Pen) {
        self.markup(format!(r#"<path d="{}z" {}/>"#, path_data(&area.corners()), pen.attributes()));
    }

    pub fn fill(&mut self, corners: &[Position], ink: Ink, opacity: f64) {
        self.markup(format!(r#"<path d="{}z" fill="{}" fill-opacity="{opacity}"/>"#, path_data(corners), colour(ink)));
    }

    /// A ring of this line width, or a disc where there is none.
    pub fn circle(&mut self, [x, y]: Position, radius: f64, ink: Ink, ring: Option<f64>) {
        let paint = ring.map_or(format!(r#"fill="{}""#, colour(ink)), |width| Pen::solid(ink, width).attributes());
        self.markup(format!(r#"<circle cx="{}" cy="{}" r="{}" {paint}/>"#, short(x), short(y), short(radius)));
    }

    /// Pixels by row from the top, stretched over an area without smoothing.
    pub fn image(&mut self, area: Area, columns: usize, pixels: &[Rgb]) {
        let [x, y, width, height] = [area.left, area.top, area.width, area.height].map(short);
        let data = BASE64_STANDARD.encode(super::png::encode(columns, pixels, None));
        self.markup(format!(
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" xlink:href="data:image/png;base64,{data}"/>"#
        ));
    }

    /// One line of text, with `at` on its baseline.
    pub fn text(&mut self, at: Position, text: &str, lettering: Lettering) {
        if !text.trim().is_empty() {
            self.items.push(Item::Text(at, text.to_owned(), lettering));
        }
    }

    /// Text wrapped to `width` below `top`. Returns its height.
    pub fn paragraph(&mut self, [left, top]: Position, width: f64, text: &str, lettering: Lettering) -> f64 {
        let font = lettering.font;
        let lines = font.wrap(text, width);
        for (index, line) in lines.iter().enumerate() {
            let baseline = top + index as f64 * font.line_height() + 1.05 * font.size;
            self.text([left + lettering.anchor * width, baseline], line, lettering);
        }
        lines.len() as f64 * font.line_height()
    }

    pub fn svg(&self, title: &str, text_as: TextAs) -> String {
        let mut body = String::new();
        let mut outlines = Outlines::default();
        for item in &self.items {
            match item {
                Item::Markup(markup) => body.push_str(markup),
                Item::Text(at, text, lettering) => body += &text_markup(*at, text, *lettering, text_as, &mut outlines),
            }
            body.push('\n');
        }
        let (width, height) = (short(self.width), short(self.height));
        let title = escape_xml(title);
        format!(
            r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" stroke-linejoin="round" font-family="{FAMILY}, sans-serif">
<title>{title}</title>
<defs>
{}</defs>
<rect width="{width}" height="{height}" fill="#fff"/>
{body}</svg>
"##,
            outlines.definitions()
        )
    }
}

/// The words whose outlines a page uses, with their weights. Each is written once.
#[derive(Default)]
struct Outlines {
    words: Vec<Word>,
}

#[derive(PartialEq)]
struct Word {
    text: String,
    bold: bool,
}

impl Outlines {
    /// References to the outlines of each word of a run that starts `offset` points along the line.
    fn references(&mut self, run: &str, font: Font, mut offset: f64) -> String {
        let mut markup = String::new();
        for word in run.split(' ') {
            if !word.is_empty() {
                let index = self.index_of(Word { text: word.to_owned(), bold: font.bold });
                let _ = write!(markup, r##"<use xlink:href="#w{index}" x="{:.0}"/>"##, offset / font.size * EM);
            }
            offset += font.width(word) + font.width(" ");
        }
        markup
    }

    fn index_of(&mut self, word: Word) -> usize {
        if let Some(index) = self.words.iter().position(|known| *known == word) {
            return index;
        }
        self.words.push(word);
        self.words.len() - 1
    }

    fn definitions(&self) -> String {
        let path = |(index, word): (usize, &Word)| {
            format!("<path id=\"w{index}\" d=\"{}\"/>\n", font::outline(&word.text, word.bold))
        };
        self.words.iter().enumerate().map(path).collect()
    }
}

fn text_markup([x, y]: Position, text: &str, lettering: Lettering, text_as: TextAs, outlines: &mut Outlines) -> String {
    let Lettering { font, ink, anchor, upward, halo } = lettering;
    let mut offset = -anchor * font.width(text);
    let mut traced = String::new();
    let mut characters = String::new();
    for (run, source) in font.runs(text) {
        // Where no font here has a glyph, the reader's fonts may.
        let can_trace = source != Source::Nowhere;
        if can_trace && (halo || text_as == TextAs::Outlines) {
            traced += &outlines.references(&run, font, offset);
        }
        if !can_trace || text_as == TextAs::Characters {
            let x = short(offset);
            let size = short(font.size);
            let weight = font::weight(font.bold);
            let _ = write!(
                characters,
                r#"<text x="{x}" font-size="{size}" font-weight="{weight}" style="font-kerning:none" xml:space="preserve">{}</text>"#,
                escape_xml(&run)
            );
        }
        offset += font.width(&run);
    }
    let turn = if upward { " rotate(-90)" } else { "" };
    let scale = font.size / EM;
    let mut markup = format!(r#"<g transform="translate({} {}){turn}" fill="{}">"#, short(x), short(y), colour(ink));
    if text_as == TextAs::Outlines {
        let _ = write!(markup, "<title>{}</title>", escape_xml(text));
    }
    if halo {
        let _ = write!(
            markup,
            r##"<g transform="scale({scale:.5})" fill="#fff" stroke="#fff" stroke-width="{}">{traced}</g>"##,
            0.35 * EM
        );
    }
    if text_as == TextAs::Outlines {
        let _ = write!(markup, r#"<g transform="scale({scale:.5})">{traced}</g>"#);
    }
    markup + &characters + "</g>"
}

fn colour(ink: Ink) -> String {
    let [red, green, blue] = ink.rgb(Shade::Light);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A length to a hundredth of a point.
fn short(value: f64) -> String {
    ((value * 100.0).round() / 100.0).to_string()
}

/// Steps between points that are rounded first, so that the file is short and no error adds up.
fn path_data(points: &[Position]) -> String {
    let mut rounded: Vec<_> = points.iter().map(|point| point.map(|value| (value * 100.0).round())).collect();
    rounded.dedup();
    let mut data = rounded.first().map_or(String::new(), |[x, y]| format!("M{} {}", x / 100.0, y / 100.0));
    for (index, pair) in rounded.windows(2).enumerate() {
        let [across, down] = [0, 1].map(|axis| (pair[1][axis] - pair[0][axis]) / 100.0);
        let _ = write!(data, "{}{across} {down}", if index == 0 { 'l' } else { ' ' });
    }
    data.replace(" 0.", " .").replace("-0.", "-.").replace(" -", "-")
}
