//! Limits, the network, and the comparison of designs.

use super::*;
use crate::project::{Controller, EXAMPLES};

fn on_example(name: &'static str, page: Page) -> Window {
    let mut window = Window::on(page);
    window.edit(move |project| *project = EXAMPLES.iter().find(|it| it.name.starts_with(name)).unwrap().clone());
    window
}

#[test]
fn limits_turn_anti_windup_on_and_a_bad_one_is_named() {
    let mut window = on_example("Heater", Page::Controller);
    window.edit(|project| project.set_limits(Vec::new(), None));
    window.click("Add limits and anti-windup…");
    window.enter("Upper limit of input 1", "100");
    assert!(window.project().anti_windup.is_some());
    window.expect("Saturates");
    window.enter("Lower limit of input 1", "20");
    window.expect("must enclose zero");
    window.command(Command::Undo);
    window.expect("Undone: change the limits.");
}

#[test]
fn a_network_is_added_and_counts_in_the_verdicts() {
    let mut window = on_example("Pendulum to", Page::Simulation);
    window.click("Add a network");
    window.enter("Lost steps (%)", "2");
    assert_eq!(window.project().simulation.network.loss, 0.02);
    window.click("Add an outage");
    window.expect("An outage loses 5 steps in a row. If outages repeat, the loop tolerates 0 steps");
    window.enter("Round trip (s)", "0.02");
    window.expect("Too slow");
}

#[test]
fn a_pinned_design_stands_beside_the_next_and_comes_back_in_one_click() {
    let mut window = on_example("Heater", Page::Controller);
    let before = window.project();
    window.click("Pin this design");
    window.pick("Form", "Kp, Ti, Td");
    window.enter("Proportional Kp", "2.5");
    let Controller::Pid(pids) = &window.project().controller else { panic!("not a PID") };
    assert_eq!((pids[0].kp, pids[0].ki), (2.5, 0.02), "Ti stays at 125 s");
    window.pick("Terms", "P");
    window.click("Suggest gains");
    let Controller::Pid(pids) = &window.project().controller else { panic!("not a PID") };
    assert_eq!((pids[0].ki, pids[0].kd), (0.0, 0.0));
    window.expect("pinned");
    window.click("Nyquist");
    window.expect("Nyquist plot");
    window.click("Restore pinned");
    assert_eq!(window.project(), before);
}
