//! Keys and ciphertexts as rows of coloured cells.

use crate::figure::stage::Strip;
use crate::figure::viridis;
use crate::lwe::{Modulus, Residue, Scheme};
use crate::notation::integer;
use crate::ui::widgets::theme::{SMALL, Tokens, colour, regular};
use crate::ui::widgets::{choice, hint, one_line};
use egui::{Align2, FontId, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Notation {
    Hex,
    #[default]
    Decimal,
    Signed,
}

/// How cells are written, and which of a long row are in sight.
#[derive(Default)]
pub struct Cells {
    pub notation: Notation,
    first: usize,
    /// The cell that was last asked for, and whether it has yet to be brought into sight.
    followed: usize,
    must_move: bool,
}

impl Cells {
    pub fn notation_choice(&mut self, ui: &mut Ui) {
        let options = [(Notation::Hex, "hex"), (Notation::Decimal, "decimal"), (Notation::Signed, "signed")];
        self.notation = choice(ui, "Notation", 90.0, &self.notation, &options).unwrap_or(self.notation);
    }

    fn write(&self, value: Residue, q: Modulus) -> String {
        match self.notation {
            Notation::Hex => format!("{value:0digits$x}", digits = q.bits().div_ceil(4) as usize),
            Notation::Decimal => value.to_string(),
            Notation::Signed => q.centre(value).to_string(),
        }
    }

    fn text(&self, strip: &Strip, value: i128, q: Modulus) -> String {
        if strip.is_plain { value.to_string().replace('-', "−") } else { self.write(value as Residue, q) }
    }

    /// Brings this cell into sight in the next strips, if it is another than before.
    pub fn follow(&mut self, cell: usize) {
        self.must_move = self.followed != cell;
        self.followed = cell;
    }

    /// Rows aligned entry by entry. Where they are too long, a bar of the whole last row picks the part in sight.
    pub fn strips(&mut self, ui: &mut Ui, strips: &[Strip], q: Modulus, height: f32) {
        let Some(length) = strips.iter().map(|strip| strip.cells.len()).max() else { return };
        let margin = 10.0 + 6.4 * strips.iter().map(|strip| strip.label.chars().count()).max().unwrap_or(0) as f32;
        let plain = strips.iter().filter(|strip| strip.is_plain).flat_map(|strip| strip.cells.iter().flatten());
        let widest_plain = plain.map(|value| value.unsigned_abs()).max().map_or(0, |size| size.to_string().len() + 1);
        let widest = self.write(q.reduce(q.half() as u64 + 1), q).len().max(widest_plain);
        let fit = (((ui.available_width() - margin) / (5.75 * widest as f32 + 6.0)) as usize).clamp(1, length);
        if std::mem::take(&mut self.must_move) {
            self.first = (self.followed + 1).saturating_sub(fit);
        }
        let sight = Sight { first: self.first.min(length - fit), fit, length, margin };
        let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 3.0);
        for strip in strips {
            self.strip(ui, strip, q, sight, height);
        }
        if fit < length {
            self.overview(ui, strips, q, sight);
        }
        ui.spacing_mut().item_spacing.y = spacing;
    }

    fn strip(&self, ui: &mut Ui, strip: &Strip, q: Modulus, sight: Sight, height: f32) {
        let tokens = Tokens::of(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
        let label = one_line(ui, &strip.label, regular(SMALL), tokens.muted, sight.margin);
        ui.painter().galley(rect.left_center() - vec2(0.0, 7.0), label, tokens.muted);
        // A key has one entry fewer than a vector's ciphertext, and lines up with its mask.
        let offset = sight.length - strip.cells.len();
        let pitch = (rect.width() - sight.margin) / sight.fit as f32;
        let mut hovered = None;
        for place in 0..sight.fit {
            let Some(index) = (sight.first + place).checked_sub(offset) else { continue };
            let corner = rect.min + vec2(sight.margin + place as f32 * pitch, 0.0);
            let cell = Rect::from_min_size(corner, vec2(pitch - 2.0, height));
            let (fill, ink, text) = match strip.cells[index] {
                None => (tokens.card, tokens.muted, "·".to_owned()),
                Some(0) if strip.is_plain => (tokens.page, tokens.muted, "0".to_owned()),
                Some(value) if strip.is_plain => (tokens.tint(tokens.accent), tokens.text, self.text(strip, value, q)),
                Some(value) => {
                    let fill = viridis(value as f64 / q.size());
                    (colour(fill), Tokens::text_on(fill), self.text(strip, value, q))
                }
            };
            let edge = if strip.framed.contains(&index) { Stroke::new(2.0, tokens.bad) } else { Stroke::NONE };
            ui.painter().rect(cell, 2, fill, edge, StrokeKind::Middle);
            ui.painter().text(cell.center(), Align2::CENTER_CENTER, text, FontId::monospace(9.5), ink);
            if response.hover_pos().is_some_and(|pointer| cell.contains(pointer)) {
                hovered = Some(index);
            }
        }
        let Some(index) = hovered else { return };
        let Some(value) = strip.cells[index] else {
            response.on_hover_text_at_pointer(format!("Entry {index} of {} is never sent", strip.label));
            return;
        };
        if response.clicked() {
            ui.copy_text(value.to_string());
        }
        response.on_hover_text_at_pointer(format!(
            "Entry {index} of {}\n{}\nClick to copy",
            strip.label,
            integer(value)
        ));
    }

    fn overview(&mut self, ui: &mut Ui, strips: &[Strip], q: Modulus, Sight { first, fit, length, margin }: Sight) {
        let tokens = Tokens::of(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 9.0), Sense::CLICK | Sense::DRAG);
        let bar = rect.with_min_x(rect.left() + margin);
        let part = |from: usize, to: usize, of: usize| {
            let at = |place: usize| bar.left() + bar.width() * place as f32 / of as f32;
            Rect::from_x_y_ranges(at(from)..=at(to), bar.y_range())
        };
        let residues = strips.iter().rfind(|strip| !strip.is_plain).map_or(&[][..], |strip| &strip.cells);
        let shown = residues.len().min(300);
        ui.painter().rect_filled(bar, 0, tokens.grid);
        for index in 0..shown {
            if let Some(value) = residues[index * residues.len() / shown] {
                ui.painter().rect_filled(part(index, index + 1, shown), 0, colour(viridis(value as f64 / q.size())));
            }
        }
        ui.painter().rect_stroke(
            part(first, first + fit, length),
            1,
            Stroke::new(1.5, tokens.text),
            StrokeKind::Outside,
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::ScrollBar, true, "Entries in sight"));
        if let Some(pointer) = response.interact_pointer_pos() {
            self.first = (((pointer.x - bar.left()) / bar.width() * length as f32) as usize).saturating_sub(fit / 2);
        }
        hint(ui, format!("Entries {first} to {} of {length}. Drag the bar for the rest.", first + fit - 1));
    }
}

/// Which cells of a group of strips are drawn.
#[derive(Clone, Copy)]
struct Sight {
    first: usize,
    fit: usize,
    length: usize,
    /// The room for the labels.
    margin: f32,
}

/// G⁻¹ of a ciphertext: a row for each of its first entries, lowest digit on the left.
pub fn digits(ui: &mut Ui, scheme: &Scheme, symbol: &str, entries: &[Residue], height: f32) {
    let tokens = Tokens::of(ui);
    let rows = entries.len().min((height / 6.0) as usize).clamp(1, 8);
    let columns = scheme.digits();
    hint(
        ui,
        format!(
            "Digits G⁻¹({symbol}), a row for each entry{}",
            if rows < entries.len() { format!(": the first {rows} of {}", entries.len()) } else { String::new() }
        ),
    );
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let pitch = rect.size() / vec2(columns as f32, rows as f32);
    let mut hovered = None;
    for (index, digit) in scheme.gadget().decompose(&entries[..rows]).enumerate() {
        let cell =
            Rect::from_min_size(rect.min + vec2((index % columns) as f32, (index / columns) as f32) * pitch, pitch);
        let strength = (2.0 * digit.abs() as f64 / scheme.base()) as f32;
        ui.painter().rect_filled(
            cell.shrink(0.4),
            0,
            tokens
                .field
                .lerp_to_gamma(if digit < 0 { tokens.spotlight } else { tokens.accent }, 0.08 + 0.72 * strength),
        );
        if pitch.y >= 10.5 && pitch.x >= 7.0 * digit.to_string().len() as f32 + 10.0 {
            ui.painter().text(cell.center(), Align2::CENTER_CENTER, digit, FontId::monospace(10.0), tokens.text);
        }
        hovered = hovered.or(response
            .hover_pos()
            .filter(|pointer| cell.contains(*pointer))
            .map(|_| format!("Entry {}, digit {}: {digit}", index / columns, index % columns)));
    }
    if let Some(text) = hovered {
        response.on_hover_text_at_pointer(text);
    }
}
