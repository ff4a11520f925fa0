//! The exporters, in real Octave and with real python-control and SciPy objects. They need `octave-control`, and a Python
//! with `control` in `PYTHON`: `cargo test --test exporters -- --ignored`.

use std::path::Path;
use std::process::{Command, Output};

const CIPHERLOOP: &str = env!("CARGO_BIN_EXE_cipherloop");

fn run(folder: &Path, program: &str, arguments: &[&str]) -> Output {
    Command::new(program).args(arguments).current_dir(folder).output().expect(program)
}

/// The project that comes of this script's `rig.json`, without blanks or trailing commas, or the script's error.
fn imported(program: &str, flag: &str, script: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let steps: [(&str, &[&str]); 3] = [
        (CIPHERLOOP, &["exporters", "."]),
        (program, &[flag, script]),
        (CIPHERLOOP, &["import", "rig.json", "--out", "rig.ron"]),
    ];
    for (program, arguments) in steps {
        let output = run(folder.path(), program, arguments);
        let said = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() || program == CIPHERLOOP && said.contains("warning:") {
            return Err(said.into_owned());
        }
    }
    let project = std::fs::read_to_string(folder.path().join("rig.ron")).unwrap();
    Ok(project.split_whitespace().collect::<String>().replace(",]", "]").replace(",)", ")"))
}

fn octave(script: &str) -> Result<String, String> {
    let spring = "pkg load control; A = [0 1; -4 -1]; B = [0; 2]; C = [1 0]; G = tf(2, [1 1 4]);";
    imported("octave-cli", "--eval", &format!("{spring} {script}"))
}

fn python(script: &str) -> Result<String, String> {
    let spring = "import control as ct, numpy as np\nfrom scipy import signal\nfrom cipherloop_save import save\n\
        A, B, C = np.array([[0, 1], [-4, -1]]), np.array([0, 2]), np.matrix([[1, 0]])\nG = ct.tf(2, [1, 1, 4])";
    imported(&std::env::var("PYTHON").unwrap_or("python3".into()), "-c", &format!("{spring}\n{script}"))
}

#[track_caller]
fn holds(project: Result<String, String>, parts: &[&str]) {
    let project = project.unwrap();
    for part in parts {
        assert!(project.contains(part), "{project} lacks {part}");
    }
}

#[test]
#[ignore = "needs Octave with its control package"]
fn octave_hands_over_each_kind_of_design() {
    holds(
        octave("cipherloop_save('rig.json', G, 'controller', pid(1/3, 2, 0.5), 'ts', 0.01, 'limits', [0 100])"),
        &["kp:0.3333333333333333,ki:2.0,kd:0.5", "sample_time:0.01", "min:0.0,max:100.0"],
    );
    holds(
        octave(
            r#"sys = ss(A, B, C, 0, 'stname', {'x "é"', 'v\'}, 'inname', 'force');
            cipherloop_save('rig.json', sys, 'gain', [3 1 -2], 'observer', [9; 7], 'tracking', 1, 'x0', [0.1; 0], ...
                            'limits', [-Inf 5], 'ts', 0.01, 'delay', 0.02)"#,
        ),
        &[
            "Gain([[-3,-1,2]])",
            "action:Integral",
            "observer:",
            r#""x\"é\"""#,
            r#""v\\""#,
            "force",
            "(max:5.0)",
            "delay:2",
            "x0:[0.1,0.0]",
        ],
    );
    holds(octave("cipherloop_save('rig.json', {A, B}, 'gain', [1 1])"), &["time:Continuous", "Gain([[-1,-1]])"]);
    holds(
        octave("cipherloop_save('rig.json', 0.5, 1, 1, 'time', 'discrete', 'controller', 0.25)"),
        &["time:Discrete", "kp:0.25"],
    );
    holds(
        octave("cipherloop_save('rig.json', c2d(G, 0.1), 'controller', zpk([], 0.5, 0.125, 0.1))"),
        &["time:Discrete,sample_time:0.1", "numerator:[0.125],denominator:[1.0,-0.5]"],
    );
    holds(octave("cipherloop_save('rig.json', G, 'controller', tf(2), 'ts', 0.01)"), &["kp:2.0"]);
    holds(octave("cipherloop_save('rig.json', dss(A, B, C, 0, 2*eye(2)))"), &["b:[[0],[1]]"]);
    holds(octave("cipherloop_save('rig.json', append(G, G), 'controller', [1 0; 0 2])"), &["d:[[1,0],[0,2]]"]);
    assert!(octave("cipherloop_save('rig.json', G, 'gian', 1)").unwrap_err().contains("the names are"));
    assert!(octave("cipherloop_save('rig.json', A*NaN, B)").unwrap_err().contains("real and finite"));
}

#[test]
#[ignore = "needs python-control and SciPy"]
fn python_hands_over_each_kind_of_design() {
    holds(
        python("save('rig.json', G, controller=ct.tf([0.5, 1/3, 2], [1, 0]), ts=0.01, limits=[0, 100])"),
        &["kp:0.3333333333333333,ki:2.0,kd:0.5", "sample_time:0.01", "min:0.0,max:100.0"],
    );
    holds(
        python(
            "save('rig.json', ct.ss(A, B, C, 0, states=['x', 'v']), gain=[3, 1], observer=[9, 7], tracking=[1], limits=[None, 5])",
        ),
        &["Gain([[-3,-1]])", "action:Feedforward", "observer:", "name:\"v\"", "(max:5.0)"],
    );
    holds(
        python(
            "save('rig.json', signal.lti(2, [1, 1, 4]), controller=signal.ZerosPolesGain([-1], [-5+1j, -5-1j], 3), ts=0.01, delay=0.03)",
        ),
        &["zeros:[(-1.0,0.0)],poles:[(-5.0,1.0),(-5.0,-1.0)],gain:3.0", "delay:3"],
    );
    holds(
        python("save('rig.json', signal.StateSpace(0.5, 1, 1, 0, dt=0.25), controller=0.25)"),
        &["time:Discrete,sample_time:0.25", "kp:0.25"],
    );
    holds(python("save('rig.json', (A, B, C), controller=ct.ss(-1, 1, 2, 0))"), &["time:Continuous", "c:[[2]]"]);
    assert!(python("save('rig.json', (A * 1j, B))").unwrap_err().contains("real and finite"));
    assert!(python("save('rig.json', ct.frd([1], [1]))").unwrap_err().contains("cannot be saved"));
}
