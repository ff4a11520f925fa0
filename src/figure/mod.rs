//! Each plot described once, as data, for the screen and for export alike.
//!
//! A file imports only from the groups above its own, and families that share something import one way.

// The model and its axes.
mod axis;
mod decimate;
pub mod geometry;
#[cfg(any(feature = "gui", test))]
mod isolate;
mod lines;
mod model;
mod palette;
mod typeset;

// The runs, as plots see them.
pub mod runs;

// The families of figures.
#[cfg(any(feature = "gui", test))]
pub mod attack;
pub mod bounds;
#[cfg(feature = "gui")]
pub mod by_hand;
pub mod control;
mod diagnostics;
pub mod frequency;
#[cfg(feature = "gui")]
pub mod live;
pub mod map;
pub mod response;
pub mod security;
mod signals;
pub mod stage;
#[cfg(any(feature = "gui", test))]
pub mod trials;
mod window;

// Every figure by name.
mod catalogue;

#[cfg(test)]
mod tests;

pub use axis::{Axis, Tick};
pub use catalogue::{Sheet, catalogue};
pub use model::{ColourBar, Dash, Figure, Geometry, Layer, MarkNote, Marker, Picture};
pub use palette::{Ink, Rgb, Shade, is_light, viridis};
pub use typeset::typeset;
