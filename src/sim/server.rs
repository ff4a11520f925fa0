//! The controller. No field here can hold a key, γ₁ or the project's seed.

use super::link::Wire;
use crate::lwe::{Ciphertext, GainCiphertext, GainMasks, KeySchedule, Residue, Scheme};

pub(super) struct Server {
    scheme: Scheme,
    pub gain: GainCiphertext,
    following: Following,
}

/// How the server keeps up with the key.
pub(super) enum Following {
    Static,
    Update { schedule: KeySchedule, masks: GainMasks },
    Translate { schedule: KeySchedule, total: Vec<Residue>, moved: Vec<Ciphertext> },
}

impl Server {
    /// A server that holds `gain`, encrypted under sk(0), brought up to the step of its schedule.
    pub fn new(scheme: &Scheme, mut gain: GainCiphertext, following: Following) -> Self {
        if let Following::Update { schedule, masks } = &following
            && schedule.total().iter().any(|entry| *entry != 0)
        {
            gain.update(masks, schedule.total());
        }
        Self { scheme: *scheme, gain, following }
    }

    pub fn multiply(&mut self, wire: &mut Wire) {
        let Following::Translate { total, moved, .. } = &mut self.following else {
            return self.gain.multiply(&wire.states, &mut wire.inputs);
        };
        moved.iter_mut().zip(&wire.states).for_each(|(moved, state)| moved.set_moved_back(&self.scheme, state, total));
        self.gain.multiply(moved, &mut wire.inputs);
        wire.inputs.iter_mut().for_each(|input| input.update(&self.scheme, total));
    }

    /// The ciphertexts whose digits the last product used.
    pub fn operands<'a>(&'a self, wire: &'a Wire) -> &'a [Ciphertext] {
        if let Following::Translate { moved, .. } = &self.following { moved } else { &wire.states }
    }

    pub fn follow_key(&mut self) {
        match &mut self.following {
            Following::Static => {}
            Following::Update { schedule, masks } => self.gain.update(masks, schedule.advance()),
            Following::Translate { schedule, total, .. } => {
                total.iter_mut().zip(schedule.advance()).for_each(|(total, shift)| *total = total.wrapping_add(*shift));
            }
        }
    }

    /// Lets one shift go by unused.
    pub fn miss_shift(&mut self) {
        if let Following::Update { schedule, .. } | Following::Translate { schedule, .. } = &mut self.following {
            schedule.advance();
        }
    }
}
