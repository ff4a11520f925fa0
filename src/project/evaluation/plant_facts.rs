//! The discrete plant, and what can be said of it before there is a controller.

use crate::control::{
    Bode, ControlError, FrequencyResponse, Matrix, Plant, Pole, StateSpace, eigenvalues, is_inside_circle,
    longest_sample_time, spectral_radius, uncontrollable_modes, unobservable_modes,
};
use crate::notation::{number, seconds, significant};
use crate::project::data::problem::check_shape;
use crate::project::{Field, PlantInput, Problem, Time};

/// Past this growth in one sample, a mode drowns the others in double precision.
const DROWNING_GROWTH: f64 = 1e3;

#[derive(Debug)]
pub struct PlantFacts {
    pub plant: Plant,
    /// C, which is the identity where the project gives none.
    pub c: Matrix,
    pub sample_time: f64,
    pub poles: Vec<Pole>,
    /// The modes that no input reaches.
    pub uncontrollable: Vec<Pole>,
    /// The modes that no output sees.
    pub unobservable: Vec<Pole>,
    /// Present when the sample time is too slow for the fastest mode.
    pub slow_sampling: Option<String>,
    /// Present when the inputs can steady the continuous plant, and sampling it this slowly spoils that.
    pub controllability_lost: Option<String>,
    /// The same for what the outputs can see.
    pub observability_lost: Option<String>,
}

impl PlantFacts {
    pub fn new(input: &PlantInput) -> Result<Self, Problem> {
        let states = input.a.nrows();
        let sample_time = input.sample_time;
        check_shape(&input.a, (states, states), "A", Field::A)?;
        check_shape(&input.b, (states, input.b.ncols()), "B", Field::B)?;
        let c = input.c.as_deref().cloned().unwrap_or_else(|| Matrix::identity(states, states));
        check_shape(&c, (c.nrows(), states), "C", Field::C)?;
        if !(1e-15..=1e15).contains(&sample_time) {
            return Err(Problem::new(Field::SampleTime, "the sample time must be positive, from 10⁻¹⁵ to 10¹⁵ s"));
        }
        let typed = Plant { a: Matrix::clone(&input.a), b: Matrix::clone(&input.b) };
        let facts = match input.time {
            Time::Discrete => Self::of_discrete(typed, c, sample_time),
            Time::Continuous => Self::of_continuous(&typed, c, sample_time),
        };
        facts.map_err(|error| Problem::new(Field::A, error))
    }

    fn of_discrete(plant: Plant, c: Matrix, sample_time: f64) -> Result<Self, ControlError> {
        Ok(Self {
            poles: eigenvalues(&plant.a)?,
            uncontrollable: uncontrollable_modes(&plant)?,
            unobservable: unobservable_modes(&plant.a, &c)?,
            plant,
            c,
            sample_time,
            slow_sampling: None,
            controllability_lost: None,
            observability_lost: None,
        })
    }

    fn of_continuous(continuous: &Plant, c: Matrix, sample_time: f64) -> Result<Self, ControlError> {
        let held = Plant::zero_order_hold(&continuous.a, &continuous.b, sample_time)?;
        let mut facts = Self::of_discrete(held, c, sample_time)?;
        let poles = eigenvalues(&continuous.a)?;
        // A sample time right at the limit already folds two modes into one.
        let limit = longest_sample_time(&poles).filter(|(longest, _)| sample_time > 0.999 * longest);
        let Some((longest, speed)) = limit else { return Ok(facts) };
        facts.slow_sampling = Some(format!(
            "The sample time is too slow for the fastest mode, at {} rad/s. Sample faster than every {} if that mode \
             matters.",
            number(speed),
            seconds(longest)
        ));

        let growth = spectral_radius(&facts.poles);
        let cause = if growth > DROWNING_GROWTH {
            format!("its fastest mode grows {}-fold from one sample to the next", significant(growth, 2))
        } else {
            "the samples cannot tell its modes apart".to_owned()
        };
        let lost = |property: &str, continuous: Vec<Pole>, sampled: &[Pole]| {
            let was_sound = continuous.iter().all(|mode| mode.re < 0.0);
            let is_worse = sampled.len() > continuous.len() || growth > DROWNING_GROWTH;
            (was_sound && is_worse).then(|| {
                format!(
                    "the continuous plant is {property}, but it is sampled too slowly: at {}, {cause}; sample faster \
                     than every {}",
                    seconds(sample_time),
                    seconds(longest)
                )
            })
        };
        let unreached = uncontrollable_modes(continuous)?;
        let unseen = unobservable_modes(&continuous.a, &facts.c)?;
        let reach = if unreached.is_empty() { "controllable" } else { "stabilisable" };
        let sight = if unseen.is_empty() { "observable" } else { "detectable" };
        facts.controllability_lost = lost(reach, unreached, &facts.uncontrollable);
        facts.observability_lost = lost(sight, unseen, &facts.unobservable);
        Ok(facts)
    }

    /// The response from one input to one output, behind a delay of whole steps.
    pub fn bode(&self, input: usize, output: usize, delay: usize) -> Bode {
        let system = StateSpace::strictly_proper(self.plant.a.clone(), self.plant.b.clone(), self.c.clone());
        FrequencyResponse::with_poles(&system.channel(input, output), self.poles.clone()).bode(delay, self.sample_time)
    }

    pub fn is_stabilisable(&self) -> bool {
        is_inside_circle(spectral_radius(&self.uncontrollable))
    }

    pub fn is_detectable(&self) -> bool {
        is_inside_circle(spectral_radius(&self.unobservable))
    }

    /// A solver's failure as the fault of one input. `solving` is the input that the solver was working on.
    pub(super) fn blame(&self, error: ControlError, solving: Field) -> Problem {
        use ControlError::*;
        let sampling = match error {
            Unstabilisable(_) | NearlyUnstabilisable(_) | FixedMode(_) => self.controllability_lost.as_ref(),
            Undetectable(_) | NearlyUndetectable(_) | UnseenMode(_) => self.observability_lost.as_ref(),
            _ => None,
        };
        if let Some(cause) = sampling {
            return Problem::new(Field::SampleTime, cause);
        }
        let field = match error {
            Unstabilisable(_) => Field::B,
            Undetectable(_) => Field::C,
            UndetectedOnCircle(_) => Field::StateWeight,
            QuietOnCircle(_) => Field::ProcessNoise,
            ZeroAtOne => Field::Tracking,
            _ => solving,
        };
        Problem::new(field, error)
    }
}
