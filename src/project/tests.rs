use super::*;
use crate::control::to_rows;
use crate::design::{Goal, Reliability, tune};
use std::fs;

/// Saved by the first release. It uses every field of version 1, and must never change.
const VERSION_1: &str = include_str!("../../tests/data/version-1.ron");

fn paper_with(from: &str, to: &str) -> Result<Project, FileError> {
    let text = include_str!("../../projects/park-kogiso.ron");
    assert!(text.contains(from), "{from}");
    Project::from_ron(&text.replacen(from, to, 1))
}

#[test]
fn every_example_is_reliable_described_and_stable_on_saving() {
    for project in EXAMPLES.clone() {
        assert_eq!(project.evaluate().unwrap().design.reliability(), Reliability::Reliable, "{}", project.name);
        assert!(!project.description.is_empty() && !project.source.is_empty(), "{}", project.name);
        assert_eq!(project.plant.states.len(), project.states(), "{}", project.name);
        assert_eq!(Project::from_ron(&project.to_ron()), Ok(project));
    }
}

#[test]
fn the_secure_example_is_what_the_tuner_gives() {
    let (paper, secure) = (Project::paper_example(), &EXAMPLES[1]);
    let tuning = tune(&paper.evaluate().unwrap().design, Goal::default(), &[]);
    assert_eq!(secure.settings(), tuning.front[tuning.best.unwrap()].settings);
}

#[test]
fn a_version_1_file_opens_whole_and_saves_to_the_same_bytes() {
    let project = Project::from_ron(VERSION_1).unwrap();
    assert_eq!(project.to_ron(), VERSION_1);
    assert_eq!(project.name, "倒立振子 \"v1\"\n<&>");
    assert_eq!(project.plant.a[(1, 0)], 0.1 + 0.2);
    assert_eq!((project.runs[1].seed, project.runs[1].hidden), (Some(u64::MAX), true));
    assert_eq!(project.runs[1].what_if.kick.map(|kick| (kick.step, kick.state, kick.size)), Some((5, 2, -0.25)));
    assert!(project.evaluate().is_ok());
    for controller in ["Gain([[-1.5, -2]])", "Poles([(0.9, 0.1), (0.9, -0.1)])"] {
        let (start, end) = (VERSION_1.find("Lqr(").unwrap(), VERSION_1.find(",\n    encryption").unwrap());
        let other = Project::from_ron(&format!("{}{controller}{}", &VERSION_1[..start], &VERSION_1[end..])).unwrap();
        assert_eq!(Project::from_ron(&other.to_ron()), Ok(other));
    }
}

#[test]
fn marks_encodings_and_comments_change_nothing() {
    let text = format!("// a comment\n{}", VERSION_1.replace("version: 1,", "version: 1, /* another */"))
        .replace('\n', "\r\n");
    let utf16 = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16] {
        assert_eq!(Project::from_bytes(&bytes), Project::from_ron(VERSION_1));
    }
}

#[test]
fn a_refusal_gives_its_line_and_cause() {
    let long_row = format!("[{}]", vec!["1"; 201].join(", "));
    let cases = [
        ("sigma", "sigam", "sigam"),
        ("n: 7", "n: 16385", "16384"),
        ("log2_q: 40", "log2_q: 65", "log2_q"),
        ("log2_base: 1", "log2_base: -1", "log2_base"),
        ("steps: 2000", "steps: 10000001", "10000000"),
        ("kappa: 6", "kappa: 0.5", "kappa"),
        ("Fixed(1.1622)", "Fixed(inf)", "finite"),
        ("Window(0.5)", "Window(NaN)", "finite"),
        ("WorstCase", "Statistical(log2_failure: -19)", "failure"),
        ("[0, 0, 1]", "[0, 0]", "row 2 has 2"),
        ("[1, 1, 1]", &long_row, "more than 200"),
        ("[[1], [1], [0]]", &format!("[[{}]]", vec!["1"; 51].join(",")), "50 inputs"),
    ];
    for (from, to, cause) in cases {
        let message = paper_with(from, to).unwrap_err().to_string();
        assert!(message.starts_with("line ") && message.contains(cause), "{message}");
    }
    assert!(paper_with("version: 1,", "novel: true,\nversion: 4,").unwrap_err().to_string().contains("version 4"));
}

#[test]
fn an_impossible_design_opens_saves_and_names_its_input() {
    use crate::lwe::Parameter::PlaintextModulus;
    let cases = [
        ("log2_t: 40", "log2_t: 41", Field::Encryption(PlaintextModulus)),
        ("[[1], [1], [0]]", "[[0], [0], [0]]", Field::B),
        ("[[1], [1], [0]]", "[[1], [1]]", Field::B),
        ("r: [[1]]", "r: [[-1]]", Field::InputWeight),
        ("[1, 1, 1]", "[1, 1]", Field::Start),
        ("Window(0.5)", "Window(1)", Field::Run(0)),
        ("name: \"Static\"", "name: \"Certified\"", Field::Run(2)),
    ];
    for (from, to, field) in cases {
        let project = paper_with(from, to).unwrap();
        assert_eq!(project.evaluate().unwrap_err().field, field);
        assert_eq!(Project::from_ron(&project.to_ron()), Ok(project));
    }
}

#[test]
fn resizing_carries_everything_along() {
    let mut project = Project::from_ron(VERSION_1).unwrap();
    project.splice(Dimension::States, Splice::Insert(0));
    project.splice(Dimension::Inputs, Splice::Insert(1));
    assert_eq!(to_rows(&project.plant.b), [[0.0, 0.0], [0.0, 0.0], [1.0, 0.0]]);
    assert_eq!(
        (project.simulation.x0.clone(), project.state_label(1).name),
        (vec![0.0, 1.0, -1.0], "angle".to_owned())
    );
    assert!(project.evaluate().is_ok());
    project.splice(Dimension::States, Splice::Remove(0));
    project.resize(2, 1);
    assert_eq!(project.to_ron(), VERSION_1);
}

#[test]
fn a_write_that_fails_midway_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.ron");
    fs::write(&path, "old").unwrap();
    let full_disk = write_atomically(&path, |file| {
        file.write_all(&[b'x'; 100_000])?;
        assert_eq!(fs::read_to_string(&path)?, "old");
        Err(std::io::ErrorKind::StorageFull.into())
    });
    assert!(full_disk.unwrap_err().to_string().contains("kept.ron"));
    let mut read_only = fs::metadata(&path).unwrap().permissions();
    read_only.set_readonly(true);
    fs::set_permissions(&path, read_only).unwrap();
    assert!(Project::paper_example().save(&path).unwrap_err().to_string().contains("read-only"));
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(folder.path()).unwrap().count()), ("old", 1));
}

#[test]
fn one_run_with_update_keys_gives_the_gain_away_until_it_is_tuned() {
    let mut project = EXAMPLES[1].clone();
    let said = |project: &Project| {
        let summary = project.evaluate().unwrap().summary();
        (summary["gain_hidden"].as_bool().unwrap(), summary["security"]["verdict"].as_str().unwrap().to_owned())
    };
    assert_eq!(said(&project), (true, "128 bits of security".to_owned()));
    project.runs[0].keys = Some(crate::lwe::KeyMode::Update);
    assert_eq!(said(&project), (false, "128 bits, but the server reads the gain".to_owned()));

    let (tuned, changes) = project.tuned(project.settings());
    assert_eq!(tuned, EXAMPLES[1]);
    assert_eq!(changes.iter().map(|change| change.from.as_str()).collect::<Vec<_>>(), ["Update in “Certified”"]);
}

#[test]
fn a_ring_project_is_saved_in_format_2_and_refuses_what_the_ring_lacks() {
    let mut project = Project::paper_example();
    assert!(!project.to_ron().contains("scheme:"));
    project.encryption = project.encryption.with(crate::design::Preset::TinyRing.parameters());
    let text = project.to_ron();
    assert!(text.contains("version: 2") && text.contains("scheme: Ring"));
    assert_eq!(Project::from_ron(&text).unwrap(), project);

    let refusal =
        |from: &str, to: &str| Project::from_ron(&text.replace(from, to)).unwrap().evaluate().unwrap_err().to_string();
    assert!(refusal(" n: 8,", " n: 6,").starts_with("encryption.n: the ring scheme needs a power of two"));
    assert!(refusal(" n: 8,", " n: 2,").ends_with("raise n to 4"));
    assert!(refusal("Translate", "Update").starts_with("encryption.keys: Update keys belong to the paper's scheme"));
    project.runs[1].keys = Some(crate::lwe::KeyMode::Update);
    assert!(project.evaluate().unwrap_err().to_string().starts_with("run 2: Update keys"));
}
