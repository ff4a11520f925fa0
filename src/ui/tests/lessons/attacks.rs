//! Attacks, and what it costs to withstand them.

use super::*;
use crate::control::norm;
use crate::control::polynomial_product;
use crate::design::Design;
use crate::figure::by_hand::{Pair, turned};
use crate::lwe::Parameters;
use crate::sim::Tamper;
use crate::testing::assert_close;
use crate::ui::lessons::pictures::TRANSLATED;

#[test]
fn an_attacker_on_the_wire() {
    let inputs =
        [Pick("Keep replaying one cᵤ"), Pick("Update"), Pick("Add a number to b"), Clicks(3), Pick("Translate")];
    take("An attacker on the wire", &inputs, |place, window| {
        let replay =
            Experiment { step: 20, tamper: Tamper::KeepReplaying { age: 5 }, replay_check: true, server_check: false };
        let replayed = replay.run(&track(window, 0), &|| false).unwrap().unwrap();
        // Garbage passes with odds under 10⁻³ a step. More than 3 of 300 would happen under once in 1000 seeds.
        let is_refused = replayed.odds < 1e-3 && replayed.rejected + 3 >= replayed.disturbed.len();
        match place {
            0 => {
                let Outcome { rejected, disturbed, undisturbed, .. } = outcome(window);
                let growth = |norms: &[f64]| norms[norms.len() - 1] / norms[0];
                assert!(
                    (90..120).contains(&(disturbed.len() - rejected))
                        && growth(&disturbed) > 100.0
                        && growth(&undisturbed) < 0.2,
                    "{}",
                    replayed.describe()
                );
            }
            1 => assert!(is_refused && !window.project().gain_hidden() && window.shows("reads the gain")),
            2 => assert_eq!((outcome(window).received - outcome(window).honest, outcome(window).rejected), (1000, 0)),
            3 => {
                let moves = &*TRANSLATED;
                assert_eq!((moves.first_key, moves.total_shift, moves.key, moves.decrypted), (7, 13, 20, 6));
                assert_eq!(moves.operand, Pair { b: (moves.request.b + 13 * moves.request.a) % 256, ..moves.request });
                assert_eq!(moves.product, Pair { b: (moves.reply.b + 13 * moves.reply.a) % 256, ..moves.reply });
            }
            _ => assert!(is_refused && window.project().gain_hidden()),
        }
    });
}

#[test]
fn attack_the_toy_key() {
    take("Attack the toy key", &[Click, Click, Click], |place, window| {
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
                && recovered.gain.read == [-2, -1, 0]
                && recovered.signals.largest_error() <= 24
        );
        assert!(place == 0 || (256..300).contains(&recovered.effort));
    });
}

fn bits(design: &Design) -> f64 {
    design.security.claimed_bits().unwrap().floor()
}

#[test]
fn how_long_the_key_must_be() {
    let title = "How long must the key be?";
    let before = LESSONS[lesson_index(title)].project().evaluate().unwrap().design;
    assert_eq!(before.gain_bytes(), 6144);
    take(title, &[Type("1040"), Type("29"), Click], |place, window| {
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
    take("Must it take 39 MB?", &[Nothing, Clicks(3), Click, Pick("Ring")], |place, window| {
        let design = window.design();
        match place {
            0 => {
                let doubled = Parameters { n: 2080, ..*design.scheme }.setup().unwrap().gain_bytes(design.shape());
                assert_eq!((design.gain_bytes() / 1_000_000, design.scheme.n), (39, 1040));
                assert_close(doubled as f64 / design.gain_bytes() as f64, 4.0, 0.01);
            }
            // X·(31 + 8X + 57X² + 20X³) = 31X + 8X² + 57X³ + 20X⁴, and X⁴ = −1.
            1 => assert_eq!(turned([31, 8, 57, 20]), [-20, 31, 8, 57]),
            // (−2, −1, 1)·(3, 1, 2) = −5.
            2 => assert_eq!(polynomial_product(&[3, 1, 2], &[1, -1, -2]), [3, -2, -5, -4, -4]),
            _ => assert!((design.scheme.n, design.gain_bytes()) == (2048, 98_304) && bits(&design) >= 128.0),
        }
    });
}
