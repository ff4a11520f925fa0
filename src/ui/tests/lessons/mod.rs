//! Each lesson, taken to its end through the control that it points at, with every claim checked on the way.

mod attacks;
mod bounds;
mod foundations;
mod terms;

use super::*;
use crate::notation::unbreakable;
use crate::sim::{Experiment, Outcome, Track};
use crate::ui::lessons::LESSONS;
use crate::ui::lessons::script::Answer;

/// What the learner does with the control that a step points at.
enum Input {
    Nothing,
    Click,
    Clicks(usize),
    Type(&'static str),
    Pick(&'static str),
}
use Input::*;

/// A lesson's text as the window shows it.
fn on_screen(text: &str) -> String {
    unbreakable(text).replace('*', "")
}

fn lesson_index(title: &str) -> usize {
    LESSONS.iter().position(|lesson| lesson.title == title).unwrap()
}

/// Gives every wrong answer before the right one. `check` sees the window after each step's task, with that step's place.
fn take(title: &str, inputs: &[Input], mut check: impl FnMut(usize, &Window)) {
    let index = lesson_index(title);
    let mut window = Window::brief();
    window.0.set_size(egui::vec2(1280.0, 720.0));
    window.enter("γ₀", "8");
    let own = window.project();
    window.command(Command::Lesson(index));
    assert_eq!(inputs.len(), LESSONS[index].steps.len());
    for (place, (step, input)) in LESSONS[index].steps.iter().zip(inputs).enumerate() {
        let answers = step.question.as_ref().map_or(&[][..], |question| &question.options);
        for answer in answers {
            if let Answer::Wrong(text, why) = answer {
                window.click(text);
                window.expect(&on_screen(why));
                assert!(!window.shows("Try it:"), "a wrong answer to step {place} moves on");
            }
        }
        assert!(!window.shows(&on_screen(&step.outcome)), "step {place} gives its outcome away");
        let right: Vec<_> = answers.iter().filter(|answer| matches!(answer, Answer::Right(_))).collect();
        assert_eq!(right.len(), usize::from(step.question.is_some()));
        for answer in right {
            window.click(answer.text());
        }
        match input {
            Nothing => {}
            Click => window.click(&step.control),
            Clicks(count) => {
                for _ in 0..*count {
                    window.click(&step.control);
                }
            }
            Type(text) => window.enter(&step.control, text),
            Pick(option) => window.pick(&step.control, option),
        }
        window.expect(&on_screen(&step.outcome));
        check(place, &window);
        window.click(if place + 1 < inputs.len() { "Next" } else { "Leave this lesson" });
    }
    assert!(Arc::ptr_eq(&own, &window.project()) && window.studio().document.undo_name() == Some("change γ₀"));
}

fn track(window: &Window, run: usize) -> Track {
    window.results().runs[run].clone().unwrap()
}

/// The experiment on screen.
fn outcome(window: &Window) -> Outcome {
    let view = &window.studio().views.stepper;
    let experiment = Experiment {
        step: view.step,
        tamper: view.tamper.unwrap(),
        replay_check: view.replay_check,
        server_check: view.server_check,
    };
    let outcome = experiment.run(&track(window, 0), &|| false).unwrap().unwrap();
    window.expect(&unbreakable(&outcome.describe()));
    outcome
}

#[test]
fn a_lesson_gives_back_the_finished_simulation() {
    let mut window = Window::brief();
    let before = window.results();
    window.command(Command::Lesson(0));
    window.command(Command::LeaveLesson);
    assert!(Arc::ptr_eq(&before, &window.results()));
}
