//! The plant's matrices, sizes and names.

use super::timing::Timing;
use crate::control::from_rows;
use crate::notation::{count, subscript};
use crate::project::limits::{MAX_INPUTS, MAX_STATES};
use crate::project::{Dimension, Field, Label, Project, Rows, Time};
use crate::ui::pages::matrices::{Along, ProjectMatrix};
use crate::ui::pages::restructure::restructure;
use crate::ui::state::Scene;
use crate::ui::widgets::theme::FIELD_HEIGHT;
use crate::ui::widgets::*;
use crate::ui::words::{Action, Command};
use egui::Ui;

const SYMBOL_WIDTH: f32 = 36.0;
const UNIT_WIDTH: f32 = 70.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, shows_outputs: &mut bool, timing: &mut Timing) {
    let project = scene.project;
    section(ui, "Plant", |ui| {
        if link(ui, "Import…").clicked() {
            scene.command(Command::Import);
        }
        if link(ui, "Transfer function…").clicked() {
            scene.command(Command::TransferFunction);
        }
    });
    hint(ui, "Or paste from MATLAB, Python, Julia, LaTeX or a spreadsheet anywhere in the window.");
    name_time_and_sizes(ui, scene, timing);

    let title = if project.plant.time == Time::Continuous { "A, in ẋ = Ax + Bu" } else { "A, in x(k+1) = Ax + Bu" };
    let a = ProjectMatrix::new(title, "A", &project.plant.a, [Along::States; 2]).blamed_for(Field::A);
    a.edit(ui, scene, "edit A", |project, a| project.plant.a = a.into());
    let b = ProjectMatrix::new("B", "B", &project.plant.b, [Along::States, Along::Inputs]).blamed_for(Field::B);
    b.edit(ui, scene, "edit B", |project, b| project.plant.b = b.into());

    *shows_outputs |= project.has_outputs() || project.plant.delay > 0 || !project.plant.limits.is_empty();
    if *shows_outputs {
        outputs(ui, scene);
        timing.dead_time_row(ui, scene);
        complaint(ui, scene.live.problem(Field::Delay));
        super::limits::show(ui, scene);
    } else if link(ui, "Outputs, delay and limits…").clicked() {
        scene.act(Action::Reveal(Field::C));
    }

    let start = from_rows(&[&project.simulation.x0]);
    let start = ProjectMatrix::new("Starting state x(0)", "x(0)", &start, [Along::Named(&[]), Along::States]);
    start.blamed_for(Field::Start).edit(ui, scene, "edit x(0)", |project, start| {
        project.simulation.x0 = start.as_slice().to_vec();
    });

    section(ui, "Names and units", |_| {});
    for dimension in [Dimension::States, Dimension::Inputs, Dimension::Outputs] {
        if dimension != Dimension::Outputs || project.plant.c.is_some() {
            for index in 0..project.size(dimension) {
                label_row(ui, scene, dimension, index);
            }
        }
    }
}

fn name_time_and_sizes(ui: &mut Ui, scene: &mut Scene, timing: &mut Timing) {
    let project = scene.project;
    let name = row(ui, "Project name", |ui| {
        text_field(ui, "Project name", ui.available_width().min(190.0), &project.name, "")
    });
    scene.set("rename the project", name, |project, name| project.rename(&name));
    let time =
        choice_row(ui, "Time", &project.plant.time, &[(Time::Continuous, "Continuous"), (Time::Discrete, "Discrete")]);
    scene.set("change the kind of time", time, |project, time| project.plant.time = time);
    timing.sample_time_row(ui, scene);
    let slow = scene.live.plant().filter(|known| known.fresh).and_then(|known| known.value.slow_sampling.clone());
    complaint(ui, scene.live.problem(Field::SampleTime).or(slow.as_deref()));
    let states = whole_row(ui, "States", project.states(), 1..=MAX_STATES);
    scene.set("change the states", states, |project, states| project.resize(states, project.inputs()));
    let inputs = whole_row(ui, "Inputs", project.inputs(), 1..=MAX_INPUTS);
    scene.set("change the inputs", inputs, |project, inputs| project.resize(project.states(), inputs));
    // Sizes that disagree are always a problem, and comparing them all is too much work for every frame.
    let may_disagree = !scene.live.problems().is_empty();
    if may_disagree
        && !project.sizes_agree()
        && link(ui, &format!("Fit every matrix to {}", count(project.states(), "state"))).clicked()
    {
        scene.edit("fit the sizes", |project| project.resize(project.states(), project.inputs()));
    }
}

/// C with its names, or neither.
#[derive(Clone, PartialEq)]
struct Outputs {
    c: Option<Rows>,
    labels: Vec<Label>,
}

fn outputs(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    let plant = &project.plant;
    section(ui, "Outputs and delay", |_| {});
    if let Some(has_c) = choice_row(ui, "Outputs y", &plant.c.is_some(), &[(false, "The states"), (true, "y = Cx")]) {
        let present = Outputs { c: plant.c.clone(), labels: plant.outputs.clone() };
        let start = Outputs { c: has_c.then(|| Rows::identity(project.states())), labels: Vec::new() };
        let next = scene.choices.switch_by(("outputs", project.states()), |it| it.c.is_some(), &present, start);
        scene.edit("change the outputs", move |project| {
            project.set_output_matrix(next.c);
            project.plant.outputs = next.labels;
        });
    }
    if let Some(c) = &plant.c {
        if let Some(outputs) = whole_row(ui, "Outputs", project.outputs(), 1..=MAX_STATES) {
            restructure(scene, "change the outputs", |project| project.resize_outputs(outputs));
        }
        let c = ProjectMatrix::new("C, in y = Cx", "C", c, [Along::Outputs, Along::States]).blamed_for(Field::C);
        c.edit(ui, scene, "edit C", |project, c| project.plant.c = Some(c.into()));
    }
}

fn labels(project: &mut Project, dimension: Dimension) -> &mut Vec<Label> {
    match dimension {
        Dimension::States => &mut project.plant.states,
        Dimension::Inputs => &mut project.plant.inputs,
        Dimension::Outputs => &mut project.plant.outputs,
    }
}

fn label_row(ui: &mut Ui, scene: &mut Scene, dimension: Dimension, index: usize) {
    // Only rows in or near sight get fields, so that 200 states scroll like 3.
    if !ui.clip_rect().expand(100.0).y_range().contains(ui.cursor().top()) {
        ui.add_space(FIELD_HEIGHT + ui.spacing().item_spacing.y);
        return;
    }
    let plant = &scene.project.plant;
    let (typed, letter) = match dimension {
        Dimension::States => (&plant.states, 'x'),
        Dimension::Inputs => (&plant.inputs, 'u'),
        Dimension::Outputs => (&plant.outputs, 'y'),
    };
    let label = typed.get(index).cloned().unwrap_or_default();
    let symbol = format!("{letter}{}", subscript(index + 1));
    let inherited = match dimension {
        Dimension::Outputs if scene.project.state_shown_by(index).is_some() && label == Label::default() => {
            scene.project.output_label(index)
        }
        _ => Label { name: "name".to_owned(), unit: "unit".to_owned() },
    };
    let (name, unit) = fields_row(ui, &symbol, ui.available_width() - SYMBOL_WIDTH, |ui| {
        let name_width = ui.available_width() - UNIT_WIDTH - ui.spacing().item_spacing.x;
        let name = text_field(ui, &format!("Name of {symbol}"), name_width, &label.name, &inherited.name);
        (name, text_field(ui, &format!("Unit of {symbol}"), UNIT_WIDTH, &label.unit, &inherited.unit))
    });
    let changed = (unit.is_some() || name.is_some())
        .then(|| Label { name: name.unwrap_or(label.name), unit: unit.unwrap_or(label.unit) });
    scene.set("name a signal", changed, move |project, label| {
        let labels = labels(project, dimension);
        labels.resize(labels.len().max(index + 1), Label::default());
        labels[index] = label;
        Label::trim(labels);
    });
}
