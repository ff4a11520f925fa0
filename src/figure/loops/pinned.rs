//! A pinned design, drawn under the present one.

use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer};

impl Figure {
    /// This figure over the design's own curves and poles from `pinned`, if that shows the same thing.
    pub fn over(mut self, pinned: Option<&Self>) -> Self {
        let is_alike = |pinned: &&Self| (&pinned.x.label, &pinned.title) == (&self.x.label, &self.title);
        let Some(pinned) = pinned.filter(is_alike) else { return self };
        let own = pinned.layers.iter().filter(|layer| matches!(layer.ink, Ink::Series(_) | Ink::Accent));
        let faded = own.map(|layer| {
            let weight = if matches!(layer.geometry, Geometry::Line(_)) { 2.0 } else { layer.weight };
            let mut geometry = layer.geometry.clone();
            if let Geometry::Marks { notes, .. } = &mut geometry {
                notes.clear();
            }
            Layer { name: "pinned".to_owned(), ink: Ink::Reference, dash: Dash::Solid, weight, geometry }
        });
        self.layers.splice(0..0, faded);
        Self { x: spanning(&self.x, &pinned.x), y: spanning(&self.y, &pinned.y), ..self }
    }
}

fn spanning(axis: &Axis, other: &Axis) -> Axis {
    let [(start, end), (other_start, other_end)] = [axis.range(), other.range()];
    axis.between(start.min(other_start), end.max(other_end))
}
