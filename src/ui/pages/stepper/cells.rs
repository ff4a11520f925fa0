//! Keys and ciphertexts as rows of coloured cells.

use crate::figure::stage::Strip;
use crate::figure::viridis;
use crate::lwe::{Modulus, Residue};
use crate::ui::widgets::theme::{SMALL, Tokens, colour, regular};
use crate::ui::widgets::{choice, hint, one_line};
use egui::{Align2, FontId, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Notation {
    #[default]
    Hex,
    Decimal,
    Signed,
}

/// How cells are written, and which of a long row are in sight.
#[derive(Default)]
pub struct Cells {
    pub notation: Notation,
    first: usize,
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

    /// Rows aligned entry by entry. Where they are too long, a bar of the whole first row picks the part in sight.
    pub fn strips(&mut self, ui: &mut Ui, strips: &[Strip], q: Modulus, height: f32) {
        let Some(leading) = strips.first() else { return };
        let tokens = Tokens::of(ui);
        let length = strips.iter().map(|strip| strip.cells.len()).max().unwrap_or(1);
        let margin = 10.0 + 6.4 * strips.iter().map(|strip| strip.label.chars().count()).max().unwrap_or(0) as f32;
        let width = ui.available_width() - margin;
        let font = FontId::monospace(9.5);
        let fit = ((width / (5.75 * self.write(q.reduce(q.half() as u64 + 1), q).len() as f32 + 6.0)) as usize)
            .clamp(1, length);
        let first = self.first.min(length - fit);
        let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 3.0);
        for strip in strips {
            let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
            ui.painter().galley(
                rect.left_center() - vec2(0.0, 7.0),
                one_line(ui, &strip.label, regular(SMALL), tokens.muted, margin),
                tokens.muted,
            );
            // A key has one entry fewer than a ciphertext, and lines up with its mask.
            let offset = length - strip.cells.len();
            let mut hovered = None;
            for (place, index) in
                (first..first + fit).enumerate().filter_map(|(place, index)| Some((place, index.checked_sub(offset)?)))
            {
                let value = strip.cells[index];
                let pitch = width / fit as f32;
                let cell =
                    Rect::from_min_size(rect.min + vec2(margin + place as f32 * pitch, 0.0), vec2(pitch - 2.0, height));
                let fill = viridis(value as f64 / q.size());
                let edge = if index < strip.changed { Stroke::new(2.0, tokens.bad) } else { Stroke::NONE };
                ui.painter().rect(cell, 2, colour(fill), edge, StrokeKind::Outside);
                ui.painter().text(
                    cell.center(),
                    Align2::CENTER_CENTER,
                    self.write(value, q),
                    font.clone(),
                    Tokens::text_on(fill),
                );
                hovered =
                    hovered.or(response.hover_pos().filter(|pointer| cell.contains(*pointer)).map(|_| (index, value)));
            }
            if let Some((index, value)) = hovered {
                if response.clicked() {
                    ui.copy_text(value.to_string());
                }
                let changed = if index < strip.changed { ", changed in this stage" } else { "" };
                response.on_hover_text_at_pointer(format!(
                    "Entry {index} of {}{changed}\n{value}\nClick to copy",
                    strip.label
                ));
            }
        }
        if fit < length {
            let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 9.0), Sense::CLICK | Sense::DRAG);
            let bar = rect.with_min_x(rect.left() + margin);
            let shown = leading.cells.len().min(300);
            let part = |from: f32, to: f32| {
                Rect::from_x_y_ranges(bar.left() + from * bar.width()..=bar.left() + to * bar.width(), bar.y_range())
            };
            for index in 0..shown {
                let value = leading.cells[index * leading.cells.len() / shown];
                ui.painter().rect_filled(
                    part(index as f32 / shown as f32, (index + 1) as f32 / shown as f32),
                    0,
                    colour(viridis(value as f64 / q.size())),
                );
            }
            ui.painter().rect_stroke(
                part(first as f32 / length as f32, (first + fit) as f32 / length as f32),
                1,
                Stroke::new(1.5, tokens.text),
                StrokeKind::Outside,
            );
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::ScrollBar, true, "Entries in sight"));
            if let Some(pointer) = response.interact_pointer_pos() {
                self.first =
                    (((pointer.x - bar.left()) / bar.width() * length as f32) as usize).saturating_sub(fit / 2);
            }
            hint(ui, format!("Entries {first} to {} of {length}. Drag the bar for the rest.", first + fit - 1));
        }
        ui.spacing_mut().item_spacing.y = spacing;
    }
}

/// G⁻¹ of a ciphertext: a row for each of its first entries, lowest digit on the left.
pub fn digits(ui: &mut Ui, scheme: &crate::lwe::Scheme, entries: &[Residue], height: f32) {
    let tokens = Tokens::of(ui);
    let rows = entries.len().min((height / 6.0) as usize).clamp(1, 8);
    let columns = scheme.digits();
    hint(
        ui,
        format!(
            "Digits G⁻¹(cₓ), a row for each entry{}",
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
