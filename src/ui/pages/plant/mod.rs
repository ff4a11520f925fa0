//! The Plant page.

mod inputs;
mod limits;
mod properties;
mod timing;

use super::bode::{bode_card, pick_channel};
use super::matrices::inputs_width;
use crate::figure::Figure;
use crate::figure::control::poles;
use crate::figure::frequency::plant_bode;
use crate::figure::response::Response;
use crate::project::{Field, PlantFacts, Project};
use crate::ui::state::{Known, Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct View {
    close_up: bool,
    /// Whether the inputs for outputs, a delay and limits are open, on a plant that has none.
    shows_outputs: bool,
    timing: timing::Timing,
    /// Whether a plant without outputs shows its Bode plot in place of its response.
    against_frequency: bool,
    /// The channel that the Bode plot and the step response show.
    input: usize,
    output: usize,
}

struct Figures {
    poles: Figure,
    response: Figure,
}

impl View {
    pub fn open(&mut self, field: Field) {
        self.shows_outputs |= matches!(field, Field::C | Field::Delay | Field::Limits);
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let area = with_inputs(ui, inputs_width(scene.project), scene.presenting, |ui| {
            inputs::show(ui, scene, &mut self.shows_outputs, &mut self.timing);
        });
        let Some(known) = scene.live.plant() else {
            empty_page(ui, scene, area);
            return;
        };
        self.input = self.input.min(known.project.inputs() - 1);
        self.output = self.output.min(known.project.outputs() - 1);
        let Known { value: facts, project, .. } = known.clone();
        let Self { close_up, input, .. } = *self;
        let drawn = memo(ui, "plant figures", (same(&project), close_up, input), move |_| {
            Some(Figures {
                poles: poles(&[&facts.poles], facts.sample_time, close_up),
                response: Response::open_loop(&project, &facts, input),
            })
        });
        let figures = drawn.value.as_deref();
        let fresh = known.fresh && drawn.fresh;
        let response = || figures.map(|figures| Plot::new("open-loop", &figures.response));

        let mut board = Board::new(self);
        board.row(Row::at_least(290.0));
        board.card("the sampled plant", 1.3, |_, ui, _| {
            scrolled(ui, "The sampled plant", known.fresh, |ui| properties::show(ui, &known.project, &known.value));
        });
        board.card("the poles", 1.0, |view, ui, scene| {
            let plot = figures.map(|figures| Plot::new("plant-poles", &figures.poles));
            plot_card(ui, scene, plot, fresh, |ui| {
                ui.checkbox(&mut view.close_up, "close up");
            });
        });
        board.row(Row::at_least(320.0).roomy());
        if known.project.has_outputs() {
            board.card("the open-loop response", 1.0, |_, ui, scene| {
                plot_card(ui, scene, response(), fresh, |_| {});
            });
            board.card("the Bode plot", 1.2, |view, ui, scene| view.bode(ui, scene, &known));
        } else {
            board.card("the open-loop response", 1.0, |view, ui, scene| {
                if view.against_frequency {
                    view.bode(ui, scene, &known);
                } else {
                    plot_card(ui, scene, response(), fresh, |ui| view.domain(ui));
                }
            });
        }
        board.show(ui, scene, area);
    }

    fn domain(&mut self, ui: &mut Ui) {
        if let Some(picked) = segments(ui, self.against_frequency, &[(false, "in time"), (true, "Bode plot")]) {
            self.against_frequency = picked;
        }
    }

    fn bode(&mut self, ui: &mut Ui, scene: &mut Scene, known: &Known<PlantFacts>) {
        let facts = known.value.clone();
        let delay = known.project.plant.delay;
        let Self { input, output, .. } = *self;
        let drawn = memo(ui, "plant Bode plot", (same(&facts), input, output), move |_| {
            Some(plant_bode(&facts.bode(input, output, delay)))
        });
        bode_card(ui, scene, "plant", drawn.value.as_deref(), known.fresh && drawn.fresh, |ui| {
            if !known.project.has_outputs() {
                self.domain(ui);
            }
            self.channel(ui, &known.project);
        });
    }

    /// Laid out from right to left.
    fn channel(&mut self, ui: &mut Ui, project: &Project) {
        let outputs = (0..project.outputs()).map(|index| project.output_label(index).name);
        pick_channel(ui, "To output", &mut self.output, outputs);
        let inputs = (0..project.inputs()).map(|index| project.input_label(index).name);
        pick_channel(ui, "From input", &mut self.input, inputs);
    }
}
