//! From the problem to one encrypted product.

use super::*;
use crate::control::{spectral_norm, spectral_radius, to_rows};
use crate::design::Reliability;
use crate::figure::by_hand::Pair;
use crate::lwe::Security;
use crate::testing::{assert_close, assert_matrix_close};
use crate::ui::lessons::pictures::BY_HAND;

#[test]
fn why_encrypt_a_controller() {
    take("Why encrypt a controller?", &[Nothing, Nothing, Click, Click], |place, window| {
        if place == 3 {
            assert_eq!(
                (window.design().reliability(), window.design().security),
                (Reliability::Reliable, Security::None)
            );
            assert!(["✓ Reliable", "⚠ No security", "✓ In time"].iter().all(|verdict| window.shows(verdict)));
            let original = window.results().original.clone().unwrap();
            for (encrypted, plain) in track(window, 0).signals.iter().zip(original.signals.iter()) {
                assert!(encrypted.state.iter().zip(plain.state).all(|(a, b)| (a - b).abs() < 0.02));
            }
        }
    });
}

#[test]
fn arithmetic_on_a_clock() {
    take("Arithmetic on a clock", &[Clicks(5), Clicks(4), Click, Click], |place, window| {
        window.expect(["13 + 5 ≡ 2", "6 + 4 ≡ −6", "3 + 11 ≡ 14", "14 + 14 ≡ 12"][place]);
        let clock = window.design().scheme.t();
        assert_eq!([15, 8, 10, 12 - 22].map(|hour| clock.centre(hour)), [-1, 8, -6, 6]);
        assert!((0..16).all(|message| (0..16).filter(|mask| clock.reduce(message + mask) == 14).count() == 1));
    });
}

#[test]
fn from_a_real_gain_to_whole_numbers() {
    take("From a real gain to whole numbers", &[Click, Type("0.2"), Type("32"), Type("1e12")], |place, window| {
        let design = window.design();
        let feedback = &design.feedback;
        let (quantized, bounds) = design.solved().unwrap();
        match place {
            0 => {
                assert!(spectral_radius(&window.studio().live.plant().unwrap().value.poles) > 1.0);
                assert_close(feedback.radius(), 0.989, 5e-4);
                assert_matrix_close(&feedback.gain, &[[-1.82, -1.21, 0.36]], 5e-3);
                assert_eq!(to_rows(&quantized.encoded_gain), [[-2.0, -1.0, 0.0]]);
            }
            1 => assert!(quantized.largest_entry == 0.0 && quantized.radius.unwrap() > 1.0),
            2 => {
                assert!(spectral_norm(&(&quantized.gain - &feedback.gain)) < 0.01 * spectral_norm(&feedback.gain));
                assert_eq!(
                    (design.reliability(), feedback.resolve(design.settings.certificate, crate::design::Gamma0::Auto)),
                    (Reliability::Reliable, Some(32.0))
                );
            }
            _ => assert!(!bounds.gain_fits),
        }
    });
}

#[test]
fn hiding_a_number() {
    take("Hiding a number", &[Click, Nothing, Nothing, Click], |place, window| {
        let view = window.step_view();
        let state = &view.signals[0];
        assert_eq!((&view.key[..], view.gamma1, state.encoded, state.message), (&[7][..], 3.0, 3, 48));
        assert_eq!(
            (window.design().reliability(), window.design().security),
            (Reliability::NotReliable, Security::None)
        );
        let &[b, a] = view.request[0].entries() else { panic!() };
        match place {
            0 | 1 => assert_eq!(([b, a], state.noise, b + 7 * a, (b + 7 * a) % 256), ([68, 107], 1, 817, 49)),
            2 => assert_eq!((0..256).filter(|key| (b - 1 + a * key) % 256 == 48).collect::<Vec<_>>(), [7]),
            _ => assert_eq!([b, a], [63, 144]),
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
