use super::*;
use crate::testing::{assert_close, assert_matrix_close, paper_plant, random_matrix, rng};

fn plant<const N: usize, const M: usize>(a: [[f64; N]; N], b: [[f64; M]; N]) -> Plant {
    Plant { a: from_rows(&a), b: from_rows(&b) }
}

fn weight<const N: usize>(rows: [[f64; N]; N]) -> Weight {
    Weight::new(&from_rows(&rows), Definiteness::Semidefinite).unwrap()
}

fn lqr(plant: &Plant) -> Result<Matrix, ControlError> {
    solve_lqr(plant, &Weight::identity(plant.states()), &Weight::identity(plant.inputs())).map(|lqr| lqr.gain)
}

fn poles(list: &[(f64, f64)]) -> Vec<Pole> {
    list.iter().map(|&(re, im)| Pole::new(re, im)).collect()
}

#[test]
fn the_papers_plant_gives_the_printed_gain() {
    assert_matrix_close(&lqr(&paper_plant()).unwrap(), &[[-1.8249, -1.2118, 0.3565]], 5e-5);
}

#[test]
fn the_hold_of_a_double_integrator_is_exact() {
    let held = Plant::zero_order_hold(&from_rows(&[[0.0, 1.0], [0.0, 0.0]]), &from_rows(&[[0.0], [1.0]]), 3.0).unwrap();
    assert_matrix_close(&held.a, &[[1.0, 3.0], [0.0, 1.0]], 1e-14);
    assert_matrix_close(&held.b, &[[4.5], [3.0]], 1e-14);
}

#[test]
fn a_hold_that_overflows_is_refused() {
    for growth in [1e3, 1e30, 1e308] {
        assert!(Plant::zero_order_hold(&from_rows(&[[growth]]), &from_rows(&[[1.0]]), 10.0).is_err());
    }
}

#[test]
fn an_unweighted_unstable_mode_is_mirrored_into_the_circle() {
    // With Q = 0 the cheapest stabilising gain moves the pole from 2 to 1/2.
    let gain = solve_lqr(&plant([[2.0]], [[1.0]]), &weight([[0.0]]), &weight([[1.0]])).unwrap().gain;
    assert_matrix_close(&gain, &[[-1.5]], 1e-12);
}

#[test]
fn nilpotent_and_uncontrollable_stable_plants_are_solved() {
    assert_matrix_close(&lqr(&plant([[0.0, 1.0], [0.0, 0.0]], [[0.0], [1.0]])).unwrap(), &[[0.0, 0.0]], 1e-14);
    // The scalar equation p = 1 + p/(1 + p) has the golden ratio as its root, and F = −1/p.
    let gain = lqr(&plant([[1.0, 0.0], [0.0, 0.5]], [[1.0], [0.0]])).unwrap();
    assert_matrix_close(&gain, &[[-2.0 / (1.0 + 5f64.sqrt()), 0.0]], 1e-13);
}

#[test]
fn the_gain_does_not_depend_on_the_units_of_the_states() {
    let (base, units) = (paper_plant(), [1e-7, 1.0, 1e8]);
    let scaled = Plant {
        a: base.a.map_with_location(|i, j, a| a * units[i] / units[j]),
        b: base.b.map_with_location(|i, _, b| b * units[i]),
    };
    let q = Weight::new(&bryson_weight(&units), Definiteness::Semidefinite).unwrap();
    let gain = solve_lqr(&scaled, &q, &Weight::identity(1)).unwrap().gain.map_with_location(|_, j, f| f * units[j]);
    assert_matrix_close(&gain, &to_rows(&lqr(&base).unwrap()), 1e-9);
}

#[test]
fn a_failure_names_the_mode_at_fault() {
    let unreached = lqr(&plant([[2.0, 0.0], [0.0, 0.5]], [[0.0], [1.0]]));
    assert!(unreached.unwrap_err().to_string().contains("no input reaches its unstable mode at z = 2;"));
    for (a, q) in [
        ([[1.0, 0.0], [0.0, 0.5]], [[0.0, 0.0], [0.0, 1.0]]),
        ([[0.75, 0.25], [0.25, 0.75]], [[1.0, -1.0], [-1.0, 1.0]]),
    ] {
        match solve_lqr(&plant(a, [[1.0], [0.3]]), &weight(q), &weight([[1.0]])) {
            Err(ControlError::UndetectedOnCircle(mode)) => assert_close(mode.re, 1.0, 1e-9),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn weights_may_be_off_by_rounding_and_no_more() {
    let check = |rows: [[f64; 2]; 2]| Weight::new(&from_rows(&rows), Definiteness::Semidefinite);
    assert!(check([[2.0, 1.0000000000000004], [1.0, 2.0]]).is_ok());
    assert!(check([[1.0, 0.0], [0.0, -1e-17]]).is_ok());
    assert!(check([[1e9, 0.0], [0.0, -1e-3]]).unwrap_err().contains("positive"));
    assert!(check([[1.0, 2.0], [2.0, 1.0]]).unwrap_err().contains("−1"));
    assert!(check([[1.0, 0.5], [0.0, 1.0]]).unwrap_err().contains("(2, 1)"));
    assert!(Weight::new(&from_rows(&[[0.0]]), Definiteness::Definite).is_err());
}

#[test]
fn lyapunov_matches_the_geometric_series_and_refuses_an_unstable_loop() {
    let solution = solve_lyapunov(&from_rows(&[[0.5, 0.0], [0.0, -0.9]]), &Weight::identity(2)).unwrap();
    assert_matrix_close(&solution.p(), &[[1.0 / 0.75, 0.0], [0.0, 1.0 / 0.19]], 1e-13);
    assert!(solve_lyapunov(&from_rows(&[[1.0]]), &Weight::identity(1)).is_none());
    assert!(solve_lyapunov(&from_rows(&[[1.5]]), &Weight::identity(1)).is_none());
}

#[test]
fn poles_are_placed_for_any_number_of_inputs() {
    let mut random = rng(3);
    let lists = [
        (poles(&[(0.9, 0.1), (0.9, -0.1), (0.8, 0.0), (-0.2, 0.5), (-0.2, -0.5)]), 1e-8),
        (poles(&[(0.5, 0.0), (0.5, 0.0), (0.1, 0.2), (0.1, -0.2), (0.3, 0.0)]), 1e-5),
        (poles(&[(0.0, 0.0); 5]), 2e-2),
    ];
    for inputs in [1, 2, 3, 5, 7] {
        for (asked, tolerance) in &lists {
            let plant = Plant { a: random_matrix(&mut random, 5, 5), b: random_matrix(&mut random, 5, inputs) };
            let reached = eigenvalues(&plant.closed_loop(&place_poles(&plant, asked).unwrap())).unwrap();
            assert!(placement_error(asked, &reached) < *tolerance, "{inputs} inputs reach {reached:?}");
        }
    }
}

#[test]
fn deadbeat_control_of_a_double_integrator_has_its_textbook_gain() {
    let gain = place_poles(&plant([[1.0, 1.0], [0.0, 1.0]], [[0.5], [1.0]]), &poles(&[(0.0, 0.0); 2])).unwrap();
    assert_matrix_close(&gain, &[[-1.0, -1.5]], 1e-12);
}

#[test]
fn placement_says_what_is_wrong() {
    let stuck = plant([[2.0, 0.0], [0.0, 0.5]], [[1.0], [0.0]]);
    assert_eq!(place_poles(&stuck, &poles(&[(0.1, 0.0), (0.2, 0.0)])), Err(ControlError::FixedMode(Pole::from(0.5))));
    assert_matrix_close(&place_poles(&stuck, &poles(&[(0.1, 0.0), (0.5, 0.0)])).unwrap(), &[[-1.9, 0.0]], 1e-12);
    assert!(matches!(place_poles(&stuck, &poles(&[(0.1, 0.3), (0.2, 0.0)])), Err(ControlError::UnpairedPole(_))));
    assert!(matches!(place_poles(&stuck, &poles(&[(0.1, 0.0)])), Err(ControlError::PoleCount { .. })));
}

#[test]
fn the_staircase_is_right_where_the_rank_test_is_not() {
    // Distinct poles and a full B are controllable, though [B AB …] is a Vandermonde matrix of numerical rank 7.
    let a = Matrix::from_fn(20, 20, |i, j| if i == j { 1.0 - 0.001 * i as f64 } else { 0.0 });
    assert_eq!(uncontrollable_modes(&Plant { a, b: Matrix::repeat(20, 1, 1.0) }), Ok(vec![]));
    let twins = uncontrollable_modes(&plant([[0.7, 0.0], [0.0, 0.7]], [[1.0], [2.0]])).unwrap();
    assert!(placement_error(&poles(&[(0.7, 0.0)]), &twins) < 1e-14 && twins.len() == 1);
}

#[test]
fn a_transfer_function_is_realised_in_controllable_form() {
    let denominator = polynomial_from_roots(&poles(&[(-1.0, 2.0), (-1.0, -2.0)]), 2.0).unwrap();
    assert_eq!(denominator, [2.0, 4.0, 10.0]);
    let model = StateSpace::from_coefficients(&[2.0, 0.0, 6.0], &denominator).unwrap();
    assert_eq!(to_rows(&model.a), [[0.0, 1.0], [-5.0, -2.0]]);
    assert_eq!((to_rows(&model.c), model.d[0]), (vec![vec![-2.0, -2.0]], 1.0));
    assert!(StateSpace::from_coefficients(&[1.0, 0.0, 0.0], &[1.0, 1.0]).is_err());
}

#[test]
fn norms_survive_tiny_entries() {
    assert_close(norm(&[3e-250, 4e-250]) / 5e-250, 1.0, 1e-15);
    assert_close(quadratic_root(&from_rows(&[[4.0, 0.0], [0.0, 4.0]]), &[3e-250, 4e-250]) / 1e-249, 1.0, 1e-15);
}

#[test]
fn a_pole_gives_back_its_damping_and_frequency() {
    // s = −3 + 4i has ω = 5 and ζ = 0.6.
    let mode = Mode::of(Pole::new((-0.3f64).exp() * 0.4f64.cos(), (-0.3f64).exp() * 0.4f64.sin()), 0.1).unwrap();
    assert_close(mode.damping, 0.6, 1e-12);
    assert_close(mode.frequency, 5.0, 1e-12);
}
