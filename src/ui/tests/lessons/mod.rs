//! Each lesson, taken to its end through the control that it points at, with every claim checked on the way.

mod attacks;
mod bounds;
mod foundations;
mod terms;

use super::*;

use crate::sim::Track;
use crate::ui::lessons::LESSONS;
use crate::ui::lessons::script::Answer;

/// What the learner does with the control that a step points at.
enum Input {
    Nothing,
    Click,
    Clicks(usize),
    /// By this many presses of an arrow key.
    Slide(isize),
    SlideAndPush(isize),
}
use Input::*;

/// The last paragraph of a lesson's text, as the window shows it.
fn on_screen(text: &str) -> String {
    text.lines().last().unwrap_or_default().replace('*', "")
}

fn lesson_index(title: &str) -> usize {
    LESSONS.iter().position(|lesson| lesson.title == title).unwrap()
}

/// Predicts wrongly at every other question. `check` sees the window after each step's task, with that step's place.
fn take(title: &str, inputs: &[Input], mut check: impl FnMut(usize, &mut Window)) {
    let index = lesson_index(title);
    let lesson = &LESSONS[index];
    let mut window = Window::brief();
    window.0.set_size(egui::vec2(1280.0, 720.0));
    window.enter("γ₀", "8");
    let own = window.project();
    window.command(Command::Lesson(index));
    assert_eq!(inputs.len(), lesson.steps.len());
    for (place, (step, input)) in lesson.steps.iter().zip(inputs).enumerate() {
        if step.stage.is_live() {
            window.play(20);
        }
        let outcome = on_screen(&step.outcome);
        assert!(!window.shows(&outcome), "step {place} gives its outcome away");
        assert!(!window.shows("Reliable ·"), "a lesson has no strip of verdicts");
        let answers = step.question.as_ref().map_or(&[][..], |question| &question.options);
        let right = answers.iter().filter(|answer| answer.correction().is_none());
        assert_eq!(right.count(), usize::from(step.question.is_some()));
        let chosen = answers.iter().find(|answer| answer.correction().is_some() == place.is_multiple_of(2));
        let correction = chosen.and_then(Answer::correction);
        if let Some(answer) = chosen {
            window.click(answer.text());
        }
        if !step.task.is_empty() {
            window.expect("Try it.");
            assert!(correction.is_none_or(|why| !window.shows(why)), "step {place} judges before the task is done");
        }
        match input {
            Nothing => {}
            Click => window.click(&step.control),
            Clicks(count) => {
                for _ in 0..*count {
                    window.click(&step.control);
                }
            }
            Slide(places) => window.slide(&step.control, *places),
            SlideAndPush(places) => {
                window.slide(&step.control, *places);
                window.click("Push right");
            }
        }
        window.play_until(|window| window.shows(&outcome));
        if let Some(why) = correction {
            window.expect(why);
        }
        check(place, &mut window);
        window.click("Next");
    }
    window.expect(&on_screen(&lesson.recap[0]));
    window.click("Leave the lesson");
    assert!(Arc::ptr_eq(&own, &window.project()) && window.studio().document.undo_name() == Some("change γ₀"));
}

fn track(window: &Window, run: usize) -> Track {
    window.results().runs[run].clone().unwrap()
}

#[test]
fn a_lesson_gives_back_the_finished_simulation() {
    let mut window = Window::brief();
    let before = window.results();
    window.command(Command::Lesson(0));
    window.command(Command::LeaveLesson);
    assert!(Arc::ptr_eq(&before, &window.results()));
}

#[test]
fn a_command_for_the_users_own_project_ends_the_lesson() {
    let mut window = Window::brief();
    let runs = window.project().runs.len();
    window.command(Command::Lesson(1));
    window.command(Command::Glossary);
    assert!(window.studio().lesson.is_some());
    window.command(Command::AddRun);
    assert!(window.studio().lesson.is_none() && window.project().runs.len() == runs + 1);
}

#[test]
fn the_place_of_an_answer_does_not_give_it_away() {
    let questions: Vec<_> = LESSONS.iter().flat_map(|lesson| &lesson.steps).flat_map(|step| &step.question).collect();
    let first_is_right = questions.iter().filter(|question| question.options[0].correction().is_none()).count();
    let share = first_is_right as f64 / questions.len() as f64;
    assert!((0.3..0.7).contains(&share), "{share}");
}
