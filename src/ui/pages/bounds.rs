//! The Gain bounds page.

use super::certificate::{beside_the_paper, certificate};
use super::restructure::restructure;
use super::run_state::run_state;
use super::small_gain;
use crate::design::{
    Certificate, Design, DesignMap, Gamma0, Gamma1Rule, MAX_LOG2_FAILURE, MapAxis, NoiseBound, Settings, gamma0_range,
    sweep_gamma0,
};
use crate::figure::bounds::{bit_budget, margin_against_gamma0, stability_against_gamma0};
use crate::figure::map::design_map;
use crate::figure::runs::{RunsView, Showing};
use crate::figure::window::{WindowPlot, annotated_window};
use crate::notation::{number, whole};
use crate::project::Field;
use crate::sim::Results;
use crate::ui::state::{Known, RunStatus, Scene, memo, same};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use egui::{CursorIcon, PointerButton, Ui};

pub struct View {
    /// `None` for whichever suits the run.
    window: Option<WindowPlot>,
    show_margin: bool,
    map_axes: [MapAxis; 2],
    held: Option<Grip>,
}

/// The run whose line is being dragged.
#[derive(Clone, Copy)]
struct Grip {
    run: usize,
    /// What turns the height of the pointer into γ₁‖x‖, where it was taken hold of.
    scale: f64,
}

impl Default for View {
    fn default() -> Self {
        Self { window: None, show_margin: false, map_axes: [MapAxis::Dimension, MapAxis::Modulus], held: None }
    }
}

impl View {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let width = if scene.project.has_outputs() { 336.0 } else { 304.0 };
        let area = with_inputs(ui, width, scene.presenting, |ui| inputs(ui, scene));
        let Some(known) = scene.live.design() else {
            empty_page(ui, scene, area);
            return;
        };
        let mut board = Board::new(self);
        board.row(Row::at_least(300.0));
        board.card("the window for γ₁", 1.9, Self::window);
        board.card("the plaintext bits", 1.0, |_, ui, scene| bits(ui, scene, &known));
        if known.value.covers_disturbances() {
            board.row(Row::at_least(290.0).roomy());
            board.card("how the loop amplifies errors", 1.0, |_, ui, scene| {
                small_gain::error_gain_card(ui, scene, &known);
            });
            board.card("the certified distance", 1.0, |_, ui, scene| small_gain::distance_card(ui, scene));
        }
        board.row(Row::at_least(310.0).roomy());
        board.card("stability against γ₀", 1.0, |view, ui, scene| view.stability(ui, scene, &known));
        board.card("the design map", 1.0, |view, ui, scene| view.map(ui, scene, &known));
        board.show(ui, scene, area);
    }

    fn window(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let stopped = matches!(scene.live.run_status(), RunStatus::Waiting(_) | RunStatus::Refused(_));
        let Some(newest) = scene.live.study() else {
            plot_card(ui, scene, None, false, |_| {});
            return;
        };
        let runs = scene.live.runs().filter(|(runs, _)| runs.fresh || !stopped);
        // Without runs there is still the window itself, against ‖x‖.
        let wanted = if runs.is_some() { self.window } else { Some(WindowPlot::AgainstNorm) };
        let results = runs.as_ref().map(|(runs, _)| runs.value.clone());
        let (study, fresh) =
            runs.as_ref().map_or((newest.value, newest.fresh), |(runs, study)| (study.clone(), runs.fresh));
        let letter = study.project.settings().certificate.symbols().signal;
        let drawn = memo(ui, "window figure", (same(&study), results.as_ref().map(same), wanted), move |_| {
            let none = Results { original: None, quantized: None, runs: Vec::new(), steps: 0, steps_done: 0 };
            let view = RunsView {
                project: &study.project,
                results: results.as_deref().unwrap_or(&none),
                showing: &Showing::visible(&study.project),
            };
            let kind = wanted.unwrap_or(view.suited_window());
            Some((annotated_window(view, &study.design, kind), kind))
        });
        run_state(ui, scene);
        let Some((figure, kind)) = drawn.value.as_deref() else {
            plot_card(ui, scene, None, false, |_| {});
            return;
        };
        let plot = Plot::new("window", figure).pans(self.held.is_none());
        let plotted = plot_card(ui, scene, Some(plot), fresh && drawn.fresh, |ui| {
            let norm = format!("‖{letter}‖");
            let level = format!("γ₁{norm}");
            let options =
                [(WindowPlot::AlongRun, "step"), (WindowPlot::AgainstNorm, &norm), (WindowPlot::Level, &level)];
            self.window = segments(ui, *kind, &options).or(self.window);
        });
        if let Some((plotted, (runs, _))) = plotted.zip(runs) {
            self.drag_line(ui, scene, &plotted, *kind, &runs.value);
        }
    }

    /// Dragging a `Window` run's line moves its place in the window.
    fn drag_line(&mut self, ui: &Ui, scene: &mut Scene, plotted: &Plotted, kind: WindowPlot, results: &Results) {
        let Some(pointer) = plotted.pointer else {
            self.held = None;
            return;
        };
        let step_length = if Showing::visible(scene.project).seconds { scene.project.plant.sample_time } else { 1.0 };
        if !plotted.response.is_pointer_button_down_on() && !plotted.response.drag_stopped() {
            let near = |(index, run): (usize, &crate::project::RunInput)| {
                let track = results
                    .runs
                    .get(index)?
                    .as_ref()
                    .ok()
                    .filter(|_| !run.hidden && matches!(run.gamma1, Gamma1Rule::Window(_)))?;
                let size = if kind == WindowPlot::AgainstNorm {
                    pointer[0]
                } else {
                    track.signals.get((pointer[0] / step_length) as usize)?.signal_norm
                };
                let scale = if kind == WindowPlot::Level { 1.0 } else { size };
                let on_line = plotted.screen([pointer[0], track.setup.law.gamma1(size, size) * size / scale]);
                (on_line.distance(plotted.screen(pointer)) < 9.0).then_some(Grip { run: index, scale })
            };
            self.held = scene.project.runs.iter().enumerate().find_map(near);
        }
        let Some(Grip { run: index, scale }) = self.held else { return };
        ui.set_cursor_icon(CursorIcon::ResizeVertical);
        let bounds = results.runs.get(index).and_then(|track| Some(track.as_ref().ok()?.setup.bounds));
        let rule = bounds.filter(|_| plotted.response.dragged_by(PointerButton::Primary));
        let rule = rule.and_then(|bounds| Gamma1Rule::window_through(&bounds, pointer[1] * scale));
        scene.set("move γ₁ in its window", rule, move |project, rule| {
            if let Some(run) = project.runs.get_mut(index) {
                run.gamma1 = rule;
            }
        });
    }

    fn stability(&mut self, ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
        let design = known.value.clone();
        let show_margin = self.show_margin;
        // The range needs the automatic γ₀, which is worker's work too.
        let range = memo(ui, "γ₀ range", same(&design), move |_| Some(gamma0_range(&design))).value;
        let design = known.value.clone();
        let key =
            (same(&design.feedback), Settings { gamma0: Gamma0::Auto, ..design.settings }, range.as_deref().copied());
        let samples = memo(ui, "γ₀ sweep", key, move |work| sweep_gamma0(&design, *range?, &|| work.is_cancelled()));
        let draw = if show_margin { margin_against_gamma0 } else { stability_against_gamma0 };
        let figure = samples.value.as_deref().map(|samples| draw(&known.value, samples));
        let plot = figure
            .as_ref()
            .map(|figure| Plot::new(if show_margin { "margin" } else { "stability" }, figure).pans(false));
        let plotted = plot_card(ui, scene, plot, known.fresh && samples.fresh, |ui| {
            self.show_margin = segments(ui, show_margin, &[(false, "ρ"), (true, "margin")]).unwrap_or(show_margin);
        });
        let Some(Plotted { response, pointer, .. }) = plotted else { return };
        let taken = pointer.filter(|_| response.dragged_by(PointerButton::Primary) || response.clicked());
        response.on_hover_cursor(CursorIcon::ResizeHorizontal);
        // Four digits are all that a pointer can mean.
        let gamma0 = taken.and_then(|[gamma0, _]| format!("{gamma0:.3e}").parse().ok());
        scene.set("move γ₀", gamma0, |project, gamma0| project.quantizer.gamma0 = Gamma0::Fixed(gamma0));
    }

    fn map(&mut self, ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
        let design = known.value.clone();
        let axes = self.map_axes;
        let drawn = memo(ui, "design map", (same(&design.feedback), design.settings, axes), move |work| {
            DesignMap::new(&design, axes, &|| work.is_cancelled()).map(|map| (design_map(&design, &map), map))
        });
        let plot = drawn.value.as_deref().map(|(figure, _)| Plot::new("design-map", figure));
        let plotted = plot_card(ui, scene, plot, known.fresh && drawn.fresh, |ui| {
            for (axis, name) in [(1, "Vertical axis of the map"), (0, "Horizontal axis of the map")] {
                if let Some(picked) =
                    choice(ui, name, 78.0, &axes[axis], &MapAxis::ALL.map(|axis| (axis, axis.symbol())))
                {
                    self.map_axes[1 - axis] = if picked == axes[1 - axis] { axes[axis] } else { axes[1 - axis] };
                    self.map_axes[axis] = picked;
                }
            }
        });
        let Some((Plotted { response, pointer: Some(pointer), .. }, (_, map))) = plotted.zip(drawn.value.as_deref())
        else {
            return;
        };
        let cell = map.cell_at(pointer);
        let taken = (response.clicked() && known.fresh && drawn.fresh).then_some(cell.settings);
        scene.set("take a point of the map", taken, |project, settings| project.apply_settings(settings));
        response.on_hover_ui_at_pointer(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.label(cell.describe());
            for change in known.value.settings.changes_to(&cell.settings) {
                ui.small(format!("{}: {}", change.name, change.to));
            }
            ui.weak("Click to take this point");
        });
    }
}

fn inputs(ui: &mut Ui, scene: &mut Scene) {
    let quantizer = &scene.project.quantizer;
    let known = scene.live.design();
    let solved = known.as_ref().and_then(|known| known.value.solved());
    section(ui, "Gain scale γ₀", |ui| {
        let present = Gamma0::Fixed(solved.map_or(1.0, |(quantized, _)| quantized.gamma0));
        let automatic = segments(ui, quantizer.gamma0 == Gamma0::Auto, &[(true, "Auto"), (false, "Fixed")]);
        let start = automatic.map(|automatic| if automatic { Gamma0::Auto } else { present });
        let gamma0 = start.map(|start| scene.choices.switch("γ₀", &quantizer.gamma0, start));
        scene.set("change γ₀", gamma0, |project, gamma0| project.quantizer.gamma0 = gamma0);
    });
    match quantizer.gamma0 {
        Gamma0::Auto => number_fact(ui, "γ₀", solved.map(|(quantized, _)| quantized.gamma0), Some(number)),
        Gamma0::Fixed(value) => {
            let entered = number_row(ui, "γ₀", value, f64::MIN..=f64::MAX);
            scene.set("change γ₀", entered, |project, value| project.quantizer.gamma0 = Gamma0::Fixed(value));
        }
    }
    complaint(ui, scene.live.problem(Field::Gamma0));
    if let Some((known, (quantized, _))) = known.as_ref().zip(solved) {
        ui.scope(|ui| {
            dim(ui, known.fresh);
            matrix_view(ui, known.value.symbols().encoded_gain, &quantized.encoded_gain, 78.0);
            if known.value.settings.certificate == Certificate::Lyapunov {
                matrix_view(ui, "F̄", &quantized.gain, 78.0);
            }
        });
    }
    let is_statistical = quantizer.noise != NoiseBound::WorstCase;
    let statistical = choice_row(ui, "Noise model", &is_statistical, &[(false, "Worst case"), (true, "Statistical")]);
    let start = statistical.map(|on| if on { NoiseBound::STATISTICAL } else { NoiseBound::WorstCase });
    let noise = start.map(|start| scene.choices.switch("noise model", &quantizer.noise, start));
    scene.set("change the error bound", noise, |project, noise| project.quantizer.noise = noise);
    if let NoiseBound::Statistical { log2_failure } = quantizer.noise {
        let entered = power_row(ui, "Failure probability p", log2_failure, -1024..=MAX_LOG2_FAILURE);
        scene.set("change the failure probability", entered, |project, log2_failure| {
            project.quantizer.noise = NoiseBound::Statistical { log2_failure }
        });
    }
    if let Some(problem) = scene.live.problem(Field::Certificate) {
        complaint(ui, Some(problem));
        if primary(ui, "Use the small-gain certificate").clicked() {
            restructure(scene, "change the certificate", |project| project.quantizer.certificate = None);
        }
    }
    let Some(known) = &known else { return };
    dim(ui, known.fresh);
    number_fact(ui, "Error bound ē", solved.map(|(_, bounds)| bounds.error_bound), Some(whole));
    certificate(ui, scene, known);
    match known.value.settings.certificate {
        Certificate::Lyapunov => beside_the_paper(ui, scene, &known.value),
        Certificate::SmallGain => small_gain::units(ui, known),
    }
}

fn bits(ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
    let tokens = Tokens::of(ui);
    let design = &known.value;
    match bit_budget(design).zip(design.bounds.and_then(|bounds| bounds.bit_budget())) {
        Some((figure, budget)) => {
            let figure =
                crate::figure::Figure { title: format!("The {} plaintext bits", design.scheme.log2_t - 1), ..figure };
            ui.allocate_ui(
                egui::vec2(ui.available_width(), (ui.available_height() - 170.0).clamp(105.0, 150.0)),
                |ui| {
                    plot_card(
                        ui,
                        scene,
                        Some(Plot::new("plaintext-bits", &figure).legend(|_| false).pans(false)),
                        known.fresh,
                        |_| {},
                    );
                },
            );
            for (name, bits, ink) in crate::figure::bounds::bit_parts(&budget) {
                signed_line(ui, "■", tokens.ink(ink), |ui| {
                    number_fact(ui, name, Some(bits), Some(|bits| format!("{bits:.1}").replace('-', "−")));
                });
            }
        }
        None => {
            header(ui, "The plaintext bits", |_| {});
            hint(ui, "There is no margin to show, because h₁ or h₂ has no usable value. The certificate says why.");
        }
    }
    if !scene.presenting {
        let encryption = scene.project.encryption;
        let [t, q] = [encryption.log2_t, encryption.log2_q].map(crate::notation::power_of_two);
        fact(ui, "Move t and q together", &format!("{t}, {q}"));
        super::encryption::both_moduli(ui, scene);
    }
    if ui.available_height() > 40.0 {
        ui.add_space((ui.available_height() - 48.0).max(0.0) / 2.0);
        ui.vertical_centered(|ui| {
            let v = design.symbols().signal;
            formula(
                ui,
                "window",
                &format!(r"\frac{{h_1}}{{\|{v}\|}}<\gamma_1(k)<\frac{{h_2}}{{\|{v}\|_\infty}}"),
                16.0,
            );
        });
    }
}
