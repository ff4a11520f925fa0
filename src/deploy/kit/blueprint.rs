//! What a kit takes from a design. It has no seed and no model.

use super::container::{KitError, Reader, Writer};
use crate::design::{Gamma1Law, Units};
use crate::lwe::{KeyMode, Plaintext, Scheme, Shape};
use crate::party::Interface;
use std::io;

pub struct Blueprint {
    pub scheme: Scheme,
    pub keys: KeyMode,
    /// Ǩ modulo t, with a row for each result.
    pub encoded_gain: Vec<Vec<Plaintext>>,
    pub interface: Interface,
}

impl Interface {
    pub fn write(&self, writer: &mut Writer) -> io::Result<()> {
        writer.whole(self.memory as u32)?;
        writer.whole(self.references as u32)?;
        writer.reals(&[self.sample_time, self.gamma0, self.row_sum, self.error_bound])?;
        writer.reals(&[self.law.level, self.law.bias, self.law.ceiling.unwrap_or(0.0)])?;
        writer.reals(&self.units.signals)?;
        writer.reals(&self.units.results)
    }

    pub fn read(reader: &mut Reader, shape: Shape) -> Result<Self, KitError> {
        let memory = reader.whole()? as usize;
        let references = reader.whole()? as usize;
        if memory >= shape.results || memory.saturating_add(references) >= shape.signals {
            return Err(KitError::invalid("its memory and references leave no measurement or no input"));
        }
        let units =
            |reader: &mut Reader, count| (0..count).map(|_| reader.positive("a unit")).collect::<Result<_, _>>();
        Ok(Self {
            measured: shape.signals - memory - references,
            memory,
            references,
            inputs: shape.results - memory,
            sample_time: reader.positive("the sample time")?,
            gamma0: reader.positive("γ₀")?,
            row_sum: reader.real("R")?,
            error_bound: reader.real("ē")?,
            law: Gamma1Law {
                level: reader.real("the level of γ₁")?,
                bias: reader.real("the bias of γ₁")?,
                ceiling: Some(reader.real("the ceiling of γ₁")?).filter(|ceiling| *ceiling > 0.0),
            },
            units: Units { signals: units(reader, shape.signals)?, results: units(reader, shape.results)? },
        })
    }
}
