//! What this design costs under each scheme.

use crate::deploy::{Lengths, ServerKit};
use crate::design::{Candidate, Design, Goal};
use crate::lwe::{KeyMode, Scheme, SchemeKind, Shape};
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
    let shape = known.value.design.shape();

    table.heading(ui, "With this t, q and ν", |column| column.kind.title().to_owned());
    table.of_design(ui, "Key length n", |design| integer(design.scheme.n as i128));
    table.of_design(ui, "Digits d", |design| integer(design.scheme.digits() as i128));
    table.of_design(ui, "Margin", |design| design.margin_bits().map_or("none".to_owned(), in_bits));
    table.of_design(ui, "Gain ciphertexts", |design| bytes(design.gain_bytes() as f64));
    table.deployed(ui, shape, |column| {
        let scheme = column.design.as_ref()?.scheme;
        Some((scheme, scheme.kind.check_keys(keys).map_or(KeyMode::default(), |()| keys)))
    });
    ui.add_space(6.0);
    table.heading(ui, "Tuned to 128 bits", |_| String::new());
    table.figures(ui, "Gain ciphertexts", |column| column.tuned.as_ref().map(|tuned| bytes(tuned.gain_bytes as f64)));
    table.deployed(ui, shape, |column| Some((column.tuned.as_ref()?.scheme, KeyMode::Translate)));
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

    /// What a kit with each column's parameters and keys would take.
    fn deployed(self, ui: &mut Ui, shape: Shape, kit: impl Fn(&Column) -> Option<(Scheme, KeyMode)>) {
        self.figures(ui, "A kit's server file", |column| {
            kit(column).map(|(scheme, keys)| bytes(ServerKit::file_bytes(&scheme, shape, keys) as f64))
        });
        self.figures(ui, "Its traffic in a step", |column| {
            kit(column).map(|(scheme, keys)| Lengths::over_tcp(&scheme, shape, keys).in_words())
        });
        self.figures(ui, "Its step, estimated", |column| {
            kit(column).map(|(scheme, keys)| seconds(scheme.seconds_per_deployed_step(shape, keys)))
        });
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
