//! Plant side, wire and server, joined; and what only a simulator can see of them together.

use super::draws::{SeededDraws, first_key};
use crate::design::NoiseBound;
use crate::lwe::ShortReply;
use crate::lwe::{
    EncryptedGain, GainSeed, KeyMode, KeySchedule, NoiseSources, Plaintext, Scheme, ShiftSeed, saturating_dot,
};
use crate::party::{Hold, PlantSide, Reply, Request, Server};
use crate::sim::Setup;
use std::sync::Arc;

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
        match self {
            Self::Encode => "encode",
            Self::Encrypt => "encrypt",
            Self::Multiply => "multiply",
            Self::Decrypt => "decrypt",
            Self::Decode => "decode",
            Self::KeyUpdate => "key update",
            Self::CiphertextUpdate => "ciphertext update",
        }
    }
}

/// Watches a step, to time it or to tamper with it. `()` does neither.
pub trait Probe {
    fn finished(&mut self, _stage: Stage) {}

    /// The stages go on, after the plant has moved.
    fn resumed(&mut self) {}

    /// Sees the reply on its way back.
    fn intercept(&mut self, _reply: &mut Reply) {}

    /// The same, for a reply of the short exchange.
    fn intercept_short(&mut self, _reply: &mut ShortReply) {}

    fn loses_reply(&self) -> bool {
        false
    }

    fn server_misses_shift(&self) -> bool {
        false
    }
}

impl Probe for () {}

/// A gain encrypted under a seed's first key. Runs with the same gain and seed share one.
pub struct SharedGain {
    /// The encoded gain Ǩ, modulo t.
    pub plain: Vec<Vec<Plaintext>>,
    pub encrypted: EncryptedGain,
}

impl SharedGain {
    pub fn new(setup: &Setup, keep_masks: bool) -> Arc<Self> {
        let scheme = &setup.design.scheme;
        let plain = setup.quantized.plaintext_gain(scheme.t());
        let key = first_key(scheme, setup.seed);
        let encrypted = EncryptedGain::encrypt(scheme, &key, &plain, &GainSeed::derive(setup.seed), keep_masks);
        Arc::new(Self { plain, encrypted })
    }

    pub fn for_run(setup: &Setup) -> Arc<Self> {
        Self::new(setup, setup.key_mode() == Some(KeyMode::Update))
    }
}

pub struct Link {
    scheme: Scheme,
    pub plant_side: PlantSide,
    pub server: Server,
    pub request: Request,
    pub reply: Reply,
    pub draws: SeededDraws,
    gain: Arc<SharedGain>,
    /// Whether the noise alone could pass q/2. A decryption would not show that, so it is then summed exactly.
    noise_may_wrap: bool,
}

/// One result, held against the exact product.
pub struct Audit {
    /// The decrypted result less the exact one, as a real number.
    pub error: f64,
    /// The size of the product plus its noise, before any wrap.
    pub size: u128,
}

impl Link {
    /// The link as it stands at the start of `step`. In `Update` mode `gain` must have kept its masks.
    pub fn at(setup: &Setup, mode: KeyMode, gain: Arc<SharedGain>, step: usize) -> Self {
        let scheme = setup.design.scheme;
        let ciphertext = gain.encrypted.ciphertext.clone();
        let shape = ciphertext.shape();
        let shift_seed = ShiftSeed::derive(setup.seed);
        let schedule = (mode != KeyMode::Static).then(|| KeySchedule::at(&scheme, shift_seed, step as u64));
        let masks =
            (mode == KeyMode::Update).then(|| gain.encrypted.masks.clone().expect("Update mode keeps the masks"));
        let mut plant_side =
            PlantSide::new(&scheme, setup.interface(), first_key(&scheme, setup.seed), setup.safeguards);
        if let Some(schedule) = &schedule {
            plant_side.follow(schedule.clone());
        }
        let request = Request::blank(&scheme, shape);
        Self {
            scheme,
            plant_side,
            server: Server::new(ciphertext, masks, schedule),
            draws: SeededDraws::new(&scheme, setup.seed, request.bodies().count()),
            request,
            reply: Reply::blank(&scheme, shape),
            gain,
            noise_may_wrap: NoiseBound::WorstCase.noise_bound(&scheme, &setup.quantized.sizes)
                >= scheme.q().size() / 2.0,
        }
    }

    /// From the readings to the inputs, through the server. A reply that `is_late` is opened, and not applied.
    pub fn exchange(
        &mut self,
        step: usize,
        readings: &[f64],
        is_late: bool,
        probe: &mut impl Probe,
    ) -> Result<(), Hold> {
        self.plant_side.read(readings)?;
        probe.finished(Stage::Encode);
        self.draws.begin_step(step);
        self.plant_side.encrypt(&mut self.draws, &mut self.request);
        probe.finished(Stage::Encrypt);
        self.server.multiply(&self.request, &mut self.reply);
        probe.finished(Stage::Multiply);
        probe.intercept(&mut self.reply);
        self.plant_side.decrypt(&self.reply);
        probe.finished(Stage::Decrypt);
        if is_late || probe.loses_reply() {
            self.plant_side.hold();
            return Err(Hold::Late);
        }
        let outcome = self.plant_side.apply();
        probe.finished(Stage::Decode);
        outcome
    }

    pub fn shift_keys(&mut self, probe: &mut impl Probe) {
        probe.resumed();
        self.plant_side.shift_key();
        probe.finished(Stage::KeyUpdate);
        if probe.server_misses_shift() {
            self.server.miss_shift();
        } else {
            self.server.follow_key();
        }
        probe.finished(Stage::CiphertextUpdate);
    }

    /// The encoded gain Ǩ, modulo t.
    pub fn plain_gain(&self) -> &[Vec<Plaintext>] {
        &self.gain.plain
    }

    /// (Ǩv̌)ᵢ, not reduced modulo t.
    pub fn exact_product(&self, result: usize) -> Plaintext {
        saturating_dot(self.gain.plain[result].iter().copied(), self.plant_side.encoded().iter().copied())
    }

    pub fn noise_sources(&self, result: usize) -> NoiseSources {
        let operands = self.server.operands(&self.request);
        self.gain.encrypted.noise_sources(&self.gain.plain, operands, &self.draws.noise, result)
    }

    pub fn audit(&self, result: usize) -> Audit {
        let product = self.exact_product(result);
        let error = self.plant_side.decrypted()[result].saturating_sub(product);
        let mut size = product.saturating_add(self.scheme.t().centre(error)).unsigned_abs();
        if self.noise_may_wrap {
            let NoiseSources { from_signals, from_gain } = self.noise_sources(result);
            let noise = from_signals.saturating_add(from_gain) / (1 << self.scheme.scale_bits());
            size = size.max(product.saturating_add(noise).unsigned_abs());
        }
        Audit { error: self.plant_side.decode(error), size }
    }
}
