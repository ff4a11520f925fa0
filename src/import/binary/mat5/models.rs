//! The Control System Toolbox's objects. Each keeps its numbers in another object, under the property `Data_`.

use super::array::Array;
use super::subsystem::{Subsystem, object_id};
use crate::control::{Matrix, Pid, Pole, polynomial_from_roots};
use crate::import::found::{Delays, Dynamics, Model, Part, Ratio, Source, StateSpace, ZerosPoles, seconds_in};
use crate::import::limits;
use crate::import::matrix::SIZES_DIFFER;
use crate::import::number::excerpt;
use crate::import::text::field_name;
use crate::project::Time;
use crate::project::limits::MAX_STATES;

pub const CLASSES: &[&str] = &["ss", "tf", "zpk", "pid"];

/// The model that an object of one of the [`CLASSES`] holds, or the reason to skip it.
pub fn read(store: &Subsystem, id: usize, class: &str, name: &str) -> Result<Model, String> {
    let data = store.property(id, "Data_").as_ref().and_then(object_id);
    let data = Data { store, id: data.ok_or("it is an array of models, or of a layout that is not read")?, name };
    let dynamics = match class {
        "ss" => data.state_space()?,
        "tf" => data.ratio(data.coefficients("num")?, data.coefficients("den")?, None)?,
        "zpk" => data.zeros_and_poles()?,
        _ => Dynamics::Pid(Pid {
            kp: data.number("Kp")?,
            ki: data.number("Ki")?,
            kd: data.number("Kd")?,
            tf: data.number("Tf")?,
            ..Pid::default()
        }),
    };
    let period = data.number("Ts")?;
    let time = if period == 0.0 { Time::Continuous } else { Time::Discrete };
    let mut model = Model::new(Source { text: excerpt(name), line: None }, dynamics, Some(time));
    // −1 stands for a sample time that is not specified.
    model.sample_time = Some(period).filter(|period| *period > 0.0);
    data.delays(&mut model)?;

    let texts = |id, property| store.texts(&store.property(id, property)?, MAX_STATES);
    if let Some(unit) = store.property(id, "TimeUnit_").filter(|unit| !unit.is_empty()) {
        let unit = store.texts(&unit, 1).ok_or("its TimeUnit cannot be read")?.concat();
        model.seconds_per_unit = seconds_in(&unit).ok_or("its TimeUnit has no length in seconds")?;
    }
    model.names.states = texts(data.id, "StateName").unwrap_or_default();
    model.names.inputs = texts(id, "InputName_").unwrap_or_default();
    model.names.outputs = texts(id, "OutputName_").unwrap_or_default();
    Ok(model)
}

struct Data<'a> {
    store: &'a Subsystem<'a>,
    id: usize,
    name: &'a str,
}

impl<'a> Data<'a> {
    fn property(&self, name: &str) -> Result<Array<'a>, String> {
        self.store.property(self.id, name).ok_or_else(|| format!("its {name} is missing"))
    }

    fn finite(&self, name: &str, array: &Array) -> Result<Matrix, String> {
        // Even a damaged sparse matrix is given its memory.
        let declared = array.shape.and_then(|(rows, columns)| limits::entries(rows, columns).ok());
        self.store.charge(declared.unwrap_or(0));
        let matrix = array.matrix().map_err(|reason| format!("its {name} cannot be read: {reason}"))?;
        if matrix.iter().all(|entry| entry.is_finite()) { Ok(matrix) } else { Err(format!("its {name} is not finite")) }
    }

    fn number(&self, name: &str) -> Result<f64, String> {
        match self.finite(name, &self.property(name)?)?.as_slice() {
            [number] => Ok(*number),
            _ => Err(format!("its {name} is not one number")),
        }
    }

    fn part(&self, name: &str) -> Result<Option<Part>, String> {
        let Some(array) = self.store.property(self.id, name).filter(|array| !array.is_empty()) else { return Ok(None) };
        let source = Source { text: excerpt(&field_name(self.name, &name.to_uppercase())), line: None };
        Ok(Some(Part { matrix: self.finite(name, &array)?, source }))
    }

    fn state_space(&self) -> Result<Dynamics, String> {
        let (Some(a), Some(b)) = (self.part("a")?, self.part("b")?) else {
            return Err("it has no states or no inputs".into());
        };
        let c = self.part("c")?;
        let states = a.matrix.nrows();
        if !a.matrix.is_square() || b.matrix.nrows() != states || c.as_ref().is_some_and(|c| c.matrix.ncols() != states)
        {
            return Err(SIZES_DIFFER.into());
        }
        let d = self.part("d")?.map(|d| d.matrix);
        Ok(Dynamics::StateSpace(Box::new(StateSpace { a, b, c, d, e: self.part("e")? })))
    }

    /// A transfer function has a cell for each pair of an input and an output.
    fn only_cell(&self, name: &str) -> Result<Array<'a>, String> {
        let cells = self.property(name)?;
        if cells.shape != Some((1, 1)) {
            return Err("it is a transfer function with several inputs or outputs".into());
        }
        cells.cells().next().and_then(Array::open).ok_or_else(|| format!("its {name} is damaged"))
    }

    fn coefficients(&self, name: &str) -> Result<Vec<f64>, String> {
        Ok(self.finite(name, &self.only_cell(name)?)?.as_slice().to_vec())
    }

    fn zeros_and_poles(&self) -> Result<Dynamics, String> {
        let read =
            |name: &str| self.only_cell(name)?.roots(MAX_STATES).ok_or_else(|| format!("its {name} cannot be read"));
        let roots = ZerosPoles { zeros: read("z")?, poles: read("p")?, gain: self.number("k")? };
        let expanded = |roots: &[Pole], gain| {
            self.store.charge(roots.len() * roots.len());
            polynomial_from_roots(roots, gain).map_err(|error| error.to_string())
        };
        self.ratio(expanded(&roots.zeros, roots.gain)?, expanded(&roots.poles, 1.0)?, Some(roots))
    }

    fn ratio(&self, numerator: Vec<f64>, denominator: Vec<f64>, roots: Option<ZerosPoles>) -> Result<Dynamics, String> {
        let is_usable =
            |all: &[f64]| (1..=MAX_STATES + 1).contains(&all.len()) && all.iter().all(|entry| entry.is_finite());
        if !is_usable(&numerator) || !is_usable(&denominator) {
            return Err(format!("its coefficients are missing or not finite, or its order is past {MAX_STATES}"));
        }
        Ok(Dynamics::Ratio(Ratio { numerator, denominator, roots }))
    }

    fn delays(&self, model: &mut Model) -> Result<(), String> {
        let Some(delays) = self.store.property(self.id, "Delay") else { return Ok(()) };
        if delays.field("Input").is_none() {
            return Err("its delays are of a layout that is not read".into());
        }
        if delays.field("Internal").is_some_and(|internal| !internal.is_empty()) {
            return Err("it has internal delays, which a project cannot hold".into());
        }
        let mut common = |field: &str| -> Result<f64, String> {
            let Some(array) = delays.field(field) else { return Ok(0.0) };
            let property = format!("{field}Delay");
            Ok(model.common_delay(&property, &self.finite(&property, &array)?))
        };
        let [input, output, inner] = [common("Input")?, common("Output")?, common("IO")?];
        model.delays = Delays { input, output, inner };
        Ok(())
    }
}
