//! The controller. No field here can hold a key, γ₁ or the project's seed.

use super::messages::{Reply, Request};
use crate::lwe::{Ciphertext, GainCiphertext, GainMasks, KeySchedule, Residue};

pub struct Server {
    gain: GainCiphertext,
    following: Following,
}

/// How the server keeps up with the key.
enum Following {
    Static,
    Update {
        schedule: KeySchedule,
        masks: GainMasks,
    },
    Translate {
        schedule: KeySchedule,
        /// The sum of the shifts that it has followed.
        total: Vec<Residue>,
        /// The last request, moved back to sk(0).
        moved: Vec<Ciphertext>,
    },
}

impl Server {
    /// Starts from a gain encrypted under sk(0), and joins in at the step of the schedule. A static key has no
    /// schedule, and only `Update` keys have masks.
    pub fn new(mut gain: GainCiphertext, masks: Option<GainMasks>, schedule: Option<KeySchedule>) -> Self {
        let following = match (schedule, masks) {
            (None, _) => Following::Static,
            (Some(schedule), Some(masks)) => {
                if schedule.total().iter().any(|entry| *entry != 0) {
                    gain.update(&masks, schedule.total());
                }
                Following::Update { schedule, masks }
            }
            (Some(schedule), None) => {
                let moved = gain.scheme().blank_signals(gain.shape());
                Following::Translate { total: schedule.total().to_vec(), schedule, moved }
            }
        };
        Self { gain, following }
    }

    pub fn multiply(&mut self, request: &Request, reply: &mut Reply) {
        if let Following::Translate { total, moved, .. } = &mut self.following {
            self.gain.multiply_shifted(total, &request.ciphertexts, moved, &mut reply.ciphertexts);
        } else {
            self.gain.multiply(&request.ciphertexts, &mut reply.ciphertexts);
        }
    }

    pub fn follow_key(&mut self) {
        match &mut self.following {
            Following::Static => {}
            Following::Update { schedule, masks } => self.gain.update(masks, schedule.advance()),
            Following::Translate { schedule, total, .. } => self.gain.scheme().q().add_to(total, schedule.advance()),
        }
    }

    /// Lets one shift go by unused, as a faulty server would.
    pub fn miss_shift(&mut self) {
        if let Following::Update { schedule, .. } | Following::Translate { schedule, .. } = &mut self.following {
            schedule.advance();
        }
    }

    pub fn gain(&self) -> &GainCiphertext {
        &self.gain
    }

    /// The ciphertexts whose digits were multiplied when it answered `request`.
    pub fn operands<'a>(&'a self, request: &'a Request) -> &'a [Ciphertext] {
        if let Following::Translate { moved, .. } = &self.following { moved } else { &request.ciphertexts }
    }
}
