//! The variables of a script: those whose value is known, and why the others' is not.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::model::Model;
use super::value::{Fault, Form, Outcome, Value, Work, unknown};
use crate::import::collector::Collector;
use crate::import::found::ImportError;
use crate::import::limits;
use crate::import::number::excerpt;
use crate::import::text::field_name;

pub struct Variable {
    /// The value, or the reason why it is unknown.
    pub value: Result<Value, String>,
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

pub struct Workspace {
    pub work: Work,
    /// A struct's fields are kept under dotted names, so they sort directly after it.
    variables: BTreeMap<String, Variable>,
    assignments: usize,
}

impl Workspace {
    pub fn with_work(allowance: usize) -> Self {
        Self { work: Work::new(allowance), variables: BTreeMap::new(), assignments: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.variables.get(name)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut Variable> {
        self.variables.get_mut(name)
    }

    /// The variable that a dotted name starts with: `A` for `A.T`, and `p.m` for itself.
    pub fn owner<'a>(&self, name: &'a str) -> Option<&'a str> {
        let ends = name.match_indices('.').map(|(at, _)| at).chain([name.len()]);
        ends.take(limits::NESTING).map(|end| &name[..end]).find(|prefix| self.variables.contains_key(*prefix))
    }

    /// The value that a dotted name starts with, and the members after it.
    pub fn look_up<'a>(&self, name: &'a str) -> Outcome<Option<(Value, &'a str)>> {
        let Some((owner, variable)) = self.owner(name).and_then(|owner| Some((owner, self.get(owner)?))) else {
            return Ok(None);
        };
        match &variable.value {
            Ok(value) => Ok(Some((value.clone(), name[owner.len()..].trim_start_matches('.')))),
            Err(_) => unknown(format!("it depends on `{}`, which is not known", excerpt(owner))),
        }
    }

    /// The names of a variable, or of its fields if it is a struct.
    pub fn family(&self, name: &str) -> Outcome<Vec<String>> {
        let later = self.variables.range::<str, _>((Bound::Included(name), Bound::Included(&*format!("{name}/"))));
        let is_member = |key: &&String| key.len() == name.len() || key[name.len()..].starts_with('.');
        let family: Vec<String> = later.map(|(key, _)| key).filter(is_member).cloned().collect();
        self.work.charge(family.len()).map(|()| family)
    }

    pub fn names(&self) -> Outcome<Vec<String>> {
        self.work.charge(8 * self.variables.len())?;
        Ok(self.variables.keys().cloned().collect())
    }

    pub fn remove(&mut self, name: &str) -> Outcome<()> {
        for member in self.family(name)? {
            self.variables.remove(&member);
        }
        Ok(())
    }

    /// Binds a name afresh, to a value or to the reason why there is none.
    pub fn set(&mut self, name: &str, value: Result<Value, String>) -> Outcome<()> {
        if name.len() > limits::NAME_BYTES {
            return Err(Fault::Refused(format!("`{}`: {}", excerpt(name), limits::long_name())));
        }
        if self.variables.len() >= limits::VARIABLES && self.get(name).is_none() {
            return Err(Fault::Refused(limits::too_many(limits::VARIABLES, "variables").cause));
        }
        // Setting `sys.Ts` changes `sys` in a way that is not followed.
        if let Some(owner) = self.owner(name).filter(|owner| *owner != name) {
            return self.forget(owner, &format!("`{}` is set later, which is not followed", excerpt(name)));
        }
        self.assignments += 1;
        let order = self.get(name).map_or(self.assignments, |earlier| earlier.order);
        self.remove(name)?;
        if let Ok(Value::Record(fields)) = &value {
            return fields.iter().try_for_each(|(key, field)| self.set(&field_name(name, key), Ok(field.clone())));
        }
        self.variables.insert(
            name.into(),
            Variable { value, rounded: false, typed: true, floating: false, memory: self.assignments, order },
        );
        Ok(())
    }

    /// Makes a variable unknown, with any fields that it has. It stays tied to its views.
    pub fn forget(&mut self, name: &str, reason: &str) -> Outcome<()> {
        let name = self.owner(name).unwrap_or(name);
        let family = self.family(name)?;
        if family.is_empty() {
            return self.set(name, Err(reason.into()));
        }
        for member in family {
            self.variables.entry(member).and_modify(|variable| variable.value = Err(reason.into()));
        }
        Ok(())
    }

    /// Whether a name is something that could be changed in place, unlike a number or a string.
    pub fn is_mutable(&self, name: &str) -> bool {
        match self.get(name).map(|variable| &variable.value) {
            Some(Ok(Value::Array(array))) => array.form != Form::Scalar,
            Some(Ok(Value::Text(_))) | None => false,
            Some(_) => true,
        }
    }

    /// Notes that two variables may share memory, as after NumPy's `B = A.T`.
    pub fn tie(&mut self, name: &str, other: &str) -> Outcome<()> {
        let Some((old, new)) = self.get(name).zip(self.get(other)).map(|(one, other)| (one.memory, other.memory))
        else {
            return Ok(());
        };
        self.work.charge(self.variables.len())?;
        self.variables
            .values_mut()
            .filter(|variable| variable.memory == old)
            .for_each(|variable| variable.memory = new);
        Ok(())
    }

    /// Forgets whatever may share memory with a variable that has just been changed in place.
    pub fn forget_views(&mut self, name: &str, line: usize) -> Outcome<()> {
        for member in self.family(self.owner(name).unwrap_or(name))? {
            self.work.charge(self.variables.len())?;
            let memory = self.get(&member).map(|variable| variable.memory);
            let views =
                self.variables.iter_mut().filter(|(key, variable)| Some(variable.memory) == memory && **key != member);
            for (_, view) in views.filter(|(_, view)| view.value.is_ok()) {
                view.value =
                    Err(format!("line {line}: it may share memory with `{}`, which is changed", excerpt(name)));
            }
        }
        Ok(())
    }

    /// Hands over every variable, in the order of first assignment.
    pub fn collect(self, collector: &mut Collector) -> Result<(), ImportError> {
        let mut variables: Vec<_> = self.variables.iter().collect();
        variables.sort_by_key(|(_, variable)| variable.order);
        let models = variables.iter().filter_map(|(name, variable)| match &variable.value {
            Ok(Value::Model(model)) => Some((name.as_str(), &**model)),
            _ => None,
        });
        let main_model = self.main_model(&models.collect::<Vec<_>>());
        for (name, variable) in variables {
            // Nameless values are kept apart by a number after a character that no name has.
            let label = name.split('#').next().unwrap_or(name);
            match &variable.value {
                Ok(Value::Model(model)) => self.collect_model(label, model, main_model == Some(name), collector)?,
                Ok(value) => match value.array(&self.work) {
                    Ok(array) => collector.add(label, &array.entries)?,
                    Err(Fault::Unknown(reason)) => collector.skip(label, &reason),
                    Err(Fault::Refused(cause)) => {
                        return Err(ImportError::new(format!("in {}, {cause}", excerpt(label))));
                    }
                },
                Err(reason) => collector.skip(label, reason),
            }
            if variable.rounded && variable.value.is_ok() {
                collector.mark_rounded(label);
            }
        }
        Ok(())
    }

    /// The model that the names A and B stand for, if just one can be meant. Only its kind of time is reported, since
    /// a script often holds a continuous plant beside its discretisation.
    fn main_model<'a>(&self, models: &[(&'a str, &Model)]) -> Option<&'a str> {
        let agrees = |model: &Model| {
            model.parts[..2].iter().all(|(name, part)| match self.get(name).map(|variable| &variable.value) {
                Some(Ok(value)) => value
                    .array(&self.work)
                    .is_ok_and(|array| self.work.charge(array.entries.len()).is_ok() && array.entries == part.entries),
                Some(Err(_)) => false,
                None => models.len() == 1,
            })
        };
        let candidates: Vec<_> = models.iter().filter(|(_, model)| agrees(model)).collect();
        let (name, first) = candidates.first()?;
        candidates.iter().all(|(_, model)| model.time == first.time).then_some(name)
    }

    fn collect_model(
        &self,
        name: &str,
        model: &Model,
        is_main: bool,
        collector: &mut Collector,
    ) -> Result<(), ImportError> {
        if is_main {
            collector.state_time(model.time);
            collector.name_states(&model.state_names.iter().map(String::as_str).collect::<Vec<_>>());
            collector.name_inputs(&model.input_names.iter().map(String::as_str).collect::<Vec<_>>());
        }
        for (part, array) in &model.parts {
            match self.get(part).map(|variable| variable.value.as_ref().ok().map(|value| value.array(&self.work))) {
                None if is_main => collector.add(part, &array.entries)?,
                Some(Some(Ok(own))) if is_main && own.entries == array.entries => {}
                _ => {
                    if is_main {
                        collector.warn(format!(
                            "The model's {part} is not the variable {part}; it is listed as {name}.{part}."
                        ));
                    }
                    collector.add(&field_name(name, part), &array.entries)?;
                }
            }
        }
        Ok(())
    }
}
