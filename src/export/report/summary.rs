//! The first page: all that a reader needs who reads no further.

use super::citations::Work;
use super::draft::{Draft, MainRun};
use super::flow::{BODY, SMALL, WIDTH};
use super::system::{controller_in_words, short_description};
use crate::export::pictures::canvas::Lettering;
use crate::export::pictures::font::Font;
use crate::figure::Ink;
use crate::figure::runs::RunPlot;
use crate::notation::{bytes, count, integer, number, number_or_none, percent, power_of_two, seconds};
use crate::project::{Comparison, Verdict};

pub fn write(draft: &mut Draft) {
    title(draft);
    draft.flow.heading("Summary");
    abstract_of_design(draft);
    verdicts(draft);
    at_a_glance(draft);
    draft.place_figures();
    draft.flow.end_page();
}

/// A long name or description is cut here, so that the summary keeps to its page.
fn title(draft: &mut Draft) {
    let project = draft.project;
    let size = if Font::bold(18.0).width(&project.name) <= WIDTH { 18.0 } else { 11.0 };
    let large = Font::bold(size);
    let heading =
        format!("Design report for an encrypted controller, {}", jiff::ZonedDateTime::now().strftime("%-d %B %Y"));
    draft.flow.text(0.0, &heading, Lettering { ink: Ink::Muted, ..BODY });
    draft.flow.text(0.0, &large.elide(&project.name, 1.8 * WIDTH), Lettering::new(large, Ink::Text));
    draft.flow.text(3.0, &short_description(&project.description), BODY);
    if !project.source.is_empty() {
        draft.flow.text(2.0, &SMALL.font.elide(&format!("Source: {}", project.source), 1.8 * WIDTH), SMALL);
    }
}

fn abstract_of_design(draft: &mut Draft) {
    let project = draft.project;
    let source = draft.cite(Work::ParkKogiso);
    let mut text = format!(
        "A plant with {} and {} is controlled every {} by {}. A server computes the controller on values that are \
         encrypted under learning with errors (LWE), and has no key. Rounding and the cipher's noise disturb the loop. \
         Following Park and Kogiso {source}, this report tests whether it stays stable and free of overflow all the \
         same, estimates the work of finding the key, and simulates the loop on real ciphertexts.",
        count(project.states(), "state"),
        count(project.inputs(), "input"),
        seconds(draft.study.plant.sample_time),
        controller_in_words(project)
    );
    if let Some(run) = draft.main_run() {
        let figure = response(draft, run);
        text += &format!(" {} ({figure}).", outcome(draft, run));
    }
    draft.flow.paragraph(&text);
}

fn outcome(draft: &Draft, run: MainRun) -> String {
    let tally = &run.track.tally;
    if tally.diverged {
        return format!("The simulated run diverged at step {}", tally.steps);
    }
    let overflows = if tally.overflows == 0 { "no overflow".to_owned() } else { count(tally.overflows, "overflow") };
    let rows = Comparison::new(draft.study, draft.results).rows;
    let cover =
        if rows[run.index].is_certified() { "inside the certificate" } else { "not all covered by a certificate" };
    let mut text = format!("In {}, {cover}, the run had {overflows}", count(tally.steps, "simulated step"));
    if let Some(distance) = tally.distance {
        text += &format!(" and stayed within {} of the loop without encryption", percent(distance));
    }
    text
}

fn response(draft: &mut Draft, run: MainRun) -> String {
    let watched = if draft.project.has_outputs() { RunPlot::watched(draft.project)[0] } else { RunPlot::Norm };
    let panels = draft.plots(vec![run.index], [watched, RunPlot::Input(0)]);
    let name = BODY.font.elide(run.name, WIDTH / 3.0);
    draft.figure(
        panels,
        format!("The encrypted run “{name}” beside the original loop, which has no rounding and no encryption."),
    )
}

fn verdicts(draft: &mut Draft) {
    let mut security = draft.study.security();
    security.detail += " Decrypted values give the key away, so the server must never learn them.";
    let timing = draft.study.deadline(None).map(|deadline| deadline.verdict());
    let rig = draft.rig_margins.and_then(|margins| draft.study.rig_verdict(&margins));
    let reliability = Verdict::reliability(draft.design).with_accuracy(draft.accuracy.as_ref()).with_rig(rig.as_ref());
    for verdict in [reliability, security].into_iter().chain(timing) {
        draft.flow.banner(if verdict.passes { Ink::Good } else { Ink::Bad }, &verdict.headline, &verdict.detail);
    }
}

fn at_a_glance(draft: &mut Draft) {
    let design = draft.design;
    let scheme = &design.scheme;
    let rule = draft.project.exported_run().gamma1;
    let mut facts = vec![
        ("Scheme", scheme.kind.technical_name().to_owned()),
        ("Key length n", integer(scheme.n as i128)),
        ("Moduli t and q", format!("{} and {}", power_of_two(scheme.log2_t), power_of_two(scheme.log2_q))),
        ("Digit base ν", format!("{}, {}", power_of_two(scheme.log2_base), count(scheme.digits(), "digit"))),
        ("Noise width σ", format!("{}, cut at {}σ", number(scheme.sigma), number(scheme.kappa))),
        ("Key mode", draft.project.encryption.keys.name().to_owned()),
        ("Encrypted gain", bytes(design.gain_bytes() as f64)),
        ("Certificate", design.settings.certificate.description().title.to_owned()),
        ("Gain scale γ₀", number_or_none(design.quantized.as_ref().map(|quantized| quantized.gamma0))),
        ("Error bound ē", number_or_none(design.bounds.map(|bounds| bounds.error_bound))),
        ("Floor h₁", number_or_none(design.bounds.and_then(|bounds| bounds.h1))),
        ("Ceiling h₂", number_or_none(design.bounds.map(|bounds| bounds.h2))),
        ("Rule for γ₁", rule.describe()),
    ];
    if let Some(distance) = rule.certified_distance(design) {
        facts.push(("Certified distance ε", percent(distance)));
    }
    draft.flow.table_caption("The design at a glance. Section 2 explains each symbol.");
    draft.flow.paired_facts(&facts);
}
