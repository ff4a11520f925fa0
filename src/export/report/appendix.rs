//! All that it takes to work the certificate out again, and to repeat the runs.

use super::citations::Work;
use super::draft::Draft;
use super::flow::{BODY, CELL, SMALL};
use super::matrices::{DIGITS, entry};
use crate::control::{Matrix, Measures};
use crate::design::{DIFFERENCES, Quantized};
use crate::export::STUDIO;
use crate::notation::{count, exact, number, power_of_two};
use crate::project::{Label, Project};

/// P follows from the other matrices, and h₁ does not rest on it, so a larger one is not worth its pages.
const LARGEST_OPTIONAL: usize = 12;

pub fn write(draft: &mut Draft) {
    draft.flow.heading("Appendix A  The certificate, worked out");
    formulas(draft);
    level(draft);
    beside_the_paper(draft);
    matrices(draft);
    reproduction(draft);
}

fn formulas(draft: &mut Draft) {
    let design = draft.design;
    let certificate = design.settings.certificate;
    draft.flow.paragraph(&format!(
        "{} A norm is the 2-norm unless it is marked, and ⌈·⌋ rounds halves away from zero. Table 1 has the cipher's \
         parameters. The kind of error bound is “{}”.",
        certificate.symbols(),
        design.settings.noise.describe()
    ));
    if draft.is_lyapunov() {
        draft.flow.keep();
        draft.flow.formula(r"A_c^\top PA_c-P=-Q,\qquad\bar A_c^\top\bar P\bar A_c-\bar P=-\bar Q");
    }
    for quantity in certificate.quantities() {
        let explanation = design.explain(*quantity);
        draft.flow.subheading(explanation.title);
        draft.flow.text(1.0, explanation.meaning, BODY);
        for line in explanation.formula.iter().chain(&explanation.worked) {
            draft.flow.keep();
            draft.flow.formula(line);
        }
        if explanation.worked.is_empty() {
            draft.flow.keep();
            draft.flow.text(2.0, "It has no value for this design.", SMALL);
        }
    }
}

/// The formulas are worked at the middle of the window, where the run may not be.
fn level(draft: &mut Draft) {
    let design = draft.design;
    let run = draft.project.exported_run();
    let Some(level) = run.gamma1.level(design).filter(|_| design.is_reliable()) else { return };
    let mut text =
        format!("The run “{}” has the rule {}, which holds g = {}", run.name, run.gamma1.describe(), number(level));
    if let Some(distance) = run.gamma1.certified_distance(design) {
        text += &format!(". The same formula then gives ε = {}", number(distance));
    }
    draft.flow.paragraph(&(text + "."));
}

fn beside_the_paper(draft: &mut Draft) {
    let Some(bounds) = draft.design.beside_the_paper() else { return };
    let source = draft.cite(Work::ParkKogiso);
    let or_none = |value: Option<f64>| value.map_or("none".to_owned(), number);
    let rows = bounds.map(|(name, own, printed)| vec![name.to_owned(), or_none(own), or_none(printed)]);
    draft.flow.subheading("Beside the published bounds");
    draft.flow.table_caption(&format!(
        "The bounds here, and by the formulas as {source} prints them. No verdict rests on the latter."
    ));
    draft.flow.table(&["Bound", "Here", "As published"], &rows, |_, _| CELL);
    // The last difference concerns the numbers of the paper's own example.
    let is_example = draft.project.plant == Project::paper_example().plant;
    for (subject, reason) in &DIFFERENCES[..DIFFERENCES.len() - usize::from(!is_example)] {
        let remark = draft.design.published_h1_remark().filter(|_| *subject == "h₁").unwrap_or_default();
        draft.flow.text(4.0, &format!("{subject}: {reason} {remark}"), CELL);
    }
}

fn matrices(draft: &mut Draft) {
    let feedback = &draft.design.feedback;
    draft.flow.subheading("The matrices");
    draft.flow.text(
        1.0,
        &format!("Whole numbers are exact, and the others have {DIGITS} digits. parameters.json has every digit."),
        BODY,
    );
    draft.flow.matrix("A", &feedback.plant.a);
    draft.flow.matrix("B", &feedback.plant.b);
    if draft.is_lyapunov() {
        lyapunov_matrices(draft);
    } else {
        small_gain_matrices(draft);
    }
}

fn encoded_gain(draft: &mut Draft, quantized: &Quantized) {
    let symbol = draft.design.settings.certificate.encoded_symbol();
    draft.flow.matrix(&format!("{symbol}, for γ₀ = {}", exact(quantized.gamma0)), &quantized.encoded_gain);
}

fn optional(draft: &mut Draft, name: &str, key: &str, matrix: &Matrix) {
    if matrix.nrows() <= LARGEST_OPTIONAL {
        draft.flow.matrix(name, matrix);
    } else {
        draft.flow.text(7.0, &format!("{name}: see “{key}” in parameters.json."), CELL);
    }
}

fn lyapunov_matrices(draft: &mut Draft) {
    let feedback = &draft.design.feedback;
    let quantizer = &draft.project.quantizer;
    let identity = Matrix::identity(feedback.order(), feedback.order());
    draft.flow.matrix("F", &feedback.gain);
    draft.flow.matrix("Q", quantizer.q.as_deref().unwrap_or(&identity));
    if let Some(lyapunov) = &feedback.lyapunov {
        optional(draft, "P", "p", &lyapunov.p());
    }
    let Some(quantized) = &draft.design.quantized else { return };
    encoded_gain(draft, quantized);
    draft.flow.matrix("Q̄", quantizer.q_bar.as_deref().unwrap_or(&identity));
    if let Some(decay) = quantized.decay() {
        draft.flow.matrix("P̄", &decay.lyapunov.p());
    }
}

fn small_gain_matrices(draft: &mut Draft) {
    let design = draft.design;
    let wiring = &design.feedback.wiring;
    let scaled = design.feedback.scaled(design.settings.certificate);
    draft.flow.matrix("C", &wiring.sensing.c);
    let with_units = |labels: Vec<Label>, units: &[f64]| -> Vec<String> {
        let item = |(label, unit): (&Label, &f64)| format!("{}: {}", label.name, power_of_two(unit.log2() as i64));
        labels.iter().zip(units).map(item).collect()
    };
    draft.flow.numbered(
        "The entries of v, with their units s",
        &with_units(draft.project.signal_labels(wiring), &scaled.units.signals),
    );
    draft.flow.numbered(
        "The entries of w, with their units o",
        &with_units(draft.project.result_labels(wiring), &scaled.units.results),
    );
    draft.flow.matrix("K, in the user's units", &design.feedback.gain);
    let Some(quantized) = &design.quantized else { return };
    encoded_gain(draft, quantized);
    augmented_plant(draft);
    if let Some(proof) = quantized.small_gain() {
        draft.flow.paragraph(&format!(
            "H = {} is proved by the bounded-real lemma: with V = ξᵀPξ, the loop ξ(k+1) = Āξ + ℬw obeys \
             V(k+1) − V(k) ≤ H²‖w‖² − ‖v‖². Any routine for the H∞ norm of T will find a value up to 3% lower.",
            entry(proof.peak.gain)
        ));
        optional(draft, "P", "peak_p", &proof.peak.p());
    }
}

/// How 𝒜, ℬ and 𝒞 follow from the matrices that have been listed.
fn augmented_plant(draft: &mut Draft) {
    let wiring = &draft.design.feedback.wiring;
    let sensor = if wiring.measures == Measures::State { "I" } else { "C" };
    let mut text =
        "The loop's state ξ lists x and then any memory. A block for a part that this loop lacks is empty.".to_owned();
    if wiring.sensing.delay > 0 {
        text += &format!(
            " The delay makes the {} of waiting inputs part of x, the oldest first: A then also feeds the oldest to the \
             plant and moves the others up, B puts u last in that queue, and no waiting input is measured.",
            count(wiring.sensing.delay, "step")
        );
    }
    draft.flow.paragraph(&text);
    draft.flow.keep();
    draft.flow.formula(&format!(
        r"\mathcal A=\begin{{bmatrix}}A&0\\0&0\end{{bmatrix}},\qquad\mathcal B=\begin{{bmatrix}}B&0\\0&I\end{{bmatrix}}\mathrm{{diag}}(o),\qquad\mathcal C=\mathrm{{diag}}(s)^{{-1}}\begin{{bmatrix}}{sensor}&0\\0&I\\0&0\end{{bmatrix}}"
    ));
}

fn reproduction(draft: &mut Draft) {
    draft.flow.heading("Appendix B  Repeating the results");
    draft.flow.paragraph(&format!(
        "{STUDIO} made this report, with the seed {}. Every random draw follows from the seed, so the project gives the \
         same numbers again, on any number of threads. A full export has the project as project.ron, with every figure, \
         the runs as CSV, and the parameters in six languages.",
        draft.project.simulation.seed
    ));
    draft.flow.keep();
    draft.flow.facts([
        ("The verdicts", "cipherloop check project.ron".to_owned()),
        ("The runs", "cipherloop simulate project.ron --csv runs.csv".to_owned()),
        ("This report", "cipherloop export project.ron --out results".to_owned()),
        ("A real loop", "cipherloop deploy project.ron --out kit".to_owned()),
    ]);
}
