//! The small-gain certificate, held against random loops of every kind.

use super::*;
use crate::control::{Action, ActsOn, Matrix, Pid, max_abs, norm};
use crate::design::{Certificate, Gamma1Rule, NoiseBound};
use crate::lwe::{KeyMode, Parameters, SchemeKind};
use crate::sim::{Kick, MemoryBudget, Simulation, Term, WhatIf};
use crate::testing::{random_matrix, rng};
use rand::RngExt;
use rand_chacha::ChaCha20Rng;

const STEPS: usize = 60;

fn random_signal(random: &mut ChaCha20Rng) -> Vec<Term> {
    let at = random.random_range(0..20).into();
    let size = random.random_range(-2.0..2.0);
    match random.random_range(0..4) {
        0 => Vec::new(),
        1 => vec![Term::Step { at, size }],
        2 => vec![Term::Ramp { at, slope: size / 10.0 }],
        _ => vec![Term::Sine { at, amplitude: size, period: random.random_range(2.5..30.0) }],
    }
}

/// A discrete plant, badly scaled one time in two, under a controller of any kind.
fn random_project(random: &mut ChaCha20Rng) -> Project {
    let [states, inputs] = [random.random_range(1..=4), random.random_range(1..=2)];
    let outputs = inputs + random.random_range(0..2);
    let spread = if random.random() { 4.0 } else { 0.0 };
    let units: Vec<f64> = (0..states).map(|_| 10f64.powf(spread * random.random_range(-1.0..1.0))).collect();
    let mut project = Project::untitled();
    project.resize(states, inputs);
    project.plant.time = Time::Discrete;
    project.plant.sample_time = 1.0;
    project.plant.a = random_matrix(random, states, states).map_with_location(|i, j, a| a * units[i] / units[j]).into();
    project.plant.b = random_matrix(random, states, inputs).map_with_location(|i, _, b| b * units[i]).into();
    project.plant.c = Some(random_matrix(random, outputs, states).map_with_location(|_, j, c| c / units[j]).into());
    project.plant.delay = [0, 0, 1, 2][random.random_range(0..4)];
    project.simulation.x0 = units.iter().map(|unit| unit * random.random_range(-1.0..1.0)).collect();
    project.simulation.steps = STEPS;

    let mut small = |rows, columns| Rows::from(random_matrix(random, rows, columns) * 0.4);
    let system = Controller::System {
        time: Time::Discrete,
        acts_on: ActsOn::Error,
        a: Some(small(2, 2)),
        b: Some(small(2, inputs)),
        c: Some(small(inputs, 2)),
        d: small(inputs, inputs),
    };
    let gains = small(inputs, 3);
    let pids = gains
        .row_iter()
        .map(|gain| Pid { kp: gain[0], ki: gain[1] / 4.0, kd: gain[2] / 4.0, tf: 1.0, ..Pid::default() })
        .collect();
    let tracking = |action| Some(Tracking { outputs: (1..=inputs).collect(), action });
    match random.random_range(0..5) {
        0 => project.controller = system,
        1 => project.controller = Controller::Pid(pids),
        2 => project.set_tracking(tracking(Some(Action::Feedforward))),
        3 => project.set_tracking(tracking(Some(Action::Integral))),
        _ => {}
    }
    if !project.controller.is_state_feedback() {
        project.tracking = tracking(None);
    } else if random.random() {
        project.observer = Some(Observer::Kalman { process: Rows::identity(states), sensor: Rows::identity(outputs) });
    }
    project.simulation.reference = project.tracked().iter().map(|_| random_signal(random)).collect();
    project.simulation.load = (0..inputs).map(|_| random_signal(random)).collect();

    project.quantizer.certificate = Some(Certificate::SmallGain);
    project.quantizer.noise = if random.random() { NoiseBound::WorstCase } else { NoiseBound::STATISTICAL };
    project.encryption.n = random.random_range(1..4);
    project.encryption.log2_base = random.random_range(4..9);
    project.encryption.keys = KeyMode::ALL[random.random_range(0..3)];
    if random.random() {
        // No loop here has more than 11 signals. The shorter polynomial spreads the gain over several blocks.
        let n = [16, 64][random.random_range(0..2)];
        project.encryption =
            project.encryption.with(Parameters { kind: SchemeKind::Ring, n, ..project.encryption.parameters() });
    }
    let what_if = WhatIf {
        kick: Some(Kick { step: 30, state: 1, size: units[0] }),
        process_noise: 0.01,
        sensor_noise: 0.01,
        saturation: None,
    };
    project.runs =
        [0.05, 0.5, 1.0 - 1e-12].map(|place| RunInput::new(&place.to_string(), Gamma1Rule::Window(place))).into();
    project.runs[1].what_if = what_if;
    project
}

/// A reliable loop whose plaintext space leaves only a few bits of margin.
pub(super) fn random_study(random: &mut ChaCha20Rng) -> Option<Study> {
    let mut project = random_project(random);
    let with_bits = |project: &mut Project, bits| {
        project.encryption.log2_t = bits;
        project.encryption.log2_q = bits;
        project.evaluate().ok().filter(|study| study.reliable() == Some(true))
    };
    let spare = with_bits(&mut project, 64)?.margin_bits()?;
    with_bits(&mut project, (66.0 - spare).clamp(2.0, 64.0) as u32)
}

fn run_on_ciphertexts(study: &Study) {
    let results = Simulation::run(&study.plan, MemoryBudget::default(), |_| {}).unwrap();
    for track in results.runs.iter().map(|run| run.as_ref().unwrap()) {
        let tally = &track.tally;
        assert_eq!(
            (tally.steps, tally.overflows, tally.outside, tally.breaches),
            (STEPS, 0, 0, 0),
            "{:?}",
            study.project
        );
        assert!(tally.distance.unwrap() <= track.setup.certified_distance().unwrap(), "{:?}", study.project);
    }
}

/// Runs the loop in the clear with every error at its bound, signed so as to raise V of the gap to the original most.
fn run_on_worst_errors(study: &Study, place: f64) {
    let (quantized, bounds) = study.design.solved().unwrap();
    let augmented = &quantized.scaled.augmented;
    let p = quantized.small_gain().unwrap().peak.p();
    let level = bounds.level_at(place).unwrap();
    let setup = study.plan.original.as_ref().unwrap();
    let first_reference = study.design.feedback.wiring.fed_back();
    let signals = |state: &Matrix, step| {
        let units = &quantized.units().signals;
        let reference =
            |i: usize| i.checked_sub(first_reference).map_or(0.0, |r| setup.scenario.reference(r, step) / units[i]);
        (&augmented.c * state).map_with_location(|i, _, signal| signal + reference(i))
    };
    let mut state = Matrix::from_column_slice(augmented.order(), 1, &setup.start);
    let mut original = state.clone();
    let [mut gap, mut size] = [0.0f64; 2];
    for step in 0..3 * STEPS {
        let (v, exact) = (signals(&state, step), signals(&original, step));
        gap = gap.hypot(norm((&v - &exact).as_slice()));
        size = size.hypot(norm(exact.as_slice()));
        assert!(gap <= bounds.distance(quantized, level).unwrap() * size, "{:?}", study.project);

        let gamma1 = level / norm(v.as_slice()).max(1e-200);
        let largest = quantized.largest_decryption(gamma1 * max_abs(v.as_slice()), bounds.error_bound);
        assert!(largest < study.design.scheme.t().size() / 2.0, "{:?}", study.project);

        original = &augmented.a * &original + &augmented.b * &quantized.scaled.gain * exact;
        state = &augmented.a * &state + &augmented.b * &quantized.gain * v;
        let error = (bounds.error_bound + quantized.row_sum / 2.0) / quantized.gamma0 / gamma1;
        state +=
            &augmented.b * (augmented.b.transpose() * &p * (&state - &original)).map(|slope| error * slope.signum());
    }
}

fn attack_certificates(wanted: usize) {
    let mut random = rng(13);
    for _ in 0..wanted {
        let study = std::iter::repeat_with(|| random_study(&mut random)).flatten().next().unwrap();
        run_on_ciphertexts(&study);
        for place in [0.01, 0.5, 0.99] {
            run_on_worst_errors(&study, place);
        }
    }
}

#[test]
fn no_random_loop_overflows_or_passes_its_distance() {
    attack_certificates(150);
}

#[test]
#[ignore = "takes about a minute"]
fn none_of_five_thousand_random_loops_overflows_or_passes_its_distance() {
    attack_certificates(5000);
}
