//! Whatever a user does, in whatever order and without waiting: nothing panics, nothing stale passes as fresh, and
//! undoing it all restores the project.

use super::*;
use crate::testing::rng;
use crate::ui::words::Notice;
use egui::Role;
use egui_kittest::kittest::NodeT;
use rand::RngExt;

/// Counts stay small, so that the walk is quick; the limits have tests of their own.
const TEXTS: [&str; 16] =
    ["0", "1", "-1", "2", "3", "5", "0.5", "13", "1e308", "-1e308", "1e-300", "nan", "2^64", "", "=a\"<", "1/0"];
/// These would leave the project, or run for seconds.
const AVOIDED: [&str; 14] = [
    "File",
    "Lessons",
    "Open",
    "Import",
    "Export",
    "Run the stress",
    "Start the",
    "Time a step",
    "Slider for n",
    "Plot: Design map",
    "Apply",
    "Copy",
    "Presentation",
    "Command palette",
];

fn act_at_random(window: &mut Window, random: &mut rand_chacha::ChaCha20Rng) {
    let roles =
        [Role::Button, Role::Tab, Role::TextInput, Role::CheckBox, Role::ComboBox, Role::RadioButton, Role::Slider];
    let usable = |node: &Node| {
        let (node, label) = (node.accesskit_node(), node.accesskit_node().label().unwrap_or_default());
        (roles.contains(&node.role()) || label.starts_with("Plot"))
            && !AVOIDED.iter().any(|avoided| label.starts_with(avoided))
    };
    // No path may be typed at random.
    let studio = window.0.state_mut().as_mut().unwrap();
    if studio.dialog.take_if(|dialog| matches!(dialog, crate::ui::dialogs::OpenDialog::File(_))).is_some() {
        window.0.run_steps(2);
        return;
    }
    match random.random_range(0..20) {
        0 => window.act(Action::Do(Command::Undo)),
        1 => window.act(Action::Do(Command::Redo)),
        2 => window.act(Action::Do(Command::CancelRuns)),
        3 => window.act(Action::Do(Command::Go(Page::ALL[random.random_range(0..6)]))),
        4 | 5 => window.0.key_press(Key::Escape),
        6 => window.0.key_press([Key::ArrowRight, Key::ArrowUp, Key::ArrowDown][random.random_range(0..3)]),
        7 if random.random_ratio(1, 10) => {
            window.0.set_size(egui::vec2(random.random_range(900.0..1900.0), random.random_range(560.0..1100.0)));
        }
        // Absurd values would otherwise pile up until no page had anything to show.
        8 if random.random_ratio(1, 4) => {
            window.act(Action::Edit("start again", Box::new(|project| *project = short_example())))
        }
        _ => {
            let nodes: Vec<_> = window.0.root().children_recursive().filter(usable).collect();
            let node = &nodes[random.random_range(0..nodes.len())];
            if node.accesskit_node().role() == Role::TextInput {
                node.focus();
                window.0.run_steps(2);
                if window.0.ctx.text_edit_focused()
                    && !matches!(window.studio().dialog, Some(crate::ui::dialogs::OpenDialog::File(_)))
                {
                    window.0.event(egui::Event::Text(TEXTS[random.random_range(0..TEXTS.len())].to_owned()));
                    window.0.key_press(Key::Enter);
                }
            } else if node.accesskit_node().role() == Role::Slider || !roles.contains(&node.accesskit_node().role()) {
                node.click();
            } else {
                node.click_accesskit();
            }
        }
    }
    window.0.step();
}

fn short_example() -> Project {
    let mut project = Project::paper_example();
    project.simulation.steps = 60;
    project
}

fn walk(actions: usize) {
    let mut window = Window::new();
    let mut random = rng(8);
    window.edit(|project| *project = short_example());
    for _ in 0..actions {
        act_at_random(&mut window, &mut random);
        let live = &window.studio().live;
        let project = window.project();
        if let Some(design) = live.design().filter(|design| design.fresh) {
            assert_eq!(
                (design.value.settings, design.value.feedback.gain.ncols()),
                (project.settings(), project.states())
            );
        }
        if let Some((runs, _)) = live.runs().filter(|(runs, _)| runs.fresh) {
            assert_eq!((runs.value.steps, runs.value.runs.len()), (project.simulation.steps, project.runs.len()));
            for (track, run) in
                runs.value.runs.iter().zip(&project.runs).filter_map(|(track, run)| Some((track.as_ref().ok()?, run)))
            {
                assert_eq!(
                    (track.setup.rule, &track.setup.start, *track.setup.design.scheme),
                    (run.gamma1, &project.simulation.x0, project.settings().parameters)
                );
            }
        }
        // A click meant for a plot can land on its open menu, and copy it.
        let notice = window.studio().notice.as_ref().map(|(notice, _)| notice);
        let is_about_a_copy = |notice: &Notice| matches!(notice, Notice::Failed(text) if text.contains("no clipboard"));
        assert_eq!(notice.filter(|notice| !is_about_a_copy(notice)), None, "{}", project.to_ron());
        assert_eq!(Project::from_ron(&project.to_ron()).as_ref(), Ok(&*project));
    }
    while window.studio().document.undo_name().is_some() {
        window.act(Action::Do(Command::Undo));
    }
    assert_eq!(*window.project(), Project::paper_example());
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
