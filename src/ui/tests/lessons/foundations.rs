//! From the problem to one encrypted product.

use super::*;
use crate::design::Reliability;
use crate::figure::by_hand::Pair;

use crate::testing::{assert_close, assert_matrix_close};
use crate::ui::lessons::pictures::{BY_HAND, REPEATED};

#[test]
fn why_encrypt_a_controller() {
    take("Why encrypt a controller?", &[Click, Nothing, Click, Click], |place, window| {
        if place == 3 {
            window.play(30);
            let frame = window.live_frame();
            let film = &frame.showing.film;
            assert!(film.sample_time == 0.01 && frame.showing.ending.is_none() && window.project().gain_hidden());
            assert!(window.design().security.claimed_bits().unwrap() >= 128.0);
            // The mean of 576 uniform numbers has a deviation of 0.012.
            let shares: Vec<f64> = film.requests.iter().flat_map(|request| request.shares.clone()).collect();
            assert_close(shares.iter().sum::<f64>() / shares.len() as f64, 0.5, 0.06);
        }
    });
}

#[test]
fn arithmetic_on_a_clock() {
    take("Arithmetic on a clock", &[Slide(5), Slide(4), Slide(11), Slide(14)], |place, window| {
        window.expect(["13 + 5 ≡ 2", "6 + 4 ≡ −6", "3 + 11 ≡ 14", "14 + 14 ≡ 12"][place]);
        let clock = window.design().scheme.t();
        assert_eq!([15, 8, 10, 12 - 22].map(|hour| clock.centre(hour)), [-1, 8, -6, 6]);
        assert!((0..16).all(|message| (0..16).filter(|mask| clock.reduce(message + mask) == 14).count() == 1));
    });
}

#[test]
fn from_a_real_gain_to_whole_numbers() {
    take("From a real gain to whole numbers", &[Click, Click, Slide(11)], |place, window| {
        let design = window.design();
        let gain = &design.feedback.gain;
        let (quantized, _) = design.solved().unwrap();
        assert_matrix_close(gain, &[[-1.82, -1.21, 0.36]], 5e-3);
        match place {
            0 => assert!(quantized.largest_entry == 0.0 && quantized.radius.unwrap() > 1.0),
            1 => {
                assert!((&quantized.gain - gain).amax() < 0.02);
                assert_eq!(design.reliability(), Reliability::Reliable);
                window.expect("[−58, −39, 11]");
            }
            _ => window.expect("11 ≡ −5"),
        }
    });
}

#[test]
fn hiding_a_number() {
    let inputs = [Slide(3), Slide(4), Slide(16), Clicks(3), Clicks(2), Nothing, Clicks(3)];
    take("Hiding a number", &inputs, |place, window| match place {
        0 => window.expect("3 × 8 = 24"),
        1 => {
            window.expect("gets 28, and rounds it to the message 4");
            window.slide("Place with the noise", -1);
            window.expect("gets 27, and rounds it to the message 3");
        }
        2 => window.expect("26 + 16 ≡ 42"),
        // −749 + 3 × 256 = 19.
        3 => window.expect("b = 49 + 19 = 68,   a = 107"),
        4 => window.expect("49/16 rounds to 3"),
        5 => assert_eq!((0..256).filter(|key| (67 + 107 * key) % 256 == 48).collect::<Vec<_>>(), [7]),
        _ => {
            assert!(REPEATED.iter().all(|product| product.message == 3 && product.key == 7));
            assert!(REPEATED[1..].iter().all(|product| product.request != REPEATED[0].request));
        }
    });
}

#[test]
fn one_product_by_hand() {
    let product = &*BY_HAND;
    let opened = |Pair { b, a }| (b + 7 * a) % 256;
    take("One product, by hand", &[Nothing, Nothing, Click, Clicks(7), Click], |place, window| match place {
        0 => {
            assert_eq!((product.request, product.message, product.gain), (Pair { b: 68, a: 107 }, 3, 2));
            assert_eq!((opened(Pair { b: 136, a: 214 }) + 8) / 16, 6);
        }
        1 => assert_eq!((product.request.b + product.request.a, product.stretch / 2), (175, 8)),
        2 => assert_eq!(product.taken().map(|column| column.place_value).collect::<Vec<_>>(), [64, 4, 64, 32, 8, 2, 1]),
        3 => {
            for (index, column) in product.columns.iter().enumerate() {
                let holds = column.place_value * if index < 8 { 2 } else { 14 };
                assert!((opened(column.pair) + 2).wrapping_sub(holds) % 256 <= 4, "{column:?}");
            }
            assert_eq!((product.columns.len(), product.partial_sum(7)), (16, product.reply));
            window.expect("The sum so far is (50, 80)");
        }
        _ => {
            let noise: i128 = product.taken().map(|column| column.noise).sum();
            assert_eq!((opened(product.reply), product.decrypted, 2 * 49 + noise), (98, 6, 98));
            assert_eq!(track(window, 0).signals.get(0).unwrap().input, [2.0]);
        }
    });
}
