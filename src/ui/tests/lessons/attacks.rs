//! Attacks, and what it costs to withstand them.

use super::*;
use crate::control::norm;
use crate::control::polynomial_product;
use crate::design::Design;
use crate::figure::by_hand::{Pair, turned};
use crate::figure::plane_lattice::{Basis, Fit};
use crate::lwe::Parameters;
use crate::testing::assert_close;
use crate::ui::lessons::pictures::TRANSLATED;

#[test]
fn an_attacker_on_the_wire() {
    take("An attacker on the wire", &[Click, Click, Clicks(3), Click, Click], |place, window| {
        if place == 2 {
            let moves = &*TRANSLATED;
            assert_eq!((moves.first_key, moves.total_shift, moves.key, moves.decrypted), (7, 13, 20, 6));
            assert_eq!(moves.operand, Pair { b: (moves.request.b + 13 * moves.request.a) % 256, ..moves.request });
            assert_eq!(moves.product, Pair { b: (moves.reply.b + 13 * moves.reply.a) % 256, ..moves.reply });
            return;
        }
        window.play(50);
        let frame = window.live_frame();
        let is_defended = place == 1 || place == 4;
        assert_eq!(frame.holds_steps(), is_defended, "step {place}");
        assert_eq!(frame.showing.exhibit.has_strayed(&frame.moment), !is_defended, "step {place}");
        assert_eq!(window.project().gain_hidden(), place != 1);
    });
}

#[test]
fn attack_the_toy_key() {
    take("Attack the toy key", &[Click, Slide(22), Clicks(5), Click, Click, Click], |place, window| {
        let Some(place) = place.checked_sub(3) else { return attack_in_the_plane(place, window) };
        let attempt = window.studio().views.stepper.attack.last_attempt().unwrap();
        let scheme = window.design().scheme;
        assert_eq!(
            (scheme.n * scheme.log2_q as usize, 3 * scheme.gain_columns(), scheme.kappa * scheme.sigma),
            (280, 960, 24.0)
        );
        if place == 1 {
            assert!(attempt.result.is_err() && (8..256).contains(&attempt.attack.n));
            return;
        }
        let recovered = attempt.result.unwrap();
        assert!(
            recovered.key.read == recovered.key.truth
                && recovered.gain.read == [-58, -39, 11]
                && recovered.signals.largest_error() <= 24
        );
        assert!(place == 0 || (256..300).contains(&recovered.effort));
    });
}

fn attack_in_the_plane(place: usize, window: &Window) {
    match place {
        0 => assert!((Fit::without_clock().slope - 22.0).abs() < 0.1 && Fit::on_clock().slope.abs() < 2.0),
        // 22 × 47 = 10 × 101 + 24 and 22 × 35 = 7 × 101 + 63, and the cross is at (26, 62).
        1 => window.expect("The key 22. Gap to the cross: (2, −1)"),
        _ => {
            let bases = Basis::reduction();
            assert_eq!((bases[0].guess(), bases[5]), ([43, 75], Basis([[10, 1], [-1, 10]])));
            window.expect("Rounding picks the key 22. Gap to the cross: (2, −1)");
        }
    }
}

fn bits(design: &Design) -> f64 {
    design.security.claimed_bits().unwrap().floor()
}

#[test]
fn how_long_the_key_must_be() {
    let title = "How long must the key be?";
    let before = LESSONS[lesson_index(title)].project().evaluate().unwrap().design;
    assert_eq!(before.gain_bytes(), 6144);
    take(title, &[Click, Click, Nothing], |place, window| {
        let design = window.design();
        let megabytes = (design.gain_bytes() as f64 / 1e6).round();
        match place {
            0 => assert!((bits(&design), megabytes) == (90.0, 104.0) && design.margin_bits().unwrap() > 5.0),
            1 => {
                assert_eq!((bits(&design), megabytes), (128.0, 39.0));
                assert_close(design.margin_bits().unwrap(), 4.6, 0.05);
            }
            _ => {
                let rounded = window.results().quantized.clone().unwrap();
                for (a, b) in track(window, 0).signals.iter().zip(rounded.signals.iter()) {
                    let gap: Vec<_> = a.state.iter().zip(b.state).map(|(a, b)| a - b).collect();
                    assert!(norm(&gap) < 0.01 * norm(b.state));
                }
            }
        }
    });
}

#[test]
fn why_the_ring_is_small() {
    take("Must it take 39 MB?", &[Click, Clicks(3), Click, Click], |place, window| {
        let design = window.design();
        match place {
            0 => {
                let before = Parameters { n: 1040, ..*design.scheme }.setup().unwrap().gain_bytes(design.shape());
                assert_eq!((before / 1_000_000, design.scheme.n), (39, 2080));
                assert_close(design.gain_bytes() as f64 / before as f64, 4.0, 0.01);
            }
            // X·(31 + 8X + 57X² + 20X³) = 31X + 8X² + 57X³ + 20X⁴, and X⁴ = −1.
            1 => assert_eq!(turned([31, 8, 57, 20]), [-20, 31, 8, 57]),
            // (−2, −1, 1)·(3, 1, 2) = −5.
            2 => assert_eq!(polynomial_product(&[3, 1, 2], &[1, -1, -2]), [3, -2, -5, -4, -4]),
            _ => assert!((design.scheme.n, design.gain_bytes()) == (2048, 98_304) && bits(&design) >= 128.0),
        }
    });
}
