//! Plant side, wire and server, joined; and what only a simulator can see of them together.

use super::Setup;
use super::plant_side::{PlantSide, first_key};
use super::server::{Following, Server};
use crate::design::NoiseBound;
use crate::design::encoder::wrap;
use crate::lwe::{Ciphertext, EncryptedGain, KeyMode, KeySchedule, Plaintext, Scheme, ShiftSeed};
use std::sync::Arc;

/// All that passes between the plant side and the server.
pub(super) struct Wire {
    pub states: Vec<Ciphertext>,
    pub inputs: Vec<Ciphertext>,
}

/// The seven stages that the paper times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Encode,
    Encrypt,
    Multiply,
    Decrypt,
    Decode,
    KeyUpdate,
    CiphertextUpdate,
}

impl Stage {
    pub const ALL: [Self; 7] = [
        Self::Encode,
        Self::Encrypt,
        Self::Multiply,
        Self::Decrypt,
        Self::Decode,
        Self::KeyUpdate,
        Self::CiphertextUpdate,
    ];

    pub fn name(self) -> &'static str {
        ["encode", "encrypt", "multiply", "decrypt", "decode", "key update", "ciphertext update"][self as usize]
    }
}

/// Watches a step, to time it or to tamper with it. `()` does neither.
pub(super) trait Probe {
    fn finished(&mut self, _stage: Stage) {}

    /// Sees the wire after the server has answered.
    fn intercept(&mut self, _wire: &mut Wire) {}

    fn server_misses_shift(&self) -> bool {
        false
    }
}

impl Probe for () {}

/// A gain encrypted under a seed's first key. Runs with the same gain and seed share one.
pub(super) struct SharedGain {
    /// F̌, modulo t.
    pub plain: Vec<Vec<Plaintext>>,
    pub encrypted: EncryptedGain,
}

impl SharedGain {
    pub fn new(setup: &Setup, keep_masks: bool) -> Arc<Self> {
        let scheme = &setup.design.scheme;
        let rows = setup.quantized.encoded_gain.row_iter();
        let plain: Vec<Vec<_>> = rows.map(|row| row.iter().map(|entry| wrap(scheme.t(), *entry)).collect()).collect();
        let encrypted = EncryptedGain::encrypt(scheme, &first_key(scheme, setup.seed), &plain, setup.seed, keep_masks);
        Arc::new(Self { plain, encrypted })
    }

    pub fn for_run(setup: &Setup) -> Arc<Self> {
        Self::new(setup, setup.key_mode() == Some(KeyMode::Update))
    }
}

pub(super) struct Link {
    scheme: Scheme,
    pub plant_side: PlantSide,
    pub wire: Wire,
    pub server: Server,
    gain: Arc<SharedGain>,
    /// Whether the noise alone could pass q/2. A decryption would not show that, so it is then summed exactly.
    noise_may_wrap: bool,
}

impl Link {
    /// The link as it stands at the start of `step`. In `Update` mode `gain` must have kept its masks.
    pub fn at(setup: &Setup, mode: KeyMode, gain: Arc<SharedGain>, step: usize) -> Self {
        let scheme = setup.design.scheme;
        let blanks = |count| vec![Ciphertext::trivial(&scheme, 0); count];
        let schedule = KeySchedule::at(&scheme, ShiftSeed::derive(setup.seed), step as u64);
        let plant_side = PlantSide::new(setup, (mode != KeyMode::Static).then(|| schedule.clone()));
        let following = match mode {
            KeyMode::Static => Following::Static,
            KeyMode::Update => Following::Update {
                schedule,
                masks: gain.encrypted.masks.clone().expect("Update mode keeps the masks"),
            },
            KeyMode::Translate => {
                Following::Translate { total: schedule.total().to_vec(), schedule, moved: blanks(setup.states()) }
            }
        };
        Self {
            scheme,
            plant_side,
            wire: Wire { states: blanks(setup.states()), inputs: blanks(setup.inputs()) },
            server: Server::new(&scheme, gain.encrypted.ciphertext.clone(), following),
            gain,
            noise_may_wrap: NoiseBound::WorstCase.noise_bound(&scheme, &setup.quantized) >= scheme.q().size() / 2.0,
        }
    }

    /// From the measured state to the input, through the server.
    pub fn exchange(&mut self, step: usize, gamma1: f64, measured: &[f64], input: &mut [f64], probe: &mut impl Probe) {
        self.plant_side.encode(gamma1, measured);
        probe.finished(Stage::Encode);
        self.plant_side.encrypt(step, &mut self.wire);
        probe.finished(Stage::Encrypt);
        self.server.multiply(&mut self.wire);
        probe.finished(Stage::Multiply);
        probe.intercept(&mut self.wire);
        self.plant_side.decrypt(&self.wire);
        probe.finished(Stage::Decrypt);
        self.plant_side.decode(input);
        probe.finished(Stage::Decode);
    }

    pub fn shift_keys(&mut self, probe: &mut impl Probe) {
        self.plant_side.shift_key();
        probe.finished(Stage::KeyUpdate);
        if probe.server_misses_shift() {
            self.server.miss_shift()
        } else {
            self.server.follow_key()
        }
        probe.finished(Stage::CiphertextUpdate);
    }

    /// (F̌x̌)ᵢ, not reduced modulo t.
    pub fn exact_product(&self, input: usize) -> Plaintext {
        saturating_dot(self.gain.plain[input].iter().copied(), self.plant_side.encoded.iter().copied())
    }

    /// The noise in an input's ciphertext, by source: the states' times F̌, and the gain's times the digits.
    pub fn noise_sources(&self, input: usize) -> (i128, i128) {
        let state_noise = self.plant_side.noise.iter().map(|noise| i128::from(*noise));
        let (gadget, operands) = (self.scheme.gadget(), self.server.operands(&self.wire));
        let digits = operands.iter().flat_map(|operand| gadget.decompose(operand.entries())).map(i128::from);
        let gain_noise = self.gain.encrypted.noise[input * operands.len() * self.scheme.gain_columns()..].iter();
        (
            saturating_dot(self.gain.plain[input].iter().copied(), state_noise),
            saturating_dot(gain_noise.map(|noise| i128::from(*noise)), digits),
        )
    }

    /// δ_u of one input, and the size of its product plus noise before any wrap.
    pub fn audit(&self, input: usize) -> (f64, u128) {
        let product = self.exact_product(input);
        let error = self.plant_side.decrypted[input].saturating_sub(product);
        let mut size = product.saturating_add(self.scheme.t().centre(error)).unsigned_abs();
        if self.noise_may_wrap {
            let (from_states, from_gain) = self.noise_sources(input);
            let noise = from_states.saturating_add(from_gain) / (1 << self.scheme.scale_bits());
            size = size.max(product.saturating_add(noise).unsigned_abs());
        }
        (self.plant_side.to_input(error), size)
    }
}

fn saturating_dot(left: impl Iterator<Item = i128>, right: impl Iterator<Item = i128>) -> i128 {
    left.zip(right).fold(0, |sum, (a, b)| sum.saturating_add(a * b))
}
