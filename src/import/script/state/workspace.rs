//! The variables of a script: those whose value is known, and why the others' is not.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::rc::Rc;

use crate::import::limits;
use crate::import::number::excerpt;
use crate::import::script::values::value::{Fault, Form, History, Outcome, Value, Work, unknown};
use crate::import::text::field_name;

pub struct Variable {
    pub value: Value,
    /// Where it was last set or changed.
    pub line: usize,
    /// It was written with so few digits that some were probably lost.
    pub rounded: bool,
    /// It comes from a statement, and not from printed output.
    pub typed: bool,
    /// It is surely no NumPy array of integers, which would truncate what is stored into it.
    pub floating: bool,
    /// Variables with the same number may be views of the same memory.
    memory: usize,
    order: usize,
}

pub struct Workspace<'a> {
    work: &'a Work,
    /// A struct's fields are kept under dotted names, so they sort directly after it.
    variables: BTreeMap<String, Variable>,
    assignments: usize,
}

impl<'a> Workspace<'a> {
    pub fn new(work: &'a Work) -> Self {
        Self { work, variables: BTreeMap::new(), assignments: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.variables.get(name)
    }

    pub fn value(&self, name: &str) -> Option<&Value> {
        self.get(name).map(|variable| &variable.value)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut Variable> {
        self.variables.get_mut(name)
    }

    /// Every variable, in the order of first assignment.
    pub fn in_order(&self) -> Vec<(&str, &Variable)> {
        let mut variables: Vec<_> = self.variables.iter().map(|(name, variable)| (name.as_str(), variable)).collect();
        variables.sort_by_key(|(_, variable)| variable.order);
        variables
    }

    /// The variable that a dotted name starts with: `A` for `A.T`, and `p.m` for itself.
    pub fn owner<'n>(&self, name: &'n str) -> Option<&'n str> {
        let ends = name.match_indices('.').map(|(at, _)| at).chain([name.len()]);
        ends.take(limits::NESTING).map(|end| &name[..end]).find(|prefix| self.variables.contains_key(*prefix))
    }

    /// The value that a dotted name starts with, and the members after it.
    pub fn look_up<'n>(&self, name: &'n str) -> Outcome<Option<(Value, &'n str)>> {
        let Some(owner) = self.owner(name) else { return Ok(self.record(name)?.map(|record| (record, ""))) };
        let mut value = match &self.variables[owner].value {
            Value::Unknown(Fault::Designed) => return Err(Fault::Designed),
            Value::Unknown(_) => return unknown(format!("it depends on `{}`, which is not known", excerpt(owner))),
            known => known.clone(),
        };
        if let Value::Array(array) = &mut value
            && matches!(array.history, History::Computed)
        {
            array.history = History::Variable;
        }
        Ok(Some((value, name[owner.len()..].trim_start_matches('.'))))
    }

    fn record(&self, name: &str) -> Outcome<Option<Value>> {
        let field = |member: String| (member[name.len() + 1..].to_owned(), self.variables[&member].value.clone());
        let fields: Vec<_> = self.names_under(name)?.into_iter().map(field).collect();
        self.work.charge(16 * fields.len())?;
        Ok((!fields.is_empty()).then(|| Value::Record(Rc::new(fields))))
    }

    /// The names of a variable, or of its fields if it is a struct.
    pub fn names_under(&self, name: &str) -> Outcome<Vec<String>> {
        let later = self.variables.range::<str, _>((Bound::Included(name), Bound::Included(&*format!("{name}/"))));
        let is_member = |key: &&String| key.len() == name.len() || key[name.len()..].starts_with('.');
        let family: Vec<String> = later.map(|(key, _)| key).filter(is_member).cloned().collect();
        self.work.charge(family.len())?;
        Ok(family)
    }

    pub fn names(&self) -> Outcome<Vec<String>> {
        self.work.charge(8 * self.variables.len())?;
        Ok(self.variables.keys().cloned().collect())
    }

    pub fn remove(&mut self, name: &str) -> Outcome<()> {
        for member in self.names_under(name)? {
            self.variables.remove(&member);
        }
        Ok(())
    }

    /// Binds a name afresh.
    pub fn set(&mut self, name: &str, value: Value, line: usize) -> Outcome<()> {
        if name.len() > limits::NAME_BYTES {
            return Err(Fault::Refused(format!("`{}`: {}", excerpt(name), limits::long_name())));
        }
        if self.variables.len() >= limits::VARIABLES && self.get(name).is_none() {
            return Err(Fault::Refused(limits::too_many(limits::VARIABLES, "variables").cause));
        }
        // Setting `A.shape` changes `A` in a way that is not followed.
        if let Some(owner) = self.owner(name).filter(|owner| *owner != name) {
            return self.forget(owner, line, &format!("`{}` is set, which is not evaluated", excerpt(name)));
        }
        self.assignments += 1;
        let order = self.get(name).map_or(self.assignments, |earlier| earlier.order);
        self.remove(name)?;
        if let Value::Record(fields) = &value {
            self.work.charge(16 * fields.len())?;
            return fields.iter().try_for_each(|(key, field)| self.set(&field_name(name, key), field.clone(), line));
        }
        let memory = self.assignments;
        let variable = Variable { value, line, rounded: false, typed: true, floating: false, memory, order };
        self.variables.insert(name.into(), variable);
        Ok(())
    }

    /// Gives a variable another value in the same memory.
    pub fn update(&mut self, name: &str, value: Value, line: usize) {
        if let Some(variable) = self.get_mut(name) {
            variable.value = value;
            variable.line = line;
        }
    }

    /// Makes a variable unknown, with any fields that it has. It stays tied to its views.
    pub fn forget(&mut self, name: &str, line: usize, reason: &str) -> Outcome<()> {
        let name = self.owner(name).unwrap_or(name);
        let family = self.names_under(name)?;
        if family.is_empty() {
            return self.set(name, Value::skipped(reason), line);
        }
        for member in family {
            self.update(&member, Value::skipped(reason), line);
        }
        Ok(())
    }

    /// Makes every known variable unknown, apart from those that were printed.
    pub fn forget_all(&mut self, line: usize, reason: &str) -> Outcome<()> {
        for name in self.names()? {
            let variable = &self.variables[&name];
            if variable.typed && !matches!(variable.value, Value::Unknown(_)) {
                self.update(&name, Value::skipped(reason), line);
            }
        }
        Ok(())
    }

    /// Whether a name could be changed in place, unlike a number or a string that is no field of anything.
    pub fn is_mutable(&self, name: &str) -> bool {
        match self.value(name) {
            None => false,
            Some(_) if name.contains('.') => true,
            Some(Value::Array(array)) => array.form != Form::Scalar || matches!(array.history, History::Boxed),
            Some(Value::Complex(complex)) => complex.real.form != Form::Scalar,
            Some(Value::Text(_) | Value::Scaling(_)) => false,
            Some(_) => true,
        }
    }

    /// Notes that two variables may share memory, as after NumPy's `B = A.T`.
    pub fn tie(&mut self, name: &str, other: &str) -> Outcome<()> {
        let (Some(one), Some(other)) = (self.get(name), self.get(other)) else { return Ok(()) };
        let old = one.memory;
        let new = other.memory;
        self.work.charge(self.variables.len())?;
        for variable in self.variables.values_mut().filter(|variable| variable.memory == old) {
            variable.memory = new;
        }
        Ok(())
    }

    /// Forgets whatever may share memory with a variable that has just been changed in place.
    pub fn forget_views(&mut self, name: &str, line: usize) -> Outcome<()> {
        for member in self.names_under(self.owner(name).unwrap_or(name))? {
            self.work.charge(self.variables.len())?;
            let memory = self.variables[&member].memory;
            for (key, view) in &mut self.variables {
                if view.memory == memory && *key != member && !matches!(view.value, Value::Unknown(_)) {
                    view.value =
                        Value::skipped(format!("it may share memory with `{}`, which is changed", excerpt(name)));
                    view.line = line;
                }
            }
        }
        Ok(())
    }
}
