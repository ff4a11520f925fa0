//! What both halves of a kit hold.

use super::container::{FIRST_VERSION, Identity, KitError, Part, Reader, VERSION, Writer};
use crate::lwe::{Exchange, KeyMode, KeySchedule, Parameters, Scheme, SchemeKind, Shape, ShiftSeed};
use rand::{Rng, RngExt};
use std::io::{self, Write};
use zeroize::Zeroizing;

/// More than any project has, and few enough that a step's messages are small beside a computer's memory.
const MOST_SIGNALS: usize = 1024;

#[derive(Clone)]
pub struct KitHeader {
    version: u32,
    pub identity: Identity,
    pub scheme: Scheme,
    pub keys: KeyMode,
    pub shape: Shape,
    pub shift_seed: ShiftSeed,
    pub(in crate::deploy) link_secret: Zeroizing<[u8; 32]>,
}

impl KitHeader {
    pub fn draw(scheme: Scheme, keys: KeyMode, shape: Shape, generator: &mut impl Rng) -> Self {
        Self {
            version: VERSION,
            identity: Identity(generator.random()),
            scheme,
            keys,
            shape,
            shift_seed: ShiftSeed::from_bytes(generator.random()),
            link_secret: Zeroizing::new(generator.random()),
        }
    }

    pub fn exchange(&self) -> Exchange {
        if self.version == FIRST_VERSION { Exchange::Full } else { Exchange::for_keys(self.keys) }
    }

    /// The shifts of one connection of the full exchange.
    /// They start at step 1, since step 0 has the same key on every connection.
    pub fn schedule(&self, connection: [u8; 32]) -> Option<KeySchedule> {
        let seed = self.shift_seed.for_connection(connection);
        (self.keys != KeyMode::Static).then(|| KeySchedule::at(&self.scheme, seed, 1))
    }

    pub fn write<'a>(&self, out: &'a mut dyn Write, part: Part) -> io::Result<Writer<'a>> {
        let scheme = &self.scheme;
        let mut writer = Writer::begin(out, part, self.version, self.identity)?;
        writer.whole(match scheme.kind {
            SchemeKind::Lwe => 0,
            SchemeKind::Ring => 1,
        })?;
        writer.whole(match self.keys {
            KeyMode::Static => 0,
            KeyMode::Update => 1,
            KeyMode::Translate => 2,
        })?;
        for whole in [scheme.n as u32, scheme.log2_t, scheme.log2_q, scheme.log2_base] {
            writer.whole(whole)?;
        }
        writer.reals(&[scheme.sigma, scheme.kappa])?;
        writer.whole(self.shape.signals as u32)?;
        writer.whole(self.shape.results as u32)?;
        writer.bytes(&self.shift_seed.to_bytes())?;
        writer.bytes(self.link_secret.as_ref())?;
        Ok(writer)
    }

    pub fn read(bytes: &[u8], part: Part) -> Result<(Self, Reader<'_>), KitError> {
        let (mut reader, identity) = Reader::begin(bytes, part)?;
        let kind = match reader.whole()? {
            0 => SchemeKind::Lwe,
            1 => SchemeKind::Ring,
            other => return Err(KitError::invalid(format!("there is no scheme {other}"))),
        };
        let keys = match reader.whole()? {
            0 => KeyMode::Static,
            1 => KeyMode::Update,
            2 => KeyMode::Translate,
            other => return Err(KitError::invalid(format!("there is no key mode {other}"))),
        };
        let parameters = Parameters {
            kind,
            n: reader.whole()? as usize,
            log2_t: reader.whole()?,
            log2_q: reader.whole()?,
            log2_base: reader.whole()?,
            sigma: reader.positive("σ")?,
            kappa: reader.positive("κ")?,
        };
        let scheme = parameters.setup().map_err(KitError::invalid)?;
        let shape = Shape { signals: reader.whole()? as usize, results: reader.whole()? as usize };
        if [shape.signals, shape.results].iter().any(|count| !(1..=MOST_SIGNALS).contains(count)) {
            return Err(KitError::invalid(format!("a gain has from 1 to {MOST_SIGNALS} rows and columns")));
        }
        scheme.check_shape(shape).map_err(KitError::invalid)?;
        kind.check_keys(keys).map_err(KitError::invalid)?;
        let shift_seed = ShiftSeed::from_bytes(reader.array()?);
        let link_secret = Zeroizing::new(reader.array()?);
        Ok((Self { version: reader.version, identity, scheme, keys, shape, shift_seed, link_secret }, reader))
    }
}
