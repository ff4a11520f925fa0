use super::halves::split_ciphertexts;
use super::*;
use crate::lwe::tests::vector_levels;
use crate::lwe::*;
use crate::testing::{rng, seeded};
use proptest::prelude::*;
use rand::RngExt;
use std::sync::Arc;

const P: i128 = i128::MAX;

fn seed(session: u8) -> SessionSeed {
    SessionSeed::new(ShiftSeed::derive(1), SessionId([session; 16]))
}

/// Both sides, and the full ciphertext of each row that they were split from.
struct Sides {
    key: SecretKey,
    ciphertexts: Vec<GainCiphertext>,
    plant: ShortCipher,
    server: ShortProduct,
}

impl Sides {
    fn new(scheme: &Scheme, gain: &[Vec<Plaintext>], keys: KeyMode) -> Self {
        let mut generator = rng(1);
        let key = SecretKey::generate(scheme, &mut generator);
        let encrypt = |row: &[Vec<Plaintext>]| {
            EncryptedGain::encrypt(scheme, &key, row, &GainSeed::generate(&mut generator), false).ciphertext
        };
        let ciphertexts: Vec<_> = gain.chunks(1).map(encrypt).collect();
        let layout = ShortLayout { scheme: *scheme, shape: Shape::of(gain) };
        let (rows, hint) = split_ciphertexts(layout, &key, ciphertexts.iter().cloned(), &mut generator);
        let plant = ShortCipher::new(key.clone(), Arc::new(hint), keys);
        Self { key, ciphertexts, plant, server: ShortProduct::new(Arc::new(rows), keys) }
    }

    fn exchange(&mut self, session: u8, step: u64, signals: &[Plaintext]) -> (Vec<Residue>, SentRequest, ShortReply) {
        let prepared = self.plant.prepare(seed(session), step, &mut rng(step));
        let (bodies, sent) = self.plant.encrypt(prepared, signals);
        let answer = self.server.prepare(seed(session), step);
        let reply = self.server.answer(&answer, &bodies);
        (bodies, sent, reply)
    }

    /// What the full product gives for the latest request, whose bodies were these under the first key.
    fn full_product(&mut self, scheme: &Scheme, bodies: &[Residue]) -> Vec<Plaintext> {
        let shape = Shape { signals: bodies.len(), results: 1 };
        let mut request = scheme.blank_signals(shape);
        let bodies = bodies.chunks(bodies.len() / request.len());
        for ((ciphertext, bodies), mask) in request.iter_mut().zip(bodies).zip(self.plant.masks.words.chunks(scheme.n))
        {
            ciphertext.parts_mut().0[..bodies.len()].copy_from_slice(bodies);
            ciphertext.parts_mut().1.copy_from_slice(mask);
        }
        let decrypt = |row: &mut GainCiphertext| {
            let mut reply = scheme.blank_results(shape);
            row.multiply(&request, &mut reply);
            let mut result = [0];
            Cipher::new(scheme, shape).decrypt(&self.key, &reply, &mut result);
            result[0]
        };
        self.ciphertexts.iter_mut().map(decrypt).collect()
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    /// With t = q nothing is rounded away, so the noise must agree too.
    #[test]
    fn it_decrypts_to_the_same_integers_as_the_full_product(
        is_ring: bool, log2_n in 1..8u32, log2_q in 2..=64u32, log2_base in 1..=32u32, signals in 1..70usize, draws: u64,
    ) {
        let (kind, n) = if is_ring { (SchemeKind::Ring, 1 << log2_n) } else { (SchemeKind::Lwe, 2 * log2_n as usize + 1) };
        let scheme = Parameters { kind, n, log2_t: log2_q, log2_q, log2_base, ..Parameters::PAPER }.setup().unwrap();
        let mut generator = rng(draws);
        let mut row = || (0..signals.min(n)).map(|_| scheme.t().centre(generator.random::<u64>())).collect::<Vec<_>>();
        let gain = [row(), row(), row()];
        let signals = row();
        let mut fixed = Sides::new(&scheme, &gain, KeyMode::Static);
        let (bodies, ..) = fixed.exchange(1, 5, &signals);
        let expected = fixed.full_product(&scheme, &bodies);
        for keys in [KeyMode::Static, KeyMode::Translate] {
            for level in vector_levels() {
                let mut sides = Sides::new(&scheme, &gain, keys);
                sides.plant.masks.level = level;
                sides.server.masks.level = level;
                let (sent_bodies, sent, reply) = sides.exchange(1, 5, &signals);
                prop_assert_eq!(sides.plant.decrypt(&sent, &reply), Some(expected.clone()));
                prop_assert!(log2_q < 32 || (sent_bodies == bodies) == (keys == KeyMode::Static), "the key is shifted");
            }
        }
    }
}

/// The words are those of docs/link.md, from another implementation of ChaCha20.
#[test]
fn a_session_draws_the_documented_masks() {
    let seed = SessionSeed::new(ShiftSeed::from_bytes([1; 32]), SessionId(std::array::from_fn(|place| place as u8)));
    let scheme = Parameters { n: 2, log2_q: 64, ..Parameters::PAPER }.setup().unwrap();
    let mut masks = masks::Masks::new(ShortLayout { scheme, shape: Shape { signals: 1, results: 1 } }, KeyMode::Static);
    masks.draw(seed, 3);
    assert_eq!(masks.words[..2], [0x1109_d358_aace_7445, 0xdf1a_4971_b966_1f7b]);
}

#[test]
fn the_largest_words_and_digits_do_not_overflow_a_sum() {
    for log2_base in [1, 19, 29, 32] {
        let scheme = Parameters { n: 1001, log2_q: 64, log2_base, ..Parameters::PAPER }.setup().unwrap();
        let layout = ShortLayout { scheme, shape: Shape { signals: 1, results: 1 } };
        let minus_one = vec![FieldElement::from(-1); layout.digits()];
        let rows = DigitRows::new(layout, std::iter::repeat_n(u64::MAX, layout.digits()), &minus_one);
        // Each whole digit of this word is ν/2, the largest that there is.
        let word = (0..64 / log2_base).fold(0, |word, place| word | 1 << (log2_base * (place + 1) - 1));
        let digit_sum = 1002 * i128::from(64 / log2_base) * (1 << (log2_base - 1));
        for level in vector_levels() {
            let mut sums = rows.sum_masks(level, &[vec![word; 1001], vec![0; 7]].concat(), &mut [0; 1008]);
            rows.add_bodies(&[word], &mut sums);
            assert_eq!(sums.of_results(), [i128::from(u64::MAX) * digit_sum]);
            assert_eq!(sums.of_check().value(), (P - digit_sum) as u128);
        }
    }
}

#[test]
fn every_wrong_reply_is_refused() {
    for (kind, n) in [(SchemeKind::Lwe, 7), (SchemeKind::Ring, 64)] {
        let scheme = Parameters { kind, n, log2_t: 12, log2_q: 50, log2_base: 8, ..Parameters::PAPER }.setup().unwrap();
        let mut sides = Sides::new(&scheme, &[vec![3, -4, 1], vec![0, 7, 2]], KeyMode::Translate);
        let signals = [11, -5, 2];
        let (_, sent, reply) = sides.exchange(1, 9, &signals);
        assert_eq!(sides.plant.decrypt(&sent, &reply), Some(vec![55, -31]));

        let mut wrong = vec![
            sides.exchange(1, 8, &signals).2,
            sides.exchange(2, 9, &signals).2,
            sides.exchange(1, 9, &[11, -5, 3]).2,
            ShortReply { sums: vec![0, 0], tag: 0 },
            ShortReply { sums: vec![reply.sums[1], reply.sums[0]], ..reply },
            ShortReply { tag: reply.tag + P as u128, ..reply.clone() },
            ShortReply { sums: reply.sums.iter().map(|sum| 2 * sum).collect(), tag: 2 * reply.tag % P as u128 },
        ];
        wrong.extend((0..128).map(|bit| ShortReply { tag: reply.tag ^ 1 << bit, ..reply.clone() }));
        // The powers of two include q/2 and q. Subtracting p leaves the tag's equation true.
        for change in (0..128).map(|bit| 1 << bit).chain([3 << 49, P, -P]) {
            for result in 0..2 {
                let mut changed = reply.clone();
                changed.sums[result] = changed.sums[result].wrapping_add(change);
                wrong.push(changed);
            }
        }
        for reply in wrong {
            assert_eq!(sides.plant.decrypt(&sent, &reply), None, "{reply:?}");
        }
    }
}

#[test]
fn products_modulo_the_prime_are_those_of_doubling_and_adding() {
    let modulus = P as u128;
    let slowly =
        |a: u128, b: u128| (0..127).rev().fold(0, |sum, bit| (2 * sum % modulus + (b >> bit & 1) * a) % modulus);
    let mut generator = rng(2);
    let mut values = vec![0, 1, u64::MAX.into(), 1 << 63, 1 << 64, 1 << 126, modulus - 1];
    values.extend((0..20).map(|_| generator.random::<u128>() % modulus));
    for a in &values {
        for b in &values {
            let product = FieldElement::new(*a).unwrap() * FieldElement::new(*b).unwrap();
            assert_eq!(product.value(), slowly(*a, *b));
        }
    }
    assert_eq!([-P, i128::MIN].map(|value| FieldElement::from(value).value()), [0, modulus - 1]);
}
