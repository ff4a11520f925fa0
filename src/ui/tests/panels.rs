//! Room for a large plant, and choices that keep what was typed.

use super::*;
use crate::control::to_rows;
use crate::design::{Gamma0, Gamma1Rule};
use crate::project::EXAMPLES;
use egui::vec2;

fn example(name: &str, page: Page) -> Window {
    let mut window = Window::brief();
    let mut example = EXAMPLES.iter().find(|example| example.name.contains(name)).unwrap().clone();
    example.simulation.steps = example.simulation.steps.min(if example.states() > 4 { 100 } else { 2000 });
    window.edit(move |project| *project = example);
    window.command(Command::Go(page));
    window
}

#[test]
fn a_card_is_maximised_and_restored_and_a_divider_moves() {
    let mut window = Window::brief();
    let map = |window: &Window| window.control("Plot: Design map").rect();
    let at_rest = map(&window);
    window.click("Maximise Design map");
    assert!(map(&window).area() > 3.0 * at_rest.area() && !window.shows("Stability against γ₀"));
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(map(&window), at_rest);
    let dividers = window.0.query_all_by_label("Divider").map(|divider| divider.rect().center());
    let beside_the_map = dividers.min_by_key(|centre| centre.distance(at_rest.left_center()) as u32).unwrap();
    window.drag(beside_the_map, beside_the_map - vec2(100.0, 0.0));
    assert!((map(&window).width() - at_rest.width() - 100.0).abs() < 2.0);
}

#[test]
fn a_large_matrix_is_edited_over_the_window_and_its_weights_are_listed() {
    let mut window = example("Quadrotor", Page::Plant);
    assert!(window.shows("Entries of A") && !window.shows("A row 1, column 1"));
    window.click("Maximise A");
    window.enter("A row 12, column 12", "-0.25");
    assert_eq!(window.project().plant.a[(11, 11)], -0.25);
    window.click("Close the matrix");
    window.command(Command::Go(Page::Controller));
    let [first, last] = ["Q row 1, column 1", "Q row 12, column 12"].map(|name| window.control(name).rect());
    assert!(first.left() == last.left() && last.bottom() < 900.0);
}

#[test]
fn the_overview_has_every_state_and_a_legend_click_isolates_one() {
    let mut window = example("Quadrotor", Page::Simulation);
    let entries: Vec<_> =
        (0..12).map(|state| format!("Legend: {}", window.project().state_label(state).with_unit())).collect();
    assert!(entries.iter().all(|entry| window.shows(entry)));
    window.click(&entries[11]);
    use egui_kittest::kittest::NodeT;
    let is_alone =
        |entry: &String| window.control(entry).accesskit_node().toggled() == Some(egui::accesskit::Toggled::True);
    assert_eq!(entries.iter().position(is_alone), Some(11));
}

#[test]
fn a_fast_loop_is_shown_over_its_transient_with_a_level_window() {
    let mut window = Window::brief();
    window.edit(|project| {
        project.controller = crate::project::Controller::Poles(vec![(0.9, 0.0), (0.91, 0.0), (0.92, 0.0)]);
        project.quantizer.gamma0 = Gamma0::Auto;
        project.encryption.log2_t = 64;
        project.encryption.log2_q = 64;
        project.runs.truncate(1);
        project.simulation.steps = 1000;
    });
    window.expect("Plot: The window for γ₁‖x‖");
    window.command(Command::Go(Page::Simulation));
    window.expect("Steps in view");
}

#[test]
fn a_plot_zooms_and_pans_by_keyboard() {
    let mut window = Window::on(Page::Simulation);
    window.focus("Plot: State x₁");
    for (key, steps) in
        [(Key::Plus, Some((500.0, 1500.0))), (Key::ArrowRight, Some((700.0, 1700.0))), (Key::Num0, None)]
    {
        window.press(Modifiers::NONE, key);
        assert_eq!(window.studio().views.simulation.zoom, steps);
    }
}

#[test]
fn looking_at_another_choice_discards_nothing() {
    let mut window = Window::brief();
    window.enter("γ₀", "7");
    window.click("Auto");
    window.click("Fixed");
    assert_eq!(window.project().quantizer.gamma0, Gamma0::Fixed(7.0));

    window.click("Controller");
    window.click("Q as a diagonal");
    window.enter("Q row 1, column 2", "0.25");
    window.enter("Q row 2, column 1", "0.25");
    let typed = window.project();
    for control in ["Q as a diagonal", "Q as a diagonal", "Place poles", "Enter a gain", "LQR"] {
        window.click(control);
    }
    assert_eq!(window.project(), typed);
    let crate::project::Controller::Lqr { q, .. } = &typed.controller else { panic!() };
    assert_eq!(to_rows(q)[0][1], 0.25);

    window.click("Simulation");
    window.enter("Position, 0 to 1", "0.7");
    window.click("Its own seed");
    window.enter("This run's seed", "99");
    window.click("Its own seed");
    window.click("Its own seed");
    window.pick("Rule for γ₁", Gamma1Rule::Static(1.0).name());
    window.pick("Rule for γ₁", Gamma1Rule::MIDDLE.name());
    assert_eq!((window.project().runs[0].gamma1, window.project().runs[0].seed), (Gamma1Rule::Window(0.7), Some(99)));
}
