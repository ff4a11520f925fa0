//! The one editor for every matrix.

use super::cursor::{Cell, Cursor};
use super::grid::{Grid, NARROWEST_CELL, ROW_PITCH, WIDEST_CELL};
use super::heat_map::HeatMap;
use super::paste::{Paste, Pasted, intercept};
use super::text::copy_items;
use crate::control::Matrix;
use crate::ui::widgets::buttons::{Named, icon_menu};
use crate::ui::widgets::fields::refusal;
use crate::ui::widgets::layout::section;
use crate::ui::widgets::maximise::{enlarge, enlarged, maximise_link, sheet};
use crate::ui::widgets::readouts::complaint;
use egui::{Id, Ui, Vec2, vec2};
use std::sync::Arc;

/// A taller matrix is a heat map until it is maximised, unless it is a list.
const MOST_ROWS: usize = 14;
const LABEL_MARGIN: Vec2 = vec2(34.0, 17.0);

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

/// What an editor keeps from frame to frame.
#[derive(Clone, Default)]
pub(super) struct Memory {
    cursor: Cursor,
    /// Whether a diagonal weight is shown whole all the same.
    shows_zeros: bool,
    /// The weight as it was before "diagonal" was ticked. Unticking brings its other entries back.
    full: Option<Matrix>,
    paste: Option<Paste>,
}

/// How the entries are laid out.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Whole,
    /// The diagonal, down the page by name.
    Diagonal,
    /// A row that is too long, down the page by name.
    Upright,
}

impl Form {
    fn shown(self, matrix: &Matrix) -> Matrix {
        match self {
            Self::Whole => matrix.clone(),
            Self::Diagonal => Matrix::from_column_slice(matrix.nrows(), 1, matrix.diagonal().as_slice()),
            Self::Upright => matrix.transpose(),
        }
    }

    fn matrix(self, shown: Matrix) -> Matrix {
        match self {
            Self::Whole => shown,
            Self::Diagonal => Matrix::from_diagonal(&shown.column(0)),
            Self::Upright => shown.transpose(),
        }
    }

    /// The entry of the matrix that a cell shows.
    fn entry(self, (row, column): Cell) -> Cell {
        match self {
            Self::Whole => (row, column),
            Self::Diagonal => (row, row),
            Self::Upright => (0, row),
        }
    }
}

impl MatrixEditor<'_> {
    pub fn show(&self, ui: &mut Ui) -> Option<MatrixChange> {
        if self.matrix.is_empty() {
            return None;
        }
        let id = Id::unique(("matrix", self.name));
        let mut memory: Memory = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        let (rows, columns) = self.matrix.shape();
        let fits_across = self.margin().x + columns as f32 * NARROWEST_CELL <= ui.available_width() + 3.0;
        let form = if self.can_be_diagonal() && !memory.shows_zeros && self.diagonal() == *self.matrix {
            Form::Diagonal
        } else if rows == 1 && !fits_across {
            Form::Upright
        } else {
            Form::Whole
        };
        let shown = form.shown(self.matrix);
        memory.cursor.keep_inside(shown.shape());
        let fits = form != Form::Whole || (fits_across && (rows <= MOST_ROWS || columns <= 2));

        let mut change = None;
        section(ui, self.title, |ui| {
            if maximise_link(ui, self.name).clicked() {
                enlarge(ui, Some(id));
                memory.cursor.moving = true;
            }
            icon_menu(ui, &format!("Actions for {}", self.name), |ui| change = self.menu(ui, &memory.cursor, form));
            if let Some(entries) = self.diagonal_box(ui, &mut memory, form) {
                change = Some(MatrixChange::Entries(entries));
            }
        });
        if let Some(paste) = intercept(ui, id, &memory.cursor, &shown) {
            memory.paste = Some(paste);
        }
        let mut typed = None;
        let is_enlarged = enlarged(ui) == Some(id);
        if fits && !is_enlarged {
            typed = self.grid(ui, id, &mut memory.cursor, form, &shown);
        } else if let Some(cell) = self.heat_map(ui, id) {
            enlarge(ui, Some(id));
            memory.cursor = Cursor { cell, anchor: None, moving: true };
        }
        if is_enlarged {
            let cells = vec2(shown.ncols() as f32 * 96.0, shown.nrows() as f32 * ROW_PITCH);
            sheet(ui, id, self.title, cells + vec2(LABEL_MARGIN.x + 12.0, 60.0), |ui| {
                typed = self.grid(ui, id, &mut memory.cursor, form, &shown);
            });
        }
        complaint(ui, self.problem);
        let pasted = self.finish_paste(ui, id, &mut memory, form, &shown);
        ui.data_mut(|data| data.insert_temp(id, memory));
        change.or(pasted).or(typed.map(|shown| MatrixChange::Entries(form.matrix(shown))))
    }

    fn can_be_diagonal(&self) -> bool {
        self.is_weight && self.matrix.is_square() && self.matrix.nrows() > 1
    }

    fn diagonal(&self) -> Matrix {
        Matrix::from_diagonal(&self.matrix.diagonal())
    }

    fn margin(&self) -> Vec2 {
        let beside = if (self.row_label)(0).is_empty() { 0.0 } else { LABEL_MARGIN.x };
        let above = if (self.column_label)(0).is_empty() { 0.0 } else { LABEL_MARGIN.y };
        vec2(beside, above)
    }

    /// Gives the entries that a tick, or its removal, leads to.
    fn diagonal_box(&self, ui: &mut Ui, memory: &mut Memory, form: Form) -> Option<Matrix> {
        let mut ticked = form == Form::Diagonal;
        let name = format!("{} as a diagonal", self.name);
        if !self.can_be_diagonal() || !ui.checkbox(&mut ticked, "diagonal").named(&name).changed() {
            return None;
        }
        memory.shows_zeros = !ticked;
        if ticked {
            memory.full = Some(self.matrix.clone());
            return Some(self.diagonal());
        }
        let mut full = memory.full.take().filter(|full| full.shape() == self.matrix.shape())?;
        full.set_diagonal(&self.matrix.diagonal());
        Some(full)
    }

    fn grid(&self, ui: &mut Ui, id: Id, cursor: &mut Cursor, form: Form, shown: &Matrix) -> Option<Matrix> {
        let cell_name = &|cell| {
            let (row, column) = form.entry(cell);
            format!("{} row {}, column {}", self.name, row + 1, column + 1)
        };
        let whole = Grid {
            id,
            entries: shown,
            row_label: self.row_label,
            column_label: self.column_label,
            margin: self.margin(),
            cell_name,
            enlarged: enlarged(ui) == Some(id),
        };
        let no_label = &|_| String::new();
        let grid = match form {
            Form::Whole => whole,
            Form::Diagonal | Form::Upright => {
                let scroll_bar = if whole.enlarged { 12.0 } else { 0.0 };
                let margin = vec2(ui.available_width() - WIDEST_CELL + 3.0 - scroll_bar, 0.0);
                Grid { row_label: self.column_label, column_label: no_label, margin, ..whole }
            }
        };
        let typed = grid.show(ui, cursor);
        refusal(ui, id);
        typed
    }

    fn heat_map(&self, ui: &mut Ui, id: Id) -> Option<Cell> {
        let describe = &|(row, column)| {
            let beside = (self.row_label)(row);
            let above = (self.column_label)(column);
            format!("Row {} {beside}, column {} {above}. Click to edit", row + 1, column + 1)
        };
        HeatMap { id, name: self.name, matrix: self.matrix, room: vec2(ui.available_width(), 210.0), describe }.show(ui)
    }

    fn menu(&self, ui: &mut Ui, cursor: &Cursor, form: Form) -> Option<MatrixChange> {
        match cursor.block(&form.shown(self.matrix)) {
            Some(block) => copy_items(ui, "the block", &block),
            None => copy_items(ui, self.name, self.matrix),
        }
        let mut change = None;
        let (row, column) = form.entry(cursor.cell);
        for (noun, (row, index)) in self.nouns.into_iter().zip([(true, row), (false, column)]) {
            let Some(noun) = noun else { continue };
            ui.separator();
            let place = index + 1;
            if ui.button(format!("Add before {noun} {place}")).clicked() {
                change = Some(MatrixChange::Splice { row, index, insert: true });
            }
            if ui.button(format!("Add after {noun} {place}")).clicked() {
                change = Some(MatrixChange::Splice { row, index: index + 1, insert: true });
            }
            if ui.button(format!("Remove {noun} {place}")).clicked() {
                change = Some(MatrixChange::Splice { row, index, insert: false });
            }
        }
        change
    }

    fn finish_paste(&self, ui: &Ui, id: Id, memory: &mut Memory, form: Form, shown: &Matrix) -> Option<MatrixChange> {
        let pasted = memory.paste.as_ref()?.read(ui, id)?;
        let paste = memory.paste.take()?;
        // A warning must be read, and a second matrix given a place, so those go to the import dialog.
        if let Pasted::Block { entries, has_warnings } = &*pasted
            && (!has_warnings || self.nouns[0].is_none())
        {
            if entries.shape() == self.matrix.shape() {
                return Some(MatrixChange::Entries(entries.clone()));
            }
            if let Some(placed) = paste.placed(entries, shown) {
                return Some(MatrixChange::Entries(form.matrix(placed)));
            }
        }
        enlarge(ui, None);
        Some(MatrixChange::Foreign(Arc::unwrap_or_clone(paste.text)))
    }
}
