//! The parameter sets, read by the programs they are for. These tests need `octave-cli`, `python3`, `cc` and `pdflatex`:
//! `cargo test --test consumers -- --ignored`.

use std::fs;
use std::process::Command;
use tempfile::TempDir;

/// Ends a string, a comment or a line in each language, and finishes with a trigraph and a backslash.
const NAME: &str = "=a'b\"c\"\"\" */ /* %{ #\nexit(3)\r\t<&> $x \\n\u{1}7 \u{85}\u{2028} 制御 😀 ??/\\";

/// A + BF is [0.5 1; 0 0.25], whose poles can be read off. With γ₀ = 2⁶², F̄ = F and F̌₁₁ = −2⁶¹.
const TWO_INPUTS: &str = "controller: Gain([[-0.5, 0], [0, -0.75]]),
    quantizer: (gamma0: Fixed(4611686018427387904), noise: WorstCase)";
/// An unstable loop has no automatic γ₀, and so no F̌ and no window.
const NO_GAMMA0: &str = "controller: Gain([[1, 0], [0, 1]]), quantizer: (gamma0: Auto, noise: WorstCase)";
/// F̌₁₁ = −2⁷⁹ fits no integer type.
const HUGE_GAIN: &str = "controller: Gain([[-0.5, 0], [0, -0.75]]),
    quantizer: (gamma0: Fixed(1208925819614629174706176.0), noise: WorstCase)";

struct Exported(TempDir);

impl Exported {
    fn with(design: &str) -> Self {
        Self::of(&format!(
            "(version: 1, name: {NAME:?}, {design},
              plant: (time: Discrete, sample_time: 0.30000000000000004, a: [[1, 1], [0, 1]], b: [[1, 0], [0, 1]],
                      states: [(name: {NAME:?}, unit: \"m/s²\"), (name: \"speed\")]),
              encryption: (n: 2, log2_t: 64, log2_q: 64, sigma: 4, log2_base: 8, kappa: 6, keys: Translate),
              simulation: (x0: [1, 1], steps: 5, seed: 1), runs: [(name: {NAME:?}, gamma1: Window(0.5))])"
        ))
    }

    fn of(project: &str) -> Self {
        let exported = Self(tempfile::tempdir().unwrap());
        exported.write("project.ron", project);
        exported.run(env!("CARGO_BIN_EXE_cipherloop"), &["export", "project.ron", "--out", ".", "--dpi", "72"]);
        exported
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn run(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output().expect(program);
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success(), "{program}: {printed}{}", String::from_utf8_lossy(&output.stderr));
        printed.trim().to_owned()
    }

    fn octave(&self, code: &str) -> String {
        self.run("octave-cli", &["--norc", "--no-history", "--eval", &format!("parameters; d = design; {code}")])
    }

    fn python(&self, code: &str) -> String {
        self.run("python3", &["-W", "error", "-c", &format!("from parameters import *; {code}")])
    }

    /// The log of a document that holds nothing but the set.
    fn pdflatex(&self) -> String {
        self.write("main.tex", r"\documentclass{article}\begin{document}\input{parameters}\end{document}");
        self.run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main.tex"]);
        String::from_utf8_lossy(&fs::read(self.0.path().join("main.log")).unwrap()).into_owned()
    }

    fn c(&self, body: &str) -> String {
        self.write(
            "main.c",
            &format!("#include \"parameters.h\"\n#include <stdio.h>\nint main(void) {{\n{body}\n}}\n"),
        );
        self.run("cc", &["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "main.c", "-o", "main"]);
        self.run(self.0.path().join("main").to_str().unwrap(), &[])
    }
}

fn name_in_hex() -> String {
    NAME.bytes().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[ignore = "needs octave-cli"]
fn octave_runs_the_script_and_finds_the_same_spectral_radius() {
    let radius = "rho = max(abs(eig(d.a + d.b * d.encoded_gain / d.gamma0)));
        assert(rho, d.quantized_spectral_radius, 1e-12); printf('%.4f\\n', rho);";
    assert_eq!(Exported::of(include_str!("../projects/park-kogiso.ron")).octave(radius), "0.9911");
    let exact = "assert(d.t == 2^64 && d.encoded_gain(1, 1) == -2^61 && d.sample_time == 0.1 + 0.2);
        assert(strcmp(d.state_names{1}, d.name) && numel(d.state_names) == 2); printf('%02x', double(d.name));";
    assert_eq!(Exported::with(TWO_INPUTS).octave(&format!("{radius} {exact}")), format!("0.5000\n{}", name_in_hex()));
    assert_eq!(Exported::with(NO_GAMMA0).octave("printf('%d', isempty(d.gamma0), isempty(d.h1), d.reliable)"), "110");
}

#[test]
#[ignore = "needs python3"]
fn python_imports_the_module() {
    let exact = "assert (t, encoded_gain, sample_time) == (2**64, [[-2**61, 0], [0, -3 * 2**60]], 0.1 + 0.2); \
        assert (state_names[0], state_units) == (name, ['m/s\\xb2', '']); \
        print(name.encode().hex(), type(t).__name__, type(sigma).__name__)";
    assert_eq!(Exported::with(TWO_INPUTS).python(exact), format!("{} int float", name_in_hex()));
    assert_eq!(Exported::with(NO_GAMMA0).python("print(gamma0, encoded_gain, h1, reliable)"), "None None None False");
}

#[test]
#[ignore = "needs cc"]
fn a_c_program_builds_on_the_header() {
    let exact = r#"for (const char *c = CIPHERLOOP_NAME; *c; c++) printf("%02x", (unsigned char)*c);
        printf(" %lld %llu", (long long)cipherloop_encoded_gain[0][0], (unsigned long long)CIPHERLOOP_Q_MASK);
        printf(" %.0f %.17g %s", CIPHERLOOP_T, CIPHERLOOP_SAMPLE_TIME, cipherloop_state_units[0]);"#;
    let expected = format!("{} {} {} {} 0.30000000000000004 m/s²", name_in_hex(), -1i64 << 61, u64::MAX, 1u128 << 64);
    assert_eq!(Exported::with(TWO_INPUTS).c(exact), expected);
    let missing = "#ifndef CIPHERLOOP_GAMMA0\nprintf(\"%d\", CIPHERLOOP_RELIABLE);\n#endif";
    assert_eq!(Exported::with(NO_GAMMA0).c(missing), "0");
    let huge = r#"printf("%.0f", cipherloop_encoded_gain[0][0]);"#;
    assert_eq!(Exported::with(HUGE_GAIN).c(huge), (-1i128 << 79).to_string());
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_any_name() {
    // Latin, accents, Greek and Cyrillic; more Latin; punctuation, scripts, letter-like symbols and mathematics.
    let characters: Vec<char> = (' '..'\u{460}').chain('\u{1e00}'..'\u{1f00}').chain('\u{2000}'..'\u{2320}').collect();
    let mut names: Vec<String> = characters.chunks(190).map(String::from_iter).collect();
    names.push("θ̇ ẋ ϑ ℓ x̂̇ <\u{307} %\u{308} ₁\u{307}".to_owned());
    let runs = "runs: [(name: \"W\", gamma1: Window(0.5))]";
    let inputs: Vec<_> = names.iter().map(|name| format!("(name: {name:?})")).collect();
    let project = format!(
        "(version: 1, name: {NAME:?}, controller: Gain([{}]), quantizer: (gamma0: Auto, noise: WorstCase),
          plant: (time: Discrete, sample_time: 1, a: [[0.5]], b: [[{}]], inputs: [{}]),
          encryption: (n: 2, log2_t: 64, log2_q: 64, sigma: 4, log2_base: 8, kappa: 6, keys: Update),
          simulation: (x0: [1], steps: 5, seed: 1), {runs})",
        vec!["[-0.01]"; names.len()].join(", "),
        vec!["1"; names.len()].join(", "),
        inputs.join(", ")
    );
    for exported in [Exported::of(&project), Exported::with(NO_GAMMA0)] {
        let log = exported.pdflatex();
        assert!(log.contains("Output written on main.pdf") && !log.contains("Missing character"), "{log}");
    }
}

/// A PI controller on a level that is a thousand times smaller than its input, so that the units matter.
const PI_LOOP: &str = r#"(
    version: 2,
    name: "PI",
    plant: (time: Discrete, sample_time: 1, a: [[0.5]], b: [[0.001]], c: [[1]], outputs: [(name: "level", unit: "m")]),
    controller: Pid([(kp: 200, ki: 100, kd: 0, tf: 0)]),
    tracking: (outputs: [1]),
    encryption: (n: 2, log2_t: 60, log2_q: 60, sigma: 4, log2_base: 8, kappa: 6, keys: Translate),
    quantizer: (gamma0: Fixed(1048576), noise: WorstCase),
    simulation: (x0: [0], steps: 5, seed: 1),
    runs: [(name: "Certified", gamma1: Window(0.5))],
)"#;

#[test]
#[ignore = "needs python3, octave-cli, cc and pdflatex"]
fn a_set_is_enough_to_run_a_loop_with_memory() {
    // With r = 1, u = 200e + 100Σe gives 300, and then 200·0.7 + 100·1.7 for the level 0.3.
    let exported = Exported::of(PI_LOOP);
    let python = "
x, z = 0, [0] * memory
for _ in range(2):
    v = [value / unit for value, unit in zip([c[0][0] * x, *z, 1], signal_units)]
    gamma1 = gamma1_level / sum(value**2 for value in v) ** 0.5
    products = [sum(k * round(gamma1 * value) for k, value in zip(row, v)) for row in encoded_gain]
    u, *z = [product / gamma0 / gamma1 * unit for product, unit in zip(products, result_units)]
    x = a[0][0] * x + b[0][0] * u
    print(f'{u:.2f}')
print(signal_names)";
    let order = "['level', 'level error sum', 'level reference']";
    assert_eq!(exported.python(&format!("pass{python}")), format!("300.00\n310.00\n{order}"));
    let octave =
        "w = d.encoded_gain * ([0; 0; 1] ./ d.signal_units') / d.gamma0 .* d.result_units'; printf('%.2f', w(1));";
    assert_eq!(exported.octave(octave), "300.00");
    let c = r#"printf("%.2f", cipherloop_encoded_gain[0][CIPHERLOOP_MEASURED + CIPHERLOOP_MEMORY]
        / cipherloop_signal_units[2] / CIPHERLOOP_GAMMA0 * cipherloop_result_units[0]);"#;
    assert_eq!(exported.c(c), "300.00");
    assert!(exported.pdflatex().contains("Output written"));
}
