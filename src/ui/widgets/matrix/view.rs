//! A matrix to read.

use super::heat_map::{HeatMap, Shading, noise_floor};
use super::text::{copy_items, visible_cells, width};
use crate::control::Matrix;
use crate::notation::{compact, exact};
use crate::ui::widgets::buttons::icon_menu;
use crate::ui::widgets::layout::page_keys;
use crate::ui::widgets::maximise::{enlarge, enlarged, is_maximised, maximise_link, sheet};
use crate::ui::widgets::readouts::{glossary_tooltip, offer_copy};
use crate::ui::widgets::theme::{BODY, SMALL, Tokens, regular};
use egui::{Align2, Id, Label, Rect, ScrollArea, Sense, Ui, Vec2, vec2};

const ROW_HEIGHT: f32 = 19.0;
/// What the buttons beside a matrix take.
const BUTTONS_WIDTH: f32 = 46.0;
/// A taller matrix is a heat map, unless its card is maximised.
const MOST_ROWS: usize = 6;
const MOST_ROWS_MAXIMISED: usize = 40;
/// The room for the numbers of rows and columns, in an enlarged matrix.
const INDEX_MARGIN: Vec2 = vec2(30.0, ROW_HEIGHT);

/// A matrix beside its name: as numbers where all of them fit, and else as a heat map of about `most_height`.
pub fn matrix_view(ui: &mut Ui, name: &str, matrix: &Matrix, most_height: f32) {
    if matrix.is_empty() {
        return;
    }
    let id = ui.scope_id().with(("matrix view", name));
    let most_rows = if is_maximised(ui) { MOST_ROWS_MAXIMISED } else { MOST_ROWS };
    let most_height = if is_maximised(ui) { 400.0 } else { most_height.max(110.0) };
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let label = ui.add_sized([28.0, ROW_HEIGHT], Label::new(format!("{name} =")).extend());
        glossary_tooltip(label, name);
        let room = (ui.available_width() - BUTTONS_WIDTH).max(30.0);
        // A digit is given up to show every column.
        let tries = if matrix.nrows() <= most_rows && matrix.ncols() <= 40 { &[4, 3][..] } else { &[] };
        let mut wants_more = false;
        let fitting = tries.iter().map(|digits| Numbers::new(matrix, *digits)).find(|numbers| numbers.size().x <= room);
        if let Some(numbers) = &fitting {
            numbers.bracketed(ui, name);
        } else {
            let describe = &|(row, column)| format!("Row {}, column {}. Click for all numbers", row + 1, column + 1);
            let map = HeatMap { id, name, matrix, room: vec2(room, most_height), describe };
            ui.allocate_ui_with_layout(map.room, egui::Layout::top_down(egui::Align::Min), |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                wants_more = map.show(ui).is_some();
            });
        }
        icon_menu(ui, &format!("Copy {name}"), |ui| {
            copy_items(ui, name, matrix);
            ui.separator();
            wants_more |= ui.button("Maximise").clicked();
        });
        if fitting.is_none() {
            wants_more |= maximise_link(ui, name).clicked();
        }
        if wants_more {
            enlarge(ui, Some(id));
        }
    });
    if enlarged(ui) == Some(id) {
        let numbers = Numbers::new(matrix, 4);
        let size = numbers.size() + INDEX_MARGIN + Vec2::splat(12.0);
        sheet(ui, id, name, size, |ui| numbers.table(ui, id, name));
    }
}

/// A matrix as numbers in columns of one width.
struct Numbers<'a> {
    matrix: &'a Matrix,
    digits: usize,
    /// Smaller entries show as ≈0, which keeps columns narrow. The tooltip and the menu still give them in full.
    noise_floor: f64,
    pitch: Vec2,
}

impl<'a> Numbers<'a> {
    fn new(matrix: &'a Matrix, digits: usize) -> Self {
        let mut numbers =
            Self { matrix, digits, noise_floor: noise_floor(matrix.amax()), pitch: vec2(0.0, ROW_HEIGHT) };
        let widest = if matrix.len() > 1000 {
            width("−8.888×10⁻⁸⁸", BODY)
        } else {
            matrix.iter().map(|value| width(&numbers.text(*value), BODY)).fold(0.0, f32::max)
        };
        numbers.pitch.x = widest + 11.0;
        numbers
    }

    fn text(&self, value: f64) -> String {
        if value != 0.0 && value.abs() < self.noise_floor {
            return "≈0".to_owned();
        }
        compact(value, if value.fract() == 0.0 { 6 } else { self.digits })
    }

    fn size(&self) -> Vec2 {
        vec2(self.matrix.ncols() as f32, self.matrix.nrows() as f32) * self.pitch + vec2(8.0, 0.0)
    }

    /// Only the cells in sight are laid out.
    fn cells(&self, ui: &mut Ui, name: &str, shading: Option<&Shading>) -> Rect {
        let (rect, response) = ui.allocate_exact_size(self.size(), Sense::CLICK);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Table, true, format!("Entries of {name}")));
        let sight = ui.clip_rect().translate(-rect.min.to_vec2());
        let (rows, columns) = visible_cells(sight, self.pitch, self.matrix.shape());
        for (i, j) in rows.flat_map(|i| columns.clone().map(move |j| (i, j))) {
            let cell = Rect::from_min_size(rect.min + vec2(j as f32, i as f32) * self.pitch, self.pitch);
            let value = self.matrix[(i, j)];
            if let Some(shading) = shading {
                ui.painter().rect_filled(cell.translate(vec2(4.0, 0.0)).shrink(0.5), 0, shading.colour(value, 0.45));
            }
            let colour = if value == 0.0 && shading.is_some() { Tokens::of(ui).muted } else { Tokens::of(ui).text };
            ui.painter().text(cell.right_center(), Align2::RIGHT_CENTER, self.text(value), regular(BODY), colour);
        }
        if let Some(pointer) = response.hover_pos() {
            let place = (pointer - rect.min) / self.pitch;
            if let Some(value) = self.matrix.get((place.y as usize, place.x as usize)) {
                offer_copy(ui, response, || exact(*value));
            }
        }
        rect
    }

    fn bracketed(&self, ui: &mut Ui, name: &str) {
        let rect = self.cells(ui, name, None).shrink(1.0);
        for (edge, inward) in [(rect.left(), 4.0), (rect.right(), -4.0)] {
            let corners = [(inward, rect.top()), (0.0, rect.top()), (0.0, rect.bottom()), (inward, rect.bottom())];
            ui.painter().line(corners.map(|(dx, y)| egui::pos2(edge + dx, y)).into(), (1.0, Tokens::of(ui).muted));
        }
        ui.expand_to_include_y(rect.bottom() + 5.0);
    }

    /// Fills `ui`, with the numbers of rows and columns held in place while the rest scrolls.
    fn table(&self, ui: &mut Ui, id: Id, name: &str) {
        let whole = ui.available_rect_before_wrap();
        let body = Rect::from_min_max(whole.min + INDEX_MARGIN, whole.max);
        let shading = Shading::new(ui, self.matrix);
        let inside = &mut ui.new_child(egui::UiBuilder::new().max_rect(body));
        let scrolled = ScrollArea::both().id_salt(id).auto_shrink(false).show(inside, |ui| {
            page_keys(ui);
            self.cells(ui, name, Some(&shading))
        });
        let origin = scrolled.inner.min;
        let (rows, columns) = visible_cells(body.translate(-origin.to_vec2()), self.pitch, self.matrix.shape());
        let muted = Tokens::of(ui).muted;
        let beside = ui.painter_at(body.with_min_x(whole.left()));
        for row in rows {
            let at = egui::pos2(body.left() - 4.0, origin.y + (row as f32 + 0.5) * self.pitch.y);
            beside.text(at, Align2::RIGHT_CENTER, row + 1, regular(SMALL), muted);
        }
        let above = ui.painter_at(body.with_min_y(whole.top()));
        for column in columns {
            let at = egui::pos2(origin.x + (column + 1) as f32 * self.pitch.x, whole.top());
            above.text(at, Align2::RIGHT_TOP, column + 1, regular(SMALL), muted);
        }
    }
}
