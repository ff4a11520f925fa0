//! The MCOS subsystem, in which a MAT-file keeps the properties of its objects. The layout is the one that the mat-io
//! project documents.
//!
//! It is a cell array. The first cell is an index: a version, the number of names, the offsets of its tables, and the
//! names. The table of objects gives each one's class and its block in a table of properties, and a property gives its
//! name and the cell that holds its value.

use std::cell::Cell;

use super::array::{Array, Class, utf16};
use crate::import::binary::bytes::{Cursor, Order};
use crate::import::limits;

/// The first word of an array that stands for objects.
const REFERENCE_MARK: usize = 0xdd00_0000;
/// The names start after the version, their number and eight offsets.
const INDEX_HEADER_BYTES: usize = 40;
/// The index and an empty cell come before the values.
const FIRST_VALUE_CELL: usize = 2;
const WORDS_PER_OBJECT: usize = 6;
/// More than any model has.
const MOST_PROPERTIES: usize = 256;
/// The kind of property whose value is a cell.
const IN_A_CELL: usize = 1;

/// The number of the one object that this array stands for.
pub fn object_id(array: &Array) -> Option<usize> {
    let mut words = array.bytes()?;
    let [mark, dimensions, rows, columns, id] = [(); 5].map(|()| words.unsigned(4));
    id.filter(|_| (mark, dimensions, rows, columns) == (Some(REFERENCE_MARK), Some(2), Some(1), Some(1)))
}

pub struct Subsystem<'a> {
    order: Order,
    cells: Vec<Cursor<'a>>,
    names: Vec<&'a [u8]>,
    objects: &'a [u8],
    /// For each object that is saved property by property, its triples of name, kind and value.
    plain_blocks: Vec<&'a [u8]>,
    /// The same for those that save themselves, as strings do.
    saved_blocks: Vec<&'a [u8]>,
    /// The entries that have been opened since the cost was last taken.
    cost: Cell<usize>,
}

impl<'a> Subsystem<'a> {
    pub fn open(mut contents: Cursor<'a>) -> Option<Self> {
        let order = contents.order;
        let _header = contents.take(8)?;
        let (_, wrapper) = Array::take(&mut contents)?.field("MCOS")?.opaque()?;
        let cells: Vec<Cursor> = wrapper.cells().take(limits::PIECES).collect();
        let index = Array::open(*cells.first()?)?.bytes()?.rest;
        let offset = |table: usize| word(index, 2 + table, order);
        let table = |table: usize| index.get(offset(table)?..offset(table + 1)?);
        let names = index.get(INDEX_HEADER_BYTES..offset(0)?)?.split(|byte| *byte == 0);
        Some(Self {
            order,
            cells,
            names: names.take(limits::VARIABLES).collect(),
            saved_blocks: blocks(table(1)?, order),
            objects: table(2)?,
            plain_blocks: blocks(table(3)?, order),
            cost: Cell::new(0),
        })
    }

    pub fn take_cost(&self) -> usize {
        self.cost.take()
    }

    pub fn charge(&self, entries: usize) {
        self.cost.set(self.cost.get().saturating_add(entries));
    }

    /// `None` if the object keeps its class's default.
    pub fn property(&self, id: usize, name: &str) -> Option<Array<'a>> {
        let entry = |field: usize| word(self.objects, id.checked_mul(WORDS_PER_OBJECT)? + field, self.order);
        let block = match (entry(3)?, entry(4)?) {
            (0, plain) => self.plain_blocks.get(plain)?,
            (saved, _) => self.saved_blocks.get(saved)?,
        };
        let cell = block.chunks_exact(12).take(MOST_PROPERTIES).find_map(|triple| {
            let is_named = *self.names.get(word(triple, 0, self.order)?.checked_sub(1)?)? == name.as_bytes();
            word(triple, 2, self.order).filter(|_| is_named && word(triple, 1, self.order) == Some(IN_A_CELL))
        })?;
        self.charge(16);
        Array::open(*self.cells.get(cell.checked_add(FIRST_VALUE_CELL)?)?)
    }

    /// The texts of a character array, a cell array of them, or a string object; at most `most` of them.
    pub fn texts(&self, array: &Array, most: usize) -> Option<Vec<String>> {
        self.charge(most);
        match array.class {
            _ if array.is_empty() => Some(Vec::new()),
            Class::Text => Some(vec![array.text()?]),
            Class::Cell => array.cells().take(most).map(|cell| Array::open(cell)?.text()).collect(),
            _ => strings(self.property(object_id(array)?, "any")?.bytes()?, most),
        }
    }
}

fn word(bytes: &[u8], index: usize, order: Order) -> Option<usize> {
    Cursor { rest: bytes.get(index.checked_mul(4)?..)?, order }.unsigned(4)
}

/// Splits a table into its blocks: a count, that many triples, and padding to eight bytes. Block 0 is empty.
fn blocks(table: &[u8], order: Order) -> Vec<&[u8]> {
    let mut cursor = Cursor { rest: table, order };
    let next = || {
        let count = cursor.unsigned(4)?;
        let triples = cursor.take(count.checked_mul(12)?)?;
        if count % 2 == 0 {
            cursor.take(4);
        }
        Some(triples)
    };
    std::iter::from_fn(next).take(limits::PIECES).collect()
}

/// A string array saves a version, its shape, each string's length, and then their UTF-16 units.
fn strings(mut data: Cursor, most: usize) -> Option<Vec<String>> {
    let [_version, dimensions, rows, columns] = [(); 4].map(|()| data.unsigned(8));
    let count = rows?.checked_mul(columns?).filter(|count| dimensions == Some(2) && *count <= most)?;
    let lengths: Vec<usize> = (0..count).map(|_| data.unsigned(8)).collect::<Option<_>>()?;
    lengths.into_iter().map(|length| Some(utf16(data.take(length.checked_mul(2)?)?, data.order))).collect()
}
