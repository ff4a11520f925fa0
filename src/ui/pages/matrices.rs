//! The matrix editor, tied to a project's signals.

use crate::control::{Matrix, Memory};
use crate::notation::subscript;
use crate::project::{Dimension, Field, Project, Splice};
use crate::ui::state::Scene;
use crate::ui::widgets::{MatrixChange, MatrixEditor};
use crate::ui::words::{Action, Dialog};
use egui::Ui;

/// What a matrix's rows, or its columns, stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Along {
    States,
    Inputs,
    Outputs,
    /// The states, and then the summed errors of integral action.
    DesignStates,
    /// The states of a controller that is given as a system.
    Memory,
    /// What such a controller reads.
    Read,
    Named(&'static [&'static str]),
}

impl Along {
    /// The size that grows and shrinks with this side.
    fn dimension(self, project: &Project) -> Option<Dimension> {
        match self {
            Self::States => Some(Dimension::States),
            Self::DesignStates if project.integrators() == 0 => Some(Dimension::States),
            Self::Inputs => Some(Dimension::Inputs),
            Self::Outputs => Some(Dimension::Outputs),
            _ => None,
        }
    }

    fn symbol(self, project: &Project, index: usize) -> String {
        let numbered = |letter: &str, index: usize| format!("{letter}{}", subscript(index + 1));
        match self {
            Self::DesignStates if index >= project.states() => numbered("∫", index - project.states()),
            Self::States | Self::DesignStates => numbered("x", index),
            Self::Inputs => numbered("u", index),
            Self::Outputs | Self::Read => numbered("y", index),
            Self::Memory => numbered("z", index),
            Self::Named(names) => names.get(index).copied().unwrap_or_default().to_owned(),
        }
    }

    fn name(self, project: &Project, index: usize) -> String {
        let tracked = |place: usize| project.tracked().get(place).copied().unwrap_or(place);
        match self {
            Self::DesignStates if index >= project.states() => {
                project.memory_label(Memory::Integral(tracked(index - project.states()))).name
            }
            Self::States | Self::DesignStates => project.state_label(index).name,
            Self::Inputs => project.input_label(index).name,
            Self::Outputs => project.output_label(index).name,
            Self::Read => project.output_label(tracked(index)).name,
            Self::Memory | Self::Named(_) => self.symbol(project, index),
        }
    }
}

pub struct ProjectMatrix<'a> {
    pub title: &'a str,
    pub name: &'a str,
    /// The input whose problem is shown below it, if any.
    pub field: Option<Field>,
    pub matrix: &'a Matrix,
    pub along: [Along; 2],
}

impl<'a> ProjectMatrix<'a> {
    pub fn new(title: &'a str, name: &'a str, matrix: &'a Matrix, along: [Along; 2]) -> Self {
        Self { title, name, field: None, matrix, along }
    }

    pub fn blamed_for(self, field: Field) -> Self {
        Self { field: Some(field), ..self }
    }

    pub fn edit(
        self,
        ui: &mut Ui,
        scene: &mut Scene,
        undo_name: &'static str,
        put: impl FnOnce(&mut Project, Matrix) + 'static,
    ) {
        use Field::{InputWeight, ProcessNoise, Q, QBar, SensorNoise, StateWeight};
        let project = scene.project;
        let [rows, columns] = self.along;
        let noun = |along: Along| along.dimension(project).map(Dimension::noun);
        let editor = MatrixEditor {
            title: self.title,
            name: self.name,
            matrix: self.matrix,
            row_label: &|index| rows.symbol(project, index),
            column_label: &|index| columns.name(project, index),
            nouns: [noun(rows), noun(columns).filter(|_| rows != columns)],
            is_weight: matches!(self.field, Some(StateWeight | InputWeight | Q | QBar | ProcessNoise | SensorNoise)),
            problem: self.field.and_then(|field| scene.live.problem(field)),
        };
        match editor.show(ui) {
            Some(MatrixChange::Entries(matrix)) => scene.edit(undo_name, move |project| put(project, matrix)),
            Some(MatrixChange::Splice { row, index, insert }) => {
                let splice = if insert { Splice::Insert(index) } else { Splice::Remove(index) };
                let dimension = if row { rows } else { columns }.dimension(project);
                scene.set("change the sizes", dimension, move |project, dimension| project.splice(dimension, splice));
            }
            Some(MatrixChange::Foreign(text)) => scene.act(Action::Show(Dialog::Paste(text))),
            None => {}
        }
    }
}

/// A width for a column of inputs that holds a matrix with a column for each state.
pub fn inputs_width(project: &Project) -> f32 {
    (68.0 * project.states() as f32 + 64.0).clamp(320.0, 480.0)
}
