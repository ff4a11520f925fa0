//! The tagged elements of a MAT-file, and the arrays that they hold. Nothing is decoded before it is asked for.

use crate::control::Pole;
use crate::import::binary::bytes::{Cursor, DAMAGED, Order, Storage, padded_name};
use crate::import::limits;
use crate::import::matrix::{self, Matrix, SAVE_MODEL};

pub const ELEMENT_ARRAY: usize = 14;
pub const ELEMENT_COMPRESSED: usize = 15;
const ELEMENT_UTF8: usize = 16;

const FLAG_COMPLEX: u64 = 0x800;
const FLAG_LOGICAL: u64 = 0x200;

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Cell,
    Struct,
    /// Of the kind that MATLAB used before 2008, and that Octave still uses.
    OldObject,
    Text,
    Sparse,
    Numeric,
    /// A reference into the file's subsystem.
    Opaque,
    Other,
}

pub struct Element<'a> {
    pub kind: usize,
    pub data: Cursor<'a>,
}

impl<'a> Element<'a> {
    pub fn take(cursor: &mut Cursor<'a>) -> Option<Self> {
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

#[derive(Clone)]
pub struct Array<'a> {
    pub class: Class,
    flags: u64,
    /// `None` for more than two dimensions.
    pub shape: Option<(usize, usize)>,
    pub name: String,
    contents: Cursor<'a>,
}

impl<'a> Array<'a> {
    pub fn open(mut contents: Cursor<'a>) -> Option<Self> {
        // An empty field has no header at all.
        if contents.rest.is_empty() {
            return Some(Self { class: Class::Numeric, flags: 0, shape: Some((0, 0)), name: String::new(), contents });
        }
        let flags = contents.order.unsigned(Element::take(&mut contents)?.data.take(4)?);
        let class = match flags & 0xff {
            1 => Class::Cell,
            2 => Class::Struct,
            3 => Class::OldObject,
            4 => Class::Text,
            5 => Class::Sparse,
            6..=15 => Class::Numeric,
            17 => Class::Opaque,
            _ => Class::Other,
        };
        let mut shape = None;
        if class != Class::Opaque {
            let mut sizes = Element::take(&mut contents)?.numbers()?.take(limits::NESTING);
            shape = Some((sizes.next()? as usize, sizes.next()? as usize)).filter(|_| sizes.all(|size| size == 1.0));
        }
        let name = padded_name(Element::take(&mut contents)?.data.rest);
        Some(Self { class, flags, shape, name, contents })
    }

    /// The array that comes next.
    pub fn take(cursor: &mut Cursor<'a>) -> Option<Self> {
        Self::open(Element::take(cursor).filter(|element| element.kind == ELEMENT_ARRAY)?.data)
    }

    pub fn is_empty(&self) -> bool {
        self.shape.is_some_and(|(rows, columns)| rows == 0 || columns == 0)
    }

    /// The bytes of a numeric array's real part.
    pub fn bytes(&self) -> Option<Cursor<'a>> {
        Some(Element::take(&mut self.contents.clone()).filter(|_| self.class == Class::Numeric)?.data)
    }

    /// The unopened items of a cell array.
    pub fn cells(&self) -> impl Iterator<Item = Cursor<'a>> + use<'a> {
        let mut contents = self.contents;
        let is_cell = self.class == Class::Cell;
        std::iter::from_fn(move || Some(Element::take(&mut contents).filter(|_| is_cell)?.data))
    }

    /// The fields of a 1×1 struct, each `None` if it is damaged.
    pub fn fields(&self) -> Option<impl Iterator<Item = (String, Option<Self>)> + use<'a>> {
        let mut contents = Some(self.contents).filter(|_| self.class == Class::Struct && self.shape == Some((1, 1)))?;
        let name_width = Element::take(&mut contents)?.numbers()?.next()? as usize;
        let names = Element::take(&mut contents)?.data.rest;
        Some(names.chunks_exact(name_width.max(1)).map(move |name| (padded_name(name), Self::take(&mut contents))))
    }

    pub fn field(&self, name: &str) -> Option<Self> {
        self.fields()?.take(limits::WARNINGS).find(|(field, _)| field == name)?.1
    }

    /// The class of an opaque array, and the array that stands for its insides.
    pub fn opaque(&self) -> Option<(String, Self)> {
        let mut contents = Some(self.contents).filter(|_| self.class == Class::Opaque)?;
        let _type_system = Element::take(&mut contents)?;
        let class = padded_name(Element::take(&mut contents)?.data.rest);
        Some((class, Self::take(&mut contents)?))
    }

    /// The start of a character array.
    pub fn text(&self) -> Option<String> {
        let element = Element::take(&mut self.contents.clone()).filter(|_| self.class == Class::Text)?;
        Some(match element.kind {
            1 | 2 | ELEMENT_UTF8 => padded_name(element.data.rest),
            _ => utf16(element.data.rest, element.data.order),
        })
    }

    /// The matrix, or the reason to skip it.
    pub fn matrix(&self) -> Result<Matrix, String> {
        let (rows, columns) = match (self.class, self.shape) {
            (Class::OldObject | Class::Opaque, _) => return Err(format!("it is an object. {SAVE_MODEL}")),
            (Class::Cell, _) => return Err("it is a cell array".into()),
            (Class::Struct, _) => return Err("it is a struct array".into()),
            (Class::Text | Class::Other, _) => return Err(matrix::NOT_NUMERIC.into()),
            _ if self.flags & FLAG_COMPLEX != 0 => return Err(matrix::COMPLEX.into()),
            (_, None) => return Err(matrix::TOO_MANY_DIMENSIONS.into()),
            (_, Some(shape)) => shape,
        };
        if limits::entries(rows, columns)? == 0 {
            return Ok(Matrix::zeros(0, 0));
        }
        let mut contents = self.contents;
        let mut numbers = || Element::take(&mut contents)?.numbers();
        let first = numbers().ok_or(DAMAGED)?;
        match (numbers(), numbers()) {
            // Octave gives a sparse logical matrix the class of a dense one.
            (Some(_), _) if self.flags & FLAG_LOGICAL != 0 => Err(matrix::NOT_NUMERIC.into()),
            (Some(starts), Some(entries)) if self.class == Class::Sparse => {
                Ok(sparse(Matrix::zeros(rows, columns), first, starts, entries).ok_or(DAMAGED)?)
            }
            _ if self.class == Class::Numeric && first.len() == rows * columns => {
                Ok(Matrix::from_iterator(rows, columns, first))
            }
            _ => Err(DAMAGED.into()),
        }
    }

    /// The entries of a real or complex vector, if there are no more than `most`.
    pub fn roots(&self, most: usize) -> Option<Vec<Pole>> {
        if self.is_empty() {
            return Some(Vec::new());
        }
        let mut contents = Some(self.contents).filter(|_| self.class == Class::Numeric)?;
        let real = Element::take(&mut contents)?.numbers().filter(|real| real.len() <= most)?;
        if self.flags & FLAG_COMPLEX == 0 {
            return Some(real.map(Pole::from).collect());
        }
        let imaginary = Element::take(&mut contents)?.numbers().filter(|imaginary| imaginary.len() == real.len())?;
        Some(real.zip(imaginary).map(|(re, im)| Pole::new(re, im)).collect())
    }
}

/// As much of the text as a name may have.
pub fn utf16(bytes: &[u8], order: Order) -> String {
    let units = bytes.chunks_exact(2).take(limits::NAME_BYTES).map(|unit| order.unsigned(unit) as u16);
    char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Fills in compressed columns: each entry's row, where each column starts, and the entries.
fn sparse<I: Iterator<Item = f64>>(mut matrix: Matrix, mut rows: I, mut starts: I, mut entries: I) -> Option<Matrix> {
    let mut start = starts.next().filter(|&first| first == 0.0)? as usize;
    for column in 0..matrix.ncols() {
        let end = starts.next()? as usize;
        for _ in 0..end.checked_sub(start)? {
            let row = rows.next().filter(|&row| row >= 0.0)? as usize;
            *matrix.get_mut((row, column))? = entries.next()?;
        }
        start = end;
    }
    Some(matrix)
}
