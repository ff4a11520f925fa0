//! Inputs that are valid, and probably not what was meant. Advice is given only where it fits what was typed.

use crate::control::{StateFeedback, eigenvalues, spectral_radius};
use crate::project::{Controller, ControllerFacts, Field, Observer, Project, Roots, Time};
use std::f64::consts::PI;

#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub field: Field,
    pub message: String,
    pub remedy: Option<Remedy>,
}

/// A change that would remove a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Take the same numbers as s-plane poles.
    ReadInSPlane,
    /// Take the same numbers as z-plane poles.
    ReadInZPlane,
    NegateGain,
}

impl Remedy {
    #[cfg(any(feature = "gui", test))]
    pub fn label(self) -> &'static str {
        match self {
            Self::ReadInSPlane => "Read them as s-plane poles",
            Self::ReadInZPlane => "Read them as z-plane poles",
            Self::NegateGain => "Change the sign of F",
        }
    }
}

impl Project {
    /// `facts` is the solved controller of this same project, where there is one.
    pub(crate) fn warnings(&self, facts: Option<&ControllerFacts>) -> Vec<Warning> {
        let sample_time = self.plant.sample_time;
        let controller = match &self.controller {
            Controller::Poles(roots) => about_z_plane(roots, Field::Controller),
            Controller::ContinuousPoles(roots) => about_s_plane(roots, sample_time, Field::Controller),
            Controller::TransferFunction { time: Time::Discrete, numerator, denominator, .. } => {
                let message = Time::Discrete
                    .realise(numerator, denominator)
                    .ok()
                    .and_then(|system| system.crowded_poles_warning());
                message.map(|message| Warning { field: Field::Controller, message, remedy: None })
            }
            Controller::Gain(_) => facts.and_then(|facts| self.about_sign(facts)),
            _ => None,
        };
        let observer = match &self.observer {
            Some(Observer::Poles(roots)) => about_z_plane(roots, Field::Observer),
            Some(Observer::ContinuousPoles(roots)) => about_s_plane(roots, sample_time, Field::Observer),
            _ => None,
        };
        controller.into_iter().chain(observer).collect()
    }

    #[cfg(any(feature = "gui", test))]
    pub(crate) fn apply_remedy(&mut self, field: Field, remedy: Remedy) {
        if field == Field::Observer {
            self.observer = match (self.observer.take(), remedy) {
                (Some(Observer::Poles(roots)), Remedy::ReadInSPlane) => Some(Observer::ContinuousPoles(roots)),
                (Some(Observer::ContinuousPoles(roots)), Remedy::ReadInZPlane) => Some(Observer::Poles(roots)),
                (observer, _) => observer,
            };
        } else {
            self.controller = match (self.controller.clone(), remedy) {
                (Controller::Poles(roots), Remedy::ReadInSPlane) => Controller::ContinuousPoles(roots),
                (Controller::ContinuousPoles(roots), Remedy::ReadInZPlane) => Controller::Poles(roots),
                (Controller::Gain(gain), Remedy::NegateGain) => Controller::Gain(gain.map(|entry| 0.0 - entry).into()),
                (controller, _) => controller,
            };
        }
    }

    /// A warning about a given gain that leaves the loop unstable, where its negative would not.
    fn about_sign(&self, facts: &ControllerFacts) -> Option<Warning> {
        let feedback = Some(&facts.feedback).filter(|feedback| feedback.radius() >= 1.0)?;
        let parts = facts.parts.clone()?;
        let negated = StateFeedback { gain: -&parts.gain, ..parts };
        let law = negated.law(&feedback.plant, feedback.wiring.sensing.clone(), self.plant.sample_time);
        let poles = eigenvalues(&law.wiring.augmented(&feedback.plant).closed(&law.gain)).ok()?;
        (spectral_radius(&poles) < 1.0).then(|| Warning {
            field: Field::Controller,
            message: "The loop is unstable with this F, and stable with −F. The studio applies u = Fx, so MATLAB's K \
                      needs its sign changed."
                .to_owned(),
            remedy: Some(Remedy::NegateGain),
        })
    }
}

fn about_z_plane(roots: &Roots, field: Field) -> Option<Warning> {
    let is_outside = roots.iter().any(|(re, im)| re.hypot(*im) >= 1.0);
    let all_on_the_left = !roots.is_empty() && roots.iter().all(|(re, _)| *re < 0.0);
    let (message, remedy) = match (all_on_the_left, is_outside) {
        (true, true) => (
            "These look like s-plane poles. They are taken in the z-plane, where a pole outside the unit circle is \
             unstable.",
            Some(Remedy::ReadInSPlane),
        ),
        (true, false) => (
            "These look like s-plane poles. They are taken in the z-plane, where a pole left of zero makes the loop \
             ring at half the sampling rate.",
            Some(Remedy::ReadInSPlane),
        ),
        (false, true) => ("A z-plane pole is stable only inside the unit circle, and one of these is not.", None),
        (false, false) => return None,
    };
    Some(Warning { field, message: message.to_owned(), remedy })
}

fn about_s_plane(roots: &Roots, sample_time: f64, field: Field) -> Option<Warning> {
    let warning = |message: &str, remedy| Some(Warning { field, message: message.to_owned(), remedy });
    if roots.iter().any(|(re, _)| *re >= 0.0) {
        if roots.iter().all(|(re, im)| re.hypot(*im) < 1.0) {
            let message = "These look like z-plane poles. They are taken in the s-plane, where a stable pole has a \
                           negative real part.";
            return warning(message, Some(Remedy::ReadInZPlane));
        }
        return warning("An s-plane pole is stable only with a negative real part, and one of these has none.", None);
    }
    if roots.iter().any(|(_, im)| im.abs() * sample_time >= PI) {
        return warning("A pole is above the Nyquist frequency, so sampling aliases it to a lower one.", None);
    }
    None
}
