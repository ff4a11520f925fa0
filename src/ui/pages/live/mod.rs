//! The Live page: the project's loop on real ciphertexts, to watch and to push. The welcome, the lessons and Deploy's
//! trial show its cards too.

mod drawing;
mod hands;
mod plant;
mod scale;
mod server;

pub use hands::Hands;
pub use plant::{plant_card, strip_row};
pub use scale::{Captions, HEIGHT as SCALE_HEIGHT};
pub use server::server_card;

use crate::notation::{number, seconds};
use crate::project::Study;
use crate::sim::{Attack, Defence, Moment, Staging, Steering};
use crate::ui::state::{Player, Scene, Showing};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use crate::ui::words::Action;
use egui::{Align, Button, Key, Layout, Modifiers, RichText, Ui};
use std::sync::Arc;

/// A held step or an overflow is reported for this share of the film's length.
const RECENT: usize = 20;

#[derive(Default)]
pub struct View {
    player: Option<Player>,
    pub hands: Hands,
    pub is_paused: bool,
    /// `None` for the speed that suits the plant.
    speed: Option<f64>,
    /// The steering under which the motion ended.
    ended_under: Option<Steering>,
}

/// What the cards of one frame show.
pub struct Frame {
    pub showing: Arc<Showing>,
    pub moment: Moment,
}

impl Frame {
    fn is_recent(&self, step: Option<usize>) -> bool {
        let film = &self.showing.film;
        step.zip(film.latest()).is_some_and(|(step, latest)| step + (film.span / RECENT).max(6) > latest.step)
    }

    pub fn holds_steps(&self) -> bool {
        self.is_recent(self.showing.film.last_held)
    }

    pub fn overflows(&self) -> bool {
        self.is_recent(self.showing.film.last_overflow)
    }
}

impl View {
    /// Moves the loop on, and gives what to draw, or a text to show in its place.
    pub fn play(&mut self, ui: &Ui, scene: &Scene, study: Option<Arc<Study>>) -> Result<Frame, String> {
        let is_same =
            |old: &Study, new: &Study| old.project.simulates_like(&new.project) && old.project.looks_like(&new.project);
        if let Some(study) =
            study.filter(|study| self.player.as_ref().is_none_or(|player| !is_same(&player.study, study)))
        {
            // A push, a set point and γ₁ are sized for the old loop.
            let Steering { attack, defence, .. } = self.hands.steering;
            self.hands = Hands::default();
            self.hands.steering = Steering { attack, defence, ..Steering::default() };
            self.speed = None;
            self.player = Some(Player::start(ui, study, scene.preferences.memory));
        }
        let player = self.player.as_mut().ok_or("Working it out…")?;
        let showing = player
            .showing()
            .ok_or("Encrypting the gain…")?
            .map_err(|cause| format!("The loop cannot run: {cause}."))?;
        let steering = self.hands.settle(player.step_reached(&showing));
        if showing.ending.is_none() || !player.is_current(&showing) {
            self.ended_under = None;
            if !self.is_paused {
                player.advance(ui, &showing, self.speed.unwrap_or(showing.exhibit.staging.speed), steering);
            }
        } else {
            // Another γ₁, link or server is another experiment, so it starts by itself.
            let conditions = Steering { push: 0.0, set_points: Vec::new(), ..steering.clone() };
            if *self.ended_under.get_or_insert_with(|| conditions.clone()) != conditions {
                self.start_again();
                ui.request_repaint();
            }
        }
        let moment = self.player.as_ref().map(|player| player.moment(&showing)).unwrap_or_default();
        Ok(Frame { showing, moment })
    }

    /// Plays the open project's loop. Where there is nothing to draw, it fills `area` with a card that says why.
    pub fn play_project(&mut self, ui: &mut Ui, scene: &Scene, area: egui::Rect) -> Option<Frame> {
        let played = if scene.live.problems().is_empty() {
            self.play(ui, scene, scene.live.study().map(|known| known.value))
        } else {
            Err("Nothing to show until the error is fixed.".to_owned())
        };
        played.inspect_err(|text| card(ui, area, "none", |ui| placeholder(ui, text))).ok()
    }

    /// The frame that was last drawn, if it is of the loop since its last restart.
    pub fn latest(&self) -> Option<Frame> {
        let player = self.player.as_ref()?;
        let showing = player.showing()?.ok().filter(|showing| player.is_current(showing))?;
        Some(Frame { moment: player.moment(&showing), showing })
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn has_caught_up(&self) -> bool {
        self.player.as_ref().is_none_or(Player::has_caught_up)
    }

    /// From the start, under the present steering.
    fn start_again(&mut self) {
        self.hands.let_go();
        if let Some(player) = &mut self.player {
            player.restart(&self.hands.steering);
        }
    }

    fn toggle_pause(&mut self) {
        self.is_paused = !self.is_paused;
        if let Some(player) = self.player.as_mut().filter(|_| self.is_paused) {
            player.rest_on_latest();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, has_keyboard: bool) {
        let area = ui.max_rect();
        let Some(frame) = self.play_project(ui, scene, area) else { return };
        if has_keyboard {
            self.listen(ui, &frame);
        }
        let frame = &frame;
        let mut board = Board::new(self);
        board.row(Row::at_least(if area.width() < 1060.0 { 76.0 } else { 46.0 }).stretch(0.0));
        board.card("the controls", 1.0, |view, ui, scene| view.toolbar(ui, scene, frame));
        board.row(Row::at_least(296.0));
        board.card("the plant", 2.3, |view, ui, scene| {
            view.plant(ui, frame, |ui| drawing::menu(ui, scene));
        });
        board.card("the server", 1.0, |_, ui, _| server_card(ui, frame));
        board.row(Row::at_least(scale::HEIGHT).stretch(0.0));
        board.card("the scale", 1.0, |view, ui, _| view.scale(ui, frame, Captions::Consequences));
        strip_row(&mut board, &frame.showing.exhibit, &frame.showing.film);
        board.show(ui, scene, area);
    }

    /// The arrow keys and the space bar, while no control has the cursor.
    pub fn listen(&mut self, ui: &Ui, frame: &Frame) {
        if ui.memory(|memory| memory.focused().is_some()) || ui.any_popup_open() {
            return;
        }
        self.hands.listen(ui, &frame.showing.exhibit, &frame.moment);
        if ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space)) {
            self.toggle_pause();
        }
    }

    /// The plant's card where no toolbar stands above it.
    pub fn plant_with_pause(&mut self, ui: &mut Ui, frame: &Frame) {
        let is_paused = self.is_paused;
        let mut is_clicked = false;
        self.plant(ui, frame, |ui| is_clicked = pause_button(ui, is_paused));
        if is_clicked {
            self.toggle_pause();
        }
    }

    /// The machine, with what is going wrong and the means to start again.
    fn plant(&mut self, ui: &mut Ui, frame: &Frame, controls: impl FnOnce(&mut Ui)) {
        let alarm = self.alarm(frame);
        let picture =
            plant_card(ui, &frame.showing.exhibit, &frame.moment, Some(&mut self.hands), alarm.as_deref(), controls);
        if frame.showing.ending.is_some() {
            let middle = egui::Rect::from_center_size(picture.center(), egui::vec2(picture.width(), 30.0));
            if primary(
                &mut ui.new_child(egui::UiBuilder::new().max_rect(middle).layout(Layout::top_down(Align::Center))),
                "Start again",
            )
            .clicked()
            {
                self.restart();
            }
        }
    }

    pub fn scale(&mut self, ui: &mut Ui, frame: &Frame, captions: Captions) {
        scale::scale_card(ui, frame, &mut self.hands.steering, captions);
    }

    /// From the start, with everything back as the project has it but the defence.
    fn restart(&mut self) {
        self.hands.steering = Steering { defence: self.hands.steering.defence, ..Steering::default() };
        self.start_again();
    }

    /// From the start, playing, with nothing done to the loop.
    pub fn reset(&mut self) {
        self.hands.steering = Steering::default();
        self.is_paused = false;
        self.start_again();
    }

    fn alarm(&self, frame: &Frame) -> Option<String> {
        let Steering { is_cut, attack, defence, .. } = self.hands.steering;
        let cause = match attack {
            _ if is_cut => Some("The link is cut, so the actuator keeps its last input."),
            _ if frame.overflows() => Some("Numbers overflow, so the actuator applies wrong inputs."),
            Some(_) if defence != Defence::Off && frame.holds_steps() => {
                Some("The actuator refuses the false replies, and keeps its last input.")
            }
            Some(Attack::Lie) => Some("One reply in three is false, and the actuator applies it."),
            Some(Attack::Replay) => Some("One reply in three is an old one, and the actuator applies it."),
            None => {
                frame.holds_steps().then_some("Some steps get no usable reply, so the actuator keeps its last input.")
            }
        };
        match frame.showing.ending {
            Some(ending) => Some(format!("{ending}. {}", cause.unwrap_or_default())),
            None => cause.map(str::to_owned),
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, scene: &mut Scene, frame: &Frame) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 26.0;
            ui.spacing_mut().item_spacing = egui::vec2(6.0, 3.0);
            self.transport(ui, frame);
            let steering = &mut self.hands.steering;
            switch(ui, "Cut the link", &mut steering.is_cut, "No reply arrives, as in a network outage");
            let mut lies = steering.attack.is_some();
            if switch(ui, "Let the server lie", &mut lies, "The server adds a number to one reply in three") {
                steering.attack = lies.then_some(Attack::Lie);
            }
            let mut checks = steering.defence == Defence::Tag;
            let tip = "Each reply carries a tag that proves it right. If the tag is wrong, or the step would \
                overflow, the actuator keeps its last input. Update keys do not support tags, so Translate keys are \
                used instead";
            if switch(ui, "Check the server", &mut checks, tip) {
                steering.defence = if checks { Defence::Tag } else { Defence::Off };
            }
            let through = ui.button("Step through this moment").named("Step through this moment");
            if let Some((player, snapshot)) =
                self.player.as_mut().zip(frame.showing.latest.clone()).filter(|_| through.clicked())
            {
                self.is_paused = true;
                player.rest_on_latest();
                scene.act(Action::StepThroughMoment(player.study.clone(), snapshot));
            }
        });
    }

    fn transport(&mut self, ui: &mut Ui, frame: &Frame) {
        if pause_button(ui, self.is_paused) {
            self.toggle_pause();
        }
        let step = ui.add_enabled(self.is_paused, Button::new("▶|")).named("One step").on_hover_text("One step");
        if let Some(player) = self.player.as_mut().filter(|_| step.clicked()) {
            player.step_once(&self.hands.steering);
        }
        if ui.button("Restart").named("Restart").clicked() {
            self.restart();
        }
        let usual = frame.showing.exhibit.staging.speed;
        let speeds = Staging::SPEEDS.into_iter().filter(|speed| (0.02..50.0).contains(&(speed / usual)));
        let speeds: Vec<_> = speeds.map(|speed| (speed, format!("Speed {}×", number(speed)))).collect();
        self.speed = choice(ui, "Speed of the motion", 122.0, &self.speed.unwrap_or(usual), &speeds).or(self.speed);
        let time = seconds(frame.moment.step as f64 * frame.showing.film.sample_time);
        let is_behind = self.player.as_ref().is_some_and(|player| player.is_behind(ui));
        let text = RichText::new(if is_behind { format!("{time}, slowed") } else { time }).color(Tokens::of(ui).muted);
        ui.add_sized([112.0, 26.0], egui::Label::new(text).truncate()).on_hover_text(
            "The model's time. It says “slowed” while this computer cannot encrypt fast enough for the speed",
        );
    }
}

/// A button that stays down. It says whether it was just changed.
fn switch(ui: &mut Ui, name: &str, is_on: &mut bool, tip: &str) -> bool {
    let clicked =
        ui.add(Button::selectable(*is_on, name).frame_when_inactive(true)).named(name).on_hover_text(tip).clicked();
    *is_on ^= clicked;
    clicked
}

/// It says whether it was clicked.
fn pause_button(ui: &mut Ui, is_paused: bool) -> bool {
    let text = if is_paused { "Play" } else { "Pause" };
    ui.add(Button::new(text).min_size(egui::vec2(60.0, 0.0))).named(text).clicked()
}
