//! Where each kind of controller, observer and tracking starts when it is chosen: if it can, at the loop as it stands.

use crate::control::{
    Action, ActsOn, Matrix, Pid, PidStyle, Pole, StateSpace, Stimulus, Transient, eigenvalues, polynomial_from_roots,
    suggest_crossover, suggest_pid, to_s_plane, to_z_plane, with_integrators,
};
use crate::notation::rounded;
use crate::project::{
    Controller, ControllerFacts, Observer, PlantFacts, Project, Roots, Rows, Time, Tracking, to_poles,
};
use crate::sim::Term;

/// A PID starts from suggested gains up to this many states. For a larger plant the search is left to a worker.
const MOST_STATES_TO_SUGGEST: usize = 24;
/// A new observer is this many times as fast as the controller's poles.
const OBSERVER_SPEED: f64 = 4.0;
/// A new load moves the output by about this share of the step in its reference.
const LOAD_SHARE: f64 = 0.25;
const UNIT_STEP: Term = Term::Step { at: 0.0, size: 1.0 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    StateFeedback,
    Pid,
    /// Any other controller that reads the outputs.
    System,
}

/// How a gain on the state, or an observer's gain, is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Method {
    /// LQR, or Kalman's filter.
    Optimal,
    Poles,
    Gain,
}

/// How a controller that reads the outputs is written down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Matrices,
    Coefficients,
    Roots,
}

impl Controller {
    pub fn family(&self) -> Family {
        match self {
            Self::Pid(_) => Family::Pid,
            _ if self.is_state_feedback() => Family::StateFeedback,
            _ => Family::System,
        }
    }

    pub fn method(&self) -> Option<Method> {
        match self {
            Self::Lqr { .. } => Some(Method::Optimal),
            Self::Poles(_) | Self::ContinuousPoles(_) => Some(Method::Poles),
            Self::Gain(_) => Some(Method::Gain),
            _ => None,
        }
    }

    pub fn form(&self) -> Option<Form> {
        match self {
            Self::System { .. } => Some(Form::Matrices),
            Self::TransferFunction { .. } => Some(Form::Coefficients),
            Self::ZerosPoles { .. } => Some(Form::Roots),
            _ => None,
        }
    }

    /// Poles to place, in the plane of this kind of time.
    pub fn placing(plane: Time, roots: Roots) -> Self {
        match plane {
            Time::Continuous => Self::ContinuousPoles(roots),
            Time::Discrete => Self::Poles(roots),
        }
    }

    /// The same controller in another form. Matrices have no simpler form here, and give a gain of one.
    pub fn in_form(&self, form: Form) -> Self {
        let expanded = |roots, gain| polynomial_from_roots(&to_poles(roots), gain).unwrap_or_else(|_| vec![1.0]);
        let (time, acts_on, numerator, denominator) = match self {
            Self::TransferFunction { time, acts_on, numerator, denominator } => {
                (*time, *acts_on, numerator.clone(), denominator.clone())
            }
            Self::ZerosPoles { time, acts_on, zeros, poles, gain } => {
                (*time, *acts_on, expanded(zeros, *gain), expanded(poles, 1.0))
            }
            Self::System { time, acts_on, .. } => (*time, *acts_on, vec![1.0], vec![1.0]),
            _ => return self.clone(),
        };
        match form {
            Form::Coefficients => Self::TransferFunction { time, acts_on, numerator, denominator },
            Form::Roots => {
                let leading = |coefficients: &[f64]| coefficients.iter().copied().find(|c| *c != 0.0);
                let gain = leading(&numerator).unwrap_or(0.0) / leading(&denominator).unwrap_or(1.0);
                Self::ZerosPoles {
                    time,
                    acts_on,
                    zeros: roots_of(&numerator, time),
                    poles: roots_of(&denominator, time),
                    gain,
                }
            }
            Form::Matrices => {
                let system = match self {
                    Self::ZerosPoles { zeros, poles, gain, .. } => {
                        StateSpace::from_roots(&to_poles(zeros), &to_poles(poles), *gain)
                    }
                    _ => time.realise(&numerator, &denominator),
                };
                Self::system(time, acts_on, system.unwrap_or_else(|_| StateSpace::constant(Matrix::identity(1, 1))))
            }
        }
    }

    fn system(time: Time, acts_on: ActsOn, StateSpace { a, b, c, d }: StateSpace) -> Self {
        let [a, b, c] = [a, b, c].map(|part| (!part.is_empty()).then(|| part.into()));
        Self::System { time, acts_on, a, b, c, d: d.into() }
    }
}

impl Observer {
    pub fn method(&self) -> Method {
        match self {
            Self::Kalman { .. } => Method::Optimal,
            Self::Poles(_) | Self::ContinuousPoles(_) => Method::Poles,
            Self::Gain(_) => Method::Gain,
        }
    }

    pub fn placing(plane: Time, roots: Roots) -> Self {
        match plane {
            Time::Continuous => Self::ContinuousPoles(roots),
            Time::Discrete => Self::Poles(roots),
        }
    }
}

fn to_roots(poles: impl IntoIterator<Item = Pole>) -> Roots {
    poles.into_iter().map(|pole| (pole.re, pole.im + 0.0)).collect()
}

fn roots_of(coefficients: &[f64], time: Time) -> Roots {
    let companion = time.realise(&[1.0], coefficients).ok();
    to_roots(companion.and_then(|model| eigenvalues(&model.a).ok()).unwrap_or_default())
}

/// The same poles in the plane of the other kind of time. A z-plane pole that no s-plane pole is sampled to keeps its
/// rate of decay, and a pole at zero becomes a very fast one.
pub fn in_other_plane(roots: &Roots, plane: Time, sample_time: f64) -> Roots {
    let moved = to_poles(roots).into_iter().map(|pole| match plane {
        Time::Continuous => to_z_plane(pole, sample_time),
        Time::Discrete => {
            to_s_plane(pole, sample_time).unwrap_or_else(|| Pole::from(pole.norm().max(1e-9).ln() / sample_time))
        }
    });
    to_roots(moved.map(|pole| if pole.is_finite() { pole } else { Pole::from(1.0) }))
}

impl Project {
    /// z-plane poles, in the plane of this plant's kind of time.
    fn in_own_plane(&self, poles: Vec<Pole>) -> Roots {
        let roots = to_roots(poles);
        match self.plant.time {
            Time::Discrete => roots,
            Time::Continuous => in_other_plane(&roots, Time::Discrete, self.plant.sample_time),
        }
    }

    /// The poles that state feedback gives by itself, without its observer or a delay. `facts` may be a moment old.
    fn feedback_poles(&self, facts: Option<&ControllerFacts>) -> Option<Vec<Pole>> {
        let gain = self.present_gain(facts)?;
        let feedback = &facts?.feedback;
        let sums = feedback.wiring.sensing.tracked_rows();
        let plant = if gain.ncols() > feedback.plant.states() {
            with_integrators(&feedback.plant, &sums, self.plant.sample_time)
        } else {
            feedback.plant.clone()
        };
        eigenvalues(&plant.closed_loop(gain)).ok()
    }

    fn present_gain<'a>(&self, facts: Option<&'a ControllerFacts>) -> Option<&'a Matrix> {
        let gain = &facts?.parts.as_ref()?.gain;
        (gain.shape() == (self.inputs(), self.states() + self.integrators())).then_some(gain)
    }

    pub(crate) fn starting_gain(&self, method: Method, facts: Option<&ControllerFacts>) -> Controller {
        let states = self.states() + self.integrators();
        match method {
            Method::Optimal => Controller::Lqr { q: Rows::identity(states), r: Rows::identity(self.inputs()) },
            Method::Gain => {
                let gain = self.present_gain(facts).cloned();
                Controller::Gain(gain.unwrap_or_else(|| Matrix::zeros(self.inputs(), states)).into())
            }
            Method::Poles => {
                let poles = self.feedback_poles(facts).unwrap_or_else(|| spread_poles(states));
                Controller::placing(self.plant.time, self.in_own_plane(poles))
            }
        }
    }

    pub(crate) fn starting_observer(&self, method: Method, facts: Option<&ControllerFacts>) -> Observer {
        let shape = (self.states(), self.outputs());
        let present = facts.and_then(|facts| facts.parts.as_ref()?.observer.as_ref()).filter(|l| l.shape() == shape);
        match method {
            Method::Optimal => {
                Observer::Kalman { process: Rows::identity(self.states()), sensor: Rows::identity(self.outputs()) }
            }
            Method::Gain => Observer::Gain(present.cloned().unwrap_or_else(|| Matrix::zeros(shape.0, shape.1)).into()),
            Method::Poles => {
                let reached = present.zip(facts).and_then(|(gain, ControllerFacts { feedback, .. })| {
                    eigenvalues(&(&feedback.plant.a - gain * &feedback.wiring.sensing.c)).ok()
                });
                let faster = || {
                    let poles = self.feedback_poles(facts).unwrap_or_else(|| spread_poles(self.states()));
                    let radius = |pole: &Pole| pole.norm().min(0.99).powf(OBSERVER_SPEED);
                    let spread = |(index, pole)| Pole::from(radius(pole).powf(1.0 + 0.05 * index as f64));
                    poles.iter().take(self.states()).enumerate().map(spread).collect()
                };
                Observer::placing(self.plant.time, self.in_own_plane(reached.unwrap_or_else(faster)))
            }
        }
    }

    /// Tracks these outputs, counted from 0. A loop that had no reference gets a step in its first.
    pub(crate) fn track(&mut self, outputs: Vec<usize>, action: Option<Action>) {
        let count = outputs.len();
        self.set_tracking((count > 0).then(|| Tracking { outputs: outputs.iter().map(|o| o + 1).collect(), action }));
        if count > 0 && self.simulation.reference.iter().all(Vec::is_empty) {
            self.simulation.reference = vec![Vec::new(); count];
            self.simulation.reference[0].push(UNIT_STEP);
        }
    }

    /// Like [`Self::track`]. Where one output takes another's place, it takes its reference and its gains too.
    pub(crate) fn retrack(&mut self, outputs: Vec<usize>, action: Option<Action>) {
        match &mut self.tracking {
            Some(tracking) if tracking.outputs.len() == outputs.len() => {
                tracking.outputs = outputs.iter().map(|output| output + 1).collect();
            }
            _ => self.track(outputs, action),
        }
    }

    /// The outputs that are tracked, made up to `count` with the first others.
    pub(crate) fn outputs_to_track(&self, count: usize) -> Vec<usize> {
        let mut outputs = self.tracked();
        outputs.retain(|output| *output < self.outputs());
        let others: Vec<usize> = (0..self.outputs()).filter(|output| !outputs.contains(output)).collect();
        outputs.extend(others);
        outputs.truncate(count);
        outputs
    }

    /// This project under another family of controller. `plant` is its own plant, solved.
    pub(crate) fn in_family(&self, family: Family, plant: Option<&PlantFacts>) -> Self {
        let mut project = self.clone();
        let inputs = self.inputs();
        project.observer = None;
        if family == Family::StateFeedback {
            project.controller = self.starting_gain(Method::Optimal, None);
            project.track(self.tracked(), Some(Action::Integral));
            if self.plant.c.is_some() {
                project.observer = Some(self.starting_observer(Method::Optimal, None));
            }
            return project;
        }
        project.track(self.outputs_to_track(inputs), None);
        project.controller = match family {
            Family::Pid => Controller::Pid(vec![Pid { kp: 1.0, ..Pid::default() }; inputs]),
            _ if inputs == 1 => Controller::TransferFunction {
                time: self.plant.time,
                acts_on: ActsOn::Error,
                numerator: vec![1.0],
                denominator: vec![1.0],
            },
            _ => {
                let gain = Matrix::identity(inputs, project.controller_inputs());
                Controller::system(self.plant.time, ActsOn::Error, StateSpace::constant(gain))
            }
        };
        if let Some(plant) = plant.filter(|_| family == Family::Pid && self.states() <= MOST_STATES_TO_SUGGEST) {
            let sensing = project.sensing(plant);
            let speed = suggest_crossover(&plant.plant, &sensing, plant.sample_time, PidStyle::default());
            if let Some(pids) = speed.and_then(|speed| {
                suggest_pid(&plant.plant, &sensing, plant.sample_time, PidStyle::default(), speed).ok()
            }) {
                project.controller = Controller::Pid(pids);
                if self.tracking.is_none() && self.simulation.load.is_empty() {
                    project.set_classical_trial(plant);
                }
            }
        }
        project
    }

    /// From rest, a step in the first reference, and a load on the first input once that has settled.
    fn set_classical_trial(&mut self, plant: &PlantFacts) {
        let Ok(facts) = ControllerFacts::new(self, plant) else { return };
        let whole = facts.feedback.whole_loop();
        let output = self.tracked()[0];
        let response = |stimulus| Transient::new(&whole, &stimulus, self.states(), self.simulation.steps);
        let step = response(Stimulus::Reference(0));
        let half = rounded(
            step.step_after(step.samples_to_show(std::iter::once(&step.outputs[output]))) as f64 * plant.sample_time,
            1,
        );
        let (peak, _) = response(Stimulus::Load(0)).peak_and_end(output);
        self.simulation.x0.fill(0.0);
        self.simulation.steps = ((2.5 * half / plant.sample_time).round() as usize).clamp(40, 100_000);
        if (LOAD_SHARE / peak).is_normal() {
            self.simulation.load = vec![Vec::new(); self.inputs()];
            self.simulation.load[0].push(Term::Step { at: half, size: rounded(-LOAD_SHARE / peak, 1) });
        }
    }
}

/// Stable real poles that differ a little, for a loop that has none to start from.
fn spread_poles(count: usize) -> Vec<Pole> {
    (0..count).map(|index| Pole::from(0.9f64.powf(1.0 + 0.1 * index as f64))).collect()
}
