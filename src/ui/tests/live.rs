//! The Live page. The lessons' tests cover γ₁ outside its window, and the attacks.

use super::*;

fn live_pendulum() -> Window {
    let mut window = Window::brief();
    window.edit(|project| *project = Project::pendulum_example());
    window.command(Command::Go(Page::Live));
    window.play(40);
    window
}

#[test]
fn the_keys_push_the_cart_and_move_its_set_point() {
    let mut window = live_pendulum();
    let position = |window: &Window| window.live_frame().moment.values[0];
    assert!((position(&window) - 0.2).abs() < 0.01);
    window.keys(&[Key::ArrowRight]);
    window.play_until(|window| (position(window) - 0.2).abs() > 0.02);
    window.keys(&[Key::ArrowDown; 4]);
    window.play(50);
    let frame = window.live_frame();
    assert!(frame.moment.references[0] < 0.15 && (position(&window) - frame.moment.references[0]).abs() < 0.01);
    assert!(!frame.showing.exhibit.has_strayed(&frame.moment));
}

#[test]
fn the_pendulum_falls_when_the_link_is_cut_and_its_shadow_stands() {
    let mut window = live_pendulum();
    window.click("Cut the link");
    window.play_until(|window| window.shows("The pendulum has fallen"));
    assert!(window.live_frame().moment.shadow[1].abs() < 0.05);
    window.click("Start again");
    window.play(20);
    assert!(window.live_frame().showing.ending.is_none());
}

#[test]
fn a_moment_is_stepped_through_with_the_input_that_was_applied() {
    let mut window = live_pendulum();
    window.click("Pause");
    window.play(2);
    let moment = window.live_frame().moment;
    window.click("Step through this moment");
    let view = window.step_view();
    let gamma0 = view.setup.quantized.gamma0;
    let input = view.results[0].unit * view.results[0].decrypted as f64 / (gamma0 * view.gamma1);
    assert_eq!(view.step, moment.step);
    crate::testing::assert_close(input, moment.inputs[0], 1e-9);
}

#[test]
fn every_example_stays_with_its_shadow() {
    let mut window = Window::brief();
    window.command(Command::Go(Page::Live));
    for example in crate::project::EXAMPLES.iter().filter(|example| example.encryption.n < 100) {
        window.edit(move |project| {
            *project = example.clone();
            project.simulation.steps = project.simulation.steps.min(200);
        });
        window.play(10);
        let frame = window.live_frame();
        assert!(frame.moment.step > 0 && frame.showing.ending.is_none(), "{}", example.name);
        assert!(!frame.showing.exhibit.has_strayed(&frame.moment), "{}", example.name);
    }
}
