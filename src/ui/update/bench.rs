//! The window without a screen, for timing its frames.

use super::{Environment, Studio};
use crate::design::Gamma0;
use crate::project::Project;
use crate::ui::state::{Document, Workers};
use crate::ui::words::{Action, Command, Page};
use egui::{Context, RawInput, Rect};

pub struct Headless {
    ctx: Context,
    studio: Studio,
}

impl Headless {
    /// A 1440×900 window on the nth page, with everything computed.
    pub fn new(project: Project, page: usize) -> Self {
        let ctx = Context::default();
        Studio::prepare(&ctx);
        let mut studio = Studio::new(&ctx, Environment::default(), None);
        studio.document = Document::new(project);
        studio.preferences.page = Page::ALL[page];
        studio.welcoming = false;
        let mut window = Self { ctx, studio };
        for _ in 0..6 {
            window.frame();
            window.studio.apply(&window.ctx, Action::Do(Command::StartRuns));
            while !Workers::of(&window.ctx).are_idle() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        }
        window
    }

    /// Lays out and tessellates one frame.
    pub fn frame(&mut self) -> usize {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1440.0, 900.0))),
            ..Default::default()
        };
        let mut output = self.ctx.run_ui(input, |ui| self.studio.frame(ui));
        output.textures_delta.clear();
        self.ctx.tessellate(output.shapes, output.pixels_per_point).len()
    }

    /// One frame of the Live page, and the encrypted steps that it asks for.
    pub fn play(&mut self) {
        self.frame();
        while !self.studio.views.live.has_caught_up() {
            std::thread::yield_now();
        }
    }

    /// Moves γ₀ as a drag does, and draws until the new verdict is on screen.
    pub fn drag_gamma0(&mut self, gamma0: f64) {
        self.studio.document.edit("move γ₀", |project| project.quantizer.gamma0 = Gamma0::Fixed(gamma0));
        loop {
            self.studio.live.follow(&self.ctx, self.studio.document.project(), self.studio.preferences.memory);
            if self.studio.live.is_evaluated() {
                break;
            }
            std::thread::yield_now();
        }
        self.frame();
    }
}
