//! Any controller that reads the outputs: as matrices, as a transfer function, or as zeros and poles.

use super::sliders::gain_slider;
use super::tracking;
use crate::control::{ActsOn, Matrix};
use crate::import::{number_list, root_list};
use crate::notation::exact;
use crate::project::limits::MAX_MEMORY;
use crate::project::{Controller, Field, Form, Project, Roots, Time};
use crate::ui::pages::matrices::{Along, ProjectMatrix};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct Editor {
    /// Why the last list that was typed was not taken.
    refusal: Option<String>,
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let present = &scene.project.controller;
        let mut edited = present.clone();
        form_and_input(ui, scene);
        if let Some(time) = edited.time_mut() {
            let options = [(Time::Continuous, "Continuous (s)"), (Time::Discrete, "Discrete (z)")];
            *time = choice_row(ui, "Written in", time, &options).unwrap_or(*time);
            if *time == Time::Continuous {
                hint(ui, "It is sampled by Tustin's rule.");
            }
        }
        match &mut edited {
            Controller::TransferFunction { numerator, denominator, .. } => {
                self.coefficients(ui, "Numerator", numerator);
                self.coefficients(ui, "Denominator", denominator);
                hint(ui, "Highest power first, separated by spaces or commas.");
                scale_slider(ui, numerator);
            }
            Controller::ZerosPoles { zeros, poles, gain, .. } => {
                self.roots(ui, "Zeros", zeros);
                self.roots(ui, "Poles", poles);
                hint(ui, "Separate roots with commas. A complex one needs its conjugate.");
                let typed = number_row(ui, "Gain", *gain, f64::MIN..=f64::MAX);
                *gain = typed.or(gain_slider(ui, "the gain", *gain, 1.0)).unwrap_or(*gain);
            }
            _ => matrices(ui, scene),
        }
        complaint(ui, self.refusal.as_deref());
        complaint(ui, scene.live.problem(Field::Controller));
        let edited = (edited != *present).then_some(edited);
        scene.set("edit the controller", edited, |project, controller| project.controller = controller);
    }

    /// A list on a line of its own. Gives it if it was typed anew and could be read.
    fn list<T>(
        &mut self,
        ui: &mut Ui,
        name: &str,
        text: &str,
        read: fn(&str) -> Result<Vec<T>, String>,
    ) -> Option<Vec<T>> {
        let typed = row(ui, name, |ui| text_field(ui, name, ui.available_width().min(190.0), text, "none"))?;
        let list = read(&typed).and_then(|list| {
            if list.len() <= MAX_MEMORY { Ok(list) } else { Err(format!("the limit is {MAX_MEMORY} entries")) }
        });
        self.refusal = list.as_ref().err().map(|cause| format!("“{typed}” was not taken: {cause}"));
        list.ok()
    }

    fn coefficients(&mut self, ui: &mut Ui, name: &str, coefficients: &mut Vec<f64>) {
        let text = coefficients.iter().copied().map(exact).collect::<Vec<_>>().join(" ");
        if let Some(typed) = self.list(ui, name, &text, number_list) {
            *coefficients = if typed.is_empty() { vec![0.0] } else { typed };
        }
    }

    fn roots(&mut self, ui: &mut Ui, name: &str, roots: &mut Roots) {
        let written = |&(re, im): &(f64, f64)| match im {
            0.0 => exact(re),
            _ => format!("{}{}{}i", exact(re), if im < 0.0 { '-' } else { '+' }, exact(im.abs())),
        };
        let text = roots.iter().map(written).collect::<Vec<_>>().join(", ");
        if let Some(typed) = self.list(ui, name, &text, root_list) {
            *roots = typed.iter().map(|root| (root.re, root.im)).collect();
        }
    }
}

fn form_and_input(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    let present = &project.controller;
    let mut forms = vec![(Some(Form::Matrices), "Matrices")];
    if project.inputs() == 1 && project.controller_inputs() == 1 || present.form() != Some(Form::Matrices) {
        forms.extend([(Some(Form::Coefficients), "Coefficients"), (Some(Form::Roots), "Zeros, poles")]);
        let next = segments(ui, present.form(), &forms).flatten().map(|form| {
            let slot = ("form", project.inputs(), project.controller_inputs());
            scene.choices.switch(slot, present, present.in_form(form))
        });
        scene.set("change the form", next, |project, controller| project.controller = controller);
    }
    let options = [(Some(ActsOn::Error), "The error"), (Some(ActsOn::Output), "The output")];
    match choice_row(ui, "Acts on", &present.acts_on(), &options).flatten() {
        // A controller that reads y itself never sees a reference.
        Some(ActsOn::Output) if project.tracking.is_some() => {
            tracking::change(scene, None, |project| project.controller.set_acts_on(ActsOn::Output));
        }
        picked => scene.set("change what it acts on", picked, |project, new| project.controller.set_acts_on(new)),
    }
}

/// A slider for the size of the whole numerator.
fn scale_slider(ui: &mut Ui, numerator: &mut [f64]) {
    let Some(leading) = numerator.iter().copied().find(|coefficient| *coefficient != 0.0) else { return };
    hint(ui, "Scale the numerator:");
    if let Some(moved) = gain_slider(ui, "the numerator", leading, 1.0) {
        for coefficient in numerator {
            *coefficient = crate::notation::rounded(*coefficient / leading * moved, 12);
        }
    }
}

fn matrices(ui: &mut Ui, scene: &mut Scene) {
    let Controller::System { a, b, c, d, .. } = &scene.project.controller else { return };
    let order = whole_row(ui, "Controller order", a.as_ref().map_or(0, |a| a.nrows()), 0..=MAX_MEMORY);
    scene.set("change the controller's order", order, |project, order| project.controller.set_order(order));
    let mut edit = |name: &str, matrix: Option<&Matrix>, along, put: fn(&mut Project, Matrix)| {
        if let Some(matrix) = matrix {
            ProjectMatrix::new(&format!("The controller's {name}"), name, matrix, along).edit(
                ui,
                scene,
                "edit the controller",
                put,
            );
        }
    };
    edit("A", a.as_deref(), [Along::Memory; 2], |project, matrix| {
        if let Controller::System { a, .. } = &mut project.controller {
            *a = Some(matrix.into());
        }
    });
    edit("B", b.as_deref(), [Along::Memory, Along::Read], |project, matrix| {
        if let Controller::System { b, .. } = &mut project.controller {
            *b = Some(matrix.into());
        }
    });
    edit("C", c.as_deref(), [Along::Inputs, Along::Memory], |project, matrix| {
        if let Controller::System { c, .. } = &mut project.controller {
            *c = Some(matrix.into());
        }
    });
    edit("D", Some(d), [Along::Inputs, Along::Read], |project, matrix| {
        if let Controller::System { d, .. } = &mut project.controller {
            *d = matrix.into();
        }
    });
}
