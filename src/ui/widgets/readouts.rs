//! Text and numbers to read. A click on a number copies it at full precision.

use super::icon_menu;
use super::theme::{BODY, Tokens, regular};
use crate::control::Matrix;
use crate::export::MatrixFormat;
use crate::notation::{compact, exact, number, sentence, unbreakable};
use crate::ui::words::glossary;
use egui::{Align, Align2, Color32, FontId, Galley, Label, Layout, Rect, RichText, ScrollArea, Sense, Ui, vec2};
use std::sync::Arc;

/// A small remark that wraps.
pub fn hint(ui: &mut Ui, text: impl AsRef<str>) {
    ui.add(Label::new(RichText::new(unbreakable(text.as_ref())).small().color(Tokens::of(ui).muted)).wrap());
}

/// A line that starts with a sign, so that its colour is not the only one.
pub fn signed_line(ui: &mut Ui, sign: &str, colour: Color32, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(13.0, 16.0), Sense::hover());
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, sign, regular(BODY + 1.0), colour);
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().interact_size.y = 16.0;
            contents(ui);
        });
    });
}

/// What is wrong with the input just above, if anything is.
pub fn complaint(ui: &mut Ui, message: Option<&str>) {
    if let Some(message) = message {
        let colour = Tokens::of(ui).bad;
        signed_line(ui, "⚠", colour, |ui| {
            ui.add(Label::new(RichText::new(unbreakable(&sentence(message))).color(colour)).wrap());
        });
    }
}

/// What a card says when it has nothing to show.
pub fn placeholder(ui: &mut Ui, text: &str) {
    ui.centered_and_justified(|ui| ui.add(Label::new(RichText::new(text).color(Tokens::of(ui).muted)).wrap()));
}

/// Text cut to one line of at most `width`, with an ellipsis.
pub fn one_line(ui: &Ui, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = egui::text::LayoutJob::simple_singleline(text.replace(char::is_control, " "), font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width);
    ui.painter().layout_job(job)
}

fn offer_copy(ui: &Ui, response: egui::Response, full: impl Fn() -> String) {
    if response.clicked() {
        ui.copy_text(full());
    }
    response.on_hover_cursor(egui::CursorIcon::Copy).on_hover_ui(|ui| {
        ui.label(full());
        hint(ui, "Click to copy");
    });
}

/// `shown`, which copies `full` when it is clicked.
pub fn copyable(ui: &mut Ui, shown: impl Into<RichText>, full: &str) {
    // Not focusable: Tab goes between inputs. The Export page has every number for the keyboard.
    let response = ui.add(Label::new(shown.into()).sense(Sense::CLICK).extend());
    offer_copy(ui, response, || full.replace('\u{202f}', "").replace('−', "-"));
}

fn labelled(ui: &mut Ui, label: &str, shown: &str, full: &str) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 16.0), Layout::right_to_left(Align::Center), |ui| {
        copyable(ui, shown, full);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let text = ui.add(Label::new(RichText::new(label).color(Tokens::of(ui).muted)).truncate());
            if let Some(tip) = glossary::tip(label) {
                text.on_hover_text(tip);
            }
        });
    });
}

/// A name on the left and its value on the right.
pub fn fact(ui: &mut Ui, label: &str, value: &str) {
    labelled(ui, label, value, value);
}

/// The same for a number, which `format` shortens.
pub fn number_fact(ui: &mut Ui, label: &str, value: Option<f64>, format: Option<fn(f64) -> String>) {
    let [shown, full] = [format.unwrap_or(number), exact].map(|format| value.map_or("none".to_owned(), format));
    labelled(ui, label, &shown, &full);
}

/// The items of a menu that copy a matrix.
pub(super) fn copy_items(ui: &mut Ui, what: &str, matrix: impl Fn() -> Matrix) {
    for format in MatrixFormat::ALL {
        if ui.button(format!("Copy {what} as {}", format.name())).clicked() {
            ui.copy_text(format.write(&matrix()));
        }
    }
}

/// A matrix to read, in brackets beside its name. Only the cells in sight are laid out.
pub fn matrix_view(ui: &mut Ui, name: &str, matrix: &Matrix, most_height: f32) {
    // Rounding dust would make every column wide. The pointer and the menu still give it in full.
    let tokens = Tokens::of(ui);
    let dust = 1e-14 * matrix.amax();
    let written = |value: f64, digits: usize| match value {
        _ if value != 0.0 && value.abs() < dust => "≈0".to_owned(),
        _ => compact(value, if value.fract() == 0.0 { 6 } else { digits }),
    };
    let pitch = |digits| {
        let widest = matrix.iter().take(400).map(|value| written(*value, digits).chars().count()).max().unwrap_or(1);
        7.8 * widest.max(if matrix.len() > 400 { 9 } else { 1 }) as f32 + 11.0
    };
    // A digit is given up to show every column.
    let fits = |(_, pitch): &(usize, f32)| matrix.ncols() as f32 * pitch + 75.0 <= ui.available_width();
    let full = (4, pitch(4));
    let (digits, width) = Some(full).filter(fits).or_else(|| Some((3, pitch(3))).filter(fits)).unwrap_or(full);
    let cell = vec2(width, 19.0);
    let text = |value| written(value, digits);
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let label = ui.add_sized([28.0, cell.y], Label::new(format!("{name} =")).extend());
        if let Some(tip) = glossary::tip(name) {
            label.on_hover_text(tip);
        }
        let size = vec2(matrix.ncols() as f32 * cell.x + 8.0, matrix.nrows() as f32 * cell.y);
        let room = vec2((size.x + 9.0).min(ui.available_width() - 26.0).max(30.0), size.y.min(most_height) + 9.0);
        ui.allocate_ui(room, |ui| {
            ScrollArea::new([size.x + 9.0 > room.x, size.y > most_height])
                .id_salt(name)
                .max_height(room.y)
                .min_scrolled_height(0.0)
                .show_viewport(ui, |ui, sight| {
                    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK);
                    for (edge, inward) in [(rect.left() + 1.0, 4.0), (rect.right() - 1.0, -4.0)] {
                        let corners = [
                            (inward, rect.top() + 1.0),
                            (0.0, rect.top() + 1.0),
                            (0.0, rect.bottom() - 1.0),
                            (inward, rect.bottom() - 1.0),
                        ];
                        ui.painter().line(corners.map(|(dx, y)| egui::pos2(edge + dx, y)).into(), (1.0, tokens.muted));
                    }
                    let (rows, columns) = visible_cells(sight, cell, matrix.shape());
                    let sight_start = columns.start;
                    for (i, j) in rows.flat_map(|i| columns.clone().map(move |j| (i, j))) {
                        let at = rect.min + vec2(j as f32 + 1.0, i as f32 + 0.5) * cell;
                        // A number cut short would read as another number.
                        let (shown, at) = match ui.clip_rect().right() {
                            edge if at.x > edge && j > sight_start => {
                                ("…".to_owned(), at - vec2((at.x - edge + 12.0).min(cell.x - 16.0), 0.0))
                            }
                            _ => (text(matrix[(i, j)]), at),
                        };
                        ui.painter().text(at, Align2::RIGHT_CENTER, shown, regular(BODY), tokens.text);
                    }
                    let place = response.hover_pos().map(|pointer| (pointer - rect.min) / cell);
                    response.widget_info(|| {
                        egui::WidgetInfo::labeled(egui::Role::Table, true, format!("Entries of {name}"))
                    });
                    if let Some(value) = place.and_then(|place| matrix.get((place.y as usize, place.x as usize))) {
                        offer_copy(ui, response, || exact(*value));
                    }
                });
        });
        icon_menu(ui, &format!("Copy {name}"), |ui| copy_items(ui, name, || matrix.clone()));
    });
}

/// The rows and columns of a grid that `sight` touches.
pub(super) fn visible_cells(
    sight: Rect,
    cell: egui::Vec2,
    (rows, columns): (usize, usize),
) -> (std::ops::Range<usize>, std::ops::Range<usize>) {
    let first = sight.min.to_vec2() / cell;
    let last = sight.max.to_vec2() / cell;
    (first.y as usize..(last.y as usize + 1).min(rows), first.x as usize..(last.x as usize + 1).min(columns))
}
