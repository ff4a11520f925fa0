use super::*;
use crate::lwe::KeyMode;
use crate::project::EXAMPLES;

#[test]
fn the_welcome_shows_the_running_example_until_it_is_turned_off() {
    let folder = tempfile::tempdir().unwrap();
    let environment = Environment { folder: Some(folder.path().to_owned()), uses_desktop: false };
    let mut window = Window::launch(environment.clone(), None);
    assert!(window.shows("its server can read the gain") && window.shows("Reliable ·"));
    window.click("Take the first lesson");
    assert!(window.shows("Lesson 1") && !window.shows("Welcome to Cipherloop"));
    window.command(Command::Welcome);
    window.click("Show it at every start");
    window.click(&EXAMPLES[2].name);
    assert!(*window.project() == EXAMPLES[2] && !window.shows("Welcome to Cipherloop"));
    assert!(!Window::launch(environment, None).shows("Welcome to Cipherloop"));
}

#[test]
fn the_strip_says_when_the_server_reads_the_gain() {
    let mut window = Window::brief();
    window.edit(|project| {
        *project = EXAMPLES[1].clone();
        project.simulation.steps = 2;
        project.runs[0].keys = Some(KeyMode::Update);
    });
    assert!(window.shows("reads the gain") && !window.shows("128 bits of security"));
}

#[test]
fn timing_is_a_verdict_that_is_measured_where_it_matters() {
    let mut window = Window::new();
    assert!(window.shows("✓ In time") && window.shows(", estimated"));
    // No computer encrypts, multiplies and decrypts in ten nanoseconds.
    window.edit(|project| {
        *project = Project::untitled();
        project.plant.time = crate::project::Time::Discrete;
        project.plant.sample_time = 1e-8;
    });
    assert!(window.shows("⚠ Too slow") && !window.shows(", estimated") && !window.shows("(est.)"));
}
