//! MAT-files of versions 5 to 7: tagged elements, each perhaps compressed.

mod array;
mod models;
mod subsystem;

use flate2::bufread::ZlibDecoder;

use super::bytes::{Cursor, DAMAGED, Inflater, Order, damaged_at, oversized};
use crate::import::collector::Collector;
use crate::import::found::{ImportError, push_bounded};
use crate::import::limits;
use crate::import::matrix::SAVE_MODEL;
use crate::import::text::field_name;
use array::{Array, Class, ELEMENT_ARRAY, ELEMENT_COMPRESSED, Element};
use subsystem::{Subsystem, object_id};

const HEADER_BYTES: usize = 128;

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
    let mut reader = Reader { collector, inflater: Inflater::default(), objects: Vec::new(), subsystem: Vec::new() };
    while !file.rest.is_empty() {
        let offset = bytes.len() - file.rest.len();
        // Without its length, there is no finding the next variable.
        let element =
            Element::take(&mut file).filter(|element| matches!(element.kind, ELEMENT_ARRAY | ELEMENT_COMPRESSED));
        reader.variable(&element.ok_or_else(|| damaged_at(offset))?, offset)?;
    }
    reader.models(order)
}

/// An object whose insides come later in the file.
struct Pending {
    name: String,
    class: String,
    id: usize,
}

struct Reader<'a> {
    collector: &'a mut Collector,
    inflater: Inflater,
    objects: Vec<Pending>,
    /// The nameless variable, in which MATLAB keeps the insides of all objects.
    subsystem: Vec<u8>,
}

impl Reader<'_> {
    fn variable(&mut self, element: &Element, offset: usize) -> Result<(), ImportError> {
        self.collector.count(1)?;
        let mut inflated = None;
        let mut body = Some(element.data.rest);
        if element.kind == ELEMENT_COMPRESSED {
            inflated = self.inflater.inflate(ZlibDecoder::new(element.data.rest))?;
            // The stream holds one array, so its tag says nothing new.
            body = inflated.as_ref().and_then(|inflated| inflated.bytes.get(8..));
        }
        let Some(array) = body.and_then(|rest| Array::open(Cursor { rest, order: element.data.order })) else {
            self.collector.skip(&format!("The variable at byte {offset}"), DAMAGED);
            return Ok(());
        };
        if array.name.is_empty() {
            self.subsystem = array.bytes().map(|data| data.rest.to_vec()).unwrap_or_default();
        } else if inflated.as_ref().is_some_and(|inflated| !inflated.is_complete) {
            self.collector.skip(&array.name, &oversized());
        } else {
            self.collect(&array, &array.name, 0)?;
        }
        Ok(())
    }

    fn collect(&mut self, array: &Array, name: &str, depth: usize) -> Result<(), ImportError> {
        if let Some((class, reference)) = array.opaque().filter(|(class, _)| models::CLASSES.contains(&class.as_str()))
        {
            match object_id(&reference) {
                _ if self.objects.len() == limits::VARIABLES => {
                    return Err(limits::too_many(limits::VARIABLES, "objects"));
                }
                Some(id) => self.objects.push(Pending { name: name.into(), class, id }),
                None => self.collector.skip(name, DAMAGED),
            }
            return Ok(());
        }
        if array.class != Class::Struct || array.shape != Some((1, 1)) {
            return self.collector.add_or_skip(name, array.matrix());
        }
        let Some(fields) = array.fields().filter(|_| depth < limits::NESTING) else {
            self.collector.skip(name, if depth < limits::NESTING { DAMAGED } else { "it is nested too deeply" });
            return Ok(());
        };
        for (field, array) in fields {
            self.collector.count(1)?;
            let name = field_name(name, &field);
            match array {
                Some(array) => self.collect(&array, &name, depth + 1)?,
                None => self.collector.skip(&name, DAMAGED),
            }
        }
        Ok(())
    }

    fn models(self, order: Order) -> Result<(), ImportError> {
        let subsystem =
            if self.objects.is_empty() { None } else { Subsystem::open(Cursor { rest: &self.subsystem, order }) };
        for Pending { name, class, id } in &self.objects {
            let unreadable = || "the file's store of objects is missing, damaged or too large".to_owned();
            let read =
                subsystem.as_ref().ok_or_else(unreadable).and_then(|store| models::read(store, *id, class, name));
            // What was decoded counts, whether or not it made a model.
            self.collector.count(subsystem.as_ref().map_or(0, Subsystem::take_cost))?;
            match read {
                Ok(model) => {
                    for (part, matrix) in model.parts() {
                        self.collector.add(&field_name(name, part), &matrix)?;
                    }
                    push_bounded(&mut self.collector.uses.models, model);
                }
                Err(reason) => self.collector.skip(name, &format!("{reason}. {SAVE_MODEL}")),
            }
        }
        Ok(())
    }
}
