use super::*;
use crate::lwe::KeyMode;
use crate::sim::MemoryBudget;

fn shown(window: &Window) -> String {
    let mut bytes = Vec::new();
    crate::export::write_trace(&window.step_view(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_stepper_equals_trace_forward_backward_and_by_a_jump() {
    for mode in KeyMode::ALL {
        let mut window = Window::new();
        window.edit(move |project| project.encryption.keys = mode);
        let mut traced = Vec::new();
        let study = window.project().evaluate().unwrap();
        crate::cli::simulate::trace(&study, "Certified", 3, MemoryBudget::default(), &mut traced).unwrap();
        let traced = String::from_utf8(traced).unwrap();
        window.command(Command::Go(Page::Stepper));
        window.keys(&[Key::ArrowRight; 24]);
        assert!(shown(&window) == traced, "forward, {mode:?}");
        window.enter("Step k", "5");
        assert!(shown(&window) != traced);
        for _ in 0..2 {
            window.click("Previous step");
        }
        assert!(shown(&window) == traced, "backward, {mode:?}");
        window.enter("Step k", "1999");
        window.enter("Step k", "3");
        assert!(shown(&window) == traced, "by a jump, {mode:?}");
    }
}

#[test]
fn the_stepper_keeps_to_the_memory_budget() {
    let mut window = Window::new();
    // Three states at n = 80 and d = 40 hold 3·81²·40 words of 8 bytes, and as much again in masks: 12.6 MB.
    window.edit(|project| {
        project.encryption.n = 80;
        project.simulation.steps = 5;
    });
    window.click("Simulation");
    window.enter("Memory (GiB)", "0.02");
    window.click("Step through");
    assert!(
        window.shows("To step through, this needs") && window.studio().views.stepper.computed.latest().value.is_none()
    );
}

#[test]
fn the_toy_key_falls_to_each_attack() {
    let mut window = Window::new();
    window.command(Command::Go(Page::Stepper));
    window.click("Attack");
    for method in ["Lattice reduction", "Leaked inputs"] {
        window.click(method);
        window.click("Break the key");
        window.expect("The key of length 7 was found");
        window.expect("The encoded gain, read exactly");
    }
}
