//! The side panel that takes a learner through a lesson.

use super::LESSONS;
use crate::notation::unbreakable;
use crate::ui::pages::Views;
use crate::ui::state::{Document, Live, Scene};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use crate::ui::words::{Command, Page};
use egui::{Button, Frame, Key, Panel, RichText, Ui};

const OPENING_HINT: &str =
    "Your own project comes back when you leave. By keyboard, press Tab, and the cursor will follow the lesson.";

/// The user's own work, put aside for the length of a lesson.
pub struct Shelved {
    pub document: Document,
    pub live: Live,
    pub views: Views,
    pub page: Page,
}

pub struct Session {
    lesson: usize,
    step: usize,
    progress: Progress,
    /// Whether Tab has been pressed since the last click. The cursor then follows the lesson.
    by_keyboard: bool,
    /// The step, and whether it was predicted and done, when the cursor last did.
    followed: (usize, bool, bool),
    pub shelved: Shelved,
}

/// How far the present step is.
#[derive(Default)]
struct Progress {
    arranged: bool,
    prediction: Option<usize>,
    done: bool,
}

impl Session {
    pub fn new(lesson: usize, shelved: Shelved) -> Self {
        Self {
            lesson,
            step: 0,
            progress: Progress::default(),
            by_keyboard: false,
            followed: (0, false, false),
            shelved,
        }
    }

    pub fn panel(&mut self, ui: &mut Ui, scene: &mut Scene, views: &mut Views) {
        let tokens = Tokens::of(ui);
        let lesson = &LESSONS[self.lesson];
        let step = &lesson.steps[self.step];
        let predicted = step.question.is_none() || self.progress.prediction.is_some();
        // The goal is looked at only from the frame after the arranging, when that has taken effect.
        if !std::mem::replace(&mut self.progress.arranged, true) {
            for fact in &step.arrange {
                fact.arrange(ui, scene, views);
            }
            ui.request_repaint();
        } else if predicted {
            self.progress.done |= step.goal.iter().all(|fact| fact.holds(ui, scene, views));
        }
        self.by_keyboard =
            ui.input(|input| (self.by_keyboard || input.key_pressed(Key::Tab)) && !input.pointer.any_pressed());
        let moment = (self.step, predicted, self.progress.done);
        if std::mem::replace(&mut self.followed, moment) != moment && self.by_keyboard {
            first_tab::press(ui);
        }
        if predicted {
            point_at(ui, if self.progress.done { &step.look } else { &step.control }, !self.progress.done);
        }
        Panel::right("lesson")
            .frame(Frame::new().fill(tokens.card).inner_margin(14.0))
            .resizable(false)
            .exact_size(296.0)
            .show(ui, |ui| {
                header(ui, &format!("Lesson {}", self.lesson + 1), |ui| {
                    if link(ui, "Leave").named("Leave this lesson").clicked() {
                        scene.command(Command::LeaveLesson);
                    }
                    hint(ui, format!("{} of {}", self.step + 1, lesson.steps.len()));
                });
                ui.label(RichText::new(lesson.title).font(bold(14.0)).color(tokens.accent));
                egui::ScrollArea::vertical()
                    .id_salt(self.step)
                    .stick_to_bottom(true)
                    .max_height(ui.available_height() - 38.0)
                    .auto_shrink(false)
                    .show(ui, |ui| {
                        ui.spacing_mut().item_spacing.y = 8.0;
                        ui.label(unbreakable(&step.text));
                        if let Some(question) = &step.question {
                            ui.label(RichText::new(format!("Predict: {}", question.ask)).font(bold(12.5)));
                            if !predicted {
                                first_tab::offer(ui);
                            }
                            for (index, option) in question.options.iter().enumerate() {
                                let sign = match self.progress {
                                    Progress { done: true, .. } if index == question.right => "✓ ",
                                    Progress { done: true, prediction, .. } if prediction == Some(index) => "✗ ",
                                    _ => "",
                                };
                                let button = Button::new(format!("{sign}{option}"))
                                    .selected(self.progress.prediction == Some(index))
                                    .wrap();
                                let response = ui.add(button).named(option);
                                if response.clicked() && !self.progress.done {
                                    response.surrender_focus();
                                    self.progress.prediction = Some(index);
                                }
                            }
                        }
                        if predicted && !step.task.is_empty() {
                            let (sign, colour) =
                                if self.progress.done { ("✓", tokens.good) } else { ("▶", tokens.spotlight) };
                            signed_line(ui, sign, colour, |ui| {
                                ui.label(format!("Try it: {}", step.task));
                            });
                        }
                        if self.progress.done && !step.outcome.is_empty() {
                            let judged = step.question.as_ref().map(|question| {
                                if self.progress.prediction == Some(question.right) {
                                    "As you predicted. "
                                } else {
                                    "Not quite. "
                                }
                            });
                            let outcome = format!("{}{}", judged.unwrap_or_default(), unbreakable(&step.outcome));
                            Frame::new()
                                .fill(tokens.tint(tokens.accent))
                                .corner_radius(6)
                                .inner_margin(9.0)
                                .show(ui, |ui| ui.label(outcome));
                        }
                        if self.step == 0 {
                            hint(ui, OPENING_HINT);
                        }
                    });
                ui.horizontal(|ui| self.navigation(ui, scene, views));
            });
    }

    fn navigation(&mut self, ui: &mut Ui, scene: &mut Scene, views: &mut Views) {
        let steps = &LESSONS[self.lesson].steps;
        let before = self.step;
        if ui.add_enabled(self.step > 0, Button::new("Back")).clicked() {
            self.step -= 1;
        }
        let (text, at_end) = match (before + 1 < steps.len(), self.lesson + 1 < LESSONS.len()) {
            (true, _) => ("Next", None),
            (false, true) => ("Next lesson", Some(Command::Lesson(self.lesson + 1))),
            (false, false) => ("Finish", Some(Command::LeaveLesson)),
        };
        if self.progress.done {
            first_tab::offer(ui);
        }
        let onward = if self.progress.done { primary(ui, text) } else { link(ui, "Skip") };
        if onward.clicked() {
            // A second Enter must not skip the next step.
            onward.surrender_focus();
            // A skipped task is done for the learner, since the next step builds on it.
            for fact in steps[before].goal.iter().filter(|_| !self.progress.done) {
                fact.arrange(ui, scene, views);
            }
            at_end.map_or_else(|| self.step += 1, |command| scene.command(command));
        }
        if self.step != before {
            self.progress = Progress::default();
            ui.request_repaint();
        }
    }
}
