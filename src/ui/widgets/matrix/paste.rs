//! Blocks of a matrix, to and from the clipboard.

use super::cursor::{Cell, Cursor};
use crate::control::{Matrix, from_rows};
use crate::export::MatrixFormat;
use crate::import::{evaluate_scalar, read_text};
use crate::ui::state::{memo, same};
use egui::{Event, Id, Ui};
use std::sync::Arc;

/// A longer text is no single number, so it is not tried as one.
const LONGEST_NUMBER: usize = 200;

/// A pasted text that a worker is reading.
#[derive(Clone)]
pub struct Paste {
    pub text: Arc<String>,
    at: Cell,
}

/// What a paste turned out to hold.
pub enum Pasted {
    /// One matrix, and whether the reader had anything to warn of.
    Block {
        entries: Matrix,
        has_warnings: bool,
    },
    Other,
}

/// Takes a paste of more than one number, and a copy of a block, before the cell's own field sees them.
pub fn intercept(ui: &Ui, id: Id, cursor: &Cursor, shown: &Matrix) -> Option<Paste> {
    if !ui.memory(|memory| memory.has_focus(id.with(cursor.cell))) {
        return None;
    }
    let block = cursor.block(shown);
    let is_ours = |event: &mut Event| match event {
        Event::Paste(text) => text.len() > LONGEST_NUMBER || evaluate_scalar(text.trim()).is_err(),
        Event::Copy => block.is_some(),
        _ => false,
    };
    let events: Vec<_> = ui.input_mut(|input| input.events.extract_if(.., is_ours).collect());
    let mut paste = None;
    for event in events {
        if let Event::Paste(text) = event {
            paste = Some(Paste { text: Arc::new(text), at: cursor.cell });
        } else if let Some(block) = &block {
            ui.copy_text(MatrixFormat::Tabs.write(block));
        }
    }
    paste
}

impl Paste {
    /// `None` while the worker is reading.
    pub fn read(&self, ui: &Ui, id: Id) -> Option<Arc<Pasted>> {
        let text = self.text.clone();
        let read = memo(ui, ("paste", id), same(&text), move |_| {
            Some(match read_text(&text) {
                Ok(found) if found.matrices.len() == 1 => Pasted::Block {
                    entries: from_rows(&found.matrices[0].rows),
                    has_warnings: !found.warnings.is_empty(),
                },
                _ => Pasted::Other,
            })
        });
        read.value.filter(|_| read.fresh)
    }

    /// `shown` with `block` laid over it from the cursor, if it fits there. A row fills a list, and a column a row.
    pub fn placed(&self, block: &Matrix, shown: &Matrix) -> Option<Matrix> {
        let lies_across = (shown.nrows() == 1 && block.ncols() == 1) || (shown.ncols() == 1 && block.nrows() == 1);
        let block = if lies_across { block.transpose() } else { block.clone() };
        if block.shape() == shown.shape() {
            return Some(block);
        }
        let (row, column) = self.at;
        if row + block.nrows() > shown.nrows() || column + block.ncols() > shown.ncols() {
            return None;
        }
        let mut whole = shown.clone();
        whole.view_mut(self.at, block.shape()).copy_from(&block);
        Some(whole)
    }
}
