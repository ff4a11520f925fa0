//! What the controller came to: its gain and poles, and for the paper's loop its response and Lyapunov function.

use crate::control::{Lyapunov, Pole, root_locus};
use crate::design::Design;
use crate::figure::Figure;
use crate::figure::control::{poles, with_root_locus};
use crate::figure::response::Response;
use crate::notation::{complex, radius, significant};
use crate::project::{ControllerFacts, Label, PlantFacts, Project};
use crate::ui::state::{Known, Latest, Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;
use std::sync::Arc;

/// A longer list would push the responses off the page. The maximised card has them all.
const POLES_LISTED: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub struct Choice {
    close_up: bool,
    locus: bool,
    /// The two states of the level sets.
    plane: [usize; 2],
}

impl Default for Choice {
    fn default() -> Self {
        Self { close_up: true, locus: false, plane: [0, 1] }
    }
}

struct Figures {
    poles: Figure,
    plain: Option<PlainFigures>,
}

struct PlainFigures {
    states: Figure,
    inputs: Figure,
    /// An unstable loop has none.
    level_sets: Option<Figure>,
}

impl Figures {
    fn new(known: &Known<ControllerFacts>, open_loop: &[Pole], quantized: &[Pole], choice: Choice) -> Self {
        let (project, feedback) = (&known.project, &known.value.feedback);
        let plain = feedback.wiring.is_plain().then(|| {
            let response = Response::from_start(project, &feedback.whole_loop());
            let plane = choice.plane.map(|state| state.min(project.states() - 1));
            PlainFigures {
                states: response.states("Response from x(0)"),
                inputs: response.inputs(),
                level_sets: feedback.lyapunov.as_ref().map(|lyapunov| response.level_sets(lyapunov, plane)),
            }
        });
        Self {
            poles: poles(&[open_loop, &feedback.poles, quantized], project.plant.sample_time, choice.close_up),
            plain,
        }
    }

    fn over(self, pinned: Option<Self>) -> Self {
        let Some(pinned) = pinned else { return self };
        let earlier = pinned.plain.as_ref();
        let plain = self.plain.map(|PlainFigures { states, inputs, level_sets }| PlainFigures {
            states: states.over(earlier.map(|it| &it.states)),
            inputs: inputs.over(earlier.map(|it| &it.inputs)),
            level_sets: level_sets.map(|figure| figure.over(earlier.and_then(|it| it.level_sets.as_ref()))),
        });
        Self { poles: self.poles.over(Some(&pinned.poles)), plain }
    }
}

pub struct Solution {
    known: Known<ControllerFacts>,
    design: Option<Arc<Design>>,
    figures: Latest<Figures>,
}

impl Solution {
    pub fn new(
        ui: &Ui,
        scene: &Scene,
        known: &Known<ControllerFacts>,
        pinned: Option<&Known<ControllerFacts>>,
        plant: &Known<PlantFacts>,
        choice: Choice,
        locus_input: usize,
    ) -> Self {
        let feedback = known.value.feedback.clone();
        let design = scene.live.design().map(|design| design.value);
        let design = design.filter(|design| Arc::ptr_eq(&design.feedback, &feedback));
        let quantized = design.as_ref().and_then(|design| design.quantized.clone());
        let plant = plant.value.clone();
        let key = (same(&known.project), pinned.map(|pinned| same(&pinned.value)), choice, locus_input);
        let (present, pinned) = (known.clone(), pinned.cloned());
        let figures = memo(ui, "controller figures", key, move |_| {
            let rounded = quantized.as_ref().map_or(&[][..], |quantized| &quantized.poles);
            let pinned = pinned.map(|pinned| Figures::new(&pinned, &plant.poles, &[], choice));
            let mut figures = Figures::new(&present, &plant.poles, rounded, choice).over(pinned);
            if choice.locus && figures.plain.is_none() {
                figures.poles = with_root_locus(figures.poles, root_locus(&feedback.whole_loop(), locus_input));
            }
            Some(figures)
        });
        Self { known: known.clone(), design, figures }
    }

    pub fn add_cards<'a, View: 'a>(&'a self, board: &mut Board<'a, View>, choice: fn(&mut View) -> &mut Choice) {
        let known = &self.known;
        let figures = self.figures.value.as_deref();
        let fresh = known.fresh && self.figures.fresh;
        let is_plain = known.value.feedback.wiring.is_plain();
        board.row(Row::at_least(if is_plain { 230.0 } else { 290.0 }));
        board.card("the gain", 1.0, move |_, ui, _| {
            let title = if is_plain { "The gain, for u = Fx" } else { "What the server multiplies: w = Kv" };
            scrolled(ui, title, known.fresh, |ui| gain(ui, &known.project, &known.value, self.design.as_deref()));
        });
        board.card("the poles", 1.0, move |view, ui, scene| {
            plot_card(ui, scene, figures.map(|figures| Plot::new("poles", &figures.poles)), fresh, |ui| {
                let choice = choice(view);
                ui.checkbox(&mut choice.close_up, "close up");
                if !is_plain {
                    ui.checkbox(&mut choice.locus, "locus")
                        .on_hover_text("The root locus for the input that is chosen in the Loop gain plot");
                }
            });
        });
        if !is_plain {
            return;
        }
        let plain = figures.and_then(|figures| figures.plain.as_ref());
        board.row(Row::at_least(if known.project.states() > 4 { 330.0 } else { 220.0 }));
        board.card("the response", 1.0, move |_, ui, scene| {
            plot_card(ui, scene, plain.map(|plain| Plot::new("closed-loop", &plain.states)), fresh, |_| {});
        });
        board.card("the input effort", 1.0, move |_, ui, scene| {
            plot_card(ui, scene, plain.map(|plain| Plot::new("input-effort", &plain.inputs)), fresh, |_| {});
        });
        board.row(Row::at_least(260.0).roomy());
        board.card("the Lyapunov matrices", 1.0, move |_, ui, _| {
            scrolled(ui, "Lyapunov matrices", known.fresh, |ui| self.lyapunov_matrices(ui));
        });
        board.card("the level sets", 1.0, move |view, ui, scene| {
            if known.value.feedback.lyapunov.is_none() {
                placeholder(ui, "An unstable loop has no Lyapunov function.");
                return;
            }
            let plot = plain.and_then(|plain| plain.level_sets.as_ref()).map(|figure| Plot::new("level-sets", figure));
            plot_card(ui, scene, plot, fresh, |ui| pick_plane(ui, &known.project, &mut choice(view).plane));
        });
    }

    fn lyapunov_matrices(&self, ui: &mut Ui) {
        lyapunov(ui, "P", self.known.value.feedback.lyapunov.as_ref());
        let quantized = self.design.as_ref().and_then(|design| design.quantized.as_deref());
        if quantized.is_some_and(|quantized| quantized.small_gain().is_some()) {
            hint(ui, "The small-gain certificate needs no P̄.");
        } else {
            lyapunov(ui, "P̄", quantized.and_then(|quantized| quantized.decay()).map(|decay| &decay.lyapunov));
        }
    }
}

/// Laid out from right to left.
fn pick_plane(ui: &mut Ui, project: &Project, plane: &mut [usize; 2]) {
    let options: Vec<_> = (0..project.states()).map(|index| (index, project.state_label(index).name)).collect();
    let [across, up] = plane;
    for (state, name) in [(up, "State on the vertical axis"), (across, "State on the horizontal axis")] {
        let present = (*state).min(project.states() - 1);
        *state = choice(ui, name, 78.0, &present, &options).unwrap_or(present);
    }
}

fn gain(ui: &mut Ui, project: &Project, facts: &ControllerFacts, design: Option<&Design>) {
    let feedback = &facts.feedback;
    let certificate = project.default_certificate();
    matrix_view(ui, certificate.symbols().gain, &feedback.gain, if feedback.wiring.is_plain() { 78.0 } else { 135.0 });
    if !feedback.wiring.is_plain() {
        let names = |labels: Vec<Label>| labels.into_iter().map(|label| label.name).collect::<Vec<_>>().join(", ");
        hint(ui, format!("Columns, v: {}.", names(project.signal_labels(&feedback.wiring))));
        hint(ui, format!("Rows, w: {}.", names(project.result_labels(&feedback.wiring))));
        if let Some(parts) = &facts.parts {
            for (name, part) in
                [("F", Some(&parts.gain)), ("N", parts.feedforward.as_ref()), ("L", parts.observer.as_ref())]
            {
                if let Some(part) = part {
                    matrix_view(ui, name, part, 78.0);
                }
            }
        }
    }
    number_fact(ui, certificate.symbols().radius, Some(feedback.radius()), Some(radius));
    let rounded = design.and_then(|design| design.quantized.as_ref()?.radius);
    number_fact(ui, &format!("{}, quantized", certificate.symbols().rounded_radius), rounded, Some(radius));
    for (name, value) in [("Riccati residual", facts.riccati_residual), ("Largest pole error", facts.placement_error)] {
        if value.is_some() {
            number_fact(ui, name, value, Some(|value| significant(value, 2)));
        }
    }
    complaint(ui, (feedback.radius() >= 1.0).then_some("this controller does not stabilise the plant"));
    let listed = if is_maximised(ui) { feedback.poles.len() } else { POLES_LISTED };
    let upper_half: Vec<_> = feedback.poles.iter().filter(|pole| pole.im >= 0.0).collect();
    for (index, pole) in upper_half.iter().enumerate().take(listed) {
        fact(ui, if index == 0 { "Poles reached" } else { "" }, &complex(pole.re, pole.im).replace(" + ", " ± "));
    }
    if upper_half.len() > listed {
        hint(ui, "These are the slowest. Maximise the card for the rest.");
    }
}

fn lyapunov(ui: &mut Ui, name: &str, solution: Option<&Lyapunov>) {
    let Some(solution) = solution else {
        hint(ui, format!("There is no {name}: its loop is not stable."));
        return;
    };
    matrix_view(ui, name, &solution.p(), 78.0);
    number_fact(ui, "Residual", Some(solution.residual * solution.scale), Some(|value| significant(value, 2)));
    number_fact(ui, "Condition number", Some(solution.condition()), None);
}
