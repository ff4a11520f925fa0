//! General loops. The margins and step figures are those of Octave's control package 3.4, from `margin`, `freqresp`,
//! `norm`, `step` and `dcgain` on the same sampled loops.

use super::algebra::matrix;
use super::synthesis::compensator::pid_bank;
use super::*;
use crate::testing::{assert_close, assert_matrix_close};

fn sampled(numerator: &[f64], denominator: &[f64], sample_time: f64, delay: usize) -> (Plant, Sensing) {
    let model = StateSpace::from_coefficients(numerator, denominator).unwrap();
    (Plant::zero_order_hold(&model.a, &model.b, sample_time).unwrap(), Sensing { c: model.c, tracked: vec![0], delay })
}

fn close(plant: &Plant, sensing: &Sensing, (system, memory): (StateSpace, Vec<Memory>)) -> WholeLoop {
    let law = compensator_law(&system, memory, ActsOn::Error, sensing.clone());
    WholeLoop::new(plant, &law.wiring, &law.gain).unwrap()
}

fn margins(whole: &WholeLoop, sample_time: f64) -> Margins {
    LoopGain::new(whole, 0, sample_time).margins()
}

struct Expected {
    /// In dB, and its frequency.
    gain: [f64; 2],
    /// In degrees, and its frequency.
    phase: [f64; 2],
    delay: f64,
    sensitivity: f64,
    /// Rise time, overshoot, settling time and steady error.
    step: [f64; 4],
}

fn assert_figures(whole: &WholeLoop, sample_time: f64, expected: Expected) {
    let found = margins(whole, sample_time);
    let [gain, phase, delay] = [found.gain_rise, found.phase, found.delay].map(Option::unwrap);
    let step = Transient::new(whole, &Stimulus::Reference(0), 1, 100).step_figures(0, sample_time).unwrap();
    let found = [
        [gain.size, gain.frequency, phase.size, phase.frequency],
        [step.rise_time.unwrap(), step.overshoot, step.settling_time.unwrap(), step.steady_error],
    ];
    let margins = [expected.gain[0], expected.gain[1], expected.phase[0], expected.phase[1]];
    assert_matrix_close(&from_rows(&found), &[margins, expected.step], 2e-6);
    assert_close(delay.size, expected.delay, 2e-6);
    assert_close(whole.sensitivity_peak().unwrap(), expected.sensitivity, 1e-4);
}

#[test]
fn a_pid_loop_has_octaves_figures_with_and_without_a_delay() {
    let pid = || pid_bank(&[Pid { kp: 2.0, ki: 0.8, kd: 1.0, tf: 0.1, ..Pid::default() }], &[0], 0.1);
    let (plant, sensing) = sampled(&[1.0], &[1.0, 3.0, 3.0, 1.0], 0.1, 0);
    let expected = Expected {
        gain: [15.604320, 2.573113],
        phase: [55.405864, 0.814391],
        delay: 1.187409,
        sensitivity: 1.573938,
        step: [1.508766, 0.116219, 7.3, 0.0],
    };
    assert_figures(&close(&plant, &sensing, pid()), 0.1, expected);
    let expected = Expected {
        gain: [7.641201, 1.535945],
        phase: [41.407518, 0.814391],
        delay: 0.887409,
        sensitivity: 2.176333,
        step: [1.313605, 0.287899, 10.5, 0.0],
    };
    assert_figures(&close(&plant, &Sensing { delay: 3, ..sensing }, pid()), 0.1, expected);
}

#[test]
fn a_proportional_loop_has_octaves_figures() {
    let (plant, sensing) = sampled(&[4.0], &[1.0, 3.0, 2.0], 0.05, 1);
    let whole = close(&plant, &sensing, pid_bank(&[Pid { kp: 3.0, ..Pid::default() }], &[0], 0.05));
    let expected = Expected {
        gain: [10.813847, 6.247498],
        phase: [37.469576, 3.095399],
        delay: 0.211271,
        sensitivity: 2.094146,
        step: [0.354046, 0.403558, 3.85, 0.142857],
    };
    assert_figures(&whole, 0.05, expected);
}

#[test]
fn a_lead_sampled_by_tustins_rule_has_octaves_figures() {
    let (plant, sensing) = sampled(&[1.0], &[1.0, 1.0, 0.0], 0.05, 0);
    let lead = StateSpace::from_coefficients(&[8.0, 16.0], &[1.0, 10.0]).unwrap().tustin(0.05).unwrap();
    let expected = Expected {
        gain: [33.095287, 17.585911],
        phase: [62.313874, 1.189474],
        delay: 0.914339,
        sensitivity: 1.186972,
        step: [1.168887, 0.090414, 4.15, 0.0],
    };
    assert_figures(&close(&plant, &sensing, (lead, vec![Memory::State(0)])), 0.05, expected);
}

#[test]
fn an_unstable_plant_has_a_gain_margin_on_both_sides() {
    // z = 2 − 1.5k is stable for k from 2/3 to 2.
    let law = Law::state_feedback(from_rows(&[[-1.5]]));
    let plant = Plant { a: from_rows(&[[2.0]]), b: from_rows(&[[1.0]]) };
    let found = margins(&WholeLoop::new(&plant, &law.wiring, &law.gain).unwrap(), 1.0);
    assert_close(found.gain_rise.unwrap().size, 20.0 * 2f64.log10(), 1e-9);
    assert_close(found.gain_fall.unwrap().size, 20.0 * (2.0f64 / 3.0).log10(), 1e-9);
}

#[test]
fn a_suggestion_has_its_speed_and_margin_or_a_reason() {
    let cases: [(&[f64], &[f64], f64); 6] = [
        (&[0.01], &[0.005, 0.06, 0.1001], 10.0),
        (&[-3.0], &[1.0, 1.0], 2.0),
        (&[1.0], &[1.0, 1.0, 0.0], 3.0),
        (&[1.0], &[1.0, 0.0, 0.0], 1.0),
        (&[1.0], &[1.0, -1.0], 8.0),
        (&[-1.0, 2.0], &[1.0, 3.0, 2.0], 0.7),
    ];
    for (numerator, denominator, speed) in cases {
        let (plant, sensing) = sampled(numerator, denominator, 0.005, 1);
        let pids = suggest_pid(&plant, &sensing, 0.005, PidStyle::default(), speed).unwrap();
        let whole = close(&plant, &sensing, pid_bank(&pids, &[0], 0.005));
        let phase = margins(&whole, 0.005).phase.unwrap();
        assert!(
            whole.is_stable() && suggest_crossover(&plant, &sensing, 0.005, PidStyle::default()).is_some(),
            "{denominator:?}"
        );
        assert_close(phase.size, 60.0, 0.1);
        assert_close(phase.frequency / speed, 1.0, 0.01);
    }
    let reason = |numerator: &[f64], denominator: &[f64], speed| {
        let (plant, sensing) = sampled(numerator, denominator, 0.01, 0);
        suggest_pid(&plant, &sensing, 0.01, PidStyle::default(), speed).unwrap_err()
    };
    assert!(reason(&[1.0], &[1.0, 3.0, 3.0, 1.0], 5.0).contains("lower crossover frequency"));
    assert!(reason(&[1.0, 0.0], &[1.0, 3.0, 2.0], 1.0).contains("zero at z = 1"));
    assert!(reason(&[1.0], &[1.0, 1.0], 200.0).contains("157.1 rad/s"));
}

#[test]
fn the_bound_on_a_peak_is_above_it_and_within_three_percent() {
    // A rotation by `turn`, shrunk by r and seen whole, has the peak 1/(1 − r), however sharp that is.
    for (radius, turn, unit) in [(0.5, 2.0f64, 1.0), (0.999, 0.01, 1e9), (1.0 - 1e-9, 1.0, 1e-9)] {
        let a = from_rows(&[[turn.cos(), -turn.sin() * unit], [turn.sin() / unit, turn.cos()]]) * radius;
        let [b, c] = [unit, unit.recip()].map(|first| from_rows(&[[first, 0.0], [0.0, 1.0]]));
        let system = StateSpace::strictly_proper(a.clone(), b, c);
        let bound = PeakBound::prove(&system, &eigenvalues(&a).unwrap(), &a.abs()).unwrap();
        assert!((1.0..1.03).contains(&(bound.gain * (1.0 - radius))), "{radius}: {}", bound.gain);
    }
}

#[test]
fn a_peak_that_the_search_misses_is_not_proved() {
    let turn = from_rows(&[[1f64.cos(), -1f64.sin()], [1f64.sin(), 1f64.cos()]]) * (1.0 - 1e-9);
    let a = matrix::block_diagonal(&turn, &from_rows(&[[0.5]]));
    let system =
        StateSpace::strictly_proper(a.clone(), from_rows(&[[1e-4], [0.0], [1.0]]), from_rows(&[[1e-3, 0.0, 1.0]]));
    // Without the poles the grid steps over the resonance, which is 25 times as high as the rest.
    assert!(PeakBound::prove(&system, &[], &a.abs()).is_none());
    assert!(PeakBound::prove(&system, &eigenvalues(&a).unwrap(), &a.abs()).unwrap().gain > 49.0);
}

#[test]
fn the_kalman_gain_of_a_random_walk_is_the_golden_ratio_less_one() {
    let one = from_rows(&[[1.0]]);
    let gain = kalman_gain(&one, &one, &Weight::identity(1), &Weight::identity(1)).unwrap();
    assert_matrix_close(&gain, &[[(5f64.sqrt() - 1.0) / 2.0]], 1e-13);
}

#[test]
fn an_observer_with_integral_action_is_one_matrix() {
    // v = [y; x̂; x_i; r], with u = −2x̂ + 3x_i, x̂(k+1) = 0.5x̂ + u + 0.25(y − 4x̂) and x_i(k+1) = x_i + 0.1(r − y).
    let plant = Plant { a: from_rows(&[[0.5]]), b: from_rows(&[[1.0]]) };
    let parts =
        StateFeedback { gain: from_rows(&[[-2.0, 3.0]]), feedforward: None, observer: Some(from_rows(&[[0.25]])) };
    let law = parts.law(&plant, Sensing { c: from_rows(&[[4.0]]), tracked: vec![0], delay: 0 }, 0.1);
    assert_eq!(to_rows(&law.gain), [[0.0, -2.0, 3.0, 0.0], [0.25, -2.5, 3.0, 0.0], [-0.1, 0.0, 1.0, 0.1]]);
    assert_eq!(law.wiring.memory, [Memory::Estimate(0), Memory::Integral(0)]);
}

#[test]
fn a_signal_has_settled_only_once_it_is_seen_to_stay() {
    let settles = |outside: &dyn Fn(usize) -> bool| {
        let mut settling = Settling::default();
        for step in 0..2000 {
            settling.add(if outside(step) { 0.03 } else { 0.01 }, 1.0);
        }
        settling.step()
    };
    assert_eq!(settles(&|step| step < 400), Some(400));
    assert_eq!(settles(&|step| step < 400 || step % 153 == 0), None);
    assert_eq!(settles(&|step| step < 1990), None);
}

#[test]
fn the_root_locus_of_a_first_order_loop_runs_along_the_real_axis() {
    let plant = Plant { a: from_rows(&[[0.9]]), b: from_rows(&[[1.0]]) };
    let law = Law::state_feedback(from_rows(&[[-0.2]]));
    let branches = root_locus(&WholeLoop::new(&plant, &law.wiring, &law.gain).unwrap(), 0).unwrap();
    assert_close(branches[0][0].re, 0.9, 1e-12);
    assert_close(branches[0].last().unwrap().re, 0.9 - 100.0 * 0.2, 1e-12);
}

#[test]
fn each_choice_of_terms_meets_the_phase_margin_asked_for() {
    let model = StateSpace::from_coefficients(&[1.0], &[1.0, 3.0, 3.0, 1.0]).unwrap();
    let plant = Plant::zero_order_hold(&model.a, &model.b, 0.02).unwrap();
    let sensing = Sensing { c: model.c, tracked: vec![0], delay: 0 };
    for (terms, speed) in [(Terms::Pi, 0.5), (Terms::Pd, 1.3), (Terms::Pid, 1.2)] {
        let pids = suggest_pid(&plant, &sensing, 0.02, PidStyle { terms, phase_margin: 45.0 }, speed).unwrap();
        assert_eq!((pids[0].ki != 0.0, pids[0].kd != 0.0), (terms != Terms::Pd, terms != Terms::Pi));
        let law = pid_law(&pids, sensing.clone(), 0.02);
        let whole = WholeLoop::new(&plant, &law.wiring, &law.gain).unwrap();
        let phase = LoopGain::new(&whole, 0, 0.02).margins().phase.unwrap();
        assert_close(phase.size, 45.0, 0.01);
        assert_close(phase.frequency, speed, 0.01);
    }
}
