//! An encrypted loop that goes on for as long as someone steers it, beside the same loop without encryption.

use super::interference::Interference;
use super::staging::{Attack, Defence, Staging, Steering};
use crate::party::Safeguards;
use crate::sim::engine::closed_loop::ClosedLoop;
use crate::sim::engine::link::SharedGain;
use crate::sim::{Event, Film, Moment, Setup};
use std::sync::Arc;

/// An attack hits one reply in this many. Most loops stay stable with that many held, so a defence can be seen to work.
const ATTACK_PERIOD: usize = 3;
/// A lie is this share of the largest honest result, so that its size gives nothing away.
const LIE_SHARE: f64 = 0.25;
const WORDS_SEEN: usize = 24;

/// All that is needed to compute one step again.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub setup: Arc<Setup>,
    pub step: usize,
    pub state: Vec<f64>,
}

pub struct LiveLoop {
    staging: Staging,
    gain: Arc<SharedGain>,
    steering: Steering,
    run: ClosedLoop,
    /// It gets the same pushes and set points, over a link that nobody cuts or attacks.
    shadow: ClosedLoop,
    /// The first reply since the loop or its defence began.
    recording: Option<Interference>,
    pub film: Film,
    /// The film's latest step.
    pub latest: Option<Snapshot>,
}

impl LiveLoop {
    /// Encrypts the gain, which may take a moment.
    pub fn new(staging: Staging) -> Self {
        let gain = SharedGain::for_run(&staging.setup);
        Self::at_start(staging, gain)
    }

    pub fn restarted(self) -> Self {
        Self::at_start(self.staging, self.gain)
    }

    fn at_start(staging: Staging, gain: Arc<SharedGain>) -> Self {
        let steering = Steering::default();
        let setup = Arc::new(staging.steered(&steering));
        Self {
            run: ClosedLoop::at(&setup, Some(gain.clone()), 0, &setup.start),
            shadow: ClosedLoop::at(&Arc::new(setup.original()), None, 0, &setup.start),
            film: staging.empty_film(),
            recording: None,
            latest: None,
            staging,
            gain,
            steering,
        }
    }

    pub fn steps_done(&self) -> usize {
        self.run.step
    }

    pub fn has_diverged(&self) -> bool {
        self.run.has_diverged()
    }

    pub fn steer(&mut self, steering: &Steering) {
        if *steering == self.steering {
            return;
        }
        let safeguards = if steering.defence == Defence::Off { Safeguards::Off } else { Safeguards::On };
        let setup = Arc::new(Setup { safeguards, ..self.staging.steered(steering) });
        let ClosedLoop { step, state, .. } = &self.run;
        if steering.defence == self.steering.defence {
            self.run.steer(setup);
        } else if steering.defence == Defence::Tag {
            self.run = ClosedLoop::checked(&setup, *step, state);
        } else {
            self.run = ClosedLoop::at(&setup, Some(self.gain.clone()), *step, state);
        }
        // The two exchanges have replies of different kinds.
        if (steering.defence == Defence::Tag) != (self.steering.defence == Defence::Tag) {
            self.recording = None;
        }
        self.shadow.steer(Arc::new(self.staging.steered(&Steering { is_cut: false, ..steering.clone() }).original()));
        self.steering = steering.clone();
    }

    fn interference(&self) -> Interference {
        let setup = &self.run.setup;
        match self.steering.attack.filter(|_| self.run.step.is_multiple_of(ATTACK_PERIOD)) {
            Some(Attack::Lie) => {
                let chain = self.run.chain();
                let largest = setup.quantized.row_sum * chain.gamma1() * chain.signal_peak();
                Interference::Add(
                    setup.design.scheme,
                    (LIE_SHARE * largest).min(setup.design.scheme.t().size()) as i128,
                )
            }
            Some(Attack::Replay) => self.recording.clone().unwrap_or(Interference::Idle),
            None => Interference::Idle,
        }
    }

    pub fn step(&mut self) {
        let mut interference = self.interference();
        self.run.control(&mut interference);
        if self.recording.is_none() {
            self.recording = Interference::replay_of(&self.run);
        }
        let run = &self.run;
        let sample = run.sample();
        let moment = Moment {
            step: run.step,
            values: self.staging.shown(sample.state),
            shadow: if self.shadow.has_diverged() { Vec::new() } else { self.staging.shown(&self.shadow.state) },
            references: run.readings[run.chain().interface.measured..].to_vec(),
            inputs: sample.input.to_vec(),
            push: self.steering.push,
            is_held: sample.has(Event::Held),
            overflows: sample.has(Event::Overflow),
            travel: 0.0,
        };
        self.film.push(moment, || seen_request(run));
        self.latest = Some(Snapshot { setup: run.setup.clone(), step: run.step, state: run.state.clone() });
        self.run.finish(&mut interference);
        if !self.shadow.has_diverged() {
            self.shadow.step(&mut (), |_| {});
        }
    }
}

/// The start of the latest request, as shares of q.
fn seen_request(run: &ClosedLoop) -> Vec<f64> {
    let whole =
        run.link().into_iter().flat_map(|link| &link.request.ciphertexts).flat_map(|ciphertext| ciphertext.entries());
    let short = run.checked_link().into_iter().flat_map(|link| &link.bodies);
    let modulus = run.setup.design.scheme.q().size();
    whole.chain(short).take(WORDS_SEEN).map(|word| *word as f64 / modulus).collect()
}
