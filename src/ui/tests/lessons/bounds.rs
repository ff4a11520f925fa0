//! The scales, the window and the digits, and a loop with memory.

use super::*;
use crate::design::{Certificate, Reliability};
use crate::sim::Event;
use crate::testing::assert_close;

#[test]
fn how_large_gamma1_should_be() {
    take("How large should γ₁ be?", &[Click, Click, Click, Click], |place, window| {
        let [certified, fixed, blind] = [0, 1, 2].map(|run| track(window, run));
        match place {
            0 => {
                let result = &window.step_view().results[0];
                assert_eq!((certified.setup.bounds.error_bound, window.design().scheme.scale_bits()), (46_224.0, 0));
                assert!(
                    (1..=46_224).contains(&(result.decrypted - result.exact).abs())
                        && result.exact.abs() > 1000 * 46_224
                );
            }
            1 => assert!(certified.tally.final_norm < 1e-7 && (2e-4..5e-3).contains(&fixed.tally.final_norm)),
            2 => {
                assert!(
                    blind.setup.bounds.h1.unwrap() / blind.setup.law.level > 2000.0 && blind.tally.final_norm > 100.0
                );
                let drowned =
                    blind.signals.iter().filter(|s| s.result_error[0].abs() > (s.input[0] - s.result_error[0]).abs());
                assert!(drowned.count() > 1500);
            }
            _ => {
                assert_eq!(
                    [&certified, &fixed, &blind].map(|track| track.tally.first_outside),
                    [None, Some(0), Some(0)]
                );
                assert!([fixed, blind].iter().all(|track| track.signals.next_event(Event::Overflow, 0).is_none()));
            }
        }
    });
}

#[test]
fn the_two_edges_of_the_window() {
    take(
        "The two edges of the window",
        &[Click, Pick("γ₁ below the window"), Type("16"), Pick("γ₁ above the window")],
        |place, window| {
            if place == 0 {
                assert_close(window.design().margin_bits().unwrap(), 20.7, 0.05);
                window.expect("Plot: The window for γ₁‖x‖");
                return;
            }
            let outcome = outcome(window);
            let ratio = outcome.disturbed.last().unwrap() / outcome.undisturbed.last().unwrap();
            match place {
                1 => assert_close(ratio, 1.0, 0.05),
                2 => assert!(outcome.disturbed.last().unwrap() / outcome.disturbed[0] > 1e4),
                _ => assert!(outcome.overflows > outcome.disturbed.len() / 2 && outcome.received.abs() < 1 << 39),
            }
        },
    );
}

#[test]
fn how_large_a_digit_should_be() {
    let title = "How large should a digit be?";
    let before = LESSONS[lesson_index(title)].project().evaluate().unwrap().design;
    assert_eq!(
        (before.scheme.digits(), before.gain_bytes(), before.bounds.unwrap().error_bound),
        (40, 61_440, 46_224.0)
    );
    take(title, &[Type("8"), Click, Type("30")], |place, window| {
        let design = window.design();
        let error = design.bounds.unwrap().error_bound;
        match place {
            0 => assert_eq!((design.scheme.digits(), design.gain_bytes()), (5, 61_440 / 8)),
            1 => assert_eq!(((error / 46_224.0).round(), (20.7 - design.margin_bits().unwrap()).round()), (16.0, 4.0)),
            _ => assert!(
                design.scheme.digits() == 2
                    && error > 2f64.powi(39)
                    && design.reliability() == Reliability::NotReliable
            ),
        }
    });
}

#[test]
fn following_a_set_point() {
    take("Following a set point", &[Click, Type("150"), Click, Click], |place, window| {
        let run = track(window, 0);
        let at = |step: usize| run.signals.get(step).unwrap();
        let speed = |step: usize| at(step).state[0];
        match place {
            // The motor's steady gain is 0.1, so the loop's is 6: the speed is 6/7, and 5/7 with 10 V less.
            0 => {
                assert_close(speed(399), 6.0 / 7.0, 0.005);
                assert_close(speed(799), 5.0 / 7.0, 0.005);
            }
            // y, two numbers of memory and r go in; u and the memory come out.
            1 => assert_eq!((run.setup.signals(), run.setup.results()), (4, 3)),
            2 => {
                assert!((speed(399) - 1.0).abs() < 0.01 && (speed(799) - 1.0).abs() < 0.01);
                assert!((400..799).any(|step| speed(step) < 0.95));
            }
            _ => {
                assert_close(at(799).gamma1 / at(700).gamma1, 1.0, 0.02);
                assert_eq!(window.design().settings.certificate, Certificate::SmallGain);
                assert!(run.tally.distance.unwrap() <= run.setup.certified_distance().unwrap());
            }
        }
    });
}
