//! A lesson in progress: which step is open, when its task is done, and where Back and Next lead.

use super::progress::Progress;
use super::script::{Answer, LESSONS, Lesson, Stage, Step};
use super::{bar, stage, story};
use crate::ui::pages::Views;
use crate::ui::state::{Document, Live, Scene};
use crate::ui::widgets::theme::{GAP, Tokens};
use crate::ui::widgets::*;
use crate::ui::words::{Command, Page};
use egui::{Align, Button, CentralPanel, Frame, Key, Layout, ScrollArea, Ui, UiBuilder, vec2};

const NAVIGATION_HEIGHT: f32 = 46.0;
const STAGE_TEXT: f32 = 15.0;

/// The user's own work, put aside for the length of a lesson.
pub struct Shelved {
    pub document: Document,
    pub live: Live,
    pub views: Views,
    pub page: Page,
}

pub struct Session {
    lesson: usize,
    /// The recap has the place after the last step.
    step: usize,
    progress: Progress,
    /// Whether Tab has been pressed since the last click. The cursor then follows the lesson.
    by_keyboard: bool,
    /// Where the lesson was in the last frame. When that changes, the keyboard focus moves on.
    followed: Position,
    pub shelved: Shelved,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Position {
    step: usize,
    has_predicted: bool,
    is_done: bool,
}

impl Session {
    pub fn new(lesson: usize, shelved: Shelved) -> Self {
        let progress = Progress::at_start_of(&LESSONS[lesson].steps[0]);
        Self { lesson, step: 0, progress, by_keyboard: false, followed: Position::default(), shelved }
    }

    fn script(&self) -> &'static Lesson {
        &LESSONS[self.lesson]
    }

    /// `None` at the recap.
    fn present(&self) -> Option<&'static Step> {
        self.script().steps.get(self.step)
    }

    /// Fills the window. `has_keyboard` is false under a dialog.
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, views: &mut Views, has_keyboard: bool) {
        if let Some(step) = self.present() {
            self.follow(ui, step, scene, views);
        }
        self.move_cursor(ui);
        bar::show(ui, scene, self.lesson, self.step);
        let backdrop = Frame::new().fill(Tokens::of(ui).page).inner_margin(GAP);
        CentralPanel::default().frame(backdrop).show(ui, |ui| {
            let whole = ui.max_rect();
            story::set_text_size(ui, STAGE_TEXT);
            let width = (0.38 * whole.width()).clamp(340.0, 700.0);
            let (left, right) = whole.split_left_right_at_x(whole.left() + width);
            let right = right.with_min_x(right.left() + GAP);
            // The story may turn the page, and the stage must not show a step that is not arranged yet.
            let shown = self.present();
            let mut progress = self.progress;
            let step = self.step;
            card(ui, left, "story", |ui| self.story(ui, scene, views));
            match shown {
                Some(shown) => stage::show(ui, right, scene, views, shown, &mut progress, has_keyboard),
                None => card(ui, right, "recap", |ui| story::recap(ui, &self.script().recap)),
            }
            if self.step == step {
                self.progress.position = progress.position;
            }
        });
    }

    /// Arranges the step, notices when its task is done, and rings the control to use.
    fn follow(&mut self, ui: &Ui, step: &Step, scene: &mut Scene, views: &mut Views) {
        if !self.progress.is_arranged {
            self.progress.is_arranged = true;
            views.live.reset();
            for fact in &step.arrange {
                fact.arrange(scene, views);
            }
            // The goal is looked at from the next frame, when the arranging has taken effect.
            ui.request_repaint();
        } else if self.progress.may_try(step) && !self.progress.is_done {
            let is_reached = match step.stage {
                Stage::Picture(picture) => picture.is_done(self.progress.position),
                _ => true,
            };
            self.progress.is_done = is_reached && step.goal.iter().all(|fact| fact.holds(scene, views));
            if self.progress.is_done {
                stop_pointing(ui);
            } else {
                point_at(ui, &step.control, true);
            }
        }
    }

    fn move_cursor(&mut self, ui: &Ui) {
        self.by_keyboard =
            ui.input(|input| (self.by_keyboard || input.key_pressed(Key::Tab)) && !input.pointer.any_pressed());
        let Progress { prediction, is_done, .. } = self.progress;
        // A slider keeps the cursor, since the learner may want to go further with it.
        let is_done = is_done && !self.present().is_some_and(|step| step.stage.has_slider());
        let position = Position { step: self.step, has_predicted: prediction.is_some(), is_done };
        if self.followed != position && self.by_keyboard {
            first_tab::press(ui);
        }
        self.followed = position;
    }

    fn story(&mut self, ui: &mut Ui, scene: &mut Scene, views: &mut Views) {
        story::set_text_size(ui, story::fitting_size(ui.max_rect()));
        let room = ui.max_rect().shrink2(vec2(10.0, 6.0));
        let (text, foot) = room.split_top_bottom_at_y(room.bottom() - NAVIGATION_HEIGHT);
        let text = &mut ui.new_child(UiBuilder::new().max_rect(text));
        ScrollArea::vertical().id_salt((self.lesson, self.step)).auto_shrink(false).show(text, |ui| {
            let Some(step) = self.present() else {
                story::onward(ui, self.lesson);
                return;
            };
            if let Some((place, answer)) = story::step(ui, step, &self.progress) {
                self.progress.prediction = Some(place);
                if let Answer::Tried(.., fact) = answer {
                    fact.arrange(scene, views);
                }
                ui.request_repaint();
            }
            if self.step == 0 && self.lesson == 0 && !self.progress.is_done {
                hint(ui, "Your own project comes back when you leave. To go by keyboard, press Tab.");
            }
            page_keys(ui);
        });
        let foot = &mut ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::left_to_right(Align::Center)));
        self.navigation(foot, scene);
    }

    fn navigation(&mut self, ui: &mut Ui, scene: &mut Scene) {
        if ui.add_enabled(self.step > 0, Button::new("Back")).clicked() {
            self.turn_to(ui, self.step - 1);
        }
        let (text, leads_out) = match self.present() {
            Some(_) => ("Next", None),
            None if self.lesson + 1 < LESSONS.len() => ("Next lesson", Some(Command::Lesson(self.lesson + 1))),
            None => ("Finish", Some(Command::LeaveLesson)),
        };
        let ui = &mut ui.new_child(UiBuilder::new().layout(Layout::right_to_left(Align::Center)));
        let onward = if self.progress.is_done || leads_out.is_some() {
            first_tab::offer(ui);
            primary(ui, text)
        } else {
            link(ui, "Skip")
        };
        if onward.clicked() || (self.progress.is_done && is_entered_on_slider(ui)) {
            // A second Enter must not skip the next step.
            onward.surrender_focus();
            match leads_out {
                Some(command) => scene.command(command),
                None => self.turn_to(ui, self.step + 1),
            }
        }
    }

    fn turn_to(&mut self, ui: &Ui, step: usize) {
        self.step = step;
        self.progress = self.present().map(Progress::at_start_of).unwrap_or_default();
        ui.request_repaint();
    }
}

fn is_entered_on_slider(ui: &Ui) -> bool {
    let is_on_slider =
        first_tab::focused(ui).is_some_and(|control| control.sense.senses_drag() && !control.sense.senses_click());
    is_on_slider && ui.input(|input| input.key_pressed(Key::Enter))
}
