//! The Controller page: the loop as a block diagram, the inputs of the block in hand, and how the loop behaves.

mod analysis;
mod anti_windup;
mod curves;
mod diagram;
mod observer;
mod part;
mod pid;
mod pid_suggestion;
mod pin;
mod poles;
mod sliders;
mod solution;
mod state_feedback;
mod system;
mod tracking;

use super::matrices::inputs_width;
use super::restructure::restructure;
use crate::project::{Controller, Family, Field, Observer, Project, SimulationInput, Tracking};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use analysis::Analysis;
use egui::Ui;
use part::Part;
use solution::Solution;

#[derive(Default)]
pub struct View {
    part: Part,
    pin: pin::Pin,
    /// Whether a plain loop shows its margins and its response to a load, in place of its gain.
    shows_margins: bool,
    state_feedback: state_feedback::Editor,
    pid: pid::Editor,
    system: system::Editor,
    analysis: analysis::Choice,
    solution: solution::Choice,
}

/// All that changes with the family of the controller.
#[derive(Clone, PartialEq)]
struct Structure {
    controller: Controller,
    observer: Option<Observer>,
    tracking: Option<Tracking>,
    simulation: SimulationInput,
}

impl From<Project> for Structure {
    fn from(Project { controller, observer, tracking, simulation, .. }: Project) -> Self {
        Self { controller, observer, tracking, simulation }
    }
}

impl View {
    pub fn open(&mut self, field: Field) {
        self.part = Part::holding(field).unwrap_or(self.part);
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let width = inputs_width(scene.project).min(if scene.project.has_outputs() { 340.0 } else { 400.0 });
        let area = with_inputs(ui, width, scene.presenting, |ui| self.inputs(ui, scene));
        let is_plain = scene.project.is_plain();
        let solved = scene.live.controller().zip(scene.live.plant());
        let pinned = solved.as_ref().and_then(|(known, _)| self.pin.design(&known.project));
        let analysis = solved.as_ref().filter(|_| !is_plain || self.shows_margins);
        let analysis = analysis.map(|(known, _)| Analysis::new(ui, known, pinned, &mut self.analysis));
        let solution = solved
            .as_ref()
            .map(|(known, plant)| Solution::new(ui, scene, known, pinned, plant, self.solution, self.analysis.input));

        let mut board = Board::new(self);
        board.row(Row::at_least(diagram::HEIGHT + 46.0).stretch(0.0));
        board.card("the loop", 1.0, |view, ui, scene| {
            header(ui, "The loop", |ui| {
                if is_plain
                    && let Some(picked) = segments(ui, view.shows_margins, &[(false, "Gain"), (true, "Margins")])
                {
                    view.shows_margins = picked;
                }
                view.pin.controls(ui, scene);
            });
            diagram::show(ui, scene, &mut view.part);
        });
        if let Some(analysis) = &analysis {
            analysis.add_cards(&mut board, |view| &mut view.analysis);
        }
        match &solution {
            Some(_) if is_plain && analysis.is_some() => {}
            Some(solution) => solution.add_cards(&mut board, |view| &mut view.solution),
            None => {
                board.row(Row::at_least(200.0));
                board.card("nothing yet", 1.0, |_, ui, scene| {
                    plot_card(ui, scene, None, true, |_| {});
                });
            }
        }
        board.show(ui, scene, area);
    }

    fn inputs(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let project = scene.project;
        let family = project.controller.family();
        let mut parts = vec![Part::Controller, Part::Observer, Part::SetPoint];
        parts.retain(|part| *part != Part::Observer || family == Family::StateFeedback || project.observer.is_some());
        if !parts.contains(&self.part) {
            self.part = Part::Controller;
        }
        if self.part == Part::Controller && !project.measures_outputs() && project.tracking.is_none() {
            section(ui, "Controller", |_| {});
        } else {
            let options: Vec<_> = parts.iter().map(|part| (*part, part.tab())).collect();
            self.part = segments(ui, self.part, &options).unwrap_or(self.part);
            ui.separator();
        }
        match self.part {
            Part::Controller => self.controller(ui, scene, family),
            Part::Observer => observer::show(ui, scene),
            Part::SetPoint => tracking::show(ui, scene),
        }
        self.problems_elsewhere(ui, scene);
    }

    fn controller(&mut self, ui: &mut Ui, scene: &mut Scene, family: Family) {
        let options = [(Family::StateFeedback, "State feedback"), (Family::Pid, "PID"), (Family::System, "Any system")];
        if let Some(picked) = segments(ui, family, &options) {
            change_family(scene, picked);
        }
        match family {
            Family::StateFeedback => self.state_feedback.show(ui, scene),
            Family::Pid => self.pid.show(ui, scene),
            Family::System => self.system.show(ui, scene),
        }
        anti_windup::show(ui, scene);
    }

    /// What is wrong with the parts that are not in hand, or with the plant, since the loop then has no results.
    fn problems_elsewhere(&mut self, ui: &mut Ui, scene: &Scene) {
        for problem in scene.live.problems() {
            match Part::holding(problem.field) {
                Some(part) if part != self.part => {
                    complaint(ui, Some(&problem.message));
                    if link(ui, &format!("Go to the {}", part.tab().to_lowercase())).clicked() {
                        self.part = part;
                    }
                }
                None if matches!(problem.field, Field::B | Field::C | Field::SampleTime | Field::Delay) => {
                    complaint(ui, Some(&problem.message));
                }
                _ => {}
            }
        }
    }
}

fn change_family(scene: &mut Scene, family: Family) {
    let project = scene.project;
    let plant = scene.live.plant().filter(|known| known.project.plant.has_dynamics_of(&project.plant));
    let start = project.in_family(family, plant.as_ref().map(|known| &*known.value));
    let slot = ("family", project.states(), project.inputs(), project.outputs());
    let present = Structure::from(Project::clone(project));
    let next = scene.choices.switch_by(slot, |it| it.controller.family(), &present, start.into());
    restructure(scene, "change the controller", |project| {
        project.controller = next.controller;
        project.observer = next.observer;
        project.tracking = next.tracking;
        project.drop_stale_output_sizes();
        project.simulation = next.simulation;
    });
}
