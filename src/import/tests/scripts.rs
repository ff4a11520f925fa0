use super::*;

#[test]
fn matlab_blanks_separate_elements_only_before_a_sign() {
    reads("x = [1 -2, 1 - 2, 1-2 (4) -5^2 2^-1]", "x=[1 -2 -1 -1 4 -25 0.5]");
    reads("a = 2; x = [a' -a a (1)]", "a=[2] x=[2 -2 2 1]");
    reads("x = 2^3^2; y = 2.^[1 2]; z = 0:0.25:0.5", "x=[64] y=[2 4] z=[0 0.25 0.5]");
}

#[test]
fn matlab_comments_strings_and_continuations_hide_nothing() {
    reads("A = [1, ... one\n 2 % [9\n 3 4;];\n%{\nA = 0;\n%}\ndisp('it''s; 5% [')\nB = A';", "A=[1 2;3 4] B=[1 3;2 4]");
}

#[test]
fn a_mechanical_plant_is_built_from_blocks() {
    reads(
        "M = 2*eye(1); K = 8;\nA = [zeros(1) eye(1); -M\\K -1];\nB = [0; inv(M)];",
        "M=[2] K=[8] A=[0 1;-4 -1] B=[0;0.5]",
    );
    reads("X = [2 0; 0 4] \\ [2 2; 2 2]; Y = [2 2] / [2 0; 0 4]", "X=[1 1;0.5 0.5] Y=[1 0.5]");
    reads(
        "X = [1 1; 0 1]^3; Y = blkdiag(1, [2 3]); Z = diag([1 2], 1)",
        "X=[1 3;0 1] Y=[1 0 0;0 2 3] Z=[0 1 0;0 0 2;0 0 0]",
    );
    reads("p.m = 2; q = struct('k', 4); r = q.k/p.m", "p.m=[2] q.k=[4] r=[2]");
}

#[test]
fn indexed_assignment_is_followed() {
    reads("A = [1 2; 3 4]; A(1,2) = 5; A(end,:) = [7 8]; B = A(:,1); A(3,3) = 1;", "A=[1 5 0;7 8 0;0 0 1] B=[1;7]");
    reads("A = np.zeros((2, 2))\nA[0][1] = 0.5\nA[-1, :] = [3, 4]\nA *= 2\nb = A[:, 1] + 0", "A=[0 1;6 8] b=[1 8]");
}

#[test]
fn a_large_plant_can_be_filled_entry_by_entry() {
    let entries: String = (0..1000).map(|at| format!("A({},{}) = 1;\n", at % 200 + 1, at / 200 + 1)).collect();
    let found = read_text(&format!("A = zeros(200);\n{entries}")).unwrap();
    assert_eq!(found.matrices[0].rows.iter().flatten().sum::<f64>(), 1000.0);
}

#[test]
fn a_variable_changed_in_a_way_not_followed_is_dropped_and_named() {
    let matlab = [
        "if x, A = eye(2); end",
        "for k = 1:2 A(k,k) = 0; end",
        "switch x\ncase 1\nA(1) = 0;\nend",
        "[A, ~] = balance(A);",
        "A = logm(A);",
        "A(:,1) = [];",
        "A(3) = 0;",
        "A++;",
        "load other.mat",
        "try load other.mat; catch, end",
        "if x, eval('A = 1'); end",
        "adjust_plant",
        "y = ++A + 1;",
        "if x, return; end\nA = 2;",
    ];
    let python = [
        "for k in range(2):\n    A[k, k] = 0",
        "for row in A:\n    row[0] = 0",
        "if x: y = 1; A = 2",
        "view = A.T\nview[0, 1] = unknown",
        "row = A[0]\nrow += unknown",
        "np.fill_diagonal(A, 0)",
        "A[0].fill(0)",
        "A.sort()",
        "V = np.flipud(A)\nV[0, 0] = other",
        "y = mine.adjust(A)",
        "np.add(A, 1, A)",
        "box = []\nbox.append(A)\nbox[0][0] = 0",
        "from mine import *",
        "A = np.array(2)\nnp.add(A, 1, A)",
        "np.multiply(A, 2, out=A)",
        "A[0, 0] = 0.5",
        "A, x = pair()",
        "def spoil(M):\n    M[0, 0] = 0\ny = spoil(A)",
        "def spoil():\n    global A\n    A = 0",
    ];
    let matlab = matlab.map(|change| format!("A = [1 2; 3 4];\n{change}\nC = A*2;"));
    let python = python.map(|change| format!("import numpy as np\nA = np.array([[1, 2], [3, 4]])\n{change}\nC = A*2"));
    let julia = ["using LinearAlgebra\nA = [1 2; 3 4]\nlmul!(2, A)\nC = A*2".to_owned()];
    for script in matlab.iter().chain(&python).chain(&julia) {
        refuses(script, "A was skipped");
        refuses(script, "C was skipped");
    }
}

#[test]
fn code_that_only_reads_a_variable_leaves_it_known() {
    let script =
        "A = np.eye(1)\nxs = []\nfor k in range(3):\n    xs.append(A @ x)\nprint(A)\ndef f():\n    A = 2\nB = A * 3";
    reads(script, "A=[1] B=[3]");
    reads("A = 1;\nfor k = 1:3, y(k) = A; end\nB = 2;\nfunction f\nA = 5;\nend", "A=[1] B=[2]");
    warns(&reads("k = 1;\nclc\nadjust_plant\nA = 1;", "A=[1]"), "`adjust_plant` was not run");
}

#[test]
fn python_follows_numpy() {
    reads("A = np.array([[1, 2], [3, 4]])\nE = A * A\nP = A @ A", "A=[1 2;3 4] E=[1 4;9 16] P=[7 10;15 22]");
    reads("import numpy as np\nP = np.matrix('1 2; 3 4') * np.matrix([[1], [1]])", "P=[3;7]");
    reads("v = np.array([1 -2, 2**3**2]).T\nc = v.reshape(-1, 1)", "v=[-1 512] c=[-1;512]");
    reads("m, k = 2, 1_000\nH = np.block([[np.eye(1), np.zeros((1, 2))]])", "m=[2] k=[1000] H=[1 0 0]");
    reads("{'A': [[1, 2], [3, 4]], 'Ts': 0.1}", "A=[1 2;3 4] Ts=[0.1]");
    refuses("import numpy\nx = 2 * [1, 0]", "plain list");
}

#[test]
fn nested_brackets_mean_rows_unless_the_text_is_matlab() {
    reads("A = [[1, 2], [3, 4]]", "A=[1 2;3 4]");
    reads("% joined\nA = [[1, 2], [3, 4]]", "A=[1 2 3 4]");
    reads("A = [[1; 2] [3; 4]]", "A=[1 3;2 4]");
}

#[test]
fn a_julia_vector_is_a_column() {
    reads(
        "using LinearAlgebra\nB = [1, 2]\nz = zeros(2)\n#= B = 0 =#\nQ = Diagonal([1, 2])",
        "B=[1;2] z=[0;0] Q=[1 0;0 2]",
    );
    reads("[1; 2;;]", "_=[1;2]");
    refuses("[1; 2;; 3; 4;;]", "not expected");
}

#[test]
fn time_is_stated_only_by_the_model_that_a_and_b_belong_to() {
    let time = |script, expected| reads(script, expected).time;
    assert_eq!(time("sys = ss(1, 2, 3, 0, 0.1)", "A=[1] B=[2] C=[3] D=[0] Ts=[0.1]"), Some(Time::Discrete));
    assert_eq!(time("A = 1; B = 2; sys = ss(A, B, 3, 0);", "A=[1] B=[2] C=[3] D=[0]"), Some(Time::Continuous));
    assert_eq!(time("A = 1; dt = 0.1;", "A=[1] dt=[0.1]"), None);
    assert_eq!(time("A = 5; s = ss(1, 2, 3, 0, -1);", "A=[5] s.A=[1] s.B=[2] s.C=[3] s.D=[0]"), None);
}

#[test]
fn broken_literals_are_refused_with_their_line() {
    refuses("\nA = [1 2 3; 4 5];", "A was skipped: line 2: the rows differ in length: row 2 has 2");
    refuses("\nA = [[1, 2], [3]]", "A was skipped: line 2: the rows differ");
    refuses("\nA = [1 2+3i; 4 5];", "A was skipped: line 2: it is complex");
    refuses("A = [1 2 ... 9; 3 4 ... 8]", "line 1: entries are left out");
    refuses("array([[1, 2],\n  ...,\n  [3, 4]])", "entries are left out");
    refuses("A = [1 2\n3 4", "line 1: this `[` is never closed");
    refuses("A = [0,01 1; 2 3]", "decimal comma");
    refuses("Ts = 0,01", "belong to no matrix");
    refuses("A = [1 NaN]", "row 1, column 2 is NaN");
    warns(&reads("A = 1; poles = [-1+2i, -1-2i];", "A=[1]"), "poles was skipped");
}

fn file(name: &str, text: &str) -> String {
    summary(&read_bytes(text.as_bytes(), Some(name)).unwrap())
}

#[test]
fn the_language_comes_from_the_extension_and_then_from_the_code() {
    reads("C = [1, 2];\nylabel('e_{Integral}') % np.array(", "C=[1 2]");
    assert_eq!(file("a.m", "A = [1 1\n0 1]**2;"), "A=[1 2;0 1]");
    assert_eq!(file("a.py", "B = [[1 -0.5]]"), "B=[0.5]");
    assert_eq!(file("a.jl", "d1 = 0.25\nx = [2d1 5f-1]"), "d1=[0.25] x=[0.5 0.5]");
    warns(&reads("A = [[1, 2], [3, 4]]\nB = [0 3]'", "A=[1 2;3 4] B=[0;3]"), "could also be MATLAB, where A is");
}

#[test]
fn a_range_reaches_its_end() {
    let found = read_text("x = 5:0.01:5.05;\ny = 10:0.1:10.2;").unwrap();
    assert_eq!((found.matrices[0].shape(), &found.matrices[1].rows[0][..]), ((1, 6), &[10.0, 10.1, 10.2][..]));
}

#[test]
fn a_name_means_what_it_was_last_bound_to() {
    reads("import numpy as sp\nfrom numpy import cos as sin\nx = sin(0) * sp.ones(1)", "x=[1]");
    reads("import scipy.sparse as sp\ng = 9\nfrom mine import g\nx = sp.eye(2)\ny = g\nz = 1", "z=[1]");
    reads("function f(eps)\nx = eps;\ny = 1;\nend", "y=[1]");
}

#[test]
fn further_functions_have_their_values() {
    reads("x = [sign(-2) sec(0) atan2(0, 1) max([1 5 2]) min(3, 4) max(roots([1 0 -4]))];", "x=[-1 1 0 5 3 2]");
    reads("[n, m] = size(ones(2, 3)); p = poly([-1+2i, -1-2i]);", "n=[2] m=[3] p=[1 2 5]");
    reads("r = roots([1 2 5]); x = round(imag(r(1)));", "x=[2]");
    reads("[A, B, C, D] = tf2ss([1 2], [1 3 5]);", "A=[-3 -5;1 0] B=[1;0] C=[1 2] D=[0]");
}
