//! Notes on standard error from a loop that must not wait, even for a reader that has stopped reading.

use super::tell;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

const MOST_WAITING: usize = 256;

pub struct Log {
    notes: SyncSender<String>,
    /// Closes when every note has been written.
    written: Receiver<()>,
}

impl Log {
    pub fn start() -> Self {
        let (notes, waiting) = mpsc::sync_channel(MOST_WAITING);
        let (writing, written) = mpsc::channel();
        thread::spawn(move || {
            for note in waiting {
                tell("note", note);
            }
            drop(writing);
        });
        Self { notes, written }
    }

    /// Takes a note at once, or drops it.
    pub fn taker(&self) -> impl Fn(String) + Send + Sync + use<> {
        let notes = self.notes.clone();
        move |note| drop(notes.try_send(note))
    }

    /// Gives the last notes a moment to be written. Every taker must have been dropped.
    pub fn finish(self) {
        drop(self.notes);
        let _ = self.written.recv_timeout(Duration::from_secs(1));
    }
}
