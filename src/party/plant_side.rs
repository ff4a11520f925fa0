//! The sensor and the actuator, which share the key and γ₁. They do no input or output themselves.

use super::messages::{Reply, Request};
use super::short::{ShortRequest, ShortSession};
use super::signal_chain::{Interface, SignalChain};
use crate::design::encoder::{decode, encode, overflows, wrap};
use crate::design::{GAMMA1_CAP, largest_decryption};
use crate::lwe::{Cipher, KeySchedule, Modulus, Plaintext, Randomness, Scheme, SecretKey, ShortReply};
use crate::notation::count;

/// Why a step is held.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Hold {
    #[error("the reply missed the deadline")]
    Late,
    #[error("the link is down: {0}")]
    LinkDown(String),
    #[error("the reply was damaged, replayed or forged on its way")]
    NotAuthentic,
    #[error("the reply failed its check, so the server did not compute it correctly")]
    WrongReply,
    #[error("the reply is not one that an honest server would give")]
    Implausible,
    #[error("the signals are too large to encode")]
    TooLarge,
    #[error("bad readings: {0}")]
    BadReadings(String),
}

/// The one way in which a simulated plant side differs from a deployed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Safeguards {
    /// A step is held if a signal would overflow, or a reply is larger than any honest one.
    On,
    /// Both go through, so that a simulation shows what they do to the plant.
    Off,
}

pub struct PlantSide {
    pub chain: SignalChain,
    safeguards: Safeguards,
    plaintext_modulus: Modulus,
    cipher: Cipher,
    first_key: SecretKey,
    key: SecretKey,
    /// `None` under a static key.
    schedule: Option<KeySchedule>,
    encoded: Vec<Plaintext>,
    decrypted: Vec<Plaintext>,
    results: Vec<f64>,
}

impl PlantSide {
    /// The key stays `first_key` until [`Self::follow`] gives it a schedule.
    pub fn new(scheme: &Scheme, interface: Interface, first_key: SecretKey, safeguards: Safeguards) -> Self {
        let shape = interface.shape();
        Self {
            chain: SignalChain::new(interface),
            safeguards,
            plaintext_modulus: scheme.t(),
            cipher: Cipher::new(scheme, shape),
            key: first_key.clone(),
            first_key,
            schedule: None,
            encoded: vec![0; shape.signals],
            decrypted: vec![0; shape.results],
            results: vec![0.0; shape.results],
        }
    }

    /// Moves to the key at this schedule's step, and shifts by this schedule from there on.
    pub fn follow(&mut self, schedule: KeySchedule) {
        self.key = self.first_key.clone();
        self.key.shift(schedule.total());
        self.schedule = Some(schedule);
    }

    /// Begins a step: encodes the measurements, the memory and the references. On an error the step is held.
    pub fn read(&mut self, readings: &[f64]) -> Result<(), Hold> {
        self.encode(readings).inspect_err(|_| self.read_nothing())
    }

    /// Holds a step that has no usable readings. A request of zeros can still go out, so that the server sees no gap.
    pub fn read_nothing(&mut self) {
        self.encoded.fill(0);
        self.hold();
    }

    pub fn encrypt(&mut self, randomness: &mut impl Randomness, request: &mut Request) {
        self.cipher.encrypt(&self.key, &self.encoded, randomness, &mut request.ciphertexts);
    }

    /// This changes no input yet, so a reply can still be dropped for being late.
    pub fn decrypt(&mut self, reply: &Reply) {
        self.cipher.decrypt(&self.key, &reply.ciphertexts, &mut self.decrypted);
    }

    pub fn encrypt_short(&self, session: &mut ShortSession) -> ShortRequest {
        session.encrypt(&self.encoded)
    }

    /// Checks the reply to the session's latest request, and decrypts it if it is right. This changes no input yet.
    pub fn decrypt_short(&mut self, session: &ShortSession, reply: &ShortReply) -> Result<(), Hold> {
        self.decrypted = session.decrypt(reply).ok_or(Hold::WrongReply)?;
        Ok(())
    }

    /// Ends a step with the decrypted reply. On an error the step is held.
    pub fn apply(&mut self) -> Result<(), Hold> {
        for index in 0..self.results.len() {
            self.results[index] = self.decode(self.decrypted[index]);
        }
        if self.safeguards == Safeguards::On {
            self.check_results().inspect_err(|_| self.hold())?;
            // At rest γ₁ is a known constant, so the results would show the cipher's raw noise: an equation in the key.
            if self.chain.gamma1() == GAMMA1_CAP && self.encoded.iter().all(|signal| *signal == 0) {
                self.results.fill(0.0);
            }
        }
        self.chain.apply(&self.results);
        Ok(())
    }

    /// Ends a step without a reply.
    pub fn hold(&mut self) {
        self.chain.hold();
    }

    /// Moves on to the next key: sk(k+1) = sk(k) + s(k).
    pub fn shift_key(&mut self) {
        if let Some(schedule) = &mut self.schedule {
            self.key.shift(schedule.advance());
        }
    }

    fn encode(&mut self, readings: &[f64]) -> Result<(), Hold> {
        let expected = self.chain.interface.readings();
        if readings.len() != expected {
            let expected = count(expected, "number");
            return Err(Hold::BadReadings(format!("{expected} expected, and {} found", readings.len())));
        }
        self.chain.read(readings);
        if self.safeguards == Safeguards::On {
            self.check_signals(readings)?;
        }
        for (encoded, signal) in self.encoded.iter_mut().zip(self.chain.signals()) {
            *encoded = wrap(self.plaintext_modulus, encode(self.chain.gamma1(), *signal));
        }
        Ok(())
    }

    fn check_signals(&self, readings: &[f64]) -> Result<(), Hold> {
        if let Some(index) = readings.iter().position(|reading| !reading.is_finite()) {
            return Err(Hold::BadReadings(format!("number {} is not finite", index + 1)));
        }
        let largest = encode(self.chain.gamma1(), self.chain.signal_peak());
        if !self.chain.signal_norm().is_finite() || overflows(self.plaintext_modulus, largest) {
            return Err(Hold::TooLarge);
        }
        Ok(())
    }

    fn check_results(&self) -> Result<(), Hold> {
        let limit = self.largest_honest_result();
        if self.decrypted.iter().any(|result| result.abs() as f64 > limit) {
            return Err(Hold::Implausible);
        }
        let units = &self.chain.interface.units.results;
        if !self.results.iter().zip(units).all(|(result, unit)| (result * unit).is_finite()) {
            return Err(Hold::TooLarge);
        }
        Ok(())
    }

    /// The size M that no honest decryption passes in this step.
    pub fn largest_honest_result(&self) -> f64 {
        let Interface { row_sum, error_bound, .. } = self.chain.interface;
        largest_decryption(row_sum, self.chain.gamma1() * self.chain.signal_peak(), error_bound)
    }

    /// Turns an integer at the scale of Ǩv̌ into a real number, in the certificate's units.
    pub fn decode(&self, integer: Plaintext) -> f64 {
        decode(self.chain.gamma1(), decode(self.chain.interface.gamma0, integer as f64))
    }

    /// The encoded signals v̌, modulo t.
    pub fn encoded(&self) -> &[Plaintext] {
        &self.encoded
    }

    /// The decrypted results w̌. They must never reach the server, which could work out the key from them.
    pub fn decrypted(&self) -> &[Plaintext] {
        &self.decrypted
    }

    /// This step's key, sk(k).
    pub fn key(&self) -> &SecretKey {
        &self.key
    }

    pub fn schedule(&self) -> Option<&KeySchedule> {
        self.schedule.as_ref()
    }
}
