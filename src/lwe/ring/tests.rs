use super::gain::GainPolynomials;
use super::product::{Kernel, Multiplier};
use crate::lwe::tests::Draws;
use crate::lwe::*;
use crate::testing::{rng, seeded};
use proptest::prelude::*;
use rand::RngExt;

fn ring(n: usize, log2_t: u32, log2_q: u32, log2_base: u32) -> Scheme {
    Parameters { kind: SchemeKind::Ring, n, log2_t, log2_q, log2_base, sigma: 3.2, kappa: 6.0 }.setup().unwrap()
}

/// sum += f·g, term by term, with X^N = −1.
fn add_schoolbook(f: &[u64], g: &[u64], sum: &mut [u64]) {
    let length = sum.len();
    for (i, f) in f.iter().enumerate() {
        for (j, g) in g.iter().enumerate() {
            let term = f.wrapping_mul(*g);
            let word = &mut sum[(i + j) % length];
            *word = if i + j < length { word.wrapping_add(term) } else { word.wrapping_sub(term) };
        }
    }
}

/// The word whose every digit of this width is ν/2, the largest there is.
fn largest_digits(scheme: &Scheme, width: u32) -> u64 {
    scheme.q().reduce((0..64).step_by(width as usize).map(|shift| (1u64 << (width - 1)) << shift).sum())
}

/// Random words, or the given extreme word throughout.
fn words(scheme: &Scheme, count: usize, extreme: Option<u64>, seed: u64) -> Vec<u64> {
    let mut generator = rng(seed);
    (0..count).map(|_| extreme.unwrap_or_else(|| scheme.q().reduce(generator.random()))).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_kernel_gives_the_schoolbook_product(log2_n in 1u32..=9, log2_q in 1u32..=64, extreme: bool, seed: u64) {
        let scheme = ring(1 << log2_n, 1, log2_q, 8);
        let extreme = extreme.then(|| largest_digits(&scheme, super::limbs::full_size(&scheme).log2_base));
        let [f, g] = [seed, !seed].map(|seed| words(&scheme, scheme.n, extreme, seed));
        let mut expected = vec![0; scheme.n];
        add_schoolbook(&f, &g, &mut expected);
        scheme.q().reduce_all(&mut expected);
        for kernel in Kernel::all() {
            let mut multiplier = Multiplier::with_room(&scheme, kernel, 0);
            let mut product = vec![1; scheme.n];
            multiplier.multiply(&f, &g, &mut product);
            scheme.q().reduce_all(&mut product);
            prop_assert_eq!(&product, &expected);
        }
    }

    #[test]
    fn every_kernel_gives_the_gain_product_of_the_definition(
        log2_n in 2u32..=7, log2_q in 1u32..=64, log2_base in 1u32..=32, results in 1usize..5, extreme: bool, seed: u64,
    ) {
        let scheme = ring(1 << log2_n, 1, log2_q, log2_base);
        let shape = Shape { signals: 3, results };
        let packing = scheme.packing(shape).unwrap();
        let limb_width = super::limbs::GainLimbs::cheapest(&scheme).gain.log2_base;
        let gain = words(&scheme, scheme.gain_words(shape) as usize, extreme.then(|| largest_digits(&scheme, limb_width)), seed);
        let operand = words(&scheme, 2 * scheme.n, extreme.then(|| largest_digits(&scheme, log2_base)), !seed);
        let mut signals = scheme.blank_signals(shape).remove(0);
        let (body, mask) = signals.parts_mut();
        body.copy_from_slice(&operand[..scheme.n]);
        mask.copy_from_slice(&operand[scheme.n..]);

        let row_times_digits = |row: &[u64]| {
            let mut sum = vec![0; scheme.n];
            for (column, polynomial) in row.chunks(scheme.n).enumerate() {
                let half = &operand[column / scheme.digits() * scheme.n..][..scheme.n];
                let digits = scheme.gadget().decompose(half).skip(column % scheme.digits()).step_by(scheme.digits());
                add_schoolbook(polynomial, &digits.map(|digit| digit as u64).collect::<Vec<_>>(), &mut sum);
            }
            scheme.q().reduce_all(&mut sum);
            sum
        };
        let rows: Vec<_> = gain.chunks(scheme.gain_columns()).map(row_times_digits).collect();
        for kernel in Kernel::all() {
            let mut polynomials = GainPolynomials::on_kernel(kernel, &scheme, shape, gain.iter().copied());
            let mut replies = scheme.blank_results(shape);
            polynomials.multiply(&signals, &mut replies);
            for (block, reply) in replies.iter().enumerate() {
                let body: Vec<_> = packing.answer_places(block).map(|place| rows[2 * block][place]).collect();
                prop_assert_eq!((reply.body(), reply.mask()), (&body[..], &rows[2 * block + 1][..]));
            }
        }
    }
}

/// Where every coefficient is c, coefficient k of the square is (2k + 2 − N)·c².
#[test]
fn the_longest_polynomials_are_exact_on_their_largest_limbs() {
    for n in [1024, 2048, 4096, MAX_DIMENSION] {
        for log2_q in 14..=64 {
            let scheme = ring(n, 1, log2_q, 8);
            let word = largest_digits(&scheme, super::limbs::full_size(&scheme).log2_base);
            let mut square = vec![0; n];
            Multiplier::new(&scheme).multiply(&vec![word; n], &vec![word; n], &mut square);
            let expected = |k: usize| ((2 * k + 2).wrapping_sub(n) as u64).wrapping_mul(word.wrapping_mul(word));
            let wrong = (0..n).find(|k| scheme.q().reduce(square[*k].wrapping_sub(expected(*k))) != 0);
            assert_eq!(wrong, None, "N = {n}, q = 2^{log2_q}");
        }
    }
}

#[test]
fn every_legal_set_has_exact_limbs() {
    for log2_q in 1..=MAX_LOG2_MODULUS {
        for log2_base in 1..=MAX_LOG2_BASE {
            for n in [2, MAX_DIMENSION] {
                let limbs = super::limbs::GainLimbs::cheapest(&ring(n, 1, log2_q, log2_base)).gain;
                assert!(limbs.shift(limbs.digits) >= log2_q && limbs.shift(limbs.digits - 1) < log2_q);
            }
        }
    }
}

#[test]
fn rows_are_packed_backwards_and_split_into_blocks() {
    let packing = Packing { length: 8, shape: Shape { signals: 3, results: 3 } };
    let gain = [vec![1, 2, 3], vec![4, 5, 6], vec![7, 8, 9]];
    assert_eq!(
        [0, 1].map(|block| Vec::from_iter(packing.pack(&gain, block))),
        [[3, 2, 1, 6, 5, 4, 0, 0], [9, 8, 7, 0, 0, 0, 0, 0]]
    );
    assert_eq!([0, 1, 2].map(|result| packing.answer_place(result)), [2, 5, 2]);
    // (3 + 2X + X² + 6X³ + 5X⁴ + 4X⁵)(1 + 10X + 100X²), where the two rows give 321 and 654.
    assert_eq!(packing.plain_product(&gain, 0, &[1, 10, 100]), [3, 32, 321, 216, 165, 654, 540, 400]);
}

/// The noise of many products, each under a gain encrypted afresh.
fn measured_noise(scheme: &Scheme, gain: &[Vec<Plaintext>], trials: u64) -> Vec<f64> {
    let shape = Shape::of(gain);
    let mut cipher = Cipher::new(scheme, shape);
    let mut draws = Draws(Sampler::new(scheme), rng(3));
    let (mut signals, mut replies) = (scheme.blank_signals(shape), scheme.blank_results(shape));
    let mut noise = Vec::new();
    for trial in 0..trials {
        let key = SecretKey::generate(scheme, &mut draws.1);
        let mut encrypted = EncryptedGain::encrypt(scheme, &key, gain, &GainSeed::derive(trial), false);
        let messages: Vec<Plaintext> = (0..shape.signals).map(|_| draws.1.random_range(-1000..1000)).collect();
        cipher.encrypt(&key, &messages, &mut draws, &mut signals);
        encrypted.ciphertext.multiply(&signals, &mut replies);
        let mut decrypted = vec![0; shape.results];
        cipher.decrypt(&key, &replies, &mut decrypted);
        let exact = gain.iter().map(|row| saturating_dot(row.iter().copied(), messages.iter().copied()));
        noise.extend(decrypted.iter().zip(exact).map(|(decrypted, exact)| (decrypted - exact) as f64));
    }
    noise
}

#[test]
fn measured_noise_stays_inside_both_bounds_and_near_the_statistical_one() {
    // In the first set the digits make the noise, and in the second the gain does. Both have two blocks.
    for (log2_base, size) in [(10, 1), (2, 3000)] {
        let scheme = ring(64, 40, 40, log2_base);
        let gain: Vec<Vec<Plaintext>> = (0..6).map(|i| (0..16).map(|j| size * ((i * j) % 7 - 3)).collect()).collect();
        let growth = scheme.noise_growth(&GainSizes::new(Shape::of(&gain), |i, j| gain[i][j] as f64));
        let noise = measured_noise(&scheme, &gain, 300);
        let largest = noise.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let spread = (noise.iter().map(|value| value * value).sum::<f64>() / noise.len() as f64).sqrt();
        assert!(largest < growth.worst && largest < 5.0 * growth.deviation, "{largest}, {growth:?}");
        // Uniform digits have a third of the variance that the bound allows them.
        assert!((0.5..1.0).contains(&(spread / growth.deviation)), "{spread}, {growth:?}");
    }
}

#[test]
fn a_wrong_size_or_key_mode_is_refused_with_its_fix() {
    let with_n = |n| Parameters { n, ..*ring(8, 20, 20, 4) }.setup();
    assert!(with_n(1000).is_err_and(|error| error.message.ends_with("raise n to 1024")));
    assert!(with_n(1).is_err_and(|error| error.message.ends_with("raise n to 2")));
    let too_many = with_n(8).unwrap().check_shape(Shape { signals: 9, results: 1 });
    assert!(too_many.is_err_and(|error| error.message.ends_with("raise n to 16")));
    assert_eq!(KeyMode::ALL.map(|keys| SchemeKind::Ring.check_keys(keys).is_ok()), [true, false, true]);
}
