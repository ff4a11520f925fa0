//! Real round trips on the loopback, each beside a bare exchange of as many bytes, and all the work of a step.
//! docs/performance.md has the figures. `CIPHERLOOP_BENCH_BASELINE` may hold a command that prints the microseconds of
//! another program's step, which then takes its turn with the rest.

use cipherloop::Project;
use cipherloop::internals::{RealLink, Transport};
use std::error::Error;
use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream, UdpSocket};
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

const PROGRAM: &str = env!("CARGO_BIN_EXE_cipherloop");
/// All take turns, so that all meet the same load.
const TURNS: usize = 30;
const EXCHANGES_IN_A_TURN: usize = 200;
/// A real loop waits for its next sample, and the server prepares meanwhile. A bare exchange waits as long.
const PAUSE: Duration = Duration::from_micros(200);

type Seconds = Result<f64, Box<dyn Error>>;
type Exchange = Box<dyn FnMut() -> Seconds>;

fn main() -> Result<(), Box<dyn Error>> {
    let project = four_tanks_at_128_bits()?;
    for transport in [Transport::Tcp, Transport::Udp] {
        let mut link = RealLink::new(&project, Path::new(PROGRAM), transport)?;
        let [request_bytes, reply_bytes] = link.message_bytes;
        let mut echo = match transport {
            Transport::Tcp => tcp_echo(request_bytes, reply_bytes)?,
            Transport::Udp => udp_echo(request_bytes, reply_bytes)?,
        };
        let [mut real, mut bare, mut deployed, mut simulated, mut baseline] = [const { Vec::new() }; 5];
        for _ in 0..TURNS {
            real.extend(one_turn(|| link.round_trip())?);
            bare.extend(one_turn(&mut echo)?);
            let work = link.work(Duration::from_millis(50))?;
            deployed.push(work.deployed_step);
            simulated.push(work.step);
            baseline.extend(baseline_step()?);
        }
        println!("{transport:?}: {request_bytes} + {reply_bytes} bytes in a step");
        for (name, seconds) in [
            ("real round trip", real),
            ("bare exchange", bare),
            ("all the work of a deployed step", deployed),
            ("a simulated step", simulated),
            ("the baseline's step", baseline),
        ] {
            if let Some(median) = median(seconds) {
                println!("  {name:32}{:6.1} µs", 1e6 * median);
            }
        }
    }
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

fn one_turn(mut exchange: impl FnMut() -> Seconds) -> Result<Vec<f64>, Box<dyn Error>> {
    let after_a_pause = |_| {
        thread::sleep(PAUSE);
        exchange()
    };
    (0..EXCHANGES_IN_A_TURN).map(after_a_pause).collect()
}

fn baseline_step() -> Result<Option<f64>, Box<dyn Error>> {
    let Ok(command) = std::env::var("CIPHERLOOP_BENCH_BASELINE") else { return Ok(None) };
    let mut words = command.split_whitespace();
    let output = Command::new(words.next().ok_or("the baseline's command is empty")?).args(words).output()?;
    Ok(Some(1e-6 * String::from_utf8(output.stdout)?.trim().parse::<f64>()?))
}

/// A connection whose other end answers each request at once.
fn tcp_echo(request_bytes: usize, reply_bytes: usize) -> io::Result<Exchange> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let mut near = TcpStream::connect(listener.local_addr()?)?;
    let (mut far, _) = listener.accept()?;
    near.set_nodelay(true)?;
    far.set_nodelay(true)?;
    thread::spawn(move || {
        let mut request = vec![0; request_bytes];
        let reply = vec![1; reply_bytes];
        while far.read_exact(&mut request).is_ok() && far.write_all(&reply).is_ok() {}
    });
    let request = vec![1; request_bytes];
    let mut reply = vec![0; reply_bytes];
    Ok(timed(move || near.write_all(&request).and_then(|()| near.read_exact(&mut reply))))
}

fn udp_echo(request_bytes: usize, reply_bytes: usize) -> io::Result<Exchange> {
    let near = UdpSocket::bind("127.0.0.1:0")?;
    let far = UdpSocket::bind("127.0.0.1:0")?;
    near.connect(far.local_addr()?)?;
    far.connect(near.local_addr()?)?;
    thread::spawn(move || {
        let mut request = vec![0; request_bytes];
        let reply = vec![1; reply_bytes];
        while far.recv(&mut request).is_ok() && far.send(&reply).is_ok() {}
    });
    let request = vec![1; request_bytes];
    let mut reply = vec![0; reply_bytes];
    Ok(timed(move || near.send(&request).and_then(|_| near.recv(&mut reply)).map(drop)))
}

fn timed(mut exchange: impl FnMut() -> io::Result<()> + 'static) -> Exchange {
    Box::new(move || {
        let began = Instant::now();
        exchange()?;
        Ok(began.elapsed().as_secs_f64())
    })
}

fn median(mut seconds: Vec<f64>) -> Option<f64> {
    seconds.sort_by(f64::total_cmp);
    seconds.get(seconds.len() / 2).copied()
}
