//! Every figure of a project, by name, for export.

use super::control::{Response, poles};
use super::runs::{RunPlot, RunsView, Showing};
use super::{Figure, bounds, map, security};
use crate::design::{DesignMap, Gamma1Rule, MapAxis, gamma0_range, sweep_gamma0};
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

impl Showing {
    /// The runs of the paper's first figure (its own rule beside a static γ₁), or of its second (the noise-blind rule).
    pub fn for_paper_figure(&self, project: &Project, second: bool) -> Self {
        let has =
            |wanted: fn(&Gamma1Rule) -> bool| (0..project.runs.len()).filter(move |i| wanted(&project.runs[*i].gamma1));
        let runs = match second {
            true => has(|rule| matches!(rule, Gamma1Rule::NoiseBlind(_))).collect(),
            false => {
                // The paper's rule is skipped with several inputs.
                let own = has(|rule| matches!(rule, Gamma1Rule::Published(_)))
                    .filter(|_| project.inputs() == 1)
                    .chain(has(|rule| matches!(rule, Gamma1Rule::Window(_))));
                own.take(1).chain(has(|rule| matches!(rule, Gamma1Rule::Static(_)))).collect()
            }
        };
        Self { runs, original: true, quantized: false, ..self.clone() }
    }

    /// What the runs of a paper's figure have to show.
    pub fn paper_title(&self, project: &Project) -> &'static str {
        let count =
            |wanted: fn(Gamma1Rule) -> bool| self.runs.iter().filter(|run| wanted(project.runs[**run].gamma1)).count();
        match count(|rule| matches!(rule, Gamma1Rule::Static(_))) {
            _ if count(|rule| matches!(rule, Gamma1Rule::NoiseBlind(_))) > 0 => "Noise-blind γ₁",
            0 => "Time-varying γ₁",
            statics if statics == self.runs.len() => "Static γ₁",
            _ => "Time-varying and static γ₁",
        }
    }
}

impl RunPlot {
    pub fn file_stem(self) -> String {
        let stem = match self {
            Self::State(index) => return format!("state-{}", index + 1),
            Self::Input(index) => return format!("input-{}", index + 1),
            Self::InputError(index) => return format!("delta-u-{}", index + 1),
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
    let (project, design) = (&*study.project, &*study.design);
    let view = RunsView { project, results, showing };
    let mut sheets = Vec::new();
    for (name, second) in [("paper-1", false), ("paper-2", true)] {
        let showing = &showing.for_paper_figure(project, second);
        let title = showing.paper_title(project);
        if !showing.runs.is_empty() {
            let panels =
                RunPlot::paper_panels(project).into_iter().map(|plot| RunsView { showing, ..view }.figure(plot));
            sheets.push(Sheet { name: name.to_owned(), title: title.to_owned(), panels: panels.collect() });
        }
    }
    let samples = sweep_gamma0(design, gamma0_range(design), &|| false).unwrap_or_default();
    let design_map = DesignMap::new(design, [MapAxis::Dimension, MapAxis::Modulus], &|| false);
    let (feedback, quantized) =
        (&design.feedback, design.quantized.as_ref().map_or(&[][..], |quantized| &quantized.poles));
    let closed = Response::new(project, &feedback.plant, Some(&feedback.gain));
    let singles = [
        ("window", Some(bounds::annotated_window(view, design, false))),
        ("window-against-norm", Some(bounds::annotated_window(view, design, true))),
        ("stability", Some(bounds::against_gamma0(design, &samples, false))),
        ("margin", Some(bounds::against_gamma0(design, &samples, true))),
        ("plaintext-bits", bounds::bit_budget(design)),
        ("design-map", design_map.map(|cells| map::design_map(design, &cells))),
        ("security", Some(security::against_dimension(&design.scheme))),
        ("poles", Some(poles(&[&study.plant.poles, &feedback.poles, quantized], study.plant.sample_time, true))),
        ("open-loop", Some(Response::new(project, &feedback.plant, None).states("Open-loop response"))),
        ("closed-loop", Some(closed.states("Closed-loop response"))),
        (
            "level-sets",
            feedback.lyapunov.as_ref().filter(|_| project.states() > 1).map(|p| closed.level_sets(p, [0, 1])),
        ),
    ];
    sheets.extend(singles.into_iter().filter_map(|(name, figure)| Some(Sheet::single(name, figure?))));
    let plots = RunPlot::DIAGNOSTICS.into_iter().chain(RunPlot::signals(project));
    sheets.extend(plots.map(|plot| Sheet::single(plot.file_stem(), view.figure(plot))));
    sheets
}
