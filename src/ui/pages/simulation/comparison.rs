//! The table of runs, which is also the legend of every plot.

use crate::figure::runs::{Look, Showing};
use crate::project::{Comparison, Study};
use crate::sim::{Loop, Results};
use crate::ui::state::Known;
use crate::ui::widgets::theme::{Tokens, regular};
use crate::ui::widgets::*;
use egui::{Align, RichText, Sense, Stroke, Ui, Vec2, vec2};

/// A short piece of a loop's line.
pub fn sample_of(ui: &mut Ui, subject: Loop, size: Vec2) {
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    let look = Look::of(subject);
    let stroke = Stroke::new(2.0, Tokens::of(ui).ink(look.ink));
    line_sample(ui.painter(), [rect.left_center(), rect.right_center()], stroke, look.dash);
}

pub fn comparison(ui: &mut Ui, study: &Study, runs: &Known<Results>, showing: &Showing) {
    let tokens = Tokens::of(ui);
    dim(ui, runs.fresh);
    ui.style_mut().override_text_style = Some(egui::TextStyle::Small);
    ui.spacing_mut().interact_size.y = 15.0;
    let table = Comparison::new(study, &runs.value);
    let columns = table.columns.len() as f32;
    let spacing = vec2(((ui.available_width() - 200.0 - 56.0 * columns) / (columns + 1.0)).clamp(7.0, 40.0), 3.0);
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        egui::Grid::new("comparison").spacing(spacing).show(ui, |ui| {
            ui.weak("Run");
            ui.weak("Remark");
            for column in &table.columns {
                ui.weak(column.heading()).on_hover_text(column.meaning());
            }
            ui.end_row();
            for row in table.rows.into_iter().filter(|row| showing.has(row.subject)) {
                ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| {
                    sample_of(ui, row.subject, vec2(22.0, 12.0));
                    ui.label(one_line(ui, &row.name, regular(11.5), tokens.text, 110.0));
                });
                ui.label(RichText::new(&row.remark).color(if row.is_certified() { tokens.good } else { tokens.bad }));
                for cell in &row.cells {
                    copyable(ui, cell, cell);
                }
                ui.end_row();
            }
        });
    });
}
