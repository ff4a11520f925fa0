//! Two textbook attacks on the paper's scheme, to show why n must be large and why no decryption may reach the server.
//! Each works from what the server holds, and from nothing else.
//!
//! Both gather samples (b, a) whose phase b + skᵀa is known, exactly or up to a small noise. Exact samples give the key
//! by elimination. For noisy ones, lattice reduction first finds the noise.

mod elimination;
mod lattice;

#[cfg(test)]
mod tests;

use super::primitives::modulus::dot;
use super::{Ciphertext, GainCiphertext, Plaintext, Residue, Scheme};
use elimination::Eliminated;

/// The lattice is built modulo at most this power of two, which keeps its entries exact in a float. The noise is the
/// same modulo any divisor of q.
const MOST_LATTICE_BITS: u32 = 46;
/// Reduction misses the shortest vector by about this many bits for each dimension.
const BITS_LOST_PER_DIMENSION: f64 = 0.03;
/// A random square matrix is singular modulo 2 more often than not. With this many more rows, it almost never is.
pub const SPARE_SAMPLES: usize = 24;

/// Asked now and then during an attack, which ends as soon as it says yes.
pub type Stop<'a> = &'a dyn Fn() -> bool;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    Stopped,
    /// The samples do not determine the key.
    TooFewSamples,
    /// Reduction ended, or would end, without finding the noise.
    NoShortVector,
}

/// b + skᵀa is zero, or small.
#[derive(Clone)]
pub struct Sample {
    body: Residue,
    mask: Vec<Residue>,
}

impl Sample {
    /// From a result whose decryption has leaked, where t = q. `shift` is the key's total shift at that step.
    pub fn leaked(scheme: &Scheme, result: &Ciphertext, shift: &[Residue], decrypted: Plaintext) -> Self {
        let body = result.body()[0].wrapping_add(dot(shift, result.mask())).wrapping_sub(decrypted as u64);
        Self { body: scheme.q().reduce(body), mask: result.mask().to_vec() }
    }

    fn phase(&self, scheme: &Scheme, key: &[Residue]) -> Plaintext {
        scheme.q().centre(self.body.wrapping_add(dot(key, &self.mask)))
    }
}

/// The key for which every sample's phase is zero.
pub fn solve_exactly(scheme: &Scheme, samples: &[Sample], stop: Stop) -> Result<Vec<Residue>, Failure> {
    let key = Eliminated::new(scheme, samples, stop)?.key(scheme, &vec![0; scheme.n]);
    if samples.iter().all(|sample| sample.phase(scheme, &key) == 0) { Ok(key) } else { Err(Failure::TooFewSamples) }
}

pub struct Recovered {
    pub key: Vec<Residue>,
    /// Of the lattice that gave it.
    pub dimension: usize,
}

/// The key that a gain is encrypted under.
pub fn recover_key(gain: &GainCiphertext, stop: Stop) -> Result<Recovered, Failure> {
    let scheme = gain.scheme();
    let samples: Vec<Sample> = noisy_samples(gain).take(4 * scheme.n + SPARE_SAMPLES).collect();
    let eliminated = Eliminated::new(scheme, &samples, stop)?;
    let bits = scheme.log2_q.min(MOST_LATTICE_BITS);
    let noise = scheme.sigma * scheme.base().hypot(1.0);
    let largest_noise = scheme.noise_limit() * (scheme.base() + 1.0);
    let fits =
        |key: &Vec<Residue>| samples.iter().all(|sample| sample.phase(scheme, key).abs() as f64 <= largest_noise);

    // The noise stands out once the lattice's other vectors are a few bits longer, beyond what reduction loses.
    let gap = |extra: usize| {
        let dimension = (scheme.n + extra + 1) as f64;
        f64::from(bits) * extra as f64 / dimension - noise.log2() - BITS_LOST_PER_DIMENSION * dimension
    };
    let available = eliminated.relations.len();
    for wanted_gap in [2.0, 4.0] {
        let Some(extra) = (1..=available).find(|extra| gap(*extra) >= wanted_gap) else { break };
        let weight = noise.ceil() as i64;
        let mut basis = embedding(&eliminated, extra, bits, weight);
        lattice::reduce(&mut basis, stop)?;
        let candidates = basis.iter().filter(|vector| vector[scheme.n + extra].abs() == weight);
        let mut keys = candidates.map(|vector| {
            let sign = vector[scheme.n + extra].signum();
            eliminated
                .key(scheme, &vector[extra..extra + scheme.n].iter().map(|entry| sign * entry).collect::<Vec<_>>())
        });
        if let Some(key) = keys.find(fits) {
            return Ok(Recovered { key, dimension: basis.len() });
        }
    }
    Err(Failure::NoShortVector)
}

/// Each column of a gain ciphertext hides the gain times a power of ν. A column less ν times the one before it
/// therefore hides nothing but noise.
fn noisy_samples(gain: &GainCiphertext) -> impl Iterator<Item = Sample> {
    let scheme = gain.scheme();
    let shape = gain.shape();
    let digits = scheme.digits();
    let columns = (0..scheme.gain_columns()).filter(move |column| column % digits % 2 == 1);
    let entries = (0..shape.entries()).map(move |index| (index / shape.signals, index % shape.signals));
    entries.flat_map(move |entry| columns.clone().map(move |column| (entry, column))).map(move |(entry, column)| {
        let difference = |row: usize| {
            let before = gain.entry(entry, row, column - 1) << scheme.log2_base;
            scheme.q().reduce(gain.entry(entry, row, column).wrapping_sub(before))
        };
        Sample { body: difference(0), mask: (1..=scheme.n).map(difference).collect() }
    })
}

/// Kannan's embedding. Its vectors are (noise of the extra samples, noise of the first n, `weight`) for every noise that
/// the relations allow modulo 2^bits, and the true noise is by far the shortest.
fn embedding(eliminated: &Eliminated, extra: usize, bits: u32, weight: i64) -> Vec<Vec<i64>> {
    let relations = &eliminated.relations[..extra];
    let unknowns = relations[0].len();
    let centred = |value: Residue| (value << (64 - bits)).cast_signed() >> (64 - bits);
    let mut basis = vec![vec![0; extra + unknowns]; extra + unknowns];
    for (index, relation) in relations.iter().enumerate() {
        basis[index][index] = 1 << bits;
        for (unknown, coefficient) in relation.iter().enumerate() {
            basis[extra + unknown][index] = centred(*coefficient);
        }
    }
    for (index, vector) in basis.iter_mut().enumerate().skip(extra) {
        vector[index] = if index + 1 == extra + unknowns { weight } else { 1 };
    }
    basis
}

/// Ǩ, read with the key. The first columns of an entry open to Ǩ·νˡ plus noise, and each refines the one before.
pub fn read_gain(gain: &GainCiphertext, key: &[Residue]) -> Vec<Vec<Plaintext>> {
    let scheme = gain.scheme();
    let read = |entry: (usize, usize)| {
        let mut value: Plaintext = 0;
        for place in 0..scheme.digits() {
            let shift = scheme.gadget().shift(place);
            let mask = (1..=scheme.n).map(|row| gain.entry(entry, row, place)).collect();
            let body = gain.entry(entry, 0, place).wrapping_sub((value as u64) << shift);
            let rest = Sample { body, mask }.phase(scheme, key);
            value += (rest + (1 << shift >> 1)) >> shift;
            if f64::from(shift).exp2() > 2.0 * scheme.noise_limit() {
                break;
            }
        }
        scheme.t().centre(value)
    };
    let shape = gain.shape();
    (0..shape.results).map(|result| (0..shape.signals).map(|signal| read((result, signal))).collect()).collect()
}
