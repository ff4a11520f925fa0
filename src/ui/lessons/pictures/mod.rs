//! The pictures that stand in for the page in some steps. Most have one button, which moves them on.

mod clock;
mod product;
mod ring;
mod translate;

use super::projects::Base;
use crate::figure::by_hand::Product;
use crate::lwe::KeyMode;
use crate::project::Project;
use crate::sim::StepView;
use crate::ui::widgets::{Traffic, three_parties};
use egui::{Rect, Ui};
use serde::Deserialize;
use std::sync::LazyLock;

pub use product::Part;

/// The first step of the loop by hand. Like the next, it comes from the real scheme.
pub static BY_HAND: LazyLock<Product> = LazyLock::new(|| step_of(&Base::ByHand.project(), 0));

/// Its second step under Translate keys.
pub static TRANSLATED: LazyLock<Product> = LazyLock::new(|| {
    let mut project = Base::ByHand.project();
    project.encryption.keys = KeyMode::Translate;
    // This seed gives the key 7 too. Under the loop's own, that step's mask happens to be 0.
    project.simulation.seed = 318;
    step_of(&project, 1)
});

fn step_of(project: &Project, step: usize) -> Product {
    let setup = project.evaluate().ok().and_then(|study| study.plan.runs[0].clone().ok());
    let view = setup.and_then(|setup| StepView::new(&setup, step, &project.simulation.x0));
    Product::of(&view.expect("a test takes every lesson"))
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub enum Picture {
    Parties,
    Encrypting,
    /// A hand that goes from `start` by `stride`, `moves` times.
    Clock {
        start: usize,
        stride: usize,
        moves: usize,
        #[serde(default)]
        signed: bool,
    },
    Product(Part),
    Translate,
    Turning,
    Packing,
}

impl Picture {
    /// How often its button is clicked before all is shown.
    pub fn moves(self) -> usize {
        match self {
            Self::Parties | Self::Product(Part::Ciphertext) => 0,
            Self::Encrypting | Self::Packing | Self::Product(Part::Digits | Part::Opened) => 1,
            Self::Clock { moves, .. } => moves,
            Self::Product(Part::Sum) => BY_HAND.taken().count(),
            Self::Translate | Self::Turning => 3,
        }
    }

    /// Draws it as it is after `moved` clicks.
    pub fn show(self, ui: &Ui, room: Rect, moved: usize) {
        match self {
            Self::Parties | Self::Encrypting => {
                three_parties(ui, room, if moved == 0 { Traffic::Plain } else { Traffic::Encrypted });
            }
            Self::Clock { start, stride, signed, .. } => {
                clock::Clock { start, added: stride * moved, signed }.show(ui, room);
            }
            Self::Product(part) => product::show(ui, room, &BY_HAND, part, moved),
            Self::Translate => translate::show(ui, room, &TRANSLATED, moved),
            Self::Turning => ring::turning(ui, room, moved),
            Self::Packing => ring::packing(ui, room, moved > 0),
        }
    }
}
