//! A real round trip on the loopback, beside a simulated step and a bare TCP exchange of the same bytes.
//! docs/performance.md has the figures.

use cipherloop::Project;
use cipherloop::internals::RealLink;
use std::error::Error;
use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

const PROGRAM: &str = env!("CARGO_BIN_EXE_cipherloop");
/// The three take turns, so that all meet the same load.
const TURNS: usize = 30;
const EXCHANGES_IN_A_TURN: usize = 300;

fn main() -> Result<(), Box<dyn Error>> {
    let mut link = RealLink::new(&four_tanks_at_128_bits()?, Path::new(PROGRAM))?;
    let [request_bytes, reply_bytes] = link.message_bytes;
    let mut echo = Echo::start(request_bytes, reply_bytes)?;
    let [mut real, mut bare, mut simulated] = [Vec::new(), Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for _ in 0..EXCHANGES_IN_A_TURN {
            real.push(link.round_trip()?);
        }
        for _ in 0..EXCHANGES_IN_A_TURN {
            bare.push(echo.exchange()?);
        }
        simulated.push(link.simulated_step(Duration::from_millis(50))?);
    }
    let [real, bare, simulated] = [real, bare, simulated].map(median_microseconds);
    println!("bytes in a step      {request_bytes} + {reply_bytes}");
    println!("simulated step       {simulated:.0} µs");
    println!("bare TCP exchange    {bare:.0} µs");
    println!("real round trip      {real:.0} µs");
    println!("its budget           {:.0} µs: two simulated steps and a bare exchange", 2.0 * simulated + bare);
    Ok(())
}

fn four_tanks_at_128_bits() -> Result<Project, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let tuned = folder.path().join("tuned.ron");
    let mut tune = Command::new(PROGRAM);
    tune.arg("tune").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("projects/quadruple-tank-lqg.ron"));
    tune.args(["--security", "128", "--scheme", "ring", "--distance", "0.01", "--out"]).arg(&tuned);
    let output = tune.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(Project::open(&tuned)?)
}

/// A connection whose other end answers each request at once.
struct Echo {
    stream: TcpStream,
    request: Vec<u8>,
    reply: Vec<u8>,
}

impl Echo {
    fn start(request_bytes: usize, reply_bytes: usize) -> io::Result<Self> {
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let stream = TcpStream::connect(listener.local_addr()?)?;
        let (mut far, _) = listener.accept()?;
        stream.set_nodelay(true)?;
        far.set_nodelay(true)?;
        std::thread::spawn(move || {
            let mut request = vec![0; request_bytes];
            let reply = vec![1; reply_bytes];
            while far.read_exact(&mut request).is_ok() && far.write_all(&reply).is_ok() {}
        });
        Ok(Self { stream, request: vec![1; request_bytes], reply: vec![0; reply_bytes] })
    }

    fn exchange(&mut self) -> io::Result<f64> {
        let began = Instant::now();
        self.stream.write_all(&self.request)?;
        self.stream.read_exact(&mut self.reply)?;
        Ok(began.elapsed().as_secs_f64())
    }
}

fn median_microseconds(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    1e6 * seconds[seconds.len() / 2]
}
