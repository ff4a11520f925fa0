//! What the statements of one script share, whichever function they stand in.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::journal::Journal;
use super::library::Library;
use crate::import::found::{Missed, Source, push_bounded};
use crate::import::script::Dialect;
use crate::import::script::syntax::imports::{Imports, Module};
use crate::import::script::values::value::{Value, Work};

pub struct Context<'a> {
    pub dialect: Dialect,
    /// Whether the text is surely a program, and holds no printed output.
    pub is_program: bool,
    pub work: Work,
    pub library: Library<'a>,
    pub imports: RefCell<Imports>,
    pub journal: RefCell<Journal>,
    /// The variables that followed functions held when they ended, under names such as `main.A`.
    pub locals: RefCell<Vec<Local>>,
    /// The first line on which a function sets A, and B.
    pub set_in_functions: RefCell<BTreeMap<String, usize>>,
}

pub struct Local {
    pub function: String,
    pub name: String,
    pub value: Value,
    pub line: usize,
}

impl Context<'_> {
    pub fn new(dialect: Dialect, allowance: usize) -> Self {
        Self {
            dialect,
            is_program: false,
            work: Work::new(allowance),
            library: Library::default(),
            imports: RefCell::default(),
            journal: RefCell::default(),
            locals: RefCell::default(),
            set_in_functions: RefCell::default(),
        }
    }

    /// Records a model or a design that could not be followed.
    pub fn add_missed(&self, source: Source, reason: &str) {
        push_bounded(&mut self.journal.borrow_mut().uses.missed, Missed { source, reason: reason.into() });
    }

    /// The module and the bare name of a library's function or constant, unless the script defines the name itself.
    pub fn resolve(&self, name: &str) -> Option<(Module, String)> {
        if self.library.functions.contains_key(name) { None } else { self.imports.borrow().resolve(name, self.dialect) }
    }
}
