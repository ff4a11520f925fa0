//! The Step through page.

mod attack;
mod cells;
mod diagram;
mod errors;
mod experiment;
mod moment;
mod parties;
mod stage;
mod tables;

use super::run_state::run_state;
use crate::figure::runs::{RunPlot, RunsView, Showing};
use crate::figure::stage::{Focus, StepStage};
use crate::project::{Project, Study};
use crate::sim::{Event, Results, Snapshot, StepView, Tamper, Track};
use crate::ui::state::{Known, RunStatus, Same, Scene, Task, memo, same};
use crate::ui::widgets::theme::bold;
use crate::ui::widgets::*;
use egui::{Key, Modifiers, Ui};

use std::sync::Arc;

use parties::Party;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Side {
    #[default]
    Parties,
    Errors,
    Experiment,
    Attack,
}

#[derive(Clone, Copy)]
enum SmallPlot {
    States,
    InputError,
    Lyapunov,
}

impl SmallPlot {
    fn file_stem(self) -> &'static str {
        match self {
            Self::States => "states",
            Self::InputError => "delta-u",
            Self::Lyapunov => "lyapunov",
        }
    }
}

pub struct View {
    pub run: usize,
    pub step: usize,
    pub stage: StepStage,
    pub focus: Focus,
    pub side: Side,
    pub party: Party,
    pub tamper: Option<Tamper>,
    pub replay_check: bool,
    pub server_check: bool,
    pub attack: attack::Attack,
    pub cells: cells::Cells,
    /// A step of the Live page's loop, which is shown in place of the runs.
    pub moment: Option<(Arc<Study>, Snapshot)>,
    /// While playing, when the last move was made.
    played_at: Option<f64>,
    stages_a_second: usize,
    picture_zoom: Option<[(f64, f64); 2]>,
    pub computed: Task<(Same<crate::sim::Setup>, usize), StepView>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            run: 0,
            step: 0,
            stage: StepStage::Encrypt,
            focus: Focus::default(),
            side: Side::default(),
            party: Party::default(),
            tamper: None,
            replay_check: false,
            server_check: false,
            attack: attack::Attack::default(),
            cells: cells::Cells::default(),
            moment: None,
            played_at: None,
            stages_a_second: 1,
            picture_zoom: None,
            computed: Task::default(),
        }
    }
}

/// The least height of the stage's card. A low window is given to it, with the tops of the plots showing below.
fn stage_height(area: egui::Rect, diagram_height: f32) -> f32 {
    if area.width() < 1000.0 {
        return 440.0;
    }
    (area.height() - diagram_height - 122.0).clamp(296.0, 390.0)
}

impl View {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, has_keyboard: bool) {
        self.moment.take_if(|(study, _)| !study.project.simulates_like(scene.project));
        if let Some((study, snapshot)) = self.moment.clone() {
            self.show_moment(ui, scene, &study, snapshot, has_keyboard);
            return;
        }
        let area = ui.max_rect();
        let runs = scene
            .live
            .runs()
            .filter(|(runs, _)| runs.fresh || !matches!(scene.live.run_status(), RunStatus::Waiting(_)));
        let Some((runs, study)) = runs else {
            card(ui, area, "none", |ui| {
                run_state(ui, scene);
                placeholder(ui, "Stepping through needs a run.");
            });
            return;
        };
        self.run = self.run.min(study.project.runs.len().saturating_sub(1));
        let track = runs
            .value
            .runs
            .get(self.run)
            .map_or(Err("this project has no runs"), |track| track.as_ref().map_err(|reason| *reason));
        let too_large =
            track.ok().and_then(|track| scene.preferences.memory.allow(track.setup.stepping_memory()).err());
        let steps = track.map_or(0, |track| track.signals.len());
        if has_keyboard && steps > 0 {
            self.listen(ui, steps);
        }
        self.step = self.step.min(steps.saturating_sub(1));
        let latest = track.ok().filter(|_| too_large.is_none()).and_then(|track| {
            let setup = track.setup.clone();
            let step = self.step;
            let state = track.signals.get(self.step)?.whole.to_vec();
            self.focus = self.focus.within(setup.design.shape());
            Some(self.computed.want(ui, (same(&setup), step), move |_| StepView::new(&setup, step, &state)))
        });
        let fresh = runs.fresh && latest.as_ref().is_some_and(|latest| latest.fresh);
        let view =
            latest.and_then(|latest| latest.value).filter(|view| self.focus.within(view.gain.shape()) == self.focus);

        let mut board = Board::new(self);
        board.row(Row::at_least(46.0).stretch(0.0));
        board.card("the transport", 1.0, |page, ui, _| page.transport(ui, &study.project, track.ok()));
        board.row(Row::at_least(diagram::height(&study.design)).stretch(0.1));
        board.card("the diagram", 1.0, |page, ui, _| {
            let mode = view.as_ref().map(|view| view.mode);
            page.stage = diagram::diagram(ui, page.stage, &study.design, mode).unwrap_or(page.stage);
        });
        board.row(Row::at_least(stage_height(area, diagram::height(&study.design))).stretch(0.5));
        // In a narrow window the side view needs half, for its four tabs.
        board.card("the stage", if area.width() < 1000.0 { 1.0 } else { 1.45 }, |page, ui, scene| {
            if let Err(reason) = track {
                placeholder(ui, &format!("This run was skipped: {reason}."));
            } else if let Some(view) = &view {
                page.stage_card(ui, scene, &study.project, view, fresh);
            } else if let Some(refusal) = too_large {
                complaint(ui, Some(&format!("to step through, {refusal}. Raise it on the Simulation page")));
            }
        });
        board.card("the side view", 1.0, |page, ui, scene| {
            if let (Ok(track), Some(view)) = (track, &view) {
                page.side_card(ui, scene, track, view, fresh);
            }
        });
        board.row(Row::at_least(180.0).stretch(0.7));
        for plot in [SmallPlot::States, SmallPlot::InputError, SmallPlot::Lyapunov] {
            let runs = &runs;
            let project = &study.project;
            board.card(plot.file_stem(), 1.0, move |page, ui, scene| {
                if track.is_ok() {
                    page.small_plot(ui, scene, plot, runs, project);
                }
            });
        }
        board.show(ui, scene, area);
    }

    fn side_card(&mut self, ui: &mut Ui, scene: &mut Scene, track: &Track, view: &Arc<StepView>, fresh: bool) {
        let sides = [
            (Side::Parties, "Who sees what"),
            (Side::Errors, "Errors"),
            (Side::Experiment, "Experiment"),
            (Side::Attack, "Attack"),
        ];
        self.side = segments(ui, self.side, &sides).unwrap_or(self.side);
        dim(ui, fresh);
        match self.side {
            Side::Parties => self.parties(ui, scene, view),
            Side::Errors => errors::errors(ui, view, self.focus),
            Side::Experiment => self.experiment(ui, scene, track),
            Side::Attack => self.attack.show(ui, scene, track, self.step),
        }
    }

    fn move_by(&mut self, stages: isize, steps: usize) {
        let place = (self.step * 8 + self.stage as usize).checked_add_signed(stages).filter(|place| *place < steps * 8);
        match place {
            Some(place) => {
                self.step = place / 8;
                self.stage = StepStage::ALL[place % 8];
            }
            None => self.played_at = None,
        }
    }

    fn toggle_play(&mut self, ui: &Ui) {
        self.played_at = self.played_at.xor(Some(ui.time()));
    }

    /// The keys, unless a control has them, and the clock.
    fn listen(&mut self, ui: &Ui, steps: usize) {
        if ui.memory(|memory| memory.focused().is_none()) && !ui.any_popup_open() {
            let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as isize;
            let stages = pressed(Key::ArrowRight) - pressed(Key::ArrowLeft)
                + 8 * (pressed(Key::ArrowUp) - pressed(Key::ArrowDown));
            self.move_by(stages, steps);
            if pressed(Key::Space) > 0 {
                self.toggle_play(ui);
            }
        }
        if let Some(last) = self.played_at {
            // From a step a second on, playing keeps the stage and moves by whole steps.
            let stride = if self.stages_a_second >= 8 { 8 } else { 1 };
            let interval = stride as f64 / self.stages_a_second as f64;
            if ui.time() - last >= interval && self.computed.latest().fresh {
                self.played_at = Some(ui.time());
                self.move_by(stride, steps);
            }
            ui.request_repaint_after_secs((interval / 4.0) as f32);
        }
    }

    fn transport(&mut self, ui: &mut Ui, project: &Project, track: Option<&Track>) {
        let steps = track.map_or(1, |track| track.signals.len().max(1));
        ui.horizontal_centered(|ui| {
            for (sign, name, stages) in [
                ("|◀", "Previous step", -8),
                ("◀", "Previous stage", -1),
                ("▶", "Next stage", 1),
                ("▶|", "Next step", 8),
            ] {
                if link(ui, &format!(" {sign} ")).named(name).on_hover_text(name).clicked() {
                    self.move_by(stages, steps);
                }
            }
            if ui
                .add_sized([58.0, 24.0], egui::Button::new(if self.played_at.is_some() { "Pause" } else { "Play" }))
                .clicked()
            {
                self.toggle_play(ui);
            }
            let speeds = [(1, "1 stage/s"), (3, "3 stages/s"), (8, "1 step/s"), (40, "5 steps/s"), (240, "30 steps/s")];
            self.stages_a_second =
                choice(ui, "Speed", 112.0, &self.stages_a_second, &speeds).unwrap_or(self.stages_a_second);
            ui.label(egui::RichText::new("k =").font(bold(13.0)));
            self.step = whole_field(ui, "Step k", 64.0, self.step, 0..=usize::MAX).unwrap_or(self.step);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let names: Vec<_> = project.runs.iter().map(|run| format!("Run: {}", run.name)).enumerate().collect();
                self.run = choice(ui, "Run", 140.0, &self.run, &names).unwrap_or(self.run);
                ui.menu_button("Jump", |ui| {
                    for (event, name) in [
                        (Event::Overflow, "overflow"),
                        (Event::Outside, "step outside the window"),
                        (Event::Rise, "rise of V"),
                    ] {
                        let next = track.and_then(|track| track.signals.next_event(event, self.step.saturating_add(1)));
                        let text = next.map_or(format!("No later {name}"), |step| format!("Next {name}: k = {step}"));
                        if ui
                            .add_enabled(next.is_some(), egui::Button::new(text).wrap_mode(egui::TextWrapMode::Extend))
                            .clicked()
                        {
                            self.step = next.unwrap_or(self.step);
                        }
                    }
                });
                self.step = slider(ui, "Scrub through the run", self.step, 0..=steps - 1, false).unwrap_or(self.step);
            });
        });
    }

    fn small_plot(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        which: SmallPlot,
        runs: &Known<Results>,
        project: &Arc<Project>,
    ) {
        // Three hundred steps around k, in a window that moves only now and then.
        let first = self.step.saturating_sub(100) / 100 * 100;
        let zoom = Some((first as f64, (first + 300).min(runs.value.steps) as f64));
        let showing = Showing { runs: vec![self.run], original: false, quantized: false, seconds: false, zoom };
        let results = runs.value.clone();
        let project = project.clone();
        let input = self.focus.result.min(project.inputs() - 1);
        let key = (same(&results), same(&project), showing.clone(), input);
        let figure = memo(ui, ("small plot", which.file_stem()), key, move |_| {
            let view = RunsView { project: &project, results: &results, showing: &showing };
            Some(match which {
                SmallPlot::States => view.all_states(),
                SmallPlot::InputError => view.figure(RunPlot::InputError(input)),
                SmallPlot::Lyapunov => view.figure(RunPlot::Lyapunov),
            })
        });
        let plot = figure.value.as_deref().map(|figure| {
            Plot::new(which.file_stem(), figure).sharing_x(figure.x.range()).cursor(Some(self.step as f64)).pans(false)
        });
        let Some(plotted) = plot_card(ui, scene, plot, runs.fresh, |_| {}) else { return };
        if plotted.response.clicked()
            && let Some([step, _]) = plotted.pointer
        {
            self.step = step.round() as usize;
        }
    }
}
