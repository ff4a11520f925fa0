//! What both files of a kit share: a title, a format version, the kit's identity, fields, and a checksum.

use super::words;
use crate::lwe::{FieldElement, Modulus, Residue};
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use zeroize::Zeroizing;

pub const FIRST_VERSION: u32 = 1;
/// The format of a new kit. It adds limits and the short exchange.
pub const VERSION: u32 = 2;
const TITLE_BYTES: usize = 16;
const CHECKSUM_BYTES: usize = 32;
/// The largest file of a kit.
pub const MOST_BYTES: u64 = 4 << 30;
/// How many words are packed at a time, so that a large gain is never in memory twice while it is written.
const WORDS_AT_A_TIME: usize = 1 << 14;

/// Tells one kit from another. It is no secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(pub [u8; 16]);

impl std::fmt::Display for Identity {
    /// Its first bytes, which are enough for a person.
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0[..4].iter().try_for_each(|byte| write!(formatter, "{byte:02x}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Plant,
    Server,
}

impl Part {
    pub const fn file_name(self) -> &'static str {
        match self {
            Self::Plant => "plant.key",
            Self::Server => "server.gain",
        }
    }

    fn title(self) -> &'static [u8; TITLE_BYTES] {
        match self {
            Self::Plant => b"cipherloop key\n\0",
            Self::Server => b"cipherloop gain\n",
        }
    }

    fn check_title(self, bytes: &[u8]) -> Result<(), KitError> {
        let found = [Self::Plant, Self::Server].into_iter().find(|part| bytes.starts_with(part.title()));
        match found {
            Some(part) if part == self => Ok(()),
            Some(part) => Err(KitError::OtherPart { found: part.file_name(), wanted: self.file_name() }),
            None => Err(KitError::NotAKit(self.file_name())),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum KitError {
    #[error(transparent)]
    Unreadable(#[from] io::Error),
    #[error("this is not a kit's {0}; `cipherloop deploy` writes one")]
    NotAKit(&'static str),
    #[error("this is a kit's {found}, and its {wanted} is needed here")]
    OtherPart { found: &'static str, wanted: &'static str },
    #[error("this kit has format version {0}, and this Cipherloop reads up to version {VERSION}")]
    Version(u32),
    #[error("the file is over the limit of {} GiB", MOST_BYTES >> 30)]
    TooLarge,
    #[error("the file is damaged or cut short: its checksum does not match")]
    Damaged,
    #[error("the file is not valid: {0}")]
    Invalid(String),
}

impl KitError {
    pub(super) fn invalid(cause: impl ToString) -> Self {
        Self::Invalid(cause.to_string())
    }
}

/// A file's bytes. Any other file is refused by its first bytes, however long it is.
pub fn read_file(path: &Path, part: Part) -> Result<Zeroizing<Vec<u8>>, KitError> {
    let mut file = File::open(path)?;
    let length = file.metadata()?.len();
    let mut bytes = Zeroizing::new(Vec::new());
    (&mut file).take(TITLE_BYTES as u64).read_to_end(&mut bytes)?;
    part.check_title(&bytes)?;
    if length > MOST_BYTES {
        return Err(KitError::TooLarge);
    }
    bytes.try_reserve_exact(length as usize).map_err(io::Error::other)?;
    file.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn checksum(bytes: &[u8]) -> [u8; CHECKSUM_BYTES] {
    Sha256::digest(bytes).into()
}

/// Writes fields, lowest byte first.
pub struct Writer<'a> {
    pub version: u32,
    out: &'a mut dyn Write,
    checksum: Sha256,
}

impl<'a> Writer<'a> {
    pub fn begin(out: &'a mut dyn Write, part: Part, version: u32, identity: Identity) -> io::Result<Self> {
        let mut writer = Self { version, out, checksum: Sha256::new() };
        writer.bytes(part.title())?;
        writer.whole(version)?;
        writer.bytes(&identity.0)?;
        Ok(writer)
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes)
    }

    pub fn whole(&mut self, value: u32) -> io::Result<()> {
        self.bytes(&value.to_le_bytes())
    }

    pub fn reals(&mut self, values: &[f64]) -> io::Result<()> {
        values.iter().try_for_each(|value| self.bytes(&value.to_le_bytes()))
    }

    pub fn words(&mut self, q: Modulus, mut words: impl Iterator<Item = Residue>) -> io::Result<()> {
        loop {
            let batch = Zeroizing::new(words.by_ref().take(WORDS_AT_A_TIME).collect::<Vec<_>>());
            if batch.is_empty() {
                return Ok(());
            }
            let mut bytes = Zeroizing::new(vec![0; batch.len() * words::width(q)]);
            words::pack(q, batch.iter().copied(), &mut bytes);
            self.bytes(&bytes)?;
        }
    }

    pub fn field_elements(&mut self, mut elements: impl Iterator<Item = FieldElement>) -> io::Result<()> {
        elements.try_for_each(|element| self.bytes(&element.value().to_le_bytes()))
    }

    pub fn finish(self) -> io::Result<()> {
        self.out.write_all(&self.checksum.finalize())
    }
}

/// Reads fields. Each is taken from bytes that are there, so no stated length is ever allocated on trust.
pub struct Reader<'a> {
    pub version: u32,
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn begin(bytes: &'a [u8], part: Part) -> Result<(Self, Identity), KitError> {
        part.check_title(bytes)?;
        // A later version may end in another way, so the version is read before the checksum.
        let version = Self { version: 0, rest: &bytes[TITLE_BYTES..] }.whole().map_err(|_| KitError::Damaged)?;
        if !(FIRST_VERSION..=VERSION).contains(&version) {
            return Err(KitError::Version(version));
        }
        let (contents, stated) = bytes.split_last_chunk().ok_or(KitError::Damaged)?;
        if checksum(contents) != *stated {
            return Err(KitError::Damaged);
        }
        let mut reader = Self { version, rest: contents };
        reader.take(TITLE_BYTES as u64 + 4)?;
        let identity = Identity(reader.array()?);
        Ok((reader, identity))
    }

    fn take(&mut self, length: u64) -> Result<&'a [u8], KitError> {
        let split = usize::try_from(length).ok().and_then(|length| self.rest.split_at_checked(length));
        let (taken, rest) = split.ok_or_else(|| KitError::invalid("it is shorter than its sizes say"))?;
        self.rest = rest;
        Ok(taken)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], KitError> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N as u64)?);
        Ok(array)
    }

    pub fn whole(&mut self) -> Result<u32, KitError> {
        self.array().map(u32::from_le_bytes)
    }

    /// A finite number, zero or more.
    pub fn real(&mut self, name: &str) -> Result<f64, KitError> {
        let value = f64::from_le_bytes(self.array()?);
        if (0.0..f64::INFINITY).contains(&value) {
            Ok(value)
        } else {
            Err(KitError::invalid(format!("{name} is {value}")))
        }
    }

    pub fn positive(&mut self, name: &str) -> Result<f64, KitError> {
        let value = self.real(name)?;
        if value > 0.0 { Ok(value) } else { Err(KitError::invalid(format!("{name} is zero"))) }
    }

    pub fn words(
        &mut self,
        q: Modulus,
        count: u64,
    ) -> Result<impl ExactSizeIterator<Item = Residue> + use<'a>, KitError> {
        let bytes = self.take(count.saturating_mul(words::width(q) as u64))?;
        words::unpack(q, bytes).ok_or_else(|| KitError::invalid("a word is not below q"))
    }

    pub fn field_elements(&mut self, count: usize) -> Result<Zeroizing<Vec<FieldElement>>, KitError> {
        let numbers = self.take((count as u64).saturating_mul(size_of::<FieldElement>() as u64))?.as_chunks().0;
        let mut elements = Zeroizing::new(Vec::with_capacity(count));
        for bytes in numbers {
            let element = FieldElement::new(u128::from_le_bytes(*bytes));
            elements.push(element.ok_or_else(|| KitError::invalid("a number of its check is not below 2¹²⁷ − 1"))?);
        }
        Ok(elements)
    }

    pub fn finish(self) -> Result<(), KitError> {
        if self.rest.is_empty() { Ok(()) } else { Err(KitError::invalid("it is longer than its sizes say")) }
    }
}
