//! The Deploy page: write the kit, and try the design as two real programs.

mod kit;
mod link;
mod runner;
mod trial;

use super::live::Hands;
use crate::deploy::{DEFAULT_ADDRESS, Transport};
use crate::notation::sentence;
use crate::party::OnMiss;
use crate::project::{Study, exposure_warning};
use crate::ui::state::Scene;
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use crate::ui::words::{Action, Command, Output};
use egui::{Button, Ui};
use runner::Policy;
use runner::{Order, Runner, Target};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
enum ServerChoice {
    ThisComputer,
    Address,
}

pub struct View {
    /// Whether the user has agreed to a kit of a design that is not safe.
    insecure: bool,
    /// Whether the kit is to hold the plant side in C.
    has_c: bool,
    server: ServerChoice,
    address: String,
    key_file: String,
    policy: Policy,
    trial: Option<Runner>,
    hands: Hands,
}

impl Default for View {
    fn default() -> Self {
        Self {
            insecure: false,
            has_c: false,
            server: ServerChoice::ThisComputer,
            address: DEFAULT_ADDRESS.to_string(),
            key_file: String::new(),
            policy: Policy { deadline: None, on_miss: OnMiss::Hold, transport: Transport::Tcp },
            trial: None,
            hands: Hands::default(),
        }
    }
}

impl View {
    pub fn is_running(&self) -> bool {
        self.trial.as_ref().is_some_and(|trial| !trial.is_over())
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let known = scene.live.study();
        let fresh = known.as_ref().filter(|known| known.fresh).map(|known| known.value.clone());
        let progress = self.trial.as_ref().map(Runner::progress);
        let area = with_inputs(ui, 320.0, false, |ui| {
            self.trial_inputs(ui, scene, fresh.as_ref());
            match &progress {
                Some(progress) => trial::figures(ui, progress),
                None => self.kit_inputs(ui, scene, fresh.as_ref()),
            }
        });
        match self.trial.as_mut().zip(progress) {
            Some((runner, progress)) => trial::show(ui, scene, area, runner, &mut self.hands, &progress),
            None => kit::show(ui, scene, area, known.as_ref().map(|known| &known.value), self.policy.transport),
        }
    }

    fn kit_inputs(&mut self, ui: &mut Ui, scene: &mut Scene, study: Option<&Arc<Study>>) {
        section(ui, "The kit", |_| {});
        hint(ui, "A folder with new keys, to run this design on your own rig.");
        let deployment_warnings = study.map(|study| study.deployment_warnings()).unwrap_or_default();
        if study.is_some() && deployment_warnings.is_empty() {
            signed_line(ui, "✓", Tokens::of(ui).good, |ui| {
                ui.label("Reliable, at least 128 bits, and the gain is hidden from the server.");
            });
        }
        for warning in &deployment_warnings {
            complaint(ui, Some(warning));
        }
        if !deployment_warnings.is_empty() {
            if link(ui, "Find parameters that may be deployed…").clicked() {
                scene.command(Command::Tune);
            }
            ui.checkbox(&mut self.insecure, "Write it anyway, for study only");
        }
        let is_c_allowed = self.c_choice(ui, study);
        let allowed = study.filter(|_| is_c_allowed && (self.insecure || deployment_warnings.is_empty()));
        if ui.add_enabled(allowed.is_some(), Button::new("Write the kit…")).clicked()
            && let Some(study) = allowed
        {
            scene.act(Action::Export(Output::Kit { study: study.clone(), has_c: self.has_c }));
        }
    }

    /// The tick box for the plant side in C. It gives `false` where that is asked for, and cannot be had.
    fn c_choice(&mut self, ui: &mut Ui, study: Option<&Arc<Study>>) -> bool {
        let tip = "For a microcontroller, or a C or C++ program. It is written to a folder c in the kit";
        ui.checkbox(&mut self.has_c, "Add the plant side in C").on_hover_text(tip);
        let sizes = study.filter(|_| self.has_c).and_then(|study| kit::sizes(ui, study));
        let Some(Ok(sizes)) = sizes.as_deref() else { return true };
        match &sizes.c_needs {
            Ok(needs) => hint(ui, needs),
            Err(reason) => complaint(ui, Some(reason)),
        }
        sizes.c_needs.is_ok()
    }

    fn trial_inputs(&mut self, ui: &mut Ui, scene: &mut Scene, study: Option<&Arc<Study>>) {
        section(ui, "A trial", |_| {});
        hint(ui, "Runs the model in real time, against a real server process.");
        let is_running = self.is_running();
        ui.add_enabled_ui(!is_running, |ui| self.settings(ui, scene));
        ui.add_space(4.0);
        match &mut self.trial {
            Some(trial) if is_running => {
                trial_controls(ui, trial);
                if study.is_some_and(|study| !Arc::ptr_eq(study, &trial.study)) {
                    hint(ui, "The project has changed since this trial began. Stop it, and try again.");
                }
            }
            _ => self.start_controls(ui, scene, study),
        }
    }

    /// In seconds.
    fn deadline(&self, scene: &Scene) -> f64 {
        self.policy.deadline.unwrap_or(scene.project.plant.sample_time)
    }

    fn settings(&mut self, ui: &mut Ui, scene: &Scene) {
        let servers = [(ServerChoice::ThisComputer, "Start one"), (ServerChoice::Address, "Connect to")];
        self.server = choice_row(ui, "Server", &self.server, &servers).unwrap_or(self.server);
        if self.server == ServerChoice::Address {
            for (name, text, example) in
                [("Address", &mut self.address, "host:port"), ("Its kit's key", &mut self.key_file, "kit/plant.key")]
            {
                if let Some(typed) = row(ui, name, |ui| text_field(ui, name, 180.0, text, example)) {
                    *text = typed.trim().to_owned();
                }
            }
        }
        let transports = [(Transport::Tcp, "TCP"), (Transport::Udp, "UDP")];
        self.policy.transport =
            choice_row(ui, "Transport", &self.policy.transport, &transports).unwrap_or(self.policy.transport);
        if let Some(deadline) = number_row(ui, "Deadline (s)", self.deadline(scene), 1e-6..=3600.0) {
            self.policy.deadline = Some(deadline);
        }
        let fallbacks = [(OnMiss::Hold, "Last input"), (OnMiss::Zero, "Zero")];
        self.policy.on_miss =
            choice_row(ui, "Without a reply, apply", &self.policy.on_miss, &fallbacks).unwrap_or(self.policy.on_miss);
    }

    fn start_controls(&mut self, ui: &mut Ui, scene: &Scene, study: Option<&Arc<Study>>) {
        let lacks_key = self.server == ServerChoice::Address && self.key_file.is_empty();
        ui.horizontal(|ui| {
            let button = ui.add_enabled_ui(study.is_some() && !lacks_key, |ui| primary(ui, "Try it")).inner;
            if let Some(study) = study.filter(|_| button.clicked()) {
                let target = match self.server {
                    ServerChoice::ThisComputer => Target::ThisComputer(scene.preferences.memory),
                    ServerChoice::Address => {
                        Target::Address { address: self.address.clone(), key: self.key_file.clone().into() }
                    }
                };
                self.trial = Some(Runner::start(study.clone(), target, self.policy));
                self.hands = Hands::default();
                ui.request_repaint();
            }
            if self.trial.is_some() && link(ui, "Back to the kit").clicked() {
                self.trial = None;
                ui.request_repaint();
            }
        });
        if self.server == ServerChoice::Address {
            complaint(ui, exposure_warning(self.key_file.as_ref()).as_deref());
        }
        if self.server == ServerChoice::ThisComputer
            && self.policy.transport == Transport::Udp
            && let Some(Ok(sizes)) = study.and_then(|study| kit::sizes(ui, study)).as_deref()
        {
            complaint(ui, sizes.over_udp.as_ref().err().map(String::as_str));
        }
        if lacks_key {
            hint(ui, "Give the path of the plant.key that was written with that server's file.");
        }
        if scene.live.stopwatch.deadline().is_some_and(|timing| timing.step > self.deadline(scene)) {
            complaint(ui, Some("a step takes longer than the deadline, so every step may be held"));
        }
        if let Some(problem) = scene.live.problems().first() {
            hint(ui, format!("Fix this first. {}", sentence(&problem.message)));
        }
    }
}

fn trial_controls(ui: &mut Ui, trial: &mut Runner) {
    ui.horizontal(|ui| {
        if ui.button("Stop").clicked() {
            trial.order(Order::Stop);
        }
        let (text, order) =
            if trial.is_cut { ("Restore the link", Order::Restore) } else { ("Cut the link", Order::Cut) };
        if primary(ui, text).clicked() {
            trial.order(order);
        }
    });
}
