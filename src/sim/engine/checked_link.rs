//! Plant side and server joined as a kit joins them: by the short exchange, with its check on the server.

use super::draws::first_key;
use super::link::Probe;
use crate::lwe::{KeyMode, Purpose, Residue, ShiftSeed, ShortReply, split_gain, stream};
use crate::party::{Hold, PlantSide, Safeguards, ShortServer, ShortSession};
use crate::sim::Setup;
use std::sync::Arc;

pub struct CheckedLink {
    pub plant_side: PlantSide,
    session: ShortSession,
    server: ShortServer,
    keys: KeyMode,
    /// How many key shifts a faulty server has missed.
    lag: u64,
    /// What the server got of the latest request.
    pub bodies: Vec<Residue>,
    /// The latest reply, as the plant side got it.
    pub reply: ShortReply,
}

impl CheckedLink {
    /// A session that begins at `step`. `Update` keys allow no check, so `Translate` keys stand in for them.
    pub fn at(setup: &Setup, step: usize) -> Self {
        let keys = if setup.key_mode() == Some(KeyMode::Static) { KeyMode::Static } else { KeyMode::Translate };
        let scheme = &setup.design.scheme;
        let key = first_key(scheme, setup.seed);
        let gain = setup.quantized.plaintext_gain(scheme.t());
        let (rows, hint) = split_gain(scheme, &key, &gain, &mut stream(setup.seed, Purpose::GainMask, 0));
        let shared = ShiftSeed::derive(setup.seed);
        let mut draws = stream(setup.seed, Purpose::StateEncryption, step as u64);
        Self {
            plant_side: PlantSide::new(scheme, setup.interface(), key.clone(), Safeguards::On),
            session: ShortSession::new(key, Arc::new(hint), keys, shared, &mut draws),
            server: ShortServer::new(Arc::new(rows), keys, shared),
            keys,
            lag: 0,
            bodies: Vec::new(),
            reply: ShortReply { sums: Vec::new(), tag: 0 },
        }
    }

    /// From the readings to the inputs, through the server.
    pub fn exchange(&mut self, readings: &[f64], is_late: bool, probe: &mut impl Probe) -> Result<(), Hold> {
        self.plant_side.read(readings)?;
        let mut request = self.plant_side.encrypt_short(&mut self.session);
        request.id.step = request.id.step.saturating_sub(self.lag);
        self.reply = self.server.answer(&request);
        self.bodies = request.bodies;
        probe.intercept_short(&mut self.reply);
        let is_lost = is_late || probe.loses_reply();
        let opened = if is_lost { Err(Hold::Late) } else { self.plant_side.decrypt_short(&self.session, &self.reply) };
        opened.inspect_err(|_| self.plant_side.hold())?;
        self.plant_side.apply()
    }

    /// Both sides' slow part of the next step.
    pub fn prepare(&mut self, probe: &impl Probe) {
        self.lag += u64::from(probe.server_misses_shift() && self.keys != KeyMode::Static);
        self.session.prepare();
        self.server.prepare(self.session.next_request());
    }
}
