use super::encoder::{encode, overflows, wrap};
use super::*;
use crate::control::{
    Definiteness, Law, Matrix, Plant, Weight, from_rows, quadratic_root, solve_lqr, solve_lyapunov, to_rows,
};
use crate::lwe::{Parameters, Security};
use crate::testing::{assert_close, assert_matrix_close, paper_plant, seeded};
use std::sync::Arc;

const PAPER: Settings = Settings {
    parameters: Parameters::PAPER,
    gamma0: Gamma0::Fixed(1.1622),
    noise: NoiseBound::WorstCase,
    certificate: Certificate::Lyapunov,
};

fn with_gain(plant: Plant, gain: Matrix) -> Arc<Feedback> {
    let identity = Weight::identity(plant.states());
    Arc::new(Feedback::new(plant, Law::state_feedback(gain), &identity, identity.clone()).unwrap())
}

fn with_lqr(plant: Plant) -> Arc<Feedback> {
    let gain = solve_lqr(&plant, &Weight::identity(plant.states()), &Weight::identity(plant.inputs())).unwrap().gain;
    with_gain(plant, gain)
}

fn paper(settings: Settings) -> Design {
    Design::new(&with_lqr(paper_plant()), settings).unwrap()
}

fn moduli(bits: u32) -> Parameters {
    Parameters { log2_t: bits, log2_q: bits, ..Parameters::PAPER }
}

#[test]
fn difference_1_four_decimals_move_the_gain() {
    let a = [[1.0, 0.01, 0.0], [-0.0001, 0.9999, 0.0099], [-0.0298, -0.02, 0.99]];
    let b = [[0.01], [0.01], [-0.0002]];
    assert_matrix_close(&paper_plant().a, &a, 5.1e-5);
    assert_matrix_close(&paper_plant().b, &b, 5.1e-5);
    let printed = with_lqr(Plant { a: from_rows(&a), b: from_rows(&b) });
    assert_matrix_close(&printed.gain, &[[-1.8297, -1.2208, 0.3575]], 5e-5);
}

#[test]
fn difference_2_the_printed_p_solves_the_transposed_equation() {
    let design = paper(PAPER);
    let (feedback, quantized) = (&design.feedback, design.solved().unwrap().0);
    let transposed =
        |gain| solve_lyapunov(&feedback.plant.closed_loop(gain).transpose(), &Weight::identity(3)).unwrap().p();
    assert_close(transposed(&feedback.gain)[(0, 0)], 29.5329, 0.002);
    assert_close(transposed(&quantized.gain)[(0, 0)], 27.6351, 0.002);
    assert_close(feedback.lyapunov.as_ref().unwrap().p()[(0, 0)], 89.70, 0.005);
    assert_close(quantized.decay().unwrap().lyapunov.p()[(0, 0)], 105.40, 0.005);
}

#[test]
fn difference_3_the_printed_gamma0_bound_is_unsafe_at_five_states() {
    let (b, gain) = (Matrix::repeat(5, 1, 0.5), Matrix::repeat(1, 5, 0.45));
    let a = Matrix::from_fn(5, 5, |i, j| if i == j { 0.02 * i as f64 } else { 0.0 }) - &b * &gain;
    let design =
        Design::new(&with_gain(Plant { a, b }, gain), Settings { gamma0: Gamma0::Fixed(1.1), ..PAPER }).unwrap();
    assert_close(design.published().unwrap().gamma0_lower.unwrap(), 1.052, 5e-4);
    assert_close(design.feedback.gamma0_lower().unwrap(), 1.315, 5e-4);
    assert_close(design.solved().unwrap().0.radius.unwrap(), 1.086, 5e-4);
    assert_eq!(design.reliability(), Reliability::NotReliable);
}

#[test]
fn difference_4_the_example_is_reliable_below_both_gamma0_bounds() {
    let design = paper(PAPER);
    assert_close(design.published().unwrap().gamma0_lower.unwrap(), 2.108, 5e-4);
    assert_close(design.feedback.gamma0_lower().unwrap(), 1.581, 5e-4);
    assert_eq!(to_rows(&design.solved().unwrap().0.encoded_gain), [[-2.0, -1.0, 0.0]]);
    assert_eq!(design.headline(), "Reliable · 20.7 bits of margin");
}

#[test]
fn difference_5_the_formulas_give_another_error_bound_and_first_gamma1() {
    let design = paper(PAPER);
    assert_eq!(design.bounds.unwrap().error_bound, 46224.0);
    assert_close(Gamma1Rule::Published(0.01).law(&design).unwrap().gamma1(3f64.sqrt(), 1.0), 3.614e4, 5.0);
}

#[test]
fn difference_6_v_can_rise_just_above_the_printed_h1() {
    let design = paper(PAPER);
    let ((quantized, bounds), plant) = (design.solved().unwrap(), &design.feedback.plant);
    let printed = design.published().unwrap().h1.unwrap();
    assert_close(printed, 62590.0, 1.0);
    assert_close(bounds.h1.unwrap(), 107580.0, 1.0);
    let (p, closed) = (&quantized.decay().unwrap().lyapunov.shape, plant.closed_loop(&quantized.gain));
    let state = (closed.transpose() * p * &plant.b).normalize();
    let rise = |h1: f64| {
        let next = &closed * &state + &plant.b * (bounds.error_bound / (1.1622 * 1.01 * h1));
        quadratic_root(p, next.as_slice()).powi(2) - quadratic_root(p, state.as_slice()).powi(2)
    };
    assert_close(rise(printed), 0.70, 0.005);
    assert!(rise(bounds.h1.unwrap()) < 0.0);
}

#[test]
fn difference_7_the_printed_ceiling_lets_the_product_overflow() {
    let feedback =
        with_gain(Plant { a: Matrix::zeros(3, 3), b: Matrix::repeat(3, 1, 0.01) }, Matrix::repeat(1, 3, 2.0));
    let settings =
        Settings { parameters: Parameters { log2_t: 5, ..Parameters::PAPER }, gamma0: Gamma0::Fixed(1.0), ..PAPER };
    let design = Design::new(&feedback, settings).unwrap();
    assert!(design.published().unwrap().h2.unwrap() > 2.55 && design.bounds.unwrap().h2 < 2.5);
    assert!(overflows(design.scheme.t(), 3.0 * 2.0 * encode(2.55, 1.0)));
}

#[test]
fn difference_8_the_printed_gadget_order_does_not_undo_the_digits() {
    let scheme = Parameters { n: 1, ..moduli(2) }.setup().unwrap();
    let digits: Vec<i64> = scheme.gadget().decompose(&[2, 0]).collect();
    let times = |gadget: [[i64; 4]; 2]| gadget.map(|row| row.iter().zip(&digits).map(|(g, d)| g * d).sum::<i64>());
    assert_eq!(times([[1, 2, 0, 0], [0, 0, 1, 2]]), [2, 0]);
    assert_eq!(times([[1, 0, 2, 0], [0, 1, 0, 2]]), [0, 1]);
}

#[test]
fn the_encoder_rounds_away_from_zero_and_wraps() {
    let t = moduli(5).setup().unwrap().t();
    assert_eq!([encode(1.0, 2.5), encode(1.0, -2.5)], [3.0, -3.0]);
    assert_eq!([15.0, 16.0, 18.0, -16.0, 1e300, f64::INFINITY].map(|value| wrap(t, value)), [15, 16, -14, 16, 0, 0]);
    assert!(!overflows(t, -15.0) && overflows(t, -16.0));
}

#[test]
fn automatic_gamma0_and_the_statistical_bound_have_their_reference_values() {
    let automatic = paper(Settings { gamma0: Gamma0::Auto, ..PAPER });
    assert_eq!(to_rows(&automatic.solved().unwrap().0.encoded_gain), [[-58.0, -39.0, 11.0]]);
    assert_eq!(paper(Settings { noise: NoiseBound::STATISTICAL, ..PAPER }).bounds.unwrap().error_bound, 4052.0);
}

#[test]
fn a_loop_too_ill_conditioned_to_certify_is_unknown() {
    let plant = Plant { a: from_rows(&[[1.0 - 1e-14, 0.0], [0.0, 0.5]]), b: from_rows(&[[0.0], [1.0]]) };
    let design = Design::new(&with_gain(plant, Matrix::zeros(1, 2)), PAPER).unwrap();
    assert!(design.margin_bits().unwrap() > 10.0);
    assert_eq!(design.reliability(), Reliability::Unknown);
    assert!(design.conditions().iter().any(|condition| condition.status == Status::Unknown));
}

#[test]
fn every_fix_gives_a_reliable_design() {
    let broken = [
        Settings { parameters: moduli(18), ..PAPER },
        Settings { parameters: moduli(6), ..PAPER },
        Settings { parameters: Parameters { log2_base: 30, ..Parameters::PAPER }, ..PAPER },
        Settings { parameters: Parameters { log2_t: 3, ..Parameters::PAPER }, ..PAPER },
        Settings { gamma0: Gamma0::Fixed(0.1), ..PAPER },
        Settings { gamma0: Gamma0::Fixed(1e13), ..PAPER },
        Settings { gamma0: Gamma0::Fixed(0.1), parameters: moduli(12), ..PAPER },
    ];
    for settings in broken {
        let design = paper(settings);
        assert!(design.reliability() == Reliability::NotReliable && !design.fixes().is_empty(), "{settings:?}");
        design
            .fixes()
            .iter()
            .for_each(|fix| assert_eq!(paper(fix.settings).reliability(), Reliability::Reliable, "{fix:?}"));
    }
    assert_eq!(paper(PAPER).fixes(), []);
}

#[test]
fn the_bit_bar_sums_to_the_plaintext_bits() {
    for bits in [17, 18, 40, 64] {
        let budget = paper(Settings { parameters: moduli(bits), ..PAPER }).bounds.unwrap().bit_budget().unwrap();
        assert_close(budget.floor + budget.margin + budget.product, f64::from(bits - 1), 1e-9);
        assert_eq!(budget.margin < 0.0, bits < 20);
    }
}

#[test]
fn a_map_cell_equals_the_design_at_that_point() {
    let design = paper(PAPER);
    for axes in
        [[MapAxis::Gamma0, MapAxis::Modulus], [MapAxis::Dimension, MapAxis::Sigma], [MapAxis::Base, MapAxis::Gamma0]]
    {
        for cell in DesignMap::new(&design, axes, &|| false).unwrap().cells.iter().step_by(211) {
            let direct = Design::new(&design.feedback, cell.settings).unwrap();
            assert_eq!(
                (cell.reliability, cell.margin_bits, cell.security),
                (direct.reliability(), direct.margin_bits(), direct.security)
            );
        }
    }
}

#[test]
fn the_tuner_agrees_with_brute_force() {
    let design = paper(Settings { gamma0: Gamma0::Auto, ..PAPER });
    let tuning = tune(&design, Goal { security_bits: 60.0, ..Goal::default() }, &[]);
    let best = tuning.cheapest().unwrap();
    let mut cheapest = u64::MAX;
    for (n, log2_q) in (320..=720).step_by(8).flat_map(|n| (20..=36).map(move |log2_q| (n, log2_q))) {
        let start = Parameters { n, sigma: 3.2, ..moduli(log2_q) };
        if !Security::of(&start.setup().unwrap()).meets(60.0) {
            continue;
        }
        for (log2_t, log2_base) in (1..=log2_q).flat_map(|t| (1..=32).map(move |base| (t, base))) {
            let scheme = Parameters { log2_t, log2_base, ..start }.setup().unwrap();
            let bounds = Bounds::new(design.solved().unwrap().0, &scheme, NoiseBound::STATISTICAL);
            if bounds.reliability == Reliability::Reliable && bounds.margin_bits().unwrap() >= 4.0 {
                cheapest = cheapest.min(scheme.gain_bytes(design.shape()));
            }
        }
    }
    assert_eq!(best.gain_bytes, cheapest);
}

#[test]
fn the_tuner_says_which_constraint_fails() {
    let reason = |design: &Design, goal| tune(design, goal, &[]).best.unwrap_err();
    assert!(reason(&paper(PAPER), Goal { margin_bits: 60.0, ..Goal::default() }).contains("margin is short by"));
    assert!(reason(&paper(PAPER), Goal { security_bits: 5000.0, ..Goal::default() }).contains("less security"));
    assert!(reason(&paper(Settings { gamma0: Gamma0::Fixed(0.1), ..PAPER }), Goal::default()).contains("unstable"));
}

#[test]
fn the_window_rule_sits_where_it_is_told_and_stops_at_the_cap() {
    let design = paper(PAPER);
    let law = Gamma1Rule::Window(0.5).law(&design).unwrap();
    assert_close(law.gamma1(1.0, 1.0) / (107580.197f64 * 183251922554.2).sqrt(), 1.0, 1e-6);
    assert_eq!(law.gamma1(0.0, 0.0), 2f64.powi(800));
    assert_eq!(Gamma1Rule::window_through(&design.bounds.unwrap(), law.level), Some(Gamma1Rule::Window(0.5)));
    assert!(Gamma1Rule::Window(0.5).law(&paper(Settings { parameters: moduli(10), ..PAPER })).is_err());
}

/// x(k+1) = 2x + bu with a deadbeat gain has P̄ = Q̄, so h₁ = 1 + bē/γ₀ and h₀ = 1/b, whatever the weight.
fn deadbeat(input_gain: f64, weight: f64, parameters: Parameters) -> Design {
    let plant = Plant { a: from_rows(&[[2.0]]), b: from_rows(&[[input_gain]]) };
    let weight = Weight::new(&from_rows(&[[weight]]), Definiteness::Definite).unwrap();
    let feedback =
        Feedback::new(plant, Law::state_feedback(from_rows(&[[-2.0 / input_gain]])), &weight, weight.clone()).unwrap();
    Design::new(&Arc::new(feedback), Settings { parameters, gamma0: Gamma0::Fixed(input_gain), ..PAPER }).unwrap()
}

#[test]
fn a_tiny_weight_does_not_open_a_closed_window() {
    // ē = 6·4·(2 + 8·14·2) = 5424.
    let design = deadbeat(1.0, 1e-170, moduli(14));
    assert_close(design.bounds.unwrap().h1.unwrap(), 5425.0, 1e-9);
    assert_eq!(design.reliability(), Reliability::NotReliable);
}

proptest::proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_bounds_are_right_at_every_scale_of_plant_gain_and_weight(plant in -1000..1000, weight in -323.0..308.0) {
        let input_gain = 2f64.powi(plant);
        let design = deadbeat(input_gain, 10f64.powf(weight), moduli(14));
        assert_close(design.bounds.unwrap().h1.unwrap(), 5425.0, 1e-9);
        assert_close(design.feedback.h0.unwrap() * input_gain, 1.0, 1e-12);
    }

    #[test]
    fn no_gain_or_bound_depends_on_the_scale_of_a_weight(lqr in -307.0..308.0, q in -307.0..308.0, q_bar in -307.0..308.0) {
        let weight = |size, decades| {
            Weight::new(&(Matrix::identity(size, size) * 10f64.powf(decades)), Definiteness::Definite).unwrap()
        };
        let gain = solve_lqr(&paper_plant(), &weight(3, lqr), &weight(1, lqr)).unwrap().gain;
        assert_matrix_close(&gain, &[[-1.8249, -1.2118, 0.3565]], 5e-5);
        let feedback = Feedback::new(paper_plant(), Law::state_feedback(gain), &weight(3, q), weight(3, q_bar)).unwrap();
        let design = Design::new(&Arc::new(feedback), PAPER).unwrap();
        assert_close(design.bounds.unwrap().h1.unwrap(), 107580.0, 1.0);
        assert_close(design.published().unwrap().h1.unwrap(), 62590.0, 1.0);
        assert_close(design.feedback.gamma0_lower().unwrap(), 1.581, 5e-4);
        assert_eq!(design.reliability(), Reliability::Reliable);
    }
}
