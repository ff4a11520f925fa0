//! `check`.

use super::{Answer, Outcome, print_table, tell, unless_closed};
use crate::control::Matrix;
use crate::design::{Certificate, Design};
use crate::notation::{bytes, count, number, number_or_none, percent, radius, sentence, whole};
use crate::project::{Accuracy, Label, OutputError, RigMargins, Robustness, Study, Verdict};
use std::io::{self, Write};

pub fn check(study: &Study, json: bool, out: &mut impl Write) -> Outcome {
    if let Some(warning) = &study.plant.slow_sampling {
        tell("warning", warning);
    }
    for warning in study.project.warnings(Some(&study.controller)) {
        tell("warning", warning.message);
    }
    if let Some(warning) =
        (!json).then(|| Robustness::new(&study.project, &study.design.feedback).warning(&study.project)).flatten()
    {
        tell("warning", warning);
    }
    unless_closed(if json { writeln!(out, "{:#}", study.summary()) } else { print_study(study, out) })?;
    Ok(if study.design.is_reliable() { Answer::Yes } else { Answer::No })
}

fn print_study(study: &Study, out: &mut impl Write) -> io::Result<()> {
    let states = count(study.project.states(), "state");
    let inputs = count(study.project.inputs(), "input");
    print_table(out, &[vec![format!("{}: {states}, {inputs}", study.project.name)]], |_| false)?;
    print_reliability(&study.design, out)?;
    if let Some(accuracy) = study.main_accuracy() {
        print_accuracy(&accuracy, out)?;
    }
    if let Some(margins) = study.project.has_rig().then(|| study.rig_margins()).flatten() {
        print_rig(study, &margins, out)?;
    }
    print_verdict(study.security(), out)?;
    let keys = study.project.encryption.keys;
    writeln!(out, "  The server, with {} keys: {}", keys.name(), keys.server_learns())?;
    if let Some(deadline) = study.deadline(None) {
        print_verdict(deadline.verdict(), out)?;
        writeln!(out, "  A deployed step sends {}.", study.traffic().in_words())?;
    }
    writeln!(out)?;
    print_numbers(study, out)
}

fn print_reliability(design: &Design, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{}", design.headline())?;
    let conditions =
        design.conditions().into_iter().map(|c| vec![format!("  {}", c.status.word()), c.title.to_owned(), c.numbers]);
    print_table(out, &conditions.collect::<Vec<_>>(), |_| false)?;
    if design.is_reliable() {
        writeln!(out, "  Assumed: {}", design.assumptions())?;
    } else {
        let fixes = design.fixes();
        writeln!(out, "What would help:")?;
        for fix in &fixes {
            writeln!(out, "  {} ({}).", sentence(&fix.action), fix.outcome)?;
        }
        if fixes.is_empty() {
            writeln!(out, "  {}", design.advice())?;
        }
    }
    Ok(())
}

fn print_accuracy(accuracy: &Accuracy, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{}\n  {}", sentence(&accuracy.headline()), accuracy.detail())?;
    let row = |output: &OutputError| vec![format!("  {}", output.label.name), output.bound_in_words()];
    print_table(out, &accuracy.outputs.iter().flatten().map(row).collect::<Vec<_>>(), |_| false)
}

fn print_rig(study: &Study, margins: &RigMargins, out: &mut impl Write) -> io::Result<()> {
    if let Some(verdict) = study.rig_verdict(margins) {
        print_verdict(verdict, out)?;
    }
    writeln!(out, "\nMargins of the loop before encryption")?;
    let row = |(name, value)| vec![format!("  {name}"), value];
    print_table(out, &margins.facts().into_iter().map(row).collect::<Vec<_>>(), |_| false)
}

fn print_verdict(verdict: Verdict, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{}", verdict.headline)?;
    print_table(out, &[vec![format!("  {}", verdict.detail)]], |_| false)
}

fn print_numbers(study: &Study, out: &mut impl Write) -> io::Result<()> {
    let design = &study.design;
    let certificate = design.settings.certificate;
    let quantized = design.quantized.as_deref();
    let mut table = Table::default();
    match certificate {
        Certificate::Lyapunov => table.matrix("Gain F, for u = Fx", &design.feedback.gain, number),
        Certificate::SmallGain => {
            let names = |labels: Vec<Label>| labels.into_iter().map(|label| label.name).collect::<Vec<_>>().join(", ");
            table.row("Signals v", names(study.project.signal_labels(&design.feedback.wiring)));
            table.row("Results w", names(study.project.result_labels(&design.feedback.wiring)));
            table.matrix("Gain K, for w = Kv", &design.feedback.gain, number);
        }
    }
    if let Some(quantized) = quantized {
        table.matrix(&format!("Encoded gain {}", certificate.symbols().encoded_gain), &quantized.encoded_gain, whole);
    }
    for (name, value) in design.settings.describe() {
        table.row(name, value);
    }
    table.row(certificate.symbols().radius, radius(design.feedback.radius()));
    table.row("γ₀ in use", number_or_none(quantized.map(|quantized| quantized.gamma0)));
    match certificate {
        Certificate::Lyapunov => {
            let [lower, upper] = [design.gamma0_lower(), design.gamma0_upper()].map(number_or_none);
            table.row("Guaranteed γ₀", format!("from {lower} to {upper}"));
        }
        Certificate::SmallGain => {
            let proof = quantized.and_then(|quantized| quantized.small_gain());
            table.row("Peak gain H", number_or_none(proof.map(|proof| proof.peak.gain)));
            table.row("Sensitivity peak", number_or_none(design.feedback.sensitivity_peak()));
        }
    }
    table.row("ē", design.bounds.map_or("none".to_owned(), |bounds| whole(bounds.error_bound)));
    table.row("h₁", number_or_none(design.bounds.and_then(|bounds| bounds.h1)));
    table.row("h₂", number_or_none(design.bounds.map(|bounds| bounds.h2)));
    for (run, setup) in study.project.runs.iter().zip(&study.plan.runs) {
        if let Some(distance) = setup.as_ref().ok().and_then(|setup| setup.certified_distance()) {
            table.row(&format!("Distance of “{}”", run.name), format!("at most {}", percent(distance)));
        }
    }
    table.row("Gain ciphertexts", bytes(design.gain_bytes() as f64));
    for (name, _, printed) in design.beside_the_paper().into_iter().flatten() {
        table.row(&format!("{name}, as published"), number_or_none(printed));
    }
    print_table(out, &table.0, |_| false)
}

/// Rows of a name and a value.
#[derive(Default)]
struct Table(Vec<Vec<String>>);

impl Table {
    fn row(&mut self, name: &str, value: String) {
        self.0.push(vec![name.to_owned(), value]);
    }

    fn matrix(&mut self, name: &str, matrix: &Matrix, format: fn(f64) -> String) {
        for (index, row) in matrix.row_iter().enumerate() {
            let entries: Vec<_> = row.iter().map(|entry| format(*entry)).collect();
            self.row(if index == 0 { name } else { "" }, format!("[{}]", entries.join(", ")));
        }
    }
}
