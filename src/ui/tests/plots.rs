use super::*;
use crate::design::{Gamma0, Gamma1Rule};
use egui::vec2;

#[test]
fn dragging_the_gamma0_marker_is_one_undo_step() {
    let mut window = Window::new();
    let frame = window.control("Plot: Stability against γ₀").rect();
    window.drag(frame.lerp_inside(vec2(0.27, 0.5)), frame.lerp_inside(vec2(0.75, 0.5)));
    // The axis runs from 0.1 to 1000.
    assert!(matches!(window.project().quantizer.gamma0, Gamma0::Fixed(gamma0) if (95.0..105.0).contains(&gamma0)));
    window.command(Command::Undo);
    assert_eq!(*window.project(), Project::paper_example());
}

#[test]
fn dragging_the_certified_line_moves_its_place() {
    let mut window = Window::new();
    window.edit(|project| project.runs.truncate(1));
    window.click("‖x‖");
    // Against ‖x‖, a run in the middle of the window passes through the middle of the plot.
    let middle = window.control("Plot: The window for γ₁ against ‖x‖").rect().center();
    window.drag(middle, middle - vec2(0.0, 30.0));
    assert!(matches!(window.project().runs[0].gamma1, Gamma1Rule::Window(place) if place > 0.6));
}

#[test]
fn a_click_takes_a_point_of_the_map() {
    let mut window = Window::new();
    window.control("Plot: Design map").click();
    window.settle();
    let taken = window.project().encryption;
    assert!((2016..=2112).contains(&taken.n) && (32..=33).contains(&taken.log2_q) && taken.log2_t == taken.log2_q);
}

#[test]
fn plots_zoom_together_and_a_mark_opens_its_step() {
    let mut window = Window::new();
    window.edit(|project| project.runs = vec![crate::project::RunInput::new("Static", Gamma1Rule::Static(1e8))]);
    window.click("Simulation");
    window.pick("Steps in view", "Whole run");
    window.pick("Actions for the plot “State x₁”", "Zoom in");
    assert_eq!(window.studio().views.simulation.zoom, Some((500.0, 1500.0)));
    let leaves = window.results().runs[0].as_ref().unwrap().tally.first_outside.unwrap();
    let frame = window.control("Plot: γ₁ in its window").rect();
    for height in (0..frame.height() as usize).step_by(8) {
        if window.studio().preferences.page == Page::Simulation {
            let at = egui::pos2(
                frame.left() + frame.width() * (leaves as f32 - 500.0) / 1000.0,
                frame.top() + height as f32,
            );
            window.0.hover_at(at);
            window.settle();
            let button = |pressed| egui::Event::PointerButton {
                pos: at,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            };
            window.0.input_mut().events.extend([button(true), button(false)]);
            window.settle();
        }
    }
    assert_eq!((window.studio().preferences.page, window.studio().views.stepper.step), (Page::Stepper, leaves));
}

#[test]
fn the_stress_test_counts_no_breach() {
    let mut window = Window::new();
    window.edit(|project| project.simulation.steps = 50);
    window.click("Simulation");
    window.click("Stress test");
    window.click("Run the stress test");
    window.expect("Violations: 0 in the 10\u{202f}000 steps");
}
