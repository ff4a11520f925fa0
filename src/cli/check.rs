//! `check`.

use super::{Answer, Outcome, print_table, tell, unless_closed};
use crate::control::Matrix;
use crate::design::{Design, Verdict};
use crate::notation::{bytes, count, number, radius, sentence, whole};
use crate::project::Study;
use std::io::{self, Write};

pub fn check(study: &Study, json: bool, out: &mut impl Write) -> Outcome {
    study.plant.slow_sampling.iter().for_each(|warning| tell("warning", warning));
    unless_closed(if json { writeln!(out, "{:#}", study.summary()) } else { print_study(study, out) })?;
    Ok(if study.design.verdict() == Verdict::Reliable { Answer::Yes } else { Answer::No })
}

fn print_study(study: &Study, out: &mut impl Write) -> io::Result<()> {
    let (states, inputs) = (count(study.project.states(), "state"), count(study.project.inputs(), "input"));
    print_table(out, &[vec![format!("{}: {states}, {inputs}", study.project.name)]], |_| false)?;
    print_reliability(&study.design, out)?;
    print_security(study, out)?;
    print_numbers(&study.design, out)
}

fn print_reliability(design: &Design, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{}", design.headline())?;
    let conditions =
        design.conditions().into_iter().map(|c| vec![format!("  {}", c.status.word()), c.title.to_owned(), c.numbers]);
    print_table(out, &conditions.collect::<Vec<_>>(), |_| false)?;
    if design.verdict() == Verdict::Reliable {
        writeln!(out, "  Assumed: {}", design.assumptions())?;
    } else {
        let mends = design.mends();
        writeln!(out, "What would help:")?;
        mends.iter().try_for_each(|mend| writeln!(out, "  {} ({}).", sentence(&mend.action), mend.outcome))?;
        if mends.is_empty() {
            writeln!(out, "  {}", design.advice())?;
        }
    }
    Ok(())
}

fn print_security(study: &Study, out: &mut impl Write) -> io::Result<()> {
    let keys = study.project.encryption.keys;
    writeln!(out, "\n{}\n  {}", study.project.security_headline(&study.design), study.design.security.detail())?;
    if let Some(exposure) = study.project.gain_exposure() {
        print_table(out, &[vec![format!("  {exposure}")]], |_| false)?;
    }
    writeln!(out, "  The server, with {} keys: {}\n", keys.name(), keys.server_learns())
}

fn print_numbers(design: &Design, out: &mut impl Write) -> io::Result<()> {
    let or_none = |value: Option<f64>| value.map_or("none".to_owned(), number);
    let mut rows = Vec::new();
    let mut matrix = |name: &str, matrix: &Matrix, format: fn(f64) -> String| {
        for (index, row) in matrix.row_iter().enumerate() {
            let entries: Vec<_> = row.iter().map(|entry| format(*entry)).collect();
            rows.push(vec![if index == 0 { name } else { "" }.to_owned(), format!("[{}]", entries.join(", "))]);
        }
    };
    matrix("Gain F, for u = Fx", &design.feedback.gain, number);
    design.quantized.iter().for_each(|quantized| matrix("Encoded gain F̌", &quantized.encoded_gain, whole));
    let figures = [
        ("ρ(A + BF)", radius(design.feedback.radius())),
        ("γ₀ in use", or_none(design.quantized.as_ref().map(|quantized| quantized.gamma0))),
        (
            "γ₀ sure to work",
            format!("from {} to {}", or_none(design.feedback.gamma0_lower()), or_none(design.gamma0_upper())),
        ),
        ("ē", design.bounds.map_or("none".to_owned(), |bounds| whole(bounds.error_bound))),
        ("h₁", or_none(design.bounds.and_then(|bounds| bounds.h1))),
        ("h₂", or_none(design.bounds.map(|bounds| bounds.h2))),
        ("Gain ciphertexts", bytes(design.gain_bytes() as f64)),
    ];
    rows.extend(
        design.settings.describe().into_iter().chain(figures).map(|(name, value)| vec![name.to_owned(), value]),
    );
    let published = design.beside_the_paper().into_iter().flatten();
    rows.extend(published.map(|(name, _, printed)| vec![format!("{name}, as published"), or_none(printed)]));
    print_table(out, &rows, |_| false)
}
