//! `Content-Length` frames on standard input and output, each on a thread of its own.

use super::repair;
use serde::Serialize;
use serde_json::Value;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc;
use std::time::Duration;

/// Room for the largest file, with many of its characters escaped.
const LARGEST_FRAME: u64 = 64 << 20;
const LONGEST_HEADER: u64 = 8 << 10;

pub(super) enum Frame {
    Message(Value),
    Broken,
    TooLarge(u64),
}

pub(super) fn read_stdin() -> tokio::sync::mpsc::Receiver<Frame> {
    let (sender, receiver) = tokio::sync::mpsc::channel(4);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(frame) = read_frame(&mut input) {
            if sender.blocking_send(frame).is_err() {
                break;
            }
        }
    });
    receiver
}

/// `None` at the end of the input.
fn read_frame(input: &mut impl BufRead) -> Option<Frame> {
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a frame with a wrong length, the next header is glued to what was left of it.
        match line.rsplit_once("content-length:") {
            Some((_, value)) => length = value.trim().parse::<u64>().ok(),
            None if line.trim().is_empty() && has_header => break,
            None if line.trim().is_empty() => continue,
            None => {}
        }
        has_header = true;
    }
    let Some(length) = length else { return Some(Frame::Broken) };
    let mut body = input.take(length);
    if length > LARGEST_FRAME {
        return io::copy(&mut body, &mut io::sink()).ok().map(|_| Frame::TooLarge(length));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    body.read_to_end(&mut bytes).ok().filter(|&read| read as u64 == length)?;
    let parsed =
        serde_json::from_slice(&bytes).or_else(|_| serde_json::from_str(&repair::text(&bytes)));
    Some(parsed.map_or(Frame::Broken, Frame::Message))
}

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
