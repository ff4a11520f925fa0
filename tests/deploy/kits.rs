//! Writing a kit, and running it.

use crate::rig::{Desk, PROJECT, Plant, Server};
use std::fs;
use std::path::Path;

#[test]
fn a_design_that_is_not_safe_needs_a_flag() {
    for (from, to, reason) in [
        ("n: 8", "n: 9", "needs 128 bits"),
        ("Gain([[-0.5", "Gain([[0.5", "Not reliable"),
        ("Window(0.9)", "Static(1000)", "Window rule"),
        ("keys: Translate", "keys: Update", "reads the gain"),
        ("Window(0.9)", "Window(0.9), keys: Update", "reads the gain"),
    ] {
        let desk = Desk::with(&PROJECT.replace(from, to));
        let refused = desk.run("deploy project.ron --out kit");
        assert!(String::from_utf8_lossy(&refused.stderr).contains(reason), "{refused:?}");
        assert_eq!((refused.status.code(), desk.kit().exists()), (Some(1), false));
        assert!(desk.run("deploy project.ron --out kit --insecure").status.success(), "{to}");
        assert!(fs::read_to_string(desk.kit().join("README.md")).unwrap().contains(reason));
    }
}

#[test]
fn a_kit_is_private_new_each_time_and_not_replaced_unasked() {
    let desk = Desk::with_kit();
    let read = |name| fs::read(desk.kit().join(name)).unwrap();
    let first = read("server.gain");
    assert!(!String::from_utf8_lossy(&first).contains("Secret") && !String::from_utf8_lossy(&first).contains("level"));
    assert!(String::from_utf8(read("README.md")).unwrap().contains("    1. level\n    2. flow\n"));

    let refused = desk.run("deploy project.ron --out kit --insecure");
    assert!(refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("--force"));
    assert!(read("server.gain") == first);

    #[cfg(unix)]
    use std::os::unix::fs::PermissionsExt;
    #[cfg(unix)]
    fs::set_permissions(desk.kit().join("plant.key"), fs::Permissions::from_mode(0o644)).unwrap();
    assert!(desk.run("deploy project.ron --out kit --insecure --force").status.success());
    let same_bytes = read("server.gain").iter().zip(&first).filter(|(new, old)| new == old).count();
    assert!(same_bytes < first.len() / 20);
    #[cfg(unix)]
    for name in ["plant.key", "server.gain"] {
        assert_eq!(fs::metadata(desk.kit().join(name)).unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[test]
fn a_failed_replacement_leaves_the_old_kit_whole() {
    let desk = Desk::with_kit();
    let secrets = || ["plant.key", "server.gain"].map(|name| fs::read(desk.kit().join(name)).unwrap());
    let before = secrets();
    fs::remove_file(desk.kit().join("client.py")).unwrap();
    fs::create_dir(desk.kit().join("client.py")).unwrap();
    let failed = desk.run("deploy project.ron --out kit --insecure --force");
    assert!(failed.status.code() == Some(2) && String::from_utf8_lossy(&failed.stderr).contains("client.py"));
    assert!(secrets() == before);
    assert_eq!(fs::read_dir(desk.kit()).unwrap().count(), 5, "no draft is left behind");
}

#[cfg(unix)]
#[test]
fn a_log_of_the_inputs_is_private_and_a_key_that_is_not_gets_a_warning() {
    use std::os::unix::fs::PermissionsExt;
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let command =
        format!("plant kit/plant.key --connect {} --simulate project.ron --steps 2 --csv log.csv", server.address);
    let is_warned = || String::from_utf8_lossy(&desk.run(&command).stderr).contains("other accounts can read");
    assert!(!is_warned());
    assert_eq!(fs::metadata(desk.0.path().join("log.csv")).unwrap().permissions().mode() & 0o777, 0o600);
    fs::set_permissions(desk.kit().join("plant.key"), fs::Permissions::from_mode(0o644)).unwrap();
    assert!(is_warned());
}

#[cfg(unix)]
#[test]
#[ignore = "needs python3"]
fn the_python_client_stays_in_step_after_an_interrupt() {
    // The plant side is stopped, so that the interrupt comes while an answer is owed.
    const SCRIPT: &str = "
import os, signal, sys
from client import EncryptedController
key, address, program = sys.argv[1:]
signal.signal(signal.SIGALRM, signal.default_int_handler)
with EncryptedController(key, address, deadline=10, program=program) as controller:
    controller.step([0], [1])
    os.kill(controller._process.pid, signal.SIGSTOP)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        controller.step([0], [1])
    except KeyboardInterrupt:
        os.kill(controller._process.pid, signal.SIGCONT)
    print(round(controller.step([1], [1])[0][0]))
";
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let kit = root.join("tests/data/kit-1/lwe");
    let server = Server::start(&kit);
    let mut python = std::process::Command::new("python3");
    python
        .args(["-B", "-c", SCRIPT])
        .arg(kit.join("plant.key"))
        .args([&server.address, env!("CARGO_BIN_EXE_cipherloop")]);
    let output = python.current_dir(root.join("assets/kit")).output().unwrap();
    // Two errors of 1 have been summed. The answer to the interrupted step would be 400.
    assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), "200", "{output:?}");
}

/// These files are never made again: the kits that users hold must keep working, and their keys guard nothing.
/// All are of the controller u = 200e + 100Σe, with e = r − y.
#[test]
fn kits_of_every_format_still_run() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    for (folder, flags) in [("kit-1", &[][..]), ("kit-2", &[]), ("kit-2", &["--udp"])] {
        for scheme in ["lwe", "ring"] {
            let kit = data.join(folder).join(scheme);
            let server = Server::start(&kit);
            let mut plant = Plant::with_flags(&kit, &server.address, "10", flags);
            assert_eq!([plant.ask("0 1"), plant.ask("0.3 1")], ["300.000 ok", "310.000 ok"], "{kit:?}");
        }
    }
}

#[test]
fn a_rust_program_drives_a_kit() {
    let kit = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/kit-1/ring");
    let server = Server::start(&kit);
    let mut controller = cipherloop::EncryptedController::connect(kit.join("plant.key"), &server.address).unwrap();
    controller.set_deadline(std::time::Duration::from_secs(10));
    let first = controller.step(&[0.0, 1.0]);
    assert!(first.held.is_none() && (first.inputs[0] - 300.0).abs() < 1e-3, "{first:?}");
    let short = controller.step(&[0.0]);
    assert!(short.inputs == first.inputs && short.held.unwrap().contains("2 numbers expected"));
    controller.set_on_miss(cipherloop::OnMiss::Zero);
    assert_eq!(controller.step(&[f64::NAN, 1.0]).inputs, [0.0]);
    assert!((controller.step(&[0.3, 1.0]).inputs[0] - 310.0).abs() < 1e-3);

    let missing = cipherloop::EncryptedController::connect("no.key", &server.address).err().unwrap();
    assert!(missing.to_string().starts_with("no.key: "), "{missing}");
}

#[test]
fn a_rust_program_drives_a_kit_over_udp() {
    let kit = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/kit-2/ring");
    let server = Server::start(&kit);
    let mut controller = cipherloop::EncryptedController::connect_udp(kit.join("plant.key"), &server.address).unwrap();
    controller.set_deadline(std::time::Duration::from_secs(10));
    for (readings, input) in [([0.0, 1.0], 300.0), ([0.3, 1.0], 310.0)] {
        assert!((controller.step(&readings).inputs[0] - input).abs() < 1e-3);
        controller.prepare();
    }
}

#[test]
#[ignore = "needs python3"]
fn the_example_balances_the_nonlinear_pendulum() {
    let desk = Desk::with(include_str!("../../projects/inverted-pendulum.ron"));
    assert!(desk.run("tune project.ron --security 128 --scheme ring --out secure.ron").status.success());
    assert!(desk.run("deploy secure.ron --out kit").status.success());
    let balance = |angle: &str| {
        let mut python = std::process::Command::new("python3");
        python.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/cart_pendulum.py")).arg(desk.kit());
        // A busy computer must not fail the test, so the deadline is long.
        python.args(["--program", env!("CARGO_BIN_EXE_cipherloop"), "--deadline", "10", "--angle", angle]);
        python.output().unwrap()
    };
    let balanced = balance("0.4");
    assert!(balanced.status.success(), "{balanced:?}");
    assert!(String::from_utf8_lossy(&balanced.stdout).contains("with 0 held steps"));
    // The linear model would come back from any angle.
    assert!(String::from_utf8_lossy(&balance("1.4").stdout).contains("The pole fell"));
}

#[test]
fn the_model_runs_through_a_real_server() {
    let desk = Desk::with_kit();
    let server = Server::start(&desk.kit());
    let plant = format!("plant kit/plant.key --connect {} --deadline 10 --simulate", server.address);
    let output = desk.run(&format!("{plant} project.ron --csv steps.csv"));
    let summary = String::from_utf8_lossy(&output.stdout).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(summary.contains("Steps 30 Held 0") && summary.contains("99.9th percentile"), "{output:?}");

    let mut table = csv::Reader::from_path(desk.0.path().join("steps.csv")).unwrap();
    assert_eq!(table.headers().unwrap(), vec!["k", "time", "x1", "x2", "u1", "held", "round_trip"]);
    let levels: Vec<f64> = table.records().map(|row| row.unwrap()[2].parse().unwrap()).collect();
    assert_eq!(levels.len(), 30);
    for (step, level) in (0..).zip(levels) {
        // x₂ = 2/2ᵏ, and x₁(k+1) = x₁/2 − x₂/4 from 1.
        assert!((level - f64::from(1 - step) * 0.5f64.powi(step)).abs() < 1e-6, "step {step}: {level}");
    }

    fs::write(desk.0.path().join("slower.ron"), PROJECT.replace("0.002", "0.004")).unwrap();
    let refused = desk.run(&format!("{plant} slower.ron"));
    assert!(refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("the kit is for"));
}
