//! What the certificate says of this design.

use super::flow::CELL;
use super::paper::Paper;
use crate::design::{Status, Verdict};
use crate::export::canvas::Lettering;
use crate::export::font::Font;
use crate::figure::Ink;
use crate::figure::runs::RunPlot;
use crate::notation::sentence;

pub fn write(paper: &mut Paper) {
    let design = paper.design;
    paper.flow.section("Reliability");
    let mut text = format!("{}. Table {} has each condition.", design.headline(), paper.flow.next_table());
    if let Some(run) = paper.main_run() {
        let panels = paper.plots(vec![run.index], [RunPlot::Gamma1]);
        let caption = "γ₁ along the run. Above the band a plaintext can overflow, and below it the errors may win.";
        text += &format!(" {} shows the window along the run “{}”.", paper.figure(panels, caption), run.name);
    }
    let evidence = if paper.is_lyapunov() {
        paper.see("stability", "The largest pole of the rounded loop against γ₀. The upright line is this design's γ₀.")
    } else {
        paper
            .see("error-gain", "How strongly the loop passes an error in w back to v. H is a proved bound on the peak.")
    };
    if !evidence.is_empty() {
        let subject =
            if paper.is_lyapunov() { "Stability is tested on the rounded gain itself" } else { "The floor rests on H" };
        text += &format!(" {subject}{evidence}.");
    }
    paper.flow.paragraph(&text);
    paper.flow.paragraph(&format!("The certificate assumes the following. {}", design.assumptions()));
    conditions(paper);
    if design.verdict() != Verdict::Reliable {
        mends(paper);
    }
    paper.place_figures();
}

fn conditions(paper: &mut Paper) {
    let mut rows = Vec::new();
    for condition in paper.design.conditions() {
        rows.push(vec![condition.status.word().to_owned(), condition.title.to_owned(), condition.numbers]);
    }
    paper.flow.table_caption("The conditions of the certificate.");
    paper.flow.table(&["Status", "Condition", "Numbers"], &rows, |column, text| match column {
        0 if text == Status::Holds.word() => Lettering::new(Font::bold(8.0), Ink::Good),
        0 if text != Status::Note.word() => Lettering::new(Font::bold(8.0), Ink::Bad),
        _ => CELL,
    });
}

fn mends(paper: &mut Paper) {
    paper.flow.subheading("What would help");
    let mends = paper.design.mends();
    for mend in &mends {
        paper.flow.paragraph(&format!("{} ({}).", sentence(&mend.action), mend.outcome));
    }
    if mends.is_empty() {
        paper.flow.paragraph(paper.design.advice());
    }
}
