//! What the scenario's limits and lost steps leave of the certificate.

use crate::control::Overdrive;
use crate::notation::{count, on_one_line, percent, seconds, significant};
use crate::project::{Project, RigMargins, Study, Verdict};
use crate::sim::{Tally, original_tally};

/// One way in which the scenario leaves the certificate.
struct Finding {
    passes: bool,
    /// Whether a margin shows that the loop bears it.
    is_tolerated: bool,
    short_headline: &'static str,
    outcome: &'static str,
    detail: String,
}

impl Project {
    /// Whether it has anything that the certificate assumes away.
    pub(crate) fn has_rig(&self) -> bool {
        let network = &self.simulation.network;
        !self.limits().is_empty() || network.loss > 0.0 || !network.outages.is_empty()
    }

    /// The paper's own loop keeps to the paper's figures, until it is given limits or a network.
    pub(crate) fn shows_rig_margins(&self) -> bool {
        self.has_rig() || !self.is_plain()
    }
}

impl Study {
    /// What takes the place of the verdict on a reliable design, if its scenario reaches a limit or holds a step.
    pub(crate) fn rig_verdict(&self, margins: &RigMargins) -> Option<Verdict> {
        if !self.project.has_rig() || !self.design.is_reliable() {
            return None;
        }
        let setup = self.main_setup()?;
        let tally = original_tally(&setup, self.plan.steps);
        let findings: Vec<Finding> =
            self.limit_finding(tally.as_ref(), margins).into_iter().chain(self.hold_finding(margins)).collect();
        let worst = findings.iter().min_by_key(|finding| (finding.is_tolerated, finding.passes))?;
        let mut detail: String = findings.iter().map(|finding| format!("{} ", finding.detail)).collect();
        if findings.len() > 1 {
            detail += "No margin covers saturation and lost steps together. ";
        }
        detail += "The margins are for the loop without encryption. If an input saturates or a step is lost, the \
         certificate still rules out overflow, but its other guarantees end.";
        Some(Verdict {
            passes: worst.passes,
            headline: format!("{} · {}", worst.short_headline, worst.outcome),
            short_headline: worst.short_headline.to_owned(),
            detail,
        })
    }

    fn limit_finding(&self, tally: Option<&Tally>, margins: &RigMargins) -> Option<Finding> {
        if self.project.limits().is_empty() {
            return None;
        }
        let Some(tally) = tally else {
            return Some(Finding {
                passes: false,
                is_tolerated: false,
                short_headline: "Limits unchecked",
                outcome: "scenario too long",
                detail: "The scenario is too long to check against the limits; simulate fewer steps.".to_owned(),
            });
        };
        let first = tally.first_saturated.filter(|_| tally.overdrive > 1.0)?;
        let time = seconds(first as f64 * self.plant.sample_time);
        let input = on_one_line(&self.project.input_label(tally.overdriven_input).name);
        let reach = if tally.overdrive.is_finite() {
            format!("reaches {} times its limit", significant(tally.overdrive, 2))
        } else {
            "exceeds a limit of zero, so no finite overdrive margin is large enough".to_owned()
        };
        let is_tolerated = !tally.diverged && margins.overdrive.is_some_and(|margin| margin.covers(tally.overdrive));
        let outcome = match (is_tolerated, tally.ends_limited) {
            _ if tally.diverged => "diverges",
            (true, false) => "stays bounded",
            (true, true) => "still at the limit",
            (false, false) => "past its margin",
            (false, true) => "does not recover",
        };
        let margin = margins.overdrive_in_words();
        let promise = match is_tolerated {
            true if margins.overdrive == Some(Overdrive::AnyDemand) => {
                "The loop stays bounded under any demand".to_owned()
            }
            true => format!("The loop stays bounded, since its overdrive margin is {margin}"),
            false => format!("The overdrive margin is {margin}, so the loop is not proved to stay bounded"),
        };
        let ending = if tally.ends_limited { " At the end of the run it is still at a limit." } else { "" };
        let detail = format!("A limit is first reached at {time}. The demand for {input} {reach}. {promise}.{ending}");
        Some(Finding { passes: false, is_tolerated, short_headline: "Saturates", outcome, detail })
    }

    fn hold_finding(&self, margins: &RigMargins) -> Option<Finding> {
        let network = &self.project.simulation.network;
        let outage = network.longest_outage(self.plan.steps, self.plant.sample_time);
        let mut sentences = Vec::new();
        if network.loss > 0.0 {
            let [loss, margin] = [percent(network.loss), margins.loss_in_words()];
            sentences.push(format!("The network loses {loss} of the steps, and the loop tolerates {margin}."));
        }
        if outage > 0 {
            let [outage, margin] = [count(outage, "step"), margins.held_in_words()];
            sentences
                .push(format!("An outage loses {outage} in a row. If outages repeat, the loop tolerates {margin}."));
        }
        if outage > margins.held_in_a_row.count && network.loss == 0.0 {
            sentences.push("The loop recovers from a single outage, unless that makes an input saturate.".to_owned());
        }
        let is_tolerated =
            network.loss <= margins.loss_percent.count as f64 / 100.0 && outage <= margins.held_in_a_row.count;
        let (short_headline, outcome) =
            if is_tolerated { ("Stable", "tolerates the lost steps") } else { ("Loses steps", "past its margin") };
        let detail = sentences.join(" ");
        (!sentences.is_empty()).then_some(Finding {
            passes: is_tolerated,
            is_tolerated,
            short_headline,
            outcome,
            detail,
        })
    }
}

impl Verdict {
    /// Leads with what the limits and the held steps do, unless they are harmless and something else is wrong.
    pub fn with_rig(self, rig: Option<&Self>) -> Self {
        match rig {
            Some(rig) if self.passes || !rig.passes => {
                Self { detail: format!("{} Until then: {}.", rig.detail, self.headline), ..rig.clone() }
            }
            _ => self,
        }
    }
}
