use super::*;

#[test]
fn latex_takes_names_factors_and_transposes_from_the_equation() {
    reads(r"$\mathbf{A}_{d} = 10^{-1}\begin{pmatrix} 5 & 10 \end{pmatrix}^\top$", "A_d=[0.5;1]");
    reads(r"B = \left[\begin{array}{r} 9.9\times10^{-3} \\[2pt] -\frac{1}{2} \\ \end{array}\right]", "B=[0.0099;-0.5]");
    reads(
        "A = \\begin{bmatrix} 0{,}5 \\end{bmatrix} % old\nB = -\\begin{bmatrix} 2 \\end{bmatrix} \\cdot 10^2",
        "A=[0.5] B=[-200]",
    );
}

#[test]
fn a_state_equation_names_its_matrices() {
    let found = reads(
        r"\dot{x} = \begin{bmatrix} 0 & 1 \\ 2 & 3 \end{bmatrix} x - \begin{bmatrix} 4 \\ 1 \end{bmatrix} u",
        "A=[0 1;2 3] B=[-4;-1]",
    );
    assert_eq!(found.time, Some(Time::Continuous));
    let spelt_out = r"\begin{bmatrix} x_1(k+1) \end{bmatrix} = \begin{bmatrix} 2 \end{bmatrix}
        \begin{bmatrix} x_1(k) \end{bmatrix} + \begin{bmatrix} 3 \end{bmatrix} u(k)";
    assert_eq!(reads(spelt_out, "A=[2] B=[3]").time, Some(Time::Discrete));
}

#[test]
fn latex_that_is_not_a_plain_matrix_is_refused() {
    refuses(r"A = \begin{bmatrix} 1{,}000 \end{bmatrix}", "comma");
    refuses(r"A = I + \begin{bmatrix} 1 \end{bmatrix}", "longer expression");
    refuses(r"A = \begin{bmatrix} 2 \end{bmatrix}^{-1}", "longer expression");
    refuses(r"A = \begin{bmatrix} 2 \end{bmatrix} \begin{bmatrix} 3 \end{bmatrix}", "longer expression");
    refuses(r"A = \begin{bmatrix} 1 & k \end{bmatrix}", "row 1, column 2: `k`");
    refuses(r"\begin{bmatrix} 1 & \cdots & 2 \end{bmatrix}", "left out");
    refuses("\n\\begin{bmatrix} 1 & 2 \\\\ 3 \\end{bmatrix}", "line 2: the rows differ");
}

#[test]
fn json_objects_nest_and_lists_are_rows() {
    let found = reads(
        r#"{"name": "x", "plant": {"A": [[1, 2], [3, 4]], "x0": [1, 2]}, "Ts": 1e-2}"#,
        "plant.A=[1 2;3 4] plant.x0=[1 2] Ts=[0.01]",
    );
    warns(&found, "name was skipped");
    reads(r#"{"matrices": {"A": [[1]]}, "warnings": []}"#, "A=[1]");
    refuses(r#"{"A": [[1, 2], [3]]}"#, "A was skipped: the rows differ");
    refuses(r#"{"A": [[1, null]]}"#, "row 1, column 2");
    refuses("[[[1]]]", "more than two dimensions");
}

#[test]
fn octave_text_keeps_layouts_and_structs_apart() {
    let file = "# name: c\n# type: cell\n# rows: 1\n# columns: 1\n# name: <cell-element>\n# type: scalar\n9\n\n\
                # name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n\
                # name: N\n# type: int32 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3\n 4\n\n\
                # name: M\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n\n\
                # name: Q\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n5\n6\n\n\
                # name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 7\n";
    warns(&reads(file, "s.N=[1 3;2 4] M=[1 2;3 4] Q=[5 0;0 6] S=[0 0;7 0]"), "c was skipped");
    refuses("# name: M\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n", "line 1: in M, 4 numbers are declared but 2");
}
