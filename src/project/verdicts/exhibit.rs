//! A project as the Live page shows it: which signals, under which names, and when its motion is over.

use crate::control::{Matrix, multiple};
use crate::project::{Label, Machine, Project, Study};
use crate::sim::{Moment, Staging};
use std::f64::consts::FRAC_PI_2;

/// A plant without a drawing gets a gauge for this many of its signals.
const MOST_GAUGES: usize = 8;
/// A linear model would come back from any distance. No real plant would from this many times its usual range.
const RUNAWAY_RANGES: f64 = 30.0;

/// One of the signals that are shown.
#[derive(Clone, Debug)]
pub struct Gauge {
    pub label: Label,
    /// How far from zero it usually goes.
    pub range: f64,
    pub follows: Option<Follows>,
}

/// The reference that a signal follows.
#[derive(Clone, Copy, Debug)]
pub struct Follows {
    pub reference: usize,
    /// The tracked output is this multiple of the signal.
    pub factor: f64,
}

#[derive(Clone, Debug)]
pub struct Exhibit {
    pub staging: Staging,
    pub machine: Option<Machine>,
    pub gauges: Vec<Gauge>,
    /// How many signals have no gauge.
    pub unshown: usize,
    pub inputs: Vec<Label>,
    /// 1 if the model's angle counts clockwise on screen, and −1 if it counts the other way.
    pub clockwise: f64,
}

impl Project {
    /// A row over the states and a label for each signal that could be shown, the most telling first.
    fn shown_signals(&self, c: &Matrix) -> Vec<(Matrix, Label)> {
        let state =
            |index: usize| (Matrix::from_fn(1, self.states(), |_, at| f64::from(at == index)), self.state_label(index));
        if let Some(drawing) = &self.drawing {
            return drawing.states.iter().map(|number| state(number - 1)).collect();
        }
        let tracked = self.tracked();
        let others = (0..self.outputs()).filter(|output| !tracked.contains(output));
        let outputs = tracked.iter().copied().chain(others);
        let mut signals: Vec<_> =
            outputs.map(|output| (c.rows(output, 1).into_owned(), self.output_label(output))).collect();
        let is_no_output =
            |index: &usize| (0..self.outputs()).all(|output| self.state_shown_by(output) != Some(*index));
        signals.extend((0..self.states()).filter(is_no_output).map(state));
        signals
    }
}

impl Study {
    /// This runs the loop a few times without encryption, to size the picture.
    pub(crate) fn exhibit(&self) -> Result<Exhibit, String> {
        let project = &self.project;
        let setup = self.main_setup().filter(|setup| setup.key_mode().is_some());
        let setup = setup.ok_or("no run can be encrypted as the design stands; the Gain bounds page says why")?;
        let signals = project.shown_signals(&self.plant.c);
        let shown = &signals[..signals.len().min(MOST_GAUGES)];
        let rows = Matrix::from_fn(shown.len(), project.states(), |signal, state| shown[signal].0[state]);
        let staging = Staging::new(setup, rows, project.simulation.steps);
        let follows = |row: &Matrix| {
            project.tracked().into_iter().enumerate().find_map(|(reference, output)| {
                let factor = multiple(&self.plant.c.rows(output, 1).into_owned(), row)?;
                Some(Follows { reference, factor })
            })
        };
        let gauge = |((row, label), range): (&(Matrix, Label), &f64)| Gauge {
            label: label.clone(),
            range: *range,
            follows: follows(row),
        };
        Ok(Exhibit {
            machine: project.drawing.as_ref().map(|drawing| drawing.machine),
            gauges: shown.iter().zip(&staging.ranges).map(gauge).collect(),
            unshown: signals.len() - shown.len(),
            inputs: (0..project.inputs()).map(|input| project.input_label(input)).collect(),
            clockwise: self.clockwise(),
            staging,
        })
    }

    /// Models differ in the sign of their angle, and their own dynamics tell which it is.
    fn clockwise(&self) -> f64 {
        let plant = &self.plant.plant;
        let sign = match self.project.drawing.as_ref().map(|drawing| (drawing.machine, &drawing.states[..])) {
            // A cart that speeds up to the right leaves its pole behind, to the left.
            Some((Machine::Pendulum, [position, angle])) => {
                let moved = &plant.a * &plant.b;
                -moved[(position - 1, 0)] * moved[(angle - 1, 0)]
            }
            // A drone drifts to the side towards which it tilts.
            Some((Machine::Quadrotor, [across, _, tilt])) => (&plant.a * &plant.a)[(across - 1, tilt - 1)],
            _ => 1.0,
        };
        if sign < 0.0 { -1.0 } else { 1.0 }
    }
}

impl Exhibit {
    /// Why the motion ends at this moment, if it does.
    pub fn ending(&self, moment: &Moment) -> Option<&'static str> {
        let has_run_away =
            |(gauge, value): (&Gauge, &f64)| value.is_nan() || value.abs() > RUNAWAY_RANGES * gauge.range;
        if self.machine == Some(Machine::Pendulum) && moment.values[1].abs() >= FRAC_PI_2 {
            Some("The pendulum has fallen")
        } else {
            self.gauges.iter().zip(&moment.values).any(has_run_away).then_some("The plant has run away")
        }
    }

    /// Whether the plant is plainly somewhere else than it would be without encryption.
    pub fn has_strayed(&self, moment: &Moment) -> bool {
        let gaps = moment.values.iter().zip(&moment.shadow).map(|(value, shadow)| (value - shadow).abs());
        gaps.zip(&self.gauges).take(1).any(|(gap, gauge)| gap > 0.1 * gauge.range)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::from_rows;
    use crate::project::{Controller, Time};

    /// The speed for a plant with a mode that settles in 0.3 s, and one that takes 400 s.
    fn speed(share_of_slow_mode: f64) -> f64 {
        let mut project = Project::untitled();
        project.resize(2, 1);
        project.plant.time = Time::Discrete;
        project.plant.sample_time = 0.01;
        project.plant.a = from_rows(&[[0.9, 0.0], [0.0, 0.9999]]).into();
        project.plant.b = from_rows(&[[1.0], [share_of_slow_mode]]).into();
        project.controller = Controller::Gain(from_rows(&[[-0.02, 0.0]]).into());
        project.evaluate().unwrap().exhibit().unwrap().staging.speed
    }

    #[test]
    fn only_a_mode_that_shows_sets_the_speed() {
        assert_eq!(speed(1.0), 100.0);
        assert_eq!(speed(1e-4), 0.1);
    }
}
