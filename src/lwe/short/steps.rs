//! One step of the short exchange, on each side. `prepare` does the slow part, before the reading arrives.

use super::field::FieldElement;
use super::halves::{GainRows, Hint};
use super::masks::{Masks, SessionSeed};
use super::rows::Sums;
use crate::lwe::{KeyMode, Plaintext, Residue, Sampler, SecretKey};
use rand::Rng;
use std::sync::Arc;
use zeroize::Zeroizing;

/// The server's answer. Its numbers may be anything, until the plant side has checked them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShortReply {
    /// Tᵢ·x for each result, as exact integers.
    pub sums: Vec<i128>,
    /// τ·x modulo p.
    pub tag: u128,
}

/// The plant side's algorithms.
pub struct ShortCipher {
    key: SecretKey,
    hint: Arc<Hint>,
    sampler: Sampler,
    pub(super) masks: Masks,
}

/// All of a request but its signals. It cannot be cloned, and encrypting uses it up, since two requests with the same
/// masks would show the difference of their signals.
pub struct PreparedRequest {
    /// e − sk·a for each signal.
    pads: Zeroizing<Vec<u64>>,
    shifts: Vec<u64>,
    sums: Sums,
}

/// Pᵢ·x and β·x of a request, with which its reply is checked and decrypted.
pub struct SentRequest(Sums);

impl ShortCipher {
    pub fn new(key: SecretKey, hint: Arc<Hint>, keys: KeyMode) -> Self {
        let layout = hint.rows.layout;
        let sampler = Sampler::new(&layout.scheme);
        Self { key, hint, sampler, masks: Masks::new(layout, keys) }
    }

    /// The caller must never give the same seed and step twice. `secret` is where the noise comes from.
    pub fn prepare(&mut self, seed: SessionSeed, step: u64, secret: &mut impl Rng) -> PreparedRequest {
        let shifts = self.masks.draw(seed, step);
        let mut pads = Zeroizing::new(self.masks.times(self.key.reveal()));
        let mut noise = Zeroizing::new(vec![0; pads.len()]);
        self.sampler.noise(&mut noise, secret);
        for (pad, noise) in pads.iter_mut().zip(noise.iter()) {
            *pad = (*noise as u64).wrapping_sub(*pad);
        }
        let sums = self.masks.sums(&self.hint.rows);
        PreparedRequest { pads, shifts, sums }
    }

    /// The bodies to send, under this step's key, and what their reply will need.
    pub fn encrypt(&self, prepared: PreparedRequest, signals: &[Plaintext]) -> (Vec<Residue>, SentRequest) {
        let PreparedRequest { pads, shifts, mut sums } = prepared;
        let scheme = &self.hint.rows.layout.scheme;
        let body = |(pad, signal): (&u64, &Plaintext)| scheme.q().reduce(pad.wrapping_add(scheme.stretch(*signal)));
        let mut bodies: Vec<_> = pads.iter().zip(signals).map(body).collect();
        // The digits are those of the bodies under the first key.
        self.hint.rows.add_bodies(&bodies, &mut sums);
        for (body, shift) in bodies.iter_mut().zip(shifts) {
            *body = scheme.q().reduce(body.wrapping_sub(shift));
        }
        (bodies, SentRequest(sums))
    }

    /// Checks the reply, and only then decrypts it. A wrong reply gives `None`, except with probability 1/p.
    pub fn decrypt(&self, sent: &SentRequest, reply: &ShortReply) -> Option<Vec<Plaintext>> {
        let mut expected = sent.0.of_check();
        for (sum, weight) in reply.sums.iter().zip(self.hint.weights.iter()) {
            expected = expected + *weight * FieldElement::from_small(*sum)?;
        }
        if reply.sums.len() != self.hint.weights.len() || reply.tag != expected.value() {
            return None;
        }
        let scheme = &self.hint.rows.layout.scheme;
        let phases = reply.sums.iter().zip(sent.0.of_results()).map(|(sum, hinted)| scheme.q().centre(sum + hinted));
        Some(phases.map(|phase| scheme.shrink(phase)).collect())
    }
}

/// The server's algorithm.
pub struct ShortProduct {
    gain: Arc<GainRows>,
    pub(super) masks: Masks,
}

/// All of a reply but the part that the bodies give.
pub struct PreparedAnswer {
    shifts: Vec<u64>,
    sums: Sums,
}

impl ShortProduct {
    pub fn new(gain: Arc<GainRows>, keys: KeyMode) -> Self {
        Self { masks: Masks::new(gain.0.layout, keys), gain }
    }

    pub fn prepare(&mut self, seed: SessionSeed, step: u64) -> PreparedAnswer {
        let shifts = self.masks.draw(seed, step);
        PreparedAnswer { shifts, sums: self.masks.sums(&self.gain.0) }
    }

    /// `bodies` has one word for each signal.
    pub fn answer(&self, prepared: &PreparedAnswer, bodies: &[Residue]) -> ShortReply {
        let q = self.gain.0.layout.scheme.q();
        let under_first_key: Vec<_> =
            bodies.iter().zip(&prepared.shifts).map(|(body, shift)| q.reduce(body.wrapping_add(*shift))).collect();
        let mut sums = prepared.sums.clone();
        self.gain.0.add_bodies(&under_first_key, &mut sums);
        ShortReply { sums: sums.of_results().to_vec(), tag: sums.of_check().value() }
    }
}
