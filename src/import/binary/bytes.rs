//! Bounds-checked reading of binary numbers, and bounded decompression.

use std::io::Read;

use crate::import::found::ImportError;
use crate::import::limits;

pub const DAMAGED: &str = "it is damaged or cut short";
pub const SAVE_CSV: &str = "Copy the cells and paste them, or save the sheet as CSV";

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Little,
    Big,
}

/// How one number is stored. An integer's width is in bytes, from 1 to 8.
#[derive(Clone, Copy)]
pub enum Storage {
    Double,
    Single,
    Signed(usize),
    Unsigned(usize),
}

impl Storage {
    pub fn width(self) -> usize {
        match self {
            Self::Double => 8,
            Self::Single => 4,
            Self::Signed(width) | Self::Unsigned(width) => width,
        }
    }

    pub fn decode(self, bytes: &[u8], order: Order) -> impl ExactSizeIterator<Item = f64> {
        bytes.chunks_exact(self.width()).map(move |number| {
            let bits = order.unsigned(number);
            match self {
                Self::Double => f64::from_bits(bits),
                Self::Single => f32::from_bits(bits as u32).into(),
                Self::Signed(width) => ((bits << (64 - 8 * width)).cast_signed() >> (64 - 8 * width)) as f64,
                Self::Unsigned(_) => bits as f64,
            }
        })
    }
}

impl Order {
    pub fn unsigned(self, bytes: &[u8]) -> u64 {
        let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}

/// The bytes still to be read. Every method gives `None` past their end.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub rest: &'a [u8],
    pub order: Order,
}

impl<'a> Cursor<'a> {
    pub fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    pub fn unsigned(&mut self, width: usize) -> Option<usize> {
        self.order.unsigned(self.take(width)?).try_into().ok()
    }
}

/// Decompresses the variables of one file, within the limits for each and for all together.
#[derive(Default)]
pub struct Inflater {
    total: usize,
}

pub struct Inflated {
    pub bytes: Vec<u8>,
    /// False for an oversized variable. Its bytes are cut short, but still hold its name.
    pub is_complete: bool,
}

impl Inflater {
    /// `None` if the stream is damaged.
    pub fn inflate(&mut self, stream: impl Read) -> Result<Option<Inflated>, ImportError> {
        let mut bytes = Vec::new();
        let read = stream.take(limits::INFLATED_BYTES as u64 + 1).read_to_end(&mut bytes);
        // Setting up a decompressor costs something even for an empty stream.
        self.total += bytes.len().max(4096);
        if self.total > limits::TOTAL_INFLATED_BYTES {
            return Err(limits::too_many(limits::TOTAL_INFLATED_BYTES >> 20, "MiB once decompressed"));
        }
        let is_complete = bytes.len() <= limits::INFLATED_BYTES;
        Ok(read.is_ok().then_some(Inflated { bytes, is_complete }))
    }
}

pub fn oversized() -> String {
    format!("it is larger than {} MiB once decompressed", limits::INFLATED_BYTES >> 20)
}

/// A name stored in a field padded with zeros.
pub fn padded_name(bytes: &[u8]) -> String {
    let name = bytes[..bytes.len().min(limits::NAME_BYTES + 1)].split(|&byte| byte == 0).next();
    String::from_utf8_lossy(name.unwrap_or_default()).into_owned()
}

pub fn damaged_at(offset: usize) -> ImportError {
    ImportError::new(format!("the MAT-file is damaged or cut short, in the variable at byte {offset}"))
}

/// Refuses a format, with the way to convert it.
pub fn unread(format: &str, remedy: &str) -> Result<(), ImportError> {
    Err(ImportError::new(format!("{format} are not read. {remedy}")))
}
