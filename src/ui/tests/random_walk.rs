//! Whatever a user does, in whatever order and without waiting: nothing panics, nothing stale passes as fresh, and
//! undoing it all restores the project.

use super::*;
use crate::lwe::{KeyMode, SchemeKind};
use crate::project::EXAMPLES;
use crate::testing::rng;
use crate::ui::dialogs::OpenDialog;
use crate::ui::words::Notice;
use egui::Role;
use egui_kittest::kittest::NodeT;
use rand::RngExt;
use std::collections::BTreeMap;

/// Counts stay small, so that the walk is quick; the limits have tests of their own.
const TEXTS: [&str; 16] =
    ["0", "1", "-1", "2", "3", "5", "0.5", "13", "1e308", "-1e308", "1e-300", "nan", "2^64", "", "=a\"<", "1/0"];
const PASTES: [&str; 4] = [
    "A = [0 1; -9 -0.2]; B = [0; 1]; C = [1 0]; K = lqr(A, B, eye(2), 1);",
    "G = tf([1], [1 2 1]); C = pid(2, 1, 0); T = feedback(C*G, 1);",
    "1\t2\n3\t4",
    "no plant at all",
];
/// These would write a file, end the window, or run for seconds.
const AVOIDED: [&str; 15] = [
    "File",
    "Export",
    "Copy",
    "Run the stress",
    "Start the",
    "Time a step",
    "Try it",
    "Keep raising n",
    "Slider for n",
    "Plot: Design map",
    "Apply this instead",
    "Lessons",
    "Park and Kogiso",
    "Presentation",
    "Command palette",
];
const CLICKED: [Role; 5] = [Role::Button, Role::Tab, Role::CheckBox, Role::ComboBox, Role::RadioButton];
const KEYS: [Key; 7] = [Key::ArrowRight, Key::ArrowUp, Key::ArrowDown, Key::Plus, Key::Minus, Key::Num0, Key::PageDown];

struct Walk {
    window: Window,
    random: rand_chacha::ChaCha20Rng,
    /// How often each control has been used. One that is rarely on offer is preferred when it is.
    used: BTreeMap<String, usize>,
}

impl Walk {
    fn any<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
    }

    fn act(&mut self) {
        // No path may be typed at random.
        let studio = self.window.studio_mut();
        if studio.dialog.take_if(|dialog| matches!(dialog, OpenDialog::File(_))).is_some() {
            self.window.0.run_steps(2);
            return;
        }
        let page = self.any(&Page::ALL);
        let key = self.any(&KEYS);
        let paste = self.any(&PASTES);
        match self.random.random_range(0..24) {
            0 => self.window.act(Action::Do(Command::Undo)),
            1 => self.window.act(Action::Do(Command::Redo)),
            2 => self.window.act(Action::Do(Command::CancelRuns)),
            3 => self.window.act(Action::Do(Command::Go(page))),
            4 | 5 => self.window.0.key_press(Key::Escape),
            6 => self.window.0.key_press(key),
            7 if self.random.random_ratio(1, 10) => {
                let size = egui::vec2(self.random.random_range(900.0..1900.0), self.random.random_range(560.0..1100.0));
                self.window.0.set_size(size);
            }
            // Absurd values would otherwise pile up until no page had anything to show.
            8 if self.random.random_ratio(1, 3) => {
                let start = starting_point(&mut self.random);
                self.window.act(Action::Edit("start again", Box::new(|project| *project = start)));
            }
            9 if self.random.random_ratio(1, 5) => self.window.0.event(egui::Event::Paste(paste.to_owned())),
            // The later lessons have keys of a real size, and take seconds.
            10 if self.random.random_ratio(1, 4) => {
                self.window.act(Action::Do(Command::Lesson(self.random.random_range(0..10))));
            }
            _ => self.use_a_control(),
        }
        self.window.0.step();
    }

    fn use_a_control(&mut self) {
        let text = self.any(&TEXTS);
        let drag = egui::vec2(self.random.random_range(-300.0..300.0), self.random.random_range(-300.0..300.0));
        let window = &mut self.window;
        let name = |node: &Node| node.accesskit_node().label().unwrap_or_default();
        let is_usable = |node: &Node| {
            let role = node.accesskit_node().role();
            let name = name(node);
            let is_control = CLICKED.contains(&role) || matches!(role, Role::TextInput | Role::Slider | Role::Splitter);
            let is_picture = name.starts_with("Plot") || name.starts_with("Entries of");
            (is_control || is_picture) && !AVOIDED.iter().any(|avoided| name.starts_with(avoided))
        };
        let nodes: Vec<_> = window.0.root().children_recursive().filter(is_usable).collect();
        let drawn = [(); 3].map(|()| &nodes[self.random.random_range(0..nodes.len())]);
        let node = drawn.into_iter().min_by_key(|node| self.used.get(&name(node))).unwrap();
        *self.used.entry(name(node)).or_default() += 1;
        let from = node.rect().center();
        match node.accesskit_node().role() {
            Role::TextInput => {
                node.focus();
                window.0.run_steps(2);
                if window.0.ctx.text_edit_focused() && !matches!(window.studio().dialog, Some(OpenDialog::File(_))) {
                    window.0.event(egui::Event::Text(text.to_owned()));
                    window.0.key_press(Key::Enter);
                }
            }
            Role::Splitter => {
                window.0.drag_at(from);
                window.0.hover_at(from + drag);
                window.0.drop_at(from + drag);
            }
            role if CLICKED.contains(&role) => node.click_accesskit(),
            Role::Image if drag.x > 0.0 => node.focus(),
            _ => node.click(),
        }
    }
}

/// A short run of an example of a teaching size, under either scheme.
fn starting_point(random: &mut rand_chacha::ChaCha20Rng) -> Project {
    let small: Vec<_> = EXAMPLES.iter().filter(|example| example.encryption.n < 100).collect();
    let mut project = small[random.random_range(0..small.len())].clone();
    project.simulation.steps = 60;
    if random.random_ratio(1, 3) {
        project.encryption.scheme = SchemeKind::Ring;
        project.encryption.n = 32;
        project.encryption.keys = KeyMode::Translate;
    }
    project
}

fn walk(actions: usize) {
    let mut walk = Walk { window: Window::brief(), random: rng(8), used: BTreeMap::new() };
    walk.window.edit(|project| project.simulation.steps = 60);
    for _ in 0..actions {
        walk.act();
        let window = &walk.window;
        let live = &window.studio().live;
        let project = window.project();
        if let Some(design) = live.design().filter(|design| design.fresh) {
            assert_eq!(
                (design.value.settings, design.value.feedback.plant.states()),
                (project.settings(), project.states())
            );
        }
        if let Some((runs, _)) = live.runs().filter(|(runs, _)| runs.fresh) {
            assert_eq!((runs.value.steps, runs.value.runs.len()), (project.simulation.steps, project.runs.len()));
            for (track, run) in
                runs.value.runs.iter().zip(&project.runs).filter_map(|(track, run)| Some((track.as_ref().ok()?, run)))
            {
                // A loop starts from x(0), followed by its delayed inputs and its memory.
                assert_eq!(
                    (track.setup.rule, &track.setup.start[..project.states()], *track.setup.design.scheme),
                    (run.gamma1, &project.simulation.x0[..], project.settings().parameters)
                );
            }
        }
        // A click meant for a plot can land on its open menu, and copy it.
        let notice = window.studio().notice.as_ref().map(|(notice, _)| notice);
        let is_about_a_copy = |notice: &Notice| matches!(notice, Notice::Failed(text) if text.contains("no clipboard"));
        let is_about_undo = |notice: &Notice| matches!(notice, Notice::Done(text) if text.contains("done: "));
        assert_eq!(
            notice.filter(|notice| !is_about_a_copy(notice) && !is_about_undo(notice)),
            None,
            "{}",
            project.to_ron()
        );
        assert_eq!(Project::from_ron(&project.to_ron()).as_ref(), Ok(&*project));
    }
    assert!(walk.used.len() > 4 * actions.isqrt(), "only these were used: {:?}", walk.used);
    let mut window = walk.window;
    window.act(Action::Do(Command::LeaveLesson));
    while window.studio().document.undo_name().is_some() {
        window.act(Action::Do(Command::Undo));
    }
    // The walk may have opened an example, in place of the project that it began with.
    assert!(!window.studio().document.is_unsaved());
}

#[test]
fn a_random_walk_breaks_nothing() {
    walk(1000);
}

#[test]
#[ignore = "takes a few minutes"]
fn a_random_walk_of_ten_thousand_actions_breaks_nothing() {
    walk(10_000);
}
