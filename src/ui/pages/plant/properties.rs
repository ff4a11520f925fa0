//! What can be said of the sampled plant before there is a controller.

use crate::control::{Mode, Pole, is_inside_circle, spectral_radius};
use crate::notation::{complex, count, radius, sentence, significant};
use crate::project::{PlantFacts, Project};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use egui::{Color32, Ui};

const MODES_NAMED: usize = 4;
const POLES_LISTED: usize = 40;

/// The words for what the inputs reach, or for what the outputs see.
struct Words {
    whole: [&'static str; 2],
    enough: &'static str,
    lacking: &'static str,
    missed: &'static str,
}

const REACH: Words = Words {
    whole: ["Controllable", "The inputs reach every mode"],
    enough: "Stabilisable, not controllable",
    lacking: "Not stabilisable",
    missed: "No input reaches",
};

const SIGHT: Words = Words {
    whole: ["Observable", "The outputs see every mode"],
    enough: "Detectable, not observable",
    lacking: "Not detectable",
    missed: "No output sees",
};

pub fn show(ui: &mut Ui, project: &Project, facts: &PlantFacts) {
    coverage(ui, &REACH, &facts.uncontrollable, facts.controllability_lost.as_deref());
    if project.plant.c.is_some() {
        coverage(ui, &SIGHT, &facts.unobservable, facts.observability_lost.as_deref());
    }
    let rho = spectral_radius(&facts.poles);
    let open_loop = if is_inside_circle(rho) { "Stable without feedback" } else { "Needs feedback to settle" };
    let size = if is_inside_circle(rho) || rho >= 1.0 { radius(rho) } else { "1, to within rounding".to_owned() };
    finding(ui, "i", Tokens::of(ui).muted, open_loop, &format!("ρ(A) = {size}"));

    let input = match project.plant.delay {
        0 => "u(k)".to_owned(),
        delay => format!("u(k − {delay})"),
    };
    hint(ui, format!("x(k+1) = A x(k) + B {input}, with"));
    matrix_view(ui, "A", &facts.plant.a, 116.0);
    matrix_view(ui, "B", &facts.plant.b, 116.0);
    hint(ui, "Each pole, with its damping ζ and its natural frequency:");
    for pole in facts.poles.iter().filter(|pole| pole.im >= 0.0).take(POLES_LISTED) {
        let reading = Mode::of(*pole, facts.sample_time)
            .map(|mode| format!("ζ = {}, {} rad/s", significant(mode.damping, 3), significant(mode.frequency, 3)));
        fact(ui, &complex(pole.re, pole.im).replace(" + ", " ± "), &reading.unwrap_or("deadbeat".to_owned()));
    }
}

fn coverage(ui: &mut Ui, words: &Words, missed: &[Pole], spoilt_by_sampling: Option<&str>) {
    let tokens = Tokens::of(ui);
    let mut modes: Vec<String> = missed.iter().take(MODES_NAMED).map(|mode| complex(mode.re, mode.im)).collect();
    if missed.len() > MODES_NAMED {
        modes.push("…".to_owned());
    }
    let detail = format!("{} {}: z = {}", words.missed, count(missed.len(), "mode"), modes.join(", "));
    if let Some(cause) = spoilt_by_sampling {
        finding(ui, "⚠", tokens.bad, "Sampled too slowly", &sentence(cause));
    } else if missed.is_empty() {
        let [title, detail] = words.whole;
        finding(ui, "✓", tokens.good, title, detail);
    } else if is_inside_circle(spectral_radius(missed)) {
        finding(ui, "✓", tokens.good, words.enough, &detail);
    } else {
        finding(ui, "⚠", tokens.bad, words.lacking, &detail);
    }
}

fn finding(ui: &mut Ui, sign: &str, colour: Color32, title: &str, detail: &str) {
    signed_line(ui, sign, colour, |ui| {
        ui.label(title);
        hint(ui, detail);
    });
}
