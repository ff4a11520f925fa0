//! Hands the variables that a script ends with to the collector.

use super::workspace::Workspace;
use crate::import::collector::Collector;
use crate::import::found::{ImportError, Model};
use crate::import::matrix::Matrix;
use crate::import::number::excerpt;
use crate::import::script::values::value::{Fault, Value, Work};
use crate::import::text::field_name;

pub struct Listing<'a> {
    pub workspace: &'a Workspace<'a>,
    pub work: &'a Work,
}

impl Listing<'_> {
    pub fn collect(&self, collector: &mut Collector) -> Result<(), ImportError> {
        let main_model = self.main_model();
        for (name, variable) in self.workspace.in_order() {
            // Nameless values are kept apart by a number after a character that no name has.
            let label = name.split('#').next().unwrap_or(name);
            collector.at_line(variable.line);
            match &variable.value {
                Value::System(system) => match &system.model {
                    Ok(model) if system.may_be_plant => {
                        self.collect_model(label, model, main_model == Some(name), collector)?;
                    }
                    _ => {}
                },
                // Poles are no matrices of the plant, and are not missed among them.
                Value::Complex(_) if collector.uses.has_poles_named(name) => {}
                Value::Labels(_) | Value::Scaling(_) => {}
                value => match value.array(self.work) {
                    Ok(array) => {
                        collector.add(label, &array.entries)?;
                        if variable.rounded {
                            collector.mark_rounded(label);
                        }
                    }
                    Err(Fault::Designed) => {}
                    Err(Fault::Unknown(reason)) => collector.skip(label, &format!("line {}: {reason}", variable.line)),
                    Err(Fault::Refused(cause)) => {
                        return Err(ImportError::new(format!("in {}, {cause}", excerpt(label))));
                    }
                },
            }
        }
        Ok(())
    }

    /// Whether the variable of this name equals a model's part, if there is such a variable.
    fn holds(&self, name: &str, part: &Matrix) -> Option<bool> {
        let array = self.workspace.get(name)?.value.array(self.work);
        Some(array.is_ok_and(|array| self.work.charge(part.len()).is_ok() && *array.entries == *part))
    }

    /// The model that the names A and B stand for, if just one can be meant. Only its kind of time is reported, since
    /// a script often holds a continuous plant beside its discretisation.
    fn main_model(&self) -> Option<&str> {
        let variables = self.workspace.in_order().into_iter();
        let models = variables.filter_map(|(name, variable)| Some((name, variable.value.system().ok()?.model().ok()?)));
        let models: Vec<(&str, &Model)> = models.filter(|(_, model)| model.state_space().is_some()).collect();
        let unsampled = models.iter().filter(|(_, model)| model.sampling.is_none()).count();
        let agrees = |model: &Model| {
            let is_only = unsampled == 1 && model.sampling.is_none();
            let parts = if self.work.charge(model.size()).is_ok() { model.parts() } else { Vec::new() };
            parts.len() >= 2 && parts[..2].iter().all(|(name, part)| self.holds(name, part).unwrap_or(is_only))
        };
        let candidates: Vec<_> = models.iter().filter(|(_, model)| agrees(model)).collect();
        let (name, first) = candidates.first()?;
        candidates.iter().all(|(_, model)| model.effective_time() == first.effective_time()).then_some(name)
    }

    fn collect_model(
        &self,
        name: &str,
        model: &Model,
        is_main: bool,
        collector: &mut Collector,
    ) -> Result<(), ImportError> {
        if is_main {
            collector.state_time(model.effective_time());
            collector.name_states(&model.names.states);
            collector.name_inputs(&model.names.inputs);
        }
        for (part, matrix) in model.parts() {
            match self.holds(part, &matrix) {
                None if is_main => collector.add(part, &matrix)?,
                Some(true) if is_main => {}
                _ => {
                    if is_main {
                        collector.warn(format!(
                            "The model's {part} is not the variable {part}; it is listed as {name}.{part}."
                        ));
                    }
                    collector.add(&field_name(name, part), &matrix)?;
                }
            }
        }
        Ok(())
    }
}
