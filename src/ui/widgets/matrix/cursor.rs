//! The cursor and the selection of a matrix editor, and the keys that move them.

use crate::control::Matrix;
use egui::{Event, Id, Key, Modifiers, Ui};

pub type Cell = (usize, usize);

#[derive(Clone, Default)]
pub struct Cursor {
    /// The cell with the cursor, or the last that had it.
    pub cell: Cell,
    /// The other corner of a selected block.
    pub anchor: Option<Cell>,
    /// Whether `cell` is still to be brought into sight and given the cursor.
    pub moving: bool,
}

fn spans(a: usize, b: usize) -> std::ops::RangeInclusive<usize> {
    a.min(b)..=a.max(b)
}

/// Whether Shift is down, or was when a key of this frame was pressed.
fn is_shifted(ui: &Ui) -> bool {
    let shifted = |event: &Event| matches!(event, Event::Key { pressed: true, modifiers, .. } if modifiers.shift);
    ui.input(|input| input.modifiers.shift || input.events.iter().any(shifted))
}

/// Whether Tab, in the direction it would now go, leaves the matrix.
pub fn is_edge(ui: &Ui, cell: Cell, (rows, columns): Cell) -> bool {
    cell == if is_shifted(ui) { (0, 0) } else { (rows - 1, columns - 1) }
}

/// Moves the cursor by arrows, Tab and Enter, and to a corner by Ctrl with Home or End.
/// Shift with an arrow selects a block.
pub fn navigate(ui: &Ui, id: Id, cursor: &mut Cursor, (rows, columns): Cell) {
    let field = id.with(cursor.cell);
    if !ui.memory(|memory| memory.has_focus(field)) {
        return;
    }
    // Left and right move within a text that is being changed, and between cells while all of it is selected.
    let selected = egui::TextEdit::load_state(ui.ctx(), field)
        .and_then(|state| state.cursor.char_range())
        .is_some_and(|range| !range.is_empty());
    let shift = is_shifted(ui);
    let leaves = is_edge(ui, cursor.cell, (rows, columns));
    let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let commanded = |key| ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, key));
    let (i, j) = cursor.cell;
    let place = cursor.cell.0 * columns + cursor.cell.1;
    let jump = if commanded(Key::Home) {
        Some((0, 0))
    } else if commanded(Key::End) {
        Some((rows - 1, columns - 1))
    } else if pressed(Key::ArrowUp) {
        Some((i.saturating_sub(1), j))
    } else if pressed(Key::ArrowDown) {
        Some(((i + 1).min(rows - 1), j))
    } else if selected && pressed(Key::ArrowLeft) {
        Some((i, j.saturating_sub(1)))
    } else if selected && pressed(Key::ArrowRight) {
        Some((i, (j + 1).min(columns - 1)))
    } else {
        None
    };
    let next = if let Some(cell) = jump {
        cell
    } else if i + 1 < rows && pressed(Key::Enter) {
        (i + 1, j)
    } else if !leaves && pressed(Key::Tab) {
        let place = if shift { place - 1 } else { place + 1 };
        (place / columns, place % columns)
    } else {
        return;
    };
    cursor.anchor = (shift && jump.is_some()).then_some(cursor.anchor.unwrap_or(cursor.cell));
    if next != cursor.cell {
        ui.memory_mut(|memory| {
            memory.surrender_focus(field);
            memory.move_focus(egui::FocusDirection::None);
        });
        cursor.cell = next;
        cursor.moving = true;
    }
}

impl Cursor {
    pub fn keep_inside(&mut self, (rows, columns): Cell) {
        for (i, j) in std::iter::once(&mut self.cell).chain(&mut self.anchor) {
            *i = (*i).min(rows - 1);
            *j = (*j).min(columns - 1);
        }
    }

    pub fn selects(&self, (i, j): Cell) -> bool {
        self.anchor.is_some_and(|anchor| {
            spans(anchor.0, self.cell.0).contains(&i) && spans(anchor.1, self.cell.1).contains(&j)
        })
    }

    pub fn block(&self, shown: &Matrix) -> Option<Matrix> {
        let anchor = self.anchor.filter(|anchor| *anchor != self.cell)?;
        Some(shown.view_range(spans(anchor.0, self.cell.0), spans(anchor.1, self.cell.1)).into_owned())
    }
}
