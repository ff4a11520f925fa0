//! Walks through the real pages, by the names that a screen reader would use. The harness also fails on any control
//! without a name, and on any character without a glyph.

mod deploy;
mod editing;
mod files;
mod frame;
mod import;
mod keyboard;
mod lessons;
mod live;
mod loops;
mod panels;
mod plots;
mod random_walk;
mod rig;
mod stepper;

use super::{Environment, Studio};
use crate::design::Design;
use crate::project::Project;
use crate::sim::{Results, StepView};
use crate::ui::state::Workers;
use crate::ui::words::{Action, Command, Page};
use egui::{Key, Modifiers, Pos2};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};
use std::path::Path;
use std::sync::Arc;

struct Window(Harness<'static, Option<Studio>>);

impl Window {
    fn new() -> Self {
        Self::start(Environment::default(), None)
    }

    fn on(page: Page) -> Self {
        let mut window = Self::new();
        window.click(page.name());
        window
    }

    /// A window as it is after the welcome, on the Gain bounds page.
    fn start(environment: Environment, project: Option<&Path>) -> Self {
        let mut window = Self::launch(environment, project);
        window.command(Command::Go(Page::Bounds));
        window
    }

    fn launch(environment: Environment, project: Option<&Path>) -> Self {
        let project = project.map(Path::to_owned);
        Self::around(move |ctx| Studio::new(ctx, environment.clone(), project.as_deref()))
    }

    /// As [`Self::new`], with runs of a few steps, for a test that does not look at the paper's.
    fn brief() -> Self {
        Self::around(|ctx| {
            let mut studio = Studio::new(ctx, Environment::default(), None);
            let mut project = Project::paper_example();
            project.simulation.steps = 20;
            studio.document = super::state::Document::new(project);
            studio.apply(ctx, Action::Do(Command::Go(Page::Bounds)));
            studio
        })
    }

    fn around(make: impl Fn(&egui::Context) -> Studio + 'static) -> Self {
        let frame = move |ui: &mut egui::Ui, studio: &mut Option<Studio>| {
            studio.get_or_insert_with(|| make(ui.ctx())).frame(ui);
        };
        let builder =
            Harness::builder().with_size([1440.0, 900.0]).with_max_steps(10_000).with_context_setup(Studio::prepare);
        let mut window = Self(builder.build_ui_state(frame, None));
        window.settle();
        window
    }

    fn studio(&self) -> &Studio {
        self.0.state().as_ref().unwrap()
    }

    fn studio_mut(&mut self) -> &mut Studio {
        self.0.state_mut().as_mut().unwrap()
    }

    fn project(&self) -> Arc<Project> {
        self.studio().document.project().clone()
    }

    fn design(&self) -> Arc<Design> {
        self.studio().live.design().filter(|design| design.fresh).unwrap().value
    }

    fn results(&self) -> Arc<Results> {
        self.studio().live.runs().filter(|(runs, _)| runs.fresh).unwrap().0.value
    }

    /// The step that the Step through page shows.
    fn step_view(&self) -> Arc<StepView> {
        self.studio().views.stepper.computed.latest().value.unwrap()
    }

    /// Draws until no worker has had anything to do for a few frames.
    fn settle(&mut self) {
        let workers = Workers::of(&self.0.ctx);
        let mut quiet = 0;
        while quiet < 4 {
            self.play(1);
            quiet = if workers.are_idle() { quiet + 1 } else { 0 };
            while !workers.are_idle() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        }
    }

    fn act(&mut self, action: Action) {
        let ctx = self.0.ctx.clone();
        self.studio_mut().apply(&ctx, action);
    }

    fn command(&mut self, command: Command) {
        self.act(Action::Do(command));
        self.settle();
    }

    fn edit(&mut self, change: impl FnOnce(&mut Project) + 'static) {
        self.act(Action::Edit("set up a test", Box::new(change)));
        self.settle();
    }

    /// The control with this name. A plain label may have the same text, and comes last.
    fn control<'a>(&'a self, name: &'a str) -> Node<'a> {
        use egui_kittest::kittest::NodeT;
        let nodes = self.0.query_all_by_label(name);
        nodes
            .min_by_key(|node| node.accesskit_node().role() == egui::Role::Label)
            .unwrap_or_else(|| panic!("nothing is named “{name}”"))
    }

    fn click(&mut self, name: &str) {
        self.control(name).click_accesskit();
        self.settle();
    }

    fn focus(&mut self, name: &str) {
        self.control(name).focus();
        self.settle();
    }

    fn type_text(&mut self, text: &str) {
        self.0.event(egui::Event::Text(text.to_owned()));
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Presses each key in turn, without modifiers.
    fn keys(&mut self, keys: &[Key]) {
        for key in keys {
            self.press(Modifiers::NONE, *key);
        }
    }

    fn enter(&mut self, name: &str, text: &str) {
        self.focus(name);
        self.type_text(text);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn pick(&mut self, list: &str, option: &str) {
        self.click(list);
        self.click(option);
    }

    fn paste(&mut self, text: &str) {
        self.0.event(egui::Event::Paste(text.to_owned()));
        self.settle();
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.settle();
        self.0.drag_at(from);
        for share in [0.0, 0.4, 0.7, 1.0] {
            self.0.hover_at(from.lerp(to, share));
            self.settle();
        }
        self.0.drop_at(to);
        self.settle();
    }

    /// Whether any text holds this one. A space that does not break counts as any other.
    fn shows(&self, text: &str) -> bool {
        use egui_kittest::kittest::NodeT;
        let plain = |text: &str| text.replace(['\u{a0}', '\u{202f}'], " ");
        let wanted = plain(text);
        let nodes = self.0.root().children_recursive().map(|node| node.accesskit_node());
        let mut texts =
            nodes.filter_map(|node| if node.role() == egui::Role::Label { node.value() } else { node.label() });
        texts.any(|shown| plain(&shown).contains(&wanted))
    }

    /// Plays the live loop until `is_reached`, for at most half a minute of its time.
    #[track_caller]
    fn play_until(&mut self, is_reached: impl Fn(&Self) -> bool) {
        for _ in 0..300 {
            if is_reached(self) {
                return;
            }
            self.play(1);
        }
        panic!("the live loop never got there");
    }

    /// Each frame is a tenth of a second.
    fn play(&mut self, frames: usize) {
        for _ in 0..frames {
            self.0.step();
            while !self.studio().views.live.has_caught_up() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        }
    }

    fn live_frame(&self) -> super::pages::live::Frame {
        self.studio().views.live.latest().unwrap()
    }

    /// Moves a slider by its arrow keys.
    fn slide(&mut self, name: &str, places: isize) {
        self.focus(name);
        for _ in 0..places.abs() {
            self.0.key_press(if places > 0 { Key::ArrowRight } else { Key::ArrowLeft });
            self.0.step();
        }
        self.settle();
    }

    #[track_caller]
    fn expect(&self, text: &str) {
        assert!(self.shows(text), "the window does not show “{text}”");
    }
}

#[test]
fn every_page_and_dialog_opens_on_the_smallest_and_the_largest_example() {
    let mut window = Window::new();
    window.expect("Reliable · 20.7 bits of margin");
    for example in [0, 7] {
        window.edit(move |project| *project = crate::project::EXAMPLES[example].clone());
        for page in Page::ALL {
            window.click(page.name());
        }
        use Command::*;
        for command in
            [Open, Examples, Import, TransferFunction, SaveAs, Tune, Palette, Formulas, Glossary, Shortcuts, About]
        {
            window.command(command);
            assert!(window.studio().dialog.is_some(), "{command:?}");
            window.press(Modifiers::NONE, Key::Escape);
            assert!(window.studio().dialog.is_none(), "{command:?}");
        }
    }
    assert_eq!(window.studio().notice, None);
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut window = Window::new();
    for page in Page::ALL {
        window.command(Command::Go(page));
        if page == Page::Live {
            window.play_until(|window| window.shows("Pause"));
            window.click("Pause");
            window.play(1);
        }
        window.0.run_steps(8);
        window.settle();
        assert!(!window.0.ctx.has_requested_repaint(), "{page:?}: {:?}", window.0.ctx.repaint_causes());
    }
}

#[test]
fn a_worker_that_fails_is_reported_and_the_window_goes_on() {
    let mut window = Window::new();
    super::state::memo::<(), ()>(&window.0.ctx, "doomed", (), |_| panic!("on purpose"));
    window.settle();
    window.expect("A calculation failed");
    window.enter("γ₀", "32");
    assert_eq!(window.design().solved().unwrap().0.gamma0, 32.0);
}
