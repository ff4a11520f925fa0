//! The limits, the margins and the step figures of the loop without encryption.

use super::draft::Draft;
use super::flow::CELL;
use crate::notation::seconds;
use crate::project::{Robustness, margin_facts, step_facts};

pub fn write(draft: &mut Draft) {
    let project = draft.project;
    limits(draft);
    if draft.design.feedback.radius() >= 1.0 {
        return;
    }
    let robustness = Robustness::new(project, &draft.design.feedback);
    if let Some(warning) = robustness.warning(project) {
        draft.flow.paragraph(&warning);
    }
    let margins = robustness.margins.iter().enumerate();
    let margins = margins.map(|(input, margins)| (project.input_label(input).name, margin_facts(margins)));
    table(
        draft,
        "The margins at each input before encryption, with any other loops closed.",
        "Input",
        margins.collect(),
    );

    let mut steps = Vec::new();
    for (step, output) in robustness.steps.iter().zip(project.tracked()) {
        let name = project.output_label(output).name;
        match step {
            Some(step) => steps.push((name, step_facts(step))),
            None => draft.flow.paragraph(&format!(
                "The step response of {name} ends at zero or takes too long to compute, so it has no metrics."
            )),
        }
    }
    table(draft, "Each tracked output after a step in its reference, without limits or encryption.", "Output", steps);

    if let Some(margins) = draft.rig_margins {
        draft.flow.table_caption(
            "The margins against saturation and packet loss, without encryption: the demand as a multiple of its \
             limit, the share of steps lost at random, and the steps lost in a row after each good one.",
        );
        draft.flow.facts(margins.facts());
    }
}

fn limits(draft: &mut Draft) {
    let project = draft.project;
    if project.limits().is_empty() {
        return;
    }
    let wiring = &draft.design.feedback.wiring;
    let cure = match project.anti_windup {
        _ if wiring.memory.is_empty() => "The controller has no memory that could wind up.".to_owned(),
        Some(time) => format!(
            "Anti-windup has a tracking time of {}. The applied input minus the demand is appended to the next v, \
             and the server uses it to correct the controller's state.",
            seconds(time)
        ),
        None => "There is no anti-windup.".to_owned(),
    };
    draft.flow.paragraph(&format!("The inputs are limited: {}. {cure}", project.limits_in_words().join("; ")));
}

/// A row for each signal, with a column for each of its figures.
fn table(draft: &mut Draft, caption: &str, kind: &str, signals: Vec<(String, Vec<(&'static str, String)>)>) {
    let Some((_, first)) = signals.first() else { return };
    let header: Vec<&str> = [kind].into_iter().chain(first.iter().map(|(name, _)| *name)).collect();
    let row = |(name, facts): (String, Vec<(&str, String)>)| -> Vec<String> {
        [name].into_iter().chain(facts.into_iter().map(|(_, value)| value)).collect()
    };
    draft.flow.table_caption(caption);
    draft.flow.table(&header, &signals.into_iter().map(row).collect::<Vec<_>>(), |_, _| CELL);
}
