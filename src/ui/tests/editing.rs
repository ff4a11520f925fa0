use super::*;
use crate::control::to_rows;
use crate::design::Reliability;
use crate::lwe::{KeyMode, SchemeKind};
use crate::project::Time;
use crate::ui::state::RunStatus;

#[test]
fn editing_b_changes_the_verdict_and_undo_brings_it_back() {
    let mut window = Window::on(Page::Plant);
    window.enter("B row 1, column 1", "0");
    assert!(!window.shows("20.7 bits") && window.studio().document.is_unsaved());
    window.type_text("0");
    window.press(Modifiers::NONE, Key::Enter);
    window.expect("cannot be stabilised");
    assert!(window.studio().live.design().is_some_and(|design| !design.fresh), "the last good result stays, as stale");
    for _ in 0..2 {
        window.press(Modifiers::COMMAND, Key::Z);
    }
    window.expect("Reliable · 20.7 bits of margin");
    assert!(!window.studio().document.is_unsaved());
}

#[test]
fn cells_take_expressions_keep_every_digit_and_move_by_keys() {
    let mut window = Window::on(Page::Plant);
    window.focus("A row 1, column 1");
    for (text, key) in [("-9.81/0.3", Key::Tab), ("0.123456789", Key::ArrowDown), ("1.234e-9", Key::Enter)] {
        window.type_text(text);
        window.press(Modifiers::NONE, key);
    }
    window.press(Modifiers::NONE, Key::ArrowLeft);
    window.type_text("2*pi");
    window.keys(&[Key::ArrowUp, Key::ArrowRight, Key::ArrowUp, Key::Escape]);
    let typed = [[-9.81 / 0.3, 0.123456789, 0.0], [0.0, 1.234e-9, 1.0], [std::f64::consts::TAU, -2.0, -1.0]];
    assert_eq!(to_rows(&window.project().plant.a), typed);
    window.enter("A row 3, column 3", "1,5");
    window.expect("was not taken");
    assert_eq!(to_rows(&window.project().plant.a), typed);
}

#[test]
fn a_block_is_pasted_at_the_cursor() {
    let mut window = Window::on(Page::Plant);
    window.focus("A row 2, column 2");
    window.paste("5\t6\n7\t8");
    assert_eq!(to_rows(&window.project().plant.a), [[0.0, 1.0, 0.0], [0.0, 5.0, 6.0], [-3.0, 7.0, 8.0]]);
}

#[test]
fn resizing_is_one_undo_step() {
    let mut window = Window::on(Page::Plant);
    window.enter("States", "5");
    assert_eq!((window.project().simulation.x0.len(), window.design().feedback.gain.shape()), (5, (1, 5)));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.project(), Project::paper_example());
}

#[test]
fn a_paste_asks_for_the_kind_of_time_and_reaches_a_verdict() {
    let mut window = Window::on(Page::Plant);
    window.paste("A = [0 1; 0 0];\nB = [0; 1];");
    window.expect("whether the plant is continuous");
    window.click("continuous");
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!((window.project().states(), window.project().plant.time), (2, Time::Continuous));
    assert_eq!(window.design().reliability(), Reliability::Reliable);
}

#[test]
fn a_transfer_function_becomes_the_plant() {
    let mut window = Window::on(Page::Plant);
    window.click("Transfer function…");
    window.click("Zeros, poles and gain");
    window.click("Use this plant");
    // (s² + 2s + 5)(s + 3) = s³ + 5s² + 11s + 15.
    assert_eq!(to_rows(&window.project().plant.a)[2], [-15.0, -11.0, -5.0]);
}

#[test]
fn changing_the_method_keeps_the_loop() {
    let mut window = Window::on(Page::Controller);
    for method in ["Place poles", "Enter a gain"] {
        window.click(method);
        crate::testing::assert_matrix_close(&window.design().feedback.gain, &[[-1.8249, -1.2118, 0.3565]], 5e-5);
    }
}

#[test]
fn a_closed_window_is_fixed_in_one_click() {
    let mut window = Window::on(Page::Encryption);
    window.enter("Ciphertext modulus q", "2^18");
    window.expect("is above q");
    window.enter("Plaintext modulus t", "18");
    window.click("Gain bounds");
    window.expect("Window for γ₁ is closed");
    window.click("Raise t and q to 2²³");
    assert_eq!(window.design().reliability(), Reliability::Reliable);
}

#[test]
fn two_clicks_reach_128_bits_within_one_percent_on_the_ring() {
    let mut window = Window::new();
    window.click("Find secure parameters…");
    window.expect("Recommended: the ring scheme");
    window.click("Apply");
    let study = window.project().evaluate().unwrap();
    assert_eq!((study.design.scheme.kind, study.reliable()), (SchemeKind::Ring, Some(true)));
    assert!(study.design.security.is_strong() && study.design.gain_bytes() < 200_000);
    assert!(study.plan.runs[0].as_ref().unwrap().certified_distance().is_some_and(|distance| distance <= 0.01));
}

#[test]
fn the_ring_refuses_a_wrong_length_and_update_keys_and_offers_the_fixes() {
    let mut window = Window::on(Page::Encryption);
    window.click("Tiny ring");
    for (typed, cause, fix, fixed) in
        [("12", "power of two", "Set n to 16", 16), ("2", "below the 3 signals", "Set n to 4", 4)]
    {
        window.enter("Key length n", typed);
        window.expect(cause);
        window.click(fix);
        assert_eq!(window.design().scheme.n, fixed);
    }
    window.edit(|project| project.encryption.keys = KeyMode::Update);
    window.expect("scheme alone");
    window.click("Use Translate keys");
    assert!(window.project().evaluate().is_ok());
}

#[test]
fn the_papers_scheme_reaches_128_bits_too_and_its_long_run_waits() {
    let mut window = Window::new();
    window.click("Find secure parameters…");
    window.click("Limit the distance");
    window.click("Prefer exact decryption");
    window.click("Apply this instead");
    window.expect("128 bits of security");
    window.expect("Reliable · 4.6 bits");
    assert!(matches!(window.studio().live.run_status(), RunStatus::Waiting(_)));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.project(), Project::paper_example());
}

#[test]
fn runs_are_added_renamed_hidden_and_removed() {
    let mut window = Window::on(Page::Simulation);
    window.click("Add a run");
    let simulated = window.results();
    window.enter("Name", "Mine");
    window.click("Show Static");
    assert!(Arc::ptr_eq(&simulated, &window.results()), "a name or a hidden run needs no new simulation");
    window.pick("Actions for Mine", "Duplicate");
    window.pick("Actions for Published", "Remove");
    let runs: Vec<_> = window.project().runs.iter().map(|run| (run.name.clone(), run.hidden)).collect();
    let expected = [("Certified", false), ("Static", true), ("Noise-blind", false), ("Mine", false), ("Mine 2", false)];
    assert_eq!(runs, expected.map(|(name, hidden)| (name.to_owned(), hidden)));
}

#[test]
fn a_pole_that_rounding_moves_just_inside_the_circle_is_not_called_stable() {
    let mut window = Window::on(Page::Plant);
    window.edit(|project| {
        project.resize(1, 1);
        project.plant.time = Time::Discrete;
        project.plant.a = crate::control::from_rows(&[[1.0 - 4.0 * f64::EPSILON]]).into();
        project.controller = crate::project::Controller::Gain(crate::control::from_rows(&[[0.0]]).into());
    });
    window.expect("Needs feedback to settle");
    window.click("Gain bounds");
    assert!(!window.shows("Quantized loop is stable") && !window.shows("Reliable ·"));
    window.edit(|project| project.plant.b = crate::control::from_rows(&[[0.0]]).into());
    window.click("Plant");
    window.expect("Not stabilisable");
}
