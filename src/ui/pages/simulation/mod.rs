//! The Simulation page.

mod comparison;
mod network;
mod run_list;
mod scenario;
mod stress;

use super::run_state::{has_run_state, run_state};
use crate::figure::runs::{RunPlot, RunsView, Showing};
use crate::figure::{DEMAND, Figure, Ink};
use crate::notation::count;
use crate::project::limits::MAX_STEPS;
use crate::project::{Field, Project, Study};
use crate::sim::{MemoryBudget, Reference, Results};
use crate::ui::state::{Known, Scene, memo, same};
use crate::ui::widgets::theme::GAP;
use crate::ui::widgets::*;
use crate::ui::words::{Action, Command, Dialog, ExportKind, Preference, SimulationTab};
use comparison::comparison;
use egui::{Rect, Ui};
use run_list::{run_list, run_settings};
use std::sync::Arc;

const PLOTS_A_PAGE: usize = 18;

#[derive(Default)]
pub struct View {
    pub layout: SimulationTab,
    pub selected: usize,
    pub hide_original: bool,
    pub show_quantized: bool,
    /// `None` for whichever suits the project.
    seconds: Option<bool>,
    /// The steps in view.
    pub zoom: Option<(f64, f64)>,
    /// Whether all steps are shown, also where every loop settles early.
    whole_run: bool,
    /// The step under the pointer, and the one that was clicked.
    hovered: Option<f64>,
    pinned: Option<usize>,
    signal_page: usize,
    /// Whether the network's inputs are open, in a project that has no network.
    shows_network: bool,
    stress: stress::StressTest,
}

impl View {
    pub fn showing(&self, project: &Project) -> Showing {
        let visible = Showing::visible(project);
        Showing {
            original: !self.hide_original,
            quantized: self.show_quantized,
            seconds: self.seconds.unwrap_or(visible.seconds),
            zoom: self.zoom,
            ..visible
        }
    }

    /// The steps in which the loops settle, where this tab would show those alone.
    fn transient(&self, scene: &Scene) -> Option<usize> {
        let (runs, study) = scene.live.runs()?;
        let view = RunsView { project: &study.project, results: &runs.value, showing: &self.showing(&study.project) };
        view.transient_steps().filter(|_| matches!(self.layout, SimulationTab::Overview | SimulationTab::Signals))
    }

    pub fn open(&mut self, field: Field) {
        self.shows_network |= field == Field::Network;
    }

    pub fn lay_out(&mut self, layout: SimulationTab) {
        self.layout = layout;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let area = with_inputs(ui, 290.0, scene.presenting, |ui| self.inputs(ui, scene));
        let has_state = has_run_state(scene);
        let is_narrow = area.width() < 700.0;
        let has_caption = self.layout == SimulationTab::Paper && !has_state;
        let lines = (1 + u8::from(is_narrow)) * (1 + u8::from(has_caption || has_state));
        let (bar, rest) = area.split_top_bottom_at_y(area.top() + 16.0 + 30.0 * f32::from(lines));
        card(ui, bar, "toolbar", |ui| {
            self.toolbar(ui, scene);
            if has_caption { paper_caption(ui, scene) } else { run_state(ui, scene) }
        });
        let rest = rest.with_min_y(rest.top() + GAP);
        let Some((runs, study)) = scene.live.runs() else {
            card(ui, rest, "none", |ui| placeholder(ui, "The plots appear here as the runs go."));
            return;
        };
        let showing = self.showing(&study.project);
        let rows = 1 + showing.runs.len() + usize::from(showing.original) + usize::from(showing.quantized);
        let (plots, table) =
            rest.split_top_bottom_at_y(rest.bottom() - (22.0 + 18.5 * rows as f32).min(0.3 * rest.height()));
        card(ui, table, "comparison", |ui| comparison(ui, &study, &runs, &showing));
        let plots = plots.with_max_y(plots.bottom() - GAP);
        match self.layout {
            SimulationTab::Stress => card(ui, plots, "stress", |ui| self.stress.show(ui, scene, self.selected)),
            _ => self.plots(ui, scene, plots, &runs, &study),
        }
    }

    fn inputs(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let has_scenario = scenario::is_in_use(scene.project);
        if has_scenario {
            scenario::show(ui, scene);
        }
        self.shows_network |= !scene.project.simulation.network.is_ideal();
        if self.shows_network {
            network::show(ui, scene);
        } else if has_scenario {
            add_network(ui, scene);
        }
        if let Some(rig) = scene.live.rig_verdict() {
            let (sign, colour) = theme::Tokens::of(ui).mark(rig.passes);
            signed_line(ui, sign, colour, |ui| {
                ui.colored_label(colour, &rig.headline);
                hint(ui, &rig.detail);
            });
        }
        run_list(ui, scene, &mut self.selected);
        ui.horizontal(|ui| {
            let mut original = !self.hide_original;
            ui.checkbox(&mut original, Reference::Original.name())
                .on_hover_text("The same controller, with no rounding and no encryption");
            self.hide_original = !original;
            ui.checkbox(&mut self.show_quantized, Reference::Quantized.name())
                .on_hover_text("Quantized with the first run's rule for γ₁, but not encrypted");
        });
        let simulation = &scene.project.simulation;
        let steps = whole_row(ui, "Steps", simulation.steps, 1..=MAX_STEPS);
        scene.set("change the steps", steps, |project, steps| project.simulation.steps = steps);
        let seed = whole_row(ui, "Seed", simulation.seed, 0..=u64::MAX);
        scene.set("change the seed", seed, |project, seed| project.simulation.seed = seed);
        let budget = number_row(ui, "Memory (GiB)", scene.preferences.memory.gibibytes, 0.01..=1e6);
        scene.prefer(budget.map(|gibibytes| Preference::Memory(MemoryBudget { gibibytes })));
        run_settings(ui, scene, self.selected);
        if !has_scenario {
            scenario::add_load(ui, scene);
            if !self.shows_network {
                add_network(ui, scene);
            }
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, scene: &mut Scene) {
        ui.horizontal_wrapped(|ui| {
            let layouts = SimulationTab::ALL.map(|layout| (layout, layout.name()));
            if let Some(layout) = segments(ui, self.layout, &layouts) {
                self.lay_out(layout);
            }
            let mut seconds = self.showing(scene.project).seconds;
            if ui.checkbox(&mut seconds, "Seconds").changed() {
                self.seconds = Some(seconds);
            }
            let pages = RunPlot::signals(scene.project).len().div_ceil(PLOTS_A_PAGE);
            self.signal_page = self.signal_page.min(pages - 1);
            if self.layout == SimulationTab::Signals && pages > 1 {
                let options: Vec<_> = (0..pages).map(|page| (page, format!("Page {}", page + 1))).collect();
                self.signal_page =
                    choice(ui, "Page of signals", 84.0, &self.signal_page, &options).unwrap_or(self.signal_page);
            }
            if self.zoom.is_some() && link(ui, "Show all").clicked() {
                self.zoom = None;
                self.whole_run = true;
            }
            if self.zoom.is_none()
                && let Some(steps) = self.transient(scene)
            {
                let options = [(false, format!("First {}", count(steps, "step"))), (true, "Whole run".to_owned())];
                self.whole_run =
                    choice(ui, "Steps in view", 140.0, &self.whole_run, &options).unwrap_or(self.whole_run);
            }
            if let Some(step) = self.pinned.filter(|step| link(ui, &format!("Open k = {step}")).clicked()) {
                scene.act(Action::StepThrough { run: self.selected, step });
            }
        });
    }

    fn plots(&mut self, ui: &mut Ui, scene: &mut Scene, area: Rect, runs: &Known<Results>, study: &Arc<Study>) {
        let transient = self.transient(scene).filter(|_| !self.whole_run);
        let zoom = self.zoom.or(transient.map(|steps| (0.0, steps as f64)));
        let showing = Showing { zoom, ..self.showing(&study.project) };
        let results = runs.value.clone();
        let project = study.project.clone();
        let layout = self.layout;
        let page = self.signal_page;
        let step_length = RunsView { project: &project, results: &results, showing: &showing }.step_length();
        let key = (same(&results), same(&project), showing.clone(), layout, page);
        let drawn = memo(ui, "run figures", key, move |work| {
            let view = RunsView { project: &project, results: &results, showing: &showing };
            Some((draw(view, layout, page, &|| work.is_cancelled())?, same(&project)))
        });
        let Some((figures, origin)) = drawn.value.as_deref() else { return };
        // Figures that lag a drag or a growing run are still true; those of another project are not.
        let fresh = runs.fresh && *origin == same(&study.project);
        let is_crowded = |(kind, _): &(RunPlot, Figure)| matches!(kind, RunPlot::Together(..));
        let needs_room = layout == SimulationTab::Diagnostics || figures.iter().any(is_crowded);
        let fills_three = figures.len() != 6 || area.height() < 560.0;
        let across = if area.width() > 750.0 && !needs_room && fills_three { 3 } else { 2 };
        let height = if needs_room { 240.0 } else { 190.0 };
        let (first, last) = zoom.unwrap_or((0.0, runs.value.steps as f64));
        let cursor = self.hovered.take().or(self.pinned.map(|step| step as f64));

        let mut board = Board::new(self);
        for (index, (kind, figure)) in figures.iter().enumerate() {
            if index % across == 0 {
                let has_long_legend = figures[index..].iter().take(across).any(is_crowded);
                board.row(Row::at_least(if has_long_legend { height + 70.0 } else { height }));
            }
            let mut plot = Plot::new(kind.file_stem(), figure).salted(index);
            if kind.is_against_time() {
                plot = plot
                    .sharing_x((first * step_length, last * step_length))
                    .cursor(cursor.map(|step| step * step_length));
            }
            board.card(&figure.title, 1.0, move |view, ui, scene| {
                // The table below is the legend of the runs, so a small plot names only what else it shows.
                if !is_maximised(ui) && !matches!(kind, RunPlot::Together(..)) {
                    plot = plot
                        .legend(|layer| !matches!(layer.ink, Ink::Series(_) | Ink::Reference) || layer.name == DEMAND);
                }
                let plotted = plot_card(ui, scene, Some(plot), fresh, |_| {});
                if let Some(plotted) = plotted.filter(|_| kind.is_against_time()) {
                    view.follow_pointer(scene, &plotted, step_length, &runs.value);
                }
            });
        }
        board.show(ui, scene, area);
        if self.hovered.or(self.pinned.map(|step| step as f64)) != cursor {
            ui.request_repaint();
        }
    }

    fn follow_pointer(&mut self, scene: &mut Scene, plotted: &Plotted, step_length: f64, results: &Results) {
        if plotted.moved {
            let steps = results.steps as f64;
            let wanted = plotted.zoom.map(|[(from, to), _]| (from / step_length, to / step_length));
            self.zoom = wanted.filter(|(from, to)| to - from < steps).map(|(from, to)| {
                let length = (to - from).max(4.0).min(steps);
                (from.clamp(0.0, steps - length), from.clamp(0.0, steps - length) + length)
            });
            self.whole_run |= self.zoom.is_none();
        }
        let Some(pointer) = plotted.pointer else { return };
        let step = ((plotted.mark.map_or(pointer, |(point, _)| point)[0] / step_length).round() as usize)
            .min(results.steps - 1);
        self.hovered = Some(step as f64);
        if plotted.response.clicked() {
            match plotted.mark.and_then(|(_, run)| run) {
                Some(run) => scene.act(Action::StepThrough { run, step }),
                None => self.pinned = Some(step),
            }
        }
    }
}

fn paper_caption(ui: &mut Ui, scene: &mut Scene) {
    let titled = |(number, second)| {
        let showing = Showing::visible(scene.project).for_paper_figure(scene.project, second);
        (!showing.runs.is_empty()).then(|| format!("{number} · {}. ", showing.paper_title(scene.project)))
    };
    let titles: String = [(1, false), (2, true)].into_iter().filter_map(titled).collect();
    ui.horizontal_wrapped(|ui| {
        hint(ui, format!("{titles}The window is the corrected one, not the printed one."));
        if link(ui, "Why?").named("Why they differ").clicked() {
            scene.act(Action::Show(Dialog::Differences));
        }
        if link(ui, "Export…").clicked() {
            scene.command(Command::Export(ExportKind::Figure));
        }
    });
}

fn draw(
    view: RunsView,
    layout: SimulationTab,
    page: usize,
    cancelled: &dyn Fn() -> bool,
) -> Option<Vec<(RunPlot, Figure)>> {
    let all = view.showing.clone();
    let panels = RunPlot::paper_panels(view.project);
    let groups = match layout {
        SimulationTab::Overview | SimulationTab::Stress => vec![("", all, RunPlot::overview(view.project))],
        SimulationTab::Signals => vec![(
            "",
            all,
            RunPlot::signals(view.project).into_iter().skip(page * PLOTS_A_PAGE).take(PLOTS_A_PAGE).collect(),
        )],
        SimulationTab::Diagnostics => vec![("", all, RunPlot::DIAGNOSTICS.into())],
        SimulationTab::Paper => [("1 · ", false), ("2 · ", true)]
            .map(|(prefix, second)| (prefix, all.for_paper_figure(view.project, second), panels.clone()))
            .into(),
    };
    let wanted = groups.iter().filter(|(prefix, showing, _)| prefix.is_empty() || !showing.runs.is_empty());
    let plots = wanted.flat_map(|(prefix, showing, plots)| plots.iter().map(move |plot| (prefix, showing, *plot)));
    let draw_one = |(prefix, showing, plot)| {
        let figure = (!cancelled()).then(|| RunsView { showing, ..view }.figure(plot))?;
        Some((plot, Figure { title: format!("{prefix}{}", figure.title), ..figure }))
    };
    plots.map(draw_one).collect()
}

fn add_network(ui: &mut Ui, scene: &mut Scene) {
    if link(ui, "Add a network").clicked() {
        scene.act(Action::Reveal(Field::Network));
    }
}
