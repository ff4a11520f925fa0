//! The side panel that takes a learner through a lesson.

use super::script::{Answer, LESSONS, Question, Step};
use crate::notation::unbreakable;
use crate::ui::pages::Views;
use crate::ui::state::{Document, Live, Scene};
use crate::ui::widgets::theme::{BODY, RADIUS, Tokens, bold, regular};
use crate::ui::widgets::*;
use crate::ui::words::{Command, Page};
use egui::text::{LayoutJob, TextFormat};
use egui::{Button, Color32, Frame, Key, Panel, RichText, Ui};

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
    /// Where the lesson was in the last frame. When that changes, the keyboard focus moves on.
    followed: Position,
    pub shelved: Shelved,
}

/// How far the present step is.
#[derive(Default)]
struct Progress {
    arranged: bool,
    /// The places of the wrong answers that were given, in order.
    mistakes: Vec<usize>,
    answered: bool,
    /// The clicks on the picture's button.
    moved: usize,
    /// Whether the learner has gone to a page, away from the step's picture.
    left_picture: bool,
    done: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Position {
    step: usize,
    mistakes: usize,
    may_try: bool,
    done: bool,
}

impl Session {
    pub fn new(lesson: usize, shelved: Shelved) -> Self {
        Self {
            lesson,
            step: 0,
            progress: Progress::default(),
            by_keyboard: false,
            followed: Position::default(),
            shelved,
        }
    }

    fn present(&self) -> &'static Step {
        &LESSONS[self.lesson].steps[self.step]
    }

    /// A task waits for the right answer to its question.
    fn may_try(&self) -> bool {
        self.present().question.is_none() || self.progress.answered
    }

    pub fn shows_picture(&self) -> bool {
        self.present().picture.is_some() && !self.progress.left_picture
    }

    pub fn leave_picture(&mut self) {
        self.progress.left_picture = true;
    }

    /// Draws the step's picture where the page would be.
    pub fn picture(&mut self, ui: &mut Ui) {
        let step = self.present();
        let Some(picture) = step.picture else { return };
        card(ui, ui.max_rect(), "picture", |ui| {
            let (room, foot) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().bottom() - 56.0);
            picture.show(ui, room, self.progress.moved);
            if !self.may_try() || self.progress.moved == picture.moves() {
                return;
            }
            let centred = egui::Layout::top_down(egui::Align::Center);
            let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(foot).layout(centred));
            ui.spacing_mut().button_padding = egui::vec2(18.0, 9.0);
            if primary(ui, &step.control).clicked() {
                self.progress.moved += 1;
                ui.request_repaint();
            }
        });
    }

    pub fn panel(&mut self, ui: &mut Ui, scene: &mut Scene, views: &mut Views) {
        self.follow(ui, scene, views);
        let tokens = Tokens::of(ui);
        let lesson = &LESSONS[self.lesson];
        let frame = Frame::new().fill(tokens.card).inner_margin(14.0);
        Panel::right("lesson").frame(frame).default_size(330.0).size_range(280.0..=520.0).show(ui, |ui| {
            header(ui, &format!("Lesson {}", self.lesson + 1), |ui| {
                if link(ui, "Leave").named("Leave this lesson").clicked() {
                    scene.command(Command::LeaveLesson);
                }
                hint(ui, format!("step {} of {}", self.step + 1, lesson.steps.len()));
            });
            ui.label(RichText::new(lesson.title).font(bold(14.0)).color(tokens.accent));
            // The text takes only the height that it needs, which keeps the buttons right below it.
            egui::ScrollArea::vertical()
                .id_salt(self.step)
                .stick_to_bottom(true)
                .max_height(ui.available_height() - 38.0)
                .auto_shrink([false, true])
                .show(ui, |ui| self.story(ui));
            ui.add_space(4.0);
            ui.horizontal(|ui| self.navigation(ui, scene, views));
            if self.step == 0 && ui.available_height() > 60.0 {
                hint(ui, OPENING_HINT);
            }
        });
    }

    /// Arranges the step, notices when its task is done, and moves the ring and the cursor on.
    fn follow(&mut self, ui: &Ui, scene: &mut Scene, views: &mut Views) {
        let step = self.present();
        // The goal is looked at only from the frame after the arranging, when that has taken effect.
        if !self.progress.arranged {
            self.progress.arranged = true;
            // Skipping the step before may have gone to a page.
            self.progress.left_picture = false;
            for fact in &step.arrange {
                fact.arrange(ui, scene, views);
            }
            ui.request_repaint();
        } else if self.may_try() {
            let is_all_shown = step.picture.is_none_or(|picture| self.progress.moved == picture.moves());
            self.progress.done |= is_all_shown && step.goal.iter().all(|fact| fact.holds(ui, scene, views));
        }
        let done = self.progress.done;
        self.by_keyboard =
            ui.input(|input| (self.by_keyboard || input.key_pressed(Key::Tab)) && !input.pointer.any_pressed());
        let position =
            Position { step: self.step, mistakes: self.progress.mistakes.len(), may_try: self.may_try(), done };
        if self.followed != position && self.by_keyboard {
            first_tab::press(ui);
        }
        self.followed = position;
        if self.may_try() {
            point_at(ui, if done { &step.look } else { &step.control }, !done);
        }
    }

    fn story(&mut self, ui: &mut Ui) {
        let tokens = Tokens::of(ui);
        let step = self.present();
        ui.spacing_mut().item_spacing.y = 8.0;
        prose(ui, &step.text);
        if step.picture.is_some() && self.progress.left_picture && link(ui, "Back to the picture").clicked() {
            self.progress.left_picture = false;
        }
        if let Some(question) = &step.question {
            self.ask(ui, question);
        }
        if self.may_try() && !step.task.is_empty() {
            let (sign, colour) = if self.progress.done { ("✓", tokens.good) } else { ("▶", tokens.spotlight) };
            signed_line(ui, sign, colour, |ui| prose(ui, &format!("Try it: {}", step.task)));
        }
        if self.progress.done {
            boxed(ui, tokens.accent, &step.outcome);
        }
    }

    fn ask(&mut self, ui: &mut Ui, question: &Question) {
        let tokens = Tokens::of(ui);
        ui.label(RichText::new(unbreakable(&format!("Predict: {}", question.ask))).font(bold(12.5)));
        if self.progress.answered {
            for answer in &question.options {
                if let Answer::Right(text) = answer {
                    signed_line(ui, "✓", tokens.good, |ui| prose(ui, text));
                }
            }
            return;
        }
        first_tab::offer(ui);
        for (index, answer) in question.options.iter().enumerate() {
            if self.progress.mistakes.contains(&index) {
                signed_line(ui, "✗", tokens.bad, |ui| {
                    ui.weak(answer.text());
                });
                continue;
            }
            let response = ui.add(Button::new(answer.text()).wrap()).named(answer.text());
            if response.clicked() {
                response.surrender_focus();
                match answer {
                    Answer::Right(_) => self.progress.answered = true,
                    Answer::Wrong(..) => self.progress.mistakes.push(index),
                }
                ui.request_repaint();
            }
        }
        if let Some(Answer::Wrong(_, why)) = self.progress.mistakes.last().map(|index| &question.options[*index]) {
            boxed(ui, tokens.bad, &format!("Not quite. {why} Try again."));
        }
    }

    fn navigation(&mut self, ui: &mut Ui, scene: &mut Scene, views: &mut Views) {
        if ui.add_enabled(self.step > 0, Button::new("Back")).clicked() {
            self.turn_to(ui, self.step - 1);
        }
        let (text, at_end) = if self.step + 1 < LESSONS[self.lesson].steps.len() {
            ("Next", None)
        } else if self.lesson + 1 < LESSONS.len() {
            ("Next lesson", Some(Command::Lesson(self.lesson + 1)))
        } else {
            ("Finish", Some(Command::LeaveLesson))
        };
        let onward = if self.progress.done {
            first_tab::offer(ui);
            primary(ui, text)
        } else {
            link(ui, "Skip")
        };
        if !onward.clicked() {
            return;
        }
        // A second Enter must not skip the next step.
        onward.surrender_focus();
        if !self.progress.done {
            // A skipped task is done for the learner, since the next step builds on it.
            for fact in &self.present().goal {
                fact.arrange(ui, scene, views);
            }
        }
        match at_end {
            Some(command) => scene.command(command),
            None => self.turn_to(ui, self.step + 1),
        }
    }

    fn turn_to(&mut self, ui: &Ui, step: usize) {
        self.step = step;
        self.progress = Progress::default();
        ui.request_repaint();
    }
}

/// A text whose starred terms are bold.
fn prose(ui: &mut Ui, text: &str) {
    let mut job = LayoutJob::default();
    for (index, part) in unbreakable(text).split('*').enumerate() {
        let font = if index % 2 == 1 { bold(BODY) } else { regular(BODY) };
        job.append(part, 0.0, TextFormat { line_height: Some(18.0), ..TextFormat::simple(font, Tokens::of(ui).text) });
    }
    ui.add(egui::Label::new(job).wrap());
}

fn boxed(ui: &mut Ui, colour: Color32, text: &str) {
    Frame::new()
        .fill(Tokens::of(ui).tint(colour))
        .corner_radius(RADIUS)
        .inner_margin(9.0)
        .show(ui, |ui| prose(ui, text));
}
