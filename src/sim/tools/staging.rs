//! What makes a loop watchable: how fast to play it, how far its signals go, and how hard a push is.

use crate::control::{Matrix, add_product, max_abs, norm};
use crate::design::Gamma1Law;
use crate::sim::engine::closed_loop::ClosedLoop;
use crate::sim::{Film, Moment, Outage, Scenario, Setup, Term};
use std::sync::Arc;

/// All of these are in the viewer's seconds. A loop that settles in a time of the first range plays in real time.
const WATCHABLE_SETTLING: std::ops::RangeInclusive<f64> = 0.5..=8.0;
const AIMED_SETTLING: f64 = 4.0;
const FILM_LENGTH: f64 = 10.0;
const PUSH_LENGTH: f64 = 0.35;
const RIPPLE_PERIODS: [f64; 2] = [1.7, 4.3];
/// γ₁ follows the signals, so errors vanish in a loop at rest. A load of this share of a push keeps it from resting.
const RIPPLE: f64 = 0.01;
/// The computing time for each trial run that sizes the picture.
const TRIAL_SECONDS: f64 = 0.05;

/// A response has settled once it stays under this share of its peak.
const SETTLED: f64 = 0.02;

/// What is done to one reply in three.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub enum Attack {
    /// The server adds a number to its result.
    Lie,
    /// An old reply takes its place.
    Replay,
}

/// What the plant side checks before it applies a reply.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
pub enum Defence {
    #[default]
    Off,
    /// That it is no larger than an honest reply can be.
    Size,
    /// That it matches its tag, as in a kit.
    Tag,
}

/// What the viewer is doing to the loop.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Steering {
    /// From −1 to 1.
    pub push: f64,
    /// Each is a reference's place and the value that replaces the project's own.
    pub set_points: Vec<(usize, f64)>,
    pub is_cut: bool,
    pub attack: Option<Attack>,
    pub defence: Defence,
    /// γ₁‖v‖, in place of the run's own rule.
    pub level: Option<f64>,
}

impl Steering {
    pub fn set_point(&self, reference: usize) -> Option<f64> {
        self.set_points.iter().find(|(place, _)| *place == reference).map(|(_, value)| *value)
    }

    pub fn move_set_point(&mut self, reference: usize, value: f64) {
        self.set_points.retain(|(place, _)| *place != reference);
        self.set_points.push((reference, value));
    }
}

#[derive(Clone, Debug)]
pub struct Staging {
    pub setup: Arc<Setup>,
    /// Gives the shown signals from the plant's state.
    rows: Matrix,
    /// How far from zero each shown signal, and any input, usually goes. They are round numbers with room to spare.
    pub ranges: Vec<f64>,
    pub input_range: f64,
    /// One of [`Self::SPEEDS`].
    pub speed: f64,
    /// A push is a load on this input.
    pub pushed_input: usize,
    /// The load of a full push, with the sign that moves the first shown signal up.
    push_size: f64,
}

/// The largest sizes in a trial run.
struct Peaks {
    values: Vec<f64>,
    input: f64,
    /// The first value at its largest, with its sign.
    first: f64,
}

/// The next of 1, 2 and 5 times a power of ten.
fn round_range(size: f64) -> f64 {
    let power = 10_f64.powf(size.log10().floor());
    [1.0, 2.0, 5.0, 10.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|round| *round >= size && round.is_normal())
        .unwrap_or(1.0)
}

/// The speed at which to play a loop that settles in this many seconds.
fn watchable_speed(settling: f64) -> f64 {
    let miss = |speed: &f64| (settling / speed / AIMED_SETTLING).ln().abs();
    let nearest = Staging::SPEEDS.into_iter().min_by(|one, other| miss(one).total_cmp(&miss(other)));
    nearest.filter(|_| !WATCHABLE_SETTLING.contains(&settling)).unwrap_or(1.0)
}

impl Staging {
    /// The seconds of the model that pass in one of the viewer's.
    pub const SPEEDS: [f64; 13] = [1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0];

    /// `steps` is the length of the project's own runs.
    pub fn new(setup: Arc<Setup>, rows: Matrix, steps: usize) -> Self {
        let radius = setup.design.feedback.radius();
        let mut staging =
            Self { setup, rows, ranges: Vec::new(), input_range: 1.0, speed: 1.0, pushed_input: 0, push_size: 1.0 };

        // An unstable loop has no usual sizes but those that it starts with.
        let original = staging.setup.original();
        let affordable = if radius < 1.0 { (TRIAL_SECONDS / original.seconds_per_step()) as usize } else { 1 };
        let slowest_mode = if radius < 1.0 { (SETTLED.ln() / radius.ln()) as usize } else { steps };
        let settling_steps = staging.visible_settling(slowest_mode.min(affordable)).unwrap_or(slowest_mode).max(20);
        staging.speed = watchable_speed(settling_steps as f64 * staging.setup.scenario.sample_time);
        let own = staging.peaks(original, steps.min(affordable));
        let pushed_steps = settling_steps.saturating_add(staging.setup.start.len()).min(affordable.max(2));
        let pushes = (0..staging.setup.inputs().min(4))
            .map(|input| (input, staging.peaks(staging.unit_push(input, staging.push_steps()), pushed_steps)));
        let strongest = pushes.rev().max_by(|(_, one), (_, other)| one.values[0].total_cmp(&other.values[0]));
        let (input, pushed) = strongest.expect("a plant has an input");

        // A push moves the plant half as far as the project's own scenario does, and leaves the actuator room to answer.
        let ratios = own.values.iter().zip(&pushed.values).map(|(own, pushed)| 0.5 * own / pushed);
        let size = ratios.filter(|ratio| ratio.is_normal()).reduce(f64::min).unwrap_or(1.0);
        let size =
            staging.setup.limits.get(input).and_then(|limit| limit.width()).map_or(size, |width| size.min(0.3 * width));
        staging.pushed_input = input;
        staging.push_size = size.copysign(pushed.first);
        staging.ranges = own
            .values
            .iter()
            .zip(&pushed.values)
            .map(|(own, pushed)| round_range(1.8 * own.max(size * pushed)))
            .collect();
        staging.input_range = round_range(own.input.max(size * pushed.input));
        staging
    }

    fn steps_in(&self, viewer_seconds: f64) -> usize {
        (viewer_seconds * self.speed / self.setup.scenario.sample_time).round() as usize
    }

    /// How long a push by button lasts.
    pub fn push_steps(&self) -> usize {
        self.steps_in(PUSH_LENGTH).max(1)
    }

    pub fn empty_film(&self) -> Film {
        Film::new(self.setup.scenario.sample_time, self.steps_in(FILM_LENGTH).clamp(40, 1 << 40))
    }

    pub fn shown(&self, state: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.rows.nrows()];
        add_product(&self.rows, &state[..self.setup.states()], &mut values);
        values
    }

    /// The plant before its first step.
    pub fn first_moment(&self) -> Moment {
        let references =
            (0..self.setup.design.feedback.wiring.references()).map(|index| self.setup.scenario.reference(index, 0));
        Moment {
            values: self.shown(&self.setup.start),
            references: references.collect(),
            inputs: vec![0.0; self.setup.inputs()],
            ..Moment::default()
        }
    }

    /// The loop without encryption or limits, at rest until a push of size one.
    fn unit_push(&self, input: usize, steps: usize) -> Setup {
        let sample_time = self.setup.scenario.sample_time;
        let mut loads = vec![Vec::new(); input + 1];
        loads[input] =
            vec![Term::Step { at: 0.0, size: 1.0 }, Term::Step { at: steps as f64 * sample_time, size: -1.0 }];
        let scenario = Arc::new(Scenario { loads, sample_time, ..Scenario::default() });
        Setup { scenario, start: vec![0.0; self.setup.start.len()], what_if: Default::default(), ..self.setup.ideal() }
    }

    /// The steps in which the shown signals settle after a pulse on the first input, if that is in the first half of a
    /// trial of this length. A slow mode that hardly shows in them should not set the speed.
    fn visible_settling(&self, trial_steps: usize) -> Option<usize> {
        let setup = Arc::new(self.unit_push(0, 1));
        let mut run = ClosedLoop::at(&setup, None, 0, &setup.start);
        let mut sizes = Vec::new();
        while run.step < trial_steps && !run.has_diverged() {
            run.step(&mut (), |sample| sizes.push(norm(&self.shown(sample.state))));
        }
        let threshold = SETTLED * max_abs(&sizes);
        sizes.iter().rposition(|size| *size > threshold).filter(|step| *step < trial_steps / 2)
    }

    fn peaks(&self, setup: Setup, steps: usize) -> Peaks {
        let setup = Arc::new(setup);
        let mut run = ClosedLoop::at(&setup, None, 0, &setup.start);
        let mut peaks = Peaks { values: vec![0.0; self.rows.nrows()], input: 0.0, first: 0.0 };
        while run.step < steps.max(1) && !run.has_diverged() {
            run.step(&mut (), |sample| {
                let values = self.shown(sample.state);
                if values[0].abs() > peaks.values[0] {
                    peaks.first = values[0];
                }
                for (peak, value) in peaks.values.iter_mut().zip(values) {
                    *peak = peak.max(value.abs());
                }
                peaks.input = peaks.input.max(max_abs(sample.input));
            });
        }
        peaks
    }

    /// The project's loop and scenario, with the viewer's push, set points, γ₁ and cut link.
    pub fn steered(&self, steering: &Steering) -> Setup {
        let mut scenario = Scenario::clone(&self.setup.scenario);
        scenario.loads.resize(self.setup.inputs(), Vec::new());
        let load = &mut scenario.loads[self.pushed_input];
        load.push(Term::Step { at: 0.0, size: steering.push * self.push_size });
        load.extend(RIPPLE_PERIODS.map(|period| Term::Sine {
            at: 0.0,
            amplitude: RIPPLE * self.push_size,
            period: period * self.speed,
        }));
        scenario.references.resize(self.setup.design.feedback.wiring.references(), Vec::new());
        for (index, reference) in scenario.references.iter_mut().enumerate() {
            if let Some(size) = steering.set_point(index) {
                *reference = vec![Term::Step { at: 0.0, size }];
            }
        }
        if steering.is_cut {
            scenario.network.outages = vec![Outage { at: 0.0, length: f64::MAX }];
        }
        let law = steering.level.map_or(self.setup.law, |level| Gamma1Law { level, bias: 0.0, ceiling: None });
        Setup { scenario: Arc::new(scenario), law, ..Setup::clone(&self.setup) }
    }
}
