use super::*;
use crate::design::{Gamma1Law, Units};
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
    let interface = Interface {
        limits: Vec::new(),
        excess: 0,
        sample_time: 1.0,
        measured: 3,
        memory: 0,
        references: 0,
        inputs: 2,
        units: Units { signals: vec![1.0; 3], results: vec![1.0; 2] },
        gamma0: 1.0,
        law: Gamma1Law { level: 0.0, bias: 2.0, ceiling: None },
        row_sum: 9.0,
        error_bound: 0.0,
    };
    let mut plant_side = PlantSide::new(scheme, interface, key, Safeguards::On);
    if mode != KeyMode::Static {
        plant_side.follow(schedule.clone());
    }
    let masks = made.masks.map(|masks| {
        let words: Vec<_> = masks.words(scheme).collect();
        GainMasks::from_words(scheme, shape, words.into_iter()).unwrap()
    });
    let mut server = Server::new(gain, masks, (mode != KeyMode::Static).then_some(schedule));

    let mut draws = FreshDraws::new(scheme, &mut generator);
    let mut seeds: Vec<MaskSeed> = Vec::new();
    for _ in 0..3 {
        let [mut sent, mut received] = [(); 2].map(|()| Request::blank(scheme, shape));
        let (seed, mut randomness) = draws.next_request();
        plant_side.read(&[5.5, -2.5, 1.0]).unwrap();
        plant_side.encrypt(&mut randomness, &mut sent);
        received.bodies_mut().zip(sent.bodies()).for_each(|(word, sent)| *word = sent);
        received.redraw_masks(&Sampler::new(scheme), seed);
        assert_eq!(received, sent);
        assert!(!seeds.contains(&seed));
        seeds.push(seed);

        let [mut answer, mut heard] = [(); 2].map(|()| Reply::blank(scheme, shape));
        server.multiply(&received, &mut answer);
        heard.words_mut().zip(answer.words()).for_each(|(word, sent)| *word = sent);
        plant_side.decrypt(&heard);
        plant_side.apply().unwrap();
        assert_eq!(plant_side.chain.inputs(), [27.5, -15.5]);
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
