//! What a kit takes from a design. It has no seed and no model.

use super::container::{FIRST_VERSION, KitError, Reader, Writer};
use crate::control::Limit;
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
        if writer.version > FIRST_VERSION {
            writer.whole(self.excess as u32)?;
            writer.whole(self.limits.len() as u32)?;
            for limit in &self.limits {
                writer.reals(&[limit.min.unwrap_or(f64::NEG_INFINITY), limit.max.unwrap_or(f64::INFINITY)])?;
            }
        }
        writer.reals(&[self.sample_time, self.gamma0, self.row_sum, self.error_bound])?;
        writer.reals(&[self.law.level, self.law.bias, self.law.ceiling.unwrap_or(0.0)])?;
        writer.reals(&self.units.signals)?;
        writer.reals(&self.units.results)
    }

    pub fn read(reader: &mut Reader, shape: Shape) -> Result<Self, KitError> {
        let memory = reader.whole()? as usize;
        let references = reader.whole()? as usize;
        let [excess, limits] = if reader.version > FIRST_VERSION { [reader.whole()?, reader.whole()?] } else { [0, 0] };
        let [excess, limits] = [excess as usize, limits as usize];
        if memory >= shape.results || memory.saturating_add(references).saturating_add(excess) >= shape.signals {
            return Err(KitError::invalid("its memory and references leave no measurement or no input"));
        }
        let inputs = shape.results - memory;
        if ![0, inputs].contains(&excess) || ![0, inputs].contains(&limits) {
            return Err(KitError::invalid(
                "it must have an excess for each input or none, and a limit for each or none",
            ));
        }
        let limits = (0..limits).map(|_| read_limit(reader)).collect::<Result<_, _>>()?;
        let units =
            |reader: &mut Reader, count| (0..count).map(|_| reader.positive("a unit")).collect::<Result<_, _>>();
        Ok(Self {
            measured: shape.signals - memory - references - excess,
            memory,
            references,
            inputs,
            limits,
            excess,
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

/// An open end is an infinity.
fn read_limit(reader: &mut Reader) -> Result<Limit, KitError> {
    let min = f64::from_le_bytes(reader.array()?);
    let max = f64::from_le_bytes(reader.array()?);
    if min.is_nan() || max.is_nan() {
        return Err(KitError::invalid("a limit is not a number"));
    }
    let limit = Limit { min: (min > f64::NEG_INFINITY).then_some(min), max: (max < f64::INFINITY).then_some(max) };
    limit.validate().map_err(KitError::invalid)?;
    Ok(limit)
}
