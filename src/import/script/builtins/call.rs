//! A call whose arguments have been evaluated, and the ways in which functions read them.

use crate::import::found::{Part, Source};
use crate::import::script::Dialect;
use crate::import::script::state::context::Context;
use crate::import::script::syntax::imports::Module;
use crate::import::script::values::value::{self, Array, Operand, Outcome, Value, Work, unknown};

pub type Function = fn(&Call) -> Outcome;

pub struct Call<'a> {
    pub name: String,
    pub module: Module,
    /// A method's receiver comes first.
    pub arguments: Vec<Value>,
    /// One for each argument.
    pub sources: Vec<Source>,
    pub keywords: Vec<(&'a str, Operand)>,
    /// How many results are asked for. Several are returned as a list.
    pub results: usize,
    /// The whole call.
    pub source: Source,
    pub dialect: Dialect,
    pub work: &'a Work,
    pub context: &'a Context<'a>,
}

impl<'a> Call<'a> {
    /// A call with no arguments yet.
    pub fn new(module: Module, name: String, source: Source, context: &'a Context<'a>) -> Self {
        Self {
            name,
            module,
            arguments: Vec::new(),
            sources: Vec::new(),
            keywords: Vec::new(),
            results: 1,
            source,
            dialect: context.dialect,
            work: &context.work,
            context,
        }
    }

    pub fn unsupported<T>(&self) -> Outcome<T> {
        unknown(format!("this form of `{}(…)` is not evaluated", self.name))
    }

    pub fn keyword(&self, names: &[&str]) -> Option<&Operand> {
        self.keywords.iter().find(|(name, _)| names.contains(name)).map(|(_, operand)| operand)
    }

    /// Fails on a keyword other than these.
    pub fn allow_keywords(&self, names: &[&str]) -> Outcome<()> {
        match self.keywords.iter().find(|(name, _)| !names.contains(name)) {
            Some((name, _)) => unknown(format!("its option `{name}` is not evaluated")),
            None => Ok(()),
        }
    }

    /// The arguments, provided that no keyword changes what they mean.
    pub fn plain(&self) -> Outcome<&[Value]> {
        let is_harmless = |(keyword, operand): &(&str, Operand)| {
            *keyword == "dtype" && matches!(operand.value.text(), Some("float" | "float32" | "float64" | "double"))
        };
        if self.keywords.iter().all(is_harmless) { Ok(&self.arguments) } else { self.unsupported() }
    }

    pub fn arrays<const N: usize>(&self) -> Outcome<[Array; N]> {
        self.to_arrays(self.plain()?)?.try_into().or_else(|_| self.unsupported())
    }

    pub fn to_arrays(&self, values: &[Value]) -> Outcome<Vec<Array>> {
        values.iter().map(|value| value.array(self.work)).collect()
    }

    /// Sizes given one by one, or as one vector or tuple.
    pub fn sizes(&self, arguments: &[Value]) -> Outcome<Vec<isize>> {
        let arrays = self.to_arrays(arguments)?;
        arrays.iter().flat_map(|array| array.entries.iter()).take(3).map(|&size| value::integer(size)).collect()
    }

    pub fn argument(&self, index: usize) -> Outcome<&Value> {
        self.arguments.get(index).map_or_else(|| self.unsupported(), Ok)
    }

    pub fn operand(&self, index: usize) -> Outcome<Operand> {
        Ok(Operand { value: self.argument(index)?.clone(), source: self.sources[index].clone() })
    }

    /// An argument as a finite matrix, with where it came from.
    pub fn part(&self, index: usize) -> Outcome<Part> {
        self.operand(index)?.part(self.work)
    }

    /// As many of these results as are asked for. Python and Julia always get them all.
    pub fn several(&self, mut results: Vec<Value>) -> Outcome {
        if self.dialect == Dialect::Matlab {
            results.truncate(self.results);
        }
        if results.len() == 1 { Ok(results.swap_remove(0)) } else { Value::list(results, self.work) }
    }
}

impl Operand {
    pub fn part(&self, work: &Work) -> Outcome<Part> {
        let entries = self.value.array(work)?.entries;
        work.charge(entries.len())?;
        if entries.iter().any(|entry| !entry.is_finite()) {
            return unknown(format!("`{}` is not finite", self.source.text));
        }
        Ok(Part { matrix: (*entries).clone(), source: self.source.clone() })
    }
}
