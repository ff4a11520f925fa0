//! Every figure of a project, by name.

use super::control::poles;
use super::designs::window;
use super::response::Response;
use super::runs::{RunPlot, RunsView, Showing};
use super::{Figure, bounds, frequency, map, security};
use crate::control::{LoopGain, Margins, Stimulus};
use crate::design::{Design, DesignMap, Gamma1Rule, MapAxis, gamma0_range, sweep_gamma0};
use crate::project::{Project, Study};
use crate::sim::Results;

/// One or more figures that are exported as one picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    /// The stem of its file name. It never comes from a user's text.
    pub name: String,
    pub title: String,
    pub panels: Vec<Figure>,
}

impl Sheet {
    pub fn single(name: impl Into<String>, figure: Figure) -> Self {
        Self { name: name.into(), title: figure.title.clone(), panels: vec![figure] }
    }
}

impl RunsView<'_> {
    pub fn figure(self, plot: RunPlot) -> Figure {
        match plot {
            RunPlot::State(index) => self.state(index),
            RunPlot::Input(index) => self.input(index),
            RunPlot::Output(index) => self.output(index),
            RunPlot::InputError(index) => self.input_error(index),
            RunPlot::Gamma1 => window::fitting_window(self),
            #[cfg(any(feature = "gui", test))]
            RunPlot::Together(signal, first) => self.together(signal, first),
            RunPlot::Norm => self.state_norm(),
            RunPlot::Lyapunov => self.lyapunov(),
            RunPlot::StateErrorSize => self.rounding_error_size(),
            RunPlot::InputErrorSize => self.encryption_error_size(),
            RunPlot::Distance => self.distance(),
            RunPlot::RangeUsed => self.range_used(),
            RunPlot::ErrorHistogram => self.histogram(),
        }
    }
}

/// The places of the runs whose rule is of a kind.
fn runs_with(project: &Project, wanted: fn(Gamma1Rule) -> bool) -> Vec<usize> {
    (0..project.runs.len()).filter(|index| wanted(project.runs[*index].gamma1)).collect()
}

/// The first run under the paper's rule, or else the first certified one.
fn time_varying_run(project: &Project) -> Option<usize> {
    let published = runs_with(project, |rule| matches!(rule, Gamma1Rule::Published(_)));
    let certified = runs_with(project, |rule| matches!(rule, Gamma1Rule::Window(_)));
    // The paper's rule is skipped with several inputs.
    published.first().filter(|_| project.inputs() == 1).or(certified.first()).copied()
}

impl Showing {
    /// The runs of the paper's first figure (its own rule beside a static γ₁), or of its second (the noise-blind rule).
    pub fn for_paper_figure(&self, project: &Project, second: bool) -> Self {
        let runs = if second {
            runs_with(project, |rule| matches!(rule, Gamma1Rule::NoiseBlind(_)))
        } else {
            let statics = runs_with(project, |rule| matches!(rule, Gamma1Rule::Static(_)));
            time_varying_run(project).into_iter().chain(statics).collect()
        };
        Self { runs, original: true, quantized: false, ..self.clone() }
    }

    /// What the runs of a paper's figure have to show.
    pub fn paper_title(&self, project: &Project) -> &'static str {
        let rules = || self.runs.iter().map(|run| project.runs[*run].gamma1);
        let statics = rules().filter(|rule| matches!(rule, Gamma1Rule::Static(_))).count();
        if rules().any(|rule| matches!(rule, Gamma1Rule::NoiseBlind(_))) {
            "Noise-blind γ₁"
        } else if statics == 0 {
            "Time-varying γ₁"
        } else if statics == self.runs.len() {
            "Static γ₁"
        } else {
            "Time-varying and static γ₁"
        }
    }
}

impl RunPlot {
    pub fn file_stem(self) -> String {
        let stem = match self {
            Self::State(index) => return format!("state-{}", index + 1),
            Self::Input(index) => return format!("input-{}", index + 1),
            Self::Output(index) => return format!("output-{}", index + 1),
            Self::InputError(index) => return format!("delta-u-{}", index + 1),
            #[cfg(any(feature = "gui", test))]
            Self::Together(signal, first) => return format!("{}s-from-{}", signal.noun(), first + 1),
            Self::Gamma1 => "gamma1",
            Self::Norm => "state-norm",
            Self::Lyapunov => "lyapunov",
            Self::StateErrorSize => "rounding-error",
            Self::InputErrorSize => "encryption-error",
            Self::Distance => "distance-from-original",
            Self::RangeUsed => "plaintext-range",
            Self::ErrorHistogram => "error-histogram",
        };
        stem.to_owned()
    }
}

/// The paper's figures first, then the bounds, the diagnostics, the loop in the clear, and each signal.
pub fn catalogue(study: &Study, results: &Results, showing: &Showing) -> Vec<Sheet> {
    let view = RunsView { project: &study.project, results, showing };
    let mut sheets = paper_sheets(view);
    sheets.extend(bound_sheets(&study.design, view));
    sheets.extend(small_gain_sheets(study));
    sheets.extend(clear_loop_sheets(study));
    sheets.extend(classical_sheets(study));
    let plots = RunPlot::DIAGNOSTICS.into_iter().chain(RunPlot::signals(&study.project));
    sheets.extend(plots.map(|plot| Sheet::single(plot.file_stem(), view.figure(plot))));
    sheets
}

fn paper_sheets(view: RunsView) -> Vec<Sheet> {
    let project = view.project;
    let mut sheets = Vec::new();
    for (name, second) in [("paper-1", false), ("paper-2", true)] {
        let showing = &view.showing.for_paper_figure(project, second);
        if !showing.runs.is_empty() {
            let view = RunsView { showing, ..view };
            let panels = RunPlot::paper_panels(project).into_iter().map(|plot| view.figure(plot)).collect();
            sheets.push(Sheet { name: name.to_owned(), title: showing.paper_title(project).to_owned(), panels });
        }
    }
    sheets
}

fn bound_sheets(design: &Design, view: RunsView) -> Vec<Sheet> {
    let samples = sweep_gamma0(design, gamma0_range(design), &|| false).unwrap_or_default();
    let mut sheets = vec![
        Sheet::single("window", window::annotated_window(view, design, view.suited_window())),
        Sheet::single("window-against-norm", window::annotated_window(view, design, window::WindowPlot::AgainstNorm)),
        Sheet::single("stability", bounds::stability_against_gamma0(design, &samples)),
        Sheet::single("margin", bounds::margin_against_gamma0(design, &samples)),
    ];
    if let Some(figure) = bounds::bit_budget(design) {
        sheets.push(Sheet::single("plaintext-bits", figure));
    }
    if let Some(cells) = DesignMap::new(design, [MapAxis::Dimension, MapAxis::Modulus], &|| false) {
        sheets.push(Sheet::single("design-map", map::design_map(design, &cells)));
    }
    sheets.push(Sheet::single("security", security::against_dimension(&design.scheme)));
    sheets
}

fn clear_loop_sheets(study: &Study) -> Vec<Sheet> {
    let project = &study.project;
    let feedback = &study.design.feedback;
    let quantized = study.design.quantized.as_ref().map_or(&[][..], |quantized| &quantized.poles);
    let closed = Response::from_start(project, &feedback.whole_loop());
    let mut sheets = vec![
        Sheet::single("poles", poles(&[&study.plant.poles, &feedback.poles, quantized], study.plant.sample_time, true)),
        Sheet::single("open-loop", Response::open_loop(project, &study.plant, 0)),
    ];
    if feedback.wiring.is_plain() || !project.starts_at_rest() {
        sheets.push(Sheet::single("closed-loop", closed.states("Closed-loop response")));
    }
    if let Some(lyapunov) = &feedback.lyapunov
        && project.states() > 1
    {
        sheets.push(Sheet::single("level-sets", closed.level_sets(lyapunov, [0, 1])));
    }
    sheets
}

fn small_gain_sheets(study: &Study) -> impl Iterator<Item = Sheet> {
    let error_gain = frequency::error_gain(&study.design, study.plant.sample_time);
    let distance = frequency::distance_against_place(study);
    let error_gain = error_gain.map(|figure| Sheet::single("error-gain", figure));
    error_gain.into_iter().chain(distance.map(|figure| Sheet::single("certified-distance", figure)))
}

/// The step and load responses and the Bode plots, each of the first channel, for a loop with outputs.
fn classical_sheets(study: &Study) -> Vec<Sheet> {
    let project = &study.project;
    if !project.has_outputs() {
        return Vec::new();
    }
    let whole = study.design.feedback.whole_loop();
    let response = |stimulus, title| Response::new(project, &whole, stimulus).outputs(title);
    let pair = |name: &str, title: &str, panels: [Figure; 2]| Sheet {
        name: name.to_owned(),
        title: title.to_owned(),
        panels: panels.into(),
    };
    let loop_gain = LoopGain::new(&whole, 0, study.plant.sample_time);
    let margins = if whole.is_stable() { loop_gain.margins() } else { Margins::default() };
    let output = project.tracked().first().copied().unwrap_or(0);
    let mut sheets = vec![
        pair(
            "plant-bode",
            "The plant's Bode plot",
            frequency::plant_bode(&study.plant.bode(0, output, project.plant.delay)),
        ),
        pair("loop-bode", "The loop gain", frequency::loop_bode(&loop_gain.bode(), &margins)),
        Sheet::single("load-response", response(Stimulus::Load(0), "Response to a load")),
    ];
    if project.tracking.is_some() {
        sheets.push(Sheet::single("step-response", response(Stimulus::Reference(0), "Step response")));
    }
    sheets
}
