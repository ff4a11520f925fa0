//! The Controller page.

use super::matrices::{Along, ProjectMatrix, inputs_width};
use crate::control::{Lyapunov, Matrix, bryson_weight, from_rows};
use crate::design::Design;
use crate::figure::Figure;
use crate::figure::control::poles;
use crate::figure::response::Response;
use crate::notation::{complex, radius, significant};
use crate::project::{Controller, ControllerFacts, Field, Project, Rows};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;

pub struct View {
    close_up: bool,
    plane: [usize; 2],
    /// The largest acceptable states and inputs, while Bryson's rule is open.
    bryson: Option<[Matrix; 2]>,
}

impl Default for View {
    fn default() -> Self {
        Self { close_up: true, plane: [0, 1], bryson: None }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Lqr,
    Poles,
    Gain,
}

struct Figures {
    poles: Figure,
    states: Figure,
    inputs: Figure,
    /// An unstable loop has none.
    level_sets: Option<Figure>,
}

impl View {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let area =
            with_inputs(ui, inputs_width(scene.project).min(400.0), scene.presenting, |ui| self.inputs(ui, scene));
        let (Some(known), Some(plant)) = (scene.live.controller(), scene.live.plant()) else {
            empty_page(ui, scene, area);
            return;
        };
        let design = scene
            .live
            .design()
            .map(|design| design.value)
            .filter(|design| std::sync::Arc::ptr_eq(&design.feedback, &known.value.feedback));
        let feedback = known.value.feedback.clone();
        let project = known.project.clone();
        let states = project.states();
        let quantized = design.as_ref().and_then(|design| design.quantized.clone());
        let close_up = self.close_up;
        let plane = self.plane.map(|state| state.min(states - 1));
        let drawn = memo(ui, "controller figures", (same(&project), close_up, plane), move |_| {
            let response = Response::from_start(&project, &feedback.whole_loop());
            let rounded = quantized.as_ref().map_or(&[][..], |quantized| &quantized.poles);
            Some(Figures {
                poles: poles(&[&plant.value.poles, &feedback.poles, rounded], project.plant.sample_time, close_up),
                states: response.states("Response from x(0)"),
                inputs: response.inputs(),
                level_sets: feedback.lyapunov.as_ref().map(|lyapunov| response.level_sets(lyapunov, plane)),
            })
        });
        let figures = drawn.value.as_deref();
        let fresh = known.fresh && drawn.fresh;

        let mut board = Board::new(self);
        board.row(Row::at_least(250.0));
        board.card("the gain", 1.0, |_, ui, _| {
            scrolled(ui, "The gain, for u = Fx", known.fresh, |ui| gain(ui, &known.value, design.as_deref()));
        });
        board.card("the poles", 1.0, |view, ui, scene| {
            let plot = figures.map(|figures| Plot::new("poles", &figures.poles));
            plot_card(ui, scene, plot, fresh, |ui| {
                ui.checkbox(&mut view.close_up, "close up");
            });
        });
        board.row(Row::at_least(if states > 4 { 330.0 } else { 220.0 }));
        board.card("the response", 1.0, |_, ui, scene| {
            let plot = figures.map(|figures| Plot::new("closed-loop", &figures.states));
            plot_card(ui, scene, plot, fresh, |_| {});
        });
        board.card("the input effort", 1.0, |_, ui, scene| {
            let plot = figures.map(|figures| Plot::new("input-effort", &figures.inputs));
            plot_card(ui, scene, plot, fresh, |_| {});
        });
        board.row(Row::at_least(260.0).roomy());
        board.card("the Lyapunov matrices", 1.0, |_, ui, _| {
            scrolled(ui, "Lyapunov matrices", known.fresh, |ui| {
                lyapunov(ui, "P", known.value.feedback.lyapunov.as_ref());
                let decay = design.as_ref().and_then(|design| design.quantized.as_ref()?.decay());
                lyapunov(ui, "P̄", decay.map(|decay| &decay.lyapunov));
            });
        });
        board.card("the level sets", 1.0, |view, ui, scene| {
            if known.value.feedback.lyapunov.is_none() {
                placeholder(ui, "An unstable loop has no Lyapunov function.");
                return;
            }
            let options: Vec<_> = (0..states).map(|index| (index, known.project.state_label(index).name)).collect();
            let figure = figures.and_then(|figures| figures.level_sets.as_ref());
            plot_card(ui, scene, figure.map(|figure| Plot::new("level-sets", figure)), fresh, |ui| {
                for (axis, name) in [(1, "State up"), (0, "State across")] {
                    view.plane[axis] = choice(ui, name, 78.0, &plane[axis], &options).unwrap_or(plane[axis]);
                }
            });
        });
        board.show(ui, scene, area);
    }

    fn inputs(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let project = scene.project;
        section(ui, "Controller", |_| {});
        let method = match project.controller {
            Controller::Lqr { .. } => Method::Lqr,
            Controller::Poles(_) => Method::Poles,
            _ => Method::Gain,
        };
        let picked = segments(
            ui,
            method,
            &[(Method::Lqr, "LQR"), (Method::Poles, "Place poles"), (Method::Gain, "Enter a gain")],
        );
        let slot = ("controller", project.states(), project.inputs());
        let controller =
            picked.map(|method| scene.choices.switch(slot, &project.controller, starting_point(method, scene)));
        scene.set("change the method", controller, |project, controller| project.controller = controller);
        match &project.controller {
            Controller::Lqr { q, r } => self.weights(ui, scene, q, r),
            Controller::Gain(gain) => {
                hint(ui, "The gain is applied as u = Fx, so MATLAB's K is −F.");
                ProjectMatrix {
                    title: "Feedback gain F",
                    name: "F",
                    field: Field::Controller,
                    matrix: gain,
                    along: [Along::Inputs, Along::States],
                }
                .edit(ui, scene, "edit F", |project, gain| project.controller = Controller::Gain(gain.into()));
            }
            Controller::Poles(poles) => {
                hint(ui, "In the z-plane. A complex pole needs its conjugate on another row.");
                let rows: Vec<_> =
                    poles.iter().map(|&(re, im)| [re, im]).chain(poles.is_empty().then_some([0.0; 2])).collect();
                let along = [Along::Named(&[]), Along::Named(&["real", "imaginary"])];
                ProjectMatrix {
                    title: "Closed-loop poles",
                    name: "Poles",
                    field: Field::Controller,
                    matrix: &from_rows(&rows),
                    along,
                }
                .edit(ui, scene, "edit the poles", |project, poles| {
                    project.controller = Controller::Poles(poles.row_iter().map(|p| (p[0], p[1])).collect())
                });
            }
            _ => hint(ui, "This kind of controller is edited in the project file."),
        }
        let identity = Rows::identity(project.states());
        let own = |weight: Matrix| (weight != Matrix::identity(weight.nrows(), weight.ncols())).then(|| weight.into());
        let q = project.quantizer.q.as_ref().unwrap_or(&identity);
        let q_bar = project.quantizer.q_bar.as_ref().unwrap_or(&identity);
        ProjectMatrix {
            title: "Lyapunov weight Q",
            name: "Lyapunov Q",
            field: Field::Q,
            matrix: q,
            along: [Along::States; 2],
        }
        .edit(ui, scene, "edit the Lyapunov Q", move |project, q| project.quantizer.q = own(q));
        ProjectMatrix {
            title: "Lyapunov weight Q̄",
            name: "Q̄",
            field: Field::QBar,
            matrix: q_bar,
            along: [Along::States; 2],
        }
        .edit(ui, scene, "edit Q̄", move |project, q| project.quantizer.q_bar = own(q));
        hint(ui, "These two give P and P̄. They shape the certificate, and leave the gain alone.");
    }

    fn weights(&mut self, ui: &mut Ui, scene: &mut Scene, q: &Rows, r: &Rows) {
        let put = |project: &mut Project, new_q: Option<Matrix>, new_r: Option<Matrix>| {
            if let Controller::Lqr { q, r } = &mut project.controller {
                *q = new_q.map_or(q.clone(), Rows::from);
                *r = new_r.map_or(r.clone(), Rows::from);
            }
        };
        ProjectMatrix {
            title: "State weight Q",
            name: "Q",
            field: Field::StateWeight,
            matrix: q,
            along: [Along::States; 2],
        }
        .edit(ui, scene, "edit Q", move |project, q| put(project, Some(q), None));
        ProjectMatrix {
            title: "Input weight R",
            name: "R",
            field: Field::InputWeight,
            matrix: r,
            along: [Along::Inputs; 2],
        }
        .edit(ui, scene, "edit R", move |project, r| put(project, None, Some(r)));
        complaint(ui, scene.live.problem(Field::Controller).or(scene.live.problem(Field::B)));

        let project = scene.project;
        let sizes = [scene.project.states(), scene.project.inputs()];
        self.bryson = self.bryson.take().filter(|limits| limits.each_ref().map(Matrix::len) == sizes);
        let Some(limits) = &mut self.bryson else {
            if link(ui, "Start from Bryson's rule…").clicked() {
                self.bryson = Some(sizes.map(|size| Matrix::repeat(1, size, 1.0)));
            }
            return;
        };
        for (matrix, name) in limits.iter_mut().zip(["Largest states", "Largest inputs"]) {
            let column_label = &|index| {
                if name == "Largest states" { project.state_label(index) } else { project.input_label(index) }
                    .with_unit()
            };
            let editor = MatrixEditor {
                title: name,
                name,
                matrix,
                row_label: &|_| String::new(),
                column_label,
                nouns: [None; 2],
                is_weight: false,
                problem: None,
            };
            if let Some(MatrixChange::Entries(entered)) = editor.show(ui) {
                *matrix = entered;
            }
        }
        let [q, r] = limits.each_ref().map(|limits| bryson_weight(limits.as_slice()));
        let usable = q.iter().chain(&r).all(|weight| weight.is_finite());
        hint(ui, "Each weight becomes 1 over the square of the largest value that you would accept.");
        complaint(ui, (!usable).then_some("no limit may be zero"));
        if usable && primary(ui, "Set Q and R").clicked() {
            scene.edit("apply Bryson's rule", move |project| put(project, Some(q), Some(r)));
            self.bryson = None;
        }
    }
}

/// A controller of another kind that, where it can, gives the same loop.
fn starting_point(method: Method, scene: &Scene) -> Controller {
    let states = scene.project.states();
    let inputs = scene.project.inputs();
    let feedback = scene
        .live
        .controller()
        .map(|known| known.value.feedback.clone())
        .filter(|feedback| feedback.gain.shape() == (inputs, states));
    match method {
        Method::Lqr => Controller::Lqr { q: Rows::identity(states), r: Rows::identity(inputs) },
        Method::Gain => {
            Controller::Gain(feedback.map_or(Matrix::zeros(inputs, states), |feedback| feedback.gain.clone()).into())
        }
        Method::Poles => Controller::Poles(
            feedback.map_or(vec![(0.5, 0.0); states], |feedback| feedback.poles.iter().map(|z| (z.re, z.im)).collect()),
        ),
    }
}

fn gain(ui: &mut Ui, facts: &ControllerFacts, design: Option<&Design>) {
    let feedback = &facts.feedback;
    matrix_view(ui, "F", &feedback.gain, 78.0);
    number_fact(ui, "ρ(A + BF)", Some(feedback.radius()), Some(radius));
    number_fact(ui, "ρ(A + BF̄), quantized", design.and_then(|design| design.quantized.as_ref()?.radius), Some(radius));
    for (name, value) in
        [("Riccati residual", facts.riccati_residual), ("Largest miss of a pole", facts.placement_error)]
    {
        if let Some(value) = value {
            number_fact(ui, name, Some(value), Some(|value| significant(value, 2)));
        }
    }
    complaint(
        ui,
        (feedback.radius() >= 1.0)
            .then_some("this gain does not stabilise the plant; MATLAB's K needs its sign changed"),
    );
    for (index, pole) in feedback.poles.iter().enumerate().take(40) {
        fact(ui, if index == 0 { "Poles reached" } else { "" }, &complex(pole.re, pole.im));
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
