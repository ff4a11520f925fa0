//! What each party holds in this step, and nothing else.

use super::View;
use crate::figure::stage::{Strip, wire_strips};
use crate::figure::trials::gain_picture;
use crate::lwe::KeyMode;
use crate::notation::{integer, number, sentence};
use crate::sim::StepView;
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Party {
    Plant,
    #[default]
    Server,
    Wire,
}

impl View {
    pub(super) fn parties(&mut self, ui: &mut Ui, scene: &mut Scene, view: &Arc<StepView>) {
        let parties = [(Party::Plant, "Plant side"), (Party::Server, "Server"), (Party::Wire, "Wire")];
        self.party = segments(ui, self.party, &parties).unwrap_or(self.party);
        card_body(ui, self.party as usize, |ui, room| match self.party {
            Party::Plant => self.plant_side(ui, view),
            Party::Server => self.server(ui, scene, view, room),
            Party::Wire => self.wire(ui, view),
        });
    }

    fn plant_side(&mut self, ui: &mut Ui, view: &StepView) {
        let symbols = view.setup.design.symbols();
        let signal = &view.signals[self.focus.signal];
        let result = &view.results[self.focus.result];
        hint(ui, "Sensor and actuator hold the key, γ₁ and every plain number.");
        fact(ui, &format!("{} {}", sentence(symbols.signal_noun), symbols.signal), &number(signal.value));
        fact(ui, &format!("{} scale γ₁", sentence(symbols.signal_noun)), &number(view.gamma1));
        fact(ui, &format!("Decrypted {}", symbols.decrypted), &integer(result.decrypted));
        fact(ui, &format!("{} {}", sentence(symbols.result_noun), symbols.result), &number(result.value));
        let keys = [
            Strip::residues("sk(k)", &view.key),
            Strip::residues("s(k)", &view.shift),
            Strip::residues("sk(k+1)", &view.next_key),
        ];
        self.cells.strips(ui, &keys, view.gain.scheme().q(), 22.0);
        hint(ui, view.setup.design.logs_explained());
    }

    fn server(&mut self, ui: &mut Ui, scene: &mut Scene, view: &Arc<StepView>, room: f32) {
        let has_shifts = view.mode != KeyMode::Static;
        let below_picture = if has_shifts { 126.0 } else { 50.0 };
        let size = egui::vec2(ui.available_width(), (room - below_picture).max(145.0));
        ui.allocate_ui(size, |ui| self.picture(ui, scene, view));
        hint(ui, view.mode.server_learns());
        if has_shifts {
            let shifts = [Strip::residues("s(k)", &view.shift), Strip::residues("S", &view.total_shift)];
            self.cells.strips(ui, &shifts, view.gain.scheme().q(), 20.0);
        }
    }

    fn wire(&mut self, ui: &mut Ui, view: &StepView) {
        let scheme = view.gain.scheme();
        hint(ui, view.mode.eavesdropper_learns(view.setup.design.ciphertexts_per_step(), scheme.n));
        self.cells.strips(ui, &wire_strips(view), scheme.q(), 22.0);
        hint(ui, view.setup.design.tampering(view.mode, view.setup.rule));
    }

    fn picture(&mut self, ui: &mut Ui, scene: &mut Scene, view: &Arc<StepView>) {
        let source = view.clone();
        let entry = self.focus.entry();
        let zoom = self.picture_zoom;
        let Some(figure) =
            memo(ui, "gain picture", (same(view), entry, zoom), move |_| Some(gain_picture(&source, entry, zoom)))
                .value
        else {
            return;
        };
        let plot = Plot::new("gain-ciphertext", &figure).salted(view.key.len() + view.gain.table_size().1);
        let (rows, columns) = view.gain.table_size();
        let changes = if view.mode == KeyMode::Update { "row 0 changes" } else { "never changes" };
        let Some(plotted) = plot_card(ui, scene, Some(plot), true, |ui| hint(ui, changes)) else { return };
        self.picture_zoom = plotted.zoom;
        let inside =
            |[column, row]: &[f64; 2]| (0.0..columns as f64).contains(column) && (0.0..rows as f64).contains(row);
        if let Some([column, row]) = plotted.pointer.filter(inside).map(|pointer| pointer.map(|place| place as usize)) {
            let value = view.gain.entry(entry, row, column);
            plotted
                .response
                .on_hover_text_at_pointer(format!("Row {row}, column {column}: {value}\n{}", wheel_zoom(ui)));
        }
    }
}
