use super::*;
use egui_kittest::kittest::NodeT;

impl Window {
    fn palette(&mut self, words: &str) {
        self.press(Modifiers::COMMAND, Key::K);
        self.type_text(words);
        self.keys(&[Key::Enter]);
    }

    /// The name of the control that has the cursor.
    fn focused(&mut self) -> String {
        self.0.run_steps(4);
        let mut nodes = self.0.root().children_recursive();
        nodes.find(Node::is_focused).and_then(|node| node.accesskit_node().label()).unwrap_or_default()
    }
}

#[test]
fn the_palette_reaches_a_page_and_an_export() {
    let mut window = Window::new();
    window.palette("go encr");
    assert_eq!(window.studio().preferences.page, Page::Encryption);
    window.palette("add a run");
    window.palette("stress");
    window.expect("“Run” from");
    window.palette("c header");
    window.expect("\"error_bound\": 46224");
    let folder = tempfile::tempdir().unwrap();
    window.keys(&[Key::Enter]);
    window.type_text(folder.path().join("set").to_str().unwrap());
    window.keys(&[Key::Enter, Key::Tab]);
    assert!(folder.path().join("set.json").is_file());
    assert_eq!(window.focused(), "Copy");
}

#[test]
fn tab_starts_on_the_page_and_a_matrix_is_left_by_its_corner() {
    let mut window = Window::new();
    window.press(Modifiers::COMMAND, Key::Num8);
    window.keys(&[Key::Tab]);
    assert_eq!(window.focused(), "A figure");
    window.click("Plant");
    window.focus("A row 2, column 2");
    window.press(Modifiers::COMMAND, Key::Home);
    assert_eq!(window.focused(), "A row 1, column 1");
    window.press(Modifiers::COMMAND, Key::End);
    window.keys(&[Key::Tab]);
    assert_eq!(window.focused(), "Maximise B");
}

#[test]
fn in_every_lesson_the_cursor_goes_to_the_next_move() {
    for (index, lesson) in crate::ui::lessons::LESSONS.iter().enumerate() {
        let mut window = Window::brief();
        window.command(Command::Lesson(index));
        window.play(3);
        window.keys(&[Key::Tab]);
        for step in &lesson.steps {
            if step.stage.is_live() {
                window.play(3);
            }
            if let Some(question) = &step.question {
                assert_eq!(window.focused(), question.options[0].text());
                window.keys(&[Key::Enter]);
            }
            if window.shows("Skip") {
                assert_eq!(window.focused(), step.control, "{}", step.task);
                window.click("Skip");
            } else {
                assert_eq!(window.focused(), "Next", "{}", step.text);
                window.keys(&[Key::Enter]);
            }
        }
        assert!(["Next lesson", "Finish"].contains(&window.focused().as_str()), "{}", lesson.title);
    }
}

#[test]
fn a_list_opens_at_its_choice_and_closes_when_tab_leaves_it() {
    let mut window = Window::on(Page::Encryption);
    window.focus("Key mode");
    window.keys(&[Key::Enter]);
    assert_eq!(window.focused(), "Update");
    window.keys(&[Key::Tab, Key::Tab]);
    assert!(!window.0.ctx.any_popup_open());
}

#[test]
fn what_is_out_of_sight_comes_in_by_tab_and_by_page_down() {
    let mut window = Window::new();
    window.0.set_size(egui::vec2(1280.0, 600.0));
    window.click("Plant");
    let is_in_sight = |window: &mut Window, name| {
        window.0.run_steps(4);
        window.control(name).rect().bottom() < 600.0
    };
    assert!(!is_in_sight(&mut window, "x(0) row 1, column 1"));
    window.focus("x(0) row 1, column 1");
    assert!(is_in_sight(&mut window, "x(0) row 1, column 1"));
    window.click("Controller");
    assert!(!is_in_sight(&mut window, "Entries of P"));
    window.keys(&[Key::PageDown]);
    assert!(is_in_sight(&mut window, "Entries of P"));
}

#[test]
fn tab_goes_on_from_a_field_that_was_entered_and_from_a_list() {
    let mut window = Window::on(Page::Plant);
    window.enter("Sample time (s)", "0.02");
    window.keys(&[Key::Tab]);
    assert_eq!(window.focused(), "States");
    window.pick("Time", "Discrete");
    window.keys(&[Key::Tab]);
    assert_eq!(window.focused(), "Sample time (s)");
}

#[test]
fn a_paste_on_any_page_takes_two_more_keys() {
    let mut window = Window::new();
    window.paste("A = [0 1; -9 -0.2]; B = [0; 1];");
    window.keys(&[Key::Enter]);
    assert_eq!(window.project().states(), 3, "the first only answers the question");
    window.keys(&[Key::Enter]);
    assert_eq!((window.project().states(), window.project().plant.time), (2, crate::project::Time::Continuous));
}

#[test]
fn an_export_that_waits_for_the_simulation_shows_no_other_preview() {
    let mut window = Window::new();
    window.command(Command::Tune);
    window.keys(&[Key::Enter]);
    window.edit(|project| project.simulation.steps = 1_000_000);
    window.palette("export parameter");
    window.expect("\"error_bound\"");
    window.palette("export report");
    assert!(window.shows("needs a finished simulation") && !window.shows("\"error_bound\""));
}
