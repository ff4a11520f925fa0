//! The inputs of state feedback: LQR weights, poles, or the gain itself.

use super::poles::{Poles, warnings};
use super::sliders::gain_slider;
use crate::control::{Matrix, bryson_weight};
use crate::design::Certificate;
use crate::notation::number;
use crate::project::{Controller, Field, Method, Project, Rows, Time};
use crate::ui::pages::matrices::{Along, ProjectMatrix};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

/// A gain with more entries than this has no sliders.
const MOST_SLIDERS: usize = 8;

#[derive(Default)]
pub struct Editor {
    bryson: Option<Limits>,
    shows_lyapunov_weights: bool,
}

/// The largest acceptable values, as rows, while Bryson's rule is open.
struct Limits {
    states: Matrix,
    inputs: Matrix,
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let project = scene.project;
        let options = [(Method::Optimal, "LQR"), (Method::Poles, "Place poles"), (Method::Gain, "Enter a gain")];
        let picked = project.controller.method().and_then(|method| segments(ui, method, &options));
        let next = picked.map(|method| {
            let facts = scene.live.controller();
            let start = project.starting_gain(method, facts.as_ref().map(|known| &*known.value));
            let slot = ("method", project.states(), project.integrators(), project.inputs());
            scene.choices.switch_by(slot, Controller::method, &project.controller, start)
        });
        scene.set("change the method", next, |project, controller| project.controller = controller);

        let place = |ui: &mut Ui, scene: &mut Scene, poles: Poles| {
            poles.edit(ui, scene, "Closed-loop poles", Field::Controller, |project, poles| {
                project.controller = Controller::placing(poles.plane, poles.roots);
            });
        };
        match &project.controller {
            Controller::Lqr { q, r } => self.weights(ui, scene, q, r),
            Controller::Gain(gain) => given_gain(ui, scene, gain),
            Controller::Poles(roots) => place(ui, scene, Poles { plane: Time::Discrete, roots: roots.clone() }),
            Controller::ContinuousPoles(roots) => {
                place(ui, scene, Poles { plane: Time::Continuous, roots: roots.clone() });
            }
            _ => {}
        }
        let quantizer = &project.quantizer;
        self.shows_lyapunov_weights |= quantizer.q.is_some() || quantizer.q_bar.is_some();
        if self.shows_lyapunov_weights {
            lyapunov_weights(ui, scene);
        } else if project.settings().certificate == Certificate::Lyapunov {
            self.shows_lyapunov_weights = link(ui, "Lyapunov weights…").clicked();
        }
    }

    fn weights(&mut self, ui: &mut Ui, scene: &mut Scene, q: &Rows, r: &Rows) {
        let state_weight = ProjectMatrix::new("State weight Q", "Q", q, [Along::DesignStates; 2]);
        state_weight.blamed_for(Field::StateWeight).edit(ui, scene, "edit Q", set_q);
        let input_weight = ProjectMatrix::new("Input weight R", "R", r, [Along::Inputs; 2]);
        input_weight.blamed_for(Field::InputWeight).edit(ui, scene, "edit R", set_r);
        if scene.project.has_outputs() && r.amax() > 0.0 {
            let scaled = gain_slider(ui, "R", r.amax(), 1.0).map(|largest| &**r / r.amax() * largest);
            scene.set("scale R", scaled, set_r);
            hint(ui, "A smaller R spends more input on a faster loop.");
        }
        complaint(ui, scene.live.problem(Field::Controller));
        self.bryson(ui, scene, q.nrows());
    }

    fn bryson(&mut self, ui: &mut Ui, scene: &mut Scene, states: usize) {
        let project = scene.project;
        self.bryson.take_if(|limits| limits.states.len() != states || limits.inputs.len() != project.inputs());
        let Some(limits) = &mut self.bryson else {
            if link(ui, "Start from Bryson's rule…").clicked() {
                let ones = |count| Matrix::repeat(1, count, 1.0);
                self.bryson = Some(Limits { states: ones(states), inputs: ones(project.inputs()) });
            }
            return;
        };
        let state_name = |index| {
            if index < project.states() { project.state_label(index).with_unit() } else { "error sum".to_owned() }
        };
        edit_limits(ui, "Largest states", &mut limits.states, &state_name);
        edit_limits(ui, "Largest inputs", &mut limits.inputs, &|index| project.input_label(index).with_unit());
        let q = bryson_weight(limits.states.as_slice());
        let r = bryson_weight(limits.inputs.as_slice());
        let usable = q.iter().chain(&r).all(|weight| weight.is_finite());
        hint(ui, "Each weight becomes 1 over the square of the largest value that you would accept.");
        complaint(ui, (!usable).then_some("no limit may be zero"));
        if usable && primary(ui, "Set Q and R").clicked() {
            scene.edit("apply Bryson's rule", move |project| {
                set_q(project, q);
                set_r(project, r);
            });
            self.bryson = None;
        }
    }
}

fn set_q(project: &mut Project, weight: Matrix) {
    if let Controller::Lqr { q, .. } = &mut project.controller {
        *q = weight.into();
    }
}

fn set_r(project: &mut Project, weight: Matrix) {
    if let Controller::Lqr { r, .. } = &mut project.controller {
        *r = weight.into();
    }
}

fn edit_limits(ui: &mut Ui, name: &str, limits: &mut Matrix, column_label: &dyn Fn(usize) -> String) {
    let editor = MatrixEditor {
        title: name,
        name,
        matrix: limits,
        row_label: &|_| String::new(),
        column_label,
        nouns: [None; 2],
        is_weight: false,
        problem: None,
    };
    if let Some(MatrixChange::Entries(entered)) = editor.show(ui) {
        *limits = entered;
    }
}

fn given_gain(ui: &mut Ui, scene: &mut Scene, gain: &Rows) {
    let set = |project: &mut Project, gain: Matrix| project.controller = Controller::Gain(gain.into());
    hint(ui, "The gain is applied as u = Fx, so MATLAB's K is −F.");
    let editor = ProjectMatrix::new("Feedback gain F", "F", gain, [Along::Inputs, Along::DesignStates]);
    editor.blamed_for(Field::Controller).edit(ui, scene, "edit F", set);
    warnings(ui, scene, Field::Controller);
    if gain.len() > MOST_SLIDERS {
        return;
    }
    let typical = if gain.amax() > 0.0 { -gain.amax() / 10.0 } else { -1.0 };
    for (row, column) in (0..gain.nrows()).flat_map(|row| (0..gain.ncols()).map(move |column| (row, column))) {
        let name = format!("F({}, {})", row + 1, column + 1);
        fact(ui, &name, &number(gain[(row, column)]));
        let moved = gain_slider(ui, &name, gain[(row, column)], typical).map(|entry| {
            let mut moved = Matrix::clone(gain);
            moved[(row, column)] = entry;
            moved
        });
        scene.set("slide a gain", moved, set);
    }
}

fn lyapunov_weights(ui: &mut Ui, scene: &mut Scene) {
    let quantizer = &scene.project.quantizer;
    let identity = Rows::identity(scene.project.states());
    let own = |weight: Matrix| (weight != Matrix::identity(weight.nrows(), weight.ncols())).then(|| weight.into());
    let q = quantizer.q.as_ref().unwrap_or(&identity);
    let q = ProjectMatrix::new("Lyapunov weight Q", "Lyapunov Q", q, [Along::States; 2]).blamed_for(Field::Q);
    q.edit(ui, scene, "edit the Lyapunov Q", move |project, q| project.quantizer.q = own(q));
    let q_bar = quantizer.q_bar.as_ref().unwrap_or(&identity);
    let q_bar = ProjectMatrix::new("Lyapunov weight Q̄", "Q̄", q_bar, [Along::States; 2]).blamed_for(Field::QBar);
    q_bar.edit(ui, scene, "edit Q̄", move |project, q| project.quantizer.q_bar = own(q));
    hint(ui, "These two give P and P̄. They shape the paper's certificate, and leave the gain alone.");
}
