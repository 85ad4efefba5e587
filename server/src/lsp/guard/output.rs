//! Writes `Content-Length` frames to standard output, in order, without ever waiting for the client.

use super::repair;
use crate::lsp::sync::lock;
use serde::Serialize;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, OnceLock, mpsc};
use std::time::Duration;

enum Order {
    Write(Vec<u8>),
    Confirm(mpsc::Sender<()>),
}

/// What the client has room for is written at once: to wake a thread takes as long as most answers
/// do. The rest is left to a thread, so a client that is slow to read cannot stall the server.
#[derive(Clone, Default)]
pub(super) struct Output {
    /// That thread, once it has been needed.
    writer: Arc<OnceLock<mpsc::Sender<Order>>>,
    /// How many frames it has yet to finish. No frame may overtake them.
    backlog: Arc<Mutex<usize>>,
}

impl Output {
    pub(super) fn send(&self, message: &impl Serialize) {
        let Ok(json) = serde_json::to_string(message).map(repair::outgoing) else { return };
        let mut frame = format!("Content-Length: {}\r\n\r\n{json}", json.len()).into_bytes();
        let mut backlog = lock(&self.backlog);
        let written = if *backlog == 0 { write_without_waiting(&frame) } else { 0 };
        if written < frame.len() {
            *backlog += 1;
            frame.drain(..written);
            _ = self.writer.get_or_init(|| self.start_writer()).send(Order::Write(frame));
        }
    }

    /// Waits until all that was sent is written, or for `patience`.
    pub(super) fn drain(&self, patience: Duration) {
        let Some(writer) = self.writer.get() else { return };
        let (done, confirmation) = mpsc::channel();
        _ = writer.send(Order::Confirm(done));
        _ = confirmation.recv_timeout(patience);
    }

    fn start_writer(&self) -> mpsc::Sender<Order> {
        let (writer, orders) = mpsc::channel();
        let backlog = self.backlog.clone();
        std::thread::spawn(move || {
            let mut out = whole_frame_stdout();
            for order in orders {
                match order {
                    Order::Write(bytes) => {
                        _ = out.write_all(&bytes).and_then(|()| out.flush());
                        *lock(&backlog) -= 1;
                    }
                    Order::Confirm(done) => _ = done.send(()),
                }
            }
        });
        writer
    }
}

/// Gives how many bytes it wrote: none if the pipe is full, or if the kernel is too old for this.
#[cfg(target_os = "linux")]
fn write_without_waiting(bytes: &[u8]) -> usize {
    use rustix::io::{ReadWriteFlags, pwritev2};
    const CURRENT_OFFSET: u64 = u64::MAX;
    let slices = [io::IoSlice::new(bytes)];
    pwritev2(io::stdout(), &slices, CURRENT_OFFSET, ReadWriteFlags::NOWAIT).unwrap_or(0)
}

#[cfg(not(target_os = "linux"))]
fn write_without_waiting(_: &[u8]) -> usize {
    0
}

/// `Stdout` flushes at the header's line break, which wakes the client twice for each frame.
fn whole_frame_stdout() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}
