//! A simulation's plots as the lessons show them, without the bounds and marks that have not been taught yet.

use crate::control::norm;
use crate::figure::runs::{RunsView, Showing, Shown};
use crate::figure::window::{WindowPlot, annotated_window};
use crate::figure::{Axis, Figure};
use crate::project::Study;
use crate::sim::{Loop, Reference, Results};

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub enum LessonPlot {
    /// The first state under the exact gain and under the rounded one.
    Rounded,
    /// The first state under the rounded gain, with and without encryption.
    Encrypted,
    Norm,
    Output,
    /// γ₁ in its window.
    Window,
    /// γ₁‖x‖ in its window.
    Level,
}

pub fn lesson_plot(study: &Study, results: &Results, plot: LessonPlot) -> Figure {
    let mut showing = Showing::visible(&study.project);
    showing.original = plot == LessonPlot::Rounded;
    showing.quantized = matches!(plot, LessonPlot::Rounded | LessonPlot::Encrypted);
    if plot == LessonPlot::Rounded {
        showing.runs.clear();
    }
    let view = RunsView { project: &study.project, results, showing: &showing };
    match plot {
        LessonPlot::Rounded => first_state(view, ["with the exact gain", "with the rounded gain"]),
        LessonPlot::Encrypted => first_state(view, ["without encryption", "encrypted"]),
        LessonPlot::Norm => {
            let lines = view.lines(&view.runs(), |_, _, sample| norm(sample.state));
            Figure::new("Size of the state", view.time_axis(), Axis::log("‖x‖"), lines)
        }
        LessonPlot::Output => view.output(0),
        LessonPlot::Window => annotated_window(view, &study.design, WindowPlot::AlongRun),
        LessonPlot::Level => annotated_window(view, &study.design, WindowPlot::Level),
    }
}

/// Two loops under these names: the reference that is shown first, in grey, and the one that is compared with it.
fn first_state(view: RunsView, names: [&'static str; 2]) -> Figure {
    let mut loops = view.loops();
    loops.sort_by_key(|shown| matches!(shown.subject, Loop::Run(_)));
    let looks = [Loop::Reference(Reference::Original), Loop::Run(0)].into_iter().zip(names);
    let loops: Vec<Shown> =
        loops.into_iter().zip(looks).map(|(shown, (subject, name))| Shown { subject, name, ..shown }).collect();
    let lines = view.lines(&loops, |_, _, sample| sample.state[0]);
    Figure::new("How the plant moves", view.time_axis(), Axis::linear("the first number of x"), lines)
}
