use super::*;
use crate::lwe::*;
use crate::testing::rng;

/// Rebuilds every part from the words that a file or a link would carry, and computes [[3, −4, 1], [0, 7, 2]]·v.
fn exchange_as_words(scheme: &Scheme, mode: KeyMode) {
    let shape = Shape { signals: 3, results: 2 };
    let mut generator = rng(1);
    let key = SecretKey::generate(scheme, &mut generator);
    let gain = [vec![3, -4, 1], vec![0, 7, 2]];
    let made =
        EncryptedGain::encrypt(scheme, &key, &gain, &GainSeed::generate(&mut generator), mode == KeyMode::Update);
    let words: Vec<_> = made.ciphertext.words().collect();
    assert!(GainCiphertext::from_words(scheme, shape, words[1..].iter().copied()).is_none());
    let gain = GainCiphertext::from_words(scheme, shape, words.into_iter()).unwrap();

    let shifts = ShiftSeed::from_bytes(ShiftSeed::derive(2).to_bytes()).for_connection([9; 32]);
    let schedule = KeySchedule::at(scheme, shifts, 1);
    let key = SecretKey::from_words(scheme, key.reveal()).unwrap();
    let mut plant_side = PlantSide::new(scheme, shape, 1.0, key, (mode != KeyMode::Static).then(|| schedule.clone()));
    let mut server = match mode {
        KeyMode::Static => Server::with_static_key(gain),
        KeyMode::Translate => Server::translating(gain, schedule),
        KeyMode::Update => {
            let words: Vec<_> = made.masks.unwrap().words(scheme).collect();
            Server::updating(gain, GainMasks::from_words(scheme, shape, words.into_iter()).unwrap(), schedule)
        }
    };

    let mut draws = FreshDraws::new(scheme, &mut generator);
    let mut seeds: Vec<MaskSeed> = Vec::new();
    for _ in 0..3 {
        let [mut sent, mut received] = [(); 2].map(|()| Request::blank(scheme, shape));
        let (seed, mut randomness) = draws.next_request();
        plant_side.encode(2.0, &[5.5, -2.5, 1.0]);
        plant_side.encrypt(&mut randomness, &mut sent);
        received.bodies_mut().zip(sent.bodies()).for_each(|(word, sent)| *word = sent);
        received.redraw_masks(&Sampler::new(scheme), seed);
        assert_eq!(received, sent);
        assert!(!seeds.contains(&seed));
        seeds.push(seed);

        let [mut answer, mut heard] = [(); 2].map(|()| Reply::blank(scheme, shape));
        server.multiply(&received, &mut answer);
        heard.words_mut().zip(answer.words()).for_each(|(word, sent)| *word = sent);
        let mut results = [0.0; 2];
        plant_side.decrypt(&heard);
        plant_side.decode(&mut results);
        assert_eq!(results, [27.5, -15.5]);
        plant_side.shift_key();
        server.follow_key();
    }
}

#[test]
fn the_parties_agree_when_all_they_share_is_words() {
    for log2_q in [31, 50] {
        let scheme = Parameters { log2_t: 9, log2_q, log2_base: 4, ..Parameters::PAPER }.setup().unwrap();
        for mode in KeyMode::ALL {
            exchange_as_words(&scheme, mode);
        }
        for (n, mode) in [(4, KeyMode::Translate), (64, KeyMode::Static), (128, KeyMode::Translate)] {
            exchange_as_words(&Parameters { kind: SchemeKind::Ring, n, ..*scheme }.setup().unwrap(), mode);
        }
    }
}

#[test]
fn each_connection_has_its_own_shifts() {
    let seed = ShiftSeed::derive(1);
    let mut late_difference = [0; 32];
    late_difference[31] = 1;
    assert_ne!(seed.for_connection([0; 32]).to_bytes(), seed.for_connection(late_difference).to_bytes());
}
