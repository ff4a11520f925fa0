//! From the controller as it was typed to the one matrix K.

use crate::control::{
    Action, ActsOn, ControlError, Definiteness, Law, Matrix, Memory, Pid, Plant, Pole, Sensing, StateFeedback,
    StateSpace, Weight, compensator_law, eigenvalues, feedforward_gain, has_zero_at_one, is_inside_circle, kalman_gain,
    pid_law, place_observer, place_poles, placement_error, polynomial_from_roots, solve_lqr, to_z_plane,
    with_integrators,
};
use crate::design::Feedback;
use crate::notation::{count, seconds};
use crate::project::data::problem::check_shape;
use crate::project::limits::MAX_ORDER;
use crate::project::{Controller, Field, Observer, PlantFacts, Problem, Project, Roots, Rows, Time};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The range of the tracking time, in samples.
const TRACKING_SAMPLES: RangeInclusive<f64> = 0.1..=1e9;

#[derive(Debug)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct ControllerFacts {
    pub feedback: Arc<Feedback>,
    /// The gains that K was made from, for state feedback.
    pub parts: Option<StateFeedback>,
    /// The relative residual of the Riccati equation, for an LQR gain.
    pub riccati_residual: Option<f64>,
    /// How far the poles that were reached are from those asked for, for a placed gain.
    pub placement_error: Option<f64>,
}

/// F, and how well it solves its problem.
struct StateGain {
    gain: Matrix,
    riccati_residual: Option<f64>,
    placement_error: Option<f64>,
}

impl ControllerFacts {
    pub fn new(project: &Project, facts: &PlantFacts) -> Result<Self, Problem> {
        check_structure(project)?;
        let solver = Solver { project, facts, sensing: project.sensing(facts) };
        let Some(acts_on) = project.controller.acts_on() else {
            let state_gain = solver.state_gain().map_err(|problem| solver.deeper_cause().unwrap_or(problem))?;
            let parts = solver.parts(state_gain.gain)?;
            return Ok(Self {
                feedback: solver.close(parts.law(&facts.plant, solver.sensing.clone(), facts.sample_time))?,
                parts: Some(parts),
                riccati_residual: state_gain.riccati_residual,
                placement_error: state_gain.placement_error,
            });
        };
        let feedback = solver.close(solver.compensator(acts_on)?)?;
        Ok(Self { feedback, parts: None, riccati_residual: None, placement_error: None })
    }
}

impl Project {
    pub(crate) fn sensing(&self, facts: &PlantFacts) -> Sensing {
        Sensing { c: facts.c.clone(), tracked: self.tracked(), delay: self.plant.delay }
    }

    /// How many signals a controller that reads the outputs takes in.
    pub(crate) fn controller_inputs(&self) -> usize {
        self.tracking.as_ref().map_or(self.outputs(), |tracking| tracking.outputs.len())
    }
}

/// Whether the controller, the observer and the tracking belong together.
fn check_structure(project: &Project) -> Result<(), Problem> {
    let acts_on = project.controller.acts_on();
    if project.observer.is_some() && acts_on.is_some() {
        let message = "an observer is used only with state feedback, and this controller reads the outputs itself; \
            remove the observer";
        return Err(Problem::new(Field::Observer, message));
    }
    let Some(tracking) = &project.tracking else { return Ok(()) };
    let refuse = |message: &str| Err(Problem::new(Field::Tracking, message));
    for (place, number) in tracking.outputs.iter().enumerate() {
        if !(1..=project.outputs()).contains(number) {
            let outputs = count(project.outputs(), "output");
            return refuse(&format!("there is no output {number}; the plant has {outputs}, counted from 1"));
        }
        if tracking.outputs[..place].contains(number) {
            return refuse(&format!("output {number} is tracked twice"));
        }
    }
    match (acts_on, tracking.action) {
        _ if tracking.outputs.is_empty() => refuse("no output is listed; list one, or remove the tracking"),
        _ if tracking.outputs.len() > project.inputs() => refuse(&format!(
            "{} outputs are tracked with {}; each needs an input of its own, so track fewer",
            tracking.outputs.len(),
            count(project.inputs(), "input")
        )),
        (None, None) => refuse("to track a reference, state feedback needs an `action`: Feedforward or Integral"),
        (Some(_), Some(_)) => {
            refuse("`action` applies only to state feedback, and this controller acts on the error; remove `action`")
        }
        (Some(ActsOn::Output), None) => refuse(
            "a controller that acts on the output never sees a reference; let it act on the error, or track nothing",
        ),
        _ => Ok(()),
    }
}

fn weight(rows: &Rows, size: usize, name: &str, field: Field, needed: Definiteness) -> Result<Weight, Problem> {
    check_shape(rows, (size, size), name, field)?;
    Weight::new(rows, needed).map_err(|fault| Problem::new(field, format!("{name} {fault}")))
}

pub fn to_poles(roots: &Roots) -> Vec<Pole> {
    roots.iter().map(|&(re, im)| Pole::new(re, im)).collect()
}

struct Solver<'a> {
    project: &'a Project,
    facts: &'a PlantFacts,
    sensing: Sensing,
}

impl Solver<'_> {
    fn in_controller(&self, error: ControlError) -> Problem {
        self.facts.blame(error, Field::Controller)
    }

    /// Poles from the s-plane, sampled. Their pairs are checked first, so that an error names a pole as it was typed.
    fn sampled(&self, roots: &Roots, field: Field) -> Result<Vec<Pole>, Problem> {
        let poles = to_poles(roots);
        polynomial_from_roots(&poles, 1.0).map_err(|error| Problem::new(field, error))?;
        let sampled: Vec<Pole> = poles.iter().map(|pole| to_z_plane(*pole, self.facts.sample_time)).collect();
        if !sampled.iter().all(|pole| pole.is_finite()) {
            return Err(Problem::new(field, ControlError::TooLarge("a pole's value exp(sT) in the z-plane")));
        }
        Ok(sampled)
    }

    fn state_gain(&self) -> Result<StateGain, Problem> {
        let plant = match self.project.integrators() {
            0 => self.facts.plant.clone(),
            _ => with_integrators(&self.facts.plant, &self.sensing.tracked_rows(), self.facts.sample_time),
        };
        let (states, inputs) = plant.b.shape();
        match &self.project.controller {
            Controller::Lqr { q, r } => {
                let q = weight(q, states, "Q", Field::StateWeight, Definiteness::Semidefinite)?;
                let r = weight(r, inputs, "R", Field::InputWeight, Definiteness::Definite)?;
                let lqr = solve_lqr(&plant, &q, &r).map_err(|error| self.in_controller(error))?;
                Ok(StateGain { gain: lqr.gain, riccati_residual: Some(lqr.residual), placement_error: None })
            }
            Controller::Gain(gain) => {
                check_shape(gain, (inputs, states), "F", Field::Controller)?;
                Ok(StateGain { gain: Matrix::clone(gain), riccati_residual: None, placement_error: None })
            }
            Controller::Poles(roots) => self.place(&plant, &to_poles(roots)),
            Controller::ContinuousPoles(roots) => self.place(&plant, &self.sampled(roots, Field::Controller)?),
            _ => Err(Problem::new(Field::Controller, "this controller is not state feedback")),
        }
    }

    fn place(&self, plant: &Plant, poles: &[Pole]) -> Result<StateGain, Problem> {
        let gain = place_poles(plant, poles).map_err(|error| self.in_controller(error))?;
        let reached = eigenvalues(&plant.closed_loop(&gain)).map_err(|error| self.in_controller(error))?;
        Ok(StateGain { gain, riccati_residual: None, placement_error: Some(placement_error(poles, &reached)) })
    }

    fn parts(&self, gain: Matrix) -> Result<StateFeedback, Problem> {
        let action = self.project.tracking.as_ref().and_then(|tracking| tracking.action);
        let feedforward = (action == Some(Action::Feedforward))
            .then(|| feedforward_gain(&self.facts.plant, &gain, &self.sensing.tracked_rows()))
            .transpose()
            .map_err(|error| self.in_controller(error))?;
        let observer = self.project.observer.as_ref().map(|observer| self.observer_gain(observer)).transpose()?;
        Ok(StateFeedback { gain, feedforward, observer })
    }

    fn observer_gain(&self, observer: &Observer) -> Result<Matrix, Problem> {
        let PlantFacts { plant, c, .. } = self.facts;
        let (outputs, states) = c.shape();
        let gain = match observer {
            Observer::Kalman { process, sensor } => {
                let name = "the process covariance";
                let process = weight(process, states, name, Field::ProcessNoise, Definiteness::Semidefinite)?;
                let name = "the sensor covariance";
                let sensor = weight(sensor, outputs, name, Field::SensorNoise, Definiteness::Definite)?;
                kalman_gain(&plant.a, c, &process, &sensor)
            }
            Observer::Poles(roots) => place_observer(&plant.a, c, &to_poles(roots)),
            Observer::ContinuousPoles(roots) => place_observer(&plant.a, c, &self.sampled(roots, Field::Observer)?),
            Observer::Gain(gain) => {
                check_shape(gain, (states, outputs), "L", Field::Observer)?;
                Ok(Matrix::clone(gain))
            }
        };
        gain.map_err(|error| self.facts.blame(error, Field::Observer))
    }

    /// A controller that reads the outputs, in discrete time.
    fn compensator(&self, acts_on: ActsOn) -> Result<Law, Problem> {
        let (time, system) = match &self.project.controller {
            Controller::Pid(pids) => return self.pids(pids),
            Controller::System { time, a, b, c, d, .. } => (time, self.state_space([a, b, c], d)?),
            Controller::TransferFunction { time, numerator, denominator, .. } => {
                (time, self.single_channel(time.realise(numerator, denominator))?)
            }
            Controller::ZerosPoles { time, zeros, poles, gain, .. } => {
                (time, self.single_channel(StateSpace::from_roots(&to_poles(zeros), &to_poles(poles), *gain))?)
            }
            _ => return Err(Problem::new(Field::Controller, "this controller does not read the outputs")),
        };
        let memory = (0..system.order()).map(Memory::State).collect();
        let system = match time {
            Time::Discrete => system,
            Time::Continuous => system.tustin(self.facts.sample_time).map_err(|error| self.in_controller(error))?,
        };
        Ok(compensator_law(&system, memory, acts_on, self.sensing.clone()))
    }

    fn pids(&self, pids: &[Pid]) -> Result<Law, Problem> {
        let inputs = self.project.inputs();
        if pids.len() != inputs {
            let [pids, inputs] = [count(pids.len(), "PID"), count(inputs, "input")];
            return Err(Problem::new(Field::Controller, format!("{pids} for {inputs}; each input needs one")));
        }
        if self.project.controller_inputs() != inputs {
            let message = format!("each PID controls one output, so track exactly {}", count(inputs, "output"));
            return Err(Problem::new(Field::Tracking, message));
        }
        if pids.iter().any(|pid| pid.tf < 0.0) {
            return Err(Problem::new(Field::Controller, "the filter time Tf must not be negative"));
        }
        Ok(pid_law(pids, self.sensing.clone(), self.facts.sample_time))
    }

    fn state_space(&self, memory_parts: [&Option<Rows>; 3], d: &Rows) -> Result<StateSpace, Problem> {
        let reads = self.project.controller_inputs();
        let drives = self.project.inputs();
        check_shape(d, (drives, reads), "the controller's D", Field::Controller)?;
        match memory_parts {
            [None, None, None] => Ok(StateSpace::constant(Matrix::clone(d))),
            [Some(a), Some(b), Some(c)] => {
                let order = a.nrows();
                check_shape(a, (order, order), "the controller's A", Field::Controller)?;
                check_shape(b, (order, reads), "the controller's B", Field::Controller)?;
                check_shape(c, (drives, order), "the controller's C", Field::Controller)?;
                let [a, b, c, d] = [a, b, c, d].map(|rows| Matrix::clone(rows));
                Ok(StateSpace { a, b, c, d })
            }
            _ => Err(Problem::new(Field::Controller, "a controller with memory needs all of A, B and C")),
        }
    }

    fn single_channel(&self, realised: Result<StateSpace, ControlError>) -> Result<StateSpace, Problem> {
        if self.project.inputs() > 1 {
            let message = "a transfer function drives one input; give a state-space system, or a PID for each input";
            return Err(Problem::new(Field::Controller, message));
        }
        if self.project.controller_inputs() > 1 {
            return Err(Problem::new(
                Field::Tracking,
                "a transfer function reads one output; track the one that it controls",
            ));
        }
        realised.map_err(|error| self.in_controller(error))
    }

    fn add_anti_windup(&self, law: Law) -> Result<Law, Problem> {
        let Some(time) = self.project.tracking_time() else { return Ok(law) };
        let sample_time = self.facts.sample_time;
        if !TRACKING_SAMPLES.contains(&(time / sample_time)) {
            let least = seconds(TRACKING_SAMPLES.start() * sample_time);
            let message = format!("the tracking time must be at least {least}, and at most 10⁹ samples");
            return Err(Problem::new(Field::AntiWindup, message));
        }
        law.with_anti_windup(&self.facts.plant, time, sample_time)
            .map_err(|error| Problem::new(Field::AntiWindup, error))
    }

    fn close(&self, law: Law) -> Result<Arc<Feedback>, Problem> {
        let (states, inputs) = self.facts.plant.b.shape();
        let order = states + self.sensing.delay * inputs + law.wiring.memory.len();
        if order > MAX_ORDER {
            let message = format!(
                "the closed loop has {order} states, counting the delay's and the controller's; the limit is \
                 {MAX_ORDER}"
            );
            return Err(Problem::new(Field::Delay, message));
        }
        let law = self.add_anti_windup(law)?;
        let lyapunov_weight = |rows: &Option<Rows>, name, field| match rows {
            Some(rows) => weight(rows, states, name, field, Definiteness::Definite),
            None => Ok(Weight::identity(states)),
        };
        let q = lyapunov_weight(&self.project.quantizer.q, "Q", Field::Q)?;
        let q_bar = lyapunov_weight(&self.project.quantizer.q_bar, "Q̄", Field::QBar)?;
        let mut feedback =
            Feedback::new(self.facts.plant.clone(), law, &q, q_bar).map_err(|e| self.in_controller(e))?;
        let sizes = &self.project.quantizer.output_sizes;
        if !sizes.is_empty() && sizes.len() != self.sensing.tracked.len() {
            let message = format!(
                "{} for {}; give one for each",
                count(sizes.len(), "size"),
                count(self.sensing.tracked.len(), "tracked output")
            );
            return Err(Problem::new(Field::OutputSizes, message));
        }
        feedback.output_sizes.clone_from(sizes);
        let in_doubt = !feedback.wiring.is_plain() && !is_inside_circle(feedback.radius());
        match in_doubt.then(|| self.deeper_cause()).flatten() {
            Some(problem) => Err(problem),
            None => Ok(Arc::new(feedback)),
        }
    }

    /// Why no controller of this structure could work, if that is so. Rank decisions are made only after a failure, so
    /// they never refuse a loop that is stable.
    fn deeper_cause(&self) -> Option<Problem> {
        let facts = self.facts;
        let sums_errors = match &self.project.controller {
            Controller::Pid(pids) => self.project.tracking.is_some() && pids.iter().all(|pid| pid.ki != 0.0),
            _ => self.project.integrators() > 0,
        };
        let error = if self.project.measures_outputs() && !facts.is_stabilisable() {
            ControlError::Unstabilisable(facts.uncontrollable[0])
        } else if self.project.measures_outputs() && !facts.is_detectable() {
            ControlError::Undetectable(facts.unobservable[0])
        } else if sums_errors && has_zero_at_one(&facts.plant, &self.sensing.tracked_rows()) {
            ControlError::ZeroAtOne
        } else {
            return None;
        };
        Some(self.in_controller(error))
    }
}
