//! What the Gain bounds page shows under the small-gain certificate alone.

use crate::design::{Design, Gamma1Rule, Quantity};
use crate::figure::frequency::{distance_against_place, error_gain};
use crate::notation::{on_one_line, power_of_two, rounded};
use crate::project::Accuracy;
use crate::sim::Results;
use crate::ui::state::{Known, Scene, memo, same};
use crate::ui::widgets::*;
use crate::ui::words::{Action, Dialog};
use egui::{CursorIcon, PointerButton, Ui};

const UNITS_LISTED: usize = 24;
const OUTPUTS_LISTED: usize = 8;

fn formula_link(ui: &mut Ui, name: &str) -> bool {
    link(ui, "Formula…").named(&format!("Formula of {name}")).clicked()
}

pub fn error_gain_card(ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
    let Some(quantized) = known.value.quantized.as_ref().filter(|quantized| quantized.small_gain().is_some()) else {
        header(ui, "How the loop amplifies errors", |_| {});
        placeholder(ui, "There is no peak gain to show. The certificate says why.");
        return;
    };
    let design = known.value.clone();
    let sample_time = known.project.plant.sample_time;
    let drawn = memo(ui, "error gain", (same(quantized), sample_time), move |_| error_gain(&design, sample_time));
    let mut asked = false;
    let plot = drawn.value.as_deref().map(|figure| Plot::new("error-gain", figure));
    plot_card(ui, scene, plot, known.fresh && drawn.fresh, |ui| asked = formula_link(ui, "the peak gain"));
    if asked {
        scene.act(Action::Show(Dialog::Formula(Quantity::PeakGain)));
    }
}

/// A click or a drag moves the first `Window` run that is shown.
pub fn distance_card(ui: &mut Ui, scene: &mut Scene) {
    let known = scene.live.study();
    let Some((known, figure)) = known.and_then(|known| distance_against_place(&known.value).map(|it| (known, it)))
    else {
        header(ui, "Certified distance", |_| {});
        placeholder(ui, "Only a reliable design has a certified distance.");
        return;
    };
    let mut asked = false;
    let plot = Plot::new("certified-distance", &figure).pans(false);
    let plotted = plot_card(ui, scene, Some(plot), known.fresh, |ui| asked = formula_link(ui, "the distance"));
    if asked {
        scene.act(Action::Show(Dialog::Formula(Quantity::Distance)));
    }
    let Some(Plotted { response, pointer, .. }) = plotted else { return };
    let taken = pointer.filter(|_| response.dragged_by(PointerButton::Primary) || response.clicked());
    response.on_hover_cursor(CursorIcon::ResizeHorizontal);
    let place = taken.map(|[place, _]| rounded(place.clamp(0.01, 0.99), 2));
    scene.set("move γ₁ in its window", place, |project, place| {
        let mut shown = project.runs.iter_mut().filter(|run| !run.hidden);
        if let Some(run) = shown.find(|run| matches!(run.gamma1, Gamma1Rule::Window(_))) {
            run.gamma1 = Gamma1Rule::Window(place);
        }
    });
}

/// How near each run is certified to stay, output by output, beside what was measured.
pub fn accuracies(ui: &mut Ui, scene: &Scene) {
    let runs = scene.live.runs().filter(|(runs, _)| runs.fresh).map(|(runs, _)| runs.value);
    for (index, run) in scene.project.runs.iter().enumerate() {
        let Some(Known { value: accuracy, fresh, .. }) = scene.live.accuracy(&run.name) else { continue };
        let measured = runs.clone().and_then(|runs| {
            let errors = move |runs: &Results| runs.output_errors(runs.runs.get(index)?.as_ref().ok()?);
            memo(ui, ("measured errors", index), same(&runs), move |_| Some(errors(&runs))).value
        });
        let (sign, colour) = theme::Tokens::of(ui).mark(accuracy.is_close());
        signed_line(ui, sign, colour, |ui| {
            dim(ui, fresh);
            ui.label(format!("“{}”: {}", on_one_line(&run.name), accuracy.headline()));
            hint(ui, accuracy.detail());
            output_errors(ui, &accuracy, measured.as_deref().and_then(Option::as_deref));
        });
    }
}

fn output_errors(ui: &mut Ui, accuracy: &Accuracy, measured: Option<&[f64]>) {
    let Ok(outputs) = &accuracy.outputs else { return };
    for (index, output) in outputs.iter().enumerate().take(OUTPUTS_LISTED) {
        let error = measured.and_then(|errors| errors.get(index));
        let measured = error.map(|error| format!("; measured {}", output.in_units(*error))).unwrap_or_default();
        let name = on_one_line(&output.label.name);
        hint(ui, format!("{name}: at most {}{measured}", output.bound_in_words()));
    }
    if outputs.len() > OUTPUTS_LISTED {
        hint(ui, "The report lists every output.");
    }
}

/// The power of two by which each signal is divided before it is encoded.
pub fn units(ui: &mut Ui, known: &Known<Design>) {
    let Some(quantized) = &known.value.quantized else { return };
    section(ui, "Normalisation", |_| {});
    hint(
        ui,
        "Each signal is divided by this power of two, called its unit, before it is encoded. Small signals then keep \
         their precision.",
    );
    let labels = known.project.signal_labels(&known.value.feedback.wiring);
    for (label, unit) in labels.iter().zip(&quantized.units().signals).take(UNITS_LISTED) {
        fact(ui, &label.name, format!("{} {}", power_of_two(unit.log2() as i64), label.unit).trim_end());
    }
    if labels.len() > UNITS_LISTED {
        hint(ui, "The parameter sets on the Export page list them all.");
    }
}
