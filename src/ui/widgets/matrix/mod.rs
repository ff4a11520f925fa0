//! Matrices, to read and to edit. One that does not fit is a heat map, and opens over the window; none scrolls
//! inside a panel that scrolls itself.

mod cursor;
mod editor;
mod grid;
mod heat_map;
mod paste;
mod text;
mod view;

pub use editor::{MatrixChange, MatrixEditor};
pub use view::matrix_view;

/// Forgets the cursors and hidden entries of the editors, when another project is opened.
pub fn forget_matrices(ctx: &egui::Context) {
    ctx.data_mut(|data| data.remove_by_type::<editor::Memory>());
}
