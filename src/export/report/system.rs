//! The plant and its controller, before any encryption.

use super::draft::Draft;
use super::flow::{BODY, CELL, WIDTH};
use super::matrices::entry;
use crate::control::{Action, ActsOn, Measures, Pid};
use crate::notation::{complex, count, number, radius, seconds, sentence};
use crate::project::{Controller, Label, Observer, Project, Time};

pub fn write(draft: &mut Draft) {
    draft.flow.section("The loop");
    let description = &draft.project.description;
    if short_description(description).ends_with('…') {
        for line in description.lines() {
            draft.flow.paragraph(line);
        }
    }
    plant(draft);
    controller(draft);
    super::margins::write(draft);
    draft.place_figures();
}

/// As much of a description as the first page has room for.
pub fn short_description(description: &str) -> String {
    BODY.font.elide(description, 1.85 * WIDTH)
}

fn plant(draft: &mut Draft) {
    let project = draft.project;
    let facts = &draft.study.plant;
    let equation = match project.plant.delay {
        0 => "x(k+1) = Ax(k) + Bu(k)".to_owned(),
        delay => format!("x(k+1) = Ax(k) + Bu(k − {delay})"),
    };
    let outputs = if project.has_outputs() { " Its outputs are y = Cx." } else { "" };
    let origin = match project.plant.time {
        Time::Continuous => "A and B are the zero-order hold of a continuous model",
        Time::Discrete => "It was given in discrete time",
    };
    draft.flow.paragraph(&format!(
        "The plant is {equation}, sampled every {}.{outputs} {origin}; Appendix A lists the matrices.",
        seconds(facts.sample_time)
    ));
    if let Some(warning) = &facts.slow_sampling {
        draft.flow.paragraph(&sentence(warning));
    }
    let listed = |length: usize, label: fn(&Project, usize) -> Label| -> Vec<String> {
        (0..length).map(|index| label(project, index).with_unit()).collect()
    };
    // Signals without names are called by their symbols, which need no list.
    if !project.plant.states.is_empty() || !project.plant.inputs.is_empty() {
        draft.flow.numbered("States", &listed(project.states(), Project::state_label));
        draft.flow.numbered("Inputs", &listed(project.inputs(), Project::input_label));
    }
    if !project.plant.outputs.is_empty() {
        draft.flow.numbered("Outputs", &listed(project.outputs(), Project::output_label));
    }
}

/// "state feedback from a linear-quadratic regulator, with a Kalman filter and integral action".
pub fn controller_in_words(project: &Project) -> String {
    let kind = match &project.controller {
        Controller::Lqr { .. } => "a linear-quadratic regulator",
        Controller::Gain(_) => "state feedback of a given gain",
        Controller::Poles(_) | Controller::ContinuousPoles(_) => "state feedback from pole placement",
        Controller::Pid(pids) if pids.len() > 1 => "one PID controller for each input",
        Controller::Pid(_) => "a PID controller",
        Controller::System { .. } => "a given state-space controller",
        Controller::TransferFunction { .. } | Controller::ZerosPoles { .. } => "a given transfer function",
    };
    let observer = project.observer.as_ref().map(|observer| match observer {
        Observer::Kalman { .. } => "a Kalman filter",
        Observer::Poles(_) | Observer::ContinuousPoles(_) | Observer::Gain(_) => "an observer",
    });
    let action = project.tracking.as_ref().and_then(|tracking| tracking.action).map(|action| match action {
        Action::Feedforward => "feedforward of the reference",
        Action::Integral => "integral action",
    });
    let extras: Vec<_> = observer.into_iter().chain(action).collect();
    if extras.is_empty() { kind.to_owned() } else { format!("{kind} with {}", extras.join(" and ")) }
}

fn controller(draft: &mut Draft) {
    let project = draft.project;
    let feedback = &draft.design.feedback;
    let wiring = &feedback.wiring;
    let mut text = format!("The controller is {}.", controller_in_words(project));
    if wiring.is_plain() {
        text += " It is applied as u = Fx, so MATLAB's K is −F.";
    } else {
        let measured = match wiring.measures {
            Measures::State => count(wiring.measured(), "state"),
            Measures::Outputs => count(wiring.measured(), "output"),
        };
        text += &format!(
            " It reads {measured} and {}, and has {} of memory.",
            count(wiring.references(), "reference"),
            count(wiring.memory.len(), "state")
        );
    }
    if !project.tracked().is_empty() {
        let names: Vec<_> = project.tracked().into_iter().map(|output| project.output_label(output).name).collect();
        text += &format!(" The references are for {}.", names.join(", "));
    }
    let poles =
        draft.see("poles", "The poles of the plant, of the closed loop, and of that loop with its gain rounded.");
    text += &format!(
        " Without encryption, the closed loop's largest pole has magnitude {}{poles}.",
        radius(feedback.radius())
    );
    if let Some(peak) = feedback.sensitivity_peak() {
        text += &format!(" Its sensitivity at the plant's input peaks at {}.", number(peak));
    }
    let response = if project.tracking.is_some() {
        draft.see("step-response", "The outputs after a unit step in the first reference, without encryption.")
    } else if project.has_outputs() {
        draft.see("load-response", "The outputs after a unit load on the first input, without encryption.")
    } else {
        draft.see("closed-loop", "The states from x(0), without encryption.")
    };
    if !response.is_empty() {
        text += &format!(" Its response{response} is what the encrypted loop should reproduce.");
    }
    let bode = draft.see("loop-bode", "The loop gain at the first input with any others closed, and its margins.");
    if !bode.is_empty() {
        text += &format!(" Its margins{bode} are those of the loop without encryption.");
    }

    draft.flow.paragraph(&text);
    controller_settings(draft);
    if let Some(observer) = &project.observer {
        observer_settings(draft, observer);
    }
    gains(draft);
}

/// The gains that K was made from. In the paper's loop K is F, which Appendix A has.
fn gains(draft: &mut Draft) {
    let Some(parts) = draft.study.controller.parts.as_ref().filter(|_| !draft.project.is_plain()) else { return };
    let on = if draft.project.integrators() > 0 { "the states and then the summed errors" } else { "the states" };
    draft.flow.matrix(&format!("The feedback gain F, on {on}"), &parts.gain);
    if let Some(feedforward) = &parts.feedforward {
        draft.flow.matrix("The feedforward gain N", feedforward);
    }
    if let Some(observer) = &parts.observer {
        draft.flow.matrix("The observer's gain L", observer);
    }
}

fn roots(draft: &mut Draft, name: &str, roots: &[(f64, f64)]) {
    let roots: Vec<_> = roots.iter().map(|(re, im)| complex(*re, *im)).collect();
    let listed = if roots.is_empty() { "none".to_owned() } else { roots.join(", ") };
    draft.flow.text(7.0, &format!("{name}: {listed}."), CELL);
}

fn controller_settings(draft: &mut Draft) {
    let controller = &draft.project.controller;
    let form = |draft: &mut Draft, time: Time| {
        let time = if time == Time::Continuous { "continuous, and sampled by Tustin's rule" } else { "discrete" };
        let input = if controller.acts_on() == Some(ActsOn::Error) { "the error r − y" } else { "the output y" };
        draft.flow.text(7.0, &format!("As given it is {time}. It acts on {input}."), CELL);
    };
    let coefficients = |values: &[f64]| values.iter().map(|value| entry(*value)).collect::<Vec<_>>().join(", ");
    match controller {
        Controller::Lqr { q, r } => {
            draft.flow.matrix("The regulator's weight on the states", q);
            draft.flow.matrix("Its weight on the inputs", r);
        }
        Controller::Gain(_) => {}
        Controller::Poles(poles) => roots(draft, "Poles asked for, in the z-plane", poles),
        Controller::ContinuousPoles(poles) => roots(draft, "Poles asked for, in the s-plane", poles),
        Controller::Pid(pids) => pid_gains(draft, pids),
        Controller::System { time, .. } => form(draft, *time),
        Controller::TransferFunction { time, numerator, denominator, .. } => {
            form(draft, *time);
            let text =
                format!("In descending powers: [{}] over [{}].", coefficients(numerator), coefficients(denominator));
            draft.flow.text(7.0, &text, CELL);
        }
        Controller::ZerosPoles { time, zeros, poles, gain, .. } => {
            form(draft, *time);
            roots(draft, &format!("Gain: {}. Zeros", entry(*gain)), zeros);
            roots(draft, "Poles", poles);
        }
    }
}

fn pid_gains(draft: &mut Draft, pids: &[Pid]) {
    let mut rows = Vec::new();
    for (input, pid) in pids.iter().enumerate() {
        let mut row = vec![draft.project.input_label(input).name];
        row.extend([pid.kp, pid.ki, pid.kd, pid.tf, pid.b, pid.c].map(entry));
        rows.push(row);
    }
    draft.flow.table_caption(
        "The gains of Kp + Ki/s + Kd·s/(Tf·s + 1) on r − y, sampled by the backward Euler rule. The proportional \
         term weighs r by b, and the derivative by c.",
    );
    draft.flow.table(&["Input", "Kp", "Ki", "Kd", "Tf (s)", "b", "c"], &rows, |_, _| CELL);
}

fn observer_settings(draft: &mut Draft, observer: &Observer) {
    match observer {
        Observer::Kalman { process, sensor } => {
            draft.flow.matrix("The filter's covariance of the process noise", process);
            draft.flow.matrix("Its covariance of the sensor noise", sensor);
        }
        Observer::Poles(poles) => roots(draft, "The observer's poles, in the z-plane", poles),
        Observer::ContinuousPoles(poles) => roots(draft, "The observer's poles, in the s-plane", poles),
        Observer::Gain(_) => {}
    }
}
