//! `tune`.

use super::arguments::Tune;
use super::{Answer, Outcome, print_table, tell};
use crate::design::Goal;
use crate::notation::bytes;
use crate::project::Study;
use std::io::Write;

pub fn tune(study: &Study, options: &Tune, out: &mut impl Write) -> Outcome {
    let goal = Goal {
        security_bits: options.security,
        margin_bits: options.margin,
        worst_case: options.worst_case,
        distance: options.distance,
    };
    let tuning = crate::design::tune(&study.design, goal);
    let best = match tuning.best {
        Ok(index) => tuning.front[index],
        Err(reason) => {
            tell("no such parameters", reason);
            return Ok(Answer::No);
        }
    };
    let (tuned, changes) = study.project.tuned_to(&best);
    tuned.save(&options.out)?;
    let rows: Vec<_> = changes
        .into_iter()
        .map(|change| vec![change.name.to_owned(), change.from, "→".to_owned(), change.to])
        .collect();
    print_table(out, &rows, |_| false)?;
    let (security, size) = (best.security.headline(best.settings.parameters.n), bytes(best.gain_bytes as f64));
    writeln!(out, "{security}, {:.1} bits of margin, {size} of gain ciphertexts", best.margin_bits)?;
    study.cost_warnings(&tuned, options.memory.budget()).iter().for_each(|warning| tell("warning", warning));
    Ok(Answer::Yes)
}
