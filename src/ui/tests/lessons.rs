//! Each lesson, taken to its end through the control that it points at, with every claim checked on the way.

use super::*;
use crate::control::{norm, spectral_norm, spectral_radius, to_rows};
use crate::design::Verdict;
use crate::lwe::Security;
use crate::sim::{Event, Experiment, Outcome, StepView, Track};
use crate::testing::{assert_close, assert_matrix_close};
use crate::ui::lessons::LESSONS;

/// What the learner does with the control that a step points at.
enum Deed {
    Nothing,
    Click,
    Type(&'static str),
    Pick(&'static str),
}
use Deed::*;

/// `check` sees the window after each step's task, with that step's place.
fn take(lesson: usize, deeds: &[Deed], mut check: impl FnMut(usize, &Window)) {
    let mut window = Window::new();
    window.0.set_size(egui::vec2(1280.0, 720.0));
    window.enter("γ₀", "8");
    let own = window.project();
    window.command(Command::Lesson(lesson));
    assert_eq!(deeds.len(), LESSONS[lesson].steps.len());
    for (place, (step, deed)) in LESSONS[lesson].steps.iter().zip(deeds).enumerate() {
        assert!(!window.shows(&step.outcome), "step {place} gives its outcome away");
        if let Some(question) = &step.question {
            window.click(&question.options[question.right]);
        }
        match deed {
            Nothing => {}
            Click => window.click(&step.control),
            Type(text) => window.enter(&step.control, text),
            Pick(option) => window.pick(&step.control, option),
        }
        window.expect(&step.outcome);
        check(place, &window);
        window.click(if place + 1 < deeds.len() { "Next" } else { "Leave this lesson" });
    }
    assert!(Arc::ptr_eq(&own, &window.project()) && window.studio().document.undo_name() == Some("change γ₀"));
}

fn step(window: &Window) -> Arc<StepView> {
    window.studio().views.stepper.computed.latest().value.unwrap()
}

fn track(window: &Window, run: usize) -> Track {
    window.results().runs[run].clone().unwrap()
}

/// The experiment on screen.
fn outcome(window: &Window) -> Outcome {
    let view = &window.studio().views.stepper;
    let experiment = Experiment { step: view.step, tamper: view.tamper.unwrap(), replay_check: view.replay_check };
    let outcome = experiment.run(&track(window, 0), &|| false).unwrap().unwrap();
    window.expect(&crate::notation::unbreakable(&outcome.describe()));
    outcome
}

#[test]
fn lesson_1_rounding_the_gain() {
    take(0, &[Click, Type("0.2"), Type("32"), Type("1e12")], |place, window| {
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
                    (design.verdict(), feedback.resolve(design.settings.certificate, crate::design::Gamma0::Auto)),
                    (Verdict::Reliable, Some(32.0))
                );
            }
            _ => assert!(!bounds.gain_fits),
        }
    });
}

#[test]
fn lesson_2_hiding_a_number_in_noise() {
    take(1, &[Click, Nothing, Click, Click], |place, window| {
        let view = step(window);
        let design = window.design();
        let state = &view.signals[0];
        assert_eq!((&view.key[..], state.encoded, state.message), (&[111, 74][..], 3, 24));
        assert_eq!((design.verdict(), design.security), (Verdict::NotReliable, Security::None));
        match place {
            0 | 1 => {
                let &[b, a1, a2] = view.request[0].entries() else { panic!() };
                let sum = b + 111 * a1 + 74 * a2;
                assert_eq!(([b, a1, a2], sum, sum % 256, state.noise), ([23, 150, 249], 35_099, 27, 3));
            }
            2 => assert_eq!(view.request[0].entries(), [153, 47, 35]),
            _ => assert_eq!((view.results[0].exact, view.results[0].decrypted), (-9, -9)),
        }
    });
}

#[test]
fn lesson_3_multiplying_without_seeing() {
    take(2, &[Click, Type("8"), Click, Type("30")], |place, window| {
        let design = window.design();
        let digits = design.scheme.digits();
        let size = design.gain_bytes();
        let error = design.bounds.unwrap().error_bound;
        match place {
            0 => assert_eq!((digits, size, error), (40, 61_440, 46_224.0)),
            1 => assert_eq!((digits, size), (5, 61_440 / 8)),
            2 => assert_eq!(((error / 46_224.0).round(), (20.7 - design.margin_bits().unwrap()).round()), (16.0, 4.0)),
            _ => assert!(digits == 2 && error > 2f64.powi(39) && design.verdict() == Verdict::NotReliable),
        }
    });
}

#[test]
fn lesson_4_why_a_fixed_gamma1_stalls() {
    take(3, &[Click, Click, Click], |place, window| {
        let [certified, fixed, blind] = [0, 1, 2].map(|run| track(window, run));
        match place {
            0 => assert!(certified.tally.final_norm < 1e-7 && (2e-4..5e-3).contains(&fixed.tally.final_norm)),
            1 => {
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
fn lesson_5_the_window() {
    take(4, &[Click, Pick("γ₁ below the window"), Type("16"), Pick("γ₁ above the window")], |place, window| {
        if place == 0 {
            return assert_close(window.design().margin_bits().unwrap(), 20.7, 0.05);
        }
        let outcome = outcome(window);
        let ratio = outcome.disturbed.last().unwrap() / outcome.undisturbed.last().unwrap();
        match place {
            1 => assert_close(ratio, 1.0, 0.05),
            2 => assert!(outcome.disturbed.last().unwrap() / outcome.disturbed[0] > 1e4),
            _ => assert!(outcome.overflows > 100 && outcome.received.abs() < 1 << 39),
        }
    });
}

#[test]
fn lesson_6_changing_the_key() {
    take(
        5,
        &[Pick("Replay an old cᵤ"), Pick("Update"), Pick("Add a number to b"), Pick("Translate")],
        |place, window| {
            let replay = Experiment { step: 20, tamper: crate::sim::Tamper::Replay { age: 5 }, replay_check: true };
            let replayed = replay.run(&track(window, 0), &|| false).unwrap().unwrap();
            match place {
                0 => {
                    let earlier =
                        StepView::new(&track(window, 0).setup, 15, track(window, 0).signals.get(15).unwrap().state)
                            .unwrap();
                    assert_eq!((outcome(window).rejected, replayed.received), (0, earlier.results[0].decrypted));
                }
                1 => assert!(replayed.rejected == 1 && replayed.odds < 1e-3 && window.shows("reads the gain")),
                2 => {
                    assert_eq!((outcome(window).received - outcome(window).honest, outcome(window).rejected), (1000, 0))
                }
                _ => assert!(
                    replayed.rejected == 1
                        && window.shows("must break the first key")
                        && window.shows("is not known to hide more")
                ),
            }
        },
    );
}

#[test]
fn lesson_7_from_7_to_128_bits() {
    assert_eq!(LESSONS[6].project().evaluate().unwrap().design.scheme.gain_columns() * 3, 960);
    take(6, &[Type("1040"), Pick("Apply this instead"), Click], |place, window| {
        let design = window.design();
        let bits = design.security.claimed_bits().unwrap().floor();
        let megabytes = design.gain_bytes() / 1_000_000;
        match place {
            0 => assert_eq!((bits, megabytes / 100), (92.0, 10)),
            1 => {
                assert_eq!(
                    (bits, megabytes, design.scheme.n, design.scheme.log2_q, design.scheme.log2_base),
                    (128.0, 47, 1152, 32, 11)
                );
                assert_close(design.margin_bits().unwrap(), 7.6, 0.05);
            }
            _ => {
                let encrypted = track(window, 0);
                let rounded = window.results().quantized.clone().unwrap();
                for (a, b) in encrypted.signals.iter().zip(rounded.signals.iter()) {
                    let gap: Vec<_> = a.state.iter().zip(b.state).map(|(a, b)| a - b).collect();
                    assert!(norm(&gap) < 0.01 * norm(b.state));
                }
            }
        }
    });
}

#[test]
fn a_lesson_gives_back_the_finished_simulation() {
    let mut window = Window::new();
    let before = window.results();
    window.command(Command::Lesson(0));
    window.command(Command::LeaveLesson);
    assert!(Arc::ptr_eq(&before, &window.results()));
}
