use super::*;

#[test]
fn scale_factors_and_column_groups_are_applied() {
    let wide = "W =

   1.0e+03 *

  Columns 1 through 2

   -0.0043    0.4016
    0.0010         0

  Column 3

    1.0490
    0.0002
";
    warns(&reads(wide, "W=[-4.3 401.6 1049;1 0 0.2]"), "digits were lost");
    reads("W =\n\n Columns 1 and 2:\n\n   1   2\n\n Column 3:\n\n   3\n", "W=[1 2 3]");
    for scale in ["10^-3 ×", "10⁻³ ×", "10-3 ×"] {
        reads(&format!("B = 2×1\n{scale}\n    0.5000\n    2.0000"), "B=[0.0005;0.002]");
    }
}

#[test]
fn only_short_displays_warn_of_lost_digits() {
    assert!(reads("A =\n  0.999900000000000  0.010000000000000", "A=[0.9999 0.01]").warnings.is_empty());
    assert!(reads("A = [1 0.0001]", "A=[1 0.0001]").warnings.is_empty());
    warns(&reads("A = [1.0000 0.9999]", "A=[1 0.9999]"), "digits were lost");
}

#[test]
fn an_echo_does_not_replace_the_exact_value() {
    assert!(reads(">> x = [1/3 2]\n\nx =\n\n    0.3333    2.0000\n", "x=[0.3333333333333333 2]").warnings.is_empty());
    warns(&reads("x =\n  1  2\n\nx =\n  3  4", "x=[3 4]"), "more than one value");
}

#[test]
fn an_answer_is_named_after_what_was_asked() {
    reads(">> plant.A\n\nans =\n\n  1  2\n\n>> 2*plant.A\n\nans =\n\n  2  4", "plant.A=[1 2] _=[2 4]");
    reads(">>> A\narray([[1, 2],\n       [3, 4]])\n>>> print(B)\n[[ 0.]\n [-1.]]", "A=[1 2;3 4] B=[0;-1]");
    reads(
        "julia> Q\n2×2 Diagonal{Int64, Vector{Int64}}:\n 1  ⋅\n ⋅  2\n\njulia> b\n2-element Vector{Int64}:\n 3\n 4",
        "Q=[1 0;0 2] b=[3;4]",
    );
    reads("A:\n[[1 -2\n  3]\n [4 5\n  6]]", "A=[1 -2 3;4 5 6]");
}

#[test]
fn a_labelled_model_gives_its_time_and_names() {
    let model = "sys =

  A =
             cart pos
   cart pos         0
   speed           -2

             speed
   cart pos      1
   speed        -3

  B =
             force
   cart pos      0
   speed         4

";
    let found = reads(&format!("{model}Continuous-time state-space model."), "A=[0 1;-2 -3] B=[0;4]");
    assert_eq!(found.time, Some(Time::Continuous));
    assert_eq!((found.state_names, found.input_names), (vec!["cart pos".into(), "speed".into()], vec!["force".into()]));

    let octave =
        "sys.a =\n       x1\n   x1   2\n\nsys.b =\n       u1\n   x1   3\n\nSampling time: 10 ms\nDiscrete-time model.";
    let found = reads(octave, "A=[2] B=[3] Ts=[0.01]");
    assert_eq!((found.time, found.state_names.len()), (Some(Time::Discrete), 0));
}

#[test]
fn python_control_models_give_ts() {
    let printed =
        "<StateSpace>: sys[0]\nInputs (1): ['volts']\nStates (1): ['x[0]']\ndt = 0.5\n\nA = [[2.]]\n\nB = [[3.]]";
    let found = reads(printed, "Ts=[0.5] A=[2] B=[3]");
    assert_eq!((found.time, found.input_names), (Some(Time::Discrete), vec!["volts".into()]));
    let repr =
        "StateSpace(\narray([[2.]]),\narray([[3.]]),\narray([[1.]]),\narray([[0.]]),\nstates=1, outputs=1, inputs=1)";
    assert_eq!(reads(repr, "A=[2] B=[3] C=[1] D=[0]").time, Some(Time::Continuous));
}

#[test]
fn a_vector_that_numpy_wrapped_is_read_with_a_warning() {
    let line = "1.00000000e+00 -2.00000000e+00  3.00000000e+00  4.00000000e+00";
    warns(&reads(&format!("[ {line}\n  5.00000000e+00]"), "_=[1 -2 3 4 5]"), "one long row");
    warns(&reads(&format!("[ {line}\n  {line}]"), "_=[1 -2 3 4;1 -2 3 4]"), "read as a row");
    refuses("[1 2\n 3]", "the rows differ");
}

#[test]
fn a_terminal_log_is_read_around_its_colours_and_sparse_displays() {
    let log = "\x1b[1;32moctave:1> \x1b[0mS, x\nS =\n\n\
               Compressed Column Sparse (rows = 2, cols = 2, nnz = 1 [25%])\n\n  (1, 1) -> 1\n\nx = 2";
    warns(&reads(log, "x=[2]"), "shown as sparse");
}

#[test]
fn incomplete_displays_are_refused() {
    refuses("A =\n  1  2\n  3", "the rows differ in length: line 3");
    refuses("A =\n  1  2\n  l  4", "line 3: `l` is not a number");
    refuses("A = 3×2\n  1  2\n  3  4", "the heading says 3×2");
    refuses("A =\n Columns 3 through 4\n  1  2", "column 1 should come next");
    refuses("A =\n Column 1\n 1\n 2\n Column 2\n 3", "1 rows");
    refuses("9×9 Matrix{Float64}:\n 1.0  …  2.0\n ⋮    ⋱", "entries are left out");
    refuses("A =\n  1 + 2i  3 + 0i", "complex");
    // Copied from a PDF, where the name stands beside the middle row.
    refuses("  1\nB = 2\n  3", "line 3: these numbers belong to no matrix");
}
