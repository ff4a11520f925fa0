//! The Plant page.

use super::matrices::{Along, ProjectMatrix, inputs_width};
use crate::control::{Mode, from_rows, is_inside_circle, spectral_radius};
use crate::figure::Figure;
use crate::figure::control::poles;
use crate::figure::response::Response;
use crate::notation::{compact, complex, count, radius};
use crate::project::limits::{MAX_INPUTS, MAX_STATES};
use crate::project::{Field, Label, PlantFacts, Time};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use crate::ui::words::Command;
use egui::Ui;

#[derive(Default)]
pub struct View {
    close_up: bool,
}

struct Figures {
    poles: Figure,
    response: Figure,
}

impl View {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let area = with_inputs(ui, inputs_width(scene.project), scene.presenting, |ui| inputs(ui, scene));
        let Some(known) = scene.live.plant() else {
            empty_page(ui, scene, area);
            return;
        };
        let facts = known.value.clone();
        let project = known.project.clone();
        let close_up = self.close_up;
        let drawn = memo(ui, "plant figures", (same(&project), close_up), move |_| {
            Some(Figures {
                poles: poles(&[&facts.poles], facts.sample_time, close_up),
                response: Response::open_loop(&project, &facts, 0),
            })
        });
        let figures = drawn.value.as_deref();
        let fresh = known.fresh && drawn.fresh;

        let mut board = Board::new(self);
        board.row(Row::at_least(300.0));
        board.card("the sampled plant", 1.3, |_, ui, _| {
            scrolled(ui, "The sampled plant", known.fresh, |ui| properties(ui, &known.value));
        });
        board.card("the poles", 1.0, |view, ui, scene| {
            let plot = figures.map(|figures| Plot::new("plant-poles", &figures.poles));
            plot_card(ui, scene, plot, fresh, |ui| {
                ui.checkbox(&mut view.close_up, "close up");
            });
        });
        board.row(Row::at_least(260.0));
        board.card("the open-loop response", 1.0, |_, ui, scene| {
            let plot = figures.map(|figures| Plot::new("open-loop", &figures.response));
            plot_card(ui, scene, plot, fresh, |_| {});
        });
        board.show(ui, scene, area);
    }
}

fn inputs(ui: &mut Ui, scene: &mut Scene) {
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
    let name = row(ui, "Project name", |ui| {
        text_field(ui, "Project name", ui.available_width().min(190.0), &project.name, "")
    });
    scene.set("rename the project", name, |project, name| project.rename(&name));
    let time =
        choice_row(ui, "Time", &project.plant.time, &[(Time::Continuous, "Continuous"), (Time::Discrete, "Discrete")]);
    scene.set("change the kind of time", time, |project, time| project.plant.time = time);
    let sample_time = number_row(ui, "Sample time (s)", project.plant.sample_time, f64::MIN..=f64::MAX);
    scene.set("change the sample time", sample_time, |project, time| project.plant.sample_time = time);
    let slow = scene.live.plant().filter(|known| known.fresh).and_then(|known| known.value.slow_sampling.clone());
    complaint(ui, scene.live.problem(Field::SampleTime).or(slow.as_deref()));
    let states = whole_row(ui, "States", project.states(), 1..=MAX_STATES);
    scene.set("change the states", states, |project, states| project.resize(states, project.inputs()));
    let inputs = whole_row(ui, "Inputs", project.inputs(), 1..=MAX_INPUTS);
    scene.set("change the inputs", inputs, |project, inputs| project.resize(project.states(), inputs));
    if !project.sizes_agree()
        && link(ui, &format!("Fit every matrix to {}", count(project.states(), "state"))).clicked()
    {
        scene.edit("fit the sizes", |project| project.resize(project.states(), project.inputs()));
    }

    let title = if project.plant.time == Time::Continuous { "A, in ẋ = Ax + Bu" } else { "A, in x(k+1) = Ax + Bu" };
    ProjectMatrix { title, name: "A", field: Field::A, matrix: &project.plant.a, along: [Along::States; 2] }.edit(
        ui,
        scene,
        "edit A",
        |project, a| project.plant.a = a.into(),
    );
    ProjectMatrix {
        title: "B",
        name: "B",
        field: Field::B,
        matrix: &project.plant.b,
        along: [Along::States, Along::Inputs],
    }
    .edit(ui, scene, "edit B", |project, b| project.plant.b = b.into());
    let start = from_rows(&[&project.simulation.x0]);
    ProjectMatrix {
        title: "Starting state x(0)",
        name: "x(0)",
        field: Field::Start,
        matrix: &start,
        along: [Along::Named(&[]), Along::States],
    }
    .edit(ui, scene, "edit x(0)", |project, start| project.simulation.x0 = start.as_slice().to_vec());
    section(ui, "Names and units", |_| {});
    for index in 0..project.states() {
        label_row(ui, scene, Signal::State, index);
    }
    for index in 0..project.inputs() {
        label_row(ui, scene, Signal::Input, index);
    }
}

#[derive(Clone, Copy)]
enum Signal {
    State,
    Input,
}

fn label_row(ui: &mut Ui, scene: &mut Scene, signal: Signal, index: usize) {
    // Only rows in or near sight get fields, so that 200 states scroll like 3.
    if !ui.clip_rect().expand(100.0).y_range().contains(ui.cursor().top()) {
        ui.add_space(crate::ui::widgets::theme::FIELD_HEIGHT + ui.spacing().item_spacing.y);
        return;
    }
    let (labels, letter) = match signal {
        Signal::State => (&scene.project.plant.states, 'x'),
        Signal::Input => (&scene.project.plant.inputs, 'u'),
    };
    let label = labels.get(index).cloned().unwrap_or_default();
    let symbol = format!("{letter}{}", crate::notation::subscript(index + 1));
    let (unit, name) = row(ui, &symbol, |ui| {
        let unit = text_field(ui, &format!("Unit of {symbol}"), 70.0, &label.unit, "unit");
        (unit, text_field(ui, &format!("Name of {symbol}"), ui.available_width() - 8.0, &label.name, "name"))
    });
    let changed = (unit.is_some() || name.is_some())
        .then(|| Label { name: name.unwrap_or(label.name), unit: unit.unwrap_or(label.unit) });
    scene.set("name a signal", changed, move |project, label| {
        let labels = match signal {
            Signal::State => &mut project.plant.states,
            Signal::Input => &mut project.plant.inputs,
        };
        labels.resize(labels.len().max(index + 1), Label::default());
        labels[index] = label;
        Label::trim(labels);
    });
}

fn properties(ui: &mut Ui, facts: &PlantFacts) {
    let tokens = Tokens::of(ui);
    let rho = spectral_radius(&facts.poles);
    let modes =
        facts.uncontrollable.iter().take(4).map(|mode| complex(mode.re, mode.im)).collect::<Vec<_>>().join(", ");
    let more = if facts.uncontrollable.len() > 4 { ", …" } else { "" };
    let unreached = format!("No input reaches {}: z = {modes}{more}", count(facts.uncontrollable.len(), "mode"));
    if facts.uncontrollable.is_empty() {
        finding(ui, "✓", tokens.good, "Controllable", "The inputs reach every mode");
    } else if facts.is_stabilisable() {
        finding(ui, "✓", tokens.good, "Stabilisable, not controllable", &unreached);
    } else {
        finding(ui, "⚠", tokens.bad, "Not stabilisable", &unreached);
    }
    let open_loop = if is_inside_circle(rho) { "Stable without feedback" } else { "Needs feedback to settle" };
    let size = if is_inside_circle(rho) || rho >= 1.0 { radius(rho) } else { "1, to within rounding".to_owned() };
    finding(ui, "i", tokens.muted, open_loop, &format!("ρ(A) = {size}"));
    hint(ui, "x(k+1) = A x(k) + B u(k), with");
    matrix_view(ui, "A", &facts.plant.a, 116.0);
    matrix_view(ui, "B", &facts.plant.b, 116.0);
    hint(ui, "Each pole, with its damping ζ and its natural frequency:");
    for pole in facts.poles.iter().filter(|pole| pole.im >= 0.0).take(40) {
        let reading = Mode::of(*pole, facts.sample_time)
            .map(|mode| format!("ζ = {}, {} rad/s", compact(mode.damping, 3), compact(mode.frequency, 3)));
        fact(ui, &complex(pole.re, pole.im).replace(" + ", " ± "), &reading.unwrap_or("gone in a step".to_owned()));
    }
}

fn finding(ui: &mut Ui, sign: &str, colour: egui::Color32, title: &str, detail: &str) {
    signed_line(ui, sign, colour, |ui| {
        ui.label(title);
        hint(ui, detail);
    });
}
