//! `tune`.

use super::arguments::{Schemes, Tune};
use super::{Answer, Outcome, print_table, tell};
use crate::deploy::Lengths;
use crate::design::{Decryption, Goal, note_on_logs};
use crate::lwe::SchemeKind;
use crate::notation::{bytes, in_bits, seconds};
use crate::project::{Recommendation, Study};
use std::io::Write;

pub fn tune(study: &Study, options: &Tune, out: &mut impl Write) -> Outcome {
    let goal = Goal {
        security_bits: options.security,
        margin_bits: options.margin,
        worst_case: options.worst_case,
        distance: options.distance,
        decryption: if options.exact { Decryption::Exact } else { Decryption::Any },
        ..Goal::default()
    };
    let schemes = match options.scheme {
        None => vec![study.design.scheme.kind],
        Some(Schemes::Lwe) => vec![SchemeKind::Lwe],
        Some(Schemes::Ring) => vec![SchemeKind::Ring],
        Some(Schemes::Any) => SchemeKind::ALL.to_vec(),
    };
    let recommendations = study.recommendations(goal, &schemes);
    let Ok(best) = recommendations[0].tuning.cheapest() else {
        for Recommendation { scheme, tuning } in &recommendations {
            let which = if schemes.len() > 1 { format!(" in {}", scheme.phrase()) } else { String::new() };
            tell(&format!("no such parameters{which}"), tuning.cheapest().err().unwrap_or_default());
        }
        return Ok(Answer::No);
    };
    let (tuned, changes) = study.project.tuned_to(best);
    tuned.save(&options.out)?;
    let rows: Vec<_> = changes
        .into_iter()
        .map(|change| vec![change.name.to_owned(), change.from, "→".to_owned(), change.to])
        .collect();
    print_table(out, &rows, |_| false)?;
    let security = best.security.headline(best.settings.parameters.n);
    let size = bytes(best.gain_bytes as f64);
    writeln!(out, "{security}, {} of margin, {size} of gain ciphertexts", in_bits(best.margin_bits))?;
    let traffic = Lengths::over_tcp(&best.scheme, study.design.shape(), tuned.encryption.keys).in_words();
    writeln!(out, "A deployed step sends {traffic}, and takes about {}.", seconds(best.step_seconds))?;
    writeln!(out, "{}", note_on_logs(best.is_exact))?;
    for warning in study.cost_warnings(&tuned, options.memory.budget()) {
        tell("warning", warning);
    }
    Ok(Answer::Yes)
}
