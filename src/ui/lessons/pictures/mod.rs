//! The lessons' own pictures. Each has one position, which a button, a slider or a drag moves on.

mod clock;
mod dial;
mod encrypting;
mod fit;
mod floor;
mod hiding;
mod lattice;
mod product;
mod ring;
pub mod sizes;
mod translate;

use super::projects::Base;
use crate::figure::by_hand::Product;
use crate::lwe::KeyMode;
use crate::project::Project;
use crate::sim::StepView;
use crate::ui::widgets::{Traffic, three_parties};
use egui::{Rect, Ui};
use hiding::Hiding;
use serde::Deserialize;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use product::Part;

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

/// The same message, encrypted at four steps. Steps 1 and 2 happen to have nearly the mask of step 0.
pub static REPEATED: LazyLock<[Product; 4]> =
    LazyLock::new(|| [0, 3, 4, 5].map(|step| step_of(&Base::ByHand.project(), step)));

#[derive(Clone, Copy, Debug, Deserialize)]
pub enum Picture {
    Parties,
    EncryptedParties,
    /// A hand to be moved on from `start` by `added`.
    Clock {
        start: usize,
        added: usize,
        #[serde(default)]
        signed: bool,
    },
    Hiding(Hiding),
    /// The lines of one encryption and decryption, from the first that is shown to the last.
    Encrypting(usize, usize),
    Repeating,
    Product(Part),
    Copies,
    Floor,
    Translate,
    Fit,
    Keys,
    Reduction,
    Turning,
    Packing,
}

/// What moves a picture.
pub enum Handle {
    /// Each click moves it on by one, until it is done.
    Button,
    Slider(RangeInclusive<usize>),
}

impl Picture {
    pub fn handle(self) -> Handle {
        match self {
            Self::Clock { .. } => Handle::Slider(0..=clock::CLOCK.places - 1),
            Self::Hiding(part) => Handle::Slider(part.range()),
            Self::Floor => Handle::Slider(floor::POSITIONS),
            Self::Keys => Handle::Slider(lattice::KEYS),
            _ => Handle::Button,
        }
    }

    pub fn start(self) -> usize {
        match self {
            Self::Hiding(part) => part.start(),
            Self::Encrypting(first, _) => first,
            Self::Floor => *floor::POSITIONS.end(),
            _ => 0,
        }
    }

    /// Whether it shows what its step is about, at this position.
    pub fn is_done(self, position: usize) -> bool {
        match self {
            Self::Parties | Self::Copies | Self::Product(Part::Ciphertext) => true,
            Self::EncryptedParties | Self::Fit | Self::Packing | Self::Product(Part::Digits | Part::Opened) => {
                position == 1
            }
            Self::Translate | Self::Turning => position == 3,
            Self::Clock { added: last, .. } | Self::Encrypting(_, last) => position == last,
            Self::Hiding(part) => part.is_done(position),
            Self::Repeating => position + 1 == REPEATED.len(),
            Self::Product(Part::Sum) => position == BY_HAND.taken().count(),
            Self::Floor => floor::is_reached(position),
            Self::Keys => lattice::is_key(position),
            Self::Reduction => lattice::is_reduced(position),
        }
    }

    /// Gives the position that it is being dragged to.
    pub fn show(self, ui: &Ui, room: Rect, position: usize) -> Option<usize> {
        match self {
            Self::Clock { start, signed, .. } => return clock::Sum { start, added: position, signed }.show(ui, room),
            Self::Hiding(part) => return part.show(ui, room, position),
            Self::Parties | Self::EncryptedParties => {
                three_parties(ui, room, if position == 0 { Traffic::Plain } else { Traffic::Encrypted });
            }
            Self::Encrypting(..) => encrypting::working(ui, room, &BY_HAND, position),
            Self::Repeating => encrypting::repeating(ui, room, &REPEATED[..=position]),
            Self::Product(part) => product::show(ui, room, &BY_HAND, part, position),
            Self::Copies => product::copies(ui, room, &BY_HAND),
            Self::Floor => floor::show(ui, room, position),
            Self::Translate => translate::show(ui, room, &TRANSLATED, position),
            Self::Fit => fit::show(ui, room, position > 0),
            Self::Keys => lattice::trying_keys(ui, room, position),
            Self::Reduction => lattice::reducing(ui, room, position),
            Self::Turning => ring::turning(ui, room, position),
            Self::Packing => ring::packing(ui, room, position > 0),
        }
        None
    }
}
