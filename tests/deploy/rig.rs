//! A server and a plant side as real processes, and a wire between them that a test can disturb. All on the loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;
use tempfile::TempDir;

/// u = −x₁/2 − x₂/4, at a teaching size.
pub const PROJECT: &str = r#"(
    version: 1,
    name: "Secret plant",
    plant: (time: Discrete, sample_time: 0.002, a: [[1, 0], [0, 0.5]], b: [[1], [0]], states: [(name: "level"), (name: "flow")]),
    controller: Gain([[-0.5, -0.25]]),
    encryption: (n: 8, log2_t: 60, log2_q: 60, sigma: 3.2, log2_base: 6, kappa: 6, keys: Translate),
    quantizer: (gamma0: Fixed(4), noise: WorstCase),
    simulation: (x0: [1, 2], steps: 30, seed: 1),
    runs: [(name: "Certified", gamma1: Window(0.9))],
)"#;

pub fn cipherloop() -> Command {
    Command::new(env!("CARGO_BIN_EXE_cipherloop"))
}

/// A folder with `project.ron` in it.
pub struct Desk(pub TempDir);

impl Desk {
    pub fn with(project: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("project.ron"), project).unwrap();
        Self(folder)
    }

    /// With a kit of [`PROJECT`] in `kit`.
    pub fn with_kit() -> Self {
        let desk = Self::with(PROJECT);
        assert!(desk.run("deploy project.ron --out kit --insecure").status.success());
        desk
    }

    pub fn run(&self, arguments: &str) -> Output {
        cipherloop().args(arguments.split(' ')).current_dir(&self.0).output().unwrap()
    }

    pub fn kit(&self) -> PathBuf {
        self.0.path().join("kit")
    }
}

/// Ends its process on drop.
pub struct Process(pub Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        Self(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    /// Nothing more is ever waiting, so the buffer loses nothing.
    pub fn read_line(&mut self) -> String {
        let mut line = String::new();
        BufReader::new(self.0.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        line
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Server {
    pub process: Process,
    pub address: String,
}

impl Server {
    pub fn start(kit: &Path) -> Self {
        Self::at(kit, "127.0.0.1:0")
    }

    pub fn at(kit: &Path, address: &str) -> Self {
        let mut command = cipherloop();
        command.arg("serve").arg(kit.join("server.gain")).args(["--listen", address, "--until-input-ends"]);
        let mut process = Process::start(&mut command);
        let address = process.read_line().strip_prefix("listening on ").expect("its first line").trim().to_owned();
        Self { process, address }
    }
}

pub struct Plant(Process);

impl Plant {
    pub fn start(kit: &Path, address: &str, deadline: &str) -> Self {
        Self::with_flags(kit, address, deadline, &[])
    }

    pub fn with_flags(kit: &Path, address: &str, deadline: &str, flags: &[&str]) -> Self {
        let mut command = cipherloop();
        command
            .arg("plant")
            .arg(kit.join("plant.key"))
            .args(["--connect", address, "--deadline", deadline])
            .args(flags);
        Self(Process::start(&mut command))
    }

    /// The answer, with each input to three decimals.
    pub fn ask(&mut self, line: &str) -> String {
        writeln!(self.0.0.stdin.as_mut().unwrap(), "{line}").unwrap();
        let rounded = |word: &str| word.parse().map_or(word.to_owned(), |input: f64| format!("{input:.3}"));
        self.0.read_line().split_whitespace().map(rounded).collect::<Vec<_>>().join(" ")
    }

    /// Asks until the answer is no longer `held_answer`.
    pub fn ask_until_changed(&mut self, line: &str, held_answer: &str) -> String {
        for _ in 0..500 {
            let answer = self.ask(line);
            if answer != held_answer {
                return answer;
            }
            thread::sleep(Duration::from_millis(20));
        }
        panic!("the loop did not come back");
    }

    /// Ends its input, and returns the lines of standard error that tell of a held step.
    pub fn finish(mut self) -> Vec<String> {
        let Process(child) = &mut self.0;
        drop(child.stdin.take());
        let mut notes = String::new();
        child.stderr.take().unwrap().read_to_string(&mut notes).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0), "{notes}");
        notes.lines().filter(|line| line.contains("is held")).map(str::to_owned).collect()
    }
}

/// What the wire does to the next reply.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    FlipABit,
    ReplayTheLast,
    CutInTheMiddle,
    Lose,
    /// Half of it comes at once, and the rest after this long.
    Delay(Duration),
}

pub struct Wire {
    pub address: String,
    fault: Arc<Mutex<Option<Fault>>>,
    /// All that the plant side has sent.
    pub recording: Arc<Mutex<Vec<u8>>>,
}

impl Wire {
    pub fn to(server: &Server) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let wire = Self {
            address: listener.local_addr().unwrap().to_string(),
            fault: Arc::default(),
            recording: Arc::default(),
        };
        let far_address = server.address.clone();
        let fault = wire.fault.clone();
        let recording = wire.recording.clone();
        thread::spawn(move || {
            for near in listener.incoming().take(20).flatten() {
                let Ok(far) = TcpStream::connect(&far_address) else { return };
                let _ = carry(near, far, &fault, &recording);
            }
        });
        wire
    }

    pub fn arm(&self, fault: Fault) {
        *self.fault.lock().unwrap() = Some(fault);
    }
}

/// Carries one connection, until it ends. The messages are small, so each arrives in one piece.
fn carry(
    mut near: TcpStream,
    mut far: TcpStream,
    fault: &Mutex<Option<Fault>>,
    recording: &Arc<Mutex<Vec<u8>>>,
) -> std::io::Result<()> {
    let mut from_plant = near.try_clone()?;
    let mut to_server = far.try_clone()?;
    let recording = recording.clone();
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = from_plant.read(&mut buffer) {
            recording.lock().unwrap().extend(&buffer[..length]);
            let _ = to_server.write_all(&buffer[..length]);
        }
        let _ = to_server.shutdown(Shutdown::Both);
    });
    let mut buffer = [0; 4096];
    let mut last = Vec::new();
    while let Ok(length @ 1..) = far.read(&mut buffer) {
        let reply = &buffer[..length];
        let (first_half, second_half) = reply.split_at(length / 2);
        let fault = fault.lock().unwrap().take();
        match fault {
            None => near.write_all(reply)?,
            Some(Fault::FlipABit) => near.write_all(&[&[reply[0] ^ 1], &reply[1..]].concat())?,
            Some(Fault::ReplayTheLast) => near.write_all(&last)?,
            Some(Fault::Lose) => {}
            Some(Fault::CutInTheMiddle) => {
                near.write_all(first_half)?;
                break;
            }
            Some(Fault::Delay(time)) => {
                near.write_all(first_half)?;
                thread::sleep(time);
                near.write_all(second_half)?;
            }
        }
        last = reply.to_vec();
    }
    near.shutdown(Shutdown::Both)
}
