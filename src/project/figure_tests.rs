//! Figures that a shortcut would get wrong. The expected values are from SciPy, or from the closed loop's eigenvalues.

use super::*;
use crate::control::{ActsOn, LoopGain, Pid, Pole, StateSpace, eigenvalues, from_rows, spectral_radius};
use crate::design::{Gamma1Rule, Goal};
use crate::lwe::{KeyMode, SchemeKind};
use crate::sim::{MemoryBudget, Results, Simulation, Term};
use crate::testing::{assert_close, rng};
use rand::RngExt;

/// A continuous plant from rest, whose first output follows a step of this size.
pub(super) fn tracking(
    numerator: &[f64],
    denominator: &[f64],
    sample_time: f64,
    controller: Controller,
    size: f64,
) -> Project {
    let StateSpace { a, b, c, .. } = StateSpace::from_coefficients(numerator, denominator).unwrap();
    let mut project = Project::untitled();
    project.simulation.x0 = vec![0.0; a.nrows()];
    project.simulation.reference = vec![vec![Term::Step { at: 0.0, size }]];
    project.plant = PlantInput { a: a.into(), b: b.into(), c: Some(c.into()), sample_time, ..project.plant };
    project.controller = controller;
    project.tracking = Some(Tracking { outputs: vec![1], action: None });
    project.encryption.log2_t = 64;
    project.encryption.log2_q = 64;
    project.runs = vec![RunInput::new("Certified", Gamma1Rule::Window(0.9))];
    project
}

fn transfer_function(time: Time, numerator: &[f64], denominator: &[f64]) -> Controller {
    Controller::TransferFunction {
        time,
        acts_on: ActsOn::Error,
        numerator: numerator.to_vec(),
        denominator: denominator.to_vec(),
    }
}

fn pi(kp: f64, ki: f64) -> Pid {
    Pid { kp, ki, ..Pid::default() }
}

fn robustness(project: &Project) -> Robustness {
    Robustness::new(project, &project.evaluate().unwrap().design.feedback)
}

pub(super) fn simulated(study: &Study) -> Results {
    Simulation::run(&study.plan, MemoryBudget::default(), |_| {}).unwrap()
}

#[test]
fn a_narrow_resonance_limits_the_gain_margin_and_makes_the_loop_fragile() {
    let resonant = transfer_function(Time::Continuous, &[1.3, 41.6, 15_524_887.3], &[1.0, 2.0, 11_942_221.0]);
    let mut project = tracking(&[500.0], &[1.0, 50.0], 1e-4, resonant, 1.0);
    project.plant.delay = 1;
    let robustness = robustness(&project);
    assert_close(robustness.margins[0].gain_rise.unwrap().size, 0.730_016, 1e-4);
    assert!(robustness.warning(&project).unwrap().contains("0.73 dB of gain margin"));
}

#[test]
fn a_random_resonant_loop_is_stable_up_to_its_gain_margins_and_no_further() {
    let mut random = rng(21);
    let mut checked = 0;
    while checked < 150 {
        let speed = 10f64.powf(random.random_range(1.5..4.0));
        let damping = 10f64.powf(random.random_range(-4.5..-1.5));
        let peak = 10f64.powf(random.random_range(0.3..1.7));
        let gain = 10f64.powf(random.random_range(-1.0..0.8));
        let numerator = [gain, gain * 2.0 * damping * peak * speed, gain * speed * speed];
        let resonant = transfer_function(Time::Continuous, &numerator, &[1.0, 2.0 * damping * speed, speed * speed]);
        let mut project = tracking(&[500.0], &[1.0, 50.0], 1e-4, resonant, 1.0);
        project.plant.delay = random.random_range(0..4);
        let feedback = ControllerFacts::new(&project, &PlantFacts::new(&project.plant).unwrap()).unwrap().feedback;
        if feedback.radius() >= 1.0 {
            continue;
        }
        let margins = LoopGain::new(&feedback.whole_loop(), 0, 1e-4).margins();
        let radius = |decibels: f64| {
            let mut plant = feedback.plant.clone();
            plant.b *= 10f64.powf(decibels / 20.0);
            spectral_radius(&eigenvalues(&feedback.wiring.augmented(&plant).closed(&feedback.gain)).unwrap())
        };
        for (margin, furthest) in [(margins.gain_rise, 60.0_f64), (margins.gain_fall, -60.0)] {
            let limit = margin.map_or(furthest, |margin| margin.size);
            assert!((1..100).all(|part| radius(limit * f64::from(part) / 100.0) < 1.0), "{project:?}");
            assert!(margin.is_none() || radius(limit + 1e-3 * furthest.signum()) > 1.0, "{project:?}");
        }
        checked += 1;
    }
}

#[test]
fn a_slow_response_is_followed_to_its_end() {
    let oven = tracking(&[2.0], &[432_000.0, 3720.0, 1.0], 0.01, Controller::Pid(vec![pi(2.0, 0.003)]), 1.0);
    let step = robustness(&oven).steps[0].unwrap();
    assert_close(step.overshoot, 0.291_962, 1e-4);
    assert_close(step.settling_time.unwrap(), 5622.96, 0.5);
}

#[test]
fn a_response_that_cannot_be_followed_to_its_end_has_no_figures() {
    let ringing = tracking(&[1.0], &[1.0, 1e-5, 1.0], 0.2, Controller::Pid(vec![pi(1e-6, 0.0)]), 1.0);
    assert!(ringing.evaluate().unwrap().design.feedback.radius() < 1.0);
    assert_eq!(robustness(&ringing).steps, [None]);
}

#[test]
fn roots_near_one_stay_where_they_were_given() {
    let mut poles = vec![(1.0, 0.0)];
    for (re, im) in [(0.994_982_340, 0.018_069_884), (0.986_707_552, 0.013_118_062), (0.981_992_472, 0.004_778_599)] {
        poles.extend([(re, im), (re, -im)]);
    }
    let zeros = [vec![(0.999_000_499_75, 0.0)], vec![(-1.0, 0.0); 6]].concat();
    let filtered =
        Controller::ZerosPoles { time: Time::Discrete, acts_on: ActsOn::Error, zeros, poles, gain: 1.331_193_9e-12 };
    let mut project = tracking(&[10.0], &[1.0, 10.0], 1e-4, filtered, 1.0);
    let study = project.evaluate().unwrap();
    assert_close(study.design.feedback.radius(), 0.999_000_5, 1e-7);
    assert_eq!(study.reliable(), Some(true));

    project.controller = project.controller.in_form(Form::Coefficients);
    assert!(project.warnings(None)[0].message.contains("close to z = 1"));
}

#[test]
fn sections_have_the_response_of_their_roots() {
    let mut random = rng(22);
    for _ in 0..200 {
        let mut roots = |most: usize| {
            let mut roots: Vec<Pole> = Vec::new();
            while roots.len() < most {
                let root = Pole::new(random.random_range(-1.0..1.0), random.random_range(0.1..1.0));
                if roots.len() + 2 <= most && random.random() {
                    roots.extend([root, root.conj()]);
                } else {
                    roots.push(root.re.into());
                }
            }
            roots
        };
        let poles = roots(5);
        let zeros = roots(4 + usize::from(poles[0].re > 0.0));
        let system = StateSpace::from_roots(&zeros, &poles, 3.0).unwrap();
        let point = Pole::new(0.3, 1.7);
        let product = |roots: &[Pole]| roots.iter().map(|root| point - root).product::<Pole>();
        let response = crate::control::FrequencyResponse::new(&system).unwrap().matrix_at(point)[0];
        assert_close((response - 3.0 * product(&zeros) / product(&poles)).norm(), 0.0, 1e-10);
    }
}

#[test]
fn a_pid_given_as_a_polynomial_in_z_can_be_tuned() {
    let numerator = [925.523_888_059_701_3, -1_850.746_253_731_343_4, 925.222_395_522_388_2];
    let pid = transfer_function(Time::Discrete, &numerator, &[1.0, -1.990_049_751_243_781_1, 0.990_049_751_243_781_1]);
    let study = tracking(&[1.0], &[1.0, 0.0, 0.0], 1e-4, pid, 1.0).evaluate().unwrap();
    assert_close(study.design.feedback.radius(), 0.999_822_12, 1e-8);
    let goal = Goal { distance: Some(0.01), ..Goal::default() };
    assert!(study.recommendations(goal, &[SchemeKind::Ring])[0].tuning.best.is_ok());
}

#[test]
fn integral_action_leaves_no_offset() {
    let mut random = rng(23);
    for _ in 0..30 {
        let gains = pi(random.random_range(0.5..3.0), random.random_range(0.1..0.5));
        let mut project =
            tracking(&[random.random_range(0.05..0.3)], &[1.0, 0.05], 0.1, Controller::Pid(vec![gains]), 500.0);
        project.simulation.steps = 6000;
        let study = project.evaluate().unwrap();
        let run = study.simulate("Certified").unwrap();
        assert_close(study.design.feedback.wiring.output(run.state(5999).unwrap(), 0), 500.0, 5e-4);
    }
}

#[test]
fn a_small_output_beside_a_large_one_is_bounded_and_tuned_in_its_own_unit() {
    let mut project = tracking(&[1.0], &[1.0, 1.0, 1.0], 0.1, Controller::Pid(vec![pi(1.5, 0.3), pi(0.5, 2.0)]), 800.0);
    project.plant.a = from_rows(&[[-0.05, 0.0], [0.0, -2.0]]).into();
    project.plant.b = from_rows(&[[0.1, 0.0], [0.0, 2.0]]).into();
    project.plant.c = None;
    project.tracking = Some(Tracking { outputs: vec![1, 2], action: None });
    project.simulation.reference.push(vec![Term::Step { at: 0.0, size: 0.02 }]);
    let study = project.evaluate().unwrap();
    let untuned = study.main_accuracy().unwrap();
    assert!(untuned.distance < 0.01 && !untuned.is_close() && untuned.headline().starts_with("x₂ only within"));
    assert!(!Verdict::reliability(&study.design).with_accuracy(Some(&untuned)).passes);

    let found = study.recommendations(Goal { distance: Some(0.01), ..Goal::default() }, &[SchemeKind::Ring]);
    let (tuned, _) = project.tuned_to(found[0].tuning.cheapest().unwrap());
    assert!(tuned.to_ron().contains("version: 3"));
    let study = Project::from_ron(&tuned.to_ron()).unwrap().evaluate().unwrap();
    let results = simulated(&study);
    let measured = results.output_errors(results.runs[0].as_ref().unwrap()).unwrap();
    for ((output, measured), set_point) in
        study.main_accuracy().unwrap().outputs.unwrap().iter().zip(measured).zip([800.0, 0.02])
    {
        assert!(measured <= output.bound.unwrap() && output.bound.unwrap() <= 0.0101 * set_point, "{output:?}");
    }
}

#[test]
fn a_saturating_run_is_compared_with_an_original_that_saturates_too() {
    let mut project = tracking(&[0.1], &[1.0, 0.05], 0.1, Controller::Pid(vec![pi(1.5, 0.3)]), 1.0);
    project.runs[0].what_if.saturation = Some(0.6);
    let study = project.evaluate().unwrap();
    let results = simulated(&study);
    let track = results.runs[0].as_ref().unwrap();
    assert_eq!(results.original_of(track).unwrap().tally.peak_input, 0.6);
    assert!(results.original.as_ref().unwrap().tally.peak_input > 1.5);
    assert_eq!(study.main_accuracy().unwrap().outputs, Err("the input saturates in this scenario"));
}

#[test]
fn the_odds_of_a_replay_are_the_designs_own() {
    let mut project = Project::paper_example();
    let design = project.evaluate().unwrap().design;
    // The window is from 107 580 to 2³⁹/3, and R = 3.
    let level = (107_580.0 * 2f64.powi(39) / 3.0).sqrt();
    assert_close(project.replay_odds(&design).unwrap(), 2.0 * 3.0 * level / 2f64.powi(40), 1e-6);
    project.runs[0].gamma1 = Gamma1Rule::Window(0.99);
    assert!(project.replay_odds(&design).unwrap() > 0.8);
    project.encryption.keys = KeyMode::Static;
    assert_eq!(project.replay_odds(&design), Some(1.0));
}

#[test]
fn a_channel_that_is_exactly_zero_has_no_bode_plot() {
    let mut project = Project::untitled();
    project.resize(4, 2);
    project.plant.a =
        from_rows(&[[-1.0, 0.0, 2.0, 0.0], [0.0, -2.0, 0.0, 1.0], [-3.0, 0.0, -1.0, 0.0], [0.0, -5.0, 0.0, -0.5]])
            .into();
    project.plant.b = from_rows(&[[1.0, 0.0], [0.0, 1.0], [0.5, 0.0], [0.0, 0.5]]).into();
    let facts = PlantFacts::new(&project.plant).unwrap();
    assert!(facts.bode(0, 1, 0).frequencies.is_empty() && facts.bode(1, 2, 0).frequencies.is_empty());
    assert!(facts.bode(0, 2, 0).frequencies.len() > 100);
}
