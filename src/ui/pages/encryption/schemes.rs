//! What this design costs under each scheme.

use crate::deploy::Traffic;
use crate::design::{Candidate, Design, Goal};
use crate::lwe::{KeyMode, SchemeKind};
use crate::notation::{bytes, in_bits, integer, seconds};
use crate::project::Study;
use crate::ui::state::{Known, memo, same};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use egui::{Align, Layout, RichText, Ui, vec2};

/// With both headings.
const ROWS: f32 = 13.0;

/// One scheme's column.
struct Column {
    kind: SchemeKind,
    /// The same moduli, base and noise on this scheme.
    design: Option<Design>,
    /// Its cheapest set at 128 bits.
    tuned: Option<Candidate>,
}

pub fn table(ui: &mut Ui, known: &Known<Study>) {
    let study = known.value.clone();
    let found = memo(ui, "both schemes", same(&study), move |_| {
        Some(SchemeKind::ALL.map(|kind| Column {
            kind,
            design: study.design.on_scheme(kind),
            tuned: study.recommendations(Goal::default(), &[kind])[0].tuning.cheapest().ok().cloned(),
        }))
    });
    let Some(columns) = found.value.as_deref() else { return };
    dim(ui, found.fresh);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 16.0;
    let row_height = ((ui.available_height() - 12.0) / ROWS - 1.0).clamp(17.0, 26.0);
    let table = Table { columns, row_height, in_use: known.value.design.scheme.kind };
    let keys = known.project.encryption.keys;

    table.heading(ui, "With this t, q and ν", |column| column.kind.title().to_owned());
    table.of_design(ui, "Key length n", |design| integer(design.scheme.n as i128));
    table.of_design(ui, "Digits d", |design| integer(design.scheme.digits() as i128));
    table.of_design(ui, "Margin", |design| design.margin_bits().map_or("none".to_owned(), in_bits));
    table.of_design(ui, "Key", |design| bytes(design.scheme.key_bytes() as f64));
    table.of_design(ui, "One ciphertext", |design| bytes(design.scheme.ciphertext_bytes() as f64));
    table.of_design(ui, "Gain ciphertexts", |design| bytes(design.gain_bytes() as f64));
    table.of_design(ui, "Traffic in a step", |design| Traffic::of(&design.scheme, design.shape()).in_words());
    table.of_design(ui, "A step, estimated", |design| {
        let keys = design.scheme.kind.check_keys(keys).map_or(KeyMode::default(), |()| keys);
        seconds(design.scheme.seconds_per_step(design.shape(), keys))
    });
    ui.add_space(6.0);
    table.heading(ui, "Tuned to 128 bits", |_| String::new());
    table.of_tuned(ui, "Gain ciphertexts", |tuned| bytes(tuned.gain_bytes as f64));
    table.of_tuned(ui, "Traffic in a step", |tuned| Traffic::of(&tuned.scheme, known.value.design.shape()).in_words());
    table.of_tuned(ui, "A step, estimated", |tuned| seconds(tuned.step_seconds));
}

#[derive(Clone, Copy)]
struct Table<'a> {
    columns: &'a [Column; 2],
    row_height: f32,
    in_use: SchemeKind,
}

impl Table<'_> {
    fn heading(self, ui: &mut Ui, name: &str, cell: impl Fn(&Column) -> String) {
        self.row(ui, RichText::new(name).font(bold(12.5)), |column| RichText::new(cell(column)).font(bold(12.5)));
    }

    fn of_design(self, ui: &mut Ui, name: &str, cell: impl Fn(&Design) -> String) {
        self.figures(ui, name, |column| column.design.as_ref().map(&cell));
    }

    fn of_tuned(self, ui: &mut Ui, name: &str, cell: impl Fn(&Candidate) -> String) {
        self.figures(ui, name, |column| column.tuned.as_ref().map(&cell));
    }

    fn figures(self, ui: &mut Ui, name: &str, cell: impl Fn(&Column) -> Option<String>) {
        let name = RichText::new(name).color(Tokens::of(ui).muted);
        self.row(ui, name, |column| RichText::new(cell(column).unwrap_or("none".to_owned())));
    }

    fn row(self, ui: &mut Ui, name: RichText, cell: impl Fn(&Column) -> RichText) {
        let tokens = Tokens::of(ui);
        let width = (0.26 * ui.available_width()).min(140.0);
        let right_aligned = Layout::right_to_left(Align::Center);
        ui.allocate_ui_with_layout(vec2(ui.available_width(), self.row_height), right_aligned, |ui| {
            for column in self.columns.iter().rev() {
                ui.allocate_ui_with_layout(vec2(width, self.row_height), right_aligned, |ui| {
                    ui.set_min_size(vec2(width, self.row_height));
                    if column.kind == self.in_use {
                        ui.painter().rect_filled(ui.max_rect().expand2(vec2(0.0, 1.0)), 0, tokens.tint(tokens.accent));
                    }
                    ui.add_space(5.0);
                    let text = cell(column);
                    let full = text.text().to_owned();
                    copyable(ui, text, &full);
                });
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(egui::Label::new(name).truncate()));
        });
    }
}
