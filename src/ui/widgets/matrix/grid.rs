//! A grid of fields. Only the cells in sight exist, so 200×200 scrolls like 3×3.

use super::cursor::{Cell, Cursor, is_edge, navigate};
use super::text::{fitted, visible_cells};
use crate::control::Matrix;
use crate::import::evaluate_scalar;
use crate::notation::exact;
use crate::ui::widgets::buttons::Named;
use crate::ui::widgets::fields::{entry, parse};
use crate::ui::widgets::readouts::one_line;
use crate::ui::widgets::theme::{BODY, FIELD_HEIGHT, SMALL, Tokens, regular};
use egui::{Align, Id, Rect, Response, ScrollArea, Sense, Ui, Vec2, pos2, vec2};

pub const NARROWEST_CELL: f32 = 64.0;
pub const WIDEST_CELL: f32 = 127.0;
pub const ROW_PITCH: f32 = FIELD_HEIGHT + CELL_GAP;
const CELL_GAP: f32 = 3.0;
/// Cells this far out of sight are kept, so that Tab can reach them.
const NEARBY: f32 = 300.0;

pub struct Grid<'a> {
    pub id: Id,
    pub entries: &'a Matrix,
    pub row_label: &'a dyn Fn(usize) -> String,
    pub column_label: &'a dyn Fn(usize) -> String,
    /// The room for the labels of the rows and of the columns.
    pub margin: Vec2,
    /// A cell's accessible name.
    pub cell_name: &'a dyn Fn(Cell) -> String,
    /// Whether it has a sheet of its own, which it fills and scrolls in.
    pub enlarged: bool,
}

impl Grid<'_> {
    /// Gives the entries, where one was typed.
    pub fn show(&self, ui: &mut Ui, cursor: &mut Cursor) -> Option<Matrix> {
        let (rows, columns) = self.entries.shape();
        let share = (ui.available_width() - self.margin.x + CELL_GAP) / columns as f32;
        let narrowest = if self.enlarged { NARROWEST_CELL + 16.0 } else { NARROWEST_CELL };
        let pitch = vec2(share.clamp(narrowest, WIDEST_CELL), ROW_PITCH);
        let size = vec2(columns as f32, rows as f32) * pitch - Vec2::splat(CELL_GAP);
        // A refusal is shown below the grid.
        let height = if self.enlarged { ui.available_height() - 28.0 } else { self.margin.y + size.y };
        let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let body = Rect::from_min_max(whole.min + self.margin, whole.max);
        navigate(ui, self.id, cursor, self.entries.shape());

        let mut typed = None;
        let mut cells = |ui: &mut Ui| {
            let origin = ui.allocate_exact_size(size, Sense::hover()).0.min;
            let sight = ui.clip_rect().expand(if self.enlarged { 0.0 } else { NEARBY });
            let (rows, columns) = visible_cells(sight.translate(-origin.to_vec2()), pitch, self.entries.shape());
            let mut cells: Vec<Cell> = rows.flat_map(|i| columns.clone().map(move |j| (i, j))).collect();
            // The cursor's cell stays, also when it is scrolled away, so that what was typed in it is kept.
            if !cells.contains(&cursor.cell) {
                cells.push(cursor.cell);
            }
            for (i, j) in cells {
                let rect =
                    Rect::from_min_size(origin + vec2(j as f32, i as f32) * pitch, pitch - Vec2::splat(CELL_GAP));
                if let Some(value) = self.cell(ui, cursor, (i, j), rect) {
                    typed.get_or_insert_with(|| self.entries.clone())[(i, j)] = value;
                }
            }
            origin
        };
        let inside = &mut ui.new_child(egui::UiBuilder::new().max_rect(body));
        let origin = if self.enlarged {
            ScrollArea::both().id_salt(self.id).auto_shrink(false).animated(false).show(inside, cells).inner
        } else {
            cells(inside)
        };
        self.labels(ui, whole, origin, pitch);
        typed
    }

    fn cell(&self, ui: &mut Ui, cursor: &mut Cursor, cell: Cell, rect: Rect) -> Option<f64> {
        let tokens = Tokens::of(ui);
        let value = self.entries[cell];
        let (shown, font_size) = fitted(value, rect.width() - 11.0);
        let has_focus = ui.memory(|memory| memory.has_focus(self.id.with(cell)));
        ui.style_mut().override_font_id = Some(regular(if has_focus { BODY } else { font_size }));
        ui.visuals_mut().text_edit_bg_color = cursor.selects(cell).then(|| tokens.tint(tokens.accent));
        ui.visuals_mut().override_text_color = (value == 0.0).then_some(tokens.muted);
        let (response, entered) = entry(ui, self.id.with(cell), rect, [&shown, &exact(value)], "", Align::Max);
        let name = (self.cell_name)(cell);
        self.follow_focus(ui, cursor, cell, &response.named(&name));
        parse(ui, self.id, entered, |text| evaluate_scalar(text).map_err(|cause| format!("{cause} ({name})")))
    }

    /// Keeps the cursor and the keyboard's focus in the same cell, whichever of them has moved.
    fn follow_focus(&self, ui: &Ui, cursor: &mut Cursor, cell: Cell, field: &Response) {
        if cursor.moving && cursor.cell == cell && !ui.is_sizing_pass() {
            field.request_focus();
            field.scroll_to_me(None);
            cursor.moving = false;
        } else if field.has_focus() && !cursor.moving && cursor.cell != cell {
            let extends = ui.input(|input| input.modifiers.shift && input.pointer.any_down());
            cursor.anchor = extends.then_some(cursor.anchor.unwrap_or(cursor.cell));
            cursor.cell = cell;
        }
        if field.has_focus() {
            let keeps_keys = egui::EventFilter {
                tab: !is_edge(ui, cursor.cell, self.entries.shape()),
                horizontal_arrows: true,
                vertical_arrows: true,
                ..Default::default()
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(field.id, keeps_keys));
        }
    }

    fn labels(&self, ui: &Ui, whole: Rect, origin: egui::Pos2, pitch: Vec2) {
        let muted = Tokens::of(ui).muted;
        let body = Rect::from_min_max(whole.min + self.margin, whole.max);
        let sight = body.intersect(ui.clip_rect().expand(ROW_PITCH)).translate(-origin.to_vec2());
        let (rows, columns) = visible_cells(sight, pitch, self.entries.shape());
        let is_list = self.margin.y == 0.0;
        let beside = ui.painter_at(body.with_min_x(whole.left()));
        for row in rows {
            let font = regular(if is_list { BODY } else { SMALL });
            let text = one_line(ui, &(self.row_label)(row), font, muted, self.margin.x - 2.0);
            let top = origin.y + row as f32 * pitch.y + (FIELD_HEIGHT - text.size().y) / 2.0;
            beside.galley(pos2(whole.left(), top), text, muted);
        }
        let above = ui.painter_at(body.with_min_y(whole.top()));
        for column in columns {
            let text = one_line(ui, &(self.column_label)(column), regular(SMALL), muted, pitch.x - 6.0);
            let left = origin.x + (column + 1) as f32 * pitch.x - 8.0 - text.size().x;
            above.galley(pos2(left, whole.top()), text, muted);
        }
    }
}
