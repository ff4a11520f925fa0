//! The parts that pages are built from.

mod board;
mod buttons;
mod card_body;
mod card_tag;
mod curve;
mod divider;
mod fields;
pub mod first_tab;
mod formula;
mod layout;
mod machine;
mod matrix;
mod maximise;
mod plot;
mod readouts;
mod sketch;
mod texture;
pub mod theme;

pub use board::{Board, Row};
pub use buttons::{Named, choice, icon_menu, link, point_at, primary, segments, stop_pointing};
pub use card_body::card_body;
pub use curve::line_sample;
pub use fields::{
    FIELD_WIDTH, choice_row, fields_row, number_field, number_row, optional_number_field, power_row, refusal_of, row,
    select_all, slider, text_field, whole_field, whole_row,
};
pub use formula::{formula, rasterise};
pub use layout::{card, dim, header, page_keys, scrolled, section, with_inputs};
pub use machine::machine;
pub use matrix::{MatrixChange, MatrixEditor, forget_matrices, matrix_view};
pub use maximise::{enlarged, is_maximised};
pub use plot::{Plot, Plotted, Zoom, drawing_items, empty_page, forget_zooms, plot_card, wheel_zoom};
pub use readouts::{compared_fact, complaint, copyable, fact, hint, number_fact, one_line, placeholder, signed_line};
pub use sketch::{Sketch, Traffic, three_parties};
