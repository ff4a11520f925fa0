//! Breaking the run's key, as its server could.

use crate::figure::Figure;
use crate::figure::attack::attack_times;
use crate::notation::{integer, unbreakable};
use crate::sim::{Attempt, Compared, KeyAttack, LONGEST_ATTACKED_KEY, Method, Recovered, Setup, Track};
use crate::ui::state::{Same, Scene, Task, same};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use egui::{Label, RichText, Ui};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(10);
/// The key lengths that are tried in turn.
const LADDER: [usize; 9] = [7, 16, 24, 32, 48, 64, 96, 128, 192];
/// Of each list that was read.
const MOST_SHOWN: usize = 4;

#[derive(Default)]
pub struct Attack {
    pub method: Method,
    /// `None` for the run's own.
    pub n: Option<usize>,
    /// What the attempts so far were made on.
    subject: Option<(Same<Setup>, Method)>,
    starts: u64,
    trying: Task<u64, Progress>,
}

#[derive(Clone, Default)]
struct Progress {
    /// In order of n, with one for each.
    attempts: Vec<Attempt>,
    figure: Option<Figure>,
    last: Option<Result<Attempt, String>>,
    /// The n that is being tried.
    at_work_on: Option<usize>,
}

impl Progress {
    fn add(&mut self, outcome: Result<Attempt, String>) {
        if let Ok(attempt) = &outcome {
            self.attempts.retain(|earlier| earlier.attack.n != attempt.attack.n);
            self.attempts.push(attempt.clone());
            self.attempts.sort_by_key(|attempt| attempt.attack.n);
            self.figure = (self.attempts.len() > 1).then(|| attack_times(&self.attempts));
        }
        self.last = Some(outcome);
        self.at_work_on = None;
    }
}

impl Attack {
    pub fn last_attempt(&self) -> Option<Attempt> {
        self.trying.latest().value?.last.clone()?.ok()
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, track: &Track, step: usize) {
        let methods = [(Method::Reduction, "Lattice reduction"), (Method::Leak, "Leaked inputs")];
        self.method = segments(ui, self.method, &methods).unwrap_or(self.method);
        let subject = Some((same(&track.setup), self.method));
        if self.subject != subject {
            self.subject = subject;
            self.trying = Task::default();
        }
        card_body(ui, "attack", |ui, room| {
            self.controls(ui, track, step);
            let Some(progress) = self.trying.latest().value else {
                ui.add(Label::new(introduction(self.method)).wrap());
                return;
            };
            match &progress.last {
                None => {}
                Some(Err(reason)) => complaint(ui, Some(reason)),
                Some(Ok(attempt)) => {
                    ui.add(Label::new(unbreakable(&attempt.describe())).wrap());
                }
            }
            if let Some(figure) = &progress.figure {
                let left = room - ui.min_rect().height() - ui.spacing().item_spacing.y;
                let size = egui::vec2(ui.available_width(), left.max(170.0));
                ui.allocate_ui(size, |ui| plot_card(ui, scene, Some(Plot::new("attack-time", figure)), true, |_| {}));
            }
            if let Some(Ok(Attempt { attack, result: Ok(recovered), .. })) = &progress.last {
                loot_table(ui, recovered, attack.step);
            }
        });
    }

    fn controls(&mut self, ui: &mut Ui, track: &Track, step: usize) {
        let own = track.setup.design.scheme.n;
        self.n = whole_row(ui, "Attack a key of length", self.n.unwrap_or(own), 1..=LONGEST_ATTACKED_KEY).or(self.n);
        let latest = self.trying.latest();
        ui.horizontal_wrapped(|ui| {
            if latest.working {
                if ui.button("Cancel").named("Cancel the attack").clicked() {
                    self.trying.cancel();
                }
                ui.spinner();
                if let Some(n) = latest.value.and_then(|progress| progress.at_work_on) {
                    hint(ui, format!("Trying n = {n}, for up to {} s", PATIENCE.as_secs()));
                }
                return;
            }
            if primary(ui, "Break the key").clicked() {
                self.start(ui, track, step, vec![self.n.unwrap_or(own)]);
            }
            let ladder = ui.button("Keep raising n").named("Keep raising n");
            if ladder.on_hover_text("Try longer and longer keys, until the attack fails").clicked() {
                self.start(ui, track, step, LADDER.into());
            }
        });
    }

    /// Tries each length in turn, until one holds.
    fn start(&mut self, ui: &Ui, track: &Track, step: usize, lengths: Vec<usize>) {
        let mut progress = self.trying.latest().value.as_deref().cloned().unwrap_or_default();
        let method = self.method;
        let track = track.clone();
        self.starts += 1;
        self.trying.want(ui, self.starts, move |work| {
            for n in lengths {
                progress.at_work_on = Some(n);
                work.publish(progress.clone());
                let attack = KeyAttack { method, n, step, patience: PATIENCE };
                let outcome = attack.run(&track, &|| work.is_cancelled()).transpose()?;
                let has_fallen = outcome.as_ref().is_ok_and(|attempt| attempt.result.is_ok());
                progress.add(outcome);
                if !has_fallen {
                    break;
                }
            }
            Some(progress)
        });
    }
}

fn introduction(method: Method) -> &'static str {
    match method {
        Method::Reduction => {
            "The encrypted gain gives the server many noisy equations, with the key as the unknown. If the key is \
             short, lattice reduction solves them. This attack uses only the simulated run."
        }
        Method::Leak => {
            "Suppose that the server learns what some of its replies decrypt to. Each is then an exact equation for \
             the key. A key has n unknowns, so a little over n equations reveal it. A longer key only needs a longer \
             log."
        }
    }
}

fn loot_table(ui: &mut Ui, recovered: &Recovered, step: usize) {
    let widened = |words: &[u64]| words.iter().copied().map(i128::from).collect();
    let as_integers = |key: &Compared<u64>| Compared { read: widened(&key.read), truth: widened(&key.truth) };
    compared(ui, "The first key", &as_integers(&recovered.key), 2);
    if recovered.present_key.read != recovered.key.read {
        compared(
            ui,
            &format!("The key at step {step}, which is the first plus the key shifts"),
            &as_integers(&recovered.present_key),
            2,
        );
    }
    compared(ui, "The encoded gain", &recovered.gain, MOST_SHOWN);
    compared(ui, &format!("The encoded state at step {step}"), &recovered.signals, MOST_SHOWN);
    hint(ui, "The encoded state is the state times γ₁. The server is never told γ₁.");
}

/// The first few values that were read, under a line that says how right they are.
fn compared(ui: &mut Ui, title: &str, values: &Compared<i128>, most: usize) {
    let tokens = Tokens::of(ui);
    let verdict = match values.largest_error() {
        0 => "read exactly".to_owned(),
        error => format!("read to within {}", integer(error)),
    };
    let mut shown: Vec<String> = values.read.iter().take(most).map(|value| integer(*value)).collect();
    if values.read.len() > most {
        shown.push("…".into());
    }
    signed_line(ui, "✔", tokens.bad, |ui| {
        ui.add(Label::new(format!("{title}, {verdict}")).wrap());
        ui.add(Label::new(RichText::new(shown.join(",  ")).small().color(tokens.muted)).wrap());
    });
}
