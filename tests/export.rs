//! `cipherloop export`, as a user runs it.

use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

/// One state, so that there are few figures. With γ₀ = 2⁶¹, F̌ is −2⁶⁰.
const PROJECT: &str = r#"(
    version: 1,
    name: "../../escaped",
    plant: (time: Discrete, sample_time: 1, a: [[1]], b: [[1]], states: [(name: "../level", unit: "m")]),
    controller: Gain([[-0.5]]),
    encryption: (n: 2, log2_t: 64, log2_q: 64, sigma: 4, log2_base: 8, kappa: 6, keys: Translate),
    quantizer: (gamma0: Fixed(2305843009213693952), noise: WorstCase),
    simulation: (x0: [1], steps: 20, seed: 1),
    runs: [(name: "../run", gamma1: Window(0.5))],
)"#;

/// Runs the program in `folder`, which gets the project as `p.ron`.
fn cipherloop(folder: &Path, arguments: &str) -> Output {
    fs::write(folder.join("p.ron"), PROJECT).unwrap();
    Command::new(env!("CARGO_BIN_EXE_cipherloop")).current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn export_writes_every_file_and_agrees_with_the_other_commands() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, out) = (folder.path(), folder.path().join("new/out"));
    let exported = cipherloop(folder, "export p.ron --out new/out --size one-column --dpi 72");
    assert!(exported.status.success(), "{exported:?}");

    assert_eq!([names_in(folder), names_in(&folder.join("new"))].concat(), ["new", "p.ron", "out"]);
    let sets = ["h", "json", "m", "py", "ron", "tex"].map(|extension| format!("parameters.{extension}")).join(" ");
    assert_eq!(names_in(&out).join(" "), format!("figures {sets} project.ron report.pdf runs.csv"));
    let read = |name: &str| fs::read(out.join(name)).unwrap();
    for figure in ["paper-1", "state-1", "window", "design-map"] {
        assert!(read(&format!("figures/{figure}.svg")).starts_with(b"<?xml"));
        assert!(read(&format!("figures/{figure}.pdf")).starts_with(b"%PDF"));
        assert!(!read(&format!("figures/{figure}.csv")).is_empty());
        assert_eq!(read(&format!("figures/{figure}.png"))[16..20], 252u32.to_be_bytes(), "3.5 inches at 72 dpi");
    }
    assert!(read("report.pdf").windows(9).any(|bytes| bytes == b"FontFile2"), "the font is embedded");
    assert_eq!(read("runs.csv"), cipherloop(folder, "simulate p.ron --csv -").stdout);

    assert_eq!(cipherloop(folder, "simulate new/out/project.ron --csv -").stdout, read("runs.csv"));

    let saved: Value = serde_json::from_slice(&read("parameters.json")).unwrap();
    let checked: Value = serde_json::from_slice(&cipherloop(folder, "check p.ron --json").stdout).unwrap();
    for (key, value) in checked.as_object().unwrap() {
        assert_eq!(saved.get(key), Some(value), "{key}");
    }
    assert_eq!(saved["t"].to_string(), (1u128 << 64).to_string());
    assert_eq!(saved["encoded_gain"][0][0].as_i64(), Some(-(1 << 60)));
    assert_eq!([&saved["state_names"][0], &saved["state_units"][0]], ["../level", "m"]);
}

#[test]
fn export_never_replaces_a_project_of_the_users_own() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let own = PROJECT.replace("steps: 20", "steps: 30");
    fs::write(folder.path().join("project.ron"), &own).unwrap();
    assert!(cipherloop(folder.path(), "export p.ron --out . --size one-column --dpi 72").status.success());
    assert_eq!(read("project.ron"), own);
    assert!(read("project-exported.ron").contains("steps: 20"));
}

#[test]
fn a_failed_export_names_the_file_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("taken/report.pdf")).unwrap();
    for (arguments, words) in [
        ("export p.ron --out p.ron", ["p.ron", "cannot make this folder"]),
        ("export p.ron --out taken --size one-column --dpi 72", ["report.pdf", "cannot write"]),
        ("export p.ron --out out --dpi 5", ["--dpi", "from 72 to 600"]),
        ("export p.ron --out out --memory 1e-9", ["--memory", "budget"]),
    ] {
        let output = cipherloop(folder.path(), arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
    assert!(!folder.path().join("out").exists());
}
