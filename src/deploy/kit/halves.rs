//! The two halves of a kit: how they are made, written and read.

use super::container::{self, Identity, KitError, Part, Reader, Writer};
use super::words;
use crate::deploy::Blueprint;
use crate::lwe::{
    EncryptedGain, GainCiphertext, GainMasks, GainSeed, KeyMode, KeySchedule, Parameters, Scheme, SchemeKind,
    SecretKey, Shape, ShiftSeed, Stream,
};
use crate::party::{Interface, PlantSide, Safeguards, Server};
use rand::{Rng, RngExt};
use std::io::{self, Write};
use std::path::Path;
use zeroize::Zeroizing;

/// More than any project has, and few enough that a step's messages are small beside a computer's memory.
const MOST_SIGNALS: usize = 1024;

/// A stream of secrets, seeded by the operating system. It is wiped on drop.
pub fn system_generator() -> io::Result<Stream> {
    let mut seed = Zeroizing::new([0; 32]);
    getrandom::fill(seed.as_mut())
        .map_err(|error| io::Error::other(format!("no randomness from the system: {error}")))?;
    Ok(Stream::new(*seed, 0))
}

/// What both halves hold.
#[derive(Clone)]
pub struct KitHeader {
    pub identity: Identity,
    pub scheme: Scheme,
    pub keys: KeyMode,
    pub shape: Shape,
    shift_seed: ShiftSeed,
    pub(in crate::deploy) link_secret: Zeroizing<[u8; 32]>,
}

impl KitHeader {
    /// The shifts of one connection. They start at step 1, since step 0 has the same key on every connection.
    pub fn schedule(&self, connection: [u8; 32]) -> Option<KeySchedule> {
        let seed = self.shift_seed.for_connection(connection);
        (self.keys != KeyMode::Static).then(|| KeySchedule::at(&self.scheme, seed, 1))
    }

    fn write<'a>(&self, out: &'a mut dyn Write, part: Part, version: u32) -> io::Result<Writer<'a>> {
        let scheme = &self.scheme;
        let mut writer = Writer::begin(out, part, version, self.identity)?;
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

    fn read(bytes: &[u8], part: Part) -> Result<(Self, Reader<'_>), KitError> {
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
        Ok((Self { identity, scheme, keys, shape, shift_seed, link_secret }, reader))
    }
}

/// `plant.key`. It has the key, and not the gain.
#[derive(Clone)]
pub struct PlantKit {
    pub header: KitHeader,
    pub interface: Interface,
    key: SecretKey,
}

impl PlantKit {
    pub const FILE_NAME: &str = Part::Plant.file_name();

    pub fn open(path: &Path) -> Result<Self, KitError> {
        Self::from_bytes(&container::read_file(path, Part::Plant)?)
    }

    /// A warning if other accounts on this computer may read the file. Windows has no such simple test.
    pub fn exposure_warning(path: &Path) -> Option<String> {
        #[cfg(unix)]
        let is_exposed = std::os::unix::fs::MetadataExt::mode(&path.metadata().ok()?) & 0o044 != 0;
        #[cfg(not(unix))]
        let is_exposed = false;
        is_exposed.then(|| {
            format!("other accounts can read {}, which holds the secret key; run chmod 600 on it", path.display())
        })
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, KitError> {
        let (header, mut reader) = KitHeader::read(bytes, Part::Plant)?;
        let scheme = &header.scheme;
        let interface = Interface::read(&mut reader, header.shape)?;
        let words = Zeroizing::new(reader.words(scheme.q(), scheme.n as u64)?.collect::<Vec<_>>());
        let key = SecretKey::from_words(scheme, &words).ok_or_else(|| KitError::invalid("its key does not fit"))?;
        reader.finish()?;
        Ok(Self { header, interface, key })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = self.header.write(out, Part::Plant, self.interface.format_version())?;
        self.interface.write(&mut writer)?;
        writer.words(self.header.scheme.q(), self.key.reveal().iter().copied())?;
        writer.finish()
    }

    pub fn plant_side(&self) -> PlantSide {
        PlantSide::new(&self.header.scheme, self.interface.clone(), self.key.clone(), Safeguards::On)
    }
}

/// `server.gain`. No field here can hold the key, a unit or a name.
pub struct ServerKit {
    pub header: KitHeader,
    gain: GainCiphertext,
    /// Under `Update` keys alone.
    masks: Option<GainMasks>,
}

impl ServerKit {
    pub const FILE_NAME: &str = Part::Server.file_name();

    pub fn open(path: &Path) -> Result<Self, KitError> {
        Self::from_bytes(&container::read_file(path, Part::Server)?)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, KitError> {
        let (header, mut reader) = KitHeader::read(bytes, Part::Server)?;
        let KitHeader { scheme, shape, .. } = &header;
        let misfit = || KitError::invalid("its gain does not fit its parameters");
        let words = reader.words(scheme.q(), scheme.gain_words(*shape))?;
        let gain = GainCiphertext::from_words(scheme, *shape, words).ok_or_else(misfit)?;
        let mut masks = None;
        if header.keys == KeyMode::Update {
            let words = reader.words(scheme.q(), mask_words(scheme, *shape))?;
            masks = Some(GainMasks::from_words(scheme, *shape, words).ok_or_else(misfit)?);
        }
        reader.finish()?;
        Ok(Self { header, gain, masks })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let scheme = &self.header.scheme;
        let mut writer = self.header.write(out, Part::Server, container::FIRST_VERSION)?;
        writer.words(scheme.q(), self.gain.words())?;
        if let Some(masks) = &self.masks {
            writer.words(scheme.q(), masks.words(scheme))?;
        }
        writer.finish()
    }

    pub fn server(&self, connection: [u8; 32]) -> Server {
        Server::new(self.gain.clone(), self.masks.clone(), self.header.schedule(connection))
    }
}

/// A has n rows for each entry of the gain.
fn mask_words(scheme: &Scheme, shape: Shape) -> u64 {
    shape.entries() as u64 * scheme.gain_columns() as u64 * scheme.n as u64
}

pub struct Kit {
    pub plant: PlantKit,
    pub server: ServerKit,
}

impl Blueprint {
    pub fn shape(&self) -> Shape {
        self.interface.shape()
    }

    /// The size of `server.gain`, but for its first and last few bytes.
    pub fn gain_file_bytes(&self) -> u64 {
        let masks = if self.keys == KeyMode::Update { mask_words(&self.scheme, self.shape()) } else { 0 };
        (self.scheme.gain_words(self.shape()) + masks) * words::width(self.scheme.q()) as u64
    }

    /// Whether the gain's file could be read back.
    pub fn fits_a_file(&self) -> bool {
        self.gain_file_bytes() + 1024 <= container::MOST_BYTES
    }
}

impl Kit {
    /// A new kit, with every secret from the operating system.
    pub fn generate(blueprint: &Blueprint) -> io::Result<Self> {
        Ok(Self::draw(blueprint, &mut system_generator()?))
    }

    pub fn draw(blueprint: &Blueprint, generator: &mut impl Rng) -> Self {
        let Blueprint { scheme, keys, encoded_gain, interface } = blueprint;
        let header = KitHeader {
            identity: Identity(generator.random()),
            scheme: *scheme,
            keys: *keys,
            shape: blueprint.shape(),
            shift_seed: ShiftSeed::from_bytes(generator.random()),
            link_secret: Zeroizing::new(generator.random()),
        };
        let key = SecretKey::generate(scheme, generator);
        let seed = GainSeed::generate(generator);
        let encrypted = EncryptedGain::encrypt(scheme, &key, encoded_gain, &seed, *keys == KeyMode::Update);
        Self {
            server: ServerKit { header: header.clone(), gain: encrypted.ciphertext, masks: encrypted.masks },
            plant: PlantKit { header, interface: interface.clone(), key },
        }
    }
}
