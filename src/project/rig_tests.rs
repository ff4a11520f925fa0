//! Limits, anti-windup and held steps. The expected values come from the textbook forms, written out here.

use super::certificate_tests::random_study;
use super::figure_tests::{simulated, tracking};
use super::*;
use crate::control::{ActsOn, Limit, Matrix, Overdrive, Pid, eigenvalues, from_rows, spectral_radius};
use crate::sim::{Event, Network, Outage, Reference};
use crate::testing::{assert_close, rng};
use rand::RngExt;

fn between(min: f64, max: f64) -> Limit {
    Limit { min: Some(min), max: Some(max) }
}

fn heater() -> Project {
    EXAMPLES.iter().find(|example| example.name.starts_with("Heater")).unwrap().clone()
}

/// x(k+1) = a·x + u under u = f·x.
fn scalar(a: f64, f: f64) -> Project {
    let mut project = Project::untitled();
    project.resize(1, 1);
    project.plant.time = Time::Discrete;
    project.plant.a = from_rows(&[[a]]).into();
    project.plant.b = from_rows(&[[1.0]]).into();
    project.controller = Controller::Gain(from_rows(&[[f]]).into());
    project
}

fn original_inputs(project: &Project) -> Vec<f64> {
    let results = simulated(&project.evaluate().unwrap());
    results.reference(Reference::Original).unwrap().signals.iter().map(|sample| sample.input[0]).collect()
}

fn headline(project: &Project) -> Option<String> {
    let study = project.evaluate().unwrap();
    study.rig_verdict(&study.rig_margins().unwrap()).map(|verdict| verdict.headline)
}

#[test]
fn the_delayed_excess_gives_the_inputs_of_back_calculation_also_through_an_outage() {
    let mut project = heater();
    project.simulation.network.outages = vec![Outage { at: 40.0, length: 7.0 }];
    let decay = (-1.0_f64 / 140.0).exp();
    let (mut temperature, mut sum) = (0.0, 0.0);
    let mut applied = vec![0.0; 15];
    for (step, input) in original_inputs(&project).into_iter().enumerate() {
        let error = 50.0 - temperature;
        let demand: f64 = 5.0 * error + 0.04 * (sum + error);
        let mut expected = demand.clamp(0.0, 100.0);
        if (40..47).contains(&step) {
            expected = applied[step + 14];
        } else {
            sum += error + (1.0 - (-0.01_f64).exp()) * (expected - demand) / 0.04;
        }
        assert_close(input, expected, 1e-9);
        applied.push(expected);
        temperature = decay * temperature + 0.7 * (1.0 - decay) * applied[step];
    }
}

#[test]
fn anti_windup_mirrors_the_slow_poles_of_any_controller_and_leaves_the_fast_ones() {
    let poles = vec![(1.0, 0.0), (0.9, 0.3), (0.9, -0.3), (0.2, 0.0)];
    let controller =
        Controller::ZerosPoles { time: Time::Discrete, acts_on: ActsOn::Error, zeros: vec![], poles, gain: 1e-4 };
    let mut project = tracking(&[1.0], &[1.0, 1.0], 0.1, controller, 1.0);
    project.plant.limits = vec![between(-1.0, 1.0)];
    project.anti_windup = Some(0.2);
    let gain = project.evaluate().unwrap().design.feedback.gain.clone();
    // With the actuator stuck, the excess is −u, and [z; excess] moves by the poles of A − LC and one at zero.
    let mut stuck = gain.select_columns(&[1, 2, 3, 4, 6]).select_rows(&[1, 2, 3, 4, 0]);
    stuck.row_mut(4).neg_mut();
    let a = (-0.5_f64).exp();
    let pair = a / 0.9_f64.hypot(0.3);
    for (pole, size) in eigenvalues(&stuck).unwrap().iter().zip([pair, pair, a, 0.2]) {
        assert_close(pole.norm(), size, 1e-6);
    }
}

#[test]
fn set_point_weights_change_the_answer_to_the_reference_alone() {
    let first_input = |b, c| {
        let pid = Pid { kp: 2.0, ki: 3.0, kd: 0.5, tf: 0.15, b, c };
        let project = tracking(&[1.0], &[1.0, 3.0, 2.0], 0.1, Controller::Pid(vec![pid]), 1.0);
        (original_inputs(&project)[0], project.evaluate().unwrap().design.feedback.radius())
    };
    let [plain, weighted] = [first_input(1.0, 1.0), first_input(0.5, 0.0)];
    assert_close(plain.0, 2.0 + 0.3 + 0.5 / 0.25, 1e-12);
    assert_close(weighted.0, 1.0 + 0.3, 1e-12);
    assert_eq!(plain.1, weighted.1);
}

#[test]
fn the_margins_of_scalar_loops_are_those_of_their_formulas() {
    let mut random = rng(22);
    for _ in 0..40 {
        let a: f64 = random.random_range(0.3..1.4);
        let f = random.random_range(-0.6..0.9) - a;
        let mut project = scalar(a, f);
        project.plant.limits = vec![between(-1.0, 2.0)];
        let margins = project.evaluate().unwrap().rig_margins().unwrap();

        let [good, held] = [[[a + f, 0.0], [f, 0.0]], [[a, 1.0], [0.0, 1.0]]].map(|rows| from_rows(&rows));
        let radius = |matrix: Matrix| spectral_radius(&eigenvalues(&matrix).unwrap());
        let decays = |loss: f64| radius(good.kronecker(&good) * (1.0 - loss) + held.kronecker(&held) * loss) < 1.0;
        let percent = (1..=99).take_while(|percent| decays(f64::from(*percent) / 100.0)).count();
        assert_eq!((margins.loss_percent.count, margins.loss_percent.is_exact), (percent, true), "{a} {f}");

        // Over one good step and i held ones, x gains a^(i+1) + f·(1 + a + … + a^i).
        let period = |i: i32| a.powi(i + 1) + f * (1.0 - a.powi(i + 1)) / (1.0 - a);
        assert_eq!(margins.held_in_a_row.count, (1..=1000).take_while(|i| period(*i).abs() < 1.0).count(), "{a} {f}");

        // An unstable plant needs at least the share (a − 1)/|f| of the demand.
        match margins.overdrive.unwrap() {
            Overdrive::AnyDemand => assert!(a < 1.0),
            Overdrive::UpTo(factor) => {
                let exact = (-f / (a - 1.0)).min(100.0);
                assert!((0.99 * exact..=exact).contains(&factor), "{factor} {exact}");
            }
        }
    }
}

#[test]
fn random_loops_with_limits_and_loss_never_overflow_or_pass_a_limit() {
    let mut random = rng(2022);
    let mut limited_steps = 0;
    for _ in 0..250 {
        let Some(study) = random_study(&mut random) else { continue };
        let mut project = Project::clone(&study.project);
        let limit = |_| between(random.random_range(-0.5..0.0), random.random_range(0.01..0.5));
        project.plant.limits = (0..project.inputs()).map(limit).collect();
        project.anti_windup = random.random::<bool>().then(|| random.random_range(0.5..20.0));
        project.simulation.network.loss = [0.0, 0.2][random.random_range(0..2)];
        let Some(study) = project.evaluate().ok().filter(|study| study.design.is_reliable()) else { continue };
        for track in simulated(&study).runs.iter().flatten() {
            assert_eq!((track.tally.overflows, track.tally.breaches), (0, 0), "{}", project.to_ron());
            for sample in track.signals.iter() {
                limited_steps += usize::from(sample.has(Event::Saturated));
                for (input, limit) in sample.input.iter().zip(project.limits()) {
                    assert!((limit.min.unwrap()..=limit.max.unwrap()).contains(input));
                }
            }
        }
    }
    assert!(limited_steps > 1000, "{limited_steps}");
}

#[test]
fn the_suggested_tracking_time_cures_the_heaters_windup() {
    let peak = |project: &Project| {
        let results = simulated(&project.evaluate().unwrap());
        results.runs[0].as_ref().unwrap().signals.iter().map(|sample| sample.state[0]).fold(0.0, f64::max)
    };
    let mut project = heater();
    let limits = project.plant.limits.clone();
    project.set_limits(Vec::new(), None);
    assert_eq!(project.anti_windup, None);
    let unlimited = project.evaluate().unwrap();
    project.set_limits(limits, Some(&unlimited.design.feedback));
    assert!(peak(&project) < 53.0, "{:?} {}", project.anti_windup, peak(&project));
    project.anti_windup = None;
    assert!(peak(&project) > 57.0, "{}", peak(&project));
}

#[test]
fn the_verdict_says_what_limits_and_held_steps_leave() {
    assert_eq!(headline(&heater()).unwrap(), "Saturates · stays bounded");
    let mut weak = heater();
    weak.plant.limits = vec![between(0.0, 50.0)];
    assert_eq!(headline(&weak).unwrap(), "Saturates · still at the limit");
    // This loop has an overdrive margin of 6, and starts with a demand of 1.2·x(0).
    let mut project = scalar(1.2, -1.2);
    project.plant.limits = vec![between(-1.0, 1.0)];
    for (start, expected) in [(0.5, None), (4.0, Some("stays bounded")), (5.5, Some("does not recover"))] {
        project.simulation.x0 = vec![start];
        project.simulation.steps = 50;
        assert_eq!(headline(&project), expected.map(|outcome| format!("Saturates · {outcome}")));
    }
    project.plant.limits.clear();
    project.simulation.network.outages = vec![Outage { at: 100.0, length: 50.0 }];
    assert_eq!(headline(&project), None, "this outage comes after the run");
    for (loss, expected) in [(0.02, "Stable · tolerates the lost steps"), (0.6, "Loses steps · past its margin")] {
        project.simulation.network.loss = loss;
        assert_eq!(headline(&project).unwrap(), expected);
    }
}

#[test]
fn bad_limits_times_and_probabilities_name_their_input() {
    type Change = fn(&mut Project);
    let changes: [(Change, &str); 9] = [
        (|it| it.plant.limits = vec![between(1.0, 2.0)], "plant.limits: for power, the limits must enclose zero"),
        (|it| it.plant.limits = vec![between(0.0, 0.0)], "plant.limits: for power, both limits are zero"),
        (|it| it.plant.limits = vec![between(0.0, 1.0); 2], "plant.limits: 2 limits for 1 input"),
        (|it| it.anti_windup = Some(0.0), "anti_windup: the tracking time must be at least 100 ms"),
        (|it| it.anti_windup = Some(-3.0), "anti_windup: the tracking time"),
        (|it| it.simulation.network.loss = 2.0, "simulation.network: the loss is a probability"),
        (|it| it.simulation.network.round_trip = -1.0, "simulation.network: the round trip"),
        (|it| it.simulation.network.outages = vec![Outage { at: -1.0, length: 2.0 }], "simulation.network: outage 1"),
        (
            |it| it.simulation.network.outages = vec![Outage { at: 1.0, length: 0.2 }],
            "simulation.network: outage 1 holds",
        ),
    ];
    for (change, expected) in changes {
        let mut project = heater();
        change(&mut project);
        let message = project.evaluate().unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn each_new_field_is_saved_in_format_three_and_comes_back() {
    let changes: [fn(&mut Project); 4] = [
        |it| it.plant.limits = vec![Limit { min: None, max: Some(3.0) }],
        |it| it.anti_windup = Some(0.5),
        |it| it.controller = Controller::Pid(vec![Pid { c: 0.0, ..Pid::default() }]),
        |it| {
            it.simulation.network =
                Network { loss: 0.1, outages: vec![Outage { at: 1.0, length: 2.0 }], round_trip: 0.5 };
        },
    ];
    for change in changes {
        let mut project = Project::untitled();
        change(&mut project);
        let text = project.to_ron();
        assert!(text.contains("version: 3") && !text.contains("Some("), "{text}");
        assert_eq!(Project::from_ron(&text).unwrap(), project);
    }
}
