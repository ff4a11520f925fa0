//! The scales, the window and the digits, and a loop with memory.

use super::*;
use crate::design::{Certificate, Reliability};

use crate::testing::assert_close;

#[test]
fn how_large_gamma1_should_be() {
    take("How far to scale the state", &[Slide(2), Slide(-10), Click, Nothing], |place, window| {
        let [growing, fixed] = [0, 1].map(|run| track(window, run));
        match place {
            0 => window.expect("The actuator reads 26"),
            1 => window.expect("500 − 50 + 50 = 500"),
            2 => {
                let last = fixed.tally.final_norm;
                assert!(growing.tally.final_norm < 1e-7 && (2e-5..5e-4).contains(&last), "{last}");
                assert!(28_780.0 * last < fixed.setup.bounds.h1.unwrap());
            }
            _ => assert_eq!(growing.tally.first_outside, None),
        }
    });
}

#[test]
fn the_two_edges_of_the_window() {
    take("The two edges of the window", &[Slide(-16), Slide(-40), SlideAndPush(30)], |place, window| {
        if place == 0 {
            window.play(50);
            let frame = window.live_frame();
            assert!(frame.showing.ending.is_none() && !frame.showing.exhibit.has_strayed(&frame.moment));
        }
        assert_eq!(window.live_frame().showing.film.last_overflow.is_some(), place == 2);
        assert!(place != 1 || window.shows("The pendulum has fallen"));
    });
}

#[test]
fn how_large_a_digit_should_be() {
    let title = "How large should a digit be?";
    let before = LESSONS[lesson_index(title)].project().evaluate().unwrap().design;
    assert_eq!(
        (before.scheme.digits(), before.gain_bytes(), before.bounds.unwrap().error_bound),
        (40, 61_440, 50_256.0)
    );
    take(title, &[Click, Click, Click], |place, window| {
        let design = window.design();
        let error = design.bounds.unwrap().error_bound;
        match place {
            0 => assert_eq!((design.scheme.digits(), design.gain_bytes()), (5, 61_440 / 8)),
            1 => {
                let lost = before.margin_bits().unwrap() - design.margin_bits().unwrap();
                assert_eq!(((error / 50_256.0).round(), lost.round()), (15.0, 4.0));
            }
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
    take("Following a set point", &[Nothing, Click, Nothing], |place, window| {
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
            1 => {
                assert_eq!((run.setup.signals(), run.setup.results()), (4, 3));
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
