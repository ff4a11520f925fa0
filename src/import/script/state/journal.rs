//! The record of what a script does with its models, kept as it is followed.

use std::collections::BTreeMap;

use crate::control::Matrix;
use crate::import::found::{
    ClosedLoop, ControllerDesign, Law, Missed, Model, ObserverDesign, Source, Uses, push_bounded,
};
use crate::import::script::syntax::lexer::Token;

/// More calls than this that are not followed say nothing new.
const MOST_EXPECTED: usize = 1000;

#[derive(Default)]
pub struct Journal {
    pub uses: Uses,
    /// What is to be said of any design that is recorded now.
    pub remarks: Vec<String>,
    /// Each model or design that stands in the text, by the address of its first token, and why it was not followed.
    /// One that was followed holds `None`.
    expected: BTreeMap<usize, Option<Missed>>,
    /// Each A + BF that the script has formed, with its design's F. A model on one of these is a closed loop.
    closed_matrices: Vec<(Matrix, Matrix)>,
    /// Products of a controller and a plant, which count as designs if the script closes no loop around any.
    loop_gains: Vec<ControllerDesign>,
    /// How many designs have been solved.
    pub solved: usize,
}

fn address(token: &Token) -> usize {
    token.text.as_ptr().addr()
}

impl Journal {
    /// Notes a use that stands in the text. It counts as missed until it is followed.
    pub fn expect(&mut self, token: &Token, missed: Missed) {
        if self.expected.len() < MOST_EXPECTED {
            self.expected.entry(address(token)).or_insert(Some(missed));
        }
    }

    pub fn followed(&mut self, token: &Token) {
        self.expected.insert(address(token), None);
    }

    pub fn failed(&mut self, token: &Token, missed: Missed) {
        self.expected.insert(address(token), Some(missed));
    }

    pub fn add_model(&mut self, model: Model) {
        if !self.uses.models.contains(&model) {
            push_bounded(&mut self.uses.models, model);
        }
    }

    /// Replaces a model that has been named or changed, wherever it was recorded.
    pub fn replace_model(&mut self, old: &Model, new: &Model) {
        self.uses.models.retain(|model| model != old);
        self.add_model(new.clone());
        let plants = self.uses.controllers.iter_mut().filter_map(|design| design.plant.as_mut());
        for plant in plants.filter(|plant| *plant == old) {
            *plant = new.clone();
        }
    }

    pub fn add_observer(&mut self, mut design: ObserverDesign) {
        design.left_out.extend(self.remarks.iter().cloned());
        push_bounded(&mut self.uses.observers, design);
    }

    pub fn add_controller(&mut self, mut design: ControllerDesign) {
        design.left_out.extend(self.remarks.iter().cloned());
        // A second `feedback` of the same two systems shows another response of the same loop.
        let is_same_loop = |earlier: &ControllerDesign| match (&earlier.law, &design.law) {
            (Law::Dynamic { controller: one, .. }, Law::Dynamic { controller: other, follows_reference }) => {
                one.dynamics == other.dynamics && earlier.plant == design.plant && !follows_reference
            }
            (Law::Gain(one), Law::Gain(other)) => one.matrix == other.matrix,
            _ => false,
        };
        if !self.uses.controllers.last().is_some_and(is_same_loop) {
            push_bounded(&mut self.uses.controllers, design);
        }
    }

    pub fn add_loop_gain(&mut self, design: ControllerDesign) {
        self.loop_gains.retain(|earlier| (&earlier.law, &earlier.plant) != (&design.law, &design.plant));
        push_bounded(&mut self.loop_gains, design);
    }

    pub fn add_closed_matrix(&mut self, closed: Matrix, gain: Matrix) {
        push_bounded(&mut self.closed_matrices, (closed, gain));
    }

    pub fn add_loop(&mut self, model: Model, gain: Option<Matrix>) {
        push_bounded(&mut self.uses.closed_loops, ClosedLoop { model, gain, is_driven: false });
    }

    /// Records the model as a closed loop if its A starts with some A + BF, and says whether it does.
    pub fn note_model_of_loop(&mut self, model: &Model) -> bool {
        let Some(a) = model.state_space().map(|own| &own.a.matrix) else { return false };
        let starts_with = |corner: &Matrix| {
            corner.nrows() <= a.nrows() && (a.view((0, 0), corner.shape()) - corner).amax() <= 1e-12 * corner.amax()
        };
        let Some((_, gain)) = self.closed_matrices.iter().rfind(|(closed, _)| starts_with(closed)) else {
            return false;
        };
        self.add_loop(model.clone(), Some(gain.clone()));
        true
    }

    /// Lets the notes call a closed loop by the name of its variable.
    pub fn name_loop(&mut self, model: &Model, name: &Source) {
        if let Some(closed) = self.uses.closed_loops.iter_mut().rfind(|closed| closed.model == *model) {
            closed.model.source = name.clone();
        }
    }

    pub fn finish(mut self) -> Uses {
        if self.uses.controllers.iter().all(ControllerDesign::is_bare) {
            self.uses.controllers.append(&mut self.loop_gains);
        }
        for missed in self.expected.into_values().flatten() {
            push_bounded(&mut self.uses.missed, missed);
        }
        self.uses
    }
}
