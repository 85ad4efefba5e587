//! Writes `Content-Length` frames to standard output, in order, without ever waiting for the client.

use super::repair;
use serde::Serialize;
use std::io::{self, Write};
use std::sync::mpsc;
use std::time::Duration;

enum Order {
    Write(String),
    Confirm(mpsc::Sender<()>),
}

/// `Stdout` flushes at the header's line break, which wakes the client twice for each frame.
fn whole_frame_stdout() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(io::BufWriter::new(std::fs::File::from(descriptor)));
    }
    Box::new(io::stdout())
}

/// Sending never waits, so a client that is slow to read cannot stall the server.
#[derive(Clone)]
pub(super) struct Output(mpsc::Sender<Order>);

impl Output {
    pub(super) fn to_stdout() -> Output {
        let (sender, orders) = mpsc::channel();
        std::thread::spawn(move || {
            let mut out = whole_frame_stdout();
            for order in orders {
                match order {
                    Order::Write(json) => {
                        _ = write!(out, "Content-Length: {}\r\n\r\n{json}", json.len())
                            .and_then(|()| out.flush())
                    }
                    Order::Confirm(done) => _ = done.send(()),
                }
            }
        });
        Output(sender)
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        if let Ok(json) = serde_json::to_string(message) {
            _ = self.0.send(Order::Write(repair::outgoing(json)));
        }
    }

    /// Waits until all that was sent is written, or for `patience`.
    pub(super) fn drain(&self, patience: Duration) {
        let (done, confirmation) = mpsc::channel();
        _ = self.0.send(Order::Confirm(done));
        _ = confirmation.recv_timeout(patience);
    }
}
