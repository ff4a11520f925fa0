//! From a script to a project. The expected values are the scripts' own numbers, or follow from them by hand.

use super::*;
use crate::control::{Action, ActsOn, Pid, from_rows, to_rows};
use crate::design::Gamma1Rule;
use crate::import::{Choices, NoteKind, Proposal, Role};
use crate::project::{Controller, Observer, Project, Rows, Time};

pub const SPRING: &str = "A = [0 1; -4 -1];\nB = [0; 2];\nC = [1 0];\n";
pub const NUMPY_SPRING: &str = "import numpy as np\nimport control as ct\nfrom scipy import linalg, signal\n\
                            A = np.array([[0, 1], [-4, -1]])\nB = np.array([[0], [2]])\nC = np.array([[1, 0]])\n";

pub fn try_propose(script: &str) -> Result<Proposal, String> {
    let found = read_text(script).map_err(|error| error.to_string())?;
    let mut choices = Choices::guess(&found, 2);
    choices.time = choices.asks_for_time(&found).then_some(Time::Continuous);
    Proposal::new(&found, &choices, &Project::untitled())
}

#[track_caller]
pub fn propose(script: &str) -> Proposal {
    try_propose(script).unwrap_or_else(|cause| panic!("{script}: {cause}"))
}

pub fn spring(rest: &str) -> Proposal {
    propose(&format!("{SPRING}{rest}"))
}

#[track_caller]
pub fn says(proposal: &Proposal, kind: NoteKind, words: &str) {
    let notes = &proposal.notes;
    assert!(notes.iter().any(|note| note.kind == kind && note.text.contains(words)), "{notes:#?} lacks {words:?}");
}

pub fn rows<const N: usize>(rows: &[[f64; N]]) -> Rows {
    from_rows(rows).into()
}

fn weights() -> Controller {
    Controller::Lqr { q: rows(&[[9.0, 0.0], [0.0, 3.0]]), r: rows(&[[0.5]]) }
}

#[test]
fn weights_come_from_the_call_as_they_stood() {
    let proposal = spring("Wx = diag([9 3]);\nR = 100;\nK = lqr(A, B, Wx, 0.5);\nWx = 0;\nload other.mat");
    assert_eq!(proposal.project.controller, weights());
    says(&proposal, NoteKind::Taken, "Q is `Wx` (line 4), R is `0.5` (line 6)");
    says(&proposal, NoteKind::Assumed, "becomes the discrete one");
}

#[test]
fn each_toolbox_has_its_twin_of_lqr() {
    for call in [
        "K, S, E = ct.lqr(A, B, np.diag([9, 3]), 0.5)",
        "K = ct.lqr(ct.ss(A, B, C, 0), np.diag([9, 3]), [[0.5]])[0]",
        "def lqr(A, B, Q, R):\n    return B.T @ linalg.solve_continuous_are(A, B, Q, R) / R\nK = lqr(A, B, np.diag([9, 3]), 0.5)",
    ] {
        let project = propose(&format!("{NUMPY_SPRING}{call}")).project;
        assert_eq!((project.controller, project.plant.time), (weights(), Time::Continuous), "{call}");
    }
    let julia =
        propose("using ControlSystems\nA = [0 1; -0.4 0.3]\nB = [0, 1]\nL = lqr(Discrete, A, B, 2I, I)").project;
    assert_eq!(julia.controller, Controller::Lqr { q: rows(&[[2.0, 0.0], [0.0, 2.0]]), r: rows(&[[1.0]]) });
    assert_eq!(julia.plant.time, Time::Discrete);
}

#[test]
fn poles_and_an_observer_keep_their_plane() {
    let project = spring("K = place(A, B, [-3+2i, -3-2i]);\nL = place(A', C', 5*[-2 -3])';").project;
    assert_eq!(project.controller, Controller::ContinuousPoles(vec![(-3.0, 2.0), (-3.0, -2.0)]));
    assert_eq!(project.observer, Some(Observer::ContinuousPoles(vec![(-10.0, 0.0), (-15.0, 0.0)])));
    assert_eq!(project.plant.c, Some(rows(&[[1.0, 0.0]])));

    let sampled = "Ad, Bd, Cd, Dd, _ = signal.cont2discrete((A, B, C, 0), 0.05)\n\
                   K = signal.place_poles(Ad, Bd, [0.5, 0.6]).gain_matrix\nL = ct.place(Ad.T, Cd.T, [0.1, 0.2]).T";
    let project = propose(&format!("{NUMPY_SPRING}{sampled}")).project;
    assert_eq!(project.controller, Controller::Poles(vec![(0.5, 0.0), (0.6, 0.0)]));
    assert_eq!(project.observer, Some(Observer::Poles(vec![(0.1, 0.0), (0.2, 0.0)])));
    assert_eq!((project.plant.sample_time, project.plant.a), (0.05, rows(&[[0.0, 1.0], [-4.0, -1.0]])));
}

#[test]
fn a_continuous_kalman_filter_is_scaled_by_the_sample_time() {
    let project = spring("Ts = 0.25;\nK = lqr(A, B, eye(2), 1);\nL = lqe(A, B, C, 3, 0.5);").project;
    // G Q Gᵀ T = 2·3·2/4, and R/T = 2.
    assert_eq!(
        project.observer,
        Some(Observer::Kalman { process: rows(&[[0.0, 0.0], [0.0, 3.0]]), sensor: rows(&[[2.0]]) })
    );
}

#[test]
fn lqi_tracks_the_outputs() {
    let project = spring("K = lqi(ss(A, B, C, 0), eye(3), 1);").project;
    assert_eq!(project.tracking.as_ref().map(|tracking| tracking.action), Some(Some(Action::Integral)));
    assert!(project.evaluate().is_ok());
}

#[test]
fn a_typed_gain_takes_its_sign_from_the_closed_loop() {
    assert_eq!(spring("K = [3 4];\neig(A - B*K)").project.controller, Controller::Gain(rows(&[[-3.0, -4.0]])));
    assert_eq!(spring("F = [-3 -4];\nAcl = A + B*F;").project.controller, Controller::Gain(rows(&[[-3.0, -4.0]])));
}

#[test]
fn feedback_parts_the_controller_from_the_plant() {
    let plant = "s = tf('s');\nG = 2/(s*(s + 3));\n";
    let project = propose(&format!("{plant}C = 5 + 2/s + 0.5*s;\nstep(feedback(C*G, 1))")).project;
    assert_eq!(project.controller, Controller::Pid(vec![Pid { kp: 5.0, ki: 2.0, kd: 0.5, tf: 0.0, ..Pid::default() }]));
    assert_eq!((project.plant.a, project.plant.c), (rows(&[[0.0, 1.0], [0.0, -3.0]]), Some(rows(&[[2.0, 0.0]]))));

    let lead = "D = tf([1 1], [1 10]);\nL = 4*D*G;\nT = feedback(L, 1);\nT0 = feedback(G, 1);";
    let expected = Controller::TransferFunction {
        time: Time::Continuous,
        acts_on: ActsOn::Error,
        numerator: vec![4.0, 4.0],
        denominator: vec![1.0, 10.0],
    };
    assert_eq!(propose(&format!("{plant}D = 4*(s + 1)/(s + 10);\nT = D*G/(1 + G*D);")).project.controller, expected);
    assert_eq!(propose(&format!("{plant}{lead}")).project.controller, expected);
}

#[test]
fn a_descriptor_a_delay_and_a_unit_of_time_are_carried_over() {
    let project = spring("sys = dss(A, B, C, 0, diag([1 2]));").project;
    assert_eq!((project.plant.a, project.plant.b), (rows(&[[0.0, 1.0], [-2.0, -0.5]]), rows(&[[0.0], [1.0]])));
    assert_eq!(spring("Ts = 0.1;\nsys = ss(A, B, C, 0);\nsys.InputDelay = 0.3;").project.plant.delay, 3);
    assert_eq!(propose("s = tf('s');\nG = exp(-0.4*s)/(s + 1);\nGd = c2d(G, 0.2);").project.plant.delay, 2);

    let project = spring("sys = c2d(ss(A, B, C, 0, 'TimeUnit', 'minutes'), 0.5);").project;
    assert_eq!((project.plant.sample_time, project.plant.b), (30.0, rows(&[[0.0], [2.0 / 60.0]])));
}

#[test]
fn what_cannot_be_carried_over_is_named() {
    for (rest, words) in [
        ("sys = ss(A, B, C, 1);", "feedthrough"),
        ("Ts = 0.1; sys = ss(A, B, C, 0, 'InputDelay', 0.25);", "fractional"),
        ("sys = ss(A, B, C, 0, 'Offsets', 1);", "`Offsets`"),
        ("K = lqr(A, B, eye(2), 1, [1; 0]);", "`[1; 0]`"),
        ("sysd = c2d(ss(A, B, C, 0), 0.1, 'tustin');", "another method"),
        ("for r = 1:3, K = lqr(A, B, eye(2), r); end", "`lqr(A, B, eye(2), r)` (line 4) could not be imported"),
        ("if fine\nK = lqr(A, B, eye(2), 1);\nend", "assumed to run once"),
        ("G = lqr(A, B, eye(2), 1);\nG = mine()*G;", "changes a gain after its design"),
        ("sys = ss(A, B, C, 0);\nsys = 2*sys;", "`sys` (line 5) could not be imported"),
        ("K = lqr(A, B, mine(), 1);", "`mine(…)`"),
        ("K = mine();\nAcl = A - B*K;", "its gain `K` is not known"),
        ("K = place(A, eye(2), [-2 -3]);\nL = place(A', C', 5*eig(A - K))';", "earlier design"),
        ("old = ss(A, B, C, 0);\nA = mine();", "A ends up unknown"),
        ("sys = ss(A, B, C, 0);\nsys.A(1, 1) = 5;", "changes a model"),
    ] {
        says(&spring(rest), NoteKind::Warning, words);
    }
    let refusal = |rest: &str| try_propose(&format!("{SPRING}{rest}")).unwrap_err();
    assert!(refusal("sys = dss(A, B, C, 0, [1 0; 0 0]);").contains("not invertible"));
    assert!(refusal("Ts = 0.01; sys = ss(A, B, C, 0, 'InputDelay', 3);").contains("limit of 200"));
}

#[test]
fn names_that_only_look_like_roles_are_not_taken() {
    let unit = Controller::Lqr { q: Rows::identity(2), r: Rows::identity(1) };
    assert_eq!(propose("R = 6;\nA = [0 1; -1 -R];\nB = [0; 1];").project.controller, unit);
    for name in ["ts", "Ts"] {
        let project = spring(&format!("{name} = 2;\nK = place(A, B, [-4 -5]/{name});")).project;
        assert_eq!(project.plant.sample_time, 0.01);
    }
    assert_eq!(spring("Ts = 4;\nsigma = 4/Ts;\nK = lqr(A, B, eye(2), sigma);").project.plant.sample_time, 0.01);
    let project = propose("a = 1; b = 2;\nA_car = [0 a; -b 0];\nB_car = [0; 3];").project;
    assert_eq!(to_rows(&project.plant.b), [[0.0], [3.0]]);
    assert_eq!(to_rows(&spring("old = ss(A, B, C, 0);\nA = [0 1; 7 0];").project.plant.a)[1], [7.0, 0.0]);
}

#[test]
fn the_sample_time_and_the_run_suit_the_plant() {
    let fast = propose("A = [0 1; 1e6 0];\nB = [0; 1];\nK = place(A, B, [-2000 -3000]);").project;
    // A tenth of a radian at 3000 rad/s is 33 µs, and e^(−2000·T·k) reaches 10⁻³ after 173 steps.
    assert_eq!((fast.plant.sample_time, fast.simulation.steps), (2e-5, 180));
    let slow = propose("A = [-1e-3 0; 1e-3 -2e-3];\nB = [1e-3; 0];\nK = place(A, B, [-4e-3 -5e-3]);").project;
    assert_eq!(slow.plant.sample_time, 20.0);
    assert_eq!(
        spring("K = lqr(A, B, eye(2), 1);\ninitial(ss(A - B*K, B, C, 0), [0.2; 0])").project.simulation.x0,
        [0.2, 0.0]
    );
}

#[test]
fn a_plant_is_found_in_a_function_and_in_a_notebook() {
    let function = "[F, G] = rig(4);\nK = dlqr(F, G, diag([9 3]), 0.5);\nfunction [A, B] = rig(m)\nA = [1 1; 0 1];\nB = [0; 1/m];\nend";
    let project = propose(function).project;
    assert_eq!((project.plant.time, project.plant.b), (Time::Discrete, rows(&[[0.0], [0.25]])));
    let main = "import numpy as np\ndef main(m=2):\n    A = np.eye(2)\n    B = np.array([[0], [1/m]])\nif __name__ == '__main__':\n    main()";
    assert_eq!(propose(main).project.plant.b, rows(&[[0.0], [0.5]]));
    let uncalled =
        "import numpy as np\nimport control\ndef design(x):\n    return control.place(np.eye(1), [[4]], [-3]) @ x";
    says(&propose(uncalled), NoteKind::Warning, "`design`, which the script never calls");
    let notebook = r#"{"nbformat": 4, "cells": [{"cell_type": "markdown", "source": "x = 1"},
        {"cell_type": "code", "source": ["%matplotlib inline\n", "x = [[1 -0.5]]"]}, {"cell_type": "code", "source": "%%bash\nx=3"}]}"#;
    reads(notebook, "x=[0.5]");
}

#[test]
fn single_matrices_go_by_their_names_into_the_open_project() {
    let into_example = |text: &str, time| {
        let found = read_text(text).unwrap();
        let choices = Choices { time, ..Choices::guess(&found, 3) };
        Proposal::new(&found, &choices, &Project::paper_example()).map(|proposal| proposal.project)
    };
    let script = "b = 3; r = 2; Ts = 0.5;\nA = [0 1; -1 -b];\nB = [0 1];\nx0 = [4 5];";
    let project = into_example(script, Some(Time::Continuous)).unwrap();
    assert_eq!(to_rows(&project.plant.b), [[0.0], [1.0]]);
    assert_eq!((project.plant.sample_time, &project.simulation.x0[..]), (0.5, &[4.0, 5.0][..]));
    assert_eq!(project.runs.iter().map(|run| run.gamma1).collect::<Vec<_>>(), [Gamma1Rule::Window(0.5)]);

    assert!(into_example("A = [1 2; 3 4]; B = [1; 2; 3];", Some(Time::Discrete)).unwrap_err().contains("B is 3×1"));
    assert!(into_example("A = [1 2; 3 4]; B = [1; 2];", None).unwrap_err().contains("continuous or discrete"));
    assert_eq!(to_rows(&into_example("[7; 8; 9]", None).unwrap().plant.b), [[7.0], [8.0], [9.0]]);

    // A discrete A is never paired with a continuous B.
    let found = read_text("Ad = [1 0.1; 0 1];\nB = [0; 1];").unwrap();
    assert_eq!(Choices::guess(&found, 3).missing(&found), Some(Role::B));
}

#[test]
fn limits_are_taken_only_where_both_ends_are_plain() {
    let limits = |rest: &str| {
        let limits = spring(rest).project.plant.limits;
        limits.first().map(|limit| (limit.min.unwrap(), limit.max.unwrap()))
    };
    assert_eq!(limits("u_min = 0; u_max = 100;"), Some((0.0, 100.0)));
    assert_eq!(limits("uLim = 12;"), Some((-12.0, 12.0)));
    assert_eq!(limits("u_limits = [-1 3];"), Some((-1.0, 3.0)));
    for (rest, cause) in [("umax = 5;", "only one end"), ("umin = 4; umax = 20;", "enclose zero")] {
        assert_eq!(limits(rest), None);
        assert!(spring(rest).notes.iter().any(|note| note.text.contains(cause)), "{rest}");
    }
}

#[test]
fn a_plant_with_a_long_dead_time_gets_a_sample_time_and_a_controller_that_suit_it() {
    let project = propose("s = tf('s');\nP = 0.7*exp(-15*s)/(140*s + 1);").project;
    assert_eq!((project.plant.sample_time, project.plant.delay), (0.75, 20));
    assert!(project.evaluate().unwrap().design.feedback.radius() < 1.0);
}
