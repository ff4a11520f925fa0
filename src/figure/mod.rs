//! Each plot described once, as data, for the screen and for export alike.

mod axis;
pub mod bounds;
mod catalogue;
pub mod control;
mod decimate;
mod diagnostics;
pub mod geometry;
pub mod map;
mod model;
mod palette;
pub mod runs;
pub mod security;
pub mod stage;
pub mod trials;
mod typeset;

#[cfg(test)]
mod tests;

pub use axis::{Axis, Tick};
pub use catalogue::{Sheet, catalogue};
pub use model::{Dash, Figure, Geometry, Layer, MarkNote, Marker, Picture};
pub use palette::{Ink, Rgb, Shade, is_light, viridis};
pub use typeset::typeset;
