//! Loops with outputs, memory and references: their file, their refusals and their doubts.

use super::evaluation::warnings::Remedy;
use super::*;
use crate::control::{Action, from_rows, to_rows};
use crate::design::{Certificate, Gamma0, Gamma1Rule, Goal, Reliability, tune};
use crate::sim::{MemoryBudget, Simulation};
use crate::testing::{assert_close, assert_matrix_close};

/// It uses every field that version 2 added, and must never change.
const VERSION_2: &str = include_str!("../../tests/data/version-2.ron");

/// A project around these fields. `plant` continues the plant's own.
fn project(plant: &str, rest: &str) -> Project {
    let text = format!(
        "(version: 2, name: \"\", plant: ({plant}), {rest},
         encryption: (n: 7, log2_t: 48, log2_q: 48, sigma: 4, log2_base: 4, kappa: 6, keys: Translate),
         quantizer: (gamma0: Auto, noise: WorstCase), simulation: (x0: [1], steps: 50, seed: 1),
         runs: [(name: \"run\", gamma1: Window(0.5))])"
    );
    let mut project = Project::from_ron(&text).unwrap();
    project.simulation.x0.resize(project.states(), 1.0);
    assert_eq!(Project::from_ron(&project.to_ron()).as_ref(), Ok(&project));
    project
}

const TWO_MODES: &str = "time: Discrete, sample_time: 1, a: [[1.1, 0], [0, 0.5]], b: [[1], [1]]";
const LQR: &str = "controller: Lqr(q: [[1, 0], [0, 1]], r: [[1]])";
const KALMAN: &str = "observer: Kalman(process: [[1, 0], [0, 1]], sensor: [[1]])";
const LAG: &str = "time: Continuous, sample_time: 0.1, a: [[-1]], b: [[1]]";

#[test]
fn a_version_2_file_opens_whole_and_saves_to_the_same_bytes() {
    let project = Project::from_ron(VERSION_2).unwrap();
    assert_eq!(project.to_ron(), VERSION_2);
    let study = project.evaluate().unwrap();
    let names = |labels: Vec<Label>| labels.into_iter().map(|label| label.name).collect::<Vec<_>>();
    let signals = names(project.signal_labels(&study.design.feedback.wiring));
    assert_eq!(signals, ["height", "x₁ estimate", "x₂ estimate", "height error sum", "height reference"]);
    assert_eq!(names(project.result_labels(&study.design.feedback.wiring))[..2], ["u", "next x₁ estimate"]);

    // The reference ends at 2, where y = 2x₁ holds it against all but the small sine.
    let run = study.simulate("Certified").unwrap();
    assert_close(run.state(399).unwrap()[0], 1.0, 0.01);
}

#[test]
fn saving_writes_the_lowest_version_that_holds_the_project() {
    let mut project = Project::paper_example();
    assert!(project.to_ron().contains("version: 1,"));
    project.controller = Controller::ContinuousPoles(vec![(-1.0, 0.0); 3]);
    assert!(project.to_ron().contains("version: 2,"));
}

#[test]
fn a_loop_that_cannot_exist_names_its_cause() {
    let with_c = |c: &str| format!("{TWO_MODES}, c: {c}");
    let tracking = |outputs: &str, action: &str| format!("{LQR}, tracking: (outputs: {outputs}{action})");
    let integral =
        "controller: Lqr(q: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], r: [[1]]), tracking: (outputs: [1], action: Integral)";
    let pid = |rest: &str| format!("controller: Pid([(kp: 1, ki: 1)]){rest}");
    let cases = [
        (with_c("[[0, 1]]"), format!("{LQR}, {KALMAN}"), Field::C, "no output sees"),
        (with_c("[[0, 1]]"), pid(""), Field::C, "no output sees"),
        (with_c("[[1, 1, 1]]"), LQR.to_owned(), Field::C, "1×3"),
        (TWO_MODES.to_owned(), tracking("[1, 2]", ", action: Feedforward"), Field::Tracking, "track fewer"),
        (with_c("[[1, 5]]"), tracking("[1]", ", action: Feedforward"), Field::Tracking, "zero at z = 1"),
        (with_c("[[1, 5]]"), integral.to_owned(), Field::Tracking, "zero at z = 1"),
        (with_c("[[1, 5]]"), pid(", tracking: (outputs: [1])"), Field::Tracking, "zero at z = 1"),
        (with_c("[[1, 1]]"), tracking("[2]", ", action: Integral"), Field::Tracking, "no output 2"),
        (with_c("[[1, 1]]"), tracking("[0]", ", action: Integral"), Field::Tracking, "no output 0"),
        (with_c("[[1, 1]]"), tracking("[1]", ""), Field::Tracking, "needs an `action`"),
        (with_c("[[1, 1]]"), "controller: Pid([(kp: 1), (kp: 1)])".to_owned(), Field::Controller, "2 PIDs for 1 input"),
        (with_c("[[1, 1]]"), pid(&format!(", {KALMAN}")), Field::Observer, "state feedback"),
        (TWO_MODES.to_owned(), pid(""), Field::Tracking, "exactly 1 output"),
    ];
    for (plant, rest, field, cause) in cases {
        let problem = project(&plant, &rest).evaluate().unwrap_err();
        assert!(problem.field == field && problem.message.contains(cause), "{rest}: {problem}");
    }
    let mut observed = project(&with_c("[[1, 1]]"), &format!("{LQR}, {KALMAN}"));
    observed.quantizer.certificate = Some(Certificate::Lyapunov);
    assert_eq!(observed.evaluate().unwrap_err().field, Field::Certificate);
    let with_d = VERSION_2.replace("delay: 1,", "d: [[1]],");
    assert!(Project::from_ron(&with_d).unwrap_err().to_string().contains("feedthrough"));
}

#[test]
fn the_three_forms_of_one_controller_give_one_loop() {
    // 2(s + 3)/(s + 5) = 2 − 4/(s + 5).
    let forms = [
        "System(time: Continuous, acts_on: Error, a: [[-5]], b: [[1]], c: [[-4]], d: [[2]])",
        "TransferFunction(time: Continuous, acts_on: Error, numerator: [2, 6], denominator: [1, 5])",
        "ZerosPoles(time: Continuous, acts_on: Error, zeros: [(-3, 0)], poles: [(-5, 0)], gain: 2)",
    ];
    for form in forms {
        let gain = project(LAG, &format!("controller: {form}, tracking: (outputs: [1])")).evaluate().unwrap().gain();
        // Tustin's rule at 0.1 s gives (1.84z − 1.36)/(z − 0.6).
        assert_matrix_close(&from_rows(&gain), &[[-1.84, -3.2, 1.84], [-0.08, 0.6, 0.08]], 1e-14);
    }
    let constant = "controller: System(time: Discrete, acts_on: Output, a: [], b: [], c: [[]], d: [[-2]])";
    assert_eq!(project(LAG, constant).evaluate().unwrap().gain(), [[-2.0]]);
}

#[test]
fn slow_sampling_is_blamed_on_the_sample_time() {
    let lqr = |plant: &str| project(plant, LQR).evaluate().unwrap_err();
    // Half a period of the oscillator, at which one input cannot tell its two states apart.
    let folded = lqr("time: Continuous, sample_time: 3.141592653589793, a: [[0.1, 1], [-1, 0.1]], b: [[0], [1]]");
    let drowned = lqr("time: Continuous, sample_time: 9, a: [[0, 1], [49, 0]], b: [[0], [1]]");
    for problem in [folded, drowned] {
        assert!(problem.field == Field::SampleTime && problem.message.contains("is controllable"), "{problem}");
    }
    assert_eq!(lqr("time: Continuous, sample_time: 9, a: [[1, 0], [0, -1]], b: [[0], [1]]").field, Field::B);
}

#[test]
fn poles_are_placed_in_the_plane_that_they_are_given_in() {
    let plant = "time: Continuous, sample_time: 0.1, a: [[0, 1], [0, 0]], b: [[0], [1]]";
    let study = project(plant, "controller: ContinuousPoles([(-3, 2), (-3, -2)])").evaluate().unwrap();
    let pole = study.design.feedback.poles[0];
    assert_close(pole.re, (-0.3f64).exp() * 0.2f64.cos(), 1e-12);
    assert_close(pole.im, (-0.3f64).exp() * 0.2f64.sin(), 1e-12);

    let remedies = |controller: &str| {
        let project = project(plant, &format!("controller: {controller}"));
        let warnings = project.warnings(Some(&project.evaluate().unwrap().controller));
        warnings.into_iter().map(|warning| warning.remedy).collect::<Vec<_>>()
    };
    assert_eq!(remedies("Poles([(-3, 2), (-3, -2)])"), [Some(Remedy::ReadInSPlane)]);
    assert_eq!(remedies("Poles([(-0.4, 0), (-0.7, 0)])"), [Some(Remedy::ReadInSPlane)]);
    assert_eq!(remedies("ContinuousPoles([(0.9, 0), (0.8, 0)])"), [Some(Remedy::ReadInZPlane)]);
    assert_eq!(remedies("Gain([[1, 2]])"), [Some(Remedy::NegateGain)]);
    for sound in
        ["Poles([(0.9, 0), (0, 0)])", "ContinuousPoles([(-0.4, 0), (-0.7, 0)])", "Gain([[-1, -2]])", "Gain([[1, -2]])"]
    {
        assert_eq!(remedies(sound), []);
    }
}

#[test]
fn the_small_gain_certificate_of_a_scalar_loop_is_the_one_worked_by_hand() {
    let mut project = project("time: Discrete, sample_time: 1, a: [[2]], b: [[1]]", "controller: Gain([[-1.5]])");
    project.quantizer.certificate = Some(Certificate::SmallGain);
    let design = project.evaluate().unwrap().design;
    // Ǩ = −3 at γ₀ = 2, T = 1/(z − 0.5) peaks at 2, and ē = 24·(3 + 8·12·16).
    let (quantized, bounds) = design.solved().unwrap();
    assert_eq!((quantized.gamma0, to_rows(&quantized.encoded_gain)), (2.0, vec![vec![-3.0]]));
    assert_close(bounds.h1.unwrap(), (36936.0 + 1.5) * 2.02 / 2.0, 1e-6);
    assert_close(bounds.distance(quantized, 11.0 * bounds.h1.unwrap()).unwrap(), 0.1, 1e-12);
}

#[test]
fn the_small_gain_certificate_fixes_a_window_that_units_have_closed() {
    let plant = "time: Discrete, sample_time: 1, a: [[1.1, 1e-5], [1e4, 0.5]], b: [[1], [1e5]]";
    let mut project = project(plant, "controller: Poles([(0.5, 0), (0.4, 0)])");
    project.encryption.log2_t = 32;
    project.encryption.log2_q = 32;
    let design = project.evaluate().unwrap().design;
    assert_eq!(design.reliability(), Reliability::NotReliable);
    project.apply_settings(design.fixes()[0].settings);
    assert_eq!(project.quantizer.certificate, Some(Certificate::SmallGain));
    assert_eq!(project.evaluate().unwrap().reliable(), Some(true));
}

#[test]
fn tuning_to_a_distance_brings_every_window_run_within_it() {
    let mut project = Project::from_ron(VERSION_2).unwrap();
    project.runs.push(RunInput { gamma0: Some(Gamma0::Fixed(64.0)), ..RunInput::new("Own", Gamma1Rule::Window(0.1)) });
    for distance in [0.01, 1e-4] {
        let goal = Goal { distance: Some(distance), ..Goal::default() };
        let tuning = tune(&project.evaluate().unwrap().design, goal, &[]);
        let (tuned, _) = project.tuned_to(&tuning.front[tuning.best.unwrap()]);
        let study = tuned.evaluate().unwrap();
        assert!(study.security_bits().unwrap() >= 128.0 && study.margin_bits().unwrap() >= 4.0);
        assert!(study.plan.runs.iter().all(|run| run.as_ref().unwrap().certified_distance().unwrap() <= distance));
    }
    let too_near = tune(&project.evaluate().unwrap().design, Goal { distance: Some(1e-12), ..Goal::default() }, &[]);
    assert!(too_near.best.unwrap_err().contains("distance cannot be met"));
}

#[test]
fn a_run_that_passes_its_distance_is_a_breach() {
    let mut plan = Project::from_ron(VERSION_2).unwrap().evaluate().unwrap().plan;
    let breaches = |plan: &crate::sim::Plan| {
        Simulation::run(plan, MemoryBudget::default(), |_| {}).unwrap().runs[0].as_ref().unwrap().tally.breaches
    };
    assert_eq!(breaches(&plan), 0);
    // The server is given a gain a tenth too small, behind the certificate's back.
    let setup = std::sync::Arc::make_mut(plan.runs[0].as_mut().unwrap());
    let quantized = std::sync::Arc::make_mut(&mut setup.quantized);
    quantized.encoded_gain = quantized.encoded_gain.map(|entry| (0.9 * entry).round());
    assert!(breaches(&plan) > 300);
}

#[test]
fn changing_sizes_and_tracking_keeps_the_rest_of_the_loop_in_step() {
    let original = Project::from_ron(VERSION_2).unwrap();
    let mut project = original.clone();
    project.splice(Dimension::Outputs, Splice::Insert(0));
    project.splice(Dimension::Inputs, Splice::Insert(1));
    assert_eq!((project.tracked(), project.output_label(1).name), (vec![1], "height".to_owned()));
    assert!(project.sizes_agree() && project.evaluate().is_ok());
    project.splice(Dimension::Outputs, Splice::Remove(0));
    project.splice(Dimension::Inputs, Splice::Remove(1));
    assert_eq!(project, original);

    project.set_tracking(Some(Tracking { outputs: vec![1], action: Some(Action::Feedforward) }));
    assert_eq!(project.controller, Controller::ContinuousPoles(vec![(-2.0, 1.0), (-2.0, -1.0)]));
    assert_eq!(project.simulation, original.simulation);
    project.set_tracking(None);
    assert!(project.simulation.reference.is_empty() && project.evaluate().is_ok());
}
