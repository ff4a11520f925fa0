//! The plant side in C: on this computer, under the sanitizers and valgrind, and on an emulated Cortex-M4.

use crate::rig::{Desk, PROJECT, Process, Server};
use serde_json::Value;
use std::io::{Read, Write};
use std::net::{TcpListener, UdpSocket};
use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const STRICT: &str = "-Wall -Wextra -Werror -pedantic -I.";
const SANITIZERS: &str = "-std=c99 -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all";
const SOURCES: &str = "cipherloop_plant.c cipherloop_kit.c -lm";

/// The four tanks of the examples, under an LQG whose gain is 6 × 6: two levels and four estimates in, and two voltages and
/// four estimates out.
fn four_tanks() -> String {
    let (plant, _) = include_str!("../../projects/quadruple-tank-lqg.ron").split_once("controller:").unwrap();
    let identity = "[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]";
    format!(
        r#"{plant} controller: Lqr(q: {identity}, r: [[1, 0], [0, 1]]),
        observer: Kalman(process: {identity}, sensor: [[1, 0], [0, 1]]),
        encryption: (n: 7, log2_t: 48, log2_q: 48, sigma: 4, log2_base: 2, kappa: 6, keys: Translate),
        quantizer: (gamma0: Auto, noise: WorstCase),
        simulation: (x0: [2, -1, 1, 0.5], steps: 60, seed: 1),
        runs: [(name: "Certified", gamma1: Window(0.9))])"#
    )
}

impl Desk {
    /// With a 128-bit kit and its C folder. It also gives what `deploy` said.
    fn tuned_for_c(project: &str, flags: &str) -> (Self, String) {
        let desk = Self::with(project);
        assert!(desk.run(&format!("tune project.ron --security 128 {flags} --out project.ron")).status.success());
        let deployed = desk.run("deploy project.ron --out kit --c");
        assert!(deployed.status.success(), "{deployed:?}");
        (desk, String::from_utf8(deployed.stdout).unwrap())
    }

    fn c_folder(&self) -> PathBuf {
        self.kit().join("c")
    }

    fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(self.c_folder());
        command
    }

    #[track_caller]
    fn succeed(&self, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "{line}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

impl Server {
    /// As the examples take them.
    fn host_and_port(&self) -> String {
        self.address.replace(':', " ")
    }
}

/// Each input with all its bits, and the status.
fn ask(process: &mut Process, line: &str) -> (Vec<f64>, String) {
    writeln!(process.0.stdin.as_mut().unwrap(), "{line}").unwrap();
    let answer = process.read_line();
    let (inputs, status) = answer.trim().rsplit_once(' ').expect("an answer");
    (inputs.split(' ').map(|input| input.parse().unwrap()).collect(), status.to_owned())
}

#[test]
fn the_c_folder_is_refused_with_the_reason_and_never_keeps_an_old_key() {
    let updating = Desk::with(&PROJECT.replace("keys: Translate", "keys: Update"));
    let refused = updating.run("deploy project.ron --out kit --insecure --c");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("the plant side in C uses UDP"), "{refused:?}");
    assert_eq!((refused.status.code(), updating.kit().exists()), (Some(1), false));

    let desk = Desk::with(PROJECT);
    let secrets = desk.c_folder().join("cipherloop_kit.c");
    assert!(desk.run("deploy project.ron --out kit --insecure --c").status.success() && secrets.exists());
    assert!(desk.run("deploy project.ron --out kit --insecure --force").status.success() && !secrets.exists());
}

#[test]
#[ignore = "needs gcc and g++"]
fn it_passes_the_rfc_vectors_and_refuses_malformed_replies_under_the_sanitizers() {
    let narrow_ring = "scheme: Ring, n: 8, log2_t: 29, log2_q: 32, sigma: 3.2, log2_base: 2";
    for project in
        [PROJECT.to_owned(), PROJECT.replace("n: 8, log2_t: 60, log2_q: 60, sigma: 3.2, log2_base: 6", narrow_ring)]
    {
        let desk = Desk::with(&project);
        assert!(desk.run("deploy project.ron --out kit --insecure --c").status.success());
        std::fs::write(desk.c_folder().join("unit.c"), include_str!("c/unit.c")).unwrap();
        desk.succeed(&format!("cc {STRICT} {SANITIZERS} -o unit unit.c cipherloop_kit.c -lm"));
        desk.succeed("./unit");
        desk.succeed(&format!("c++ {STRICT} -x c++ -o as_cpp example_pc.c {SOURCES}"));
    }
}

/// A wire to the server that loses every datagram while the flag is set.
fn lossy_wire(server: &Server, is_cut: Arc<AtomicBool>) -> String {
    let wire = UdpSocket::bind("127.0.0.1:0").unwrap();
    wire.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    let address = wire.local_addr().unwrap().to_string();
    let server = server.address.parse().unwrap();
    std::thread::spawn(move || {
        let mut datagram = [0; 1200];
        let mut plant = server;
        while let Ok((length, sender)) = wire.recv_from(&mut datagram) {
            if sender != server {
                plant = sender;
            }
            if !is_cut.load(Ordering::SeqCst) {
                wire.send_to(&datagram[..length], if sender == server { plant } else { server }).unwrap();
            }
        }
    });
    address
}

/// Decryption is exact, so the two sides' different noise leaves no trace.
#[test]
#[ignore = "needs gcc"]
fn it_gives_the_same_inputs_as_the_rust_plant_side_on_the_same_readings_limits_and_misses() {
    for scheme in ["ring", "lwe"] {
        let (desk, _) =
            Desk::tuned_for_c(include_str!("../../projects/heater.ron"), &format!("--exact --scheme {scheme}"));
        desk.succeed(&format!("cc {STRICT} {SANITIZERS} -o example_pc example_pc.c {SOURCES}"));
        let server = Server::start(&desk.kit());
        let is_cut = Arc::new(AtomicBool::new(false));
        let [for_c, for_rust] = [(); 2].map(|()| lossy_wire(&server, is_cut.clone()));
        let mut in_c = Process::start(&mut desk.command(&format!("./example_pc {} 1", for_c.replace(':', " "))));
        let mut in_rust = crate::rig::cipherloop();
        in_rust.arg("plant").arg(desk.kit().join("plant.key")).args([
            "--udp",
            "--deadline",
            "1",
            "--connect",
            &for_rust,
        ]);
        let mut in_rust = Process::start(&mut in_rust);

        let mut limited = 0;
        for step in 0..120 {
            let line = match step {
                0 => "0 0".to_owned(),
                1 => "1e-300 0".to_owned(),
                7 => "nan 1".to_owned(),
                30 => "1".to_owned(),
                31 => "0.1.2".to_owned(),
                32 => "1 , 2".to_owned(),
                _ => format!("{} {}", 20.0 * (f64::from(step) / 9.0).sin(), if step < 60 { 30.0 } else { 1.5 }),
            };
            is_cut.store(step == 20 || step == 90, Ordering::SeqCst);
            let answer = ask(&mut in_c, &line);
            assert_eq!(answer, ask(&mut in_rust, &line), "step {step}");
            assert_eq!(answer.1 == "held", [7, 20, 30, 31, 90].contains(&step), "step {step}");
            limited += usize::from(answer.0 == [100.0] || answer.0 == [0.0]);
        }
        assert!((10..110).contains(&limited), "{limited}");
    }
}

#[test]
#[ignore = "needs gcc and valgrind"]
fn no_branch_or_index_depends_on_a_secret() {
    let (ring, _) = Desk::tuned_for_c(PROJECT, "--scheme ring");
    let paper = Desk::with(PROJECT);
    assert!(paper.run("deploy project.ron --out kit --insecure --c").status.success());
    for desk in [ring, paper] {
        let server = Server::start(&desk.kit());
        std::fs::write(desk.c_folder().join("secrets.h"), include_str!("c/secrets.h")).unwrap();
        // The last build shows that valgrind does follow the secrets, as far as the values that are declared public.
        for (flags, status) in [("-O0", 0), ("-O2", 0), ("-Os", 0), ("-O2 -DNOTHING_IS_PUBLIC", 9)] {
            let included = "-D_POSIX_C_SOURCE=200809L -include secrets.h";
            desk.succeed(&format!("cc -Wall -Wextra -Werror -I. {flags} {included} -o watched example_pc.c {SOURCES}"));
            let line = format!("valgrind -q --error-exitcode=9 --log-file=log ./watched {} 20", server.host_and_port());
            let mut process = Process::start(&mut desk.command(&line));
            for readings in ["2 0", "-6 1"] {
                assert_eq!(ask(&mut process, readings).1, "ok");
            }
            drop(process.0.stdin.take());
            let ended = process.0.wait().unwrap().code();
            assert_eq!(
                ended,
                Some(status),
                "{flags}\n{}",
                std::fs::read_to_string(desk.c_folder().join("log")).unwrap()
            );
        }
    }
}

fn product(matrix: &Value, vector: &[f64]) -> Vec<f64> {
    let dot = |row: &Value| row.as_array().unwrap().iter().zip(vector).map(|(a, x)| a.as_f64().unwrap() * x).sum();
    matrix.as_array().unwrap().iter().map(dot).collect()
}

/// The state at each step of the loop without encryption.
fn original_states(desk: &Desk) -> Vec<Vec<f64>> {
    let output = desk.run("simulate project.ron --references --csv -");
    let mut table = csv::Reader::from_reader(&output.stdout[..]);
    let rows = table.records().map(Result::unwrap).filter(|row| &row[0] == "Original");
    rows.map(|row| (3..7).map(|column| row[column].parse().unwrap()).collect()).collect()
}

/// The size that `deploy --c` stated before this word, in bytes.
fn stated(said: &str, memory: &str) -> f64 {
    let (before, _) = said.split_once(&format!(" kB of {memory}")).expect(said);
    1000.0 * before.rsplit(' ').next().unwrap().parse::<f64>().unwrap()
}

/// `--nocapture` shows the figures of docs/performance.md.
#[test]
#[ignore = "needs arm-none-eabi-gcc, qemu-system-arm and python3"]
fn a_cortex_m4_closes_the_four_tank_loop_at_128_bits() {
    /// Under `-icount shift=0` an instruction takes a nanosecond, and the board's clock runs at 25 MHz.
    const INSTRUCTIONS_IN_A_TICK: f64 = 40.0;
    let (desk, said) = Desk::tuned_for_c(&four_tanks(), "--scheme ring --distance 0.01");
    desk.succeed(&format!(
        "arm-none-eabi-gcc {STRICT} -std=c99 -mcpu=cortex-m4 -O2 -nostartfiles --specs=nano.specs -T example_cortex_m4.ld \
         -DDEADLINE_SECONDS=2 -o firmware.elf example_cortex_m4.c {SOURCES}"
    ));
    let sizes = desk.succeed("arm-none-eabi-size firmware.elf");
    let sizes: Vec<f64> = sizes.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let flash = sizes[0] + sizes[1];
    let ram = sizes[1] + sizes[2];
    assert!((0.9..=1.0).contains(&(flash / stated(&said, "flash"))) && flash <= 512e3, "{flash}, and {said}");
    assert!((0.9..=1.0).contains(&(ram / stated(&said, "RAM"))) && ram <= 64e3, "{ram}, and {said}");

    let server = Server::start(&desk.kit());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut board = Process::start(&mut desk.command(&format!(
        "qemu-system-arm -M mps2-an386 -display none -icount shift=0 -kernel firmware.elf -serial pty -serial tcp:{},nodelay=on",
        listener.local_addr().unwrap()
    )));
    let announced = board.read_line();
    let device = announced.split_whitespace().find(|word| word.starts_with("/dev/")).expect(&announced);
    let mut bridge =
        Process::start(&mut desk.command(&format!("python3 serial_bridge.py {device} {}", server.host_and_port())));
    assert!(bridge.read_line().starts_with("bridging"));
    let (mut rig, _) = listener.accept().unwrap();
    rig.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    rig.write_all(&[42; 32]).unwrap();

    let design: Value = serde_json::from_slice(&desk.run("check project.ron --json").stdout).unwrap();
    let original = original_states(&desk);
    let size = original[0].iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let mut state = original[0].clone();
    let mut instructions: f64 = 0.0;
    for (step, expected) in original.iter().take(60).enumerate() {
        assert!(
            state.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.01 * size),
            "step {step}: {state:?}, not {expected:?}"
        );
        rig.write_all(&product(&design["c"], &state).into_iter().flat_map(f64::to_le_bytes).collect::<Vec<_>>())
            .unwrap();
        let mut answer = [[0; 8]; 4];
        rig.read_exact(answer.as_flattened_mut()).unwrap();
        let [first, second, is_good, ticks] = answer.map(f64::from_le_bytes);
        assert_eq!(is_good, 1.0, "step {step}");
        instructions = instructions.max(INSTRUCTIONS_IN_A_TICK * ticks);
        let pushed = product(&design["b"], &[first, second]);
        state = product(&design["a"], &state).into_iter().zip(pushed).map(|(free, push)| free + push).collect();
    }
    println!("{instructions} instructions in a step, {ram} bytes of RAM and {flash} of flash");
    assert!((1e6..=2.5e6).contains(&instructions));
}
