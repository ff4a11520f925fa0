//! A gain that the script changes after its design, as in `K = 2*K` or `K(2) = 0`. Designing it anew would lose that.

use super::expression::source_of;
use super::statement::Interpreter;
use crate::control::Matrix;
use crate::import::found::{ControllerDesign, Estimator, Law, ObserverDesign, Part, is_same_gain};
use crate::import::script::syntax::lexer::Token;
use crate::import::script::values::value::{Fault, Value};

/// The gain that a variable holds before a statement changes it. The variable is `sign` times F, or L.
pub enum HeldGain {
    Controller {
        design: Box<ControllerDesign>,
        sign: f64,
    },
    Observer {
        design: Box<ObserverDesign>,
        sign: f64,
    },
    /// The result of a design that is not computed.
    Unknown,
}

/// The value in the shape of the gain, since `L = L'` changes nothing.
fn shaped_like(value: &Matrix, gain: &Matrix) -> Option<Matrix> {
    let is_flipped = value.shape() != gain.shape() || is_same_gain(&value.transpose().abs(), &gain.abs());
    Some(if is_flipped { value.transpose() } else { value.clone() }).filter(|shaped| shaped.shape() == gain.shape())
}

/// The sign with which the value is this gain, if it is.
fn sign_of(value: &Matrix, gain: Option<&Matrix>) -> Option<f64> {
    let gain = gain.filter(|gain| gain.len() == value.len())?;
    let shaped = shaped_like(value, gain)?;
    [1.0, -1.0].into_iter().find(|sign| is_same_gain(gain, &(&shaped * *sign)))
}

impl Interpreter<'_> {
    /// The gain that this statement is about to change, if its target holds one.
    pub fn held_gain(&self, tokens: &[Token], operators: &[usize]) -> Option<HeldGain> {
        let operator = *operators.first()?;
        let name = tokens[0].name()?;
        let is_in_place = tokens[1].is_any(&["(", "["]) || !tokens[operator].is("=");
        if !is_in_place && (operator > 1 || tokens[operator..].iter().all(|token| token.name() != Some(name))) {
            return None;
        }
        let value = match self.workspace.value(name)? {
            Value::Unknown(Fault::Designed) => return Some(HeldGain::Unknown),
            Value::Array(array) => &*array.entries,
            _ => return None,
        };
        self.context.work.charge(value.len() / 64).ok()?;
        let uses = &self.context.journal.borrow().uses;
        let controller = uses.controllers.iter().rev().find_map(|design| {
            let sign = sign_of(value, design.gain.as_ref())?;
            Some(HeldGain::Controller { design: Box::new(design.clone()), sign })
        });
        controller.or_else(|| {
            let (design, sign) =
                uses.observers.iter().rev().find_map(|design| Some((design, sign_of(value, design.gain.as_ref())?)))?;
            Some(HeldGain::Observer { design: Box::new(design.clone()), sign })
        })
    }

    /// Records the changed gain as a design of its own, or warns that the change is lost.
    pub fn note_changed_gain(&self, held: &HeldGain, tokens: &[Token], operator: usize) {
        let source = source_of(tokens);
        let Some(Value::Array(new)) = self.workspace.value(tokens[0].text) else {
            // `K = -K` and `K = K.flatten()` lose nothing.
            let computes = tokens
                .iter()
                .skip(operator + 2)
                .any(|token| token.depth == 0 && token.is_any(&["+", "-", "*", "/", ".*", "./"]));
            if computes || operator > 1 || !tokens[operator].is("=") {
                self.context.add_missed(source, "it changes a gain after its design");
            }
            return;
        };
        let changed = |old: Option<&Matrix>, sign: f64| {
            let shaped =
                shaped_like(&new.entries, old?).filter(|_| new.is_finite() && sign_of(&new.entries, old).is_none())?;
            Some(Part { matrix: shaped * sign, source: source.clone() })
        };
        let mut journal = self.context.journal.borrow_mut();
        match held {
            HeldGain::Controller { design, sign } => {
                if let Some(gain) = changed(design.gain.as_ref(), *sign) {
                    let typed = ControllerDesign::new(source.clone(), design.plant.clone(), Law::Gain(gain));
                    journal.add_controller(ControllerDesign {
                        time: design.time,
                        set_points: design.set_points.clone(),
                        ..typed
                    });
                }
            }
            HeldGain::Observer { design, sign } => {
                if let Some(gain) = changed(design.gain.as_ref(), *sign) {
                    let ObserverDesign { a, c, time, .. } = ObserverDesign::clone(design);
                    journal.add_observer(ObserverDesign::new(source.clone(), a, c, time, Estimator::Gain(gain)));
                }
            }
            HeldGain::Unknown => {}
        }
    }
}
