//! General loops, designed in the window.

use super::*;
use crate::control::Action as Tracks;
use crate::design::{Certificate, Gamma0};
use crate::project::{Comparison, Controller, Observer};
use crate::sim::Term;
use crate::testing::assert_close;

#[test]
fn a_motors_transfer_function_gets_a_pid_that_follows_and_rejects_while_encrypted() {
    let mut window = Window::on(Page::Plant);
    window.click("Transfer function…");
    for (name, text) in [("Numerator", "0.01"), ("Denominator", "0.005 0.06 0.1001")] {
        window.focus(name);
        window.press(Modifiers::COMMAND, Key::A);
        window.type_text(text);
    }
    window.click("Use this plant");
    window.click("Controller");
    window.click("PID");
    window.enter("Crossover (rad/s)", "10");
    window.click("Suggest gains");
    window.expect("60°");
    window.expect("10 rad/s");

    let study = window.project().evaluate().unwrap();
    let results = crate::sim::Simulation::run(&study.plan, Default::default(), |_| {}).unwrap();
    assert!(matches!(window.project().simulation.load[0][..], [Term::Step { .. }]));
    assert!(Comparison::new(&study, &results).rows[0].is_certified());
    assert!(results.runs[0].as_ref().unwrap().tally.final_error < 0.01);
    window.click("Gain bounds");
    window.expect("Reliable · y within");
}

fn type_plant(window: &mut Window, lines: &[(&str, &str)]) {
    window.click("Transfer function…");
    for (name, text) in lines {
        window.focus(name);
        window.press(Modifiers::COMMAND, Key::A);
        window.type_text(text);
    }
    window.click("Use this plant");
}

#[test]
fn retyping_a_plant_keeps_its_gain_its_dead_time_and_the_users_pid() {
    let mut window = Window::on(Page::Plant);
    type_plant(&mut window, &[("Numerator", "0.7"), ("Denominator", "140 1")]);
    window.enter("Sample time (s)", "1");
    window.enter("Dead time (s)", "15");
    window.click("Controller");
    window.click("PID");
    let pid = window.project().controller.clone();
    window.click("Plant");
    type_plant(&mut window, &[("Denominator", "100 101 1")]);
    let project = window.project();
    assert_eq!((project.plant.c.as_ref().unwrap()[0], project.states()), (0.7 / 100.0, 2));
    assert_eq!((&project.controller, project.plant.sample_time, project.plant.delay), (&pid, 1.0, 15));

    for (sample_time, steps) in [("0.5", 30), ("2", 8), ("1", 15)] {
        window.enter("Sample time (s)", sample_time);
        assert_eq!(window.project().plant.delay, steps);
        assert_eq!(window.shows("rounded up to 8 steps"), steps == 8);
    }
    window.enter("Sample time (s)", "0.01");
    window.expect("past the limit of 200");
    assert_eq!(window.project().plant.sample_time, 1.0);

    let project = window.project();
    let study = project.evaluate().unwrap();
    let response = crate::figure::response::Response::open_loop(&project, &study.plant, 0);
    let moved = response.layers[0].extent().into_iter().find(|[_, output]| *output != 0.0);
    assert_eq!(moved.unwrap()[0], 16.0, "the step arrives after 15 s, and shows one sample later");
}

#[test]
fn a_tour_of_every_choice_brings_the_project_back_as_it_was() {
    let mut window = Window::on(Page::Controller);
    window.enter("R row 1, column 1", "3");
    let typed = Project::clone(&window.project());
    let tours: [&[&str]; 4] = [
        &["Place poles", "z-plane", "Enter a gain", "LQR"],
        &["PID", "Any system", "Zeros, poles", "Matrices", "State feedback"],
        &["Block: Observer", "Kalman", "Poles", "Gain L", "None"],
        &["Block: Set point", "Integral", "Feedforward", "None", "Block: Control law"],
    ];
    for tour in tours {
        for name in tour {
            window.click(name);
            assert!(window.project().evaluate().is_ok(), "{name}");
        }
        assert_eq!(*window.project(), typed, "{tour:?}");
    }
}

#[test]
fn an_observer_and_integral_action_take_the_small_gain_certificate() {
    let mut window = Window::on(Page::Controller);
    for name in ["Block: Observer", "Kalman", "Block: Set point", "Integral"] {
        window.click(name);
    }
    let project = window.project();
    assert!(matches!(project.observer, Some(Observer::Kalman { .. })));
    assert_eq!(project.tracking.as_ref().unwrap().action, Some(Tracks::Integral));
    assert_eq!((project.settings().certificate, project.quantizer.gamma0), (Certificate::SmallGain, Gamma0::Auto));
    assert_eq!(window.design().feedback.gain.shape(), (5, 8));
    window.expect("Settling time");
}

#[test]
fn poles_that_look_like_the_other_planes_are_questioned_and_fixed() {
    let mut window = Window::on(Page::Controller);
    window.click("Place poles");
    assert!(matches!(window.project().controller, Controller::ContinuousPoles(_)), "the plant is continuous");
    window.click("z-plane");
    for (cell, value) in [
        ("1, column 1", "-1"),
        ("2, column 1", "-3"),
        ("3, column 1", "-3"),
        ("2, column 2", "2"),
        ("3, column 2", "-2"),
    ] {
        window.enter(&format!("Poles row {cell}"), value);
    }
    window.expect("look like s-plane poles");
    window.click("Read them as s-plane poles");
    assert_close(window.design().feedback.radius(), (-0.01f64).exp(), 1e-9);

    window.click("Enter a gain");
    let negated = -&window.design().feedback.gain;
    for (column, entry) in negated.iter().enumerate() {
        window.enter(&format!("F row 1, column {}", column + 1), &entry.to_string());
    }
    window.click("Change the sign of F");
    assert_close(window.design().feedback.radius(), (-0.01f64).exp(), 1e-9);
}

#[test]
fn each_certificate_keeps_its_own_gamma0() {
    let mut window = Window::on(Page::Bounds);
    window.click("Small gain");
    assert_eq!(window.project().quantizer.gamma0, Gamma0::Auto);
    window.expect("stay within");
    window.click("Lyapunov");
    assert_eq!(*window.project(), Project::paper_example());
}

#[test]
fn a_load_is_added_shaped_and_removed() {
    let mut window = Window::on(Page::Simulation);
    window.click("Add a load");
    window.enter("Size of load 1, term 1", "0.5");
    window.enter("Start of load 1, term 1", "3");
    assert_eq!(window.project().simulation.load, [[Term::Step { at: 3.0, size: 0.5 }]]);
    window.click("Remove load 1, term 1");
    assert_eq!(*window.project(), Project::paper_example());
}
