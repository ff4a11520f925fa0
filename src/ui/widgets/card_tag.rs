//! How the parts inside a card of a board learn about it.

use egui::{Id, Ui, UiStackInfo};
use std::sync::atomic::AtomicBool;

const CARD_TAG: &str = "card";

/// A card's place on a board that scrolls.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    /// The key under which the card stores how much more height it needs.
    pub id: Id,
    /// What the board has added to its row.
    pub given: f32,
}

/// A card of a board.
pub(super) struct CardTag {
    pub name: String,
    /// `None` on a board that does not scroll.
    pub growth: Option<Growth>,
    /// Whether the button that maximises it has been drawn.
    pub has_button: AtomicBool,
}

/// Marks what is drawn inside as a card that can be maximised.
pub(super) fn tag(name: &str, growth: Option<Growth>) -> UiStackInfo {
    let tag = CardTag { name: name.to_owned(), growth, has_button: AtomicBool::new(false) };
    UiStackInfo::default().with_tag_value(CARD_TAG, tag)
}

pub(super) fn card_around(ui: &Ui) -> Option<&CardTag> {
    ui.stack().iter().find_map(|level| level.tags().get_downcast::<CardTag>(CARD_TAG))
}
