//! MAT-files of versions 5 to 7: tagged elements, each perhaps compressed.

use flate2::bufread::ZlibDecoder;

use super::bytes::{Cursor, Inflater, Order, Storage, damaged_at, oversized, padded_name};
use crate::import::collector::Collector;
use crate::import::found::ImportError;
use crate::import::limits;
use crate::import::matrix::{self, Matrix, SAVE_MODEL};
use crate::import::text::field_name;

const HEADER_BYTES: usize = 128;

const ELEMENT_ARRAY: usize = 14;
const ELEMENT_COMPRESSED: usize = 15;

const CLASS_CELL: u64 = 1;
const CLASS_STRUCT: u64 = 2;
const CLASS_OBJECT: u64 = 3;
const CLASS_SPARSE: u64 = 5;
const CLASS_DOUBLE: u64 = 6;
const CLASS_UINT64: u64 = 15;
const CLASS_OPAQUE: u64 = 17;
const FLAG_COMPLEX: u64 = 0x800;
const FLAG_LOGICAL: u64 = 0x200;

pub fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB 5.0 MAT-file") || order(bytes).is_some()
}

fn order(bytes: &[u8]) -> Option<Order> {
    match bytes.get(HEADER_BYTES - 4..HEADER_BYTES)? {
        b"\0\x01IM" => Some(Order::Little),
        b"\x01\0MI" => Some(Order::Big),
        _ => None,
    }
}

pub fn read(bytes: &[u8], collector: &mut Collector) -> Result<(), ImportError> {
    let order = order(bytes).ok_or_else(|| ImportError::new("the MAT-file's header is damaged or cut short"))?;
    let mut file = Cursor { rest: &bytes[HEADER_BYTES..], order };
    let mut inflater = Inflater::default();
    while !file.rest.is_empty() {
        let offset = bytes.len() - file.rest.len();
        variable(&mut file, &mut inflater, collector).map_err(|failure| match failure {
            Failure::Damaged => damaged_at(offset),
            Failure::Refused(error) => error,
        })?;
    }
    Ok(())
}

enum Failure {
    Damaged,
    Refused(ImportError),
}
use Failure::{Damaged, Refused};

fn variable(file: &mut Cursor, inflater: &mut Inflater, collector: &mut Collector) -> Result<(), Failure> {
    let Element { kind, data } = Element::take(file).ok_or(Damaged)?;
    let inflated;
    let (body, complete) = match kind {
        ELEMENT_ARRAY => (data.rest, true),
        ELEMENT_COMPRESSED => {
            inflated = inflater.inflate(ZlibDecoder::new(data.rest)).map_err(Refused)?;
            // The stream holds one array, so its tag says nothing new.
            (inflated.0.get(8..).ok_or(Damaged)?, inflated.1)
        }
        _ => return Err(Damaged),
    };
    let array = Array::open(Cursor { rest: body, order: file.order }).ok_or(Damaged)?;
    let name = array.name.clone();
    // The nameless variable is MATLAB's store for the insides of objects.
    match (name.is_empty(), complete) {
        (true, _) => {}
        (false, false) => collector.skip(&name, &oversized()),
        (false, true) => array.collect(&name, 0, collector)?,
    }
    Ok(())
}

struct Element<'a> {
    kind: usize,
    data: Cursor<'a>,
}

impl<'a> Element<'a> {
    fn take(cursor: &mut Cursor<'a>) -> Option<Self> {
        let tag = cursor.unsigned(4)?;
        let kind = tag & 0xffff;
        // Up to four bytes share a word with their tag, whose upper half then holds their number.
        let rest = if tag >> 16 != 0 {
            cursor.take(4)?.get(..tag >> 16)?
        } else {
            let length = cursor.unsigned(4)?;
            let data = cursor.take(length)?;
            if kind != ELEMENT_COMPRESSED {
                cursor.take((length.next_multiple_of(8) - length).min(cursor.rest.len()))?;
            }
            data
        };
        Some(Self { kind, data: Cursor { rest, order: cursor.order } })
    }

    /// MATLAB stores doubles in the narrowest type that holds them, whatever the array's class.
    fn numbers(&self) -> Option<impl ExactSizeIterator<Item = f64> + use<'a>> {
        let storage = match self.kind {
            1 => Storage::Signed(1),
            2 => Storage::Unsigned(1),
            3 => Storage::Signed(2),
            4 => Storage::Unsigned(2),
            5 => Storage::Signed(4),
            6 => Storage::Unsigned(4),
            7 => Storage::Single,
            9 => Storage::Double,
            12 => Storage::Signed(8),
            13 => Storage::Unsigned(8),
            _ => return None,
        };
        Some(storage.decode(self.data.rest, self.data.order))
    }
}

struct Array<'a> {
    flags: u64,
    /// `None` for more than two dimensions.
    shape: Option<(usize, usize)>,
    name: String,
    contents: Cursor<'a>,
}

impl<'a> Array<'a> {
    fn open(mut contents: Cursor<'a>) -> Option<Self> {
        // An empty field has no header at all.
        if contents.rest.is_empty() {
            return Some(Self { flags: CLASS_DOUBLE, shape: Some((0, 0)), name: String::new(), contents });
        }
        let flags = contents.order.unsigned(Element::take(&mut contents)?.data.take(4)?);
        let mut shape = None;
        if flags & 0xff != CLASS_OPAQUE {
            let mut sizes = Element::take(&mut contents)?.numbers()?;
            shape = Some((sizes.next()? as usize, sizes.next()? as usize)).filter(|_| sizes.all(|size| size == 1.0));
        }
        let name = padded_name(Element::take(&mut contents)?.data.rest);
        Some(Self { flags, shape, name, contents })
    }

    fn collect(mut self, name: &str, depth: usize, collector: &mut Collector) -> Result<(), Failure> {
        let matrix = match (self.flags & 0xff, self.shape) {
            (CLASS_OBJECT | CLASS_OPAQUE, _) => Err(format!("it is an object. {SAVE_MODEL}")),
            (CLASS_CELL, _) => Err("it is a cell array".into()),
            (CLASS_STRUCT, _) if depth == limits::NESTING => Err("it is nested too deeply".into()),
            (CLASS_STRUCT, Some((1, 1))) => return self.fields(name, depth, collector),
            (CLASS_STRUCT, _) => Err("it is a struct array".into()),
            (CLASS_SPARSE..=CLASS_UINT64, _) if self.flags & FLAG_COMPLEX != 0 => Err(matrix::COMPLEX.into()),
            (CLASS_SPARSE..=CLASS_UINT64, None) => Err(matrix::TOO_MANY_DIMENSIONS.into()),
            (CLASS_SPARSE, _) if self.flags & FLAG_LOGICAL != 0 => Err(matrix::NOT_NUMERIC.into()),
            (class @ CLASS_SPARSE..=CLASS_UINT64, Some((rows, columns))) => match limits::entries(rows, columns) {
                Err(reason) => Err(reason),
                Ok(0) => Ok(Matrix::zeros(0, 0)),
                Ok(_) if class == CLASS_SPARSE => Ok(self.sparse(rows, columns).ok_or(Damaged)?),
                Ok(_) => Ok(self.dense(rows, columns).ok_or(Damaged)?),
            },
            _ => Err(matrix::NOT_NUMERIC.into()),
        };
        collector.add_or_skip(name, matrix).map_err(Refused)
    }

    fn fields(&mut self, name: &str, depth: usize, collector: &mut Collector) -> Result<(), Failure> {
        let name_width = self.numbers().and_then(|mut width| width.next()).ok_or(Damaged)? as usize;
        let names = Element::take(&mut self.contents).ok_or(Damaged)?.data.rest;
        for field in names.chunks_exact(name_width.max(1)) {
            let element = Element::take(&mut self.contents).filter(|element| element.kind == ELEMENT_ARRAY);
            let array = element.and_then(|element| Array::open(element.data)).ok_or(Damaged)?;
            collector.count(1).map_err(Refused)?;
            array.collect(&field_name(name, &padded_name(field)), depth + 1, collector)?;
        }
        Ok(())
    }

    fn numbers(&mut self) -> Option<impl ExactSizeIterator<Item = f64> + use<'a>> {
        Element::take(&mut self.contents)?.numbers()
    }

    fn dense(&mut self, rows: usize, columns: usize) -> Option<Matrix> {
        let entries = self.numbers()?;
        (entries.len() == rows * columns).then(|| Matrix::from_iterator(rows, columns, entries))
    }

    /// Compressed columns: each entry's row, where each column starts, and the entries.
    fn sparse(&mut self, rows: usize, columns: usize) -> Option<Matrix> {
        let mut entry_rows = self.numbers()?;
        let mut starts = self.numbers()?;
        let mut entries = self.numbers()?;
        let mut matrix = Matrix::zeros(rows, columns);
        let mut start = starts.next().filter(|&first| first == 0.0)? as usize;
        for column in 0..columns {
            let end = starts.next()? as usize;
            for _ in 0..end.checked_sub(start)? {
                let row = entry_rows.next().filter(|&row| row >= 0.0)? as usize;
                *matrix.get_mut((row, column))? = entries.next()?;
            }
            start = end;
        }
        Some(matrix)
    }
}
