use super::engine::closed_loop::ClosedLoop;
use super::*;
use crate::control::{Law, Plant, Weight, max_abs, norm, quadratic_root, solve_lqr};
use crate::design::{Certificate, Design, Feedback, Gamma0, Gamma1Rule, NoiseBound, Settings};
use crate::lwe::{KeyMode, Parameters, SchemeKind};
use crate::testing::{paper_plant, random_matrix, rng};
use rand::RngExt;
use rand_chacha::ChaCha20Rng;
use std::sync::Arc;

fn design(plant: Plant, settings: Settings) -> Option<Design> {
    let (q, r) = (Weight::identity(plant.states()), Weight::identity(plant.inputs()));
    let gain = solve_lqr(&plant, &q, &r).ok()?.gain;
    Design::new(&Arc::new(Feedback::new(plant, Law::state_feedback(gain), &q, q.clone()).ok()?), settings).ok()
}

fn paper(parameters: Parameters, rule: Gamma1Rule, mode: KeyMode) -> Setup {
    let settings = Settings {
        parameters,
        gamma0: Gamma0::Fixed(1.1622),
        noise: NoiseBound::WorstCase,
        certificate: Certificate::Lyapunov,
    };
    Setup::new(&design(paper_plant(), settings).unwrap(), rule, Channel::Encrypted(mode), &[1.0; 3]).unwrap()
}

fn certified(mode: KeyMode) -> Setup {
    paper(Parameters::PAPER, Gamma1Rule::Window(0.5), mode)
}

/// The paper's scheme under every key mode, and the ring, short and long, under both of its own.
fn every_kind_of_run() -> Vec<Setup> {
    let mut setups = Vec::from(KeyMode::ALL.map(certified));
    for (n, mode) in [(4, KeyMode::Translate), (64, KeyMode::Static), (128, KeyMode::Translate)] {
        setups.push(paper(
            Parameters { kind: SchemeKind::Ring, n, ..Parameters::PAPER },
            Gamma1Rule::Window(0.5),
            mode,
        ));
    }
    setups
}

fn plan(setups: Vec<Setup>, steps: usize) -> Plan {
    Plan { original: None, quantized: None, runs: setups.into_iter().map(|setup| Ok(Arc::new(setup))).collect(), steps }
}

fn run(setup: Setup, steps: usize) -> Track {
    Simulation::run(&plan(vec![setup], steps), MemoryBudget::default(), |_| {}).unwrap().runs.remove(0).unwrap()
}

#[test]
fn the_papers_three_results_hold() {
    let end = |rule| run(paper(Parameters::PAPER, rule, KeyMode::Update), 2000).tally;
    assert!((1e-9..1e-7).contains(&end(Gamma1Rule::Published(0.01)).final_norm));
    assert!((1e-5..1e-2).contains(&end(Gamma1Rule::Static(28780.0)).final_norm));
    assert!(end(Gamma1Rule::NoiseBlind(0.01)).peak_input > 10.0 * end(Gamma1Rule::Window(0.5)).peak_input);
}

#[test]
fn an_overflow_wraps_and_is_flagged() {
    // x̌ = 2³⁸ for each state fits, and F̌x̌ = −3·2³⁸ wraps to +2³⁸.
    let track = run(paper(Parameters::PAPER, Gamma1Rule::Static(2f64.powi(38)), KeyMode::Translate), 1);
    let sample = track.signals.get(0).unwrap();
    assert!(sample.has(Event::Overflow) && sample.has(Event::Outside));
    assert!((sample.input[0] - 1.0 / 1.1622).abs() < 1e-6);
}

#[test]
fn noise_that_wraps_by_itself_is_flagged() {
    let parameters = Parameters { log2_t: 12, log2_q: 12, sigma: 1e5, ..Parameters::PAPER };
    for parameters in [parameters, Parameters { kind: SchemeKind::Ring, n: 8, ..parameters }] {
        assert!(run(paper(parameters, Gamma1Rule::Static(1.0), KeyMode::Static), 50).tally.overflows >= 48);
    }
}

#[test]
fn a_step_allocates_nothing() {
    for setup in every_kind_of_run() {
        let mut closed_loop = ClosedLoop::at(&Arc::new(setup), None, 0, &[1.0; 3]);
        let counted = allocation_counter::measure(|| (0..50).for_each(|_| closed_loop.step(&mut (), |_| {})));
        assert_eq!(counted.count_total, 0);
    }
}

#[test]
fn a_recomputed_step_is_the_step_that_ran() {
    for setup in every_kind_of_run() {
        let what_if = WhatIf { sensor_noise: 1e-3, process_noise: 1e-3, ..WhatIf::default() };
        let track = run(Setup { what_if, ..setup }, 40);
        let (sample, after) = (track.signals.get(37).unwrap(), track.signals.get(38).unwrap());
        let view = StepView::new(&track.setup, 37, sample.state).unwrap();
        let next_view = StepView::new(&track.setup, 38, after.state).unwrap();
        let input = &view.results[0];
        assert_eq!(
            (input.value, input.error, view.signals[2].next),
            (sample.input[0], sample.result_error[0], next_view.signals[2].value)
        );
        assert_eq!(input.decrypted - input.exact, input.noise.from_signals + input.noise.from_gain);
        assert_eq!(input.proof.is_some(), view.mode != KeyMode::Static);
        if let Some(proof) = input.proof {
            assert!(
                (proof.under_new_key - input.exact).abs() <= 46224 && (proof.under_old_key - input.exact).abs() > 46224
            );
        }
    }
}

#[test]
fn runs_share_their_gain_and_a_plan_past_the_budget_is_refused() {
    let large = |mode| paper(Parameters { n: 16384, ..Parameters::PAPER }, Gamma1Rule::Window(0.5), mode);
    let gain = 3 * 16385u64.pow(2) * 40 * 8;
    let shared = plan(vec![large(KeyMode::Translate), large(KeyMode::Static)], 10);
    assert!((gain..gain + gain / 100).contains(&shared.memory()));
    assert!(Simulation::new(&shared, MemoryBudget::default()).is_err_and(|error| error.to_string().contains("258 GB")));
}

#[test]
fn a_disturbed_step_is_marked_and_is_no_breach() {
    let what_if =
        WhatIf { kick: Some(Kick { step: 5, state: 2, size: 9.0 }), saturation: Some(2.0), ..WhatIf::default() };
    let track = run(Setup { what_if, ..certified(KeyMode::Translate) }, 30);
    assert!(track.signals.get(5).unwrap().state[1] > 9.0 && track.signals.get(4).unwrap().has(Event::Rise));
    assert_eq!((track.tally.peak_input, track.tally.breaches, track.certified_rate), (2.0, 0, None));
}

#[test]
fn experiments_show_what_each_key_mode_stops() {
    let outcome = |mode, tamper| {
        Experiment { step: 20, tamper, replay_check: true, server_check: false }
            .run(&run(certified(mode), 30), &|| false)
            .unwrap()
            .unwrap()
    };
    let replay = Tamper::Replay { age: 5 };
    assert_eq!(
        [KeyMode::Static, KeyMode::Update, KeyMode::Translate].map(|mode| outcome(mode, replay).rejected),
        [0, 1, 1]
    );
    let nudged = outcome(KeyMode::Update, Tamper::Add { amount: 1000 });
    assert_eq!((nudged.received - nudged.honest, nudged.rejected), (1000, 0));
    assert!(outcome(KeyMode::Translate, Tamper::MissShift).rejected > 280);
    let tamper = Tamper::AboveWindow { bits: 3 };
    let guarded = outcome(KeyMode::Update, tamper);
    assert!(guarded.rejected > 0 && guarded.overflows == 0);
    let unguarded = Experiment { step: 20, tamper, replay_check: false, server_check: false };
    assert!(unguarded.run(&run(certified(KeyMode::Update), 30), &|| false).unwrap().unwrap().overflows > 0);
}

#[test]
fn the_check_on_the_server_refuses_what_the_size_check_lets_pass() {
    for mode in KeyMode::ALL {
        let track = run(certified(mode), 30);
        let outcome = |tamper| {
            Experiment { step: 20, tamper, replay_check: false, server_check: true }
                .run(&track, &|| false)
                .unwrap()
                .unwrap()
        };
        let tampers = [Tamper::Add { amount: 0 }, Tamper::Add { amount: 1 }, Tamper::Replay { age: 5 }];
        assert_eq!(tampers.map(|tamper| outcome(tamper).rejected), [0, 1, 1]);
        let untouched = outcome(Tamper::Add { amount: 0 });
        crate::testing::assert_close(untouched.disturbed[299] / untouched.undisturbed[299], 1.0, 0.05);
        assert_eq!(outcome(Tamper::MissShift).rejected, if mode == KeyMode::Static { 0 } else { 299 });
    }
}

#[test]
fn the_stress_test_finds_no_breach() {
    let report =
        stress_test(&certified(KeyMode::Update), (6, 200), MemoryBudget::default(), &|| false, |_| {}).unwrap();
    assert_eq!((report.trials, report.covered_steps, report.breaches, report.envelope[0]), (6, 1200, 0, (1.0, 1.0)));
}

/// A random plant, badly scaled one time in three, with t as small as leaves the window open.
fn random_design(random: &mut ChaCha20Rng) -> Option<Design> {
    let (states, inputs) = (random.random_range(1..=5), random.random_range(1..=3));
    let spread = [0.0, 1.0, 5.0][random.random_range(0..3)];
    let units: Vec<f64> = (0..states).map(|_| 10f64.powf(spread * random.random_range(-1.0..1.0))).collect();
    let a = random_matrix(random, states, states).map_with_location(|i, j, a| a * units[i] / units[j]);
    let b = random_matrix(random, states, inputs).map_with_location(|i, _, b| b * units[i]);
    let gamma0 = if random.random() { Gamma0::Auto } else { Gamma0::Fixed(random.random_range(1.0..300.0)) };
    let noise = if random.random() { NoiseBound::WorstCase } else { NoiseBound::STATISTICAL };
    let (n, log2_base, gap) =
        (random.random_range(1..6), random.random_range(1..9), [0, 3, 20][random.random_range(0..3)]);
    let (sigma, kappa) = (random.random_range(0.5..9.0), random.random_range(1.0..7.0));
    let kind = SchemeKind::ALL[random.random_range(0..2)];
    let n = kind.dimension_for(n, states);
    let settings = |log2_t| Settings {
        parameters: Parameters { kind, n, log2_t, log2_q: log2_t + gap, sigma, log2_base, kappa },
        gamma0,
        noise,
        certificate: Certificate::Lyapunov,
    };
    let feedback = design(Plant { a, b }, settings(2))?.feedback;
    (2..=64 - gap).filter_map(|bits| Design::new(&feedback, settings(bits)).ok()).find(|d| d.is_reliable())
}

/// Holds one design's certificate against real ciphertexts, and against errors chosen to do most harm.
fn attack_certificate(design: &Design, random: &mut ChaCha20Rng) {
    let ((quantized, bounds), plant) = (design.solved().unwrap(), &design.feedback.plant);
    let start = random_matrix(random, plant.states(), 1);
    for place in [1e-300, 0.5, 1.0 - f64::EPSILON / 2.0] {
        let channel = Channel::Encrypted(
            Some(KeyMode::ALL[random.random_range(0..3)])
                .filter(|keys| design.scheme.kind.check_keys(*keys).is_ok())
                .unwrap_or_default(),
        );
        let setup = Setup::new(design, Gamma1Rule::Window(place), channel, start.as_slice()).unwrap();
        let tally = run(Setup { seed: random.random(), ..setup }, 40).tally;
        assert_eq!((tally.breaches, tally.outside, tally.overflows), (0, 0, 0), "{design:?}");
        // Past 2⁵³ the error is only known as a float.
        assert!(tally.largest_error <= bounds.error_bound * (1.0 + 1e-12), "{design:?}");
    }
    let (p, closed) = (&quantized.decay().unwrap().lyapunov.shape, plant.closed_loop(&quantized.gain));
    let pull = closed.transpose() * p * &plant.b;
    for state in pull.column_iter().map(|column| column.into_owned()).chain([start.column(0).into_owned()]) {
        let gamma1 = bounds.h1.unwrap().max(1e-9) * (1.0 + 1e-6) / norm(state.as_slice());
        if !gamma1.is_finite() {
            continue;
        }
        let slope = pull.transpose() * &state;
        let state_error = (quantized.gain.transpose() * &slope).map(|s| 0.5 * s.signum() / gamma1);
        let input_error = slope.map(|s| bounds.error_bound * s.signum() / quantized.gamma0 / gamma1);
        let next = &closed * &state + &plant.b * (&quantized.gain * state_error + input_error);
        assert!(quadratic_root(p, next.as_slice()) <= quadratic_root(p, state.as_slice()), "{design:?}");
    }
    let largest_state = (bounds.h2 * (1.0 - 1e-12)).round();
    let sums = quantized.encoded_gain.abs().column_sum() * largest_state;
    assert!((max_abs(sums.as_slice()) + bounds.error_bound).max(largest_state) < design.scheme.t().size() / 2.0);
}

fn attack_certificates(wanted: usize) {
    let mut random = rng(11);
    for _ in 0..wanted {
        let design = std::iter::repeat_with(|| random_design(&mut random)).flatten().next().unwrap();
        attack_certificate(&design, &mut random);
    }
}

#[test]
fn a_reliable_design_keeps_its_promise() {
    attack_certificates(300);
}

#[test]
#[ignore = "takes about a minute"]
fn a_reliable_design_keeps_its_promise_on_twenty_thousand_plants() {
    attack_certificates(20_000);
}

fn attack(track: &Track, method: Method, n: usize) -> Result<Attempt, String> {
    let patience = std::time::Duration::MAX;
    KeyAttack { method, n, step: 9, patience }.run(track, &|| false).map(Option::unwrap)
}

#[test]
fn both_attacks_read_the_papers_gain_and_state_in_every_key_mode() {
    for mode in [KeyMode::Static, KeyMode::Update, KeyMode::Translate] {
        let track = run(certified(mode), 100);
        let sample = track.signals.get(9).unwrap();
        for (method, n) in [(Method::Reduction, 7), (Method::Leak, 7), (Method::Leak, 16)] {
            let recovered = attack(&track, method, n).unwrap().result.unwrap();
            assert_eq!(recovered.key.read, recovered.key.truth);
            // The paper's F̌.
            assert_eq!(recovered.gain.read, [-2, -1, 0]);
            for (read, state) in recovered.signals.read.iter().zip(sample.state) {
                // The noise is at most κσ = 24, and rounding adds one half.
                assert!((*read as f64 - sample.gamma1 * state).abs() <= 24.5);
            }
        }
    }
}

#[test]
fn an_attack_says_why_it_cannot_start_and_can_be_cancelled() {
    let track = run(certified(KeyMode::Translate), 20);
    assert!(attack(&track, Method::Leak, 7).unwrap_err().contains("31 steps"));
    assert!(attack(&track, Method::Reduction, 2000).unwrap_err().contains("too much"));
    let padded = paper(Parameters { log2_q: 50, ..Parameters::PAPER }, Gamma1Rule::Window(0.5), KeyMode::Static);
    assert!(attack(&run(padded, 40), Method::Leak, 7).unwrap_err().contains("t = q"));
    let attack = KeyAttack { method: Method::Reduction, n: 7, step: 0, patience: std::time::Duration::MAX };
    assert!(attack.run(&track, &|| true).unwrap().is_none());
}
