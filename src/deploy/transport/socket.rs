//! A TCP connection whose every wait can have a deadline, and the same wait for a datagram.

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fd::AsFd;
use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Windows ends a wait on a socket only at a tick of its timer, which can come this late.
const TIMER_TICK: Duration = if cfg!(windows) { Duration::from_millis(16) } else { Duration::ZERO };

/// When to stop waiting. `None` is never.
pub type Deadline = Option<Instant>;

pub struct Socket {
    stream: Arc<TcpStream>,
    /// Sent and received.
    pub bytes_moved: u64,
}

impl Socket {
    pub fn new(stream: Arc<TcpStream>) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        stream.set_nonblocking(true)?;
        Ok(Self { stream, bytes_moved: 0 })
    }

    pub fn send(&mut self, mut bytes: &[u8], deadline: Deadline) -> io::Result<()> {
        while !bytes.is_empty() {
            let sent = self.when_ready(PollFlags::OUT, deadline, |mut stream| stream.write(bytes))?;
            bytes = &bytes[sent..];
        }
        Ok(())
    }

    /// Fills `buffer` from the place `filled` on. After a timeout, a later call can go on from there.
    pub fn fill(&mut self, buffer: &mut [u8], filled: &mut usize, deadline: Deadline) -> io::Result<()> {
        while *filled < buffer.len() {
            *filled += self.when_ready(PollFlags::IN, deadline, |mut stream| stream.read(&mut buffer[*filled..]))?;
        }
        Ok(())
    }

    pub fn receive<const N: usize>(&mut self, deadline: Deadline) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.fill(&mut bytes, &mut 0, deadline)?;
        Ok(bytes)
    }

    /// Moves at least one byte.
    fn when_ready(
        &mut self,
        ready: PollFlags,
        deadline: Deadline,
        mut transfer: impl FnMut(&TcpStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match transfer(&self.stream) {
                Ok(0) => return Err(io::Error::new(ErrorKind::UnexpectedEof, "the other end closed the connection")),
                Ok(count) => {
                    self.bytes_moved += count as u64;
                    return Ok(count);
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => wait(&*self.stream, ready, deadline)?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

/// Waits until there may be something to read. It fails once the deadline has passed.
pub fn wait_to_read(socket: &impl AsFd, deadline: Instant) -> io::Result<()> {
    wait(socket, PollFlags::IN, Some(deadline))
}

/// A socket's own timeout counts in ticks of several milliseconds, which is too coarse for a fast loop.
fn wait(socket: &impl AsFd, ready: PollFlags, deadline: Deadline) -> io::Result<()> {
    let mut timeout = None;
    if let Some(deadline) = deadline {
        let left = deadline.checked_duration_since(Instant::now()).ok_or(ErrorKind::TimedOut)?;
        // The last stretch before the deadline is spent asking again and again, where a wait could overrun it.
        if left < TIMER_TICK {
            std::thread::yield_now();
        }
        timeout = Timespec::try_from(left.saturating_sub(TIMER_TICK)).ok();
    }
    match poll(&mut [PollFd::new(socket, ready)], timeout.as_ref()) {
        Ok(_) | Err(rustix::io::Errno::INTR) => Ok(()),
        Err(error) => Err(error.into()),
    }
}
