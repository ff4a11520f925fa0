//! The commands, through the real binary.

use serde_json::Value;
use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Output, Stdio};

const PAPER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/projects/park-kogiso.ron");

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cipherloop"));
    command.args(arguments);
    command
}

fn run(arguments: &[&str]) -> Output {
    command(arguments).output().unwrap()
}

fn json(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap()
}

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

/// Writes the paper's project with one change, and gives its path.
fn paper_with(folder: &Path, from: &str, to: &str) -> String {
    let path = folder.join("changed.ron");
    fs::write(&path, fs::read_to_string(PAPER).unwrap().replace(from, to)).unwrap();
    path.to_str().unwrap().to_owned()
}

#[test]
fn check_gives_the_verdict_as_its_exit_status() {
    let (folder, reliable) = (tempfile::tempdir().unwrap(), run(&["check", PAPER, "--json"]));
    assert_eq!((reliable.status.code(), json(&reliable)["error_bound"].to_string()), (Some(0), "46224".to_owned()));
    let closed = run(&["check", &paper_with(folder.path(), "40", "18")]);
    assert!(
        closed.status.code() == Some(1)
            && said(&closed).contains("bits short")
            && said(&closed).contains("Raise t and q")
    );
    let impossible = run(&["check", &paper_with(folder.path(), "log2_t: 40", "log2_t: 41")]);
    assert!(
        impossible.status.code() == Some(2)
            && impossible.stdout.is_empty()
            && said(&impossible).contains("encryption.log2_t")
    );
}

#[test]
fn the_csv_is_the_same_on_any_number_of_threads() {
    let csv = |threads| {
        command(&["simulate", PAPER, "--csv", "-"]).env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    };
    let text = String::from_utf8(csv("1")).unwrap();
    assert!(
        text.starts_with("run,k,time,x1,x2,x3,u1,delta_u1,gamma1,overflow") && text.lines().count() == 1 + 4 * 2000
    );
    assert!(text.as_bytes() == csv("5"));
}

#[test]
fn trace_opens_under_its_own_key() {
    let trace = json(&run(&["trace", PAPER, "--run", "Static", "--step", "0"]));
    let numbers = |list: &Value| {
        list.as_array().unwrap().iter().map(|n| n.as_str().unwrap().parse().unwrap()).collect::<Vec<i128>>()
    };
    let (key, ciphertext) = (numbers(&trace["key"]), numbers(&trace["state_ciphertexts"][0]));
    let phase = (ciphertext[0] + key.iter().zip(&ciphertext[1..]).map(|(k, a)| k * a).sum::<i128>()) % (1 << 40);
    assert!((phase - 28_780).abs() <= 24, "{phase}");
    assert!(said(&run(&["trace", PAPER, "--run", "Nobody", "--step", "0"])).contains("“Certified”"));
}

#[test]
fn a_script_is_imported_tuned_and_found_secure() {
    let folder = tempfile::tempdir().unwrap();
    let [script, plant, tuned] =
        ["plant.m", "plant.ron", "tuned.ron"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&script, "m = 2;\nA = [0 1; -4/m -0.1];\nB = [0; 1/m];\nTs = 0.05;").unwrap();
    assert!(said(&run(&["import", &script, "--out", &plant])).contains("A looks continuous"));
    assert!(run(&["tune", &plant, "--security", "128", "--out", &tuned]).status.success());
    let design = json(&run(&["check", &tuned, "--json"]));
    assert!(design["security"]["bits"].as_f64().unwrap() >= 128.0 && design["margin_bits"].as_f64().unwrap() >= 4.0);
    assert_eq!(run(&["tune", &plant, "--security", "128", "--margin", "60", "--out", &tuned]).status.code(), Some(1));
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let mut child =
        command(&["simulate", PAPER, "--csv", "-"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), said(&output)), (Some(0), String::new()));
}

#[test]
fn a_closed_pipe_does_not_pass_an_unreliable_design() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("narrow.ron");
    let narrow = std::fs::read_to_string(PAPER).unwrap().replace("log2_t: 40", "log2_t: 2");
    std::fs::write(&path, narrow).unwrap();
    for flags in [&[][..], &["--json"]] {
        let (_, closed) = std::io::pipe().unwrap();
        let output = command(&["check", path.to_str().unwrap()]).args(flags).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), said(&output)), (Some(1), String::new()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_it_names_the_commands_that_need_none() {
    let output =
        command(&[]).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET").output().unwrap();
    assert!(output.status.code() == Some(2) && said(&output).contains("need no display: check"));
}

/// With files limited to nothing, the system kills the program at its first write; or, if that signal is ignored,
/// fails the write as a full disk does.
#[cfg(unix)]
#[test]
fn a_kill_or_a_full_disk_in_mid_save_leaves_the_old_file_whole() {
    for (prelude, status) in [("", None), ("trap '' XFSZ;", Some(2))] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.ron");
        fs::write(&path, "old").unwrap();
        let script = format!("{prelude} ulimit -c 0; ulimit -f 0; exec \"$0\" tune \"$1\" --security 80 --out \"$2\"");
        let output = Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_cipherloop"), PAPER])
            .arg(&path)
            .output()
            .unwrap();
        assert_eq!((output.status.code(), fs::read_to_string(&path).unwrap().as_str()), (status, "old"));
    }
}

#[cfg(unix)]
#[test]
fn a_read_only_folder_leaves_the_old_file_whole() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    let folder = tempfile::tempdir().unwrap();
    let (path, binary, project) =
        (folder.path().join("kept.ron"), folder.path().join("cipherloop"), paper_with(folder.path(), "2000", "10"));
    fs::write(&path, "old").unwrap();
    // Copied by another process, so that no thread of this one holds it open for writing when it is run.
    assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_cipherloop")).arg(&binary).status().unwrap().success());
    fs::set_permissions(folder.path(), fs::Permissions::from_mode(0o555)).unwrap();
    let mut tune = Command::new(&binary);
    // Permissions do not bind the superuser, so under it the program runs as nobody.
    if fs::metadata(&path).unwrap().uid() == 0 {
        tune.uid(65534);
    }
    let output = tune.args(["tune", &project, "--security", "80", "--out"]).arg(&path).output().unwrap();
    fs::set_permissions(folder.path(), fs::Permissions::from_mode(0o755)).unwrap();
    assert!(output.status.code() == Some(2) && said(&output).contains("kept.ron: cannot write"), "{}", said(&output));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
}
