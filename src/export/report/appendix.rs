//! All that it takes to work the certificate out again, and to repeat the runs.

use super::citations::Work;
use super::draft::Draft;
use super::flow::{BODY, CELL, SMALL};
use super::matrices::DIGITS;
use super::passages::Passages;
use crate::design::DIFFERENCES;
use crate::notation::{STUDIO, number, number_or_none};
use crate::project::Project;

pub fn write(draft: &mut Draft, passages: &dyn Passages) {
    draft.flow.heading("Appendix A  The certificate, worked out");
    formulas(draft);
    level(draft);
    beside_the_paper(draft);
    matrices(draft, passages);
    reproduction(draft);
}

fn formulas(draft: &mut Draft) {
    let design = draft.design;
    let certificate = design.settings.certificate;
    draft.flow.paragraph(&format!(
        "{} A norm is the 2-norm unless it is marked, and ⌈·⌋ rounds halves away from zero. Table 1 has the cipher's \
         parameters. The kind of error bound is “{}”.",
        certificate.explainer().notation(),
        design.settings.noise.describe()
    ));

    for quantity in certificate.explainer().quantities() {
        let explanation = design.explain(*quantity);
        draft.flow.subheading(explanation.title);
        draft.flow.text(1.0, &explanation.meaning, BODY);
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
    let rows = bounds.map(|(name, own, printed)| vec![name.to_owned(), number_or_none(own), number_or_none(printed)]);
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

fn matrices(draft: &mut Draft, passages: &dyn Passages) {
    let feedback = &draft.design.feedback;
    draft.flow.subheading("The matrices");
    draft.flow.text(
        1.0,
        &format!(
            "Whole numbers are exact, and the others have {DIGITS} digits. An entry below 10⁻¹⁴ of the largest is \
             printed as 0. parameters.json has every digit."
        ),
        BODY,
    );
    draft.flow.matrix("A", &feedback.plant.a);
    draft.flow.matrix("B", &feedback.plant.b);
    passages.matrices(draft);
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
