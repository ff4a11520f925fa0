//! The two halves of a kit: how they are made, written and read.

use super::container::{self, KitError, Part, Reader, Writer};
use super::header::KitHeader;
use super::words;
use crate::deploy::Blueprint;
use crate::lwe::{
    DigitRows, EncryptedGain, Exchange, FieldElement, GainCiphertext, GainMasks, GainRows, GainSeed, Hint, KeyMode,
    Scheme, SecretKey, Shape, ShortLayout, Stream, split_gain,
};
use crate::party::{Interface, PlantSide, Safeguards, Server, ShortServer, ShortSession};
use rand::Rng;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use zeroize::Zeroizing;

/// A stream of secrets, seeded by the operating system. It is wiped on drop.
pub fn system_generator() -> io::Result<Stream> {
    let mut seed = Zeroizing::new([0; 32]);
    getrandom::fill(seed.as_mut())
        .map_err(|error| io::Error::other(format!("no randomness from the system: {error}")))?;
    Ok(Stream::new(*seed, 0))
}

/// `plant.key`. It has the key, and not the gain.
#[derive(Clone)]
pub struct PlantKit {
    pub header: KitHeader,
    pub interface: Interface,
    pub key: SecretKey,
    /// Present where the kit has the short exchange.
    pub hint: Option<Arc<Hint>>,
}

impl PlantKit {
    pub const FILE_NAME: &str = Part::Plant.file_name();

    pub fn open(path: &Path) -> Result<Self, KitError> {
        Self::from_bytes(&container::read_file(path, Part::Plant)?)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, KitError> {
        let (header, mut reader) = KitHeader::read(bytes, Part::Plant)?;
        let scheme = &header.scheme;
        let interface = Interface::read(&mut reader, header.shape)?;
        let words = Zeroizing::new(reader.words(scheme.q(), scheme.n as u64)?.collect::<Vec<_>>());
        let key = SecretKey::from_words(scheme, &words).ok_or_else(|| KitError::invalid("its key does not fit"))?;
        let mut hint = None;
        if header.exchange() == Exchange::Short {
            let rows = read_rows(&mut reader, &header)?;
            hint = Some(Arc::new(Hint { rows, weights: reader.field_elements(header.shape.results)? }));
        }
        reader.finish()?;
        Ok(Self { header, interface, key, hint })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = self.header.write(out, Part::Plant)?;
        self.interface.write(&mut writer)?;
        writer.words(self.header.scheme.q(), self.key.reveal().iter().copied())?;
        if let Some(hint) = &self.hint {
            write_rows(&mut writer, &hint.rows)?;
            writer.field_elements(hint.weights.iter().copied())?;
        }
        writer.finish()
    }

    pub fn plant_side(&self) -> PlantSide {
        PlantSide::new(&self.header.scheme, self.interface.clone(), self.key.clone(), Safeguards::On)
    }

    /// `None` for a kit with the full exchange.
    pub fn short_session(&self, generator: &mut impl Rng) -> Option<ShortSession> {
        let hint = self.hint.clone()?;
        Some(ShortSession::new(self.key.clone(), hint, self.header.keys, self.header.shift_seed, generator))
    }
}

/// `server.gain`. No field here can hold the key, a unit or a name.
pub struct ServerKit {
    pub header: KitHeader,
    gain: ServerGain,
}

enum ServerGain {
    /// Only `Update` keys have masks.
    Full {
        ciphertext: Box<GainCiphertext>,
        masks: Option<GainMasks>,
    },
    Short(Arc<GainRows>),
}

impl ServerKit {
    pub const FILE_NAME: &str = Part::Server.file_name();

    pub fn open(path: &Path) -> Result<Self, KitError> {
        Self::from_bytes(&container::read_file(path, Part::Server)?)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, KitError> {
        let (header, mut reader) = KitHeader::read(bytes, Part::Server)?;
        let gain = match header.exchange() {
            Exchange::Full => read_full_gain(&mut reader, &header)?,
            Exchange::Short => ServerGain::Short(Arc::new(GainRows(read_rows(&mut reader, &header)?))),
        };
        reader.finish()?;
        Ok(Self { header, gain })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let scheme = &self.header.scheme;
        let mut writer = self.header.write(out, Part::Server)?;
        match &self.gain {
            ServerGain::Full { ciphertext, masks } => {
                writer.words(scheme.q(), ciphertext.words())?;
                writer.words(scheme.q(), masks.iter().flat_map(|masks| masks.words(scheme)))?;
            }
            ServerGain::Short(rows) => write_rows(&mut writer, &rows.0)?,
        }
        writer.finish()
    }

    /// `None` for a kit with the short exchange.
    pub fn full_server(&self, connection: [u8; 32]) -> Option<Server> {
        let ServerGain::Full { ciphertext, masks } = &self.gain else { return None };
        Some(Server::new(GainCiphertext::clone(ciphertext), masks.clone(), self.header.schedule(connection)))
    }

    /// `None` for a kit with the full exchange.
    pub fn short_server(&self) -> Option<ShortServer> {
        let ServerGain::Short(rows) = &self.gain else { return None };
        Some(ShortServer::new(rows.clone(), self.header.keys, self.header.shift_seed))
    }

    /// The size of a new kit's file, but for its first and last few bytes.
    pub fn file_bytes(scheme: &Scheme, shape: Shape, keys: KeyMode) -> u64 {
        let width = words::width(scheme.q()) as u64;
        match Exchange::for_keys(keys) {
            Exchange::Full => (scheme.gain_words(shape) + GainMasks::word_count(scheme, shape)) * width,
            Exchange::Short => {
                let for_each_digit = shape.results as u64 * width + size_of::<FieldElement>() as u64;
                ShortLayout { scheme: *scheme, shape }.digits() as u64 * for_each_digit
            }
        }
    }
}

fn read_full_gain(reader: &mut Reader, header: &KitHeader) -> Result<ServerGain, KitError> {
    let KitHeader { scheme, shape, .. } = header;
    let misfit = || KitError::invalid("its gain does not fit its parameters");
    let words = reader.words(scheme.q(), scheme.gain_words(*shape))?;
    let ciphertext = Box::new(GainCiphertext::from_words(scheme, *shape, words).ok_or_else(misfit)?);
    let mut masks = None;
    if header.keys == KeyMode::Update {
        let words = reader.words(scheme.q(), GainMasks::word_count(scheme, *shape))?;
        masks = Some(GainMasks::from_words(scheme, *shape, words).ok_or_else(misfit)?);
    }
    Ok(ServerGain::Full { ciphertext, masks })
}

fn read_rows(reader: &mut Reader, header: &KitHeader) -> Result<DigitRows, KitError> {
    let layout = ShortLayout { scheme: header.scheme, shape: header.shape };
    let words = reader.words(header.scheme.q(), header.shape.results as u64 * layout.digits() as u64)?;
    Ok(DigitRows::new(layout, words, &reader.field_elements(layout.digits())?))
}

fn write_rows(writer: &mut Writer, rows: &DigitRows) -> io::Result<()> {
    writer.words(rows.layout.scheme.q(), rows.words())?;
    writer.field_elements(rows.check())
}

pub struct Kit {
    pub plant: PlantKit,
    pub server: ServerKit,
}

impl Blueprint {
    pub fn shape(&self) -> Shape {
        self.interface.shape()
    }

    /// The most that one of the kit's files, or the whole ciphertext of the gain on its way there, would take.
    pub fn largest_part_bytes(&self) -> u64 {
        // `plant.key` holds as many rows as `server.gain`, and less than this besides.
        const OTHER_FIELDS: u64 = 1 << 20;
        let file = ServerKit::file_bytes(&self.scheme, self.shape(), self.keys) + OTHER_FIELDS;
        file.max(self.scheme.gain_words(self.shape()) * words::width(self.scheme.q()) as u64)
    }

    /// Whether the kit could be made, and read back.
    pub fn is_within_limit(&self) -> bool {
        self.largest_part_bytes() <= container::MOST_BYTES
    }
}

impl Kit {
    /// A new kit, with every secret from the operating system.
    pub fn generate(blueprint: &Blueprint) -> io::Result<Self> {
        Ok(Self::draw(blueprint, &mut system_generator()?))
    }

    pub fn draw(blueprint: &Blueprint, generator: &mut impl Rng) -> Self {
        let Blueprint { scheme, keys, encoded_gain, interface } = blueprint;
        let header = KitHeader::draw(*scheme, *keys, blueprint.shape(), generator);
        let key = SecretKey::generate(scheme, generator);
        let (gain, hint) = match header.exchange() {
            Exchange::Full => {
                let encrypted =
                    EncryptedGain::encrypt(scheme, &key, encoded_gain, &GainSeed::generate(generator), true);
                (ServerGain::Full { ciphertext: Box::new(encrypted.ciphertext), masks: encrypted.masks }, None)
            }
            Exchange::Short => {
                let (rows, hint) = split_gain(scheme, &key, encoded_gain, generator);
                (ServerGain::Short(Arc::new(rows)), Some(Arc::new(hint)))
            }
        };
        Self {
            server: ServerKit { header: header.clone(), gain },
            plant: PlantKit { header, interface: interface.clone(), key, hint },
        }
    }
}
