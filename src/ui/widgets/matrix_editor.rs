//! The one editor for every matrix. Only the cells in sight exist, so 200×200 scrolls like 3×3.

use super::fields::{entry, parse, refusal};
use super::matrix_cursor::{Cell, State, is_edge, navigate, spans};
use super::readouts::{copy_items, visible_cells};
use super::theme::{FIELD_HEIGHT, SMALL, Tokens, regular};
use super::{Named, complaint, icon_menu, one_line, section};
use crate::control::{Matrix, from_rows};
use crate::export::MatrixFormat;
use crate::import::{evaluate_scalar, read_text};
use crate::notation::{compact, exact};
use egui::{Align, Event, Id, Rect, ScrollArea, Sense, Ui, Vec2, vec2};

const MOST_ROWS_IN_SIGHT: f32 = 8.5;
const LABEL_WIDTH: f32 = 34.0;
/// A paste longer than this is read by the import dialog's worker instead.
const LONGEST_BLOCK: usize = 1 << 20;

pub enum MatrixChange {
    Entries(Matrix),
    /// Add a row or column before `index`, or remove the one there.
    Splice {
        row: bool,
        index: usize,
        insert: bool,
    },
    /// A paste that is not one block that fits here.
    Foreign(String),
}

pub struct MatrixEditor<'a> {
    pub title: &'a str,
    /// Short and unique on its page. Cells are named after it.
    pub name: &'a str,
    pub matrix: &'a Matrix,
    pub row_label: &'a dyn Fn(usize) -> String,
    pub column_label: &'a dyn Fn(usize) -> String,
    /// What a row and a column stand for, where they can be added and removed.
    pub nouns: [Option<&'a str>; 2],
    /// Whether this is a weight, which can be entered as a diagonal.
    pub is_weight: bool,
    pub problem: Option<&'a str>,
}

impl MatrixEditor<'_> {
    pub fn show(&self, ui: &mut Ui) -> Option<MatrixChange> {
        let id = Id::unique(("matrix", self.name));
        let mut state: State = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        let diagonal = || Matrix::from_diagonal(&self.matrix.diagonal());
        let can_be_diagonal = self.is_weight && self.matrix.is_square() && self.matrix.nrows() > 1;
        let as_diagonal = can_be_diagonal && state.diagonal_only != Some(false) && diagonal() == *self.matrix;
        let shown = if as_diagonal {
            Matrix::from_row_slice(1, self.matrix.nrows(), self.matrix.diagonal().as_slice())
        } else {
            self.matrix.clone()
        };
        state.keep_inside(shown.shape());

        let mut change = None;
        section(ui, self.title, |ui| {
            icon_menu(ui, &format!("Actions for {}", self.name), |ui| change = self.menu(ui, &state, &shown));
            let mut ticked = as_diagonal;
            if can_be_diagonal
                && ui.checkbox(&mut ticked, "diagonal").named(&format!("{} as a diagonal", self.name)).changed()
            {
                state.diagonal_only = Some(ticked);
                change = ticked.then(|| MatrixChange::Entries(diagonal()));
            }
        });
        let pasted = self.clipboard(ui, id, &state, &shown);
        let typed = self.grid(ui, id, &mut state, &shown, as_diagonal);
        let entered = pasted.or(typed.map(MatrixChange::Entries)).map(|change| match change {
            MatrixChange::Entries(row) if as_diagonal && row.nrows() == 1 => {
                MatrixChange::Entries(Matrix::from_diagonal(&row.row(0).transpose()))
            }
            other => other,
        });
        refusal(ui, id);
        complaint(ui, self.problem);
        ui.data_mut(|data| data.insert_temp(id, state));
        change.or(entered)
    }

    fn menu(&self, ui: &mut Ui, state: &State, shown: &Matrix) -> Option<MatrixChange> {
        match state.block(shown) {
            Some(block) => copy_items(ui, "the block", || block.clone()),
            None => copy_items(ui, self.name, || self.matrix.clone()),
        }
        let mut change = None;
        for (noun, (row, index)) in self.nouns.into_iter().zip([(true, state.cell.0), (false, state.cell.1)]) {
            let Some(noun) = noun else { continue };
            ui.separator();
            let place = index + 1;
            let items = [
                (format!("Add before {noun} {place}"), index, true),
                (format!("Add after {noun} {place}"), place, true),
                (format!("Remove {noun} {place}"), index, false),
            ];
            for (text, index, insert) in items {
                if ui.button(text).clicked() {
                    change = Some(MatrixChange::Splice { row, index, insert });
                }
            }
        }
        change
    }

    /// Takes a paste of more than one number, and a copy of a block, before the cell's own field sees them.
    fn clipboard(&self, ui: &Ui, id: Id, state: &State, shown: &Matrix) -> Option<MatrixChange> {
        if !ui.memory(|memory| memory.has_focus(id.with(state.cell))) {
            return None;
        }
        let block = state.block(shown);
        let mut pasted = None;
        let mut copied = false;
        ui.input_mut(|input| {
            input.events.retain(|event| match event {
                Event::Paste(text) if text.len() > 200 || evaluate_scalar(text.trim()).is_err() => {
                    pasted.replace(text.clone()).is_some()
                }
                Event::Copy if block.is_some() => std::mem::replace(&mut copied, true),
                _ => true,
            });
        });
        if let Some(block) = block.filter(|_| copied) {
            ui.copy_text(MatrixFormat::Tabs.write(&block));
        }
        let text = pasted?;
        let found = (text.len() <= LONGEST_BLOCK).then(|| read_text(&text).ok()).flatten();
        // A warning must be read, and a second matrix given a place, so those go to the import dialog.
        let block =
            found.filter(|found| found.matrices.len() == 1 && (found.warnings.is_empty() || self.nouns[0].is_none()));
        let placed = block.and_then(|found| {
            let block = from_rows(&found.matrices[0].rows);
            let block = if shown.nrows() == 1 && block.ncols() == 1 { block.transpose() } else { block };
            if block.shape() == self.matrix.shape() {
                return Some(block);
            }
            let mut whole = shown.clone();
            let (i, j) = state.cell;
            let fits = i + block.nrows() <= shown.nrows() && j + block.ncols() <= shown.ncols();
            fits.then(|| whole.view_mut((i, j), block.shape()).copy_from(&block)).map(|()| whole)
        });
        Some(placed.map_or(MatrixChange::Foreign(text), MatrixChange::Entries))
    }

    fn grid(&self, ui: &mut Ui, id: Id, state: &mut State, shown: &Matrix, as_diagonal: bool) -> Option<Matrix> {
        let tokens = Tokens::of(ui);
        let (rows, columns) = shown.shape();
        let row_label = |i| if as_diagonal { String::new() } else { (self.row_label)(i) };
        let margin = vec2(
            if row_label(0).is_empty() { 0.0 } else { LABEL_WIDTH },
            if (self.column_label)(0).is_empty() { 0.0 } else { 17.0 },
        );
        let pitch =
            vec2(((ui.available_width() - margin.x + 3.0) / columns as f32).clamp(68.0, 110.0), FIELD_HEIGHT + 3.0);
        let size = vec2(columns as f32, rows as f32) * pitch - Vec2::splat(3.0);
        let scrolls_across = size.x > ui.available_width() - margin.x + 0.5;
        let height = size.y.min(MOST_ROWS_IN_SIGHT * pitch.y) + if scrolls_across { 9.0 } else { 0.0 };
        let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), margin.y + height), Sense::hover());
        let body = Rect::from_min_max(whole.min + margin, whole.max);
        navigate(ui, id, state, shown.shape());

        let mut typed = None;
        let mut entered_cell = None;
        let scroll = ScrollArea::new([scrolls_across, size.y > height])
            .id_salt(id)
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .animated(false);
        let scrolled = scroll.show_viewport(&mut ui.new_child(egui::UiBuilder::new().max_rect(body)), |ui, sight| {
            let origin = ui.allocate_exact_size(size, Sense::hover()).0.min;
            let (in_rows, in_columns) = visible_cells(sight, pitch, shown.shape());
            let mut cells: Vec<Cell> = in_rows.flat_map(|i| in_columns.clone().map(move |j| (i, j))).collect();
            // The cursor's cell stays, also when it is scrolled away, so that what was typed in it is kept.
            cells.extend(Some(state.cell).filter(|cell| !cells.contains(cell)));
            for (i, j) in cells {
                let rect = Rect::from_min_size(origin + vec2(j as f32, i as f32) * pitch, pitch - Vec2::splat(3.0));
                let value = shown[(i, j)];
                let digits = ((pitch.x - 36.0) / 8.0) as usize;
                let short = (1..=digits)
                    .rev()
                    .map(|digits| compact(value, digits))
                    .find(|text| text.chars().count() <= digits + 3);
                let in_block = state.anchor.is_some_and(|anchor| {
                    spans(anchor.0, state.cell.0).contains(&i) && spans(anchor.1, state.cell.1).contains(&j)
                });
                ui.visuals_mut().text_edit_bg_color = in_block.then(|| tokens.tint(tokens.accent));
                ui.visuals_mut().override_text_color = (value == 0.0).then_some(tokens.muted);
                let (response, entered) = entry(
                    ui,
                    id.with((i, j)),
                    rect,
                    [&short.unwrap_or_else(|| compact(value, 1)), &exact(value)],
                    "",
                    Align::Max,
                );
                let response = response.named(&format!(
                    "{} row {}, column {}",
                    self.name,
                    if as_diagonal { j } else { i } + 1,
                    j + 1
                ));
                if response.gained_focus() || (state.moving && state.cell == (i, j)) {
                    entered_cell = Some(rect);
                }
                if state.moving && state.cell == (i, j) {
                    response.request_focus();
                    response.scroll_to_me(None);
                    state.moving = false;
                } else if response.has_focus() && !state.moving && state.cell != (i, j) {
                    state.anchor = ui
                        .input(|input| input.modifiers.shift && input.pointer.any_down())
                        .then_some(state.anchor.unwrap_or(state.cell));
                    state.cell = (i, j);
                }
                if response.has_focus() {
                    let keeps_keys = egui::EventFilter {
                        tab: !is_edge(ui, state.cell, shown.shape()),
                        horizontal_arrows: true,
                        vertical_arrows: true,
                        ..Default::default()
                    };
                    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, keeps_keys));
                }
                if let Some(value) = parse(ui, id, entered, |text| {
                    evaluate_scalar(text).map_err(|cause| format!("{cause} (row {}, column {})", i + 1, j + 1))
                }) {
                    typed.get_or_insert_with(|| shown.clone())[(i, j)] = value;
                }
            }
            sight
        });
        // The grid scrolls for itself, and the panel around it must follow too.
        if let Some(cell) = entered_cell {
            ui.scroll_to_rect(Rect::from_center_size(body.clamp(cell.center()), cell.size()), None);
        }
        let (in_rows, in_columns) = visible_cells(scrolled.inner, pitch, shown.shape());
        let origin = body.min - scrolled.inner.min.to_vec2();
        let label = |text: String, width: f32| one_line(ui, &text, regular(SMALL), tokens.muted, width);
        for i in in_rows {
            let at = egui::pos2(whole.left(), origin.y + i as f32 * pitch.y + 6.0);
            ui.painter_at(body.with_min_x(whole.left())).galley(
                at,
                label(row_label(i), LABEL_WIDTH - 2.0),
                tokens.muted,
            );
        }
        for j in in_columns {
            let text = label((self.column_label)(j), pitch.x - 6.0);
            let at = egui::pos2(origin.x + (j + 1) as f32 * pitch.x - 8.0 - text.size().x, whole.top());
            ui.painter_at(body.with_min_y(whole.top())).galley(at, text, tokens.muted);
        }
        typed
    }
}
