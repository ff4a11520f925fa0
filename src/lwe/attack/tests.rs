use super::*;
use crate::lwe::{EncryptedGain, GainSeed, Parameters, SecretKey};
use crate::testing::rng;

const GAIN: [Plaintext; 3] = [-2, 12_345, 0];

fn encrypted(parameters: Parameters, seed: u64) -> (SecretKey, GainCiphertext) {
    let scheme = parameters.setup().unwrap();
    let key = SecretKey::generate(&scheme, &mut rng(seed));
    let gain = EncryptedGain::encrypt(&scheme, &key, &[GAIN.to_vec()], &GainSeed::derive(seed), false);
    (key, gain.ciphertext)
}

#[test]
fn reduction_finds_the_short_basis_of_a_skewed_lattice() {
    // The determinant is one, so this is the lattice of all whole points.
    let mut basis = vec![vec![1_000_001, 1_000_000], vec![1_000_000, 999_999]];
    lattice::reduce(&mut basis, &|| false).unwrap();
    assert!(basis.iter().all(|vector| vector[0].abs() + vector[1].abs() == 1), "{basis:?}");
}

#[test]
fn a_small_key_and_the_gain_come_out_of_the_gains_ciphertext() {
    let paper = Parameters::PAPER;
    let sets = [
        paper,
        Parameters { n: 1, ..paper },
        Parameters { n: 24, ..paper },
        Parameters { log2_t: 30, log2_q: 64, log2_base: 16, ..paper },
        Parameters { log2_t: 24, log2_q: 24, log2_base: 4, ..paper },
    ];
    for (parameters, seed) in sets.into_iter().flat_map(|set| (0..4).map(move |seed| (set, seed))) {
        let (key, gain) = encrypted(parameters, seed);
        let recovered = recover_key(&gain, &|| false).unwrap_or_else(|failure| panic!("{parameters:?}: {failure:?}"));
        assert_eq!(recovered.key, key.reveal());
        assert_eq!(read_gain(&gain, &recovered.key), [GAIN]);
    }
}

#[test]
fn the_attack_fails_where_the_noise_is_too_large_for_it_and_stops_when_told() {
    let (_, noisy) = encrypted(Parameters { n: 64, log2_t: 8, log2_q: 12, sigma: 30.0, ..Parameters::PAPER }, 1);
    assert_eq!(recover_key(&noisy, &|| false).err(), Some(Failure::NoShortVector));
    let (_, one_digit) = encrypted(Parameters { log2_t: 30, log2_q: 30, log2_base: 30, ..Parameters::PAPER }, 1);
    assert_eq!(recover_key(&one_digit, &|| false).err(), Some(Failure::TooFewSamples));
    assert_eq!(recover_key(&encrypted(Parameters::PAPER, 1).1, &|| true).err(), Some(Failure::Stopped));
}
