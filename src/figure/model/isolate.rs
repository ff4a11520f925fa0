//! A figure with one of its series alone.

use super::axis::Scale;
use crate::figure::{Axis, Figure, Geometry, Layer};

impl Layer {
    /// Whether it is data that can be looked at alone, as opposed to a band or a limit to measure against.
    pub fn is_series(&self) -> bool {
        !self.name.is_empty() && matches!(self.geometry, Geometry::Line(_) | Geometry::Marks { .. })
    }
}

impl Figure {
    /// This figure without its other series, with the y axis fitted to what is left.
    pub fn isolated(&self, name: &str) -> Self {
        let layers = self.layers.iter().filter(|layer| !layer.is_series() || layer.name == name).cloned().collect();
        let y = match self.y.scale {
            _ if self.equal_units => self.y.clone(),
            Scale::Linear => Axis::linear(&self.y.label),
            Scale::Log => Axis::log(&self.y.label),
        };
        Self { equal_units: self.equal_units, ..Self::new(&self.title, self.x.clone(), y, layers) }
    }
}
