//! The matrix editor, tied to a project's states and inputs.

use crate::control::Matrix;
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
    Named(&'static [&'static str]),
}

pub struct ProjectMatrix<'a> {
    pub title: &'a str,
    pub name: &'a str,
    pub field: Field,
    pub matrix: &'a Matrix,
    pub along: [Along; 2],
}

impl ProjectMatrix<'_> {
    pub fn edit(
        self,
        ui: &mut Ui,
        scene: &mut Scene,
        undo_name: &'static str,
        put: impl FnOnce(&mut Project, Matrix) + 'static,
    ) {
        let project = scene.project;
        let along = self.along;
        let label = |along, index: usize, short: bool| match along {
            Along::States if short => format!("x{}", subscript(index + 1)),
            Along::Inputs if short => format!("u{}", subscript(index + 1)),
            Along::States => project.state_label(index).name,
            Along::Inputs => project.input_label(index).name,
            Along::Named(names) => names.get(index).copied().unwrap_or_default().to_owned(),
        };
        let noun = |along| match along {
            Along::States => Some("state"),
            Along::Inputs => Some("input"),
            Along::Named(_) => None,
        };
        let editor = MatrixEditor {
            title: self.title,
            name: self.name,
            matrix: self.matrix,
            row_label: &|index| label(along[0], index, true),
            column_label: &|index| label(along[1], index, false),
            nouns: [noun(along[0]), noun(along[1]).filter(|_| along[0] != along[1])],
            is_weight: matches!(self.field, Field::StateWeight | Field::InputWeight | Field::Q | Field::QBar),
            problem: scene.live.problem(self.field),
        };
        match editor.show(ui) {
            Some(MatrixChange::Entries(matrix)) => scene.edit(undo_name, move |project| put(project, matrix)),
            Some(MatrixChange::Splice { row, index, insert }) => {
                let splice = if insert { Splice::Insert(index) } else { Splice::Remove(index) };
                let dimension =
                    if along[usize::from(!row)] == Along::Inputs { Dimension::Inputs } else { Dimension::States };
                scene.edit("change the sizes", move |project| project.splice(dimension, splice));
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
