//! What the certificate says of this design.

use super::draft::Draft;
use super::flow::CELL;
use super::passages::Passages;
use crate::design::Status;
use crate::export::pictures::canvas::Lettering;
use crate::export::pictures::font::Font;
use crate::figure::Ink;
use crate::figure::runs::RunPlot;
use crate::notation::sentence;
use crate::project::{Accuracy, OutputError};

pub fn write(draft: &mut Draft, passages: &dyn Passages) {
    let design = draft.design;
    draft.flow.section("Reliability");
    let mut text = format!("{}. Table {} has each condition.", design.headline(), draft.flow.next_table());
    if let Some(run) = draft.main_run() {
        let panels = draft.plots(vec![run.index], [RunPlot::Gamma1]);
        let caption =
            "γ₁ along the run. Above the band a plaintext can overflow, and below it the stability is not proved.";
        text += &format!(" {} shows the window along the run “{}”.", draft.figure(panels, caption), run.name);
    }
    text += &format!(" {}", passages.evidence(draft));
    draft.flow.paragraph(&text);
    draft.flow.paragraph(&format!("The certificate assumes the following. {}", design.assumptions()));
    conditions(draft);
    output_errors(draft);
    if !design.is_reliable() {
        fixes(draft);
    }
    draft.place_figures();
}

fn output_errors(draft: &mut Draft) {
    let Some((Accuracy { outputs: Ok(outputs), .. }, run)) = draft.accuracy.clone().zip(draft.main_run()) else {
        return;
    };
    let measured = draft.results.output_errors(run.track).unwrap_or_default();
    let row = |(index, output): (usize, &OutputError)| {
        let error = measured.get(index).map_or("–".to_owned(), |error| output.in_units(*error));
        vec![output.label.name.clone(), output.bound_in_words(), error]
    };
    let rows: Vec<_> = outputs.iter().enumerate().map(row).collect();
    draft.flow.table_caption(
        "The rms error of each output over the scenario, against the loop without encryption. A percentage is of the \
         output's own rms size. A run that saturates or loses a step has no measured value here.",
    );
    draft.flow.table(&["Output", "Certified bound", "Measured"], &rows, |_, _| CELL);
}

fn conditions(draft: &mut Draft) {
    let mut rows = Vec::new();
    for condition in draft.design.conditions() {
        rows.push(vec![condition.status.word().to_owned(), condition.title.to_owned(), condition.numbers]);
    }
    draft.flow.table_caption("The conditions of the certificate.");
    draft.flow.table(&["Status", "Condition", "Numbers"], &rows, |column, text| match column {
        0 if text == Status::Holds.word() => Lettering::new(Font::bold(8.0), Ink::Good),
        0 if text != Status::Note.word() => Lettering::new(Font::bold(8.0), Ink::Bad),
        _ => CELL,
    });
}

fn fixes(draft: &mut Draft) {
    draft.flow.subheading("What would help");
    let fixes = draft.design.fixes();
    for fix in &fixes {
        draft.flow.paragraph(&format!("{} ({}).", sentence(&fix.action), fix.outcome));
    }
    if fixes.is_empty() {
        draft.flow.paragraph(draft.design.advice());
    }
}
