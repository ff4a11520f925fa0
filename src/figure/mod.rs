//! Each plot described once, as data, for the screen and for export alike.

/// What a figure is made of.
mod model {
    pub mod axis;
    pub mod decimate;
    pub mod geometry;
    #[cfg(any(feature = "gui", test))]
    pub mod isolate;
    pub mod layers;
    pub mod lines;
    pub mod palette;
    pub mod typeset;
}

pub mod runs;

/// The loop without encryption.
mod loops {
    pub mod control;
    pub mod frequency;
    #[cfg(any(feature = "gui", test))]
    pub mod pinned;
    pub mod response;
}

/// The bounds, the security and the design map.
mod designs {
    pub mod bounds;
    pub mod map;
    pub mod security;
    pub mod window;
}

/// The signals of runs and trials.
mod simulations {
    pub mod diagnostics;
    #[cfg(feature = "gui")]
    pub mod live;
    pub mod rig;
    pub mod signals;
    #[cfg(any(feature = "gui", test))]
    pub mod trials;
}

/// The stages of a step, and the lessons' figures.
#[cfg(any(feature = "gui", test))]
mod teaching {
    pub mod attack;
    #[cfg(feature = "gui")]
    pub mod by_hand;
    #[cfg(feature = "gui")]
    pub mod lesson_plots;
    #[cfg(feature = "gui")]
    pub mod plane_lattice;
    pub mod stage;
    #[cfg(feature = "gui")]
    pub mod toys;
}

mod catalogue;

#[cfg(test)]
mod tests;

pub use catalogue::{Sheet, catalogue};
pub use designs::{bounds, map, security};
pub use loops::{control, frequency, response};
pub use model::axis::{Axis, Tick};
pub use model::geometry;
pub use model::layers::{ColourBar, Dash, Figure, Geometry, Layer, MarkNote, Marker, Picture};
pub use model::palette::{Ink, Rgb, Shade};
pub use model::typeset::typeset;
#[cfg(feature = "gui")]
pub use simulations::live;

#[cfg(any(feature = "gui", test))]
pub use simulations::rig::DEMAND;
#[cfg(feature = "gui")]
pub use teaching::{by_hand, lesson_plots, plane_lattice, toys};
#[cfg(any(feature = "gui", test))]
pub use {
    designs::window,
    model::palette::{is_light, viridis},
    simulations::trials,
    teaching::{attack, stage},
};
