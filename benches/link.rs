//! Real round trips on the loopback, each beside a bare exchange of as many bytes, and all the work of a step.
//! docs/performance.md has the figures. `CIPHERLOOP_BENCH_BASELINE` may hold a command that prints the microseconds of
//! another program's step, which then takes its turn with the rest.

use cipherloop::Project;
use cipherloop::internals::{RealLink, Transport};
use std::error::Error;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream, UdpSocket};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

const PROGRAM: &str = env!("CARGO_BIN_EXE_cipherloop");
const ECHO_FLAG: &str = "--echo";
/// All take turns, so that all meet the same load.
const TURNS: usize = 30;
const EXCHANGES_IN_A_TURN: usize = 200;
/// A real loop waits for its next sample, and the server prepares meanwhile. A bare exchange waits as long.
const PAUSE: Duration = Duration::from_micros(200);

type Seconds = Result<f64, Box<dyn Error>>;

fn main() -> Result<(), Box<dyn Error>> {
    if let [_, flag, transport, request_bytes, reply_bytes] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == ECHO_FLAG
    {
        return Ok(answer_for_ever(transport, &mut vec![0; request_bytes.parse()?], &vec![1; reply_bytes.parse()?])?);
    }
    let project = four_tanks_at_128_bits()?;
    for transport in [Transport::Tcp, Transport::Udp] {
        let mut link = RealLink::new(&project, Path::new(PROGRAM), transport)?;
        let [request_bytes, reply_bytes] = link.message_bytes;
        let mut echo = Echo::start(transport, link.message_bytes)?;
        let [mut real, mut bare, mut deployed, mut simulated, mut baseline] = [const { Vec::new() }; 5];
        for _ in 0..TURNS {
            real.extend(one_turn(|| link.round_trip())?);
            bare.extend(one_turn(|| echo.exchange())?);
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

/// A process that answers each request at once. It is a process, and not a thread, because the real server is one.
struct Echo {
    process: Child,
    socket: EchoSocket,
    request: Vec<u8>,
    reply: Vec<u8>,
}

enum EchoSocket {
    Tcp(TcpStream),
    Udp(UdpSocket),
}

impl Echo {
    fn start(transport: Transport, [request_bytes, reply_bytes]: [usize; 2]) -> Result<Self, Box<dyn Error>> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args([ECHO_FLAG, &format!("{transport:?}"), &request_bytes.to_string(), &reply_bytes.to_string()]);
        let mut process = command.stdout(Stdio::piped()).spawn()?;
        let mut address = String::new();
        BufReader::new(process.stdout.take().ok_or("the echo has no output")?).read_line(&mut address)?;
        let socket = match transport {
            Transport::Tcp => {
                let stream = TcpStream::connect(address.trim())?;
                stream.set_nodelay(true)?;
                EchoSocket::Tcp(stream)
            }
            Transport::Udp => {
                let socket = UdpSocket::bind("127.0.0.1:0")?;
                socket.connect(address.trim())?;
                EchoSocket::Udp(socket)
            }
        };
        Ok(Self { process, socket, request: vec![1; request_bytes], reply: vec![0; reply_bytes] })
    }

    fn exchange(&mut self) -> Seconds {
        let began = Instant::now();
        match &mut self.socket {
            EchoSocket::Tcp(stream) => {
                stream.write_all(&self.request)?;
                stream.read_exact(&mut self.reply)?;
            }
            EchoSocket::Udp(socket) => {
                socket.send(&self.request)?;
                socket.recv(&mut self.reply)?;
            }
        }
        Ok(began.elapsed().as_secs_f64())
    }
}

impl Drop for Echo {
    fn drop(&mut self) {
        // Either fails only if the process has gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The other end of an [`Echo`].
fn answer_for_ever(transport: &str, request: &mut [u8], reply: &[u8]) -> io::Result<()> {
    if transport == format!("{:?}", Transport::Udp) {
        let socket = UdpSocket::bind("127.0.0.1:0")?;
        println!("{}", socket.local_addr()?);
        loop {
            let (_, peer) = socket.recv_from(request)?;
            socket.send_to(reply, peer)?;
        }
    }
    let listener = TcpListener::bind("127.0.0.1:0")?;
    println!("{}", listener.local_addr()?);
    let (mut stream, _) = listener.accept()?;
    stream.set_nodelay(true)?;
    loop {
        stream.read_exact(request)?;
        stream.write_all(reply)?;
    }
}

fn median(mut seconds: Vec<f64>) -> Option<f64> {
    seconds.sort_by(f64::total_cmp);
    seconds.get(seconds.len() / 2).copied()
}
