//! The margin and the security over a grid of any two settings.

use super::sweep::log_spaced;
use crate::design::{Bounds, Design, Gamma0, Reliability, Settings, gamma0_range};
use crate::lwe::{MAX_LOG2_BASE, MAX_LOG2_MODULUS, Security};
#[cfg(any(feature = "gui", test))]
use crate::notation::in_bits;
use crate::notation::rounded;
use rayon::prelude::*;
use std::sync::Arc;

/// Cells along an axis that is not limited to a few whole numbers.
const CELLS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub enum MapAxis {
    Gamma0,
    Dimension,
    /// log₂q, with t moving along.
    Modulus,
    /// The bits of one digit, log₂ν.
    Base,
    Sigma,
}

impl MapAxis {
    #[cfg(any(feature = "gui", test))]
    pub const ALL: [Self; 5] = [Self::Gamma0, Self::Dimension, Self::Modulus, Self::Base, Self::Sigma];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Gamma0 => "γ₀",
            Self::Dimension => "n",
            Self::Modulus => "log₂q",
            Self::Base => "log₂ν",
            Self::Sigma => "σ",
        }
    }

    /// Whether the values are evenly spaced in their logarithm.
    fn is_logarithmic(self, values: &[f64]) -> bool {
        match self {
            Self::Gamma0 | Self::Sigma => true,
            Self::Dimension => values.windows(2).all(|pair| pair[1] == 2.0 * pair[0]),
            Self::Modulus | Self::Base => false,
        }
    }

    /// Where a design lies on this axis.
    pub fn value_of(self, design: &Design) -> Option<f64> {
        match self {
            Self::Gamma0 => design.quantized.as_ref().map(|quantized| quantized.gamma0),
            Self::Dimension => Some(design.scheme.n as f64),
            Self::Modulus => Some(design.scheme.log2_q.into()),
            Self::Base => Some(design.scheme.log2_base.into()),
            Self::Sigma => Some(design.scheme.sigma),
        }
    }

    fn values(self, design: &Design) -> Vec<f64> {
        // Three digits are as much as a click can mean, and keep the project readable.
        let tidy = |values: Vec<f64>| values.into_iter().map(|value| rounded(value, 3)).collect();
        match self {
            Self::Gamma0 => tidy(log_spaced(gamma0_range(design), CELLS)),
            Self::Sigma => tidy(log_spaced((design.scheme.sigma.min(1.0), design.scheme.sigma.max(1e4)), CELLS)),
            Self::Dimension => {
                let dimensions = design.scheme.kind.dimensions_to_try(design.scheme.n, design.shape().signals, CELLS);
                dimensions.into_iter().map(|n| n as f64).collect()
            }
            Self::Modulus => (design.scheme.scale_bits() + 1..=MAX_LOG2_MODULUS).map(f64::from).collect(),
            Self::Base => (1..=MAX_LOG2_BASE).map(f64::from).collect(),
        }
    }

    fn set(self, settings: &mut Settings, value: f64) {
        let parameters = &mut settings.parameters;
        match self {
            Self::Gamma0 => settings.gamma0 = Gamma0::Fixed(value),
            Self::Dimension => parameters.n = value as usize,
            Self::Base => parameters.log2_base = value as u32,
            Self::Sigma => parameters.sigma = value,
            Self::Modulus => {
                let gap = parameters.log2_q - parameters.log2_t;
                parameters.log2_q = value as u32;
                parameters.log2_t = parameters.log2_q - gap;
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapCell {
    pub settings: Settings,
    pub reliability: Reliability,
    pub margin_bits: Option<f64>,
    pub security: Security,
}

impl MapCell {
    /// Both verdicts, a line each.
    #[cfg(any(feature = "gui", test))]
    pub fn describe(&self) -> String {
        let reliability = match self.reliability {
            Reliability::Reliable => "Reliable",
            Reliability::NotReliable => "Not reliable",
            Reliability::Unknown => "Reliability unknown",
        };
        let margin = self.margin_bits.map(|bits| format!(", margin {}", in_bits(bits)));
        format!("{reliability}{}\n{}", margin.unwrap_or_default(), self.security.headline(self.settings.parameters.n))
    }
}

#[derive(Clone, Debug)]
pub struct DesignMap {
    pub axes: [MapAxis; 2],
    /// Whether each axis is evenly spaced in its logarithm.
    pub logarithmic: [bool; 2],
    /// The cells' centres along each axis.
    pub values: [Vec<f64>; 2],
    /// By row of the second axis, then by the first.
    pub cells: Vec<MapCell>,
}

impl DesignMap {
    /// Gives `None` once `cancelled` says so.
    pub fn new(design: &Design, axes: [MapAxis; 2], cancelled: &(dyn Fn() -> bool + Sync)) -> Option<Self> {
        let values = axes.map(|axis| axis.values(design));
        // Only γ₀ needs matrix work, so that is done once for each of its values and not for each cell.
        let gamma0_axis = axes.iter().rposition(|axis| *axis == MapAxis::Gamma0);
        let quantize = |gamma0: &f64| {
            (!cancelled()).then(|| Arc::new(design.feedback.quantize(design.settings.certificate, *gamma0)))
        };
        let quantized: Vec<_> =
            gamma0_axis.map_or(&[][..], |axis| &values[axis]).par_iter().map(quantize).collect::<Option<_>>()?;
        let cell = |index: usize| {
            let place = [index % values[0].len(), index / values[0].len()];
            let mut settings = design.settings;
            for axis in 0..2 {
                axes[axis].set(&mut settings, values[axis][place[axis]]);
            }
            let scheme = settings.parameters.setup().ok();
            let quantized = gamma0_axis.map(|axis| &quantized[place[axis]]).or(design.quantized.as_ref());
            let bounds =
                quantized.zip(scheme).map(|(quantized, scheme)| Bounds::new(quantized, &scheme, settings.noise));
            MapCell {
                settings,
                reliability: bounds.map_or(Reliability::NotReliable, |bounds| bounds.reliability),
                margin_bits: bounds.and_then(|bounds| bounds.margin_bits()),
                security: scheme
                    .map_or(Security::Unknown("the parameters are out of range"), |scheme| Security::of(&scheme)),
            }
        };
        let cells = (0..values[0].len() * values[1].len()).into_par_iter().map(cell).collect();
        let logarithmic = [0, 1].map(|axis| axes[axis].is_logarithmic(&values[axis]));
        Some(Self { axes, logarithmic, values, cells })
    }

    /// The cell nearest to a point.
    #[cfg(any(feature = "gui", test))]
    pub fn cell_at(&self, point: [f64; 2]) -> &MapCell {
        let [column, row] = [0, 1].map(|axis| {
            let position = |value: f64| if self.logarithmic[axis] { value.ln() } else { value };
            let distance = |index: &usize| (position(self.values[axis][*index]) - position(point[axis])).abs();
            (0..self.values[axis].len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
        });
        &self.cells[row * self.values[0].len() + column]
    }
}
