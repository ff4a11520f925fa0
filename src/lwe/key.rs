//! The secret key, and the algorithms that need it.

use super::modulus::dot;
use super::{Ciphertext, NoiseSampler, Plaintext, Residue, Scheme};
use rand::{Rng, RngExt};
use zeroize::Zeroizing;

/// sk. It is wiped on drop, and can be neither printed nor serialised.
#[derive(Clone)]
pub struct SecretKey {
    scheme: Scheme,
    entries: Zeroizing<Vec<Residue>>,
}

impl SecretKey {
    /// The paper's Gen.
    pub fn generate(scheme: &Scheme, generator: &mut impl Rng) -> Self {
        let mut entries = Zeroizing::new(vec![0; scheme.n]);
        fill_uniform(scheme, &mut entries, generator);
        Self { scheme: *scheme, entries }
    }

    /// The key itself, for the stepper and for test vectors.
    pub fn reveal(&self) -> &[Residue] {
        &self.entries
    }

    /// T_K: sk ← sk + shift.
    pub fn shift(&mut self, shift: &[Residue]) {
        let q = self.scheme.q();
        self.entries.iter_mut().zip(shift).for_each(|(entry, shift)| *entry = q.reduce(entry.wrapping_add(*shift)));
    }

    /// Enc_v, into `ciphertext`. Returns the noise that it drew, which only a simulator may look at.
    pub fn encrypt(
        &self,
        message: Plaintext,
        sampler: &NoiseSampler,
        generator: &mut impl Rng,
        ciphertext: &mut Ciphertext,
    ) -> i64 {
        fill_uniform(&self.scheme, &mut ciphertext.0[1..], generator);
        let noise = sampler.sample(generator);
        let hidden = ((message as u64) << self.scheme.scale_bits()).wrapping_add_signed(noise);
        ciphertext.0[0] = self.scheme.q().reduce(hidden.wrapping_add(self.pad(ciphertext)));
        noise
    }

    /// −skᵀa: the part of b that hides the rest.
    pub fn pad(&self, ciphertext: &Ciphertext) -> Residue {
        self.scheme.q().reduce(dot(&self.entries, ciphertext.mask()).wrapping_neg())
    }

    /// τᵀc in (−q/2, q/2]: the scaled message plus its noise.
    pub fn phase(&self, ciphertext: &Ciphertext) -> Plaintext {
        self.scheme.q().centre(ciphertext.body().wrapping_sub(self.pad(ciphertext)))
    }

    /// Dec: ⌈(t/q)·τᵀc⌋ in (−t/2, t/2].
    pub fn decrypt(&self, ciphertext: &Ciphertext) -> Plaintext {
        let (phase, bits) = (self.phase(ciphertext), self.scheme.scale_bits());
        self.scheme.t().centre(phase.signum() * ((phase.abs() + ((1 << bits) >> 1)) >> bits))
    }
}

pub(super) fn fill_uniform(scheme: &Scheme, values: &mut [Residue], generator: &mut impl Rng) {
    generator.fill(values);
    let q = scheme.q();
    values.iter_mut().for_each(|value| *value = q.reduce(*value));
}
