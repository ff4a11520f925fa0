//! What each party holds in this step, and nothing else.

use super::View;
use crate::figure::stage::Strip;
use crate::figure::trials::gain_picture;
use crate::lwe::{KeyMode, Residue};
use crate::notation::{integer, number, subscript};
use crate::sim::StepView;
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
pub enum Party {
    Plant,
    #[default]
    Server,
    Wire,
}

impl View {
    pub(super) fn parties(&mut self, ui: &mut Ui, scene: &mut Scene, view: &Arc<StepView>) {
        self.party =
            segments(ui, self.party, &[(Party::Plant, "Plant side"), (Party::Server, "Server"), (Party::Wire, "Wire")])
                .unwrap_or(self.party);
        let scheme = &view.setup.design.scheme;
        let (input, state) = self.entry;
        let room = ui.available_height();
        let strip =
            |label: &str, cells: &[Residue]| Strip { label: label.to_owned(), cells: cells.to_vec(), changed: 0 };
        egui::ScrollArea::vertical().id_salt(self.party as usize).auto_shrink(false).show(ui, |ui| match self.party {
            Party::Plant => {
                hint(ui, "Sensor and actuator hold the key, γ₁ and every plain number.");
                fact(ui, "State x", &number(view.states[state].measured));
                fact(ui, "State scale γ₁", &number(view.gamma1));
                fact(ui, "Decrypted ǔ", &integer(view.inputs[input].decrypted));
                fact(ui, "Input u", &number(view.inputs[input].value));
                self.cells.strips(
                    ui,
                    &[strip("sk(k)", &view.key), strip("s(k)", &view.shift), strip("sk(k+1)", &view.next_key)],
                    scheme.q(),
                    22.0,
                );
            }
            Party::Server => {
                ui.allocate_ui(
                    egui::vec2(
                        ui.available_width(),
                        (room - if view.mode == KeyMode::Static { 50.0 } else { 126.0 }).max(145.0),
                    ),
                    |ui| self.picture(ui, scene, view),
                );
                hint(ui, view.mode.server_learns());
                if view.mode != KeyMode::Static {
                    self.cells.strips(
                        ui,
                        &[strip("s(k)", &view.shift), strip("S", &view.total_shift)],
                        scheme.q(),
                        20.0,
                    );
                }
            }
            Party::Wire => {
                hint(ui, view.mode.eavesdropper_learns(view.states.len() + view.inputs.len(), scheme.n));
                let states = view
                    .states
                    .iter()
                    .enumerate()
                    .map(|(j, state)| strip(&format!("cₓ{}", subscript(j + 1)), state.ciphertext.entries()));
                let inputs = view
                    .inputs
                    .iter()
                    .enumerate()
                    .map(|(i, input)| strip(&format!("cᵤ{}", subscript(i + 1)), input.ciphertext.entries()));
                self.cells.strips(ui, &states.take(12).chain(inputs.take(4)).collect::<Vec<_>>(), scheme.q(), 22.0);
                hint(ui, view.mode.tamperer_can());
            }
        });
    }

    fn picture(&mut self, ui: &mut Ui, scene: &mut Scene, view: &Arc<StepView>) {
        let source = view.clone();
        let entry = self.entry;
        let zoom = self.picture_zoom;
        let Some(figure) =
            memo(ui, "gain picture", (same(view), entry, zoom), move |_| Some(gain_picture(&source, entry, zoom)))
                .value
        else {
            return;
        };
        let plot = Plot::new("gain-ciphertext", &figure).salted(view.key.len());
        let scheme = &view.setup.design.scheme;
        let changes = if view.mode == KeyMode::Update { "row 0 changes" } else { "never changes" };
        let Some(plotted) = plot_card(ui, scene, Some(plot), true, |ui| hint(ui, changes)) else { return };
        self.picture_zoom = plotted.zoom;
        let inside = |[column, row]: &[f64; 2]| {
            (0.0..scheme.gain_columns() as f64).contains(column) && (0.0..=scheme.n as f64 + 0.999).contains(row)
        };
        if let Some([column, row]) = plotted.pointer.filter(inside).map(|pointer| pointer.map(|place| place as usize)) {
            let value = view.gain.entry(entry, row, column);
            plotted
                .response
                .on_hover_text_at_pointer(format!("Row {row}, column {column}: {value}\n{}", wheel_zoom(ui)));
        }
    }
}
