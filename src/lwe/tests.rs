use super::*;
use crate::testing::{assert_close, rng, seeded};
use fearless_simd::Level;
use proptest::prelude::*;

fn scheme(n: usize, log2_t: u32, log2_q: u32, log2_base: u32) -> Scheme {
    Parameters { n, log2_t, log2_q, log2_base, ..Parameters::PAPER }.setup().unwrap()
}

/// Each width of vector that this processor runs.
pub(super) fn vector_levels() -> Vec<Level> {
    let mut levels = vec![Level::baseline(), Level::new()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(Level::new().as_avx2().map(Level::Avx2));
    levels
}

pub(super) struct Draws(pub Sampler, pub rand_chacha::ChaCha20Rng);

impl Randomness for Draws {
    fn mask(&mut self, mask: &mut [Residue]) {
        self.0.mask(mask, &mut self.1);
    }

    fn noise(&mut self, noise: &mut [i64]) {
        self.0.noise(noise, &mut self.1);
    }
}

fn square(size: usize) -> Shape {
    Shape { signals: size, results: size }
}

fn encrypt(scheme: &Scheme, key: &SecretKey, messages: &[Plaintext], seed: u64) -> Vec<Ciphertext> {
    let shape = square(messages.len());
    let mut ciphertexts = scheme.blank_signals(shape);
    Cipher::new(scheme, shape).encrypt(key, messages, &mut Draws(Sampler::new(scheme), rng(seed)), &mut ciphertexts);
    ciphertexts
}

fn decrypt(scheme: &Scheme, key: &SecretKey, ciphertexts: &[Ciphertext]) -> Vec<Plaintext> {
    let mut decrypted = vec![0; ciphertexts.len()];
    Cipher::new(scheme, square(ciphertexts.len())).decrypt(key, ciphertexts, &mut decrypted);
    decrypted
}

/// The digits by the definition: take the balanced remainder, subtract it, divide.
fn digits_by_definition(value: u64, log2_base: u32, count: usize) -> Vec<i64> {
    let (base, mut rest) = (1i128 << log2_base, i128::from(value));
    let next = |_| {
        let digit = (rest + base / 2 - 1).rem_euclid(base) - (base / 2 - 1);
        rest = (rest - digit) / base;
        digit as i64
    };
    (0..count).map(next).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_gadget_undoes_its_inverse(log2_q in 1u32..=64, log2_base in 1u32..=32, bits: u64, extreme: bool) {
        let scheme = scheme(1, 1, log2_q, log2_base);
        let value = scheme.q().reduce(if extreme { u64::MAX - bits % 3 } else { bits });
        let digits: Vec<i64> = scheme.gadget().decompose(&[value]).collect();
        prop_assert_eq!(&digits, &digits_by_definition(value, log2_base, scheme.digits()));
        let sum = digits.iter().rev().fold(0u64, |sum, digit| (sum << log2_base).wrapping_add_signed(*digit));
        prop_assert_eq!(scheme.q().reduce(sum), value);
    }

    #[test]
    fn a_message_opens_after_any_number_of_updates(
        n in 1usize..20, log2_q in 8u32..=64, updates in 0usize..30, message: i64, seed: u64,
    ) {
        let scheme = scheme(n, log2_q - 6, log2_q, 4);
        let (message, mut key) = (scheme.t().centre(message), SecretKey::generate(&scheme, &mut rng(seed)));
        let mut ciphertext = encrypt(&scheme, &key, &[message], !seed);
        let mut schedule = KeySchedule::at(&scheme, ShiftSeed::derive(seed), 0);
        for _ in 0..updates {
            let shift = schedule.advance();
            key.shift(shift);
            Cipher::new(&scheme, square(1)).update(shift, &mut ciphertext);
        }
        prop_assert_eq!(decrypt(&scheme, &key, &ciphertext), [message]);
        let jumped = KeySchedule::at(&scheme, ShiftSeed::derive(seed), updates as u64);
        prop_assert_eq!(schedule.total(), jumped.total());
    }

    #[test]
    fn products_open_after_updates_and_match_on_every_kernel(
        n in 1usize..12, log2_q in 30u32..=64, log2_base in 1u32..=6, updates in 0usize..4, seed: u64,
    ) {
        let scheme = scheme(n, 9, log2_q, log2_base);
        let mut key = SecretKey::generate(&scheme, &mut rng(seed));
        let gain = EncryptedGain::encrypt(&scheme, &key, &[vec![3, -4], vec![0, 7]], &GainSeed::derive(seed), true);
        let (mut fast, mut plain, masks) = (gain.ciphertext.clone(), gain.ciphertext, gain.masks.unwrap());
        plain.use_plain_kernel();
        let mut schedule = KeySchedule::at(&scheme, ShiftSeed::derive(seed), 0);
        for _ in 0..updates {
            let shift = schedule.advance();
            key.shift(shift);
            fast.update(&masks, shift);
            plain.update(&masks, shift);
        }
        let states = encrypt(&scheme, &key, &[11, -5], 1);
        let (mut by_fast, mut by_plain) = (states.clone(), states.clone());
        fast.multiply(&states, &mut by_fast);
        plain.multiply(&states, &mut by_plain);
        prop_assert_eq!(&by_fast, &by_plain);
        prop_assert_eq!(decrypt(&scheme, &key, &by_fast), [53, -35]);
    }
}

#[test]
fn large_products_are_the_same_on_every_kernel_and_thread_count() {
    for (log2_q, log2_base) in [(29, 10), (45, 23), (64, 32), (64, 22)] {
        let scheme = scheme(370, 20, log2_q, log2_base);
        let product = |threads, plain| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let key = SecretKey::generate(&scheme, &mut rng(1));
                let EncryptedGain { mut ciphertext, masks, .. } =
                    EncryptedGain::encrypt(&scheme, &key, &[vec![5]], &GainSeed::derive(2), true);
                if plain {
                    ciphertext.use_plain_kernel();
                }
                ciphertext.update(&masks.unwrap(), KeySchedule::at(&scheme, ShiftSeed::derive(3), 0).advance());
                let mut inputs = scheme.blank_results(square(1));
                ciphertext.multiply(&encrypt(&scheme, &key, &[9], 4), &mut inputs);
                inputs
            })
        };
        assert_eq!(product(1, true), product(3, false));
    }
}

#[test]
fn sums_open_to_sums_and_wrap_at_the_edge() {
    let scheme = scheme(5, 8, 64, 8);
    let key = SecretKey::generate(&scheme, &mut rng(1));
    let mut sum = encrypt(&scheme, &key, &[100], 2);
    sum[0].add_plain(&scheme, 28);
    assert_eq!(decrypt(&scheme, &key, &sum), [128]);
    sum[0].add_plain(&scheme, 1);
    assert_eq!(decrypt(&scheme, &key, &sum), [-127]);
}

#[test]
fn the_sampler_has_the_moments_of_a_gaussian_and_respects_its_cut() {
    let draws = |kind, sigma, kappa| {
        let sampler = Sampler::new(&Parameters { kind, n: 8, sigma, kappa, ..Parameters::PAPER }.setup().unwrap());
        let mut noise = vec![0; 100_000];
        sampler.noise(&mut noise, &mut rng(5));
        noise.into_iter().map(|value| value as f64 / sigma).collect::<Vec<_>>()
    };
    for (kind, sigma) in
        [(SchemeKind::Lwe, 3.2), (SchemeKind::Lwe, 1e6), (SchemeKind::Ring, 3.2), (SchemeKind::Ring, 300.0)]
    {
        let values = draws(kind, sigma, 6.0);
        let moment = |power| values.iter().map(|v| v.powi(power)).sum::<f64>() / values.len() as f64;
        assert_close(moment(1), 0.0, 0.015);
        assert_close(moment(2), 1.0, 0.02);
        assert_close(moment(4), 3.0, 0.15);
    }
    for kind in SchemeKind::ALL {
        assert_eq!(draws(kind, 4.0, 1.0).iter().fold(0.0, |most: f64, v| most.max(v.abs())), 1.0);
    }
}

#[test]
fn the_estimate_matches_the_lattice_estimator() {
    let estimate = |n, log2_q, sigma, kappa| {
        Security::of(
            &Parameters { n, log2_t: log2_q, log2_q, sigma, log2_base: 8, kappa, ..Parameters::PAPER }.setup().unwrap(),
        )
    };
    for (n, log2_q, sigma, expected) in [(1440, 40, 4.0, 128.52), (1024, 27, 3.2, 137.48), (4096, 64, 3.2, 232.71)] {
        let Security::Estimated { bits, .. } = estimate(n, log2_q, sigma, 6.0) else { panic!("no estimate for {n}") };
        assert_close(bits, expected, 0.05);
    }
    assert!(
        matches!(estimate(1440, 40, 4.0, 6.0), Security::Estimated { core_svp_bits, .. } if core_svp_bits == 0.292 * 348.0)
    );
    assert_eq!([estimate(7, 40, 4.0, 6.0), estimate(200, 64, 3.2, 6.0)], [Security::None; 2]);
    for outside in [
        estimate(1440, 40, 1.5, 6.0),
        estimate(1440, 40, 4.0, 3.0),
        estimate(16384, 20, 3.2, 6.0),
        estimate(400, 11, 3.2, 6.0),
    ] {
        assert_eq!((outside.level(), outside.meets(1.0)), ("unknown", false));
    }
    let parameters = Parameters { log2_t: 29, log2_q: 29, sigma: 3.2, ..Parameters::PAPER };
    assert_eq!(smallest_secure_dimension(parameters, 128.0), Some(1040));
}
