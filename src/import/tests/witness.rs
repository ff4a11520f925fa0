//! Scripts that were once imported as another loop without a word, and the check against a script's own closed loop.
//! For the spring, det(sI − A + BK) = s² + (1 + 2k₂)s + 4 + 2k₁.

use super::designs::{NUMPY_SPRING, SPRING, propose, rows, says, spring};
use super::*;
use crate::control::{Action, Pid};
use crate::import::{Choices, NoteKind, Proposal};
use crate::project::{Controller, Observer, Project, Rows, Tracking};

#[track_caller]
fn is_near(found: &Rows, expected: Rows) {
    assert!(
        found.shape() == expected.shape() && (&**found - &*expected).amax() < 1e-9,
        "{found:?} is not {expected:?}"
    );
}

fn gain(proposal: &Proposal) -> &Rows {
    let Controller::Gain(gain) = &proposal.project.controller else { panic!("{:?}", proposal.project.controller) };
    gain
}

fn tracks(output: usize, action: Action) -> Option<Tracking> {
    Some(Tracking { outputs: vec![output], action: Some(action) })
}

#[test]
fn the_first_note_says_whether_the_loop_is_the_scripts() {
    let agreeing = propose("P = tf(1, [1 1 0]);\nC = tf([2 2], [1 4]);\nT = feedback(C*P, 1);");
    assert_eq!(agreeing.notes[0].kind, NoteKind::Agrees);
    says(&agreeing, NoteKind::Agrees, "`T` (line 3): poles and response");

    // The integrator appears only where the loop is closed.
    let other = spring("K = [13 5];\nAcl = [A - B*K, 40*B; -C, 0];\nsys = ss(Acl, [0; 0; 1], [C 0], 0);");
    assert_eq!([other.notes[0].kind, other.notes[1].kind], [NoteKind::Differs, NoteKind::Advice]);
    says(&other, NoteKind::Differs, "differs from the script's closed loop `sys` (line 6)");

    let unscaled = spring("K = place(A, B, [-5 -6]);\nstep(ss(A - B*K, B, C, 0))");
    says(&unscaled, NoteKind::Differs, "applies an input");
    let slow = spring("Ts = 0.08;\nK = [13 5];\neig(A - B*K)");
    says(&slow, NoteKind::Differs, "sampling every 80 ms moves its poles from −5, −6");
}

#[test]
fn each_plant_gets_its_own_outputs() {
    let plants = "A1 = -eye(2); B1 = [1; 0]; C1 = [1 0];\nA2 = [0 1; 0 0]; B2 = [0; 1]; C2 = [3 7];\n";
    assert_eq!(propose(&format!("{plants}K = lqr(A2, B2, eye(2), 1);")).project.plant.c, Some(rows(&[[3.0, 7.0]])));
    let reused = spring("K = lqr(A, B, eye(2), 1);\nsys = ss(A - B*K, B, C, 0);\nC = [0 9];");
    assert_eq!(reused.project.plant.c, Some(rows(&[[1.0, 0.0]])));
}

#[test]
fn a_reference_gain_becomes_feedforward() {
    // With the poles −5 and −6, the steady gain from u is 2/30.
    for rest in ["step(ss(A - B*K, 15*B, C, 0))", "N = 1/(C*inv(B*K - A)*B);\nsys = ss(A - B*K, B*N, C, 0);"] {
        let proposal = spring(&format!("K = place(A, B, [-5 -6]);\n{rest}"));
        assert_eq!(proposal.project.tracking, tracks(1, Action::Feedforward), "{rest}");
        says(&proposal, NoteKind::Agrees, "poles and response");
    }
}

#[test]
fn an_integrator_built_by_hand_moves_into_the_controller() {
    for (augmented, expected) in [
        ("Aa = [A [0; 0]; -C 0]; Ba = [B; 0]; K = [3 4 -5];", [-3.0, -4.0, 5.0]),
        ("Aa = [A [0; 0]; 2*C 0]; Ba = [B; 0]; K = [3 4 5];", [-3.0, -4.0, 10.0]),
        ("Aa = [0 C; [0; 0] A]; Ba = [0; B]; K = [5 3 4];", [-3.0, -4.0, 5.0]),
    ] {
        let proposal = spring(&format!("{augmented}\neig(Aa - Ba*K)"));
        assert_eq!((proposal.project.states(), &proposal.project.tracking), (2, &tracks(1, Action::Integral)));
        is_near(gain(&proposal), rows(&[expected]));
        says(&proposal, NoteKind::Agrees, "Aa - Ba*K");
    }
    // A sum per sample is the integral divided by the sample time.
    let summed = propose("A = 0.9; B = 1; Ts = 0.5;\nK = dlqr([A 0; -1 1], [B; 0], diag([1 2]), 1);").project;
    assert_eq!(summed.controller, Controller::Lqr { q: rows(&[[1.0, 0.0], [0.0, 8.0]]), r: rows(&[[1.0]]) });
    // This plant integrates by itself: the script has no smaller one.
    assert_eq!(propose("A = [-1 0; 1 0]; B = [1; 0];\nK = lqr(A, B, eye(2), 1);").project.states(), 2);
    let split = "K = lqi(ss(A, B, C, 0), eye(3), 1);\nT = ss([A - B*K(1:2), -B*K(3); -C, 0], [0; 0; 1], [C 0], 0);";
    says(&spring(split), NoteKind::Agrees, "poles and response");
}

#[test]
fn neither_a_loop_gain_nor_a_bare_loop_passes_for_the_design() {
    for (rest, kp, kd) in [("L = arm*tf([2 5], 1);\nbode(L)", 5.0, 2.0), ("L = 5*arm;\nmargin(L)", 5.0, 0.0)] {
        let project = propose(&format!("arm = tf(1, [1 1 0]);\n{rest}")).project;
        assert_eq!(project.controller, Controller::Pid(vec![Pid { kp, kd, ..Pid::default() }]), "{rest}");
        assert_eq!(project.plant.c, Some(rows(&[[1.0, 0.0]])));
    }
    let bare = "G = tf(1, [1 1 0]);\nT0 = feedback(G, 1);\n";
    says(&propose(bare), NoteKind::Warning, "It has no controller");
    let unknown = propose(&format!("{bare}T = feedback(mine()*G, 1);"));
    assert!(unknown.project.controller.is_state_feedback());
    says(&unknown, NoteKind::Warning, "could not be imported");
}

#[test]
fn a_gain_that_is_changed_comes_in_changed_whatever_its_name() {
    for (change, expected) in
        [("G = 2*G;", [-26.0, -10.0]), ("G(2) = 0;", [-13.0, 0.0]), ("G = -G';\nG = G/2;", [-6.5, -2.5])]
    {
        is_near(gain(&spring(&format!("G = place(A, B, [-5 -6]);\n{change}"))), rows(&[expected]));
    }
    says(&spring("G = place(A, B, [-5 -6]);\nif fast\nG = 2*G;\nend"), NoteKind::Warning, "changes a gain");
    let scaled = propose(&format!("{NUMPY_SPRING}gain = ct.place(A, B, [-5, -6])\ngain *= 2"));
    is_near(gain(&scaled), rows(&[[-26.0, -10.0]]));
    let observer = spring("K = place(A, B, [-2 -3]);\nL = place(A', C', 5*eig(A - B*K))';").project.observer;
    assert!(
        matches!(observer, Some(Observer::ContinuousPoles(poles)) if poles.iter().any(|(re, _)| (re + 15.0).abs() < 1e-9))
    );
}

#[test]
fn complex_values_are_ordinary_values() {
    reads(
        "p = [1+2i, 3];\np(end+1) = -4i;\nq = [p.'; 5];\nx = imag(q(2:3))';\nn = length(q);\na = angle(-2);",
        "x=[0 -4] n=[4] a=[3.141592653589793]",
    );
    reads("r = real([1i 2; 3 4]*[1i; 1]);\nm = max(real(pole(tf(1, [1 2]))));", "r=[1;4] m=[-2]");
    for list in [
        "p = [-1+1j]\np.append(-1-1j)",
        "p = [-1+1j] + [-1-1j]",
        "p = np.append(-1+1j, -1-1j)",
        "p = [-1+1j]\np += [-1-1j]",
    ] {
        let project = propose(&format!("{NUMPY_SPRING}{list}\nK = ct.place(A, B, p)")).project;
        assert_eq!(project.controller, Controller::ContinuousPoles(vec![(-1.0, 1.0), (-1.0, -1.0)]), "{list}");
    }
}

#[test]
fn an_array_changed_in_place_stays_an_array() {
    let start = "import numpy as np\nA = np.array([[1., 2.], [3., 4.]])\nM = np.matrix([[1, 1], [0, 1]])\n";
    reads(&format!("{start}A *= M\nB = A * A"), "A=[1 2;0 4] M=[1 1;0 1] B=[1 4;0 16]");
}

#[test]
fn a_label_changes_no_design() {
    for label in ["sys = set(sys, 'inputname', 'force');", "sys.InputName = 'force';\nsys.StateName{1} = 'x';"] {
        let proposal = spring(&format!("sys = ss(A, B, C, 0);\n{label}\nK = place(sys, [-3 -4]);"));
        assert_eq!(proposal.project.controller, Controller::ContinuousPoles(vec![(-3.0, 0.0), (-4.0, 0.0)]));
        assert_eq!(
            (proposal.project.plant.inputs[0].name.as_str(), proposal.notes[0].kind),
            ("force", NoteKind::Taken)
        );
    }
    let labelled = propose("P = tf(1, [1 1]);\nL = pid(2, 3)*P;\nL.InputName = 'e';\nT = feedback(L, 1);").project;
    assert_eq!(labelled.controller, Controller::Pid(vec![Pid { kp: 2.0, ki: 3.0, ..Pid::default() }]));
    let python = "from control import *\ns = TransferFunction.s\nP = 1/(s + 1)\nT = feedback((2 + 3/s)*P)";
    says(&propose(python), NoteKind::Agrees, "poles and response");
}

#[test]
fn a_function_changes_only_the_arrays_that_it_writes_to() {
    let script = "import numpy as np\ndef run(M, x):\n    y = x\n    for k in range(3):\n        y += M[0]\n\
        A = np.eye(2)\nx0 = np.ones(2)\nrun(A, x0)";
    assert!(reads(script, "A=[1 0;0 1]").skipped.contains_key("x0"));
    assert!(!read_text(&script.replace("y = x", "y = M.T")).unwrap().skipped.contains_key("x0"));
}

#[test]
fn a_late_command_leaves_the_plant_as_it_stood() {
    reads("A = 2;\ngain = evalin('base', 'gain');\nassignin('base', 'A', A);", "A=[2]");
    let proposal = spring("evalin('base', command);");
    assert_eq!(proposal.project.plant.b, rows(&[[0.0], [2.0]]));
    says(&proposal, NoteKind::Warning, "the value it had before `evalin` on line 4");
}

#[test]
fn any_model_can_be_the_controller() {
    let found = read_text("first = tf([3 1], [1 0 1]);\nsecond = tf(1, [1 1]);").unwrap();
    let choices = Choices::guess(&found, 2).with_controller(&found, Some(1), 2);
    let project = Proposal::new(&found, &choices, &Project::untitled()).unwrap().project;
    assert_eq!(project.states(), 2);
    assert!(
        matches!(project.controller, Controller::TransferFunction { denominator, .. } if denominator == [1.0, 1.0])
    );
}

#[test]
fn skipped_variables_without_a_role_are_folded_away() {
    let found = read_text(&format!("{SPRING}y = mine();\nQ = mine();")).unwrap();
    let (bearing, others) = found.warnings_by_bearing();
    assert!(matches!((&bearing[..], &others[..]), ([q], [y]) if q.starts_with("Q was") && y.starts_with("y was")));
}

#[test]
fn a_live_script_is_its_code_paragraphs() {
    use std::io::Write;
    let paragraph = |style: &str, text: &str| {
        format!("<w:p><w:pPr><w:pStyle w:val=\"{style}\"/></w:pPr><w:r><w:t>{text}</w:t></w:r></w:p>")
    };
    let repeated = format!("<mc:Fallback>{}</mc:Fallback>", paragraph("code", "x = x + 1;"));
    let body = [
        paragraph("code", "<![CDATA[x = 1;\ny = [x 2]]]>"),
        paragraph("text", "x = 5"),
        repeated,
        paragraph("code", "z = y&apos;"),
    ];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("matlab/document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "<w:document><w:body>{}</w:body></w:document>", body.concat()).unwrap();
    let bytes = archive.finish().unwrap().into_inner();
    assert_eq!(summary(&read_bytes(&bytes, None).unwrap()), "x=[1] y=[1 2] z=[1;2]");
    refuses(&bytes[..bytes.len() - 9], "the Live Script cannot be read");
}
